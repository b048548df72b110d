//! The apostrophe that marks a cell as text, as it does in a spreadsheet.
//!
//! A CSV export puts it before each text that would be taken for something else, and the reader
//! takes it off again. Before any other text, as in `'t Hooft`, an apostrophe is part of the text.

use super::kinds::{Kind, PANDAS_INDEX, is_rule};
use super::sheet::trimmed;
use crate::io::table::roles::summaries::is_summary_label;

/// A spreadsheet runs a cell that starts with one of these.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Where a text stands in a table.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    HeaderOfNumbers,
    HeaderOfTexts,
    /// The first filled cell of a row, or the first of all if none is filled.
    RowLabel,
    Elsewhere,
}

pub fn is_formula(text: &str) -> bool {
    text.trim_start_matches(' ').starts_with(FORMULA_STARTS)
}

/// Whether a text needs the mark to be read back as it is.
pub fn needs_mark(text: &str, place: Place) -> bool {
    if text.starts_with('\'') {
        return unmarked(text).is_some();
    }
    let kind = Kind::of_text(text);
    let misleads_here = match place {
        Place::HeaderOfNumbers => !matches!(kind, Kind::Word | Kind::Level),
        Place::HeaderOfTexts => kind != Kind::Word,
        Place::RowLabel => kind == Kind::Empty || is_summary_label(text),
        Place::Elsewhere => false,
    };
    misleads_here
        || kind == Kind::Number
        || is_formula(text)
        || is_rule(text)
        || trimmed(text) != text
        || text.starts_with("sep=")
        || text == PANDAS_INDEX
}

/// The text behind the mark, if the cell has one.
pub fn unmarked(cell: &str) -> Option<&str> {
    let text = cell.strip_prefix('\'')?;
    let core = text.trim_start_matches('\'');
    let misleads = needs_mark(core, Place::HeaderOfTexts) || needs_mark(core, Place::RowLabel);
    misleads.then_some(text)
}

#[test]
fn only_a_mark_with_a_purpose_is_taken_off() {
    for text in ["=1+1", "-", "007", " a", "", "Total", "'=1"] {
        assert!(needs_mark(text, Place::RowLabel), "{text}");
        assert_eq!(unmarked(&format!("'{text}")), Some(text));
    }
    for text in ["'t Hooft", "'a'", "steel"] {
        assert!(!needs_mark(text, Place::RowLabel) && unmarked(text).is_none(), "{text}");
    }
}
