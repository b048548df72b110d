//! Point sets from columns, with the place of any cell that is no element.

use crate::failure::{Flaw, failure};
use crate::field::Field;
use crate::job;
use crate::value::Value;
use crate::wording::Wording;
use bm::lang::{self, Contents, Diagnostic, Scope};
use bm::{Element, PointSet};
use pyo3::prelude::*;

/// The row and the column of a cell.
type Place = [usize; 2];

/// The points with these columns. Over an extension of F_p, there is also the place of an integer
/// that may have been meant as an element, and the warning for it.
#[pyfunction]
pub fn points(
    job: &Bound<PyAny>,
    columns: Vec<Value>,
    field: Field,
) -> PyResult<(Value, Option<(Place, String)>)> {
    let Field(field) = field;
    let made = job::run(job, move |_| {
        let mut coordinates = Vec::new();
        for (at, Value(column)) in columns.iter().enumerate() {
            match elements(column, &field) {
                Ok(elements) => coordinates.push(elements),
                Err((row, reason)) => return Ok(Err(Flaw { place: vec![row, at], reason })),
            }
        }
        let points = PointSet::from_coordinates(&field, coordinates)?;
        Ok(Ok((Value(points.into()), reduced_integer(&columns, &field))))
    });
    Ok(made??)
}

/// The points in the rows of an array of `int64`. No cell needs a look, so none becomes a value.
#[pyfunction]
pub fn integer_points(
    job: &Bound<PyAny>,
    bytes: &[u8],
    dimension: usize,
    field: Field,
) -> PyResult<Value> {
    let cells: Vec<_> = bytes.as_chunks().0.iter().copied().map(i64::from_ne_bytes).collect();
    job::run(job, move |_| {
        let columns = (0..dimension).map(|first| cells.iter().skip(first).step_by(dimension));
        Ok(Value(PointSet::from_coordinates(&field.0, columns)?.into()))
    })
}

/// The error has the row of a cell, and the reason.
fn elements(column: &lang::Value, field: &bm::Field) -> Result<Vec<Element>, (usize, String)> {
    let cells = column.entries().expect("a column is a list");
    let mut elements = Vec::with_capacity(cells.len());
    for (row, cell) in cells.enumerate() {
        let element = match cell.contents() {
            Contents::Number(number) => field.element(number),
            Contents::Bool(truth) => field.element(truth),
            Contents::Element(element) => field.element(element),
            _ => return Err((row, format!("{cell} is not a number"))),
        };
        elements.push(element.map_err(|error| (row, error.to_string()))?);
    }
    Ok(elements)
}

fn reduced_integer(columns: &[Value], field: &bm::Field) -> Option<(Place, String)> {
    if field.degree() == 1 {
        return None;
    }
    for (at, Value(column)) in columns.iter().enumerate() {
        for (row, cell) in column.entries()?.enumerate() {
            if let Contents::Number(number) = cell.contents()
                && let Some(warning) = Diagnostic::of_entering(number, field)
            {
                return Some(([row, at], Wording::PYTHON.diagnostic(&warning)));
            }
        }
    }
    None
}

/// The columns of a list of rows. A row that is a number has one coordinate.
#[pyfunction]
pub fn rows_to_columns(rows: Value) -> PyResult<Vec<Value>> {
    let Some(rows) = rows.0.entries() else {
        let reason = format!("{} is no list of points", rows.0);
        return Err(Flaw { place: Vec::new(), reason }.into());
    };
    let mut columns: Vec<Vec<lang::Value>> = Vec::new();
    for (at, row) in rows.enumerate() {
        let cells: Vec<_> = row.entries().map_or_else(|| vec![row.clone()], Iterator::collect);
        if at == 0 {
            columns.resize(cells.len(), Vec::new());
        }
        let reason = match (cells.len(), columns.len()) {
            (0, _) => Some("this row is empty".into()),
            (found, first) if found != first => {
                Some(format!("this row has length {found}, but the first has length {first}"))
            }
            _ => None,
        };
        if let Some(reason) = reason {
            return Err(Flaw { place: vec![at], reason }.into());
        }
        for (column, cell) in columns.iter_mut().zip(cells) {
            column.push(cell);
        }
    }
    columns.into_iter().map(|cells| lang::Value::list(cells).map(Value).map_err(failure)).collect()
}

/// The same points with other variables, which must be names in the language too.
#[pyfunction]
pub fn renamed(points: Value, names: Vec<String>) -> PyResult<Value> {
    let Contents::Points(points) = points.0.contents() else { unreachable!("these are points") };
    Scope::default().with_variables(&names).map_err(failure)?;
    Ok(Value(points.with_variables(names).map_err(failure)?.into()))
}

#[pyfunction]
pub fn variable_names(headers: Vec<String>) -> Vec<String> {
    lang::variable_names(&headers)
}
