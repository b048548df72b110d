//! The cells of a text with tabs, semicolons, bars, commas or spaces between them.

mod aligned;
mod scanner;
mod separator;

use crate::control::Control;
use crate::fault::Outcome;
use crate::io::table::account::Account;
use crate::io::table::area::Area;
use crate::io::table::kinds::{Kind, is_rule, looks_numeric};
use crate::io::table::marks::unmarked;
use crate::io::table::sheet::{Comment, Form, SPACES, Sheet, trimmed};
use aligned::{Ruler, cut_at_wide_gaps};
use scanner::{Line, Piece, Quoting, Scanner, split};
use separator::Choice;

/// Below so many rows, no line is searched for the shape of a header.
const MOST_TITLES: usize = 100;

/// In a text, the rows of an area are its lines. They are read as a file of their own, so the
/// separator may differ from that of the others.
pub fn read(
    whole: &str,
    name: &str,
    area: Area,
    account: &mut Account,
    control: &Control,
) -> Outcome<Sheet> {
    let text = lines_of(whole, &area);
    let first_line = *area.lines.start();
    let mut sheet = Sheet::new(name);
    sheet.area = area;
    let announced = announced_separator(whole);
    let Choice { separator, rival } = match announced {
        Some(separator) => Choice { separator, rival: None },
        None => separator::choose(text),
    };
    if let Some(rival) = rival {
        let reason =
            format!("the cells are parted at {separator:?}, but {rival:?} fits every row as well");
        let help = format!("say which it is in a first line, `sep={separator}` or `sep={rival}`");
        account.warn([sheet.flaw(reason).help(help)]);
    }
    sheet.separator = Some(separator);
    let mut scanner = Scanner::new(text, separator).starting_at(first_line);
    if announced.is_some() && first_line == 1 {
        scanner.skip_line();
    }
    let reader =
        Reader { scanner, separator, sheet, pieces: Vec::new(), ruler: None, in_data: false };
    reader.read(control)
}

fn lines_of<'a>(text: &'a str, area: &Area) -> &'a str {
    let end_of = |lines: usize| {
        if lines >= text.len() {
            return text.len();
        }
        text.split_inclusive('\n').take(lines).map(str::len).sum()
    };
    &text[end_of(area.lines.start() - 1)..end_of(*area.lines.end())]
}

/// Excel may name the separator in a first line `sep=;`.
fn announced_separator(text: &str) -> Option<char> {
    let named = text.lines().next()?.trim_matches('"').strip_prefix("sep=")?;
    named.parse().ok().filter(|c: &char| c.is_ascii() && *c != '"')
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    separator: char,
    sheet: Sheet,
    /// The cells of the record in hand.
    pieces: Vec<Piece<'a>>,
    /// The columns, once a rule under a header has shown them.
    ruler: Option<Ruler>,
    /// Whether so many rows are read, or one so full of numbers, that no header is to come.
    in_data: bool,
}

impl<'a> Reader<'a> {
    fn read(mut self, control: &Control) -> Outcome<Sheet> {
        while let Some(line) = self.scanner.peek() {
            control.check()?;
            if line == Line::Blank {
                self.sheet.push_break(None);
                self.scanner.skip_line();
            } else if let Some(cells) = self.aligned_header() {
                self.push_row(&cells, self.scanner.line());
                self.scanner.skip_line();
            } else if let Line::Comment(text) = line
                && !self.may_be_count_header()
            {
                let cells = split(text, self.separator).into_iter().enumerate();
                let cells = cells.filter(|(column, _)| self.sheet.area.columns.contains(column));
                let cells = cells.map(|(_, cell)| cell).collect();
                let comment = Comment { line: self.scanner.line(), text: text.into(), cells };
                self.sheet.push_break(Some(comment));
                self.scanner.skip_line();
            } else {
                self.record()?;
            }
        }
        Ok(self.sheet)
    }

