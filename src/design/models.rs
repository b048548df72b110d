//! Every lower set that is a basis of the functions on the points.
//!
//! The search grows a lower set depth first. It takes the least corner that is not ruled out, and
//! tries it as a member, and then rules it out. So each lower set is met once, with its monomials
//! increasing. One echelon form grows and shrinks with the set, and a corner whose values depend on
//! the members is ruled out at once.

use crate::arith::{Arith, Entry};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::{Field, with_arith};
use crate::ideal::methods::bm_loop::exponent_caps;
use crate::ideal::methods::cartesian;
use crate::linalg::Context;
use crate::number::Number;
use crate::points::{Conditions, GridCells, PointSet, Powers};
use crate::poly::{LowerSet, Monomial, TermOrder, standing_multiples};
use crate::sorting;
use dashu_int::UBig;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

const ORDER: TermOrder = TermOrder::TDINLEX;
/// After so many steps for each condition without a model, branches are tested by their rank.
const PATIENCE: usize = 8;
/// Proved primes `2^bits - less` for which there are tuned kernels.
const PRIMES: [(usize, u8); 3] = [(31, 1), (61, 1), (255, 19)];

/// Every lower set whose monomials are a basis of the functions on some affine points: all the
/// models that a design identifies, also those that no term order gives.
///
/// Each lists its monomials by increasing [`TermOrder::TDINLEX`], and they are sorted as those lists are.
///
/// ```
/// # use bm::*;
/// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [0, -1], [1, 1], [-1, 1]])?;
/// assert_eq!(models(&points, &Control::default())?.len(), 3);
/// # Ok::<(), Error>(())
/// ```
pub fn models(points: &PointSet, control: &Control) -> Result<Vec<LowerSet>> {
    if points.projective {
        return Err(Error::InfiniteEscalier("a model".into()));
    }
    let ring = points.ring(&ORDER);
    // On a cartesian set, each monomial outside N depends on its own divisors.
    if points.is_plain()
        && let Some(grid) = GridCells::of(points)
    {
        return Ok(vec![LowerSet::known(ring, cartesian::escalier(points, &ORDER, &grid))]);
    }
    let image = faithful_image(points)?;
    let searched = image.as_ref().unwrap_or(points);
    let found = with_arith!(&searched.field, control, |arith| search(
        Context::new(arith, control),
        searched
    )?);
    Ok(found.into_iter().map(|monomials| LowerSet::known(ring.clone(), monomials)).collect())
}

/// Rational points modulo a prime that is larger than every minor that the search can meet, and
/// so divides none that is not 0.
fn faithful_image(points: &PointSet) -> Result<Option<PointSet>> {
    if !points.field.is_rationals() || points.is_empty() {
        return Ok(None);
    }
    // With the denominators of each point cleared, the entries of a minor are bounded by the values
    // of a monomial that all others divide. Hadamard's inequality bounds the minor.
    let count = points.conditions();
    let highest = exponent_caps(points).into_iter().map(|cap| cap.min(count as u32) - 1);
    let entry_bits = points.value_bits([&Monomial::from_exponents(highest)].into_iter());
    let minor_bits = count as f64 * (entry_bits as f64 + (count as f64).log2() / 2.0);
    for (bits, less) in PRIMES {
        if minor_bits + 2.0 < bits as f64 {
            return Ok(points.modulo(&Field::finite(Number::integer((UBig::ONE << bits) - less))?));
        }
    }
    Ok(None)
}

/// A lower set, and the echelon form of its conditions.
struct Growing<'a, A: Arith> {
    cx: Context<'a, A>,
    powers: Powers<'a, A>,
    caps: Vec<u32>,
    monomials: Vec<Monomial>,
    members: FxHashSet<Monomial>,
    /// For each member, a pivot and a row that is 1 there and 0 at the pivots before.
    rows: Vec<(usize, Vec<A::Elem>)>,
}

