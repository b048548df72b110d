//! Sums of products of vectors modulo a prime below 2^31, with few reductions and no packing.
//!
//! One factor of each product is [prepared](prepare): centred if the prime is below 2^15, and
//! otherwise multiplied by 2^32, which Montgomery's reduction divides out.

use super::lanes::{Lanes, Scalar, with_lanes};
use super::narrow::Narrow;
use super::tile::{GROUP, LongSums, SHORT_PRIMES, ShortSums, Sums};
use crate::number::wrapping_inverse;

/// The vectors that are summed side by side.
const VECTORS: usize = 4;

/// The prepared factor of a product: a vector, or the same residue everywhere.
trait Factor: Copy {
    /// Whether the sum is added to y. Otherwise it replaces y.
    const ADDS: bool;

    /// `N` vectors of it, from one entry on.
    fn load<L: Lanes, const N: usize>(self, lanes: L, at: usize) -> [L::Words; N];
}

impl Factor for &[u32] {
    const ADDS: bool = false;

    #[inline(always)]
    fn load<L: Lanes, const N: usize>(self, lanes: L, at: usize) -> [L::Words; N] {
        let entries = &self[at..at + N * L::COUNT];
        let mut vectors = [lanes.splat(0); N];
        for index in 0..N {
            vectors[index] = lanes.load(&entries[index * L::COUNT..]);
        }
        vectors
    }
}

impl Factor for u32 {
    const ADDS: bool = true;

    #[inline(always)]
    fn load<L: Lanes, const N: usize>(self, lanes: L, _: usize) -> [L::Words; N] {
        [lanes.splat(self); N]
    }
}

pub fn prepare(field: Narrow, factors: &mut [u32]) {
    if field.p < SHORT_PRIMES {
        for factor in factors {
            *factor = field.centre(*factor) as u32;
        }
    } else {
        field.scale(factors, field.p.wrapping_neg() % field.p);
    }
}

/// Sets y to the sum of `a * b`, entry by entry, over the terms.
pub fn set_products(field: Narrow, y: &mut [u32], terms: &[(&[u32], &[u32])]) {
    add(field, y, terms);
}

/// `y += c * x` for each of the terms.
pub fn add_multiples(field: Narrow, y: &mut [u32], terms: &[(u32, &[u32])]) {
    add(field, y, terms);
}

fn add<F: Factor>(field: Narrow, y: &mut [u32], terms: &[(F, &[u32])]) {
    let p = field.p;
    if p < SHORT_PRIMES {
        let sums = ShortSums::new(p, p / 2);
        let width = Short { sums, loss: sums.loss(terms.len().max(1)) };
        with_lanes!(field.isa, |lanes| add_on(lanes, width, y, terms));
    } else {
        let width = Long { sums: LongSums::new(p), p, inverse: wrapping_inverse(p.into()) as u32 };
        with_lanes!(field.isa, |lanes| add_on(lanes, width, y, terms));
    }
}

fn add_on<L: Lanes, W: Width, F: Factor>(lanes: L, width: W, y: &mut [u32], terms: &[(F, &[u32])]) {
    lanes.run(
        #[inline(always)]
        move || {
            let step = VECTORS * L::COUNT;
            if !F::ADDS && y.len() >= step {
                // Entries may be set twice, so all steps are whole, and all but two are aligned.
                let last = y.len() - step;
                let offset = y.as_ptr() as usize / size_of::<u32>() % L::COUNT;
                let mut at = 0;
                let mut next = step - offset;
                loop {
                    width.add::<L, F, VECTORS>(lanes, y, at, terms);
                    if at == last {
                        return;
                    }
                    at = next.min(last);
                    next += step;
                }
            }
            let mut at = 0;
            while at + VECTORS * L::COUNT <= y.len() {
                width.add::<L, F, VECTORS>(lanes, y, at, terms);
                at += VECTORS * L::COUNT;
            }
            while at + L::COUNT <= y.len() {
                width.add::<L, F, 1>(lanes, y, at, terms);
                at += L::COUNT;
            }
            for at in at..y.len() {
                width.add::<Scalar, F, 1>(Scalar, y, at, terms);
            }
        },
    );
}

/// How sums are held.
trait Width: Copy {
    /// Adds the terms to `N` vectors of y, from one entry on.
    fn add<L: Lanes, F: Factor, const N: usize>(
        self,
        lanes: L,
        y: &mut [u32],
        at: usize,
        terms: &[(F, &[u32])],
    );
}

/// A product is at most p^2/2 in size, as a step of the tile is. So the sums are folded as often.
#[derive(Clone, Copy)]
struct Short {
    sums: ShortSums,
    /// What the folds will lose.
    loss: u32,
}

