//! The text of fields and of their elements.

use super::{Field, Kind, Named};
use crate::arith::Scalar;
use crate::number::Number;
use dashu_base::BitTest;
use std::borrow::Cow;
use std::fmt;

impl Field {
    /// The element with a code as text that reads back, such as `5/2` or `a^2 + 1`. An
    /// [`Element`](crate::Element) prints itself, in every field.
    ///
    /// ```
    /// assert_eq!(bm::Field::finite(8)?.format(&5.into()), "a^2 + 1");
    /// # Ok::<(), bm::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn format(&self, element: &Number) -> String {
        self.text(&Scalar::from_code(element.clone())).into_owned()
    }

    pub(crate) fn text(&self, element: &Scalar) -> Cow<'_, str> {
        if let Some(field) = self.as_number_field() {
            return sum_text(element.rationals().iter(), &field.generator).into();
        }
        let Some(field) = self.as_extension() else { return element.code().to_string().into() };
        let text = || {
            if field.ring.is_binary() {
                binary_text(element.code(), &field.generator)
            } else {
                polynomial_text(&field.ring.digits(element), &field.generator)
            }
        };
        match element.code().to_usize().and_then(|index| field.texts.get(index)) {
            Some(cached) => cached.get_or_init(text).into(),
            None => text().into(),
        }
    }

    /// An element of an extension from the text that [`Self::text`] gives.
    #[cfg(feature = "lang")]
    pub(crate) fn parse_element(&self, text: &str) -> Option<Scalar> {
        if let Some(field) = self.as_number_field() {
            return field.parse(text);
        }
        let (name, generator) = self.named_generator()?;
        let integer = |digits: &str| digits.parse::<Number>().ok().filter(Number::is_integer);
        let mut sum = Scalar::ZERO;
        for term in text.split('+').map(str::trim) {
            let (factor, exponent) = match term.split_once(name) {
                None => (integer(term.trim_end_matches('*'))?, Number::ZERO),
                Some((before, after)) => {
                    let factor = match before {
                        "" => Number::ONE,
                        _ => integer(before.trim_end_matches('*'))?,
                    };
                    let exponent = match after {
                        "" => Number::ONE,
                        _ => integer(after.strip_prefix('^')?)?,
                    };
                    (factor, exponent)
                }
            };
            let power = self.pow(&generator, &exponent).ok()?;
            sum = self.add(&sum, &self.mul(&self.embed(&factor).ok()?, &power));
        }
        Some(sum)
    }

    /// The field as a script writes it, with the modulus even if it is the default.
    pub(crate) fn full_name(&self) -> String {
        let Some(Named { ring, generator, .. }) = self.as_extension() else {
            return self.to_string();
        };
        let modulus = polynomial_text(&ring.modulus, generator);
        format!("GF({}^{}, {modulus})", self.characteristic(), ring.degree())
    }
}

/// A polynomial in `name` over Q or a prime field, from its coefficients, lowest first.
pub(crate) fn polynomial_text(coefficients: &[Scalar], name: &str) -> String {
    sum_text(coefficients.iter().map(Scalar::code), name)
}

fn sum_text<'a>(
    coefficients: impl DoubleEndedIterator<Item = &'a Number> + ExactSizeIterator,
    name: &str,
) -> String {
    let mut text = String::new();
    for (exponent, coefficient) in coefficients.enumerate().rev() {
        if !coefficient.is_zero() {
            push_term(&mut text, coefficient, name, exponent);
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// The same over F2, from the bits of a number.
fn binary_text(bits: &Number, name: &str) -> String {
    let bits = bits.magnitude();
    let mut text = String::with_capacity(bits.count_ones() * (name.len() + " + ^100".len()));
    for exponent in (0..bits.bit_len()).rev() {
        if bits.bit(exponent) {
            push_term(&mut text, &Number::ONE, name, exponent);
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Adds `coefficient*name^exponent` to a sum, without the parts that are 1.
#[inline]
fn push_term(sum: &mut String, coefficient: &Number, name: &str, exponent: usize) {
    sum.push_str(match (sum.is_empty(), coefficient.is_negative()) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    });
    if exponent == 0 {
        sum.push_str(&coefficient.abs().to_string());
        return;
    }
    if !matches!(coefficient.to_i64(), Some(1 | -1)) {
        sum.push_str(&coefficient.abs().to_string());
        sum.push('*');
    }
    sum.push_str(name);
    if exponent > 1 {
        sum.push('^');
        sum.push_str(itoa::Buffer::new().format(exponent));
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Rationals => f.write_str("Q"),
            Kind::Algebraic(field) => {
                write!(f, "Q({})", polynomial_text(&field.modulus, &field.generator))
            }
            Kind::Word(p) => write!(f, "F{p}"),
            Kind::Prime(prime) => write!(f, "F{}", prime.p),
            Kind::Extension(field) if field.standard => {
                write!(f, "GF({}^{})", self.characteristic(), field.ring.degree())
            }
            Kind::Extension(_) => f.write_str(&self.full_name()),
        }
    }
}
