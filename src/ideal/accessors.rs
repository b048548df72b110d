//! What a result holds, as the library hands it out.

use super::{Algorithm, Ideal};
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::number::Number;
use crate::points::{Lines, PointSet};
use crate::poly::{LowerSet, LowerView, Monomial, Polynomial, PolynomialList, Ring, TermOrder};
use std::time::Duration;

/// How an [`Ideal`] was computed. The names of methods and phases may change between releases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// The method that did the work.
    pub method: &'static str,
    /// The number of points that preprocessing dealt with.
    pub preprocessed: usize,
    /// Their share of all the points.
    pub share: Number,
    /// The number of primes that a result over Q was lifted from.
    pub primes: usize,
    /// The time of each phase.
    pub phases: Vec<(&'static str, Duration)>,
    /// The time of all phases.
    pub time: Duration,
}

impl Ideal {
    /// The points, in input order.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert!(ideal.points().same_set(&points)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn points(&self) -> &PointSet {
        &self.points
    }

    /// The term order.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.order().to_string(), "tdinlex");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn order(&self) -> &TermOrder {
        &self.basis.ring.order
    }

    /// The ring of its polynomials.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.ring().names(), ["x", "y"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ring(&self) -> &Ring {
        &self.basis.ring
    }

    /// The algorithm that it was asked of.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = gpbm(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.algorithm(), Algorithm::Gpbm);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The reduced Gröbner basis G: monic, by increasing leading monomial.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.basis_list().get(0).unwrap().to_string(), "y^2 - 3*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn basis_list(&self) -> PolynomialList {
        PolynomialList(self.basis.clone())
    }

    /// The escalier N, in the order in which the algorithm lists it. Projective points have an
    /// infinite one, and give an error.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.lower_set()?.corners(ideal.order(), &control)?.len(), ideal.basis_list().len());
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "escalier")]
    pub fn lower_set(&self) -> Result<LowerSet> {
        self.require_affine("N")?;
        Ok(LowerSet { ring: self.basis.ring.clone(), support: self.basis.support.clone() })
    }

    /// The Newton basis Q, computed when it is first asked for. Each member is 1 at its point of
    /// [`Ideal::newton_points`] and 0 at the earlier ones.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.newton_list(&control)?.get(1).unwrap().to_string(), "1/3*y");
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "newton_basis")]
    pub fn newton_list(&self, control: &Control) -> Result<PolynomialList> {
        Ok(PolynomialList(self.newton(control)?.basis.clone()))
    }

    /// The triangular matrix B: a row for each member of Q, with its conditions in Newton order.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.newton_values(&control)?.to_string(), "[[1, 1, 1], [0, 1, 0], [0, 0, 1]]");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn newton_values(&self, control: &Control) -> Result<Matrix> {
        let rows = self.newton_matrix(control)?;
        Ok(Matrix::from_rows(&self.points.field, rows, self.points.conditions()))
    }

    /// The matrix of multiplication by f modulo the ideal. Column j holds the coefficients over N
    /// of f times member j of N.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let ideal = ideal(&PointSet::new(&Field::rationals(), [[1], [2]])?, &TermOrder::LEX)?;
    /// let x = ideal.ring().variable("x")?;
    /// assert_eq!(ideal.multiplication_matrix(&x, &control)?.to_string(), "[[0, -2], [1, 3]]");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn multiplication_matrix(&self, f: &Polynomial, control: &Control) -> Result<Matrix> {
        let columns = self.multiples(f, control)?.rows;
        let entry = |i: usize, j: usize| {
            // A row of a family may end before its support does.
            let column = &columns[j].coefficients;
            if i < column.len() { column.get(i) } else { Scalar::ZERO }
        };
        Matrix::from_fn(&self.points.field, (columns.len(), columns.len()), control, entry)
    }

    /// The value of [`Ideal::hilbert`] in any one degree.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.hilbert_at(10, &control)?, 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn hilbert_at(&self, degree: usize, control: &Control) -> Result<usize> {
        let values = self.hilbert(control)?;
        Ok(if degree < values.len() { values[degree] } else { self.points.conditions() })
    }

    /// Whether both are the same ideal in the same variables, whatever their orders.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert!(ideal.same_ideal(&bm(&points, &TermOrder::LEX)?)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn same_ideal(&self, other: &Self) -> Result<bool> {
        Ok(self.points.same_set(&other.points)? && self.points.variables == other.points.variables)
    }

    /// How it was computed.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = gpbm(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.statistics().share.to_string(), "2/3");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn statistics(&self) -> Statistics {
        let stats = &self.stats;
        Statistics {
            method: stats.method,
            preprocessed: stats.preprocessed,
            share: Number::fraction(stats.preprocessed.into(), self.points.len().max(1).into()),
            primes: stats.primes,
            phases: stats.phases.clone(),
            time: stats.total(),
        }
    }

    /// The points of the *seed*, which is what the preprocessing of SPBM or GPBM hands to BM. The
    /// other algorithms have an empty one.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = gpbm(&points, &TermOrder::TDINLEX)?;
    /// assert!(ideal.seed_points().same_set(&points.maximal_cartesian_subset()?)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn seed_points(&self) -> PointSet {
        self.points.select(self.seed_lines().map_or(&[], |lines| &lines.points))
    }

    /// The seed's part of N, line by line.
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = gpbm(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.seed_escalier().monomials(), &ideal.lower_set()?.monomials()[..2]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn seed_escalier(&self) -> LowerSet {
        LowerSet::known(self.ring().clone(), self.seed_lines().map_or(Vec::new(), Lines::cells))
    }

    /// The list L: the border of the seed's part of N, by increasing lex as in the paper.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = gpbm(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.seed_border(&control)?[0], Monomial::new([0, 1])?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn seed_border(&self, control: &Control) -> Result<Vec<Monomial>> {
        let escalier = self.seed_escalier();
        LowerView { monomials: escalier.monomials(), dimension: 2 }.border(&TermOrder::LEX, control)
    }

    /// The seed's part of Q.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = gpbm(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.seed_basis(&control)?.get(1).unwrap().to_string(), "x");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn seed_basis(&self, control: &Control) -> Result<PolynomialList> {
        let (basis, _) = self.seed(control)?;
        Ok(basis.into())
    }

    /// The seed's part of B: its values at its own points, then at the others in input order.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = gpbm(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.seed_values(&control)?.to_string(), "[[1, 1, 1], [0, 1, 2]]");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn seed_values(&self, control: &Control) -> Result<Matrix> {
        let (_, rows) = self.seed(control)?;
        Ok(Matrix::from_rows(&self.points.field, rows, self.points.conditions()))
    }
}
