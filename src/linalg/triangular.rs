//! Triangular systems `X * T = V`, solved in place by halving T.

use super::{Context, Matrix, unit, view, view_mut};
use crate::arith::{Arith, Entry};
use crate::error::Result;

/// The fewest rows that are worth a thread of their own.
const ROWS_PER_THREAD: usize = 24;
/// A triangle may be inverted outright up to so many times the size of a leaf.
const INVERTED_LEAVES: usize = 4;
/// Inverting a triangle larger than a leaf pays from so many times as many rows as it has.
const ROWS_TO_INVERT: usize = 3;
/// Rows of about full length go in groups of so many batches.
const LONG_ROW_BATCHES: usize = 4;

/// Which triangle of a square matrix holds T.
#[derive(Clone, Copy, PartialEq)]
pub enum Triangle {
    /// Above the diagonal, with ones on it.
    UnitUpper,
    /// Below the diagonal, which holds the inverses of T's diagonal.
    Lower,
}

impl<A: Arith> Context<'_, A> {
    /// Replaces each row `v` by the `x` with `x * T = v`.
    pub(super) fn solve(
        self,
        rows: &mut [&mut [A::Elem]],
        t: &[&[A::Elem]],
        triangle: Triangle,
    ) -> Result<()> {
        let threads = self.threads(rows.len().saturating_mul(t.len() * t.len() / 2));
        if threads > 1 && rows.len() >= ROWS_PER_THREAD * threads {
            let shares = rows.chunks_mut(rows.len().div_ceil(threads)).collect();
            return self.for_each(threads, shares, |rows| self.serial().solve(rows, t, triangle));
        }
        let size = t.len();
        let leaf = if self.arith.converts_rows() { 1 } else { self.control.tuning.triangle };
        // Many rows are multiplied by the inverse of T, and a few are solved by substitution.
        let many = if size <= leaf { size } else { ROWS_TO_INVERT * size };
        if A::FAST_PRODUCT && size.div_ceil(INVERTED_LEAVES) <= leaf && rows.len() > many {
            return self.multiply_by_inverse(rows, t, triangle);
        }
        if size <= leaf {
            for row in rows {
                self.substitute(row, t, triangle);
                self.control.check()?;
            }
            return Ok(());
        }
        let middle = (size / 2).next_multiple_of(leaf);
        let (first, second) = match triangle {
            Triangle::UnitUpper => (0..middle, middle..size),
            Triangle::Lower => (middle..size, 0..middle),
        };
        let halves = rows.iter_mut().map(|row| row.split_at_mut(middle));
        let (mut known, mut rest): (Vec<_>, Vec<_>) = halves.unzip();
        if triangle == Triangle::Lower {
            std::mem::swap(&mut known, &mut rest);
        }
        self.solve(&mut known, &view(&t[first.clone()], first.clone()), triangle)?;
        self.sub_product(
            &mut rest,
            &view(&known, 0..first.len()),
            &view(&t[first], second.clone()),
        )?;
        self.solve(&mut rest, &view(&t[second.clone()], second), triangle)
    }

    /// With M = 1 - T^-1 the solution is V - V * M, which is one call of the kernel.
    fn multiply_by_inverse(
        self,
        rows: &mut [&mut [A::Elem]],
        t: &[&[A::Elem]],
        triangle: Triangle,
    ) -> Result<()> {
        let size = t.len();
        let mut correction: Matrix<_> = (0..size).map(|i| unit(size, i)).collect();
        for row in &mut correction {
            self.arith.negate(row);
        }
        self.solve(&mut view_mut(&mut correction, 0..size), t, triangle)?;
        for (i, row) in correction.iter_mut().enumerate() {
            row[i] = self.arith.add(&row[i], &A::Elem::ONE);
        }
        let mut copy = Vec::with_capacity(rows.len() * size);
        for row in rows.iter() {
            copy.extend_from_slice(row);
        }
        self.sub_product(
            rows,
            &copy.chunks(size.max(1)).collect::<Vec<_>>(),
            &view(&correction, 0..size),
        )
    }

    fn substitute(self, row: &mut [A::Elem], t: &[&[A::Elem]], triangle: Triangle) {
        for step in 0..t.len() {
            let i = if triangle == Triangle::Lower { t.len() - 1 - step } else { step };
            let (before, rest) = row.split_at_mut(i);
            let (x, after) = rest.split_first_mut().expect("a row is as long as T");
            if x.is_zero() {
                continue;
            }
            match triangle {
                Triangle::UnitUpper => self.arith.sub_scaled(after, x, &t[i][i + 1..]),
                Triangle::Lower => {
                    *x = self.arith.mul(x, &t[i][i]);
                    self.arith.sub_scaled(before, x, &t[i][..i]);
                }
            }
        }
    }

    /// Solves against the lower triangle of `t`, whose first `identity` rows count as those of the
    /// identity. A row shorter than `t` is zero beyond its end, and so is its solution.
    pub fn solve_lower(
        self,
        rows: &mut [Vec<A::Elem>],
        t: &[Vec<A::Elem>],
        identity: usize,
    ) -> Result<()> {
        // Rows of unlike length go in smaller groups, so that few zeros are worked on. They are
        // alike if the one a quarter of the way down has three quarters of the full length.
        let alike = rows.get(rows.len() / 4).is_some_and(|row| 4 * row.len() > 3 * t.len());
        let batch = self.control.tuning.batch * if alike { LONG_ROW_BATCHES } else { 1 };
        let total = rows.len();
        if total == 0 {
            return Ok(());
        }
        let groups = total.div_ceil(batch);
        let mut done = 0;
        for rows in rows.chunks_mut(total.div_ceil(groups)) {
            if total > batch {
                self.control.report("back substitution", done, total)?;
            }
            done += rows.len();
            let lengths: Vec<_> = rows.iter().map(Vec::len).collect();
            let size = lengths.iter().copied().max().expect("a group is not empty");
            if size <= identity {
                continue;
            }
            for row in rows.iter_mut() {
                row.resize(size, A::Elem::ZERO);
            }
            let mut padded = view_mut(rows, 0..size);
            let (mut seeded, mut rest): (Vec<_>, Vec<_>) =
                padded.iter_mut().map(|row| row.split_at_mut(identity)).unzip();
            let t = &t[identity..size];
            self.solve(&mut rest, &view(t, identity..size), Triangle::Lower)?;
            self.sub_product(&mut seeded, &view(&rest, 0..t.len()), &view(t, 0..identity))?;
            for (row, length) in rows.iter_mut().zip(lengths) {
                row.truncate(length);
            }
        }
        Ok(())
    }
}
