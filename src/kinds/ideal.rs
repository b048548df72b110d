//! A result: the ideal of some points, with its G and N.

use super::explanation::Explanation;
use super::fan::Results;
use super::seed::Seed;
use super::statistics::Statistics;
use crate::control::Control;
use crate::error::Result;
use crate::fault::{Outcome, counted};
use crate::ideal::Ideal;
use crate::page::{Line, Page, Preview, Role, Screen};
use crate::poly::{Family, LowerSet, Ring};
use crate::render::export::{csv, json, latex, preview_formulas, svg};
use crate::render::{Chart, basis_and_escalier, describe, expression, numbered, print_family};
use crate::render::{staircase_part, title};
use crate::value::stored::{Reader, Writer};
use crate::value::{Kind, List, Listing, Look, Object, Sink, Tag, TextWriter, Value};
use serde_json::Value as Json;
use std::sync::Arc;

const HILBERT_LINES: usize = 2;

fn heading(result: &Ideal) -> Line {
    Line::of(Role::Heading, format!("Ideal of {}", describe(result.points())))
        .and(Role::Plain, format!(", order {} ({})", result.order(), result.stats.method))
}

impl Look for Arc<Ideal> {
    fn kind(&self) -> Kind {
        Kind::Ideal
    }

    fn home_ring(&self) -> Option<Ring> {
        Some(self.ring().clone())
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        let points = self.points().clone().into();
        out.ordered_call(self.algorithm().name(), vec![points], self.order())
    }

    fn session_format(&self) -> usize {
        1
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        Ok(out.tag(Tag::Ideal).ideal(self)?)
    }

    fn display(&self, screen: Screen, first_number: usize, control: &Control) -> Outcome<Page> {
        let mut escalier = Page::default();
        if self.points().projective {
            let values = Value::list(self.hilbert(control)?.into_iter().map(Value::count));
            let label = title("Hilbert function", String::new());
            let room = screen.narrower(label.width()).with_height(HILBERT_LINES);
            escalier.hang(label, expression(&values, false, room));
        } else {
            escalier = staircase_part(&self.lower_set()?, Some(self), screen, control)?;
        }
        let size = counted(self.basis.rows.len(), "polynomial");
        basis_and_escalier(heading(self), size, escalier, screen, |room| {
            numbered(&Value::family(self.basis.clone()), true, first_number, room)
        })
    }

    fn heading(&self) -> Option<Line> {
        Some(heading(self))
    }

    fn preview(&self, _: usize, _: &Control) -> Outcome<Option<Preview>> {
        let mut rows = vec![preview_formulas::heading("Ideal", self.points(), self.order())];
        rows.push(preview_formulas::basis(preview_formulas::polynomials(&List::Family(
            self.basis.clone(),
        ))));
        if let Ok(lower) = self.lower_set() {
            rows.push(preview_formulas::escalier(&lower));
        }
        Ok(preview_formulas::of_rows(&rows))
    }

    fn latex(&self, control: &Control) -> Outcome<Option<String>> {
        let mut rows = latex::members(&Value::family(self.basis.clone()), 'g', control)?;
        if !self.points().projective {
            rows.push(format!("N &= {}", latex::set(&self.lower_set()?.into(), control)?));
        }
        Ok(Some(latex::align(&rows)))
    }

    fn svg(&self, control: &Control) -> Outcome<Option<String>> {
        svg::of_chart(Chart::staircase(&self.lower_set()?, Some(self), control)?).map(Some)
    }
}

impl Object for Arc<Ideal> {
    fn equals(&self, other: &Value, _: &Control) -> Outcome<bool> {
        match other.ideal() {
            Some(other) => Ok(self.same_ideal(other)?),
            None => Ok(false),
        }
    }

    fn member_names(&self) -> Vec<&str> {
        vec!["G", "N", "Q", "B", "points", "seed", "stats", "order", "variables"]
    }

    fn member(&self, name: &str, control: &Control) -> Outcome<Option<Value>> {
        Ok(Some(match name {
            "G" => Value::family(self.basis.clone()),
            "N" => self.lower_set()?.into(),
            "Q" => self.newton_list(control)?.into(),
            "B" => self.newton_values(control)?.into(),
            "points" => self.newton_points(control)?.into(),
            "seed" => View::Seed.of(self.clone()),
            "stats" => View::Statistics.of(self.clone()),
            "order" => Value::Order(self.order().clone()),
            "variables" => Value::variables_of(self.ring()),
            _ => return Ok(None),
        }))
    }

    fn advice(&self) -> Option<&'static str> {
        Some("its parts are `.G`, `.N`, `.Q`, `.B` and `.points`")
    }

    fn print(&self, _: bool, control: &Control, sink: Sink) -> Outcome<()> {
        print_family(&self.basis, control, sink)
    }

    fn whole_members(&self) -> &'static [&'static str] {
        &["G", "N"]
    }

    fn json(&self, control: &Control) -> Outcome<Option<Json>> {
        let mut object = json::point_set(self.points(), control)?;
        object.insert("order".into(), self.order().to_string().into());
        object.insert("algorithm".into(), self.algorithm().name().into());
        object.insert("G".into(), json::convert(&Value::family(self.basis.clone()), control)?);
        if self.points().projective {
            object.insert("N".into(), Json::Null);
            object.insert("hilbert".into(), self.hilbert(control)?.into());
        } else {
            object.insert("N".into(), json::convert(&self.lower_set()?.into(), control)?);
        }
        Ok(Some(object.into()))
    }

    fn csv(&self, control: &Control) -> Outcome<Option<String>> {
        csv::column("G", &Value::family(self.basis.clone()), control).map(Some)
    }

    fn basis(&self) -> Option<&Arc<Family>> {
        Some(&self.basis)
    }

    fn escalier(&self) -> Outcome<Option<LowerSet>> {
        Ok(Some(self.lower_set()?))
    }

    fn listing(&self, items: &Arc<[Value]>) -> Option<Arc<dyn Listing>> {
        Some(Arc::new(Results::new(items)?))
    }
}

/// A side of a result that is worked out when it is looked at. All are stored as their result.
#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Seed,
    Statistics,
    Explanation,
}

/// A view is stored as its place in this list.
const VIEWS: [View; 3] = [View::Seed, View::Statistics, View::Explanation];

impl View {
    fn of(self, result: Arc<Ideal>) -> Value {
        match self {
            Self::Seed => Value::object(Seed(result)),
            Self::Statistics => Value::object(Statistics(result)),
            Self::Explanation => Value::object(Explanation(result)),
        }
    }

    pub fn store(self, result: &Ideal, out: &mut Writer) -> Outcome<()> {
        out.tag(Tag::View).choice(&VIEWS, &self);
        Ok(out.ideal(result)?)
    }
}

pub fn restore_view(reader: &mut Reader) -> Outcome<Value> {
    Ok(reader.cursor.choice(&VIEWS)?.of(reader.ideal()?))
}
