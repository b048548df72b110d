//! The `.stats` of a result: its method, and where the time went.

use super::ideal::View;
use crate::control::Control;
use crate::error::Result;
use crate::fault::{Outcome, counted};
use crate::ideal::Algorithm;
use crate::ideal::Ideal;
use crate::page::{Line, Page, Role, Screen};
use crate::poly::Ring;
use crate::render::export::json;
use crate::render::{duration, print_pairs};
use crate::value::stored::Writer;
use crate::value::{
    Kind, List, Look, Object, Sink, TextWriter, Value, decimal, incomparable, members,
};
use std::sync::Arc;
use std::time::Duration;

/// The columns of a label.
const LABEL: usize = 22;
/// Times are measured in microseconds.
const SECONDS_PLACES: usize = 6;

#[derive(Debug)]
pub struct Statistics(pub Arc<Ideal>);

impl Look for Statistics {
    fn kind(&self) -> Kind {
        Kind::Statistics
    }

    fn home_ring(&self) -> Option<Ring> {
        self.0.home_ring()
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        out.all("", [Value::object(self.0.clone())], ".stats")
    }

    fn session_format(&self) -> usize {
        1
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        View::Statistics.store(&self.0, out)
    }

    fn display(&self, _: Screen, _: usize, _: &Control) -> Outcome<Page> {
        let Ideal { stats, points, algorithm, .. } = &*self.0;
        let share = 100.0 * stats.preprocessed as f64 / points.len().max(1) as f64;
        let mut page = Page::default();
        let mut row = |name: &str, text: &str| {
            page.push(Line::of(Role::Heading, format!("{name:LABEL$}")).and(Role::Plain, text));
        };
        row("method", stats.method);
        if *algorithm != Algorithm::Fastest || stats.preprocessed > 0 {
            let all = counted(points.len(), "point");
            row("preprocessed", &format!("{} of {all} ({share:.1}%)", stats.preprocessed));
        }
        if stats.primes > 0 {
            row("primes", &stats.primes.to_string());
        }
        row("time", &duration(stats.total()));
        for (phase, time) in &stats.phases {
            row(&format!("  {phase}"), &duration(*time));
        }
        Ok(page)
    }
}

impl Object for Statistics {
    fn equals(&self, _: &Value, _: &Control) -> Outcome<bool> {
        incomparable(self.kind())
    }

    fn member_names(&self) -> Vec<&str> {
        vec!["method", "preprocessed", "share", "primes", "seconds", "phases"]
    }

    fn member(&self, name: &str, _: &Control) -> Outcome<Option<Value>> {
        let statistics = self.0.statistics();
        let phase = |&(name, time): &(&str, Duration)| {
            Value::Tuple(List::flat([name.into(), Value::seconds(time)]))
        };
        Ok(Some(match name {
            "method" => statistics.method.into(),
            "preprocessed" => Value::count(statistics.preprocessed),
            "share" => Value::Number(statistics.share),
            "primes" => Value::count(statistics.primes),
            "seconds" => Value::seconds(statistics.time),
            "phases" => Value::list(statistics.phases.iter().map(phase)),
            _ => return Ok(None),
        }))
    }

    fn print(&self, _: bool, control: &Control, sink: Sink) -> Outcome<()> {
        let mut pairs = Vec::new();
        for (name, member) in members(self, control)? {
            let text = match (name, &member) {
                ("seconds", Value::Number(seconds)) => decimal(seconds, SECONDS_PLACES),
                _ => member.inline(control)?,
            };
            pairs.push((name, text));
        }
        print_pairs(&pairs, sink)
    }

    fn json(&self, control: &Control) -> Outcome<Option<serde_json::Value>> {
        json::of_members(self, control).map(Some)
    }
}
