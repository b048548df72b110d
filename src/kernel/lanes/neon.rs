//! NEON. Its doubles are two vectors: the first two lanes, and the last two.

use super::{Lanes, ROUND};
use std::arch::aarch64::*;

/// Calls intrinsics that touch no memory, in a method of the type that stands for them.
macro_rules! has {
    ($call:expr) => {
        // SAFETY: this file is compiled only for targets that have NEON.
        unsafe { $call }
    };
}

#[derive(Clone, Copy)]
pub struct Portable;

impl Lanes for Portable {
    const COUNT: usize = 4;
    type Words = uint32x4_t;
    type Doubles = [uint64x2_t; 2];

    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u32) -> uint32x4_t {
        has!(vdupq_n_u32(word))
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> uint32x4_t {
        // SAFETY: the slice has a word for each lane, and needs no alignment.
        unsafe { vld1q_u32(words[..Self::COUNT].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u32], x: uint32x4_t) {
        // SAFETY: the slice has a word for each lane, and needs no alignment.
        unsafe { vst1q_u32(words[..Self::COUNT].as_mut_ptr(), x) }
    }

    #[inline(always)]
    fn load_split(self, entries: &[u64]) -> [uint32x4_t; 2] {
        // SAFETY: the slice has two words for each lane.
        let words = unsafe { vld2q_u32(entries[..Self::COUNT].as_ptr().cast()) };
        [words.0, words.1]
    }

    #[inline(always)]
    fn add(self, x: uint32x4_t, y: uint32x4_t) -> uint32x4_t {
        has!(vaddq_u32(x, y))
    }

    #[inline(always)]
    fn sub(self, x: uint32x4_t, y: uint32x4_t) -> uint32x4_t {
        has!(vsubq_u32(x, y))
    }

    #[inline(always)]
    fn mul(self, x: uint32x4_t, factor: u32) -> uint32x4_t {
        has!(vmulq_n_u32(x, factor))
    }

    #[inline(always)]
    fn and(self, x: uint32x4_t, y: uint32x4_t) -> uint32x4_t {
        has!(vandq_u32(x, y))
    }

    #[inline(always)]
    fn xor(self, x: uint32x4_t, y: uint32x4_t) -> uint32x4_t {
        has!(veorq_u32(x, y))
    }

    #[inline(always)]
    fn lift(self, x: uint32x4_t, p: u32) -> uint32x4_t {
        has!(vminq_u32(x, self.add(x, self.splat(p))))
    }

    #[inline(always)]
    fn raise(self, x: uint32x4_t) -> uint32x4_t {
        has!(vshlq_n_u32::<16>(x))
    }

    #[inline(always)]
    fn centre_halves(self, x: uint32x4_t, p: u32) -> uint32x4_t {
        has!({
            let x = vreinterpretq_u16_u32(x);
            let is_above = vcgtq_u16(x, vdupq_n_u16((p / 2) as u16));
            vreinterpretq_u32_u16(vsubq_u16(x, vandq_u16(is_above, vdupq_n_u16(p as u16))))
        })
    }

    #[inline(always)]
    fn mul_lower(self, x: uint32x4_t, factor: u16) -> uint32x4_t {
        has!({
            let factor = vreinterpretq_u16_u32(self.splat(factor.into()));
            vreinterpretq_u32_u16(vmulq_u16(vreinterpretq_u16_u32(x), factor))
        })
    }

    #[inline(always)]
    fn add_pair_products(self, sum: uint32x4_t, x: uint32x4_t, pair: u32) -> uint32x4_t {
        has!({
            let x = vreinterpretq_s32_u32(x);
            let pair = vreinterpret_s16_u32(vdup_n_u32(pair));
            let sum = vmlal_lane_s16::<0>(vreinterpretq_s32_u32(sum), vmovn_s32(x), pair);
            vreinterpretq_u32_s32(vmlal_lane_s16::<1>(sum, vshrn_n_s32::<16>(x), pair))
        })
    }

    #[inline(always)]
    fn add_short_products(self, sum: uint32x4_t, x: uint32x4_t, y: uint32x4_t) -> uint32x4_t {
        has!(vmlaq_u32(sum, x, y))
    }

    #[inline(always)]
    fn round_product(self, x: uint32x4_t, ratio: f32) -> uint32x4_t {
        has!({
            let product = vmulq_n_f32(vcvtq_f32_s32(vreinterpretq_s32_u32(x)), ratio);
            vreinterpretq_u32_f32(vaddq_f32(product, vdupq_n_f32(ROUND)))
        })
    }

    #[inline(always)]
    fn products(self, x: uint32x4_t, y: uint32x4_t) -> [uint64x2_t; 2] {
        has!([vmull_u32(vget_low_u32(x), vget_low_u32(y)), vmull_high_u32(x, y)])
    }

    #[inline(always)]
    fn add_doubles(self, x: [uint64x2_t; 2], y: [uint64x2_t; 2]) -> [uint64x2_t; 2] {
        has!([vaddq_u64(x[0], y[0]), vaddq_u64(x[1], y[1])])
    }

    #[inline(always)]
    fn add_multiple(self, sum: [uint64x2_t; 2], x: uint32x4_t, factor: u32) -> [uint64x2_t; 2] {
        has!([vmlal_n_u32(sum[0], vget_low_u32(x), factor), vmlal_high_n_u32(sum[1], x, factor)])
    }

    #[inline(always)]
    fn fold(self, sum: [uint64x2_t; 2], factor: u32) -> [uint64x2_t; 2] {
        has!({
            let upper = self.split(sum)[1];
            [
                vmlsl_n_u32(sum[0], vget_low_u32(upper), factor),
                vmlsl_high_n_u32(sum[1], upper, factor),
            ]
        })
    }

    #[inline(always)]
    fn montgomery(self, sum: [uint64x2_t; 2], p: u32, inverse: u32) -> uint32x4_t {
        has!({
            let m = vmulq_n_u32(self.split(sum)[0], inverse);
            self.split([vmlsl_n_u32(sum[0], vget_low_u32(m), p), vmlsl_high_n_u32(sum[1], m, p)])[1]
        })
    }

    #[inline(always)]
    fn split(self, x: [uint64x2_t; 2]) -> [uint32x4_t; 2] {
        has!({
            let (first, second) = (vreinterpretq_u32_u64(x[0]), vreinterpretq_u32_u64(x[1]));
            [vuzp1q_u32(first, second), vuzp2q_u32(first, second)]
        })
    }
}
