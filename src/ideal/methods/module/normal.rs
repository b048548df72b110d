//! From a basis of the module to reduced polynomials.
//!
//! A row may have terms at or above the height of their position. Each such monomial leads some row
//! times a power of t. These multiples make a triangular system, whose solution clears them all.

use super::matrix::PolyMatrix;
use super::{Leads, division};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, columns_of, view, view_mut, zeros};
use crate::parallel;
use crate::sorting;

/// A row has about n coefficients if its heights are even. It may have so many times more.
const WASTE: usize = 4;
/// The multiples that are subtracted together.
const SLICE: usize = 256;

/// Whether a row with `size` coefficients is worth going on with, for `count` points.
pub fn is_compact(size: usize, count: usize, rank: usize) -> bool {
    size <= WASTE * (count + rank)
}

/// A position and a power of t.
pub type Cell = (usize, usize);

/// The rows of a basis, each as one list of coefficients.
pub struct Rows<E> {
    /// Where the coefficients of each power of t start, and where the last end.
    starts: Vec<usize>,
    /// A row may end before the last power does.
    rows: Matrix<E>,
    /// Whether each power has a coefficient for every position.
    is_full: bool,
}

impl<E: Entry> From<PolyMatrix<E>> for Rows<E> {
    fn from(matrix: PolyMatrix<E>) -> Self {
        let mut rows: Matrix<E> =
            (0..matrix.rows).map(|_| Vec::with_capacity(matrix.size())).collect();
        let mut starts = vec![0];
        for slab in matrix.slabs {
            for (row, mut part) in rows.iter_mut().zip(columns_of(&slab, matrix.rows)) {
                row.append(&mut part);
            }
            starts.push(rows[0].len());
        }
        Self { starts, rows, is_full: false }
    }
}

impl<E: Entry> Rows<E> {
    /// Rows that have `rank` coefficients for each power, as far as each reaches.
    pub fn by_powers(rows: Matrix<E>, rank: usize) -> Self {
        let size = rows.iter().map(Vec::len).max().expect("there is a position");
        Self { starts: (0..=size).step_by(rank).collect(), rows, is_full: true }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The coefficients at some cells of a row times `t^shift`.
    fn gather(&self, row: usize, shift: usize, cells: &[Cell]) -> Vec<E> {
        let row = &self.rows[row];
        let starts = &self.starts;
        let entry = |&(position, power): &Cell| match power.checked_sub(shift) {
            Some(power)
                if power + 1 < starts.len() && starts[power] + position < starts[power + 1] =>
            {
                row.get(starts[power] + position).cloned().unwrap_or(E::ZERO)
            }
            _ => E::ZERO,
        };
        cells.iter().map(entry).collect()
    }

    /// The `chosen` rows without their leading terms, reduced, over the increasing `escalier`.
    /// `None` if the system is larger than the basis may be, and [`division`] is no better.
    pub fn reduced<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        leads: &Leads,
        escalier: &[Cell],
        chosen: &[usize],
    ) -> Result<Option<Matrix<E>>> {
        let rank = leads.positions.len();
        let most = ((WASTE * rank) as u64 * (escalier.len() + rank) as u64).isqrt() as usize;
        let Some(outside) = self.outside(leads, escalier, chosen, most) else {
            if self.is_full
                && let Some(outside) = self.outside(leads, escalier, chosen, rank * escalier.len())
            {
                return division::reduced(cx, leads, &self.rows, &outside, escalier, chosen);
            }
            return Ok(None);
        };
        let multiples = |outside: &[Cell], cells: &[Cell]| -> Matrix<E> {
            let multiple =
                |&(row, power): &Cell| self.gather(row, power - leads.heights[row], cells);
            parallel::map(outside.len(), 1, &|at| multiple(&outside[at]))
        };
        let mut factors: Matrix<E> =
            chosen.iter().map(|&row| self.gather(row, 0, &outside)).collect();
        for (&row, factors) in chosen.iter().zip(&mut factors) {
            if let Some(own) = outside.iter().position(|&(position, _)| position == row) {
                factors[own] = E::ZERO;
            }
            while factors.pop_if(|factor| factor.is_zero()).is_some() {}
        }
        let quiet = cx.control.quiet();
        cx.with_control(&quiet).solve_lower(&mut factors, &multiples(&outside, &outside), 0)?;

        let mut tails: Matrix<E> =
            parallel::map(chosen.len(), 1, &|at| self.gather(chosen[at], 0, escalier));
        for (slice, first) in outside.chunks(SLICE).zip((0..).step_by(SLICE)) {
            cx.control.report("reducing the basis", first, outside.len())?;
            let Some(skipped) = factors.iter().position(|factors| factors.len() > first) else {
                break;
            };
            let mut own: Matrix<E> = zeros(chosen.len() - skipped, slice.len());
            for (own, factors) in own.iter_mut().zip(&factors[skipped..]) {
                for (entry, factor) in own.iter_mut().zip(factors.iter().skip(first)) {
                    entry.clone_from(factor);
                }
            }
            let sums = &mut view_mut(&mut tails[skipped..], 0..escalier.len());
            cx.sub_product(
                sums,
                &view(&own, 0..slice.len()),
                &view(&multiples(slice, escalier), 0..escalier.len()),
            )?;
        }
        Ok(Some(tails))
    }

    /// The cells outside the escalier that a chosen row or its reduction can have, increasing.
    /// `None` if they are more than `most`.
    fn outside(
        &self,
        leads: &Leads,
        escalier: &[Cell],
        chosen: &[usize],
        most: usize,
    ) -> Option<Vec<Cell>> {
        let rank = leads.positions.len();
        let compare = |a: &_, b: &_| leads.order.compare(a, b);
        // A passenger has gained only multiples whose leading monomials are in the escalier.
        let own = chosen.iter().filter(|&&row| row < rank).map(|&row| leads.lead(row));
        let last = escalier.last().map(|&(position, power)| leads.monomial(position, power));
        let top = own.chain(last).max_by(compare).expect("there is a point");
        let mut outside = Vec::new();
        // A row of height 0 has never been added to another.
        for (position, &height) in
            leads.heights.iter().enumerate().filter(|(_, height)| **height > 0)
        {
            let cells =
                (height..).map(|power| (leads.monomial(position, power), (position, power)));
            outside.extend(
                cells.take_while(|(monomial, _)| compare(monomial, &top).is_le()).take(most + 1),
            );
            if outside.len() > most {
                return None;
            }
        }
        sorting::sort_by(&mut outside, |a, b| compare(&a.0, &b.0));
        Some(outside.into_iter().map(|(_, cell)| cell).collect())
    }
}
