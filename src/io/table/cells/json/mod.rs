//! The cells of a JSON table: a list of rows or of records, an object of columns or of records, or
//! an object with `points` or `data`.

mod parts;

use crate::control::Control;
use crate::fault::{Fault, Outcome, clipped, listed};
use crate::io::table::account::{Account, Certainty};
use crate::io::table::kinds::{Kind, is_level};
use crate::io::table::request::Request;
use crate::io::table::sheet::{Form, Heading, Sheet};
use crate::message::{Message, Term};
use parts::{Members, array, content, is_nested, is_numbered, keys, member, parse};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::value::RawValue;

/// The members that hold the rows of an object which says more about them.
const ROW_MEMBERS: [&str; 2] = ["points", "data"];
/// What bm and pandas write beside the rows.
const KNOWN_MEMBERS: [&str; 12] = [
    "field",
    "variables",
    "order",
    "algorithm",
    "G",
    "N",
    "multiplicities",
    "projective",
    "hilbert",
    "columns",
    "index",
    "schema",
];
/// The memory for a cell, in lists that may be half full.
const CELL_BYTES: f64 = 64.0;

struct Reader<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    sheet: Sheet,
    request: Request<'a>,
    account: &'a mut Account,
    control: &'a Control,
    /// Whether the member `index` of a record is pandas' row number.
    indexed: bool,
}

pub fn is_valid(text: &str) -> bool {
    parse(text).is_ok()
}

