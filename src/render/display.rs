//! How a value is shown to a person: laid out for the screen, and shortened to fit it.

use super::chart::Chart;
use super::columns::{self, sampled};
use super::fan::FanMap;
use super::numbered::numbered_with;
use super::phrases::{describe, duration};
use super::wrap::expression;
use super::{explain, fan_grid, grid, listings};
use crate::control::Control;
use crate::fault::{Outcome, counted};
use crate::ideal::{Algorithm, Approximation, Ideal};
use crate::page::{HEADING_AND_HINT, Line, Page, Role, Screen};
use crate::points::PointSet;
use crate::poly::Monomial;
use crate::value::{List, Setting, Value, View, member_names};
use std::sync::Arc;

/// The longest expression that a hint repeats. For a longer one it says `_`.
const LONGEST_TYPED: usize = 16;
/// The most lines for a set's points, which are seldom read one by one.
const POINT_LINES: usize = 12;
/// The entries of a list that decide whether it is numbered.
const INSPECTED: usize = 8;
/// An inner list of more entries than this gets a line of its own.
const SHORT_LIST: usize = 3;
/// However low the screen, there is room for so many lines of a lower set's text, of a part of a
/// seed, of a result's staircase, and of its basis.
const LEAST_MONOMIAL_LINES: usize = 2;
const LEAST_PART_LINES: usize = 4;
const LEAST_STAIRCASE_LINES: usize = 11;
const LEAST_BASIS_LINES: usize = 5;
const HILBERT_LINES: usize = 2;
/// The columns of the labels: of a seed's parts, of the degrees in a picture, and of statistics.
const PART_LABEL: usize = 8;
const DEGREE_LABEL: usize = 12;
const STATISTIC_LABEL: usize = 22;

/// `typed` is the expression that gave the value, for the hint on how to see all of it.
pub fn display(value: &Value, typed: &str, screen: Screen, control: &Control) -> Outcome<Page> {
    let mut page = body(value, screen, control)?;
    if page.shortened {
        let typed = if typed.len() <= LONGEST_TYPED && !typed.contains('\n') { typed } else { "_" };
        let hint = match value {
            Value::Result(_) | Value::Approximation(_) => {
                format!("shortened; print({typed}.G) and print({typed}.N) show all")
            }
            _ => format!("shortened; print({typed}) shows all"),
        };
        page.push(Line::of(Role::Faint, hint));
    }
    Ok(page)
}

pub(super) fn body(value: &Value, screen: Screen, control: &Control) -> Outcome<Page> {
    let below_heading = screen.lower(HEADING_AND_HINT);
    let headed = |heading: String, rest: Page| {
        let mut page = Page::from(Line::of(Role::Heading, heading));
        page.append(rest);
        page
    };
    Ok(match value {
        Value::Nothing => Page::default(),
        Value::Text(text) => {
            let lines: Vec<_> =
                text.lines().map(|line| Line::of(Role::Plain, line)).take(screen.height).collect();
            Page { shortened: text.lines().nth(lines.len()).is_some(), lines }
        }
        Value::List(List::Products(form)) => listings::products(form, screen)?,
        Value::List(_) if let Some(cones) = value.cones() => listings::cones(&cones, screen)?,
        Value::List(_) if let Some(sets) = value.lower_sets() => {
            listings::lower_sets(&sets, screen, control)?
        }
        Value::List(_) if value.entries()?.take(INSPECTED).any(|entry| needs_a_line(&entry)) => {
            numbered(value, false, screen)?
        }
        Value::Points(points) => {
            let entries = if points.derivatives.is_some() {
                value.clone()
            } else {
                PointSet { projective: false, ..(**points).clone() }.into()
            };
            let room = screen.with_height(below_heading.height.min(POINT_LINES));
            headed(describe(points), expression(&entries, false, room))
        }
        Value::Lower(lower) => {
            let quarter = screen.with_height((screen.height / 4).max(LEAST_MONOMIAL_LINES));
            let mut page = expression(value, false, quarter);
            if lower.set().dimension <= 2 {
                page.append(picture(value, below_heading.lower(page.lines.len()), control)?);
            }
            page
        }
        Value::Matrix(matrix) => headed(
            format!("{} matrix over {}", matrix.shape(), matrix.field),
            columns::matrix(matrix, below_heading),
        ),
        Value::Betti(table, _) => columns::betti(table, screen.lower(1)),
        Value::Table(table) => {
            let heading = format!(
                "Table of {} and {}",
                counted(table.height(), "row"),
                counted(table.columns.len(), "column")
            );
            headed(heading, columns::table(table, below_heading))
        }
        Value::Transitions(transitions) => {
            let heading = format!(
                "{} of {} time series through {}",
                counted(transitions.steps().count(), "step"),
                transitions.series.len(),
                describe(&transitions.states)
            );
            headed(heading, numbered(&Value::series(transitions), false, below_heading)?)
        }
        Value::Approximation(near) => approximation(near, screen, control)?,
        Value::Result(result) => summary(result, screen, control)?,
        Value::View(View::Seed, _) => seed(value, screen, control)?,
        Value::View(View::Stats, result) => stats(result),
        Value::View(View::Explanation, result) => explain::explain(result, screen, control)?,
        Value::Diagram(shown) if let Some(cones) = shown.cones() => {
            fan_grid::draw(&FanMap::of(&cones, control)?, screen)
        }
        Value::Diagram(shown) => picture(shown, screen, control)?,
        Value::Plot(..) => grid::draw(&Chart::of(value, control)?, screen),
        _ => expression(value, false, screen.lower(1)),
    })
}

