//! The elements of a number field without their denominators, and a bound on their size.
//!
//! Let L be the common denominator of the monic modulus, and s its root. Then `t = L * s` is a root
//! of a monic polynomial M of degree d with integer coefficients. Every element is `A / D` for an
//! integer D and a polynomial A in t with integer coefficients. For `s^2 - 1/2`, M is `t^2 - 2`.
//!
//! **The weight** of A is the sum of `|A[j]| * R^j`, for a *radius* R at which `t^d` weighs at least
//! as much as the other terms of M together. Reducing by M then never adds weight. So in Z[t], as
//! for absolute values,
//!
//! ```text
//! w(A + B) <= w(A) + w(B),    w(A * B) <= w(A) * w(B),    |A[j]| <= w(A).
//! ```
//!
//! Every complex root of M is at most R in size, so A is at most w(A) there.

use crate::arith::Scalar;
use crate::number::Number;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// The coefficients of a polynomial in t, from the lowest up.
pub type Integral = Vec<IBig>;

/// The ring `Z[t] / (M)`.
#[derive(Debug)]
pub struct Integers {
    /// M, with its leading 1.
    pub modulus: Integral,
    /// The powers of L from 0 to d - 1.
    scales: Vec<IBig>,
    /// R is 2 to this power.
    pub radius_bits: usize,
}

fn weight(a: &[IBig], radius_bits: usize) -> UBig {
    a.iter().rev().fold(UBig::ZERO, |sum, c| (sum << radius_bits) + c.clone().unsigned_abs())
}

/// The least b with `n <= 2^b`.
pub fn ceiling_log(n: UBig) -> usize {
    if n.is_zero() { 0 } else { (n - 1u8).bit_len() }
}

/// `sum += a * b`, as polynomials.
pub fn add_product(sum: &mut Integral, a: &[IBig], b: &[IBig]) {
    sum.resize(sum.len().max(a.len() + b.len()), IBig::ZERO);
    for (shift, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        for (sum, b) in sum[shift..].iter_mut().zip(b) {
            *sum += a * b;
        }
    }
}

impl Integers {
    /// For a monic modulus with rational coefficients.
    pub fn new(monic: &[Number]) -> Self {
        let degree = monic.len() - 1;
        let (scale, numerators) = Number::clear_denominators(monic.iter());
        let scales: Vec<_> = (0..degree).map(|exponent| scale.pow(exponent)).collect();
        let mut modulus: Integral =
            numerators.iter().zip(scales.iter().rev()).map(|(c, scale)| c * scale).collect();
        // No radius serves at which one term alone outweighs t^d.
        let least = |(j, c): (usize, &IBig)| c.bit_len().saturating_sub(1) / (degree - j);
        let mut radius_bits = modulus.iter().enumerate().map(least).fold(0, usize::max);
        // Each further bit at least halves the share of every term, so few are needed.
        while ceiling_log(weight(&modulus, radius_bits)) > degree * radius_bits {
            radius_bits += 1;
        }
        modulus.push(IBig::ONE);
        Self { modulus, scales, radius_bits }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// A bound on the bits of the weight.
    pub fn weight_bits(&self, a: &[IBig]) -> usize {
        ceiling_log(weight(a, self.radius_bits))
    }

    /// If y is a polynomial in s with integer coefficients up to h, then `L^(d - 1) * y` is in Z[t],
    /// and weighs at most h times 2 to this power.
    pub fn basis_bits(&self) -> usize {
        let scales: Integral = self.scales.iter().rev().cloned().collect();
        self.weight_bits(&scales)
    }

    /// A common denominator of some elements, and their numerators over it. A prime that divides it
    /// divides a denominator of the elements' coefficients or of the modulus.
    pub fn clear<'a>(
        &self,
        elements: impl Iterator<Item = &'a Scalar> + Clone,
    ) -> (IBig, Vec<Integral>) {
        let lengths = elements.clone().map(|element| element.rationals().len());
        let top = lengths.clone().fold(1, usize::max) - 1;
        let (common, numerators) = Number::clear_denominators(elements.flat_map(Scalar::rationals));
        let mut numerators = numerators.into_iter();
        let mut cleared = Vec::new();
        for length in lengths {
            let own = numerators.by_ref().take(length).enumerate();
            cleared.push(own.map(|(j, c)| c * &self.scales[top - j]).collect());
        }
        (common * &self.scales[top], cleared)
    }

    /// The denominator and the numerator of one element.
    pub fn parts(&self, element: &Scalar) -> (IBig, Integral) {
        let (denominator, mut numerators) = self.clear([element].into_iter());
        (denominator, numerators.swap_remove(0))
    }

    /// The element with a numerator of any degree, and a denominator.
    pub fn fraction(&self, numerator: Integral, denominator: &IBig) -> Scalar {
        let coefficient =
            |(c, scale): (IBig, &IBig)| Number::fraction(c * scale, denominator.clone());
        let reduced = self.reduce(numerator).into_iter().zip(&self.scales);
        Scalar::from_rationals(reduced.map(coefficient).collect())
    }

    /// The d coefficients of the remainder by M.
    fn reduce(&self, mut a: Integral) -> Integral {
        let degree = self.degree();
        while a.len() > degree {
            let top = a.pop().expect("the degree is positive");
            let start = a.len() - degree;
            for (a, c) in a[start..].iter_mut().zip(&self.modulus) {
                *a -= &top * c;
            }
        }
        a.resize(degree, IBig::ZERO);
        a
    }

    pub fn mul(&self, a: &[IBig], b: &[IBig]) -> Integral {
        let mut product = Vec::new();
        add_product(&mut product, a, b);
        self.reduce(product)
    }

    /// The derivative of M.
    pub fn derivative(&self) -> Integral {
        self.modulus.iter().enumerate().skip(1).map(|(j, c)| c * j).collect()
    }
}
