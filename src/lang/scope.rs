//! Calls and expressions on values that a program hands in, without a session.

use super::builtins::{Builtin, Parameter};
use super::frontend::{Diagnostic, Frontend, Output, Value};
use super::session::check_name;
use super::syntax::{Expr, Form, Statement, Step, parse};
use super::{Evaluator, State};
use crate::control::Control;
use crate::fault::{Fault, Outcome, Source};
use crate::field::Field;
use crate::number::Number;
use crate::poly::Variables;
use std::sync::Arc;

/// A field, and perhaps variables, in which built-ins are called and single expressions evaluated.
///
/// This is the way to call a built-in for a program that keeps its values itself,
/// such as a binding to another language. It works on the caller's thread; [`Workers`](super::Workers)
/// has threads for that.
#[derive(Clone, Debug, Default)]
pub struct Scope(State);

impl Scope {
    /// The scope over a field, in the standard variables.
    ///
    /// ```
    /// let scope = bm::lang::Scope::new(&bm::Field::finite(7)?);
    /// assert_eq!(scope.field().to_string(), "F7");
    /// # Ok::<(), bm::Error>(())
    /// ```
    pub fn new(field: &Field) -> Self {
        let mut state = State::default();
        state.setting.field = field.clone();
        Self(state)
    }

    /// The scope over a field that is written as after `field`.
    ///
    /// ```
    /// let scope = bm::lang::Scope::over("GF(2^8)", &bm::Control::default())?;
    /// assert_eq!(scope.field().degree(), 8);
    /// # Ok::<(), bm::lang::Diagnostic>(())
    /// ```
    pub fn over(field: &str, control: &Control) -> Result<Self, Diagnostic> {
        let source = Source::new("<field>", field);
        let written = only_expression(&source).map_err(Diagnostic::error)?;
        let mut state = State::default();
        let field = Evaluator::new(&mut state, source, control, &Silence).field(&written);
        Ok(Self::new(&field.map_err(Diagnostic::error)?))
    }

    /// The scope over the field of a size, as after `field GF(size)`.
    ///
    /// ```
    /// let scope = bm::lang::Scope::finite(&256.into(), &bm::Control::default())?;
    /// assert_eq!(scope.field().degree(), 8);
    /// # Ok::<(), bm::lang::Diagnostic>(())
    /// ```
    pub fn finite(size: &Number, control: &Control) -> Result<Self, Diagnostic> {
        let (base, degree) = Field::split_size(size)?;
        Ok(Self::new(&base.standard_extension(degree, control)?))
    }

    /// The same scope with declared variables, as after `vars`.
    ///
    /// ```
    /// assert!(bm::lang::Scope::default().with_variables(["temp", "ph"]).is_ok());
    /// assert!(bm::lang::Scope::default().with_variables(["two words"]).is_err());
    /// ```
    pub fn with_variables(
        mut self,
        names: impl IntoIterator<Item: Into<String>>,
    ) -> Result<Self, Diagnostic> {
        let variables = Variables::checked(names)?;
        for name in variables.iter() {
            check_name(&name)?;
        }
        self.0.declare(&variables);
        self.0.setting.variables = Some(variables);
        Ok(self)
    }

    /// The field that plain numbers enter.
    ///
    /// ```
    /// assert_eq!(*bm::lang::Scope::default().field(), bm::Field::rationals());
    /// ```
    pub fn field(&self) -> &Field {
        &self.0.setting.field
    }

    /// The value of one expression, in which some names stand for values. It is `None` for a call
    /// that gives none, such as `export`. Warnings and printed text go to the front end.
    ///
    /// ```
    /// use bm::lang::{Diagnostic, Frontend, Output, Scope};
    /// use bm::{Control, Field};
    ///
    /// struct Quiet;
    ///
    /// impl Frontend for Quiet {
    ///     fn receive(&self, _: Output, _: &Control) -> Result<(), Diagnostic> {
    ///         Ok(())
    ///     }
    /// }
    ///
    /// let scope = Scope::new(&Field::finite(7)?).with_variables(["t"])?;
    /// let f = scope.evaluate("(t + 1)^n", &[("n", 7.into())], &Quiet, &Control::default())?;
    /// assert_eq!(f.unwrap().to_string(), "t^7 + 1");
    /// # Ok::<(), Diagnostic>(())
    /// ```
    pub fn evaluate(
        &self,
        expression: &str,
        values: &[(&str, Value)],
        frontend: &dyn Frontend,
        control: &Control,
    ) -> Result<Option<Value>, Diagnostic> {
        let source = Source::new("<expression>", expression);
        let written = only_expression(&source).map_err(Diagnostic::error)?;
        let mut state = self.0.clone();
        let mut evaluator = Evaluator::new(&mut state, source, control, frontend);
        for (name, Value(value)) in values {
            evaluator.locals.push(((*name).into(), value.clone()));
        }
        given_back(evaluator.evaluate(&written))
    }

