//! Results over Q and number fields from their images modulo many primes, with proof.
//!
//! 1. [`schedule`] hands out primes. A prime is of no use if it divides a denominator or merges two
//!    coordinates. Modulo any other, the job computes an [`Image`]. Over a number field the prime
//!    must split, and the images at all roots of the modulus are [joined](conjugates) into one.
//! 2. [`shape`] keeps the images that agree on the luckiest shape so far, and drops the others.
//! 3. [`fractions`] finds fractions with the residues that were kept, once they are enough. A guess at
//!    their [`Denominator`] lets it do with a third fewer.
//! 4. [`height`] makes "enough" so many that the fractions meet their conditions exactly.
//!
//! Stage 4 is the proof, and holds whichever primes were kept. An unlucky prime can only make the
//! loop go on for longer. What the exact conditions prove depends on what is lifted:
//!
//! - **G.** It has the leading monomials of a reduced basis modulo p, so n monomials lie outside
//!   them, and its other terms are among those. It vanishes on the points, so the true escalier
//!   lies inside these n monomials. That has n members too. So it is N, and G is the reduced basis.
//!   For projective points the same count is made in each degree: there, as many monomials lie
//!   outside as the conditions have rank modulo p, and that is at most their rank over Q.
//! - **Interpolants and Q.** They can meet their conditions over a wrong escalier too. So they are
//!   lifted only from primes that find the N that is proved, over which there is one solution.
//!   The pivots of Q are proved with it: a member is 0 modulo every kept prime at each point that
//!   comes before its pivot in the input, and the same bound shows that it is 0 there exactly.
//!
//! **The loop ends.** Each prime is of one of four kinds, and each kind has a bound.
//!
//! - It is unlucky. It then divides a fixed integer: the product of the denominators and of the norms
//!   of the differences of levels, of the minor of N, and of the minors that the pivots choose.
//! - It is kept, with the true shape. The coefficients are quotients of minors, and [`fractions`] is
//!   sure to find them once the kept primes have three times their bits, the slack and 256 more.
//! - It does not split. No bound on those is of use, so the [`schedule`] gives up if they are too many.
//! - It finds another N than the one that is asked for. That is unlucky too, but for a stored result,
//!   whose N may be wrong. So the schedule counts those as well.
//!
//! When the schedule gives up, the caller takes a way that needs no prime to split.

mod conjugates;
mod forecast;
mod height;
pub mod p_adic;
mod schedule;
mod shape;
#[cfg(test)]
mod tests;
pub mod word;

pub use schedule::primes;
pub use shape::Image;

use crate::arith::Vector;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::Reduction;
use crate::kernel::narrow::Narrow;
use crate::linalg::Context;
use crate::modular::{Denominator, Moduli, fractions, fractions_near};
use crate::parallel;
use crate::points::PointSet;
use crate::poly::{Family, Monomial, Row, TermOrder};
use forecast::is_surely_large;
use height::Height;
use schedule::{Fate, Schedule};
use shape::Shape;
use std::cmp::Ordering;

/// For each prime, a coefficient has a residue, and later a share of a numerator and a denominator.
const BYTES_PER_RESIDUE: f64 = 12.0;
/// What a fraction takes beside its digits.
const BYTES_PER_FRACTION: f64 = 128.0;
/// The decimal digits that a prime adds to a numerator: half of its own.
const DIGITS_PER_PRIME: usize = 4;
/// The search for a denominator costs a small share of a prime's work if there are so many
/// coefficients, and so many more for each prime so far.
const LEAST_FOR_SEARCH: usize = 1000;
const SEARCH_PER_PRIME: usize = 4;
/// The primes that [`images`] tries. Over a number field of degree d, at least one in d has a root
/// in the long run.
const IMAGE_PRIMES: usize = 4096;

/// What is to be lifted.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// G, which proves its own leading monomials.
    Basis,
    /// Polynomials over an escalier that is proved.
    OverEscalier {
        /// N, as the support of the polynomials lists it.
        escalier: &'a [Monomial],
        /// The most bits in a numerator or a denominator of a value that they must take, as
        /// `Field::fraction_bits` counts them.
        value_bits: usize,
    },
}

