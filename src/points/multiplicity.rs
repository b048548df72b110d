//! Points with multiplicities, and projective points.

use super::{Data, PointSet};
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::poly::Monomial;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The most conditions that a set may stand for.
const MAX_CONDITIONS: f64 = 1e8;

/// The number of derivatives in so many variables whose order is below a multiplicity.
fn derivative_count(multiplicity: u32, variables: usize) -> f64 {
    let order = multiplicity as usize - 1;
    let larger = order.max(variables);
    let factors = 1..=order.min(variables);
    factors.fold(1.0, |count, i| count * (larger + i) as f64 / i as f64).round()
}

impl PointSet {
    /// As [`PointSet::with_multiplicities`], with one for each distinct point.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 2]])?.fat(&[2, 1])?;
    /// assert_eq!(points.conditions(), 4);
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(hidden)]
    pub fn fat(&self, multiplicities: &[u32]) -> Result<Self> {
        if multiplicities.len() != self.len() {
            return Err(Error::Invalid(format!(
                "there are {} points but {} multiplicities",
                self.len(),
                multiplicities.len()
            )));
        }
        self.with_multiplicities(multiplicities, &Control::default())
    }

    /// The same points with a multiplicity each: the ideal's members vanish there to that order.
    ///
    /// The multiplicities follow the points as they were written, and those of a repeated point must
    /// agree. A list with one for each distinct point is taken too.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0], [5], [0]])?;
    /// assert_eq!(points.with_multiplicities(&[2, 1, 2], &control)?.multiplicities(), [2, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "fat")]
    pub fn with_multiplicities(&self, multiplicities: &[u32], control: &Control) -> Result<Self> {
        let multiplicities =
            self.by_point(multiplicities.to_vec(), Data::Multiplicities, u32::to_string)?;
        if multiplicities.contains(&0) {
            return Err(Error::Invalid("a multiplicity must be at least 1".into()));
        }
        let free = self.dimension() - usize::from(self.projective);
        let count = |multiplicity: u32| derivative_count(multiplicity, free);
        let total: f64 = multiplicities.iter().map(|&multiplicity| count(multiplicity)).sum();
        if total > MAX_CONDITIONS {
            let message = format!(
                "these multiplicities make {total:.1e} conditions; the limit is {MAX_CONDITIONS:.0e}"
            );
            return Err(Error::TooLarge(message));
        }
        control.reserve(total * Monomial::BYTES, || format!("a set of {total} conditions"))?;
        if multiplicities.iter().all(|&multiplicity| count(multiplicity) == 1.0) {
            return Ok(Self { derivatives: None, ..self.clone() });
        }
        let mut shared: FxHashMap<_, Arc<[Monomial]>> = FxHashMap::default();
        let mut lists = Vec::with_capacity(self.len());
        for (point, &multiplicity) in multiplicities.iter().enumerate() {
            let chart = self.chart(point);
            let list = shared.entry((multiplicity, chart)).or_insert_with(|| {
                let variables = (0..self.dimension()).filter(|&variable| Some(variable) != chart);
                Monomial::by_degree_in(variables.collect())
                    .take(count(multiplicity) as usize)
                    .collect()
            });
            lists.push(list.clone());
        }
        Ok(Self { derivatives: Some(lists.into()), ..self.clone() })
    }

    /// The variable that is 1 in the chart where a projective point is differentiated.
    fn chart(&self, point: usize) -> Option<usize> {
        if !self.projective {
            return None;
        }
        self.axes.iter().position(|axis| !axis.at(point).is_zero())
    }

    /// The projective points with these homogeneous coordinates. Proportional points are merged.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[1, 2], [2, 4], [0, 3]])?.projective()?;
    /// assert_eq!(points.len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn projective(&self) -> Result<Self> {
        if self.projective {
            return Ok(self.clone());
        }
        if self.derivatives.is_some() {
            return Err(Error::FatBeforeProjective);
        }
        let mut scaled = Vec::new();
        for (place, index) in self.as_written().into_iter().enumerate() {
            scaled.push(self.normalised(&self.point(index)).ok_or(Error::ZeroVector(place + 1))?);
        }
        let columns = crate::linalg::transpose(&scaled, self.dimension());
        Ok(Self {
            projective: true,
            variables: self.variables.clone(),
            ..Self::from_columns(&self.field, &columns)?
        })
    }

    /// Whether the coordinates are homogeneous.
    ///
    /// ```
    /// # use bm::*;
    /// assert!(PointSet::new(&Field::rationals(), [[1, 2]])?.projective()?.is_projective());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_projective(&self) -> bool {
        self.projective
    }

    /// Homogeneous coordinates scaled so that the first that is not 0 is 1, unless all are 0.
    pub(crate) fn normalised(&self, point: &[Scalar]) -> Option<Vec<Scalar>> {
        let first = point.iter().find(|coordinate| !coordinate.is_zero())?;
        let inverse = self.field.inv(first).expect("the coordinate is not 0");
        Some(point.iter().map(|coordinate| self.field.mul(coordinate, &inverse)).collect())
    }

    /// The multiplicity of each point.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// assert_eq!(points.multiplicities(), [1, 1, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn multiplicities(&self) -> Vec<u32> {
        (0..self.len()).map(|point| self.multiplicity(point)).collect()
    }

    pub(crate) fn multiplicity(&self, point: usize) -> u32 {
        let Some(all) = &self.derivatives else { return 1 };
        let highest = all[point].last().expect("the value is among a point's conditions");
        highest.degree() as u32 + 1
    }

    /// The number of conditions at a point.
    pub(crate) fn conditions_at(&self, point: usize) -> usize {
        self.derivatives.as_ref().map_or(1, |all| all[point].len())
    }

    /// The number of linear conditions: the size of the escalier. A point with a multiplicity has
    /// one for each Hasse derivative of lower order.
    ///
    /// ```
    /// # use bm::*;
    /// let origin = PointSet::new(&Field::rationals(), [[0, 0]])?;
    /// assert_eq!(origin.with_multiplicities(&[3], &Control::default())?.conditions(), 6);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn conditions(&self) -> usize {
        self.derivatives.as_ref().map_or(self.len(), |all| all.iter().map(|list| list.len()).sum())
    }

    /// The point of each condition.
    pub(crate) fn owners(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).flat_map(|point| std::iter::repeat_n(point, self.conditions_at(point)))
    }

    /// Where the conditions of each point start, and where the last end.
    pub(crate) fn condition_starts(&self) -> Vec<usize> {
        let mut starts = vec![0];
        for point in 0..self.len() {
            starts.push(starts[point] + self.conditions_at(point));
        }
        starts
    }

    /// Of each row with an entry for each condition, the entries at some points, in their order.
    pub(crate) fn select_conditions<E: Clone>(
        &self,
        rows: &[Vec<E>],
        points: &[usize],
    ) -> Vec<Vec<E>> {
        let starts = self.condition_starts();
        let selected = |row: &Vec<E>| {
            points
                .iter()
                .flat_map(|&point| &row[starts[point]..starts[point + 1]])
                .cloned()
                .collect()
        };
        rows.iter().map(selected).collect()
    }
}
