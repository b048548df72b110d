//! Rational reconstruction: the small fraction that a residue stands for.
//!
//! Euclid's algorithm on the modulus and the residue keeps `remainder = cofactor * residue`, so each
//! step offers the fraction `remainder / cofactor`. Its two parts together are about as long as the
//! modulus, except just before a very large quotient. That is where a true fraction shows.
//!
//! A residue with structure has other large quotients: modulo a power of p, the inverse of `p^5 + 1`
//! looks like a long number over a power of p. Such an impostor has a longer numerator than the true
//! fraction, so a limit on the numerator passes over it.

use crate::control::Control;
use crate::error::Result;
use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// How many bits shorter than the modulus a fraction must be, so that chance seldom gives one.
pub const MARGIN: usize = 40;
/// The leading bits on which Lehmer's steps are worked out; their sums still fit a signed word.
const LEADING_BITS: usize = 62;
/// Lehmer's steps stop before a quotient so large that it may be the one that is looked for.
const LARGE_QUOTIENT: i64 = 1 << 30;

/// A guess at a fraction. Only its denominator and its size are of use.
pub struct Guess {
    pub numerator_bits: usize,
    pub denominator: UBig,
}

/// The first fraction with this residue that is [`MARGIN`] bits shorter than the modulus M, and whose
/// numerator has at most `most_bits`. The remainders fall, so the search ends.
///
/// Let the residue be that of `n / d`, whose parts have up to h bits, and let M have `2h + MARGIN + 2`
/// bits or more. With half of those as `most_bits`, this finds `n / d`. By Legendre's theorem it is
/// one of the steps, and the remainder before it is at least `M / 2d`, which is too long.
pub fn reconstruct(
    residue: IBig,
    modulus: &UBig,
    most_bits: usize,
    control: &Control,
) -> Result<Option<Guess>> {
    let mut remainders = [IBig::from(modulus.clone()), IBig::from(residue.unsigned_abs())];
    let mut cofactors = [IBig::ZERO, IBig::ONE];
    while remainders[1].bit_len() + cofactors[1].bit_len() + MARGIN > modulus.bit_len()
        || remainders[1].bit_len() > most_bits
    {
        control.check()?;
        if remainders[1].is_zero() {
            return Ok(None);
        }
        if let Some([a, b, c, d]) = lehmer(&remainders) {
            for pair in [&mut remainders, &mut cofactors] {
                *pair = [&pair[0] * a + &pair[1] * b, &pair[0] * c + &pair[1] * d];
            }
        } else {
            let [dividend, divisor] = remainders;
            let [older, newer] = cofactors;
            let (quotient, rest) = dividend.div_rem(&divisor);
            let next = older - quotient * &newer;
            remainders = [divisor, rest];
            cofactors = [newer, next];
        }
    }
    let [_, denominator] = cofactors;
    let numerator_bits = remainders[1].bit_len();
    Ok(Some(Guess { numerator_bits, denominator: denominator.unsigned_abs() }))
}

/// The matrix of the steps of Euclid's algorithm that the leading bits decide, if they decide any.
fn lehmer(pair: &[IBig; 2]) -> Option<[i64; 4]> {
    let shift = pair[0].bit_len().checked_sub(LEADING_BITS)?;
    let mut x = i64::try_from(&pair[0] >> shift).ok()?;
    let mut y = i64::try_from(&pair[1] >> shift).ok()?;
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 {
        // The true quotient lies between these two.
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) || quotient >= LARGE_QUOTIENT {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        [x, y] = [y, x - quotient * y];
    }
    (b != 0).then_some([a, b, c, d])
}
