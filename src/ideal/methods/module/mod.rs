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
//! are all but reduced (Jeannerod, Neiger, Schost and Villard). If the heights can be guessed, as
//! on most of a grid, that run is the only one.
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
mod watch;

pub use ranking::{Cell, rounds};

use super::Wanted;
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, transpose};
use crate::points::PointSet;
use crate::poly::{Family, Monomial, Row, Support, TermOrder, corners};
use crate::sorting;
use basis::Basis;
use nodes::Arrangement;
use ranking::Ranking;
use rustc_hash::FxHashMap;
use watch::Watch;

/// A row has about n coefficients if its heights are even. It may have so many times more.
const WASTE: usize = 4;
/// After halving, a second run is cheaper than clearing so many terms for each position.
const OUTSIDE_PER_POSITION: usize = 8;
/// The entries that a matrix of a transform may have for each condition, beside those of a basis.
const TRANSFORM_ENTRIES: usize = 128;
/// Making one of those entries costs as much as so many of a row operation.
const TRANSFORM_STEPS: u64 = 250;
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

    /// The pace of a second run, whose basis has so many `rows` and such a `height`.
    pub fn again(self, height: usize, count: usize, rows: usize) -> Self {
        let is_tall =
            (height as u64).pow(2) * TRANSFORM_STEPS > rows as u64 * (count as u64).pow(2);
        if is_tall || is_narrow(height, count, rows) { self } else { Self::Halving }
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
    /// Whether the first n of them are worth trying as they are.
    pub is_likely: bool,
}

impl Outline {
    pub fn monomial(&self, (position, power): Cell) -> Monomial {
        self.positions[position].with(self.variable, power as u32)
    }

    pub fn monomials(&self) -> Vec<Monomial> {
        self.cells.iter().map(|&cell| self.monomial(cell)).collect()
    }

    /// The heights of `rank` positions, if N is the first `count` monomials.
    fn heights(&self, count: usize, rank: usize) -> Vec<usize> {
        let mut heights = vec![0; rank];
        for &(position, _) in &self.cells[..count] {
            heights[position] += 1;
        }
        heights
    }
}

/// How a run has ended.
pub enum Ending {
    Done(Family),
    /// More positions are needed. These monomials lead members of the ideal.
    TooFewPositions(Vec<Monomial>),
    /// It was stopped, since the points at these places seem to lie on a curve or a surface that has far
    /// more than its share.
    Crowded(Vec<usize>),
    /// The points do not suit this pace. Some may be such witnesses.
    Unsuited(Vec<usize>),
}

/// What either pace finds.
struct Found<E> {
    heights: Vec<usize>,
    /// `None` if it was too large to keep.
    basis: Option<Basis<E>>,
}

/// The module of one outline on some points.
struct Module<'a, A: Arith> {
    cx: Context<'a, A>,
    points: &'a PointSet,
    order: &'a TermOrder,
    variable: usize,
    /// Those of the outline, and then those at its edge.
    positions: Vec<Monomial>,
    arrangement: Arrangement<'a, A::Elem>,
    pace: Pace,
    wanted: Wanted<'a, A::Elem>,
}

/// What is wanted, over the increasing N, in a finite field. If it `is_watching`, halving stops at the
/// signs of a crowded curve.
pub fn run<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    outline: &Outline,
    (pace, is_watching): (Pace, bool),
    wanted: Wanted<A::Elem>,
) -> Result<Ending> {
    let variable = outline.variable;
    let mut edge = corners(&outline.positions, points.dimension(), order, cx.control)?;
    edge.retain(|corner| corner.exponent(variable) == 0);
    let positions = [&outline.positions[..], &edge].concat();
    let count = points.conditions();
    let rank = positions.len();
    // The positions cannot tell apart more points on one level of t than they are.
    let axis = &points.axes[variable];
    let counts = axis.counts();
    let crowd: Vec<_> =
        (0..points.len()).filter(|&point| counts[axis.levels[point] as usize] > rank).collect();
    if pace == Pace::Halving && !crowd.is_empty() {
        return Ok(Ending::Unsuited(crowd));
    }
    let rows = rank + wanted.passengers.len();
    cx.control.reserve(cx.bytes(COPIES * rows as f64 * count as f64), || {
        format!("a basis of about {rank} polynomials for {count} points")
    })?;
    let arrangement = Arrangement::new(points, variable);
    let module = Module { cx, points, order, variable, positions, arrangement, pace, wanted };
    if outline.is_likely
        && let Some(family) = module.try_heights(&outline.heights(count, rank))?
    {
        return Ok(Ending::Done(family));
    }
    module.find_heights(outline, is_watching)
}

