//! Vectors and matrix products modulo a prime below 2^63.

use super::Isa;

/// A prime below 2^63, so that the sum of two residues fits a word.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    pub p: u64,
    pub isa: Isa,
    /// 1, 2^64 and 2^128 modulo p.
    radix: [Factor; 3],
}

/// A residue with Shoup's quotient, which makes products by it cheap.
#[derive(Clone, Copy, Debug)]
pub struct Factor(u64, u64);

impl Factor {
    pub fn new(value: u64, p: u64) -> Self {
        Self(value, ((u128::from(value) << 64) / u128::from(p)) as u64)
    }
}

impl Wide {
    pub fn new(p: u64, isa: Isa) -> Self {
        let radix = (1u128 << 64) % u128::from(p);
        let radix = [1, radix, radix * radix % u128::from(p)].map(|r| Factor::new(r as u64, p));
        Self { p, isa, radix }
    }

    #[inline(always)]
    fn shrink(&self, x: u64) -> u64 {
        x.min(x.wrapping_sub(self.p))
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.shrink(a + b)
    }

    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        self.shrink(a + self.p - b)
    }

    /// The product with any word.
    #[inline(always)]
    pub fn times(&self, factor: Factor, x: u64) -> u64 {
        let quotient = ((u128::from(x) * u128::from(factor.1)) >> 64) as u64;
        self.shrink(x.wrapping_mul(factor.0).wrapping_sub(quotient.wrapping_mul(self.p)))
    }

    #[inline(always)]
    fn reduce(&self, x: u128) -> u64 {
        self.add(self.times(self.radix[0], x as u64), self.times(self.radix[1], (x >> 64) as u64))
    }

    #[inline(always)]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// A dot product, reduced once. Four products fit 128 bits; overflows of the sum are counted.
    #[inline(always)]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let products = |a: &[u64], b: &[u64]| -> u128 {
            a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum()
        };
        let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
        let (mut sum, mut overflows) = (products(a_rest, b_rest), 0);
        for (a, b) in a.iter().zip(b) {
            let (next, overflow) = sum.overflowing_add(products(a, b));
            (sum, overflows) = (next, overflows + u64::from(overflow));
        }
        self.add(self.reduce(sum), self.times(self.radix[2], overflows))
    }

    /// `C -= A * B`, on transposed panels of B that stay in the fastest cache.
    pub fn sub_product(&self, c: &mut [&mut [u64]], a: &[&[u64]], b: &[&[u64]]) {
        const DEPTH: usize = 384;
        const WIDTH: usize = 8;
        let width = c.first().map_or(0, |row| row.len());
        let mut panel = vec![0; WIDTH * DEPTH.min(b.len())];
        for (b, top) in b.chunks(DEPTH).zip((0..).step_by(DEPTH)) {
            for left in (0..width).step_by(WIDTH) {
                let right = width.min(left + WIDTH);
                for (k, row) in b.iter().enumerate() {
                    for (j, &entry) in row[left..right].iter().enumerate() {
                        panel[j * b.len() + k] = entry;
                    }
                }
                for (c, a) in c.iter_mut().zip(a) {
                    for (c, column) in c[left..right].iter_mut().zip(panel.chunks(b.len())) {
                        *c = self.sub(*c, self.dot(&a[top..top + b.len()], column));
                    }
                }
            }
        }
    }
}
