//! Points as linear conditions: the value, or a Hasse derivative, of a polynomial at a point.
//!
//! The algorithms see a polynomial only as its vector of conditions, and need only know what
//! multiplying by a variable does to that vector.

use super::PointSet;
use crate::arith::{Arith, Entry, Scalar};
use crate::field::Field;
use crate::number::binomial;
use crate::poly::Monomial;
use rustc_hash::FxHashMap;

/// The powers that are kept hold about so many entries, but their number stays within these bounds.
const CACHED_ENTRIES: usize = 1 << 22;
const FEWEST_CACHED: usize = 4;
const MOST_CACHED: usize = 256;

/// The conditions of some points, in order.
pub struct Conditions<E> {
    field: Field,
    /// The conditions of the polynomial 1.
    pub one: Vec<E>,
    /// For each variable, the coordinate of each condition's point.
    pub coordinates: Vec<Vec<E>>,
    /// For each variable, the pairs of a derivative and the one that is once less by that variable.
    links: Vec<Vec<(u32, u32)>>,
}

impl<E: Entry> Conditions<E> {
    pub fn of(set: &PointSet) -> Self {
        Self::at(set, 0..set.len())
    }

    pub fn at(set: &PointSet, points: impl Iterator<Item = usize>) -> Self {
        let mut owners = Vec::new();
        let mut one = Vec::new();
        let mut links = vec![Vec::new(); set.dimension()];
        for point in points {
            let start = owners.len();
            owners.resize(start + set.conditions_at(point), point);
            one.push(E::ONE);
            one.resize(owners.len(), E::ZERO);
            let Some(derivatives) = &set.derivatives else { continue };
            let mut places = FxHashMap::default();
            for (place, derivative) in (start as u32..).zip(derivatives[point].iter()) {
                places.insert(derivative, place);
                for (variable, parent) in derivative.parents() {
                    links[variable].push((place, places[&parent]));
                }
            }
        }
        let coordinates = set.axes.iter().map(|axis| axis.typed(owners.iter().copied())).collect();
        Self { field: set.field.clone(), one, coordinates, links }
    }

    pub fn len(&self) -> usize {
        self.one.len()
    }

    /// The pairs of a derivative and the one that is once less by a variable, increasing.
    pub fn links(&self, variable: usize) -> &[(u32, u32)] {
        &self.links[variable]
    }

    /// Turns the conditions of f into those of `variable * f`, by Leibniz's rule.
    pub fn multiply<A: Arith<Elem = E>>(&self, arith: &A, vector: &mut [E], variable: usize) {
        let links = &self.links[variable];
        let carried: Vec<_> =
            links.iter().map(|&(_, lower)| vector[lower as usize].clone()).collect();
        arith.mul_each(vector, &self.coordinates[variable]);
        for (&(place, _), carried) in links.iter().zip(&carried) {
            vector[place as usize] = arith.add(&vector[place as usize], carried);
        }
    }
}

/// A variable and its exponent.
type Factor = (usize, u32);

/// Finds the conditions of monomials, quickest when each is a small step from the one before.
pub struct Powers<'a, A: Arith> {
    arith: &'a A,
    conditions: &'a Conditions<A::Elem>,
    /// The factors of the last monomial, each with the conditions of the product up to it.
    stack: Vec<(Factor, Vec<A::Elem>)>,
    /// Recent powers of the coordinates.
    cache: FxHashMap<Factor, Vec<A::Elem>>,
}

impl<'a, A: Arith> Powers<'a, A> {
    pub fn new(arith: &'a A, conditions: &'a Conditions<A::Elem>) -> Self {
        Self { arith, conditions, stack: Vec::new(), cache: FxHashMap::default() }
    }

    pub fn of(&mut self, monomial: &Monomial) -> &[A::Elem] {
        let mut depth = 0;
        for (variable, exponent) in monomial.factors() {
            if self.stack.get(depth).is_none_or(|(factor, _)| *factor != (variable, exponent)) {
                self.stack.truncate(depth + 1);
                let replaced = if self.stack.len() > depth { self.stack.pop() } else { None };
                // A lower power of the same variable is a head start.
                let (reached, mut vector) = match replaced {
                    Some(((own, lower), vector)) if own == variable && lower < exponent => {
                        (lower, vector)
                    }
                    _ => (0, self.product_of(depth).to_vec()),
                };
                self.multiply(&mut vector, variable, exponent - reached);
                self.stack.push(((variable, exponent), vector));
            }
            depth += 1;
        }
        self.product_of(depth)
    }

    /// The conditions of the product of the first so many factors on the stack.
    fn product_of(&self, depth: usize) -> &[A::Elem] {
        if depth == 0 { &self.conditions.one } else { &self.stack[depth - 1].1 }
    }

    /// Multiplies by a power of a variable. That is `(P + S)^exponent`, where P scales by the
    /// coordinate and S, which is nilpotent, moves each derivative one step up.
    fn multiply(&mut self, vector: &mut [A::Elem], variable: usize, exponent: u32) {
        let Self { arith, conditions, .. } = *self;
        if exponent == 1 {
            return conditions.multiply(arith, vector, variable);
        }
        let links = &conditions.links[variable];
        let mut shifted = if links.is_empty() { Vec::new() } else { vector.to_vec() };
        arith.mul_each(vector, self.power(variable, exponent));
        for steps in 1..=exponent {
            let mut next = vec![A::Elem::ZERO; shifted.len()];
            for &(place, lower) in links {
                next[place as usize] = shifted[lower as usize].clone();
            }
            if next.iter().all(Entry::is_zero) {
                break;
            }
            shifted.clone_from(&next);
            let count: Scalar =
                conditions.field.reduce(binomial(exponent.into(), steps.into()).into());
            arith.scale(&mut next, &A::Elem::from_scalar(&count));
            arith.add_products(vector, &next, self.power(variable, exponent - steps));
        }
    }

    /// The coordinates of one variable to a power.
    fn power(&mut self, variable: usize, exponent: u32) -> &[A::Elem] {
        if self.cache.contains_key(&(variable, exponent)) {
            return &self.cache[&(variable, exponent)];
        }
        let coordinates = &self.conditions.coordinates[variable];
        let mut power;
        if exponent == 0 {
            power = vec![A::Elem::ONE; coordinates.len()];
        } else if exponent % 2 == 1 || self.cache.contains_key(&(variable, exponent - 1)) {
            power = self.power(variable, exponent - 1).to_vec();
            self.arith.mul_each(&mut power, coordinates);
        } else {
            let root = self.power(variable, exponent / 2).to_vec();
            power = root.clone();
            self.arith.mul_each(&mut power, &root);
        }
        self.remember(variable, exponent, power)
    }

    fn remember(&mut self, variable: usize, exponent: u32, power: Vec<A::Elem>) -> &[A::Elem] {
        if self.cache.len()
            >= (CACHED_ENTRIES / power.len().max(1)).clamp(FEWEST_CACHED, MOST_CACHED)
        {
            self.cache.clear();
        }
        self.cache.entry((variable, exponent)).or_insert(power)
    }
}
