//! The basis after a block.
//!
//! The member at a corner c is `f_c` less the combination that the block's elimination found for it.
//! Making an `f_t` divides by new members, but only by those with a smaller corner. So added cells
//! and corners are taken together in increasing order, and a member is finished when it is first
//! divided by, or else at the end.
//!
//! Until then a member is its corner, plus its *tail* inside the staircase, plus multiples of smaller
//! corners. Those *debts* wait, so that many are paid at once by matrix products.

use super::multiples::{Multiples, Step};
use super::staircase::Cell;
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, view, zeros};
use crate::sorting;
use std::ops::Range;

/// Dividing one `f_t` may take so many steps for each cell of the staircase, and a few more.
/// Beyond that, plain elimination is cheaper.
const STEPS_PER_CELL: usize = 8;
const SPARE_STEPS: usize = 64;

/// The members that are being built.
struct Members<'a, A: Arith> {
    cx: Context<'a, A>,
    multiples: Multiples<'a, A>,
    tails: Matrix<A::Elem>,
    /// For each member, its coefficient of each corner. That of its own corner is never read.
    debts: Matrix<A::Elem>,
    /// The number of members whose `f_c` is in their tail.
    begun: usize,
    /// The number of members that are reduced.
    finished: usize,
}

impl<A: Arith> Members<'_, A> {
    /// Finishes all members that are begun. The `f_t` in their combinations are all stored.
    fn finish(&mut self) -> Result<()> {
        let open = self.finished..self.begun;
        if !open.is_empty() {
            self.multiples.subtract_from(&mut self.tails, open.start)?;
            self.pay(open.clone(), 0..open.start)?;
            self.pay_among(open)?;
            self.finished = self.begun;
        }
        Ok(())
    }

    fn pay_among(&mut self, members: Range<usize>) -> Result<()> {
        if members.len() > 1 {
            let middle = members.start + members.len() / 2;
            self.pay_among(members.start..middle)?;
            self.pay(middle..members.end, members.start..middle)?;
            self.pay_among(middle..members.end)?;
        }
        Ok(())
    }

    /// Replaces the corners of the reduced members `earlier` in the members `later`.
    fn pay(&mut self, later: Range<usize>, earlier: Range<usize>) -> Result<()> {
        let (reduced, open) = self.tails[..later.end].split_at_mut(later.start);
        let size = open[0].len();
        let mut tails = Vec::new();
        let mut factors = Vec::new();
        for (tail, debts) in open.iter_mut().zip(&self.debts[later]) {
            let debts = &debts[earlier.clone()];
            if !debts.iter().all(Entry::is_zero) {
                tails.push(tail.as_mut_slice());
                factors.push(debts);
            }
        }
        self.cx.sub_product(&mut tails, &factors, &view(&reduced[earlier], 0..size))
    }

    /// The `f_t` of a cell, or `None` if it takes too many steps. `own` is its member, for a corner.
    fn multiple(&mut self, cell: Cell, own: Option<usize>) -> Result<Option<Vec<A::Elem>>> {
        let mut multiple = self.multiples.begin(cell);
        let mut steps_left = STEPS_PER_CELL * multiple.len() + SPARE_STEPS;
        while let Some(spill) = self.multiples.next_spill() {
            if let Some(own) = own
                && spill.quotient == (0, 0)
            {
                self.debts[own][spill.member] = spill.factor;
                continue;
            }
            if steps_left == 0 {
                return Ok(None);
            }
            steps_left -= 1;
            if spill.member >= self.finished {
                self.finish()?;
            }
            assert!(spill.member < self.finished, "a divisor is smaller than the cell");
            self.multiples.divide(&mut multiple, &spill, &self.tails[spill.member]);
            self.cx.control.check()?;
        }
        Ok(Some(multiple))
    }
}

/// The tails of the new basis, from the relation of each corner. `None` if division turns out to
/// cost more than plain elimination would.
pub fn new_tails<A: Arith>(
    cx: Context<A>,
    step: &Step<A::Elem>,
    relations: Matrix<A::Elem>,
) -> Result<Option<Matrix<A::Elem>>> {
    let count = step.corners.len();
    let mut members = Members {
        cx,
        multiples: Multiples::new(cx, step, relations, step.corners),
        tails: zeros(count, step.stairs.len()),
        debts: zeros(count, count),
        begun: 0,
        finished: 0,
    };
    let mut cells = [step.added, step.corners].concat();
    sorting::sort_by_key(&mut cells, |&cell| step.weights.key(cell));
    for cell in cells {
        cx.control.check()?;
        let own = (!step.stairs.contains(cell)).then_some(members.begun);
        let Some(multiple) = members.multiple(cell, own)? else { return Ok(None) };
        if let Some(own) = own {
            cx.arith.add_each(&mut members.tails[own], &multiple);
            members.multiples.recycle(multiple);
            members.begun += 1;
        } else if members.multiples.store(multiple) {
            members.multiples.subtract_from(&mut members.tails, members.finished)?;
        }
    }
    members.finish()?;
    Ok(Some(members.tails))
}