impl<A: Arith> Growing<'_, A> {
    /// Adds a monomial's row to the echelon form, unless it depends on those there.
    fn push_row(&mut self, monomial: &Monomial) -> bool {
        let arith = self.cx.arith;
        let mut row = self.powers.of(monomial).to_vec();
        for (pivot, earlier) in &self.rows {
            let factor = row[*pivot].clone();
            if !factor.is_zero() {
                arith.sub_scaled(&mut row[*pivot..], &factor, &earlier[*pivot..]);
            }
        }
        let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) else { return false };
        let inverse = arith.inv(&row[pivot]);
        arith.scale(&mut row[pivot..], &inverse);
        self.rows.push((pivot, row));
        true
    }

    /// Adds a corner, unless it depends on the members.
    fn push(&mut self, corner: &Monomial) -> bool {
        let is_independent = self.push_row(corner);
        if is_independent {
            self.monomials.push(corner.clone());
            self.members.insert(corner.clone());
        }
        is_independent
    }

    fn pop(&mut self) {
        self.rows.pop();
        self.members.remove(&self.monomials.pop().expect("the set has a member"));
    }

    /// The monomials that become corners with a new member, beside the members and the `assumed`.
    fn opened_by(&self, member: &Monomial, assumed: &FxHashSet<Monomial>) -> Vec<Monomial> {
        let variables = (0..self.caps.len())
            .filter(|&variable| member.exponent(variable) + 1 < self.caps[variable]);
        let is_member =
            |parent: &Monomial| self.members.contains(parent) || assumed.contains(parent);
        standing_multiples(member, variables, is_member).collect()
    }

    /// Whether the set can grow by so many monomials from these corners, whatever their values.
    fn has_room(&self, corners: &[Monomial], wanted: usize) -> bool {
        if corners.len() >= wanted {
            return true;
        }
        let mut assumed = FxHashSet::default();
        let mut waiting = corners.to_vec();
        while assumed.len() + waiting.len() < wanted {
            let Some(next) = waiting.pop() else { return false };
            waiting.extend(self.opened_by(&next, &assumed));
            assumed.insert(next);
        }
        true
    }

    /// Whether the members, these corners and the multiples that they may open span all `count`
    /// conditions. That is a sharper test than for room, and a dearer one.
    fn can_span(&mut self, corners: &[Monomial], count: usize) -> Result<bool> {
        let mut assumed = FxHashSet::default();
        let mut waiting: VecDeque<_> = corners.iter().rev().cloned().collect();
        while self.rows.len() < count
            && let Some(next) = waiting.pop_front()
        {
            self.cx.control.check()?;
            let divisors = next.factors().map(|(_, exponent)| exponent as usize + 1);
            if divisors.fold(1, usize::saturating_mul) <= count {
                self.push_row(&next);
                waiting.extend(self.opened_by(&next, &assumed));
                assumed.insert(next);
            }
        }
        let spans = self.rows.len() == count;
        self.rows.truncate(self.monomials.len());
        Ok(spans)
    }
}

fn search<A: Arith>(cx: Context<A>, points: &PointSet) -> Result<Vec<Vec<Monomial>>> {
    let count = points.conditions();
    if count == 0 {
        return Ok(vec![Vec::new()]);
    }
    cx.control.reserve(cx.bytes(count as f64 * count as f64), || {
        format!("a matrix of {count} by {count}")
    })?;
    let conditions = Conditions::of(points);
    let mut set = Growing {
        cx,
        powers: Powers::new(cx.arith, &conditions),
        caps: exponent_caps(points),
        monomials: Vec::new(),
        members: FxHashSet::default(),
        rows: Vec::new(),
    };
    let mut found = Vec::new();
    // For the set and each that it grew from, the corners that are not ruled out, the least last.
    let mut stack = vec![vec![Monomial::ONE]];
    // The steps since a model was found.
    let mut idle = 0;
    while let Some(corners) = stack.last_mut() {
        cx.control.check()?;
        idle += 1;
        let is_stuck = idle > PATIENCE * count;
        if !set.has_room(corners, count - set.monomials.len())
            || (is_stuck && !set.can_span(corners, count)?)
        {
            stack.pop();
            if !stack.is_empty() {
                set.pop();
            }
            continue;
        }
        let corner = corners.pop().expect("a set with room has a corner");
        if !set.push(&corner) {
            continue;
        }
        if set.monomials.len() == count {
            idle = 0;
            found.push(set.monomials.clone());
            set.pop();
            cx.control.report_count("models", found.len())?;
            let bytes = Monomial::BYTES * (found.len() * (count + 1)) as f64;
            cx.control.reserve(bytes, || format!("a list of more than {} models", found.len()))?;
            continue;
        }
        let mut next = corners.clone();
        next.extend(set.opened_by(&corner, &FxHashSet::default()));
        sorting::sort_by(&mut next, |a, b| ORDER.compare(b, a));
        stack.push(next);
    }
    Ok(found)
}
