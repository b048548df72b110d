//! Values from stored bytes. Each function reads what its namesake in `writer.rs` writes, and
//! builds it through a constructor or a check that assumes nothing of the bytes.

mod elements;

use super::cursor::Cursor;
use super::{ALGORITHMS, MATRIX_ORDER, NAMED_ORDER, NAMED_ORDERS};
use super::{WEIGHTS, damaged};
use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::fault::Outcome;
use crate::field::Field;
use crate::ideal::{Ideal, Stats};
use crate::matrix::Matrix;
use crate::number::Number;
use crate::points::{PointSet, Step};
use crate::poly::{Family, LowerSet, Monomial, Placement, Polynomial, Ring, Row, Support};
use crate::poly::{TermOrder, Variables};
use crate::value::{List, Tag, Value};
use std::sync::Arc;
use std::time::Duration;

/// Values nest less deep than this, since lists do.
const MAX_DEPTH: usize = 100;

/// Reads the parts of a value that is not plain, after its tag.
pub type Restore = fn(Tag, &mut Reader) -> Outcome<Value>;

pub struct Reader<'a> {
    pub cursor: Cursor<'a>,
    pub control: &'a Control,
    restore: Restore,
    /// The values that have begun and not ended.
    depth: usize,
    /// The last field with its bytes. Most values repeat one, and its modulus is slow to check.
    last_field: Option<(&'a [u8], Field)>,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], restore: Restore, control: &'a Control) -> Self {
        Self { cursor: Cursor(bytes), control, restore, depth: 0, last_field: None }
    }

    /// The value that fills the bytes.
    pub fn whole(mut self) -> Outcome<Value> {
        let value = self.value()?;
        if self.cursor.0.is_empty() { Ok(value) } else { Err(damaged().into()) }
    }

    pub fn value(&mut self) -> Outcome<Value> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(damaged().into());
        }
        let value = match self.cursor.choice(Tag::ALL)? {
            Tag::Bool => Value::Bool(self.cursor.flag()?),
            Tag::Number => Value::Number(self.cursor.number()?),
            Tag::Element => {
                let field = self.field()?;
                let element = self.raw_scalar(&field)?;
                self.check_elements(&field, std::slice::from_ref(&element))?;
                Value::element(&field, element)
            }
            Tag::Text => self.cursor.text()?.into(),
            Tag::Polynomial => self.polynomial()?.into(),
            Tag::Point => {
                let set = self.points()?;
                ensure(set.len() == 1, || "a point is not one point".into())?;
                Value::Tuple(List::Point(set.into(), 0))
            }
            Tag::Tuple => Value::Tuple(self.values()?),
            Tag::Range => Value::List(self.range()?),
            Tag::Family => {
                let family = self.raw_family()?;
                require_closed(&family.ring)?;
                family.check("the list", self.control)?;
                Value::List(List::Family(family.into()))
            }
            Tag::List => Value::List(self.values()?),
            Tag::Points => self.points()?.into(),
            Tag::Lower => self.lower_set()?.into(),
            Tag::Matrix => self.matrix()?.into(),
            Tag::Order => Value::Order(self.order()?),
            other => (self.restore)(other, self)?,
        };
        self.depth -= 1;
        Ok(value)
    }

    pub fn values(&mut self) -> Outcome<List> {
        let control = self.control;
        List::collect((0..self.cursor.count::<usize>()?).map(|_| self.value()), control)
    }

    fn range(&mut self) -> Outcome<List> {
        let first = self.cursor.number()?;
        ensure(first.is_integer(), || "a range starts at a fraction".into())?;
        let last = &first + &Number::from(self.cursor.count::<i64>()? - 1);
        List::range(&first, &last, self.control)
    }

    pub fn ideal(&mut self) -> Result<Arc<Ideal>> {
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

    pub fn points(&mut self) -> Result<PointSet> {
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

    pub fn matrix(&mut self) -> Result<Matrix> {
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

    pub fn lower_set(&mut self) -> Result<LowerSet> {
        let ring = self.ring()?;
        require_closed(&ring)?;
        LowerSet::new(&ring, self.list(Self::monomial)?)
    }

    pub fn polynomial(&mut self) -> Result<Polynomial> {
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

    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if self.cursor.flag()? { read(self).map(Some) } else { Ok(None) }
    }

    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.cursor.count::<usize>()?).map(|_| read(self)).collect()
    }
}

/// Only a polynomial may have open variables.
fn require_closed(ring: &Ring) -> Result<()> {
    ensure(ring.variables.count().is_some(), || "a ring has no variables".into())
}
