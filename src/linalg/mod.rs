//! Dense linear algebra at the speed of matrix products. A matrix is a vector of rows.

mod echelon;
mod flat;
mod packed;
mod product;
mod relations;
#[cfg(test)]
mod tests;
mod triangular;

pub use echelon::{Echelon, Observer, Outcome};
pub use flat::{columns_of, write_columns};
pub use packed::PackedEchelon;
pub use relations::{Relation, Relations};

use crate::arith::{Arith, Entry};
use crate::control::Control;
use crate::parallel;
use std::ops::Range;

pub type Matrix<E> = Vec<Vec<E>>;

/// A field and the handle on the computation: what every routine needs.
pub struct Context<'a, A> {
    pub arith: &'a A,
    pub control: &'a Control,
    /// Set where the threads are busy already, so that products are not split again.
    serial: bool,
}

impl<A> Clone for Context<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Context<'_, A> {}

impl<'a, A: Arith> Context<'a, A> {
    pub fn new(arith: &'a A, control: &'a Control) -> Self {
        Self { arith, control, serial: false }
    }

    pub fn with_control<'b>(self, control: &'b Control) -> Context<'b, A>
    where
        'a: 'b,
    {
        Context { control, ..self }
    }

    /// The same context for one of several jobs that run side by side.
    pub fn serial(self) -> Self {
        Self { serial: true, ..self }
    }

    /// The number of threads that a job of so many multiply-adds should use.
    pub fn threads(self, work: usize) -> usize {
        let work = work.saturating_mul(self.arith.product_cost());
        if self.serial || work < self.control.tuning.parallel { 1 } else { parallel::threads() }
    }

    /// Roughly the memory that so many field elements take.
    pub fn bytes(self, elements: f64) -> f64 {
        elements * self.arith.element_bytes()
    }
}

pub fn zeros<E: Entry>(rows: usize, columns: usize) -> Matrix<E> {
    (0..rows).map(|_| vec![E::ZERO; columns]).collect()
}

/// Row `index` of the identity matrix.
pub fn unit<E: Entry>(length: usize, index: usize) -> Vec<E> {
    let mut row = vec![E::ZERO; length];
    row[index] = E::ONE;
    row
}

pub fn transpose<E: Entry>(rows: &[impl AsRef<[E]>], columns: usize) -> Matrix<E> {
    (0..columns).map(|j| rows.iter().map(|row| row.as_ref()[j].clone()).collect()).collect()
}

/// Some columns of every row.
pub fn view<E>(rows: &[impl AsRef<[E]>], columns: Range<usize>) -> Vec<&[E]> {
    rows.iter().map(|row| &row.as_ref()[columns.clone()]).collect()
}

/// Some columns of every row, to write to.
pub fn view_mut<E>(rows: &mut [impl AsMut<[E]>], columns: Range<usize>) -> Vec<&mut [E]> {
    rows.iter_mut().map(|row| &mut row.as_mut()[columns.clone()]).collect()
}
