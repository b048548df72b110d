//! The plain text of polynomials, which reads back as an expression.

use super::{Family, Monomial, Polynomial, Variables};
use crate::field::{Field, Number};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use std::fmt::{self, Write};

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
    out: &'a mut String,
    field: &'a Field,
    extension: bool,
    first: bool,
    /// Large denominators recur, and finding their digits is most of the work.
    denominators: FxHashMap<IBig, String>,
}

impl<'a> Terms<'a> {
    fn new(out: &'a mut String, field: &'a Field) -> Self {
        Self {
            out,
            field,
            extension: field.modulus().is_some(),
            first: true,
            denominators: FxHashMap::default(),
        }
    }

    /// `monomial` is as [`Monomial::write`] gives it.
    #[inline(always)]
    fn push(&mut self, coefficient: &Number, monomial: &str) {
        let small = coefficient.to_i64();
        let negative = small.map_or_else(|| coefficient.is_negative(), i64::is_negative);
        match (std::mem::take(&mut self.first), negative) {
            (true, false) => {}
            (true, true) => self.out.push('-'),
            (false, false) => self.out.push_str(" + "),
            (false, true) => self.out.push_str(" - "),
        }
        match small.map(i64::unsigned_abs) {
            Some(1) if !monomial.is_empty() => return self.out.push_str(&monomial[1..]),
            Some(small) if !self.extension => self.out.push_str(itoa::Buffer::new().format(small)),
            _ => self.push_large(coefficient, monomial.is_empty()),
        }
        self.out.push_str(monomial);
    }

    fn push_large(&mut self, coefficient: &Number, constant: bool) {
        if self.extension {
            let start = self.out.len();
            self.field.write(self.out, coefficient);
            if !constant && self.out[start..].contains('+') {
                self.out.insert(start, '(');
                self.out.push(')');
            }
            return;
        }
        let _ = write!(self.out, "{}", coefficient.magnitude());
        if !coefficient.is_integer() {
            let digits = self.denominators.entry(coefficient.denominator().into_owned());
            self.out.push_str(digits.or_insert_with_key(|denominator| format!("/{denominator}")));
        }
    }

    fn finish(self) {
        if self.first {
            self.out.push('0');
        }
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut text, mut factors) = (String::new(), String::new());
        let mut terms = Terms::new(&mut text, &self.ring.field);
        for (monomial, coefficient) in self.terms() {
            factors.clear();
            monomial.write(&mut factors, &self.ring.variables);
            terms.push(coefficient, &factors);
        }
        terms.finish();
        f.write_str(&text)
    }
}

/// Prints the members of a family, with the text of each monomial made once.
pub struct FamilyText<'a> {
    family: &'a Family,
    field: &'a Field,
    variables: &'a Variables,
    monomials: String,
    starts: Vec<usize>,
}

impl<'a> FamilyText<'a> {
    /// `field` and `variables` give the names to print.
    pub fn new(family: &'a Family, field: &'a Field, variables: &'a Variables) -> Self {
        let (mut monomials, mut starts) = (String::new(), vec![0]);
        for monomial in &family.support.monomials {
            monomial.write(&mut monomials, variables);
            starts.push(monomials.len());
        }
        Self { family, field, variables, monomials, starts }
    }

    pub fn write(&self, out: &mut String, index: usize) {
        let row = &self.family.rows[index];
        let mut terms = Terms::new(out, self.field);
        if let Some(lead) = &row.lead {
            let mut factors = String::new();
            lead.write(&mut factors, self.variables);
            terms.push(&Number::ONE, &factors);
        }
        self.family.for_each_term(row, |position, coefficient| {
            terms.push(
                &coefficient,
                &self.monomials[self.starts[position]..self.starts[position + 1]],
            );
        });
        terms.finish();
    }
}
