//! Exact least squares over Q, in which every run counts.
//!
//! With X the values of the terms at the runs and y the observations, the coefficients c solve
//! `X^T X c = X^T y`. Over Q, `X^T X` has the same relations as the columns of X, so the one
//! computation that gives c also shows terms that the runs cannot tell apart.

use super::{Ideal, interpolants};
use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::ToElement;
use crate::linalg::{Matrix, Relation};
use crate::modular::rational_relations;
use crate::number::{Number, check_bits};
use crate::parallel;
use crate::points::{Conditions, PointSet, Powers};
use crate::poly::{Monomial, Polynomial, PolynomialList, Ring, TermOrder};
use dashu_int::IBig;

/// A column of X or a list of observations: integers over a common denominator.
pub(super) struct Column {
    pub denominator: IBig,
    pub numerators: Vec<IBig>,
}

impl Column {
    fn of(entries: &[Scalar]) -> Self {
        let (denominator, numerators) =
            Number::clear_denominators(entries.iter().map(Scalar::code));
        Self { denominator, numerators }
    }

    fn dot(&self, other: &Self) -> IBig {
        let mut sum = IBig::ZERO;
        for (a, b) in self.numerators.iter().zip(&other.numerators) {
            sum += a * b;
        }
        sum
    }
}

/// Exact least squares over Q: the combination of the terms that is nearest to the values.
///
/// There is a value for each point as it was written, and every run counts. Without `terms` the
/// model is N, and the fit goes through the mean at each point. Terms that the runs cannot tell
/// apart give [`Error::Aliased`].
///
/// ```
/// # use bm::*;
/// # let control = Control::default();
/// let runs = PointSet::new(&Field::rationals(), [[0], [1], [2], [3]])?;
/// let ring = runs.polynomial_ring();
/// let line = [ring.constant(1)?, ring.variable("x")?];
/// assert_eq!(fit(&runs, [1, 3, 4, 8], Some(&line), ring.order(), &control)?.to_string(), "11/5*x + 7/10");
/// # Ok::<(), Error>(())
/// ```
pub fn fit(
    points: &PointSet,
    values: impl IntoIterator<Item: ToElement>,
    terms: Option<&[Polynomial]>,
    order: &TermOrder,
    control: &Control,
) -> Result<Polynomial> {
    Ok(fit_many(points, [values], terms, order, control)?.0.polynomial(0))
}

/// What [`fit`] gives for each list of values, with the work shared.
///
/// ```
/// # use bm::*;
/// # let control = Control::default();
/// let runs = PointSet::new(&Field::rationals(), [[0], [0], [1]])?;
/// let fits = fit_many(&runs, [[1, 2, 5], [0, 0, 1]], None, &TermOrder::LEX, &control)?;
/// assert!(fits.iter().map(|f| f.to_string()).eq(["7/2*x + 3/2", "x"]));
/// # Ok::<(), Error>(())
/// ```
pub fn fit_many(
    points: &PointSet,
    lists: impl IntoIterator<Item: IntoIterator<Item: ToElement>>,
    terms: Option<&[Polynomial]>,
    order: &TermOrder,
    control: &Control,
) -> Result<PolynomialList> {
    let observations = observations(points, lists)?;
    let Some(terms) = terms else {
        return Ok(interpolants(points, order, &means(points, &observations)?, control)?.into());
    };
    let ring = points.polynomial_ring().with_order(order)?;
    let observations = observations.iter().map(|list| Column::of(list)).collect();
    let fits = least_squares(points, &ring, &ring.adopt(terms)?, observations, control)?;
    PolynomialList::new(&ring, &fits)
}

impl Ideal {
    /// What [`fit_many`] gives for the model N, from the work that is done.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let runs = PointSet::new(&Field::rationals(), [[0], [0], [1]])?;
    /// let fits = ideal(&runs, &TermOrder::LEX)?.fits([[1, 2, 5]], &control)?;
    /// assert_eq!(fits.get(0).unwrap().to_string(), "7/2*x + 3/2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn fits(
        &self,
        lists: impl IntoIterator<Item: IntoIterator<Item: ToElement>>,
        control: &Control,
    ) -> Result<PolynomialList> {
        let means = means(&self.points, &observations(&self.points, lists)?)?;
        Ok(self.interpolate_all(&means, control)?.into())
    }
}

/// The lists, if the points are a set of runs and each list has a value for each run.
fn observations(
    points: &PointSet,
    lists: impl IntoIterator<Item: IntoIterator<Item: ToElement>>,
) -> Result<Vec<Vec<Scalar>>> {
    if !points.field.is_rationals() {
        let message = format!("least squares needs the field Q, and not {}", points.field);
        return Err(Error::Invalid(message));
    }
    if !points.is_plain() {
        let message = "least squares takes affine points without multiplicities";
        return Err(Error::Invalid(message.into()));
    }
    let observations = points.field.scalar_lists(lists)?;
    let runs = points.written_conditions();
    if let Some(list) = observations.iter().find(|list| list.len() != runs) {
        let message = format!("there are {runs} runs, repeats included, but {} values", list.len());
        return Err(Error::WrongSize(message));
    }
    Ok(observations)
}

