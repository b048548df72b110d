//! A vector of fractions from its residues, with a bound on its height.
//!
//! The entries of a solution share most of their denominator. So one reconstruction, of a random
//! mixture of the entries, finds it, and each numerator is then a residue times that denominator.
//! An entry whose numerator comes out too long shows a factor that the mixture has lost.

use super::lowest_terms::lowest_terms;
use super::reconstruct::{Guess, reconstruct};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::parallel;
use crate::random::Random;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::ops::Range;

/// Bits to spare above a guessed size, since an entry can be a little longer than the mixture.
const SPARE_BITS: usize = 32;
/// Entries in one job of a thread.
pub const ENTRIES_PER_JOB: usize = 12;
/// A guessed denominator keeps a needless factor of up to so many bits. Some entries may need it.
const NEEDLESS_BITS: usize = 64;

/// A vector of integers that is known modulo a large number.
pub trait Residues: Sync {
    fn len(&self) -> usize;

    /// All that is known.
    fn modulus(&self) -> &UBig;

    /// The sum of the entries with these weights, as the least residue modulo [`Self::modulus`].
    fn mixture(&self, weights: &[u16]) -> IBig;

    /// The entries times `factor`, modulo a divisor of the modulus that has more than `bits` bits,
    /// or else modulo all of it. A shorter modulus is much cheaper to work with.
    fn scaled(&self, factor: &UBig, bits: usize) -> Scaled<impl Entries>;
}

/// What [`Residues::scaled`] gives.
pub struct Scaled<F> {
    pub modulus_bits: usize,
    pub entries: F,
}

/// From some positions to the residues of least absolute value.
pub trait Entries: Fn(Range<usize>) -> Vec<IBig> + Sync {}

impl<F: Fn(Range<usize>) -> Vec<IBig> + Sync> Entries for F {}

/// Why a pass over the entries stopped.
enum Stop {
    /// The numerator at this position is too long.
    Misfit(usize),
    Failed(Error),
}

/// The bits of a modulus from which [`fractions`] is sure to find a vector `y[i] / d`, if d and each
/// `y[i]` have at most h = `height_bits`.
///
/// The parts of a mixture have at most h + 80 bits. So [`reconstruct`] is right about it and about
/// each misfit, when it allows numerators of half the modulus. The expected size starts within that
/// bound. The missing factors multiply to at most d, so they add at most 2h to it.
pub fn enough_bits(height_bits: usize, slack: usize) -> usize {
    3 * height_bits + slack + 256
}

/// The fractions with these residues, or `None` if a larger modulus is needed.
///
/// **The guarantee.** The fractions can be written as `y[i] / d` so that `y[i] = d * residue[i]`
/// modulo a divisor M of the modulus, and `2^slack * max(d, |y[i]|) < M`.
///
/// It never gives `None` once the modulus has [`enough_bits`].
pub fn fractions(
    residues: &impl Residues,
    slack: usize,
    control: &Control,
) -> Result<Option<Vec<Number>>> {
    let mixture = mixture(residues);
    // Numerators of any length let an integer show with half the modulus, but admit impostors.
    let modulus_bits = residues.modulus().bit_len();
    for most_bits in [modulus_bits, modulus_bits / 2] {
        let Some(guess) = reconstruct(mixture.clone(), residues.modulus(), most_bits, control)?
        else {
            break;
        };
        if let Some(found) = from_guess(residues, guess, most_bits, slack, control)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// As [`fractions`], with the same guarantee, if `denominator` is about theirs. The modulus then need
/// only be longer than their parts.
pub fn fractions_near(
    residues: &impl Residues,
    denominator: &UBig,
    slack: usize,
    control: &Control,
) -> Result<Option<Vec<Number>>> {
    let modulus = residues.modulus();
    let scale = |mixture: &UBig, factor: &UBig| centred(mixture * factor % modulus, modulus);
    let scaled = scale(&mixture(residues).unsigned_abs(), denominator);
    let Some(missing) = reconstruct(scaled.clone(), modulus, modulus.bit_len(), control)? else {
        return Ok(None);
    };
    let mut guess = Guess { denominator: denominator * &missing.denominator, ..missing };
    let needless = scale(&scaled.unsigned_abs(), &missing.denominator).gcd(&guess.denominator);
    if needless.bit_len() > NEEDLESS_BITS {
        guess.numerator_bits = guess.numerator_bits.saturating_sub(needless.bit_len() - 1);
        guess.denominator /= needless;
    }
    from_guess(residues, guess, modulus.bit_len(), slack, control)
}

fn mixture(residues: &impl Residues) -> IBig {
    let mut random = Random(0);
    let weights: Vec<_> = (0..residues.len()).map(|_| (random.word() >> 48) as u16 | 1).collect();
    residues.mixture(&weights)
}

/// The fractions, from a guess at their mixture. `most_bits` is as in [`reconstruct`].
fn from_guess(
    residues: &impl Residues,
    guess: Guess,
    most_bits: usize,
    slack: usize,
    control: &Control,
) -> Result<Option<Vec<Number>>> {
    let mut denominator = guess.denominator;
    let mut expected_bits = guess.numerator_bits;
    loop {
        expected_bits = expected_bits.max(denominator.bit_len());
        let scaled = residues.scaled(&denominator, expected_bits + slack + SPARE_BITS);
        // M is at least 2^(modulus_bits - 1), and a number is at most 2^bits in size.
        let fits = |bits: usize| bits + slack + 1 < scaled.modulus_bits;
        if !fits(expected_bits) {
            return Ok(None);
        }
        let numerators = |job: usize| {
            control.check().map_err(Stop::Failed)?;
            let first = job * ENTRIES_PER_JOB;
            let numerators = (scaled.entries)(first..residues.len().min(first + ENTRIES_PER_JOB));
            match numerators.iter().position(|numerator| !fits(numerator.bit_len())) {
                Some(misfit) => Err(Stop::Misfit(first + misfit)),
                None => Ok(numerators),
            }
        };
        let jobs = residues.len().div_ceil(ENTRIES_PER_JOB);
        let position = match parallel::try_map(jobs, 1, &numerators) {
            Ok(parts) => {
                let numerators = parts.into_iter().flatten().collect();
                return lowest_terms(numerators, &denominator, control).map(Some);
            }
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::Misfit(position)) => position,
        };
        drop(scaled);

        // Each turn raises the expected size, and the loop ends when that no longer fits the modulus.
        let whole = residues.scaled(&denominator, residues.modulus().bit_len());
        let misfit = (whole.entries)(position..position + 1).remove(0);
        drop(whole);
        let Some(missing) = reconstruct(misfit, residues.modulus(), most_bits, control)? else {
            return Ok(None);
        };
        expected_bits = missing.numerator_bits.max(expected_bits + missing.denominator.bit_len());
        denominator *= missing.denominator;
    }
}

/// The number of least absolute value that is congruent to a residue.
pub fn centred(residue: UBig, modulus: &UBig) -> IBig {
    let complement = modulus - &residue;
    if complement < residue { -IBig::from(complement) } else { residue.into() }
}
