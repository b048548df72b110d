//! The ideal as a module over the polynomials in one variable t.
//!
//! Fix some monomials without t, the *positions*. A polynomial that is a combination of them with
//! coefficients in K[t] is a row vector, and those that vanish on the points are a free module. It has
//! a basis with one row for each position, whose leading monomial is that position times `t^h`. The
//! monomials below these *heights* h are N, if enough positions were taken.
//!
//! For the points (0, 0), (0, 1), (1, 0), with t = y and the positions 1, x, x^2, the rows are
//! `y^2 - y`, `x * y` and `x^2 - x`. The heights are 2, 1 and 0.
//!
//! The basis for no points is the identity. Given a basis for some points, its values at further
//! points, the *residuals*, say which combinations of its rows vanish there too. [`stepwise`] takes
//! those points one at a time, and [`halving`] half of them at a time.
//!
//! The rows then have the right leading monomials, and [`normal`] reduces them. Where the heights are
//! uneven, that would be too much work. A second run, which knows the heights, then gives rows that
//! are all but reduced (Jeannerod, Neiger, Schost and Villard).
//!
//! Values to interpolate ride along as *passengers*: further rows, which start with these values as
//! their residuals and are never added to another row. What they pick up is minus the interpolant.

mod basis;
mod cauchy;
mod halving;
mod nodes;
mod normal;
mod product;
mod ranking;
mod residuals;
mod stepwise;

pub use ranking::{Cell, rounds};

use super::Wanted;
use crate::arith::Arith;
use crate::error::Result;
use crate::linalg::{Context, transpose};
use crate::points::PointSet;
use crate::poly::{Family, Monomial, Row, Support, TermOrder, corners};
use crate::sorting;
use basis::Basis;
use nodes::Arrangement;
use ranking::Ranking;
use rustc_hash::FxHashMap;

/// A row has about n coefficients if its heights are even. It may have so many times more.
const WASTE: usize = 4;
/// After halving, a second run is cheaper than clearing so many terms for each position.
const OUTSIDE_PER_POSITION: usize = 8;
/// The entries that a matrix of a transform may have for each condition, beside those of a basis.
const TRANSFORM_ENTRIES: usize = 128;
/// The copies of a basis that a run holds: two factors, their product, and residuals.
pub const COPIES: f64 = 4.0;

/// Whether a row with `size` coefficients is worth going on with, for `count` points.
pub fn is_compact(size: usize, count: usize, rank: usize) -> bool {
    size <= WASTE * (count + rank)
}

/// Whether a basis with such a height is too tall for halving, which works with matrices that have
/// the square of the height as entries.
pub fn is_narrow(height: usize, count: usize, rows: usize) -> bool {
    (height as u64).pow(2) > (TRANSFORM_ENTRIES + rows) as u64 * count as u64
}

/// The two ways to a basis of the module.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pace {
    Halving,
    Stepwise,
}

impl Pace {
    /// The most terms above their heights that are cleared from a basis. With more, a second run
    /// finds one that has none.
    pub fn most_outside(self, count: usize, rank: usize) -> usize {
        let in_memory = ((WASTE * rank) as u64 * (count + rank) as u64).isqrt() as usize;
        match self {
            Self::Halving => in_memory.min(OUTSIDE_PER_POSITION * rank),
            Self::Stepwise => in_memory,
        }
    }
}

/// A guess at N. A wrong one costs time, and is always found out.
pub struct Outline {
    /// t
    pub variable: usize,
    /// The monomials without t, increasing, and perhaps some that follow them.
    pub positions: Vec<Monomial>,
    /// All the monomials, increasing, and a few to spare.
    pub cells: Vec<Cell>,
}

/// How a run has ended.
pub enum Ending {
    Done(Family),
    /// More positions are needed. These monomials lead members of the ideal.
    TooFewPositions(Vec<Monomial>),
    /// The points do not suit this pace.
    Unsuited,
}

/// What either pace finds.
struct Found<E> {
    heights: Vec<usize>,
    /// `None` if it was too large to keep.
    basis: Option<Basis<E>>,
}

