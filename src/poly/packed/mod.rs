//! Large products, quotients and powers, on terms whose monomials are packed into integers.
//!
//! Each function takes polynomials of one ring that have terms. It gives `None` if their monomials
//! do not fit a key.

mod dense;
mod layout;
mod product;
mod quotient;
mod sparse;
mod univariate;

use super::product::TERM_BYTES;
use super::{Polynomial, Ring};
use crate::arith::Scalar;
use crate::arith::integers::Integer;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::modular::primes;
use dashu_int::IBig;
use layout::{Bounds, Layout};
use product::{Part, multiply};
use quotient::Division;
use std::collections::BTreeMap;
pub use univariate::product as univariate_product;

type Key = u128;
type Term = (Key, Scalar);
/// Takes the terms of a result in turn.
type Sink<'a, C> = &'a mut dyn FnMut(Key, C);

/// Where a product of elements is dear, long division ends so many times sooner.
const HASTE: usize = 4;
/// In characteristic 0, a quotient is tried modulo a prime once its coefficients outgrow those of the
/// dividend and the divisor together by so many bits. So many primes are searched for one that serves.
const TRIAL_BITS: usize = 64;
const TRIAL_PRIMES: usize = 1000;

/// The number of keys from the first term to the last.
fn span<C>(terms: &[(Key, C)]) -> Key {
    terms[terms.len() - 1].0 - terms[0].0 + 1
}

fn products(a: &Polynomial, b: &Polynomial) -> f64 {
    a.terms.len() as f64 * b.terms.len() as f64
}

/// The bounds of two polynomials, unless there are more variables than products of terms.
fn bounds(a: &Polynomial, b: &Polynomial) -> Option<[Bounds; 2]> {
    let reach = a.reach().max(b.reach());
    (reach as f64 <= products(a, b)).then(|| [Bounds::of(a, reach), Bounds::of(b, reach)])
}

/// The number of keys in the product of `a` and the power of `b`.
pub fn keys(a: &Polynomial, b: &Polynomial, exponent: u32) -> Option<f64> {
    let [left, right] = [a, b].map(|factor| Bounds::of(factor, a.reach().max(b.reach())));
    let whole = left.product(&right.power(exponent.into()));
    Some(Layout::new(&a.ring, &whole, f64::MAX)?.size)
}

pub fn product(
    [a, b]: [&Polynomial; 2],
    term_bytes: f64,
    control: &Control,
) -> Option<Result<Polynomial>> {
    let [left, right] = bounds(a, b)?;
    let whole = left.product(&right);
    let products = products(a, b);
    let layout = Layout::new(&a.ring, &whole, products)?;
    let name = "this product of polynomials";
    let part = Part { keys: 0..Key::MAX, products, term_bytes, name, control };
    let mut monomial = layout.reader(&whole);
    let mut terms = Vec::with_capacity(a.terms.len() + b.terms.len());
    let factors = [&layout.pack(a, &left)[..], &layout.pack(b, &right)];
    let outcome = multiply(&a.ring.field, factors, &part, &mut |key, coefficient| {
        terms.push((monomial(key).expect("a product keeps to its bounds"), coefficient));
    });
    Some(outcome.map(|()| layout.polynomial(&a.ring, terms)))
}

