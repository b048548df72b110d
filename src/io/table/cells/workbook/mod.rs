//! The cells of the sheets of an xlsx workbook.

mod package;

use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::io::table::sheet::{Form, Sheet, file_fault};
use crate::io::table::values::numbers::{SAFE_DIGITS, significant_digits};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use package::Package;
use std::borrow::Cow;
use std::fmt::Display;
use std::io::Cursor;
use std::ops::{ControlFlow, Range};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// From here on, a whole number has more digits than Excel keeps.
const LONG_INTEGER: f64 = 1e15;
/// From here on, not every whole number is a binary floating-point number.
const INEXACT_INTEGER: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// A long number with fewer digits before its zeros is taken for a round one, as 6.02214076e23 is.
/// What Excel leaves of 10^18 + 1 looks so too, so it is read with a warning.
const SUSPECT_DIGITS: usize = 12;

/// The memory for a cell while it is gathered and laid out, in lists that may be half full.
const CELL_BYTES: f64 = 100.0;
/// Its text is in two such lists.
const TEXT_COPIES: f64 = 4.0;

pub struct Workbook<'a> {
    name: &'a str,
    reader: Xlsx<Cursor<&'a [u8]>>,
    /// Whether a formula's stored 0 is only a stand-in.
    awaits_calculation: bool,
    /// The memory that the file and its reader take.
    held: f64,
    control: &'a Control,
}

/// A cell that is not empty. Its text lies in a string that all cells share.
struct Entry {
    row: u32,
    column: u32,
    form: Form,
    text: Range<usize>,
}

fn unreadable(name: &str, error: impl Display) -> Fault {
    file_fault(name, format!("this is no readable xlsx workbook ({error})"))
        .help("save it as .xlsx or as CSV")
}

/// The reader panics on some damaged files.
fn guarded<T>(name: &str, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(file_fault(name, "this workbook is damaged")))
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8], name: &'a str, control: &'a Control) -> Outcome<Self> {
        guarded(name, || {
            let damaged = |error| unreadable(name, error);
            let mut package = Package::open(bytes).map_err(damaged)?;
            let held = bytes.len() as f64 + package.working_memory(control).map_err(damaged)?;
            control.reserve(held, || format!("reading {name}"))?;
            let awaits_calculation = package.awaits_calculation().map_err(damaged)?;
            let reader = Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(name, error))?;
            Ok(Self { name, reader, awaits_calculation, held, control })
        })
    }

    fn worksheets(&self) -> impl Iterator<Item = &calamine::Sheet> {
        self.reader.sheets_metadata().iter().filter(|about| about.typ == SheetType::WorkSheet)
    }

    /// The names of the sheets that are visible and not empty.
    pub fn pages_with_content(&mut self) -> Outcome<Vec<String>> {
        let visible = self.worksheets().filter(|about| about.visible == SheetVisible::Visible);
        let visible: Vec<_> = visible.map(|about| about.name.clone()).collect();
        let mut pages = Vec::new();
        for page in visible {
            if self.visit(&page, |_, _, _| Ok(ControlFlow::Break(())))?.is_break() {
                pages.push(page);
            }
        }
        Ok(pages)
    }

    /// The size that a sheet states is not trusted, and neither is the order of its cells.
    pub fn read(&mut self, page: &str) -> Outcome<Sheet> {
        let names: Vec<_> = self.worksheets().map(|about| about.name.as_str()).collect();
        if !names.contains(&page) {
            let help = format!("the sheets are {names:?}");
            return Err(Fault::unknown("sheet", page, names).help(help));
        }
        let Self { name, held, control, .. } = *self;
        let reserve = |cells: f64, text_length: usize| {
            let bytes = held + CELL_BYTES * cells + TEXT_COPIES * text_length as f64;
            control.reserve(bytes, || format!("reading {name}"))
        };
        let mut entries = Vec::new();
        let mut texts = String::new();
        let _whole = self.visit(page, |(row, column), text, form| {
            let end = texts.len() + text.len();
            reserve(entries.len() as f64, end)?;
            entries.push(Entry { row, column, form, text: texts.len()..end });
            texts.push_str(text);
            Ok(ControlFlow::Continue(()))
        })?;
        entries.sort_unstable_by_key(|entry| (entry.row, entry.column, entry.text.start));

        let rows = entries.chunk_by(|a, b| a.row == b.row);
        let width = entries.iter().map(|entry| entry.column as usize + 1).max().unwrap_or(0);
        reserve(rows.clone().count() as f64 * width as f64, texts.len())?;
        let mut sheet = Sheet::new(name);
        let mut cells = Vec::new();
        let mut last_line = 0;
        for row in rows {
            control.check()?;
            let line = row[0].row as usize + 1;
            if line > last_line + 1 {
                sheet.push_break(None);
            }
            last_line = line;
            cells.clear();
            cells.resize(width, ("", Form::Bare));
            for entry in row {
                cells[entry.column as usize] = (&texts[entry.text.clone()], entry.form);
            }
            for &(text, form) in &cells {
                sheet.push(text, form, line);
            }
            sheet.end_row();
        }
        Ok(sheet)
    }

    /// Hands each cell that is not empty to `visitor`, with its row and column, until that breaks off.
    fn visit(
        &mut self,
        page: &str,
        mut visitor: impl FnMut((u32, u32), &str, Form) -> Outcome<ControlFlow<()>>,
    ) -> Outcome<ControlFlow<()>> {
        let Self { name, awaits_calculation, control, .. } = *self;
        let damaged = |error| unreadable(name, error);
        guarded(name, || {
            let mut cells = self.reader.worksheet_cells_reader(page).map_err(damaged)?;
            loop {
                control.check()?;
                // The first call is slower, but also finds the cells that an array formula fills.
                let next = if awaits_calculation {
                    let cell = cells.next_cell_with_formula().map_err(damaged)?;
                    cell.map(|cell| (cell.pos, cell.value, cell.formula.is_some()))
                } else {
                    let cell = cells.next_cell_with_formula_metadata().map_err(damaged)?;
                    cell.map(|cell| (cell.pos, cell.value, cell.formula.is_some()))
                };
                let Some((position, value, has_formula)) = next else {
                    return Ok(ControlFlow::Continue(()));
                };
                let (text, form) = if has_formula && is_stand_in(&value, awaits_calculation) {
                    ("#FORMULA WITHOUT A STORED VALUE".into(), Form::Lost)
                } else {
                    typed_text(&value)
                };
                if !text.is_empty() && visitor(position, &text, form)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
        })
    }
}

