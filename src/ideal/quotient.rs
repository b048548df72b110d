//! Computing modulo the ideal: normal forms, membership and the Hilbert function.
//!
//! A polynomial and its normal form have the same conditions, so reducing is evaluating and then
//! interpolating, whatever the degree.

use super::methods::projective::by_degree;
use super::{Algorithm, Ideal};
use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::with_arith;
use crate::linalg::Context;
use crate::points::{Conditions, Powers};
use crate::poly::{Family, Monomial, Polynomial, TermOrder};
use crate::sorting;

/// Division takes a step for each term on the way down, which limits the degree that it is tried on.
const MAX_DIVIDED_DEGREE: u64 = 10_000;
/// The square matrices that are held while the multiples of N are interpolated.
const MATRICES: f64 = 5.0;

impl Ideal {
    fn conditions_of(&self, polynomials: &[Polynomial], control: &Control) -> Result<Vec<Vector>> {
        let family = Family::of(&self.basis.ring, polynomials);
        self.points.conditions_of(&family, &family.rows, control)
    }

    /// The normal form: the remainder by G.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.reduce(&ideal.ring().variable("y")?.pow(5, &control)?, &control)?.to_string(), "81*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn reduce(&self, polynomial: &Polynomial, control: &Control) -> Result<Polynomial> {
        let polynomial = polynomial.in_ring(&self.basis.ring)?;
        if self.points.projective {
            return self.divide(polynomial, control);
        }
        Ok(self
            .interpolate_all(&self.conditions_of(&[polynomial], control)?, control)?
            .polynomial(0))
    }

    /// The remainder by G, one term at a time.
    fn divide(&self, mut rest: Polynomial, control: &Control) -> Result<Polynomial> {
        if rest.degree().is_some_and(|degree| degree > MAX_DIVIDED_DEGREE) {
            return Err(Error::TooLarge(format!(
                "a normal form for projective points may have a degree up to {MAX_DIVIDED_DEGREE}"
            )));
        }
        let ring = &self.basis.ring;
        let members: Vec<_> = self.basis_list().iter().collect();
        let mut next = 0;
        while let Some((monomial, coefficient)) = rest.terms.get(next) {
            let Some((quotient, member)) =
                members.iter().find_map(|g| Some((monomial.div(&g.terms[0].0)?, g)))
            else {
                next += 1;
                continue;
            };
            let multiple =
                ring.sum(vec![(quotient, ring.field.neg(coefficient))]).mul(member, control)?;
            rest.terms.extend(multiple.terms);
            rest = ring.sum(rest.terms);
        }
        Ok(rest)
    }

    /// Whether the polynomial is in the ideal. For projective points each homogeneous part must be.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert!(!ideal.contains(&ideal.ring().variable("y")?, &control)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn contains(&self, polynomial: &Polynomial, control: &Control) -> Result<bool> {
        let ring = &self.basis.ring;
        let mut terms = polynomial.in_ring(ring)?.terms;
        let degree =
            |term: &(Monomial, Scalar)| if self.points.projective { term.0.degree() } else { 0 };
        sorting::sort_by_key(&mut terms, degree);
        let parts: Vec<_> = terms
            .chunk_by(|a, b| degree(a) == degree(b))
            .map(|part| ring.sum(part.to_vec()))
            .collect();
        Ok(self
            .conditions_of(&parts, control)?
            .iter()
            .flat_map(Vector::iter)
            .all(|value| value.is_zero()))
    }

    /// The normal form of the polynomial times each member of N.
    pub(crate) fn multiples(&self, polynomial: &Polynomial, control: &Control) -> Result<Family> {
        let escalier = self.listed_escalier()?;
        let polynomial = polynomial.in_ring(&self.basis.ring)?;
        let values = self.conditions_of(&[polynomial], control)?.remove(0);
        let products: Vec<_> = with_arith!(&self.points.field, control, |arith| {
            let count = escalier.len() as f64;
            let bytes = Context::new(arith, control).bytes(MATRICES * count * count);
            control.reserve(bytes, || format!("a matrix of {count} by {count}"))?;
            // The walk that makes monomials from 1 makes their multiples from any other start.
            let mut conditions = Conditions::of(&self.points);
            conditions.one = values.typed().into_owned();
            let mut powers = Powers::new(arith, &conditions);
            escalier
                .iter()
                .map(|monomial| {
                    control.check().map(|()| Vector::from(powers.of(monomial).to_vec()))
                })
                .collect::<Result<_>>()?
        });
        self.interpolate_all(&products, control)
    }

    /// The Hilbert function from degree 0 until it reaches the number of conditions, where it stays.
    /// For affine points it counts the independent polynomials of at most each degree.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.hilbert(&control)?, [1, 3]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn hilbert(&self, control: &Control) -> Result<Vec<usize>> {
        if self.points.projective {
            return by_degree(&self.basis, self.points.conditions(), control, <[Monomial]>::len);
        }
        if !self.order().is_graded() {
            return Algorithm::Fastest
                .run(&self.points, &TermOrder::TDINLEX, control)?
                .hilbert(control);
        }
        let mut degrees: Vec<_> = self.listed_escalier()?.iter().map(Monomial::degree).collect();
        degrees.sort_unstable();
        Ok((0..=degrees.last().copied().unwrap_or(0))
            .map(|d| degrees.partition_point(|&degree| degree <= d))
            .collect())
    }
}
