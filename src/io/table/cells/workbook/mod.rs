//! The cells of a workbook: which sheet is read, and which part of it.

mod book;
mod ods;
mod package;
mod typed;
mod xls;

pub use book::is_workbook;

use crate::control::Control;
use crate::fault::{Fault, Outcome, counted};
use crate::io::table::account::{Account, Certainty};
use crate::io::table::area::Area;
use crate::io::table::request::{Part, Request, sheet_and_area};
use crate::io::table::roles::rows_with_content;
use crate::io::table::sheet::{Form, Sheet, file_fault};
use book::Book;
use std::ops::{ControlFlow, Range};

/// The memory for a cell while it is gathered and laid out, in lists that may be half full.
const CELL_BYTES: f64 = 100.0;
/// Its text is in two such lists.
const TEXT_COPIES: f64 = 4.0;
/// So many rows of a sheet are searched for the columns that are asked for.
const MOST_SEARCHED: usize = 100;

pub fn read(
    bytes: &[u8],
    name: &str,
    request: Request,
    account: &mut Account,
    control: &Control,
) -> Outcome<Sheet> {
    let mut reader = Reader { book: Book::open(bytes, name, control)?, name, control };
    let (page, area) = match request.part {
        None => (None, Area::ALL),
        Some(Part::Number(number)) => (Some(reader.numbered(*number, account)?), Area::ALL),
        Some(Part::Text(text)) => reader.named(text)?,
    };
    let page = match page {
        Some(page) => page,
        None => match reader.unnamed(&area, request, account)? {
            Some(page) => page,
            None => return Ok(Sheet::new(name)),
        },
    };
    reader.sheet(&page, area, account)
}

struct Reader<'a> {
    book: Book<'a>,
    name: &'a str,
    control: &'a Control,
}

/// A cell that is not empty. Its text lies in a string that all cells share.
struct Entry {
    line: usize,
    column: u32,
    form: Form,
    text: Range<usize>,
}

