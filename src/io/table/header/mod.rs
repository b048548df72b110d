//! The third stage: which columns of a sheet count, and what they are called.

pub mod comments;

use super::account::{Account, Certainty};
use super::kinds::{Kind, PANDAS_INDEX, looks_numeric};
use super::request::Wanted;
use super::roles::Roles;
use super::sheet::{Form, Heading, Sheet};
use crate::fault::{Fault, Outcome, counted};
use crate::io::table::roles::survey::Survey;
use rustc_hash::FxHashSet;

#[derive(Debug, PartialEq)]
pub struct Header {
    /// The columns of the sheet that make up the table.
    pub columns: Vec<usize>,
    /// The header of each of `columns`, if the file has one.
    pub names: Option<Vec<String>>,
    /// The column of row labels, which is not among `columns`.
    pub labels: Option<usize>,
    /// The place of a first column that may be an index or a coordinate. Using it is an error.
    pub doubtful: Option<String>,
}

/// The header's cells, with `None` for an empty one.
type Cells = Vec<Option<String>>;

pub fn read(
    survey: &Survey,
    roles: &Roles,
    wanted: &Wanted,
    account: &mut Account,
) -> Outcome<Header> {
    let sheet = survey.sheet;
    let rows = &roles.data[..];
    let mut cells = written_cells(sheet, roles);
    // R's `write.table` has no header cell above the row names.
    let mut has_row_names = false;
    if let Some(cells) = &mut cells
        && cells.len() + 1 == sheet.width(rows[0])
        && starts_with_row_names(survey, rows)
    {
        cells.insert(0, None);
        has_row_names = true;
    }
    check_widths(survey, rows, cells.as_ref(), wanted, account)?;
    let mut columns = used_columns(sheet, rows, cells.as_ref());

    let mut labels = None;
    let mut doubtful = None;
    if let (Some(cells), &[first, _, ..]) = (&cells, &columns[..])
        && (cells[first].is_none()
            || roles.header.is_some_and(|row| heads_index(sheet, row, first)))
    {
        if (has_row_names && first == 0) || is_index(sheet, rows, first) {
            labels = Some(columns.remove(0));
        } else {
            doubtful = Some(sheet.place(roles.header.unwrap_or(rows[0]), first));
        }
    }

    let is_numbering = sheet.heading == Heading::Unknown
        && roles.header.is_some_and(|row| survey.is_numbering(row));
    let names = cells.filter(|_| !is_numbering).map(|cells| {
        columns.iter().map(|&column| cells[column].clone().unwrap_or_default()).collect()
    });
    Ok(Header { columns, names, labels, doubtful })
}

fn heads_index(sheet: &Sheet, row: usize, column: usize) -> bool {
    let (text, form) = sheet.entry(row, column);
    text == PANDAS_INDEX && form != Form::Literal
}

fn written_cells(sheet: &Sheet, roles: &Roles) -> Option<Cells> {
    let Some(row) = roles.header else {
        return Some(comments::header(sheet, roles)?.cells.iter().cloned().map(Some).collect());
    };
    let cell = |column| sheet.is_filled(row, column).then(|| sheet.cell(row, column).into());
    Some((0..sheet.width(row)).map(cell).collect())
}

/// Whether the first column holds texts, or distinct quoted cells, or counts up from 0 or 1.
fn starts_with_row_names(survey: &Survey, rows: &[usize]) -> bool {
    let sheet = survey.sheet;
    let is_text = |&row: &usize| {
        let kind = survey.kind(row, 0);
        !kind.is_value() && !matches!(kind, Kind::Generator | Kind::Empty)
    };
    let mut seen = FxHashSet::default();
    let is_quoted_name =
        |&row: &usize| sheet.form(row, 0) == Form::Quoted && seen.insert(sheet.cell(row, 0));
    let counts_from = |start: usize| {
        (start..).zip(rows).all(|(count, &row)| sheet.cell(row, 0) == count.to_string())
    };
    // Between commas, one cell too many is more likely a decimal comma.
    let counts = || sheet.separator != Some(',') && (counts_from(0) || counts_from(1));
    rows.iter().all(is_text) || counts() || rows.iter().all(is_quoted_name)
}

