//! Short sums of products of vectors modulo a prime below 2^31, reduced once for four terms.
//!
//! The reduction is Montgomery's, which divides by a power of two. So one factor of each product is
//! [prepared](Sums::prepare) by multiplying it by that power.

use super::narrow::Narrow;
use crate::number::wrapping_inverse;

/// The products that are added up before a reduction. They fit twice the bits of a residue.
const GROUP: usize = 4;
/// Primes below this have products that fit 32 bits, in groups.
const SHORT_PRIMES: u32 = 1 << 15;
/// The entries that go through all groups before the next do, so that they stay in the first cache.
const CHUNK: usize = 2048;

/// One factor of a product: a vector, or the same residue everywhere.
pub trait Operand: Copy {
    /// The `length` entries from `start` on.
    fn part(self, start: usize, length: usize) -> Self;
    fn at(self, index: usize) -> u32;
}

impl Operand for &[u32] {
    #[inline(always)]
    fn part(self, start: usize, length: usize) -> Self {
        &self[start..][..length]
    }

    #[inline(always)]
    fn at(self, index: usize) -> u32 {
        self[index]
    }
}

impl Operand for u32 {
    #[inline(always)]
    fn part(self, _: usize, _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn at(self, _: usize) -> u32 {
        self
    }
}

/// An odd prime.
#[derive(Clone, Copy)]
pub struct Sums {
    field: Narrow,
    /// 1/p modulo 2^32.
    inverse: u32,
}

impl Sums {
    /// `None` for the prime 2.
    #[inline]
    pub fn new(field: Narrow) -> Option<Self> {
        (field.p != 2).then(|| Self { field, inverse: wrapping_inverse(field.p.into()) as u32 })
    }

    /// What a prepared factor is multiplied by.
    pub fn radix(self) -> u32 {
        let bits = if self.field.p < SHORT_PRIMES { 16 } else { 32 };
        ((1u64 << bits) % u64::from(self.field.p)) as u32
    }

    pub fn prepare(self, factors: &mut [u32]) {
        self.field.scale(factors, self.radix());
    }

    /// `y += a * b`, entry by entry, for the `count` pairs that `pair` gives. Each `a` is prepared.
    #[inline(always)]
    pub fn add<'a, F: Operand>(
        self,
        y: &mut [u32],
        count: usize,
        pair: impl Fn(usize) -> (F, &'a [u32]),
    ) {
        for (y, start) in y.chunks_mut(CHUNK).zip((0..).step_by(CHUNK)) {
            for first in (0..count).step_by(GROUP) {
                let length = y.len();
                let part = |index: usize| {
                    let (a, b) = pair(first + index);
                    (a.part(start, length), b.part(start, length))
                };
                match count - first {
                    1 => self.add_group::<F, 1>(y, std::array::from_fn(part)),
                    2 => self.add_group::<F, 2>(y, std::array::from_fn(part)),
                    3 => self.add_group::<F, 3>(y, std::array::from_fn(part)),
                    _ => self.add_group::<F, GROUP>(y, std::array::from_fn(part)),
                }
            }
        }
    }

    /// The multiple of p that is taken off a sum has the same lower half. The upper half of the sum
    /// is below 2p, and that of the multiple below p.
    #[inline(never)]
    fn add_group<F: Operand, const TERMS: usize>(self, y: &mut [u32], pairs: [(F, &[u32]); TERMS]) {
        let Self { field, inverse } = self;
        field.isa.run(
            #[inline(always)]
            move || {
                let length = y.len();
                let mut pairs = pairs;
                for (a, b) in &mut pairs {
                    (*a, *b) = (a.part(0, length), b.part(0, length));
                }
                if field.p < SHORT_PRIMES {
                    for index in 0..length {
                        let mut sum = 0u32;
                        for (a, b) in pairs {
                            sum = sum.wrapping_add(a.at(index).wrapping_mul(b[index]));
                        }
                        let multiple = (sum.wrapping_mul(inverse) & 0xffff).wrapping_mul(field.p);
                        let residue = field.sub(field.shrink(sum >> 16), multiple >> 16);
                        y[index] = field.add(y[index], residue);
                    }
                } else {
                    let product = |a: u32, b: u32| u64::from(a).wrapping_mul(b.into());
                    for index in 0..length {
                        let mut sum = 0u64;
                        for (a, b) in pairs {
                            sum = sum.wrapping_add(product(a.at(index), b[index]));
                        }
                        let multiple = product((sum as u32).wrapping_mul(inverse), field.p);
                        let upper = field.shrink((sum >> 32) as u32);
                        y[index] = field.add(y[index], field.sub(upper, (multiple >> 32) as u32));
                    }
                }
            },
        );
    }
}

#[test]
fn sums_agree_with_the_definition_on_extreme_residues() {
    use super::Isa;

    let mut random = crate::random::Random(1);
    for p in [3, 251, 32749, 32771, 65537, 2147483647] {
        for isa in [Isa::PORTABLE, Isa::detect()] {
            let sums = Sums::new(Narrow::new(p, isa)).unwrap();
            for (count, length) in [(1, 1), (2, 37), (3, 8), (4, 70), (9, CHUNK + 19)] {
                let mut vector = || -> Vec<u32> {
                    let mut entry = |_| {
                        [p - 1, p - 1, 0, (random.word() % u64::from(p)) as u32]
                            [random.word() as usize % 4]
                    };
                    (0..length).map(&mut entry).collect()
                };
                let pairs: Vec<_> = (0..count).map(|_| (vector(), vector())).collect();
                let before = vector();
                let mut after = before.clone();
                sums.add(&mut after, count, |at| (&pairs[at].0[..], &pairs[at].1[..]));
                let mut scaled = before.clone();
                sums.add(&mut scaled, count, |at| (p - 1, &pairs[at].1[..]));
                for index in 0..length {
                    // What was added, times the radix, is the plain sum.
                    let gain = |y: &[u32]| {
                        u128::from(y[index] + (p - before[index])) * u128::from(sums.radix())
                    };
                    let plain = |first: &dyn Fn(&[u32]) -> u32| -> u128 {
                        pairs.iter().map(|(a, b)| u128::from(first(a)) * u128::from(b[index])).sum()
                    };
                    let p128 = u128::from(p);
                    assert!(after[index] < p && scaled[index] < p);
                    assert_eq!(gain(&after) % p128, plain(&|a| a[index]) % p128);
                    assert_eq!(gain(&scaled) % p128, plain(&|_| p - 1) % p128);
                }
            }
        }
    }
}
