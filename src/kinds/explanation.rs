//! What `explain` gives: a run, step by step.

use super::ideal::View;
use crate::control::Control;
use crate::error::Result;
use crate::fault::Outcome;
use crate::ideal::Ideal;
use crate::page::{Page, Screen};
use crate::poly::Ring;
use crate::render::{Room, explain, print_picture};
use crate::value::stored::Writer;
use crate::value::{Kind, Look, Object, Sink, TextWriter, Value, incomparable};
use std::sync::Arc;

#[derive(Debug)]
pub struct Explanation(pub Arc<Ideal>);

impl Look for Explanation {
    fn kind(&self) -> Kind {
        Kind::Explanation
    }

    fn home_ring(&self) -> Option<Ring> {
        self.0.home_ring()
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        out.all("explain(", [Value::object(self.0.clone())], ")")
    }

    fn session_format(&self) -> usize {
        1
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        View::Explanation.store(&self.0, out)
    }

    fn display(&self, screen: Screen, _: usize, control: &Control) -> Outcome<Page> {
        explain(&self.0, screen, control)
    }
}

impl Object for Explanation {
    fn equals(&self, _: &Value, _: &Control) -> Outcome<bool> {
        incomparable(self.kind())
    }

    fn print(&self, ascii: bool, control: &Control, sink: Sink) -> Outcome<()> {
        print_picture(self, Room::Unlimited, ascii, control, sink)
    }
}
