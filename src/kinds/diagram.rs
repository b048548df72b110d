//! What `diagram` gives: the staircase of a result or of a lower set, or the map of a fan.

use super::fan::{Results, latex_rows};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::fault::Outcome;
use crate::ideal::Ideal;
use crate::page::{Page, Preview, Screen};
use crate::poly::{LowerSet, Ring};
use crate::render::export::{latex, preview, svg};
use crate::render::fan::{FanMap, require_drawable};
use crate::render::{Chart, Room, fan_grid, print_picture, staircase};
use crate::value::stored::{Reader, Writer};
use crate::value::{Kind, Look, Object, Setting, Sink, Tag, TextWriter, Value, incomparable};
use std::sync::Arc;

#[derive(Debug)]
pub struct Diagram {
    /// A result, a lower set or a fan.
    shown: Value,
}

/// What is drawn.
enum Subject<'a> {
    Staircase(Arc<LowerSet>, Option<&'a Ideal>),
    Fan(&'a Results, &'a [Arc<Ideal>]),
}

impl Diagram {
    /// `setting` serves to read a list of monomials.
    pub fn new(given: &Value, setting: &Setting) -> Outcome<Self> {
        if let Some(cones) = given.get::<Results>().and_then(Results::cones) {
            require_drawable(cones)?;
            return Ok(Self { shown: given.clone() });
        }
        let lower = setting.lower(given)?;
        Ok(Self {
            shown: if given.ideal().is_some() { given.clone() } else { Value::Lower(lower) },
        })
    }

    fn subject(&self) -> Outcome<Subject<'_>> {
        if let Some(fan) = self.shown.get::<Results>() {
            return Ok(Subject::Fan(fan, fan.cones().expect("only a fan has got a diagram")));
        }
        let result = self.shown.ideal().map(Arc::as_ref);
        Ok(Subject::Staircase(Setting::default().lower(&self.shown)?, result))
    }

    fn is_of_fan(&self) -> bool {
        self.shown.get::<Results>().is_some()
    }
}

impl Look for Diagram {
    fn kind(&self) -> Kind {
        Kind::Diagram
    }

    /// What is shown states its own.
    fn home_ring(&self) -> Option<Ring> {
        None
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        out.all("diagram(", [self.shown.clone()], ")")
    }

    fn session_format(&self) -> usize {
        self.shown.session_format().max(if self.is_of_fan() { 2 } else { 1 })
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        out.tag(Tag::Diagram).value(&self.shown)
    }

    fn display(&self, screen: Screen, first_number: usize, control: &Control) -> Outcome<Page> {
        match self.subject()? {
            Subject::Staircase(lower, result) => staircase(&lower, result, screen, control),
            Subject::Fan(_, cones) => {
                Ok(fan_grid::draw(&FanMap::of(cones, control)?, first_number, screen))
            }
        }
    }

    fn preview(&self, first_number: usize, control: &Control) -> Outcome<Option<Preview>> {
        match self.subject()? {
            Subject::Staircase(lower, result) => preview::staircase(&lower, result, control),
            Subject::Fan(fan, _) => fan.preview(first_number, control),
        }
    }

    fn latex(&self, control: &Control) -> Outcome<Option<String>> {
        Ok(Some(match self.subject()? {
            Subject::Staircase(lower, result) => {
                latex::of_chart(Chart::staircase(&lower, result, control)?)?
            }
            Subject::Fan(_, cones) => latex::map(&FanMap::of(cones, control)?) + &latex_rows(cones),
        }))
    }

    fn svg(&self, control: &Control) -> Outcome<Option<String>> {
        svg::export(&self.shown, control).map(Some)
    }
}

pub fn restore(reader: &mut Reader) -> Outcome<Value> {
    let shown = reader.value()?;
    let is_drawn = matches!(shown.kind(), Kind::LowerSet | Kind::Ideal | Kind::Fan);
    ensure(is_drawn, || "a diagram has nothing to draw".into())?;
    Ok(Value::object(Diagram::new(&shown, &Setting::default())?))
}

impl Object for Diagram {
    fn equals(&self, _: &Value, _: &Control) -> Outcome<bool> {
        incomparable(self.kind())
    }

    fn print(&self, ascii: bool, control: &Control, sink: Sink) -> Outcome<()> {
        let room = if self.is_of_fan() { Room::Unlimited } else { Room::Picture };
        print_picture(self, room, ascii, control, sink)
    }
}
