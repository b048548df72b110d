//! JSON tables: a list of rows or of records, an object of columns, or an object with `points`.
//!
//! Values stay slices of the text, which keeps their digits and tells their line.

use super::Sheet;
use crate::control::Control;
use crate::fault::{Cause, Outcome};
use crate::field::Field;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

type Members<'a> = Vec<(String, &'a RawValue)>;

struct Reader<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    sheet: &'a mut Sheet,
    control: &'a Control,
    /// Whether the member `index` of a record is pandas' row number.
    indexed: bool,
}

fn array(raw: &RawValue) -> Option<Vec<&RawValue>> {
    raw.get().starts_with('[').then(|| serde_json::from_str(raw.get()).ok())?
}

/// The members in the order of the text.
fn object(raw: &RawValue) -> Option<Members<'_>> {
    let members: BTreeMap<String, &RawValue> =
        raw.get().starts_with('{').then(|| serde_json::from_str(raw.get()).ok())??;
    let mut members: Members = members.into_iter().collect();
    members.sort_by_key(|(_, value)| value.get().as_ptr());
    Some(members)
}

fn member<'a>(members: &Members<'a>, names: &[&str]) -> Option<&'a RawValue> {
    members.iter().find(|(name, _)| names.contains(&name.as_str())).map(|(_, value)| *value)
}

pub fn read(text: &str, field: &Field, sheet: &mut Sheet, control: &Control) -> Outcome<()> {
    let values: Result<Vec<&RawValue>, _> =
        serde_json::Deserializer::from_str(text).into_iter().collect();
    let values = values.map_err(|error| {
        let reason = format!(
            "this is not valid JSON: {}",
            error.to_string().split(" at line").next().unwrap_or_default()
        );
        Cause::Data {
            place: sheet.place_at(error.line(), error.column().saturating_sub(1)),
            reason,
        }
    })?;
    let line_starts = text.match_indices('\n').map(|(at, _)| at + 1).collect();
    let mut reader = Reader { text, line_starts, sheet, control, indexed: false };
    let [whole] = values[..] else { return reader.rows(None, &values) };
    let Some(members) = object(whole) else {
        return reader.rows(None, &array(whole).unwrap_or(values));
    };
    // pandas may number the records, or the cells of each column.
    let numbered = |members: &Members| members.iter().all(|(name, _)| name.parse::<u64>().is_ok());
    if numbered(&members)
        && members
            .first()
            .and_then(|(_, record)| object(record))
            .is_some_and(|record| !numbered(&record))
    {
        return reader.rows(None, &members.iter().map(|(_, record)| *record).collect::<Vec<_>>());
    }
    reader.indexed =
        member(&members, &["schema"]).is_some_and(|schema| schema.get().contains("primaryKey"));
    let is_table = |rows: &Vec<&RawValue>| {
        rows.first().is_none_or(|row| row.get().starts_with(['[', '{'])) || members.len() == 1
    };
    let Some(rows) = member(&members, &["points", "data"]).and_then(array).filter(is_table) else {
        return reader.columns(&members);
    };
    if let Some(own) = member(&members, &["field"])
        .map(content)
        .filter(|own| *own != field.full_name() && *own != field.to_string())
    {
        let warning = reader
            .sheet
            .flaw(format!("the points were written over {own}, and are read over {field}"));
        reader.sheet.warnings.push(warning.help(format!("put `field {own}` first")));
    }
    if member(&members, &["multiplicities", "projective"]).is_some() {
        reader.sheet.warnings.push(
            reader
                .sheet
                .flaw("only the coordinates are read")
                .help("apply `projective` or `fat` again"),
        );
    }
    reader.rows(member(&members, &["variables", "columns"]).and_then(array), &rows)
}

/// The text of a string, and any other value as it is written.
fn content(raw: &RawValue) -> String {
    raw.get()
        .starts_with('"')
        .then(|| serde_json::from_str(raw.get()).ok())
        .flatten()
        .unwrap_or_else(|| raw.get().into())
}

