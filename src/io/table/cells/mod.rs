//! The first stage: a file's bytes as a sheet of texts.

mod json;
mod text;
mod workbook;

pub use workbook::is_workbook;

use super::account::Account;
use super::area::Area;
use super::request::{Part, Request};
use super::roles::{self, Role, Roles, blocks, survey::Survey};
use super::sheet::{Sheet, file_fault};
use crate::control::Control;
use crate::fault::Outcome;
use crate::io::decode;
use crate::sorting;

/// The format is told by the content, so a misleading extension does no harm.
pub fn read(
    bytes: &[u8],
    name: &str,
    request: Request,
    account: &mut Account,
    control: &Control,
) -> Outcome<Sheet> {
    if is_workbook(bytes) {
        return workbook::read(bytes, name, request, account, control);
    }
    let area = match request.part {
        None => Area::ALL,
        Some(Part::Text(text)) if let Some(area) = Area::parse(text) => area,
        Some(_) => {
            let fault = file_fault(name, "only a workbook has sheets");
            return Err(fault.help("a text file takes a range such as \"B1:D9\""));
        }
    };
    let text = decode(bytes, name)?;
    if !is_json(&text, name) {
        return text::read(&text, name, area, account, control);
    }
    if request.part.is_some() {
        return Err(file_fault(name, "JSON has no ranges").help("list the columns instead"));
    }
    json::read(&text, name, request, account, control)
}

fn is_json(text: &str, name: &str) -> bool {
    let name = name.to_lowercase();
    let is_bracketed = text.trim().starts_with(['[', '{']) && text.trim().ends_with([']', '}']);
    // A CSV file may start with `[Na]` and end with a text in brackets.
    let may_be_csv = name.ends_with(".csv") || name.ends_with(".tsv");
    name.ends_with(".json") || (is_bracketed && (!may_be_csv || json::is_valid(text)))
}

/// Refuses a text whose titles or footnotes are a table with another separator.
pub fn check_skipped_text(
    bytes: &[u8],
    sheet: &Sheet,
    roles: &Roles,
    request: Request,
    control: &Control,
) -> Outcome<()> {
    if sheet.separator.is_none() {
        return Ok(());
    }
    let mut tables = Vec::new();
    for role in [Role::Title, Role::Footnote] {
        let [first, .., last] = roles::rows_with(role, &roles.of_row)[..] else { continue };
        let area = Area { lines: sheet.line(first)..=sheet.last_line(last), ..Area::ALL };
        let whole = decode(bytes, &sheet.name)?;
        match text::read(&whole, &sheet.name, area, &mut Account::default(), control) {
            Ok(own) if own.separator != sheet.separator => {
                let survey = Survey::new(&own, request.field);
                tables.extend(blocks::sure_tables(&survey, &roles::rows_with_content(&own)));
            }
            // Lines that are no table under their own separator stay titles or footnotes.
            _ => control.check()?,
        }
    }
    if tables.is_empty() {
        return Ok(());
    }
    let rows: Vec<_> = roles.header.iter().chain(&roles.data).copied().collect();
    tables.extend(blocks::stacked(&Survey::new(sheet, request.field), &rows, 0));
    sorting::sort_by_key(&mut tables, |area| *area.lines.start());
    Err(blocks::refusal(sheet, &tables, request))
}
