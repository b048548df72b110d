//! The parts of each value, in the order in which they are stored.

use super::{ALGORITHMS, FRACTION, KINDS, Kind, MATRIX_ORDER, NAMED_ORDER, NAMED_ORDERS};
use super::{VIEWS, WEIGHTS};
use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::fault::Outcome;
use crate::field::Field;
use crate::hitting::CanonicalForm;
use crate::ideal::{Approximation, Ideal};
use crate::matrix::Matrix;
use crate::number::Number;
use crate::points::PointSet;
use crate::poly::{Family, LowerSet, Monomial, OrderKind, Placement, Polynomial, Ring};
use crate::poly::{TermOrder, Variables};
use crate::value::{List, Value};

pub struct Writer<'a> {
    pub out: Vec<u8>,
    pub control: &'a Control,
}

impl Writer<'_> {
    pub fn value(&mut self, value: &Value) -> Outcome<()> {
        self.check()?;
        match value {
            Value::Nothing => return Err(value.is_not("a value")),
            Value::Bool(truth) => self.kind(Kind::Bool).flag(*truth),
            Value::Number(number) => self.kind(Kind::Number).number(number),
            Value::Element(field, element) => {
                self.kind(Kind::Element).field(field);
                self.scalar(field, element);
            }
            Value::Text(text) => self.kind(Kind::Text).text(text),
            Value::Polynomial(polynomial) => self.kind(Kind::Polynomial).polynomial(polynomial),
            Value::Tuple(List::Point(set, at)) => {
                self.kind(Kind::Point).points(&set.select(&[*at]))?;
            }
            Value::Tuple(_) => self.kind(Kind::Tuple).entries(value)?,
            Value::List(List::Range { first, length }) => {
                self.kind(Kind::Range).number(first);
                self.count(*length);
            }
            Value::List(List::Family(family)) => self.kind(Kind::Family).family(family)?,
            Value::List(List::Products(form)) => self.kind(Kind::Products).products(form)?,
            Value::List(_) => self.kind(Kind::List).entries(value)?,
            Value::Points(points) => self.kind(Kind::Points).points(points)?,
            Value::Lower(lower) => self.kind(Kind::Lower).lower_set(lower),
            Value::Matrix(matrix) => self.kind(Kind::Matrix).matrix(matrix)?,
            Value::Betti(table, result) => {
                self.kind(Kind::Betti).matrix(table)?;
                self.ideal(result)?;
            }
            Value::Table(table) => {
                self.kind(Kind::Table).entries(&Value::list(table.arguments()))?
            }
            Value::Transitions(transitions) => {
                self.kind(Kind::Transitions).points(transitions.states())?;
                self.counts(transitions.series().iter().map(Vec::len));
            }
            Value::Order(order) => self.kind(Kind::Order).order(order),
            Value::Result(result) => self.kind(Kind::Result).ideal(result)?,
            Value::Approximation(near) => self.kind(Kind::Approximation).approximation(near)?,
            Value::View(view, result) => {
                self.kind(Kind::View).choice(&VIEWS, view);
                self.ideal(result)?;
            }
            Value::Diagram(shown) => self.kind(Kind::Diagram).value(shown)?,
            Value::Plot(points, subset) => {
                self.kind(Kind::Plot).points(points)?;
                self.flag(subset.is_some());
                if let Some(subset) = subset {
                    self.points(subset)?;
                }
            }
        }
        Ok(())
    }

    fn entries(&mut self, list: &Value) -> Outcome<()> {
        let mut entries = list.entries()?;
        self.count(entries.len());
        entries.try_for_each(|entry| self.value(&entry))
    }

    fn ideal(&mut self, ideal: &Ideal) -> Result<()> {
        self.points(ideal.points())?;
        self.choice(&ALGORITHMS, &ideal.algorithm());
        self.family(&ideal.basis)?;
        let statistics = ideal.statistics();
        self.text(statistics.method);
        self.count(statistics.preprocessed);
        self.count(statistics.primes);
        self.count(statistics.phases.len());
        for (phase, time) in statistics.phases {
            self.text(phase);
            self.word(time.as_secs());
            self.word(time.subsec_nanos().into());
        }
        Ok(())
    }

    fn approximation(&mut self, near: &Approximation) -> Result<()> {
        self.points(near.points())?;
        self.list(near.tolerances(), Self::number);
        self.lower_set(near.lower_set());
        self.list(near.polynomials(), Self::polynomial);
        Ok(())
    }

    fn products(&mut self, form: &CanonicalForm) -> Result<()> {
        self.points(&form.points)?;
        self.count(form.products().len());
        for product in form.products() {
            self.count(product.factors().len());
            for (variable, is_plain) in product.factors() {
                self.count(variable);
                self.flag(is_plain);
            }
        }
        Ok(())
    }

    fn points(&mut self, points: &PointSet) -> Result<()> {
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

    fn matrix(&mut self, matrix: &Matrix) -> Result<()> {
        self.field(matrix.field());
        self.count(matrix.width());
        self.count(matrix.height());
        matrix.rows.iter().try_for_each(|row| self.vector(matrix.field(), row))
    }

    fn lower_set(&mut self, lower: &LowerSet) {
        self.ring(lower.ring());
        self.list(lower.monomials(), Self::monomial);
    }

    fn polynomial(&mut self, polynomial: &Polynomial) {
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

    fn number(&mut self, number: &Number) {
        let zigzag = number.to_i64().map(|small| ((small << 1) ^ (small >> 63)).cast_unsigned());
        if let Some(word) = zigzag.and_then(|zigzag| zigzag.checked_mul(2)) {
            return self.word(word);
        }
        self.word(FRACTION);
        self.bytes(&number.numerator().to_le_bytes());
        self.bytes(&number.denominator().to_le_bytes());
    }

    fn kind(&mut self, kind: Kind) -> &mut Self {
        self.choice(&KINDS, &kind);
        self
    }

    fn choice<T: PartialEq>(&mut self, all: &[T], chosen: &T) {
        self.count(all.iter().position(|one| one == chosen).expect("every choice is listed"));
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.count(items.len());
        for item in items {
            write(self, item);
        }
    }

    fn counts(&mut self, counts: impl ExactSizeIterator<Item = usize>) {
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

    fn flag(&mut self, truth: bool) {
        self.word(truth.into());
    }

    fn count(&mut self, count: usize) {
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
