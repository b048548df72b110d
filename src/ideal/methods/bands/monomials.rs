//! From combinations of the Newton basis to combinations of monomials.
//!
//! Row k of L is the k-th monomial of N in the Newton basis. It is its parent's row times a band, and
//! L is unit lower triangular. Solving `x * L = v` needs the rows from the last up, but they are made
//! from the first down, and all of them would take memory n^2. So they are cut into *stripes*. A first
//! pass keeps the few rows from which each stripe starts, and a second makes the stripes again, last
//! first.
//!
//! A stripe is made a *panel* of columns at a time, which stays in the cache and needs no other panel.
//! A product by a band reads a little beyond its columns, so neighbouring panels overlap.

use super::newton::Newton;
use super::{Few, Round};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A panel has so many times the columns that its stripe has rows, so that the overlap is small.
const PANEL_STRIPES: usize = 24;
/// The rows of L that are subtracted together, at least.
const BATCH: usize = 32;
/// What an entry of L costs to make, at least, in multiply-adds.
const ENTRY_COST: usize = 16;

/// Rows of L by their place, or some columns of them.
type Rows<E> = FxHashMap<usize, Vec<E>>;

/// Consecutive rounds.
struct Stripe<'a, E> {
    rounds: &'a [Round],
    /// The earlier rows that it comes from.
    seeds: Rows<E>,
}

impl<E> Stripe<'_, E> {
    fn members(&self) -> Range<usize> {
        self.rounds[0].members.start..self.rounds[self.rounds.len() - 1].members.end
    }
}

/// What a stripe leaves on some columns.
struct Panel<E> {
    /// The rows that later stripes come from.
    seeds: Rows<E>,
    corners: Matrix<E>,
}

/// Told the places of some rows, and those rows on the columns of a panel.
type Visit<'a, E> = &'a mut dyn FnMut(Range<usize>, &[&[E]]) -> Result<()>;

struct Maker<'a, A: Arith> {
    cx: Context<'a, A>,
    newton: &'a Newton<A::Elem>,
    /// For each row, the end in N of the last round that it is a parent in.
    needed_until: Vec<usize>,
}

/// The corners, if they are wanted, and then some combinations of the members, each as a combination
/// of the monomials of N.
pub fn solve<A: Arith>(
    cx: Context<A>,
    newton: &Newton<A::Elem>,
    with_corners: bool,
    mut combinations: Matrix<A::Elem>,
) -> Result<Matrix<A::Elem>> {
    let count = newton.escalier.steps.len();
    let mut needed_until = vec![0; count];
    for round in &newton.rounds[1..] {
        let steps = &newton.escalier.steps[round.members.clone()];
        for step in steps.iter().chain(&newton.corners.steps[round.corners.clone()]) {
            needed_until[step.parent] = round.members.end + 1;
        }
    }
    let quiet = cx.control.quiet();
    let maker = Maker { cx: cx.with_control(&quiet), newton, needed_until };
    let height = stripe_height(cx, newton)?;

    let mut stripes = Vec::new();
    let mut rows = Vec::new();
    let mut seeds = Rows::from_iter([(0, vec![A::Elem::ONE])]);
    let mut rest = &newton.rounds[1..];
    while let Some(first) = rest.first() {
        let share = first.members.start as f64 / count as f64;
        cx.control.report_share("writing the monomials", share * share)?;
        let is_within = |round: &Round| round.members.start < first.members.start + height;
        let rounds = rest.split_off(..rest.partition_point(is_within)).expect("it is a part");
        let stripe = Stripe { rounds, seeds };
        let mut whole = maker.whole(&stripe, height, with_corners)?;
        rows.append(&mut whole.corners);
        seeds = whole.seeds;
        stripes.push(stripe);
    }

    rows.append(&mut combinations);
    for stripe in stripes.into_iter().rev() {
        let share = stripe.members().end as f64 / count as f64;
        cx.control.report_share("back substitution", 1.0 - share * share)?;
        maker.substitute(&stripe, height, &mut rows)?;
    }
    Ok(rows)
}

