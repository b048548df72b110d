//! Monomials as integers, whose sum is the key of the product: Kronecker's substitution.
//!
//! The digits of a key are exponents, in a mixed radix that leaves room for the largest polynomial
//! of a computation. One exponent may give way to the total degree. The four named orders each
//! have a layout in which keys increase as monomials decrease, so that results need no sorting.

use super::{Key, Term};
use crate::arith::Scalar;
use crate::poly::monomial::MAX_EXPONENT;
use crate::poly::order::OrderKind;
use crate::poly::{Monomial, Polynomial, Ring};
use num_integer::Integer;

/// The most keys, times the degree of the field: a power of its generator is one more digit.
const MOST_KEYS: f64 = (1u128 << 126) as f64;
/// A layout that must be sorted afterwards pays if it has so many times fewer keys.
const SORTING_GAIN: f64 = 4.0;

/// The values of an exponent, which are all multiples of `step`.
#[derive(Clone, Copy)]
struct Extent {
    least: u64,
    most: u64,
    step: u64,
}

impl Extent {
    #[inline]
    fn include(&mut self, value: u64) {
        self.least = self.least.min(value);
        self.most = self.most.max(value);
        if self.step != 1 {
            self.step = self.step.gcd(&value);
        }
    }
}

/// The extent of each variable's exponent in a polynomial, and last that of the total degree.
pub struct Bounds(Vec<Extent>);

impl Bounds {
    /// For a polynomial other than 0 in the first `reach` variables.
    pub fn of(polynomial: &Polynomial, reach: usize) -> Self {
        let mut extents = vec![Extent { least: u64::MAX, most: 0, step: 0 }; reach + 1];
        let mut counts = vec![0; reach];
        for monomial in polynomial.monomials() {
            let mut degree = 0;
            for (variable, exponent) in monomial.factors() {
                extents[variable].include(exponent.into());
                counts[variable] += 1;
                degree += u64::from(exponent);
            }
            extents[reach].include(degree);
        }
        for (extent, count) in extents.iter_mut().zip(counts) {
            if count < polynomial.terms.len() {
                extent.least = 0;
            }
        }
        Self(extents)
    }

    pub fn product(&self, other: &Self) -> Self {
        let sum = |(a, b): (&Extent, &Extent)| Extent {
            least: a.least + b.least,
            most: a.most + b.most,
            step: a.step.gcd(&b.step),
        };
        Self(self.0.iter().zip(&other.0).map(sum).collect())
    }

    /// What saturates is past the largest exponent, and gets no layout.
    pub fn power(&self, exponent: u64) -> Self {
        let multiple = |a: &Extent| Extent {
            least: a.least.saturating_mul(exponent),
            most: a.most.saturating_mul(exponent),
            step: a.step,
        };
        Self(self.0.iter().map(multiple).collect())
    }

    /// The bounds of an exact quotient, if there can be one.
    pub fn quotient(&self, divisor: &Self) -> Option<Self> {
        let mut extents = Vec::new();
        for (a, b) in self.0.iter().zip(&divisor.0) {
            let (least, most) = (a.least.checked_sub(b.least)?, a.most.checked_sub(b.most)?);
            if least > most {
                return None;
            }
            extents.push(Extent { least, most, step: a.step.gcd(&b.step) });
        }
        Some(Self(extents))
    }

    fn step(&self, index: usize) -> u64 {
        self.0[index].step.max(1)
    }

    fn radix(&self, index: usize) -> u64 {
        (self.0[index].most - self.0[index].least) / self.step(index) + 1
    }
}

struct Digit {
    /// The position of its extent in [`Bounds`].
    index: usize,
    /// Whether it counts up from the least exponent, and not down from the largest.
    rises: bool,
    step: u64,
    radix: u64,
}

pub struct Layout {
    /// From the lowest up.
    digits: Vec<Digit>,
    /// The variables that occur.
    variables: Vec<usize>,
    /// The one that has given way to the total degree.
    implied: Option<usize>,
    /// Whether keys increase as monomials decrease.
    is_ordered: bool,
    /// The number of keys.
    pub size: f64,
}

impl Layout {
    /// The layout for a result with these bounds that takes so many products of terms. There is
    /// none if an exponent or the keys would be too large.
    pub fn new(ring: &Ring, whole: &Bounds, products: f64) -> Option<Self> {
        let (_, exponents) = whole.0.split_last().expect("the total degree has an extent");
        if exponents.iter().any(|extent| extent.most > MAX_EXPONENT.into()) {
            return None;
        }
        let order = &ring.order.0;
        let (own, other) = match order {
            OrderKind::Lex | OrderKind::Inlex => (order, &OrderKind::Tdlex),
            OrderKind::Tdlex | OrderKind::Tdinlex => (order, &OrderKind::Lex),
            OrderKind::Weights(_) | OrderKind::Matrix(_) => (&OrderKind::Tdinlex, &OrderKind::Lex),
        };
        let own = Self::ordered_by(own, own == order, whole);
        let other = Self::ordered_by(other, false, whole);
        let pays = other.size * SORTING_GAIN < own.size && other.size < products;
        let most_keys = MOST_KEYS / ring.field.degree() as f64;
        let layout = if pays || own.size > most_keys { other } else { own };
        (layout.size <= most_keys).then_some(layout)
    }

