//! Errors on their way to `_errors.py`, which chooses their class.

use crate::wording::Wording;
use bm::Error;
use bm::lang::{Diagnostic, DiagnosticKind, Screen};
use pyo3::create_exception;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

create_exception!(_core, Failure, PyException, "Its kind, its message, and its whole text.");
create_exception!(_core, BadCell, PyException, "The positions that lead to it, and the reason.");

pub fn failure(error: impl Into<Diagnostic>) -> PyErr {
    worded_failure(&error.into(), &Wording::PYTHON)
}

pub fn worded_failure(error: &Diagnostic, wording: &Wording) -> PyErr {
    let kind = match (error.kind(), error.cause()) {
        (_, Some(Error::OutOfMemory { .. })) => "memory",
        (_, Some(Error::MixedFields(..))) => "mixed fields",
        (DiagnosticKind::UnknownName, _) => "unknown name",
        (DiagnosticKind::UnknownColumn, _) => "unknown column",
        _ => "other",
    };
    let whole = match wording {
        Wording::Script => error.render_bare(Screen::PAPER).trim_end().into(),
        Wording::Python(_) => wording.diagnostic(error),
    };
    Failure::new_err((kind, wording.message(&error.message()), whole))
}

/// An entry of the input that cannot be used.
pub struct Flaw {
    pub place: Vec<usize>,
    pub reason: String,
}

impl From<Flaw> for PyErr {
    fn from(flaw: Flaw) -> Self {
        BadCell::new_err((flaw.place, flaw.reason))
    }
}
