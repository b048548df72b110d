//! F_p for p from 2^31 to 2^64.

use super::{Arith, convolution};
use crate::kernel::{wide::Wide, wide_product};
use crate::number::inverse_mod;

/// A product with fewer rows, or a smaller inner dimension, is quicker by row operations.
const LEAST_HEIGHT: usize = 3;
const LEAST_DEPTH: usize = 8;

impl Arith for Wide {
    type Elem = u64;

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        Wide::add(self, *a, *b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        Wide::sub(self, *a, *b)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        Wide::mul(self, *a, *b)
    }

    fn inv(&self, a: &u64) -> u64 {
        inverse_mod(*a, self.p)
    }

    fn sub_scaled(&self, y: &mut [u64], c: &u64, x: &[u64]) {
        let c = self.factor(*c);
        for (y, &x) in y.iter_mut().zip(x) {
            *y = Wide::sub(self, *y, self.times(c, x));
        }
    }

    fn scale(&self, y: &mut [u64], c: &u64) {
        let c = self.factor(*c);
        for y in y {
            *y = self.times(c, *y);
        }
    }

    fn sub_product(&self, c: &mut [&mut [u64]], a: &[&[u64]], b: &[&[u64]]) {
        if c.len() < LEAST_HEIGHT || b.len() < LEAST_DEPTH {
            super::sub_product_by_rows(self, c, a, b);
        } else if wide_product::pays(self, c.len(), b.len(), c[0].len()) {
            wide_product::sub_product(self, c, a, b);
        } else {
            Wide::sub_product(self, c, a, b);
        }
    }

    fn convolve(&self, a: &[u64], b: &[u64], length: usize) -> Option<Vec<u64>> {
        let shorten = |x: u64, prime: u32| (x % u64::from(prime)) as u32;
        let digits = convolution::digits(self.isa, self.p, [a, b], length, shorten)?;
        let mut product = vec![0; length];
        for (digit, weight) in digits.iter().zip(convolution::weights(self.p)) {
            let weight = self.factor(weight);
            for (sum, &digit) in product.iter_mut().zip(digit) {
                *sum = Wide::add(self, *sum, self.times(weight, digit.into()));
            }
        }
        Some(product)
    }
}
