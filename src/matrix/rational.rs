//! Linear algebra over Q, which is done on integers and through primes.

use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{Relation, Relations};
use crate::modular::{block_relations, integer_determinant};
use crate::number::Number;
use dashu_base::BitTest;
use dashu_int::IBig;
use num_integer::Integer;

/// Vectors made integral. Entry j of vector i is multiplied by `by_vector[i] * by_position[j]`.
///
/// Denominators often belong to the positions, as to the points of a Vandermonde matrix. Clearing
/// each vector would then bring all of them into every entry.
struct Integral {
    vectors: Vec<Vec<IBig>>,
    by_vector: Vec<IBig>,
    by_position: Vec<IBig>,
}

fn total_bits(integers: &[IBig]) -> usize {
    integers.iter().map(IBig::bit_len).sum()
}

fn total_bytes(integers: &[IBig]) -> f64 {
    (size_of_val(integers) + total_bits(integers) / 8) as f64
}

/// A factor for each position: its common denominator, if that gives shorter entries on average
/// than clearing each vector does, or else 1.
fn position_factors(vectors: &[Vector], width: usize, control: &Control) -> Result<Vec<IBig>> {
    let mut by_vector = vec![IBig::ONE; vectors.len()];
    let mut by_position = vec![IBig::ONE; width];
    for (vector, own) in vectors.iter().zip(&mut by_vector) {
        control.check()?;
        for (entry, shared) in vector.iter().zip(&mut by_position) {
            let denominator = entry.code().denominator();
            if !denominator.is_one() {
                *own = own.lcm(&denominator);
                *shared = shared.lcm(&denominator);
            }
        }
    }
    let pays = total_bits(&by_position) as u64 * (vectors.len() as u64)
        < total_bits(&by_vector) as u64 * width as u64;
    Ok(if pays { by_position } else { vec![IBig::ONE; width] })
}

impl Integral {
    fn new(vectors: &[Vector], by_position: Vec<IBig>, control: &Control) -> Result<Self> {
        let factors: Vec<_> = by_position.iter().cloned().map(Number::integer).collect();
        let mut integral = Self { vectors: Vec::new(), by_vector: Vec::new(), by_position };
        let mut bytes = 0.0;
        for vector in vectors {
            control.check()?;
            let scaled: Vec<_> =
                vector.iter().zip(&factors).map(|(entry, factor)| entry.code() * factor).collect();
            let (denominator, numerators) = Number::clear_denominators(scaled.iter());
            bytes += total_bytes(&numerators);
            control.reserve(bytes, || "this matrix without its denominators".into())?;
            integral.vectors.push(numerators);
            integral.by_vector.push(denominator);
        }
        Ok(integral)
    }
}

/// The relations between some vectors, of which the first `main` decide how all are scaled.
/// `block` is as in [`block_relations`].
pub fn relations(
    vectors: &[Vector],
    main: usize,
    block: usize,
    width: usize,
    control: &Control,
) -> Result<Relations<Scalar>> {
    let factors = position_factors(&vectors[..main], width, control)?;
    let Integral { vectors, by_vector, .. } = Integral::new(vectors, factors, control)?;
    let Relations { independent, dependent } = block_relations(&vectors, block, width, control)?;
    // A factor for each position changes no relation, and one for each vector is divided out.
    let mut unscaled = Vec::with_capacity(dependent.len());
    for Relation { vector, combination } in dependent {
        control.check()?;
        let coefficient = |(coefficient, &other): (Number, &usize)| {
            if by_vector[other] == by_vector[vector] {
                return Scalar::from_code(coefficient);
            }
            let ratio = Number::fraction(by_vector[other].clone(), by_vector[vector].clone());
            Scalar::from_code(coefficient.times_short(&ratio))
        };
        let combination = combination.into_iter().zip(&independent).map(coefficient).collect();
        unscaled.push(Relation { vector, combination });
    }
    Ok(Relations { independent, dependent: unscaled })
}

pub fn determinant(rows: &[Vector], control: &Control) -> Result<Scalar> {
    let integral = Integral::new(rows, position_factors(rows, rows.len(), control)?, control)?;
    let numerator = integer_determinant(&integral.vectors, control)?;
    let denominator = integral.by_vector.iter().chain(&integral.by_position).product();
    Ok(Scalar::from_code(Number::fraction(numerator, denominator)))
}
