//! Numbers that can be read in two ways: `0x1`, `2e-1`, 99 in GF(2^8), and 0.12 in F3.

use super::Evaluator;
use super::syntax::{Bits, BitsRole, Expr};
use crate::fault::{Fault, Outcome, Span};
use crate::field::Field;
use crate::message::Message;
use crate::number::Number;
use crate::value::{Arithmetic, List, Notations, Value};

impl Evaluator<'_> {
    /// The value of a number such as `2e-1`, with a warning if it may be meant as a polynomial in e.
    pub(super) fn signed_exponent(&mut self, number: &Number, span: &Span) -> Value {
        let value = Value::Number(number.clone());
        if self.session.symbol("e").is_some() {
            let text = &self.source.text[span.clone()];
            let warning = Fault::invalid(format!("{text} is the number {value}"));
            self.warn([warning.help("write `*` before the variable e")], span);
        }
        value
    }

    /// Whether a literal stands for 0 times a name that the user has given.
    pub(super) fn is_product(&self, bits: &Bits) -> bool {
        let is_local = self.locals.iter().any(|(local, _)| *local == bits.name);
        bits.role != BitsRole::Coefficient && (is_local || self.session.has_named(&bits.name))
    }

    /// The value of a literal such as `0x63`. If it is a product, the name gets the `exponent`.
    pub(super) fn bits(
        &mut self,
        bits: &Bits,
        exponent: Option<&Expr>,
        span: &Span,
    ) -> Outcome<Value> {
        let Bits { integer, name, role } = bits;
        if *role != BitsRole::Coefficient && !self.is_product(bits) {
            self.session.remember_bits(&self.source.text[span.clone()], integer);
            return Value::bits(&self.session.setting.field, integer.clone());
        }
        let advice = format!("write 0*{name} for the product, or {integer} for the number");
        if *role == BitsRole::Exponent {
            let fault = Fault::invalid(format!("0{name} may be a number, or 0 times `{name}`"));
            return Err(fault.help(advice));
        }
        self.warn(
            [Fault::invalid(format!("0{name} is read as 0 times `{name}`")).help(advice)],
            span,
        );
        if *role == BitsRole::Coefficient {
            return Ok(Value::count(0));
        }
        let mut factor = self.lookup(name).expect("the user has given this name")?;
        if let Some(exponent) = exponent {
            factor = Arithmetic::Power.apply(&factor, &self.value(exponent)?, self.control)?;
        }
        Arithmetic::Multiply.apply(&Value::count(0), &factor, self.control)
    }

    /// Warns, once in a statement, if points or values hold a number that a finite field changes
    /// against what its notation suggests. The cells of a table come with their `own` notations.
    pub(super) fn check_entering(
        &mut self,
        value: &Value,
        field: &Field,
        own: Option<&Notations>,
        span: &Span,
    ) {
        if field.elements_grow() || self.warned_of_numbers {
            return;
        }
        let mut known: Vec<_> = own.into_iter().chain(self.session.notations()).collect();
        known.retain(|notations| !notations.is_empty());
        let is_extension = field.named_generator().is_some();
        if known.is_empty() && !is_extension {
            return;
        }
        let warning = find_in_numbers(value, &|number| {
            if is_extension && let Some(warning) = reduced_integer(number, field) {
                return Some(warning);
            }
            known.iter().find_map(|notations| notations.warning(number, field))
        });
        if let Some(warning) = warning {
            self.warned_of_numbers = true;
            self.tell(warning, span);
        }
    }
}

/// An extension takes an integer modulo p, although it may be meant as an element.
pub(super) fn reduced_integer(number: &Number, field: &Field) -> Option<Fault> {
    let p = field.characteristic();
    let is_finite_extension = field.degree() > 1 && !field.elements_grow();
    if !is_finite_extension || !number.is_integer() || *number < p {
        return None;
    }
    let integer = Value::Number(number.clone());
    let warning =
        Fault::invalid(format!("integers are taken modulo {p} in {field}, and so is {integer}"));
    Some(
        warning.help(
            Message::from("if they stand for elements, as bytes do, apply ")
                .function("elements")
                .words(" to each list or column of them"),
        ),
    )
}

/// The first warning that some number in a value, or in its lists, draws.
fn find_in_numbers(value: &Value, warning: &dyn Fn(&Number) -> Option<Fault>) -> Option<Fault> {
    match value {
        Value::Number(number) => warning(number),
        Value::Text(_) => find_in_numbers(&value.digits()?, warning),
        Value::List(List::Family(_) | List::Shown(_)) => None,
        Value::List(_) | Value::Tuple(_) => {
            value.entries().ok()?.find_map(|entry| find_in_numbers(&entry, warning))
        }
        _ => None,
    }
}
