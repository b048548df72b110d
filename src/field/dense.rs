//! Short polynomials in one variable over any field, as coefficients from the lowest up.

use super::{Field, Number};

impl Field {
    fn sub_multiple(&self, target: &mut [Number], factor: &Number, source: &[Number]) {
        for (t, s) in target.iter_mut().zip(source).filter(|(_, s)| !s.is_zero()) {
            *t = self.sub(t, &self.mul(factor, s));
        }
    }

    /// `a * b` modulo a polynomial whose top coefficient is not zero.
    pub(crate) fn mul_modulo(&self, a: &[Number], b: &[Number], modulus: &[Number]) -> Vec<Number> {
        let mut product = vec![Number::ZERO; a.len() + b.len()];
        for (shift, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            self.sub_multiple(&mut product[shift..], &self.neg(a), b);
        }
        self.remainder(product, modulus)
    }

    /// The remainder, without zeros at the top, by a divisor that has none there.
    pub(crate) fn remainder(&self, mut dividend: Vec<Number>, divisor: &[Number]) -> Vec<Number> {
        let Some((top, lower)) = divisor.split_last() else { return dividend };
        let inverse = if top.is_one() { Number::ONE } else { self.inv(top).unwrap_or_default() };
        while let Some(last) = dividend.pop() {
            if last.is_zero() {
                continue;
            }
            let Some(start) = dividend.len().checked_sub(lower.len()) else {
                dividend.push(last);
                break;
            };
            self.sub_multiple(&mut dividend[start..], &self.mul(&last, &inverse), lower);
        }
        dividend
    }

    /// A greatest common divisor of polynomials without zeros at the top. It need not be monic.
    pub(crate) fn gcd(&self, mut a: Vec<Number>, mut b: Vec<Number>) -> Vec<Number> {
        while !b.is_empty() {
            let rest = self.remainder(a, &b);
            (a, b) = (b, rest);
        }
        a
    }
}
