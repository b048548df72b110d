//! Cutting text into records of cells, given the separator.
//!
//! The `csv` crate would not do: it cannot split at runs of spaces, and it takes a quote that is
//! never closed for one long cell, which would lose rows in silence.

use crate::io::table::kinds::is_error_value;
use crate::io::table::sheet::SPACES;
use std::borrow::Cow;

/// The separators that are looked for, in the order in which they are preferred.
pub const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];

/// How a quote is written inside a quoted cell.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Escape {
    /// `""`, as in CSV.
    Doubled,
    /// `\"`, as R's `write.table` has it.
    Backslash,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quoting {
    Bare,
    Quoted,
    /// The cell goes on after its closing quote, so the quotes are part of its text.
    Stray,
}

pub struct Piece<'a> {
    pub text: Cow<'a, str>,
    pub quoting: Quoting,
    pub line: usize,
}

/// A quote that does not end where a cell does.
#[derive(Debug, PartialEq)]
pub struct OpenQuote {
    pub line: usize,
    pub column: usize,
    pub reason: &'static str,
}

#[derive(Debug, PartialEq)]
pub enum Line<'a> {
    Blank,
    /// With what follows the `#`.
    Comment(&'a str),
    Record,
}

#[derive(Clone)]
pub struct Scanner<'a> {
    /// What is not yet read. Between calls it starts where a line does.
    rest: &'a str,
    line: usize,
    separator: char,
    escape: Escape,
}

impl<'a> Scanner<'a> {
    /// The separator is an ASCII character. Quotes are doubled, unless `\"` explains them better.
    pub fn new(text: &'a str, separator: char) -> Self {
        assert!(separator.is_ascii(), "a separator is one byte");
        let doubled = Self { rest: text, line: 1, separator, escape: Escape::Doubled };
        let backslash = Self { escape: Escape::Backslash, ..doubled };
        let may_escape = text.contains('\\') && text.contains("\\\"");
        if may_escape && backslash.clone().quote_faults() < doubled.clone().quote_faults() {
            return backslash;
        }
        doubled
    }

    /// The scanner for a text that starts at this line of its file.
    pub fn starting_at(self, line: usize) -> Self {
        Self { line, ..self }
    }

    /// The cells with loose quotes, plus the lines that an open quote leaves unread.
    fn quote_faults(mut self) -> usize {
        let mut pieces = Vec::new();
        let mut faults = 0;
        while self.skip_to_record() {
            if self.record(&mut pieces).is_err() {
                return faults + self.rest.lines().count();
            }
            let has_loose_quote =
                |piece: &&Piece| piece.quoting != Quoting::Quoted && piece.text.contains('"');
            faults += pieces.iter().filter(has_loose_quote).count();
        }
        faults
    }

