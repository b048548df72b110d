//! Leading monomials that come too soon for chance, as that of a curve or a surface does.
//!
//! They are found on a sample. A few points off a curve are easily missed by it, so its relations are
//! checked on all points, and those that break one join the sample.
//!
//! If many points break one, the set may have a *core*: a curve or a surface that has far more than
//! its share of the points. N then has a wide *bulk*, and beyond it a narrow *tail* for the core. The
//! members that end the bulk have too low a degree to tell the points of the core apart. So their
//! zeros outside the sample lie in the core. They are its *witnesses*.

use crate::arith::Arith;
use crate::error::Result;
use crate::ideal::methods::elimination::Elimination;
use crate::ideal::stats::Stats;
use crate::linalg::Context;
use crate::points::PointSet;
use crate::poly::{Monomial, TermOrder};
use crate::random::Random;
use std::cmp::Reverse;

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
/// The bulk of N ends within so many degrees of the widest one.
const LAST_DEGREES: u64 = 2;

/// What is known of N before a method runs.
pub struct Sampled {
    /// Monomials that are taken to be outside N. One from a sample leads a polynomial that vanishes on
    /// all the points, or on all but a few.
    pub leads: Vec<Monomial>,
    pub trust: Trust,
    /// The places of some points in a core, if there is one.
    pub witnesses: Vec<usize>,
}

/// How well the leads tell N.
#[derive(Clone, Copy, PartialEq)]
pub enum Trust {
    /// They are the corners of a guess at all of it.
    Likely,
    /// Nothing speaks against them.
    Fair,
    /// N is known to differ. That is so if outliers hide all the true relations from the sample, or if
    /// one part of a union runs out of points before the others.
    Rough,
}

/// A member of the G of a sample that comes too soon for chance.
struct Relation {
    lead: Monomial,
    /// Whether it is no later than those that end the bulk.
    is_of_bulk: bool,
    /// The points that break it, increasing.
    missed: Vec<usize>,
}

pub fn examine<A: Arith>(cx: Context<A>, points: &PointSet, order: &TermOrder) -> Result<Sampled> {
    let most = points.conditions().div_ceil(GROWN_PARTS).min(MOST_GROWN);
    let conditions =
        |places: &[usize]| places.iter().map(|&point| points.conditions_at(point)).sum::<usize>();
    let mut sample = draw(points, (0..points.len()).collect());
    let mut taken = conditions(&sample);
    let by_chance = taken.div_ceil(CHANCE_PARTS);
    let mut exact = Vec::new();
    let mut nearly = Vec::new();
    let mut witnesses = Vec::new();
    let mut has_parts = false;
    for _ in 0..SAMPLINGS {
        let relations = relations(cx, points, order, &sample, by_chance)?;
        if relations.is_empty() {
            break;
        }
        let mut is_outlier = vec![false; points.len()];
        let before = taken;
        has_parts = false;
        for Relation { lead, missed, .. } in &relations {
            if missed.is_empty() {
                exact.push(lead.clone());
                continue;
            }
            let joining: Vec<_> =
                missed.iter().copied().filter(|&point| !is_outlier[point]).collect();
            if taken + conditions(&joining) > most {
                has_parts = true;
                continue;
            }
            nearly.push(lead.clone());
            taken += conditions(&joining);
            for point in joining {
                is_outlier[point] = true;
                sample.push(point);
            }
        }
        witnesses = if has_parts { zeros(points, &relations, &sample) } else { Vec::new() };
        if taken == before {
            break;
        }
    }
    let is_rough = if exact.is_empty() { !nearly.is_empty() } else { has_parts };
    let leads = if exact.is_empty() { nearly } else { exact };
    Ok(Sampled { leads, trust: if is_rough { Trust::Rough } else { Trust::Fair }, witnesses })
}

/// The places of all the points on the curves or surfaces of some witnesses, increasing. `None` if
/// the witnesses have no early relation that another point breaks.
pub fn core<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    witnesses: Vec<usize>,
) -> Result<Option<Vec<usize>>> {
    let sample = draw(points, witnesses);
    let relations = relations(cx, points, order, &sample, sample.len().div_ceil(CHANCE_PARTS))?;
    let core = zeros(points, &relations, &[]);
    Ok((core.len() < points.len()).then_some(core))
}

/// As many of some points as fit a sample, at random.
fn draw(points: &PointSet, mut candidates: Vec<usize>) -> Vec<usize> {
    let mut room = points.conditions().div_ceil(SAMPLED_PARTS).min(MOST_SAMPLED);
    Random(1).shuffle(&mut candidates);
    let mut sample = Vec::new();
    for point in candidates {
        if let Some(left) = room.checked_sub(points.conditions_at(point)) {
            room = left;
            sample.push(point);
        }
    }
    sample
}

/// The members of the G of a sample that come before the last `by_chance` monomials of its N.
fn relations<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    sample: &[usize],
    by_chance: usize,
) -> Result<Vec<Relation>> {
    if sample.is_empty() {
        return Ok(Vec::new());
    }
    let quiet = cx.control.quiet();
    let sampled = points.select(sample);
    let (basis, _) =
        Elimination::run(cx.with_control(&quiet), &sampled, order, None, &mut Stats::start())?;
    let escalier = &basis.support.monomials;
    let bound = &escalier[escalier.len() - by_chance];
    let early = basis.rows.partition_point(|row| order.compare(row.leading(), bound).is_lt());
    if early == 0 {
        return Ok(Vec::new());
    }
    let early = &basis.rows[..early];
    let degrees = escalier.chunk_by(|a, b| a.degree() == b.degree());
    let widest = degrees.min_by_key(|degree| Reverse(degree.len())).expect("there is a point");
    let owners: Vec<_> = points.owners().collect();
    let mut relations = Vec::new();
    for (row, values) in early.iter().zip(points.conditions_of(&basis, early, &quiet)?) {
        let lead = row.leading().clone();
        let is_of_bulk = lead.degree() <= widest[0].degree() + LAST_DEGREES;
        let mut missed: Vec<_> = values.nonzero().into_iter().map(|at| owners[at]).collect();
        missed.dedup();
        relations.push(Relation { lead, is_of_bulk, missed });
    }
    Ok(relations)
}

/// The points that break no relation of the bulk, but for some that are `left_out`.
fn zeros(points: &PointSet, relations: &[Relation], left_out: &[usize]) -> Vec<usize> {
    let mut is_zero = vec![true; points.len()];
    let of_bulk = relations.iter().filter(|relation| relation.is_of_bulk);
    for &point in of_bulk.flat_map(|relation| &relation.missed).chain(left_out) {
        is_zero[point] = false;
    }
    (0..points.len()).filter(|&point| is_zero[point]).collect()
}