pub fn read(
    text: &str,
    name: &str,
    request: Request,
    account: &mut Account,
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
    let mut reader = Reader { text, line_starts, sheet, request, account, control, indexed: false };
    match values[..] {
        [whole] if let Some(members) = reader.members(whole)? => reader.object(&members)?,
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

    /// The members of an object, or `None` for any other value.
    fn members<'a>(&self, raw: &'a RawValue) -> Outcome<Option<Members<'a>>> {
        let Some(members) = parts::object(raw) else { return Ok(None) };
        let mut seen = FxHashSet::default();
        if let Some(column) = members.iter().position(|(name, _)| !seen.insert(name)) {
            let (name, value) = &members[column];
            let reason = format!("the key {:?} comes twice in one object", clipped(name, 60));
            return Err(self.fault(value, column, reason).help("keep one of its values"));
        }
        Ok(Some(members))
    }

    fn header(&mut self, members: &Members) {
        for (name, value) in members {
            let name = if self.indexed && name == "index" { "" } else { name };
            self.sheet.push(name, Form::Bare, self.line(value));
        }
        self.sheet.end_row();
        self.sheet.heading = Heading::FirstRow;
    }

    fn reserve(&self, rows: usize, columns: usize) -> Outcome<()> {
        let bytes = CELL_BYTES * rows as f64 * columns as f64;
        Ok(self.control.reserve(bytes, || format!("reading {}", self.sheet.name))?)
    }

    fn warn(&mut self, reason: impl Into<String>, help: impl Into<Message>) {
        self.account.warn([self.sheet.flaw(reason).help(help)]);
    }

    fn transposed_call(&self) -> Term {
        Term::Call("transpose", vec![self.request.table_call(None)])
    }

    /// A text that is one object.
    fn object(&mut self, members: &Members) -> Outcome<()> {
        let is_table = |rows: &Vec<&RawValue>| {
            rows.first().is_none_or(|row| is_nested(row)) || members.len() == 1
        };
        let holder = members.iter().position(|(name, _)| ROW_MEMBERS.contains(&name.as_str()));
        if let Some(holder) = holder
            && let Some(rows) = array(members[holder].1).filter(is_table)
            && !self.holds_named_columns(members, &rows)
        {
            self.report_other_members(members, holder)?;
            return self.wrapped_rows(members, &rows);
        }
        if let Some((_, first)) = members.first()
            && let Some(inner) = self.members(first)?
            && self.holds_records(members, &inner)
        {
            self.sheet.row_names = Some(keys(members));
            let records: Vec<_> = members.iter().map(|(_, record)| *record).collect();
            return self.rows(None, &records);
        }
        let is_scalar = |(_, value): &(String, &RawValue)| !is_nested(value);
        if members.len() > 1
            && members.iter().all(is_scalar)
            && self.request.columns.names().is_empty()
        {
            let reason = "this object is read as one row, but it may be one column, \
                          as pandas writes a series";
            let help = "for one row, name its columns or put it in a list; for one column, use";
            self.warn(reason, Message::from(help).call(self.transposed_call()));
        }
        self.columns(members)
    }

    /// Whether the columns that are asked for are members of the object itself, and not columns of
    /// the `rows` that it holds.
    fn holds_named_columns(&mut self, members: &Members, rows: &[&RawValue]) -> bool {
        let wanted = self.request.columns;
        if !wanted.are_named_in(&keys(members)) {
            return false;
        }
        let declared = member(members, &["variables", "columns"]).and_then(array);
        if declared.is_some_and(|names| {
            wanted.are_named_in(&Vec::from_iter(names.into_iter().map(content)))
        }) {
            return false;
        }
        let first_record = rows.first().and_then(|row| parts::object(row));
        if first_record.is_some_and(|record| wanted.are_named_in(&keys(&record))) {
            let reason =
                "these columns are read from the outer object, but its records have them too";
            self.warn(reason, "for those of the records, give the columns by their numbers");
        }
        true
    }

    /// Reports the members beside the one at `holder`, which has the rows.
    fn report_other_members(&mut self, members: &Members, holder: usize) -> Outcome<()> {
        let own = &members[holder].0;
        let mut names = Vec::new();
        let mut lines = Vec::new();
        let mut certainty = Certainty::Plain;
        for (name, value) in members {
            if name == own || KNOWN_MEMBERS.contains(&name.as_str()) {
                continue;
            }
            let has_rows = array(value).is_some_and(|rows| rows.iter().any(|row| is_nested(row)));
            if has_rows && ROW_MEMBERS.contains(&name.as_str()) {
                let reason = format!("there are 2 tables, {own:?} and {name:?}");
                return Err(self.sheet.flaw(reason).help("keep one of them in the file"));
            }
            if !value.get().starts_with('"') {
                certainty = Certainty::Doubtful;
            }
            names.push(format!("{:?}", clipped(name, 30)));
            lines.push(self.line(value));
        }
        let remark = Fault::invalid(format!("{own:?} is read, and not {}", listed(&names)))
            .help("name the columns to read other members");
        self.account.pass_over(&self.sheet, &lines, 0, certainty, remark);
        Ok(())
    }

    /// Whether the outer keys of an object of objects label the rows, as under pandas'
    /// `orient="index"`. By default they name the columns.
    fn holds_records(&mut self, outer: &Members, inner: &Members) -> bool {
        let in_inner = self.request.columns.are_named_in(&keys(inner));
        if in_inner != self.request.columns.are_named_in(&keys(outer)) {
            return in_inner;
        }
        if is_numbered(outer) != is_numbered(inner) {
            return is_numbered(outer);
        }
        let reason = "the outer keys are read as columns, but they may be rows, \
                      as pandas writes them with orient=\"index\"";
        let help = "a file written with orient=\"records\" leaves no doubt; for rows, use";
        self.warn(reason, Message::from(help).call(self.transposed_call()));
        false
    }

    /// The rows of an object that says more about them, as bm's export and pandas' `split` do.
    fn wrapped_rows(&mut self, members: &Members, rows: &[&RawValue]) -> Outcome<()> {
        let field = self.request.field;
        self.indexed =
            member(members, &["schema"]).is_some_and(|schema| schema.get().contains("primaryKey"));
        if let Some(own) = member(members, &["field"]).map(content)
            && own != field.full_name()
            && own != field.to_string()
        {
            let reason = format!("the points were written over {own}, and are read over {field}");
            self.warn(reason, format!("put `field {own}` first"));
        }
        if member(members, &["multiplicities", "projective"]).is_some() {
            let help = Message::from("apply ").function("projective").words(" or ").function("fat");
            self.warn("only the coordinates are read", help.words(" again"));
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
        if rows.first().is_some_and(|row| row.get().starts_with('{')) {
            return self.records(rows);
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

    /// A row that may lack some cells. `owner` is what should have held each.
    fn sparse_row<'a>(
        &mut self,
        cells: impl IntoIterator<Item = (Option<&'a RawValue>, &'a RawValue)>,
    ) -> Outcome<()> {
        for (cell, owner) in cells {
            match cell {
                Some(cell) => self.sheet.push(&content(cell), Form::Bare, self.line(cell)),
                None => self.sheet.push("", Form::Absent, self.line(owner)),
            }
        }
        self.sheet.end_row();
        Ok(self.control.check()?)
    }

    /// There is a column for each key of any record, in the order in which the keys first come.
    fn records(&mut self, rows: &[&RawValue]) -> Outcome<()> {
        let mut header = Members::new();
        let mut positions = Positions::default();
        let mut records = Vec::new();
        for (number, &row) in (1..).zip(rows) {
            self.control.check()?;
            let Some(members) = self.members(row)? else {
                return Err(self.fault(row, 0, format!("record {number} is no object")));
            };
            let mut cells = Vec::new();
            for (name, value) in members {
                let column = positions.of(&name);
                if column == header.len() {
                    header.push((name, value));
                }
                cells.push((column, value));
            }
            records.push(cells);
        }
        self.reserve(rows.len(), header.len())?;
        self.header(&header);
        for (record, &row) in records.into_iter().zip(rows) {
            let cells = spread(record, header.len());
            self.sparse_row(cells.into_iter().map(|cell| (cell, row)))?;
        }
        Ok(())
    }

    /// Each member is a list, or an object from row labels to cells, as pandas writes it. The first
    /// column that is used shows which. A member of the other kind has no cells.
    fn columns(&mut self, members: &Members) -> Outcome<()> {
        self.header(members);
        let used = self.request.columns.positions(&keys(members));
        let are_labelled = used.first().is_some_and(|&at| members[at].1.get().starts_with('{'));
        let mut labels = Positions::default();
        let mut columns = Vec::new();
        for (_, raw) in members {
            columns.push(match (self.members(raw)?, are_labelled) {
                (Some(cells), true) => {
                    cells.into_iter().map(|(label, cell)| (labels.of(&label), cell)).collect()
                }
                (None, false) => {
                    array(raw).unwrap_or_else(|| vec![raw]).into_iter().enumerate().collect()
                }
                _ => Vec::new(),
            });
        }
        let height = columns.iter().flatten().map(|(row, _)| row + 1).max().unwrap_or(0);
        self.reserve(height, columns.len())?;
        self.sheet.row_names = are_labelled.then_some(labels.names);
        let columns: Vec<_> = columns.into_iter().map(|cells| spread(cells, height)).collect();
        for row in 0..height {
            let owners = members.iter().map(|(_, raw)| *raw);
            self.sparse_row(columns.iter().map(|column| column[row]).zip(owners))?;
        }
        Ok(())
    }
}

/// Numbers keys in the order in which they first come.
#[derive(Default)]
struct Positions {
    names: Vec<String>,
    known: FxHashMap<String, usize>,
}

impl Positions {
    fn of(&mut self, name: &str) -> usize {
        if let Some(&position) = self.known.get(name) {
            return position;
        }
        self.known.insert(name.into(), self.names.len());
        self.names.push(name.into());
        self.names.len() - 1
    }
}

/// Each cell at its position in a list of some length.
fn spread(cells: Vec<(usize, &RawValue)>, length: usize) -> Vec<Option<&RawValue>> {
    let mut list = vec![None; length];
    for (position, cell) in cells {
        list[position] = Some(cell);
    }
    list
}
