//! Cartesian sets: recognising them in any dimension, and the paper's algorithm MCS.

use super::{Lines, PointSet};
use crate::poly::Monomial;
use crate::sorting;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// The first points, whose cells are looked at early to turn most sets down.
const PROBES: usize = 8;

/// A cartesian set as a lower set of cells on a grid.
pub struct GridCells {
    /// For each axis, its levels in the order of the grid.
    pub levels: Vec<Vec<usize>>,
    /// For each axis, the place of each level in that order.
    ranks: Vec<Vec<u32>>,
}

impl GridCells {
    /// The grid of a cartesian set. Only the levels by decreasing number of points can be its order.
    pub fn of(set: &PointSet) -> Option<Self> {
        // Each level but the first of an axis has a point of its own on that edge of the grid.
        let sizes = set.axes.iter().map(|axis| axis.values.len());
        if sizes.clone().map(|size| size.saturating_sub(1)).sum::<usize>() >= set.len() {
            return None;
        }
        let mut grid = Self { levels: Vec::new(), ranks: Vec::new() };
        // The divisors of the cells of some points, which must all be points.
        let mut divisors = [1usize; PROBES];
        for axis in set.axes.iter() {
            let counts = axis.counts();
            let mut levels: Vec<_> = (0..counts.len()).collect();
            sorting::sort_by_key(&mut levels, |&level| Reverse(counts[level]));
            let mut ranks = vec![0u32; counts.len()];
            for (rank, &level) in (0..).zip(&levels) {
                ranks[level] = rank;
            }
            for (count, &level) in divisors.iter_mut().zip(axis.levels.iter()) {
                *count = count.saturating_mul(ranks[level as usize] as usize + 1);
            }
            if divisors.iter().any(|&count| count > set.len()) {
                return None;
            }
            grid.levels.push(levels);
            grid.ranks.push(ranks);
        }
        if sizes.fold(1, usize::saturating_mul) == set.len() {
            return Some(grid);
        }
        let cells = grid.cells(set);
        let taken: FxHashSet<_> = cells.iter().collect();
        let is_lower =
            cells.iter().all(|cell| cell.parents().all(|(_, parent)| taken.contains(&parent)));
        is_lower.then_some(grid)
    }

    /// The cell of each point.
    pub fn cells(&self, set: &PointSet) -> Vec<Monomial> {
        let cell = |point: usize| {
            let axes = set.axes.iter().zip(&self.ranks);
            Monomial::from_exponents(axes.map(|(axis, ranks)| ranks[axis.levels[point] as usize]))
        };
        (0..set.len()).map(cell).collect()
    }
}

/// One round of MCS, for an observer.
#[cfg_attr(not(feature = "lang"), expect(dead_code, reason = "only `explain` observes"))]
pub enum McsStep<'a> {
    /// MCS3: the points that remain are cartesian and are all taken.
    Rest(&'a [usize]),
    /// MCS4: a longest row is taken, and so many points are left.
    Row { row: &'a [usize], remaining: usize },
}

/// The maximal cartesian subset that the greedy algorithm (MCS) finds, longest row first.
///
/// Rows of equal length go in input order, which fixes the Newton basis.
pub fn maximal_cartesian_subset(set: &PointSet, mut observe: impl FnMut(McsStep)) -> Lines {
    // MCS1
    let mut subset = Lines { along: 0, points: Vec::new(), lengths: Vec::new() };
    let mut remaining: Vec<_> = (0..set.len()).collect();
    let abscissa = |point: usize| set.axes[0].levels[point];
    while !remaining.is_empty() {
        // MCS2
        let rows = Lines::among(set, remaining.clone(), 0);
        let columns = Lines::among(set, remaining, 1);
        // MCS3
        if rows.same_lower_set(&columns) {
            observe(McsStep::Rest(&rows.points));
            subset.points.extend(rows.points);
            subset.lengths.extend(rows.lengths);
            break;
        }
        // MCS4. A row that meets every column deletes only itself and leaves S_x and S_y unequal,
        // so the next row is taken without computing them again.
        remaining = Vec::new();
        let mut taken = 0;
        for row in rows.iter() {
            subset.points.extend(row);
            subset.lengths.push(row.len());
            taken += row.len();
            if row.len() == columns.lengths.len() {
                observe(McsStep::Row { row, remaining: rows.points.len() - taken });
                continue;
            }
            let kept: FxHashSet<_> = row.iter().map(|&point| abscissa(point)).collect();
            remaining.extend(
                rows.points[taken..].iter().filter(|&&point| kept.contains(&abscissa(point))),
            );
            remaining.sort_unstable();
            observe(McsStep::Row { row, remaining: remaining.len() });
            break;
        }
    }
    subset
}
