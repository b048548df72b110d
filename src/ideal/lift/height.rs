//! How large the modulus must be for a lifted polynomial to meet its conditions exactly.
//!
//! Take one polynomial and one condition, such as its value at a point. Write
//!
//! - the coefficients as `y[i] / d`, for k monomials, with `y[0] = d` for a leading one, and let
//!   h be the largest of d and the `|y[i]|`;
//! - the conditions of these monomials as `a[i] / D`, where D and each `|a[i]|` are at most `2^B`;
//! - the value that is asked for as `u / v`, where v and `|u|` are at most `2^V`.
//!
//! The polynomial misses that value by `e / (d * D * v)`, for the integer
//!
//! ```text
//! e = v * (y[0] * a[0] + ... + y[k - 1] * a[k - 1]) - u * d * D.
//! ```
//!
//! That has k + 1 terms, so `|e| <= (k + 1) * 2^(B + V) * h <= 2^slack * h`.
//!
//! [`fractions`](crate::modular::fractions) gives y and d only if there is a product M of kept primes
//! with `2^slack * h < M`, such that modulo each of them y is d times the image. The image meets
//! the condition, and the prime divides neither D nor v, so it divides e. Then M divides e, and
//! `|e| < M`. So e is 0. (A prime that divides a denominator of a coordinate or of a value is never
//! kept: the points have no image modulo it, or the job declines it.)
//!
//! **Over a number field** the same holds in its ring Z[t], with the *weight* of
//! `field/algebraic/integers.rs` for the absolute value. The `a[i]` and u lie in that ring, and d, D
//! and v are integers still. Each `y[i]` is a polynomial in the generator with integer coefficients
//! up to h, so a fixed integer C takes it into the ring with a weight of at most `2^W * h`. With t = L
//! times the generator, C is L to the field's degree less 1: at most `2^W`, and prime to every kept prime. Hence
//! `C * e` weighs at most `(k + 1) * 2^(B + V + W) * h`, and so does each of its coefficients.
//! Modulo a kept prime it vanishes at as many distinct roots as the field's degree, which is more
//! than its own. So M divides each coefficient, and again e is 0.

use super::schedule::PRIME_BITS;
use crate::points::PointSet;
use crate::poly::Family;

pub struct Height {
    /// `B + V + W + log2(k + 1)`, rounded up. Over Q, W is 0.
    pub slack: usize,
    /// The number of primes that general points need. No result depends on it.
    pub expected_primes: usize,
}

impl Height {
    /// For polynomials with the monomials of `family`, and values of `value_bits` bits.
    pub fn of(family: &Family, points: &PointSet, value_bits: usize) -> Self {
        let support = &family.support.monomials;
        let support_bits = points.value_bits(support.iter());
        let lead_bits = family.leads().map(|lead| points.value_bits([lead].into_iter())).max();
        // The product of a denominator for the support and one for the lead serves for both.
        // On 32 bits the sum may be cut, but only to a size that no product of primes ever reaches.
        let condition_bits =
            support_bits.saturating_add(lead_bits.unwrap_or(0)).min(usize::MAX / 4);
        // The support, a leading monomial, and the value.
        let terms = support.len() + 2;
        let slack = condition_bits
            + value_bits
            + points.field.basis_bits()
            + terms.next_power_of_two().ilog2() as usize;
        // A coefficient is a quotient of two minors, whose rows have half the bound on average.
        // Its denominator is the norm of one of them.
        let minor_bits = support_bits.saturating_mul(terms).saturating_add(2 * value_bits);
        let expected_bits = minor_bits.saturating_mul(points.field.degree());
        Self { slack, expected_primes: expected_bits / PRIME_BITS as usize }
    }
}
