//! The common zeros of polynomials over a finite field.
//!
//! The search fixes one variable at a time. Where an equation has one unknown left, only its roots
//! are tried, so a lex basis is solved over a field of any size.

use super::PointSet;
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::{Element, roots};
use crate::linalg::transpose;
use crate::poly::{Monomial, Polynomial, Ring};
use crate::sorting;
use crate::univariate::gcd;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// The most terms that one search may substitute into.
const MAX_WORK: f64 = 1e9;
/// What trying a value costs beside its substitutions, in terms.
const STEP_WORK: f64 = 10.0;
/// The highest degree of an equation whose roots are found by splitting it.
const MAX_DEGREE: u64 = 5000;
/// Roughly the memory of a zero that was found, and of each of its coordinates.
const ZERO_BYTES: usize = 64;
const COORDINATE_BYTES: usize = 56;

/// A variable being tried: the equations before it is fixed, and the values still to try.
struct Choice {
    equations: Vec<Polynomial>,
    variable: usize,
    values: Box<dyn Iterator<Item = Scalar>>,
}

struct Search<'a> {
    ring: &'a Ring,
    control: &'a Control,
    /// The size of the field, roughly.
    elements: f64,
    stack: Vec<Choice>,
    /// Whether each variable is on the stack, and its value if it is.
    is_fixed: Vec<bool>,
    point: Vec<Scalar>,
    found: Vec<Vec<Scalar>>,
    work: f64,
}

impl PointSet {
    /// The common zeros, increasing, of some polynomials in a ring over a finite field.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// let ring = Ring::standard(&Field::finite(5)?, 1)?;
    /// let f = ring.polynomial([(Monomial::new([2])?, 1), (Monomial::ONE, 1)])?;
    /// let zeros = PointSet::zeros(&ring, &[f], &control)?;
    /// assert!(zeros.same_set(&PointSet::new(ring.field(), [[2], [3]])?)?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn zeros(ring: &Ring, equations: &[Polynomial], control: &Control) -> Result<Self> {
        let Some(size) = ring.field.size() else {
            let message = format!(
                "the search for zeros needs a finite field, and {} is infinite",
                ring.field
            );
            return Err(Error::Invalid(message));
        };
        let dimension = ring.dimension();
        let mut equations = ring.adopt(equations)?;
        sorting::sort_by_key(&mut equations, |equation| equation.terms.len());
        let mut search = Search {
            ring,
            control,
            elements: size.to_i64().map_or(f64::MAX, |size| size as f64),
            stack: Vec::new(),
            is_fixed: vec![false; dimension],
            point: vec![Scalar::ZERO; dimension],
            found: Vec::new(),
            work: 0.0,
        };
        search.enter(equations)?;
        while let Some(equations) = search.advance()? {
            search.enter(equations)?;
        }
        search.found.sort();
        let set = Self::from_columns(&ring.field, &transpose(&search.found, dimension))?;
        Ok(Self { variables: ring.variables.clone(), ..set })
    }
}

impl Search<'_> {
    /// Takes what is left of the equations at the values so far. That is a dead end, a zero, or the
    /// start of a new choice.
    fn enter(&mut self, mut equations: Vec<Polynomial>) -> Result<()> {
        equations.retain(|equation| !equation.is_zero());
        if equations.iter().any(|equation| equation.as_constant().is_some()) {
            return Ok(());
        }
        let terms = equations.iter().map(|equation| equation.terms.len()).sum::<usize>() as f64;
        self.reserve(terms)?;
        let (variable, values, count): (_, Box<dyn Iterator<Item = Scalar>>, _) =
            if let Some((variable, roots)) = roots_of_some(&equations, self.control)? {
                let count = roots.len() as f64;
                (variable, Box::new(roots.into_iter()), count)
            } else if let Some(variable) = self.is_fixed.iter().rposition(|&fixed| !fixed) {
                let all = self.ring.field.elements()?.map(Element::into_scalar);
                (variable, Box::new(all), self.elements)
            } else {
                self.found.push(self.point.clone());
                return Ok(());
            };
        self.work += (terms + STEP_WORK) * count;
        if self.work > MAX_WORK {
            return Err(Error::TooLarge(format!(
                "the search for zeros over {} needs more than {MAX_WORK:.0e} steps; a lex basis needs no search",
                self.ring.field
            )));
        }
        self.is_fixed[variable] = true;
        self.stack.push(Choice { equations, variable, values });
        Ok(())
    }

    /// Refuses a search whose zeros, or whose equations of so many terms, outgrow the memory.
    fn reserve(&self, terms: f64) -> Result<()> {
        let dimension = self.point.len();
        let mut zeros = self.found.len() as f64;
        if terms == 0.0 {
            // Every value of the other variables gives a zero.
            zeros += self.elements.powi((dimension - self.stack.len()) as i32);
        }
        let bytes = zeros * (ZERO_BYTES + COORDINATE_BYTES * dimension) as f64
            + terms * (size_of::<(Monomial, Scalar)>() * self.stack.len()) as f64;
        self.control.reserve(bytes, || "the list of these zeros".into())
    }

    /// Tries the next value of the last choice that has one, and gives the equations there.
    fn advance(&mut self) -> Result<Option<Vec<Polynomial>>> {
        while let Some(choice) = self.stack.last_mut() {
            self.control.check()?;
            if let Some(value) = choice.values.next() {
                let rest = choice.equations.iter().map(|f| substitute(f, choice.variable, &value));
                let rest = rest.collect::<Result<_>>()?;
                self.point[choice.variable] = value;
                return Ok(Some(rest));
            }
            self.is_fixed[choice.variable] = false;
            self.stack.pop();
        }
        Ok(None)
    }
}

fn substitute(f: &Polynomial, variable: usize, value: &Scalar) -> Result<Polynomial> {
    let field = &f.ring.field;
    let mut powers = FxHashMap::default();
    let mut terms = Vec::with_capacity(f.terms.len());
    for (monomial, coefficient) in f.each_term() {
        let exponent = i64::from(monomial.exponent(variable));
        let power = match powers.entry(exponent) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(field.pow(value, &exponent.into())?),
        };
        terms.push((monomial.with(variable, 0), field.mul(coefficient, power)));
    }
    Ok(f.ring.sum(terms))
}

/// The one variable of an equation that is not constant, if it has only one and a modest degree.
fn only_unknown(f: &Polynomial) -> Option<usize> {
    let variable = f.reach() - 1;
    let is_alone = f.monomials().flat_map(Monomial::factors).all(|(own, _)| own == variable);
    (is_alone && f.degree()? <= MAX_DEGREE).then_some(variable)
}

/// A variable that some equations have as their only unknown, and a list that holds their common roots.
fn roots_of_some(
    equations: &[Polynomial],
    control: &Control,
) -> Result<Option<(usize, Vec<Scalar>)>> {
    let Some(variable) = equations.iter().find_map(only_unknown) else {
        return Ok(None);
    };
    let field = &equations[0].ring.field;
    let mut common = Vec::new();
    for f in equations.iter().filter(|f| only_unknown(f) == Some(variable)) {
        let degree = f.degree().expect("the equation is not 0");
        let mut dense = vec![Scalar::ZERO; degree as usize + 1];
        for (monomial, coefficient) in f.each_term() {
            dense[monomial.degree() as usize] = coefficient.clone();
        }
        common = gcd(field, dense, common);
        if common.len() <= 2 {
            break;
        }
    }
    Ok(Some((variable, roots(field, common, control)?)))
}
