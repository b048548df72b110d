//! Hermite interpolation from ordinary derivatives.
//!
//! Divided by their factorials they are Hasse derivatives, which are the conditions of a point set.

use super::interpolants;
use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::{Error, Placed, Result};
use crate::field::ToElement;
use crate::message::Message;
use crate::points::{Data, PointSet};
use crate::poly::{LowerView, Monomial, Polynomial, TermOrder, factorial};
use crate::sorting;

/// The Hasse derivatives that are prescribed at one point, divisors first.
type Prescribed = Vec<(Monomial, Scalar)>;

/// The polynomial with prescribed ordinary derivatives, spanned by the escalier of those conditions.
///
/// Each point, as it was written, gets pairs of a monomial and the derivative that it names. The
/// monomials of a point must be a lower set. To give the start of the list f, f_x, f_y, f_xx, ...,
/// zip it with [`Monomial::by_degree`].
///
/// ```
/// # use bm::*;
/// # let control = Control::default();
/// let points = PointSet::new(&Field::rationals(), [[0], [1]])?;
/// let data = [Monomial::by_degree(1)?.zip([0, 0]), Monomial::by_degree(1)?.zip([1, 0])];
/// assert_eq!(hermite(&points, data, &TermOrder::LEX, &control)?.to_string(), "-2*x^3 + 3*x^2");
/// # Ok::<(), Error>(())
/// ```
pub fn hermite<V: ToElement>(
    points: &PointSet,
    data: impl IntoIterator<Item: IntoIterator<Item = (Monomial, V)>>,
    order: &TermOrder,
    control: &Control,
) -> Result<Polynomial> {
    if !points.is_plain() {
        let message = "Hermite interpolation takes affine points without multiplicities";
        return Err(Error::Invalid(message.into()));
    }
    let given = hermite_data(points, data, control)?;
    let monomials =
        |pairs: &Prescribed| pairs.iter().map(|(monomial, _)| monomial.clone()).collect();
    let set =
        PointSet { derivatives: Some(given.iter().map(monomials).collect()), ..points.clone() };
    let values: Vec<_> = given.into_iter().flatten().map(|(_, value)| value).collect();
    Ok(interpolants(&set, order, &[Vector::from(values)], control)?.polynomial(0))
}

/// Checks the data, and gives those of each distinct point.
pub(crate) fn hermite_data<V: ToElement>(
    points: &PointSet,
    data: impl IntoIterator<Item: IntoIterator<Item = (Monomial, V)>>,
    control: &Control,
) -> Result<Vec<Prescribed>, Placed> {
    let mut given = Vec::new();
    for (place, pairs) in data.into_iter().enumerate() {
        control.check()?;
        given.push(prescribed(points, place, pairs)?);
    }
    let show = |pairs: &Prescribed| {
        let values: Vec<_> = pairs.iter().map(|(_, value)| points.field.text(value)).collect();
        format!("[{}]", values.join(", "))
    };
    points.by_point(given, Data::Derivatives, show)
}

/// Checks the data of the point that was written at `place`.
fn prescribed<V: ToElement>(
    points: &PointSet,
    place: usize,
    given: impl IntoIterator<Item = (Monomial, V)>,
) -> Result<Prescribed, Placed> {
    let ring = points.polynomial_ring();
    let field = &ring.field;
    let mut pairs = Vec::new();
    for (monomial, value) in given {
        ring.check_reach(monomial.reach())?;
        pairs.push((monomial, field.scalar(value)?));
    }
    // One order for all, so that the data of a repeated point can be compared.
    sorting::sort_by(&mut pairs, |(a, _), (b, _)| {
        a.degree().cmp(&b.degree()).then_with(|| TermOrder::LEX.compare(b, a))
    });
    let monomials: Vec<_> = pairs.iter().map(|(monomial, _)| monomial.clone()).collect();
    if monomials.is_empty() || LowerView::checked(&monomials, points.dimension()).is_err() {
        let message = Message::from("the data of point ")
            .position(place)
            .words(" must give the value, and with each derivative all the lower ones, once");
        return Err(Placed::new(Error::NotLowerSet, message));
    }
    for (monomial, value) in &mut pairs {
        let factor = factorial(monomial, field);
        if factor.is_zero() {
            let monomial = monomial.text(&ring.variables);
            return Err(Error::VanishingDerivative { field: field.to_string(), monomial }.into());
        }
        *value = field.div(value, &factor)?;
    }
    Ok(pairs)
}
