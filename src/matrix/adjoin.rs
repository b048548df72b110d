//! The modulus of the field that a square root generates over Q or a number field.

use super::Matrix;
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::Result;
use crate::field::{Element, Field};
use crate::number::Number;

/// Square factors up to the square of this are taken out of a rational number.
const LARGEST_FACTOR: i64 = 100;

/// An integer with few square factors that is the number times a square.
fn simplified(number: &Number) -> Result<Number> {
    let (above, below) = number.parts();
    let mut rest = &above * &below;
    for factor in 2..=LARGEST_FACTOR {
        // Dividing by ever higher powers keeps the steps few.
        let mut squares = vec![Number::from(factor * factor)];
        while let Some(square) = squares.pop() {
            if (&*rest.numerator() % &*square.numerator()).is_zero() {
                rest = Number::integer(&*rest.numerator() / &*square.numerator());
                squares.extend([square.clone(), square.pow(&2.into())?]);
            }
        }
    }
    Ok(rest)
}

/// The monic modulus, lowest coefficient first, of the field with the root r of an element that
/// is no square. It is the first relation between the powers of `r + k * s`, for the least k from
/// 0 up at which that has twice the degree d of s. A k fails only if it makes two of the 2d conjugates
/// equal, and each pair of them is equal for one k at most. So fewer than `2 * d^2` fail.
pub fn modulus_with_root(square: &Element, control: &Control) -> Result<Vec<Scalar>> {
    let field = square.field();
    let square = match square.to_number() {
        Some(number) => field.element(simplified(&number)?)?,
        None => square.clone(),
    };
    let generator = field.generator().unwrap_or(field.element(0)?);
    let mut shift = field.element(0)?;
    for _ in 0..2 * field.degree().pow(2) {
        // A power is `plain + rooted * r`.
        let (mut plain, mut rooted) = (field.element(1)?, field.element(0)?);
        let mut powers = Vec::new();
        for _ in 0..=2 * field.degree() {
            control.check()?;
            powers.push([plain.coefficients(), rooted.coefficients()].concat());
            (plain, rooted) =
                ((&(&plain * &shift)? + &(&rooted * &square)?)?, (&plain + &(&rooted * &shift)?)?);
        }
        let relations =
            Matrix::new(&Field::rationals(), powers)?.transpose(control)?.kernel(control)?;
        if let [only] = &relations.rows[..] {
            return Ok(only.iter().collect());
        }
        shift = (&shift + &generator)?;
    }
    unreachable!("the element is no square")
}
