//! A QR factorisation that grows by a column at a time, by Gram and Schmidt's method done twice.

use crate::kernel::Isa;
use crate::kernel::real::{self, add_multiple, dot};

/// The span of some columns M = Q R. A vector in it has *coefficients* over M and *parts* over Q.
pub struct Span {
    isa: Isa,
    /// The columns of Q, which are orthonormal.
    q: Vec<Vec<f64>>,
    /// The columns of R, down to the diagonal.
    r: Vec<Vec<f64>>,
    /// The diagonal of the projection H = Q Q^T.
    pub leverages: Vec<f64>,
}

/// A vector as a member of the span plus a residual that is orthogonal to it.
pub struct Split {
    pub parts: Vec<f64>,
    pub residual: Vec<f64>,
}

impl Span {
    pub fn new(height: usize, isa: Isa) -> Self {
        Self { isa, q: Vec::new(), r: Vec::new(), leverages: vec![0.0; height] }
    }

    pub fn split(&self, mut residual: Vec<f64>) -> Split {
        let mut parts = vec![0.0; self.q.len()];
        // The second pass removes what rounding left of the first.
        for _ in 0..2 {
            real::orthogonalise(self.isa, &mut residual, &self.q, &mut parts);
        }
        Split { parts, residual }
    }

    /// Adds the vector that was split as a column of M.
    pub fn push(&mut self, Split { mut parts, mut residual }: Split) {
        let length = dot(&residual, &residual).sqrt();
        assert!(length > 0.0, "a new column is outside the span");
        for (entry, leverage) in residual.iter_mut().zip(&mut self.leverages) {
            *entry /= length;
            *leverage += *entry * *entry;
        }
        parts.push(length);
        self.q.push(residual);
        self.r.push(parts);
    }

    pub fn coefficients_of(&self, parts: &[f64]) -> Vec<f64> {
        let mut solved = parts.to_vec();
        for (index, column) in self.r.iter().enumerate().rev() {
            let coefficient = solved[index] / column[index];
            add_multiple(&mut solved[..index], -coefficient, column);
            solved[index] = coefficient;
        }
        solved
    }

    pub fn parts_of(&self, coefficients: &[f64]) -> Vec<f64> {
        let mut parts = vec![0.0; self.q.len()];
        for (column, &coefficient) in self.r.iter().zip(coefficients) {
            add_multiple(&mut parts, coefficient, column);
        }
        parts
    }

    /// The vector that has each list of parts.
    pub fn combine(&self, lists: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let mut vectors = vec![vec![0.0; self.leverages.len()]; lists.len()];
        real::add_combinations(self.isa, &mut vectors, lists, &self.q);
        vectors
    }

    /// H times each vector.
    pub fn project(&self, vectors: &[Vec<f64>]) -> Vec<Vec<f64>> {
        self.combine(&real::dots(self.isa, vectors, &self.q))
    }

    /// Brings some rows of H up to date. Their bits do not depend on when that was last done.
    pub fn update(&self, rows: &mut [ProjectionRow]) {
        let mut lists = Vec::new();
        let mut vectors = Vec::new();
        for row in rows.iter_mut() {
            let mut parts = vec![0.0; row.columns];
            parts.extend(self.q[row.columns..].iter().map(|column| column[row.point]));
            lists.push(parts);
            row.entries.resize(self.leverages.len(), 0.0);
            vectors.push(std::mem::take(&mut row.entries));
        }
        real::add_combinations(self.isa, &mut vectors, &lists, &self.q);
        for (row, entries) in rows.iter_mut().zip(vectors) {
            row.entries = entries;
            row.columns = self.q.len();
        }
    }
}

/// The row of H at a point, as it was when the span had some number of columns.
pub struct ProjectionRow {
    pub point: usize,
    pub entries: Vec<f64>,
    columns: usize,
}

impl ProjectionRow {
    pub fn new(point: usize) -> Self {
        Self { point, entries: Vec::new(), columns: 0 }
    }
}
