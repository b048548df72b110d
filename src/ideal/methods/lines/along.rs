//! Interpolation along lines: a table's rows turn from values into coefficients.

use super::table::sub_scaled;
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, columns_of, write_columns};
use crate::univariate::{Nodes, invert_each};

/// From this many polynomials on, a line of middle length is worth a matrix product.
const WIDE: usize = 32;
/// A line is short if it has at most one part in so many of the nodes of a tree's leaf.
const SHORT_PARTS: usize = 8;
/// The work on an entry, in multiply-adds of a matrix product.
const WORK_PER_ENTRY: usize = 512;
/// The shares of the lines for each thread.
const SHARES: usize = 8;

/// Interpolates on lines of one `length`, whose `nodes` come one line after another. A line has
/// `length` rows of `width` entries.
pub fn interpolate_lines<A: Arith>(
    cx: Context<A>,
    nodes: &[A::Elem],
    length: usize,
    width: usize,
    lines: &mut [&mut [A::Elem]],
) -> Result<()> {
    let leaf = cx.control.tuning.leaf;
    let by_newton = length <= leaf.div_ceil(SHORT_PARTS) + 1 || (length <= leaf && width < WIDE);
    let interpolate = |(nodes, lines): (&[A::Elem], &mut [&mut [A::Elem]])| {
        if by_newton {
            return by_differences(cx, nodes, length, lines);
        }
        for (nodes, rows) in nodes.chunks(length).zip(lines) {
            by_tree(cx, nodes, rows)?;
        }
        Ok(())
    };
    let threads = cx.threads(WORK_PER_ENTRY.saturating_mul(nodes.len() * width));
    if threads == 1 {
        return interpolate((nodes, lines));
    }
    let size = lines.len().div_ceil(SHARES * threads);
    cx.for_each(
        threads,
        nodes.chunks(size * length).zip(lines.chunks_mut(size)).collect(),
        interpolate,
    )
}

/// Interpolates on one line, and gives the monic polynomial that vanishes on it.
pub fn by_tree<A: Arith>(
    cx: Context<A>,
    nodes: &[A::Elem],
    rows: &mut [A::Elem],
) -> Result<Vec<A::Elem>> {
    let width = rows.len() / nodes.len();
    let tree = Nodes::new(cx, nodes, width)?;
    write_columns(rows, &tree.interpolate(cx, columns_of(rows, width))?);
    Ok(tree.product)
}

/// Newton's method, with one inversion for all the lines.
fn by_differences<A: Arith>(
    cx: Context<A>,
    nodes: &[A::Elem],
    length: usize,
    lines: &mut [&mut [A::Elem]],
) -> Result<()> {
    let arith = cx.arith;
    // Newton's polynomial k is the product over the nodes before node k. These are its values there.
    let mut scales = Vec::with_capacity(nodes.len());
    for nodes in nodes.chunks(length) {
        for (k, node) in nodes.iter().enumerate().skip(1) {
            let factors = nodes[..k].iter().map(|earlier| arith.sub(node, earlier));
            scales.push(factors.reduce(|a, b| arith.mul(&a, &b)).expect("a node comes before"));
        }
    }
    invert_each(arith, &mut scales);
    for ((nodes, scales), rows) in nodes.chunks(length).zip(scales.chunks(length - 1)).zip(lines) {
        cx.control.check()?;
        let width = rows.len() / length;
        for k in 1..length {
            let (earlier, rest) = rows.split_at_mut(k * width);
            let row = &mut rest[..width];
            let mut value = A::Elem::ONE;
            for (coefficient, node) in earlier.chunks(width).zip(nodes) {
                sub_scaled(arith, row, &value, coefficient);
                value = arith.mul(&value, &arith.sub(&nodes[k], node));
            }
            arith.scale(row, &scales[k - 1]);
        }
        // Horner's rule multiplies Newton's form out.
        for k in (0..length - 1).rev() {
            for power in k..length - 1 {
                let (row, higher) = rows[power * width..].split_at_mut(width);
                sub_scaled(arith, row, &nodes[k], &higher[..width]);
            }
        }
    }
    Ok(())
}
