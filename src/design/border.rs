//! A model that need not come from a term order: its border basis, and interpolation by it.

use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::{Error, Result, counted};
use crate::field::ToElement;
use crate::ideal::conditions;
use crate::matrix::Dependence;
use crate::points::PointSet;
use crate::poly::{
    Family, LowerSet, LowerView, Monomial, Polynomial, PolynomialList, Ring, Row, Support,
};

/// A lower set in the ring of some points.
struct Model<'a> {
    points: &'a PointSet,
    ring: Ring,
    monomials: Vec<Monomial>,
}

impl<'a> Model<'a> {
    fn new(points: &'a PointSet, model: &LowerSet) -> Result<Self> {
        if points.projective {
            return Err(Error::InfiniteEscalier("a model".into()));
        }
        if model.len() != points.conditions() {
            let needed = counted(points.conditions(), "monomial");
            let given = model.len();
            return Err(Error::WrongSize(format!(
                "a model of these points has {needed}, not {given}"
            )));
        }
        let own = &model.ring.order;
        let fits = own.check_dimension(points.dimension()).is_ok();
        let ring = points.ring(&if fits { own.clone() } else { Default::default() });
        let monomial =
            |member: Polynomial| member.as_monomial().expect("a member is a monomial").clone();
        let monomials = model.polynomials(&ring)?.into_iter().map(monomial).collect();
        Ok(Self { points, ring, monomials })
    }

    /// The combination of the model that has each list of conditions.
    fn express(&self, targets: Vec<Vector>, control: &Control) -> Result<Family> {
        let count = self.monomials.len();
        let mut vectors = self.points.conditions_of_monomials(&self.monomials, control)?;
        vectors.extend(targets);
        let Dependence { dependent, .. } =
            Dependence::of(&self.points.field, &vectors, count, count, control)?;
        let support = Support::new(self.monomials.clone(), &self.ring.order);
        let first_dependent = dependent.first().map(|(position, _)| *position);
        let rows =
            dependent.into_iter().map(|(_, combination)| Row::dense(None, combination)).collect();
        let family = Family { ring: self.ring.clone(), support, rows };
        match first_dependent.filter(|&position| position < count) {
            Some(position) => Err(Error::Aliased {
                term: self.monomials[position].text(&self.ring.variables),
                alias: family.polynomial(0).to_string(),
            }),
            None => Ok(family),
        }
    }
}

/// For each monomial on the border of a model, increasing, that monomial less its interpolant.
///
/// ```
/// # use bm::*;
/// # let control = Control::default();
/// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 2]])?;
/// let model = &models(&points, &control)?[0];
/// let basis = border_basis(&points, model, &control)?;
/// assert_eq!(basis[0].to_string(), "x - 1/2*y");
/// # Ok::<(), Error>(())
/// ```
pub fn border_basis(
    points: &PointSet,
    model: &LowerSet,
    control: &Control,
) -> Result<Vec<Polynomial>> {
    let model = Model::new(points, model)?;
    let border = LowerView { monomials: &model.monomials, dimension: points.dimension() }
        .border(&model.ring.order, control)?;
    let interpolants = model.express(points.conditions_of_monomials(&border, control)?, control)?;
    let minus_one = points.field.neg(&Scalar::ONE);
    let mut basis = Vec::new();
    for (index, monomial) in border.into_iter().enumerate() {
        control.check()?;
        let mut terms = interpolants.polynomial(index).scaled(&minus_one).terms;
        terms.push((monomial, Scalar::ONE));
        basis.push(model.ring.sum(terms));
    }
    Ok(basis)
}

/// The polynomial spanned by a model with each list of values, which follow the points as they
/// were written.
///
/// ```
/// # use bm::*;
/// # let control = Control::default();
/// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 2]])?;
/// let model = &models(&points, &control)?[1];
/// let found = interpolate_by_model(&points, [[1, 4]], model, &control)?;
/// assert_eq!(found.get(0).map(|f| f.to_string()), Some("3*x + 1".into()));
/// # Ok::<(), Error>(())
/// ```
pub fn interpolate_by_model(
    points: &PointSet,
    lists: impl IntoIterator<Item: IntoIterator<Item: ToElement>>,
    model: &LowerSet,
    control: &Control,
) -> Result<PolynomialList> {
    Ok(Model::new(points, model)?.express(conditions(points, lists)?, control)?.into())
}
