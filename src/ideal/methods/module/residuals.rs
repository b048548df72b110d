//! The residuals of a new basis, from those of the basis that it is written in.
//!
//! At a point with the node a, that is the matrix at a times the old residuals. Doing so point by
//! point would cost `rank * n^2` in all. So the points are *packed*: on a group with distinct nodes,
//! the old residuals are the conditions of one vector of polynomials. Its product with the matrix is
//! formed at nodes that all groups share, and is then evaluated on the group.

use super::basis::{Basis, ENTRY_COST, first_nodes, powers, zero_vector};
use super::cauchy::Cauchy;
use super::nodes::Nodes;
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view};
use crate::univariate::lagrange::weights;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// What an entry of a Cauchy matrix costs to make, in multiply-adds.
const CAUCHY_COST: usize = 120;
/// The points that go through a matrix together if they are not packed.
const SHARE: usize = 384;

/// Replaces the `residuals`, which have a row for each node, in a field of `room` elements or more.
/// Those of a chain may come out multiplied by a unit, which asks for the same combinations.
pub fn update<A: Arith>(
    cx: Context<A>,
    basis: &Basis<A::Elem>,
    nodes: Nodes<A::Elem>,
    residuals: &mut [Vec<A::Elem>],
    room: usize,
) -> Result<()> {
    let [count, rows, stored, size, degree] =
        [nodes.len(), basis.rows, basis.stored(), basis.size(), basis.degree()].map(|x| x as u64);
    let entry = ENTRY_COST as u64;
    let direct = count * rows * (size + entry * basis.slabs.len() as u64);
    // For each shared node: the cost that each point has, and that each group has.
    let for_point = 2 * rows + CAUCHY_COST as u64 + (size + 2 * entry * stored) * rows / count;
    let for_group = (stored + 2 * entry) * rows;
    let cost =
        |group: u64, groups: u64| (degree + group) * (count * for_point + groups * for_group);
    let best = (degree * for_group / for_point).isqrt().min((room as u64).saturating_sub(degree));
    let pays = |packed: u64| cx.control.tuning.transform as u64 * packed < direct;
    if best > 0 && pays(cost(best, count.div_ceil(best))) {
        let groups = groups(nodes, count.div_ceil(count.div_ceil(best)) as usize);
        let largest = groups.iter().map(Range::len).max().expect("there is a node");
        let shared = basis.degree() + largest;
        if shared <= room && pays(cost(largest as u64, groups.len() as u64)) {
            return by_packing(
                cx,
                basis,
                nodes,
                residuals,
                groups,
                &first_nodes(cx.arith, shared, room),
            );
        }
    }
    let threads = cx.threads(usize::try_from(direct).unwrap_or(usize::MAX));
    let share = nodes.len().div_ceil(nodes.len().div_ceil(SHARE).next_multiple_of(threads));
    let shares = with_rows(nodes, nodes.stretches(share), residuals);
    cx.for_each(threads, shares, |(nodes, rows)| directly(cx.serial(), basis, nodes, rows))
}

/// Some nodes, and the residuals at each.
type Share<'a, 'b, E> = (Nodes<'a, E>, Vec<&'b mut [E]>);

fn with_rows<'a, 'b, E: Entry>(
    nodes: Nodes<'a, E>,
    stretches: Vec<Range<usize>>,
    residuals: &'b mut [Vec<E>],
) -> Vec<Share<'a, 'b, E>> {
    let mut rows = residuals.iter_mut().map(Vec::as_mut_slice);
    let share = |stretch: Range<usize>| {
        let own = rows.by_ref().take(stretch.len()).collect();
        (nodes.part(stretch), own)
    };
    stretches.into_iter().map(share).collect()
}

/// Takes out the entries for the stored columns, and leaves zeros. The others stay, as the identity
/// has it.
fn take_stored<E: Entry>(residuals: &mut [&mut [E]], stored: usize) -> Vec<E> {
    let mut taken = Vec::with_capacity(residuals.len() * stored);
    for row in residuals {
        taken.extend_from_slice(&row[..stored]);
        row[..stored].fill(E::ZERO);
    }
    taken
}

