//! Screens for the answers beyond one basis: lists of cones, models and products, and approximations.

use super::decimals::in_decimals;
use super::fan::{leads, listed};
use super::numbered::numbered_with;
use super::phrases::{describe, tolerance};
use super::wrap::formula;
use crate::control::Control;
use crate::fault::{Outcome, counted};
use crate::hitting::CanonicalForm;
use crate::ideal::{Approximation, Ideal};
use crate::page::{HEADING_AND_HINT, Line, Page, Role, Screen};
use crate::poly::LowerSet;
use std::sync::Arc;

fn headed(
    heading: String,
    count: usize,
    screen: Screen,
    entry: impl Fn(usize, Screen) -> Outcome<Page>,
) -> Outcome<Page> {
    let mut page = Page::from(Line::of(Role::Heading, heading));
    page.append(numbered_with(count, screen.lower(HEADING_AND_HINT), entry)?);
    Ok(page)
}

pub fn cones(results: &[Arc<Ideal>], screen: Screen) -> Outcome<Page> {
    let heading = format!(
        "{} for {}, by order and leading monomials",
        counted(results.len(), "result"),
        describe(results[0].points())
    );
    let orders: Vec<_> = results.iter().map(|result| result.order().to_string()).collect();
    let column = orders.iter().map(String::len).fold(0, usize::max);
    headed(heading, results.len(), screen, |row, room| {
        let size = counted(results[row].basis.rows.len(), "monomial");
        let order = Line::of(Role::Plain, format!("{:column$}  ", orders[row]));
        let monomials = formula(leads(&results[row]), &size, false, room.narrower(order.width()));
        let mut page = Page::default();
        page.hang(order, monomials);
        Ok(page)
    })
}

pub fn lower_sets(sets: &[Arc<LowerSet>], screen: Screen, control: &Control) -> Outcome<Page> {
    let mut heading = counted(sets.len(), "lower set");
    if sets.iter().all(|set| set.len() == sets[0].len()) {
        heading += &format!(" of {}", counted(sets[0].len(), "monomial"));
    }
    headed(heading + ", by their corners", sets.len(), screen, |row, room| {
        let ring = sets[row].ring();
        let corners = sets[row].set().corners(ring.order(), control)?;
        Ok(formula(listed(&corners, ring), &counted(corners.len(), "corner"), false, room))
    })
}

pub fn products(form: &CanonicalForm, screen: Screen) -> Outcome<Page> {
    let products = form.products();
    let heading = format!(
        "Canonical form of {}: {}",
        describe(&form.points),
        counted(products.len(), "product")
    );
    headed(heading, products.len(), screen, |row, room| {
        let size = counted(products[row].factors().len(), "factor");
        Ok(formula(products[row].to_string(), &size, false, room))
    })
}

pub fn approximation_heading(near: &Approximation) -> Line {
    Line::of(Role::Heading, format!("Approximation of {}", describe(near.points()))).and(
        Role::Plain,
        format!(", tolerance {}, order {}", tolerance(near), near.lower_set().ring().order()),
    )
}

pub fn almost_vanishing(near: &Approximation, screen: Screen) -> Outcome<Page> {
    let polynomials = near.polynomials();
    numbered_with(polynomials.len(), screen, |row, room| {
        let size = counted(polynomials[row].terms.len(), "term");
        Ok(formula(in_decimals(&polynomials[row]), &size, true, room))
    })
}
