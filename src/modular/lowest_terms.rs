//! Lowest terms for many fractions with one long denominator.
//!
//! One gcd of the denominator with the product of all numerators finds every factor that can
//! cancel. The gcd for each fraction is then a small one.

use super::fractions::ENTRIES_PER_JOB;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::kernel::Isa;
use crate::kernel::summands::{FACTOR_BITS, MOST_SUMMANDS, Summands};
use crate::linalg::view;
use crate::number::Number;
use crate::parallel;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig, fast_div::ConstDivisor};
use std::iter::successors;
use std::ops::RangeInclusive;

/// A fraction with a shorter part than this has a cheap gcd of its own.
const LONG_BITS: usize = 256;
/// [`Shortener`] pays for denominators of these bits, and so many numerators.
const SHORTENED_BITS: RangeInclusive<usize> = 1500..=60_000;
const LEAST_SHORTENED: usize = 64;
/// The products that grow side by side, which fill the rows of the kernel's tile.
const CHAINS: usize = 6;
/// What [`Shortener`] gives is at most so many bits longer than the denominator.
const EXCESS_BITS: usize = 48;

/// Makes numbers about as short as a denominator, and keeps their residues. The limbs above its length
/// are multiplied by their weights modulo it, which is one matrix product for several numbers.
struct Shortener {
    bits: usize,
    /// The weights of the limbs, lowest first.
    weights: Vec<Summands>,
    limbs: usize,
}

impl Shortener {
    /// For numbers that are longer than the denominator by up to `excess` bits.
    fn new(denominator: &UBig, excess: usize) -> Self {
        let bits = denominator.bit_len();
        let limbs = excess.div_ceil(FACTOR_BITS);
        let first = (UBig::ONE << bits) % denominator;
        let next = |weight: &UBig| Some((weight << FACTOR_BITS) % denominator);
        let weights: Vec<_> = successors(Some(first), next).take(limbs).collect();
        let parts = weights.chunks(MOST_SUMMANDS);
        Self {
            bits,
            limbs,
            weights: parts.map(|part| Summands::new(Isa::detect(), part)).collect(),
        }
    }

    fn shorten(&self, numbers: &mut [UBig]) {
        let mut rows = Vec::with_capacity(numbers.len());
        for number in numbers.iter_mut() {
            assert!(number.bit_len() <= self.bits + self.limbs * FACTOR_BITS);
            let mut bytes = (&*number >> self.bits).to_le_bytes().into_vec();
            bytes.resize(self.limbs * size_of::<u32>() + size_of::<u64>(), 0);
            let limb = |index: usize| {
                let start = index * FACTOR_BITS;
                let word = bytes[start / 8..].first_chunk().expect("the bytes are padded");
                (u64::from_le_bytes(*word) >> (start % 8)) as u32 & ((1 << FACTOR_BITS) - 1)
            };
            rows.push((0..self.limbs).map(limb).collect::<Vec<_>>());
            number.clear_high_bits(self.bits);
        }
        for (weights, first) in self.weights.iter().zip((0..).step_by(MOST_SUMMANDS)) {
            let factors = view(&rows, first..self.limbs.min(first + MOST_SUMMANDS));
            for (number, sum) in numbers.iter_mut().zip(weights.sums(&factors)) {
                *number += sum;
            }
        }
    }
}

/// The gcd of the denominator and the product of the numerators that are not 0.
fn shared_factor(numerators: &[IBig], denominator: &UBig, control: &Control) -> Result<UBig> {
    let ring = ConstDivisor::new(denominator.clone());
    let mut factors: Vec<_> =
        numerators.iter().filter(|y| !y.is_zero()).map(UnsignedAbs::unsigned_abs).collect();
    let longest = factors.iter().map(BitTest::bit_len).fold(0, usize::max);
    let is_shortened = factors.len() >= LEAST_SHORTENED
        && SHORTENED_BITS.contains(&denominator.bit_len())
        && SHORTENED_BITS.contains(&longest);
    if is_shortened {
        let shortener = Shortener::new(denominator, longest + EXCESS_BITS);
        let length = factors.len().div_ceil(parallel::threads()).max(LEAST_SHORTENED);
        let parts: Vec<_> = factors.chunks(length).collect();
        let chains = parallel::try_map::<_, Error>(parts.len(), 1, &|at| {
            let mut chains = vec![UBig::ONE; CHAINS];
            for group in parts[at].chunks(CHAINS) {
                control.check()?;
                chains.iter_mut().zip(group).for_each(|(chain, factor)| *chain *= factor);
                shortener.shorten(&mut chains);
            }
            Ok(chains)
        })?;
        factors = chains.concat();
    }
    let product_of = |factors: &[UBig]| {
        control.check()?;
        let mut product = ring.reduce(1u8);
        for factor in factors {
            product *= ring.reduce(factor.clone());
        }
        Ok(product)
    };
    let parts: Vec<_> =
        factors.chunks(parallel::part_length(factors.len(), ENTRIES_PER_JOB)).collect();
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