/// Power by power: the residuals of the old rows times that power meet its coefficients.
fn directly<A: Arith>(
    cx: Context<A>,
    basis: &Basis<A::Elem>,
    nodes: Nodes<A::Elem>,
    mut sums: Vec<&mut [A::Elem]>,
) -> Result<()> {
    let stored = basis.stored();
    let runs = basis.runs();
    let mut factors = take_stored(&mut sums, stored);
    for power in 0..=basis.degree() {
        if power > 0 {
            let gaining = basis.gains.iter().rposition(|&gain| gain >= power);
            let needed = basis.width(power).max(gaining.map_or(0, |last| last + 1));
            for (index, node) in nodes.values.iter().enumerate().rev() {
                let (earlier, own) = factors.split_at_mut(index * stored);
                cx.arith.scale(&mut own[..needed], node);
                if nodes.continues(index) {
                    cx.arith.add_each(&mut own[..needed], &earlier[(index - 1) * stored..]);
                }
            }
        }
        let factors: Vec<_> = factors.chunks(stored).collect();
        for (run, _) in runs.iter().filter(|(run, gain)| *gain == power && run.start < stored) {
            for (sum, factors) in sums.iter_mut().zip(&factors) {
                cx.arith.add_each(&mut sum[run.clone()], &factors[run.start..]);
            }
        }
        if power < basis.slabs.len() {
            let factors = view(&factors, 0..basis.width(power));
            cx.sub_product(&mut sums, &factors, &basis.columns(power))?;
        }
    }
    Ok(())
}

/// Consecutive groups of chains with distinct nodes. Only a single chain has more than `most` conditions.
fn groups<E: Entry>(nodes: Nodes<E>, most: usize) -> Vec<Range<usize>> {
    let mut groups: Vec<Range<usize>> = Vec::new();
    let mut seen = FxHashSet::default();
    for chain in nodes.chains() {
        let node = nodes.values[chain.start].to_scalar();
        match groups.last_mut() {
            Some(group) if chain.end - group.start <= most && !seen.contains(&node) => {
                group.end = chain.end;
            }
            _ => {
                groups.push(chain);
                seen.clear();
            }
        }
        seen.insert(node);
    }
    groups
}

struct Group<'a, E> {
    residuals: Vec<&'a mut [E]>,
    /// A row for each condition, with which it is a combination of the packed rows.
    inward: Matrix<E>,
    /// A row for each shared node: the packed residuals there, and later their product with the matrix.
    packed: Vec<E>,
}

fn by_packing<A: Arith>(
    cx: Context<A>,
    basis: &Basis<A::Elem>,
    nodes: Nodes<A::Elem>,
    residuals: &mut [Vec<A::Elem>],
    stretches: Vec<Range<usize>>,
    shared: &[A::Elem],
) -> Result<()> {
    let arith = cx.arith;
    let rows = basis.rows;
    let stored = basis.stored();
    let count = shared.len();
    let weights = weights(arith, shared);
    let threads = cx.threads((nodes.len() * rows).saturating_mul(count));
    let blank = |(nodes, residuals)| (nodes, Group { residuals, inward: vec![], packed: vec![] });
    let mut groups: Vec<_> =
        with_rows(nodes, stretches, residuals).into_iter().map(blank).collect();

    cx.for_each(threads, groups.iter_mut().collect(), |(nodes, group)| {
        let Cauchy { outward, inward } = Cauchy::new(arith, *nodes, shared, &weights);
        group.inward = inward;
        group.packed = zero_vector(count * rows);
        cx.serial().sub_product(
            &mut group.packed.chunks_mut(rows).collect::<Vec<_>>(),
            &outward.chunks(nodes.len()).collect::<Vec<_>>(),
            &view(&group.residuals, 0..rows),
        )
    })?;

    // The packed rows, by their shared node.
    let mut by_node: Vec<Vec<&mut [A::Elem]>> = (0..count).map(|_| Vec::new()).collect();
    for (_, group) in &mut groups {
        for (all, row) in by_node.iter_mut().zip(group.packed.chunks_mut(rows)) {
            all.push(row);
        }
    }
    basis.for_values(cx, shared, &mut |places, values| {
        let jobs = by_node[places.clone()].iter_mut().zip(values).zip(&shared[places]).collect();
        cx.for_each(threads, jobs, |((sums, value), node)| {
            // The value becomes X - D, since its product is subtracted.
            let powers = powers(arith, &A::Elem::ONE, node, basis.degree() + 1);
            for (index, &gain) in basis.gains[..stored].iter().enumerate() {
                let entry = &mut value[index * rows + index];
                *entry = arith.sub(entry, &powers[gain]);
            }
            let taken = take_stored(sums, stored);
            cx.serial().sub_product(
                sums,
                &taken.chunks(stored).collect::<Vec<_>>(),
                &value.chunks(rows).collect::<Vec<_>>(),
            )
        })
    })?;

    cx.for_each(threads, groups, |(_, mut group)| {
        group.residuals.iter_mut().for_each(|row| row.fill(A::Elem::ZERO));
        cx.serial().sub_product(
            &mut group.residuals,
            &view(&group.inward, 0..count),
            &group.packed.chunks(rows).collect::<Vec<_>>(),
        )
    })
}
