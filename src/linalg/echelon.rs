//! Blocked Gaussian elimination that takes its rows a batch at a time.

use super::triangular::Triangle;
use super::{Context, Matrix, view, view_mut};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::parallel;
use std::ops::Range;

/// The factors `E = L * B` of the independent rows E that were offered so far.
///
/// Columns are permuted so that the pivots come first. Row i holds L left of the diagonal, the
/// inverse of L's diagonal entry on it, and B, whose diagonal is 1, right of it.
pub struct Echelon<E> {
    rows: Matrix<E>,
    /// The original index of each column.
    columns: Vec<usize>,
    /// The number of first rows that were given in echelon form, and so have L = 1.
    seeded: usize,
    permuted: bool,
}

/// What became of a row.
pub enum Outcome<E> {
    /// It is a new row of B.
    Independent,
    /// It is this combination of the rows that B had then.
    Dependent(Vec<E>),
    /// The caller withdrew it.
    Skipped,
}

/// Told each row's outcome in turn, and asked before each whether it is still wanted.
pub trait Observer<E> {
    fn wanted(&mut self, _row: usize) -> bool {
        true
    }
    fn decided(&mut self, row: usize, outcome: Outcome<E>);
}

impl<E, F: FnMut(usize, Outcome<E>)> Observer<E> for F {
    fn decided(&mut self, row: usize, outcome: Outcome<E>) {
        self(row, outcome);
    }
}

impl<E: Entry> Echelon<E> {
    pub fn new(width: usize) -> Self {
        Self::seeded(Vec::new(), (0..width).collect())
    }

    /// Starts from unit upper triangular `rows`, whose columns are in the order `columns`.
    pub fn seeded(rows: Matrix<E>, columns: Vec<usize>) -> Self {
        let permuted = columns.iter().enumerate().any(|(i, &column)| i != column);
        Self { seeded: rows.len(), rows, columns, permuted }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The original indices of the columns, pivots first.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// The determinant of the rows E, which must be a square matrix.
    pub fn determinant<A: Arith<Elem = E>>(&self, arith: &A) -> E {
        assert_eq!(self.rank(), self.columns.len(), "the rows are a square matrix");
        // B has the determinant 1, and the inverses of L's diagonal are stored.
        let mut inverse = E::ONE;
        for (i, row) in self.rows.iter().enumerate().skip(self.seeded) {
            inverse = arith.mul(&inverse, &row[i]);
        }
        // Each exchange on the way back to the original order changes the sign.
        let mut columns = self.columns.clone();
        for place in 0..columns.len() {
            while columns[place] != place {
                let home = columns[place];
                columns.swap(place, home);
                inverse = arith.neg(&inverse);
            }
        }
        arith.inv(&inverse)
    }

    fn permute(&self, rows: &mut [Vec<E>]) {
        if !self.permuted {
            return;
        }
        let moved: Vec<_> =
            self.columns.iter().copied().enumerate().filter(|(to, from)| to != from).collect();
        let mut old = Vec::new();
        for row in rows {
            old.clone_from(row);
            for &(to, from) in &moved {
                row[to] = old[from].clone();
            }
        }
    }

    /// Reduces each row against B, in turn, and adds what is left of it unless that is zero.
    pub fn absorb<A: Arith<Elem = E>>(
        &mut self,
        cx: Context<A>,
        mut batch: Matrix<E>,
        observer: &mut impl Observer<E>,
    ) -> Result<()> {
        self.permute(&mut batch);
        self.reduce(cx, &mut batch, 0)?;
        let all = 0..batch.len();
        self.absorb_reduced(cx, &mut batch, all, observer)
    }

    /// Reduces `rows` against the rows of B from `from` on, leaving the multipliers in place.
    fn reduce<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        rows: &mut [Vec<E>],
        from: usize,
    ) -> Result<()> {
        let rank = self.rank();
        let width = self.columns.len();
        if from == rank {
            return Ok(());
        }
        let live = rows.iter_mut().filter(|row| !row.is_empty());
        let (mut pivots, mut rest): (Vec<_>, Vec<_>) =
            live.map(|row| row[from..].split_at_mut(rank - from)).unzip();
        let b = &self.rows[from..];
        cx.solve(&mut pivots, &view(b, from..rank), Triangle::UnitUpper)?;
        cx.sub_product(&mut rest, &view(&pivots, 0..b.len()), &view(b, rank..width))
    }

    /// Decides the rows in `range`, which are reduced against all of B as it stands.
    fn absorb_reduced<A: Arith<Elem = E>>(
        &mut self,
        cx: Context<A>,
        batch: &mut [Vec<E>],
        range: Range<usize>,
        observer: &mut impl Observer<E>,
    ) -> Result<()> {
        let Range { start, end } = range;
        let rank = self.rank();
        if end - start <= 1 || rank == self.columns.len() {
            for index in start..end {
                self.decide(cx.arith, batch, index, observer);
            }
            return Ok(());
        }
        let middle = start + (end - start).next_power_of_two() / 2;
        self.absorb_reduced(cx, batch, start..middle, observer)?;
        self.reduce(cx, &mut batch[middle..end], rank)?;
        self.absorb_reduced(cx, batch, middle..end, observer)
    }

