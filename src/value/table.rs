//! Tables: named columns of equal length.

use super::{List, Value, quoted, valid_names};
use crate::fault::{Cause, Fault, Outcome, counted};

#[derive(Debug)]
pub struct Table {
    pub columns: Vec<Column>,
    /// A valid name for each column.
    pub names: Vec<String>,
    /// The line of each row, if the table is from a file.
    pub lines: Vec<usize>,
}

#[derive(Debug)]
pub struct Column {
    pub header: String,
    /// Its position in the file, from 1.
    pub number: usize,
    pub cells: List,
    /// The place and the reason of the first cell that is no number, if there is one.
    pub flaw: Option<(String, String)>,
}

impl Column {
    /// The cells, if all are numbers.
    pub fn numbers(&self) -> Outcome<&List> {
        let Some((place, reason)) = self.flaw.clone() else { return Ok(&self.cells) };
        Err(Cause::Data { place, reason }.into())
    }

    /// Whether the column holds labels, and so is no column of numbers with a flaw.
    pub fn is_text(&self) -> bool {
        (0..self.cells.len()).all(|row| matches!(self.cells.get(row), Value::Text(_)))
    }
}

impl Table {
    pub fn new(columns: Vec<Column>, lines: Vec<usize>) -> Self {
        Self {
            names: valid_names(
                &columns.iter().map(|column| column.header.clone()).collect::<Vec<_>>(),
            ),
            columns,
            lines,
        }
    }

    /// A tuple of the header and the cells for each column, as `table` takes them.
    pub fn pairs(&self) -> Value {
        let pair = |column: &Column| {
            List::flat([column.header.as_str().into(), Value::List(column.cells.clone())])
        };
        Value::list(self.columns.iter().map(pair).map(Value::Tuple))
    }

    pub fn height(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    /// The position of the column with that header, name or number.
    pub fn position(&self, key: &Value) -> Outcome<usize> {
        let Value::Text(key) = key else {
            let beyond = || {
                Fault::invalid(format!(
                    "there is no column {key}: the table has {}",
                    counted(self.columns.len(), "column")
                ))
            };
            return key
                .natural()?
                .checked_sub(1)
                .filter(|&at| at < self.columns.len())
                .ok_or_else(beyond);
        };
        let headers = || self.columns.iter().map(|column| column.header.as_str());
        if headers().filter(|header| *header == &**key).count() > 1 {
            return Err(Fault::invalid(format!("several columns are headed {}", quoted(key)))
                .help("choose one by its number"));
        }
        let found = headers()
            .position(|header| header == &**key)
            .or_else(|| self.names.iter().position(|name| name == &**key));
        found.ok_or_else(|| {
            let all: Vec<_> = headers().take(20).map(quoted).collect();
            Fault::unknown("column", key, headers())
                .help(format!("the columns are {}", all.join(", ")))
        })
    }

    /// A column of numbers or of labels. One that mixes them is an error.
    pub fn column(&self, position: usize) -> Outcome<Value> {
        let column = &self.columns[position];
        Ok(Value::List(if column.is_text() { &column.cells } else { column.numbers()? }.clone()))
    }
}
