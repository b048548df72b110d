//! Rectangles of cells, written as spreadsheets write them: `B1:D9`.

use std::fmt;
use std::ops::RangeInclusive;

const LETTERS: usize = 26;

#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    /// The lines of a text, or the rows of a workbook, from 1.
    pub lines: RangeInclusive<usize>,
    /// From 0.
    pub columns: RangeInclusive<usize>,
}

impl Area {
    pub const ALL: Self = Self { lines: 1..=usize::MAX, columns: 0..=usize::MAX };

    /// Takes any two opposite corners, in either letter case, and with or without `$`.
    pub fn parse(text: &str) -> Option<Self> {
        let (first, second) = text.split_once(':')?;
        let (first_line, first_column) = corner(first)?;
        let (second_line, second_column) = corner(second)?;
        Some(Self {
            lines: first_line.min(second_line)..=first_line.max(second_line),
            columns: first_column.min(second_column)..=first_column.max(second_column),
        })
    }

    pub fn contains(&self, line: usize, column: usize) -> bool {
        self.lines.contains(&line) && self.columns.contains(&column)
    }
}

impl Default for Area {
    fn default() -> Self {
        Self::ALL
    }
}

/// The line and the column of a cell such as `B9`.
fn corner(text: &str) -> Option<(usize, usize)> {
    let text = text.trim().replace('$', "").to_ascii_uppercase();
    let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_uppercase())?);
    if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let mut number: usize = 0;
    for letter in letters.bytes() {
        number = number.checked_mul(LETTERS)?.checked_add(usize::from(letter - b'A') + 1)?;
    }
    let line = digits.parse().ok().filter(|&line| line > 0)?;
    Some((line, number.checked_sub(1)?))
}

fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % LETTERS) as u8);
    match column / LETTERS {
        0 => last.into(),
        higher => format!("{}{last}", letters(higher - 1)),
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = [self.columns.start(), self.columns.end()].map(|&at| letters(at));
        write!(f, "{left}{}:{right}{}", self.lines.start(), self.lines.end())
    }
}

#[test]
fn areas_are_read_and_written() {
    let area = Area { lines: 1..=9, columns: 1..=27 };
    for text in ["B1:AB9", "ab9:b1", "$B$9:$AB$1"] {
        assert_eq!(Area::parse(text), Some(area.clone()), "{text}");
    }
    assert_eq!(area.to_string(), "B1:AB9");
    for text in ["B1", "B0:C2", "1:2", "B:C", "B1:C+2", "é1:B2", "ZZZZZZZZZZZZZZZZZZZZ1:A1"] {
        assert_eq!(Area::parse(text), None, "{text}");
    }
}
