//! Finite sets of points, stored one coordinate at a time.

use crate::arith::{Entry, Scalar, Vector};
use crate::error::{Error, Result, counted};
use crate::field::{Element, Field, Reduction, ToElement};
use crate::message::Message;
use crate::number::Number;
use crate::poly::{Monomial, Ring, TermOrder, Variables};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The most distinct items that a table has room for at first. Often they are few.
const FIRST_ROOM: usize = 1 << 12;

/// One coordinate of all the points. Its distinct values are its *levels*.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    /// The distinct values, in order of appearance.
    pub values: Vec<Scalar>,
    /// For each point, the position of its coordinate among them.
    pub levels: Arc<[u32]>,
}

/// Numbers items from 0 in order of first appearance; also gives where each number first appears.
fn number_distinct<T: std::hash::Hash + Eq>(
    items: impl ExactSizeIterator<Item = T>,
) -> (Vec<u32>, Vec<usize>) {
    let mut numbers =
        FxHashMap::with_capacity_and_hasher(items.len().min(FIRST_ROOM), Default::default());
    let mut firsts = Vec::new();
    let numbered = items.enumerate().map(|(at, item)| {
        *numbers.entry(item).or_insert_with(|| {
            firsts.push(at);
            firsts.len() as u32 - 1
        })
    });
    (numbered.collect(), firsts)
}

impl Axis {
    pub(super) fn new(coordinates: &[Scalar]) -> Self {
        let (levels, firsts) = number_distinct(coordinates.iter());
        Self {
            values: firsts.into_iter().map(|at| coordinates[at].clone()).collect(),
            levels: levels.into(),
        }
    }

    /// The coordinates of some points, which may repeat.
    pub(super) fn select(&self, points: impl Iterator<Item = usize>) -> Self {
        const UNSEEN: u32 = u32::MAX;
        let mut renumbered = vec![UNSEEN; self.values.len()];
        let mut values = Vec::new();
        let levels = points.map(|point| {
            let old = self.levels[point] as usize;
            if renumbered[old] == UNSEEN {
                renumbered[old] = values.len() as u32;
                values.push(self.values[old].clone());
            }
            renumbered[old]
        });
        Self { levels: levels.collect(), values }
    }

    /// The number of points on each level.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.values.len()];
        for &level in self.levels.iter() {
            counts[level as usize] += 1;
        }
        counts
    }

    pub fn at(&self, point: usize) -> &Scalar {
        &self.values[self.levels[point] as usize]
    }

    /// The coordinates of some points.
    pub fn typed<E: Entry>(&self, points: impl IntoIterator<Item = usize>) -> Vec<E> {
        points.into_iter().map(|point| E::from_scalar(self.at(point))).collect()
    }
}

/// Where a step of a time series is in the data. Both positions count from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// `None` if there is only one series.
    pub series: Option<usize>,
    pub within: usize,
}

impl Step {
    pub fn message(self) -> Message {
        let step = Message::from("step ").position(self.within);
        match self.series {
            Some(series) => step.words(" of series ").position(series),
            None => step,
        }
    }
}

/// Distinct points over a field, in the order of their input. Clones are cheap.
///
/// A set remembers how it was written, so that values can be given for its repeats too.
#[derive(Clone, Debug)]
pub struct PointSet {
    pub(crate) field: Field,
    pub(crate) variables: Variables,
    pub(crate) axes: Arc<[Axis]>,
    /// For each point as it was written, its position here; `None` if none was repeated.
    pub(crate) written: Option<Arc<[u32]>>,
    /// For each point as it was written, the step that starts at it, if these are states of time series.
    pub(crate) steps: Option<Arc<[Step]>>,
    /// For each point, the Hasse derivatives that must vanish there: a lower set, divisors first.
    /// `None` if only values must.
    pub(crate) derivatives: Option<Arc<[Arc<[Monomial]>]>>,
    /// Whether the coordinates are homogeneous. The first one that is not 0 is then 1.
    pub(crate) projective: bool,
}

impl PointSet {
    /// The points with the given rational coordinates, taken into `field`. Repeats are merged.
    /// [`PointSet::from_elements`] takes elements, and integers of other types than `i64`.
    ///
    /// ```
    /// let points = bm::PointSet::new(&bm::Field::finite(7)?, [[0, 1], [2, 3], [7, 8]])?;
    /// assert_eq!((points.len(), points.dimension()), (2, 2));
    /// # Ok::<(), bm::Error>(())
    /// ```
    pub fn new<P>(field: &Field, points: impl IntoIterator<Item = P>) -> Result<Self>
    where
        P: IntoIterator<Item: Into<Number>>,
    {
        let rows = points
            .into_iter()
            .map(|point| point.into_iter().map(|c| field.embed(&c.into())).collect());
        Self::from_rows(field, rows.collect::<Result<Vec<Vec<_>>>>()?)
    }

