//! A few interpolants in characteristic 0, as the exact solutions of one linear system.
//!
//! Each further prime would cost a run of the method. A further p-adic digit costs n^2.
//!
//! **N is proved without G.** A prime proposes N. If the corners below its largest monomial are,
//! over Q, combinations of smaller members, then every monomial up to there is spanned by the members
//! below it. The members are independent modulo the prime, and so over Q. Hence they are N. General
//! points have no such corner at all.
//!
//! Over a number field whose primes seldom split, all interpolants and G are found this way.

use crate::arith::Vector;
use crate::control::Control;
use crate::error::Result;
use crate::ideal::methods::Method;
use crate::ideal::{Stats, lift, wrong_escalier};
use crate::kernel::narrow::Narrow;
use crate::linalg::Context;
use crate::matrix::Dependence;
use crate::points::PointSet;
use crate::poly::{Family, Monomial, Row, TermOrder};

/// Whether so many solutions are better found here than from many primes.
pub fn pays(solutions: usize, points: &PointSet, control: &Control) -> bool {
    solutions * points.field.degree() <= control.tuning.p_adic || !points.field.splits_often()
}

/// G for an image of the points modulo a word prime, and the name of the method that found it.
fn proposal(
    method: &Method,
    image: &PointSet,
    order: &TermOrder,
    control: &Control,
) -> Result<(Family, &'static str)> {
    let prime = image.field.characteristic().to_i64().expect("the prime is a word");
    let field = Narrow::new(prime as u32, control.tuning.isa);
    let run = method.run(Context::new(&field, control), image, order, &mut Stats::start())?;
    Ok((run.basis, run.method.name()))
}

/// G for affine points, and the name of the method that proposed N. A proposal is right if each of
/// its corners is exactly a combination of the members below it. `None` if each of the
/// few [images](lift::images) is unlucky.
pub fn basis(
    method: &Method,
    points: &PointSet,
    order: &TermOrder,
    control: &Control,
) -> Result<Option<(Family, &'static str)>> {
    for image in lift::images(points) {
        let (proposed, name) = proposal(method, &image, order, control)?;
        let escalier = &proposed.support.monomials;
        let count = escalier.len();
        let monomials: Vec<_> = escalier.iter().chain(proposed.leads()).cloned().collect();
        let vectors = points.conditions_of_monomials(&monomials, control)?;
        let dependence = Dependence::of(&points.field, &vectors, vectors.len(), count, control)?;
        assert!(dependence.independent.into_iter().eq(0..count), "N is independent at a prime");
        let mut rows = Vec::new();
        for (lead, (_, combination)) in proposed.leads().zip(dependence.dependent) {
            let is_below = |at: usize| order.compare(&escalier[at], lead).is_lt();
            if combination.nonzero().into_iter().all(is_below) {
                let tail: Vec<_> = combination.iter().map(|c| points.field.neg(&c)).collect();
                rows.push(Row::dense(Some(lead.clone()), tail));
            }
        }
        if rows.len() == proposed.rows.len() {
            let basis = Family { ring: points.ring(order), support: proposed.support, rows };
            return Ok(Some((basis, name)));
        }
    }
    Ok(None)
}

/// The coefficients of the interpolants over an escalier that is proved.
pub fn over(
    escalier: &[Monomial],
    points: &PointSet,
    values: &[Vector],
    control: &Control,
) -> Result<Vec<Vector>> {
    let members: Vec<_> = (0..escalier.len()).collect();
    solve(escalier, &members, points, values, control)?.ok_or_else(wrong_escalier)
}

/// The interpolants, unless N takes too many corners to prove or the first prime is unlucky.
pub fn with_unknown_escalier(
    method: &Method,
    points: &PointSet,
    order: &TermOrder,
    values: &[Vector],
    control: &Control,
) -> Result<Option<Family>> {
    let Some(image) = lift::images(points).next() else { return Ok(None) };
    let (basis, _) = proposal(method, &image, order, control)?;
    let escalier = &basis.support.monomials;
    let largest = escalier.last().expect("there is a point");
    let corners: Vec<_> =
        basis.leads().take_while(|lead| order.compare(lead, largest).is_lt()).collect();
    if !pays(corners.len() + values.len(), points, control) {
        return Ok(None);
    }
    let mut monomials: Vec<_> = escalier.iter().chain(corners.iter().copied()).cloned().collect();
    order.sort(&mut monomials);
    let members: Vec<_> =
        (0..monomials.len()).filter(|&at| !corners.contains(&&monomials[at])).collect();
    let rows = solve(&monomials, &members, points, values, control)?;
    Ok(rows.map(|rows| Family { ring: points.ring(order), ..basis.sibling(rows) }))
}

/// The coefficients over the monomials at the positions `members`, if those are the ones that are
/// independent of the monomials before them.
fn solve(
    monomials: &[Monomial],
    members: &[usize],
    points: &PointSet,
    values: &[Vector],
    control: &Control,
) -> Result<Option<Vec<Vector>>> {
    let count = points.conditions();
    let mut vectors = points.conditions_of_monomials(monomials, control)?;
    vectors.extend_from_slice(values);
    let dependence = Dependence::of(&points.field, &vectors, monomials.len(), count, control)?;
    let of_values = dependence.dependent.into_iter().skip(monomials.len() - members.len());
    Ok((dependence.independent == members)
        .then(|| of_values.map(|(_, combination)| combination).collect()))
}
