//! The Gröbner fan: every reduced basis of an ideal.
//!
//! The weights that give one basis are a [`cone`]. The cones fill the positive orthant, and meet facet
//! to facet. **Invariant:** a facet is *open* while just one of its two cones is known. So crossing an
//! open facet finds a new cone, and when none is left, all are found. Every basis is exact.
//! The walk ends, since each cone has an N of its own, and the lower sets of one size are finitely many.

use crate::arith::Scalar;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::ideal::cone::{self, Cone, Facet, Weights};
use crate::ideal::methods::Method;
use crate::ideal::{Algorithm, Ideal, Stats, lift};
use crate::parallel;
use crate::points::PointSet;
use crate::poly::{Family, Row, Support, TermOrder};
use crate::sorting;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::sync::Arc;

/// The facets that are crossed side by side. Two of them may lead to one cone, which wastes work.
const TOGETHER: usize = 32;
/// Roughly the memory of a member of G beside its coefficients, and of a result beside its members.
const MEMBER_BYTES: f64 = 160.0;
const RESULT_BYTES: f64 = 1024.0;

/// A result under weights inside its cone, and the cone's inner facets.
struct Visit {
    ideal: Ideal,
    weights: Vec<i32>,
    facets: Vec<Facet>,
}

/// One result for each reduced Gröbner basis of the ideal of some affine points. The order of each
/// is given by small weights inside its cone, and the list is sorted by those.
///
/// ```
/// # use bm::*;
/// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 1]])?;
/// let cones = fan(&points, &Control::default())?;
/// let orders: Vec<_> = cones.iter().map(|cone| cone.order().to_string()).collect();
/// assert_eq!(orders, ["weights([1, 2])", "weights([2, 1])"]);
/// # Ok::<(), Error>(())
/// ```
pub fn fan(points: &PointSet, control: &Control) -> Result<Vec<Ideal>> {
    if points.projective {
        return Err(Error::Invalid(
            "a fan is computed for affine points, and these are projective".into(),
        ));
    }
    let quiet = control.quiet();
    let mut found: Vec<(Vec<i32>, Ideal)> = Vec::new();
    let mut known = FxHashSet::default();
    // The normal of each open facet, by its centre, and the centres in the order in which they opened.
    let mut open: FxHashMap<Weights, Weights> = FxHashMap::default();
    let mut queue = VecDeque::new();
    let mut bytes = 0.0;
    let mut visits = vec![visit(points, &TermOrder::TDINLEX, &quiet)?];
    while !visits.is_empty() {
        for Visit { ideal, weights, facets } in visits {
            if !known.insert(weights.clone()) {
                continue;
            }
            for Facet { centre, normal } in facets {
                if open.remove(&centre).is_none() {
                    queue.push_back(centre.clone());
                    open.insert(centre, normal);
                }
            }
            bytes += memory(&ideal.basis);
            found.push((weights, ideal));
        }
        control.report_count("cones", found.len())?;
        control.reserve(bytes, || format!("a fan of more than {} cones", found.len()))?;

        let mut orders = Vec::new();
        while orders.len() < TOGETHER
            && let Some(centre) = queue.pop_front()
        {
            if let Some(normal) = open.get(&centre) {
                orders.push(order_beyond(&centre, normal, points.conditions())?);
            }
        }
        visits = parallel::try_map(orders.len(), 1, &|at| visit(points, &orders[at], &quiet))?;
    }
    assert!(open.is_empty(), "each inner facet has two cones");
    sorting::sort_by(&mut found, |a, b| a.0.cmp(&b.0));
    Ok(found.into_iter().map(|(_, ideal)| ideal).collect())
}

fn memory(basis: &Family) -> f64 {
    let longest =
        |row: &Row| row.coefficients.iter().map(|coefficient| coefficient.bytes()).sum::<usize>();
    let coefficients: usize = basis.rows.iter().map(longest).sum();
    RESULT_BYTES
        + coefficients as f64
        + MEMBER_BYTES * (basis.rows.len() + basis.support.monomials.len()) as f64
}

/// An order that goes by the centre of a facet, and then outwards, for monomials up to some degree.
fn order_beyond(centre: &[i64], normal: &[i64], degree: usize) -> Result<TermOrder> {
    // Two such monomials differ along the normal by less than this, so one row of weights will do.
    let steepest = normal.iter().map(|entry| entry.abs()).max().expect("there is a variable");
    let lead = 2 * degree as i128 * i128::from(steepest) + 1;
    let combined = centre
        .iter()
        .zip(normal)
        .map(|(&c, &n)| i32::try_from(lead * i128::from(c) - i128::from(n)).ok());
    if let Some(weights) = combined.collect::<Option<Vec<_>>>() {
        return TermOrder::weights(&weights);
    }
    let short = |row: &[i64], sign: i64| {
        row.iter().map(|&entry| i32::try_from(sign * entry).ok()).collect::<Option<Vec<_>>>()
    };
    let Some((centre, outward)) = short(centre, 1).zip(short(normal, -1)) else {
        return Err(cone::too_large());
    };
    let ties = TermOrder::LEX.to_matrix(centre.len());
    TermOrder::matrix(&[vec![centre, outward], ties].concat())
}

/// Over Q, one prime is tried first: that is many times faster than the general lift, if it is enough.
fn exact_basis(points: &PointSet, order: &TermOrder, control: &Control) -> Result<(Family, Stats)> {
    let run = |points: &PointSet| {
        let Ideal { basis, stats, .. } = Algorithm::Fastest.run(points, order, control)?;
        Ok((Arc::unwrap_or_clone(basis), stats))
    };
    if let Some(image) = lift::word::image(points) {
        let (basis, mut stats) = run(&image)?;
        if let Some(basis) = lift::word::lift(basis, points, control)? {
            stats.primes = 1;
            return Ok((basis, stats));
        }
    }
    run(points)
}

fn visit(points: &PointSet, order: &TermOrder, control: &Control) -> Result<Visit> {
    let (basis, stats) = exact_basis(points, order, control)?;
    let cone = Cone::of(&basis, points.dimension(), control)?;
    let weights = cone.inner_weights()?;
    let basis = resorted(basis, &TermOrder::weights(&weights)?);
    let method = Method::elimination(None);
    let ideal = Ideal::new(points.clone(), Algorithm::Fastest, basis, stats, method);
    Ok(Visit { ideal, weights, facets: cone.inner_facets()? })
}

/// A reduced basis as it is listed under another order of its cone.
fn resorted(basis: Family, order: &TermOrder) -> Family {
    let old = &basis.support.monomials;
    let increasing = order.increasing(old);
    let escalier: Vec<_> = increasing.iter().map(|&at| old[at as usize].clone()).collect();
    let mut places = vec![0; old.len()];
    for (place, &at) in increasing.iter().enumerate() {
        places[at as usize] = place;
    }
    let mut rows = Vec::with_capacity(basis.rows.len());
    for row in basis.rows {
        let mut tail = Vec::new();
        for index in row.coefficients.nonzero() {
            let place = places[row.position(index)];
            tail.resize(tail.len().max(place + 1), Scalar::ZERO);
            tail[place] = row.coefficients.get(index);
        }
        rows.push(Row::dense(row.lead, tail));
    }
    sorting::sort_by(&mut rows, |a, b| order.compare(a.leading(), b.leading()));
    let ring = crate::poly::Ring { order: order.clone(), ..basis.ring };
    Family { ring, support: Support::new(escalier, order), rows }
}