    fn next_line(&self) -> &'a str {
        self.scanner.lines().next().expect("a line follows")
    }

    /// Whether the next line starts like `# of runs`, where `#` means "number".
    fn may_be_count_header(&self) -> bool {
        let line = self.next_line().trim_start().to_lowercase();
        !self.in_data
            && (line.starts_with("# of ") || line.starts_with("#of "))
            && line.contains(self.separator)
    }

    /// The cells of the next line, if it is a header whose names may hold the spaces that also part
    /// them. A rule below it shows its columns, or else wide gaps do.
    fn aligned_header(&mut self) -> Option<Vec<&'a str>> {
        if self.separator != SPACES || self.in_data {
            return None;
        }
        let mut lines = self.scanner.lines();
        let (header, below) = (lines.next()?, lines.next()?);
        if header.contains('"') {
            return None;
        }
        if let Some(ruler) = Ruler::new(below) {
            // Only a column of row labels goes without a name.
            let cells = ruler.cut(header).filter(|cells| !cells[1..].contains(&""))?;
            self.ruler = Some(ruler);
            return Some(cells);
        }
        let first_row = if is_rule(below) && !header.starts_with('#') {
            lines.next()?
        } else if self.may_be_count_header() {
            if is_rule(below) { lines.next()? } else { below }
        } else {
            return None;
        };
        let cells = cut_at_wide_gaps(header);
        (cells.len() == first_row.split_whitespace().count()).then_some(cells)
    }

    fn record(&mut self) -> Outcome<()> {
        let line = self.scanner.line();
        let aligned = self.ruler.as_ref().map(|ruler| (ruler, self.next_line()));
        if let Err(open) = self.scanner.record(&mut self.pieces) {
            let column = open.column.saturating_sub(self.sheet.file_column(0));
            return Err(self.sheet.fault_at(open.line, column, open.reason));
        }
        if !self.in_data {
            // A title such as `Run 12 of 2024` has numbers too, but no more of them than words.
            let is_value = |piece: &Piece| Kind::of_text(piece.text.trim()) != Kind::Word;
            let values = self.pieces.iter().filter(|piece| is_value(piece)).count();
            self.in_data = 2 * values > self.pieces.len()
                && self.pieces.iter().any(|piece| looks_numeric(piece.text.trim()));
            self.in_data |= self.sheet.height() >= MOST_TITLES;
        }
        // A row with an empty cell, or with a space inside one, is cut as the rule shows.
        if let Some((ruler, text)) = aligned
            && self.pieces.len() != ruler.width()
            && self.pieces.iter().all(|piece| piece.quoting == Quoting::Bare)
            && let Some(cells) = ruler.cut(text)
        {
            self.push_row(&cells, line);
            return Ok(());
        }
        for Piece { text, quoting, line } in &self.pieces {
            let written = if *quoting == Quoting::Quoted { text } else { trimmed(text) };
            match (unmarked(written), quoting) {
                (Some(literal), _) => self.sheet.push(literal, Form::Literal, *line),
                (None, Quoting::Quoted) => self.sheet.push(text, Form::Quoted, *line),
                (None, _) => self.sheet.push(written, Form::Bare, *line),
            }
        }
        self.sheet.end_row();
        Ok(())
    }

    fn push_row(&mut self, cells: &[&str], line: usize) {
        for cell in cells {
            self.sheet.push(cell, Form::Bare, line);
        }
        self.sheet.end_row();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str) -> Vec<String> {
        let sheet =
            read(text, "test", Area::ALL, &mut Account::default(), &Control::default()).unwrap();
        (0..sheet.height()).map(|row| sheet.row(row).collect::<Vec<_>>().join("/")).collect()
    }

    #[test]
    fn names_in_aligned_columns_keep_their_spaces() {
        assert_eq!(rows("a b c\n--- --\nx y 1\n    2"), ["a b/c", "---/--", "x y/1", "/2"]);
        assert_eq!(rows("a b  c\n------\n1    2"), ["a b/c", "------", "1/2"]);
        assert_eq!(rows("# of runs  c\n1 2"), ["# of runs/c", "1/2"]);
    }

    #[test]
    fn a_count_is_no_comment_above_the_data() {
        assert_eq!(rows("# of runs,c\n1,2\n# of these, one failed\n"), ["# of runs/c", "1/2"]);
        assert_eq!(rows("#,c\n#N/A,2\n# 3,4\n"), ["#/c", "#N/A/2"]);
    }
}
