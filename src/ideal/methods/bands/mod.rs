//! Any set in time `h * n^2`, where h is the number of monomials that N has in one degree. That is
//! small on a curve or a surface, however it lies.
//!
//! In a Newton basis, each member vanishes at the pivots of the earlier ones. So does its product with
//! a variable, whose degree is only one higher. That product is therefore a combination of a few
//! neighbouring members, and a variable acts on the Newton basis by a *band* matrix.
//!
//! 1. [`newton`] builds the Newton basis as vectors of conditions. A candidate is a variable times an
//!    earlier member, and is reduced against those few neighbours alone. This finds N and the bands.
//! 2. The bands write each monomial in the Newton basis, as a row of a triangular matrix L. A member
//!    of G is a corner less the combination of the rows of L that has the corner's row. [`monomials`]
//!    solves for that from the last row up, and makes the rows again as it needs them.
//!
//! For the points (0, 0), (1, 1), (2, 4), the members are 1, y and x - y. The corner y^2 is
//! `y - 6 * (x - y)`, and x is `y + (x - y)`. So G has `y^2 - 7*y + 6*x`.

mod band;
mod monomials;
mod newton;
mod pivots;

use super::{Wanted, bm_loop};
use crate::arith::Arith;
use crate::error::Result;
use crate::linalg::Context;
use crate::points::PointSet;
use crate::poly::{Family, Row, Support, TermOrder};
use std::ops::Range;

/// A list that is short on a curve, where a round has too little work to pay for an allocation.
type Few<T> = smallvec::SmallVec<[T; 8]>;

/// How a monomial comes from one of N.
#[derive(Clone, Copy)]
struct Step {
    /// The place in N of the monomial that is multiplied.
    parent: usize,
    variable: usize,
}

/// Monomials whose parents are all in earlier rounds. Under a graded order, they are one degree.
struct Round {
    /// Their places in N.
    members: Range<usize>,
    /// Their places among the corners.
    corners: Range<usize>,
}

/// What is wanted, over the increasing N.
pub fn run<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    wanted: Wanted<A::Elem>,
) -> Result<Family> {
    let mut newton = newton::run(cx, points, order, wanted.passengers)?;
    let combinations = std::mem::take(&mut newton.combinations);
    let mut solutions = monomials::solve(cx, &newton, wanted.basis, combinations)?;
    let interpolants = solutions.split_off(solutions.len() - wanted.passengers.len());
    let mut rows = Vec::new();
    for (corner, mut relation) in newton.corners.monomials.into_iter().zip(solutions) {
        let is_smaller = |other: &_| order.compare(other, &corner).is_lt();
        relation.truncate(newton.escalier.monomials.partition_point(is_smaller));
        rows.push(bm_loop::member(cx.arith, corner, relation));
    }
    rows.extend(interpolants.into_iter().map(|row| Row::dense(None, row)));
    let support = Support::new(newton.escalier.monomials, order);
    Ok(Family { ring: points.ring(order), support, rows })
}
