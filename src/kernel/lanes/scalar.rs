//! One lane in plain arithmetic: the definition of each operation.

use super::{Lanes, ROUND};

/// It serves the ends of rows, processors without vectors, and the tests.
#[derive(Clone, Copy)]
pub struct Scalar;

impl Lanes for Scalar {
    const COUNT: usize = 1;
    type Words = u32;
    type Doubles = u64;

    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u32) -> u32 {
        word
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> u32 {
        words[0]
    }

    #[inline(always)]
    fn store(self, words: &mut [u32], x: u32) {
        words[0] = x;
    }

    #[inline(always)]
    fn load_split(self, entries: &[u64]) -> [u32; 2] {
        self.split(entries[0])
    }

    #[inline(always)]
    fn add(self, x: u32, y: u32) -> u32 {
        x.wrapping_add(y)
    }

    #[inline(always)]
    fn sub(self, x: u32, y: u32) -> u32 {
        x.wrapping_sub(y)
    }

    #[inline(always)]
    fn and(self, x: u32, y: u32) -> u32 {
        x & y
    }

    #[inline(always)]
    fn xor(self, x: u32, y: u32) -> u32 {
        x ^ y
    }

    #[inline(always)]
    fn lift(self, x: u32, p: u32) -> u32 {
        x.min(x.wrapping_add(p))
    }

    #[inline(always)]
    fn raise(self, x: u32) -> u32 {
        x << 16
    }

    #[inline(always)]
    fn centre_halves(self, x: u32, p: u32) -> u32 {
        let centre = |half: u32| if half > p / 2 { half.wrapping_sub(p) & 0xffff } else { half };
        centre(x & 0xffff) | centre(x >> 16) << 16
    }

    #[inline(always)]
    fn mul_lower(self, x: u32, factor: u16) -> u32 {
        (x as u16).wrapping_mul(factor).into()
    }

    #[inline(always)]
    fn add_pair_products(self, sum: u32, x: u32, pair: u32) -> u32 {
        let lower = i32::from(x as i16) * i32::from(pair as i16);
        let upper = (x as i32 >> 16) * (pair as i32 >> 16);
        sum.wrapping_add_signed(lower).wrapping_add_signed(upper)
    }

    #[inline(always)]
    fn add_short_products(self, sum: u32, x: u32, y: u32) -> u32 {
        sum.wrapping_add(x.wrapping_mul(y))
    }

    #[inline(always)]
    fn round_product(self, x: u32, ratio: f32) -> u32 {
        (x as i32 as f32 * ratio + ROUND).to_bits()
    }

    #[inline(always)]
    fn products(self, x: u32, y: u32) -> u64 {
        u64::from(x) * u64::from(y)
    }

    #[inline(always)]
    fn add_doubles(self, x: u64, y: u64) -> u64 {
        x.wrapping_add(y)
    }

    #[inline(always)]
    fn add_multiple(self, sum: u64, x: u32, factor: u32) -> u64 {
        sum.wrapping_add(self.products(x, factor))
    }

    #[inline(always)]
    fn fold(self, sum: u64, factor: u32) -> u64 {
        sum.wrapping_sub((sum >> 32) * u64::from(factor))
    }

    #[inline(always)]
    fn montgomery(self, sum: u64, p: u32, inverse: u32) -> u32 {
        let multiple = self.products((sum as u32).wrapping_mul(inverse), p);
        (sum.wrapping_sub(multiple) >> 32) as u32
    }

    #[inline(always)]
    fn split(self, x: u64) -> [u32; 2] {
        [x as u32, (x >> 32) as u32]
    }
}
