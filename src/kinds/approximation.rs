//! What `approximate` gives: an escalier, and polynomials that almost vanish. They show in decimals.

use crate::approximate::Approximation;
use crate::control::Control;
use crate::error::Result;
use crate::fault::{Outcome, counted};
use crate::page::{Line, Page, Preview, Role, Screen};
use crate::poly::{LowerSet, Ring};
use crate::render::decimals::{in_decimals, number_text};
use crate::render::export::{csv, json, latex, preview_formulas, svg};
use crate::render::{Chart, basis_and_escalier, describe, formula, numbered_with, staircase_part};
use crate::value::stored::{Reader, Writer};
use crate::value::{Kind, Look, Object, Sink, Tag, TextWriter, Value};

fn ring(near: &Approximation) -> &Ring {
    near.lower_set().ring()
}

/// One for each variable.
fn tolerances(near: &Approximation) -> Value {
    Value::list(near.tolerances().iter().cloned().map(Value::Number))
}

fn polynomials(near: &Approximation) -> Value {
    Value::list(near.polynomials().iter().cloned().map(Value::from))
}

/// `0.1` if the variables share it, and otherwise `[0.1, 2]`.
fn tolerance_text(near: &Approximation) -> String {
    let texts: Vec<_> = near.tolerances().iter().map(number_text).collect();
    if texts.iter().all(|text| *text == texts[0]) {
        return texts[0].clone();
    }
    format!("[{}]", texts.join(", "))
}

impl Look for Approximation {
    fn kind(&self) -> Kind {
        Kind::Approximation
    }

    fn home_ring(&self) -> Option<Ring> {
        Some(ring(self).clone())
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        let arguments = vec![self.points().clone().into(), tolerances(self)];
        out.ordered_call("approximate", arguments, ring(self).order())
    }

    fn session_format(&self) -> usize {
        2
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        out.tag(Tag::Approximation).points(self.points())?;
        out.list(self.tolerances(), Writer::number);
        out.lower_set(self.lower_set());
        out.list(self.polynomials(), Writer::polynomial);
        Ok(())
    }

    fn display(&self, screen: Screen, first_number: usize, control: &Control) -> Outcome<Page> {
        let details = format!(", tolerance {}, order {}", tolerance_text(self), ring(self).order());
        let heading = format!("Approximation of {}", describe(self.points()));
        let heading = Line::of(Role::Heading, heading).and(Role::Plain, details);
        let escalier = staircase_part(self.lower_set(), None, screen, control)?;
        let polynomials = self.polynomials();
        let size = counted(polynomials.len(), "almost vanishing polynomial");
        basis_and_escalier(heading, size, escalier, screen, |room| {
            numbered_with(polynomials.len(), first_number, room, |row, room| {
                let size = counted(polynomials[row].terms.len(), "term");
                Ok(formula(in_decimals(&polynomials[row]), &size, true, room))
            })
        })
    }

    fn preview(&self, _: usize, _: &Control) -> Outcome<Option<Preview>> {
        let member = |at| preview_formulas::decimal_member(&self.polynomials()[at]) + r" \approx 0";
        Ok(preview_formulas::of_rows(&[
            preview_formulas::heading("Approximation", self.points(), ring(self).order()),
            preview_formulas::basis(preview_formulas::members(self.polynomials().len(), member)),
            preview_formulas::escalier(self.lower_set()),
        ]))
    }

    fn latex(&self, control: &Control) -> Outcome<Option<String>> {
        let row =
            |(number, g)| format!("g_{{{number}}} &\\approx {}", latex::broken(&in_decimals(g)));
        let mut rows: Vec<_> = (1..).zip(self.polynomials()).map(row).collect();
        rows.push(format!("N &= {}", latex::set(&self.lower_set().clone().into(), control)?));
        Ok(Some(latex::align(&rows)))
    }

    fn svg(&self, control: &Control) -> Outcome<Option<String>> {
        svg::of_chart(Chart::staircase(self.lower_set(), None, control)?).map(Some)
    }
}

pub fn restore(reader: &mut Reader) -> Outcome<Value> {
    let points = reader.points()?;
    let tolerances = reader.cursor.numbers()?;
    let escalier = reader.lower_set()?;
    let polynomials = reader.list(Reader::polynomial)?;
    let near = Approximation::restored(points, tolerances, escalier, polynomials, reader.control)?;
    Ok(Value::object(near))
}

impl Object for Approximation {
    fn equals(&self, other: &Value, _: &Control) -> Outcome<bool> {
        Ok(other.get::<Self>().is_some_and(|other| {
            self.lower_set() == other.lower_set() && self.polynomials() == other.polynomials()
        }))
    }

    fn member_names(&self) -> Vec<&str> {
        vec!["G", "N", "points", "tolerance", "order", "variables"]
    }

    fn member(&self, name: &str, _: &Control) -> Outcome<Option<Value>> {
        Ok(Some(match name {
            "G" => polynomials(self),
            "N" => self.lower_set().clone().into(),
            "points" => self.points().clone().into(),
            "tolerance" => tolerances(self),
            "order" => Value::Order(ring(self).order().clone()),
            "variables" => Value::variables_of(ring(self)),
            _ => return Ok(None),
        }))
    }

    fn advice(&self) -> Option<&'static str> {
        Some("it is no exact ideal; its parts are `.G` and `.N`")
    }

    fn print(&self, _: bool, control: &Control, sink: Sink) -> Outcome<()> {
        for polynomial in self.polynomials() {
            control.check()?;
            sink(&(in_decimals(polynomial) + "\n"))?;
        }
        Ok(())
    }

    fn whole_members(&self) -> &'static [&'static str] {
        &["G", "N"]
    }

    fn json(&self, control: &Control) -> Outcome<Option<serde_json::Value>> {
        let mut object = json::point_set(self.points(), control)?;
        object.insert("order".into(), ring(self).order().to_string().into());
        object.insert("algorithm".into(), "approximate".into());
        object.insert("tolerance".into(), self.tolerances().iter().map(number_text).collect());
        object.insert("G".into(), self.polynomials().iter().map(in_decimals).collect());
        object.insert("N".into(), json::convert(&self.lower_set().clone().into(), control)?);
        Ok(Some(object.into()))
    }

    fn csv(&self, control: &Control) -> Outcome<Option<String>> {
        csv::column("G", &polynomials(self), control).map(Some)
    }

    fn escalier(&self) -> Outcome<Option<LowerSet>> {
        Ok(Some(self.lower_set().clone()))
    }
}
