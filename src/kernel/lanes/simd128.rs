//! WebAssembly's vectors. Their doubles are two vectors: the first two lanes, and the last two.

use super::{Lanes, ROUND};
use std::arch::wasm32::*;

#[derive(Clone, Copy)]
pub struct Portable;

impl Portable {
    #[inline(always)]
    fn sub_multiple(self, sum: [v128; 2], x: v128, factor: u32) -> [v128; 2] {
        let products = self.products(x, self.splat(factor));
        [u64x2_sub(sum[0], products[0]), u64x2_sub(sum[1], products[1])]
    }
}

impl Lanes for Portable {
    const COUNT: usize = 4;
    type Words = v128;
    type Doubles = [v128; 2];

    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u32) -> v128 {
        u32x4_splat(word)
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> v128 {
        // SAFETY: the slice has a word for each lane, and needs no alignment.
        unsafe { v128_load(words[..Self::COUNT].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u32], x: v128) {
        // SAFETY: the slice has a word for each lane, and needs no alignment.
        unsafe { v128_store(words[..Self::COUNT].as_mut_ptr().cast(), x) }
    }

    #[inline(always)]
    fn load_split(self, entries: &[u64]) -> [v128; 2] {
        self.split([u64x2(entries[0], entries[1]), u64x2(entries[2], entries[3])])
    }

    #[inline(always)]
    fn add(self, x: v128, y: v128) -> v128 {
        u32x4_add(x, y)
    }

    #[inline(always)]
    fn sub(self, x: v128, y: v128) -> v128 {
        u32x4_sub(x, y)
    }

    #[inline(always)]
    fn mul(self, x: v128, factor: u32) -> v128 {
        u32x4_mul(x, self.splat(factor))
    }

    #[inline(always)]
    fn and(self, x: v128, y: v128) -> v128 {
        v128_and(x, y)
    }

    #[inline(always)]
    fn xor(self, x: v128, y: v128) -> v128 {
        v128_xor(x, y)
    }

    #[inline(always)]
    fn lift(self, x: v128, p: u32) -> v128 {
        u32x4_min(x, self.add(x, self.splat(p)))
    }

    #[inline(always)]
    fn raise(self, x: v128) -> v128 {
        u32x4_shl(x, 16)
    }

    #[inline(always)]
    fn centre_halves(self, x: v128, p: u32) -> v128 {
        let is_above = i16x8_gt(x, u16x8_splat((p / 2) as u16));
        i16x8_sub(x, self.and(is_above, u16x8_splat(p as u16)))
    }

    #[inline(always)]
    fn mul_lower(self, x: v128, factor: u16) -> v128 {
        u16x8_mul(x, self.splat(factor.into()))
    }

    #[inline(always)]
    fn add_pair_products(self, sum: v128, x: v128, pair: u32) -> v128 {
        self.add(sum, i32x4_dot_i16x8(x, self.splat(pair)))
    }

    #[inline(always)]
    fn add_short_products(self, sum: v128, x: v128, y: v128) -> v128 {
        self.add(sum, i32x4_dot_i16x8(x, y))
    }

    #[inline(always)]
    fn round_product(self, x: v128, ratio: f32) -> v128 {
        f32x4_add(f32x4_mul(f32x4_convert_i32x4(x), f32x4_splat(ratio)), f32x4_splat(ROUND))
    }

    #[inline(always)]
    fn products(self, x: v128, y: v128) -> [v128; 2] {
        [u64x2_extmul_low_u32x4(x, y), u64x2_extmul_high_u32x4(x, y)]
    }

    #[inline(always)]
    fn add_doubles(self, x: [v128; 2], y: [v128; 2]) -> [v128; 2] {
        [u64x2_add(x[0], y[0]), u64x2_add(x[1], y[1])]
    }

    #[inline(always)]
    fn add_multiple(self, sum: [v128; 2], x: v128, factor: u32) -> [v128; 2] {
        let products = self.products(x, self.splat(factor));
        [u64x2_add(sum[0], products[0]), u64x2_add(sum[1], products[1])]
    }

    #[inline(always)]
    fn fold(self, sum: [v128; 2], factor: u32) -> [v128; 2] {
        self.sub_multiple(sum, self.split(sum)[1], factor)
    }

    #[inline(always)]
    fn montgomery(self, sum: [v128; 2], p: u32, inverse: u32) -> v128 {
        let m = u32x4_mul(self.split(sum)[0], self.splat(inverse));
        self.split(self.sub_multiple(sum, m, p))[1]
    }

    #[inline(always)]
    fn split(self, x: [v128; 2]) -> [v128; 2] {
        [u32x4_shuffle::<0, 2, 4, 6>(x[0], x[1]), u32x4_shuffle::<1, 3, 5, 7>(x[0], x[1])]
    }
}
