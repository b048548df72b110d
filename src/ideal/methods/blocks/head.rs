//! A head start for a conic with outliers.
//!
//! The escalier of such a conic has two long arms, along which blocks divide slowly. So the points on
//! it go to the method for conics, and only the outliers are added in blocks.

use super::staircase::{Basis, Staircase, Weights};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::ideal::methods::Method;
use crate::ideal::methods::module::{Wanted, on_conic, split_by_conic};
use crate::linalg::{Context, Matrix};
use crate::points::PointSet;
use crate::poly::{Family, Monomial, TermOrder};
use crate::random::Random;
use std::sync::Arc;

/// The points on the conic, and their basis.
pub struct Head<E> {
    points: Vec<usize>,
    pub basis: Arc<Basis<E>>,
}

/// Dense rows over the increasing N, laid out as its staircase.
fn laid_out<E: Entry>(family: &Family, stairs: &Staircase) -> Matrix<E> {
    let sorted = stairs.sorted(Weights::of(&family.ring.order));
    let mut rows = Vec::new();
    for row in &family.rows {
        let mut tail = vec![E::ZERO; stairs.len()];
        for (coefficient, &(_, position)) in row.coefficients.typed::<E>().iter().zip(&sorted) {
            tail[position] = coefficient.clone();
        }
        rows.push(tail);
    }
    rows
}

impl<E: Entry> Head<E> {
    /// The head and the shuffled outliers, if the points have that shape.
    pub fn find<A: Arith<Elem = E>>(
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
    ) -> Result<Option<(Self, Vec<usize>)>> {
        if !points.is_plain() || !order.is_graded() {
            return Ok(None);
        }
        let Some([on, mut off]) = split_by_conic(cx, points)?.filter(|[_, off]| !off.is_empty())
        else {
            return Ok(None);
        };
        let Some(family) = on_conic(cx, &points.select(&on), order, Wanted::Basis)? else {
            return Ok(None);
        };
        let cells: Vec<_> = family.support.monomials.iter().map(Monomial::cell).collect();
        let stairs = Staircase::empty().with(&cells);
        let corners = family.leads().map(Monomial::cell).collect();
        let basis = Basis { tails: laid_out(&family, &stairs), stairs, corners };
        Random(1).shuffle(&mut off);
        Ok(Some((Self { points: on, basis: basis.into() }, off)))
    }

    /// The polynomials that take each row of values on the conic. A row has a value for every point.
    pub fn interpolate<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
        values: &[Vec<E>],
    ) -> Result<Matrix<E>> {
        let own = |row: &Vec<E>| self.points.iter().map(|&point| row[point].clone()).collect();
        let values = values.iter().map(own).collect();
        let family =
            Method::Conic.interpolate(cx, &points.select(&self.points), order, None, values)?;
        Ok(laid_out(&family, &self.basis.stairs))
    }
}
