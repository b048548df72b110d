//! Moving a polynomial by a variable within a staircase, and dividing away what spills over it.

use super::staircase::{Cell, Staircase, Weights};
use crate::arith::{Arith, Entry};
use std::collections::BinaryHeap;
use std::ops::Range;

/// So many zeros in a row cost as much to multiply as starting a new run does.
const LONG_GAP: usize = 16;

/// Where the terms of one staircase go in another when they are multiplied by a monomial.
pub struct Shift {
    /// Runs that stay inside: their positions before, and their first position after.
    runs: Vec<(Range<usize>, usize)>,
    /// Terms that land outside: their position before, and their cell after.
    spills: Vec<(usize, Cell)>,
}

impl Shift {
    pub fn new(from: &Staircase, to: &Staircase, (right, up): Cell) -> Self {
        let mut runs: Vec<(Range<usize>, usize)> = Vec::new();
        let mut spills = Vec::new();
        for i in 0..from.width() {
            let source = from.column(i);
            let target = to.column(i + right);
            let inside = source.len().min(target.len().saturating_sub(up));
            match runs.last_mut() {
                _ if inside == 0 => {}
                Some((run, start))
                    if run.end == source.start && *start + run.len() == target.start + up =>
                {
                    run.end += inside
                }
                _ => runs.push((source.start..source.start + inside, target.start + up)),
            }
            spills.extend((inside..source.len()).map(|j| (source.start + j, (i + right, j + up))));
        }
        Self { runs, spills }
    }

    /// Copies the terms that stay inside into a row of zeros.
    pub fn copy<E: Entry>(&self, source: &[E], target: &mut [E]) {
        for (run, start) in &self.runs {
            match &source[run.clone()] {
                [single] => target[*start] = single.clone(),
                run => target[*start..*start + run.len()].clone_from_slice(run),
            }
        }
    }
}

/// The terms of a polynomial that lie outside a staircase, to be taken from the largest down.
pub struct Overflow<'a, E> {
    stairs: &'a Staircase,
    weights: Weights,
    /// For each column, the coefficients from the top of the staircase upwards.
    columns: Vec<Vec<E>>,
    /// The top cells of the columns. One that is no longer on top is passed over.
    tops: Tops,
}

/// The key of a column's top cell, and the column.
type Top = ([i64; 2], usize);

/// A priority queue that is quick when entries come in increasing order, as a long row's do.
#[derive(Default)]
struct Tops {
    increasing: Vec<Top>,
    others: BinaryHeap<Top>,
}

impl Tops {
    fn push(&mut self, top: Top) {
        if self.increasing.last() <= Some(&top) {
            self.increasing.push(top)
        } else {
            self.others.push(top)
        }
    }

    fn pop(&mut self) -> Option<Top> {
        if self.increasing.last() >= self.others.peek() {
            self.increasing.pop()
        } else {
            self.others.pop()
        }
    }
}

impl<'a, E: Entry> Overflow<'a, E> {
    pub fn new(stairs: &'a Staircase, weights: Weights) -> Self {
        Self { stairs, weights, columns: Vec::new(), tops: Tops::default() }
    }

    /// The coefficients of `length` cells upwards from a cell outside.
    #[inline]
    pub fn cells(&mut self, (i, j): Cell, length: usize) -> &mut [E] {
        if i >= self.columns.len() {
            self.columns.resize(i + 1, Vec::new());
        }
        let column = &mut self.columns[i];
        let start = j - self.stairs.height(i);
        if column.len() < start + length {
            column.resize(start + length, E::ZERO);
            self.tops.push((self.weights.key((i, j + length - 1)), i));
        }
        &mut column[start..start + length]
    }

    /// Takes in the terms that a shift of `source` spills.
    pub fn spill(&mut self, shift: &Shift, source: &[E]) {
        for (position, cell) in
            shift.spills.iter().filter(|(position, _)| !source[*position].is_zero())
        {
            self.cells(*cell, 1)[0] = source[*position].clone();
        }
    }

    /// Removes the largest term.
    pub fn pop(&mut self) -> Option<(Cell, E)> {
        loop {
            let (key, i) = self.tops.pop()?;
            let column = &mut self.columns[i];
            let floor = self.stairs.height(i);
            let top = |column: &Vec<E>| Some((i, floor + column.len().checked_sub(1)?));
            let Some(cell) = top(column).filter(|&cell| self.weights.key(cell) == key) else {
                continue;
            };
            let coefficient = column.pop().expect("the column has a top");
            while column.pop_if(|below| below.is_zero()).is_some() {}
            if let Some(next) = top(column) {
                self.tops.push((self.weights.key(next), i));
            }
            if !coefficient.is_zero() {
                return Some((cell, coefficient));
            }
        }
    }

    /// Subtracts `factor * x^right * y^up * tail` from the polynomial that `row` and this make up.
    pub fn subtract<A: Arith<Elem = E>>(
        &mut self,
        arith: &A,
        row: &mut [E],
        factor: &E,
        (right, up): Cell,
        tail: &[E],
        runs: &[Run],
    ) {
        for run in runs {
            let source = &tail[run.positions.clone()];
            let (i, j) = (run.first.0 + right, run.first.1 + up);
            let column = self.stairs.column(i);
            let (inside, outside) =
                source.split_at(source.len().min(column.len().saturating_sub(j)));
            if !inside.is_empty() {
                arith.sub_scaled(&mut row[column.start + j..], factor, inside);
            }
            if !outside.is_empty() {
                arith.sub_scaled(self.cells((i, j + inside.len()), outside.len()), factor, outside);
            }
        }
    }
}

/// Consecutive terms of one column.
pub struct Run {
    first: Cell,
    positions: Range<usize>,
}

/// Runs that cover the terms of a tail, with its long stretches of zeros left out.
pub fn runs<E: Entry>(stairs: &Staircase, tail: &[E]) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (position, cell) in
        stairs.cells().enumerate().filter(|(position, _)| !tail[*position].is_zero())
    {
        match runs.last_mut() {
            Some(run) if run.first.0 == cell.0 && position < run.positions.end + LONG_GAP => {
                run.positions.end = position + 1
            }
            _ => runs.push(Run { first: cell, positions: position..position + 1 }),
        }
    }
    runs
}
