//! `field` and `vars`.

use super::Evaluator;
use super::bindings::{Binding, LAST_SHOWN};
use super::syntax::{Expr, Form, Name};
use crate::arith::Scalar;
use crate::fault::{Fault, Outcome};
use crate::field::{Field, check_degree};
use crate::message::Message;
use crate::number::Number;
use crate::poly::{Monomial, Polynomial, Variables};
use crate::value::{Setting, Value};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The variables with these names, which must be distinct.
pub(super) fn variables(names: Vec<String>) -> Outcome<Variables> {
    let mut seen = FxHashSet::default();
    for name in &names {
        if name == LAST_SHOWN {
            return Err(Fault::invalid("`_` is the last value shown, and cannot name a variable"));
        }
        if !seen.insert(name) {
            return Err(Fault::invalid(format!("the variable `{name}` is named twice")));
        }
    }
    Ok(Variables::named(names))
}

/// The size in a name such as `F7`, `F_7` or `GF7`.
fn size_in(name: &str) -> Option<Number> {
    let size = name.trim_start_matches('G').strip_prefix('F')?.trim_start_matches('_');
    // `F1e3` would parse as a number.
    if size.contains(['e', 'E']) { None } else { size.parse().ok() }
}

/// The names in an arithmetic expression, from the left.
fn names_in(expression: &Expr, names: &mut Vec<Arc<str>>) {
    match &expression.form {
        Form::Name(name) => names.push(name.clone()),
        Form::Negate(operand) => names_in(operand, names),
        Form::Chain(first, rest) => {
            names_in(first, names);
            for (_, operand) in rest {
                names_in(operand, names);
            }
        }
        _ => {}
    }
}