    /// The place of the first column, in the original order, where a reduced row is not zero.
    fn pivot_of(&self, row: &[E]) -> Option<usize> {
        let mut places = self.rank()..row.len();
        if !self.permuted {
            return places.find(|&place| !row[place].is_zero());
        }
        // Over small fields zeros come at random, so they count as last and cost no branch.
        const LAST: usize = usize::MAX;
        let columns = &self.columns[self.rank()..];
        let key = |(place, &column): (usize, &usize)| {
            (if row[place].is_zero() { LAST } else { column }, place)
        };
        let (column, place) = places.zip(columns).map(key).min()?;
        (column != LAST).then_some(place)
    }

    fn decide<A: Arith<Elem = E>>(
        &mut self,
        arith: &A,
        batch: &mut [Vec<E>],
        index: usize,
        observer: &mut impl Observer<E>,
    ) {
        let mut row = std::mem::take(&mut batch[index]);
        let rank = self.rank();
        if !observer.wanted(index) {
            return observer.decided(index, Outcome::Skipped);
        }
        let Some(pivot) = self.pivot_of(&row) else {
            row.truncate(rank);
            return observer.decided(index, Outcome::Dependent(row));
        };
        if pivot != rank {
            self.permuted = true;
            self.columns.swap(rank, pivot);
            row.swap(rank, pivot);
            for other in self.rows.iter_mut().chain(&mut batch[index + 1..]) {
                other.swap(rank, pivot);
            }
        }
        let inverse = arith.inv(&row[rank]);
        arith.scale(&mut row[rank + 1..], &inverse);
        row[rank] = inverse;
        self.rows.push(row);
        observer.decided(index, Outcome::Independent);
    }

    /// Turns combinations of the rows of B into combinations of the rows E that were offered.
    pub fn over_originals<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        rows: &mut [Vec<E>],
    ) -> Result<()> {
        cx.solve_lower(rows, &self.rows, self.seeded)
    }

    /// Writes each row as a combination of the rows E, which must span everything.
    pub fn express<A: Arith<Elem = E>>(&self, cx: Context<A>, rows: &mut [Vec<E>]) -> Result<()> {
        self.permute(rows);
        self.reduce(cx, rows, 0)?;
        self.over_originals(cx, rows)
    }

    /// For each row of E after the first `head`, the combination of those that agrees with it on
    /// their pivots.
    pub fn projections<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        head: usize,
    ) -> Result<Matrix<E>> {
        assert_eq!(self.seeded, 0, "L is stored whole");
        let (first, later) = self.rows.split_at(head);
        let mut rows = parallel::map(later.len(), 1, &|index| later[index][..head].to_vec());
        cx.solve(&mut view_mut(&mut rows, 0..head), &view(first, 0..head), Triangle::Lower)?;
        Ok(rows)
    }

    /// Some of those later rows less their projections, at the later pivots. Their places increase.
    /// These are rows of the Schur complement, which is the product of what L and B have from `head`
    /// on. E must be square.
    pub fn complement<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        head: usize,
        places: &[usize],
    ) -> Result<Matrix<E>> {
        assert_eq!(self.seeded, 0, "L is stored whole");
        let rank = self.rank();
        let end = places.last().map_or(head, |last| last + 1);
        let mut product = parallel::map(places.len(), 1, &|_| vec![E::ZERO; rank - head]);
        for top in (head..end).step_by(cx.control.tuning.batch) {
            let bottom = end.min(top + cx.control.tuning.batch);
            // These rows hold both triangles, which are parted here. That of B is negated.
            let upper = parallel::map(bottom - top, 1, &|index| {
                let mut right = self.rows[top + index][top..].to_vec();
                right[..index].fill(E::ZERO);
                right[index] = E::ONE;
                cx.arith.negate(&mut right);
                right
            });
            let left = |&place: &usize| {
                let mut left = self.rows[place][top..place].to_vec();
                left.push(cx.arith.inv(&self.rows[place][place]));
                left.resize(bottom - top, E::ZERO);
                left
            };
            let [first, later] = [top, bottom].map(|row| places.partition_point(|&at| at < row));
            let lower: Matrix<E> = places[first..later].iter().map(left).collect();
            let mut a = view(&lower, 0..bottom - top);
            a.extend(places[later..].iter().map(|&place| &self.rows[place][top..bottom]));
            let mut c = view_mut(&mut product[first..], top - head..rank - head);
            cx.sub_product(&mut c, &a, &view(&upper, 0..rank - top))?;
        }
        Ok(product)
    }

    /// Writes each row as a combination of all the rows of the Schur complement.
    pub fn express_in_complement<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        head: usize,
        rows: &mut [&mut [E]],
    ) -> Result<()> {
        let factors = view(&self.rows[head..], head..self.rank());
        cx.solve(rows, &factors, Triangle::UnitUpper)?;
        cx.solve(rows, &factors, Triangle::Lower)
    }
}
