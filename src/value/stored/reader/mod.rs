//! Values from stored bytes. Each function reads what its namesake in `writer.rs` writes, and
//! builds it through a constructor or a check that assumes nothing of the bytes.

mod elements;

use super::cursor::Cursor;
use super::{ALGORITHMS, KINDS, Kind, MATRIX_ORDER, NAMED_ORDER, NAMED_ORDERS};
use super::{VIEWS, WEIGHTS, damaged};
use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::fault::Outcome;
use crate::field::Field;
use crate::hitting::CanonicalForm;
use crate::ideal::{Approximation, Ideal, Stats};
use crate::matrix::Matrix;
use crate::number::Number;
use crate::points::{PointSet, Step, Transitions};
use crate::poly::{Family, LowerSet, Monomial, Placement, Polynomial, Ring, Row, Support};
use crate::poly::{TermOrder, Variables};
use crate::value::{Column, Details, List, Table, Value, cell};
use std::sync::Arc;
use std::time::Duration;

/// Values nest less deep than this, since lists do.
const MAX_DEPTH: usize = 100;

pub struct Reader<'a> {
    cursor: Cursor<'a>,
    control: &'a Control,
    /// The values that have begun and not ended.
    depth: usize,
    /// The last field with its bytes. Most values repeat one, and its modulus is slow to check.
    last_field: Option<(&'a [u8], Field)>,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], control: &'a Control) -> Self {
        Self { cursor: Cursor(bytes), control, depth: 0, last_field: None }
    }

    /// The value that fills the bytes.
    pub fn whole(mut self) -> Outcome<Value> {
        let value = self.value()?;
        if self.cursor.0.is_empty() { Ok(value) } else { Err(damaged().into()) }
    }

    fn value(&mut self) -> Outcome<Value> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(damaged().into());
        }
        let value = match self.cursor.choice(&KINDS)? {
            Kind::Bool => Value::Bool(self.cursor.flag()?),
            Kind::Number => Value::Number(self.cursor.number()?),
            Kind::Element => {
                let field = self.field()?;
                let element = self.raw_scalar(&field)?;
                self.check_elements(&field, std::slice::from_ref(&element))?;
                Value::element(&field, element)
            }
            Kind::Text => self.cursor.text()?.into(),
            Kind::Polynomial => self.polynomial()?.into(),
            Kind::Point => {
                let set = self.points()?;
                ensure(set.len() == 1, || "a point is not one point".into())?;
                Value::Tuple(List::Point(set.into(), 0))
            }
            Kind::Tuple => Value::Tuple(self.entries()?),
            Kind::Range => Value::List(self.range()?),
            Kind::Family => {
                let family = self.raw_family()?;
                require_closed(&family.ring)?;
                family.check("the list", self.control)?;
                Value::List(List::Family(family.into()))
            }
            Kind::Products => Value::List(List::products(self.products()?, self.control)?),
            Kind::List => Value::List(self.entries()?),
            Kind::Points => self.points()?.into(),
            Kind::Lower => self.lower_set()?.into(),
            Kind::Matrix => self.matrix()?.into(),
            Kind::Betti => self.betti()?,
            Kind::Table => Value::Table(self.table()?.into()),
            Kind::Transitions => Value::Transitions(self.transitions()?.into()),
            Kind::Order => Value::Order(self.order()?),
            Kind::Result => Value::Result(self.ideal()?),
            Kind::Approximation => Value::Approximation(self.approximation()?.into()),
            Kind::View => Value::View(self.cursor.choice(&VIEWS)?, self.ideal()?),
            Kind::Diagram => self.diagram()?,
            Kind::Plot => self.plot()?,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn entries(&mut self) -> Outcome<List> {
        let control = self.control;
        List::collect((0..self.cursor.count::<usize>()?).map(|_| self.value()), control)
    }

    fn range(&mut self) -> Outcome<List> {
        let first = self.cursor.number()?;
        ensure(first.is_integer(), || "a range starts at a fraction".into())?;
        let last = &first + &Number::from(self.cursor.count::<i64>()? - 1);
        List::range(&first, &last, self.control)
    }

    fn betti(&mut self) -> Result<Value> {
        let table = self.matrix()?;
        let result = self.ideal()?;
        let is_count = |entry: Scalar| entry.code().to_usize().is_some();
        let is_sound = result.points().projective
            && table.field().is_rationals()
            && table.height() > 0
            && table.width() == result.points().dimension()
            && table.rows.iter().flat_map(Vector::iter).all(is_count);
        ensure(is_sound, || "a Betti table does not fit its points".into())?;
        Ok(Value::Betti(table.into(), result))
    }

    fn diagram(&mut self) -> Outcome<Value> {
        let shown = self.value()?;
        let is_drawn = match &shown {
            Value::Lower(_) => true,
            Value::Result(result) => !result.points().projective,
            _ => shown.cones().is_some_and(|cones| matches!(cones[0].ring().dimension(), 2 | 3)),
        };
        ensure(is_drawn, || "a diagram has nothing to draw".into())?;
        Ok(Value::Diagram(shown.into()))
    }

    fn plot(&mut self) -> Result<Value> {
        let points = self.points()?;
        if points.dimension() > 2 {
            points.require_plane("plot")?;
        }
        let subset = self.optional(Self::points)?;
        if let Some(subset) = &subset {
            points.require_alike(subset)?;
            let strays = subset.difference([&points], self.control)?;
            ensure(strays.is_empty(), || "a plot marks what is not one of its points".into())?;
        }
        Ok(Value::Plot(points.into(), subset.map(Arc::new)))
    }

    fn table(&mut self) -> Outcome<Table> {
        let arguments = Value::List(self.entries()?).one_or_many();
        let mut columns = Vec::new();
        for pair in arguments.first().ok_or_else(damaged)?.entries()? {
            let [Value::Text(header), Value::List(cells)] = &pair.one_or_many()[..] else {
                return Err(damaged().into());
            };
            let cells = (0..cells.len()).map(|row| cell(cells.get(row)));
            columns.push(Column::typed(header, List::collect(cells, self.control)?));
        }
        let is_even = columns.iter().all(|column| column.cells.len() == columns[0].cells.len());
        ensure(is_even, || "the columns of a table are not equally long".into())?;
        let mut table = Table::new(columns, Vec::new());
        if let Some(details) = arguments.get(1) {
            table.details = Details::from_pairs(details, table.height())?;
        }
        Ok(table)
    }

    fn transitions(&mut self) -> Result<Transitions> {
        let states = self.points()?;
        let mut breaks = self.cursor.counts::<usize>()?;
        for at in 1..breaks.len() {
            breaks[at] = breaks[at].saturating_add(breaks[at - 1]);
        }
        // Each series ends where the next starts, and the last ends with the states.
        if breaks.pop() != Some(states.as_written().len()) {
            return Err(damaged());
        }
        Transitions::new(states, &breaks)
    }

    fn ideal(&mut self) -> Result<Arc<Ideal>> {
        let points = self.points()?;
        let algorithm = self.cursor.choice(&ALGORITHMS)?;
        let basis = self.raw_family()?;
        let mut stats = Stats::start();
        stats.method = Stats::lasting(self.cursor.text()?);
        stats.preprocessed = self.cursor.count()?;
        stats.primes = self.cursor.count::<u32>()? as usize;
        stats.phases = self.list(|Self { cursor, .. }| {
            let phase = Stats::lasting(cursor.text()?);
            // No sum of such times overflows.
            let seconds = cursor.count::<u32>()?;
            Ok((phase, Duration::new(seconds.into(), cursor.count()?)))
        })?;
        Ok(Ideal::restored(points, algorithm, basis, stats, self.control)?.into())
    }

    fn approximation(&mut self) -> Result<Approximation> {
        let points = self.points()?;
        let tolerances = self.cursor.numbers()?;
        let escalier = self.lower_set()?;
        let polynomials = self.list(Self::polynomial)?;
        Approximation::restored(points, tolerances, escalier, polynomials, self.control)
    }

    fn products(&mut self) -> Result<CanonicalForm> {
        let points = self.points()?;
        let factor = |Self { cursor, .. }: &mut Self| Ok((cursor.count()?, cursor.flag()?));
        let products = self.list(|reader| reader.list(factor))?;
        CanonicalForm::restored(points, products)
    }

    fn points(&mut self) -> Result<PointSet> {
        let field = self.field()?;
        let variables = self.variables()?;
        let mut columns: Vec<Vec<Scalar>> = Vec::new();
        for _ in variables.iter() {
            columns.push(self.vector(&field)?.iter().collect());
        }
        let is_even = columns.iter().all(|column| column.len() == columns[0].len());
        ensure(is_even, || "the coordinates of the points are not equally many".into())?;
        let distinct = PointSet::from_columns(&field, &columns)?;
        ensure(distinct.len() == columns[0].len(), || "a point is listed twice".into())?;
        let step = |Self { cursor, .. }: &mut Self| {
            let series = (cursor.count::<u32>()? as usize).checked_sub(1);
            Ok(Step { series, within: cursor.count()? })
        };
        let points = PointSet {
            variables,
            projective: self.cursor.flag()?,
            written: self.optional(|reader| reader.cursor.counts())?.map(Arc::from),
            steps: self.optional(|reader| reader.list(step))?.map(Arc::from),
            ..distinct
        };
        points.check(self.control)?;
        match self.optional(|reader| reader.cursor.counts())? {
            Some(multiplicities) => points.with_multiplicities(&multiplicities, self.control),
            None => Ok(points),
        }
    }

    /// A family that the caller must still check.
    fn raw_family(&mut self) -> Result<Family> {
        let ring = self.ring()?;
        let support = Support::new(self.list(Self::monomial)?, &ring.order);
        let rows = self.list(|reader| {
            let lead = reader.optional(Self::monomial)?;
            let placement = if reader.cursor.flag()? {
                Placement::From(reader.cursor.count()?)
            } else {
                Placement::At(reader.cursor.counts()?)
            };
            Ok(Row { lead, placement, coefficients: reader.vector(&ring.field)? })
        })?;
        Ok(Family { ring, support, rows })
    }

    fn matrix(&mut self) -> Result<Matrix> {
        let field = self.field()?;
        let width = self.cursor.count()?;
        let rows = self.list(|reader| reader.vector(&field))?;
        ensure(rows.iter().all(|row| row.len() == width), || {
            "the rows of a matrix are not equally long".into()
        })?;
        if rows.is_empty() {
            let bytes = width as f64 * size_of::<Vector>() as f64;
            self.control.reserve(bytes, || format!("a matrix of {width} columns"))?;
        }
        Ok(Matrix::from_rows(&field, rows, width))
    }

    fn lower_set(&mut self) -> Result<LowerSet> {
        let ring = self.ring()?;
        require_closed(&ring)?;
        LowerSet::new(&ring, self.list(Self::monomial)?)
    }

    fn polynomial(&mut self) -> Result<Polynomial> {
        let ring = self.ring()?;
        let terms =
            self.list(|reader| Ok((reader.monomial()?, reader.raw_scalar(&ring.field)?)))?;
        let coefficients: Vec<_> = terms.iter().map(|(_, c)| c.clone()).collect();
        self.check_elements(&ring.field, &coefficients)?;
        let polynomial = Polynomial { ring, terms };
        polynomial.check()?;
        Ok(polynomial)
    }

    fn monomial(&mut self) -> Result<Monomial> {
        let factor = |Self { cursor, .. }: &mut Self| Ok((cursor.count()?, cursor.count()?));
        Monomial::from_factors(self.list(factor)?)
    }

    /// Its order may be for another dimension, and a variable may be named as the generator is. A
    /// script can make both, so they must be read.
    fn ring(&mut self) -> Result<Ring> {
        Ok(Ring { field: self.field()?, variables: self.variables()?, order: self.order()? })
    }

    fn variables(&mut self) -> Result<Variables> {
        let names = self.list(|reader| reader.cursor.text())?;
        if names.is_empty() {
            return Ok(Variables::open(self.cursor.flag()?));
        }
        Variables::checked(names)
    }

    fn order(&mut self) -> Result<TermOrder> {
        let weight = |reader: &mut Self| {
            let small = reader.cursor.number()?.to_i64().ok_or_else(damaged)?;
            i32::try_from(small).map_err(|_| damaged())
        };
        match self.cursor.count()? {
            NAMED_ORDER => self.cursor.choice(&NAMED_ORDERS),
            WEIGHTS => TermOrder::weights(&self.list(weight)?),
            MATRIX_ORDER => TermOrder::matrix(&self.list(|reader| reader.list(weight))?),
            _ => Err(damaged()),
        }
    }

    fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if self.cursor.flag()? { read(self).map(Some) } else { Ok(None) }
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.cursor.count::<usize>()?).map(|_| read(self)).collect()
    }
}

/// Only a polynomial may have open variables.
fn require_closed(ring: &Ring) -> Result<()> {
    ensure(ring.variables.count().is_some(), || "a ring has no variables".into())
}
