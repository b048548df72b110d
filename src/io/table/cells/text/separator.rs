//! Which character stands between the cells of a text.
//!
//! The text is cut at each candidate in turn. The one wins under which most lines, the header's
//! included, have the same number of cells: in `u,ids` over `1,5;6` that is the comma. Among equals
//! the one wins that gives more numbers: in `0,5;-2` that is the semicolon.

use super::scanner::{Piece, Quoting, SEPARATORS, Scanner};
use crate::io::table::kinds::is_rule;
use crate::io::table::sheet::SPACES;
use crate::sorting;
use std::cmp::Reverse;

/// So much of a long text is tried, which is enough to get past its titles.
const SAMPLE_BYTES: usize = 1 << 16;
/// A sample has at least so many lines, however long they are.
const SAMPLE_LINES: usize = 4;
/// So many records at the end of a sample are taken to be data, since titles come first.
const DATA_RECORDS: usize = 50;
/// Up to so many records, titles may outnumber the data.
const FEW_RECORDS: usize = 8;

#[derive(Debug, PartialEq)]
pub struct Choice {
    pub separator: char,
    /// Another separator that fits as well, and gives another table.
    pub rival: Option<char>,
}

/// One record, as a candidate cuts it.
struct Shape {
    lines: usize,
    width: usize,
    /// The width without the empty cells at the end.
    reach: usize,
    numbers: usize,
    texts: usize,
    /// Whether a space follows the separator, as it does in prose.
    spaced: bool,
}

/// How well a candidate does.
struct Trial {
    separator: char,
    /// The lines in records of the commonest width.
    fitting_lines: usize,
    /// The cells of the data that are numbers, and the other filled ones.
    numbers: usize,
    texts: usize,
}

pub fn choose(text: &str) -> Choice {
    let sample = sample(text);
    let choice = choose_by_all_of(sample);
    if choice.rival.is_some() && sample.len() < text.len() {
        return choose_by_all_of(text);
    }
    choice
}

/// The first lines of the text. Blank lines and comments do not count towards its size.
fn sample(text: &str) -> &str {
    let mut end = 0;
    let mut bytes = 0;
    let mut lines = 0;
    for line in text.split_inclusive('\n') {
        if bytes >= SAMPLE_BYTES && lines >= SAMPLE_LINES {
            break;
        }
        end += line.len();
        if !line.trim().is_empty() && !line.starts_with('#') {
            bytes += line.len();
            lines += 1;
        }
    }
    &text[..end]
}

fn choose_by_all_of(text: &str) -> Choice {
    let mut trials: Vec<_> = SEPARATORS.iter().filter_map(|&c| Trial::run(text, c)).collect();
    // The sort is stable, so equals stay in the order of preference.
    sorting::sort_by_key(&mut trials, |trial| Reverse((trial.fitting_lines, trial.numbers)));
    let Some(best) = trials.first() else { return Choice { separator: SPACES, rival: None } };
    // Texts are full of spaces, so these must do better in both respects.
    if best.texts > 0
        && let Some(spaces) = Trial::run(text, SPACES)
        && spaces.fitting_lines > best.fitting_lines
        && spaces.numbers as u64 * best.texts as u64 > best.numbers as u64 * spaces.texts as u64
    {
        return Choice { separator: SPACES, rival: None };
    }
    let rival = trials.get(1).filter(|second| second.rivals(best));
    Choice { separator: best.separator, rival: rival.map(|second| second.separator) }
}

impl Trial {
    /// `None` if the candidate does not cut the data at all.
    fn run(text: &str, separator: char) -> Option<Self> {
        if !text.contains(separator) {
            return None;
        }
        let shapes = shapes(text, separator);
        let data = &shapes[shapes.len().saturating_sub(DATA_RECORDS)..];
        let is_cut = |shape: &Shape| shape.width > 1;
        let cuts_half = 2 * data.iter().filter(|shape| is_cut(shape)).count() >= data.len();
        let cuts_last_two = data.len() <= FEW_RECORDS && data.iter().rev().take(2).all(is_cut);
        // Titles and remarks may outnumber the rows of a short table, but have no numbers in cells.
        let numeric = data.iter().filter(|shape| shape.numbers > 0);
        let cuts_all_numbers = numeric.clone().count() > 1 && numeric.clone().all(is_cut);
        if !cuts_half && !cuts_last_two && !cuts_all_numbers {
            return None;
        }
        // A title such as `Run 1, March` is no header of data whose commas have no space.
        let allows_spaces = separator != ',' || data.iter().any(|s| s.spaced && s.numbers > 0);
        let has_numbers = data.iter().any(|shape| shape.numbers > 0);
        let fitting_lines = |width: usize| {
            let fits = |shape: &&Shape| {
                let is_prose = shape.spaced && !allows_spaces && has_numbers;
                (shape.reach..=shape.width).contains(&width) && !is_prose
            };
            shapes.iter().filter(fits).map(|shape| shape.lines).sum()
        };
        let mut widths: Vec<_> = data.iter().flat_map(|shape| [shape.reach, shape.width]).collect();
        widths.sort_unstable();
        widths.dedup();
        // A record without numbers says nothing about them: it may be the header.
        let numeric = data.iter().filter(|shape| shape.numbers > 0 || !has_numbers);
        Some(Self {
            separator,
            fitting_lines: widths
                .into_iter()
                .filter(|&width| width > 1)
                .map(fitting_lines)
                .max()?,
            numbers: numeric.clone().map(|shape| shape.numbers).sum(),
            texts: numeric.map(|shape| shape.texts).sum(),
        })
    }

