//! An order for the elements of a number field in a picture. Labels are exact, so nothing but the
//! look of a plot rests on the rounding here.

use crate::arith::Scalar;
use crate::field::Field;
use crate::number::Number;
use crate::sorting;

/// The steps of Newton's method. Far from the roots, each gains only one part in the degree.
const STEPS: usize = 10_000;
/// A step of less than this share of the root ends the search.
const SETTLED: f64 = 1e-10;

/// The value and the slope of a polynomial.
fn evaluate(coefficients: &[Number], at: f64) -> (f64, f64) {
    let (mut value, mut slope) = (0.0, 0.0);
    for coefficient in coefficients.iter().rev() {
        slope = slope * at + value;
        value = value * at + coefficient.rounded();
    }
    (value, slope)
}

/// A real root of a monic polynomial, sought from above: the largest, if all its roots are real.
fn real_root(modulus: &[Number]) -> Option<f64> {
    // Fujiwara's bound on the roots.
    let lower = modulus.iter().rev().enumerate().skip(1);
    let sizes = lower.map(|(depth, c)| c.rounded().abs().powf(1.0 / depth as f64));
    let mut root = 2.0 * sizes.fold(0.0, f64::max);
    for _ in 0..STEPS {
        let (value, slope) = evaluate(modulus, root);
        let step = value / slope;
        if step.abs() < SETTLED * root.abs() {
            return Some(root - step);
        }
        root -= step;
    }
    None
}

/// The elements by their values at a real root of the modulus, or else by their coefficients.
pub fn along_an_axis(field: &Field, elements: &[Scalar]) -> Vec<Scalar> {
    let mut sorted = elements.to_vec();
    sorting::sort(&mut sorted);
    let modulus = field.modulus_coefficients().expect("a number field has a modulus");
    if let Some(root) = real_root(&modulus) {
        let value = |element: &Scalar| evaluate(element.rationals(), root).0;
        sorting::sort_by(&mut sorted, |a, b| value(a).total_cmp(&value(b)));
    }
    sorted
}
