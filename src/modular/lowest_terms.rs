//! Lowest terms for many fractions with one long denominator.
//!
//! One gcd of the denominator with the product of all numerators finds every factor that can
//! cancel. The gcd for each fraction is then a small one.

use super::fractions::ENTRIES_PER_JOB;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::parallel;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig, fast_div::ConstDivisor};

/// A fraction with a shorter part than this has a cheap gcd of its own.
const LONG_BITS: usize = 256;

/// The gcd of the denominator and the product of the numerators that are not 0.
fn shared_factor(numerators: &[IBig], denominator: &UBig, control: &Control) -> Result<UBig> {
    let ring = ConstDivisor::new(denominator.clone());
    let product_of = |numerators: &[IBig]| {
        control.check()?;
        let mut product = ring.reduce(1u8);
        for numerator in numerators.iter().filter(|numerator| !numerator.is_zero()) {
            product *= ring.reduce(numerator.clone().unsigned_abs());
        }
        Ok(product)
    };
    let parts: Vec<_> =
        numerators.chunks(parallel::part_length(numerators.len(), ENTRIES_PER_JOB)).collect();
    let products = parallel::try_map::<_, Error>(parts.len(), 1, &|at| product_of(parts[at]))?;
    let product = products.into_iter().fold(ring.reduce(1u8), |a, b| a * b);
    Ok(product.residue().gcd(denominator))
}

pub fn lowest_terms(
    numerators: Vec<IBig>,
    denominator: &UBig,
    control: &Control,
) -> Result<Vec<Number>> {
    if denominator.is_one() {
        return Ok(numerators.into_iter().map(Number::integer).collect());
    }
    let shared = shared_factor(&numerators, denominator, control)?;
    let fraction = |at: usize| {
        control.check()?;
        let numerator = &numerators[at];
        if numerator.is_zero() {
            return Ok(Number::ZERO);
        }
        let common = numerator.gcd(&shared);
        Ok(Number::from_coprime(numerator / &common, (denominator / common).into()))
    };
    parallel::try_map(numerators.len(), ENTRIES_PER_JOB, &fraction)
}

/// Whether fractions that nobody has vouched for are in lowest terms. Runs of them whose
/// denominators have a short common multiple are tested together.
pub fn are_in_lowest_terms<'a>(
    numbers: impl IntoIterator<Item = &'a Number>,
    control: &Control,
) -> Result<bool> {
    let mut runs: Vec<(UBig, Vec<&Number>)> = Vec::new();
    for number in numbers.into_iter().filter(|number| !number.is_integer()) {
        let (numerator, denominator) = (number.numerator(), number.denominator());
        if numerator.bit_len().min(denominator.bit_len()) < LONG_BITS {
            if !(&*numerator).gcd(&*denominator).is_one() {
                return Ok(false);
            }
            continue;
        }
        control.check()?;
        let denominator = (&*denominator).unsigned_abs();
        if let Some((multiple, run)) = runs.last_mut() {
            let missing = &denominator / (&denominator).gcd(&*multiple);
            if multiple.bit_len() + missing.bit_len() < 2 * denominator.bit_len() - LONG_BITS / 2 {
                *multiple *= missing;
                run.push(number);
                continue;
            }
        }
        runs.push((denominator, vec![number]));
    }
    for (multiple, run) in runs {
        let numerators: Vec<_> = run.iter().map(|number| number.numerator().into_owned()).collect();
        let shared = shared_factor(&numerators, &multiple, control)?;
        for (numerator, number) in numerators.iter().zip(run) {
            control.check()?;
            if !numerator.gcd(&shared).gcd(&*number.denominator()).is_one() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
