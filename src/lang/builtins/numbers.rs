//! Functions of numbers.

use super::Parameter::{Required, Rest};
use super::{Builtin, Call, function};
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::Error;
use crate::fault::{Fault, Outcome, clipped};
use crate::field::{Element, Field, check_degree, polynomial_text};
use crate::matrix::modulus_with_root;
use crate::message::Message;
use crate::number::Number;
use crate::value::Value;

/// The most characters of a declaration that advice shows.
const SHOWN: usize = 2000;

pub const ALL: &[Builtin] = &[
    function(
        "abs",
        &[Required("n")],
        "The absolute value of a number, or of each in a list.",
        "abs(-5/2)",
        |call| call.mapped(|number| Ok(Value::Number(number.number()?.abs()))),
    ),
    function(
        "sqrt",
        &[Required("n")],
        "The exact square root in the current field, or that of each in a list. Its leading coefficient is positive; in a finite field it is the first in `elements`.",
        "field Q(s^2 - 2); sqrt(9/2)",
        |call| call.mapped(|value| square_root(call, value)),
    ),
    function(
        "mean",
        &[Required("list"), Rest],
        "The mean of a list of numbers, or of several arguments.",
        "mean([1, 2, 4])",
        mean,
    ),
    function(
        "binomial",
        &[Required("n"), Required("k")],
        "The binomial coefficient, for any number n and an integer k. It is 0 if k is negative.",
        "binomial(10, 3)",
        |call| {
            let n = call.get(0, Value::number)?;
            Ok(Value::Number(n.binomial(&call.get(1, Value::integer)?)?))
        },
    ),
    function(
        "gcd",
        &[Required("list"), Rest],
        "The greatest number of which all in a list, or several arguments, are integer multiples.",
        "gcd(12, 18)",
        |call| {
            let mut divisor = Number::ZERO;
            for number in numbers(call)? {
                call.control.check()?;
                divisor = divisor.gcd(&number);
            }
            Ok(Value::Number(divisor))
        },
    ),
];

/// The arguments, or the entries of the only one if that is a list.
fn numbers(call: &Call) -> Outcome<Vec<Number>> {
    if call.values.len() == 1 && call.values[0].length().is_some() {
        return call.each(0, Value::number);
    }
    (0..call.values.len()).map(|at| call.get(at, Value::number)).collect()
}

fn mean(call: &mut Call) -> Outcome<Value> {
    let mut fields = call.values.iter().filter_map(Value::field);
    let Some(field) = fields.find(Field::is_number_field) else {
        return Ok(Value::Number(Number::mean(&numbers(call)?)?));
    };
    let values = call.spread();
    let mut sum = Scalar::ZERO;
    for value in &values {
        call.control.check()?;
        sum = field.add(&sum, &value.element_of(&field)?);
    }
    let count = field.embed(&Number::integer(values.len()))?;
    Ok(Value::element(&field, field.div(&sum, &count)?))
}

fn square_root(call: &Call, value: &Value) -> Outcome<Value> {
    let field = value.field().unwrap_or_else(|| call.setting().field.clone());
    let element = field.wrap(value.element_of(&field)?);
    if let Some(root) = element.sqrt(call.control)? {
        return Ok(root.into());
    }
    let fault = Fault::invalid(format!("{value} has no square root in {field}"));
    Err(match field_with_root(&element, call.control) {
        Ok(larger) => {
            fault.help(Message::from("it has one after ").field(&clipped(&larger, SHOWN)))
        }
        Err(Error::TooLarge(limit)) => {
            fault.help(format!("it needs twice the degree, but {limit}"))
        }
        Err(error) => error.into(),
    })
}

/// The name of the least field in which an element that is no square is one.
fn field_with_root(element: &Element, control: &Control) -> Result<String, Error> {
    let field = element.field();
    let degree = 2 * field.degree();
    if let Some(size) = field.size() {
        Field::split_size(&(&size * &size))?;
        return Ok(format!("GF({}^{degree})", field.characteristic()));
    }
    check_degree(degree as u64)?;
    let generator = field.named_generator().map_or("s", |(name, _)| name);
    Ok(format!("Q({})", polynomial_text(&modulus_with_root(element, control)?, generator)))
}
