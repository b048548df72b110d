//! The polynomials that one block's elimination speaks of.
//!
//! Each cell t outside the old staircase has a polynomial `f_t` of the old ideal with leading
//! monomial t: a member of the old basis, or a variable times `f_parent`.
//!
//! **Invariant.** A stored `f_t` lies within the new staircase. What a product spills over its edge
//! is divided away by members of the new basis, which changes no value at any point so far.
//!
//! Say the old points are (0, 0) alone, with the basis y, x, and the block is (0, 1), (0, 2). Then
//! `f_y = y` and `f_(y^2) = y * f_y`. Both cells are added, and the new corners are x and y^3.

use super::division::{Overflow, Run, Shift, runs};
use super::staircase::{Basis, Cell, Staircase, Weights};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view, view_mut};
use rustc_hash::FxHashMap;

/// The `f_t` are subtracted in slices of about twice the number of sums, within these bounds. That
/// is deep enough for the product kernel, and few of them are held at once.
const LEAST_SLICE: usize = 32;
const MOST_SLICE: usize = 512;

/// The staircase before and after a block.
pub struct Step<'a, E> {
    pub weights: Weights,
    pub old: &'a Basis<E>,
    pub stairs: &'a Staircase,
    /// The cells that the block adds, increasing.
    pub added: &'a [Cell],
    /// The corners after it, increasing.
    pub corners: &'a [Cell],
}

/// A term outside the new staircase.
pub struct Spill<E> {
    pub factor: E,
    /// The first member of the new basis whose corner divides it.
    pub member: usize,
    /// The cell divided by that corner.
    pub quotient: Cell,
}

/// Makes the `f_t` in increasing order, and subtracts combinations of them from some sums.
pub struct Multiples<'a, A: Arith> {
    cx: Context<'a, A>,
    step: &'a Step<'a, A::Elem>,
    /// For each sum, the coefficient of the `f_t` of each added cell.
    combinations: Matrix<A::Elem>,
    /// The position of each added cell.
    place: FxHashMap<Cell, usize>,
    /// The `f_t` of the added cells so far. One that has no use left is empty.
    stored: Matrix<A::Elem>,
    /// For each added cell, its uses to come: one in the sums, and one for each child.
    uses: Vec<usize>,
    /// The number of `f_t` that are in the sums.
    subtracted: usize,
    /// Rows to be used again.
    spare: Matrix<A::Elem>,
    from_old: Shift,
    by_x: Shift,
    by_y: Shift,
    overflow: Overflow<'a, A::Elem>,
    /// The runs of each new member that has been divided by.
    divisors: Vec<Option<Vec<Run>>>,
}

impl<'a, A: Arith> Multiples<'a, A> {
    /// `others` are the cells, beside the added ones, whose `f_t` will be asked for.
    pub fn new(
        cx: Context<'a, A>,
        step: &'a Step<'a, A::Elem>,
        mut combinations: Matrix<A::Elem>,
        others: &[Cell],
    ) -> Self {
        for combination in &mut combinations {
            combination.resize(step.added.len(), A::Elem::ZERO);
        }
        let place: FxHashMap<_, _> = step.added.iter().copied().zip(0..).collect();
        let mut uses = vec![1; step.added.len()];
        for &cell in step.added.iter().chain(others) {
            if let Some(parent) = step.old.parent(cell) {
                uses[place[&parent]] += 1;
            }
        }
        Self {
            cx,
            step,
            combinations,
            place,
            stored: Vec::new(),
            uses,
            subtracted: 0,
            spare: Vec::new(),
            from_old: Shift::new(&step.old.stairs, step.stairs, (0, 0)),
            by_x: Shift::new(step.stairs, step.stairs, (1, 0)),
            by_y: Shift::new(step.stairs, step.stairs, (0, 1)),
            overflow: Overflow::new(step.stairs, step.weights),
            divisors: step.corners.iter().map(|_| None).collect(),
        }
    }

    /// A polynomial over the old staircase, laid out as the new one.
    pub fn widened(&mut self, old: &[A::Elem]) -> Vec<A::Elem> {
        let mut row = self.zero_row();
        self.from_old.copy(old, &mut row);
        row
    }

    fn zero_row(&mut self) -> Vec<A::Elem> {
        let mut row = self.spare.pop().unwrap_or_default();
        row.clear();
        row.resize(self.step.stairs.len(), A::Elem::ZERO);
        row
    }

