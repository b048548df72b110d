//! Sparse polynomials that know their field, variables and term order, and their parts.

use super::{Monomial, Ring, TermOrder, Variables};
use crate::arith::Scalar;
use crate::error::Result;
use crate::field::{Element, Field};
use crate::number::Number;

/// A polynomial. It prints as `x*y^2 - 9/2*x*y + 4*y - 3`, in the order of its [`Ring`].
///
/// Polynomials of different rings over one field meet by the names of their variables, in
/// arithmetic and in `==`. The operators take references, and give an error for mixed fields.
///
/// ```
/// # use bm::*;
/// # let ring = Ring::standard(&Field::rationals(), 2)?;
/// let [x, y] = [ring.variable("x")?, ring.variable("y")?];
/// let difference = (&(&x * &x)? - &(&y * &y)?)?;
/// assert_eq!((&difference / &(&x - &y)?)?, (&x + &y)?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polynomial {
    pub(crate) ring: Ring,
    /// Decreasing, with no zero coefficient.
    pub(crate) terms: Vec<(Monomial, Scalar)>,
}

impl Polynomial {
    /// Its ring. One that a script typed without declaring variables gets the fewest that hold it.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.ring().names(), ["x", "y"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ring(&self) -> Ring {
        let least = self.ring.order.dimension().unwrap_or(1);
        Ring { variables: self.ring.variables.closed(self.reach().max(least)), ..self.ring.clone() }
    }

    /// The field of the coefficients.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.field().to_string(), "Q");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn field(&self) -> &Field {
        &self.ring.field
    }

    /// The terms, from the leading one down: each monomial with its coefficient.
    ///
    /// ```
    /// # use bm::*;
    /// let field = Field::number_field([-2, 0, 1], "s", &Control::default())?;
    /// let root = field.generator().unwrap();
    /// let f = Ring::standard(&field, 1)?.variable("x")?.scale(&root)?;
    /// assert!(f.iter().eq([(&Monomial::new([1])?, root)]));
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "terms")]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Monomial, Element)> {
        self.monomials().zip(self.coefficients())
    }

    /// The terms, from the leading one down, each with the code of its coefficient.
    ///
    /// # Panics
    ///
    /// At an irrational coefficient over a number field, which has no code.
    /// [`Polynomial::iter`] serves every field.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.terms().next(), Some((&Monomial::new([2, 1])?, &Number::from(3))));
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(hidden)]
    #[deprecated(note = "it panics over number fields: use `iter()`")]
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Number)> {
        self.each_term().map(|(monomial, coefficient)| {
            (monomial, coefficient.as_code().expect("irrational terms need `Polynomial::iter`"))
        })
    }

    pub(crate) fn each_term(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Scalar)> {
        self.terms.iter().map(|(monomial, coefficient)| (monomial, coefficient))
    }

    /// The monomials, from the leading one down.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert!(f.monomials().map(Monomial::degree).eq([3, 1]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn monomials(&self) -> impl ExactSizeIterator<Item = &Monomial> {
        self.terms.iter().map(|(monomial, _)| monomial)
    }

    /// The coefficients of [`Polynomial::monomials`].
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert!(f.coefficients().map(|c| c.to_string()).eq(["3", "5"]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn coefficients(&self) -> impl ExactSizeIterator<Item = Element> {
        self.terms.iter().map(|(_, coefficient)| self.ring.field.wrap(coefficient.clone()))
    }

    /// The coefficient of a monomial, which is 0 if it does not occur.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.coefficient(&Monomial::new([0, 1])?).to_string(), "5");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn coefficient(&self, monomial: &Monomial) -> Element {
        match self.terms.binary_search_by(|(own, _)| self.ring.order.compare(monomial, own)) {
            Ok(position) => self.ring.field.wrap(self.terms[position].1.clone()),
            Err(_) => self.ring.field.wrap(Scalar::ZERO),
        }
    }

    /// The largest monomial in the ring's order, with its coefficient, unless this is 0.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.leading_term().unwrap().1.to_string(), "3");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn leading_term(&self) -> Option<(&Monomial, Element)> {
        self.iter().next()
    }

    /// The same in another order.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let [x, y] = [ring.variable("x")?, ring.variable("y")?];
    /// let f = (&x + &y)?;
    /// assert_eq!(f.leading_term_in(&TermOrder::INLEX)?, y.leading_term());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn leading_term_in(&self, order: &TermOrder) -> Result<Option<(&Monomial, Element)>> {
        self.ring.check_order(order, self.reach())?;
        let largest = self.each_term().max_by(|a, b| order.compare(a.0, b.0));
        Ok(largest.map(|(monomial, c)| (monomial, self.ring.field.wrap(c.clone()))))
    }

    /// Whether it has no terms.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert!((&f - &f)?.is_zero());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The value, if no variable occurs.
    ///
    /// ```
    /// # use bm::*;
    /// let ring = Ring::standard(&Field::rationals(), 2)?;
    /// assert_eq!(ring.constant(4)?.to_constant().unwrap().to_string(), "4");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_constant(&self) -> Option<Element> {
        self.as_constant().map(|constant| self.ring.field.wrap(constant))
    }

    pub(crate) fn as_constant(&self) -> Option<Scalar> {
        match &self.terms[..] {
            [] => Some(Scalar::ZERO),
            [(monomial, value)] if monomial.is_one() => Some(value.clone()),
            _ => None,
        }
    }

    /// The monomial that it is, if it is one with the coefficient 1.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let [x, y] = [ring.variable("x")?, ring.variable("y")?];
    /// assert_eq!((&x * &y)?.as_monomial(), Some(&Monomial::new([1, 1])?));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn as_monomial(&self) -> Option<&Monomial> {
        match &self.terms[..] {
            [(monomial, coefficient)] if coefficient.is_one() => Some(monomial),
            _ => None,
        }
    }

    /// The total degree, unless this is 0.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.degree(), Some(3));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn degree(&self) -> Option<u64> {
        self.monomials().map(Monomial::degree).max()
    }

    /// The degree in the variables with these numbers, unless this is 0.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.degree_in(&[0])?, Some(2));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn degree_in(&self, variables: &[usize]) -> Result<Option<u64>> {
        for variable in variables {
            self.ring.check_reach(variable.saturating_add(1))?;
        }
        let degree = |monomial: &Monomial| {
            let counted = monomial.factors().filter(|(variable, _)| variables.contains(variable));
            counted.map(|(_, exponent)| u64::from(exponent)).sum()
        };
        Ok(self.monomials().map(degree).max())
    }

    /// One more than the last variable that occurs.
    pub(crate) fn reach(&self) -> usize {
        self.monomials().map(Monomial::reach).fold(0, usize::max)
    }

    /// Whether each variable that occurs is among these.
    pub(super) fn fits(&self, variables: &Variables) -> bool {
        let own = &self.ring.variables;
        if own.numbered_like(variables) {
            return variables.count().is_none_or(|count| self.reach() <= count);
        }
        let mut factors = self.monomials().flat_map(Monomial::factors);
        factors.all(|(variable, _)| variables.position(&own.name(variable)).is_some())
    }

    /// The same polynomial in another ring over its field, where its variables are found by name.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// // 3*x^2*y + 5*y
    /// let f = ring.polynomial([(Monomial::new([2, 1])?, 3), (Monomial::new([0, 1])?, 5)])?;
    /// assert_eq!(f.in_ring(&Ring::named(f.field(), ["y", "t", "x"])?)?.to_string(), "3*y*x^2 + 5*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn in_ring(&self, ring: &Ring) -> Result<Self> {
        self.ring.field.same_as(&ring.field)?;
        let own = &self.ring.variables;
        if own.numbered_like(&ring.variables) && self.fits(&ring.variables) {
            let terms = self.terms.clone();
            if ring.order == self.ring.order {
                return Ok(Self { ring: ring.clone(), terms });
            }
            return Ok(ring.sum(terms));
        }
        let mut terms = Vec::with_capacity(self.terms.len());
        for (monomial, coefficient) in self.each_term() {
            let renumbered = monomial
                .renumber(|variable| ring.variables.position(&own.name(variable)))
                .map_err(|variable| ring.variables.lacks(&own.name(variable)))?;
            terms.push((renumbered, coefficient.clone()));
        }
        Ok(ring.sum(terms))
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        other.in_ring(&self.ring).is_ok_and(|other| other.terms == self.terms)
    }
}

impl Eq for Polynomial {}