    /// A reading that fits as well as the best counts, unless only the best makes sense of the
    /// cells: they are all numbers there, or numbers only there. Tabs hardly occur in texts.
    fn rivals(&self, best: &Self) -> bool {
        let is_outdone = best.texts == 0 || (self.numbers == 0 && best.numbers > 0);
        self.fitting_lines == best.fitting_lines && !is_outdone && best.separator != '\t'
    }
}

/// The shapes of all records but rules, up to a quote that stays open.
fn shapes(text: &str, separator: char) -> Vec<Shape> {
    let mut scanner = Scanner::new(text, separator);
    let mut pieces = Vec::new();
    let mut shapes = Vec::new();
    while scanner.skip_to_record() {
        let start = scanner.line();
        let line = scanner.lines().next().expect("a record follows");
        if scanner.record(&mut pieces).is_err() {
            break;
        }
        if is_rule(line) {
            continue;
        }
        let is_filled = |piece: &Piece| !piece.text.trim().is_empty();
        let is_whole = !pieces.iter().any(is_cut_inside_quotes);
        let numbers = pieces.iter().filter(|piece| is_decimal(piece.text.trim())).count();
        let reach = pieces.iter().rposition(is_filled).map_or(0, |last| last + 1);
        shapes.push(Shape {
            lines: scanner.line() - start,
            width: if is_whole { pieces.len() } else { 1 },
            reach: if is_whole { reach } else { 1 },
            numbers,
            texts: pieces.iter().filter(|piece| is_filled(piece)).count() - numbers,
            spaced: line.split('"').step_by(2).any(|outside| outside.contains(", ")),
        });
    }
    shapes
}

/// Whether the cell ends inside what another separator would make a quoted cell, as `1,"a` does.
/// The quote in `5" pipe` opens nothing.
fn is_cut_inside_quotes(piece: &Piece) -> bool {
    if piece.quoting == Quoting::Quoted || piece.text.matches('"').count().is_multiple_of(2) {
        return false;
    }
    piece.text.match_indices('"').any(|(at, _)| {
        let (before, after) = (&piece.text[..at], &piece.text[at + 1..]);
        before.ends_with(SEPARATORS) || (before.ends_with(' ') && !after.starts_with(' '))
    })
}

/// Whether the text is a number with at most one decimal mark, which digits follow.
fn is_decimal(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['-', '+', '−']);
    unsigned.ends_with(|c: char| c.is_ascii_digit())
        && unsigned.replace(',', ".").parse::<f64>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_separator_fits_the_header_and_all_rows() {
        for (text, separator) in [
            ("u,v,ids\n1,2,5;6\n3,4,7;8\n", ','),
            ("u,ids\n1,5;6\n3,7;8\n", ','),
            ("u,ids\n1,a|b|c\n3,d|e\n", ','),
            ("u;tags\n1;a|b\n3;d|e\n", ';'),
            ("u v ids\n1 2 5;6\n3 4 7;8\n", SPACES),
            ("0,1;-2\n1,5;40\n", ';'),
            ("Temp, C;Dose, mg\n1,5;2,5\n", ';'),
            ("Run 1, March\n1,5;2\n2,5;3\n", ';'),
            ("My data\n1, 2\n3, 4\n", ','),
            ("My data\nrun 1,5\nrun 2,6\n", ','),
            ("size,u\n5\" pipe,1\n6\" pipe,3\n", ','),
            ("x,\"a;b\"\ny,\"c;d\"\n", ','),
            ("1 \"a,b\"\n2 \"c,d\"\n", SPACES),
            ("u,note\n1,\"a\nb;c\nd;e\nf;g\"\n", ','),
            ("+---+---+\n| u | v |\n+===+===+\n| 1 | 2 |\n+---+---+\n", '|'),
        ] {
            assert_eq!(choose(text), Choice { separator, rival: None }, "{text}");
        }
    }

    #[test]
    fn two_that_fit_are_both_named_unless_a_late_row_decides() {
        let rows = "A;1,5\n".repeat(SAMPLE_BYTES / 4);
        assert_eq!(choose(&rows), Choice { separator: ';', rival: Some(',') });
        assert_eq!(choose(&(rows + "B,7\n")), Choice { separator: ',', rival: None });
    }
}
