//! The methods, the choice between them, and running one over a given arithmetic.

mod blocks;
pub mod bm_loop;
pub mod cartesian;
pub mod elimination;
pub mod frontier;
mod lines;
mod module;
pub mod packed;
pub mod projective;
pub mod seed;
mod solved;

pub use solved::{Solved, typed};

use super::stats::Stats;
use crate::arith::{Arith, Entry};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{Context, Matrix};
use crate::points::{GridCells, Lines, PointSet};
use crate::poly::{Family, Monomial, Row, Support, TermOrder};
use blocks::{Sweep, block_size};
use elimination::Elimination;
use lines::ByLines;
use module::{Wanted, on_conic};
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
    Conic,
    Module,
    Blocks,
    Projective,
}

/// What running a [`Method`] gives.
pub struct Run {
    /// G over N.
    pub basis: Family,
    /// The method that did the work. It is another one if the points did not suit the first.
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

fn suits_blocks(points: &PointSet, control: &Control) -> bool {
    let count = points.conditions();
    points.dimension() == 2
        && count > 2 * block_size(count, control, points.field.has_fast_products())
}

fn suits_module(points: &PointSet, control: &Control) -> bool {
    let [in_plane, beyond] = control.tuning.module;
    let count = points.len();
    // No height passes the number of levels of its variable.
    let levels = points.axes.iter().map(|axis| axis.values.len()).max().expect("there is an axis");
    let has_room = match points.dimension() {
        // The rows outgrow their heights if the escalier is cut off at both ends. Uncut, it is a
        // triangle with a side of the root of 2n.
        2 => count >= in_plane && levels.saturating_mul(levels) >= 2 * count,
        _ => count >= beyond && levels >= control.tuning.least_height,
    };
    points.derivatives.is_none() && has_room
}

impl Method {
    pub fn elimination(seed: Option<Lines>) -> Self {
        Self::Elimination { seed: seed.map(Arc::new) }
    }

    /// The fastest method for these points.
    pub fn choose(points: &PointSet, order: &TermOrder, control: &Control) -> Self {
        if points.projective {
            return Self::Projective;
        }
        if points.derivatives.is_none() {
            if let Some(grid) = GridCells::of(points) {
                return Self::Cartesian(grid.into());
            } else if let Some(lines) = ByLines::of(points, order) {
                return Self::ByLines(lines.into());
            } else if suits_blocks(points, control) && order.is_graded() {
                return Self::Conic;
            }
        }
        Self::Conic.fallback(points, control)
    }

    /// The method that takes over when this one finds that the points do not suit it.
    fn fallback(&self, points: &PointSet, control: &Control) -> Self {
        match self {
            Self::Conic if suits_module(points, control) => Self::Module,
            Self::Conic | Self::Module if suits_blocks(points, control) => Self::Blocks,
            _ => Self::elimination(None),
        }
    }

    /// Its name in the statistics.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Elimination { .. } => "elimination",
            Self::Cartesian(_) => "cartesian",
            Self::ByLines(_) => "lines",
            Self::Conic => "conic",
            Self::Module => "module",
            Self::Blocks => "blocks",
            Self::Projective => "projective",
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

    /// Computes G, or hands over to the next method.
    pub fn run<A: Arith>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
        stats: &mut Stats,
    ) -> Result<Run> {
        let mut solved = None;
        let basis = match self {
            Self::Cartesian(grid) => Some(cartesian::basis(cx, points, order, grid)?),
            Self::ByLines(lines) => Some(lines.basis(cx, points, order)?),
            Self::Projective => Some(projective::basis(cx, points, order)?),
            Self::Conic => on_conic(cx, points, order, Wanted::Basis)?,
            Self::Module => module::run(cx, points, order, Wanted::Basis)?,
            Self::Blocks => Sweep::run(cx, points, order)?.map(|(basis, sweep)| {
                solved = Some(Solved::Blocks(A::Elem::pack(sweep)));
                basis
            }),
            Self::Elimination { seed: None }
                if points.field.is_f2() && cx.control.tuning.packed =>
            {
                let (basis, elimination) = PackedElimination::run(points, order, cx.control)?;
                solved = Some(Solved::Packed(elimination));
                Some(basis)
            }
            Self::Elimination { seed } => {
                let (basis, elimination) =
                    Elimination::run(cx, points, order, seed.as_deref(), stats)?;
                solved = Some(Solved::Elimination(A::Elem::pack(elimination)));
                Some(basis)
            }
        };
        match basis {
            Some(basis) => Ok(Run { basis, method: self.clone(), solved }),
            None => self.fallback(points, cx.control).run(cx, points, order, stats),
        }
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
    pub fn interpolate<A: Arith>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
        escalier: Option<&Arc<Support>>,
        values: Matrix<A::Elem>,
    ) -> Result<Family> {
        let family = |support, rows| dense_family(points, order, support, rows);
        match self {
            Self::Elimination { .. } | Self::Blocks => {
                let Run { basis, solved, .. } = self.run(cx, points, order, &mut Stats::start())?;
                let solved = solved.expect("blocks and elimination leave their work behind");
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
            Self::Conic | Self::Module => {
                let run = if let Self::Conic = self { on_conic } else { module::run };
                match run(cx, points, order, Wanted::Interpolants(&values))? {
                    Some(interpolants) => Ok(interpolants),
                    None => self
                        .fallback(points, cx.control)
                        .interpolate(cx, points, order, None, values),
                }
            }
            Self::Projective => unreachable!("projective points have no values to interpolate"),
        }
    }
}
