//! From a basis of the module to reduced polynomials.
//!
//! A row may have terms at or above the height of their position. Each such monomial leads some row
//! times a power of t. These multiples make a triangular system, whose solution clears them all.

use super::basis::{Basis, ENTRY_COST, zero_slabs};
use super::ranking::{Cell, Ranking};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view, view_mut};
use crate::sorting;

/// The multiples that are subtracted together.
const SLICE: usize = 256;
/// The cells that one job gathers, and those that it reads side by side.
const SHARE: usize = 512;
const TILE: usize = 32;

/// A row of the basis, and the power of t that it is multiplied by.
type Multiple = (usize, usize);

/// The coefficients of some multiples at some cells, without their leading terms.
fn gather<A: Arith>(
    cx: Context<A>,
    basis: &Basis<A::Elem>,
    multiples: &[Multiple],
    cells: &[Cell],
) -> Result<Matrix<A::Elem>> {
    let mut gathered = zero_slabs(cx, &vec![cells.len(); multiples.len()])?;
    let mut jobs: Vec<_> = cells.chunks(SHARE).map(|cells| (cells, Vec::new())).collect();
    for row in &mut gathered {
        for (part, (_, parts)) in row.chunks_mut(SHARE).zip(&mut jobs) {
            parts.push(part);
        }
    }
    let zeros = vec![A::Elem::ZERO; basis.rows];
    let column = |&(position, power): &Cell, shift: usize| {
        let slab = power.checked_sub(shift).and_then(|power| basis.slabs.get(power));
        let entries = position * basis.rows..(position + 1) * basis.rows;
        slab.and_then(|slab| slab.get(entries)).unwrap_or(&zeros)
    };
    let threads = cx.threads((multiples.len() * cells.len()).saturating_mul(ENTRY_COST));
    cx.for_each(threads, jobs, |(cells, mut parts)| {
        let mut rest = &mut parts[..];
        for alike in multiples.chunk_by(|a, b| a.1 == b.1) {
            let parts = rest.split_off_mut(..alike.len()).expect("each multiple has a row");
            for (tile, first) in cells.chunks(TILE).zip((0..).step_by(TILE)) {
                let columns: Vec<_> = tile.iter().map(|cell| column(cell, alike[0].1)).collect();
                for (part, &(row, _)) in parts.iter_mut().zip(alike) {
                    for (entry, column) in part[first..].iter_mut().zip(&columns) {
                        entry.clone_from(&column[row]);
                    }
                }
            }
        }
        parts.iter_mut().for_each(|part| cx.arith.negate(part));
        cx.control.check()
    })?;
    Ok(gathered)
}

/// The cells outside the escalier that a chosen row or its reduction can have, increasing.
/// `None` if they are more than `most`.
pub fn outside(
    ranking: Ranking,
    heights: &[usize],
    chosen: &[usize],
    most: usize,
) -> Option<Vec<Cell>> {
    // A passenger has gained only multiples whose leading monomials are in the escalier.
    let leads = chosen.iter().filter(|&&row| row < heights.len()).map(|&row| (row, heights[row]));
    let columns = heights.iter().enumerate();
    let highest = columns.filter_map(|(position, height)| Some((position, height.checked_sub(1)?)));
    let top = leads.chain(highest).max_by(|&a, &b| ranking.compare(a, b));
    let top = top.expect("there is a point");
    let mut outside = Vec::new();
    // A row of height 0 has never been added to another.
    for (position, &height) in heights.iter().enumerate().filter(|(_, height)| **height > 0) {
        let cells = (height..).map(|power| (position, power));
        outside.extend(cells.take_while(|&cell| ranking.compare(cell, top).is_le()).take(most + 1));
        if outside.len() > most {
            return None;
        }
    }
    sorting::sort_by(&mut outside, |&a, &b| ranking.compare(a, b));
    Some(outside)
}

/// The `chosen` rows without their leading terms, over the `escalier`, once they are cleared of the
/// cells `outside`.
pub fn reduced<A: Arith>(
    cx: Context<A>,
    basis: &Basis<A::Elem>,
    escalier: &[Cell],
    outside: &[Cell],
    chosen: &[usize],
) -> Result<Matrix<A::Elem>> {
    let chosen: Vec<Multiple> = chosen.iter().map(|&row| (row, 0)).collect();
    let multiples: Vec<Multiple> =
        outside.iter().map(|&(row, power)| (row, power - basis.gains[row])).collect();
    let mut factors = gather(cx, basis, &chosen, outside)?;
    for row in &mut factors {
        while row.pop_if(|factor| factor.is_zero()).is_some() {}
    }
    let size = factors.iter().map(Vec::len).fold(0, usize::max);
    let mut triangle = gather(cx, basis, &multiples[..size], &outside[..size])?;
    for (index, row) in triangle.iter_mut().enumerate() {
        row[index] = A::Elem::ONE;
    }
    cx.with_control(&cx.control.quiet()).solve_lower(&mut factors, &triangle, 0)?;
    drop(triangle);

    let mut tails = gather(cx, basis, &chosen, escalier)?;
    for first in (0..size).step_by(SLICE) {
        cx.control.report("reducing the basis", first, size)?;
        let slice = first..size.min(first + SLICE);
        let mut sums = Vec::new();
        let mut own = Vec::new();
        for (tail, factors) in tails.iter_mut().zip(&mut factors) {
            if factors.len() > first {
                factors.resize(factors.len().max(slice.end), A::Elem::ZERO);
                sums.push(tail);
                own.push(&factors[slice.clone()]);
            }
        }
        let multiples = gather(cx, basis, &multiples[slice], escalier)?;
        let all = 0..escalier.len();
        cx.sub_product(&mut view_mut(&mut sums, all.clone()), &own, &view(&multiples, all))?;
    }
    Ok(tails)
}
