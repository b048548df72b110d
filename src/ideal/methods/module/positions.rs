//! Guessing the positions of the module, and the order in which to take the points.
//!
//! The guess is that N is the first n monomials that no known leading monomial divides. A wrong
//! guess costs time, and is always found out.
//!
//! The known leading monomials come from a sample. A few points off a curve are easily missed by it,
//! so its relations are checked on all points, and those that break one join the sample.

use crate::arith::Arith;
use crate::control::Control;
use crate::error::Result;
use crate::ideal::methods::bm_loop::exponent_caps;
use crate::ideal::methods::elimination::Elimination;
use crate::ideal::methods::frontier::{Candidates, Frontier};
use crate::ideal::stats::Stats;
use crate::linalg::Context;
use crate::points::PointSet;
use crate::poly::{Monomial, TermOrder, corners};
use crate::random::Random;
use crate::sorting;
use rustc_hash::FxHashSet;

/// A sample has one point in so many, and at most so many points.
const SAMPLED_PARTS: usize = 8;
const MOST_SAMPLED: usize = 600;
/// With the points that join it, it may grow to one point in so many, and to so many points.
const GROWN_PARTS: usize = 4;
const MOST_GROWN: usize = 4000;
/// The most times that the basis of the sample is computed.
const SAMPLINGS: usize = 3;
/// Leading monomials among the top part of a sample's escalier are put down to chance.
const CHANCE_PARTS: usize = 8;
/// The first guess allows for so many monomials that depend on others by chance.
const SPARE: usize = 16;
/// A later guess allows for one part in so many.
const SPARE_PARTS: usize = 16;

pub struct Layout {
    /// t
    pub variable: usize,
    /// Those that are expected in N, increasing, and then their corners.
    pub positions: Vec<Monomial>,
    /// The greatest height that is expected.
    pub tallest: usize,
    /// The points in the order in which they are taken.
    pub points: Vec<usize>,
}

fn shuffled(points: &PointSet) -> Vec<usize> {
    let mut shuffled: Vec<_> = (0..points.len()).collect();
    Random(1).shuffle(&mut shuffled);
    shuffled
}

/// The leading monomials of a sample that come too soon for chance, as that of a surface does. Each
/// leads a polynomial that vanishes on all the points.
pub fn sampled_leads<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
) -> Result<FxHashSet<Monomial>> {
    let size = points.len().div_ceil(SAMPLED_PARTS).min(MOST_SAMPLED);
    let most = points.len().div_ceil(GROWN_PARTS).min(MOST_GROWN);
    let mut sample = shuffled(points)[..size].to_vec();
    let quiet = cx.control.quiet();
    let mut leads = FxHashSet::default();
    for _ in 0..SAMPLINGS {
        let sampled = points.select(&sample);
        let (basis, _) =
            Elimination::run(cx.with_control(&quiet), &sampled, order, None, &mut Stats::start())?;
        let bound = &basis.support.monomials[sample.len() - size.div_ceil(CHANCE_PARTS)];
        let early = basis.rows.partition_point(|row| order.compare(row.leading(), bound).is_lt());
        let early = &basis.rows[..early];
        let mut is_outlier = vec![false; points.len()];
        for (row, values) in early.iter().zip(points.conditions_of(&basis, early, &quiet)?) {
            let outliers = values.nonzero();
            if outliers.is_empty() {
                leads.insert(row.leading().clone());
            }
            for point in outliers {
                is_outlier[point] = true;
            }
        }
        let before = sample.len();
        sample.extend((0..points.len()).filter(|&point| is_outlier[point]));
        if sample.len() == before || sample.len() > most {
            break;
        }
    }
    Ok(leads)
}

impl Layout {
    /// The layout after so many `failures`, or `None` if there are too many positions for it to pay.
    pub fn guess(
        points: &PointSet,
        order: &TermOrder,
        leads: &FxHashSet<Monomial>,
        failures: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let count = points.len();
        let spare = SPARE.min(count / SPARE_PARTS) + failures * count.div_ceil(SPARE_PARTS);
        let caps = exponent_caps(points);
        let mut frontier = Frontier::new(order, caps.clone(), &[]);
        frontier.open([Monomial::ONE]);
        let mut expected = Vec::new();
        while expected.len() < count + spare
            && let Some(monomial) = frontier.draw(1, true).pop()
        {
            control.check()?;
            if leads.contains(&monomial) {
                frontier.withdraw(&monomial);
            } else if monomial.factors().all(|(variable, exponent)| exponent < caps[variable]) {
                expected.push(monomial);
            }
        }

        // The variable that most monomials have leaves the fewest positions.
        let mut occurrences = vec![0; points.dimension()];
        for (variable, _) in expected.iter().flat_map(Monomial::factors) {
            occurrences[variable] += 1;
        }
        let variable = (0..points.dimension())
            .max_by_key(|&variable| occurrences[variable])
            .expect("there is a variable");
        let tallest =
            expected.iter().map(|monomial| monomial.exponent(variable) as usize + 1).max();
        let tallest = tallest.expect("there is a point");
        let mut positions = expected;
        positions.retain(|monomial| monomial.exponent(variable) == 0);
        let pays = |positions: &[Monomial]| positions.len() * control.tuning.least_height <= count;
        if !pays(&positions) {
            return Ok(None);
        }
        let beyond = corners(&positions, points.dimension(), order, control)?;
        positions.extend(beyond.into_iter().filter(|corner| corner.exponent(variable) == 0));
        Ok(pays(&positions).then(|| Self {
            variable,
            positions,
            tallest,
            points: arrangement(points, variable),
        }))
    }
}

/// A shuffle makes each escalier on the way like the final one. The first point on each level of t
/// comes before the second on any, so that long stretches have distinct levels.
fn arrangement(points: &PointSet, variable: usize) -> Vec<usize> {
    let axis = &points.axes[variable];
    let mut seen = vec![0u32; axis.values.len()];
    let mut keyed = Vec::with_capacity(points.len());
    for point in shuffled(points) {
        let earlier = &mut seen[axis.levels[point] as usize];
        keyed.push((*earlier, point));
        *earlier += 1;
    }
    sorting::sort_by_key(&mut keyed, |(earlier, _)| *earlier);
    keyed.into_iter().map(|(_, point)| point).collect()
}
