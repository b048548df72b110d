//! Convolution of residues as integers, through as many transform primes as their size needs.

use crate::kernel::{Isa, ntt};
use crate::parallel;

/// The length from which the primes are shared between threads.
const PARALLEL_LENGTH: usize = 1 << 16;
/// Bits to spare, for the rounding of logarithms.
const SPARE_BITS: f64 = 0.01;

/// The first transform primes whose product exceeds any sum of so many products of residues.
fn primes_for(p: u64, terms: usize) -> &'static [u32] {
    let needed = 2.0 * (p as f64).log2() + (terms as f64).log2() + SPARE_BITS;
    let mut bits = 0.0;
    let mut count = 0;
    while count == 0 || bits <= needed {
        bits += f64::from(ntt::PRIMES[count]).log2();
        count += 1;
    }
    &ntt::PRIMES[..count]
}

/// The mixed-radix digits (see [`ntt::mixed_radix`]) of the cyclic convolution of `a` and `b`,
/// whose entries are below `p`. `shorten` makes an entry less than 2^31 modulo a transform prime.
pub fn digits<E: Copy + Sync>(
    isa: Isa,
    p: u64,
    [a, b]: [&[E]; 2],
    length: usize,
    shorten: impl Fn(E, u32) -> u32 + Sync,
) -> Option<Vec<Vec<u32>>> {
    if length > ntt::MAX_LENGTH {
        return None;
    }
    let primes = primes_for(p, a.len().min(b.len()));
    let padded = |entries: &[E], prime: u32| {
        let mut padded = Vec::with_capacity(length);
        padded.extend(entries.iter().map(|&x| shorten(x, prime)));
        padded.resize(length, 0);
        padded
    };
    let modulo = |&prime: &u32| {
        let mut product = padded(a, prime);
        ntt::convolve(isa, prime, &mut product, &mut padded(b, prime));
        product
    };
    let mut residues: Vec<_> = if length < PARALLEL_LENGTH {
        primes.iter().map(modulo).collect()
    } else {
        parallel::map(primes.len(), 1, &|at| modulo(&primes[at]))
    };
    ntt::mixed_radix(isa, &mut residues);
    Some(residues)
}

/// The weights of the mixed-radix digits modulo `p`.
pub fn weights(p: u64) -> impl Iterator<Item = u64> {
    let mut next = 1;
    ntt::PRIMES.into_iter().map(move |prime| {
        let weight = next;
        next = (u128::from(weight) * u128::from(prime) % u128::from(p)) as u64;
        weight
    })
}
