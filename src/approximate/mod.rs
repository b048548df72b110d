//! Polynomials that almost vanish on measured points: Fassino's numerical Buchberger-Möller
//! algorithm (NBM).
//!
//! Each candidate t is fitted by least squares on the columns M of N. That gives g = t - fit, whose
//! values are the residual rho. Moving the points within the tolerances changes those values, to first
//! order, by at most D: the sum over the variables of tolerance times |dg/dv|. If |rho| exceeds
//! |I - M M^+| D in some entry, no such move makes t dependent, and it joins N. Otherwise g joins G.
//!
//! N holds every proper divisor of t. So replacing each power by any polynomial of its degree in the
//! same variable changes neither the span of M nor, up to a factor, g; and that factor is on both sides
//! of the test. The [`fitter`] uses this to work on Chebyshev polynomials of coordinates between -1
//! and 1, and the [`frame`] leads there and back.

mod fitter;
mod frame;
mod span;
#[cfg(test)]
mod tests;
mod witness;
mod zeros;

use crate::control::Control;
#[cfg(feature = "lang")]
use crate::error::ensure;
use crate::error::{Error, Result, counted};
use crate::ideal::methods::frontier::Frontier;
use crate::number::Number;
use crate::points::PointSet;
use crate::poly::{LowerSet, Monomial, Polynomial, TermOrder};
use fitter::{Fitter, Verdict};
use frame::Frame;
#[cfg(feature = "lang")]
use rustc_hash::FxHashSet;

/// The result of [`approximate`]. It is no ideal: its polynomials need not have a common zero.
#[derive(Clone, Debug)]
pub struct Approximation {
    pub(crate) points: PointSet,
    pub(crate) tolerances: Vec<Number>,
    pub(crate) escalier: LowerSet,
    pub(crate) polynomials: Vec<Polynomial>,
    /// The first monomial that double precision has kept out of N, where the tolerance may not have.
    /// It is not stored.
    #[cfg_attr(not(any(feature = "lang", test)), expect(dead_code, reason = "for a warning"))]
    pub(crate) lost: Option<Monomial>,
}

/// The monomials that stay independent when rational points move within some tolerances, and the
/// polynomials that almost vanish. There is one tolerance for all variables, or one for each.
///
/// This is the only function that rounds. A residual at rounding level counts as zero.
///
/// ```
/// # use bm::*;
/// # let control = Control::default();
/// let points = PointSet::new(&Field::rationals(), [[0, 0], [100, 202], [200, 399], [300, 601]])?;
/// let near = approximate(&points, [10], &TermOrder::TDINLEX, &control)?;
/// assert_eq!(near.polynomials()[0].degree(), Some(1));
/// # Ok::<(), Error>(())
/// ```
pub fn approximate(
    points: &PointSet,
    tolerances: impl IntoIterator<Item: Into<Number>>,
    order: &TermOrder,
    control: &Control,
) -> Result<Approximation> {
    require_measured(points, order)?;
    let tolerances = one_for_each(tolerances.into_iter().map(Into::into).collect(), points)?;
    let ring = points.ring(order);
    let frame = Frame::around(points, control)?;
    let coordinates = frame.coordinates(points, control)?;
    let mut fitter = Fitter::new(points, coordinates, frame.lengths(&tolerances), control);
    let mut frontier = Frontier::new(order, vec![u32::MAX; points.dimension()], &[]);
    frontier.open([Monomial::ONE]);
    let mut polynomials = Vec::new();
    let mut bytes = 0;
    while let Some(candidate) = frontier.draw(1, true).pop() {
        control.report_count("monomials in N", fitter.escalier().len())?;
        if let Verdict::Dependent(fit) = fitter.offer(&candidate)? {
            frontier.withdraw(&candidate);
            let g = frame.polynomial(&ring, &candidate, fitter.escalier(), &fit, control)?;
            bytes += g.each_term().map(|(m, c)| size_of_val(m) + c.bytes()).sum::<usize>();
            control.reserve(bytes as f64, || "this list of polynomials".into())?;
            polynomials.push(g);
        }
    }
    let escalier = LowerSet::known(ring, fitter.escalier().to_vec());
    Ok(Approximation {
        points: points.clone(),
        tolerances,
        escalier,
        polynomials,
        lost: fitter.lost,
    })
}

