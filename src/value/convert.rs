//! Reading a value as what an operation needs: an integer, an element, a polynomial, a point set.

use super::{List, Lower, Value};
use crate::control::Control;
use crate::error::Error;
use crate::fault::{Fault, Outcome, counted};
use crate::field::{Field, Number};
use crate::ideal::Ideal;
use crate::points::PointSet;
use crate::poly::{LowerSet, Monomial, Polynomial, Ring, Support, TermOrder, Variables};
use std::borrow::Cow;
use std::sync::Arc;

/// The field, variables and order that new values get.
#[derive(Clone, Debug)]
pub struct Setting {
    pub field: Field,
    /// `None` while the standard names serve.
    pub variables: Option<Variables>,
    pub order: TermOrder,
}

impl Default for Setting {
    fn default() -> Self {
        Self { field: Field::rationals(), variables: None, order: TermOrder::default() }
    }
}

impl Setting {
    /// The setting of points that are to be compared with these.
    pub fn like(points: &PointSet) -> Self {
        let variables = Some(points.variables.clone()).filter(|_| !points.is_empty());
        Self { field: points.field.clone(), variables, order: TermOrder::default() }
    }

    /// The ring of some variables. They must not hide the field's generator, or output would be ambiguous.
    pub fn ring(&self, variables: &Variables) -> Outcome<Ring> {
        if let Some((name, _)) =
            self.field.generator().filter(|(name, _)| variables.position(name).is_some())
        {
            let fault = Fault::invalid(format!(
                "`{name}` names both a variable and the generator of {}",
                self.field
            ));
            return Err(fault
                .help("name the variables with `vars`, or write the modulus in another letter"));
        }
        Ok(Ring {
            field: self.field.clone(),
            variables: variables.clone(),
            order: self.order.clone(),
        })
    }

    /// The ring of constants and of polynomials that are typed in.
    pub fn open_ring(&self) -> Ring {
        let variables = self.variables.clone().unwrap_or_else(|| Variables::open(false));
        Ring { field: self.field.clone(), variables, order: self.order.clone() }
    }

    /// The dimension of a set that does not show one.
    pub fn dimension(&self) -> usize {
        self.variables.as_ref().and_then(Variables::count).unwrap_or(2)
    }

    /// Gives new points the declared variables.
    pub fn name(&self, points: PointSet) -> Outcome<PointSet> {
        let variables = self.variables.clone().unwrap_or_else(|| points.variables.clone());
        if variables.count() != Some(points.dimension()) {
            let (coordinates, names) =
                (counted(points.dimension(), "coordinate"), variables.brief());
            let fault = Fault::invalid(format!(
                "these points have {coordinates}, but the variables are {names}"
            ));
            return Err(fault.help("name one variable for each with `vars`; `vars` alone returns to the standard names"));
        }
        Self { field: points.field.clone(), ..self.clone() }.ring(&variables)?;
        Ok(PointSet { variables, ..points })
    }

    /// The set of some tuples, lists or numbers. Field elements among them decide the field.
    pub fn points(&self, value: &Value, control: &Control) -> Outcome<PointSet> {
        if let Value::Points(points) = value {
            return Ok((**points).clone());
        }
        let (Value::List(_) | Value::Matrix(_)) = value else {
            return Err(value.is_not("a point set"));
        };
        let field = value.field().unwrap_or_else(|| self.field.clone());
        let mut columns = vec![
            Vec::new();
            value
                .entries()?
                .next()
                .map_or(self.dimension(), |point| point.length().unwrap_or(1))
        ];
        let (count, expected) = (value.entries()?.len(), columns.len());
        control.reserve(count as f64 * (32 + 40 * expected) as f64, || {
            format!("a set of {count} points")
        })?;
        for (index, point) in value.entries()?.enumerate() {
            control.check()?;
            let found = point.length().unwrap_or(1);
            if found != expected {
                return Err(Error::RaggedPoint { point: index + 1, found, expected }.into());
            }
            for (at, column) in columns.iter_mut().enumerate() {
                column.push(if point.length().is_some() {
                    point.entry(at).element_of(&field)
                } else {
                    point.element_of(&field)
                }?);
            }
        }
        self.name(PointSet::from_columns(&field, &columns)?)
    }

