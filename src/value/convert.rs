//! Reading a value as what an operation needs: an integer, an element, a polynomial.

use super::{List, Table, Value};
use crate::arith::Scalar;
use crate::fault::{Fault, Outcome};
use crate::field::Field;
use crate::ideal::Ideal;
use crate::matrix::Matrix;
use crate::message::Message;
use crate::number::Number;
use crate::poly::{Monomial, Polynomial, Ring, TermOrder};
use std::any::Any;
use std::borrow::Cow;
use std::sync::Arc;

/// A ring that holds all the polynomials among some values; `None` if there are none.
pub fn common_ring<'a>(values: impl IntoIterator<Item = &'a Value>) -> Outcome<Option<Ring>> {
    let polynomials: Vec<_> = values
        .into_iter()
        .filter_map(|v| if let Value::Polynomial(p) = v { Some(&**p) } else { None })
        .collect();
    Ok(polynomials.split_first().map(|(first, others)| Ring::common(first, others)).transpose()?)
}

/// Each of the values as a polynomial of `ring`.
pub fn polynomials_in(ring: &Ring, values: &[Value]) -> Outcome<Vec<Polynomial>> {
    values.iter().map(|value| Ok(value.polynomial(ring)?.into_owned())).collect()
}

/// The truth value that a text spells, in any letter case.
pub fn truth_of(text: &str) -> Option<bool> {
    let is = |word: &str| text.eq_ignore_ascii_case(word);
    (is("true") || is("false")).then(|| is("true"))
}

/// Whether a value is a point in one word. A single digit is a coordinate.
pub fn is_word(value: &Value) -> bool {
    matches!(value, Value::Text(text) if text.len() > 1) && value.digits().is_some()
}

impl Value {
    pub fn truth(&self) -> Outcome<bool> {
        if let Self::Bool(truth) = self { Ok(*truth) } else { Err(self.is_not("true or false")) }
    }

    pub fn text(&self) -> Outcome<&str> {
        if let Self::Text(text) = self {
            Ok(text)
        } else {
            Err(self.is_not("a string").help(Message::new().script_only("put it in double quotes")))
        }
    }

    pub fn ideal(&self) -> Option<&Arc<Ideal>> {
        self.get()
    }

    pub fn result(&self) -> Outcome<Arc<Ideal>> {
        self.ideal().cloned().ok_or_else(|| {
            self.is_not("a result").help(Message::new().example("ideal(pts)").words(" gives one"))
        })
    }

    pub fn table(&self) -> Outcome<Arc<Table>> {
        if let Self::Object(object) = self {
            let object: Arc<dyn Any + Send + Sync> = object.clone();
            if let Ok(table) = object.downcast() {
                return Ok(table);
            }
        }
        Err(self.is_not("a table").help(Message::new().example("table(file)").words(" gives one")))
    }

    pub fn order(&self) -> Outcome<TermOrder> {
        let Self::Order(order) = self else {
            return Err(self.is_not("a term order").help(
                "use lex, inlex, tdinlex, tdlex, weights([2, 1]) or matrix_order([[1, 1], [1, 0]])",
            ));
        };
        Ok(order.clone())
    }

    pub fn number(&self) -> Outcome<Number> {
        match self {
            Self::Number(number) => Ok(number.clone()),
            Self::Polynomial(p) if p.ring.field.elements_grow() => {
                let constant = p.as_constant().ok_or_else(|| self.is_not("a number"))?;
                Self::element(&p.ring.field, constant).number()
            }
            Self::Element(field, _) if field.is_number_field() => Err(Fault::invalid(format!(
                "expected a rational number, but {self} is irrational in {field}"
            ))),
            Self::Element(..) => Err(self.is_not("a number").help(
                Message::new().script_only("`integer(e)` gives the integer that stands for it"),
            )),
            _ => Err(self.is_not("a number")),
        }
    }

    pub fn integer(&self) -> Outcome<Number> {
        let number = self.number()?;
        if !number.is_integer() {
            return Err(Fault::invalid(format!("expected an integer, found {self}")));
        }
        Ok(number)
    }

    /// An integer from 0 up that fits a word.
    pub fn natural(&self) -> Outcome<usize> {
        match self.integer()? {
            negative if negative.is_negative() => {
                Err(Fault::invalid(format!("expected an integer from 0 up, found {self}")))
            }
            natural => natural
                .to_usize()
                .ok_or_else(|| Fault::too_large(format!("{self} is too large here"))),
        }
    }

