//! Elements as polynomials in the generator with integer coefficients, over a common denominator.
//! Sums of products can be formed there, and reduced once.

use super::{Field, Kind};
use crate::arith::Scalar;
use crate::arith::integers::{Integer, WORD_BITS};
use crate::kernel::{Isa, narrow::Narrow};
use crate::number::Number;
use crate::univariate::remainder;
use dashu_base::{BitTest, Gcd};
use dashu_int::IBig;

/// Residues modulo a prime below this are short enough as they are.
const NARROW: u64 = 1 << 31;

#[inline]
fn word_residue(integer: Integer, p: u64) -> u64 {
    let (is_negative, residue) = match integer {
        Integer::Short(short) => (short < 0, (short.unsigned_abs() % u128::from(p)) as u64),
        Integer::Long(long) => (long < IBig::ZERO, long.into_parts().1 % p),
    };
    if is_negative && residue != 0 { p - residue } else { residue }
}

impl Field {
    /// For a finite extension whose own products are quicker than those of the coefficients of its
    /// elements: roughly their time, where 1 is that with tables.
    pub(crate) fn packed_product_cost(&self) -> Option<usize> {
        let field = self.as_extension()?;
        if field.tables.is_some() || field.ring.carryless.is_some() {
            return Some(1);
        }
        field.ring.is_binary().then(|| field.ring.degree())
    }

    /// Whether [`Self::lift`] with the denominator 1 gives each element's code.
    pub(crate) fn lifts_to_codes(&self) -> bool {
        matches!(self.0, Kind::Rationals | Kind::Word(..NARROW))
    }

    /// The least common denominator of some elements, unless it has more than `most_bits`.
    pub(crate) fn common_denominator<'a>(
        &self,
        elements: impl Iterator<Item = &'a Scalar>,
        most_bits: usize,
    ) -> Option<IBig> {
        let mut common = IBig::ONE;
        if !self.elements_grow() {
            return Some(common);
        }
        for element in elements {
            for number in element.rationals().iter().filter(|number| number.to_i64().is_none()) {
                let denominator = number.denominator();
                if !denominator.is_one() && !(&common % &*denominator).is_zero() {
                    common *= &*denominator / (&common).gcd(&*denominator);
                    if common.bit_len() > most_bits {
                        return None;
                    }
                }
            }
        }
        Some(common)
    }

    /// Calls `take` with each power of the generator and its coefficient in `element * denominator`,
    /// unless that is 0. Modulo a long prime, a coefficient may be negative if that makes it shorter.
    pub(crate) fn lift(
        &self,
        element: &Scalar,
        denominator: &IBig,
        mut take: impl FnMut(usize, Number),
    ) {
        let mut take = |field: &Self, power: usize, number: &Number| {
            if !number.is_zero() {
                take(power, field.lift_number(number, denominator));
            }
        };
        let Some(extension) = self.as_extension() else {
            let numbers = element.rationals().iter().enumerate();
            return numbers.for_each(|(power, number)| take(self, power, number));
        };
        let base = &extension.ring.base;
        if let (&Kind::Word(p @ ..NARROW), Some(mut code)) = (&base.0, element.code().to_i64()) {
            for power in 0..self.degree() {
                take(base, power, &Number::from(code % p as i64));
                code /= p as i64;
            }
            return;
        }
        for (power, digit) in extension.ring.digits(element).iter().enumerate() {
            take(base, power, digit.code());
        }
    }

    /// The same for Q or a prime field.
    #[inline]
    pub(crate) fn lift_number(&self, number: &Number, denominator: &IBig) -> Number {
        match (&self.0, number.to_i64()) {
            (&Kind::Word(p @ NARROW..), Some(small)) => {
                small.wrapping_sub_unsigned(if small as u64 > p / 2 { p } else { 0 }).into()
            }
            (&Kind::Word(p), None) => Number::integer(&*number.numerator() - p),
            (Kind::Prime(prime), None) => {
                let negative = &*number.numerator() - &prime.p;
                let is_shorter = negative.bit_len() + WORD_BITS < prime.p.bit_len();
                if is_shorter { Number::integer(negative) } else { number.clone() }
            }
            _ if denominator.is_one() => number.clone(),
            _ => Number::integer(&*number.numerator() * (denominator / &*number.denominator())),
        }
    }

    /// The element that an integer over a denominator stands for. In characteristic p that is 1.
    #[inline]
    pub(crate) fn lower(&self, integer: Integer, denominator: &IBig) -> Scalar {
        match &self.0 {
            Kind::Rationals | Kind::Algebraic(_) => {
                if let Integer::Short(short) = integer
                    && let Ok(small) = i64::try_from(short)
                    && denominator.is_one()
                {
                    return Scalar::from_code(small.into());
                }
                Scalar::from_code(Number::fraction(integer.into(), denominator.clone()))
            }
            Kind::Word(p) => Scalar::from_word(word_residue(integer, *p)),
            Kind::Prime(_) | Kind::Extension(_) => self.reduce(integer.into()),
        }
    }

    /// The same in an extension, for a polynomial in the generator of any degree.
    pub(crate) fn lower_polynomial(&self, integers: Vec<Integer>, denominator: &IBig) -> Scalar {
        let modulus = self.modulus().expect("the field is an extension");
        let rationals = Self::rationals();
        let base = self.as_extension().map_or(&rationals, |field| &field.ring.base);
        if let Kind::Word(p @ ..NARROW) = base.0 {
            let digits = integers.into_iter().map(|integer| word_residue(integer, p) as u32);
            let modulus: Vec<_> = modulus.iter().map(|c| c.word() as u32).collect();
            let digits =
                remainder(&Narrow::new(p as u32, Isa::PORTABLE), digits.collect(), &modulus);
            let p = Number::from(p as i64);
            let append = |code: Number, &digit: &u32| &(&code * &p) + &i64::from(digit).into();
            return Scalar::from_code(digits.iter().rev().fold(Number::ZERO, append));
        }
        let digits = integers.into_iter().map(|integer| base.lower(integer, &IBig::ONE)).collect();
        let digits = remainder(base, digits, modulus);
        if let Some(field) = self.as_extension() {
            return field.ring.pack(&digits);
        }
        let divided = |digit: &Scalar| {
            let number = digit.code();
            Number::fraction(number.numerator().into_owned(), &*number.denominator() * denominator)
        };
        Scalar::from_rationals(digits.iter().map(divided).collect())
    }
}