/// A result in characteristic 0.
pub struct Lifted {
    pub family: Family,
    /// As in [`Image`].
    pub pivots: Vec<usize>,
    /// The number of primes that it is from.
    pub primes: usize,
}

/// The images of one shape.
struct Collection {
    shape: Shape,
    /// The polynomials, with no coefficients yet.
    blank: Family,
    height: Height,
    primes: Vec<u32>,
    /// For each prime, the coefficients of each polynomial, as [`conjugates::image`] lists them.
    residues: Vec<Vec<Vector>>,
    /// The coefficients of the polynomials that are lifted already.
    lifted: Vec<Option<Vector>>,
    /// That of the last polynomial, which tends to be the largest. General points give all the same.
    denominator: Denominator,
}

impl Collection {
    fn new(shape: Shape, blank: Family, height: Height) -> Self {
        let lifted = vec![None; blank.rows.len()];
        // Each member of Q has a denominator of its own.
        let denominator =
            if shape.pivots.is_empty() { Denominator::new() } else { Denominator::Abandoned };
        Self { shape, blank, height, primes: Vec::new(), residues: Vec::new(), lifted, denominator }
    }

    fn add(&mut self, prime: u32, residues: Vec<Vector>) {
        if let Denominator::Sought(_) = self.denominator {
            let coefficients: usize = residues.iter().map(Vector::len).sum();
            if coefficients >= LEAST_FOR_SEARCH + SEARCH_PER_PRIME * self.primes.len() {
                self.denominator.add(prime, &residues[residues.len() - 1].typed());
            } else {
                self.denominator = Denominator::Abandoned;
            }
        }
        self.primes.push(prime);
        self.residues.push(residues);
    }

    fn has_denominator(&self) -> bool {
        matches!(self.denominator, Denominator::Found(_))
    }

    /// Refuses to go on if the coefficients would not fit with so many primes.
    fn reserve(&self, primes: usize, control: &Control) -> Result<()> {
        let coefficients: usize = self.residues[0].iter().map(Vector::len).sum();
        let each = primes as f64 * BYTES_PER_RESIDUE + BYTES_PER_FRACTION;
        control.reserve(coefficients as f64 * each, || {
            let bound = if primes > self.primes.len() { "about" } else { "more than" };
            format!(
                "a result over Q with coefficients of {bound} {} digits",
                DIGITS_PER_PRIME * primes
            )
        })
    }

    /// Lifts the polynomials that the primes suffice for, and tells whether that is all of them.
    fn try_to_lift(&mut self, degree: usize, control: &Control) -> Result<bool> {
        let moduli = Moduli::new(&self.primes);
        // It gives `None` if more primes are needed, which stops the other polynomials too.
        let lift = |(index, slot): (usize, &mut Option<Vector>)| {
            let images: Vec<_> = self.residues.iter().map(|rows| rows[index].typed()).collect();
            let images: Vec<&[u32]> = images.iter().map(|image| &**image).collect();
            let (residues, slack) = (moduli.vector(&images), self.height.slack);
            let near = match &self.denominator {
                Denominator::Found(guess) => {
                    fractions_near(&residues, guess, slack, control).ok()?
                }
                _ => None,
            };
            let found = near.or_else(|| fractions(&residues, slack, control).ok()?)?;
            *slot = Some(conjugates::elements(&found, degree).into());
            Some(())
        };
        // The last polynomial tends to be the largest, so it is tried first.
        let open = self.lifted.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()).rev();
        let is_whole = parallel::try_each(open, |slot| lift(slot).ok_or(())).is_ok();
        // The one error of `fractions` is an interruption.
        control.check()?;
        Ok(is_whole)
    }

    fn finish(self, points: &PointSet, order: &TermOrder) -> Lifted {
        let mut family = Family { ring: points.ring(order), ..self.blank };
        for (row, coefficients) in family.rows.iter_mut().zip(self.lifted) {
            row.coefficients = coefficients.expect("every polynomial is lifted");
        }
        Lifted { family, pivots: self.shape.pivots, primes: self.primes.len() }
    }
}

/// The points modulo one prime after another, as far as they stay distinct. Over a number field
/// each is the image at one root of the modulus, and primes without a root are passed over.
/// Few primes are tried, so a caller must be able to do without an image.
pub fn images(points: &PointSet) -> impl Iterator<Item = PointSet> {
    primes().take(IMAGE_PRIMES).filter_map(|prime| points.reduced(&points.field.reduction(prime)?))
}