    /// What the built-in of this name gives for some values, as [`Self::evaluate`] would for a call.
    /// A diagnostic's location is the name of the parameter that it is about.
    ///
    /// ```
    /// use bm::lang::{Diagnostic, Frontend, Output, Scope};
    /// use bm::{Control, Field};
    ///
    /// struct Quiet;
    ///
    /// impl Frontend for Quiet {
    ///     fn receive(&self, _: Output, _: &Control) -> Result<(), Diagnostic> {
    ///         Ok(())
    ///     }
    /// }
    ///
    /// let (scope, control) = (Scope::new(&Field::finite(7)?), Control::default());
    /// assert_eq!(scope.call("element", &[9.into()], &Quiet, &control)?.unwrap().to_string(), "2");
    ///
    /// let error = scope.call("random", &[5.into(), "two".into()], &Quiet, &control).unwrap_err();
    /// let place = error.location().unwrap();
    /// assert_eq!(&place.text[place.span], "dim");
    /// # Ok::<(), Diagnostic>(())
    /// ```
    pub fn call(
        &self,
        name: &str,
        arguments: &[Value],
        frontend: &dyn Frontend,
        control: &Control,
    ) -> Result<Option<Value>, Diagnostic> {
        let Some(builtin) = Builtin::named(name) else {
            return Err(Diagnostic::error(Fault::unknown("function", name, Builtin::names())));
        };
        // This text is never parsed. It gives each argument a place that messages can point at.
        let mut text = format!("{name}(");
        let mut written = Vec::new();
        for (at, Value(value)) in arguments.iter().enumerate() {
            text += if at == 0 { "" } else { ", " };
            let start = text.len();
            text += builtin.parameters.get(at).unwrap_or(&Parameter::Rest).name();
            written.push(Expr { form: Form::Constant(value.clone()), span: start..text.len() });
        }
        let source = Source::new("<call>", text + ")");
        let whole = 0..source.text.len();
        let mut state = self.0.clone();
        let mut evaluator = Evaluator::new(&mut state, source.clone(), control, frontend);
        let value = builtin.call(&mut evaluator, &written, &whole);
        given_back(value.map_err(|fault| fault.at(&source, &whole)))
    }
}

fn given_back(outcome: Outcome<crate::value::Value>) -> Result<Option<Value>, Diagnostic> {
    match outcome.map_err(Diagnostic::error)? {
        crate::value::Value::Nothing => Ok(None),
        value => Ok(Some(Value(value))),
    }
}

/// A distinct name of a variable for each header of a column, as `load` gives them. A header that is
/// such a name keeps it.
///
/// ```
/// let headers = ["Temp (°C)", "pH", "pH"].map(String::from);
/// assert_eq!(bm::lang::variable_names(&headers), ["Temp_C", "pH", "pH_2"]);
/// ```
pub fn variable_names(headers: &[String]) -> Vec<String> {
    crate::value::valid_names(headers)
}

fn only_expression(source: &Arc<Source>) -> Outcome<Expr> {
    match <[Statement; 1]>::try_from(parse(source)?) {
        Ok([Statement { step: Step::Show(expression), .. }]) => Ok(expression),
        _ => Err(Fault::invalid("expected one expression").at(source, &(0..source.text.len()))),
    }
}

/// The front end of a field's text, which has nothing to show.
struct Silence;

impl Frontend for Silence {
    fn receive(&self, _: Output, _: &Control) -> Result<(), Diagnostic> {
        Ok(())
    }
}
