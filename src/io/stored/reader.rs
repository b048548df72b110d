//! Values from stored bytes. Each function reads what its namesake in `writer.rs` writes.

use super::cursor::Cursor;
use super::{ALGORITHMS, KINDS, Kind, MATRIX_ORDER, NAMED_ORDER, NAMED_ORDERS};
use super::{VIEWS, WEIGHTS, damaged};
use crate::arith::{Bits, Entry, Scalar, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::fault::Outcome;
use crate::field::Field;
use crate::hitting::CanonicalForm;
use crate::ideal::{Approximation, Ideal, Stats};
use crate::matrix::Matrix;
use crate::number::Number;
use crate::points::{PointSet, Step, Transitions};
use crate::poly::{Family, LowerSet, Monomial, Placement, Polynomial, Ring, Row, Support};
use crate::poly::{TermOrder, Variables};
use crate::value::{Column, Details, List, Table, Value};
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
                Value::element(&field, self.scalar(&field)?)
            }
            Kind::Text => self.cursor.text()?.into(),
            Kind::Polynomial => self.polynomial()?.into(),
            Kind::Point => Value::Tuple(List::Point(self.points()?.into(), 0)),
            Kind::Tuple => Value::Tuple(self.entries()?),
            Kind::Range => {
                let first = self.cursor.number()?;
                Value::List(List::Range { first, length: self.cursor.count()? })
            }
            Kind::Family => Value::List(List::Family(self.family()?.into())),
            Kind::Products => Value::List(List::products(self.products()?, self.control)?),
            Kind::List => Value::List(self.entries()?),
            Kind::Points => self.points()?.into(),
            Kind::Lower => self.lower_set()?.into(),
            Kind::Matrix => self.matrix()?.into(),
            Kind::Betti => Value::Betti(self.matrix()?.into(), self.ideal()?),
            Kind::Table => Value::Table(self.table()?.into()),
            Kind::Transitions => Value::Transitions(self.transitions()?.into()),
            Kind::Order => Value::Order(self.order()?),
            Kind::Result => Value::Result(self.ideal()?),
            Kind::Approximation => Value::Approximation(self.approximation()?.into()),
            Kind::View => Value::View(self.cursor.choice(&VIEWS)?, self.ideal()?),
            Kind::Diagram => Value::Diagram(self.value()?.into()),
            Kind::Plot => {
                let points = self.points()?;
                Value::Plot(points.into(), self.optional(Self::points)?.map(Arc::new))
            }
        };
        self.depth -= 1;
        Ok(value)
    }

    fn entries(&mut self) -> Outcome<List> {
        let control = self.control;
        List::collect((0..self.cursor.count::<usize>()?).map(|_| self.value()), control)
    }

    fn table(&mut self) -> Outcome<Table> {
        let arguments = Value::List(self.entries()?).one_or_many();
        let mut columns = Vec::new();
        for pair in arguments.first().ok_or_else(damaged)?.entries()? {
            let [Value::Text(header), Value::List(cells)] = &pair.one_or_many()[..] else {
                return Err(damaged().into());
            };
            columns.push(Column::typed(header, cells.clone()));
        }
        let mut table = Table::new(columns, Vec::new());
        if let Some(details) = arguments.get(1) {
            table.details = Details::from_pairs(details, table.height())?;
        }
        Ok(table)
    }

    fn transitions(&mut self) -> Result<Transitions> {
        let states = self.points()?;
        let mut breaks = self.cursor.counts::<usize>()?;
        // Each series ends where the next starts, and the last starts none.
        breaks.pop();
        for at in 1..breaks.len() {
            breaks[at] = breaks[at].saturating_add(breaks[at - 1]);
        }
        Transitions::new(states, &breaks)
    }

    fn ideal(&mut self) -> Result<Arc<Ideal>> {
        let points = self.points()?;
        let algorithm = self.cursor.choice(&ALGORITHMS)?;
        let basis = self.family()?;
        let mut stats = Stats::start();
        stats.method = Stats::lasting(self.cursor.text()?);
        stats.preprocessed = self.cursor.count()?;
        stats.primes = self.cursor.count()?;
        stats.phases = self.list(|Self { cursor, .. }| {
            let phase = Stats::lasting(cursor.text()?);
            let seconds = Duration::from_secs(cursor.word()?);
            Ok((phase, seconds.saturating_add(Duration::from_nanos(cursor.word()?))))
        })?;
        Ok(Ideal::restored(points, algorithm, basis, stats, self.control)?.into())
    }

    fn approximation(&mut self) -> Result<Approximation> {
        Ok(Approximation {
            points: self.points()?,
            tolerances: self.cursor.numbers()?,
            escalier: self.lower_set()?,
            polynomials: self.list(Self::polynomial)?,
            lost: None,
        })
    }

    fn products(&mut self) -> Result<CanonicalForm> {
        let points = self.points()?;
        let factor = |Self { cursor, .. }: &mut Self| Ok((cursor.count()?, cursor.flag()?));
        let products = self.list(|reader| reader.list(factor))?;
        Ok(CanonicalForm::restored(points, products))
    }

    fn points(&mut self) -> Result<PointSet> {
        let field = self.field()?;
        let variables = self.variables()?;
        let mut columns: Vec<Vec<Scalar>> = Vec::new();
        for _ in variables.iter() {
            columns.push(self.vector(&field)?.iter().collect());
        }
        let step = |Self { cursor, .. }: &mut Self| {
            let series = cursor.count::<usize>()?.checked_sub(1);
            Ok(Step { series, within: cursor.count()? })
        };
        let points = PointSet {
            variables,
            projective: self.cursor.flag()?,
            written: self.optional(|reader| reader.cursor.counts())?.map(Arc::from),
            steps: self.optional(|reader| reader.list(step))?.map(Arc::from),
            ..PointSet::from_columns(&field, &columns)?
        };
        match self.optional(|reader| reader.cursor.counts())? {
            Some(multiplicities) => points.with_multiplicities(&multiplicities, self.control),
            None => Ok(points),
        }
    }

    fn family(&mut self) -> Result<Family> {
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
        Ok(Matrix::from_rows(&field, self.list(|reader| reader.vector(&field))?, width))
    }

    fn lower_set(&mut self) -> Result<LowerSet> {
        Ok(LowerSet::known(self.ring()?, self.list(Self::monomial)?))
    }

    fn polynomial(&mut self) -> Result<Polynomial> {
        let ring = self.ring()?;
        let terms = self.list(|reader| Ok((reader.monomial()?, reader.scalar(&ring.field)?)))?;
        Ok(Polynomial { ring, terms })
    }

    fn monomial(&mut self) -> Result<Monomial> {
        let factor = |Self { cursor, .. }: &mut Self| Ok((cursor.count()?, cursor.count()?));
        Monomial::from_factors(self.list(factor)?)
    }

    fn ring(&mut self) -> Result<Ring> {
        Ok(Ring { field: self.field()?, variables: self.variables()?, order: self.order()? })
    }

    fn variables(&mut self) -> Result<Variables> {
        let names = self.list(|reader| reader.cursor.text())?;
        if names.is_empty() {
            return Ok(Variables::open(self.cursor.flag()?));
        }
        Ok(Variables::named(names.into_iter().map(String::from).collect()))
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

    fn field(&mut self) -> Result<Field> {
        let start = self.cursor.0;
        if let Some((bytes, field)) = &self.last_field
            && start.starts_with(bytes)
        {
            self.cursor.take(bytes.len())?;
            return Ok(field.clone());
        }
        let characteristic = self.cursor.number()?;
        let base = if characteristic.is_zero() {
            Field::rationals()
        } else {
            Field::finite(characteristic)?
        };
        let degree = self.cursor.count()?;
        let field = if self.cursor.flag()? {
            let generator = self.cursor.text()?;
            let modulus = self.cursor.numbers()?.into_iter().map(Scalar::from_code).collect();
            base.extended_by(modulus, generator, self.control)?.ok_or_else(damaged)?
        } else {
            base.standard_extension(degree, self.control)?
        };
        self.last_field = Some((&start[..start.len() - self.cursor.0.len()], field.clone()));
        Ok(field)
    }

    /// Elements at the width that their field needs.
    fn vector(&mut self, field: &Field) -> Result<Vector> {
        self.control.check()?;
        if field.is_f2() {
            let length: usize = self.cursor.count()?;
            let (words, _) = self.cursor.take(length.div_ceil(64) * 8)?.as_chunks();
            let words = words.iter().copied().map(u64::from_le_bytes).collect();
            return Ok(Bits::new(words, length).into());
        }
        let fits =
            |bits: usize| field.size().as_ref().is_some_and(|size| Number::bits(size) <= bits);
        if fits(31) {
            self.entries_as::<u32>(field)
        } else if fits(63) {
            self.entries_as::<u64>(field)
        } else {
            self.entries_as::<Scalar>(field)
        }
    }

    fn entries_as<E: Entry>(&mut self, field: &Field) -> Result<Vector> {
        Ok(self.list(|reader| Ok(E::from_scalar(&reader.scalar(field)?)))?.into())
    }

    fn scalar(&mut self, field: &Field) -> Result<Scalar> {
        if field.is_number_field() {
            return Ok(Scalar::from_rationals(self.cursor.numbers()?));
        }
        Ok(Scalar::from_code(self.cursor.number()?))
    }

    fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if self.cursor.flag()? { read(self).map(Some) } else { Ok(None) }
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.cursor.count::<usize>()?).map(|_| read(self)).collect()
    }
}
