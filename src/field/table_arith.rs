//! GF(p^k) with at most 2^16 elements.

use super::expansion::{self, Digits};
use crate::arith::{Arith, Scalar, sub_product_by_rows};
use crate::field::Tables;
use crate::kernel::{Isa, binary, narrow::Narrow};

/// Adding 2^23 + 2^22 to a float below 2^22 in size leaves the nearest integer in the low bits.
const ROUND: f32 = (3 << 22) as f32;
/// In characteristic 2, a product with fewer rows does not pay for its tables.
const LEAST_BINARY_HEIGHT: usize = 3;

/// A small extension field: logarithm tables for vectors, linear algebra over F_p for products.
pub struct TableField<'a> {
    pub tables: &'a Tables,
    pub modulus: &'a [Scalar],
    pub isa: Isa,
}

/// Whether a product over F_p is quicker than row operations. The figures are measured, in
/// multiply-adds of those.
fn expansion_pays(degree: usize, height: usize, depth: usize, width: usize) -> bool {
    let [k, m, d, n] = [degree, height, depth, width].map(|size| size as f64);
    let matrices = m * k * k * (4.0 + d * (0.15 + 0.008 * (n + 16.0)));
    let digits = (d + 2.0 * m) * k * (2.0 + 0.2 * n);
    300.0 + matrices + digits < m * d * n
}

impl Digits<u32, u32> for Tables {
    fn split(&self, entries: &[u32], digits: &mut [u32], stride: usize) {
        // Each row of digits takes the quotients of the one before.
        digits[..entries.len()].copy_from_slice(entries);
        for place in 1..self.degree {
            let (lower, upper) = digits[(place - 1) * stride..].split_at_mut(stride);
            self.divide(&mut lower[..entries.len()], upper);
        }
    }

    fn join(&self, entries: &mut [u32], digits: &[u32], stride: usize) {
        entries.fill(0);
        for place in (0..self.degree).rev() {
            for (entry, &digit) in entries.iter_mut().zip(&digits[place * stride..]) {
                // Products of 16 bits have an instruction on every processor.
                *entry = u32::from((*entry as u16).wrapping_mul(self.p as u16)).wrapping_add(digit);
            }
        }
    }
}

impl Tables {
    /// Divides codes by p, and leaves the remainders in their place.
    fn divide(&self, codes: &mut [u32], quotients: &mut [u32]) {
        let reciprocal = 1.0 / self.p as f32;
        for (code, quotient) in codes.iter_mut().zip(quotients) {
            // As p is odd, the exact ratio is 1/2p or more from a tie. Rounding moves it by 1/128p.
            let centred = (*code as i32).wrapping_sub(self.p as i32 / 2) as f32;
            *quotient = (centred * reciprocal + ROUND).to_bits() & 0xffff;
            *code = code.wrapping_sub((*quotient as u16).wrapping_mul(self.p as u16).into());
        }
    }
}

impl Arith for TableField<'_> {
    type Elem = u32;

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        self.tables.add(*a, *b)
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.tables.add(*a, self.tables.neg(*b))
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.tables.mul(*a, *b)
    }

    fn inv(&self, a: &u32) -> u32 {
        self.tables.inv(*a)
    }

    fn sub_scaled(&self, y: &mut [u32], c: &u32, x: &[u32]) {
        let tables = self.tables;
        let log = tables.log(tables.neg(*c));
        let products = x.iter().map(|&x| tables.exp(log + tables.log(x)));
        if tables.p == 2 {
            for (y, product) in y.iter_mut().zip(products) {
                *y ^= product;
            }
        } else {
            for (y, product) in y.iter_mut().zip(products) {
                *y = tables.add(*y, product);
            }
        }
    }

    fn sub_product(&self, c: &mut [&mut [u32]], a: &[&[u32]], b: &[&[u32]]) {
        let Tables { p, degree, .. } = *self.tables;
        if p == 2 && c.len() >= LEAST_BINARY_HEIGHT {
            // The modulus is a^k plus the remainder of a^(k-1) * a.
            let remainder = self.tables.mul(1 << (degree - 1), 0b10);
            binary::sub_product(self.isa, (1 << degree) | remainder, c, a, b);
        } else if p != 2
            && expansion_pays(degree, c.len(), b.len(), c.first().map_or(0, |row| row.len()))
        {
            expansion::sub_product(&Narrow::new(p, self.isa), self.modulus, self.tables, c, a, b);
        } else {
            sub_product_by_rows(self, c, a, b);
        }
    }
}
