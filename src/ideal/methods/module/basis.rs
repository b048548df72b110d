//! A basis of the module as a matrix of polynomials in t.

use crate::arith::{Arith, Entry, Scalar};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view};
use crate::parallel;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// What an entry of a thin matrix product costs beside its sum, in multiply-adds.
pub const ENTRY_COST: usize = 40;
/// The most entries of each slab that one job evaluates or interpolates.
const PIECE: usize = 6144;

/// The matrix `D - X`, with a row for each position and passenger, and a column for each position.
///
/// D holds the leading terms: row i has `t^gain` in column i. X is stored by its columns. Positions
/// that are expected to be high come first, so each power of t is needed in a first stretch of them.
pub struct Basis<E> {
    pub rows: usize,
    pub gains: Vec<usize>,
    /// For each power of t, its coefficients in one column of X after another. None is longer than
    /// the one before it, and the first has each column whose position has a gain.
    pub slabs: Matrix<E>,
}

/// Some entries of the slabs, and that part of each slab which has them.
pub type Piece<'a, E> = (Range<usize>, Vec<&'a mut [E]>);

/// Told the places of some nodes, and the values of X at each.
type Visit<'a, E> = &'a mut dyn FnMut(Range<usize>, &mut [Vec<E>]) -> Result<()>;

/// Cuts slabs, none longer than the one before it, into pieces that also end at each of `ends`.
pub fn pieces<'a, E>(mut slabs: Vec<&'a mut [E]>, ends: &[usize]) -> Vec<Piece<'a, E>> {
    let mut pieces = Vec::new();
    let mut start = 0;
    while let Some(shortest) = slabs.last().map(|slab| slab.len()) {
        if shortest == 0 {
            slabs.pop();
            continue;
        }
        let next_end = ends.iter().rev().find(|&&end| end > start);
        let even = next_end.map_or(shortest, |end| shortest.min(end - start));
        let length = even.div_ceil(even.div_ceil(PIECE));
        let parts =
            slabs.iter_mut().map(|slab| slab.split_off_mut(..length).expect("it is longer"));
        pieces.push((start..start + length, parts.collect()));
        start += length;
    }
    pieces
}

/// Zeros for a product to subtract from. Each page of memory is written here. If it were read first, it
/// would fault twice, and the second fault would interrupt the other threads.
pub fn zero_vector<E: Entry>(length: usize) -> Vec<E> {
    const PAGE_BYTES: usize = 4096;
    let mut zeros = vec![E::ZERO; length];
    for entry in zeros.iter_mut().step_by(PAGE_BYTES / size_of::<E>()) {
        *entry = std::hint::black_box(E::ZERO);
    }
    zeros
}

/// Vectors of zeros. Where they are large, the threads share the work of clearing the memory.
pub fn zero_slabs<A: Arith>(cx: Context<A>, lengths: &[usize]) -> Result<Matrix<A::Elem>> {
    let mut slabs = vec![Vec::new(); lengths.len()];
    let threads = cx.threads(lengths.iter().sum::<usize>().saturating_mul(ENTRY_COST / 2));
    let share = if threads > 1 { parallel::part_length(lengths.len(), 1) } else { usize::MAX };
    let jobs = slabs.chunks_mut(share).zip(lengths.chunks(share)).collect();
    cx.for_each(threads, jobs, |(slabs, lengths)| {
        for (slab, &length) in slabs.iter_mut().zip(lengths) {
            *slab = zero_vector(length);
        }
        Ok(())
    })?;
    Ok(slabs)
}

/// For each power of t, the columns up to the last whose polynomials are long enough to have it.
pub fn widths(lengths: &[usize]) -> Vec<usize> {
    let mut widths = Vec::new();
    for (column, &length) in lengths.iter().enumerate().rev() {
        widths.resize(widths.len().max(length), column + 1);
    }
    widths
}

