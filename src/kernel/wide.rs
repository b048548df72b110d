//! Vectors and matrix products modulo an odd prime below 2^64.
//!
//! Montgomery's reduction divides by 2^64 modulo p. Residues stay plain: one factor of a product is
//! multiplied by 2^64 beforehand, or else the result is afterwards.

use super::Isa;
use super::panels::for_each_dot;
use crate::number::wrapping_inverse;
use std::hint::select_unpredictable;

/// An odd prime below 2^64.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    pub p: u64,
    pub isa: Isa,
    /// 1/p modulo 2^64.
    inverse: u64,
    /// 1, 2^64 and 2^128 modulo p.
    radix: [Factor; 3],
}

/// A residue in a form that makes products by it cheap.
#[derive(Clone, Copy, Debug)]
pub struct Factor {
    /// The residue times 2^64, modulo p.
    shifted: u64,
    /// That over p, modulo 2^64.
    quotient: u64,
}

impl Factor {
    #[inline(always)]
    fn new(shifted: u64, inverse: u64) -> Self {
        Self { shifted, quotient: shifted.wrapping_mul(inverse) }
    }
}

/// The upper word of a product.
#[inline(always)]
fn upper(a: u64, b: u64) -> u64 {
    a.carrying_mul(b, 0).1
}

impl Wide {
    pub fn new(p: u64, isa: Isa) -> Self {
        let inverse = wrapping_inverse(p);
        let shift = |x: u64| ((u128::from(x) << 64) % u128::from(p)) as u64;
        let first = shift(1);
        let second = shift(first);
        let radix = [first, second, shift(second)].map(|shifted| Factor::new(shifted, inverse));
        Self { p, isa, inverse, radix }
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        // The plain sum may not fit a word.
        self.sub(a, self.p - b)
    }

    /// The difference, for `a < p` and `b <= p`.
    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    #[inline(always)]
    pub fn factor(&self, value: u64) -> Factor {
        Factor::new(self.times(self.radix[1], value), self.inverse)
    }

    /// The product with any word. The multiple of p that is taken off has the same lower word as
    /// `shifted * x`, and both have an upper word below p.
    #[inline(always)]
    pub fn times(&self, factor: Factor, x: u64) -> u64 {
        self.sub(upper(factor.shifted, x), upper(factor.quotient.wrapping_mul(x), self.p))
    }

    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        let (low, high) = a.carrying_mul(b, 0);
        self.times(self.radix[1], self.divide(low, high))
    }

    /// 2^64 modulo p.
    pub(super) fn radix(&self) -> u64 {
        self.radix[0].shifted
    }

    /// The number with these two words over 2^64, modulo p. The upper one is below p.
    #[inline(always)]
    pub(super) fn divide(&self, low: u64, high: u64) -> u64 {
        self.sub(high, upper(low.wrapping_mul(self.inverse), self.p))
    }

    /// A dot product, reduced once. `GROUP` products fit 128 bits; overflows of the sum are counted.
    #[inline(always)]
    fn dot<const GROUP: usize>(&self, a: &[u64], b: &[u64]) -> u64 {
        let products = |a: &[u64], b: &[u64]| -> u128 {
            a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum()
        };
        let (a, a_rest) = a.as_chunks::<GROUP>();
        let (b, b_rest) = b.as_chunks::<GROUP>();
        let mut sum = products(a_rest, b_rest);
        let mut overflows = 0;
        for (a, b) in a.iter().zip(b) {
            let (next, overflow) = sum.overflowing_add(products(a, b));
            sum = next;
            overflows += u64::from(overflow);
        }
        let low = self.times(self.radix[0], sum as u64);
        let high = self.times(self.radix[1], (sum >> 64) as u64);
        self.add(self.add(low, high), self.times(self.radix[2], overflows))
    }

    /// `C -= A * B` by dot products.
    pub fn sub_product(&self, c: &mut [&mut [u64]], a: &[&[u64]], b: &[&[u64]]) {
        if self.p < 1 << 63 {
            for_each_dot(c, a, b, |c, row, column| *c = self.sub(*c, self.dot::<4>(row, column)));
        } else {
            for_each_dot(c, a, b, |c, row, column| *c = self.sub(*c, self.dot::<1>(row, column)));
        }
    }
}
