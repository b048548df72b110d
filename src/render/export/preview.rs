//! What a notebook shows of a value: a picture or a formula, of a size that a browser takes lightly.

use super::figure::Figure;
use super::preview_formulas;
use super::svg::svg;
use crate::control::Control;
use crate::fault::Outcome;
use crate::ideal::Ideal;
use crate::page::Preview;
use crate::poly::LowerSet;
use crate::render::Chart;
use crate::value::Value;

/// The most marks of a staircase or a plot.
const MOST_MARKS: usize = 2000;

/// `None` for a value that is best shown as text. The cones of a fan count from `first_number`.
pub fn preview(value: &Value, first_number: usize, control: &Control) -> Outcome<Option<Preview>> {
    match value {
        _ if let Some(look) = value.look() => look.preview(first_number, control),
        Value::Lower(lower) => staircase(lower, None, control),
        _ => preview_formulas::of_plain(value, control),
    }
}

/// In more than two variables, the monomials are listed.
pub fn staircase(
    lower: &LowerSet,
    result: Option<&Ideal>,
    control: &Control,
) -> Outcome<Option<Preview>> {
    if lower.ring().dimension() > 2 {
        return Ok(preview_formulas::of_lower_set(lower));
    }
    of_chart(Chart::staircase(lower, result, control)?).map(Some)
}

pub fn of_chart(chart: Chart) -> Outcome<Preview> {
    let mut figure = Figure::of(chart)?;
    figure.thin(MOST_MARKS);
    Ok(Preview::Svg(svg(figure)))
}
