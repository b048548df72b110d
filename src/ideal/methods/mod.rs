//! The methods, the choice between them, and running one over a given arithmetic.

mod bands;
pub mod bm_loop;
pub mod cartesian;
pub mod charts;
mod cheapest;
mod corners;
pub mod elimination;
pub mod frontier;
mod lines;
mod module;
pub mod packed;
pub mod projective;
pub mod seed;
mod solved;
pub mod top_forms;

pub use solved::{Solved, typed};

use super::stats::Stats;
use crate::arith::{Arith, Entry};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{Context, Matrix};
use crate::points::{GridCells, Lines, PointSet};
use crate::poly::{Family, Monomial, Row, Support, TermOrder};
use elimination::Elimination;
use lines::ByLines;
use packed::PackedElimination;
use std::sync::Arc;

/// A plan for computing G and N, with what it knows of the points.
///
/// That follows from equal coordinates alone, so it holds for every image of the points under
/// [`PointSet::modulo`] too.
#[derive(Clone)]
pub enum Method {
    /// The paper's loop, from a seed if there is one.
    Elimination {
        seed: Option<Arc<Lines>>,
    },
    Cartesian(Arc<GridCells>),
    ByLines(Arc<ByLines>),
    /// Whichever of `module`, `bands`, `parts` and `elimination` costs least. A run names it, but a
    /// later one chooses again.
    Cheapest,
    Module,
    Bands,
    Parts,
    /// Projective points under tdinlex.
    Charts,
    Projective,
}

/// What is asked of a run. It gives one family over N: the members of G, and then the interpolants.
struct Wanted<'a, E> {
    basis: bool,
    /// A row of conditions for each interpolant.
    passengers: &'a [Vec<E>],
}

impl<E> Clone for Wanted<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Wanted<'_, E> {}

impl<'a, E> Wanted<'a, E> {
    fn basis() -> Self {
        Self { basis: true, passengers: &[] }
    }

    fn interpolants(passengers: &'a [Vec<E>]) -> Self {
        Self { basis: false, passengers }
    }
}

/// What running a [`Method`] gives.
pub struct Run {
    /// G over N.
    pub basis: Family,
    /// The method that did the work.
    pub method: Method,
    /// What it left behind, if it is a method that leaves anything.
    pub solved: Option<Solved>,
}

/// Polynomials from their coefficients over a support.
fn dense_family<E: Entry>(
    points: &PointSet,
    order: &TermOrder,
    support: Arc<Support>,
    rows: Matrix<E>,
) -> Family {
    let rows = rows.into_iter().map(|row| Row::dense(None, row)).collect();
    Family { ring: points.ring(order), support, rows }
}

impl Method {
    pub fn elimination(seed: Option<Lines>) -> Self {
        Self::Elimination { seed: seed.map(Arc::new) }
    }

    /// The fastest method for these points.
    pub fn choose(points: &PointSet, order: &TermOrder, control: &Control) -> Self {
        if points.projective {
            return if *order == TermOrder::TDINLEX { Self::Charts } else { Self::Projective };
        }
        if points.derivatives.is_none() {
            if let Some(grid) = GridCells::of(points) {
                return Self::Cartesian(grid.into());
            } else if let Some(lines) = ByLines::of(points, order) {
                return Self::ByLines(lines.into());
            }
        }
        if cheapest::is_plainly_elimination(points, control) {
            return Self::elimination(None);
        }
        Self::Cheapest
    }

