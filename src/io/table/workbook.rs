//! One sheet of an xlsx workbook: the one that is named, or else the first with content.

use super::Sheet;
use crate::control::Control;
use crate::fault::{Fault, Outcome};
use calamine::{DataRef, Reader, Xlsx};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A cell as the text that was typed into it. For a number that is the shortest decimal that gives
/// the stored binary one, so 0.1 is 1/10.
fn text(cell: &DataRef) -> String {
    match cell {
        DataRef::Int(integer) => integer.to_string(),
        DataRef::Float(float) => {
            let text = float.to_string();
            let digits = text.trim_matches(['-', '0']).len();
            if float.abs() >= 2f64.powi(53) && digits > 15 {
                format!("{text}, which the workbook has rounded")
            } else {
                text
            }
        }
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(_) => "(a date)".into(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

pub fn read(bytes: &[u8], page: Option<&str>, sheet: &mut Sheet, control: &Control) -> Outcome<()> {
    // The reader panics on some damaged files.
    let cells = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        cells(bytes, page, sheet, control)
    }));
    let cells = cells.unwrap_or_else(|_| Err(sheet.flaw("this workbook is damaged")))?;
    let width = cells.keys().map(|&(_, column)| column + 1).max().unwrap_or(0);
    let mut rows: Vec<_> = cells.keys().map(|&(row, _)| row).collect();
    rows.dedup();
    control
        .reserve(64.0 * rows.len() as f64 * width as f64, || format!("reading {}", sheet.name))?;
    for row in rows
        .into_iter()
        .filter(|&row| !cells.get(&(row, 0)).is_some_and(|first| first.starts_with("# ")))
    {
        control.check()?;
        (0..width).for_each(|column| {
            sheet.push(cells.get(&(row, column)).map_or("", String::as_str), row + 1)
        });
        sheet.end_row();
    }
    Ok(())
}

/// The cells that are not empty, by row and column. A sheet's stated size is not trusted.
fn cells(
    bytes: &[u8],
    page: Option<&str>,
    sheet: &mut Sheet,
    control: &Control,
) -> Outcome<BTreeMap<(usize, usize), String>> {
    let damaged = |error: calamine::XlsxError| {
        sheet
            .flaw(format!("this is no readable xlsx workbook ({error})"))
            .help("save it as .xlsx or as CSV")
    };
    let mut workbook = Xlsx::new(std::io::Cursor::new(bytes)).map_err(damaged)?;
    let all = workbook
        .sheets_metadata()
        .iter()
        .filter(|about| about.typ == calamine::SheetType::WorkSheet);
    if let Some(page) = page.filter(|page| all.clone().all(|about| about.name != *page)) {
        let names: Vec<_> = all.map(|about| about.name.as_str()).collect();
        return Err(
            Fault::unknown("sheet", page, names.clone()).help(format!("the sheets are {names:?}"))
        );
    }
    let readable = all.filter(|about| {
        page.map_or(about.visible == calamine::SheetVisible::Visible, |page| page == about.name)
    });
    let (mut cells, mut first) = (BTreeMap::new(), None);
    for name in readable.map(|about| about.name.clone()).collect::<Vec<_>>() {
        let (mut reader, mut valueless) =
            (workbook.worksheet_cells_reader(&name).map_err(damaged)?, FxHashSet::default());
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            control.check()?;
            let ((row, column), text) = (cell.get_position(), text(cell.get_value()));
            if text.is_empty() {
                valueless
                    .extend(matches!(cell.get_value(), DataRef::Empty).then_some((row, column)));
                continue;
            }
            if let Some(first) = &first {
                sheet.warnings.push(
                    sheet
                        .flaw(format!("only the sheet {first:?} is read, and not {name:?}"))
                        .help("name a sheet as the last argument"),
                );
                return Ok(cells);
            }
            cells.insert((row as usize, column as usize), text);
        }
        drop(reader);
        // A program that writes formulas may leave it to the spreadsheet to work them out.
        if first.is_none() && !valueless.is_empty() {
            let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
            while let Some(cell) = reader.next_formula().map_err(damaged)? {
                let (row, column) = cell.get_position();
                if !cell.get_value().is_empty() && valueless.contains(&(row, column)) {
                    cells.insert(
                        (row as usize, column as usize),
                        "#FORMULA WITHOUT A STORED VALUE".into(),
                    );
                }
            }
        }
        first = first.or((!cells.is_empty()).then_some(name));
    }
    Ok(cells)
}
