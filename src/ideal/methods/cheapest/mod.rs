//! The choice between the methods that serve any affine set: `module`, `bands`, [parts] and
//! `elimination`.
//!
//! A [sample] shows the relations of low degree, from which [outline] guesses N. The method that
//! [costs] least for that N runs. If `module` finds the guess wrong, the choice is made again with
//! what it has learnt. `bands` and `elimination` need no guess. If the sample or the module meets a
//! curve with far more than its share of the points, the choice is made for each of two [parts].

mod costs;
mod outline;
mod parts;
mod sample;

use super::elimination::Elimination;
use super::module::{self, Ending, Pace};
use super::{Method, Wanted, bands};
use crate::arith::Arith;
use crate::control::Route;
use crate::error::Result;
use crate::ideal::stats::Stats;
use crate::linalg::Context;
use crate::points::PointSet;
use crate::poly::{Family, Monomial, Row, TermOrder};
use costs::{Cost, Job};
use sample::{Sampled, Trust};
use std::mem::take;

/// The most times that the positions of the module are guessed.
const GUESSES: u32 = 6;
/// A guess allows for so many monomials that depend on others by chance, or for one in so many.
const SPARE: usize = 16;
const SPARE_PARTS: usize = 16;
/// After a failure it has further positions: one for so many, times 3 for each failure.
const MORE_PARTS: usize = 24;
/// The depth to which parts may have parts. Each level can double the work.
const SPLITS: u32 = 2;
/// Parts pay only if the other methods cost so many times what halving spends beside its products.
const PARTS_OVERHEADS: f64 = 4.0;
/// The anchors of a core may cost one part in so many of what the other methods would.
const ANCHOR_PARTS: f64 = 4.0;
/// The time of a multiply-add in a row operation, where matrix products have a kernel.
const ROW_COST: f64 = 8.0;
/// Elimination on bits is so many times as fast as that on words.
const PACKED_GAIN: f64 = 20.0;

/// Whether elimination is so surely the cheapest that a look at the points would not pay.
pub fn is_plainly_elimination(points: &PointSet, control: &crate::Control) -> bool {
    // Over F2 the exponents are 0 and 1, so N is never narrow.
    let is_boolean = points.field.is_f2() && points.derivatives.is_none();
    // The quicker its products are, and the wider N is, the longer elimination keeps up.
    let mut least = control.tuning.least_planned;
    if points.field.has_short_products() {
        least *= 2 * (points.dimension().clamp(2, 4) - 1);
    } else if !points.field.has_fast_products() {
        least /= 4;
    }
    points.conditions() < least.max(1) || is_boolean && control.tuning.route.is_none()
}

/// What is wanted, and the method that found it. `None` if elimination is the cheapest.
pub fn run<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    wanted: Wanted<A::Elem>,
) -> Result<Option<(Family, Method)>> {
    // Their scale factors would make the fractions of the other methods grow.
    if points.field.elements_grow() {
        return Ok(None);
    }
    Task { cx, points, order, wanted, splits: SPLITS }.run_from(sample::examine(cx, points, order)?)
}

/// What is wanted of some points.
struct Task<'a, A: Arith> {
    cx: Context<'a, A>,
    points: &'a PointSet,
    order: &'a TermOrder,
    wanted: Wanted<'a, A::Elem>,
    /// How often the points may still be taken apart.
    splits: u32,
}

impl<A: Arith> Clone for Task<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A: Arith> Copy for Task<'_, A> {}

