//! A basis of the module, one condition at a time (Kötter's algorithm). It costs `rank * n^2` in row
//! operations, which is the cheapest way when there are few positions.

use super::basis::{Basis, widths};
use super::nodes::Nodes;
use super::ranking::Ranking;
use super::{Found, is_compact};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix};
use crate::univariate::with_root;

/// `residuals` has a row for each position and passenger, with an entry for each of the `nodes`.
/// If the rows outgrow their share of memory, only the heights are found.
pub fn solve<A: Arith>(
    cx: Context<A>,
    (ranking, rank): (Ranking, usize),
    nodes: Nodes<A::Elem>,
    mut residuals: Matrix<A::Elem>,
) -> Result<Found<A::Elem>> {
    let arith = cx.arith;
    let mut heights = vec![0; rank];
    let mut rows = Some(Rows::identity(residuals.len(), rank));
    for (point, node) in nodes.values.iter().enumerate() {
        cx.control.report("adding points", point, nodes.len())?;
        // The least row that does not vanish here is the pivot. Adding it changes no other row's lead.
        let missing = (0..rank).filter(|&row| !residuals[row][point].is_zero());
        let least = missing.min_by(|&a, &b| ranking.compare((a, heights[a]), (b, heights[b])));
        let Some(pivot) = least else { continue };
        let mut pivot_residuals = std::mem::take(&mut residuals[pivot]);
        let inverse = arith.inv(&pivot_residuals[point]);
        let mut factors = Vec::new();
        for (row, residuals) in residuals.iter_mut().enumerate() {
            if row != pivot && !residuals[point].is_zero() {
                let factor = arith.mul(&residuals[point], &inverse);
                arith.sub_scaled(&mut residuals[point..], &factor, &pivot_residuals[point..]);
                factors.push((row, factor));
            }
        }
        // The pivot itself vanishes here once it is multiplied by `t - node`.
        nodes.part(point..nodes.len()).multiply(arith, &mut pivot_residuals[point..], node);
        residuals[pivot] = pivot_residuals;
        heights[pivot] += 1;
        if let Some(kept) = &mut rows {
            kept.step(arith, pivot, &factors, node);
            let may_outgrow = matches!(ranking, Ranking::Terms { .. });
            if may_outgrow && !is_compact(kept.lengths.iter().sum(), nodes.len(), rank) {
                rows = None;
            }
        }
    }
    let basis = rows.map(|rows| rows.into_basis(cx, &heights)).transpose()?;
    Ok(Found { heights, basis })
}

/// The rows so far, each with a polynomial for each position.
struct Rows<E> {
    rows: Vec<Matrix<E>>,
    /// The length of the longest polynomial at each position.
    lengths: Vec<usize>,
}

impl<E: Entry> Rows<E> {
    fn identity(count: usize, rank: usize) -> Self {
        let mut rows = vec![vec![Vec::new(); rank]; count];
        for (position, row) in rows.iter_mut().enumerate().take(rank) {
            row[position].push(E::ONE);
        }
        Self { rows, lengths: vec![1; rank] }
    }

    /// Subtracts multiples of the pivot from other rows, and multiplies it by `t - node`.
    fn step<A: Arith<Elem = E>>(
        &mut self,
        arith: &A,
        pivot: usize,
        factors: &[(usize, E)],
        node: &E,
    ) {
        for position in 0..self.lengths.len() {
            let source = std::mem::take(&mut self.rows[pivot][position]);
            if source.is_empty() {
                continue;
            }
            for (row, factor) in factors {
                let target = &mut self.rows[*row][position];
                target.resize(target.len().max(source.len()), E::ZERO);
                arith.sub_scaled(target, factor, &source);
            }
            self.rows[pivot][position] = with_root(arith, &source, node);
            self.lengths[position] = self.lengths[position].max(source.len() + 1);
        }
    }

    fn into_basis<A: Arith<Elem = E>>(self, cx: Context<A>, heights: &[usize]) -> Result<Basis<E>> {
        let count = self.rows.len();
        let size: usize = widths(&self.lengths).iter().sum();
        cx.control.reserve(cx.bytes(size as f64 * count as f64), || {
            format!("a basis of about {} polynomials", heights.len())
        })?;
        let mut basis = Basis::diagonal(cx, count, heights.to_vec(), &self.lengths)?;
        for (row, polynomials) in self.rows.into_iter().enumerate() {
            cx.control.check()?;
            for (position, mut polynomial) in polynomials.into_iter().enumerate() {
                if position == row {
                    polynomial.truncate(heights[row]);
                }
                cx.arith.negate(&mut polynomial);
                for (slab, coefficient) in basis.slabs.iter_mut().zip(polynomial) {
                    slab[position * count + row] = coefficient;
                }
            }
        }
        Ok(basis)
    }
}