fn seed(seed: &Value, screen: Screen, control: &Control) -> Outcome<Page> {
    let part = screen.narrower(PART_LABEL).with_height((screen.height / 4).max(LEAST_PART_LINES));
    let mut page = Page::default();
    for name in member_names(seed) {
        let shown = match seed.member(name, control)? {
            Value::Matrix(matrix) => columns::matrix(&matrix, part),
            member => expression(&member, false, part),
        };
        page.hang(Line::of(Role::Heading, format!("{name:PART_LABEL$}")), shown);
    }
    Ok(page)
}

fn needs_a_line(entry: &Value) -> bool {
    match entry {
        Value::Polynomial(polynomial) => polynomial.terms.len() > 1,
        Value::Tuple(_) => false,
        Value::Result(_) => true,
        _ => entry.length().is_some_and(|length| length > SHORT_LIST),
    }
}

fn numbered(list: &Value, leads: bool, screen: Screen) -> Outcome<Page> {
    let count = list.length().expect("only lists are numbered");
    numbered_with(count, screen, |row, room| Ok(expression(&list.entry(row), leads, room)))
}

/// A staircase; in more than two variables, the monomials by degree.
fn picture(shown: &Value, screen: Screen, control: &Control) -> Outcome<Page> {
    let lower = Setting::default().lower(shown)?;
    if lower.set().dimension <= 2 {
        return Ok(grid::draw(&Chart::of(shown, control)?, screen));
    }
    let mut monomials = lower.set().monomials.to_vec();
    monomials.sort_by_key(Monomial::degree);
    let degrees: Vec<_> = monomials.chunk_by(|a, b| a.degree() == b.degree()).collect();
    let corners = lower.set().corners(&lower.ring.order, control)?;
    let rows = sampled(degrees.len(), screen.lower(HEADING_AND_HINT).height);
    let lines_each = (screen.height / (rows.len() + HEADING_AND_HINT)).max(1);
    let inner = screen.narrower(DEGREE_LABEL).with_height(lines_each);
    let mut page = Page { lines: Vec::new(), shortened: rows.len() < degrees.len() };
    let listed = |monomials: &[Monomial]| {
        expression(&Value::monomials(&lower.ring, monomials.to_vec()), false, inner)
    };
    for row in rows {
        match row {
            Some(degree) => page.hang(
                Line::of(Role::Faint, format!("  degree {degree:<2} ")),
                listed(degrees[degree]),
            ),
            None => page.push(Line::of(Role::Faint, format!("  {}", screen.gap()))),
        }
    }
    page.hang(Line::of(Role::Lead, "  corners   "), listed(&corners));
    Ok(page)
}

fn title(name: &str, text: String) -> Line {
    Line::of(Role::Heading, name).and(Role::Plain, format!(": {text}"))
}

/// The size and the picture of the N of a result or an approximation, on half of the screen.
fn staircase(shown: &Value, size: usize, screen: Screen, control: &Control) -> Outcome<Page> {
    let mut page = Page::from(title("N", counted(size, "monomial")));
    let half = screen.with_height((screen.height / 2).max(LEAST_STAIRCASE_LINES));
    page.append(picture(shown, half, control)?);
    Ok(page)
}

/// The room that a heading and the escalier leave for G.
fn beside(escalier: &Page, screen: Screen) -> Screen {
    let height = screen.lower(escalier.lines.len() + HEADING_AND_HINT).height;
    screen.with_height(height.max(LEAST_BASIS_LINES))
}

fn approximation(near: &Approximation, screen: Screen, control: &Control) -> Outcome<Page> {
    let lower = near.lower_set();
    let escalier = staircase(&lower.clone().into(), lower.len(), screen, control)?;
    let mut page = Page::from(listings::approximation_heading(near));
    page.push(title("G", counted(near.polynomials().len(), "almost vanishing polynomial")));
    page.append(listings::almost_vanishing(near, beside(&escalier, screen))?);
    page.append(escalier);
    Ok(page)
}

fn summary(result: &Arc<Ideal>, screen: Screen, control: &Control) -> Outcome<Page> {
    let heading = Line::of(Role::Heading, format!("Ideal of {}", describe(&result.points)));
    let mut page = Page::from(
        heading.and(Role::Plain, format!(", order {} ({})", result.order(), result.stats.method)),
    );
    let mut escalier = Page::default();
    if let Ok(monomials) = result.escalier() {
        escalier = staircase(&Value::Result(result.clone()), monomials.len(), screen, control)?;
    } else {
        let values = Value::list(result.hilbert(control)?.into_iter().map(Value::count));
        let label = title("Hilbert function", String::new());
        let room = screen.narrower(label.width()).with_height(HILBERT_LINES);
        escalier.hang(label, expression(&values, false, room));
    }
    let rest = beside(&escalier, screen);
    page.push(title("G", counted(result.basis.rows.len(), "polynomial")));
    page.append(numbered(&Value::family(result.basis.clone()), true, rest)?);
    page.append(escalier);
    Ok(page)
}

fn stats(Ideal { stats, points, algorithm, .. }: &Ideal) -> Page {
    let share = 100.0 * stats.preprocessed as f64 / points.len().max(1) as f64;
    let mut page = Page::default();
    let mut row = |name: &str, text: &str| {
        page.push(
            Line::of(Role::Heading, format!("{name:STATISTIC_LABEL$}")).and(Role::Plain, text),
        );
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
    page
}
