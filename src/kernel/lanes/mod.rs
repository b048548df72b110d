//! Vectors of 32-bit words, with the few operations that the matrix products are written in.
//!
//! [`Scalar`] defines each operation on one lane. Every other implementation must give the same bits.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[path = "simd128.rs"]
mod portable;
#[cfg(target_arch = "x86_64")]
#[path = "x86.rs"]
mod portable;
#[cfg(not(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128"),
    target_arch = "x86_64",
)))]
mod portable {
    pub use super::Scalar as Portable;
}
mod scalar;

#[cfg(target_arch = "x86_64")]
pub use portable::Avx2;
pub use portable::Portable;
pub use scalar::Scalar;

/// The most lanes in a vector.
pub const MOST_LANES: usize = 8;

/// Adding 2^23 + 2^22 to a float below 2^22 in size leaves the nearest integer in the low bits.
const ROUND: f32 = (3 << 22) as f32;

/// An instruction set. A value of the type proves that the processor has it. All sums wrap.
///
/// Code that is generic over this must be `#[inline(always)]` up to a call of [`Lanes::run`].
pub trait Lanes: Copy {
    /// The lanes in a vector.
    const COUNT: usize;
    /// 32 bits in each lane.
    type Words: Copy;
    /// 64 bits in each lane.
    type Doubles: Copy;

    /// Runs an `#[inline(always)]` closure as a function of its own, compiled for these instructions.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn splat(self, word: u32) -> Self::Words;
    /// The first words of a slice.
    fn load(self, words: &[u32]) -> Self::Words;
    fn store(self, words: &mut [u32], x: Self::Words);
    /// The lower and the upper words of the first entries of a slice.
    fn load_split(self, entries: &[u64]) -> [Self::Words; 2];

    fn add(self, x: Self::Words, y: Self::Words) -> Self::Words;
    fn sub(self, x: Self::Words, y: Self::Words) -> Self::Words;
    fn and(self, x: Self::Words, y: Self::Words) -> Self::Words;
    fn xor(self, x: Self::Words, y: Self::Words) -> Self::Words;
    /// Brings a signed word from -p up to p - 1 to its residue, for p below 2^31.
    fn lift(self, x: Self::Words, p: u32) -> Self::Words;

    /// The lower half of each word, moved to the upper half.
    fn raise(self, x: Self::Words) -> Self::Words;
    /// Takes p off each half that is above p/2. The halves and p are below 2^15.
    fn centre_halves(self, x: Self::Words, p: u32) -> Self::Words;
    /// The product modulo 2^16, in the lower half.
    fn mul_lower(self, x: Self::Words, factor: u16) -> Self::Words;
    /// The product of the lower halves plus that of the upper halves, all signed, added to `sum`.
    fn add_pair_products(self, sum: Self::Words, x: Self::Words, pair: u32) -> Self::Words;
    /// `sum + x * y`, for a signed x and a natural y that are below 2^15 in size.
    fn add_short_products(self, sum: Self::Words, x: Self::Words, y: Self::Words) -> Self::Words;
    /// In the lower half, the integer nearest to a signed word times `ratio` in single precision.
    /// That must be below 2^22 in size.
    fn round_product(self, x: Self::Words, ratio: f32) -> Self::Words;

    /// The unsigned product, lane by lane.
    fn products(self, x: Self::Words, y: Self::Words) -> Self::Doubles;
    fn add_doubles(self, x: Self::Doubles, y: Self::Doubles) -> Self::Doubles;
    /// `sum + x * factor`, unsigned.
    fn add_multiple(self, sum: Self::Doubles, x: Self::Words, factor: u32) -> Self::Doubles;
    /// `sum` less its own upper word times `factor`.
    fn fold(self, sum: Self::Doubles, factor: u32) -> Self::Doubles;
    /// The upper word of `sum - m * p`, where m is the lower word of `sum * inverse`.
    fn montgomery(self, sum: Self::Doubles, p: u32, inverse: u32) -> Self::Words;
    /// The lower and the upper words.
    fn split(self, x: Self::Doubles) -> [Self::Words; 2];

