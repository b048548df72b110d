//! How a table opens: titles, then a header, then units, then data. Only the data must be there.
//!
//! The shape of the data is taken from their end, away from the titles. The header is a row of words
//! above the first row of that shape, about as wide as it is.

use super::survey::Survey;
use super::units::{Units, units};
use crate::fault::Fault;
use crate::io::table::account::{Account, Certainty};
use crate::io::table::kinds::{Kind, is_one_of, is_rule};
use crate::io::table::request::Wanted;
use crate::io::table::sheet::{SPACES, Sheet};

/// What heads a column of row labels, as in `gene,0,10,20`.
const CORNER_WORDS: [&str; 9] =
    ["gene", "genes", "name", "id", "variable", "node", "symbol", "probe", "species"];

/// So many rows are searched for the names of the columns that are asked for.
const MOST_SEARCHED: usize = 100;

/// Positions among the rows that were looked at. The other rows before `data` are titles.
#[derive(Debug, PartialEq)]
pub struct Opening {
    pub header: Option<usize>,
    pub units: Option<usize>,
    pub data: usize,
}

struct Search<'a> {
    survey: &'a Survey<'a>,
    sheet: &'a Sheet,
    /// The rows of the sheet that are not blank, rules or summaries. `at` is a position in these.
    rows: &'a [usize],
    /// The position of the last row that is not all words, or of the last of all if there is none.
    model: usize,
    /// The model's filled cells, and how many of them are values.
    width: usize,
    values: usize,
}

/// `rows` is not empty.
pub fn find(survey: &Survey, rows: &[usize], wanted: &Wanted, account: &mut Account) -> Opening {
    let model = rows.iter().rposition(|&row| !survey.is_words(row)).unwrap_or(rows.len() - 1);
    let width = survey.count_filled(rows[model]);
    let values = survey.count_values(rows[model]);
    let search = Search { survey, sheet: survey.sheet, rows, model, width, values };

    let first_like_model = (0..model).find(|&at| search.is_like_model(at)).unwrap_or(model);
    let by_shape = search.header_above(first_like_model);
    // The names that are asked for need no guess, whatever the other columns hold.
    let has_names = |&at: &usize| {
        wanted.are_named_in(&survey.sheet.row(rows[at]).map(String::from).collect::<Vec<_>>())
    };
    let others = 0..(first_like_model + 1).min(MOST_SEARCHED);
    let by_names = by_shape.into_iter().chain(others).find(has_names);
    if let Some(header) = by_names.or(by_shape) {
        return search.below_header(header, account);
    }
    if survey.is_words(rows[model]) {
        // There is only text, and no row has the shape of a header.
        return Opening { header: Some(0), units: None, data: 1 };
    }
    let first = (0..first_like_model).find(|&at| !search.is_title(at)).unwrap_or(first_like_model);
    if search.is_header_of_numbers(first, account) {
        return search.below_header(first, account);
    }
    Opening { header: None, units: None, data: first }
}

