//! New tables from old: recoding a column, and turning a table on its side.

use super::{Column, Details, List, Table, Value};
use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::poly::Variables;

/// What `recode` puts in place of which cells.
pub struct Recoding {
    pairs: Vec<(Value, Value)>,
    /// Whether each pair has met a cell.
    used: Vec<bool>,
}

/// A value as the cell of a table.
pub fn cell(value: Value) -> Outcome<Value> {
    match value {
        Value::Text(_) | Value::Number(_) | Value::Element(..) => Ok(value),
        Value::Bool(truth) => Ok(Value::count(truth.into())),
        _ => Err(value.is_not("a number or a string")),
    }
}

/// Whether a cell is the key of a pair. Among texts, a file's `0` is a text too.
fn is_key(cell: &Value, key: &Value) -> bool {
    match (cell, key) {
        (Value::Text(a), Value::Text(b)) => a == b,
        (Value::Number(a), Value::Number(b)) => a == b,
        (Value::Text(text), Value::Number(number)) | (Value::Number(number), Value::Text(text)) => {
            text.parse().as_ref() == Ok(number)
        }
        _ => false,
    }
}

impl Recoding {
    pub fn new(list: &Value) -> Outcome<Self> {
        let mut pairs: Vec<(Value, Value)> = Vec::new();
        for pair in list.entries()? {
            let [key @ (Value::Text(_) | Value::Number(_)), value] = &pair.one_or_many()[..] else {
                return Err(pair
                    .is_not("a pair of a text and its value")
                    .help("list the pairs, as in [(\"steel\", 0), (\"clay\", 5)]"));
            };
            if pairs.iter().any(|(earlier, _)| is_key(earlier, key)) {
                return Err(Fault::invalid(format!("{key} is listed twice")));
            }
            pairs.push((key.clone(), cell(value.clone())?));
        }
        Ok(Self { used: vec![false; pairs.len()], pairs })
    }

    fn apply(&mut self, cell: Value) -> Value {
        match self.pairs.iter().position(|(key, _)| is_key(&cell, key)) {
            Some(at) => {
                self.used[at] = true;
                self.pairs[at].1.clone()
            }
            None => cell,
        }
    }

    /// The keys that no cell has had so far.
    pub fn unused(&self) -> impl Iterator<Item = &Value> {
        self.pairs.iter().zip(&self.used).filter(|(_, used)| !**used).map(|((key, _), _)| key)
    }
}

impl Table {
    pub fn recode(
        &mut self,
        position: usize,
        recoding: &mut Recoding,
        control: &Control,
    ) -> Outcome<()> {
        let old = &self.columns[position];
        let cells = List::collect(old.values().map(|cell| Ok(recoding.apply(cell))), control)?;
        self.columns[position] =
            Column::new(&old.header, old.number, cells, |row| self.place(row, position));
        Ok(())
    }

    /// A first column of texts becomes the header. Without one, the names of the rows do.
    pub fn transposed(&self, control: &Control) -> Outcome<Self> {
        let (headers, kept) = match self.columns.split_first() {
            Some((first, others)) if first.is_text() && !super::levels::are_levels(first) => {
                let texts = first.values().map(|text| text.text().map(String::from));
                (Some(texts.collect::<Outcome<Vec<_>>>()?), others)
            }
            _ => (self.details.row_names.clone(), &self.columns[..]),
        };
        let headless = headers.is_none();
        if headless && self.height() > Variables::MAX {
            return Err(Fault::too_large(format!(
                "a table without a header may have {} columns",
                Variables::MAX
            )));
        }
        let standard = || Variables::standard(self.height()).iter().map(String::from).collect();
        let headers = headers.unwrap_or_else(standard);
        let cell_count = self.height() as f64 * kept.len() as f64;
        control.reserve(cell_count * size_of::<Value>() as f64, || "this table".into())?;
        let first_kept = self.columns.len() - kept.len();
        let mut columns = Vec::new();
        for (row, header) in headers.iter().enumerate() {
            control.check()?;
            let cells = List::flat(kept.iter().map(|column| column.cells.get(row)));
            columns.push(Column::new(header, 0, cells, |at| self.place(row, first_kept + at)));
        }
        let details = Details { headless, ..Details::default() };
        Ok(Self { details, notations: self.notations.clone(), ..Self::new(columns, Vec::new()) })
    }
}
