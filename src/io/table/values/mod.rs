//! The values of a table's columns. A cell that is no number stays text, and the first such cell of
//! each column is noted as its flaw.

pub mod numbers;

use super::header::Header;
use super::kinds::is_level;
use super::sheet::{Form, Sheet};
use crate::control::Control;
use crate::fault::{Fault, Outcome, clipped};
use crate::field::Field;
use crate::poly::Variables;
use crate::value::{Column, List, Table, Value};
use numbers::{Doubt, NoNumber};

/// The memory for a cell in the sheet, as a value, and as that value's copy while its list is made.
const CELL_BYTES: f64 = 100.0;
/// A text is in the sheet, which may have twice the room that it needs, and in its value.
const TEXT_COPIES: f64 = 3.0;

pub fn table(
    sheet: &Sheet,
    rows: &[usize],
    header: &Header,
    field: &Field,
    control: &Control,
) -> Outcome<Table> {
    let count = rows.len() as f64 * header.columns.len() as f64;
    let bytes = CELL_BYTES * count + TEXT_COPIES * sheet.text_length() as f64;
    control.reserve(bytes, || format!("reading {}", sheet.name))?;

    let entries = rows
        .iter()
        .flat_map(|&row| header.columns.iter().map(move |&column| sheet.entry(row, column)));
    let cells = entries.filter(|(_, form)| *form != Form::Literal).map(|(text, _)| text);
    // Without commas or semicolons, a point is the decimal mark beyond doubt.
    let may_doubt = sheet.separator == Some(';') || sheet.contains(',');
    let doubt = if may_doubt { Doubt::of(cells, sheet.separator) } else { None };
    let reader = Reader { sheet, rows, doubt, field, control };

    let standard = Variables::standard(header.columns.len());
    let mut columns = Vec::new();
    for (position, &column) in header.columns.iter().enumerate() {
        let name = header.names.as_ref().map(|names| names[position].as_str());
        let (cells, flaw) = reader.column(column, name)?;
        let header = name.map_or_else(|| standard.name(position).into(), String::from);
        columns.push(Column { header, number: column + 1, cells, flaw });
    }
    if let Some(place) = &header.doubtful {
        let reason = "this column has no header, and does not look like row numbers";
        columns[0].flaw = Some((place.clone(), reason.into()));
    }
    Ok(Table::new(columns, rows.iter().map(|&row| sheet.line(row)).collect()))
}

/// A warning for the first number of a workbook whose zeros may stand for lost digits.
pub fn round_number_warning(sheet: &Sheet, rows: &[usize], header: &Header) -> Option<Fault> {
    for &row in rows {
        for &column in &header.columns {
            if let (text, Form::Round) = sheet.entry(row, column) {
                let reason = format!(
                    "{} is read as it stands, but Excel sets any digit after the 15th to 0",
                    clipped(text, 30)
                );
                return Some(sheet.fault(row, column, reason).help("store long numbers as text"));
            }
        }
    }
    None
}

struct Reader<'a> {
    sheet: &'a Sheet,
    rows: &'a [usize],
    doubt: Option<Doubt>,
    field: &'a Field,
    control: &'a Control,
}

impl Reader<'_> {
    /// The cells, with the place and the reason of the first that is no number.
    fn column(
        &self,
        column: usize,
        name: Option<&str>,
    ) -> Outcome<(List, Option<(String, String)>)> {
        let holds_levels = holds_levels(self.rows.iter().map(|&row| self.sheet.cell(row, column)));
        let mut flaw = None;
        let cells = self.rows.iter().map(|&row| {
            let (text, form) = self.sheet.entry(row, column);
            let number = if form == Form::Literal || holds_levels {
                Err(NoNumber::Text)
            } else {
                numbers::read(text, self.doubt, self.field)
            };
            Ok(number.unwrap_or_else(|why| {
                flaw.get_or_insert_with(|| (self.place(row, column, name), why.explain(text)));
                Value::from(text)
            }))
        });
        let cells = List::collect(cells, self.control)?;
        Ok((cells, flaw))
    }

    fn place(&self, row: usize, column: usize, name: Option<&str>) -> String {
        let place = self.sheet.place(row, column);
        match name {
            Some(name) => format!("{place} ({})", clipped(name, 30)),
            None => place,
        }
    }
}

/// Whether the cells are levels, among which `0` is the middle one. Zeros and dashes alone are
/// numbers of which some are missing.
fn holds_levels<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    cells.clone().all(|cell| cell == "0" || is_level(cell))
        && cells.any(|cell| !matches!(cell, "0" | "-" | "−" | "–"))
}

/// The cells of a column as they are written, if they may be code words.
pub fn code_words<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<Vec<String>> {
    let length = cells.clone().next()?.len();
    let mut has_leading_zero = false;
    let mut are_bit_words = length >= 2;
    for cell in cells.clone() {
        if cell.is_empty() || !cell.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        has_leading_zero |= cell.len() >= 2 && cell.starts_with('0');
        are_bit_words &= cell.len() == length && cell.bytes().all(|byte| byte <= b'1');
    }
    (has_leading_zero || are_bit_words).then(|| cells.map(String::from).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zero_among_signs_is_a_level() {
        assert!(holds_levels("- 0 +".split(' ')) && holds_levels("Low 0 HIGH".split(' ')));
        assert!(!holds_levels("0 - 0".split(' ')) && !holds_levels("+ 1".split(' ')));
    }

    #[test]
    fn code_words_are_told_from_integers() {
        for (cells, expected) in
            [("012 5", true), ("10 11", true), ("0 1", false), ("10 1", false), ("01 x", false)]
        {
            assert_eq!(code_words(cells.split(' ')).is_some(), expected, "{cells}");
        }
    }
}
