//! F_p for p below 2^31.

use super::{Arith, convolution};
use crate::kernel::{bits, narrow::Narrow, sums, tiled};
use crate::number::inverse_mod;
use smallvec::SmallVec;

/// A product with fewer rows, or a smaller inner dimension, is quicker by row operations.
const LEAST_SIDE: usize = 3;
/// From this length on, such rows are reduced once for several operations.
const LEAST_FOR_SUMS: usize = 32;

impl Arith for Narrow {
    type Elem = u32;

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        Narrow::add(*self, *a, *b)
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        Narrow::sub(*self, *a, *b)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        Narrow::mul(*self, *a, *b)
    }

    fn inv(&self, a: &u32) -> u32 {
        inverse_mod((*a).into(), self.p.into()) as u32
    }

    #[inline]
    fn sub_scaled(&self, y: &mut [u32], c: &u32, x: &[u32]) {
        if self.p == 2 && *c == 1 {
            return self.zip(
                y,
                x,
                #[inline(always)]
                |y, x| y ^ x,
            );
        }
        Narrow::sub_scaled(*self, y, *c, x);
    }

    fn add_each(&self, y: &mut [u32], x: &[u32]) {
        Narrow::add_each(*self, y, x);
    }

    fn butterflies(&self, y: &mut [u32], x: &mut [u32]) {
        Narrow::butterflies(*self, y, x);
    }

    fn scale(&self, y: &mut [u32], c: &u32) {
        if *c != 1 {
            Narrow::scale(*self, y, *c);
        }
    }

    fn mul_each(&self, y: &mut [u32], x: &[u32]) {
        if self.p == 2 {
            return self.zip(
                y,
                x,
                #[inline(always)]
                |y, x| y & x,
            );
        }
        Narrow::mul_each(*self, y, x);
    }

    fn mul_differences(&self, y: &mut [u32], x: &[u32], c: &u32) {
        let field = *self;
        let c = *c;
        field.zip(
            y,
            x,
            #[inline(always)]
            move |y, x| field.mul(y, field.sub(x, c)),
        );
    }

    fn add_products(&self, y: &mut [u32], a: &[u32], b: &[u32]) {
        Narrow::add_products(*self, y, a, b);
    }

    fn prepare(&self, factors: &mut [u32]) {
        sums::prepare(*self, factors);
    }

    fn set_products(&self, y: &mut [u32], terms: &[(&[u32], &[u32])]) {
        sums::set_products(*self, y, terms);
    }

    fn sub_product(&self, c: &mut [&mut [u32]], a: &[&[u32]], b: &[&[u32]]) {
        let is_thin = c.len() < LEAST_SIDE || b.len() < LEAST_SIDE;
        if is_thin && b.len() > 1 && b[0].len() >= LEAST_FOR_SUMS {
            let mut factors = SmallVec::<[u32; 16]>::new();
            let mut terms = SmallVec::<[_; 16]>::new();
            for (c, a) in c.iter_mut().zip(a) {
                factors.extend(a.iter().map(|&a| Narrow::sub(*self, 0, a)));
                sums::prepare(*self, &mut factors);
                terms.clear();
                terms.extend(factors.drain(..).zip(b.iter().copied()));
                sums::add_multiples(*self, c, &terms);
            }
        } else if is_thin {
            super::sub_product_by_rows(self, c, a, b);
        } else if self.p == 2 {
            bits::add_unpacked_product(self.isa, c, a, b);
        } else {
            tiled::sub_product(*self, c, a, b);
        }
    }

    fn convolve(&self, a: &[u32], b: &[u32], length: usize) -> Option<Vec<u32>> {
        let digits = convolution::digits(self.isa, self.p.into(), [a, b], length, |x, _| x)?;
        let mut product = vec![0; length];
        for (digit, weight) in digits.iter().zip(convolution::weights(self.p.into())) {
            let field = *self;
            let weight = self.factor(weight as u32);
            field.zip(
                &mut product,
                digit,
                #[inline(always)]
                move |sum, digit| field.add(sum, field.times(weight, digit)),
            );
        }
        Some(product)
    }
}