/// The rows in a stripe. The seeds of all stripes and the diagonal block of one take about as much
/// memory, unless the band is thin: panels should then fit the cache.
fn stripe_height<A: Arith>(cx: Context<A>, newton: &Newton<A::Elem>) -> Result<usize> {
    let count = newton.escalier.steps.len() as f64;
    let squares = newton.rounds.iter().map(|round| (round.members.len() as f64).powi(2));
    let width = squares.sum::<f64>() / count;
    let balanced = (width * count * count / 4.0).cbrt();
    let height = balanced.min(width * count.sqrt() / 2.0);
    let height = cx.control.tuning.stripe.unwrap_or(height.max(256.0) as usize);
    let rows = newton.corners.steps.len() as f64 + width * count / (2.0 * height as f64);
    cx.control.reserve(cx.bytes(rows * count + (height as f64).powi(2)), || {
        format!("a basis of {} polynomials with {count} terms", newton.corners.steps.len())
    })?;
    Ok(height)
}

impl<A: Arith> Maker<'_, A> {
    /// The columns before `end` as panels, and the number of threads that they are worth. Where the
    /// bands are wide, a panel would read far to its left, and takes those columns in.
    fn panels(
        &self,
        stripe: &Stripe<A::Elem>,
        end: usize,
        height: usize,
    ) -> (Vec<Range<usize>>, usize) {
        let threads = self.cx.threads((end * height).saturating_mul(ENTRY_COST));
        let count = end.div_ceil(PANEL_STRIPES * height).next_multiple_of(threads);
        let width = end.div_ceil(count);
        let mut panels = Vec::new();
        let mut end = end;
        while end > 0 {
            let mut start = end.saturating_sub(width);
            while start > 0 && self.reach(stripe, start) > width {
                start = start.saturating_sub(width);
            }
            panels.push(start..end);
            end = start;
        }
        panels.reverse();
        (panels, threads)
    }

    /// About how many columns to the left of one a stripe reads.
    fn reach(&self, stripe: &Stripe<A::Elem>, column: usize) -> usize {
        let sources = self.newton.bands.iter().map(|band| band.sources(column..column + 1).start);
        (column - sources.fold(column, usize::min)).saturating_mul(stripe.rounds.len())
    }

    /// What a stripe leaves on all its columns.
    fn whole(
        &self,
        stripe: &Stripe<A::Elem>,
        height: usize,
        with_corners: bool,
    ) -> Result<Panel<A::Elem>> {
        let (ranges, threads) = self.panels(stripe, stripe.members().end, height);
        let mut panels: Vec<_> = ranges.iter().map(|_| None).collect();
        let jobs = ranges.into_iter().zip(&mut panels).collect();
        self.cx.for_each(threads, jobs, |(columns, slot)| {
            *slot = Some(self.panel(
                self.cx.serial(),
                stripe,
                columns,
                with_corners,
                &mut |_, _| Ok(()),
            )?);
            Ok(())
        })?;
        let mut panels = panels.into_iter().map(|panel| panel.expect("each panel is made"));
        let mut whole = panels.next().expect("there is a column");
        for panel in panels {
            for (place, mut part) in panel.seeds {
                whole.seeds.get_mut(&place).expect("panels have the same rows").append(&mut part);
            }
            for (corner, mut part) in whole.corners.iter_mut().zip(panel.corners) {
                corner.append(&mut part);
            }
        }
        whole.seeds.values_mut().for_each(Vec::shrink_to_fit);
        Ok(whole)
    }

    /// Solves for the coefficients of a stripe's monomials, and subtracts their rows. Each of `rows`
    /// ends where a stripe does, and none is longer than the next.
    fn substitute(
        &self,
        stripe: &Stripe<A::Elem>,
        height: usize,
        rows: &mut [Vec<A::Elem>],
    ) -> Result<()> {
        let members = stripe.members();
        if members.is_empty() {
            return Ok(());
        }
        let first = rows.partition_point(|row| row.len() <= members.start);
        let rows = &mut rows[first..];
        let mut triangle = Vec::with_capacity(members.len());
        self.panel(self.cx, stripe, members.clone(), false, &mut |_, made| {
            triangle.extend(made.iter().map(|row| row.to_vec()));
            Ok(())
        })?;
        let mut found: Matrix<_> = rows.iter().map(|row| row[members.clone()].to_vec()).collect();
        self.cx.solve_lower(&mut found, &triangle, 0)?;
        drop(triangle);

        let (ranges, threads) = self.panels(stripe, members.start, height);
        let mut jobs: Vec<_> = ranges.into_iter().map(|columns| (columns, Vec::new())).collect();
        for (row, found) in rows.iter_mut().zip(&found) {
            row[members.clone()].clone_from_slice(found);
            let mut rest = &mut row[..];
            for (columns, parts) in &mut jobs {
                parts
                    .push(rest.split_off_mut(..columns.len()).expect("the row reaches the stripe"));
            }
        }
        let cx = self.cx.serial();
        self.cx.for_each(threads, jobs, |(columns, mut parts)| {
            let mut subtract = |places: Range<usize>, made: &[&[A::Elem]]| {
                let own = places.start - members.start..places.end - members.start;
                cx.sub_product(&mut parts, &view(&found, own), made)
            };
            self.panel(cx, stripe, columns, false, &mut subtract).map(drop)
        })
    }

    /// Makes the rows of a stripe on some columns.
    fn panel(
        &self,
        cx: Context<A>,
        stripe: &Stripe<A::Elem>,
        columns: Range<usize>,
        with_corners: bool,
        visit: Visit<A::Elem>,
    ) -> Result<Panel<A::Elem>> {
        let Newton { escalier, corners, bands, .. } = self.newton;
        let steps_of = |round: &Round| {
            let own = if with_corners { &corners.steps[round.corners.clone()] } else { &[] };
            escalier.steps[round.members.clone()].iter().chain(own)
        };
        // The variables of each round, and the columns on which it is needed, from the last back.
        let mut plans = Vec::with_capacity(stripe.rounds.len());
        let mut held = columns.clone();
        for round in stripe.rounds.iter().rev() {
            // The rows are 0 beyond the round's own end.
            let needed = held.start..held.end.min(round.members.end);
            let mut variables = Few::new();
            for step in steps_of(round) {
                if !variables.contains(&step.variable) {
                    variables.push(step.variable);
                    let sources = bands[step.variable].sources(needed.clone());
                    held = held.start.min(sources.start)..held.end.max(sources.end);
                }
            }
            plans.push((round, variables, needed));
        }

        let own = columns.start - held.start..columns.end - held.start;
        let mut rows = Rows::default();
        for (&place, seed) in &stripe.seeds {
            let mut row = seed[held.start.min(seed.len())..held.end.min(seed.len())].to_vec();
            row.resize(held.len(), A::Elem::ZERO);
            rows.insert(place, row);
        }
        let mut made_corners = Vec::new();
        let mut spare: Matrix<A::Elem> = Vec::new();
        let mut visited = stripe.members().start;
        while let Some((round, variables, needed)) = plans.pop() {
            cx.control.check()?;
            // A row that is used again is 0 beyond the end of its old round, and so beyond this one's.
            let blank = |_| spare.pop().unwrap_or_else(|| vec![A::Elem::ZERO; held.len()]);
            let mut made: Few<_> = steps_of(round).map(blank).collect();
            for variable in variables {
                let mut products = Few::new();
                let mut parents = Few::new();
                for (row, step) in made.iter_mut().zip(steps_of(round)) {
                    if step.variable == variable {
                        products.push(&mut row[..]);
                        parents.push(&rows[&step.parent][..]);
                    }
                }
                bands[variable].multiply(
                    cx,
                    &mut products,
                    &parents,
                    needed.clone(),
                    held.start,
                )?;
            }
            let of_corners = made.drain(round.members.len()..);
            made_corners.extend(of_corners.map(|row| row[own.clone()].to_vec()));
            rows.extend(round.members.clone().zip(made));

            let end = round.members.end;
            if end >= visited + BATCH || plans.is_empty() {
                let batch: Vec<_> =
                    (visited..end).map(|place| &rows[&place][own.clone()]).collect();
                visit(visited..end, &batch)?;
                visited = end;
                let done = rows.extract_if(|&place, _| self.needed_until[place] <= end);
                spare.extend(done.map(|(_, row)| row));
            }
        }
        let seeds = rows.into_iter().map(|(place, row)| (place, row[own.clone()].to_vec()));
        Ok(Panel { seeds: seeds.collect(), corners: made_corners })
    }
}
