//! The order in which the module takes its monomials.

use crate::poly::{Monomial, TermOrder};
use crate::sorting;
use std::cmp::Ordering;

/// A monomial, as the number of its position and its power of t.
pub type Cell = (usize, usize);

/// An order of the cells that multiplying by t keeps.
#[derive(Clone, Copy)]
pub enum Ranking<'a> {
    /// The term order.
    Terms { order: &'a TermOrder, variable: usize, positions: &'a [Monomial] },
    /// By the distance below these heights, if they are known to be the true ones. No row then has
    /// a term above a height, and so the basis is as small as the reduced one.
    Heights(&'a [usize]),
}

impl Ranking<'_> {
    pub fn compare(self, a: Cell, b: Cell) -> Ordering {
        match self {
            Self::Terms { order, variable, positions } => {
                let monomial =
                    |(position, power): Cell| positions[position].with(variable, power as u32);
                order.compare(&monomial(a), &monomial(b))
            }
            Self::Heights(heights) => (a.1 + heights[b.0], a.0).cmp(&(b.1 + heights[a.0], b.0)),
        }
    }

    /// The cells below some heights, increasing. Their multiples by t increase too, so the list is
    /// a merge of those with the positions.
    pub fn cells_below(self, heights: &[usize]) -> Vec<Cell> {
        let mut positions: Vec<_> = (0..heights.len()).filter(|&at| heights[at] > 0).collect();
        sorting::sort_by(&mut positions, |&a, &b| self.compare((a, 0), (b, 0)));
        let mut positions = positions.into_iter().peekable();
        let mut cells: Vec<Cell> = Vec::new();
        let mut multiplied = 0;
        loop {
            let Some(&(position, power)) = cells.get(multiplied) else {
                let Some(first) = positions.next() else { return cells };
                cells.push((first, 0));
                continue;
            };
            multiplied += 1;
            let multiple = (position, power + 1);
            if multiple.1 < heights[position] {
                let is_before = |&first: &usize| self.compare((first, 0), multiple).is_lt();
                while let Some(first) = positions.next_if(is_before) {
                    cells.push((first, 0));
                }
                cells.push(multiple);
            }
        }
    }
}

/// Increasing cells cut into *rounds*, in each of which a position occurs at most once. Under a
/// graded order, with t the least variable, these are the degrees.
pub fn rounds(cells: &[Cell]) -> Vec<&[Cell]> {
    let mut rounds = Vec::new();
    let mut start = 0;
    // For each position, the end of its last cell in the list.
    let mut ends = vec![0; cells.iter().map(|&(position, _)| position + 1).fold(0, usize::max)];
    for (index, &(position, _)) in cells.iter().enumerate() {
        if ends[position] > start {
            rounds.push(&cells[start..index]);
            start = index;
        }
        ends[position] = index + 1;
    }
    rounds.push(&cells[start..]);
    rounds
}
