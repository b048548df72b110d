//! Lists of polynomials that are kept as rows of coefficients.

use super::{Family, Polynomial, Ring};
use crate::error::Result;
use std::sync::Arc;

/// Polynomials of one ring, such as G or Q. They are stored compactly, and each is made when it is
/// asked for. Clones are cheap.
#[derive(Clone, Debug)]
pub struct PolynomialList(pub(crate) Arc<Family>);

impl PolynomialList {
    /// Some polynomials in a ring, where their variables are found by name.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let [x, y] = [ring.variable("x")?, ring.variable("y")?];
    /// assert_eq!(PolynomialList::new(&ring, &[y, x])?.len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(ring: &Ring, polynomials: &[Polynomial]) -> Result<Self> {
        Ok(Family::of(ring, &ring.adopt(polynomials)?).into())
    }

    /// The ring of all the members.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let list = PolynomialList::new(&ring, &ring.variables())?;
    /// assert_eq!(list.ring(), &ring);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ring(&self) -> &Ring {
        &self.0.ring
    }

    /// The number of members.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let list = PolynomialList::new(&ring, &ring.variables())?;
    /// assert_eq!(list.len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn len(&self) -> usize {
        self.0.rows.len()
    }

    /// Whether there are none.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let list = PolynomialList::new(&ring, &ring.variables())?;
    /// assert!(!list.is_empty());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The member at a position, from 0.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let list = PolynomialList::new(&ring, &ring.variables())?;
    /// assert_eq!(list.get(1).unwrap().to_string(), "y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn get(&self, index: usize) -> Option<Polynomial> {
        (index < self.len()).then(|| self.0.polynomial(index))
    }

    /// Each member in turn.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let list = PolynomialList::new(&ring, &ring.variables())?;
    /// assert!(list.iter().eq(ring.variables()));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Polynomial> {
        (0..self.len()).map(|index| self.0.polynomial(index))
    }
}

impl From<Family> for PolynomialList {
    fn from(family: Family) -> Self {
        Self(Arc::new(family))
    }
}

impl IntoIterator for PolynomialList {
    type Item = Polynomial;
    type IntoIter = Box<dyn ExactSizeIterator<Item = Polynomial> + Send>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new((0..self.len()).map(move |index| self.0.polynomial(index)))
    }
}

impl IntoIterator for &PolynomialList {
    type Item = Polynomial;
    type IntoIter = <PolynomialList as IntoIterator>::IntoIter;

    fn into_iter(self) -> Self::IntoIter {
        self.clone().into_iter()
    }
}
