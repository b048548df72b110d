//! Rows of text cells: what every format is read into, and all that the later stages see.

use super::area::Area;
use crate::fault::{Cause, Fault};

/// The separator that stands for any run of white space.
pub const SPACES: char = ' ';

/// What a file says about a cell beyond its text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Bare,
    Quoted,
    /// Text, whatever it looks like.
    Literal,
    /// A long number that ends in zeros, which may stand for digits that a spreadsheet has dropped.
    Round,
    /// A value that the file does not hold. The cell's text says why.
    Lost,
    /// A member that a JSON record does not have.
    Absent,
}

/// Whether the format itself tells where the header is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Heading {
    #[default]
    Unknown,
    FirstRow,
    Absent,
}

/// A line that starts with `#`.
pub struct Comment {
    pub line: usize,
    /// What follows the `#`.
    pub text: String,
    /// That text, cut as a row would be.
    pub cells: Vec<String>,
}

/// A run of blank lines and comments.
pub struct Break {
    /// The row that follows, or the number of rows if none does.
    pub next_row: usize,
    pub comments: Vec<Comment>,
}

struct Cell {
    /// Where the cell ends in the sheet's text.
    end: usize,
    line: u32,
    form: Form,
}

#[derive(Default)]
pub struct Sheet {
    /// The file, for messages.
    pub name: String,
    /// The sheet of the workbook, if it has to be named.
    pub page: Option<String>,
    /// The part of the file that is read. Cells in other columns are not taken.
    pub area: Area,
    pub heading: Heading,
    /// The character between cells, in a text file.
    pub separator: Option<char>,
    /// A label for each row below the header, where the format keeps them apart from the cells.
    pub row_names: Option<Vec<String>>,
    /// In the order of the file, and at most one before each row.
    breaks: Vec<Break>,
    /// All cells, one after the other.
    text: String,
    cells: Vec<Cell>,
    /// Where each row ends in `cells`. No row is without cells.
    row_ends: Vec<usize>,
    /// The cells that were offered for the open row, and the line of the last.
    offered: usize,
    open_line: usize,
}

