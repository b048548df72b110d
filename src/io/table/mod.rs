//! Reading tables, in four stages. Each has a folder, and sees only what the ones before it have made.
//!
//! | stage | makes |
//! | --- | --- |
//! | `cells` | A sheet of texts, from a text file, JSON or a workbook |
//! | `roles` | Title, header, data or other, for each row |
//! | `header` | The columns that count, with their names |
//! | `values` | A [`Table`] of exact numbers and texts |
//!
//! No stage drops a row in silence: `account` has the rule, and asserts it.

mod account;
mod area;
mod cells;
mod header;
mod kinds;
pub mod marks;
mod request;
mod roles;
mod sheet;
#[cfg(test)]
mod tests;
mod values;

pub use header::comments::Gap;
pub use request::{Part, Request, Wanted};

use crate::control::Control;
use crate::fault::{Outcome, Remarks};
use crate::value::Table;
use account::Account;
use header::comments;
use roles::survey::Survey;
use roles::{Role, blocks};
use std::path::Path;

pub struct Loaded {
    pub table: Table,
    /// The sheet of the workbook, if it has several.
    pub sheet: Option<String>,
    /// Whether the file named its columns.
    pub headed: bool,
    /// The places where blank lines or comments stand between two rows of data.
    pub gaps: Vec<Gap>,
    /// The labels of the rows, if the file has them in a column that is no part of the table.
    pub row_names: Option<Vec<String>>,
    /// For each column, its cells as they are written, if they may be code words: runs of digits of
    /// which one has a leading zero, or words of 0 and 1 that have one length of 2 or more.
    pub digits: Vec<Option<Vec<String>>>,
    pub remarks: Remarks,
}

pub fn read_table(path: &Path, request: Request, control: &Control) -> Outcome<Loaded> {
    parse_table(&super::read_file(path, control)?, &path.display().to_string(), request, control)
}

pub fn parse_table(
    bytes: &[u8],
    name: &str,
    request: Request,
    control: &Control,
) -> Outcome<Loaded> {
    let mut account = Account::default();
    let sheet = cells::read(bytes, name, request, &mut account, control)?;
    let survey = Survey::new(&sheet, request.field);
    let roles = roles::assign(&survey, request, &mut account)?;
    cells::check_skipped_text(bytes, &sheet, &roles, request, control)?;
    if let Some(row) = roles.header {
        account.warn(blocks::side_by_side(&survey, &[&[row], &roles.data[..]].concat(), request)?);
    }
    account.warn(comments::lost_rows_warning(&survey, &roles));
    let header = header::read(&survey, &roles, request.columns, &mut account)?;

    let used = request.columns.positions(&values::headers(&header));
    let used: Vec<_> = used.into_iter().map(|position| header.columns[position]).collect();
    let table = values::table(&sheet, &roles.data, &header, &used, request.field, control)?;
    if cells::is_workbook(bytes) {
        account.warn(values::round_number_warning(&sheet, &roles.data, &used));
    }
    let remarks = account.close(&sheet, |row, column| match roles.of_row[row] {
        Role::Rule | Role::Header => true,
        Role::Data => {
            header.labels == Some(column) || header.columns.binary_search(&column).is_ok()
        }
        Role::Blank | Role::Title | Role::Units | Role::Summary | Role::Footnote => false,
    });

    let name_of = |&row: &usize| match header.labels {
        Some(column) => Some(sheet.cell(row, column).into()),
        None => sheet.row_name(row).map(String::from),
    };
    let words_in =
        |&column: &usize| values::code_words(values::written_cells(&sheet, &roles.data, column));
    Ok(Loaded {
        table,
        sheet: sheet.page.clone(),
        headed: header.names.is_some(),
        gaps: comments::gaps(&sheet, &roles),
        row_names: roles.data.iter().map(name_of).collect(),
        digits: header.columns.iter().map(words_in).collect(),
        remarks,
    })
}