    /// The points with the given coordinates, which may be elements. Repeats are merged.
    ///
    /// ```
    /// # use bm::*;
    /// let field = Field::finite(4)?;
    /// let diagonal = PointSet::from_elements(&field, field.elements()?.map(|e| [e.clone(), e]))?;
    /// assert_eq!(diagonal.len(), 4);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_elements(
        field: &Field,
        points: impl IntoIterator<Item: IntoIterator<Item: ToElement>>,
    ) -> Result<Self> {
        Self::from_rows(field, field.scalar_lists(points)?)
    }

    /// The points from a list of values for each variable, as in the columns of a table.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::from_coordinates(&Field::rationals(), [[0, 1, 2], [0, 1, 4]])?;
    /// assert_eq!((points.len(), points.dimension()), (3, 2));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_coordinates(
        field: &Field,
        columns: impl IntoIterator<Item: IntoIterator<Item: ToElement>>,
    ) -> Result<Self> {
        let columns = field.scalar_lists(columns)?;
        if let Some(other) = columns.iter().find(|column| column.len() != columns[0].len()) {
            return Err(Error::WrongSize(format!(
                "one coordinate has {} and another {}",
                counted(columns[0].len(), "value"),
                other.len()
            )));
        }
        Self::from_columns(field, &columns)
    }

    /// The points with the given elements as coordinates. No points make the empty set of the plane.
    pub(crate) fn from_rows(field: &Field, rows: Vec<Vec<Scalar>>) -> Result<Self> {
        let expected = rows.first().map_or(2, Vec::len);
        if let Some(at) = rows.iter().position(|row| row.len() != expected) {
            return Err(Error::RaggedPoint { point: at + 1, found: rows[at].len(), expected });
        }
        Self::from_columns(field, &crate::linalg::transpose(&rows, expected))
    }

    /// The points from a list of elements for each coordinate.
    pub(crate) fn from_columns(field: &Field, columns: &[Vec<Scalar>]) -> Result<Self> {
        Self::check_dimension(columns.len())?;
        Ok(Self::from_axes(field, columns.iter().map(|column| Axis::new(column)).collect())
            .merged())
    }

    pub(super) fn check_dimension(dimension: usize) -> Result<()> {
        if (1..=Variables::MAX).contains(&dimension) {
            return Ok(());
        }
        Err(Error::Invalid(format!("a point needs from 1 to {} coordinates", Variables::MAX)))
    }

    /// The distinct ones among these points, which remember the repeats.
    pub(super) fn merged(self) -> Self {
        let count = self.len();
        // Points are in one class while they agree on all the axes so far.
        let mut classes = vec![0; count];
        let mut firsts = Vec::new();
        for axis in self.axes.iter() {
            if firsts.len() == count {
                break;
            }
            (classes, firsts) =
                number_distinct(classes.iter().copied().zip(axis.levels.iter().copied()));
        }
        if firsts.len() == count {
            return self;
        }
        Self { written: Some(classes.into()), ..self.select(&firsts) }
    }

    /// Plain points in the standard variables. They must be distinct before they are handed out.
    pub(super) fn from_axes(field: &Field, axes: Arc<[Axis]>) -> Self {
        Self {
            field: field.clone(),
            variables: Variables::standard(axes.len()),
            axes,
            written: None,
            steps: None,
            derivatives: None,
            projective: false,
        }
    }

    /// The same points with a distinct name for each coordinate.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[20, 7]])?.with_variables(["temp", "ph"])?;
    /// assert_eq!(ideal(&points, &TermOrder::LEX)?.basis_list().get(0).unwrap().to_string(), "ph - 7");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn with_variables(&self, names: impl IntoIterator<Item: Into<String>>) -> Result<Self> {
        let ring = Ring::named(&self.field, names)?;
        if ring.dimension() != self.dimension() {
            return Err(Error::WrongSize(format!(
                "these points have {}, but the variables are {}",
                counted(self.dimension(), "coordinate"),
                ring.variables.brief()
            )));
        }
        Ok(Self { variables: ring.variables, ..self.clone() })
    }

    /// The ring with a variable for each coordinate, under the default order.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.polynomial_ring().names(), ["x", "y"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn polynomial_ring(&self) -> Ring {
        Ring::new(&self.field, &self.variables)
    }

    /// The number of points.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.len(), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn len(&self) -> usize {
        self.axes[0].levels.len()
    }

    /// Whether there are no points.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert!(points.subset(&[])?.is_empty());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of coordinates of a point.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.dimension(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn dimension(&self) -> usize {
        self.axes.len()
    }

    /// The field of the coordinates.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.field().to_string(), "Q");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The codes of the coordinates of each point in turn.
    ///
    /// # Panics
    ///
    /// At an irrational coordinate over a number field, which has no code. [`PointSet::points`]
    /// serves every field.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.iter().last().unwrap(), [2, 3].map(Number::from));
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(hidden)]
    #[deprecated(note = "it panics over number fields: use `points()`, or `for point in &set`")]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Vec<Number>> {
        let code =
            |c: &Scalar| c.as_code().expect("irrational points need `PointSet::points`").clone();
        self.rows().map(move |point| point.iter().map(code).collect())
    }

    /// The coordinates of each point in turn. `for point in &points` gives the same.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.points().last().unwrap()[1].to_string(), "3");
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "iter")]
    pub fn points(&self) -> impl ExactSizeIterator<Item = Vec<Element>> {
        self.rows().map(|point| self.field.wrap_all(point))
    }

    /// The coordinates of the point at a position, from 0.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.get(2).unwrap()[1].to_string(), "3");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn get(&self, index: usize) -> Option<Vec<Element>> {
        (index < self.len()).then(|| self.field.wrap_all(self.point(index)))
    }

    /// The points at some distinct positions, in that order, with their multiplicities.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.subset(&[2, 0])?.get(0), points.get(2));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn subset(&self, positions: &[usize]) -> Result<Self> {
        let mut taken = vec![false; self.len()];
        for &position in positions {
            if position >= self.len() {
                let points = counted(self.len(), "point");
                return Err(Error::Invalid(format!(
                    "there is no position {position} among {points}"
                )));
            }
            if taken[position] {
                return Err(Error::Invalid(format!("the position {position} is listed twice")));
            }
            taken[position] = true;
        }
        Ok(self.select(positions))
    }

    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = Vec<Scalar>> {
        (0..self.len()).map(|index| self.point(index))
    }

    pub(crate) fn point(&self, index: usize) -> Vec<Scalar> {
        self.axes.iter().map(|axis| axis.at(index).clone()).collect()
    }

    /// A point as text, such as `(5/2, 0)`.
    pub(crate) fn text(&self, index: usize) -> String {
        let coordinates: Vec<_> =
            self.axes.iter().map(|axis| self.field.text(axis.at(index)).into_owned()).collect();
        format!("({})", coordinates.join(", "))
    }

    /// For each point as it was written, its position in the set.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(PointSet::new(&Field::finite(7)?, [[1], [2], [8]])?.as_written(), [0, 1, 0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn as_written(&self) -> Vec<usize> {
        match &self.written {
            Some(written) => written.iter().map(|&index| index as usize).collect(),
            None => (0..self.len()).collect(),
        }
    }

    pub(crate) fn ring(&self, order: &TermOrder) -> Ring {
        Ring { order: order.clone(), ..Ring::new(&self.field, &self.variables) }
    }

    /// The points at some distinct positions, in that order.
    pub(crate) fn select(&self, points: &[usize]) -> Self {
        Self {
            axes: self.axes.iter().map(|axis| axis.select(points.iter().copied())).collect(),
            written: None,
            steps: None,
            derivatives: self
                .derivatives
                .as_ref()
                .map(|all| points.iter().map(|&point| all[point].clone()).collect()),
            ..self.clone()
        }
    }

    /// The distinct points in the standard variables, each with one more coordinate.
    pub(crate) fn with_coordinate(&self, coordinates: &Vector) -> Self {
        let last = Axis::new(&coordinates.typed());
        Self::from_axes(&self.field, self.axes.iter().cloned().chain([last]).collect())
    }

    /// Whether the points are affine and simple.
    pub(crate) fn is_plain(&self) -> bool {
        self.derivatives.is_none() && !self.projective
    }

    /// Refuses points that are not plain or not in the plane.
    pub(crate) fn require_plane(&self, operation: &'static str) -> Result<()> {
        if !self.is_plain() {
            return Err(Error::Invalid(format!(
                "{operation} takes affine points without multiplicities"
            )));
        }
        match self.dimension() {
            2 => Ok(()),
            dimension => Err(Error::NotPlanar { operation, dimension }),
        }
    }

    /// What [`Self::reduced`] gives for points over Q and a prime field.
    pub(crate) fn modulo(&self, field: &Field) -> Option<Self> {
        assert!(self.field.is_rationals(), "a number field needs a root of its modulus");
        self.reduced(&Reduction::of_rationals(field.clone()))
    }

    /// The points modulo a prime, unless it divides a denominator or merges two levels of an axis.
    /// All that depends on equal coordinates alone is then as it is in characteristic 0.
    pub(crate) fn reduced(&self, reduction: &Reduction) -> Option<Self> {
        let axes = self.axes.iter().map(|axis| {
            let values: Vec<_> =
                axis.values.iter().map(|value| reduction.apply(value)).collect::<Option<_>>()?;
            let distinct = number_distinct(values.iter()).1.len() == values.len();
            distinct.then(|| Axis { values, levels: axis.levels.clone() })
        });
        let field = reduction.target.clone();
        Some(Self { field, axes: axes.collect::<Option<_>>()?, ..self.clone() })
    }
}

impl<'a> IntoIterator for &'a PointSet {
    type Item = Vec<Element>;
    type IntoIter = Box<dyn ExactSizeIterator<Item = Vec<Element>> + Send + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.points())
    }
}