/// A cell without the white space and byte-order marks around it.
pub fn trimmed(cell: &str) -> &str {
    if let [first, .., last] | [first @ last] = cell.as_bytes()
        && first.is_ascii_graphic()
        && last.is_ascii_graphic()
    {
        return cell;
    }
    cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

impl Sheet {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Adds a cell to the open row. It is trimmed, unless it is literal.
    pub fn push(&mut self, cell: &str, form: Form, line: usize) {
        if self.area.columns.contains(&self.offered) {
            self.text.push_str(if form == Form::Literal { cell } else { trimmed(cell) });
            self.end_cell(form, line);
        }
        self.offered += 1;
        self.open_line = line;
    }

    fn end_cell(&mut self, form: Form, line: usize) {
        // Only messages use the line, so a file of four billion lines may see it stand still.
        let line = u32::try_from(line).unwrap_or(u32::MAX);
        self.cells.push(Cell { end: self.text.len(), line, form });
    }

    pub fn end_row(&mut self) {
        if std::mem::take(&mut self.offered) == 0 {
            return;
        }
        if self.cells.len() == self.start(self.height()) {
            // The row ends before the area starts.
            self.end_cell(Form::Bare, self.open_line);
        }
        self.row_ends.push(self.cells.len());
    }

    /// Notes a comment, or else a blank line, before the next row.
    pub fn push_break(&mut self, comment: Option<Comment>) {
        let next_row = self.height();
        match self.breaks.last_mut() {
            Some(open) if open.next_row == next_row => open.comments.extend(comment),
            _ => self.breaks.push(Break { next_row, comments: Vec::from_iter(comment) }),
        }
    }

    pub fn breaks(&self) -> &[Break] {
        &self.breaks
    }

    pub fn break_before(&self, row: usize) -> Option<&Break> {
        let found = self.breaks.binary_search_by_key(&row, |known| known.next_row);
        found.ok().map(|at| &self.breaks[at])
    }

    /// Whether anything stands between two rows: a blank line, a comment or another row.
    pub fn has_gap(&self, above: usize, below: usize) -> bool {
        below > above + 1 || self.break_before(below).is_some()
    }

    pub fn height(&self) -> usize {
        self.row_ends.len()
    }

    pub fn width(&self, row: usize) -> usize {
        self.row_ends[row] - self.start(row)
    }

    /// The width of a row without the empty cells at its end.
    pub fn reach(&self, row: usize) -> usize {
        self.row(row).rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// The bytes in all cells together.
    pub fn text_length(&self) -> usize {
        self.text.len()
    }

    /// Whether any cell has the character.
    pub fn contains(&self, c: char) -> bool {
        self.text.contains(c)
    }

    /// The position in `cells` of a row's first cell.
    fn start(&self, row: usize) -> usize {
        if row == 0 { 0 } else { self.row_ends[row - 1] }
    }

    /// A cell's text and form. Past the end of the row it is empty.
    pub fn entry(&self, row: usize, column: usize) -> (&str, Form) {
        let at = self.start(row) + column;
        if at >= self.row_ends[row] {
            return ("", Form::Bare);
        }
        let from = if at == 0 { 0 } else { self.cells[at - 1].end };
        let cell = &self.cells[at];
        (&self.text[from..cell.end], cell.form)
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.entry(row, column).0
    }

    pub fn form(&self, row: usize, column: usize) -> Form {
        self.entry(row, column).1
    }

    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// Whether a cell holds anything, be it only an empty text that is marked as one.
    pub fn is_filled(&self, row: usize, column: usize) -> bool {
        let (text, form) = self.entry(row, column);
        !text.is_empty() || form == Form::Literal
    }

    /// The columns in which a row holds anything.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.width(row)).filter(move |&column| self.is_filled(row, column))
    }

    /// The label of a row, where the format keeps it apart from the cells.
    pub fn row_name(&self, row: usize) -> Option<&str> {
        let header_rows = usize::from(self.heading == Heading::FirstRow);
        Some(self.row_names.as_ref()?.get(row.checked_sub(header_rows)?)?)
    }

    pub fn line(&self, row: usize) -> usize {
        self.cells[self.start(row)].line as usize
    }

    pub fn lines(&self, rows: &[usize]) -> Vec<usize> {
        rows.iter().map(|&row| self.line(row)).collect()
    }

    /// The line where a row ends. In a text file, a quoted cell may hold line ends.
    pub fn last_line(&self, row: usize) -> usize {
        let last = self.width(row) - 1;
        let inner = if self.separator.is_some() { self.cell(row, last).lines().count() } else { 1 };
        self.cells[self.start(row) + last].line as usize + inner.saturating_sub(1)
    }

    /// The position in the file of a column of the sheet.
    pub fn file_column(&self, column: usize) -> usize {
        self.area.columns.start().saturating_add(column)
    }

    /// An area of the file, as the argument `sheet` names it.
    pub fn range(&self, area: &Area) -> String {
        match &self.page {
            Some(page) => format!("{page}!{area}"),
            None => area.to_string(),
        }
    }

    pub fn place_at(&self, line: usize, column: usize) -> String {
        format!("{}, line {line}, column {}", self.name, self.file_column(column) + 1)
    }

    pub fn place(&self, row: usize, column: usize) -> String {
        let nearest = column.min(self.width(row) - 1);
        self.place_at(self.cells[self.start(row) + nearest].line as usize, column)
    }

    pub fn fault_at(&self, line: usize, column: usize, reason: impl Into<String>) -> Fault {
        Cause::Data { place: self.place_at(line, column).into(), reason: reason.into() }.into()
    }

    pub fn fault(&self, row: usize, column: usize, reason: impl Into<String>) -> Fault {
        Cause::Data { place: self.place(row, column).into(), reason: reason.into() }.into()
    }

    /// A fault of the file as a whole.
    pub fn flaw(&self, reason: impl Into<String>) -> Fault {
        file_fault(&self.name, reason)
    }

    /// A sheet from lines of cells between commas, with nothing else understood.
    #[cfg(test)]
    pub fn of(lines: &str) -> Self {
        let mut sheet = Self { separator: Some(','), ..Self::new("test") };
        for (line, cells) in (1..).zip(lines.lines()) {
            if cells.is_empty() {
                sheet.push_break(None);
                continue;
            }
            for cell in cells.split(',') {
                sheet.push(cell, Form::Bare, line);
            }
            sheet.end_row();
        }
        sheet
    }
}

pub fn file_fault(name: &str, reason: impl Into<String>) -> Fault {
    Cause::Data { place: name.into(), reason: reason.into() }.into()
}