impl<E: Entry> Basis<E> {
    /// D alone, with room in each column of X for so many powers.
    pub fn diagonal<A: Arith<Elem = E>>(
        cx: Context<A>,
        rows: usize,
        gains: Vec<usize>,
        lengths: &[usize],
    ) -> Result<Self> {
        let slab_lengths: Vec<_> = widths(lengths).into_iter().map(|width| width * rows).collect();
        Ok(Self { rows, gains, slabs: zero_slabs(cx, &slab_lengths)? })
    }

    /// The number of columns that have a power of t.
    pub fn width(&self, power: usize) -> usize {
        self.slabs.get(power).map_or(0, |slab| slab.len() / self.rows)
    }

    /// The number of columns that are not those of the identity.
    pub fn stored(&self) -> usize {
        self.width(0)
    }

    /// The number of powers of t that a column has.
    pub fn length(&self, column: usize) -> usize {
        self.slabs.partition_point(|slab| slab.len() > column * self.rows)
    }

    /// The number of coefficients in a row.
    pub fn size(&self) -> usize {
        (0..self.slabs.len()).map(|power| self.width(power)).sum()
    }

    pub fn highest_gain(&self) -> usize {
        self.gains.iter().copied().max().expect("there is a position")
    }

    /// The highest power of t in the matrix.
    pub fn degree(&self) -> usize {
        self.highest_gain().max(self.slabs.len().saturating_sub(1))
    }

    pub fn columns(&self, power: usize) -> Vec<&[E]> {
        self.slabs[power].chunks(self.rows).collect()
    }

    /// The stretches of rows that have one gain, each with that gain. Passengers have none.
    pub fn runs(&self) -> Vec<(Range<usize>, usize)> {
        let mut gains = self.gains.clone();
        gains.resize(self.rows, 0);
        let mut runs = Vec::new();
        let mut start = 0;
        for run in gains.chunk_by(|a, b| a == b) {
            runs.push((start..start + run.len(), run[0]));
            start += run.len();
        }
        runs
    }

    /// Drops the powers that are 0 in the last columns that have them.
    pub fn trim(&mut self) {
        let mut needed = 0;
        for slab in self.slabs.iter_mut().skip(1).rev() {
            while slab.len() > needed && slab[slab.len() - self.rows..].iter().all(Entry::is_zero) {
                slab.truncate(slab.len() - self.rows);
            }
            needed = slab.len();
        }
        while self.slabs.pop_if(|slab| slab.is_empty()).is_some() {}
    }

    /// Sets a slab of `values` to X at each node, as far as that reaches. None is longer than the one
    /// before it. With `is_fresh` they are 0 already, and otherwise they are cleared first.
    pub fn evaluate<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        nodes: &[E],
        values: Vec<&mut [E]>,
        is_fresh: bool,
    ) -> Result<()> {
        let arith = cx.arith;
        // The powers are negated, since their product with the slabs is subtracted.
        let minus_one = arith.neg(&E::ONE);
        let powers: Matrix<E> =
            nodes.iter().map(|node| powers(arith, &minus_one, node, self.slabs.len())).collect();
        let pairs = opposite_pairs(arith, nodes);
        let by_parity = [0, 1].map(|parity| -> Matrix<E> {
            let part =
                |pair: usize| powers[2 * pair].iter().skip(parity).step_by(2).cloned().collect();
            (0..pairs).map(part).collect()
        });
        let work = nodes.len() * (self.size() + ENTRY_COST * self.stored());
        let ends: Vec<_> = self.slabs.iter().map(Vec::len).collect();
        let threads = cx.threads(work.saturating_mul(self.rows));
        cx.for_each(threads, pieces(values, &ends), |(entries, mut parts)| {
            if !is_fresh {
                parts.iter_mut().for_each(|part| part.fill(E::ZERO));
            }
            let length = ends.partition_point(|&end| end >= entries.end);
            let slabs = view(&self.slabs[..length], entries);
            let pairs =
                if length < cx.control.tuning.paired { 0 } else { pairs.min(parts.len() / 2) };
            let (paired, single) = parts.split_at_mut(2 * pairs);
            let powers = view(&powers[2 * pairs..][..single.len()], 0..length);
            cx.serial().sub_product(single, &powers, &slabs)?;
            at_opposites(cx.serial(), paired, &by_parity, &slabs)
        })
    }

    /// Calls `visit` on the values of X at a few nodes at a time, with the places of those nodes.
    /// The values take no more than a part of the memory of X, unless that is small.
    pub fn for_values<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        nodes: &[E],
        visit: Visit<E>,
    ) -> Result<()> {
        const LEAST: usize = 12;
        const MOST: usize = 96;
        let most = (self.size() / self.stored()).clamp(LEAST, MOST);
        let together = nodes.len().div_ceil(nodes.len().div_ceil(most)).next_multiple_of(2);
        let mut values = zero_slabs(cx, &vec![self.stored() * self.rows; together])?;
        for start in (0..nodes.len()).step_by(together) {
            let places = start..nodes.len().min(start + together);
            let values = &mut values[..places.len()];
            let slabs = values.iter_mut().map(Vec::as_mut_slice).collect();
            self.evaluate(cx, &nodes[places.clone()], slabs, start == 0)?;
            visit(places, values)?;
        }
        Ok(())
    }
}