fn require_measured(points: &PointSet, order: &TermOrder) -> Result<()> {
    if !points.field.is_rationals() {
        return Err(Error::NoDistance(points.field.to_string()));
    }
    if !points.is_plain() {
        let message = "a tolerance needs affine points without multiplicities";
        return Err(Error::Invalid(message.into()));
    }
    order.check_dimension(points.dimension())
}

fn one_for_each(tolerances: Vec<Number>, points: &PointSet) -> Result<Vec<Number>> {
    if let Some(negative) = tolerances.iter().find(|tolerance| tolerance.is_negative()) {
        return Err(Error::Invalid(format!("the tolerance {negative} is negative")));
    }
    match &tolerances[..] {
        [only] => Ok(vec![only.clone(); points.dimension()]),
        each if each.len() == points.dimension() => Ok(tolerances),
        other => Err(Error::WrongSize(format!(
            "there are {} for {}",
            counted(other.len(), "tolerance"),
            counted(points.dimension(), "variable")
        ))),
    }
}

impl Approximation {
    /// What an earlier run has found, if its parts fit together. Each must have been checked.
    #[cfg(feature = "lang")]
    pub(crate) fn restored(
        points: PointSet,
        tolerances: Vec<Number>,
        escalier: LowerSet,
        polynomials: Vec<Polynomial>,
        control: &Control,
    ) -> Result<Self> {
        let ring = escalier.ring();
        require_measured(&points, &ring.order)?;
        let tolerances = one_for_each(tolerances, &points)?;
        let is_listed = *ring == points.ring(&ring.order)
            && escalier.len() <= points.len()
            && escalier.monomials().is_sorted_by(|a, b| ring.order.compare(a, b).is_lt());
        ensure(is_listed, || "N does not belong to the points".into())?;
        let corners = escalier.corners(&ring.order, control)?;
        let members: FxHashSet<_> = escalier.monomials().iter().collect();
        let belongs = |(g, corner): (&Polynomial, &Monomial)| {
            g.ring == *ring
                && g.terms.first().is_some_and(|(lead, c)| lead == corner && c.is_one())
                && g.monomials().skip(1).all(|monomial| members.contains(monomial))
        };
        let is_sound =
            polynomials.len() == corners.len() && polynomials.iter().zip(&corners).all(belongs);
        ensure(is_sound, || "G does not have one member for each corner of N".into())?;
        Ok(Self { points, tolerances, escalier, polynomials, lost: None })
    }

    /// N, increasing. Its ring has the order.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0], [1], [100]])?;
    /// let near = approximate(&points, [2], &TermOrder::LEX, &Control::default())?;
    /// assert_eq!(near.lower_set().len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn lower_set(&self) -> &LowerSet {
        &self.escalier
    }

    /// G: a monic polynomial for each corner of N, increasing. The coefficients are decimals, with
    /// enough digits that rounding them hardly changes the values on the points.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[10], [11]])?;
    /// let near = approximate(&points, [2], &TermOrder::LEX, &Control::default())?;
    /// assert_eq!(near.polynomials()[0].to_string(), "x - 21/2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }

    /// The points that were given.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[10], [11]])?;
    /// assert_eq!(approximate(&points, [2], &TermOrder::LEX, &Control::default())?.points().len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn points(&self) -> &PointSet {
        &self.points
    }

    /// The tolerance of each variable.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[10, 7]])?;
    /// let near = approximate(&points, [2], &TermOrder::LEX, &Control::default())?;
    /// assert_eq!(near.tolerances(), [2.into(), 2.into()]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn tolerances(&self) -> &[Number] {
        &self.tolerances
    }
}
