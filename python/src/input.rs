//! Python's numbers, lists and tuples as values. `_cells.py` knows all other types.

use crate::failure::{BadCell, Flaw, failure};
use crate::floats::{FromFloats, marked, shortest};
use crate::output::signed;
use crate::value::Value;
use bm::Number;
use bm::lang;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList, PyTuple};

/// Lists may nest less deep than this. It also stops at a list that holds itself.
const MAX_DEPTH: usize = 64;
/// Signals are looked for after so many entries.
pub const BETWEEN_SIGNALS: usize = 1 << 14;

/// An object as a value. `simpler` turns an object of another type into one that is known here, or
/// raises `BadCell` with the place inside it.
#[pyfunction]
pub fn convert<'py>(
    object: &Bound<'py, PyAny>,
    simpler: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, Value>> {
    let mut walk = Walk { simpler, place: Vec::new(), visited: 0, float: None };
    let value = walk.value(object)?;
    marked(object.py(), value, walk.float)
}

struct Walk<'a, 'py> {
    simpler: &'a Bound<'py, PyAny>,
    /// The positions that lead to the present object.
    place: Vec<usize>,
    visited: usize,
    /// The first float that is not whole.
    float: Option<Number>,
}

impl<'py> Walk<'_, 'py> {
    fn value(&mut self, object: &Bound<'py, PyAny>) -> PyResult<lang::Value> {
        self.visited += 1;
        if self.visited.is_multiple_of(BETWEEN_SIGNALS) {
            object.py().check_signals()?;
        }
        if let Ok(truth) = object.cast::<PyBool>() {
            Ok(truth.is_true().into())
        } else if let Ok(int) = object.cast::<PyInt>() {
            Ok(integer(int)?.into())
        } else if let Ok(float) = object.cast::<PyFloat>() {
            let number = shortest(float.value()).map_err(|reason| self.flaw(reason))?;
            self.note_float(&number);
            Ok(number.into())
        } else if let Ok(value) = object.cast::<Value>() {
            if let Ok(mark) = object.cast::<FromFloats>() {
                self.note_float(&mark.get().0);
            }
            Ok(value.get().0.clone())
        } else if let Ok(list) = object.cast::<PyList>() {
            lang::Value::list(self.entries(list.iter())?).map_err(failure)
        } else if let Ok(tuple) = object.cast::<PyTuple>() {
            let entries = self.entries(tuple.iter())?;
            // The language has no empty tuple.
            let make = if entries.is_empty() { lang::Value::list } else { lang::Value::tuple };
            make(entries).map_err(failure)
        } else {
            match self.simpler.call1((object,)) {
                Ok(simpler) => self.value(&simpler),
                Err(error) => Err(self.placed(object.py(), error)?),
            }
        }
    }

    fn entries(
        &mut self,
        items: impl Iterator<Item = Bound<'py, PyAny>>,
    ) -> PyResult<Vec<lang::Value>> {
        if self.place.len() == MAX_DEPTH {
            let reason = format!("lists may nest {MAX_DEPTH} deep");
            return Err(Flaw { place: Vec::new(), reason }.into());
        }
        let mut entries = Vec::new();
        for (at, item) in items.enumerate() {
            self.place.push(at);
            entries.push(self.value(&item)?);
            self.place.pop();
        }
        Ok(entries)
    }

    fn note_float(&mut self, number: &Number) {
        if self.float.is_none() && !number.is_integer() {
            self.float = Some(number.clone());
        }
    }

    fn flaw(&self, reason: String) -> Flaw {
        Flaw { place: self.place.clone(), reason }
    }

    /// An error from inside the present object, with the way to that object before its own place.
    fn placed(&self, py: Python, error: PyErr) -> PyResult<PyErr> {
        if !error.is_instance_of::<BadCell>(py) {
            return Ok(error);
        }
        let (inner, reason): (Vec<usize>, String) = error.value(py).getattr("args")?.extract()?;
        Ok(Flaw { place: [self.place.clone(), inner].concat(), reason }.into())
    }
}

pub fn integer(int: &Bound<PyInt>) -> PyResult<Number> {
    if let Ok(small) = int.extract::<i64>() {
        return Ok(small.into());
    }
    let py = int.py();
    let bits: usize = int.call_method0(intern!(py, "bit_length"))?.extract()?;
    let arguments = (bits / 8 + 1, intern!(py, "little"));
    let bytes = int.call_method(intern!(py, "to_bytes"), arguments, Some(&signed(py)?))?;
    Ok(Number::from_le_bytes(bytes.extract()?))
}

#[pyfunction]
pub fn fraction(numerator: &Bound<PyInt>, denominator: &Bound<PyInt>) -> PyResult<Value> {
    let quotient = integer(numerator)?.divided_by(&integer(denominator)?);
    Ok(Value(quotient.map_err(failure)?.into()))
}

#[pyfunction]
pub fn decimal<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, Value>> {
    match text.parse::<Number>() {
        Ok(number) => marked(py, number.clone().into(), (!number.is_integer()).then_some(number)),
        Err(error) => Err(Flaw { place: Vec::new(), reason: error.to_string() }.into()),
    }
}

/// The list in the bytes of an array of `int64`, `float32` or `float64`.
#[pyfunction]
pub fn unpack<'py>(py: Python<'py>, dtype: &str, bytes: &[u8]) -> PyResult<Bound<'py, Value>> {
    match dtype {
        "int64" => unpack_as(py, bytes, |cell| Ok(i64::from_ne_bytes(cell).into())),
        "float32" => unpack_as(py, bytes, |cell| shortest(f32::from_ne_bytes(cell))),
        "float64" => unpack_as(py, bytes, |cell| shortest(f64::from_ne_bytes(cell))),
        _ => unreachable!("the package packs no {dtype}"),
    }
}

fn unpack_as<'py, const SIZE: usize>(
    py: Python<'py>,
    bytes: &[u8],
    read: impl Fn([u8; SIZE]) -> Result<Number, String>,
) -> PyResult<Bound<'py, Value>> {
    let (cells, _) = bytes.as_chunks::<SIZE>();
    let mut numbers = Vec::with_capacity(cells.len());
    for (at, &cell) in cells.iter().enumerate() {
        if at.is_multiple_of(BETWEEN_SIGNALS) {
            py.check_signals()?;
        }
        numbers.push(read(cell).map_err(|reason| Flaw { place: vec![at], reason })?);
    }
    let float = numbers.iter().find(|number| !number.is_integer()).cloned();
    let list = lang::Value::list(numbers.into_iter().map(lang::Value::from)).map_err(failure)?;
    marked(py, list, float)
}
