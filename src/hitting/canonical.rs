//! The canonical form of a binary code. A product vanishes on the code exactly if its factors hit,
//! for each word, the set of factors that are 0 there.
//!
//! The factor `v` of variable k has the number 2k, and `1 - v` has 2k + 1.

use super::bits;
use super::search::{Hypergraph, Tally};
use crate::arith::Scalar;
use crate::control::Control;
#[cfg(feature = "lang")]
use crate::error::ensure;
use crate::error::{Error, Result, clipped};
use crate::points::PointSet;
use crate::poly::{Monomial, Polynomial, Ring};
use std::fmt;

/// The most characters of a point that an error shows.
const SHOWN: usize = 60;

/// The least products of factors `v` and `1 - v` that vanish on a binary code.
#[derive(Clone, Debug)]
pub struct CanonicalForm {
    #[cfg_attr(not(feature = "lang"), expect(dead_code, reason = "the language stores them"))]
    pub(crate) points: PointSet,
    products: Vec<PseudoMonomial>,
}

/// A product of factors `v` and `1 - v`, with no variable twice. It prints as `x*(1 - y)`.
#[derive(Clone, Debug, PartialEq)]
pub struct PseudoMonomial {
    ring: Ring,
    /// The numbers of the factors, increasing.
    factors: Vec<usize>,
}

/// For points with coordinates 0 and 1, over any field: the least products of factors `v` and
/// `1 - v`, with no variable twice, that vanish on all of them.
///
/// ```
/// # use bm::*;
/// let code = PointSet::new(&Field::finite(2)?, [[0, 0], [0, 1], [1, 1]])?;
/// let form = canonical_form(&code, &Control::default())?;
/// assert_eq!(form.products()[0].to_string(), "x*(1 - y)");
/// # Ok::<(), Error>(())
/// ```
pub fn canonical_form(points: &PointSet, control: &Control) -> Result<CanonicalForm> {
    if !points.is_plain() {
        let message = "a canonical form needs affine points without multiplicities";
        return Err(Error::Invalid(message.into()));
    }
    let factor_count = 2 * points.dimension();
    control.reserve(points.len() as f64 * Hypergraph::edge_bytes(factor_count), || {
        format!("the canonical form of {} words", points.len())
    })?;
    let mut edges = Vec::with_capacity(points.len());
    for point in 0..points.len() {
        control.check()?;
        let mut vanishing = vec![0; bits::words(factor_count)];
        for (variable, axis) in points.axes.iter().enumerate() {
            let coordinate = axis.at(point);
            if !coordinate.is_zero() && !coordinate.is_one() {
                return Err(Error::NotBinary(clipped(&points.text(point), SHOWN)));
            }
            bits::insert(&mut vanishing, 2 * variable + usize::from(coordinate.is_one()));
        }
        edges.push(vanishing);
    }
    // `v` and `1 - v` together hit every edge, so no larger minimal set has a variable twice.
    let has_distinct_variables = |set: &[usize]| !matches!(set, [a, b] if a / 2 == b / 2);
    let tally = Tally::new("products", control)?;
    let graph = Hypergraph::new(factor_count, edges, control)?;
    let sets = graph.minimal_hitting_sets(usize::MAX, has_distinct_variables, &tally)?;
    let ring = points.polynomial_ring();
    let products = sets.into_iter().map(|factors| PseudoMonomial { ring: ring.clone(), factors });
    Ok(CanonicalForm { points: points.clone(), products: products.collect() })
}

impl CanonicalForm {
    /// The form that an earlier run has found, from the [`PseudoMonomial::factors`] of its products.
    #[cfg(feature = "lang")]
    pub(crate) fn restored(points: PointSet, products: Vec<Vec<(usize, bool)>>) -> Result<Self> {
        let mut values = points.axes.iter().flat_map(|axis| &axis.values);
        let is_code = points.is_plain() && values.all(|value| value.is_zero() || value.is_one());
        let is_product = |factors: &Vec<(usize, bool)>| {
            factors.is_sorted_by(|a, b| a.0 < b.0)
                && factors.iter().all(|&(variable, _)| variable < points.dimension())
        };
        ensure(is_code && products.iter().all(is_product), || {
            "these are no products in the variables of a binary code".into()
        })?;
        let ring = points.polynomial_ring();
        let numbered = |(variable, is_plain): (usize, bool)| 2 * variable + usize::from(!is_plain);
        let product = |factors: Vec<_>| PseudoMonomial {
            ring: ring.clone(),
            factors: factors.into_iter().map(numbered).collect(),
        };
        Ok(Self { products: products.into_iter().map(product).collect(), points })
    }

    /// The products, by degree and then by their factors in turn, with `v` before `1 - v`.
    ///
    /// ```
    /// # use bm::*;
    /// let form = canonical_form(&PointSet::new(&Field::finite(2)?, [[1, 0]])?, &Control::default())?;
    /// assert!(form.products().iter().map(|product| product.to_string()).eq(["1 - x", "y"]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn products(&self) -> &[PseudoMonomial] {
        &self.products
    }
}

impl PseudoMonomial {
    /// Each variable that occurs, increasing, with the value that it has wherever the product is 1:
    /// `true` for a factor `v`, and `false` for `1 - v`. No word of the code has all these values.
    ///
    /// ```
    /// # use bm::*;
    /// let code = PointSet::new(&Field::finite(2)?, [[0, 0], [0, 1], [1, 1]])?;
    /// let form = canonical_form(&code, &Control::default())?;
    /// assert!(form.products()[0].factors().eq([(0, true), (1, false)]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn factors(&self) -> impl ExactSizeIterator<Item = (usize, bool)> {
        self.factors.iter().map(|factor| (factor / 2, factor.is_multiple_of(2)))
    }

    /// The product multiplied out. Each factor `1 - v` doubles its terms.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let code = PointSet::new(&Field::rationals(), [[0, 0], [0, 1], [1, 1]])?;
    /// let form = canonical_form(&code, &control)?;
    /// assert_eq!(form.products()[0].polynomial(&control)?.to_string(), "-x*y + x");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn polynomial(&self, control: &Control) -> Result<Polynomial> {
        self.reserve(control)?;
        let mut terms = vec![(Monomial::ONE, Scalar::ONE)];
        for (variable, is_plain) in self.factors() {
            for index in 0..terms.len() {
                control.check()?;
                let multiple = terms[index].0.times(variable);
                if is_plain {
                    terms[index].0 = multiple;
                } else {
                    terms.push((multiple, self.ring.field.neg(&terms[index].1)));
                }
            }
        }
        Ok(self.ring.sum(terms))
    }

    /// Refuses a product whose terms would not fit in memory.
    pub(crate) fn reserve(&self, control: &Control) -> Result<()> {
        let doublings = self.factors().filter(|&(_, is_plain)| !is_plain).count();
        let term_bytes = Monomial::BYTES + size_of_val(&self.factors[..]) as f64;
        control.reserve(term_bytes * (doublings as f64).exp2(), || {
            format!("multiplying out a product of {doublings} factors 1 - v")
        })
    }
}

impl fmt::Display for PseudoMonomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.factors.is_empty() {
            return f.write_str("1");
        }
        for (index, (variable, is_plain)) in self.factors().enumerate() {
            if index > 0 {
                f.write_str("*")?;
            }
            let name = self.ring.variables.name(variable);
            match (is_plain, self.factors.len()) {
                (true, _) => write!(f, "{name}")?,
                (false, 1) => write!(f, "1 - {name}")?,
                (false, _) => write!(f, "(1 - {name})")?,
            }
        }
        Ok(())
    }
}
