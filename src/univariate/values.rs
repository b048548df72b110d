//! The values of polynomials at many nodes, by whichever way is cheaper.

use super::Nodes;
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view, zeros};

/// Making a power of a node, in multiply-adds of a matrix product.
const POWER_COST: f64 = 16.0;
/// A tree's work on a node or a coefficient for one polynomial, for each node of a leaf.
const TREE_COST: f64 = 600.0;
/// The nodes and the powers that make one matrix product, which fits the second cache.
const SHARE: usize = 768;
const SLICE: usize = 64;

/// Each element to one power.
pub fn raise_each<A: Arith>(arith: &A, elements: &[A::Elem], exponent: usize) -> Vec<A::Elem> {
    if exponent == 0 {
        return vec![A::Elem::ONE; elements.len()];
    }
    let mut powers = elements.to_vec();
    for bit in (0..exponent.ilog2()).rev() {
        let root = powers.clone();
        arith.mul_each(&mut powers, &root);
        if exponent >> bit & 1 == 1 {
            arith.mul_each(&mut powers, elements);
        }
    }
    powers
}

/// A row of values for each polynomial. They are equally long, and the nodes are distinct.
pub fn values_at<A: Arith>(
    cx: Context<A>,
    polynomials: &[Vec<A::Elem>],
    nodes: &[A::Elem],
) -> Result<Matrix<A::Elem>> {
    let count = polynomials.len();
    let length = polynomials[0].len();
    let by_powers = length as f64 * nodes.len() as f64 * (count as f64 + POWER_COST);
    let by_tree =
        ((count + 1) * cx.control.tuning.leaf) as f64 * (length + nodes.len()) as f64 * TREE_COST;
    if A::FAST_PRODUCT && by_tree < by_powers {
        return Nodes::new(cx, nodes, count)?.evaluate(cx, polynomials);
    }
    let mut values = zeros(count, nodes.len());
    let mut shares: Vec<_> = nodes.chunks(SHARE).map(|nodes| (nodes, Vec::new())).collect();
    for row in &mut values {
        for (part, (_, parts)) in row.chunks_mut(SHARE).zip(&mut shares) {
            parts.push(part);
        }
    }
    let threads = cx.threads(by_powers as usize).min(shares.len());
    let inner = if threads > 1 { cx.serial() } else { cx };
    cx.for_each(threads, shares, |(nodes, mut parts)| {
        // The powers are negated, since products are subtracted.
        let mut power = vec![cx.arith.neg(&A::Elem::ONE); nodes.len()];
        let mut slice = Vec::with_capacity(SLICE.min(length) * nodes.len());
        for first in (0..length).step_by(SLICE) {
            let exponents = first..length.min(first + SLICE);
            slice.clear();
            for _ in exponents.clone() {
                slice.extend_from_slice(&power);
                cx.arith.mul_each(&mut power, nodes);
            }
            let rows: Vec<_> = slice.chunks(nodes.len()).collect();
            inner.sub_product(&mut parts, &view(polynomials, exponents), &rows)?;
        }
        Ok(())
    })?;
    Ok(values)
}
