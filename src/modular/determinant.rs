//! The determinant of an integer matrix, from its residues modulo many primes.
//!
//! **Proof.** By Hadamard's inequality, `|det|` is at most the product H of the lengths of the
//! rows. The primes' product M is above 2H, so the determinant is the one integer between -M/2 and
//! M/2 with these residues. No prime is unlucky: a determinant commutes with every reduction.
//!
//! **A divisor saves most of the primes.** By Cramer's rule the denominators in the solution of
//! `x * A = b` divide the determinant, and for a random b their multiple d is nearly all of it, as a
//! rule. The primes then need to find only `det / d`, which is at most H / d in size.

use super::fractions::Residues;
use super::{Moduli, primes, rational_relations};
use crate::arith::integers::{Reducer, WORD_BITS};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::kernel::narrow::Narrow;
use crate::linalg::Context;
use crate::number::{Number, check_bits, inverse_mod, residue};
use crate::parallel;
use crate::random::Random;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The largest primes that the tuned kernels take. Each is above `2^(PRIME_BITS - 1)`.
const PRIME_BITS: u32 = 31;
/// A system costs about as much as so many primes, at the least.
const PRIMES_PER_SYSTEM: usize = 8;
/// Lifting is quadratic in the length of the entries. It pays up to so many bits for each row.
const BITS_PER_ROW: usize = 3;

/// A number of bits b with `H <= 2^b`.
fn hadamard_bits(rows: &[Vec<IBig>]) -> usize {
    let squared_length = |row: &Vec<IBig>| row.iter().map(IBig::sqr).sum::<UBig>();
    rows.iter().map(|row| squared_length(row).bit_len()).sum::<usize>().div_ceil(2)
}

/// A positive divisor of the determinant of a regular matrix.
fn divisor(rows: &[Vec<IBig>], control: &Control) -> Result<IBig> {
    let mut random = Random(0);
    let mut vectors = rows.to_vec();
    vectors.push(rows.iter().map(|_| IBig::from(random.word() as i16)).collect());
    let relations = rational_relations(&vectors, rows.len(), control)?;
    let [solution] = &relations.dependent[..] else { unreachable!("the rows are a basis") };
    Ok(Number::clear_denominators(solution.combination.iter()).0)
}

/// The determinant of a square matrix.
pub fn integer_determinant(rows: &[Vec<IBig>], control: &Control) -> Result<IBig> {
    let bits = hadamard_bits(rows);
    check_bits(bits)?;
    let size = rows.len();
    let entry_bits = rows.iter().flatten().map(|x| x.bit_len() + 1).fold(0, usize::max);
    let quiet = control.quiet();
    let modulo = |p: u32| {
        let field = Narrow::new(p, control.tuning.isa);
        let reducer = Reducer::new(field, entry_bits.div_ceil(WORD_BITS));
        let residue = |entry: &IBig| reducer.residue(entry.as_sign_words());
        let reduced = rows.iter().map(|row| row.iter().map(residue).collect()).collect();
        Context::new(&field, &quiet).serial().determinant(reduced)
    };
    let primes_for = |bits: usize| (bits + 1).div_ceil(PRIME_BITS as usize - 1);

    // The system holds each entry at the length of the longest, in several forms.
    let system_bytes = (size as f64).powi(2) * (64 + entry_bits / 2) as f64;
    let mut supply = primes(PRIME_BITS).peekable();
    let first = *supply.peek().expect("there is a prime");
    let first_image = modulo(first)?;
    let pays = size >= control.tuning.lifted_determinant
        && primes_for(bits) > PRIMES_PER_SYSTEM
        && entry_bits <= BITS_PER_ROW * size
        && control.allows(system_bytes);
    let divisor = if pays && first_image != 0 { divisor(rows, control)? } else { IBig::ONE };

    let count = primes_for(bits + 1 - divisor.bit_len());
    let primes: Vec<_> = supply.filter(|&p| residue(&divisor, p) != 0).take(count).collect();
    assert_eq!(primes.len(), count, "there are primes enough for the largest number");
    let done = AtomicUsize::new(0);
    let image = |p: u32| {
        control.report("primes", done.fetch_add(1, Ordering::Relaxed), count)?;
        let whole = if p == first { first_image } else { modulo(p)? };
        let inverse = inverse_mod(residue(&divisor, p).into(), p.into());
        Ok((u64::from(whole) * inverse % u64::from(p)) as u32)
    };
    let images: Vec<u32> = parallel::try_map::<_, Error>(count, 1, &|at| image(primes[at]))?;
    let images: Vec<_> = images.chunks(1).collect();
    Ok(Moduli::new(&primes).vector(&images).mixture(&[1]) * divisor)
}