    /// The product modulo 2^32. Most processors have an instruction for it.
    #[inline(always)]
    fn mul(self, x: Self::Words, factor: u32) -> Self::Words {
        self.split(self.products(x, self.splat(factor)))[0]
    }

    fn count(self) -> usize {
        Self::COUNT
    }

    #[inline(always)]
    fn zero_doubles(self) -> Self::Doubles {
        self.products(self.splat(0), self.splat(0))
    }
}

/// Evaluates `$body` with `$lanes` bound to the [`Lanes`] of an [`Isa`](super::Isa).
macro_rules! with_lanes {
    ($isa:expr, |$lanes:ident| $body:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match $crate::kernel::lanes::Avx2::of($isa) {
            Some($lanes) => $body,
            None => {
                let $lanes = $crate::kernel::lanes::Portable;
                $body
            }
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = {
            let (_, $lanes) = ($isa, $crate::kernel::lanes::Portable);
            $body
        };
        result
    }};
}
pub(super) use with_lanes;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Isa;
    use crate::random::Random;

    /// What each operation makes of three lists of words.
    fn results<L: Lanes>(lanes: L, [x, y, z]: &[[u32; MOST_LANES]; 3], word: u32) -> Vec<Vec<u32>> {
        let p = (word >> 1).max(1);
        let short = (word >> 17) | 1;
        let signed = x.map(|x| (x % (2 * p)).wrapping_sub(p));
        let halves = x.map(|x| (x % short) | ((x >> 16) % short) << 16);
        let long = x.map(|x| u64::from(x) << 29 ^ u64::from(word));
        let mut all = Vec::new();
        for at in (0..MOST_LANES).step_by(L::COUNT) {
            let [x, y, z] = [x, y, z].map(|words| lanes.load(&words[at..]));
            let sum = lanes.add_multiple(lanes.products(x, y), z, word);
            let [natural, other] = [y, z].map(|words| lanes.and(words, lanes.splat(0x7fff)));
            let singles = [
                lanes.add(x, y),
                lanes.sub(x, y),
                lanes.and(x, lanes.splat(word)),
                lanes.xor(x, y),
                lanes.mul(x, word),
                lanes.lift(lanes.load(&signed[at..]), p),
                lanes.raise(x),
                lanes.centre_halves(lanes.load(&halves[at..]), short),
                lanes.mul_lower(x, word as u16),
                lanes.add_pair_products(x, y, word),
                lanes.add_short_products(x, lanes.sub(other, natural), natural),
                lanes.round_product(x, 1.0 / (short + 1024) as f32),
                lanes.montgomery(
                    sum,
                    p | 1,
                    crate::number::wrapping_inverse((p | 1).into()) as u32,
                ),
            ];
            let pairs = [
                lanes.load_split(&long[at..]),
                lanes.split(sum),
                lanes.split(lanes.add_doubles(sum, lanes.products(x, z))),
                lanes.split(lanes.fold(sum, word)),
            ];
            all.resize(singles.len() + 2 * pairs.len(), vec![0; MOST_LANES]);
            for (list, &words) in all.iter_mut().zip(singles.iter().chain(pairs.as_flattened())) {
                lanes.store(&mut list[at..], words);
            }
        }
        all
    }

    #[test]
    fn every_operation_agrees_with_its_scalar_twin() {
        let extremes =
            [0, 1, 0x7fff, 0x8000, 0xffff, 0x8000_8000, 0x7fff_7fff, 1 << 31, !0 >> 1, !0];
        let mut random = Random(5);
        let mut word = || match extremes.get(random.word() as usize % 16) {
            Some(&extreme) => extreme,
            None => random.word() as u32,
        };
        for _ in 0..2000 {
            let lists = [(); 3].map(|()| [(); MOST_LANES].map(|()| word()));
            let word = word();
            for isa in [Isa::PORTABLE, Isa::detect()] {
                let found = with_lanes!(isa, |lanes| results(lanes, &lists, word));
                assert_eq!(found, results(Scalar, &lists, word), "{lists:?} and {word}");
            }
        }
    }
}
