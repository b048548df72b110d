//! Leading monomials that come too soon for chance, as that of a curve or a surface does.
//!
//! They are found on a sample. A few points off a curve are easily missed by it, so its relations are
//! checked on all points, and those that break one join the sample.

use crate::arith::Arith;
use crate::error::Result;
use crate::ideal::methods::elimination::Elimination;
use crate::ideal::stats::Stats;
use crate::linalg::Context;
use crate::points::PointSet;
use crate::poly::{Monomial, TermOrder};
use crate::random::Random;

/// A sample has one condition in so many, and at most so many.
const SAMPLED_PARTS: usize = 8;
const MOST_SAMPLED: usize = 500;
/// With the points that join it, it may grow to one condition in so many, and to so many.
const GROWN_PARTS: usize = 4;
const MOST_GROWN: usize = 2000;
/// The most times that the basis of the sample is computed.
const SAMPLINGS: usize = 3;
/// Leading monomials among the top part of a sample's escalier are put down to chance.
const CHANCE_PARTS: usize = 8;

/// What a sample shows.
pub struct Sampled {
    /// Each of these monomials leads a polynomial that vanishes on all the points, or on all but a few.
    pub leads: Vec<Monomial>,
    /// Whether N is known to differ from what these suggest. That is so if outliers hide all the true
    /// relations from the sample, or if one part of a union runs out of points before the others.
    pub is_rough: bool,
}

pub fn examine<A: Arith>(cx: Context<A>, points: &PointSet, order: &TermOrder) -> Result<Sampled> {
    let count = points.conditions();
    let size = count.div_ceil(SAMPLED_PARTS).min(MOST_SAMPLED);
    let most = count.div_ceil(GROWN_PARTS).min(MOST_GROWN);
    let mut shuffled: Vec<_> = (0..points.len()).collect();
    Random(1).shuffle(&mut shuffled);
    let mut sample = Vec::new();
    let mut taken = 0;
    for point in shuffled {
        if taken + points.conditions_at(point) <= size {
            taken += points.conditions_at(point);
            sample.push(point);
        }
    }
    let by_chance = taken.div_ceil(CHANCE_PARTS);
    let quiet = cx.control.quiet();
    let mut exact = Vec::new();
    let mut nearly = Vec::new();
    let mut has_parts = false;
    for _ in 0..SAMPLINGS {
        if taken == 0 {
            break;
        }
        let sampled = points.select(&sample);
        let (basis, _) =
            Elimination::run(cx.with_control(&quiet), &sampled, order, None, &mut Stats::start())?;
        let bound = &basis.support.monomials[taken - by_chance];
        let early = basis.rows.partition_point(|row| order.compare(row.leading(), bound).is_lt());
        if early == 0 {
            break;
        }
        let early = &basis.rows[..early];
        let owners: Vec<_> = points.owners().collect();
        let mut is_outlier = vec![false; points.len()];
        let before = taken;
        has_parts = false;
        for (row, values) in early.iter().zip(points.conditions_of(&basis, early, &quiet)?) {
            let mut missed: Vec<_> = values.nonzero().into_iter().map(|at| owners[at]).collect();
            if missed.is_empty() {
                exact.push(row.leading().clone());
                continue;
            }
            missed.dedup();
            missed.retain(|&point| !is_outlier[point]);
            let more: usize = missed.iter().map(|&point| points.conditions_at(point)).sum();
            if taken + more > most {
                has_parts = true;
                continue;
            }
            nearly.push(row.leading().clone());
            taken += more;
            for point in missed {
                is_outlier[point] = true;
                sample.push(point);
            }
        }
        if taken == before {
            break;
        }
    }
    Ok(if exact.is_empty() {
        Sampled { is_rough: !nearly.is_empty(), leads: nearly }
    } else {
        Sampled { is_rough: has_parts, leads: exact }
    })
}