pub fn quotient(a: &Polynomial, b: &Polynomial, control: &Control) -> Option<Result<Polynomial>> {
    let [above, below] = bounds(a, b)?;
    let Some(own) = above.quotient(&below) else { return Some(Err(Error::NotDivisible)) };
    let layout = Layout::new(&a.ring, &own.product(&below), products(a, b))?;
    let (dividend, divisor) = (layout.pack(a, &above), layout.pack(b, &below));
    let field = &a.ring.field;
    let bits = a.bits() + b.bits();

    // Within its bounds no digit of the quotient carries, so that it is one of the polynomials too.
    let mut monomial = layout.reader(&own);
    let mut terms = Vec::new();
    let mut is_untried = field.elements_grow();
    let mut accept = |(key, coefficient): &Term| {
        terms.push((monomial(*key).ok_or(Error::NotDivisible)?, coefficient.clone()));
        if is_untried && coefficient.bits() > bits + TRIAL_BITS {
            is_untried = false;
            try_modulo_a_prime(a, b, control)?;
        }
        Ok(())
    };
    let is_cheap = field.degree() == 1 && b.bits() < 64 || field.packed_product_cost() == Some(1);
    let term_bytes = TERM_BYTES + (field.degree() * bits / 8) as f64;
    let name = "this quotient of polynomials";
    let mut division = Division {
        field,
        divisor: &divisor,
        inverse: field.inv(&divisor[0].1).expect("no coefficient is 0"),
        short: control.tuning.short_divisor.div_ceil(if is_cheap { 1 } else { HASTE }),
        part: Part { keys: 0..0, products: 0.0, term_bytes, name, control },
        accept: &mut accept,
        quotient: Vec::new(),
        bytes: 0.0,
    };
    let outcome = division.divide(&dividend);
    Some(outcome.map(|()| layout.polynomial(&a.ring, terms)))
}

/// Fails if a division leaves a remainder modulo a prime. An exact one does not, as long as the
/// leading coefficient of the divisor is not 0 there: long division divides by nothing else.
fn try_modulo_a_prime(a: &Polynomial, b: &Polynomial, control: &Control) -> Result<()> {
    for prime in primes(31).take(TRIAL_PRIMES) {
        control.check()?;
        let Some(reduction) = a.ring.field.reduction(prime) else { continue };
        let ring = Ring { field: reduction.target.clone(), ..a.ring.clone() };
        let image = |f: &Polynomial| {
            let terms = f.each_term().map(|(m, c)| Some((m.clone(), reduction.apply(c)?)));
            Some(ring.sum(terms.collect::<Option<_>>()?))
        };
        if let (Some(dividend), Some(divisor)) = (image(a), image(b))
            && divisor.monomials().next() == b.monomials().next()
        {
            return dividend.div(&divisor, control).map(drop);
        }
    }
    Ok(())
}

/// A power over Q, in as many steps for each of its terms as the base has terms.
///
/// Let the keys be exponents of t, with the least of f at 0. For `g = f^n`, the coefficients of
/// `f * g' = n * f' * g` give `k * f[0] * g[k]` as the sum of `(n * j - i) * f[j] * g[i]` over
/// `i + j = k` with j above 0. This is J. C. P. Miller's recurrence.
pub fn power(base: &Polynomial, exponent: u32, control: &Control) -> Option<Result<Polynomial>> {
    let field = &base.ring.field;
    let own = Bounds::of(base, base.reach());
    let whole = own.power(exponent.into());
    let layout = Layout::new(&base.ring, &whole, 0.0)?;
    let packed = layout.pack(base, &own);
    let coefficients = packed.iter().map(|term| &term.1);
    let denominator = field.common_denominator(coefficients, 2 * base.bits() + 64)?;
    let mut f = Vec::new();
    for (key, coefficient) in &packed {
        let integer = field.lift_number(coefficient.code(), &denominator);
        f.push((key - packed[0].0, integer.numerator().into_owned()));
    }
    let n = Key::from(exponent);
    let last = n * f[f.len() - 1].0;
    let denominator = denominator.pow(exponent as usize);

    let mut monomial = layout.reader(&whole);
    let mut terms = Vec::new();
    let mut sums = BTreeMap::from([(0, f[0].1.pow(exponent as usize))]);
    while let Some((i, sum)) = sums.pop_first() {
        if let Err(error) = control.check() {
            return Some(Err(error));
        }
        if sum.is_zero() {
            continue;
        }
        let g = if i == 0 { sum } else { sum / (&f[0].1 * i) };
        for (j, coefficient) in f[1..].iter().take_while(|(j, _)| i + j <= last) {
            let weight = IBig::from((n * j) as i128 - i as i128) * coefficient;
            *sums.entry(i + j).or_default() += weight * &g;
        }
        let monomial = monomial(n * packed[0].0 + i).expect("a power keeps to its bounds");
        terms.push((monomial, field.lower(Integer::Long(g), &denominator)));
    }
    Some(Ok(layout.polynomial(&base.ring, terms)))
}
