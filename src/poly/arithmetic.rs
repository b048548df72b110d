//! Sums and exact quotients of polynomials, and the operators.

use super::product::TERM_BYTES;
use super::{Monomial, Polynomial, Ring, TermOrder, packed};
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::ToElement;
use crate::number::check_bits;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops;

/// Two polynomials in a ring that holds both.
pub(super) fn together<'a>(
    a: &'a Polynomial,
    b: &'a Polynomial,
) -> Result<[Cow<'a, Polynomial>; 2]> {
    if a.ring == b.ring {
        return Ok([Cow::Borrowed(a), Cow::Borrowed(b)]);
    }
    let ring = Ring::common(a, &[b])?;
    Ok([Cow::Owned(a.in_ring(&ring)?), Cow::Owned(b.in_ring(&ring)?)])
}

/// A monomial as a key that sorts by a term order.
#[derive(PartialEq, Eq)]
struct Ranked<'a> {
    rough_rank: u128,
    monomial: Monomial,
    order: &'a TermOrder,
}

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let exactly = || self.order.compare(&self.monomial, &other.monomial);
        self.rough_rank.cmp(&other.rough_rank).then_with(exactly)
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Polynomial {
    /// The product with a constant.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.scale(-2)?.to_string(), "-6*x^2*y - 10*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn scale(&self, factor: impl ToElement) -> Result<Self> {
        Ok(self.scaled(&self.ring.field.scalar(factor)?))
    }

    pub(crate) fn scaled(&self, factor: &Scalar) -> Self {
        let field = &self.ring.field;
        self.ring.sum(self.each_term().map(|(m, c)| (m.clone(), field.mul(c, factor))).collect())
    }

    /// The bits of the longest coefficient.
    pub(super) fn bits(&self) -> usize {
        self.each_term().map(|(_, coefficient)| coefficient.bits()).fold(0, usize::max)
    }

    /// The exact quotient, as by `/`, but under a [`Control`].
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.div(&ring.variable("y")?, &control)?.to_string(), "3*x^2 + 5");
    /// assert_eq!(f.div(&ring.variable("x")?, &control), Err(Error::NotDivisible));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn div(&self, divisor: &Self, control: &Control) -> Result<Self> {
        let [dividend, divisor] = together(self, divisor)?;
        let Ring { field, order, .. } = &dividend.ring;
        let Some(((lead, leading), tail)) = divisor.terms.split_first() else {
            return Err(Error::DivisionByZero);
        };
        let Some((last, _)) = dividend.terms.last() else { return Ok(dividend.into_owned()) };
        // The least monomial of a product is the product of the least ones.
        let least = last.div(&divisor.terms[tail.len()].0).ok_or(Error::NotDivisible)?;
        if !tail.is_empty()
            && dividend.terms.len().saturating_mul(tail.len()) / 2 >= control.tuning.packed_terms
            && let Some(quotient) = packed::quotient(&dividend, &divisor, control)
        {
            return quotient;
        }
        let inverse = field.inv(leading)?;

        // Throughout, dividend = quotient * divisor + rest.
        let key = |monomial: Monomial| Ranked {
            rough_rank: order.rough_rank(&monomial),
            monomial,
            order,
        };
        let mut rest: BTreeMap<_, _> =
            dividend.each_term().map(|(m, c)| (key(m.clone()), c.clone())).collect();
        let mut quotient = Vec::new();
        let mut quotient_bytes = 0.0;
        while let Some((top, coefficient)) = rest.pop_last() {
            control.check()?;
            if coefficient.is_zero() {
                continue;
            }
            let monomial = top.monomial.div(lead).ok_or(Error::NotDivisible)?;
            if order.compare(&monomial, &least).is_lt() {
                return Err(Error::NotDivisible);
            }
            let factor = field.mul(&coefficient, &inverse);
            check_bits(factor.bits())?;
            let term_bytes = TERM_BYTES + factor.bytes() as f64;
            quotient_bytes += term_bytes;
            control.reserve(quotient_bytes + rest.len() as f64 * term_bytes, || {
                "this quotient of polynomials".into()
            })?;
            for (m, c) in tail {
                let entry = rest.entry(key(monomial.mul(m)?)).or_insert(Scalar::ZERO);
                *entry = field.sub(entry, &field.mul(&factor, c));
            }
            quotient.push((monomial, factor));
        }
        Ok(Self { ring: dividend.ring.clone(), terms: quotient })
    }
}

impl ops::Add for &Polynomial {
    type Output = Result<Polynomial>;

    fn add(self, other: Self) -> Self::Output {
        let [left, right] = together(self, other)?;
        Ok(left.ring.sum([&left.terms[..], &right.terms].concat()))
    }
}

impl ops::Sub for &Polynomial {
    type Output = Result<Polynomial>;

    fn sub(self, other: Self) -> Self::Output {
        self + &-other
    }
}

impl ops::Mul for &Polynomial {
    type Output = Result<Polynomial>;

    fn mul(self, other: Self) -> Self::Output {
        Polynomial::mul(self, other, &Control::default())
    }
}

impl ops::Div for &Polynomial {
    type Output = Result<Polynomial>;

    fn div(self, other: Self) -> Self::Output {
        Polynomial::div(self, other, &Control::default())
    }
}

impl ops::Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.scaled(&self.ring.field.neg(&Scalar::ONE))
    }
}
