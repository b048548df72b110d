//! The paper's algorithms: one elimination, started from nothing (BM) or from a seed (SPBM, GPBM).

use super::bm_loop::{self, Until};
use super::corners::Corners;
use super::frontier::Frontier;
use super::seed::{Seed, point_order};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::ideal::stats::Stats;
use crate::linalg::{Context, Echelon, Matrix, unit};
use crate::parallel;
use crate::points::{Conditions, Lines, PointSet, Powers};
use crate::poly::{Family, LowerView, Monomial, Support, TermOrder};

/// The square matrices that are held while Q is computed: the factors, the triangle of Q, and a
/// tenth for the rows in hand.
const NEWTON_MATRICES: f64 = 1.6;
/// An entry of a new vector costs about so many multiply-adds of a product.
const VECTOR_COST: usize = 32;
/// With conditions for fewer batches than this, [`Corners`] is not looked into.
const LEAST_BATCHES: usize = 2;

/// A finished elimination, from which Q and interpolants follow by triangular solves.
pub struct Elimination<E> {
    echelon: Echelon<E>,
    seed: Option<Seed<E>>,
}

impl<E: Entry> Elimination<E> {
    /// Returns G over N, with the seed's monomials first.
    pub fn run<A: Arith<Elem = E>>(
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
        lines: Option<&Lines>,
        stats: &mut Stats,
    ) -> Result<(Family, Self)> {
        let count = points.conditions();
        // B, a batch of vectors, and the coordinates.
        let rows = count + cx.control.tuning.batch.min(count) + points.dimension();
        cx.control.reserve(cx.bytes(rows as f64 * count as f64), || {
            format!("elimination on a matrix of {count} by {count}")
        })?;
        // BM1: N and B are empty.
        let mut escalier = Vec::new();
        let mut echelon = Echelon::new(count);
        let mut seed = None;
        if let Some(lines) = lines {
            // SPBM2 and SPBM3, or GPBM2 and GPBM3: N, Q and B in closed form.
            let columns = point_order(points, lines);
            let (polynomials, b) = Seed::new(cx, points, lines, &columns)?;
            stats.lap("preprocessing", cx.control);
            escalier = lines.cells();
            echelon = Echelon::seeded(b, columns);
            seed = Some(polynomials);
        }
        // Of the border L only the corners count: BM4 would drop their multiples.
        let mut frontier = Frontier::new(order, bm_loop::exponent_caps(points), &escalier);
        frontier.open(
            LowerView { monomials: &escalier, dimension: points.dimension() }
                .corners(order, cx.control)?,
        );

        // SPBM4 and GPBM4: go to BM2.
        let conditions = Conditions::of(points);
        let mut powers = Powers::new(cx.arith, &conditions);
        let of_each = |powers: &mut Powers<A>, monomials: &[Monomial]| -> Result<Matrix<E>> {
            monomials.iter().map(|t| cx.control.check().map(|()| powers.of(t).to_vec())).collect()
        };
        let mut vectors = |batch: &[Monomial]| {
            let threads = cx.threads((batch.len() * count).saturating_mul(VECTOR_COST));
            if threads == 1 {
                return of_each(&mut powers, batch);
            }
            let shares: Vec<_> = batch.chunks(batch.len().div_ceil(threads)).collect();
            let share = |at: usize| of_each(&mut Powers::new(cx.arith, &conditions), shares[at]);
            Ok(parallel::try_map(shares.len(), 1, &share)?.into_iter().flatten().collect())
        };
        // The corners that are left when N is complete may have a quicker way.
        let is_plain = seed.is_none() && points.derivatives.is_none();
        let tuning = &cx.control.tuning;
        let is_large = count / LEAST_BATCHES >= tuning.batch && count > tuning.triangle;
        let until = if is_plain && is_large { Until::Square } else { Until::Empty };
        let mut found = bm_loop::run_until(cx, until, &mut frontier, &mut echelon, &mut vectors)?;
        assert_eq!(echelon.rank(), count, "the monomials span all conditions");
        let mut corners = frontier.draw(usize::MAX, false);
        if !corners.is_empty() {
            let members = found.leads.len() + corners.len();
            let reserve = |spare: usize| {
                cx.control
                    .reserve(cx.bytes((count + members + spare) as f64 * count as f64), || {
                        format!("a basis of {members} polynomials with {count} terms")
                    })
            };
            reserve(0)?;
            let mut relations = match Corners::plan(&found.added, &found.leads, &corners) {
                Some(plan) if reserve(plan.spare_rows(count)).is_ok() => {
                    plan.relations(cx, &echelon, &conditions.coordinates)?
                }
                _ => {
                    frontier.open(corners.iter().cloned());
                    bm_loop::run_until(cx, Until::Empty, &mut frontier, &mut echelon, &mut vectors)?
                        .relations
                }
            };
            found.relations.append(&mut relations);
            found.leads.append(&mut corners);
        }
        if let Some(seed) = &seed {
            seed.expand(cx, &mut found.relations)?;
        }
        escalier.append(&mut found.added);
        let members = found.leads.into_iter().zip(found.relations);
        let rows =
            members.map(|(lead, relation)| bm_loop::member(cx.arith, lead, relation)).collect();
        let basis =
            Family { ring: points.ring(order), support: Support::new(escalier, order), rows };
        Ok((basis, Self { echelon, seed }))
    }

    /// The conditions in Newton order.
    pub fn pivots(&self) -> &[usize] {
        self.echelon.columns()
    }

    /// Q over N: the polynomials whose values are the rows of B.
    pub fn newton_basis<A: Arith<Elem = E>>(&self, cx: Context<A>) -> Result<Matrix<E>> {
        let count = self.echelon.rank();
        cx.control.reserve(cx.bytes(NEWTON_MATRICES * count as f64 * count as f64), || {
            format!("a Newton basis for {count} points")
        })?;
        let mut basis = match &self.seed {
            Some(seed) => seed.polynomials(cx)?,
            None => Vec::new(),
        };
        let mut added: Matrix<E> =
            (basis.len()..count).map(|index| unit(index + 1, index)).collect();
        self.echelon.over_originals(cx, &mut added)?;
        self.expand(cx, &mut added)?;
        basis.append(&mut added);
        Ok(basis)
    }

    /// The coefficients over N of the polynomial with each row of values.
    pub fn interpolate<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        mut values: Matrix<E>,
    ) -> Result<Matrix<E>> {
        self.echelon.express(cx, &mut values)?;
        self.expand(cx, &mut values)?;
        Ok(values)
    }

    /// Turns coefficients of the seed's polynomials, if there is one, into those of its monomials.
    fn expand<A: Arith<Elem = E>>(&self, cx: Context<A>, rows: &mut [Vec<E>]) -> Result<()> {
        match &self.seed {
            Some(seed) if !rows.is_empty() => seed.expand(cx, rows),
            _ => Ok(()),
        }
    }
}
