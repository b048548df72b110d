//! The cells of a JSON table: a list of rows or of records, an object of columns or of records, or
//! an object with `points` or `data`.
//!
//! Values stay slices of the text, which keeps their digits and tells their line.

use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::field::Field;
use crate::io::table::kinds::{Kind, is_level};
use crate::io::table::sheet::{Form, Heading, Sheet};
use crate::io::table::wanted::has_all;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

type Members<'a> = Vec<(String, &'a RawValue)>;

struct Reader<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    sheet: Sheet,
    warnings: &'a mut Vec<Fault>,
    control: &'a Control,
    /// Whether the member `index` of a record is pandas' row number.
    indexed: bool,
}

fn array(raw: &RawValue) -> Option<Vec<&RawValue>> {
    if !raw.get().starts_with('[') {
        return None;
    }
    serde_json::from_str(raw.get()).ok()
}

/// The members in the order of the text.
fn object(raw: &RawValue) -> Option<Members<'_>> {
    if !raw.get().starts_with('{') {
        return None;
    }
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(raw.get()).ok()?;
    let mut members: Members = members.into_iter().collect();
    members.sort_by_key(|(_, value)| value.get().as_ptr());
    Some(members)
}

fn member<'a>(members: &Members<'a>, names: &[&str]) -> Option<&'a RawValue> {
    members.iter().find(|(name, _)| names.contains(&name.as_str())).map(|(_, value)| *value)
}

fn keys(members: &Members) -> Vec<String> {
    members.iter().map(|(name, _)| name.clone()).collect()
}

fn is_numbered(members: &Members) -> bool {
    members.iter().all(|(name, _)| name.parse::<u64>().is_ok())
}

/// The text of a string, and any other value as it is written.
fn content(raw: &RawValue) -> String {
    if raw.get().starts_with('"')
        && let Ok(text) = serde_json::from_str(raw.get())
    {
        return text;
    }
    raw.get().into()
}

/// The values of the text. There are several if it has one on each line.
fn parse(text: &str) -> serde_json::Result<Vec<&RawValue>> {
    serde_json::Deserializer::from_str(text).into_iter().collect()
}

pub fn is_valid(text: &str) -> bool {
    parse(text).is_ok()
}

/// `wanted` are the columns that are asked for by name.
pub fn read(
    text: &str,
    name: &str,
    wanted: &[String],
    field: &Field,
    warnings: &mut Vec<Fault>,
    control: &Control,
) -> Outcome<Sheet> {
    let sheet = Sheet::new(name);
    let values = parse(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split_once(" at line").map_or(&*message, |(cause, _)| cause);
        let column = error.column().saturating_sub(1);
        sheet.fault_at(error.line(), column, format!("this is not valid JSON: {cause}"))
    })?;
    let line_starts = text.match_indices('\n').map(|(at, _)| at + 1).collect();
    let mut reader = Reader { text, line_starts, sheet, warnings, control, indexed: false };
    match values[..] {
        [whole] if let Some(members) = object(whole) => reader.object(&members, wanted, field)?,
        [whole] if let Some(rows) = array(whole) => reader.rows(None, &rows)?,
        _ => reader.rows(None, &values)?,
    }
    Ok(reader.sheet)
}

/// Whether the first of these lists holds names, and not data.
fn starts_with_header(rows: &[&RawValue]) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let Some(cells) = array(first).filter(|_| !rest.is_empty()) else { return false };
    let has_level_in = |column: usize| {
        let mut below = rest.iter().filter_map(|row| array(row)?.get(column).copied());
        below.any(|cell| is_level(&content(cell)))
    };
    cells.iter().enumerate().all(|(column, cell)| {
        let text = content(cell);
        let is_datum = match Kind::of_text(&text) {
            Kind::Truth => true,
            Kind::Level => has_level_in(column),
            _ => false,
        };
        cell.get().starts_with('"') && text.starts_with(char::is_alphabetic) && !is_datum
    })
}

