//! A list of results. If they are for the same affine points, as those of a fan or of any part of
//! one are, it shows as their cones.

use crate::control::Control;
use crate::error::Result;
use crate::fault::{Outcome, counted};
use crate::field::Field;
use crate::ideal::Ideal;
use crate::page::{Line, Page, Preview, Role, Screen};
use crate::poly::{OrderKind, Ring};
use crate::render::export::fan_svg::{Extent, fan_svg};
use crate::render::export::latex;
use crate::render::fan::{FanMap, leads, require_drawable, weights};
use crate::render::{describe, expression, formula, headed_list, numbered_with};
use crate::value::stored::Writer;
use crate::value::{Kind, Listing, Look, Tag, TextWriter, Value};
use std::sync::{Arc, OnceLock};

/// The most cones of a preview, the most that get staircases there, and their monomials in all.
const MOST_CONES: usize = 3000;
const MOST_STAIRCASES: usize = 24;
const MOST_MONOMIALS: usize = 2000;

#[derive(Debug)]
pub struct Results {
    /// There is at least one.
    items: Arc<[Value]>,
    /// Comparing the points takes long, so it waits until the list is looked at.
    cones: OnceLock<Option<Vec<Arc<Ideal>>>>,
}

impl Results {
    /// `None` unless all the items are results.
    pub fn new(items: &Arc<[Value]>) -> Option<Self> {
        let are_results = items.iter().all(|item| item.ideal().is_some());
        are_results.then(|| Self { items: items.clone(), cones: OnceLock::new() })
    }

    /// The results, if all are for the same affine points.
    pub fn cones(&self) -> Option<&[Arc<Ideal>]> {
        let compare = || {
            let results: Vec<_> = self.items.iter().filter_map(Value::ideal).cloned().collect();
            let first = results[0].points();
            let is_cone = |result: &Arc<Ideal>| {
                let own = result.points();
                !own.projective
                    && own.variables == first.variables
                    && own.same_set(first) == Ok(true)
            };
            results.iter().all(is_cone).then_some(results)
        };
        self.cones.get_or_init(compare).as_deref()
    }
}

impl Listing for Results {
    fn len(&self) -> usize {
        self.items.len()
    }

    fn get(&self, index: usize) -> Value {
        self.items[index].clone()
    }

    fn items(&self) -> Option<&[Value]> {
        Some(&self.items)
    }

    fn field(&self) -> Option<Field> {
        None
    }
}

impl Look for Results {
    fn kind(&self) -> Kind {
        if self.cones().is_some() { Kind::Fan } else { Kind::List }
    }

    fn home_ring(&self) -> Option<Ring> {
        self.items[0].home_ring()
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        out.all("[", self.items.iter().cloned(), "]")
    }

    fn session_format(&self) -> usize {
        self.items.iter().map(Value::session_format).fold(1, usize::max)
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        out.tag(Tag::List).values(self.items.iter().cloned())
    }

    fn display(&self, screen: Screen, first_number: usize, _: &Control) -> Outcome<Page> {
        let Some(results) = self.cones() else {
            return numbered_with(self.items.len(), first_number, screen, |row, room| {
                Ok(expression(&self.items[row], false, room))
            });
        };
        let heading = format!(
            "{} for {}, by order and leading monomials",
            counted(results.len(), "result"),
            describe(results[0].points())
        );
        let orders: Vec<_> = results.iter().map(|result| result.order().to_string()).collect();
        let column = orders.iter().map(String::len).fold(0, usize::max);
        headed_list(heading, results.len(), first_number, screen, |row, room| {
            let size = counted(results[row].basis.rows.len(), "monomial");
            let order = Line::of(Role::Plain, format!("{:column$}  ", orders[row]));
            let monomials =
                formula(leads(&results[row]), &size, false, room.narrower(order.width()));
            let mut page = Page::default();
            page.hang(order, monomials);
            Ok(page)
        })
    }

    fn preview(&self, first_number: usize, control: &Control) -> Outcome<Option<Preview>> {
        let Some(cones) = self.cones() else { return Ok(None) };
        if cones.len() > MOST_CONES || require_drawable(cones).is_err() {
            return Ok(None);
        }
        let fitting = MOST_MONOMIALS / cones[0].points().conditions().max(1);
        let staircases = cones.len().min(MOST_STAIRCASES).min(fitting);
        let extent = Extent { staircases, first_number };
        Ok(Some(Preview::Svg(fan_svg(&FanMap::of(cones, control)?, extent, control)?)))
    }

    /// Results under other orders than weights keep the form of their source.
    fn latex(&self, _: &Control) -> Outcome<Option<String>> {
        let has_weights = |cone: &Arc<Ideal>| matches!(cone.order().0, OrderKind::Weights(_));
        Ok(self.cones().filter(|cones| cones.iter().all(has_weights)).map(latex_rows))
    }

    fn svg(&self, control: &Control) -> Outcome<Option<String>> {
        let Some(cones) = self.cones() else { return Ok(None) };
        let extent = Extent { staircases: cones.len(), first_number: 1 };
        fan_svg(&FanMap::of(cones, control)?, extent, control).map(Some)
    }
}

/// For each cone, its weights and the ideal of its leading monomials.
pub fn latex_rows(cones: &[Arc<Ideal>]) -> String {
    let row = |(number, cone): (usize, &Arc<Ideal>)| {
        let (weights, leads) = (latex::math(&weights(cone)), latex::broken(&leads(cone)));
        format!("{number}\\colon {weights} &\\quad \\langle {leads} \\rangle")
    };
    latex::align(&(1..).zip(cones).map(row).collect::<Vec<_>>())
}
