//! The routes to interpolants: directly, from many primes, p-adically, or by the Lagrange basis.

use crate::arith::{Entry, Scalar, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::field::{Field, with_arith};
use crate::ideal::lift::{self, Goal, Image, p_adic};
use crate::ideal::methods::{Method, Solved};
use crate::ideal::{Algorithm, Ideal, fitted_to, goes_through_primes};
use crate::linalg::{Context, Matrix, unit, view};
use crate::points::PointSet;
use crate::poly::{Family, Support, TermOrder};
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// The copies of the values that a method holds.
const COPIES: f64 = 4.0;
/// An elimination takes about one more run of `module` for so many conditions.
const CONDITIONS_PER_RERUN: usize = 400;
/// The most conditions for which one is kept.
const MOST_FACTORED: usize = 3000;
/// The memory of an entry of the Lagrange basis, in all its copies.
const LAGRANGE_BYTES: f64 = 20.0;
/// Values over Q are huge if they have more bits than this, and so many for each pair of conditions.
/// They would need a prime for every 31 bits, where the Lagrange basis needs far fewer.
const HUGE_BITS: usize = 2000;
const HUGE_BITS_PER_PAIR: usize = 16;

fn value_bits(values: &[Vector], field: &Field) -> usize {
    let bits = |value: Scalar| match value.as_code() {
        Some(number) => number.bits(),
        None => {
            let (above, below) = field.fraction_bits(&value);
            above.max(below)
        }
    };
    values.iter().flat_map(Vector::iter).map(bits).max().unwrap_or(0)
}

fn are_huge(values: &[Vector], points: &PointSet) -> bool {
    let for_pairs = HUGE_BITS_PER_PAIR.saturating_mul(points.conditions().saturating_pow(2));
    value_bits(values, &points.field) > HUGE_BITS.saturating_add(for_pairs)
}

/// The interpolant of each list of conditions. G is not computed if that can be helped.
pub fn interpolants(
    points: &PointSet,
    order: &TermOrder,
    values: &[Vector],
    control: &Control,
) -> Result<Family> {
    let points = &fitted_to(points, order)?;
    let by_ideal =
        || Algorithm::Fastest.run(points, order, control)?.interpolate_all(values, control);
    if points.projective || points.is_empty() || values.is_empty() {
        return by_ideal();
    }
    let method = Method::choose(points, order, control);
    if !goes_through_primes(points, control) {
        return directly(&method, None, points, order, None, values, control);
    } else if are_huge(values, points) {
        return by_ideal();
    } else if let Some(escalier) = method.evident_escalier(points, order) {
        return through_primes(
            &method,
            points,
            order,
            &Support::new(escalier, order),
            values,
            control,
        );
    }
    match p_adic::with_unknown_escalier(&method, points, order, values, control)? {
        Some(interpolants) => Ok(interpolants),
        None => by_ideal(),
    }
}

/// Interpolants in the field itself, from what a run left behind if there is that.
fn directly(
    method: &Method,
    solved: Option<&Solved>,
    points: &PointSet,
    order: &TermOrder,
    escalier: Option<&Arc<Support>>,
    values: &[Vector],
    control: &Control,
) -> Result<Family> {
    let interpolants = with_arith!(&points.field, control, |arith| {
        let cx = Context::new(arith, control);
        let entries = COPIES * values.len() as f64 * points.conditions() as f64;
        control.reserve(cx.bytes(entries), || format!("{} interpolants", values.len()))?;
        let values = values.iter().map(|row| row.typed().into_owned()).collect();
        method.interpolate(cx, solved, points, order, escalier, values)?
    });
    control.check()?;
    Ok(interpolants)
}

/// Interpolants in characteristic 0, given the escalier that is proved.
fn through_primes(
    method: &Method,
    points: &PointSet,
    order: &TermOrder,
    escalier: &Arc<Support>,
    values: &[Vector],
    control: &Control,
) -> Result<Family> {
    let value_bits = value_bits(values, &points.field);
    let goal = Goal::OverEscalier { escalier: &escalier.monomials, value_bits };
    let evident = method.is_evident().then_some(escalier);
    let lifted = lift::lift(points, order, goal, control, |cx, points, reduction| {
        let residue = |value: Scalar| Some(u32::from_scalar(&reduction.apply(&value)?));
        let residues = values.iter().map(|row| row.iter().map(residue).collect());
        let Some(values) = residues.collect() else { return Ok(None) };
        let family = method.interpolate(cx, None, points, order, evident, values)?;
        Ok(Some(Image { pivots: Vec::new(), family }))
    })?;
    if let Some(lifted) = lifted {
        return Ok(lifted.family);
    } else if let Method::Cartesian(_) = method {
        return directly(method, None, points, order, Some(escalier), values, control);
    }
    let blank = Family { ring: points.ring(order), support: escalier.clone(), rows: Vec::new() };
    Ok(blank.sibling(p_adic::over(&escalier.monomials, points, values, control)?))
}

impl Ideal {
    /// The interpolant of each list of conditions, over N as it is listed.
    pub(crate) fn interpolate_all(&self, values: &[Vector], control: &Control) -> Result<Family> {
        self.require_affine("interpolation")?;
        let points = &self.points;
        let escalier = &self.basis.support;
        if values.is_empty() || points.is_empty() {
            Ok(self.basis.sibling(vec![Vec::<Scalar>::new(); values.len()]))
        } else if let Some(Solved::Packed(solved)) = &self.solved {
            Ok(self.basis.sibling(solved.interpolate(values, control)?))
        } else if !goes_through_primes(points, control) {
            let solved = self.solved_for_interpolation(control)?;
            directly(&self.method, solved, points, self.order(), Some(escalier), values, control)
        } else if are_huge(values, points) {
            self.combine_lagrange_basis(values, control)
        } else if !self.method.is_evident() && p_adic::pays(values.len(), points, control) {
            Ok(self.basis.sibling(p_adic::over(&escalier.monomials, points, values, control)?))
        } else {
            through_primes(&self.method, points, self.order(), escalier, values, control)
        }
    }

    /// `module`, `bands` and `parts` leave nothing behind. Once they have run again as long as an elimination
    /// takes, one is made and kept, if it is small.
    fn solved_for_interpolation(&self, control: &Control) -> Result<Option<&Solved>> {
        if !matches!(self.method, Method::Module | Method::Bands | Method::Parts) {
            return Ok(self.solved.as_ref());
        }
        let count = self.points.conditions();
        let bytes = self.points.field.element_bytes() as f64 * (count as f64).powi(2);
        if self.factors.get().is_none()
            && self.reruns.fetch_add(1, Ordering::Relaxed) >= count / CONDITIONS_PER_RERUN
            && count <= MOST_FACTORED
            && control.allows(bytes)
        {
            let eliminated = Algorithm::Bm.run(&self.points, self.order(), control)?;
            self.factors.get_or_init(|| eliminated.solved.expect("an elimination leaves its work"));
        }
        Ok(self.factors.get())
    }

    fn combine_lagrange_basis(&self, values: &[Vector], control: &Control) -> Result<Family> {
        let count = self.points.conditions();
        let lagrange = self.lagrange_basis(control)?;
        let lagrange: Matrix<Scalar> =
            lagrange.rows.iter().map(|row| row.coefficients.iter().collect()).collect();
        let values: Matrix<Scalar> = values.iter().map(|row| row.iter().collect()).collect();
        let cx = Context::new(&self.points.field, control);
        Ok(self.basis.sibling(cx.product(
            &view(&values, 0..count),
            &view(&lagrange, 0..count),
            count,
        )?))
    }

    /// For each condition, the polynomial spanned by N that is 1 there and 0 at the others.
    pub(crate) fn lagrange_basis(&self, control: &Control) -> Result<Family> {
        let count = self.points.conditions();
        control.reserve(LAGRANGE_BYTES * count as f64 * count as f64, || {
            format!("a Lagrange basis for {count} points")
        })?;
        let units: Vec<_> =
            (0..count).map(|index| Vector::from(unit::<u32>(count, index))).collect();
        self.interpolate_all(&units, control)
    }
}