    /// The number of the next line.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The lines that are not yet read.
    pub fn lines(&self) -> std::str::Lines<'a> {
        self.rest.lines()
    }

    /// What the next line is, if there is one.
    pub fn peek(&self) -> Option<Line<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let content = self.without_padding();
        if content.is_empty() || content.starts_with('\n') || is_fence(content) {
            return Some(Line::Blank);
        }
        if !content.starts_with('#') {
            return Some(Line::Record);
        }
        let line = content.split_once('\n').map_or(content, |(line, _)| line);
        let word =
            &line[..line.find(|c| c == ' ' || SEPARATORS.contains(&c)).unwrap_or(line.len())];
        let heads_column = self.separator != SPACES && line[1..].starts_with(self.separator);
        if heads_column || is_error_value(word) {
            return Some(Line::Record);
        }
        Some(Line::Comment(&line[1..]))
    }

    pub fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, after)| after);
        self.line += 1;
    }

    /// Passes over blank lines and comments, and tells whether a record follows.
    pub fn skip_to_record(&mut self) -> bool {
        while let Some(line) = self.peek() {
            if line == Line::Record {
                return true;
            }
            self.skip_line();
        }
        false
    }

    /// Replaces `pieces` by the cells of the next line, and of those that its quoted cells run into.
    pub fn record(&mut self, pieces: &mut Vec<Piece<'a>>) -> Result<(), OpenQuote> {
        pieces.clear();
        let is_markdown = self.separator == '|' && self.rest.starts_with('|');
        loop {
            self.rest = self.without_padding();
            let at_end = self.rest.is_empty() || self.rest.starts_with('\n');
            if self.rest.starts_with('"') {
                pieces.push(self.quoted_cell(pieces.len())?);
            } else if is_markdown {
                pieces.push(self.markdown_cell());
            } else if !(at_end && self.separator == SPACES) {
                let text = self.take(self.cell_length(self.rest));
                pieces.push(Piece { text: text.into(), quoting: Quoting::Bare, line: self.line });
            }
            let mut after = self.rest.chars();
            let end = after.next();
            self.rest = after.as_str();
            if end.is_none_or(|c| c == '\n') {
                self.line += 1;
                return Ok(());
            }
        }
    }

    /// The rest, without the white space before its first cell.
    fn without_padding(&self) -> &'a str {
        if self.rest.as_bytes().first().is_some_and(u8::is_ascii_graphic) {
            return self.rest;
        }
        self.rest.trim_start_matches(|c: char| {
            c.is_whitespace() && c != '\n' && (c != self.separator || c == SPACES)
        })
    }

    /// How far it is to the next separator or line end.
    fn cell_length(&self, text: &str) -> usize {
        let end = if self.separator == SPACES {
            // Printable ASCII is passed over without being decoded.
            let plain = text.bytes().take_while(u8::is_ascii_graphic).count();
            text[plain..].find(char::is_whitespace).map(|more| plain + more)
        } else {
            text.bytes().position(|byte| byte == b'\n' || byte == self.separator as u8)
        };
        end.unwrap_or(text.len())
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// A cell in which `\|` stands for a bar.
    fn markdown_cell(&mut self) -> Piece<'a> {
        let mut length = self.cell_length(self.rest);
        while self.rest[..length].ends_with('\\') && self.rest[length..].starts_with('|') {
            length += 1 + self.cell_length(&self.rest[length + 1..]);
        }
        let text = replaced(self.take(length), "\\|", '|');
        Piece { text, quoting: Quoting::Bare, line: self.line }
    }

    fn quoted_cell(&mut self, column: usize) -> Result<Piece<'a>, OpenQuote> {
        let line = self.line;
        let inside = &self.rest[1..];
        let Some(close) = self.closing_quote(inside) else {
            return Err(OpenQuote { line, column, reason: "this quote is never closed" });
        };
        let (content, after) = (&inside[..close], &inside[close + 1..]);
        let stray = &after[..self.cell_length(after)];
        let is_stray = !stray.trim().is_empty();
        if is_stray && content.contains('\n') {
            return Err(OpenQuote { line, column, reason: "this quote is not closed in its cell" });
        }
        let whole = self.take(self.rest.len() - after.len() + stray.len());
        if is_stray {
            return Ok(Piece { text: whole.into(), quoting: Quoting::Stray, line });
        }
        self.line += content.bytes().filter(|&byte| byte == b'\n').count();
        let escaped = match self.escape {
            Escape::Doubled => "\"\"",
            Escape::Backslash => "\\\"",
        };
        Ok(Piece { text: replaced(content, escaped, '"'), quoting: Quoting::Quoted, line })
    }

    /// The position of the first quote that is not escaped.
    fn closing_quote(&self, text: &str) -> Option<usize> {
        let mut from = 0;
        loop {
            let at = from + text[from..].find('"')?;
            from = match self.escape {
                Escape::Doubled if text[at + 1..].starts_with('"') => at + 2,
                Escape::Backslash if text[..at].ends_with('\\') => at + 1,
                _ => return Some(at),
            };
        }
    }
}

/// Whether the text starts with a line such as ```` ```csv ````, which Markdown puts around a table.
fn is_fence(text: &str) -> bool {
    let Some(rest) = text.strip_prefix("```") else { return false };
    rest.lines().next().is_none_or(|language| language.trim().chars().all(char::is_alphabetic))
}

fn replaced<'a>(text: &'a str, escape: &str, plain: char) -> Cow<'a, str> {
    if text.contains(plain) { text.replace(escape, &plain.to_string()).into() } else { text.into() }
}

/// The cells of one line, or none if a quote in it stays open.
pub fn split(line: &str, separator: char) -> Vec<String> {
    let mut pieces = Vec::new();
    if Scanner::new(line, separator).record(&mut pieces).is_err() {
        return Vec::new();
    }
    pieces.iter().map(|piece| piece.text.trim().into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_are_read_in_either_style() {
        assert_eq!(split(r#"a, "b,""c""" ,5" pipe"#, ','), ["a", "b,\"c\"", "5\" pipe"]);
        assert_eq!(split(r#""5\" pipe"  "say \"hi\"" 2"#, SPACES), ["5\" pipe", "say \"hi\"", "2"]);
        assert_eq!(split(r#""C:\","D:\""#, ','), ["C:\\", "D:\\"]);
        assert_eq!(split(r#""big" pipe;;"#, ';'), ["\"big\" pipe", "", ""]);
        assert_eq!(split(r"| a \| b | c |", '|'), ["", "a | b", "c", ""]);
    }

    #[test]
    fn lines_are_counted_through_quoted_cells() {
        let mut scanner = Scanner::new("\"a\n\n# b\",1\n\n# c\n2,\"3\n", ',');
        let mut pieces = Vec::new();
        scanner.record(&mut pieces).unwrap();
        assert_eq!((&*pieces[0].text, pieces[1].line), ("a\n\n# b", 3));
        assert_eq!(scanner.peek(), Some(Line::Blank));
        assert!(scanner.skip_to_record());
        let open = scanner.record(&mut pieces).unwrap_err();
        assert_eq!((open.line, open.column), (6, 1));
    }
}
