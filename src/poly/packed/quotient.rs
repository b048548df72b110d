//! Exact quotients, by halving the range of keys.
//!
//! The first half of the dividend gives the first terms of the quotient. Their product with the
//! divisor is taken from the second half, which then gives the others. So nearly all the work is in
//! products, dense or sparse, and no coefficient arises that long division would not meet.

use super::{Key, Part, Term, multiply, univariate};
use crate::arith::Scalar;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::number::check_bits;
use crate::poly::product::TERM_BYTES;
use std::ops::Range;

pub struct Division<'a> {
    pub field: &'a Field,
    pub divisor: &'a [Term],
    /// The inverse of the divisor's first coefficient.
    pub inverse: Scalar,
    /// Long division takes over where at most so many terms of the divisor have a part.
    pub short: usize,
    /// The limits of the products.
    pub part: Part<'a>,
    /// Is shown each term of the quotient, and may refuse it.
    pub accept: &'a mut dyn FnMut(&Term) -> Result<()>,
    pub quotient: Vec<Term>,
    /// The memory of the quotient.
    pub bytes: f64,
}

impl Division<'_> {
    /// Finds the quotient of a dividend with terms, or that there is none.
    pub fn divide(&mut self, dividend: &[Term]) -> Result<()> {
        let last = |terms: &[Term]| terms[terms.len() - 1].0;
        let last_own = last(dividend).checked_sub(last(self.divisor)).ok_or(Error::NotDivisible)?;
        // From here on no term of the quotient is left to find, so all must cancel.
        let middle = last_own + self.divisor[0].0 + 1;
        let remainder = self.cancel_before(dividend, middle..Key::MAX)?;
        if remainder.is_empty() { Ok(()) } else { Err(Error::NotDivisible) }
    }

    /// Appends the terms of the quotient that cancel `rest`, as far as keys below `end` go.
    fn cancel(&mut self, rest: &[Term], end: Key) -> Result<()> {
        let Some(&(start, _)) = rest.first() else { return Ok(()) };
        let lead = self.divisor[0].0;
        let reach = self.divisor.partition_point(|term| term.0 - lead < end - start);
        if reach <= self.short {
            return self.long_division(rest, &self.divisor[1..reach], end);
        }
        if univariate::suits(self.field, reach, end - start, self.part.control) {
            let series = [rest, &self.divisor[..reach]];
            let terms = univariate::divide(self.field, series, (end - start) as usize, &self.part)?;
            return terms.into_iter().try_for_each(|(key, factor)| self.push(start + key, factor));
        }
        let left = self.cancel_before(rest, start + (end - start) / 2..end)?;
        self.cancel(&left, end)
    }

    /// Cancels the terms of `rest` before some keys, and gives what is then left at those keys.
    fn cancel_before(&mut self, rest: &[Term], keys: Range<Key>) -> Result<Vec<Term>> {
        let (before, after) = rest.split_at(rest.partition_point(|term| term.0 < keys.start));
        let known = self.quotient.len();
        self.cancel(before, keys.start)?;

        let field = self.field;
        let mut left = Vec::new();
        let mut after = after.iter().peekable();
        let part = Part { keys, ..self.part };
        multiply(field, [&self.quotient[known..], self.divisor], &part, &mut |key, product| {
            while let Some(term) = after.next_if(|term| term.0 < key) {
                left.push(term.clone());
            }
            match after.next_if(|term| term.0 == key) {
                Some((_, own)) if *own == product => {}
                Some((_, own)) => left.push((key, field.sub(own, &product))),
                None => left.push((key, field.neg(&product))),
            }
        })?;
        left.extend(after.cloned());
        Ok(left)
    }

    /// `tail` holds the terms of the divisor that have a part, without the first.
    fn long_division(&mut self, mut rest: &[Term], tail: &[Term], end: Key) -> Result<()> {
        let field = self.field;
        // For each term of the tail, the term of the quotient that it meets next.
        let mut partners = vec![self.quotient.len(); tail.len()];
        loop {
            let mut key = rest.first().map_or(end, |term| term.0);
            for ((own, _), &partner) in tail.iter().zip(&partners) {
                if let Some((other, _)) = self.quotient.get(partner) {
                    key = key.min(own + other);
                }
            }
            if key >= end {
                return Ok(());
            }
            let mut sum = Scalar::ZERO;
            if let [first, others @ ..] = rest
                && first.0 == key
            {
                (sum, rest) = (first.1.clone(), others);
            }
            for ((own, coefficient), partner) in tail.iter().zip(&mut partners) {
                if let Some((other, factor)) = self.quotient.get(*partner)
                    && own + other == key
                {
                    sum = field.sub(&sum, &field.mul(coefficient, factor));
                    *partner += 1;
                }
            }
            if !sum.is_zero() {
                self.push(key, field.mul(&sum, &self.inverse))?;
            }
        }
    }

    /// Appends the term of the quotient that cancels the term at a key.
    fn push(&mut self, key: Key, coefficient: Scalar) -> Result<()> {
        let term = (key.checked_sub(self.divisor[0].0).ok_or(Error::NotDivisible)?, coefficient);
        (self.accept)(&term)?;
        check_bits(term.1.bits())?;
        self.bytes += TERM_BYTES + term.1.bytes() as f64;
        self.quotient.push(term);
        self.part.attend(0, self.bytes)
    }
}
