//! The steps of time series.

use crate::control::Control;
use crate::error::{Result, ensure};
use crate::fault::{Outcome, counted};
use crate::page::{HEADING_AND_HINT, Page, Screen};
use crate::points::Transitions;
use crate::poly::Ring;
use crate::render::export::json;
use crate::render::{describe, headed, numbered};
use crate::value::stored::{Reader, Writer};
use crate::value::{Kind, List, Look, Object, Tag, TextWriter, Value};
use std::sync::Arc;

/// A list of states for each series, as `transitions` takes them.
fn series(transitions: &Transitions) -> Value {
    let states = Arc::new(transitions.states.clone());
    let state = |&at: &usize| Value::Tuple(List::Point(states.clone(), at));
    Value::list(transitions.series.iter().map(|series| Value::list(series.iter().map(state))))
}

impl Look for Transitions {
    fn kind(&self) -> Kind {
        Kind::Transitions
    }

    fn home_ring(&self) -> Option<Ring> {
        Some(Ring::new(&self.states.field, &self.states.variables))
    }

    /// A series of numbers would be one state, so states of one coordinate stay tuples.
    fn write(&self, out: &mut TextWriter) -> Result<()> {
        out.keeping_tuples(|out| out.call("transitions", [series(self)]))
    }

    fn session_format(&self) -> usize {
        2
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        out.tag(Tag::Transitions).points(&self.states)?;
        out.counts(self.series.iter().map(Vec::len));
        Ok(())
    }

    fn display(&self, screen: Screen, first_number: usize, _: &Control) -> Outcome<Page> {
        let heading = format!(
            "{} of {} time series through {}",
            counted(self.steps().count(), "step"),
            self.series.len(),
            describe(&self.states)
        );
        Ok(headed(
            heading,
            numbered(&series(self), false, first_number, screen.lower(HEADING_AND_HINT))?,
        ))
    }
}

pub fn restore(reader: &mut Reader) -> Outcome<Value> {
    let states = reader.points()?;
    let mut breaks = reader.cursor.counts::<usize>()?;
    for at in 1..breaks.len() {
        breaks[at] = breaks[at].saturating_add(breaks[at - 1]);
    }
    // Each series ends where the next starts, and the last ends with the states.
    let is_whole = breaks.pop() == Some(states.as_written().len());
    ensure(is_whole, || "the series do not add up to their states".into())?;
    Ok(Value::object(Transitions::new(states, &breaks)?))
}

impl Object for Transitions {
    fn equals(&self, other: &Value, control: &Control) -> Outcome<bool> {
        match other.get::<Self>() {
            Some(other) => series(self).equals(&series(other), control),
            None => Ok(false),
        }
    }

    fn member_names(&self) -> Vec<&str> {
        vec!["before", "after"]
    }

    fn member(&self, name: &str, _: &Control) -> Outcome<Option<Value>> {
        Ok(match name {
            "before" => Some(self.before().into()),
            "after" => Some(Value::list(self.after().into_iter().map(Value::from))),
            _ => None,
        })
    }

    fn advice(&self) -> Option<&'static str> {
        Some("its parts are `.before` and `.after`")
    }

    fn json(&self, control: &Control) -> Outcome<Option<serde_json::Value>> {
        let mut object = serde_json::Map::new();
        object.insert("field".into(), self.states.field.full_name().into());
        object.insert("variables".into(), self.states.variables.iter().collect());
        object.insert("series".into(), json::convert(&series(self), control)?);
        Ok(Some(object.into()))
    }
}
