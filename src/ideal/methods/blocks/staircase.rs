//! A planar escalier as a memory layout, and a reduced basis stored in it.

use crate::arith::Entry;
use crate::linalg::Matrix;
use crate::poly::{Monomial, TermOrder};
use std::ops::Range;

/// The exponents of x and y.
pub type Cell = (usize, usize);

/// A term order of the plane as two rows of weights.
#[derive(Clone, Copy)]
pub struct Weights([[i64; 2]; 2]);

impl Weights {
    pub fn of(order: &TermOrder) -> Self {
        let rows = order.to_matrix(2);
        Self([0, 1].map(|i| [0, 1].map(|j| rows[i][j].into())))
    }

    /// Cells compare as their keys do.
    #[inline]
    pub fn key(self, (i, j): Cell) -> [i64; 2] {
        self.0.map(|[x, y]| x * i as i64 + y * j as i64)
    }
}

/// A lower set, stored column after column: 1, y, y^2, ..., x, x*y, ...
#[derive(Clone)]
pub struct Staircase {
    /// Where each column starts, and where the last one ends.
    starts: Vec<usize>,
}

impl Staircase {
    pub fn empty() -> Self {
        Self { starts: vec![0] }
    }

    /// This set with more cells, which together are a lower set.
    pub fn with(&self, added: &[Cell]) -> Self {
        let width = added.iter().map(|&(i, _)| i + 1).fold(self.width(), usize::max);
        let mut heights: Vec<_> = (0..width).map(|i| self.height(i)).collect();
        for &(i, _) in added {
            heights[i] += 1;
        }
        let mut starts = vec![0];
        for (i, height) in heights.into_iter().enumerate() {
            starts.push(starts[i] + height);
        }
        Self { starts }
    }

    pub fn len(&self) -> usize {
        self.starts[self.width()]
    }

    pub fn width(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of a column, which is empty beyond the set.
    #[inline]
    pub fn column(&self, i: usize) -> Range<usize> {
        if i < self.width() { self.starts[i]..self.starts[i + 1] } else { 0..0 }
    }

    #[inline]
    pub fn height(&self, i: usize) -> usize {
        self.column(i).len()
    }

    pub fn contains(&self, (i, j): Cell) -> bool {
        j < self.height(i)
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        (0..self.width()).flat_map(|i| (0..self.height(i)).map(move |j| (i, j)))
    }

    pub fn monomials(&self) -> impl Iterator<Item = Monomial> {
        self.cells().map(|(i, j)| Monomial::planar(i, j))
    }

    /// The cells by increasing order, each with its position.
    pub fn sorted(&self, weights: Weights) -> Vec<(Cell, usize)> {
        let mut cells: Vec<_> = self.cells().zip(0..).collect();
        cells.sort_by_key(|&(cell, _)| weights.key(cell));
        cells
    }
}

/// The reduced basis of the points so far.
pub struct Basis<E> {
    pub stairs: Staircase,
    /// The leading monomials, increasing.
    pub corners: Vec<Cell>,
    /// The other terms of each member, laid out as `stairs`.
    pub tails: Matrix<E>,
}

impl<E: Entry> Basis<E> {
    /// The basis of no points.
    pub fn one() -> Self {
        Self { stairs: Staircase::empty(), corners: vec![(0, 0)], tails: vec![Vec::new()] }
    }

    /// For a cell outside: the neighbour whose polynomial, times a variable, has it as leading
    /// monomial. A corner has none. Going along an arm of the staircase spills the fewest terms.
    pub fn parent(&self, (i, j): Cell) -> Option<Cell> {
        let outside = |cell: &Cell| !self.stairs.contains(*cell);
        let left = i.checked_sub(1).map(|i| (i, j)).filter(outside);
        let below = j.checked_sub(1).map(|j| (i, j)).filter(outside);
        if i > j { left.or(below) } else { below.or(left) }
    }
}
