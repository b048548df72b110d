//! The roots of a polynomial in one variable over a finite field of q elements.
//!
//! Where there are too many elements to try, this is Cantor and Zassenhaus's method. The gcd with
//! `x^q - x` is the product of the distinct linear factors. A random function that takes few values
//! on the field then sorts the roots into parts, until each is alone.
//!
//! **The sorting ends.** About half of the functions part any two roots. If chance keeps failing on a
//! part, they are taken in turn. For odd q, at most `(q + 1) / 2` of the q shifts fail. For q = 2^k, the
//! trace form is not degenerate, so one of the first k powers of the generator serves.

use crate::arith::Scalar;
use crate::control::Control;
use crate::error::Result;
use crate::field::Field;
use crate::number::Number;
use crate::random::Random;
use crate::univariate::parting::{RANDOM_TRIES, Trial, equal_degree_factors};
use crate::univariate::{mul_modulo, where_equal};
use dashu_base::BitTest;
use dashu_int::UBig;

/// Every element is tried in a field with at most so many for each coefficient.
const TRIALS_PER_COEFFICIENT: usize = 64;

/// Coefficients from the lowest up.
type Dense = Vec<Scalar>;

/// The distinct roots of a polynomial that is not 0 and has no zeros at the top.
pub fn roots(field: &Field, f: Dense, control: &Control) -> Result<Vec<Scalar>> {
    roots_with_tries(field, f, RANDOM_TRIES, control)
}

fn roots_with_tries(
    field: &Field,
    f: Dense,
    random_tries: u64,
    control: &Control,
) -> Result<Vec<Scalar>> {
    let size = field.finite_size()?;
    let is_linear = f.len() <= 2;
    if !is_linear && size <= Number::integer(TRIALS_PER_COEFFICIENT * f.len()) {
        return by_trial(field, &f, control);
    }
    let mut splitter = Splitter { field, size, control, random: Random(0) };
    let product = if is_linear { f } else { splitter.linear_factors(&f)? };
    let mut roots = Vec::new();
    for factor in
        equal_degree_factors(product, 1, random_tries, |f, trial| splitter.sort(f, trial))?
    {
        roots.push(field.neg(&field.div(&factor[0], &factor[1])?));
    }
    control.check()?;
    Ok(roots)
}

fn by_trial(field: &Field, f: &[Scalar], control: &Control) -> Result<Vec<Scalar>> {
    let mut roots = Vec::new();
    for element in field.elements()? {
        control.check()?;
        let x = element.into_scalar();
        let value = f.iter().rev().fold(Scalar::ZERO, |sum, c| field.add(&field.mul(&sum, &x), c));
        if value.is_zero() {
            roots.push(x);
        }
    }
    Ok(roots)
}

struct Splitter<'a> {
    field: &'a Field,
    size: Number,
    control: &'a Control,
    random: Random,
}

impl Splitter<'_> {
    /// Sorts the factors of a product of distinct linear ones by the values of one function.
    fn sort(&mut self, f: &[Scalar], trial: Trial) -> Result<Vec<Dense>> {
        let is_binary = self.field.characteristic() == Number::from(2);
        let code = match trial {
            Trial::Random => self.random.below(&self.size),
            Trial::Turn(turn) if is_binary => Number::integer(UBig::ONE << turn as usize),
            Trial::Turn(turn) => Number::integer(turn),
        };
        assert!(code < self.size, "some function parts two roots");
        let c = Scalar::from_code(code);
        Ok(if is_binary { self.by_trace(f, c)?.into() } else { self.by_squares(f, c)?.into() })
    }

    /// A power of `base` modulo f.
    fn power(&self, base: &[Scalar], exponent: &UBig, f: &[Scalar]) -> Result<Dense> {
        let mut power = vec![Scalar::ONE];
        for bit in (0..exponent.bit_len()).rev() {
            self.control.check()?;
            power = mul_modulo(self.field, &power, &power, f);
            if exponent.bit(bit) {
                power = mul_modulo(self.field, &power, base, f);
            }
        }
        Ok(power)
    }

    fn linear_factors(&self, f: &[Scalar]) -> Result<Dense> {
        let x = [Scalar::ZERO, Scalar::ONE];
        Ok(where_equal(self.field, f, &self.power(&x, &self.size.magnitude(), f)?, &x))
    }

    /// For odd q, `(x + c)^((q - 1) / 2)` is 0, 1 or -1 at each element.
    fn by_squares(&self, f: &[Scalar], c: Scalar) -> Result<[Dense; 3]> {
        let shifted = [c, Scalar::ONE];
        let character = self.power(&shifted, &(self.size.magnitude() >> 1), f)?;
        let values = [Scalar::ZERO, Scalar::ONE, self.field.neg(&Scalar::ONE)];
        Ok(values.map(|value| where_equal(self.field, f, &character, &[value])))
    }

    /// For even q, the trace of `c * x` is 0 or 1 at each element.
    fn by_trace(&self, f: &[Scalar], c: Scalar) -> Result<[Dense; 2]> {
        let mut square = vec![Scalar::ZERO, c];
        let mut trace = vec![Scalar::ZERO; f.len()];
        for _ in 0..self.field.degree() {
            self.control.check()?;
            for (sum, coefficient) in trace.iter_mut().zip(&square) {
                *sum = self.field.add(sum, coefficient);
            }
            square = mul_modulo(self.field, &square, &square, f);
        }
        Ok([Scalar::ZERO, Scalar::ONE].map(|value| where_equal(self.field, f, &trace, &[value])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::univariate::with_root;

    #[test]
    fn roots_are_parted_without_chance() {
        let mut random = Random(1);
        for size in [1009, 2_147_483_647, 1 << 10, 1 << 40, 3 * 729, 101 * 101] {
            let field = Field::finite(size).unwrap();
            let mut element = || Scalar::from_code(random.below(&size.into()));
            let mut expected: Vec<_> = (0..9).map(|_| element()).collect();
            let f = expected.iter().fold(vec![Scalar::ONE], |f, root| with_root(&field, &f, root));
            let mut found = roots_with_tries(&field, f, 0, &Control::default()).unwrap();
            found.sort();
            expected.sort();
            expected.dedup();
            assert_eq!(found, expected, "{field}");
        }
    }
}
