//! Entries one below another, each with its number.

use super::columns::sampled;
use crate::fault::Outcome;
use crate::page::{Line, Page, Role, Screen};

/// A list of up to this many lines is better whole, even if a small screen must scroll a little.
const WHOLE_LINES: usize = 20;
/// However low the screen, there is room for so many entries.
const LEAST_ENTRIES: usize = 8;

/// The entries whole if all fit, and otherwise each with an equal share of the lines. `entry` lays
/// out the one at a position in the room that it gets.
pub fn numbered_with(
    count: usize,
    screen: Screen,
    entry: impl Fn(usize, Screen) -> Outcome<Page>,
) -> Outcome<Page> {
    let digits = count.to_string().len();
    let rows = sampled(count, screen.lower(1).height.max(LEAST_ENTRIES));
    let layout = |lines_each: usize| -> Outcome<Page> {
        let mut page = Page { lines: Vec::new(), shortened: rows.len() < count };
        for &row in &rows {
            let Some(row) = row else {
                page.push(Line::of(Role::Faint, format!("  {:>digits$}", screen.gap())));
                continue;
            };
            let label = Line::of(Role::Faint, format!("  {:>digits$}  ", row + 1));
            let inner = screen.narrower(label.width()).with_height(lines_each);
            page.hang(label, entry(row, inner)?);
        }
        Ok(page)
    };
    if rows.len() == count {
        let room = screen.height.max(WHOLE_LINES);
        // One entry may take all the lines that the others leave.
        let whole = layout(room + 1 - count.min(room))?;
        if whole.lines.len() <= room && !whole.shortened {
            return Ok(whole);
        }
    }
    layout((screen.height / rows.len().max(1)).max(1))
}
