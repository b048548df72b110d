//! Which entries of a residual are exactly 0, and not just too small for double precision.
//!
//! The same least squares are done modulo a prime, by Gram and Schmidt's method without square roots.
//! An entry that is not 0 there is not 0. One that is 0 there is taken for 0, which is wrong with a
//! chance of 2^-31. Only a warning depends on it.

use crate::arith::Arith;
use crate::control::Control;
use crate::error::Result;
use crate::ideal::lift;
use crate::kernel::narrow::Narrow;
use crate::points::PointSet;
use crate::poly::Monomial;

/// The span of N modulo a prime. It is brought up to date only when it is asked.
pub struct ExactSpan {
    image: PointSet,
    field: Narrow,
    /// Orthogonal columns, each with the inverse of its squared length.
    columns: Vec<(Vec<u32>, u32)>,
}

impl ExactSpan {
    pub fn new(points: &PointSet, control: &Control) -> Option<Self> {
        let image = lift::images(points).next()?;
        let prime = image.field.characteristic().to_i64().expect("the prime is a word");
        let field = Narrow::new(prime as u32, control.tuning.isa);
        Some(Self { image, field, columns: Vec::new() })
    }

    /// For each point, whether the residual of the candidate over N is 0 there. N may only grow from
    /// call to call. `None` if the prime divides the length of a column, and cannot tell.
    pub fn zeros(
        &mut self,
        escalier: &[Monomial],
        candidate: &Monomial,
        control: &Control,
    ) -> Result<Option<Vec<bool>>> {
        for member in &escalier[self.columns.len()..] {
            let column = self.residual(member, control)?;
            let length = self.dot(&column, &column);
            if length == 0 {
                return Ok(None);
            }
            self.columns.push((column, self.field.inv(&length)));
        }
        Ok(Some(self.residual(candidate, control)?.iter().map(|&entry| entry == 0).collect()))
    }

    fn residual(&self, monomial: &Monomial, control: &Control) -> Result<Vec<u32>> {
        let monomials = std::slice::from_ref(monomial);
        let values = self.image.conditions_of_monomials(monomials, &control.quiet())?;
        let mut residual = values[0].typed().into_owned();
        for (column, inverse) in &self.columns {
            let part = self.field.mul(self.dot(&residual, column), *inverse);
            self.field.sub_scaled(&mut residual, part, column);
        }
        Ok(residual)
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        let products = a.iter().zip(b).map(|(&a, &b)| u128::from(u64::from(a) * u64::from(b)));
        (products.sum::<u128>() % u128::from(self.field.p)) as u32
    }
}