impl Width for Short {
    #[inline(always)]
    fn add<L: Lanes, F: Factor, const N: usize>(
        self,
        lanes: L,
        y: &mut [u32],
        at: usize,
        terms: &[(F, &[u32])],
    ) {
        let mut sums = [lanes.splat(self.loss); N];
        if F::ADDS {
            for (sum, old) in sums.iter_mut().zip((&*y).load::<L, N>(lanes, at)) {
                *sum = lanes.add(*sum, old);
            }
        }
        let mut room = GROUP * self.sums.groups();
        for &(a, b) in terms {
            if room == 0 {
                room = GROUP * self.sums.groups();
                for sum in &mut sums {
                    *sum = self.sums.fold_words(lanes, *sum);
                }
            }
            room -= 1;
            let (a, b) = (a.load::<L, N>(lanes, at), b.load::<L, N>(lanes, at));
            for index in 0..N {
                sums[index] = lanes.add_short_products(sums[index], a[index], b[index]);
            }
        }
        let y = &mut y[at..at + N * L::COUNT];
        for index in 0..N {
            lanes.store(&mut y[index * L::COUNT..], self.sums.residue(lanes, sums[index]));
        }
    }
}

#[derive(Clone, Copy)]
struct Long {
    sums: LongSums,
    p: u32,
    /// 1/p modulo 2^32.
    inverse: u32,
}

impl Width for Long {
    #[inline(always)]
    fn add<L: Lanes, F: Factor, const N: usize>(
        self,
        lanes: L,
        y: &mut [u32],
        at: usize,
        terms: &[(F, &[u32])],
    ) {
        let mut sums = [lanes.zero_doubles(); N];
        for group in terms.chunks(GROUP * self.sums.groups()) {
            for &(a, b) in group {
                let (a, b) = (a.load::<L, N>(lanes, at), b.load::<L, N>(lanes, at));
                for index in 0..N {
                    sums[index] =
                        lanes.add_doubles(sums[index], lanes.products(a[index], b[index]));
                }
            }
            for sum in &mut sums {
                *sum = self.sums.fold(lanes, *sum);
            }
        }
        let y = &mut y[at..at + N * L::COUNT];
        for index in 0..N {
            let y = &mut y[index * L::COUNT..];
            let gain = lanes.lift(lanes.montgomery(sums[index], self.p, self.inverse), self.p);
            let excess = lanes.add(lanes.sub(lanes.load(y), lanes.splat(self.p)), gain);
            lanes.store(y, if F::ADDS { lanes.lift(excess, self.p) } else { gain });
        }
    }
}

#[test]
fn sums_agree_with_the_definition_on_extreme_residues() {
    use super::Isa;

    let mut random = crate::random::Random(1);
    let primes = [2, 3, 251, 32749, 32771, 65537, 1073741827, 2147483647];
    for (p, isa) in primes.into_iter().flat_map(|p| [(p, Isa::PORTABLE), (p, Isa::detect())]) {
        let field = Narrow::new(p, isa);
        // The factors that are largest once they are prepared.
        let half = p.div_ceil(2);
        let unprepared = (0..32).fold(p - 1, |product, _| field.mul(product, half));
        for fixed in [None, Some(p / 2), Some(half), Some(unprepared)] {
            for (count, length) in
                [(1, 1), (3, 8), (4, 45), (5, 32), (9, 77), (8, 131), (70, 33), (34_000, 9)]
            {
                let mut vector = |fixed: Option<u32>| -> Vec<u32> {
                    let entry = |_| fixed.unwrap_or((random.word() % u64::from(p)) as u32);
                    (0..length).map(entry).collect()
                };
                let top = fixed.map(|_| p - 1);
                let pairs: Vec<_> = (0..count).map(|_| (vector(fixed), vector(top))).collect();
                let before = vector(top);
                let mut prepared = pairs.clone();
                prepared.iter_mut().for_each(|(a, _)| prepare(field, a));
                let (mut by_vectors, mut by_scalars) = (before.clone(), before.clone());
                let terms: Vec<_> = prepared.iter().map(|(a, b)| (&a[..], &b[..])).collect();
                set_products(field, &mut by_vectors, &terms);
                field.add_each(&mut by_vectors, &before);
                add_multiples(
                    field,
                    &mut by_scalars,
                    &terms.iter().map(|&(a, b)| (a[0], b)).collect::<Vec<_>>(),
                );
                for index in 0..length {
                    let expected = |at: usize| {
                        let products =
                            pairs.iter().map(|(a, b)| u128::from(a[at]) * u128::from(b[index]));
                        ((products.sum::<u128>() + u128::from(before[index])) % u128::from(p))
                            as u32
                    };
                    assert_eq!(
                        [by_vectors[index], by_scalars[index]],
                        [expected(index), expected(0)]
                    );
                }
            }
        }
    }
}
