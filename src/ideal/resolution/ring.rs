//! The coordinate ring R of projective points as a graded module.
//!
//! In each degree it is the space of the conditions of forms, and the standard monomials are a basis.

use super::koszul::Action;
use crate::arith::Arith;
use crate::error::Result;
use crate::linalg::{Context, Matrix};
use crate::points::{Conditions, PointSet, Powers};
use crate::poly::Monomial;

pub struct CoordinateRing<'a, A: Arith> {
    pub cx: Context<'a, A>,
    pub conditions: Conditions<A::Elem>,
}

impl<'a, A: Arith> CoordinateRing<'a, A> {
    pub fn new(cx: Context<'a, A>, points: &PointSet) -> Self {
        Self { cx, conditions: Conditions::of(points) }
    }

    pub fn vectors(&self, monomials: &[Monomial]) -> Result<Matrix<A::Elem>> {
        let entries = monomials.len() as f64
            * self.conditions.len() as f64
            * (self.conditions.coordinates.len() + 2) as f64;
        self.cx
            .control
            .reserve(self.cx.bytes(entries), || "one degree of the coordinate ring".into())?;
        let mut powers = Powers::new(self.cx.arith, &self.conditions);
        monomials
            .iter()
            .map(|monomial| self.cx.control.check().map(|()| powers.of(monomial).to_vec()))
            .collect()
    }

    fn times(&self, vectors: &[Vec<A::Elem>], variable: usize) -> Matrix<A::Elem> {
        let mut products = vectors.to_vec();
        for product in &mut products {
            self.conditions.multiply(self.cx.arith, product, variable);
        }
        products
    }

    /// The action of all variables on the span of some monomials, with the products as conditions.
    pub fn action(&self, monomials: &[Monomial]) -> Result<Action<A::Elem>> {
        let vectors = self.vectors(monomials)?;
        let products =
            (0..self.conditions.coordinates.len()).map(|variable| self.times(&vectors, variable));
        Ok(Action { products: products.collect(), width: self.conditions.len() })
    }
}
