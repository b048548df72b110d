//! The second stage: the role of each row of a sheet.

pub mod blocks;
mod opening;
pub mod summaries;
pub mod survey;
mod units;

use super::account::{Account, Certainty};
use super::kinds::{Kind, is_rule};
use super::request::Request;
use super::sheet::{Form, Heading, SPACES, Sheet};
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
    Footnote,
}

pub struct Roles {
    /// One for each row of the sheet.
    pub of_row: Vec<Role>,
    pub header: Option<usize>,
    /// The rows of data. There is at least one.
    pub data: Vec<usize>,
}

/// The rows that are not blank or rules.
pub fn rows_with_content(sheet: &Sheet) -> Vec<usize> {
    (0..sheet.height()).filter(|&row| role_by_looks(sheet, row) == Role::Data).collect()
}

pub fn assign(survey: &Survey, request: Request, account: &mut Account) -> Outcome<Roles> {
    let sheet = survey.sheet;
    let mut of_row: Vec<_> = (0..sheet.height()).map(|row| role_by_looks(sheet, row)).collect();
    let content = rows_with(Role::Data, &of_row);
    if content.is_empty() {
        return Err(sheet.flaw("there are no rows"));
    }

    let (rows, footnotes) = content.split_at(content.len() - count_footnotes(survey, &content));
    let (rows, summaries) = rows.split_at(rows.len() - summaries::count(survey, rows));
    let opening = match sheet.heading {
        Heading::Unknown => opening::find(survey, rows, request.columns, account),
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
    for &row in summaries {
        of_row[row] = Role::Summary;
    }
    for &row in footnotes {
        of_row[row] = Role::Footnote;
    }
    keep_rows_of_dashes(survey, &mut of_row, rows[opening.data]);

    let header = opening.header.map(|at| rows[at]);
    let roles = Roles { header, data: rows_with(Role::Data, &of_row), of_row };
    if sheet.heading == Heading::Unknown {
        require_one_table(survey, &content, &roles, request)?;
    }
    report_titles(survey, &roles, account);
    account.warn(blank_warning(sheet, &roles));
    account.warn(misfit_warning(survey, &roles));
    account.warn(generator_warning(survey, &roles));
    account.warn(summaries::kept_warning(survey, &roles.data));
    summaries::report(survey, summaries, account);
    report_footnotes(sheet, footnotes, account);
    Ok(roles)
}

/// `content` are the rows that are not blank or rules.
fn require_one_table(
    survey: &Survey,
    content: &[usize],
    roles: &Roles,
    request: Request,
) -> Outcome<()> {
    let mut tables = blocks::stacked(survey, content, roles.data[0]);
    if tables.len() < 2 {
        tables = blocks::under_hidden_headers(survey, roles);
    }
    if tables.len() > 1 { Err(blocks::refusal(survey.sheet, &tables, request)) } else { Ok(()) }
}

pub fn rows_with(role: Role, of_row: &[Role]) -> Vec<usize> {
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

/// How many of the last of `rows` are remarks under the table. They hold no value, and have not the
/// shape of the data. They follow a gap, or else each is a lone text under a number.
fn count_footnotes(survey: &Survey, rows: &[usize]) -> usize {
    let sheet = survey.sheet;
    let Some(last) = rows.iter().rposition(|&row| !survey.is_words(row)) else { return 0 };
    if sheet.heading != Heading::Unknown || !survey.has(rows[last], Kind::Number) {
        return 0;
    }
    let width = survey.count_filled(rows[last]);
    let is_remark = |&row: &usize| {
        let filled = survey.count_filled(row);
        let is_written_as_text = |column| sheet.form(row, column) == Form::Literal;
        (filled != width
            || (filled == 1 && survey.is_prose(row))
            || sheet.separator == Some(SPACES))
            && !sheet.filled(row).any(is_written_as_text)
    };
    let first_remark =
        rows.len() - rows[last + 1..].iter().rev().take_while(|r| is_remark(r)).count();
    let starts_remarks = |&at: &usize| {
        let row = rows[at];
        let is_under_number = |column| survey.kind(rows[last], column) == Kind::Number;
        sheet.has_gap(rows[at - 1], row)
            || (width > 1
                && survey.count_filled(row) == 1
                && sheet.filled(row).all(is_under_number))
    };
    (first_remark..rows.len()).find(starts_remarks).map_or(0, |at| rows.len() - at)
}

fn report_footnotes(sheet: &Sheet, rows: &[usize], account: &mut Account) {
    let reason = match rows {
        [_] => "this line is taken for a remark, and skipped",
        _ => "these lines are taken for remarks, and skipped",
    };
    account.pass_over(sheet, &sheet.lines(rows), 0, Certainty::Doubtful, Fault::invalid(reason));
}

/// Short titles without values above a header are plain to see.
fn report_titles(survey: &Survey, roles: &Roles, account: &mut Account) {
    let sheet = survey.sheet;
    let titles = rows_with(Role::Title, &roles.of_row[..roles.data[0]]);
    let width = sheet.width(roles.data[0]).max(2);
    let may_be_data = |&row: &usize| {
        // Between spaces, the numbers in a title such as `Run 12 of 2024` are cells.
        let has_value = survey.has_datum(row) && sheet.separator != Some(SPACES);
        has_value || survey.count_filled(row) == width
    };
    let is_doubtful = roles.header.is_none() || titles.iter().any(may_be_data);
    let certainty = if is_doubtful { Certainty::Doubtful } else { Certainty::Plain };
    let reason = match titles[..] {
        [_] => "this line is taken for a title, and skipped",
        _ => "these lines are taken for titles, and skipped",
    };
    account.pass_over(sheet, &sheet.lines(&titles), 0, certainty, Fault::invalid(reason));
}

fn blank_warning(sheet: &Sheet, roles: &Roles) -> Option<Fault> {
    let row = (roles.data[0]..*roles.data.last()?).find(|&row| roles.of_row[row] == Role::Blank)?;
    Some(sheet.fault(row, 0, "rows of empty cells are skipped"))
}

/// A row such as `Dilution,10` under the data spoils only some columns, and would pass in the others.
fn misfit_warning(survey: &Survey, roles: &Roles) -> Option<Fault> {
    let sheet = survey.sheet;
    let is_misfit = |above: usize, row: usize| {
        let lacks_number = |column: usize| {
            survey.kind(above, column) == Kind::Number
                && matches!(survey.kind(row, column), Kind::Word | Kind::Empty)
        };
        survey.kind(row, 0) == Kind::Word
            && survey.has_datum(row)
            && sheet.filled(above).any(lacks_number)
    };
    let mut pairs = roles.data.windows(2);
    let pair = pairs.find(|pair| sheet.has_gap(pair[0], pair[1]) && is_misfit(pair[0], pair[1]))?;
    let reason = "this row is read as data, but it follows a gap and has another shape";
    Some(sheet.fault(pair[1], 0, reason).help("if it is none, choose the data by their range"))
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
        ("x,y\n-,-\n1,2\n\nMade by hand", &[Header, Units, Data, Footnote]),
        ("A,B\n-,-\n0,0\n+,+", &[Header, Data, Data, Data]),
        ("A,B\n-,-\n+,-", &[Header, Data, Data]),
        ("2020,2021\n---,---\n1,2\n---,---\n3,4", &[Header, Rule, Data, Rule, Data]),
    ] {
        let sheet = Sheet::of(lines);
        let roles =
            assign(&Survey::new(&sheet, &field), Request::all(&field), &mut Account::default())
                .unwrap();
        assert_eq!(roles.of_row, expected, "{lines}");
    }
}
