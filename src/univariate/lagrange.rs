//! Interpolation on a few nodes as a matrix, for many polynomials at once.

use super::nodes::{invert_each, quotients};
use super::product::with_root;
use crate::arith::{Arith, Entry};
use crate::linalg::Matrix;

/// For each of some distinct nodes, the inverse of the product of its differences from the others.
pub fn weights<A: Arith>(arith: &A, nodes: &[A::Elem]) -> Vec<A::Elem> {
    let mut products = vec![A::Elem::ONE; nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        let own = products[index].clone();
        arith.mul_differences(&mut products, nodes, node);
        products[index] = own;
    }
    invert_each(arith, &mut products);
    products
}

/// The inverse of Vandermonde's matrix: a row for each power, and a column for each node.
pub fn to_coefficients<A: Arith>(arith: &A, nodes: &[A::Elem]) -> Matrix<A::Elem> {
    let product =
        nodes.iter().fold(vec![A::Elem::ONE], |product, node| with_root(arith, &product, node));
    let weights = weights(arith, nodes);
    let mut rows = quotients(arith, &product, nodes);
    for row in &mut rows {
        arith.mul_each(row, &weights);
    }
    rows
}
