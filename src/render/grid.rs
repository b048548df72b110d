//! A chart drawn with characters.

use super::chart::{Axis, Chart, Mark};
use super::wrap::squeezed;
use crate::page::{Line, Page, Role, Screen};
use unicode_width::UnicodeWidthStr;

/// The most characters in the label of a place.
const WIDEST_LABEL: usize = 12;
/// The most characters of the horizontal axis's name that room is kept for.
const WIDEST_NAME: usize = 20;
/// The lines that the name, the rule, the labels and the legend take.
const FRAME_LINES: usize = 4;
/// The columns that the axis, its spaces and the end of the rule take.
const FRAME_COLUMNS: usize = 8;
/// The space, the axis and the space between a row's label and its marks.
const AXIS_COLUMNS: usize = 3;
const LEAST_ROWS: usize = 4;
const LEAST_COLUMNS: usize = 8;
/// The columns of a place: a mark and a space, which look about as wide as a line is high.
const PITCH: usize = 2;
/// A plot is spread out so that each place has its label, if it is then no wider than this.
const WIDEST_SPREAD: usize = 48;

fn glyph(mark: Mark, screen: Screen) -> (Role, &'static str) {
    match mark {
        Mark::Hollow => (Role::Number, screen.glyph("○", "o")),
        Mark::Solid => (Role::Seed, screen.glyph("●", "#")),
        Mark::Corner => (Role::Lead, screen.glyph("◆", "*")),
    }
}

fn widest_of(labels: &[String]) -> usize {
    labels.iter().map(|label| label.width()).max().expect("an axis has a place")
}

pub fn draw(chart: &Chart, screen: Screen) -> Page {
    let [across, up] = &chart.axes;
    let labels_of = |axis: &Axis, step: usize| -> Vec<String> {
        let label = |level| squeezed(&axis.label(level), WIDEST_LABEL, screen);
        axis.levels.iter().step_by(step).map(label).collect()
    };
    // A cell stands for `step_across` by `step_up` places.
    let step_up = up.levels.len().div_ceil(screen.lower(FRAME_LINES).height.max(LEAST_ROWS));
    let labels = labels_of(up, step_up);
    let margin = widest_of(&labels);
    let frame = margin + across.name.width().min(WIDEST_NAME) + FRAME_COLUMNS;
    let room = screen.narrower(frame).width.max(LEAST_COLUMNS);
    let mut step_across = across.levels.len().div_ceil(room / PITCH);
    // Keep the proportions of a chart whose axes are about as long.
    if 2 * across.levels.len() > up.levels.len() {
        step_across = step_across.max(step_up);
    }
    let ticks = labels_of(across, step_across);
    let widest = widest_of(&ticks) + 1;
    let is_spread = chart.dotted && widest * ticks.len() <= room.min(WIDEST_SPREAD);
    let pitch = if is_spread { widest } else { PITCH };

    let mut cells = vec![vec![None; ticks.len()]; labels.len()];
    for &([i, j], mark) in &chart.marks {
        let cell = &mut cells[j / step_up][i / step_across];
        *cell = Some(mark).max(*cell);
    }
    let mut page = Page::default();
    if !up.name.is_empty() {
        page.push(Line::of(Role::Heading, " ".repeat(margin + 1) + &up.name));
    }
    for (row, label) in cells.iter().zip(&labels).rev() {
        let mut line =
            Line::of(Role::Faint, format!("{label:>margin$} {} ", screen.glyph("│", "|")));
        for cell in row {
            let blank = (Role::Faint, if chart.dotted { screen.glyph("·", ".") } else { " " });
            let (role, glyph) = cell.map_or(blank, |mark| glyph(mark, screen));
            line.push(role, glyph);
            line.push(Role::Plain, " ".repeat(pitch - 1));
        }
        page.push(line);
    }
    let rule = format!(
        "{:margin$} {}{} ",
        "",
        screen.glyph("└", "+"),
        screen.glyph("─", "-").repeat(pitch * ticks.len() + 1)
    );
    page.push(Line::of(Role::Faint, rule).and(Role::Heading, &across.name));
    let ticks = ticks
        .iter()
        .step_by(widest.div_ceil(pitch))
        .map(|tick| format!("{tick:0$}", widest.next_multiple_of(pitch)));
    page.push(Line::of(
        Role::Faint,
        " ".repeat(margin + AXIS_COLUMNS) + &ticks.collect::<String>(),
    ));

    let mut legend = Line::default();
    for (mark, meaning) in &chart.legend {
        let (role, glyph) = glyph(*mark, screen);
        legend.push(role, glyph);
        legend.push(Role::Plain, format!(" {meaning}   "));
    }
    page.push(legend);
    if step_across.saturating_mul(step_up) > 1 {
        page.push(Line::of(
            Role::Faint,
            format!("a mark stands for up to {step_across} by {step_up} places"),
        ));
    }
    page
}
