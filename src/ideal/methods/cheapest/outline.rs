//! Guessing N: it is taken to be the first n monomials that no known leading monomial divides.

use crate::control::Control;
use crate::error::Result;
use crate::ideal::methods::bm_loop::exponent_caps;
use crate::ideal::methods::frontier::Frontier;
use crate::ideal::methods::module::{Cell, Outline};
use crate::points::{Axis, PointSet};
use crate::poly::{Monomial, TermOrder};
use rustc_hash::FxHashMap;

/// The first `count` such monomials, or all, by their powers of one variable. `more` tells from the
/// number of their positions how many further ones to add.
pub fn guess(
    points: &PointSet,
    order: &TermOrder,
    leads: &[Monomial],
    variable: usize,
    (count, more): (usize, &dyn Fn(usize) -> usize),
    control: &Control,
) -> Result<Outline> {
    let mut caps = exponent_caps(points);
    let mut ceilings = Ceilings::new(leads, &caps, variable);
    caps[variable] = 1;
    let mut frontier = Frontier::new(order, caps, &[]);
    frontier.open([Monomial::ONE]);
    let mut next_position = || loop {
        let monomial = frontier.draw(1, true).pop()?;
        match ceilings.of(&monomial) {
            0 => frontier.withdraw(&monomial),
            ceiling => return Some((monomial, ceiling)),
        }
    };

    // The multiples of increasing cells by the variable increase too, and merge with the positions.
    let mut positions: Vec<(Monomial, usize)> = Vec::new();
    let mut cells: Vec<Cell> = Vec::new();
    let mut waiting = next_position();
    let mut multiplied = 0;
    while cells.len() < count {
        control.check()?;
        let multiple = cells.get(multiplied).map(|&(position, power)| (position, power + 1));
        if multiple.is_some_and(|(position, power)| power == positions[position].1) {
            multiplied += 1;
            continue;
        }
        let comes_first = |(first, _): &mut (Monomial, usize)| {
            multiple.is_none_or(|(position, power)| {
                order.compare(first, &positions[position].0.with(variable, power as u32)).is_lt()
            })
        };
        if let Some(first) = waiting.take_if(comes_first) {
            cells.push((positions.len(), 0));
            positions.push(first);
            waiting = next_position();
        } else if let Some(multiple) = multiple {
            cells.push(multiple);
            multiplied += 1;
        } else {
            break;
        }
    }
    let further = waiting.into_iter().chain(std::iter::from_fn(next_position));
    positions.extend(further.take(more(positions.len())));
    let positions = positions.into_iter().map(|(position, _)| position).collect();
    // Multiplicities, relations and outliers bring further leading monomials, too high for a sample.
    let is_plain = leads.is_empty() && points.derivatives.is_none() && cells.len() >= points.len();
    let is_likely = is_plain && points.axes.iter().all(is_evenly_filled);
    Ok(Outline { variable, positions, cells, is_likely })
}

/// Whether no level has far fewer points than the mean, as that of an outlier from a grid has.
fn is_evenly_filled(axis: &Axis) -> bool {
    let counts = axis.counts();
    let mean = axis.levels.len() / counts.len();
    counts.into_iter().all(|count| count >= mean / 3)
}

/// For monomials without a variable, the least power of it that makes a known leading monomial
/// divide them.
struct Ceilings {
    variable: usize,
    known: FxHashMap<Monomial, usize>,
}

impl Ceilings {
    fn new(leads: &[Monomial], caps: &[u32], variable: usize) -> Self {
        let power = |(other, &cap): (usize, &u32)| Monomial::ONE.with(other, cap);
        let mut known = FxHashMap::default();
        for lead in leads.iter().cloned().chain(caps.iter().enumerate().map(power)) {
            let ceiling = known.entry(lead.with(variable, 0)).or_insert(usize::MAX);
            *ceiling = (lead.exponent(variable) as usize).min(*ceiling);
        }
        Self { variable, known }
    }

    /// Those of the monomial's parents must have been asked for. One with the variable gets 0.
    fn of(&mut self, monomial: &Monomial) -> usize {
        if monomial.exponent(self.variable) > 0 {
            return 0;
        }
        let inherited = monomial.parents().map(|(_, parent)| self.known[&parent]);
        let ceiling = inherited.chain(self.known.get(monomial).copied()).min();
        let ceiling = ceiling.expect("1 has the cap of the variable, and the others have a parent");
        self.known.insert(monomial.clone(), ceiling);
        ceiling
    }
}

/// The variable that most monomials have. It leaves the fewest positions.
pub fn commonest_variable(outline: &Outline, dimension: usize) -> usize {
    let mut heights = vec![0; outline.positions.len()];
    let mut occurrences = vec![0; dimension];
    for &(position, power) in &outline.cells {
        heights[position] += 1;
        occurrences[outline.variable] += usize::from(power > 0);
    }
    for (position, height) in outline.positions.iter().zip(heights) {
        for (variable, _) in position.factors() {
            occurrences[variable] += height;
        }
    }
    let key = |&variable: &usize| (occurrences[variable], variable == outline.variable);
    (0..dimension).max_by_key(key).expect("there is a variable")
}

/// The first `count` monomials, cut from each one to its multiple by the variable: how many each
/// piece has. For the least variable under a graded order, that is how many each degree has.
pub fn widths(outline: &Outline, order: &TermOrder, count: usize) -> Vec<usize> {
    let mut rest = &outline.cells[..count.min(outline.cells.len())];
    let mut widths: Vec<usize> = Vec::new();
    while let Some(&(position, power)) = rest.first() {
        let bound = outline.monomial((position, power + 1));
        let is_below = |&cell: &Cell| order.compare(&outline.monomial(cell), &bound).is_lt();
        // Most pieces are about as wide as the one before.
        let mut reach = widths.last().map_or(1, |width| width + 1);
        while rest.get(reach).is_some_and(is_below) {
            reach *= 2;
        }
        widths.push(rest[..reach.min(rest.len())].partition_point(is_below));
        rest = &rest[widths[widths.len() - 1]..];
    }
    widths
}