    fn ordered_by(order: &OrderKind, is_ordered: bool, whole: &Bounds) -> Self {
        let degree = whole.0.len() - 1;
        let variables: Vec<_> = (0..degree).filter(|&index| whole.0[index].most > 0).collect();
        let digit = |index: usize, rises: bool| Digit {
            index,
            rises,
            step: whole.step(index),
            radix: whole.radix(index),
        };
        let varying = variables.iter().filter(|&&index| whole.radix(index) > 1);
        let mut digits: Vec<_> = varying.map(|&index| digit(index, false)).collect();
        if matches!(order, OrderKind::Lex | OrderKind::Tdlex) {
            digits.reverse();
        }
        let mut implied = None;
        if matches!(order, OrderKind::Tdlex | OrderKind::Tdinlex) && digits.len() > 1 {
            implied = Some(digits.remove(0).index);
            digits.iter_mut().for_each(|digit| digit.rises = *order == OrderKind::Tdinlex);
            digits.push(digit(degree, false));
        }
        let is_ordered = is_ordered || digits.len() <= 1 && implied.is_none();
        let size = digits.iter().map(|digit| digit.radix as f64).product();
        Self { digits, variables, implied, is_ordered, size }
    }

    /// The terms of a polynomial with these bounds, by increasing key.
    pub fn pack(&self, polynomial: &Polynomial, bounds: &Bounds) -> Vec<Term> {
        // A key is an affine function of the exponents. Its parts wrap around, but it does not.
        let mut weights: Vec<(u64, Key)> = vec![(1, 0); bounds.0.len()];
        let mut origin: Key = 0;
        let mut unit: Key = 1;
        for &Digit { index, rises, step, radix } in &self.digits {
            let Extent { least, most, .. } = bounds.0[index];
            let (start, weight) = if rises { (least, unit) } else { (most, unit.wrapping_neg()) };
            weights[index] = (step, weight);
            origin = origin.wrapping_sub(weight.wrapping_mul((start / step).into()));
            unit *= Key::from(radix);
        }
        let part = |index: usize, exponent: u64| {
            let (step, weight) = weights[index];
            weight.wrapping_mul(if step > 1 { exponent / step } else { exponent }.into())
        };
        let term = |(monomial, coefficient): (&Monomial, &Scalar)| {
            let (mut key, mut degree) = (origin, 0);
            for (variable, exponent) in monomial.factors() {
                key = key.wrapping_add(part(variable, exponent.into()));
                degree += u64::from(exponent);
            }
            (key.wrapping_add(part(weights.len() - 1, degree)), coefficient.clone())
        };
        let mut terms: Vec<_> = polynomial.each_term().map(term).collect();
        if !self.is_ordered {
            terms.sort_unstable_by_key(|term| term.0);
        }
        terms
    }

    /// The function from a key to its monomial, or to `None` if that is outside the bounds.
    pub fn reader(&self, bounds: &Bounds) -> impl FnMut(Key) -> Option<Monomial> {
        let mut exponents: Vec<_> = bounds.0.iter().map(|extent| extent.least).collect();
        let mut factors: Vec<(u32, u32)> = vec![(0, 0); self.variables.len()];
        move |mut key| {
            for &Digit { index, rises, step, radix } in &self.digits {
                let digit;
                (key, digit) = match u64::try_from(key) {
                    Ok(short) if short < radix => (0, short),
                    Ok(short) => ((short / radix).into(), short % radix),
                    Err(_) => (key / Key::from(radix), (key % Key::from(radix)) as u64),
                };
                let Extent { least, most, .. } = bounds.0[index];
                let distance = digit * step;
                if distance > most - least {
                    return None;
                }
                exponents[index] = if rises { least + distance } else { most - distance };
            }
            if let Some(implied) = self.implied {
                exponents[implied] = 0;
                let others: u64 = self.variables.iter().map(|&variable| exponents[variable]).sum();
                exponents[implied] = exponents[exponents.len() - 1].checked_sub(others)?;
                if exponents[implied] > bounds.0[implied].most {
                    return None;
                }
            }
            let mut count = 0;
            for &variable in &self.variables {
                factors[count] = (variable as u32, exponents[variable] as u32);
                count += usize::from(exponents[variable] > 0);
            }
            (key == 0).then(|| Monomial::from_increasing(&factors[..count]))
        }
    }

    /// The polynomial with terms that were read by increasing key.
    pub fn polynomial(&self, ring: &Ring, terms: Vec<(Monomial, Scalar)>) -> Polynomial {
        if self.is_ordered {
            Polynomial { ring: ring.clone(), terms }
        } else {
            ring.sum_of_scattered(terms)
        }
    }
}
