//! What the text of one cell looks like.

use super::sheet::{Form, Sheet};
use crate::field::Field;
use crate::number::Number;

/// What people and programs write for a value that they do not have.
const MISSING: [&str; 16] = [
    "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "none", "-", "?", ".", "Inf", "-Inf",
    "inf", "-inf",
];

/// The settings of a factor, in any letter case.
const LEVELS: [&str; 13] =
    ["low", "high", "off", "on", "no", "yes", "-", "−", "–", "+", "mid", "medium", "center"];

/// The name that pandas gives an index when it reads back its own CSV.
pub const PANDAS_INDEX: &str = "Unnamed: 0";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Empty,
    /// A number or an element of the field, or a cell that is made like one.
    Number,
    Truth,
    Missing,
    /// The name of the field's generator, which may also head a column.
    Generator,
    /// A word such as `High`, which may also head a column.
    Level,
    /// Digits with something else, as in `<0.1`, `$2` or `1O`.
    Faulty,
    Word,
}

impl Kind {
    /// The kind of a text in a field without a generator.
    pub fn of_text(text: &str) -> Self {
        if text.is_empty() {
            Self::Empty
        } else if looks_numeric(text) || Number::from_bits(text).is_some() {
            Self::Number
        } else if is_one_of(text, &["true", "false"]) {
            Self::Truth
        } else if MISSING.contains(&text) || is_error_value(text) {
            Self::Missing
        } else if is_level(text) {
            Self::Level
        } else if is_faulty_number(text) {
            Self::Faulty
        } else {
            Self::Word
        }
    }

    pub fn of_cell(sheet: &Sheet, row: usize, column: usize, field: &Field) -> Self {
        let (text, form) = sheet.entry(row, column);
        match form {
            Form::Literal => Self::Word,
            Form::Lost => Self::Missing,
            _ if field.named_generator().is_some_and(|(name, _)| name == text) => Self::Generator,
            _ => match Self::of_text(text) {
                Self::Word | Self::Faulty if field.parse_element(text).is_some() => Self::Number,
                kind => kind,
            },
        }
    }

    /// Whether such a cell can be a coordinate.
    pub fn is_datum(self) -> bool {
        matches!(self, Self::Number | Self::Truth | Self::Level)
    }

    /// Whether such a cell is a value wherever it stands, so that its row is no row of names.
    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Truth | Self::Missing)
    }
}

/// Whether the text is one of the words, in any letter case.
pub fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub fn is_level(text: &str) -> bool {
    is_one_of(text, &LEVELS)
}

/// Whether the text is made as decimal numbers are, even if it is a faulty one.
pub fn looks_numeric(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['-', '+', '−', '.', ',']);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
        && unsigned.chars().all(|c| c.is_ascii_digit() || ".,/eE+-− ".contains(c))
}

fn is_faulty_number(text: &str) -> bool {
    // The letter O is typed for a zero.
    let has_letter = text.contains(|c: char| c.is_alphabetic() && c != 'O');
    text.contains(|c: char| c.is_ascii_digit()) && !has_letter && !text.starts_with('=')
}

/// Whether the text is what a spreadsheet shows for a failed formula, such as `#N/A` or `#DIV/0!`.
pub fn is_error_value(text: &str) -> bool {
    let Some(word) = text.strip_prefix('#') else { return false };
    matches!(word, "N/A" | "N/B" | "N/D" | "NV")
        || (word.ends_with(['!', '?']) && !word.contains(char::is_lowercase))
}

/// Whether the text is a drawn line or a piece of one, such as `----`, `:-:` or `+===+===+`.
pub fn is_rule(text: &str) -> bool {
    let is_drawing = |c: char| matches!(c, '-' | '=' | '─' | '+' | ':' | '|' | ' ');
    text.chars().all(is_drawing)
        && ["--", "==", "──", ":-", "-:"].iter().any(|stroke| text.contains(stroke))
        // Signs such as `++--` are the settings of a run.
        && !text.contains("++")
}

#[test]
fn texts_have_kinds() {
    for (kind, texts) in [
        (Kind::Number, &["1", "−2,5", "1e-3", "3/4", "0x63", "0b0110"][..]),
        (Kind::Truth, &["true", "FALSE", "tRUE"]),
        (Kind::Missing, &["NA", "-", "#N/A", "#DIV/0!"]),
        (Kind::Level, &["Low", "ON", "+"]),
        (Kind::Faulty, &["<0.1", "$2", "1O", "# 1"]),
        (Kind::Word, &["Na", "24h", "=1+1", "%", "#ID", "# of runs", "0xyz"]),
    ] {
        for text in texts {
            assert_eq!(Kind::of_text(text), kind, "{text}");
        }
    }
}