impl Reader<'_> {
    fn page_names(&self) -> Vec<String> {
        self.book.pages().into_iter().map(|page| page.name).collect()
    }

    /// Hidden sheets count, although the user may not see them.
    fn numbered(&self, number: usize, account: &mut Account) -> Outcome<String> {
        let pages = self.book.pages();
        let Some(page) = pages.get(number - 1) else {
            let reason =
                format!("there is no sheet {number}: it has {}", counted(pages.len(), "sheet"));
            let help = format!("the sheets are {:?}", self.page_names());
            return Err(file_fault(self.name, reason).help(help));
        };
        if let Some(hidden) = pages[..number].iter().find(|page| !page.is_visible) {
            let reason = format!(
                "sheet {number} is {:?}, since the hidden sheet {:?} counts",
                page.name, hidden.name
            );
            account.warn([file_fault(self.name, reason).help("a sheet's name leaves no doubt")]);
        }
        Ok(page.name.clone())
    }

    /// The name of a sheet goes before a range that is written alike.
    fn named(&self, text: &str) -> Outcome<(Option<String>, Area)> {
        let names = self.page_names();
        if names.iter().any(|name| name == text) {
            return Ok((Some(text.into()), Area::ALL));
        }
        let (page, area) = sheet_and_area(text).unwrap_or((Some(text), Area::ALL));
        let Some(page) = page else { return Ok((None, area)) };
        // Spreadsheets put a name with spaces in apostrophes.
        let is_meant =
            |name: &&String| *name == page || format!("'{}'", name.replace('\'', "''")) == page;
        match names.iter().find(is_meant) {
            Some(name) => Ok((Some(name.clone()), area)),
            None => {
                let fault = Fault::unknown("sheet", page, names.iter().map(String::as_str));
                Err(fault.help(format!("the sheets are {names:?}")))
            }
        }
    }

    /// The first visible sheet with content, unless it lacks the columns that are asked for and
    /// another has them.
    fn unnamed(
        &mut self,
        area: &Area,
        request: Request,
        account: &mut Account,
    ) -> Outcome<Option<String>> {
        let help = "name a sheet as the last argument";
        let mut pages = Vec::new();
        for page in self.book.pages().into_iter().filter(|page| page.is_visible) {
            if self.book.visit(&page.name, &mut |_, _, _| Ok(ControlFlow::Break(())))?.is_break() {
                pages.push(page.name);
            }
        }
        let [first, others @ ..] = &pages[..] else { return Ok(None) };
        if others.is_empty() {
            return Ok(Some(first.clone()));
        }
        if !request.columns.names().is_empty() && !self.has_columns(first, area, request)? {
            let mut fitting = Vec::new();
            for page in others {
                if self.has_columns(page, area, request)? {
                    fitting.push(page);
                }
            }
            match fitting[..] {
                [] => {}
                [only] => return Ok(Some(only.clone())),
                _ => {
                    let reason = format!("several sheets have these columns: {fitting:?}");
                    return Err(file_fault(self.name, reason).help(help));
                }
            }
        }
        let others: Vec<_> = others.iter().map(|page| format!("{page:?}")).collect();
        let reason = format!("only the sheet {first:?} is read, and not {}", others.join(" or "));
        account.warn([file_fault(self.name, reason).help(help)]);
        Ok(Some(first.clone()))
    }

    /// Whether a row near the top has the names, and another row follows.
    fn has_columns(&mut self, page: &str, area: &Area, request: Request) -> Outcome<bool> {
        let sheet = self.sheet(page, area.clone(), &mut Account::default())?;
        let mut rows = rows_with_content(&sheet);
        rows.pop();
        Ok(rows.iter().take(MOST_SEARCHED).any(|&row| {
            request.columns.are_named_in(&sheet.row(row).map(String::from).collect::<Vec<_>>())
        }))
    }

    /// The size that a sheet states is not trusted, and neither is the order of its cells.
    fn sheet(&mut self, page: &str, area: Area, account: &mut Account) -> Outcome<Sheet> {
        let mut totals = self.book.totals(page)?;
        // A range that starts at the totals asks for them.
        totals.retain(|rows| rows.lines.start() > area.lines.start());
        let mut total_lines = Vec::new();
        let mut entries = Vec::new();
        let mut texts = String::new();
        let Self { name, control, .. } = *self;
        let held = self.book.held;
        let _whole = self.book.visit(page, &mut |(row, column), text, form| {
            let line = (row as usize).saturating_add(1);
            if !area.contains(line, column as usize) {
                return Ok(ControlFlow::Continue(()));
            }
            if totals.iter().any(|rows| rows.contains(line, column as usize)) {
                total_lines.push(line);
                return Ok(ControlFlow::Continue(()));
            }
            let end = texts.len() + text.len();
            reserve(name, held, entries.len() as f64, end, control)?;
            entries.push(Entry { line, column, form, text: texts.len()..end });
            texts.push_str(text);
            Ok(ControlFlow::Continue(()))
        })?;

        let mut sheet = Sheet::new(name);
        sheet.area = area;
        sheet.page = (self.book.pages().len() > 1).then(|| page.into());
        self.lay_out(entries, &texts, &mut sheet)?;
        total_lines.sort_unstable();
        total_lines.dedup();
        let remark = Fault::invalid(
            "the workbook marks cells here as a table's totals, so they are skipped",
        );
        account.pass_over(&sheet, &total_lines, 0, Certainty::Doubtful, remark);
        Ok(sheet)
    }

    fn lay_out(&self, mut entries: Vec<Entry>, texts: &str, sheet: &mut Sheet) -> Outcome<()> {
        entries.sort_unstable_by_key(|entry| (entry.line, entry.column, entry.text.start));
        let rows = entries.chunk_by(|a, b| a.line == b.line);
        let width = entries
            .iter()
            .map(|entry| (entry.column as usize).saturating_add(1))
            .max()
            .unwrap_or(0);
        let count = rows.clone().count() as f64 * width as f64;
        reserve(self.name, self.book.held, count, texts.len(), self.control)?;
        let mut cells = Vec::new();
        let mut last_line = 0;
        for row in rows {
            self.control.check()?;
            let line = row[0].line;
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
        Ok(())
    }
}

/// Room for so many cells and bytes of text, beside the bytes that the open workbook holds.
fn reserve(
    name: &str,
    held: f64,
    cells: f64,
    text_length: usize,
    control: &Control,
) -> Outcome<()> {
    let bytes = held + CELL_BYTES * cells + TEXT_COPIES * text_length as f64;
    Ok(control.reserve(bytes, || format!("reading {name}"))?)
}
