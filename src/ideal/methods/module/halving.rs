//! A basis of the module by halving the points (Beckermann and Labahn).
//!
//! Find a basis for the first half, and its residuals on the second. A basis for those, times the
//! first, is a basis for all. Few points are done by elimination, with the rows times powers of t in
//! place of monomials. Each level of halving costs about `rank^2 * n` in matrix products.
//!
//! The points are cut where a round of the expected escalier ends. All rows then gain alike between
//! two cuts, and no product has a power to spare.

use super::basis::{Basis, widths};
use super::nodes::Nodes;
use super::product::{lengths, product};
use super::ranking::{Cell, Ranking, rounds};
use super::watch::Watch;
use super::{Found, is_compact, residuals};
use crate::arith::{Arith, Entry};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{Context, Echelon, Matrix, Outcome, transpose};
use crate::sorting;
use std::ops::Range;

/// The basis of the first points may be as large as that of one part in so many of them all.
const EARLY_PARTS: usize = 3;

/// `residuals` has a row for each node, and `expected` a cell, increasing. The field has `room`
/// elements or more. `None` if the basis outgrows its share of memory, if the positions cannot tell
/// the points apart, or if the `watch` has seen enough.
pub fn solve<A: Arith>(
    cx: Context<A>,
    (ranking, rank): (Ranking, usize),
    expected: &[Cell],
    nodes: Nodes<A::Elem>,
    mut residuals: Matrix<A::Elem>,
    room: usize,
    watch: Option<&mut Watch>,
) -> Result<Option<Found<A::Elem>>> {
    let mut cuts = vec![0];
    let mut end = 0;
    for round in rounds(expected) {
        end += round.len();
        let cut = nodes.next_boundary(end);
        if cut >= cuts[cuts.len() - 1] + cx.control.tuning.least_leaf && cut < nodes.len() {
            cuts.push(cut);
        }
    }
    cuts.push(nodes.len());
    let quiet = cx.control.quiet();
    let mut run = Run {
        cx: cx.with_control(&quiet),
        progress: cx.control,
        ranking,
        nodes,
        room,
        watch,
        heights: vec![0; rank],
    };
    let basis = run.halve(&cuts, &mut residuals)?;
    Ok(basis.map(|basis| Found { heights: run.heights, basis: Some(basis) }))
}

struct Run<'a, A: Arith> {
    cx: Context<'a, A>,
    progress: &'a Control,
    ranking: Ranking<'a>,
    nodes: Nodes<'a, A::Elem>,
    room: usize,
    watch: Option<&'a mut Watch>,
    /// Those of the basis of all the points so far.
    heights: Vec<usize>,
}

