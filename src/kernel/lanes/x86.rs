//! SSE2 and AVX2. Their doubles are two vectors: the even lanes, and the odd lanes.

use super::{Lanes, ROUND};
use crate::kernel::Isa;
use std::arch::x86_64::*;

/// The mask of a blend that takes the odd lanes from its second vector.
const ODD_LANES: i32 = 0b1010_1010;

/// Calls intrinsics that touch no memory, in a method of the type that stands for them.
macro_rules! has {
    ($call:expr) => {
        // SAFETY: every x86-64 has SSE2, and an `Avx2` exists only where the processor has AVX2.
        unsafe { $call }
    };
}

/// SSE2.
#[derive(Clone, Copy)]
pub struct Portable;

#[derive(Clone, Copy)]
pub struct Avx2(());

impl Portable {
    /// The odd lanes in the places of the even ones, which are those that a product reads.
    #[inline(always)]
    fn odd(self, x: __m128i) -> __m128i {
        has!(_mm_srli_epi64::<32>(x))
    }
}

impl Lanes for Portable {
    const COUNT: usize = 4;
    type Words = __m128i;
    type Doubles = [__m128i; 2];

    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u32) -> __m128i {
        has!(_mm_set1_epi32(word as i32))
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> __m128i {
        // SAFETY: the slice has a word for each lane, and needs no alignment.
        unsafe { _mm_loadu_si128(words[..Self::COUNT].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u32], x: __m128i) {
        // SAFETY: the slice has a word for each lane, and needs no alignment.
        unsafe { _mm_storeu_si128(words[..Self::COUNT].as_mut_ptr().cast(), x) }
    }

    #[inline(always)]
    fn load_split(self, entries: &[u64]) -> [__m128i; 2] {
        let (first, second) = entries[..Self::COUNT].split_at(Self::COUNT / 2);
        // SAFETY: each half is as long as a vector, and needs no alignment.
        let (first, second) =
            unsafe { (_mm_loadu_ps(first.as_ptr().cast()), _mm_loadu_ps(second.as_ptr().cast())) };
        has!({
            let lower = _mm_castps_si128(_mm_shuffle_ps::<0b10_00_10_00>(first, second));
            let upper = _mm_castps_si128(_mm_shuffle_ps::<0b11_01_11_01>(first, second));
            [lower, upper]
        })
    }

    #[inline(always)]
    fn add(self, x: __m128i, y: __m128i) -> __m128i {
        has!(_mm_add_epi32(x, y))
    }

    #[inline(always)]
    fn sub(self, x: __m128i, y: __m128i) -> __m128i {
        has!(_mm_sub_epi32(x, y))
    }

    #[inline(always)]
    fn and(self, x: __m128i, y: __m128i) -> __m128i {
        has!(_mm_and_si128(x, y))
    }

    #[inline(always)]
    fn xor(self, x: __m128i, y: __m128i) -> __m128i {
        has!(_mm_xor_si128(x, y))
    }

    #[inline(always)]
    fn lift(self, x: __m128i, p: u32) -> __m128i {
        has!(self.add(x, self.and(_mm_srai_epi32::<31>(x), self.splat(p))))
    }

    #[inline(always)]
    fn raise(self, x: __m128i) -> __m128i {
        has!(_mm_slli_epi32::<16>(x))
    }

    #[inline(always)]
    fn centre_halves(self, x: __m128i, p: u32) -> __m128i {
        has!({
            let is_above = _mm_cmpgt_epi16(x, _mm_set1_epi16((p / 2) as i16));
            _mm_sub_epi16(x, self.and(is_above, _mm_set1_epi16(p as i16)))
        })
    }

    #[inline(always)]
    fn mul_lower(self, x: __m128i, factor: u16) -> __m128i {
        has!(_mm_mullo_epi16(x, self.splat(factor.into())))
    }

    #[inline(always)]
    fn add_pair_products(self, sum: __m128i, x: __m128i, pair: u32) -> __m128i {
        has!(self.add(sum, _mm_madd_epi16(x, self.splat(pair))))
    }

    #[inline(always)]
    fn add_short_products(self, sum: __m128i, x: __m128i, y: __m128i) -> __m128i {
        has!(self.add(sum, _mm_madd_epi16(x, y)))
    }

    #[inline(always)]
    fn round_product(self, x: __m128i, ratio: f32) -> __m128i {
        has!({
            let product = _mm_mul_ps(_mm_cvtepi32_ps(x), _mm_set1_ps(ratio));
            _mm_castps_si128(_mm_add_ps(product, _mm_set1_ps(ROUND)))
        })
    }

    #[inline(always)]
    fn products(self, x: __m128i, y: __m128i) -> [__m128i; 2] {
        has!([_mm_mul_epu32(x, y), _mm_mul_epu32(self.odd(x), self.odd(y))])
    }

    #[inline(always)]
    fn add_doubles(self, x: [__m128i; 2], y: [__m128i; 2]) -> [__m128i; 2] {
        has!([_mm_add_epi64(x[0], y[0]), _mm_add_epi64(x[1], y[1])])
    }

    #[inline(always)]
    fn add_multiple(self, sum: [__m128i; 2], x: __m128i, factor: u32) -> [__m128i; 2] {
        has!({
            let factor = self.splat(factor);
            [
                _mm_add_epi64(sum[0], _mm_mul_epu32(x, factor)),
                _mm_add_epi64(sum[1], _mm_mul_epu32(self.odd(x), factor)),
            ]
        })
    }

    #[inline(always)]
    fn fold(self, sum: [__m128i; 2], factor: u32) -> [__m128i; 2] {
        has!({
            let factor = self.splat(factor);
            [
                _mm_sub_epi64(sum[0], _mm_mul_epu32(self.odd(sum[0]), factor)),
                _mm_sub_epi64(sum[1], _mm_mul_epu32(self.odd(sum[1]), factor)),
            ]
        })
    }

    #[inline(always)]
    fn montgomery(self, sum: [__m128i; 2], p: u32, inverse: u32) -> __m128i {
        has!({
            let (p, inverse) = (self.splat(p), self.splat(inverse));
            let even = _mm_mul_epu32(_mm_mul_epu32(sum[0], inverse), p);
            let odd = _mm_mul_epu32(_mm_mul_epu32(sum[1], inverse), p);
            self.split([_mm_sub_epi64(sum[0], even), _mm_sub_epi64(sum[1], odd)])[1]
        })
    }

    #[inline(always)]
    fn split(self, x: [__m128i; 2]) -> [__m128i; 2] {
        has!({
            let (first, second) = (_mm_unpacklo_epi32(x[0], x[1]), _mm_unpackhi_epi32(x[0], x[1]));
            [_mm_unpacklo_epi64(first, second), _mm_unpackhi_epi64(first, second)]
        })
    }
}

impl Avx2 {
    #[inline(always)]
    pub fn of(isa: Isa) -> Option<Self> {
        isa.avx2.then_some(Self(()))
    }

    /// The odd lanes in the places of the even ones, which are those that a product reads.
    #[inline(always)]
    fn odd(self, x: __m256i) -> __m256i {
        has!(_mm256_srli_epi64::<32>(x))
    }
}

impl Lanes for Avx2 {
    const COUNT: usize = 8;
    type Words = __m256i;
    type Doubles = [__m256i; 2];

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2")]
        #[inline(never)]
        fn apart<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: an `Avx2` exists only where the processor has AVX2.
        unsafe { apart(work) }
    }

    #[inline(always)]
    fn splat(self, word: u32) -> __m256i {
        has!(_mm256_set1_epi32(word as i32))
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> __m256i {
        // SAFETY: the slice has a word for each lane, and needs no alignment.
        unsafe { _mm256_loadu_si256(words[..Self::COUNT].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u32], x: __m256i) {
        // SAFETY: the slice has a word for each lane, and needs no alignment.
        unsafe { _mm256_storeu_si256(words[..Self::COUNT].as_mut_ptr().cast(), x) }
    }

    #[inline(always)]
    fn load_split(self, entries: &[u64]) -> [__m256i; 2] {
        let (first, second) = entries[..Self::COUNT].split_at(Self::COUNT / 2);
        // SAFETY: each half is as long as a vector, and needs no alignment.
        let (first, second) = unsafe {
            (_mm256_loadu_ps(first.as_ptr().cast()), _mm256_loadu_ps(second.as_ptr().cast()))
        };
        has!({
            let lower = _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(first, second));
            let upper = _mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(first, second));
            [
                _mm256_permute4x64_epi64::<0b11_01_10_00>(lower),
                _mm256_permute4x64_epi64::<0b11_01_10_00>(upper),
            ]
        })
    }

    #[inline(always)]
    fn add(self, x: __m256i, y: __m256i) -> __m256i {
        has!(_mm256_add_epi32(x, y))
    }

    #[inline(always)]
    fn sub(self, x: __m256i, y: __m256i) -> __m256i {
        has!(_mm256_sub_epi32(x, y))
    }

    #[inline(always)]
    fn mul(self, x: __m256i, factor: u32) -> __m256i {
        has!(_mm256_mullo_epi32(x, self.splat(factor)))
    }

    #[inline(always)]
    fn and(self, x: __m256i, y: __m256i) -> __m256i {
        has!(_mm256_and_si256(x, y))
    }

    #[inline(always)]
    fn xor(self, x: __m256i, y: __m256i) -> __m256i {
        has!(_mm256_xor_si256(x, y))
    }

    #[inline(always)]
    fn lift(self, x: __m256i, p: u32) -> __m256i {
        has!(_mm256_min_epu32(x, self.add(x, self.splat(p))))
    }

    #[inline(always)]
    fn raise(self, x: __m256i) -> __m256i {
        has!(_mm256_slli_epi32::<16>(x))
    }

    #[inline(always)]
    fn centre_halves(self, x: __m256i, p: u32) -> __m256i {
        has!({
            let is_above = _mm256_cmpgt_epi16(x, _mm256_set1_epi16((p / 2) as i16));
            _mm256_sub_epi16(x, self.and(is_above, _mm256_set1_epi16(p as i16)))
        })
    }

    #[inline(always)]
    fn mul_lower(self, x: __m256i, factor: u16) -> __m256i {
        has!(_mm256_mullo_epi16(x, self.splat(factor.into())))
    }

    #[inline(always)]
    fn add_pair_products(self, sum: __m256i, x: __m256i, pair: u32) -> __m256i {
        has!(self.add(sum, _mm256_madd_epi16(x, self.splat(pair))))
    }

    #[inline(always)]
    fn add_short_products(self, sum: __m256i, x: __m256i, y: __m256i) -> __m256i {
        has!(self.add(sum, _mm256_madd_epi16(x, y)))
    }

    #[inline(always)]
    fn round_product(self, x: __m256i, ratio: f32) -> __m256i {
        has!({
            let product = _mm256_mul_ps(_mm256_cvtepi32_ps(x), _mm256_set1_ps(ratio));
            _mm256_castps_si256(_mm256_add_ps(product, _mm256_set1_ps(ROUND)))
        })
    }

    #[inline(always)]
    fn products(self, x: __m256i, y: __m256i) -> [__m256i; 2] {
        has!([_mm256_mul_epu32(x, y), _mm256_mul_epu32(self.odd(x), self.odd(y))])
    }

    #[inline(always)]
    fn add_doubles(self, x: [__m256i; 2], y: [__m256i; 2]) -> [__m256i; 2] {
        has!([_mm256_add_epi64(x[0], y[0]), _mm256_add_epi64(x[1], y[1])])
    }

    #[inline(always)]
    fn add_multiple(self, sum: [__m256i; 2], x: __m256i, factor: u32) -> [__m256i; 2] {
        has!({
            let factor = self.splat(factor);
            [
                _mm256_add_epi64(sum[0], _mm256_mul_epu32(x, factor)),
                _mm256_add_epi64(sum[1], _mm256_mul_epu32(self.odd(x), factor)),
            ]
        })
    }

    #[inline(always)]
    fn fold(self, sum: [__m256i; 2], factor: u32) -> [__m256i; 2] {
        has!({
            let factor = self.splat(factor);
            [
                _mm256_sub_epi64(sum[0], _mm256_mul_epu32(self.odd(sum[0]), factor)),
                _mm256_sub_epi64(sum[1], _mm256_mul_epu32(self.odd(sum[1]), factor)),
            ]
        })
    }

    #[inline(always)]
    fn montgomery(self, sum: [__m256i; 2], p: u32, inverse: u32) -> __m256i {
        has!({
            let (p, inverse) = (self.splat(p), self.splat(inverse));
            let even = _mm256_mul_epu32(_mm256_mul_epu32(sum[0], inverse), p);
            let odd = _mm256_mul_epu32(_mm256_mul_epu32(sum[1], inverse), p);
            self.split([_mm256_sub_epi64(sum[0], even), _mm256_sub_epi64(sum[1], odd)])[1]
        })
    }

    #[inline(always)]
    fn split(self, x: [__m256i; 2]) -> [__m256i; 2] {
        has!([
            _mm256_blend_epi32::<ODD_LANES>(x[0], _mm256_slli_epi64::<32>(x[1])),
            _mm256_blend_epi32::<ODD_LANES>(self.odd(x[0]), x[1])
        ])
    }
}