    /// The part of `f_cell` inside the staircase. The rest comes from [`Self::next_spill`].
    pub fn begin(&mut self, cell: Cell) -> Vec<A::Elem> {
        let Step { old, stairs, weights, .. } = *self.step;
        let Some(parent) = old.parent(cell) else {
            let member =
                old.corners.partition_point(|&other| weights.key(other) < weights.key(cell));
            let mut multiple = self.widened(&old.tails[member]);
            if stairs.contains(cell) {
                multiple[stairs.column(cell.0).start + cell.1] = A::Elem::ONE;
            }
            return multiple;
        };
        let mut multiple = self.zero_row();
        let shift = if parent.0 < cell.0 { &self.by_x } else { &self.by_y };
        let index = self.place[&parent];
        shift.copy(&self.stored[index], &mut multiple);
        self.overflow.spill(shift, &self.stored[index]);
        self.release(index);
        multiple
    }

    /// Takes the largest term outside the staircase off the polynomial that was begun.
    pub fn next_spill(&mut self) -> Option<Spill<A::Elem>> {
        let ((i, j), factor) = self.overflow.pop()?;
        let corners = self.step.corners;
        let member = corners.iter().position(|&(a, b)| a <= i && b <= j);
        let member = member.expect("some corner divides each cell outside a staircase");
        Some(Spill { factor, member, quotient: (i - corners[member].0, j - corners[member].1) })
    }

    /// Makes up for a spill with the `tail` of its member, which may spill smaller terms.
    pub fn divide(&mut self, multiple: &mut [A::Elem], spill: &Spill<A::Elem>, tail: &[A::Elem]) {
        let runs = self.divisors[spill.member].get_or_insert_with(|| runs(self.step.stairs, tail));
        self.overflow.subtract(self.cx.arith, multiple, &spill.factor, spill.quotient, tail, runs);
    }

    /// Stores the `f_t` of the next added cell. Tells whether a slice is ready to be subtracted.
    pub fn store(&mut self, multiple: Vec<A::Elem>) -> bool {
        self.stored.push(multiple);
        let slice = (2 * self.combinations.len()).clamp(LEAST_SLICE, MOST_SLICE);
        self.stored.len() - self.subtracted >= slice
    }

    pub fn recycle(&mut self, row: Vec<A::Elem>) {
        self.spare.push(row);
    }

    fn release(&mut self, index: usize) {
        self.uses[index] -= 1;
        if self.uses[index] == 0 {
            self.spare.push(std::mem::take(&mut self.stored[index]));
        }
    }

    /// Subtracts the `f_t` that were stored since the last call from the sums, from `first` on.
    pub fn subtract_from(&mut self, sums: &mut [Vec<A::Elem>], first: usize) -> Result<()> {
        let slice = self.subtracted..self.stored.len();
        let size = self.step.stairs.len();
        self.cx.sub_product(
            &mut view_mut(&mut sums[first..], 0..size),
            &view(&self.combinations[first..], slice.clone()),
            &view(&self.stored[slice.clone()], 0..size),
        )?;
        self.subtracted = slice.end;
        for index in slice {
            self.release(index);
        }
        Ok(())
    }
}

/// Polynomials over the old staircase less combinations of the `f_t`, given the new basis's tails.
pub fn subtract_combinations<A: Arith>(
    cx: Context<A>,
    step: &Step<A::Elem>,
    polynomials: &[Vec<A::Elem>],
    combinations: Matrix<A::Elem>,
    tails: &[Vec<A::Elem>],
) -> Result<Matrix<A::Elem>> {
    let mut multiples = Multiples::new(cx, step, combinations, &[]);
    let mut sums: Matrix<_> = polynomials.iter().map(|old| multiples.widened(old)).collect();
    for &cell in step.added {
        cx.control.check()?;
        let mut multiple = multiples.begin(cell);
        while let Some(spill) = multiples.next_spill() {
            multiples.divide(&mut multiple, &spill, &tails[spill.member]);
            cx.control.check()?;
        }
        if multiples.store(multiple) {
            multiples.subtract_from(&mut sums, 0)?;
        }
    }
    multiples.subtract_from(&mut sums, 0)?;
    Ok(sums)
}