impl<A: Arith> Run<'_, A> {
    /// The basis for the nodes from the first cut to the last. Their residuals are used up.
    fn halve(
        &mut self,
        cuts: &[usize],
        residuals: &mut [Vec<A::Elem>],
    ) -> Result<Option<Basis<A::Elem>>> {
        let (start, end) = (cuts[0], cuts[cuts.len() - 1]);
        if cuts.len() == 2 {
            self.progress.report("halving the points", start, self.nodes.len())?;
            if let Some(watch) = &mut self.watch {
                watch.look(start, residuals, &self.heights);
                if watch.has_stopped {
                    return Ok(None);
                }
            }
            let vectors = transpose(residuals, residuals[0].len());
            residuals.fill_with(Vec::new);
            let basis = self.eliminate(start..end, vectors)?;
            // Points that the positions cannot tell apart crowd one level of t.
            if let (None, Some(watch)) = (&basis, &mut self.watch) {
                watch.witnesses.extend(start..end);
            }
            return Ok(basis);
        }
        let distance = |&at: &usize| (2 * cuts[at]).abs_diff(start + end);
        let middle = (1..cuts.len() - 1).min_by_key(distance).expect("there is an inner cut");
        let (early, late) = residuals.split_at_mut(cuts[middle] - start);
        let Some(first) = self.halve(&cuts[..=middle], early)? else { return Ok(None) };
        residuals::update(self.cx, &first, self.nodes.part(cuts[middle]..end), late, self.room)?;
        let Some(second) = self.halve(&cuts[middle..], late)? else { return Ok(None) };
        let size = widths(&lengths(&second, &first)).iter().sum();
        // An uneven basis is given up early, before it has cost as much as a whole run.
        if !is_compact(size, end.max(self.nodes.len() / EARLY_PARTS), self.heights.len()) {
            return Ok(None);
        }
        product(self.cx, &second, &first, self.room).map(Some)
    }

    /// The basis for a few nodes. `vectors` has their residuals for each position and passenger.
    ///
    /// Each row is multiplied by t until it depends on the smaller multiples. A round of these is
    /// eliminated at a time.
    fn eliminate(
        &mut self,
        range: Range<usize>,
        mut vectors: Matrix<A::Elem>,
    ) -> Result<Option<Basis<A::Elem>>> {
        let Self { cx, ranking, .. } = *self;
        let nodes = self.nodes.part(range);
        let rank = self.heights.len();
        let mut gains = vec![0; rank];
        // The rows that have not yet depended on others.
        let mut open: Vec<_> =
            (0..rank).filter(|&row| !vectors[row].iter().all(Entry::is_zero)).collect();
        // The independent multiples, each as a row and a power of t.
        let mut added = Vec::new();
        let mut related = Vec::new();
        let mut relations = Matrix::new();
        let mut echelon = Echelon::new(nodes.len());
        while echelon.rank() < nodes.len() {
            let lead = |row: usize| (row, self.heights[row] + gains[row]);
            sorting::sort_by(&mut open, |&a, &b| ranking.compare(lead(a), lead(b)));
            let Some((least, power)) = open.first().map(|&row| lead(row)) else { return Ok(None) };
            let size =
                open.partition_point(|&row| ranking.compare(lead(row), (least, power + 1)).is_lt());
            let round: Vec<_> = open.drain(..size).collect();
            let batch = round.iter().map(|&row| vectors[row].clone()).collect();
            let mut continued = Vec::new();
            echelon.absorb(cx, batch, &mut |index: usize, outcome| match outcome {
                Outcome::Independent => continued.push(round[index]),
                Outcome::Dependent(relation) => {
                    related.push(round[index]);
                    relations.push(relation);
                }
                Outcome::Skipped => unreachable!("every vector is wanted"),
            })?;
            for &row in &continued {
                added.push((row, gains[row]));
                gains[row] += 1;
                nodes.multiply(cx.arith, &mut vectors[row], &A::Elem::ZERO);
            }
            open.splice(..0, continued);
        }
        echelon.over_originals(cx, &mut relations)?;
        open.extend(rank..vectors.len());
        let mut others: Matrix<_> =
            open.iter().map(|&row| std::mem::take(&mut vectors[row])).collect();
        let threads = cx.threads(others.len().saturating_mul(nodes.len().pow(2)));
        let share = others.len().div_ceil(threads).max(1);
        let shares = others.chunks_mut(share).collect();
        cx.for_each(threads, shares, |share| echelon.express(cx.serial(), share))?;

        let rows = vectors.len();
        let mut combinations = vec![&[][..]; rows];
        for (&row, relation) in related.iter().chain(&open).zip(relations.iter().chain(&others)) {
            combinations[row] = relation;
        }
        for (height, gain) in self.heights.iter_mut().zip(&gains) {
            *height += gain;
        }
        let mut basis = Basis::diagonal(cx, rows, gains.clone(), &gains)?;
        for (index, &(position, power)) in added.iter().enumerate() {
            let column = &mut basis.slabs[power][position * rows..][..rows];
            for (entry, combination) in column.iter_mut().zip(&combinations) {
                if let Some(coefficient) = combination.get(index) {
                    entry.clone_from(coefficient);
                }
            }
        }
        Ok(Some(basis))
    }
}
