//! A basis of the module by halving the points (Beckermann and Labahn).
//!
//! Find a basis for the first half, and its residuals on the second. A basis for those, times the
//! first, is a basis for all. Few points are done by the BM loop, with the rows times powers of t in
//! place of monomials. Each level of halving costs about `rank^2 * n` in matrix products.

use super::matrix::PolyMatrix;
use super::normal::is_compact;
use super::product::product;
use super::{Leads, residuals};
use crate::arith::{Arith, Entry};
use crate::control::Control;
use crate::error::Result;
use crate::field::Field;
use crate::ideal::methods::bm_loop;
use crate::ideal::methods::frontier::{Candidates, Least};
use crate::linalg::{Context, Echelon, Matrix, columns_of, write_columns};
use crate::poly::Monomial;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BinaryHeap;

/// `residuals` has a row for each node. `None` if the basis outgrows its share of memory, or the
/// positions cannot tell the points apart.
pub fn solve<A: Arith>(
    cx: Context<A>,
    field: &Field,
    leads: &mut Leads,
    nodes: &[A::Elem],
    residuals: Vec<A::Elem>,
) -> Result<Option<PolyMatrix<A::Elem>>> {
    let quiet = cx.control.quiet();
    let room = field.size().and_then(|size| size.to_usize()).unwrap_or(usize::MAX);
    let row_of = leads.positions.iter().zip(0..).collect();
    let mut run = Run {
        cx: cx.with_control(&quiet),
        progress: cx.control,
        room,
        row_of,
        done: 0,
        total: nodes.len(),
    };
    run.halve(leads, nodes, residuals)
}

struct Run<'a, A> {
    cx: Context<'a, A>,
    progress: &'a Control,
    /// The size of the field, as far as it matters.
    room: usize,
    row_of: FxHashMap<&'a Monomial, usize>,
    done: usize,
    total: usize,
}

impl<A: Arith> Run<'_, A> {
    fn halve(
        &mut self,
        leads: &mut Leads,
        nodes: &[A::Elem],
        mut residuals: Vec<A::Elem>,
    ) -> Result<Option<PolyMatrix<A::Elem>>> {
        let rank = leads.positions.len();
        let rows = residuals.len() / nodes.len();
        if nodes.len() <= (rank * self.cx.control.tuning.leaf_quarters).div_ceil(4) {
            self.progress.report("halving the points", self.done, self.total)?;
            self.done += nodes.len();
            return self.eliminate(leads, nodes, columns_of(&residuals, rows));
        }
        let (early, late) = nodes.split_at(nodes.len() / 2);
        let mut later = residuals.split_off(early.len() * rows);
        residuals.shrink_to_fit();
        let Some(first) = self.halve(leads, early, residuals)? else { return Ok(None) };
        residuals::update(self.cx, &first, late, &mut later, self.room)?;
        let Some(second) = self.halve(leads, late, later)? else { return Ok(None) };
        if !is_compact(first.size() + first.stored() * second.slabs.len(), self.total, rank) {
            return Ok(None);
        }
        product(self.cx, &second, &first, self.room).map(Some)
    }

    /// `residuals` has a row for each position and passenger.
    fn eliminate(
        &self,
        leads: &mut Leads,
        nodes: &[A::Elem],
        mut residuals: Matrix<A::Elem>,
    ) -> Result<Option<PolyMatrix<A::Elem>>> {
        let cx = self.cx;
        let rank = leads.positions.len();
        let mut passengers = residuals.split_off(rank);
        // A monomial as a row, and the power of t that this row is multiplied by.
        let cell = |monomial: &Monomial| {
            let row = self.row_of[&monomial.with(leads.variable, 0)];
            (row, monomial.exponent(leads.variable) as usize - leads.heights[row])
        };
        let mut echelon = Echelon::new(nodes.len());
        // Each row's candidates come by increasing power, and none comes after a withdrawn one.
        let found = bm_loop::run(cx, &mut Chains::new(leads), &mut echelon, |monomial| {
            let (row, power) = cell(monomial);
            if power > 0 {
                cx.arith.mul_each(&mut residuals[row], nodes);
            }
            residuals[row].clone()
        })?;
        if echelon.rank() < nodes.len() {
            return Ok(None);
        }
        echelon.express(cx, &mut passengers)?;

        let added: Vec<_> = found.added.iter().map(cell).collect();
        let mut gains = vec![0; rank];
        let mut combinations = vec![Vec::new(); rank];
        for (lead, relation) in found.leads.iter().zip(found.relations) {
            let (row, power) = cell(lead);
            gains[row] = power;
            combinations[row] = relation;
        }
        combinations.append(&mut passengers);
        for combination in &mut combinations {
            cx.arith.negate(combination);
            combination.resize(nodes.len(), A::Elem::ZERO);
        }

        let rows = combinations.len();
        let highest = gains.iter().copied().max().expect("there is a position");
        let width = |power: usize| {
            gains.iter().rposition(|&gain| gain >= power.max(1)).map_or(0, |last| last + 1)
        };
        let mut basis = PolyMatrix::zeros(rows, (0..=highest).map(width));
        let mut columns = vec![A::Elem::ZERO; nodes.len() * rows];
        write_columns(&mut columns, &combinations);
        for (&(position, power), column) in added.iter().zip(columns.chunks(rows)) {
            basis.slabs[power][position * rows..][..rows].clone_from_slice(column);
        }
        for (row, &gain) in gains.iter().enumerate().take(basis.stored()) {
            basis.slabs[gain][row * rows + row] = A::Elem::ONE;
        }
        for (height, gain) in leads.heights.iter_mut().zip(gains) {
            *height += gain;
        }
        Ok(Some(basis))
    }
}

/// The leading monomial of each row times the powers of t, until one depends on those before it.
struct Chains<'a> {
    leads: &'a Leads<'a>,
    candidates: BinaryHeap<Least<'a>>,
    /// The rows' own leading monomials, and the successors of members.
    standing: FxHashSet<Monomial>,
}

impl<'a> Chains<'a> {
    fn new(leads: &'a Leads<'a>) -> Self {
        let standing: FxHashSet<_> =
            (0..leads.positions.len()).map(|row| leads.lead(row)).collect();
        let candidates = standing.iter().map(|lead| Least(lead.clone(), leads.order)).collect();
        Self { leads, candidates, standing }
    }
}

impl Candidates for Chains<'_> {
    fn draw(&mut self, size: usize, guess: bool) -> Vec<Monomial> {
        let mut batch = Vec::new();
        while batch.len() < size
            && let Some(Least(monomial, order)) = self.candidates.pop()
        {
            if !self.stands(&monomial) {
                continue;
            }
            if guess {
                let next = monomial.times(self.leads.variable);
                self.standing.insert(next.clone());
                self.candidates.push(Least(next, order));
            }
            batch.push(monomial);
        }
        batch
    }

    fn stands(&self, monomial: &Monomial) -> bool {
        self.standing.contains(monomial)
    }

    fn withdraw(&mut self, monomial: &Monomial) {
        self.standing.remove(&monomial.times(self.leads.variable));
    }
}
