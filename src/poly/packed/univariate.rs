//! Over a finite field with a kernel of its own, terms that fill much of their range of keys are
//! just a dense polynomial in one variable.

use super::{Key, Part, Sink, Term, span};
use crate::arith::{Arith, Entry, Scalar};
use crate::control::Control;
use crate::error::Result;
use crate::field::{Field, with_arith};
use crate::linalg::Context;
use crate::poly::{Monomial, Polynomial};
use crate::univariate::{multiply_part, series_quotient};
use std::ops::Range;

/// At least one in so many keys has a term.
const KEYS_PER_TERM: Key = 3;
/// A longer product could not be interrupted soon enough.
const MOST_KEYS: Key = 1 << 21;
/// The elements that are held for each key, with all their residues.
const ELEMENTS_PER_KEY: f64 = 16.0;

/// Whether so many terms among so many keys are best taken as a dense polynomial.
pub fn suits(field: &Field, terms: usize, keys: Key, control: &Control) -> bool {
    // Extensions have only Karatsuba's method, which loses to transforms on the digits in the end.
    let most_keys = match field.packed_product_cost() {
        Some(1) => MOST_KEYS.min(1024 * (field.degree() as Key).pow(2)),
        _ if field.degree() == 1 && !field.elements_grow() && field.has_fast_products() => {
            MOST_KEYS
        }
        _ => return false,
    };
    terms > control.tuning.short_divisor
        && keys <= most_keys.min(KEYS_PER_TERM * terms as Key)
        && control.allows(keys as f64 * ELEMENTS_PER_KEY * field.element_bytes() as f64)
}

fn dense<E: Entry>(terms: &[Term]) -> Vec<E> {
    let mut coefficients = vec![E::ZERO; span(terms) as usize];
    for (key, coefficient) in terms {
        coefficients[(key - terms[0].0) as usize] = E::from_scalar(coefficient);
    }
    coefficients
}

fn give<E: Entry>(coefficients: &[E], first: Key, sink: Sink<Scalar>) {
    for (key, coefficient) in (first..).zip(coefficients) {
        if !coefficient.is_zero() {
            sink(key, coefficient.to_scalar());
        }
    }
}

/// As [`super::multiply`], for factors with terms.
pub fn multiply(
    field: &Field,
    [a, b]: [&[Term]; 2],
    part: &Part,
    sink: Sink<Scalar>,
) -> Result<()> {
    let (origin, total) = (a[0].0 + b[0].0, span(a) + span(b) - 1);
    let Range { start, end } = part.keys;
    let [start, end] = [start, end].map(|key| key.saturating_sub(origin).min(total) as usize);
    part.attend(end - start, 0.0)?;
    with_arith!(field, part.control, |arith| {
        let cx = Context::new(arith, part.control);
        give(&multiply_part(cx, &dense(a), &dense(b), start..end), origin + start as Key, sink);
    });
    part.control.check()
}

/// The product of polynomials with terms, if all are in the same one variable and it [`suits`] them.
pub fn product(factors: &[Polynomial], control: &Control) -> Option<Result<Polynomial>> {
    let ring = &factors[0].ring;
    let terms = factors.iter().map(|factor| factor.terms.len()).sum();
    let degree: u64 = factors.iter().map(|factor| factor.terms[0].0.degree()).sum();
    if !suits(&ring.field, terms, Key::from(degree) + 1, control) {
        return None;
    }
    let mut powers = factors.iter().flat_map(Polynomial::monomials).flat_map(Monomial::factors);
    let (variable, _) = powers.next()?;
    if powers.any(|(other, _)| other != variable) {
        return None;
    }
    let mut terms = Vec::new();
    with_arith!(&ring.field, control, |arith| {
        give(&tree(Context::new(arith, control), factors), 0, &mut |exponent, coefficient| {
            terms.push((Monomial::ONE.with(variable, exponent as u32), coefficient));
        });
    });
    terms.reverse();
    Some(control.check().map(|()| Polynomial { ring: ring.clone(), terms }))
}

fn tree<A: Arith>(cx: Context<A>, factors: &[Polynomial]) -> Vec<A::Elem> {
    if let [only] = factors {
        let mut coefficients = vec![A::Elem::ZERO; only.terms[0].0.degree() as usize + 1];
        for (monomial, coefficient) in only.each_term() {
            coefficients[monomial.degree() as usize] = A::Elem::from_scalar(coefficient);
        }
        return coefficients;
    }
    let (first, second) = factors.split_at(factors.len() / 2);
    let (a, b) = (tree(cx, first), tree(cx, second));
    // A cancelled product is never used.
    if cx.control.check().is_err() { a } else { crate::univariate::multiply(cx, &a, &b) }
}

/// The first `length` coefficients of the quotient of two power series with terms. Their keys are
/// counted from the first.
pub fn divide(
    field: &Field,
    [a, b]: [&[Term]; 2],
    length: usize,
    part: &Part,
) -> Result<Vec<Term>> {
    fn terms<A: Arith>(cx: Context<A>, [a, b]: [&[Term]; 2], length: usize) -> Vec<Term> {
        let mut terms = Vec::with_capacity(length);
        let quotient = series_quotient(cx, &dense(a), dense(b), length);
        give(&quotient, 0, &mut |key, coefficient| terms.push((key, coefficient)));
        terms
    }
    let terms = with_arith!(field, part.control, |arith| terms(
        Context::new(arith, part.control),
        [a, b],
        length
    ));
    part.control.check()?;
    Ok(terms)
}
