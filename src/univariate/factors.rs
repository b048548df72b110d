//! Factors of a monic polynomial modulo an odd word prime p.
//!
//! `x^(p^k) - x` is the product of the irreducible polynomials whose degree divides k, so gcds sort
//! the factors by degree. Those of one degree are parted by whether a random polynomial is a square
//! modulo each (Cantor and Zassenhaus). Chance decides the time, but not the factors.
//!
//! **The parting ends.** By the Chinese remainder theorem, about half of the polynomials of a lower
//! degree than a product part any two of its factors. If chance keeps failing, all are taken in turn.

use super::parting::{RANDOM_TRIES, Trial, equal_degree_factors};
use super::{mul_modulo, quotient, where_equal};
use crate::arith::Arith;
use crate::kernel::narrow::Narrow;
use crate::number::power;
use crate::random::Random;
use dashu_int::UBig;
use std::convert::Infallible;
use std::iter::successors;

/// Coefficients from the lowest up.
type Dense = Vec<u32>;

const X: [u32; 2] = [0, 1];

fn power_modulo(field: &Narrow, base: &[u32], exponent: &UBig, f: &[u32]) -> Dense {
    power(&base.to_vec(), exponent, vec![1], |a, b| mul_modulo(field, a, b, f))
}

/// What [`where_equal`] gives, made monic.
fn monic_where_equal(field: &Narrow, f: &[u32], g: &[u32], h: &[u32]) -> Dense {
    let mut divisor = where_equal(field, f, g, h);
    let scale = field.inv(divisor.last().expect("f is not 0"));
    field.scale(&mut divisor, &scale);
    divisor
}

/// The factors of a product of distinct irreducible polynomials of one degree.
fn of_one_degree(field: &Narrow, product: Dense, degree: usize, random_tries: u64) -> Vec<Dense> {
    let p = u64::from(field.p);
    let half = UBig::from(field.p).pow(degree) >> 1;
    let mut random = Random(0);
    let Ok(factors) = equal_degree_factors(product, degree, random_tries, |f, trial| {
        let trial: Dense = match trial {
            Trial::Random => (1..f.len()).map(|_| (random.word() % p) as u32).collect(),
            // The digits of the turn in base p. They start at x, since constants part nothing.
            Trial::Turn(turn) => successors(Some(p + turn), |rest| (*rest >= p).then(|| rest / p))
                .map(|rest| (rest % p) as u32)
                .collect(),
        };
        let part = monic_where_equal(field, f, &power_modulo(field, &trial, &half, f), &[1]);
        Ok::<_, Infallible>(vec![quotient(field, f.to_vec(), &part), part])
    });
    factors
}

/// The monic irreducible factors of a polynomial that has no repeated one.
pub fn irreducible(field: &Narrow, f: &[u32]) -> Vec<Dense> {
    let mut factors = Vec::new();
    let mut rest = f.to_vec();
    let mut frobenius = X.to_vec();
    let mut degree = 1;
    // The rest has no factor of a lower degree, and `frobenius` is x^(p^(degree - 1)) modulo it.
    while rest.len() > 2 * degree {
        frobenius = power_modulo(field, &frobenius, &field.p.into(), &rest);
        let part = monic_where_equal(field, &rest, &frobenius, &X);
        rest = quotient(field, rest, &part);
        factors.extend(of_one_degree(field, part, degree, RANDOM_TRIES));
        degree += 1;
    }
    if rest.len() > 1 {
        factors.push(rest);
    }
    factors
}

/// The product of `x - r` over the distinct roots r.
pub fn linear_part(field: &Narrow, f: &[u32]) -> Dense {
    monic_where_equal(field, f, &power_modulo(field, &X, &field.p.into(), f), &X)
}

/// The roots of what [`linear_part`] gives.
pub fn roots_of(field: &Narrow, linear_part: Dense) -> Vec<u32> {
    of_one_degree(field, linear_part, 1, RANDOM_TRIES)
        .iter()
        .map(|factor| field.neg(&factor[0]))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Isa;

    #[test]
    fn factors_are_parted_without_chance() {
        // These are the monic irreducible quadratics over F3, and their product.
        let field = Narrow::new(3, Isa::detect());
        let mut factors = of_one_degree(&field, vec![1, 0, 1, 0, 1, 0, 1], 2, 0);
        factors.sort();
        assert_eq!(factors, [[1, 0, 1], [2, 1, 1], [2, 2, 1]]);
    }
}
