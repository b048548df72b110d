//! A basis of the module, one point at a time (Kötter's algorithm). It costs `rank * n^2` in row
//! operations, which is the cheapest way when there are few positions.

use super::Leads;
use super::normal::{Rows, is_compact};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, unit};
use crate::poly::Monomial;

/// `residuals` has a row for each position and passenger, with an entry for each of the `nodes`.
pub fn solve<A: Arith>(
    cx: Context<A>,
    leads: &mut Leads,
    nodes: &[A::Elem],
    mut residuals: Matrix<A::Elem>,
) -> Result<Option<Rows<A::Elem>>> {
    let arith = cx.arith;
    let rank = leads.positions.len();
    // A row lists the coefficients of t^0 at all positions, then those of t^1, and so on.
    let start = |row: usize| if row < rank { unit(rank, row) } else { Vec::new() };
    let mut rows: Matrix<A::Elem> = (0..residuals.len()).map(start).collect();
    let mut monomials: Vec<Monomial> = leads.positions.to_vec();
    for (point, node) in nodes.iter().enumerate() {
        cx.control.report("adding points", point, nodes.len())?;
        // The least row that does not vanish here is the pivot. Adding it changes no other row's lead.
        let missing = (0..rank).filter(|&row| !residuals[row][point].is_zero());
        let Some(pivot) =
            missing.min_by(|&a, &b| leads.order.compare(&monomials[a], &monomials[b]))
        else {
            continue;
        };
        let pivot_row = std::mem::take(&mut rows[pivot]);
        let mut pivot_residuals = std::mem::take(&mut residuals[pivot]);
        let inverse = arith.inv(&pivot_residuals[point]);
        for (index, (row, residuals)) in rows.iter_mut().zip(&mut residuals).enumerate() {
            if index == pivot || residuals[point].is_zero() {
                continue;
            }
            let factor = arith.mul(&residuals[point], &inverse);
            row.resize(row.len().max(pivot_row.len()), A::Elem::ZERO);
            arith.sub_scaled(row, &factor, &pivot_row);
            arith.sub_scaled(&mut residuals[point..], &factor, &pivot_residuals[point..]);
        }

        // The pivot itself vanishes here once it is multiplied by `t - node`.
        let mut product = [&vec![A::Elem::ZERO; rank][..], &pivot_row].concat();
        arith.sub_scaled(&mut product, node, &pivot_row);
        arith.mul_differences(&mut pivot_residuals[point..], &nodes[point..], node);
        rows[pivot] = product;
        residuals[pivot] = pivot_residuals;
        leads.heights[pivot] += 1;
        monomials[pivot] = leads.lead(pivot);
        let size: usize = rows.iter().map(Vec::len).sum();
        if !is_compact(size / rows.len(), nodes.len(), rank) {
            return Ok(None);
        }
    }
    Ok(Some(Rows::by_powers(rows, rank)))
}
