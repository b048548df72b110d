//! An open workbook of any format. Its memory is estimated, and refused, before it is unpacked.

use super::package::Package;
use super::typed::{LOST_FORMULA, is_stand_in, typed_text};
use super::{ods, xls};
use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::io::table::area::Area;
use crate::io::table::sheet::{Form, file_fault};
use calamine::{Data, DataRef, Ods, Range, Reader, SheetType, SheetVisible, Xls, Xlsx};
use std::fmt::Display;
use std::io::Cursor;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How a zip archive starts, and so an xlsx or an ods workbook.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// How an xls workbook starts, and an xlsx workbook with a password.
const OLE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(OLE_SIGNATURE)
}

type Bytes<'a> = Cursor<&'a [u8]>;

/// Gets a cell that is not empty, with its row and column from 0, and may break off.
type Visitor<'v> = dyn FnMut((u32, u32), &str, Form) -> Outcome<ControlFlow<()>> + 'v;

pub struct Book<'a> {
    name: &'a str,
    format: Format<'a>,
    /// The memory that the file and its reader take.
    pub held: f64,
    control: &'a Control,
}

/// The sheets of an xlsx workbook are streamed. Those of the others are all read on opening.
enum Format<'a> {
    Xlsx {
        reader: Box<Xlsx<Bytes<'a>>>,
        package: Package<'a>,
        /// Whether a formula's stored 0 is only a stand-in.
        awaits_calculation: bool,
    },
    Xls(Xls<Bytes<'a>>),
    Ods(Ods<Bytes<'a>>),
}

/// A sheet with cells, and not a chart or a macro.
pub struct Page {
    pub name: String,
    pub is_visible: bool,
}

fn unreadable(name: &str, format: &str, error: impl Display) -> Fault {
    file_fault(name, format!("this is no readable {format} workbook ({error})"))
        .help("save it as .xlsx without a password, or as CSV")
}

/// The reader panics on some damaged files.
fn guarded<T>(name: &str, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(file_fault(name, "this workbook is damaged")))
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8], name: &'a str, control: &'a Control) -> Outcome<Self> {
        let reserve = |working: f64| -> Outcome<f64> {
            let held = bytes.len() as f64 + working;
            control.check()?;
            control.reserve(held, || format!("reading {name}"))?;
            Ok(held)
        };
        let (held, format) = guarded(name, || {
            if bytes.starts_with(OLE_SIGNATURE) {
                let working = xls::working_memory(bytes, control);
                let held = reserve(working.map_err(|error| unreadable(name, "xls", error))?)?;
                let reader = Xls::new(Cursor::new(bytes));
                return Ok((
                    held,
                    Format::Xls(reader.map_err(|error| unreadable(name, "xls", error))?),
                ));
            }
            let damaged = |error| unreadable(name, "xlsx", error);
            let mut package = Package::open(bytes).map_err(damaged)?;
            if package.has(ods::CONTENT) {
                let working = ods::working_memory(&mut package, control);
                let held = reserve(working.map_err(|error| unreadable(name, "ods", error))?)?;
                let reader = Ods::new(Cursor::new(bytes));
                return Ok((
                    held,
                    Format::Ods(reader.map_err(|error| unreadable(name, "ods", error))?),
                ));
            }
            let held = reserve(package.working_memory(control).map_err(damaged)?)?;
            let awaits_calculation = package.awaits_calculation().map_err(damaged)?;
            let reader = Xlsx::new(Cursor::new(bytes));
            let reader = reader.map_err(|error| unreadable(name, "xlsx", error))?.into();
            Ok((held, Format::Xlsx { reader, package, awaits_calculation }))
        })?;
        Ok(Self { name, format, held, control })
    }

    pub fn pages(&self) -> Vec<Page> {
        let sheets = match &self.format {
            Format::Xlsx { reader, .. } => reader.sheets_metadata(),
            Format::Xls(reader) => reader.sheets_metadata(),
            Format::Ods(reader) => reader.sheets_metadata(),
        };
        let page = |about: &calamine::Sheet| Page {
            name: about.name.clone(),
            is_visible: about.visible == SheetVisible::Visible,
        };
        sheets.iter().filter(|about| about.typ == SheetType::WorkSheet).map(page).collect()
    }

    /// The cells that the tables of a sheet declare to be their totals. Only xlsx has such tables.
    pub fn totals(&mut self, page: &str) -> Outcome<Vec<Area>> {
        let Format::Xlsx { package, .. } = &mut self.format else { return Ok(Vec::new()) };
        package.totals(page).map_err(|error| unreadable(self.name, "xlsx", error))
    }

    pub fn visit(&mut self, page: &str, visitor: &mut Visitor) -> Outcome<ControlFlow<()>> {
        let Self { name, control, .. } = *self;
        let visitor: &mut Visitor = &mut |position, text, form| {
            control.check()?;
            if text.is_empty() {
                Ok(ControlFlow::Continue(()))
            } else {
                visitor(position, text, form)
            }
        };
        guarded(name, || match &mut self.format {
            Format::Xlsx { reader, awaits_calculation, .. } => {
                stream(reader, name, page, *awaits_calculation, visitor)
            }
            Format::Xls(reader) => {
                let damaged = |error| unreadable(name, "xls", error);
                let values = reader.worksheet_range(page).map_err(damaged)?;
                walk(&values, &reader.worksheet_formula(page).map_err(damaged)?, visitor)
            }
            Format::Ods(reader) => {
                let damaged = |error| unreadable(name, "ods", error);
                let values = reader.worksheet_range(page).map_err(damaged)?;
                walk(&values, &reader.worksheet_formula(page).map_err(damaged)?, visitor)
            }
        })
    }
}

fn stream(
    reader: &mut Xlsx<Bytes>,
    name: &str,
    page: &str,
    awaits_calculation: bool,
    visitor: &mut Visitor,
) -> Outcome<ControlFlow<()>> {
    let damaged = |error| unreadable(name, "xlsx", error);
    let mut cells = reader.worksheet_cells_reader(page).map_err(damaged)?;
    loop {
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
            (LOST_FORMULA.into(), Form::Lost)
        } else {
            typed_text(&value)
        };
        if visitor(position, &text, form)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
}

/// Visits a sheet that is held whole.
fn walk(
    values: &Range<Data>,
    formulas: &Range<String>,
    visitor: &mut Visitor,
) -> Outcome<ControlFlow<()>> {
    let placed = |corner: Option<(u32, u32)>, row: usize, column: usize| {
        let (top, left) = corner.expect("a range with a cell has a corner");
        (top + row as u32, left + column as u32)
    };
    for (row, column, value) in values.used_cells() {
        let value = borrowed(value);
        let (text, form) = typed_text(&value);
        if visitor(placed(values.start(), row, column), &text, form)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    for (row, column, _) in formulas.used_cells() {
        let position = placed(formulas.start(), row, column);
        let is_lost = match values.get_value(position) {
            Some(Data::String(text)) => text.is_empty(),
            value => matches!(value, None | Some(Data::Empty)),
        };
        if is_lost && visitor(position, LOST_FORMULA, Form::Lost)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Int(integer) => DataRef::Int(*integer),
        Data::Float(float) => DataRef::Float(*float),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::DateTime(date) => DataRef::DateTime(*date),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}
