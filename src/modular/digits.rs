//! Integers as digits in a prime base, and back.

use super::fractions::{Entries, Residues, Scaled, centred};
use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig, fast_div::ConstDivisor};
use std::ops::Range;

/// Runs of up to this many digits are converted one digit at a time; longer ones are halved.
const SHORT: usize = 32;

/// A base with the powers at which runs of digits are halved.
pub struct Base {
    pub p: u32,
    /// Entry i is `p^(SHORT * 2^i)`.
    powers: Vec<UBig>,
}

impl Base {
    /// For integers of up to `length` digits.
    pub fn new(p: u32, length: usize) -> Self {
        let mut powers = vec![UBig::from(p).pow(SHORT)];
        while SHORT << powers.len() < length {
            powers.push(powers[powers.len() - 1].sqr());
        }
        Self { p, powers }
    }

    /// A number of digits that is enough for an integer of so many bits.
    pub fn length(p: u32, bits: usize) -> usize {
        bits / p.ilog2() as usize + 1
    }

    /// The digits from the lowest up, without zeros at the top. Each is at most p / 2 in size.
    pub fn digits(&self, integer: &IBig) -> Vec<i32> {
        let mut digits = Vec::new();
        self.push_digits(integer.clone().unsigned_abs(), self.powers.len(), &mut digits);
        let p = self.p as i32;
        let mut carry = 0;
        for digit in &mut digits {
            *digit += carry;
            carry = i32::from(*digit > p / 2);
            *digit -= carry * p;
        }
        digits.push(carry);
        while digits.pop_if(|digit| *digit == 0).is_some() {}
        if integer.sign() == Sign::Negative {
            digits.iter_mut().for_each(|digit| *digit = -*digit);
        }
        digits
    }

    /// Appends the digits, from 0 to p - 1, of a number that has at most `SHORT << level`.
    fn push_digits(&self, mut rest: UBig, level: usize, digits: &mut Vec<i32>) {
        if level == 0 {
            while !rest.is_zero() {
                let digit;
                (rest, digit) = rest.div_rem(self.p);
                digits.push(digit as i32);
            }
        } else if rest < self.powers[level - 1] {
            self.push_digits(rest, level - 1, digits);
        } else {
            let middle = digits.len() + (SHORT << (level - 1));
            let (high, low) = rest.div_rem(&self.powers[level - 1]);
            self.push_digits(low, level - 1, digits);
            digits.resize(middle, 0);
            self.push_digits(high, level - 1, digits);
        }
    }

    /// The sum of `digits[k] * p^k`. The digits may be of any size.
    pub fn integer(&self, digits: &[i64]) -> IBig {
        if digits.len() <= SHORT {
            return digits.iter().rev().fold(IBig::ZERO, |sum, &digit| sum * self.p + digit);
        }
        let level = ((digits.len() - 1) / SHORT).ilog2() as usize;
        let (low, high) = digits.split_at(SHORT << level);
        self.integer(high) * &self.powers[level] + self.integer(low)
    }
}

/// A vector that is known modulo a power of a prime.
pub struct Expansion<'a> {
    base: Base,
    /// Row k holds digit k of each entry.
    rows: &'a [Vec<i32>],
    modulus: UBig,
}

impl<'a> Expansion<'a> {
    pub fn new(p: u32, rows: &'a [Vec<i32>]) -> Self {
        Self { base: Base::new(p, rows.len()), rows, modulus: UBig::from(p).pow(rows.len()) }
    }
}

impl Residues for Expansion<'_> {
    fn len(&self) -> usize {
        self.rows[0].len()
    }

    fn modulus(&self) -> &UBig {
        &self.modulus
    }

    fn mixture(&self, weights: &[u16]) -> IBig {
        let mixed = |row: &Vec<i32>| -> i64 {
            row.iter().zip(weights).map(|(&digit, &w)| i64::from(digit) * i64::from(w)).sum()
        };
        let sum = self.base.integer(&self.rows.iter().map(mixed).collect::<Vec<_>>());
        let ring = ConstDivisor::new(self.modulus.clone());
        centred(ring.reduce(sum).residue(), &self.modulus)
    }

    fn scaled(&self, factor: &UBig, bits: usize) -> Scaled<impl Entries> {
        let rows = &self.rows[..Base::length(self.base.p, bits).min(self.rows.len())];
        let modulus = UBig::from(self.base.p).pow(rows.len());
        let modulus_bits = modulus.bit_len();
        let ring = ConstDivisor::new(modulus.clone());
        let factor = factor.clone();
        let entry = move |position: usize| {
            let digits: Vec<_> = rows.iter().map(|row| i64::from(row[position])).collect();
            centred(ring.reduce(self.base.integer(&digits) * &factor).residue(), &modulus)
        };
        Scaled {
            modulus_bits,
            entries: move |positions: Range<usize>| positions.map(&entry).collect(),
        }
    }
}