/// Lifts the polynomials that `job` computes from the points modulo a prime. It may decline a prime.
/// `None` if too few primes split, or find the escalier of the goal.
pub fn lift(
    points: &PointSet,
    order: &TermOrder,
    goal: Goal,
    control: &Control,
    job: impl Fn(Context<Narrow>, &PointSet, &Reduction) -> Result<Option<Image>> + Sync,
) -> Result<Option<Lifted>> {
    if !points.field.splits_often() {
        return Ok(None);
    }
    let quiet = control.quiet();
    let mut schedule = Schedule::new();
    let mut best: Option<Collection> = None;
    while !schedule.is_futile() {
        // Stage 1
        let round = schedule.next_round()?;
        let done = best.as_ref().map_or(0, |best| best.primes.len());
        let expected = best.as_ref().map_or(0, |best| best.height.expected_primes);
        let compute = |&prime: &u32| {
            control.report("working modulo primes", done, expected.max(done + round.len()))?;
            let Some(splitting) = points.field.splitting(prime) else { return Ok(None) };
            let field = Narrow::new(prime, control.tuning.isa);
            let cx = Context::new(&field, &quiet).serial();
            conjugates::image(cx, &splitting, |reduction| match points.reduced(reduction) {
                Some(reduced) => job(cx, &reduced, reduction),
                None => Ok(None),
            })
            .map(Some)
        };
        let images = parallel::try_map::<_, Error>(round.len(), 1, &|at| compute(&round[at]))?;

        // Stage 2
        let had_denominator = best.as_ref().is_some_and(Collection::has_denominator);
        for (&prime, image) in round.iter().zip(images) {
            schedule.note(match image {
                None => Fate::Unsplit,
                Some(None) => Fate::Declined,
                Some(Some(image)) => collect(&mut best, prime, image, points, goal),
            });
        }

        // Stages 3 and 4
        if let Some(mut collection) = best.take() {
            let kept = collection.primes.len();
            collection.reserve(kept, control)?;
            let is_news = collection.has_denominator() && !had_denominator;
            if (schedule.is_time_to_lift() || is_news)
                && collection.try_to_lift(points.field.degree(), control)?
            {
                return Ok(Some(collection.finish(points, order)));
            }
            if let Goal::Basis = goal
                && is_surely_large(&collection.blank, points, &collection.height, kept)
            {
                collection.reserve(collection.height.expected_primes, control)?;
            }
            best = Some(collection);
        }
    }
    Ok(None)
}

/// Adds an image to the best collection, starts a better one with it, or drops it.
fn collect(
    best: &mut Option<Collection>,
    prime: u32,
    image: Image,
    points: &PointSet,
    goal: Goal,
) -> Fate {
    let Image { pivots, mut family } = image;
    let value_bits = match goal {
        Goal::Basis => 0,
        Goal::OverEscalier { escalier, value_bits } if escalier == family.support.monomials => {
            value_bits
        }
        Goal::OverEscalier { .. } => return Fate::OtherEscalier,
    };
    let shape = Shape { leads: family.leads().cloned().collect(), pivots };
    let luck = match best {
        Some(best) => shape.luck(&best.shape, &family.ring.order, points.projective),
        None => Ordering::Greater,
    };
    let take = |coefficients| std::mem::replace(coefficients, Vec::<u32>::new().into());
    let residues = family.rows.iter_mut().map(|row| take(&mut row.coefficients)).collect();
    let collection = match luck {
        Ordering::Less => return Fate::Declined,
        Ordering::Equal => {
            let best = best.as_mut().expect("the shape was compared with its own");
            let same_place = |(a, b): (&Row, &Row)| a.placement == b.placement;
            let is_alike = family.support.monomials == best.blank.support.monomials
                && family.rows.iter().zip(&best.blank.rows).all(same_place);
            assert!(is_alike, "images of one shape place their coefficients alike");
            best
        }
        Ordering::Greater => {
            let height = Height::of(&family, points, value_bits);
            best.insert(Collection::new(shape, family, height))
        }
    };
    collection.add(prime, residues);
    Fate::Kept
}
