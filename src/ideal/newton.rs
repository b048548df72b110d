//! The Newton basis Q, its matrix B, and the part of both that preprocessing supplies.

use super::lift::{self, Goal, Image};
use super::methods::elimination::Elimination;
use super::methods::packed::PackedElimination;
use super::methods::seed::{Seed, point_order};
use super::methods::{Method, Solved, cartesian, typed};
use super::{Algorithm, Ideal, Stats, goes_through_primes, wrong_escalier};
use crate::arith::{Arith, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::field::with_arith;
use crate::linalg::Context;
use crate::points::PointSet;
use crate::poly::{Family, Support};
use std::sync::Arc;

/// The copies of the seed's matrix: its values, its polynomials, and what they are made from.
const SEED_MATRICES: f64 = 3.0;

/// Q and the order of the conditions that makes it triangular.
pub struct Newton {
    pub basis: Arc<Family>,
    pub pivots: Vec<usize>,
}

impl Ideal {
    /// The points in Newton order. A point with multiplicity stands where its first condition does.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.newton_points(&control)?.position([2, 3])?, Some(1));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn newton_points(&self, control: &Control) -> Result<PointSet> {
        if self.points.projective {
            return Ok(self.points.clone());
        }
        let owners: Vec<_> = self.points.owners().collect();
        let mut seen = vec![false; self.points.len()];
        let mut points = Vec::new();
        for condition in self.pivots(control)? {
            let point = owners[condition];
            if !seen[point] {
                seen[point] = true;
                points.push(point);
            }
        }
        Ok(self.points.select(&points))
    }

    /// The conditions in Newton order. Q is computed only in characteristic 0, as their proof.
    fn pivots(&self, control: &Control) -> Result<Vec<usize>> {
        if let Some(newton) = self.newton.get() {
            return Ok(newton.pivots.clone());
        } else if let Some(pivots) = self.solved.as_ref().map(Solved::pivots) {
            return Ok(pivots.to_vec());
        } else if let Some(lines) =
            self.seed_lines().filter(|lines| lines.points.len() == self.points.len())
        {
            return Ok(lines.points.clone());
        } else if let Method::Cartesian(grid) = &self.method
            && let Some(pivots) = cartesian::pivots(&self.points, grid, self.listed_escalier()?)
        {
            return Ok(pivots);
        } else if goes_through_primes(&self.points, control) {
            return Ok(self.newton(control)?.pivots.clone());
        }
        // A seed changes the order. A result that was stored has its seed, but not its run.
        let algorithm = if self.seed_lines().is_some() { self.algorithm } else { Algorithm::Bm };
        let eliminated = algorithm.run(&self.points, self.order(), control)?;
        let pivots = eliminated.solved.as_ref().map(Solved::pivots);
        Ok(pivots.expect("an elimination finds the pivots").to_vec())
    }

    pub(crate) fn computed_newton(&self) -> Option<&Newton> {
        self.newton.get()
    }

    pub(crate) fn newton(&self, control: &Control) -> Result<&Newton> {
        self.require_affine("Q")?;
        if let Some(newton) = self.newton.get() {
            return Ok(newton);
        }
        let goal = Goal::OverEscalier { escalier: self.listed_escalier()?, value_bits: 0 };
        let job = |cx: Context<_>, points: &_, _: &_| self.newton_image(cx, points).map(Some);
        let (family, pivots) = if goes_through_primes(&self.points, control)
            && let Some(lifted) = lift::lift(&self.points, self.order(), goal, control, job)?
        {
            (lifted.family, lifted.pivots)
        } else if self.points.field.is_f2() && self.seed_lines().is_none() && control.tuning.packed
        {
            self.packed_newton(control)?
        } else {
            let image = with_arith!(&self.points.field, control, |arith| {
                self.newton_image(Context::new(arith, control), &self.points)?
            });
            (image.family, image.pivots)
        };
        if family.support.monomials != self.listed_escalier()? {
            return Err(wrong_escalier());
        }
        Ok(self.newton.get_or_init(|| Newton { basis: Arc::new(family), pivots }))
    }

    /// Q and its pivots over F2.
    fn packed_newton(&self, control: &Control) -> Result<(Family, Vec<usize>)> {
        let fresh;
        let (basis, elimination) = match &self.solved {
            Some(Solved::Packed(solved)) => (&*self.basis, solved),
            _ => {
                fresh = PackedElimination::run(&self.points, self.order(), control)?;
                (&fresh.0, &fresh.1)
            }
        };
        Ok((basis.sibling(elimination.newton_basis(control)?), elimination.pivots().to_vec()))
    }

    /// Q for the points, or for an image of them if the result was lifted.
    fn newton_image<A: Arith>(&self, cx: Context<A>, points: &PointSet) -> Result<Image> {
        let fresh;
        let (basis, elimination) = match &self.solved {
            Some(Solved::Elimination(solved)) => (&*self.basis, typed::<A::Elem, _>(solved)),
            _ => {
                let seed = self.seed_lines();
                fresh = Elimination::run(cx, points, self.order(), seed, &mut Stats::start())?;
                (&fresh.0, &fresh.1)
            }
        };
        let family = basis.sibling(elimination.newton_basis(cx)?);
        Ok(Image { pivots: elimination.pivots().to_vec(), family })
    }

    /// B: a row for each member of Q, with its conditions in Newton order.
    pub(crate) fn newton_matrix(&self, control: &Control) -> Result<Vec<Vector>> {
        let Newton { basis, pivots } = self.newton(control)?;
        let values = self.points.conditions_of(basis, &basis.rows, control)?;
        Ok(values.into_iter().map(|row| row.select(pivots)).collect())
    }

    /// The polynomials that preprocessing hands to BM, and their values at all points: those of the
    /// seed, then the others in input order.
    pub(crate) fn seed(&self, control: &Control) -> Result<(Family, Vec<Vector>)> {
        let family = |cells, rows| Family {
            ring: self.basis.ring.clone(),
            support: Support::new(cells, self.order()),
            rows,
        };
        let Some(lines) = self.seed_lines() else {
            return Ok((family(Vec::new(), Vec::new()), Vec::new()));
        };
        with_arith!(&self.points.field, control, |arith| {
            let cx = Context::new(arith, control);
            cx.control.reserve(
                cx.bytes(SEED_MATRICES * lines.points.len() as f64 * self.points.len() as f64),
                || "the seed's matrix".into(),
            )?;
            let (seed, b) = Seed::new(cx, &self.points, lines, &point_order(&self.points, lines))?;
            Ok((
                family(lines.cells(), Vec::new()).sibling(seed.polynomials(cx)?),
                b.into_iter().map(Vector::from).collect(),
            ))
        })
    }
}
