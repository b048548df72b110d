//! The plain text of polynomials, which reads back as an expression.

#[cfg(feature = "lang")]
use super::Family;
use super::{Monomial, Polynomial, Variables};
use crate::arith::Scalar;
use crate::field::Field;
use crate::number::Number;
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use std::fmt;
use std::io::Write;

impl Monomial {
    /// The text `x^2*y`, or `1`.
    pub(crate) fn text(&self, variables: &Variables) -> String {
        let mut text = String::new();
        self.write(&mut text, variables);
        if text.is_empty() { "1".into() } else { text.split_off(1) }
    }

    /// Writes `*x^2*y`, or nothing for 1.
    fn write(&self, out: &mut String, variables: &Variables) {
        for (variable, exponent) in self.factors() {
            out.push('*');
            out.push_str(&variables.name(variable));
            if exponent > 1 {
                out.push('^');
                out.push_str(itoa::Buffer::new().format(exponent));
            }
        }
    }
}

/// Writes the terms of one polynomial.
struct Terms<'a> {
    out: Vec<u8>,
    field: &'a Field,
    extension: bool,
    /// Large denominators recur, and finding their digits is most of the work.
    denominators: FxHashMap<IBig, String>,
}

/// The bytes that may be read past the end of a monomial's text.
const PADDING: usize = 24;
/// A guess at the text of a term, for the first size of a buffer.
const TERM_BYTES: usize = 16;

impl<'a> Terms<'a> {
    fn new(field: &'a Field, terms: usize) -> Self {
        Self {
            out: Vec::with_capacity(TERM_BYTES * terms),
            field,
            extension: field.modulus().is_some(),
            denominators: FxHashMap::default(),
        }
    }

    /// Appends the first `length` bytes. Copying a fixed number and dropping the rest is much
    /// quicker than a copy whose length changes from term to term.
    #[inline(always)]
    fn append(&mut self, bytes: &[u8], length: usize) {
        let end = self.out.len() + length;
        match bytes.first_chunk::<PADDING>().filter(|_| length <= PADDING) {
            Some(chunk) => self.out.extend_from_slice(chunk),
            None => self.out.extend_from_slice(&bytes[..length]),
        }
        self.out.truncate(end);
    }

    /// `monomial` starts with `length` bytes as [`Monomial::write`] gives them.
    #[inline(always)]
    fn push(&mut self, coefficient: &Scalar, monomial: &[u8], length: usize) {
        let small = coefficient.as_code().and_then(Number::to_i64);
        let is_negative = small.map_or_else(|| coefficient.is_negative(), i64::is_negative);
        match (self.out.is_empty(), is_negative) {
            (true, false) => {}
            (true, true) => self.out.push(b'-'),
            (false, false) => self.out.extend_from_slice(b" + "),
            (false, true) => self.out.extend_from_slice(b" - "),
        }
        match small.map(i64::unsigned_abs) {
            Some(1) if length > 0 => return self.append(&monomial[1..], length - 1),
            Some(small) if !self.extension => {
                self.out.extend_from_slice(itoa::Buffer::new().format(small).as_bytes())
            }
            _ => self.push_large(coefficient, length == 0),
        }
        self.append(monomial, length);
    }

    fn push_monomial(&mut self, coefficient: &Scalar, monomial: &Monomial, variables: &Variables) {
        let mut factors = String::new();
        monomial.write(&mut factors, variables);
        self.push(coefficient, factors.as_bytes(), factors.len());
    }

    fn push_large(&mut self, coefficient: &Scalar, constant: bool) {
        if self.extension {
            // The sign of the first term is written. It applies to a whole bracket, and a constant
            // has none.
            let negated =
                (!constant && coefficient.is_negative()).then(|| self.field.neg(coefficient));
            let text = self.field.text(negated.as_ref().unwrap_or(coefficient));
            let text = text.trim_start_matches('-');
            if !constant && text.contains(' ') {
                self.out.push(b'(');
                self.out.extend_from_slice(text.as_bytes());
                self.out.push(b')');
            } else {
                self.out.extend_from_slice(text.as_bytes());
            }
            return;
        }
        let coefficient = coefficient.code();
        write!(self.out, "{}", coefficient.magnitude()).expect("a vector takes any bytes");
        if !coefficient.is_integer() {
            let digits = self.denominators.entry(coefficient.denominator().into_owned());
            self.out.extend_from_slice(
                digits.or_insert_with_key(|denominator| format!("/{denominator}")).as_bytes(),
            );
        }
    }

    fn text(&self) -> &str {
        if self.out.is_empty() {
            return "0";
        }
        str::from_utf8(&self.out).expect("only whole names and digits were written")
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms = Terms::new(&self.ring.field, self.terms.len());
        for (monomial, coefficient) in self.each_term() {
            terms.push_monomial(coefficient, monomial, &self.ring.variables);
        }
        f.write_str(terms.text())
    }
}

/// Prints the members of a family, with the text of each monomial made once.
#[cfg(feature = "lang")]
pub struct FamilyText<'a> {
    family: &'a Family,
    field: &'a Field,
    variables: &'a Variables,
    monomials: Vec<u8>,
    starts: Vec<usize>,
}

#[cfg(feature = "lang")]
impl<'a> FamilyText<'a> {
    /// `field` and `variables` give the names to print.
    pub fn new(family: &'a Family, field: &'a Field, variables: &'a Variables) -> Self {
        let mut monomials = String::new();
        let mut starts = vec![0];
        for monomial in &family.support.monomials {
            monomial.write(&mut monomials, variables);
            starts.push(monomials.len());
        }
        Self {
            family,
            field,
            variables,
            monomials: (monomials + &" ".repeat(PADDING)).into(),
            starts,
        }
    }

    pub fn write(&self, out: &mut String, index: usize) {
        let row = &self.family.rows[index];
        let mut terms = Terms::new(self.field, row.coefficients.len());
        if let Some(lead) = &row.lead {
            terms.push_monomial(&Scalar::ONE, lead, self.variables);
        }
        self.family.for_each_term(row, |position, coefficient| {
            let start = self.starts[position];
            terms.push(&coefficient, &self.monomials[start..], self.starts[position + 1] - start);
        });
        out.push_str(terms.text());
    }
}