impl<A: Arith> Module<'_, A> {
    fn rank(&self) -> usize {
        self.positions.len()
    }

    fn rows(&self) -> usize {
        self.rank() + self.wanted.passengers.len()
    }

    fn terms(&self) -> Ranking<'_> {
        Ranking::Terms { order: self.order, variable: self.variable, positions: &self.positions }
    }

    fn monomial(&self, (position, power): Cell) -> Monomial {
        self.positions[position].with(self.variable, power as u32)
    }

    /// The rows that are wanted.
    fn chosen(&self, heights: &[usize]) -> Vec<usize> {
        let mut chosen = Vec::new();
        if self.wanted.basis {
            chosen = members(self.terms(), &self.positions, heights);
        }
        chosen.extend(self.rank()..self.rows());
        chosen
    }

    /// The terms that these rows can have above the heights, unless a second run is cheaper than
    /// clearing them.
    fn outside(&self, heights: &[usize], chosen: &[usize]) -> Option<Vec<Cell>> {
        let most = self.pace.most_outside(self.points.conditions(), self.rank());
        normal::outside(self.terms(), heights, chosen, most)
    }

    fn solve(
        &self,
        pace: Pace,
        ranking: Ranking,
        cells: &[Cell],
        watch: Option<&mut Watch>,
    ) -> Result<Option<Found<A::Elem>>> {
        let Self { cx, arrangement, .. } = self;
        let nodes = arrangement.nodes();
        let residuals = arrangement.residuals(*cx, &self.positions, self.wanted.passengers)?;
        let ranked = (ranking, self.rank());
        let room = self.points.field.room();
        match pace {
            Pace::Halving => halving::solve(*cx, ranked, cells, nodes, residuals, room, watch),
            Pace::Stepwise => {
                stepwise::solve(*cx, ranked, nodes, transpose(&residuals, self.rows())).map(Some)
            }
        }
    }

    /// Runs under the term order, and again under the heights that this finds if they are uneven.
    fn find_heights(&self, outline: &Outline, is_watching: bool) -> Result<Ending> {
        let mut watch = Watch::new(self.points.conditions(), self.cx.control);
        let watching = is_watching.then_some(&mut watch);
        let found = self.solve(self.pace, self.terms(), &outline.cells, watching)?;
        let Some(Found { heights, basis }) = found else {
            let witnesses = self.arrangement.points_at(&watch.witnesses);
            let ending = if watch.has_stopped { Ending::Crowded } else { Ending::Unsuited };
            return Ok(ending(witnesses));
        };
        // The leading monomials are those of members of the ideal. If they leave just n monomials
        // outside, those are the escalier. They do if no position at the edge has a height.
        let is_closed = heights[outline.positions.len()..].iter().all(|&height| height == 0);
        if !is_closed || heights.iter().sum::<usize>() < self.points.conditions() {
            let leads = heights.iter().copied().enumerate().map(|cell| self.monomial(cell));
            return Ok(Ending::TooFewPositions(leads.collect()));
        }
        let chosen = self.chosen(&heights);
        let cells = self.terms().cells_below(&heights);
        let tails = match basis.zip(self.outside(&heights, &chosen)) {
            Some((basis, outside)) => normal::reduced(self.cx, &basis, &cells, &outside, &chosen)?,
            None => match self.under_heights(&heights, &cells, &chosen)? {
                Some(tails) => tails,
                None => return Ok(Ending::Unsuited(Vec::new())),
            },
        };
        let family = self.family(&heights, &cells, &chosen, tails);
        Ok(Ending::Done(family.expect("a run under the term order has found the heights")))
    }

    /// Saves the first of two runs, if these heights are uneven and turn out to be right. They are
    /// if the members that they give have no term above their corners.
    fn try_heights(&self, heights: &[usize]) -> Result<Option<Family>> {
        let chosen = self.chosen(heights);
        // Only halving gives up in time if the heights are wrong.
        let is_narrow = is_narrow(tallest(heights), self.points.conditions(), self.rows());
        if is_narrow || self.outside(heights, &chosen).is_some() {
            return Ok(None);
        }
        let cells = self.terms().cells_below(heights);
        let mut checked = members(self.terms(), &self.positions, heights);
        checked.extend(self.rank()..self.rows());
        let Some(tails) = self.under_heights(heights, &cells, &checked)? else { return Ok(None) };
        let Some(mut family) = self.family(heights, &cells, &checked, tails) else {
            return Ok(None);
        };
        family.rows.drain(..checked.len() - chosen.len());
        Ok(Some(family))
    }

    /// The tails of some rows over the `cells` below the heights. `None` if those are no basis of
    /// the quotient, or do not suit the pace.
    fn under_heights(
        &self,
        heights: &[usize],
        cells: &[Cell],
        chosen: &[usize],
    ) -> Result<Option<Matrix<A::Elem>>> {
        let ranking = Ranking::Heights(heights);
        let pace = self.pace.again(tallest(heights), self.points.conditions(), self.rows());
        let found = self.solve(pace, ranking, &ranking.cells_below(heights), None)?;
        let Some(found) = found.filter(|found| found.heights == heights) else { return Ok(None) };
        let basis = found.basis.expect("it is no larger than the reduced basis");
        let outside = normal::outside(ranking, heights, chosen, self.rank());
        let outside = outside.expect("only the leading monomials are outside");
        normal::reduced(self.cx, &basis, cells, &outside, chosen).map(Some)
    }

    /// The chosen rows as polynomials. `None` if one has a term above its corner.
    fn family(
        &self,
        heights: &[usize],
        cells: &[Cell],
        chosen: &[usize],
        tails: Matrix<A::Elem>,
    ) -> Option<Family> {
        let mut rows = Vec::with_capacity(chosen.len());
        for (&row, mut tail) in chosen.iter().zip(tails) {
            let lead = (row < self.rank()).then(|| (row, heights[row]));
            match lead {
                Some(lead) => {
                    let below =
                        cells.partition_point(|&cell| self.terms().compare(cell, lead).is_lt());
                    if !tail[below..].iter().all(Entry::is_zero) {
                        return None;
                    }
                    tail.truncate(below);
                }
                None => self.cx.arith.negate(&mut tail),
            }
            rows.push(Row::dense(lead.map(|lead| self.monomial(lead)), tail));
        }
        let escalier = cells.iter().map(|&cell| self.monomial(cell)).collect();
        let support = Support::new(escalier, self.order);
        Some(Family { ring: self.points.ring(self.order), support, rows })
    }
}

fn tallest(heights: &[usize]) -> usize {
    heights.iter().copied().fold(0, usize::max)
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
