//! The coordinate ring R of projective points as a graded module.
//!
//! In each degree it is the space of the conditions of forms, and the standard monomials are a basis.

use super::koszul::Action;
use crate::arith::{Arith, Entry, Scalar};
use crate::error::Result;
use crate::linalg::{Context, Matrix};
use crate::points::{Conditions, PointSet, Powers};
use crate::poly::Monomial;
use crate::random::Random;

/// The linear forms that are tried before it is assumed that none avoids the points.
const FORMS_TRIED: usize = 64;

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

    /// The coefficients of a linear form that vanishes at no point, if one is found. It is then no
    /// zero divisor. The field is finite.
    pub fn avoiding_form(&self, points: &PointSet) -> Option<Vec<A::Elem>> {
        let arith = self.cx.arith;
        let size = points.field.size()?;
        let mut random = Random(1);
        (0..FORMS_TRIED).find_map(|_| {
            let coefficient = |_| A::Elem::from_scalar(&Scalar::from_code(random.below(&size)));
            let form: Vec<_> = (0..points.dimension()).map(coefficient).collect();
            let mut values = vec![A::Elem::ZERO; self.conditions.len()];
            for (coefficient, coordinates) in form.iter().zip(&self.conditions.coordinates) {
                arith.sub_scaled(&mut values, coefficient, coordinates);
            }
            (!values.iter().any(Entry::is_zero)).then_some(form)
        })
    }

    /// The action in each degree on R modulo such a form. That module has the Betti numbers of R over
    /// one variable less, and its dimensions add up to n.
    pub fn reduced(
        &self,
        form: &[A::Elem],
        standard: &[Vec<Monomial>],
    ) -> Result<Vec<Action<A::Elem>>> {
        let cx = self.cx;
        let count = self.conditions.len();
        let dropped =
            form.iter().position(|coefficient| !coefficient.is_zero()).expect("the form is not 0");
        let kept: Vec<_> = (0..form.len()).filter(|&variable| variable != dropped).collect();
        let mut actions = Vec::new();
        // A basis of R in the current degree, and those of its last members that are one of the quotient.
        let mut whole = self.vectors(&standard[0])?;
        let mut own = whole.clone();
        for (degree, monomials) in standard.iter().enumerate().skip(1) {
            cx.control.report("reducing the coordinate ring", degree, standard.len())?;
            let mut multiples = vec![vec![A::Elem::ZERO; count]; whole.len()];
            for (variable, coefficient) in form.iter().enumerate() {
                for (sum, product) in multiples.iter_mut().zip(self.times(&whole, variable)) {
                    cx.arith.sub_scaled(sum, coefficient, &product);
                }
            }
            // The form's multiples come first, so a product's class is the rest of its combination.
            let below = multiples.len();
            let products: Matrix<_> =
                kept.iter().flat_map(|&variable| self.times(&own, variable)).collect();
            let vectors = [multiples, products].concat();
            let relations = cx.relations(vectors.clone(), count)?;
            assert_eq!(
                relations.independent.len(),
                monomials.len(),
                "the products span the next degree"
            );
            let width = monomials.len() - below;
            let mut classes = vec![vec![A::Elem::ZERO; width]; vectors.len() - below];
            for (index, &position) in relations.independent[below..].iter().enumerate() {
                classes[position - below][index] = A::Elem::ONE;
            }
            for relation in relations.dependent {
                let class = &relation.combination[below..];
                classes[relation.vector - below][..class.len()].clone_from_slice(class);
            }
            actions.push(Action {
                products: classes.chunks(own.len()).map(<[_]>::to_vec).collect(),
                width,
            });
            whole =
                relations.independent.iter().map(|&position| vectors[position].clone()).collect();
            own = whole[below..].to_vec();
        }
        // The next degree of the quotient is 0.
        actions.push(Action { products: vec![vec![Vec::new(); own.len()]; kept.len()], width: 0 });
        Ok(actions)
    }
}
