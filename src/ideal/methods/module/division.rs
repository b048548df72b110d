//! Reduction by plain division, for a basis whose heights are uneven.
//!
//! On a curve with outliers, a few rows are tall and the others short. A tall row has a long
//! polynomial at each short position, which is too much for a triangular system. But each of those
//! terms is cleared by a multiple of a short row, and that is cheap.

use super::Leads;
use super::normal::Cell;
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix};

/// The division may take so many times `rank * n^2` multiply-adds, which the basis itself has cost.
const WORK_FACTOR: f64 = 2.0;

/// What `Rows::reduced` gives, for rows with a coefficient of each position for each power of t.
/// `outside` increases. `None` if that is too much work.
pub fn reduced<A: Arith>(
    cx: Context<A>,
    leads: &Leads,
    rows: &[Vec<A::Elem>],
    outside: &[Cell],
    escalier: &[Cell],
    chosen: &[usize],
) -> Result<Option<Matrix<A::Elem>>> {
    let rank = leads.positions.len();
    let place = |&(position, power): &Cell| power * rank + position;
    // The cells that a row must be cleared of. Any may be in a passenger.
    let below = |row: usize| {
        if row >= rank {
            return outside;
        }
        let lead = leads.lead(row);
        let is_below = |&(position, power): &Cell| {
            leads.order.compare(&leads.monomial(position, power), &lead).is_lt()
        };
        &outside[..outside.partition_point(is_below)]
    };
    let own = chosen.iter().filter(|&&row| row < rank).flat_map(|&row| below(row));
    let work: f64 = own.map(|&(position, _)| rows[position].len() as f64).sum();
    if work > WORK_FACTOR * rank as f64 * (escalier.len() as f64).powi(2) {
        return Ok(None);
    }

    let mut tails = Vec::with_capacity(chosen.len());
    for &row in chosen {
        let mut rest = rows[row].clone();
        for cell @ &(position, power) in below(row).iter().rev() {
            let Some(factor) = rest.get(place(cell)).filter(|entry| !entry.is_zero()).cloned()
            else {
                continue;
            };
            cx.control.report("reducing the basis", tails.len(), chosen.len())?;
            let divisor = &rows[position];
            let shift = (power - leads.heights[position]) * rank;
            rest.resize(rest.len().max(shift + divisor.len()), A::Elem::ZERO);
            cx.arith.sub_scaled(&mut rest[shift..], &factor, divisor);
        }
        let entry = |cell| rest.get(place(cell)).cloned().unwrap_or(A::Elem::ZERO);
        tails.push(escalier.iter().map(entry).collect());
    }
    Ok(Some(tails))
}
