//! Lowest terms for many fractions with one long denominator.
//!
//! One gcd of the denominator with the product of all numerators finds every factor that can
//! cancel. The gcd for each fraction is then a small one.

use super::fractions::ENTRIES_PER_JOB;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Number;
use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig, fast_div::ConstDivisor};
use rayon::prelude::*;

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
    let parts = numerators.par_chunks(ENTRIES_PER_JOB).map(product_of);
    let product = parts.try_reduce(|| ring.reduce(1u8), |a, b| Ok::<_, Error>(a * b))?;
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
    let fraction = |numerator: IBig| {
        control.check()?;
        if numerator.is_zero() {
            return Ok(Number::ZERO);
        }
        let common = (&numerator).gcd(&shared);
        Ok(Number::from_coprime(numerator / &common, (denominator / common).into()))
    };
    numerators.into_par_iter().with_min_len(ENTRIES_PER_JOB).map(fraction).collect()
}