/// A number beyond the last column shows that the cells of its row have shifted. Words there are a
/// remark in the margin, which is passed over if the columns are listed.
fn check_widths(
    survey: &Survey,
    rows: &[usize],
    cells: Option<&Cells>,
    wanted: &Wanted,
    account: &mut Account,
) -> Outcome<()> {
    let sheet = survey.sheet;
    let width = cells.map_or(sheet.width(rows[0]), Vec::len);
    let beyond = |row: usize| (width..sheet.width(row)).filter(move |&at| sheet.is_filled(row, at));
    let too_wide: Vec<_> = rows.iter().copied().filter(|&row| beyond(row).count() > 0).collect();
    let is_remark = |row: usize| {
        (matches!(wanted, Wanted::Listed { .. }) || sheet.reach(row) <= width)
            && beyond(row).all(|column| survey.kind(row, column) == Kind::Word)
    };
    let Some(&row) = too_wide.iter().find(|&&row| !is_remark(row)) else {
        let remark = Fault::invalid("the text beyond the last column is skipped");
        account.pass_over(sheet, &sheet.lines(&too_wide), width, Certainty::Doubtful, remark);
        return Ok(());
    };
    let model = if cells.is_some() { "header" } else { "first" };
    let reason =
        format!("this row has {}, but the {model} has {width}", counted(sheet.reach(row), "cell"));
    let help = "every row needs the same cells; decimal commas need `;` between the cells";
    Err(sheet.fault(row, width, reason).help(help))
}

/// The columns that have a name or any content.
fn used_columns(sheet: &Sheet, rows: &[usize], cells: Option<&Cells>) -> Vec<usize> {
    let has_content = |column: usize| rows.iter().any(|&row| sheet.is_filled(row, column));
    if let Some(cells) = cells {
        return (0..cells.len()).filter(|&at| cells[at].is_some() || has_content(at)).collect();
    }
    // Without a header, an empty column between others may be a coordinate that went missing.
    let mut all = 0..sheet.width(rows[0]);
    match (all.clone().find(|&at| has_content(at)), all.rfind(|&at| has_content(at))) {
        (Some(first), Some(last)) => (first..=last).collect(),
        _ => Vec::new(),
    }
}

/// Whether a column holds row labels: texts, or distinct whole numbers.
fn is_index(sheet: &Sheet, rows: &[usize], column: usize) -> bool {
    let mut cells = rows.iter().map(|&row| sheet.cell(row, column));
    let mut seen = FxHashSet::default();
    cells.clone().all(|cell| !cell.is_empty() && !looks_numeric(cell))
        || cells.all(|cell| cell.parse::<u64>().is_ok_and(|number| seen.insert(number)))
}

#[test]
fn labels_and_empty_columns_are_set_aside() {
    let field = crate::field::Field::rationals();
    for (lines, columns, names, labels) in [
        ("u,v,\n1,2,", &[0, 1][..], Some("u v"), None),
        (",u,v\n7,1,2\n3,1,2", &[1, 2], Some("u v"), Some(0)),
        ("u,v\nfirst,1,2", &[1, 2], Some("u v"), Some(0)),
        (",0,1\n0,5,6", &[1, 2], None, Some(0)),
        (",5,,6,\n,7,,8,", &[1, 2, 3], None, None),
    ] {
        let sheet = Sheet::of(lines);
        let survey = Survey::new(&sheet, &field);
        let mut account = Account::default();
        let roles =
            super::roles::assign(&survey, super::Request::all(&field), &mut account).unwrap();
        let names = names.map(|names| names.split(' ').map(String::from).collect());
        let expected = Header { columns: columns.into(), names, labels, doubtful: None };
        assert_eq!(read(&survey, &roles, &Wanted::All, &mut account).unwrap(), expected, "{lines}");
    }
}
