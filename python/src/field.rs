//! Fields.

use crate::failure::failure;
use crate::input::integer;
use crate::job;
use crate::output;
use crate::value::Value;
use crate::wording::Wording;
use bm::lang::{self, Contents, Diagnostic, Scope};
use pyo3::prelude::*;
use pyo3::types::PyInt;

#[pyclass(module = "bm._core", frozen, eq, from_py_object)]
#[derive(Clone, PartialEq)]
pub struct Field(pub bm::Field);

#[pymethods]
impl Field {
    /// The rational numbers.
    #[new]
    fn new() -> Self {
        Self(bm::Field::rationals())
    }

    #[staticmethod]
    fn parse(job: &Bound<PyAny>, text: String) -> PyResult<Self> {
        job::run(job, move |attendant| {
            Ok(Self(Scope::over(&text, &attendant.control)?.field().clone()))
        })
    }

    /// The field of a size, with the default modulus.
    #[staticmethod]
    fn finite(job: &Bound<PyAny>, size: &Bound<PyInt>) -> PyResult<Self> {
        let size = integer(size)?;
        job::run(job, move |attendant| {
            Ok(Self(Scope::finite(&size, &attendant.control)?.field().clone()))
        })
    }

    /// The extension of F_p by a modulus, whose coefficients start with the constant.
    #[staticmethod]
    fn extension(
        job: &Bound<PyAny>,
        p: &Bound<PyInt>,
        modulus: Vec<Bound<PyInt>>,
        generator: String,
    ) -> PyResult<Self> {
        let p = integer(p)?;
        let modulus: Vec<_> = modulus.iter().map(integer).collect::<PyResult<_>>()?;
        job::run(job, move |attendant| {
            Ok(Self(bm::Field::extension(p, modulus, &generator, &attendant.control)?))
        })
    }

    /// The list of the elements of a finite field that a list of integers stands for.
    fn elements(&self, integers: Value) -> PyResult<Value> {
        let mut elements = Vec::new();
        for entry in integers.0.entries().expect("the package gives a list") {
            let Contents::Number(index) = entry.contents() else {
                unreachable!("the package gives integers")
            };
            elements.push(self.0.element_at(index.clone()).map_err(failure)?.into());
        }
        lang::Value::list(elements).map(Value).map_err(failure)
    }

    /// The coefficients of an extension's modulus, from the constant up.
    fn modulus<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let modulus = self.0.modulus_coefficients().expect("the package asks only extensions");
        modulus.iter().map(|coefficient| output::number(py, coefficient)).collect()
    }

    /// An error unless the two are one field.
    fn require_same(&self, other: Self) -> PyResult<()> {
        if *self == other {
            return Ok(());
        }
        Err(failure(bm::Error::MixedFields(self.name(), other.name())))
    }

    /// The warning for an integer that may be meant as an element, if it is one.
    fn entering(&self, number: &Bound<PyInt>) -> PyResult<Option<String>> {
        let warning = Diagnostic::of_entering(&integer(number)?, &self.0);
        Ok(warning.map(|warning| Wording::PYTHON.diagnostic(&warning)))
    }

    fn name(&self) -> String {
        self.0.to_string()
    }

    fn characteristic<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        output::number(py, &self.0.characteristic())
    }

    fn degree(&self) -> usize {
        self.0.degree()
    }

    fn generator(&self) -> Option<Value> {
        self.0.generator().map(|generator| Value(generator.into()))
    }
}
