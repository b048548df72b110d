//! The `.seed` of a result: what preprocessing has handed to BM.

use super::ideal::View;
use crate::control::Control;
use crate::error::Result;
use crate::fault::Outcome;
use crate::ideal::Ideal;
use crate::page::{Line, Page, Role, Screen};
use crate::poly::Ring;
use crate::render::export::json;
use crate::render::{columns, expression, print_pairs};
use crate::value::stored::Writer;
use crate::value::{Kind, Look, Object, Sink, TextWriter, Value, incomparable, members};
use std::sync::Arc;

/// The columns of a part's label, and the lines that a part gets however low the screen is.
const LABEL: usize = 8;
const LEAST_PART_LINES: usize = 4;

#[derive(Debug)]
pub struct Seed(pub Arc<Ideal>);

impl Look for Seed {
    fn kind(&self) -> Kind {
        Kind::Seed
    }

    fn home_ring(&self) -> Option<Ring> {
        self.0.home_ring()
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        out.all("", [Value::object(self.0.clone())], ".seed")
    }

    fn session_format(&self) -> usize {
        1
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        View::Seed.store(&self.0, out)
    }

    fn display(&self, screen: Screen, _: usize, control: &Control) -> Outcome<Page> {
        let part = screen.narrower(LABEL).with_height((screen.height / 4).max(LEAST_PART_LINES));
        let mut page = Page::default();
        for (name, member) in members(self, control)? {
            let shown = match member {
                Value::Matrix(matrix) => columns::matrix(&matrix, part),
                member => expression(&member, false, part),
            };
            page.hang(Line::of(Role::Heading, format!("{name:LABEL$}")), shown);
        }
        Ok(page)
    }
}

impl Object for Seed {
    fn equals(&self, _: &Value, _: &Control) -> Outcome<bool> {
        incomparable(self.kind())
    }

    fn member_names(&self) -> Vec<&str> {
        vec!["N", "Q", "L", "B", "points"]
    }

    fn member(&self, name: &str, control: &Control) -> Outcome<Option<Value>> {
        let result = &self.0;
        Ok(Some(match name {
            "N" => result.seed_escalier().into(),
            "Q" => result.seed_basis(control)?.into(),
            "L" => Value::monomials(result.ring(), result.seed_border(control)?),
            "B" => result.seed_values(control)?.into(),
            "points" => result.seed_points().into(),
            _ => return Ok(None),
        }))
    }

    fn print(&self, _: bool, control: &Control, sink: Sink) -> Outcome<()> {
        let mut pairs = Vec::new();
        for (name, member) in members(self, control)? {
            pairs.push((name, member.inline(control)?));
        }
        print_pairs(&pairs, sink)
    }

    fn json(&self, control: &Control) -> Outcome<Option<serde_json::Value>> {
        json::of_members(self, control).map(Some)
    }
}
