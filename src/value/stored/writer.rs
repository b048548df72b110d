//! The parts of each value, in the order in which they are stored.

use super::{ALGORITHMS, FRACTION, MATRIX_ORDER, NAMED_ORDER, NAMED_ORDERS};
use super::{Times, WEIGHTS};
use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::fault::Outcome;
use crate::field::Field;
use crate::ideal::Ideal;
use crate::matrix::Matrix;
use crate::number::Number;
use crate::points::PointSet;
use crate::poly::{Family, LowerSet, Monomial, OrderKind, Placement, Polynomial, Ring};
use crate::poly::{TermOrder, Variables};
use crate::value::{List, Tag, Value};

pub struct Writer<'a> {
    pub(super) out: Vec<u8>,
    /// The format that the tags so far need.
    pub(super) format: u8,
    pub(super) times: Times,
    pub(super) control: &'a Control,
}

impl Writer<'_> {
    pub fn value(&mut self, value: &Value) -> Outcome<()> {
        self.check()?;
        match value {
            Value::Object(object) => object.store(self)?,
            _ if let Some(look) = value.look() => look.store(self)?,
            Value::Nothing => return Err(value.is_not("a value")),
            Value::Bool(truth) => self.tag(Tag::Bool).flag(*truth),
            Value::Number(number) => self.tag(Tag::Number).number(number),
            Value::Element(field, element) => {
                self.tag(Tag::Element).field(field);
                self.scalar(field, element);
            }
            Value::Text(text) => self.tag(Tag::Text).text(text),
            Value::Polynomial(polynomial) => self.tag(Tag::Polynomial).polynomial(polynomial),
            Value::Tuple(List::Point(set, at)) => {
                self.tag(Tag::Point).points(&set.select(&[*at]))?;
            }
            Value::Tuple(_) => self.tag(Tag::Tuple).values(value.entries()?)?,
            Value::List(List::Range { first, length }) => {
                self.tag(Tag::Range).number(first);
                self.count(*length);
            }
            Value::List(List::Family(family)) => self.tag(Tag::Family).family(family)?,
            Value::List(_) => self.tag(Tag::List).values(value.entries()?)?,
            Value::Points(points) => self.tag(Tag::Points).points(points)?,
            Value::Lower(lower) => self.tag(Tag::Lower).lower_set(lower),
            Value::Matrix(matrix) => self.tag(Tag::Matrix).matrix(matrix)?,
            Value::Order(order) => self.tag(Tag::Order).order(order),
        }
        Ok(())
    }

    pub fn values(&mut self, mut values: impl ExactSizeIterator<Item = Value>) -> Outcome<()> {
        self.count(values.len());
        values.try_for_each(|value| self.value(&value))
    }

    pub fn ideal(&mut self, ideal: &Ideal) -> Result<()> {
        self.points(ideal.points())?;
        self.choice(&ALGORITHMS, &ideal.algorithm());
        self.family(&ideal.basis)?;
        let statistics = ideal.statistics();
        self.text(statistics.method);
        self.count(statistics.preprocessed);
        self.count(statistics.primes);
        self.count(statistics.phases.len());
        for (phase, time) in statistics.phases {
            let time = match self.times {
                Times::Kept => time,
                #[cfg(test)]
                Times::Zero => std::time::Duration::ZERO,
            };
            self.text(phase);
            self.word(time.as_secs());
            self.word(time.subsec_nanos().into());
        }
        Ok(())
    }

    pub fn points(&mut self, points: &PointSet) -> Result<()> {
        self.field(points.field());
        self.variables(&points.variables);
        for axis in points.axes.iter() {
            let column: Vec<Scalar> = axis.typed(0..points.len());
            self.vector(points.field(), &column.into())?;
        }
        self.flag(points.projective);
        self.flag(points.written.is_some());
        if let Some(written) = &points.written {
            self.counts(written.iter().map(|&point| point as usize));
        }
        self.flag(points.steps.is_some());
        if let Some(steps) = &points.steps {
            self.list(steps, |writer, step| {
                writer.count(step.series.map_or(0, |series| series + 1));
                writer.count(step.within);
            });
        }
        self.flag(points.derivatives.is_some());
        if points.derivatives.is_some() {
            self.counts(points.multiplicities().into_iter().map(|order| order as usize));
        }
        Ok(())
    }

    fn family(&mut self, family: &Family) -> Result<()> {
        self.ring(&family.ring);
        self.list(&family.support.monomials, Self::monomial);
        self.count(family.rows.len());
        for row in &family.rows {
            self.flag(row.lead.is_some());
            if let Some(lead) = &row.lead {
                self.monomial(lead);
            }
            self.flag(matches!(row.placement, Placement::From(_)));
            match &row.placement {
                Placement::From(start) => self.count(*start),
                Placement::At(positions) => self.counts(positions.iter().map(|&at| at as usize)),
            }
            self.vector(&family.ring.field, &row.coefficients)?;
        }
        Ok(())
    }

    pub fn matrix(&mut self, matrix: &Matrix) -> Result<()> {
        self.field(matrix.field());
        self.count(matrix.width());
        self.count(matrix.height());
        matrix.rows.iter().try_for_each(|row| self.vector(matrix.field(), row))
    }

    pub fn lower_set(&mut self, lower: &LowerSet) {
        self.ring(lower.ring());
        self.list(lower.monomials(), Self::monomial);
    }

    pub fn polynomial(&mut self, polynomial: &Polynomial) {
        self.ring(&polynomial.ring);
        self.list(&polynomial.terms, |writer, (monomial, coefficient)| {
            writer.monomial(monomial);
            writer.scalar(polynomial.field(), coefficient);
        });
    }

    fn monomial(&mut self, monomial: &Monomial) {
        self.count(monomial.factors().count());
        for (variable, exponent) in monomial.factors() {
            self.count(variable);
            self.word(exponent.into());
        }
    }

    fn ring(&mut self, ring: &Ring) {
        self.field(&ring.field);
        self.variables(&ring.variables);
        self.order(&ring.order);
    }

    /// The names. An open list has none, and then tells whether it is `x1, x2, ...`.
    fn variables(&mut self, variables: &Variables) {
        let names: Vec<_> = variables.iter().collect();
        self.list(&names, |writer, name| writer.text(name));
        if names.is_empty() {
            self.flag(*variables == Variables::open(true));
        }
    }

    fn order(&mut self, order: &TermOrder) {
        let weights = |writer: &mut Self, row: &[i32]| {
            writer.list(row, |writer, &weight| writer.number(&i64::from(weight).into()));
        };
        match &order.0 {
            OrderKind::Weights(row) => {
                self.count(WEIGHTS);
                weights(self, row);
            }
            OrderKind::Matrix(rows) => {
                self.count(MATRIX_ORDER);
                self.list(rows, |writer, row| weights(writer, row));
            }
            _ => {
                self.count(NAMED_ORDER);
                self.choice(&NAMED_ORDERS, order);
            }
        }
    }

    /// The characteristic, the degree, and an extension's generator and modulus unless they are the default.
    fn field(&mut self, field: &Field) {
        self.number(&field.characteristic());
        self.count(field.degree());
        let given = field.named_generator().filter(|_| !field.has_default_modulus());
        self.flag(given.is_some());
        if let Some((generator, _)) = given {
            self.text(generator);
            let modulus = field.modulus_coefficients().expect("an extension has a modulus");
            self.list(&modulus, Self::number);
        }
    }

    /// The length and the elements. Those of F2 go 64 to a word.
    fn vector(&mut self, field: &Field, vector: &Vector) -> Result<()> {
        self.count(vector.len());
        if field.is_f2() {
            for word in vector.bits().words() {
                self.out.extend(word.to_le_bytes());
            }
        } else {
            for element in vector.iter() {
                self.scalar(field, &element);
            }
        }
        self.check()
    }

    fn scalar(&mut self, field: &Field, element: &Scalar) {
        if field.is_number_field() {
            self.list(element.rationals(), Self::number);
        } else {
            self.number(element.code());
        }
    }

    pub fn number(&mut self, number: &Number) {
        let zigzag = number.to_i64().map(|small| ((small << 1) ^ (small >> 63)).cast_unsigned());
        if let Some(word) = zigzag.and_then(|zigzag| zigzag.checked_mul(2)) {
            return self.word(word);
        }
        self.word(FRACTION);
        self.bytes(&number.numerator().to_le_bytes());
        self.bytes(&number.denominator().to_le_bytes());
    }

    pub fn tag(&mut self, tag: Tag) -> &mut Self {
        self.format = self.format.max(tag.format());
        self.choice(Tag::ALL, &tag);
        self
    }

    pub fn choice<T: PartialEq>(&mut self, all: &[T], chosen: &T) {
        self.count(all.iter().position(|one| one == chosen).expect("every choice is listed"));
    }

    pub fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.count(items.len());
        for item in items {
            write(self, item);
        }
    }

    pub fn counts(&mut self, counts: impl ExactSizeIterator<Item = usize>) {
        self.count(counts.len());
        for count in counts {
            self.count(count);
        }
    }

    fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.out.extend(bytes);
    }

    pub fn flag(&mut self, truth: bool) {
        self.word(truth.into());
    }

    pub fn count(&mut self, count: usize) {
        self.word(count as u64);
    }

    /// Seven bits to a byte from the lowest up, with the top bit set in all bytes but the last.
    fn word(&mut self, mut word: u64) {
        while word >= 0x80 {
            self.out.push(word as u8 | 0x80);
            word >>= 7;
        }
        self.out.push(word as u8);
    }

    fn check(&self) -> Result<()> {
        self.control.check()?;
        // A growing buffer may be twice as large as what it holds.
        self.control.reserve(2.0 * self.out.len() as f64, || "the bytes of this value".into())
    }
}
