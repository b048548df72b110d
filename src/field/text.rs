//! The text of fields and of their elements.

use super::{Field, Kind, Named, Number};
use std::borrow::Cow;
use std::fmt;

impl Field {
    /// An element as text that reads back, such as `5/2` or `a^2 + 1`.
    pub fn format(&self, element: &Number) -> String {
        self.text(element).into_owned()
    }

    pub(crate) fn text(&self, element: &Number) -> Cow<'_, str> {
        let Some(field) = self.as_extension() else { return element.to_string().into() };
        let text = || univariate(&field.ring.digits(element), &field.generator);
        match element.to_usize().and_then(|index| field.texts.get(index)) {
            Some(cached) => cached.get_or_init(text).into(),
            None => text().into(),
        }
    }

    /// An element of an extension from the text that [`Self::format`] gives.
    pub(crate) fn parse_element(&self, text: &str) -> Option<Number> {
        let (name, generator) = self.generator()?;
        text.split('+').map(str::trim).try_fold(Number::ZERO, |sum, term| {
            let (factor, power) = term.split_once(name).unwrap_or((term, "^0"));
            let integer = |digits: &str| digits.parse::<Number>().ok().filter(Number::is_integer);
            let factor = if factor.is_empty() && !term.is_empty() {
                Number::ONE
            } else {
                integer(factor.trim_end_matches('*'))?
            };
            let exponent =
                if power.is_empty() { Number::ONE } else { integer(power.strip_prefix('^')?)? };
            Some(self.add(
                &sum,
                &self.mul(&self.embed(&factor).ok()?, &self.pow(&generator, &exponent).ok()?),
            ))
        })
    }

    /// The field as a script writes it, with the modulus even if it is the default.
    pub(crate) fn full_name(&self) -> String {
        let Some(Named { ring, generator, .. }) = self.as_extension() else {
            return self.to_string();
        };
        format!(
            "GF({}^{}, {})",
            ring.generator(),
            ring.degree(),
            univariate(&ring.modulus, generator)
        )
    }
}

/// A polynomial in `name` with coefficients that are not negative, given lowest first.
pub(crate) fn univariate(coefficients: &[Number], name: &str) -> String {
    let terms =
        coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()).map(|(i, c)| {
            let factor = if c.is_one() { String::new() } else { format!("{c}*") };
            match i {
                0 => c.to_string(),
                1 => format!("{factor}{name}"),
                _ => format!("{factor}{name}^{i}"),
            }
        });
    terms.reduce(|sum, term| sum + " + " + &term).unwrap_or_else(|| "0".into())
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Rationals => f.write_str("Q"),
            Kind::Word(p) => write!(f, "F{p}"),
            Kind::Prime(p) => write!(f, "F{p}"),
            Kind::Extension(field) if field.standard => {
                write!(f, "GF({}^{})", field.ring.generator(), field.ring.degree())
            }
            Kind::Extension(_) => f.write_str(&self.full_name()),
        }
    }
}
