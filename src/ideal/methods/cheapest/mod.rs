//! The choice between the methods that serve any affine set: `module`, `bands` and `elimination`.
//!
//! A [sample] shows the relations of low degree, from which [outline] guesses N. The method that
//! [costs] least for that N runs. If `module` finds the guess wrong, the choice is made again with
//! what it has learnt. The other two need no guess.

mod costs;
mod outline;
mod sample;

use super::module::{self, Ending, Pace};
use super::{Method, Wanted, bands};
use crate::arith::Arith;
use crate::control::Route;
use crate::error::Result;
use crate::linalg::Context;
use crate::points::PointSet;
use crate::poly::{Family, Monomial, TermOrder};
use costs::Job;
use sample::Sampled;

/// The most times that the positions of the module are guessed.
const GUESSES: u32 = 6;
/// A guess allows for so many monomials that depend on others by chance, or for one in so many.
const SPARE: usize = 16;
const SPARE_PARTS: usize = 16;
/// After a failure it has further positions: one for so many, times 3 for each failure.
const MORE_PARTS: usize = 24;
/// The time of a multiply-add in a row operation, where matrix products have a kernel.
const ROW_COST: f64 = 8.0;
/// Elimination on bits is so many times as fast as that on words.
const PACKED_GAIN: f64 = 20.0;

/// Whether elimination is so surely the cheapest that a look at the points would not pay.
pub fn is_plainly_elimination(points: &PointSet, control: &crate::Control) -> bool {
    // Over F2 the exponents are 0 and 1, so N is never narrow.
    let is_boolean = points.field.is_f2() && points.derivatives.is_none();
    let least = control.tuning.least_planned / if points.field.has_fast_products() { 1 } else { 4 };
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
    let count = points.conditions();
    let job = Job {
        count,
        dimension: points.dimension(),
        passengers: wanted.passengers.len(),
        room: points.field.room(),
        row_cost: if A::FAST_PRODUCT { ROW_COST } else { 1.0 },
    };
    let variables = order.variables(points.dimension());
    let reach = reach(order, &variables, count);
    let Sampled { mut leads, is_rough } = sample::examine(cx, points, order)?;
    let mut paces = vec![(Route::Halving, Pace::Halving), (Route::Stepwise, Pace::Stepwise)];
    // The module would fail on a rough guess. Bands need none, and suit a graded order.
    if is_rough && reach == 1 && cx.control.tuning.route.is_none() {
        paces.clear();
    }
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
        let mut elimination = job.elimination(&widths);
        if points.field.is_f2() {
            elimination.time /= PACKED_GAIN;
        }
        let mut costs =
            vec![(Route::Elimination, elimination), (Route::Bands, job.bands(&widths, reach))];
        let commonest = outline::commonest_variable(&outline, points.dimension());
        if commonest != outline.variable && !paces.is_empty() {
            outline = guess(commonest)?;
        }
        outline.is_likely &= wasted == 0.0;
        costs.extend(
            paces.iter().filter_map(|&(route, pace)| Some((route, job.module(&outline, pace)?))),
        );

        // Half of what the module has wasted counts against it, so it hands over after a few tries.
        let key = |&(route, cost): &(Route, costs::Cost)| {
            let fits = cx.control.allows(cx.bytes(cost.memory));
            let is_module = matches!(route, Route::Halving | Route::Stepwise);
            let time = cost.time + if is_module { wasted / 2.0 } else { 0.0 };
            let rank = if fits { time } else { cost.memory };
            (cx.control.tuning.route != Some(route), !fits, rank as u128)
        };
        let (route, cost) = costs.into_iter().min_by_key(key).expect("elimination is there");
        wasted += cost.time;
        let pace = match route {
            Route::Elimination => return Ok(None),
            Route::Bands => {
                return Ok(Some((bands::run(cx, points, order, wanted)?, Method::Bands)));
            }
            Route::Halving => Pace::Halving,
            Route::Stepwise => Pace::Stepwise,
        };
        match module::run(cx, points, order, &outline, pace, wanted)? {
            Ending::Done(family) => return Ok(Some((family, Method::Module))),
            Ending::Unsuited => paces.retain(|&(_, other)| other != pace),
            Ending::TooFewPositions(mut found) => {
                if is_rough {
                    leads.clear();
                }
                leads.append(&mut found);
                failures += 1;
                if failures == GUESSES {
                    paces.clear();
                }
            }
        }
    }
}

/// The highest power of the least variable that is not above the largest one, up to `most`.
fn reach(order: &TermOrder, variables: &[usize], most: usize) -> usize {
    let largest = Monomial::ONE.times(variables[variables.len() - 1]);
    let is_above = |&power: &usize| {
        order.compare(&Monomial::ONE.with(variables[0], power as u32), &largest).is_gt()
    };
    (2..=most).find(is_above).map_or(most, |power| power - 1)
}