/// G or the interpolants over the increasing N, in a finite field.
pub fn run<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    outline: &Outline,
    pace: Pace,
    wanted: Wanted<A::Elem>,
) -> Result<Ending> {
    let variable = outline.variable;
    let expected = outline.positions.len();
    let mut edge = corners(&outline.positions, points.dimension(), order, cx.control)?;
    edge.retain(|corner| corner.exponent(variable) == 0);
    let positions = &[&outline.positions[..], &edge].concat();
    let count = points.conditions();
    let rank = positions.len();
    let rows = rank + wanted.passengers().len();
    cx.control.reserve(cx.bytes(COPIES * rows as f64 * count as f64), || {
        format!("a basis of about {rank} polynomials for {count} points")
    })?;
    let arrangement = Arrangement::new(points, variable);
    let room = points.field.size().and_then(|size| size.to_usize()).unwrap_or(usize::MAX);
    let solve = |pace, ranking, cells: &[Cell]| {
        let nodes = arrangement.nodes();
        let residuals = arrangement.residuals(cx, positions, wanted.passengers())?;
        match pace {
            Pace::Halving => halving::solve(cx, (ranking, rank), cells, nodes, residuals, room),
            Pace::Stepwise => {
                stepwise::solve(cx, (ranking, rank), nodes, transpose(&residuals, rows)).map(Some)
            }
        }
    };
    let ranking = Ranking::Terms { order, variable, positions };
    let Some(Found { heights, basis }) = solve(pace, ranking, &outline.cells)? else {
        return Ok(Ending::Unsuited);
    };

    // The leading monomials are those of members of the ideal. If they leave just n monomials
    // outside, those are the escalier. They do if no position at the edge has a height.
    let monomial = |(position, power): Cell| positions[position].with(variable, power as u32);
    let is_closed = heights[expected..].iter().all(|&height| height == 0);
    if !is_closed || heights.iter().sum::<usize>() < count {
        let leads = heights.iter().copied().enumerate().map(monomial);
        return Ok(Ending::TooFewPositions(leads.collect()));
    }
    let chosen = match wanted {
        Wanted::Basis => members(ranking, positions, &heights),
        Wanted::Interpolants(_) => (rank..rows).collect(),
    };
    let cells = ranking.cells_below(&heights);
    let most = pace.most_outside(count, rank);
    let tails = match basis.zip(normal::outside(ranking, &heights, &chosen, most)) {
        Some((basis, outside)) => normal::reduced(cx, &basis, &cells, &outside, &chosen)?,
        None => {
            let ranking = Ranking::Heights(&heights);
            let tallest = heights.iter().copied().fold(0, usize::max);
            let pace = if is_narrow(tallest, count, rows) { pace } else { Pace::Halving };
            let Some(again) = solve(pace, ranking, &ranking.cells_below(&heights))? else {
                return Ok(Ending::Unsuited);
            };
            assert_eq!(again.heights, heights, "the reduced basis is one under both rankings");
            let basis = again.basis.expect("it is no larger than the reduced basis");
            let outside = normal::outside(ranking, &heights, &chosen, rank);
            let outside = outside.expect("only the leading monomials are outside");
            normal::reduced(cx, &basis, &cells, &outside, &chosen)?
        }
    };

    let mut polynomials = Vec::with_capacity(chosen.len());
    for (row, mut tail) in chosen.into_iter().zip(tails) {
        let lead = (row < rank).then(|| (row, heights[row]));
        match lead {
            Some(lead) => {
                tail.truncate(cells.partition_point(|&cell| ranking.compare(cell, lead).is_lt()))
            }
            None => cx.arith.negate(&mut tail),
        }
        polynomials.push(Row::dense(lead.map(monomial), tail));
    }
    let support = Support::new(cells.into_iter().map(monomial).collect(), order);
    Ok(Ending::Done(Family { ring: points.ring(order), support, rows: polynomials }))
}

/// The rows whose leading monomials are corners, by increasing corner.
fn members(ranking: Ranking, positions: &[Monomial], heights: &[usize]) -> Vec<usize> {
    let height_of: FxHashMap<_, _> = positions.iter().zip(heights).collect();
    let is_corner = |&row: &usize| {
        positions[row].parents().all(|(_, parent)| *height_of[&parent] > heights[row])
    };
    let mut members: Vec<_> = (0..positions.len()).filter(is_corner).collect();
    sorting::sort_by(&mut members, |&a, &b| ranking.compare((a, heights[a]), (b, heights[b])));
    members
}