impl Reader<'_> {
    fn line(&self, raw: &RawValue) -> usize {
        let offset = raw.get().as_ptr().addr() - self.text.as_ptr().addr();
        1 + self.line_starts.partition_point(|&start| start <= offset)
    }

    fn row<'a>(&mut self, cells: impl IntoIterator<Item = &'a RawValue>) -> Outcome<()> {
        cells.into_iter().for_each(|cell| self.sheet.push(&content(cell), self.line(cell)));
        self.sheet.end_row();
        Ok(self.control.check()?)
    }

    fn header(&mut self, members: &Members) {
        let indexed = self.indexed;
        members.iter().for_each(|(name, value)| {
            self.sheet.push(if indexed && name == "index" { "" } else { name }, self.line(value))
        });
        self.sheet.end_row();
        self.sheet.headed = Some(true);
    }

    fn fault(&self, raw: &RawValue, column: usize, reason: String) -> Cause {
        Cause::Data { place: self.sheet.place_at(self.line(raw), column), reason }
    }

    fn rows(&mut self, header: Option<Vec<&RawValue>>, rows: &[&RawValue]) -> Outcome<()> {
        if let Some(first) = rows.first().and_then(|row| object(row)) {
            return self.records(&first, rows);
        }
        let named = |row: &&RawValue| {
            array(row).is_some_and(|cells| {
                cells.iter().all(|cell| {
                    content(cell).starts_with(char::is_alphabetic) && cell.get().starts_with('"')
                })
            })
        };
        self.sheet.headed =
            Some(header.is_some() || (rows.len() > 1 && rows.first().is_some_and(named)));
        self.row(header.unwrap_or_default())?;
        rows.iter().try_for_each(|&row| match array(row) {
            Some(cells) if cells.is_empty() => {
                Err(self.fault(row, 0, "this row is empty".into()).into())
            }
            cells => self.row(cells.unwrap_or_else(|| vec![row])),
        })
    }

    fn records(&mut self, first: &Members, rows: &[&RawValue]) -> Outcome<()> {
        self.header(first);
        rows.iter().enumerate().try_for_each(|(index, row)| {
            let members = object(row).unwrap_or_default();
            let cells = first.iter().enumerate().map(|(column, (name, _))| {
                let in_place =
                    members.get(column).filter(|(own, _)| own == name).map(|(_, value)| *value);
                in_place.or_else(|| member(&members, &[name])).ok_or_else(|| {
                    self.fault(row, column, format!("record {} lacks {name:?}", index + 1))
                })
            });
            let cells = cells.collect::<Result<Vec<_>, _>>()?;
            if members.len() > first.len() {
                return Err(self
                    .fault(
                        row,
                        first.len(),
                        format!("record {} has more members than the first", index + 1),
                    )
                    .into());
            }
            self.row(cells)
        })
    }

    /// Each member is a list, or an object from row labels to cells, as pandas writes it.
    fn columns(&mut self, members: &Members) -> Outcome<()> {
        self.header(members);
        let (mut columns, mut labels): (Vec<Vec<_>>, _) = (Vec::new(), None);
        for (column, (name, raw)) in members.iter().enumerate() {
            let (own, cells): (Vec<_>, Vec<_>) = object(raw).map_or_else(
                || (Vec::new(), array(raw).unwrap_or(vec![raw])),
                |cells| cells.into_iter().unzip(),
            );
            if columns.first().is_some_and(|first| first.len() != cells.len())
                || *labels.get_or_insert_with(|| own.clone()) != own
            {
                return Err(self
                    .fault(raw, column, format!("{name:?} has other rows than {:?}", members[0].0))
                    .into());
            }
            columns.push(cells);
        }
        (0..columns.first().map_or(0, Vec::len))
            .try_for_each(|row| self.row(columns.iter().map(|column| column[row])))
    }
}
