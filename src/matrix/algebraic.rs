//! Linear algebra over a number field of degree d, as linear algebra over Q of d times the size.
//!
//! An entry is d rational coefficients, and the multiples of a vector v are the rational
//! combinations of `v, s*v, ..., s^(d - 1)*v`. So v depends on the vectors before it if and only if
//! it does on their d multiples over Q, and the coefficients are the same. Any prime serves for this,
//! however the modulus factors there.

use super::rational;
use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::field::Field;
use crate::linalg::{Relation, Relations};

/// The coefficients of all the entries, as one vector over Q.
fn spread(entries: &[Scalar], degree: usize) -> Vec<Scalar> {
    let mut spread = vec![Scalar::ZERO; entries.len() * degree];
    for (places, entry) in spread.chunks_mut(degree).zip(entries) {
        for (place, coefficient) in places.iter_mut().zip(entry.rationals()) {
            *place = Scalar::from_code(coefficient.clone());
        }
    }
    spread
}

/// What [`rational::relations`] gives over Q.
pub fn relations(
    field: &Field,
    vectors: &[Vector],
    main: usize,
    width: usize,
    control: &Control,
) -> Result<Relations<Scalar>> {
    let degree = field.degree();
    let (_, generator) = field.named_generator().expect("a number field has a generator");
    let entries = vectors.iter().flat_map(Vector::iter);
    let bytes: f64 =
        entries.map(|entry| (entry.bytes() + degree * size_of::<Scalar>()) as f64).sum();
    control.reserve(bytes * degree as f64, || {
        format!("a system of {} by {} over Q", vectors.len() * degree, width * degree)
    })?;
    let mut multiples: Vec<Vector> = Vec::new();
    for vector in vectors {
        let mut entries: Vec<_> = vector.iter().collect();
        multiples.push(spread(&entries, degree).into());
        for _ in 1..degree {
            control.check()?;
            entries = entries.iter().map(|entry| field.mul(entry, &generator)).collect();
            multiples.push(spread(&entries, degree).into());
        }
    }
    let over_q = rational::relations(&multiples, main * degree, degree, width * degree, control)?;

    let element = |coefficients: &[Scalar]| {
        Scalar::from_rationals(coefficients.iter().map(|c| c.code().clone()).collect())
    };
    let gathered = |relation: &Relation<Scalar>| Relation {
        vector: relation.vector / degree,
        combination: relation.combination.chunks(degree).map(element).collect(),
    };
    Ok(Relations {
        independent: over_q.independent.chunks(degree).map(|run| run[0] / degree).collect(),
        dependent: over_q.dependent.iter().map(gathered).collect(),
    })
}
