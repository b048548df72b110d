//! The residuals of a new basis, from those of the basis that it is written in.
//!
//! At a point with the node a, that is the matrix at a times the old residuals. Doing so point by
//! point would cost `rank * n^2` in all. So the points are *packed*: on a group with distinct nodes,
//! the old residuals are the values of one vector of polynomials. Its product with the matrix is
//! formed at nodes that all groups share, and is then evaluated on the group.

use super::matrix::{ENTRY_COST, PolyMatrix, first_nodes, nodes_together};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, columns_of, view, view_mut, zeros};
use crate::univariate::lagrange::{basis_values, weights};
use rustc_hash::FxHashSet;

/// What an entry of a matrix of Lagrange's basis costs to make, in multiply-adds.
const LAGRANGE_COST: usize = 100;
/// The points that go through a matrix together if they are not packed.
const SHARE: usize = 384;

/// Replaces the `residuals`, which have a row for each node, in a field of `room` elements or more.
pub fn update<A: Arith>(
    cx: Context<A>,
    basis: &PolyMatrix<A::Elem>,
    nodes: &[A::Elem],
    residuals: &mut [A::Elem],
    room: usize,
) -> Result<()> {
    let rows = basis.rows;
    let stored = basis.stored();
    let length = basis.slabs.len();
    // For each shared node: the cost that each point has, and that each group has.
    let of_basis = (basis.size() + ENTRY_COST * stored) as u64 * rows as u64 / nodes.len() as u64;
    let for_point = (stored + rows + 2 * LAGRANGE_COST) as u64 + of_basis;
    let for_group = stored as u64 * rows as u64;
    let best = (length as u64 * for_group / for_point).isqrt() as usize;
    let groups = group_sizes(nodes, best.min(room.saturating_sub(length)).max(1));
    let shared = length + groups.iter().max().expect("there is a node") - 1;
    let packed = shared as u64 * (nodes.len() as u64 * for_point + groups.len() as u64 * for_group);
    let direct = (nodes.len() * rows) as u64 * basis.size() as u64;
    if length > 0 && shared <= room && cx.control.tuning.transform as u64 * packed < direct {
        return by_packing(cx, basis, nodes, residuals, &groups, shared);
    }
    let threads = cx.threads(usize::try_from(direct).unwrap_or(usize::MAX));
    let share = nodes.len().div_ceil(nodes.len().div_ceil(SHARE).next_multiple_of(threads));
    cx.for_each(
        threads,
        nodes.chunks(share).zip(residuals.chunks_mut(share * rows)).collect(),
        |(nodes, residuals)| {
            let mut sums: Vec<_> = residuals.chunks_mut(rows).collect();
            let mut factors = take_stored(cx.arith, &mut sums, stored);
            for power in 0..length {
                cx.serial().sub_product(
                    &mut sums,
                    &view(&factors, 0..basis.width(power)),
                    &basis.columns(power),
                )?;
                for (row, node) in factors.iter_mut().zip(nodes) {
                    cx.arith.scale(&mut row[..basis.width(power + 1)], node);
                }
            }
            Ok(())
        },
    )
}

/// Takes out minus the entries for the stored columns. The others stay, as the identity has it.
fn take_stored<A: Arith>(
    arith: &A,
    residuals: &mut [&mut [A::Elem]],
    stored: usize,
) -> Matrix<A::Elem> {
    let take = |row: &mut &mut [A::Elem]| {
        let mut taken = row[..stored].to_vec();
        arith.negate(&mut taken);
        row[..stored].fill(A::Elem::ZERO);
        taken
    };
    residuals.iter_mut().map(take).collect()
}

/// The sizes of consecutive groups of at most `most` distinct nodes.
fn group_sizes<E: Entry>(nodes: &[E], most: usize) -> Vec<usize> {
    let mut sizes = Vec::new();
    let mut group = FxHashSet::default();
    for node in nodes.iter().map(E::to_scalar) {
        if group.len() == most || group.contains(&node) {
            sizes.push(group.len());
            group.clear();
        }
        group.insert(node);
    }
    sizes.push(group.len());
    sizes
}

struct Group<'a, E> {
    nodes: &'a [E],
    residuals: Vec<&'a mut [E]>,
    /// A row for each shared node: the packed residuals there, and later their product with the matrix.
    packed: Matrix<E>,
}

fn by_packing<A: Arith>(
    cx: Context<A>,
    basis: &PolyMatrix<A::Elem>,
    nodes: &[A::Elem],
    residuals: &mut [A::Elem],
    sizes: &[usize],
    count: usize,
) -> Result<()> {
    let arith = cx.arith;
    let rows = basis.rows;
    let stored = basis.stored();
    let shared = first_nodes(count);
    let threads = cx.threads((nodes.len() * rows).saturating_mul(count));
    let mut groups = Vec::new();
    let mut points = residuals.chunks_mut(rows);
    let mut rest = nodes;
    for &size in sizes {
        let nodes = rest.split_off(..size).expect("the groups cover the nodes");
        groups.push(Group {
            nodes,
            residuals: points.by_ref().take(size).collect(),
            packed: Vec::new(),
        });
    }

    cx.for_each(threads, groups.iter_mut().collect(), |group| {
        let size = group.nodes.len();
        let outward = columns_of(
            &basis_values(arith, group.nodes, &weights(arith, group.nodes), &shared),
            count,
        );
        let taken = take_stored(arith, &mut group.residuals, stored);
        group.packed = zeros(count, rows);
        cx.serial().sub_product(
            &mut view_mut(&mut group.packed, 0..stored),
            &view(&outward, 0..size),
            &view(&taken, 0..stored),
        )
    })?;

    // The packed rows, by their shared node.
    let mut by_node: Vec<Vec<&mut [A::Elem]>> = (0..count).map(|_| Vec::new()).collect();
    for group in &mut groups {
        for (rows, row) in by_node.iter_mut().zip(&mut group.packed) {
            rows.push(row);
        }
    }
    let together = nodes_together(basis);
    let mut values = Vec::new();
    for (nodes, packed) in shared.chunks(together).zip(by_node.chunks_mut(together)) {
        basis.evaluate(cx, nodes, stored, &mut values)?;
        cx.for_each(threads, packed.iter_mut().zip(&values).collect(), |(sums, value)| {
            let taken = take_stored(arith, sums, stored);
            cx.serial().sub_product(
                sums,
                &view(&taken, 0..stored),
                &value.chunks(rows).collect::<Vec<_>>(),
            )
        })?;
    }
    drop(values);

    // The matrix was negated, so the packed rows are minus the product.
    let shared_weights = weights(arith, &shared);
    cx.for_each(threads, groups, |mut group| {
        let inward = columns_of(
            &basis_values(arith, &shared, &shared_weights, group.nodes),
            group.nodes.len(),
        );
        cx.serial().sub_product(
            &mut group.residuals,
            &view(&inward, 0..count),
            &view(&group.packed, 0..rows),
        )
    })
}