    /// Its name in the statistics.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Elimination { .. } => "elimination",
            Self::Cartesian(_) => "cartesian",
            Self::ByLines(_) => "lines",
            Self::Cheapest => unreachable!("a run names the method that it has chosen"),
            Self::Module => "module",
            Self::Bands => "bands",
            Self::Parts => "parts",
            Self::Charts | Self::Projective => "projective",
        }
    }

    /// The number of points that need no elimination.
    pub fn preprocessed(&self, points: &PointSet) -> usize {
        match self {
            Self::Elimination { seed: Some(lines) } => lines.points.len(),
            Self::Cartesian(_) | Self::ByLines(_) => points.len(),
            _ => 0,
        }
    }

    /// Computes G.
    pub fn run<A: Arith>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
        stats: &mut Stats,
    ) -> Result<Run> {
        let mut solved = None;
        let basis = match self {
            Self::Cartesian(grid) => cartesian::basis(cx, points, order, grid)?,
            Self::ByLines(lines) => lines.basis(cx, points, order)?,
            Self::Charts => charts::basis(cx, points)?,
            Self::Projective => projective::basis(cx, points, order)?,
            Self::Cheapest | Self::Module | Self::Bands | Self::Parts => {
                return match cheapest::run(cx, points, order, Wanted::basis())? {
                    Some((basis, method)) => Ok(Run { basis, method, solved }),
                    None => Self::elimination(None).run(cx, points, order, stats),
                };
            }
            Self::Elimination { seed: None }
                if points.field.is_f2() && cx.control.tuning.packed =>
            {
                let (basis, elimination) = PackedElimination::run(points, order, cx.control)?;
                solved = Some(Solved::Packed(elimination));
                basis
            }
            Self::Elimination { seed } => {
                let (basis, elimination) =
                    Elimination::run(cx, points, order, seed.as_deref(), stats)?;
                solved = Some(Solved::Elimination(A::Elem::pack(elimination)));
                basis
            }
        };
        Ok(Run { basis, method: self.clone(), solved })
    }

    /// Whether N follows from equal coordinates alone.
    pub fn is_evident(&self) -> bool {
        matches!(self, Self::ByLines(_) | Self::Cartesian(_))
    }

    /// The increasing N, if it is evident.
    pub fn evident_escalier(&self, points: &PointSet, order: &TermOrder) -> Option<Vec<Monomial>> {
        match self {
            Self::ByLines(lines) => Some(lines.escalier()),
            Self::Cartesian(grid) => Some(cartesian::escalier(points, order, grid)),
            _ => None,
        }
    }

    /// The polynomial spanned by N with each row of conditions, for affine points. G is computed
    /// only if the method cannot do without.
    ///
    /// If N is evident, `escalier` may be the support of G. The polynomials then have that support.
    /// It must be given with what a run has left behind.
    pub fn interpolate<A: Arith>(
        &self,
        cx: Context<A>,
        solved: Option<&Solved>,
        points: &PointSet,
        order: &TermOrder,
        escalier: Option<&Arc<Support>>,
        values: Matrix<A::Elem>,
    ) -> Result<Family> {
        if let Some(solved) = solved {
            let escalier = escalier.expect("a run has found N");
            return solved.interpolate(cx, points, order, escalier, values);
        }
        let family = |support, rows| dense_family(points, order, support, rows);
        match self {
            Self::Elimination { .. } => {
                let Run { basis, solved, .. } = self.run(cx, points, order, &mut Stats::start())?;
                let solved = solved.expect("an elimination leaves its work behind");
                solved.interpolate(cx, points, order, &basis.support, values)
            }
            Self::ByLines(lines) => {
                let support =
                    escalier.cloned().unwrap_or_else(|| Support::new(lines.escalier(), order));
                Ok(family(support, lines.interpolate(cx, points, values)?))
            }
            Self::Cartesian(grid) => {
                let (monomials, rows) = cartesian::interpolate(cx, points, grid, values)?;
                let Some(support) = escalier else {
                    return Ok(family(Support::new(monomials, order), rows));
                };
                let increasing = order.increasing(&monomials);
                let sorted = |row: Vec<A::Elem>| {
                    increasing.iter().map(|&at| row[at as usize].clone()).collect()
                };
                Ok(family(support.clone(), rows.into_iter().map(sorted).collect()))
            }
            Self::Cheapest | Self::Module | Self::Bands | Self::Parts => {
                match cheapest::run(cx, points, order, Wanted::interpolants(&values))? {
                    Some((interpolants, _)) => Ok(interpolants),
                    None => {
                        Self::elimination(None).interpolate(cx, None, points, order, None, values)
                    }
                }
            }
            Self::Charts | Self::Projective => {
                unreachable!("projective points have no values to interpolate")
            }
        }
    }
}
