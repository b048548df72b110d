//! The parts of a value: `r.G`, `t.yield`, `list[2]`.

use super::{List, Object, Table, Value};
use crate::control::Control;
use crate::fault::{Fault, Outcome, counted};
use crate::message::Message;
use crate::number::Number;
use crate::points::PointSet;
use crate::poly::{Family, Monomial, Ring};
use std::sync::Arc;
use std::time::Duration;

/// What may follow a dot.
pub fn member_names(value: &Value) -> Vec<&str> {
    match value {
        Value::Points(_) => vec!["dimension", "variables", "multiplicities"],
        Value::Object(object) => object.member_names(),
        _ => Vec::new(),
    }
}

/// All the members of an object, each with its name.
pub fn members<'a>(object: &'a dyn Object, control: &Control) -> Outcome<Vec<(&'a str, Value)>> {
    let member =
        |name| Ok((name, object.member(name, control)?.expect("it lists only its members")));
    object.member_names().into_iter().map(member).collect()
}

impl Value {
    pub fn family(family: impl Into<Arc<Family>>) -> Self {
        Self::List(List::Family(family.into()))
    }

    pub fn monomials(ring: &Ring, monomials: Vec<Monomial>) -> Self {
        Self::list(monomials.into_iter().map(|monomial| ring.monomial(monomial).into()))
    }

    pub fn variables_of(ring: &Ring) -> Self {
        Self::list(ring.variables().into_iter().map(Self::from))
    }

    pub fn seconds(time: Duration) -> Self {
        Self::Number(Number::fraction(time.as_micros().into(), 1_000_000.into()))
    }

    pub fn member(&self, name: &str, control: &Control) -> Outcome<Self> {
        let member = match self {
            Self::Points(points) => of_points(points, name),
            Self::Object(object) => object.member(name, control)?,
            _ => None,
        };
        member.ok_or_else(|| {
            let names = member_names(self);
            if names.is_empty() {
                return Fault::invalid(format!("{} has no members", self.noun()));
            }
            let help = format!("{} has {}", self.noun(), names.join(", "));
            Fault::unknown("member", name, names).help(help)
        })
    }

    /// The entry at a position from 1, the entries at a list of positions, or a table's column.
    pub fn index(&self, key: &Self, control: &Control) -> Outcome<Self> {
        if let Some(table) = self.get::<Table>() {
            return table.column(table.position(key)?);
        }
        let length = self.entries()?.len();
        let entry = |key: &Self| {
            let missing = match key.integer()?.to_usize() {
                Some(number) if (1..=length).contains(&number) => return Ok(self.entry(number - 1)),
                Some(number) => Message::from("there is no entry ").ordinal(number),
                None => format!("there is no entry {key}").into(),
            };
            let fault =
                Fault::invalid(missing.words(format!(" among {}", counted(length, "item"))));
            Err(fault.help(Message::new().script_only("positions count from 1")))
        };
        match key {
            Self::List(_) => {
                Ok(Self::List(List::collect(key.entries()?.map(|key| entry(&key)), control)?))
            }
            _ => entry(key),
        }
    }
}

fn of_points(points: &PointSet, name: &str) -> Option<Value> {
    Some(match name {
        "dimension" => Value::count(points.dimension()),
        "variables" => Value::variables_of(&points.polynomial_ring()),
        "multiplicities" => {
            Value::list(points.multiplicities().into_iter().map(|m| Value::count(m as usize)))
        }
        _ => return None,
    })
}