impl<A: Arith> Task<'_, A> {
    /// What is wanted of a part.
    fn solve(self) -> Result<Family> {
        if is_plainly_elimination(self.points, self.cx.control) {
            return self.eliminate();
        }
        self.solve_from(sample::examine(self.cx, self.points, self.order)?)
    }

    fn solve_from(self, sampled: Sampled) -> Result<Family> {
        match self.run_from(sampled)? {
            Some((family, _)) => Ok(family),
            None => self.eliminate(),
        }
    }

    fn eliminate(self) -> Result<Family> {
        let Self { cx, points, order, wanted, .. } = self;
        let (mut family, factors) = Elimination::run(cx, points, order, None, &mut Stats::start())?;
        if !wanted.basis {
            family.rows.clear();
        }
        let interpolants = factors.interpolate(cx, wanted.passengers.to_vec())?;
        family.rows.extend(interpolants.into_iter().map(|row| Row::dense(None, row)));
        Ok(family)
    }

    fn job(self) -> Job {
        let word_cost = if self.points.field.has_short_products() { 1 } else { 2 };
        Job {
            count: self.points.conditions(),
            dimension: self.points.dimension(),
            passengers: self.wanted.passengers.len(),
            room: self.points.field.room(),
            row_cost: if A::FAST_PRODUCT { ROW_COST } else { 1.0 },
            product_cost: (word_cost * self.cx.arith.product_cost()) as f64,
        }
    }

    fn run_from(self, sampled: Sampled) -> Result<Option<(Family, Method)>> {
        let Self { cx, points, order, wanted, .. } = self;
        let Sampled { mut leads, mut trust, mut witnesses } = sampled;
        let job = self.job();
        let count = job.count;
        let variables = order.variables(points.dimension());
        let reach = reach(order, &variables, count);
        // Nearly equal weights serve as well as a graded order.
        let is_like_graded = reach == 1;
        let mut paces = vec![(Route::Halving, Pace::Halving), (Route::Stepwise, Pace::Stepwise)];
        let mut is_watching = is_like_graded && self.splits > 0;
        let mut failures = 0;
        let mut wasted = 0.0;
        loop {
            let more = |positions: usize| match failures {
                0 => 0,
                _ => (positions / MORE_PARTS + 1) * 3usize.pow(failures),
            };
            let size = count + SPARE.min(count / SPARE_PARTS);
            let guess = |t| outline::guess(points, order, &leads, t, (size, &more), cx.control);
            let mut outline = guess(variables[0])?;
            let widths = outline::widths(&outline, order, count);
            let by_bands = job.bands(&widths, reach);
            let mut elimination = job.elimination(&widths);
            if points.field.is_f2() {
                elimination.time /= PACKED_GAIN;
            }

            if is_like_graded && self.splits > 0 && !witnesses.is_empty() {
                let witnesses = take(&mut witnesses);
                let otherwise = by_bands.time.min(elimination.time);
                let is_wide = widths.iter().any(|&width| width > cx.control.tuning.thin_band);
                if !is_wide || otherwise < PARTS_OVERHEADS * job.overhead() {
                    trust = Trust::Rough;
                } else if let Some(core) = sample::core(cx, points, order, witnesses)? {
                    let task = Self { splits: self.splits - 1, ..self };
                    match parts::run(task, &core, &outline.monomials(), otherwise / ANCHOR_PARTS)? {
                        Some(family) => return Ok(Some((family, Method::Parts))),
                        None => trust = Trust::Rough,
                    }
                }
            }
            // The module would fail on a rough guess. Bands need none, and suit a graded order.
            if trust == Trust::Rough && is_like_graded && cx.control.tuning.route.is_none() {
                paces.clear();
            }

            let mut costs = vec![(Route::Elimination, elimination), (Route::Bands, by_bands)];
            let commonest = outline::commonest_variable(&outline, points.dimension());
            if commonest != outline.variable && !paces.is_empty() {
                outline = guess(commonest)?;
            }
            outline.is_likely |= trust == Trust::Likely && outline.cells.len() >= count;
            outline.is_likely &= wasted == 0.0;
            costs.extend(
                paces
                    .iter()
                    .filter_map(|&(route, pace)| Some((route, job.module(&outline, pace)?))),
            );
            let (route, cost) = least(cx, costs, wasted);
            wasted += cost.time;
            let pace = match route {
                Route::Elimination => return Ok(None),
                Route::Bands => {
                    return Ok(Some((bands::run(cx, points, order, wanted)?, Method::Bands)));
                }
                Route::Halving => Pace::Halving,
                Route::Stepwise => Pace::Stepwise,
            };
            match module::run(cx, points, order, &outline, (pace, is_watching), wanted)? {
                Ending::Done(family) => return Ok(Some((family, Method::Module))),
                Ending::Unsuited(found) => {
                    witnesses = found;
                    paces.retain(|&(_, other)| other != pace);
                }
                Ending::Crowded(found) => {
                    witnesses = found;
                    is_watching = false;
                }
                Ending::TooFewPositions(found) => {
                    leads = found;
                    failures += 1;
                    if failures == GUESSES {
                        paces.clear();
                    }
                }
            }
        }
    }
}

/// The quickest route that fits the memory, or else the smallest. Half of the time that the module has
/// `wasted` counts against it, so it hands over after a few tries.
fn least<A: Arith>(cx: Context<A>, costs: Vec<(Route, Cost)>, wasted: f64) -> (Route, Cost) {
    let key = |&(route, cost): &(Route, Cost)| {
        let fits = cx.control.allows(cx.bytes(cost.memory));
        let is_module = matches!(route, Route::Halving | Route::Stepwise);
        let time = cost.time + if is_module { wasted / 2.0 } else { 0.0 };
        let rank = if fits { time } else { cost.memory };
        (cx.control.tuning.route != Some(route), !fits, rank as u128)
    };
    costs.into_iter().min_by_key(key).expect("elimination is there")
}

/// The highest power of the least variable that is not above the largest one, up to `most`.
fn reach(order: &TermOrder, variables: &[usize], most: usize) -> usize {
    let largest = Monomial::ONE.times(variables[variables.len() - 1]);
    let is_above = |&power: &usize| {
        order.compare(&Monomial::ONE.with(variables[0], power as u32), &largest).is_gt()
    };
    (2..=most).find(is_above).map_or(most, |power| power - 1)
}
