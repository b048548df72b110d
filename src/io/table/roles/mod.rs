//! The role of each row of a sheet. Whatever is passed over and could be data is reported.

mod opening;
pub mod summaries;
pub mod survey;
mod units;

use super::kinds::{Kind, is_rule};
use super::sheet::{Form, Heading, Sheet};
use crate::fault::{Fault, Outcome};
use opening::Opening;
use survey::Survey;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Blank,
    Rule,
    Title,
    Header,
    Units,
    Data,
    Summary,
}

pub struct Roles {
    /// One for each row of the sheet.
    pub of_row: Vec<Role>,
    pub header: Option<usize>,
    /// The rows of data. There is at least one.
    pub data: Vec<usize>,
}

pub fn assign(survey: &Survey, warnings: &mut Vec<Fault>) -> Outcome<Roles> {
    let sheet = survey.sheet;
    let mut of_row: Vec<_> = (0..sheet.height()).map(|row| role_by_looks(sheet, row)).collect();
    let mut rows = rows_with(Role::Data, &of_row);
    if rows.is_empty() {
        return Err(sheet.flaw("there are no rows"));
    }

    let summaries = rows.split_off(rows.len() - summaries::count(survey, &rows));
    for &row in &summaries {
        of_row[row] = Role::Summary;
    }

    let opening = match sheet.heading {
        Heading::Unknown => opening::find(survey, &rows, warnings),
        Heading::FirstRow => Opening { header: Some(0), units: None, data: 1 },
        Heading::Absent => Opening { header: None, units: None, data: 0 },
    };
    if opening.data == rows.len() {
        return Err(sheet.flaw("there is a header but no data"));
    }
    for (at, &row) in rows[..opening.data].iter().enumerate() {
        of_row[row] = match Some(at) {
            at if at == opening.header => Role::Header,
            at if at == opening.units => Role::Units,
            _ => Role::Title,
        };
    }
    keep_rows_of_dashes(survey, &mut of_row, rows[opening.data]);

    let header = opening.header.map(|at| rows[at]);
    drop(rows);
    let roles = Roles { header, data: rows_with(Role::Data, &of_row), of_row };
    warnings.extend(title_warning(survey, &roles));
    warnings.extend(blank_warning(sheet, &roles));
    warnings.extend(generator_warning(survey, &roles));
    warnings.extend(summaries::kept_warning(survey, &roles.data));
    warnings.extend(summaries::skipped_warning(survey, &summaries));
    Ok(roles)
}

fn rows_with(role: Role, of_row: &[Role]) -> Vec<usize> {
    (0..of_row.len()).filter(|&row| of_row[row] == role).collect()
}

/// Blank, a rule, or for now data.
fn role_by_looks(sheet: &Sheet, row: usize) -> Role {
    let starts_with_datum = sheet.cell(row, 0).starts_with(char::is_alphanumeric);
    if starts_with_datum || sheet.heading != Heading::Unknown {
        return Role::Data;
    }
    let mut filled = sheet.filled(row).map(|column| sheet.entry(row, column));
    if filled.clone().next().is_none() {
        return Role::Blank;
    }
    let is_stroke =
        |(text, form): (&str, Form)| form == Form::Bare && (text == "-" || is_rule(text));
    if !filled.clone().all(is_stroke) {
        return Role::Data;
    }
    // Single dashes are signs, except in the second line of a Markdown table.
    let is_markdown_rule = row == 1 && sheet.separator == Some('|') && !sheet.is_filled(row, 0);
    if is_markdown_rule || filled.any(|(text, _)| text != "-") { Role::Rule } else { Role::Data }
}

/// Amid the data, dashes in every cell may be missing values, which must not vanish. They are a rule
/// only if they repeat one from above the data, or stand over the summaries.
fn keep_rows_of_dashes(survey: &Survey, of_row: &mut [Role], first_data: usize) {
    let sheet = survey.sheet;
    let width = survey.count_filled(first_data);
    let last_above = of_row[..first_data].iter().rposition(|&role| role == Role::Rule);
    let first_above = of_row[..first_data].iter().position(|&role| role == Role::Rule);
    for row in first_data..of_row.len() {
        if of_row[row] != Role::Rule || survey.count_filled(row) != width {
            continue;
        }
        let is_repeat =
            |above: Option<usize>| above.is_some_and(|a| sheet.row(a).eq(sheet.row(row)));
        let borders_summary =
            of_row[row - 1] == Role::Summary || of_row.get(row + 1) == Some(&Role::Summary);
        if !is_repeat(first_above) && !is_repeat(last_above) && !borders_summary {
            of_row[row] = Role::Data;
        }
    }
}

/// A short title above a header is plain to see, and needs no warning.
fn title_warning(survey: &Survey, roles: &Roles) -> Option<Fault> {
    let width = survey.sheet.width(roles.data[0]).max(2);
    let row = (0..roles.data[0]).find(|&row| {
        roles.of_row[row] == Role::Title
            && (roles.header.is_none() || survey.count_filled(row) == width)
    })?;
    Some(survey.sheet.fault(row, 0, "this line is taken for a title, and skipped"))
}

fn blank_warning(sheet: &Sheet, roles: &Roles) -> Option<Fault> {
    let row = (roles.data[0]..*roles.data.last()?).find(|&row| roles.of_row[row] == Role::Blank)?;
    Some(sheet.fault(row, 0, "rows of empty cells are skipped"))
}

fn generator_warning(survey: &Survey, roles: &Roles) -> Option<Fault> {
    let first = roles.data[0];
    if roles.header.is_some() || !survey.kinds(first).all(|kind| kind == Kind::Generator) {
        return None;
    }
    Some(survey.sheet.fault(first, 0, "this is read as the field's generator, and not as a header"))
}

#[test]
fn each_row_gets_its_role() {
    use Role::*;
    let field = crate::field::Field::rationals();
    for (lines, expected) in [
        (
            "My runs\n,\nrun,t\n,(C)\n---,---\nA,1\n,\nB,2\n===,===\nTotal,3",
            &[Title, Blank, Header, Units, Rule, Data, Blank, Data, Rule, Summary][..],
        ),
        ("x,y\n1,2\n--,--\n3,4\n-----", &[Header, Data, Data, Data, Rule]),
        ("A,B\n-,-\n+,-", &[Header, Data, Data]),
        ("2020,2021\n---,---\n1,2\n---,---\n3,4", &[Header, Rule, Data, Rule, Data]),
    ] {
        let sheet = Sheet::of(lines);
        let roles = assign(&Survey::new(&sheet, &field), &mut Vec::new()).unwrap();
        assert_eq!(roles.of_row, expected, "{lines}");
    }
}
