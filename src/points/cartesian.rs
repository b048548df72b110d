//! Cartesian sets: recognising them in any dimension, and the paper's algorithm MCS.

use super::{Lines, PointSet};
use crate::poly::Monomial;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// A cartesian set as a lower set of cells on a grid.
pub struct GridCells {
    /// For each axis, its levels in the order of the grid.
    pub levels: Vec<Vec<usize>>,
    /// The cell of each point.
    pub cells: Vec<Monomial>,
}

impl GridCells {
    /// The grid of a cartesian set. Only the levels by decreasing number of points can be its order.
    pub fn of(set: &PointSet) -> Option<Self> {
        // Each level but the first of an axis has a point of its own on that edge of the grid.
        if set.axes.iter().map(|axis| axis.values.len().saturating_sub(1)).sum::<usize>()
            >= set.len()
        {
            return None;
        }
        let (mut levels, mut ranks) = (Vec::new(), Vec::new());
        for axis in set.axes.iter() {
            let mut counts = vec![0u32; axis.values.len()];
            axis.levels.iter().for_each(|&level| counts[level as usize] += 1);
            let mut order: Vec<_> = (0..counts.len()).collect();
            order.sort_by_key(|&level| Reverse(counts[level]));
            (0..).zip(&order).for_each(|(rank, &level)| counts[level] = rank);
            levels.push(order);
            ranks.push(counts);
        }
        let cell = |point: usize| {
            Monomial::from_exponents(
                set.axes.iter().zip(&ranks).map(|(axis, ranks)| ranks[axis.levels[point] as usize]),
            )
        };
        let cells: Vec<_> = (0..set.len()).map(cell).collect();
        let taken: FxHashSet<_> = cells.iter().collect();
        let lower =
            cells.iter().all(|cell| cell.parents().all(|(_, parent)| taken.contains(&parent)));
        lower.then_some(Self { levels, cells })
    }
}

/// One round of MCS, for `explain`.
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
