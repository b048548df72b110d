//! The values or the coefficients of many polynomials side by side.

use crate::arith::{Arith, Entry};
use std::ops::Range;

/// A row for each node or monomial, and a column for each polynomial.
pub struct Table<E> {
    pub entries: Vec<E>,
    pub width: usize,
}

impl<E: Entry> Table<E> {
    pub fn zeros(height: usize, width: usize) -> Self {
        Self { entries: vec![E::ZERO; height * width], width }
    }

    /// Some consecutive rows, one after another.
    pub fn rows(&self, rows: Range<usize>) -> &[E] {
        &self.entries[rows.start * self.width..rows.end * self.width]
    }

    pub fn row(&self, row: usize) -> &[E] {
        self.rows(row..row + 1)
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [E] {
        &mut self.entries[row * self.width..][..self.width]
    }
}

/// `y -= c * x` for rows of a table, which often have one entry.
#[inline]
pub fn sub_scaled<A: Arith>(arith: &A, y: &mut [A::Elem], c: &A::Elem, x: &[A::Elem]) {
    if let ([y], [x]) = (&mut *y, x) {
        *y = arith.sub(y, &arith.mul(c, x));
    } else if !c.is_zero() {
        arith.sub_scaled(y, c, x);
    }
}
