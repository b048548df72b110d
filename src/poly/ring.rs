//! Polynomial rings: a field, named variables and a term order.

use super::{Monomial, Polynomial, TermOrder, Variables};
use crate::arith::Scalar;
use crate::error::{Error, Result, counted};
use crate::field::{Field, ToElement};
use crate::sorting;
use rustc_hash::FxHashSet;

/// From so many terms on, sorting by a rough rank first pays.
const MANY_TERMS: usize = 200;

/// Where polynomials live, and how their terms are sorted. Clones are cheap.
///
/// ```
/// # use bm::*;
/// let ring = Ring::named(&Field::finite(7)?, ["u", "v"])?.with_order(&TermOrder::LEX)?;
/// let [u, v] = [ring.variable("u")?, ring.variable("v")?];
/// assert_eq!((&(&v * &v)? - &u)?.to_string(), "6*u + v^2");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ring {
    pub(crate) field: Field,
    /// They may be open inside the crate, but never in a ring that is handed out.
    pub(crate) variables: Variables,
    pub(crate) order: TermOrder,
}

impl Ring {
    pub(crate) fn new(field: &Field, variables: &Variables) -> Self {
        Self { field: field.clone(), variables: variables.clone(), order: TermOrder::default() }
    }

    /// The ring in `x, y, z` as far as they reach, or in `x1, x2, ...`, under the default order.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::rationals(), 2)?.names(), ["x", "y"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn standard(field: &Field, dimension: usize) -> Result<Self> {
        Variables::check_count(dimension)?;
        let variables = Variables::standard(dimension);
        variables.check_generator(field)?;
        Ok(Self::new(field, &variables))
    }

    /// The ring in variables with distinct names, under the default order.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::named(&Field::rationals(), ["temp", "ph"])?.dimension(), 2);
    /// assert!(Ring::named(&Field::rationals(), ["u", "u"]).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn named(field: &Field, names: impl IntoIterator<Item: Into<String>>) -> Result<Self> {
        let variables = Variables::checked(names)?;
        variables.check_generator(field)?;
        Ok(Self::new(field, &variables))
    }

    /// The same ring under another order.
    ///
    /// ```
    /// # use bm::*;
    /// let ring = Ring::standard(&Field::rationals(), 2)?;
    /// assert_eq!(ring.with_order(&TermOrder::LEX)?.order().to_string(), "lex");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn with_order(&self, order: &TermOrder) -> Result<Self> {
        order.check_dimension(self.dimension())?;
        Ok(Self { order: order.clone(), ..self.clone() })
    }

    /// The field of the coefficients.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::finite(7)?, 2)?.field().to_string(), "F7");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The order of the terms.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::rationals(), 2)?.order().to_string(), "tdinlex");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn order(&self) -> &TermOrder {
        &self.order
    }

    /// The number of variables.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::rationals(), 5)?.dimension(), 5);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn dimension(&self) -> usize {
        self.variables.count().expect("the variables are not open")
    }

    /// The names of the variables, by their numbers.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::rationals(), 4)?.names(), ["x1", "x2", "x3", "x4"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn names(&self) -> Vec<String> {
        self.variables.iter().map(String::from).collect()
    }

    /// The number of the variable with a name.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::rationals(), 3)?.position("z")?, 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn position(&self, name: &str) -> Result<usize> {
        self.variables.position(name).ok_or_else(|| self.variables.lacks(name))
    }

    /// The variable with a name, as a polynomial.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::rationals(), 2)?.variable("y")?.to_string(), "y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn variable(&self, name: &str) -> Result<Polynomial> {
        Ok(self.monomial(Monomial::ONE.times(self.position(name)?)))
    }

    /// All the variables, as polynomials.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::rationals(), 2)?.variables()[1].to_string(), "y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn variables(&self) -> Vec<Polynomial> {
        (0..self.dimension()).map(|variable| self.monomial(Monomial::ONE.times(variable))).collect()
    }

    /// A constant polynomial.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Ring::standard(&Field::finite(7)?, 2)?.constant(9)?.to_string(), "2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn constant(&self, value: impl ToElement) -> Result<Polynomial> {
        Ok(self.scalar(self.field.scalar(value)?))
    }

    /// The sum of some terms, in any order.
    ///
    /// ```
    /// # use bm::*;
    /// let ring = Ring::standard(&Field::rationals(), 2)?;
    /// assert_eq!(ring.polynomial([(Monomial::ONE, -1), (Monomial::new([2, 1])?, 3)])?.to_string(), "3*x^2*y - 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn polynomial(
        &self,
        terms: impl IntoIterator<Item = (Monomial, impl ToElement)>,
    ) -> Result<Polynomial> {
        let mut checked = Vec::new();
        for (monomial, coefficient) in terms {
            self.check_reach(monomial.reach())?;
            checked.push((monomial, self.field.scalar(coefficient)?));
        }
        Ok(self.sum(checked))
    }

    /// The sum of some polynomials, in one pass. Their variables are found by name.
    ///
    /// ```
    /// # use bm::*;
    /// let ring = Ring::standard(&Field::rationals(), 2)?;
    /// assert_eq!(ring.add_all(&ring.variables())?.to_string(), "x + y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn add_all(&self, polynomials: &[Polynomial]) -> Result<Polynomial> {
        let mut terms = Vec::new();
        for polynomial in polynomials {
            terms.extend(polynomial.in_ring(self)?.terms);
        }
        Ok(self.sum(terms))
    }

    /// The positions of some polynomials, from the least up. They are compared by their monomials
    /// from the leading one down, and those that tie keep their order.
    ///
    /// ```
    /// # use bm::*;
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let [x, y] = [ring.variable("x")?, ring.variable("y")?];
    /// assert_eq!(ring.ranking(&[x, ring.constant(5)?, y])?, [1, 2, 0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ranking(&self, polynomials: &[Polynomial]) -> Result<Vec<usize>> {
        let keys = self.adopt(polynomials)?;
        self.check_order(&self.order, keys.iter().map(Polynomial::reach).fold(0, usize::max))?;
        let mut positions: Vec<_> = (0..keys.len()).collect();
        sorting::sort_by(&mut positions, |&a, &b| {
            let [a, b] = [&keys[a], &keys[b]];
            for (own, other) in a.monomials().zip(b.monomials()) {
                if own != other {
                    return self.order.compare(own, other);
                }
            }
            a.terms.len().cmp(&b.terms.len())
        });
        Ok(positions)
    }

    /// The same polynomials in this ring.
    pub(crate) fn adopt(&self, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
        polynomials.iter().map(|polynomial| polynomial.in_ring(self)).collect()
    }

    /// Refuses the use of more variables than there are.
    pub(crate) fn check_reach(&self, reach: usize) -> Result<()> {
        match self.variables.count() {
            Some(count) if reach > count => Err(Error::BadVariables(format!(
                "this needs {}, but there are only {}",
                counted(reach, "variable"),
                self.variables.brief()
            ))),
            _ => Ok(()),
        }
    }

    /// Refuses an order for another number of variables. Open ones need only the first `reach`.
    pub(crate) fn check_order(&self, order: &TermOrder, reach: usize) -> Result<()> {
        match (self.variables.count(), order.dimension()) {
            (Some(count), _) => order.check_dimension(count),
            (None, Some(dimension)) => order.check_dimension(reach.max(dimension)),
            (None, None) => Ok(()),
        }
    }

    /// The sum of terms in any order.
    pub(crate) fn sum(&self, mut terms: Vec<(Monomial, Scalar)>) -> Polynomial {
        self.sort(&mut terms);
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = self.field.add(&kept.1, &next.1);
            }
            same
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Polynomial { ring: self.clone(), terms }
    }

    /// The same, and quicker for many terms that are in no order.
    pub(super) fn sum_of_scattered(&self, mut terms: Vec<(Monomial, Scalar)>) -> Polynomial {
        if terms.len() >= MANY_TERMS {
            let rank = |term: &(Monomial, Scalar)| self.order.rough_rank(&term.0);
            terms.sort_by_cached_key(|term| std::cmp::Reverse(rank(term)));
            for run in terms.chunk_by_mut(|a, b| rank(a) == rank(b)) {
                self.sort(run);
            }
        }
        self.sum(terms)
    }

    fn sort(&self, terms: &mut [(Monomial, Scalar)]) {
        terms.sort_by(|a, b| self.order.compare(&b.0, &a.0));
    }

    pub(crate) fn scalar(&self, element: Scalar) -> Polynomial {
        self.sum(vec![(Monomial::ONE, element)])
    }

    pub(crate) fn monomial(&self, monomial: Monomial) -> Polynomial {
        self.sum(vec![(monomial, Scalar::ONE)])
    }

    /// A ring that holds all the polynomials. That of a result is preferred, with its order;
    /// if none has all the variables, their names are listed together.
    pub(crate) fn common(first: &Polynomial, others: &[&Polynomial]) -> Result<Self> {
        let mut rings = vec![&first.ring];
        for other in others {
            first.ring.field.same_as(&other.ring.field)?;
            if !rings.contains(&&other.ring) {
                rings.push(&other.ring);
            }
        }
        if let [only] = rings[..] {
            return Ok(only.clone());
        }
        sorting::sort_by_key(&mut rings, |ring| {
            (ring.order == TermOrder::default(), ring.variables.count().is_none())
        });
        let all = || std::iter::once(first).chain(others.iter().copied());
        if let Some(ring) = rings.iter().find(|ring| all().all(|p| p.fits(&ring.variables))) {
            return Ok((*ring).clone());
        }
        let mut names = Vec::new();
        let mut seen = FxHashSet::default();
        for polynomial in all() {
            let own = polynomial.ring.variables.closed(polynomial.reach());
            for name in own.iter().map(String::from) {
                if seen.insert(name.clone()) {
                    names.push(name);
                }
            }
        }
        Ok(Self::new(&first.ring.field, &Variables::named(names)))
    }
}
