//! Released methods that better ones replace. They keep working, and the documentation hides them.

use super::Ideal;
use crate::arith::Vector;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::number::Number;
use crate::poly::{Monomial, Polynomial};

impl Ideal {
    /// The members of [`Ideal::basis_list`].
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert!(ideal.basis().all(|g| g.degree() == Some(2)));
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(hidden)]
    pub fn basis(&self) -> impl ExactSizeIterator<Item = Polynomial> {
        (0..self.basis.rows.len()).map(|index| self.basis.polynomial(index))
    }

    /// The members of [`Ideal::lower_set`].
    ///
    /// ```
    /// # use bm::*;
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert!(ideal.escalier()?.iter().map(Monomial::degree).eq([0, 1, 1]));
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(hidden)]
    pub fn escalier(&self) -> Result<&[Monomial]> {
        self.listed_escalier()
    }

    /// The members of [`Ideal::newton_list`].
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.newton_basis(&control)?.last().unwrap().to_string(), "x - 2/3*y");
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(hidden)]
    pub fn newton_basis(
        &self,
        control: &Control,
    ) -> Result<impl ExactSizeIterator<Item = Polynomial> + use<'_>> {
        let basis = &self.newton(control)?.basis;
        Ok((0..basis.rows.len()).map(|index| basis.polynomial(index)))
    }

    /// As [`Ideal::interpolant`], for rational values and one for each condition.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 0], [2, 3]])?;
    /// let ideal = ideal(&points, &TermOrder::TDINLEX)?;
    /// assert_eq!(ideal.interpolate(&[1, 1, 4].map(Number::from), &control)?.to_string(), "y + 1");
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(hidden)]
    pub fn interpolate(&self, values: &[Number], control: &Control) -> Result<Polynomial> {
        let given = values.len();
        let wanted = self.points.conditions();
        if given != wanted {
            return Err(Error::Invalid(format!(
                "{wanted} values are needed, but there are {given}"
            )));
        }
        let values = values
            .iter()
            .map(|value| self.points.field.embed(value))
            .collect::<Result<Vec<_>>>()?;
        Ok(self.interpolate_all(&[Vector::from(values)], control)?.polynomial(0))
    }
}