/// For each list of observations, the mean at each distinct point.
fn means(points: &PointSet, observations: &[Vec<Scalar>]) -> Result<Vec<Vector>> {
    let runs = points.as_written();
    let mut means = Vec::new();
    for list in observations {
        let mut by_point = vec![Vec::new(); points.len()];
        for (&point, value) in runs.iter().zip(list) {
            by_point[point].push(value.code().clone());
        }
        let mean = |values: &Vec<Number>| points.field.embed(&Number::mean(values)?);
        means.push(by_point.iter().map(mean).collect::<Result<Vec<_>>>()?.into());
    }
    Ok(means)
}

/// The combination of `terms`, which are of `ring`, that is nearest to each list of observations.
pub(super) fn least_squares(
    points: &PointSet,
    ring: &Ring,
    terms: &[Polynomial],
    observations: Vec<Column>,
    control: &Control,
) -> Result<Vec<Polynomial>> {
    let mut columns = design_matrix(points, terms, control)?;
    columns.extend(observations);
    let products = inner_products(&columns, terms.len(), control)?;
    let relations = rational_relations(&products, terms.len(), control)?;

    // A relation between the numerators is one between the columns, but for their denominators.
    let combination = |relation: &Relation<Number>| {
        let own = &columns[relation.vector].denominator;
        let mut sum = Vec::new();
        for (&term, coefficient) in relations.independent.iter().zip(&relation.combination) {
            let scale = Number::fraction(columns[term].denominator.clone(), own.clone());
            sum.extend(terms[term].scaled(&Scalar::from_code(coefficient * &scale)).terms);
        }
        ring.sum(sum)
    };
    if let Some(alias) = relations.dependent.first().filter(|first| first.vector < terms.len()) {
        let term = terms[alias.vector].to_string();
        return Err(Error::Aliased { term, alias: combination(alias).to_string() });
    }
    Ok(relations.dependent.iter().map(combination).collect())
}

/// The values of each term at the runs.
pub(super) fn design_matrix(
    points: &PointSet,
    terms: &[Polynomial],
    control: &Control,
) -> Result<Vec<Column>> {
    let runs = points.as_written();
    // On integer coordinates no product needs a gcd.
    let mut conditions = Conditions::<Scalar>::at(points, runs.iter().copied());
    let mut scales = Vec::new();
    for coordinates in &mut conditions.coordinates {
        let Column { denominator, numerators } = Column::of(coordinates);
        *coordinates = numerators.into_iter().map(Number::integer).map(Scalar::from_code).collect();
        scales.push(Number::integer(denominator));
    }
    let longest = |list: &Vec<Scalar>| list.iter().map(Scalar::bits).fold(0, usize::max);
    let coordinate_bits: Vec<_> = conditions.coordinates.iter().map(longest).collect();
    let value_bits = |monomial: &Monomial| {
        let factors =
            monomial.factors().map(|(v, e)| coordinate_bits[v].saturating_mul(e as usize));
        factors.fold(0, usize::saturating_add)
    };
    let monomials = terms.iter().flat_map(Polynomial::monomials);
    let bits = monomials.map(value_bits).fold(0, usize::max);
    check_bits(bits)?;
    let entries = terms.len() as f64 * (runs.len() + terms.len()) as f64;
    control.reserve(entries * (2 * size_of::<IBig>() + bits / 4) as f64, || {
        format!("a fit of {} terms to {} runs", terms.len(), runs.len())
    })?;

    let mut powers = Powers::new(&points.field, &conditions);
    let mut columns = Vec::new();
    for term in terms {
        control.report("evaluating the terms", columns.len(), terms.len())?;
        let mut coefficients = Vec::new();
        for (monomial, coefficient) in term.each_term() {
            let mut coefficient = coefficient.code().clone();
            for (variable, exponent) in monomial.factors() {
                coefficient =
                    &coefficient * &scales[variable].pow(&(-i64::from(exponent)).into())?;
            }
            coefficients.push(Scalar::from_code(coefficient));
        }
        let Column { denominator, numerators: factors } = Column::of(&coefficients);
        let mut numerators = vec![IBig::ZERO; runs.len()];
        for ((monomial, _), factor) in term.each_term().zip(&factors) {
            control.check()?;
            for (sum, value) in numerators.iter_mut().zip(powers.of(monomial)) {
                *sum += factor * &*value.code().numerator();
            }
        }
        columns.push(Column { denominator, numerators });
    }
    Ok(columns)
}

/// The products of each column's numerators with those of the first `width` columns.
fn inner_products(columns: &[Column], width: usize, control: &Control) -> Result<Matrix<IBig>> {
    let mut rows: Matrix<IBig> = Vec::new();
    for (index, column) in columns.iter().enumerate() {
        control.report("multiplying the terms", index * index, columns.len() * columns.len())?;
        let others = &columns[..width.min(index + 1)];
        let row = parallel::map(others.len(), 1, &|other| column.dot(&others[other]));
        // The square part is symmetric.
        if index < width {
            for (earlier, product) in rows.iter_mut().zip(&row) {
                earlier.push(product.clone());
            }
        }
        rows.push(row);
    }
    Ok(rows)
}