    /// An integer that fits an exponent or a weight.
    pub fn small<T: TryFrom<i64>>(&self) -> Outcome<T> {
        let small = self.integer()?.to_i64().filter(|&small| i32::try_from(small).is_ok());
        small
            .and_then(|small| small.try_into().ok())
            .ok_or_else(|| Fault::invalid(format!("{self} is out of range here")))
    }

    /// The field of the first part that has one. Plain numbers have none.
    pub fn field(&self) -> Option<Field> {
        match self {
            Self::Element(field, _) => Some(field.clone()),
            Self::Polynomial(polynomial) => Some(polynomial.ring.field.clone()),
            Self::Tuple(List::Items { items, .. }) | Self::List(List::Items { items, .. }) => {
                items.iter().find_map(Self::field)
            }
            Self::List(List::Family(family)) => Some(family.ring.field.clone()),
            Self::List(List::Shown(listing)) => listing.field(),
            Self::Points(points) => Some(points.field.clone()),
            Self::Tuple(List::Point(set, _)) if !set.field.is_rationals() => {
                Some(set.field.clone())
            }
            Self::Matrix(matrix) => Some(matrix.field.clone()),
            _ => None,
        }
    }

    pub fn element_of(&self, field: &Field) -> Outcome<Scalar> {
        match self {
            Self::Number(number) => Ok(field.embed(number)?),
            Self::Element(own, element) => {
                own.same_as(field)?;
                Ok(element.clone())
            }
            Self::Polynomial(polynomial) => {
                polynomial.ring.field.same_as(field)?;
                polynomial.as_constant().ok_or_else(|| self.is_not("a number"))
            }
            Self::Bool(truth) => Ok((*truth).into()),
            Self::Text(text) => match (truth_of(text), text.as_bytes()) {
                (Some(truth), _) => Ok(truth.into()),
                (None, [digit @ b'0'..=b'9']) => Ok(field.embed(&i64::from(digit - b'0').into())?),
                _ => Err(self.is_not("a number").help(
                    Message::from(format!("{self} is text; "))
                        .function("recode")
                        .words(" gives numbers to the texts of a table"),
                )),
            },
            _ => Err(self.is_not("a number")),
        }
    }

    /// The tuple of the digits of a word such as `"011"`.
    pub fn digits(&self) -> Option<Self> {
        let Self::Text(word) = self else { return None };
        let digit = |c: char| Some(Self::count(c.to_digit(10)? as usize));
        let digits: Vec<_> = word.chars().map(digit).collect::<Option<_>>()?;
        (!digits.is_empty()).then(|| Self::Tuple(List::flat(digits)))
    }

    /// The value as a point: a word of digits becomes its tuple.
    pub fn spelled(self) -> Self {
        self.digits().unwrap_or(self)
    }

    pub fn elements(&self, field: &Field) -> Outcome<Vec<Scalar>> {
        self.entries()?.map(|entry| entry.element_of(field)).collect()
    }

    /// A matrix, or a list of rows as one over `field`.
    pub fn matrix(&self, field: &Field) -> Outcome<Cow<'_, Matrix>> {
        if let Self::Matrix(matrix) = self {
            return Ok(Cow::Borrowed(matrix));
        }
        let rows = self.entries()?.map(|row| row.elements(field)).collect::<Outcome<Vec<_>>>()?;
        Ok(Cow::Owned(Matrix::new(field, rows)?))
    }

    /// A polynomial of `ring`, whose variables are found by name.
    pub fn polynomial(&self, ring: &Ring) -> Outcome<Cow<'_, Polynomial>> {
        match self {
            Self::Polynomial(polynomial) if polynomial.ring == *ring => {
                Ok(Cow::Borrowed(polynomial))
            }
            Self::Polynomial(polynomial) => Ok(Cow::Owned(polynomial.in_ring(ring)?)),
            Self::Number(_) | Self::Element(..) => {
                Ok(Cow::Owned(ring.scalar(self.element_of(&ring.field)?)))
            }
            _ => Err(self.is_not("a polynomial")),
        }
    }

    /// A monomial of `ring`, which may be given by its exponents.
    pub fn monomial(&self, ring: &Ring) -> Outcome<Monomial> {
        if let Self::Tuple(exponents) = self
            && ring.variables.count().is_none_or(|count| count == exponents.len())
        {
            return Ok(Monomial::from_exponents(
                self.entries()?.map(|e| e.small()).collect::<Outcome<Vec<_>>>()?,
            ));
        }
        self.polynomial(ring)?
            .as_monomial()
            .cloned()
            .ok_or_else(|| Fault::invalid(format!("{self} is no monomial")))
    }
}
