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
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

/// Bits to spare above a guessed size, since an entry can be a little longer than the mixture.
const SPARE_BITS: usize = 32;
/// Entries in one job of a thread.
pub const ENTRIES_PER_JOB: usize = 16;

/// A vector of integers that is known modulo a large number.
pub trait Residues: Sync {
    fn len(&self) -> usize;

    /// All that is known.
    fn modulus(&self) -> &UBig;

    /// The sum of the entries with these weights, as the least residue modulo [`Self::modulus`].
    fn mixture(&self, weights: &[u16]) -> IBig;

    /// The entries times `factor`, modulo a divisor of the modulus that has more than `bits` bits,
    /// or else modulo all of it. A shorter modulus is much cheaper to work with.
    fn scaled(&self, factor: &UBig, bits: usize) -> Scaled<impl Fn(usize) -> IBig + Sync>;
}

/// What [`Residues::scaled`] gives.
pub struct Scaled<F> {
    pub modulus_bits: usize,
    /// From a position to the residue of least absolute value.
    pub entry: F,
}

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
    let mut random = Random(0);
    let weights: Vec<_> = (0..residues.len()).map(|_| (random.word() >> 48) as u16 | 1).collect();
    let mixture = residues.mixture(&weights);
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
        let numerator = |position: usize| {
            control.check().map_err(Stop::Failed)?;
            let numerator = (scaled.entry)(position);
            if fits(numerator.bit_len()) { Ok(numerator) } else { Err(Stop::Misfit(position)) }
        };
        let position = match parallel::try_map(residues.len(), ENTRIES_PER_JOB, &numerator) {
            Ok(numerators) => return lowest_terms(numerators, &denominator, control).map(Some),
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::Misfit(position)) => position,
        };
        drop(scaled);

        // Each turn raises the expected size, and the loop ends when that no longer fits the modulus.
        let misfit = (residues.scaled(&denominator, residues.modulus().bit_len()).entry)(position);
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
