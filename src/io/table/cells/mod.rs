//! The first stage: a file's bytes as a sheet of texts.

mod json;
mod text;
mod workbook;

use super::roles::{self, survey::Survey};
use super::sheet::{Sheet, file_fault};
use super::{Request, wanted};
use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::io::decode;
use workbook::Workbook;

/// How a zip archive starts, and so an xlsx workbook.
pub const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// How an xls workbook starts, and an xlsx workbook with a password.
const OLE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The format is told by the content, so a misleading extension does no harm.
pub fn read(
    bytes: &[u8],
    name: &str,
    request: Request,
    warnings: &mut Vec<Fault>,
    control: &Control,
) -> Outcome<Sheet> {
    if bytes.starts_with(ZIP_SIGNATURE) {
        let mut workbook = Workbook::open(bytes, name, control)?;
        return match request.sheet {
            Some(page) => workbook.read(page),
            None => unnamed_sheet(&mut workbook, name, request, warnings),
        };
    }
    if bytes.starts_with(OLE_SIGNATURE) {
        let fault = file_fault(name, "this is an old or a password-protected workbook");
        return Err(fault.help("save it as .xlsx without a password, or as CSV"));
    }
    if request.sheet.is_some() {
        return Err(file_fault(name, "only a workbook has sheets"));
    }
    let text = decode(bytes, name)?;
    if is_json(&text, name) {
        json::read(&text, name, request.columns, request.field, warnings, control)
    } else {
        text::read(&text, name, warnings, control)
    }
}

fn is_json(text: &str, name: &str) -> bool {
    let name = name.to_lowercase();
    let is_bracketed = text.trim().starts_with(['[', '{']) && text.trim().ends_with([']', '}']);
    // A CSV file may start with `[Na]` and end with a text in brackets.
    let may_be_csv = name.ends_with(".csv") || name.ends_with(".tsv");
    name.ends_with(".json") || (is_bracketed && (!may_be_csv || json::is_valid(text)))
}

/// The first sheet with content, unless it lacks the columns that are asked for and another has them.
fn unnamed_sheet(
    workbook: &mut Workbook,
    name: &str,
    request: Request,
    warnings: &mut Vec<Fault>,
) -> Outcome<Sheet> {
    let help = "name a sheet as the last argument";
    let pages = workbook.pages_with_content()?;
    let (first, others) = match &pages[..] {
        [] => return Ok(Sheet::new(name)),
        [only] => return workbook.read(only),
        [first, others @ ..] => (first, others),
    };
    let mut sheet = workbook.read(first)?;
    if !request.columns.is_empty() && !has_columns(&sheet, request) {
        // Only one sheet at a time is held in memory.
        drop(sheet);
        let mut fitting = Vec::new();
        for page in others {
            if has_columns(&workbook.read(page)?, request) {
                fitting.push(page);
            }
        }
        match fitting[..] {
            [] => sheet = workbook.read(first)?,
            [only] => return workbook.read(only),
            _ => {
                let reason = format!("several sheets have these columns: {fitting:?}");
                return Err(file_fault(name, reason).help(help));
            }
        }
    }
    let reason = format!("only the sheet {first:?} is read, and not {:?}", others[0]);
    warnings.push(file_fault(name, reason).help(help));
    Ok(sheet)
}

/// A sheet that is no table has no columns.
fn has_columns(sheet: &Sheet, request: Request) -> bool {
    let survey = Survey::new(sheet, request.field);
    let Ok(roles) = roles::assign(&survey, &mut Vec::new()) else { return false };
    let Some(row) = roles.header else { return false };
    let headers: Vec<_> = sheet.row(row).map(String::from).collect();
    wanted::has_all(&headers, request.columns)
}
