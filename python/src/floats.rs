//! Floats as exact numbers, and the mark on values that were made from them.

use crate::output::number;
use crate::value::Value;
use bm::Number;
use bm::lang;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::fmt::LowerExp;

/// A value that holds a float or a decimal which is not whole. A finite field warns of it.
#[pyclass(module = "bm._core", frozen, extends = Value)]
pub struct FromFloats(pub Number);

#[pymethods]
impl FromFloats {
    /// The first such number.
    fn first<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        number(py, &self.0)
    }
}

/// The value for Python, with the mark if `first` is a float in it that is not whole.
pub fn marked(py: Python, value: lang::Value, first: Option<Number>) -> PyResult<Bound<Value>> {
    let Some(first) = first else { return Bound::new(py, Value(value)) };
    let parts = PyClassInitializer::from(Value(value)).add_subclass(FromFloats(first));
    Ok(Bound::new(py, parts)?.into_super())
}

/// The shortest decimal that rounds to a float of its own width.
pub fn shortest(float: impl LowerExp) -> Result<Number, String> {
    let text = format!("{float:e}");
    text.parse().map_err(|_| format!("{text} is not a number"))
}

/// The bytes of an array of `float32` as those of the `float64` with the same shortest decimals.
#[pyfunction]
pub fn widened<'py>(py: Python<'py>, bytes: &[u8]) -> Bound<'py, PyBytes> {
    let (cells, _) = bytes.as_chunks();
    let mut wide = Vec::with_capacity(2 * bytes.len());
    for &cell in cells {
        let text = format!("{:e}", f32::from_ne_bytes(cell));
        let double: f64 = text.parse().expect("Rust reads the floats that it writes");
        wide.extend(double.to_ne_bytes());
    }
    PyBytes::new(py, &wide)
}
