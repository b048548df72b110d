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
//! Values to interpolate ride along as *passengers*: further rows, which start with these values as
//! their residuals and are never added to another row. What they pick up is minus the interpolant.

mod conic;
mod division;
mod halving;
mod matrix;
mod normal;
mod positions;
mod product;
mod residuals;
mod stepwise;

pub use conic::{on_conic, split_by_conic};

use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, write_columns};
use crate::points::{Conditions, PointSet, Powers};
use crate::poly::{Family, Monomial, Row, Support, TermOrder, corners};
use crate::sorting;
use normal::{Rows, is_compact};
use positions::Layout;
use rustc_hash::FxHashMap;

/// How often the positions are guessed before another method takes over.
const GUESSES: usize = 2;
/// A guess may have so many times the positions of the one before. More show another kind of shape.
const REGROWTH: usize = 3;
/// One point at a time beats elimination while there are so many points for each position.
const POINTS_PER_POSITION: usize = 32;
/// The copies of a basis that halving holds: two factors, their product, and residuals.
const COPIES: f64 = 4.5;
/// The points whose first residuals are made together.
const SHARE: usize = 512;

/// The rows of a basis by their leading monomials.
pub struct Leads<'a> {
    order: &'a TermOrder,
    /// t
    variable: usize,
    positions: &'a [Monomial],
    heights: Vec<usize>,
}

impl<'a> Leads<'a> {
    fn new(order: &'a TermOrder, variable: usize, positions: &'a [Monomial]) -> Self {
        Self { order, variable, positions, heights: vec![0; positions.len()] }
    }

    fn monomial(&self, position: usize, power: usize) -> Monomial {
        self.positions[position].with(self.variable, power as u32)
    }

    fn lead(&self, position: usize) -> Monomial {
        self.monomial(position, self.heights[position])
    }

    /// Each position with each power of t below its height.
    fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        let column = |(position, &height)| (0..height).map(move |power| (position, power));
        self.heights.iter().enumerate().flat_map(column)
    }
}

/// What is asked of a run.
pub enum Wanted<'a, E> {
    Basis,
    /// The polynomial with each row of values.
    Interpolants(&'a [Vec<E>]),
}

impl<'a, E> Wanted<'a, E> {
    fn passengers(&self) -> &'a [Vec<E>] {
        match self {
            Self::Basis => &[],
            Self::Interpolants(values) => values,
        }
    }
}

/// G or the interpolants over the increasing N, for simple points. `None` if they have a shape on
/// which another method is cheaper.
pub fn run<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    wanted: Wanted<A::Elem>,
) -> Result<Option<Family>> {
    let mut known = positions::sampled_leads(cx, points, order)?;
    let mut most_positions = usize::MAX;
    for guess in 0..GUESSES {
        let Some(layout) = Layout::guess(points, order, &known, guess, cx.control)? else { break };
        if layout.positions.len() > most_positions {
            break;
        }
        most_positions = REGROWTH * layout.positions.len();
        let mut leads = Leads::new(order, layout.variable, &layout.positions);
        let Some(rows) = solve(cx, points, &layout, &mut leads, wanted.passengers())? else {
            break;
        };

        // The leading monomials are those of members of the ideal. If they leave just n monomials
        // outside, those are the escalier.
        let mut cells: Vec<_> = leads
            .cells()
            .map(|(position, power)| (leads.monomial(position, power), (position, power)))
            .collect();
        sorting::sort_by(&mut cells, |a, b| order.compare(&a.0, &b.0));
        let (escalier, cells): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        let row_of: FxHashMap<_, _> =
            (0..layout.positions.len()).map(|row| (leads.lead(row), row)).collect();
        let corners = corners(&escalier, points.dimension(), order, cx.control)?;
        let members: Option<Vec<_>> =
            corners.iter().map(|corner| row_of.get(corner).copied()).collect();
        let Some(members) = members.filter(|_| escalier.len() == points.len()) else {
            known = row_of.into_keys().collect();
            continue;
        };

        let chosen = match wanted {
            Wanted::Basis => members,
            Wanted::Interpolants(_) => (layout.positions.len()..rows.len()).collect(),
        };
        let Some(tails) = rows.reduced(cx, &leads, &cells, &chosen)? else { break };
        let mut family = Family {
            ring: points.ring(order),
            support: Support::new(escalier, order),
            rows: Vec::new(),
        };
        for (index, mut tail) in tails.into_iter().enumerate() {
            let lead = matches!(wanted, Wanted::Basis).then(|| corners[index].clone());
            match &lead {
                Some(lead) => tail.truncate(
                    family
                        .support
                        .monomials
                        .partition_point(|other| order.compare(other, lead).is_lt()),
                ),
                None => cx.arith.negate(&mut tail),
            }
            family.rows.push(Row::dense(lead, tail));
        }
        return Ok(Some(family));
    }
    Ok(None)
}

/// A basis of the module.
fn solve<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    layout: &Layout,
    leads: &mut Leads,
    passengers: &[Vec<A::Elem>],
) -> Result<Option<Rows<A::Elem>>> {
    let arrangement = &layout.points;
    let count = points.len();
    let rank = leads.positions.len();
    let width = rank + passengers.len();
    cx.control.reserve(cx.bytes(COPIES * width as f64 * count as f64), || {
        format!("a basis of about {rank} polynomials for {count} points")
    })?;
    let nodes = points.axes[leads.variable].typed(arrangement.iter().copied());
    let residuals_at = |share: &[usize]| -> Matrix<A::Elem> {
        let conditions = Conditions::at(points, share.iter().copied());
        let mut powers = Powers::new(cx.arith, &conditions);
        let own = leads.positions.iter().map(|position| powers.of(position).to_vec());
        own.chain(
            passengers
                .iter()
                .map(|values| share.iter().map(|&point| values[point].clone()).collect()),
        )
        .collect()
    };
    // Halving transforms by matrices with (n / rank)^2 entries, which must not outgrow the basis.
    let is_narrow = rank.saturating_pow(3) < cx.control.tuning.stepwise * count;
    // It also makes all rows as long as the longest. On a curve with outliers most are short.
    let is_uneven = rank < layout.tallest && !is_compact(rank * layout.tallest, count, rank);
    if is_narrow || is_uneven && rank * POINTS_PER_POSITION <= count {
        let residuals = residuals_at(arrangement);
        return stepwise::solve(cx, leads, &nodes, residuals);
    }
    let mut residuals = vec![A::Elem::ZERO; count * width];
    for (share, rows) in arrangement.chunks(SHARE).zip(residuals.chunks_mut(SHARE * width)) {
        cx.control.check()?;
        write_columns(rows, &residuals_at(share));
    }
    let basis = halving::solve(cx, &points.field, leads, &nodes, residuals)?;
    Ok(basis.map(Rows::from))
}
