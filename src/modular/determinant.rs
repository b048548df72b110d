//! The determinant of an integer matrix, from its residues modulo many primes.
//!
//! **Proof.** By Hadamard's inequality, `|det|` is at most the product H of the lengths of the
//! rows. The primes' product M is above 2H, so the determinant is the one integer between -M/2 and
//! M/2 with these residues. No prime is unlucky: a determinant commutes with every reduction.

use super::fractions::Residues;
use super::{Moduli, primes};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::kernel::narrow::Narrow;
use crate::linalg::Context;
use crate::number::{check_bits, residue};
use crate::parallel;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The largest primes that the tuned kernels take. Each is above `2^(PRIME_BITS - 1)`.
const PRIME_BITS: u32 = 31;

/// A number of bits b with `H <= 2^b`.
fn hadamard_bits(rows: &[Vec<IBig>]) -> usize {
    let squared_length = |row: &Vec<IBig>| row.iter().map(IBig::sqr).sum::<UBig>();
    rows.iter().map(|row| squared_length(row).bit_len()).sum::<usize>().div_ceil(2)
}

/// The determinant of a square matrix.
pub fn integer_determinant(rows: &[Vec<IBig>], control: &Control) -> Result<IBig> {
    let bits = hadamard_bits(rows);
    check_bits(bits)?;
    let count = (bits + 1).div_ceil(PRIME_BITS as usize - 1);
    let primes: Vec<_> = primes(PRIME_BITS).take(count).collect();
    assert_eq!(primes.len(), count, "there are primes enough for the largest number");

    let quiet = control.quiet();
    let done = AtomicUsize::new(0);
    let image = |&p: &u32| {
        control.report("primes", done.fetch_add(1, Ordering::Relaxed), count)?;
        let field = Narrow::new(p, control.tuning.isa);
        let reduced = rows.iter().map(|row| row.iter().map(|x| residue(x, p)).collect());
        Context::new(&field, &quiet).serial().determinant(reduced.collect())
    };
    let images: Vec<u32> =
        parallel::try_map::<_, Error>(primes.len(), 1, &|at| image(&primes[at]))?;
    let images: Vec<_> = images.chunks(1).collect();
    Ok(Moduli::new(&primes).vector(&images).mixture(&[1]))
}
