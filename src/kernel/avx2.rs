//! The loops that are written with AVX2 instructions. Each has a portable twin beside its caller.

use super::narrow::Factor;
use std::arch::x86_64::*;

/// The mask of a blend that takes the odd lanes from its second vector.
const ODD_LANES: i32 = 0b1010_1010;

#[inline(always)]
fn vector<T: Lane>(lanes: [T; 8]) -> __m256i {
    // SAFETY: a `Lane` is a 32-bit integer, so both types are 32 bytes with no invalid values.
    unsafe { std::mem::transmute_copy(&lanes) }
}

#[inline(always)]
fn lanes<T: Lane>(vector: __m256i) -> [T; 8] {
    // SAFETY: as in `vector`.
    unsafe { std::mem::transmute_copy(&vector) }
}

trait Lane: Copy {}
impl Lane for i32 {}
impl Lane for u32 {}

/// The upper words of the 64-bit values for the even and the odd lanes, back in lane order.
#[target_feature(enable = "avx2")]
#[inline]
fn upper_halves(even: __m256i, odd: __m256i) -> __m256i {
    _mm256_blend_epi32::<ODD_LANES>(_mm256_srli_epi64::<32>(even), odd)
}

/// Shoup's product of eight words by a factor, as values below 2p.
#[target_feature(enable = "avx2")]
#[inline]
pub fn times_lazy(p: u32, factor: Factor, x: [u32; 8]) -> [u32; 8] {
    let x = vector(x);
    let quotient = _mm256_set1_epi32(factor.quotient as i32);
    let even = _mm256_mul_epu32(x, quotient);
    let odd = _mm256_mul_epu32(_mm256_srli_epi64::<32>(x), quotient);
    let multiple = _mm256_mullo_epi32(upper_halves(even, odd), _mm256_set1_epi32(p as i32));
    let product = _mm256_mullo_epi32(x, _mm256_set1_epi32(factor.value as i32));
    lanes(_mm256_sub_epi32(product, multiple))
}

/// `sum over i of a[i] * b[8 - i + lane]`, divided by 2^32 modulo p, as values below 4p.
#[target_feature(enable = "avx2")]
#[inline]
pub fn window_product(p: u32, minus_inverse: u32, a: [u32; 8], b: &[u32; 17]) -> [u32; 8] {
    let window = |start: usize| vector::<u32>(std::array::from_fn(|lane| b[start + lane]));
    let (mut even, mut odd) = (_mm256_setzero_si256(), _mm256_setzero_si256());
    for (i, a) in a.into_iter().enumerate() {
        let a = _mm256_set1_epi32(a as i32);
        even = _mm256_add_epi64(even, _mm256_mul_epu32(a, window(8 - i)));
        odd = _mm256_add_epi64(odd, _mm256_mul_epu32(a, window(9 - i)));
    }
    lanes(montgomery(p, minus_inverse, even, odd))
}

/// The 64-bit sums for the even and the odd lanes, divided by 2^32 modulo p and in lane order. Each
/// is at most its sum's upper word plus p.
#[target_feature(enable = "avx2")]
#[inline]
fn montgomery(p: u32, minus_inverse: u32, even: __m256i, odd: __m256i) -> __m256i {
    let p = _mm256_set1_epi32(p as i32);
    let inverse = _mm256_set1_epi32(minus_inverse as i32);
    let divisible =
        |sum| _mm256_add_epi64(sum, _mm256_mul_epu32(_mm256_mul_epu32(sum, inverse), p));
    upper_halves(divisible(even), divisible(odd))
}

/// The residues of `sum over i of weights[i] * rows[i][column]`, divided by 2^32 modulo p. Each sum
/// is below 2^32 times p.
#[target_feature(enable = "avx2")]
#[inline]
pub fn weighted_sums(p: u32, minus_inverse: u32, weights: &[u32], rows: &[[u32; 32]]) -> [u32; 32] {
    let mut sums = [[_mm256_setzero_si256(); 2]; 4];
    for (row, &weight) in rows.iter().zip(weights) {
        let weight = _mm256_set1_epi32(weight as i32);
        for ([even, odd], &entries) in sums.iter_mut().zip(row.as_chunks::<8>().0) {
            let entries = vector(entries);
            let odd_entries = _mm256_srli_epi64::<32>(entries);
            *even = _mm256_add_epi64(*even, _mm256_mul_epu32(entries, weight));
            *odd = _mm256_add_epi64(*odd, _mm256_mul_epu32(odd_entries, weight));
        }
    }
    let mut residues = [0; 32];
    for (out, [even, odd]) in residues.as_chunks_mut().0.iter_mut().zip(sums) {
        let lazy = montgomery(p, minus_inverse, even, odd);
        *out = lanes(_mm256_min_epu32(lazy, _mm256_sub_epi32(lazy, _mm256_set1_epi32(p as i32))));
    }
    residues
}