impl Reader<'_> {
    fn line(&self, raw: &RawValue) -> usize {
        let offset = raw.get().as_ptr().addr() - self.text.as_ptr().addr();
        1 + self.line_starts.partition_point(|&start| start <= offset)
    }

    fn fault(&self, raw: &RawValue, column: usize, reason: impl Into<String>) -> Fault {
        self.sheet.fault_at(self.line(raw), column, reason)
    }

    fn row<'a>(&mut self, cells: impl IntoIterator<Item = &'a RawValue>) -> Outcome<()> {
        for cell in cells {
            self.sheet.push(&content(cell), Form::Bare, self.line(cell));
        }
        self.sheet.end_row();
        Ok(self.control.check()?)
    }

    fn header(&mut self, members: &Members) {
        for (name, value) in members {
            let name = if self.indexed && name == "index" { "" } else { name };
            self.sheet.push(name, Form::Bare, self.line(value));
        }
        self.sheet.end_row();
        self.sheet.heading = Heading::FirstRow;
    }

    /// A text that is one object.
    fn object(&mut self, members: &Members, wanted: &[String], field: &Field) -> Outcome<()> {
        let is_table = |rows: &Vec<&RawValue>| {
            rows.first().is_none_or(|row| row.get().starts_with(['[', '{'])) || members.len() == 1
        };
        if let Some(rows) = member(members, &["points", "data"]).and_then(array).filter(is_table) {
            return self.wrapped_rows(members, &rows, field);
        }
        if let Some(inner) = members.first().and_then(|(_, first)| object(first))
            && self.holds_records(members, &inner, wanted)
        {
            self.sheet.row_names = Some(keys(members));
            let records: Vec<_> = members.iter().map(|(_, record)| *record).collect();
            return self.rows(None, &records);
        }
        self.columns(members)
    }

    /// Whether the outer keys of an object of objects label the rows, as under pandas'
    /// `orient="index"`. By default they name the columns.
    fn holds_records(&mut self, outer: &Members, inner: &Members, wanted: &[String]) -> bool {
        if !wanted.is_empty() {
            let in_inner = has_all(&keys(inner), wanted);
            if in_inner != has_all(&keys(outer), wanted) {
                return in_inner;
            }
        }
        if is_numbered(outer) != is_numbered(inner) {
            return is_numbered(outer);
        }
        let reason = "the outer keys are read as columns, but they may be rows, \
                      as pandas writes them with orient=\"index\"";
        let help = "for rows use `transpose(table(file))`; \
                    a file written with orient=\"records\" leaves no doubt";
        self.warnings.push(self.sheet.flaw(reason).help(help));
        false
    }

    /// The rows of an object that says more about them, as bm's export and pandas' `split` do.
    fn wrapped_rows(
        &mut self,
        members: &Members,
        rows: &[&RawValue],
        field: &Field,
    ) -> Outcome<()> {
        self.indexed =
            member(members, &["schema"]).is_some_and(|schema| schema.get().contains("primaryKey"));
        if let Some(own) = member(members, &["field"]).map(content)
            && own != field.full_name()
            && own != field.to_string()
        {
            let reason = format!("the points were written over {own}, and are read over {field}");
            self.warnings.push(self.sheet.flaw(reason).help(format!("put `field {own}` first")));
        }
        if member(members, &["multiplicities", "projective"]).is_some() {
            let warning = self.sheet.flaw("only the coordinates are read");
            self.warnings.push(warning.help("apply `projective` or `fat` again"));
        }
        let header = member(members, &["variables", "columns"]).and_then(array);
        if let Some(labels) = member(members, &["index"]).and_then(array)
            && header.is_some()
            && labels.len() == rows.len()
        {
            self.sheet.row_names = Some(labels.into_iter().map(content).collect());
        }
        self.rows(header, rows)
    }

    fn rows(&mut self, header: Option<Vec<&RawValue>>, rows: &[&RawValue]) -> Outcome<()> {
        if let Some(first) = rows.first().and_then(|row| object(row)) {
            return self.records(&first, rows);
        }
        let is_headed = header.is_some() || starts_with_header(rows);
        self.sheet.heading = if is_headed { Heading::FirstRow } else { Heading::Absent };
        if let Some(header) = header {
            self.row(header)?;
        }
        for &row in rows {
            match array(row) {
                Some(cells) if cells.is_empty() => {
                    return Err(self.fault(row, 0, "this row is empty"));
                }
                Some(cells) => self.row(cells)?,
                None => self.row([row])?,
            }
        }
        Ok(())
    }

    fn records(&mut self, first: &Members, rows: &[&RawValue]) -> Outcome<()> {
        self.header(first);
        for (number, row) in (1..).zip(rows) {
            let members = object(row).unwrap_or_default();
            let mut cells = Vec::with_capacity(first.len());
            for (column, (name, _)) in first.iter().enumerate() {
                let cell = match members.get(column) {
                    Some((own, value)) if own == name => Some(*value),
                    _ => member(&members, &[name]),
                };
                let lacking = || self.fault(row, column, format!("record {number} lacks {name:?}"));
                cells.push(cell.ok_or_else(lacking)?);
            }
            if members.len() > first.len() {
                let reason = format!("record {number} has more members than the first");
                return Err(self.fault(row, first.len(), reason));
            }
            self.row(cells)?;
        }
        Ok(())
    }

    /// Each member is a list, or an object from row labels to cells, as pandas writes it.
    fn columns(&mut self, members: &Members) -> Outcome<()> {
        self.header(members);
        let mut columns: Vec<Vec<&RawValue>> = Vec::new();
        for (column, (name, raw)) in members.iter().enumerate() {
            let (labels, cells) = match object(raw) {
                Some(labelled) => {
                    let (labels, cells) = labelled.into_iter().unzip();
                    (Some(labels), cells)
                }
                None => (None, array(raw).unwrap_or_else(|| vec![raw])),
            };
            if column == 0 {
                self.sheet.row_names = labels;
            } else if cells.len() != columns[0].len() || labels != self.sheet.row_names {
                let reason = format!("{name:?} has other rows than {:?}", members[0].0);
                return Err(self.fault(raw, column, reason));
            }
            columns.push(cells);
        }
        for row in 0..columns.first().map_or(0, Vec::len) {
            self.row(columns.iter().map(|column| column[row]))?;
        }
        Ok(())
    }
}
