//! The memory that an exported text takes.

use crate::control::Control;
use crate::fault::Outcome;
use crate::value::{List, Value};

/// Refuses a text that would not fit in memory, counting `per_term` bytes for each term of a basis.
pub fn reserve(value: &Value, per_term: f64, control: &Control) -> Outcome<()> {
    let family = match value {
        Value::Object(object) if let Some(basis) = object.basis() => basis,
        Value::List(List::Family(family)) => family,
        _ => return Ok(()),
    };
    let terms: usize = family.rows.iter().map(|row| row.coefficients.len()).sum();
    Ok(control.reserve(terms as f64 * per_term, || format!("the text of {terms} terms"))?)
}
