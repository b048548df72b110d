//! The conditions as the module sees them: each has a *node*, the value of t at its point.
//!
//! The derivatives at one point that differ only in t form a *chain*, by increasing order in t.
//! Multiplying by t acts on a chain as a Jordan block. A simple point is a chain of one.

use super::basis::zero_slabs;
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix};
use crate::points::{Conditions, PointSet, Powers};
use crate::poly::Monomial;
use crate::random::Random;
use crate::sorting;
use std::ops::Range;

/// The points whose first residuals are made together.
const SHARE: usize = 128;
/// What one of those entries costs, in multiply-adds.
const ENTRY_COST: usize = 64;

/// Some consecutive conditions.
pub struct Nodes<'a, E> {
    pub values: &'a [E],
    /// The place of each condition in its chain. `None` if all points are simple.
    depths: Option<&'a [u32]>,
}

impl<E> Clone for Nodes<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Nodes<'_, E> {}

impl<E: Entry> Nodes<'_, E> {
    pub fn len(self) -> usize {
        self.values.len()
    }

    pub fn part(self, range: Range<usize>) -> Self {
        let depths = self.depths.map(|depths| &depths[range.clone()]);
        Self { values: &self.values[range], depths }
    }

    /// Whether a condition is in the chain of the one before it.
    pub fn continues(self, index: usize) -> bool {
        self.depths.is_some_and(|depths| depths[index] > 0)
    }

    /// The first place from `index` on at which no chain is cut in two.
    pub fn next_boundary(self, mut index: usize) -> usize {
        while index < self.len() && self.continues(index) {
            index += 1;
        }
        index.min(self.len())
    }

    /// Stretches of whole chains, each of at least `size` conditions but the last.
    pub fn stretches(self, size: usize) -> Vec<Range<usize>> {
        let mut stretches = Vec::new();
        let mut start = 0;
        while start < self.len() {
            let end = self.next_boundary(start + size);
            stretches.push(start..end);
            start = end;
        }
        stretches
    }

    pub fn chains(self) -> Vec<Range<usize>> {
        self.stretches(1)
    }

    /// Turns the conditions of f into those of `(t - root) * f`. Any before the first are 0.
    pub fn multiply<A: Arith<Elem = E>>(self, arith: &A, vector: &mut [E], root: &E) {
        let Some(depths) = self.depths else {
            return arith.mul_differences(vector, self.values, root);
        };
        let mut carried = vector[..vector.len() - 1].to_vec();
        for (entry, &depth) in carried.iter_mut().zip(&depths[1..]) {
            if depth == 0 {
                *entry = E::ZERO;
            }
        }
        arith.mul_differences(vector, self.values, root);
        arith.add_each(&mut vector[1..], &carried);
    }
}

/// All the conditions, in the order in which the module takes them.
pub struct Arrangement<'a, E> {
    points: &'a PointSet,
    /// For each place, its condition in the order of the set.
    conditions: Vec<usize>,
    values: Vec<E>,
    depths: Option<Vec<u32>>,
}

/// The places of a point's conditions, chain after chain, each with its place in its chain.
fn by_chains(points: &PointSet, point: usize, variable: usize) -> Vec<(usize, u32)> {
    let Some(all) = &points.derivatives else { return vec![(0, 0)] };
    let keys: Vec<(Monomial, u32)> = all[point]
        .iter()
        .map(|derivative| (derivative.with(variable, 0), derivative.exponent(variable)))
        .collect();
    let mut places: Vec<_> = (0..keys.len()).collect();
    sorting::sort_by(&mut places, |&a, &b| {
        let by_chain = crate::poly::TermOrder::TDINLEX.compare(&keys[a].0, &keys[b].0);
        by_chain.then(keys[a].1.cmp(&keys[b].1))
    });
    places.into_iter().map(|place| (place, keys[place].1)).collect()
}

impl<'a, E: Entry> Arrangement<'a, E> {
    /// A shuffle makes each escalier on the way like the final one. The first chain on each level of
    /// t comes before the second on any, so that long stretches have distinct nodes.
    pub fn new(points: &'a PointSet, variable: usize) -> Self {
        let axis = &points.axes[variable];
        let starts = points.condition_starts();
        let mut shuffled: Vec<_> = (0..points.len()).collect();
        Random(1).shuffle(&mut shuffled);
        let mut chains_on_level = vec![0; axis.values.len()];
        // The points, conditions and depths of the first chains on their levels, of the second...
        let mut waves: Vec<Vec<(usize, usize, u32)>> = Vec::new();
        for point in shuffled {
            let chains = &mut chains_on_level[axis.levels[point] as usize];
            for (place, depth) in by_chains(points, point, variable) {
                *chains += usize::from(depth == 0);
                waves.resize(waves.len().max(*chains), Vec::new());
                waves[*chains - 1].push((point, starts[point] + place, depth));
            }
        }
        let all = waves.concat();
        let is_fat = points.derivatives.is_some();
        Self {
            points,
            conditions: all.iter().map(|&(_, condition, _)| condition).collect(),
            values: axis.typed(all.iter().map(|&(point, ..)| point)),
            depths: is_fat.then(|| all.iter().map(|&(.., depth)| depth).collect()),
        }
    }

    pub fn nodes(&self) -> Nodes<'_, E> {
        Nodes { values: &self.values, depths: self.depths.as_deref() }
    }

    /// The points of the conditions at some places, increasing.
    pub fn points_at(&self, places: &[usize]) -> Vec<usize> {
        let owners: Vec<_> = self.points.owners().collect();
        let mut points: Vec<_> = places.iter().map(|&at| owners[self.conditions[at]]).collect();
        sorting::sort_by_key(&mut points, |&point| point);
        points.dedup();
        points
    }

    /// The residuals of the identity: a row for each condition, with those of the positions and then
    /// of the passengers.
    pub fn residuals<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        positions: &[Monomial],
        passengers: &[Vec<E>],
    ) -> Result<Matrix<E>> {
        let width = positions.len() + passengers.len();
        let mut residuals = zero_slabs(cx, &vec![width; self.conditions.len()])?;
        let mut rows: Vec<&mut [E]> = self.conditions.iter().map(|_| &mut [][..]).collect();
        for (&condition, row) in self.conditions.iter().zip(&mut residuals) {
            rows[condition] = row;
        }
        let starts = self.points.condition_starts();
        let mut rest = &mut rows[..];
        let mut shares = Vec::new();
        for first in (0..self.points.len()).step_by(SHARE) {
            let share = first..self.points.len().min(first + SHARE);
            let count = starts[share.end] - starts[first];
            shares.push((share, rest.split_off_mut(..count).expect("each condition has a row")));
        }
        let threads = cx.threads((self.conditions.len() * width).saturating_mul(ENTRY_COST));
        cx.for_each(threads, shares, |(share, rows)| {
            let own = starts[share.start]..starts[share.end];
            let conditions = Conditions::at(self.points, share);
            let mut powers = Powers::new(cx.arith, &conditions);
            let mut vectors: Matrix<E> = Vec::with_capacity(width);
            for position in positions {
                cx.control.check()?;
                vectors.push(powers.of(position).to_vec());
            }
            vectors.extend(passengers.iter().map(|values| values[own.clone()].to_vec()));
            for (index, row) in rows.iter_mut().enumerate() {
                for (entry, vector) in row.iter_mut().zip(&vectors) {
                    entry.clone_from(&vector[index]);
                }
            }
            Ok(())
        })?;
        Ok(residuals)
    }
}
