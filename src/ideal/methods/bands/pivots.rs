//! The choice of pivots among the conditions.
//!
//! If f vanishes at a derivative, `x * f` need not, unless f also vanishes at the derivative that is
//! once less by x. A pivot is *closed* once all those lower conditions are pivots too. Every pivot
//! that is still open widens the band, so a new one closes an earlier one if it can, and is itself
//! closed if it can be.

use crate::arith::{Arith, Entry};
use crate::linalg::Matrix;
use crate::points::{Conditions, PointSet};
use crate::sorting;
use std::cmp::Reverse;

pub struct Pivots<E> {
    pub conditions: Conditions<E>,
    /// For each variable and condition, the condition that is once less by that variable. The lists
    /// of simple points are empty.
    lower: Vec<Vec<Option<u32>>>,
    /// The conditions by the order of their derivative and then by falling multiplicity, and how many of the first are pivots.
    preferred: Vec<usize>,
    used: usize,
    is_pivot: Vec<bool>,
    /// The pivots in turn, and how many of the first are closed.
    pub chosen: Vec<usize>,
    pub closed: usize,
    /// Where the conditions of each point start, and how many of the first points are all pivots.
    starts: Vec<usize>,
    finished: usize,
}

impl<E: Entry> Pivots<E> {
    /// For the conditions of all the points, in the order of `arrangement`.
    pub fn new(points: &PointSet, arrangement: &[usize]) -> Self {
        let conditions = Conditions::at(points, arrangement.iter().copied());
        let count = conditions.len();
        let mut starts = vec![0];
        for &point in arrangement {
            starts.push(starts[starts.len() - 1] + points.conditions_at(point));
        }
        let mut lower = vec![Vec::new(); points.dimension()];
        let mut preferred: Vec<_> = (0..count).collect();
        if let Some(all) = &points.derivatives {
            for (variable, lower) in lower.iter_mut().enumerate() {
                lower.resize(count, None);
                for &(place, below) in conditions.links(variable) {
                    lower[place as usize] = Some(below);
                }
            }
            let mut keys = Vec::with_capacity(count);
            for &point in arrangement {
                let fatness = Reverse(all[point].len());
                keys.extend(all[point].iter().map(|derivative| (derivative.degree(), fatness)));
            }
            sorting::sort_by_key(&mut preferred, |&condition| keys[condition]);
        }
        Self {
            conditions,
            lower,
            preferred,
            used: 0,
            is_pivot: vec![false; count],
            chosen: Vec::new(),
            closed: 0,
            starts,
            finished: 0,
        }
    }

    /// The first condition of the first point that has one which is no pivot.
    pub fn first_open_point(&self) -> usize {
        self.starts[self.finished]
    }

    fn lower(&self, variable: usize, condition: usize) -> Option<usize> {
        self.lower[variable].get(condition)?.map(|lower| lower as usize)
    }

    /// The conditions just below one that are no pivots.
    fn lacking(&self, condition: usize) -> impl Iterator<Item = usize> {
        let lower =
            (0..self.lower.len()).filter_map(move |variable| self.lower(variable, condition));
        lower.filter(|&lower| !self.is_pivot[lower])
    }

    fn is_closed(&self, condition: usize) -> bool {
        self.lacking(condition).next().is_none()
    }

    /// For each of those, a condition that is closed and no pivot, at or below it.
    fn missing(&self, condition: usize) -> impl Iterator<Item = usize> {
        self.lacking(condition).map(|mut lowest| {
            while let Some(lower) = self.lacking(lowest).next() {
                lowest = lower;
            }
            lowest
        })
    }

    /// For each variable and each f in turn, the conditions of their product at the pivots from `from`
    /// on, given the conditions of f.
    pub fn of_products<A: Arith<Elem = E>>(
        &self,
        arith: &A,
        vectors: &[&[E]],
        variables: &[usize],
        from: usize,
    ) -> Matrix<E> {
        let pivots = &self.chosen[from..];
        let at_pivots =
            |vector: &[E]| -> Vec<E> { pivots.iter().map(|&at| vector[at].clone()).collect() };
        let own: Matrix<E> = vectors.iter().map(|vector| at_pivots(vector)).collect();
        let mut products = Vec::with_capacity(variables.len() * vectors.len());
        for &variable in variables {
            let coordinates = at_pivots(&self.conditions.coordinates[variable]);
            let link = |(index, &pivot)| Some((index, self.lower(variable, pivot)?));
            let links: Vec<(usize, usize)> = pivots.iter().enumerate().filter_map(link).collect();
            for (own, vector) in own.iter().zip(vectors) {
                let mut product = own.clone();
                arith.mul_each(&mut product, &coordinates);
                for &(index, lower) in &links {
                    product[index] = arith.add(&product[index], &vector[lower]);
                }
                products.push(product);
            }
        }
        products
    }

    /// Takes a new pivot at which a vector is not 0, if it is not 0. It must be 0 at the old ones.
    pub fn choose(&mut self, vector: &[E]) -> Option<usize> {
        let open = self.preferred[self.used..].iter().copied();
        let mut nonzero = open.filter(|&condition| !vector[condition].is_zero()).peekable();
        let first = *nonzero.peek()?;
        let closing = self.chosen[self.closed..].iter().flat_map(|&pivot| self.missing(pivot));
        let closing = closing.filter(|&condition| !vector[condition].is_zero());
        let pivot = closing.chain(nonzero).find(|&condition| self.is_closed(condition));
        let pivot = pivot.unwrap_or(first);
        assert!(!self.is_pivot[pivot], "the vector vanishes at the earlier pivots");
        self.is_pivot[pivot] = true;
        self.chosen.push(pivot);

        while self.preferred.get(self.used).is_some_and(|&condition| self.is_pivot[condition]) {
            self.used += 1;
        }
        while self.chosen.get(self.closed).is_some_and(|&condition| self.is_closed(condition)) {
            self.closed += 1;
        }
        while let Some(&[start, end]) = self.starts.get(self.finished..self.finished + 2)
            && self.is_pivot[start..end].iter().rev().all(|&is_pivot| is_pivot)
        {
            self.finished += 1;
        }
        Some(pivot)
    }
}