    /// A lower set, the escalier of a result, or a list of monomials or of exponent tuples.
    pub fn lower(&self, value: &Value) -> Outcome<Arc<Lower>> {
        let (ring, monomials) = match value {
            Value::Lower(lower) => return Ok(lower.clone()),
            Value::Result(result) => {
                result.require_affine("N")?;
                return Ok(Arc::new(Lower {
                    ring: result.basis.ring.clone(),
                    support: result.basis.support.clone(),
                }));
            }
            Value::List(_) => {
                let items = value.one_or_many();
                let mut ring = common_ring(&items)?.unwrap_or_else(|| self.open_ring());
                let monomials: Vec<_> =
                    items.iter().map(|item| item.monomial(&ring)).collect::<Outcome<_>>()?;
                let reach = monomials
                    .iter()
                    .map(Monomial::reach)
                    .chain(items.iter().filter_map(Value::length))
                    .max();
                ring.variables = ring.variables.closed(reach.unwrap_or(0).max(2));
                (ring, monomials)
            }
            _ => return Err(value.is_not("a lower set")),
        };
        LowerSet::checked(&monomials, ring.variables.count().unwrap_or(2)).map_err(|monomial| {
            Fault::invalid(format!(
                "this is no lower set: {} is repeated or lacks a divisor",
                monomial.text(&ring.variables)
            ))
        })?;
        Ok(Arc::new(Lower { support: Support::new(monomials, &ring.order), ring }))
    }
}

/// A ring that holds all the polynomials among some values; `None` if there are none.
pub fn common_ring<'a>(values: impl IntoIterator<Item = &'a Value>) -> Outcome<Option<Ring>> {
    let polynomials: Vec<_> = values
        .into_iter()
        .filter_map(|v| if let Value::Polynomial(p) = v { Some(&**p) } else { None })
        .collect();
    Ok(polynomials.split_first().map(|(first, others)| Ring::common(first, others)).transpose()?)
}

impl Value {
    pub fn truth(&self) -> Outcome<bool> {
        if let Self::Bool(truth) = self { Ok(*truth) } else { Err(self.is_not("true or false")) }
    }

    pub fn text(&self) -> Outcome<&str> {
        if let Self::Text(text) = self {
            Ok(text)
        } else {
            Err(self.is_not("a string").help("put it in double quotes"))
        }
    }

    pub fn result(&self) -> Outcome<Arc<Ideal>> {
        if let Self::Result(result) = self {
            Ok(result.clone())
        } else {
            Err(self.is_not("a result").help("`ideal(pts)` gives one"))
        }
    }

    pub fn order(&self) -> Outcome<TermOrder> {
        let Self::Order(order) = self else {
            return Err(self
                .is_not("a term order")
                .help("use lex, inlex, tdinlex, tdlex, weights([...]) or matrix_order([...])"));
        };
        Ok(order.clone())
    }

    pub fn number(&self) -> Outcome<Number> {
        match self {
            Self::Number(number) => Ok(number.clone()),
            Self::Polynomial(p) if p.ring.field.is_rational() => {
                p.as_constant().ok_or_else(|| self.is_not("a number"))
            }
            Self::Element(..) => Err(self
                .is_not("a number")
                .help("`integer(e)` gives the integer that stands for it")),
            _ => Err(self.is_not("a number")),
        }
    }

    pub fn integer(&self) -> Outcome<Number> {
        Some(self.number()?)
            .filter(Number::is_integer)
            .ok_or_else(|| Fault::invalid(format!("expected an integer, found {self}")))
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
            Self::Points(points) => Some(points.field.clone()),
            Self::Matrix(matrix) => Some(matrix.field.clone()),
            _ => None,
        }
    }

    pub fn element_of(&self, field: &Field) -> Outcome<Number> {
        match self {
            Self::Number(number) => Ok(field.embed(number)?),
            Self::Element(own, element) => Ok(own.same_as(field).map(|()| element.clone())?),
            Self::Polynomial(polynomial) => {
                polynomial.ring.field.same_as(field)?;
                polynomial.as_constant().ok_or_else(|| self.is_not("a number"))
            }
            _ => Err(self.is_not("a number")),
        }
    }

    pub fn elements(&self, field: &Field) -> Outcome<Vec<Number>> {
        self.entries()?.map(|entry| entry.element_of(field)).collect()
    }

    /// A polynomial of `ring`, whose variables are found by name.
    pub fn polynomial(&self, ring: &Ring) -> Outcome<Cow<'_, Polynomial>> {
        match self {
            Self::Polynomial(polynomial) if polynomial.ring == *ring => {
                Ok(Cow::Borrowed(polynomial))
            }
            Self::Polynomial(polynomial) => Ok(Cow::Owned(polynomial.in_ring(ring)?)),
            Self::Number(_) | Self::Element(..) => {
                Ok(Cow::Owned(ring.constant(self.element_of(&ring.field)?)))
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