impl Search<'_> {
    fn filled(&self, at: usize) -> usize {
        self.survey.count_filled(self.rows[at])
    }

    fn is_like_model(&self, at: usize) -> bool {
        let filled = self.filled(at);
        let values = self.survey.count_values(self.rows[at]);
        let has_shape = values == filled || (values >= self.values && filled <= self.width);
        values > 0 && has_shape && !self.is_numbering_beside_index(at)
    }

    /// pandas writes `,0,1` above an index and two columns without names.
    fn is_numbering_beside_index(&self, at: usize) -> bool {
        let row = self.rows[at];
        !self.sheet.is_filled(row, 0)
            && self.filled(at) + 1 == self.sheet.width(row)
            && self.survey.is_numbering(row)
            && self.sheet.is_filled(self.rows[self.model], 0)
    }

    fn can_be_header(&self, at: usize) -> bool {
        let row = self.rows[at];
        let filled = self.filled(at);
        // One name is enough only beside an index column, or if the line holds nothing else.
        let is_one_name = !self.sheet.is_filled(row, 0)
            || (self.sheet.width(row) == 1 && !self.survey.is_prose(row));
        let has_enough = filled + 1 >= self.width && (filled >= self.width.min(2) || is_one_name);
        let is_sentence = self.sheet.separator == Some(SPACES)
            && filled > self.sheet.width(self.rows[self.model]);
        (has_enough && !is_sentence && self.survey.is_words(row))
            || self.is_numbering_beside_index(at)
    }

    fn header_above(&self, data: usize) -> Option<usize> {
        let mut header = None;
        for at in 0..data {
            match header {
                Some(kept) if kept + 1 == at && self.units_under(kept).is_some() => break,
                Some(kept) if self.can_be_header(at) && self.gives_way(kept, at) => {
                    header = Some(at);
                }
                None if self.can_be_header(at) => header = Some(at),
                _ => {}
            }
        }
        header
    }

    /// Whether a row with the shape of a header is a title, given that a later one has it too.
    fn gives_way(&self, earlier: usize, later: usize) -> bool {
        // Among texts, every row has that shape.
        if self.values == 0 {
            return false;
        }
        if self.is_underlined(earlier) {
            return self.is_underlined(later);
        }
        let row = self.rows[earlier];
        let stands_apart = self.sheet.has_gap(row, self.rows[earlier + 1]);
        let may_be_prose = self.survey.is_prose(row) || self.sheet.separator == Some(SPACES);
        let is_words_over_numbers = self.survey.is_words(self.rows[later])
            && self.survey.has(self.rows[self.model], Kind::Number);
        stands_apart
            || self.filled(earlier) < self.filled(later)
            || (may_be_prose && is_words_over_numbers)
    }

    /// Whether a rule with a stroke for each column is right under the row.
    fn is_underlined(&self, at: usize) -> bool {
        let below = self.rows[at] + 1;
        self.rows.get(at + 1).is_some_and(|&next| next > below)
            && self.survey.count_filled(below) >= self.width.max(2)
    }

    fn is_title(&self, at: usize) -> bool {
        let row = self.rows[at];
        (self.survey.is_words(row) && self.filled(at) != self.width)
            || (self.filled(at) == 1 && self.survey.is_prose(row))
    }

    fn units_under(&self, header: usize) -> Option<Units> {
        let &[_, row, below, ..] = &self.rows[header..] else { return None };
        if self.filled(header + 1) > self.filled(header) {
            return None;
        }
        // A symbol such as `m` is the header itself, if the row above may well be a title.
        let may_be_title = self.filled(header) == 1 || self.sheet.break_before(row).is_some();
        units(self.survey, row, below).filter(|&units| units == Units::Bracketed || !may_be_title)
    }

    fn below_header(&self, header: usize, account: &mut Account) -> Opening {
        let Some(units) = self.units_under(header) else {
            return Opening { header: Some(header), units: None, data: header + 1 };
        };
        let certainty = if units == Units::Bare { Certainty::Doubtful } else { Certainty::Plain };
        let remark = Fault::invalid("this row is taken for units, and skipped")
            .help("units in brackets, as in (mg), leave no doubt");
        account.pass_over(
            self.sheet,
            &[self.sheet.line(self.rows[header + 1])],
            0,
            certainty,
            remark,
        );
        Opening { header: Some(header), units: Some(header + 1), data: header + 2 }
    }

    /// Whether the first row that looks like data is the header all the same.
    fn is_header_of_numbers(&self, at: usize, account: &mut Account) -> bool {
        let row = self.rows[at];
        let below = &self.rows[at + 1..];
        if below.is_empty() {
            return false;
        }
        let is_under_rule = row > 0 && self.sheet.row(row - 1).any(is_rule);
        if (self.is_underlined(at) && !is_under_rule) || self.heads_labelled_rows(row, below) {
            return true;
        }
        if self.may_head_labelled_rows(row, below[0]) {
            let reason = "this row is read as data, but it may be a header of numbers";
            let help = "for a header, write `id` in its first cell; for data, put names above it";
            account.warn([self.sheet.fault(row, 0, reason).help(help)]);
        }
        if !self.survey.is_numbering(row) {
            return false;
        }
        let is_header = self.sheet.filled(row).any(|column| self.holds_no_integers(column, below));
        // pandas does not part cells by spaces unless it is told to.
        if is_header || self.sheet.separator != Some(SPACES) {
            let taken = if is_header { "pandas' numbers of the columns" } else { "a point" };
            let other = if is_header { "a point" } else { "pandas' numbers of the columns" };
            let reason = format!("this row is read as {taken}, but it may be {other}");
            let help = "if it is a point, put a row of names above it; if not, replace it by names";
            account.warn([self.sheet.fault(row, 0, reason).help(help)]);
        }
        is_header
    }

    /// Whether the row is like `gene,0,10,20`: a corner above the labels, and then rising numbers.
    fn heads_labelled_rows(&self, row: usize, below: &[usize]) -> bool {
        let corner = self.sheet.cell(row, 0);
        let is_label = |&row: &usize| self.survey.kind(row, 0) == Kind::Word;
        // Another table may start further down, with an empty corner of its own.
        let are_labels = || {
            is_label(&below[0])
                && below.iter().all(|row| is_label(row) || !self.sheet.is_filled(*row, 0))
        };
        (is_one_of(corner, &CORNER_WORDS) || (corner.is_empty() && are_labels())) && self.rises(row)
    }

    /// Whether the row is like `sample,400,410`, and unlike `g1,0,1` above `g2,1,1`.
    fn may_head_labelled_rows(&self, row: usize, next: usize) -> bool {
        let stem =
            |row: usize| self.sheet.cell(row, 0).trim_end_matches(|c: char| c.is_ascii_digit());
        self.survey.kind(row, 0) == Kind::Word && stem(row) != stem(next) && self.rises(row)
    }

    /// Whether rising numbers follow the first cell.
    fn rises(&self, row: usize) -> bool {
        let cells = (1..self.sheet.reach(row)).map(|column| self.sheet.cell(row, column));
        let numbers: Result<Vec<f64>, _> =
            cells.map(|cell| cell.replace(',', ".").parse()).collect();
        numbers.is_ok_and(|numbers| numbers.len() > 1 && numbers.is_sorted_by(|a, b| a < b))
    }

    /// Whether a bare integer would be out of place in the column: all of it is words or truth
    /// values, or it is written as pandas writes floats, with `2.0` for 2.
    fn holds_no_integers(&self, column: usize, rows: &[usize]) -> bool {
        let is_text =
            |&row: &usize| matches!(self.survey.kind(row, column), Kind::Word | Kind::Truth);
        let mut cells = rows.iter().map(|&row| self.sheet.cell(row, column));
        rows.iter().all(is_text)
            || (cells.clone().all(|cell| cell.contains('.')) && cells.any(|c| c.ends_with(".0")))
    }
}

