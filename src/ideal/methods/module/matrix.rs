//! A basis of the module as a matrix of polynomials in t.

use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view, view_mut};
use std::ops::Range;

/// A matrix with a row for each position and passenger, stored by its columns.
///
/// The first columns are stored, and the others are those of the identity. Positions that are
/// expected to be high come first, so each power of t is needed in a first stretch of the columns.
pub struct PolyMatrix<E> {
    pub rows: usize,
    /// For each power of t, its coefficients in one column after another. None is longer than the
    /// one before it.
    pub slabs: Vec<Vec<E>>,
}

impl<E: Entry> PolyMatrix<E> {
    /// Zeros, with so many columns for each power.
    pub fn zeros(rows: usize, widths: impl IntoIterator<Item = usize>) -> Self {
        Self { rows, slabs: widths.into_iter().map(|width| vec![E::ZERO; width * rows]).collect() }
    }

    /// The number of columns that have a power of t.
    pub fn width(&self, power: usize) -> usize {
        self.slabs.get(power).map_or(0, |slab| slab.len() / self.rows)
    }

    /// The number of columns that are stored.
    pub fn stored(&self) -> usize {
        self.width(0)
    }

    /// The number of coefficients in a row.
    pub fn size(&self) -> usize {
        (0..self.slabs.len()).map(|power| self.width(power)).sum()
    }

    pub fn columns(&self, power: usize) -> Vec<&[E]> {
        self.slabs[power].chunks(self.rows).collect()
    }

    /// The stretches of columns that have equally many powers, each with that number.
    pub fn bands(&self) -> Vec<(Range<usize>, usize)> {
        let band = |length: usize| (self.width(length)..self.width(length - 1), length);
        (1..=self.slabs.len()).rev().map(band).filter(|(columns, _)| !columns.is_empty()).collect()
    }

    /// Drops the powers that are 0 in the last columns that have them.
    pub fn trim(&mut self) {
        let mut needed = 0;
        for slab in self.slabs.iter_mut().skip(1).rev() {
            while slab.len() > needed && slab[slab.len() - self.rows..].iter().all(Entry::is_zero) {
                slab.truncate(slab.len() - self.rows);
            }
            needed = slab.len();
        }
        while self.slabs.pop_if(|slab| slab.is_empty()).is_some() {}
    }

    /// Sets `values` to minus the first `width` columns at each node, laid out as a slab.
    pub fn evaluate<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        nodes: &[E],
        width: usize,
        values: &mut Matrix<E>,
    ) -> Result<()> {
        let arith = cx.arith;
        let powers_of = |node: &E| {
            let all = std::iter::successors(Some(E::ONE), |power| Some(arith.mul(power, node)));
            all.take(self.slabs.len()).collect()
        };
        let powers: Matrix<E> = nodes.iter().map(powers_of).collect();
        values.resize(nodes.len(), Vec::new());
        for value in values.iter_mut() {
            value.clear();
            value.resize(width * self.rows, E::ZERO);
        }
        let mut rest = view_mut(values, 0..width * self.rows);
        let mut jobs = Vec::new();
        for (columns, length) in
            self.bands().into_iter().filter(|(columns, _)| columns.start < width)
        {
            let entries = columns.start * self.rows..columns.end.min(width) * self.rows;
            let parts = rest.iter_mut().map(|value| {
                value.split_off_mut(..entries.len()).expect("bands follow each other")
            });
            jobs.push((parts.collect::<Vec<_>>(), entries, length));
        }
        let threads =
            cx.threads((ENTRY_COST * nodes.len() * self.rows).saturating_mul(self.size()));
        let inner = if jobs.len() > 2 * threads { cx.serial() } else { cx };
        cx.for_each(threads, jobs, |(mut parts, entries, length)| {
            inner.sub_product(
                &mut parts,
                &view(&powers, 0..length),
                &view(&self.slabs[..length], entries),
            )
        })
    }
}

/// What an entry of a thin matrix product costs beside its sum, in multiply-adds.
pub const ENTRY_COST: usize = 24;

/// The elements with the first codes, as nodes to evaluate at.
pub fn first_nodes<E: Entry>(count: usize) -> Vec<E> {
    (0..count as u64).map(|code| E::from_scalar(&crate::arith::Scalar::from_word(code))).collect()
}

/// How many nodes a matrix is evaluated at together. Their values take a part of its own memory.
pub fn nodes_together<E: Entry>(matrix: &PolyMatrix<E>) -> usize {
    const LEAST: usize = 6;
    const MOST: usize = 48;
    (matrix.size() / matrix.stored().max(1) / 4).clamp(LEAST, MOST).next_multiple_of(LEAST)
}
