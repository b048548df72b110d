//! The setting in which tuples become points, and monomials a lower set.

use super::{Value, common_ring};
use crate::control::Control;
use crate::error::Error;
use crate::fault::{Fault, Outcome, counted};
use crate::field::Field;
use crate::message::Message;
use crate::points::PointSet;
use crate::poly::{LowerSet, Monomial, Ring, TermOrder, Variables};
use std::sync::Arc;

/// The dimension of what does not show one.
const PLANE: usize = 2;
/// So many entries of a list are looked at for polynomials, which are no points.
const ENTRIES_INSPECTED: usize = 4;
/// Roughly the memory of a point that is being read, and of each of its coordinates.
const POINT_BYTES: usize = 32;
const COORDINATE_BYTES: usize = 40;

/// The field, variables and order that new values get.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    pub field: Field,
    /// `None` while the standard names serve.
    pub variables: Option<Variables>,
    pub order: TermOrder,
}

impl Setting {
    /// The setting of points that are to be compared with these.
    pub fn like(points: &PointSet) -> Self {
        let variables = (!points.is_empty()).then(|| points.variables.clone());
        Self { field: points.field.clone(), variables, order: TermOrder::default() }
    }

    /// The ring of some variables. They must not hide the field's generator, or output would be ambiguous.
    pub fn ring(&self, variables: &Variables) -> Outcome<Ring> {
        variables.check_generator(&self.field)?;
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
        self.variables.as_ref().and_then(Variables::count).unwrap_or(PLANE)
    }

    /// Gives new points the declared variables.
    pub fn name(&self, points: PointSet) -> Outcome<PointSet> {
        let variables = self.variables.clone().unwrap_or_else(|| points.variables.clone());
        if variables.count() != Some(points.dimension()) {
            let coordinates = counted(points.dimension(), "coordinate");
            let names = variables.brief();
            let fault = Fault::invalid(format!(
                "these points have {coordinates}, but the variables are {names}"
            ));
            return Err(fault.help(
                Message::from("name one variable for each with ")
                    .vars()
                    .script_only("; `vars` alone returns to the standard names"),
            ));
        }
        variables.check_generator(&points.field)?;
        Ok(PointSet { variables, ..points })
    }

    /// The set of some tuples, lists or numbers. Field elements among them decide the field, and
    /// points of another set keep their variables unless some are declared.
    pub fn points(&self, value: &Value, control: &Control) -> Outcome<PointSet> {
        if let Value::Points(points) = value {
            return Ok((**points).clone());
        }
        let (Value::List(_) | Value::Matrix(_)) = value else {
            return Err(value.is_not("a point set").help(Message::new().script_only(
                "write points as in <(0, 1), (2, 3)>, or use `load`, `grid`, `random` or `zeros`",
            )));
        };
        if value
            .entries()?
            .take(ENTRIES_INSPECTED)
            .any(|entry| matches!(entry, Value::Polynomial(p) if p.as_constant().is_none()))
        {
            let fault = Fault::invalid("expected points, found polynomials");
            return Err(fault.help(
                Message::from("bm starts from points; over a finite field, ")
                    .example("zeros(polys)")
                    .words(" gives those of some polynomials"),
            ));
        }
        let field = value.field().unwrap_or_else(|| self.field.clone());
        let first = value.entries()?.next().map(Value::spelled);
        let dimension = first.map_or(self.dimension(), |point| point.length().unwrap_or(1));
        let mut columns = vec![Vec::new(); dimension];
        let count = value.entries()?.len();
        control
            .reserve(count as f64 * (POINT_BYTES + COORDINATE_BYTES * dimension) as f64, || {
                format!("a set of {count} points")
            })?;
        for (index, point) in value.entries()?.map(Value::spelled).enumerate() {
            control.check()?;
            let found = point.length().unwrap_or(1);
            if found != dimension {
                return Err(
                    Error::RaggedPoint { point: index + 1, found, expected: dimension }.into()
                );
            }
            for (at, column) in columns.iter_mut().enumerate() {
                column.push(if point.length().is_some() {
                    point.entry(at).element_of(&field)
                } else {
                    point.element_of(&field)
                }?);
            }
        }
        let points = PointSet::from_columns(&field, &columns)?;
        self.name(PointSet {
            variables: value.variables().cloned().unwrap_or_else(|| points.variables.clone()),
            ..points
        })
    }

    /// A lower set as a model of some points. A list is read in their variables.
    pub fn model_of(&self, points: &PointSet, value: &Value) -> Outcome<Arc<LowerSet>> {
        let Value::List(_) = value else { return self.lower(value) };
        let ring = points.ring(&self.order);
        let monomials = value.entries()?.map(|entry| entry.monomial(&ring));
        Ok(LowerSet::new(&ring, monomials.collect::<Outcome<Vec<_>>>()?)?.into())
    }

    /// A lower set, the escalier of a result, or a list of monomials or of exponent tuples.
    pub fn lower(&self, value: &Value) -> Outcome<Arc<LowerSet>> {
        let items = match value {
            Value::Lower(lower) => return Ok(lower.clone()),
            Value::Object(object) if let Some(lower) = object.escalier()? => {
                return Ok(lower.into());
            }
            Value::List(_) => value.one_or_many(),
            _ => return Err(value.is_not("a lower set")),
        };
        let mut ring = common_ring(&items)?.unwrap_or_else(|| self.open_ring());
        let monomials: Vec<_> =
            items.iter().map(|item| item.monomial(&ring)).collect::<Outcome<_>>()?;
        let reaches = monomials.iter().map(Monomial::reach);
        let tuple_lengths = items.iter().filter_map(Value::length);
        ring.variables =
            ring.variables.closed(reaches.chain(tuple_lengths).fold(PLANE, usize::max));
        Ok(LowerSet::new(&ring, monomials)?.into())
    }
}