#[test]
fn the_header_is_found() {
    let field = crate::field::Field::rationals();
    for (lines, header, data, warns) in [
        ("1,2\n3,4", None, 0, false),
        ("My data\n1,2", None, 1, false),
        ("Exported by,the lab\nt,ph\n1,2", Some(1), 2, false),
        ("Feed rate,Time\n(kg),(min)\n1,2", Some(0), 2, false),
        ("Feed rate,Time\nkg,min\n1,2", Some(0), 2, true),
        ("Run results\nm\n1", Some(1), 2, false),
        ("Results\ns,h\n1,2", Some(1), 2, false),
        ("Low,Off\nHigh,On", None, 0, false),
        ("+,+\n-,+\n+,-", None, 0, false),
        ("Design\nA,B\nLow,Off\nHigh,On", Some(1), 2, false),
        ("pot type,lid\nsteel,open\nclay,NA", Some(0), 1, false),
        ("tRUE,fALSE\nfalse,false", None, 0, false),
        ("gene,0,10,20\ng1,1,0,0", Some(0), 1, false),
        (",5,10\ng1,1,0", Some(0), 1, false),
        ("sample,400,410\ns1,0.1,0.2", None, 0, true),
        ("g0,0,1\ng1,1,0", None, 0, false),
        (",0,1\n0,5,6", Some(0), 1, false),
        ("0,1\n5,6", None, 0, true),
        ("0,1\n5.0,6.5", Some(0), 1, true),
    ] {
        let sheet = Sheet::of(lines);
        let rows: Vec<_> = (0..sheet.height()).collect();
        let mut account = Account::default();
        let opening = find(&Survey::new(&sheet, &field), &rows, &Wanted::All, &mut account);
        let warnings = account.close(&sheet, |_, _| true).warnings;
        let found = (opening.header, opening.data, !warnings.is_empty());
        assert_eq!(found, (header, data, warns), "{lines}");
    }
}
