//! What a run leaves behind, so that later work on the same points need not eliminate again.

use super::dense_family;
use super::elimination::Elimination;
use super::packed::PackedElimination;
use crate::arith::{Arith, Entry, Holder, Typed, Vector, with_entries};
use crate::error::Result;
use crate::linalg::{Context, Matrix};
use crate::points::PointSet;
use crate::poly::{Family, Support, TermOrder};
use std::sync::Arc;

/// The work of one run. Unlike a [`Method`](super::Method), it holds only over the field of that run.
pub enum Solved {
    Elimination(Typed<Eliminations>),
    /// An elimination without a seed over F2.
    Packed(PackedElimination),
}

pub struct Eliminations;

impl Holder for Eliminations {
    type Of<E: Entry> = Elimination<E>;
}

/// What a run left, at the type of entries of its field.
pub fn typed<E: Entry, H: Holder>(solved: &Typed<H>) -> &H::Of<E> {
    E::unpack(solved).expect("a run is used over its own field")
}

impl Solved {
    /// The conditions in Newton order.
    pub fn pivots(&self) -> &[usize] {
        match self {
            Self::Elimination(solved) => with_entries!(solved, |elimination| elimination.pivots()),
            Self::Packed(solved) => solved.pivots(),
        }
    }

    /// The polynomial with each row of conditions, over the support of the G that the run found.
    pub fn interpolate<A: Arith>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
        escalier: &Arc<Support>,
        values: Matrix<A::Elem>,
    ) -> Result<Family> {
        let family = |rows| dense_family(points, order, escalier.clone(), rows);
        Ok(match self {
            Self::Elimination(solved) => {
                family(typed::<A::Elem, _>(solved).interpolate(cx, values)?)
            }
            Self::Packed(solved) => {
                let values: Vec<_> = values.into_iter().map(Vector::from).collect();
                family(Vec::new()).sibling(solved.interpolate(&values, cx.control)?)
            }
        })
    }
}