/// A program that writes formulas may leave it to the spreadsheet to work them out.
fn is_stand_in(value: &DataRef, awaits_calculation: bool) -> bool {
    match value {
        DataRef::Empty => true,
        DataRef::Int(0) | DataRef::Float(0.0) => awaits_calculation,
        _ => false,
    }
}

/// A cell as the text that was typed into it. For a number that is the shortest decimal that gives
/// the stored binary one, so 0.1 is 1/10.
fn typed_text<'a>(value: &'a DataRef) -> (Cow<'a, str>, Form) {
    match value {
        DataRef::Float(float) if may_have_lost_digits(*float) => {
            (format!("{float}, which the workbook has rounded").into(), Form::Lost)
        }
        DataRef::Float(float) if is_long_and_round(*float) => {
            (float.to_string().into(), Form::Round)
        }
        DataRef::Float(float) => (float.to_string().into(), Form::Bare),
        DataRef::Int(integer) => (integer.to_string().into(), Form::Bare),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            (text.into(), Form::Bare)
        }
        DataRef::SharedString(text) => ((*text).into(), Form::Bare),
        DataRef::Bool(truth) => (truth.to_string().into(), Form::Bare),
        DataRef::DateTime(_) => ("(a date)".into(), Form::Literal),
        DataRef::Error(error) => (error.to_string().into(), Form::Lost),
        DataRef::Empty => ("".into(), Form::Bare),
    }
}

fn is_long_and_round(number: f64) -> bool {
    number.abs() >= LONG_INTEGER && significant_digits(number) < SUSPECT_DIGITS
}

/// Excel sets the digits after the 15th to zero. Other programs keep as many as a binary number does.
fn may_have_lost_digits(number: f64) -> bool {
    if number.abs() < LONG_INTEGER {
        return false;
    }
    match significant_digits(number) {
        ..SUSPECT_DIGITS => false,
        SUSPECT_DIGITS..=SAFE_DIGITS => true,
        _ => number.abs() >= INEXACT_INTEGER,
    }
}

#[test]
fn lost_digits_are_noticed() {
    for lost in [1234567890123450.0, -1234567890123450000.0, 1234567890123400000.0, 2f64.powi(60)] {
        assert!(may_have_lost_digits(lost), "{lost}");
    }
    for whole in [999999999999999.0, 1234567890123456.0, 1e20, 6.02214076e23, 0.1234567890123456] {
        assert!(!may_have_lost_digits(whole), "{whole}");
    }
}
