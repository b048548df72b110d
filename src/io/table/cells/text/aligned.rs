//! Text in aligned columns, where spaces stand both between cells and inside them.
//!
//! ```text
//! Run Feed rate Yield
//! --- --------- -----
//!   1        20    61
//! ```

use crate::io::table::kinds::is_rule;
use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// The screen columns that each stroke of a rule covers.
pub struct Ruler(Vec<Range<usize>>);

/// A run of characters without a space.
struct Word {
    bytes: Range<usize>,
    columns: Range<usize>,
}

fn words(line: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut column = 0;
    for (at, c) in line.char_indices() {
        let bytes = at..at + c.len_utf8();
        let columns = column..column + c.width().unwrap_or(1);
        column = columns.end;
        match words.last_mut() {
            _ if c.is_whitespace() => {}
            Some(word) if word.bytes.end == at => {
                word.bytes.end = bytes.end;
                word.columns.end = columns.end;
            }
            _ => words.push(Word { bytes, columns }),
        }
    }
    words
}

impl Ruler {
    /// `None` unless the line is a rule of several strokes.
    pub fn new(line: &str) -> Option<Self> {
        if !is_rule(line) || line.contains('+') {
            return None;
        }
        let strokes: Vec<_> = words(line).into_iter().map(|word| word.columns).collect();
        (strokes.len() > 1).then_some(Self(strokes))
    }

    pub fn width(&self) -> usize {
        self.0.len()
    }

    /// A cell for each stroke, if each word of the line touches exactly one.
    pub fn cut<'a>(&self, line: &'a str) -> Option<Vec<&'a str>> {
        let mut cells: Vec<Option<Range<usize>>> = vec![None; self.width()];
        for word in words(line) {
            let first = self.0.partition_point(|stroke| stroke.end <= word.columns.start);
            let beyond = self.0.partition_point(|stroke| stroke.start < word.columns.end);
            if beyond != first + 1 {
                return None;
            }
            cells[first].get_or_insert(word.bytes.clone()).end = word.bytes.end;
        }
        Some(cells.into_iter().map(|bytes| bytes.map_or("", |bytes| &line[bytes])).collect())
    }
}

/// The parts of a line between runs of two or more spaces.
pub fn cut_at_wide_gaps(line: &str) -> Vec<&str> {
    line.split("  ").map(str::trim).filter(|part| !part.is_empty()).collect()
}

#[test]
fn a_rule_shows_the_columns() {
    let ruler = Ruler::new("--- --------- -----").unwrap();
    assert_eq!(ruler.cut("Run Feed rate Yield").unwrap(), ["Run", "Feed rate", "Yield"]);
    assert_eq!(ruler.cut("  1              61").unwrap(), ["1", "", "61"]);
    assert_eq!(ruler.cut("Results of the day"), None);
    assert!(Ruler::new("---------").is_none() && Ruler::new("- - -").is_none());
}
