//! Exact results over Q from work modulo primes.
//!
//! There are two ways to a large modulus: many primes, combined by [`crt`], or the powers of one,
//! which [`dixon`] reaches a digit at a time. Either way, [`fractions`] finds the fractions that
//! the residues stand for, and states the bound from which a caller proves them right.

mod crt;
mod denominator;
mod determinant;
mod digits;
mod dixon;
mod fractions;
mod lowest_terms;
mod reconstruct;
mod relations;
#[cfg(test)]
mod tests;

pub use crt::Moduli;
pub use denominator::Denominator;
pub use determinant::integer_determinant;
pub use fractions::{fractions, fractions_near};
pub use lowest_terms::are_in_lowest_terms;
pub use relations::{block_relations, rational_relations};

use crate::number::is_word_prime;

/// The primes with so many bits, from the largest down. They are finitely many.
pub fn primes(bits: u32) -> impl Iterator<Item = u32> {
    assert!((2..=31).contains(&bits), "the tuned kernels take primes below 2^31");
    (1 << (bits - 1)..1u32 << bits).rev().filter(|&n| is_word_prime(n))
}
