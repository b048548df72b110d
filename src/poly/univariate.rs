//! Fast products of dense polynomials in one variable, given from the lowest coefficient up.

use crate::arith::{Arith, Element};
use crate::linalg::Context;
use std::ops::Range;

impl<A: Arith> Context<'_, A> {
    pub fn multiply(self, a: &[A::Elem], b: &[A::Elem]) -> Vec<A::Elem> {
        self.multiply_part(a, b, 0..(a.len() + b.len()).saturating_sub(1))
    }

    /// The product with `t - root`.
    pub fn with_root(self, polynomial: &[A::Elem], root: &A::Elem) -> Vec<A::Elem> {
        let mut product = [&[A::Elem::ZERO], polynomial].concat();
        self.arith.sub_scaled(&mut product, root, polynomial);
        product
    }

    /// Some coefficients of a product. A transform may wrap the others around onto each other,
    /// which halves its length for the middle of a product.
    pub fn multiply_part(self, a: &[A::Elem], b: &[A::Elem], part: Range<usize>) -> Vec<A::Elem> {
        let (a, b) = (&a[..a.len().min(part.end)], &b[..b.len().min(part.end)]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let threshold = self.control.tuning.fast_product / if A::FAST_PRODUCT { 1 } else { 8 };
        if short.len() < threshold.max(2) {
            let mut product = vec![A::Elem::ZERO; part.len()];
            for (i, c) in short.iter().enumerate() {
                let source = long.get(part.start.saturating_sub(i)..).unwrap_or_default();
                self.arith.sub_scaled(
                    &mut product[i.saturating_sub(part.start)..],
                    &self.arith.neg(c),
                    source,
                );
            }
            return product;
        }
        let length = part
            .end
            .max((a.len() + b.len() - 1).saturating_sub(part.start))
            .max(8)
            .next_power_of_two();
        let mut product =
            self.arith.convolve(a, b, length).unwrap_or_else(|| self.karatsuba(short, long));
        product.resize(part.end, A::Elem::ZERO);
        product.drain(..part.start);
        product
    }

    fn karatsuba(self, short: &[A::Elem], long: &[A::Elem]) -> Vec<A::Elem> {
        let (arith, half) = (self.arith, long.len().div_ceil(2));
        let mut product = vec![A::Elem::ZERO; short.len() + long.len() + half];
        // A cancelled product is never used: its caller checks the handle next.
        if self.control.check().is_err() {
            return product;
        }
        let ((a0, a1), (b0, b1)) = (short.split_at(half.min(short.len())), long.split_at(half));
        let sum = |low: &[A::Elem], high| {
            let mut sum = low.to_vec();
            arith.add_each(&mut sum, high);
            sum
        };
        let (low, high) =
            (self.multiply(a0, b0), if a1.is_empty() { Vec::new() } else { self.multiply(a1, b1) });
        arith.add_each(&mut product[half..], &self.multiply(&sum(a0, a1), &sum(b0, b1)));
        for (offset, outer) in [(0, low), (2 * half, high)] {
            arith.add_each(&mut product[offset..], &outer);
            arith.sub_scaled(&mut product[half..], &A::Elem::ONE, &outer);
        }
        product
    }

    /// The first `length` coefficients of `1 / series`, whose constant term is 1, by Newton's method.
    pub fn invert_series(self, series: &[A::Elem], length: usize) -> Vec<A::Elem> {
        if length <= 1 {
            return vec![A::Elem::ONE; length];
        }
        let mut inverse = self.invert_series(series, length.div_ceil(2));
        let error = self.multiply_part(series, &inverse, inverse.len()..length);
        let mut correction = self.multiply_part(&error, &inverse, 0..error.len());
        self.arith.negate(&mut correction);
        inverse.append(&mut correction);
        inverse
    }
}