impl Evaluator<'_> {
    pub(super) fn declare_field(&mut self, expression: &Expr) -> Outcome<()> {
        let field = self.field(expression)?;
        if let Some((generator, _)) = field.named_generator() {
            self.warn(self.hidden(generator), &expression.span);
        }
        self.session.setting.field = field;
        Ok(())
    }

    pub(super) fn declare_variables(&mut self, names: &[Name]) -> Outcome<()> {
        let variables = variables(names.iter().map(|name| name.text.to_string()).collect())?;
        for name in names {
            self.warn(self.hidden(&name.text), &name.span);
        }
        self.session.declare(&variables);
        self.session.setting.variables = Some(variables);
        Ok(())
    }

    /// A warning if a variable or a generator cannot be typed, because its name holds a value.
    pub(super) fn hidden(&self, name: &str) -> Option<Fault> {
        let what = match self.session.bindings.get(name)? {
            Binding::Value(_) => "value",
            Binding::Function(_) => "function",
        };
        let warning = format!("`{name}` holds a {what}, which hides the symbol of that name");
        Some(
            Fault::invalid(warning)
                .help(Message::new().script_only(format!("`forget({name})` drops the {what}"))),
        )
    }

    /// The field that `Q`, `Q(modulus)`, `F7` or `GF(2^8, modulus)` stands for. Its name is never a user's.
    pub(super) fn field(&mut self, expression: &Expr) -> Outcome<Field> {
        let field = match &expression.form {
            Form::Name(name) if matches!(&**name, "Q" | "QQ") => Ok(Field::rationals()),
            Form::Name(name) if let Some(size) = size_in(name) => self.finite(&size, None),
            Form::Call(name, arguments)
                if matches!(&*name.text, "GF" | "F") && (1..=2).contains(&arguments.len()) =>
            {
                self.value(&arguments[0])
                    .and_then(|size| self.finite(&size.integer()?, arguments.get(1)))
            }
            Form::Call(name, arguments)
                if matches!(&*name.text, "Q" | "QQ") && arguments.len() == 1 =>
            {
                self.number_field(&arguments[0])
            }
            _ => Err(Fault::invalid("this is no field").help(
                "write `Q`, `Q(s^2 - 2)`, `F7`, `GF(p)`, `GF(2^8)` or `GF(2^3, a^3 + a + 1)`",
            )),
        };
        self.blame(expression, field)
    }

    fn finite(&mut self, size: &Number, modulus: Option<&Expr>) -> Outcome<Field> {
        let (base, degree) = Field::split_size(size)?;
        let Some(written) = modulus else {
            return Ok(base.standard_extension(degree, self.control)?);
        };
        let modulus = self.modulus(&base, written)?;
        let refuse = |why: String| {
            Fault::invalid(format!("{modulus} is no modulus for a field of {size} elements: {why}"))
                .help("leave it out to get the default modulus")
        };
        let polynomial = match &modulus {
            Value::Polynomial(polynomial)
                if degree > 1 && polynomial.degree() == Some(degree as u64) =>
            {
                polynomial
            }
            _ if degree == 1 => {
                return Err(Fault::invalid(format!(
                    "{base} is a prime field, and takes no modulus"
                ))
                .help("an extension is written `GF(2^8)`"));
            }
            _ => return self.blame(written, Err(refuse(format!("its degree must be {degree}")))),
        };
        self.extension(&base, polynomial, written, refuse)
    }

    fn number_field(&mut self, written: &Expr) -> Outcome<Field> {
        const ADVICE: &str = "a modulus is an irreducible polynomial: `Q(s^2 - 2)` has s = sqrt(2)";
        if matches!(&written.form, Form::Call(name, _) if &*name.text == "sqrt") {
            return Err(Fault::invalid("a number field is given by a modulus").help(ADVICE));
        }
        let base = Field::rationals();
        let modulus = self.modulus(&base, written)?;
        let refuse =
            |why: String| Fault::invalid(format!("{modulus} is no modulus: {why}")).help(ADVICE);
        match &modulus {
            Value::Polynomial(polynomial) if let Some(degree @ 2..) = polynomial.degree() => {
                check_degree(degree)?;
                self.extension(&base, polynomial, written, refuse)
            }
            _ => self.blame(written, Err(refuse("its degree must be 2 or more".into()))),
        }
    }

    /// The extension by a polynomial whose degree is within the limits.
    fn extension(
        &self,
        base: &Field,
        modulus: &Polynomial,
        written: &Expr,
        refuse: impl Fn(String) -> Fault,
    ) -> Outcome<Field> {
        modulus.ring.field.same_as(base)?;
        let degree = modulus.degree().expect("a modulus is not 0") as usize;
        let variable = modulus.reach() - 1;
        let scale = base.inv(&modulus.terms[0].1)?;
        let mut coefficients = vec![Scalar::ZERO; degree + 1];
        for (monomial, coefficient) in modulus.each_term() {
            if u64::from(monomial.exponent(variable)) != monomial.degree() {
                return self.blame(written, Err(refuse("it has more than one variable".into())));
            }
            coefficients[monomial.degree() as usize] = base.mul(coefficient, &scale);
        }
        let generator = modulus.ring.variables.name(variable);
        let field = base.clone().extended_by(coefficients, &generator, self.control)?;
        self.blame(written, field.ok_or_else(|| refuse(format!("it factors over {base}"))))
    }

    /// Evaluates a modulus over Q or the prime field. Its variable is the first name in it that holds no
    /// value, or else the first name.
    fn modulus(&mut self, base: &Field, written: &Expr) -> Outcome<Value> {
        let mut names = Vec::new();
        names_in(written, &mut names);
        let is_free =
            |name: &&Arc<str>| !self.session.bindings.contains(name) && self.local(name).is_none();
        let generator = match names.iter().find(is_free) {
            Some(free) => Some(free),
            // A lone name that holds a value is the modulus itself.
            None if matches!(written.form, Form::Name(_)) => None,
            None => names.first(),
        };
        let setting = Setting { field: base.clone(), ..Setting::default() };
        let outer = self.locals.len();
        if let Some(name) = generator {
            let ring = setting.ring(&variables(vec![name.to_string()])?)?;
            self.locals.push((name.clone(), ring.monomial(Monomial::ONE.times(0)).into()));
        }
        let setting = std::mem::replace(&mut self.session.setting, setting);
        let modulus = self.value(written);
        self.session.setting = setting;
        self.locals.truncate(outer);
        modulus
    }
}