/// Sets pairs of zeros to the values of some slabs at nodes z and -z. Those are the sum and the
/// difference of the even and the odd part at z. `by_parity` has minus the even and the odd powers of each z.
fn at_opposites<A: Arith>(
    cx: Context<A>,
    values: &mut [&mut [A::Elem]],
    by_parity: &[Matrix<A::Elem>; 2],
    slabs: &[&[A::Elem]],
) -> Result<()> {
    for (parity, powers) in by_parity.iter().enumerate() {
        let mut sums: Vec<_> = values.chunks_mut(2).map(|pair| &mut *pair[parity]).collect();
        let slabs: Vec<_> = slabs.iter().copied().skip(parity).step_by(2).collect();
        let powers = view(&powers[..sums.len()], 0..slabs.len());
        cx.sub_product(&mut sums, &powers, &slabs)?;
    }
    for [even, odd] in values.as_chunks_mut().0 {
        cx.arith.butterflies(even, odd);
    }
    Ok(())
}

/// Distinct nodes to evaluate at, in a field of `room` elements or more. Each is followed by its
/// negative, if that is another element.
pub fn first_nodes<A: Arith>(arith: &A, count: usize, room: usize) -> Vec<A::Elem> {
    let mut nodes = Vec::with_capacity(count + 1);
    let mut seen = FxHashSet::default();
    for code in (1..room as u64).chain([0]) {
        if nodes.len() >= count {
            break;
        }
        let node = A::Elem::from_scalar(&Scalar::from_word(code));
        let opposite = arith.neg(&node);
        nodes.extend([node, opposite].into_iter().filter(|node| seen.insert(node.to_scalar())));
    }
    assert!(nodes.len() >= count, "the field has room for the nodes");
    nodes.truncate(count);
    nodes
}

/// The number of first pairs of nodes that are a node and its negative.
fn opposite_pairs<A: Arith>(arith: &A, nodes: &[A::Elem]) -> usize {
    nodes.chunks_exact(2).take_while(|pair| arith.add(&pair[0], &pair[1]).is_zero()).count()
}

/// So many terms of the geometric sequence that starts with `first`.
pub fn powers<A: Arith>(arith: &A, first: &A::Elem, ratio: &A::Elem, count: usize) -> Vec<A::Elem> {
    let mut powers = Vec::with_capacity(count);
    powers.push(first.clone());
    let mut factor = ratio.clone();
    while powers.len() < count {
        let known = powers.len();
        powers.extend_from_within(..known.min(count - known));
        arith.scale(&mut powers[known..], &factor);
        factor = arith.mul(&factor, &factor);
    }
    powers
}
