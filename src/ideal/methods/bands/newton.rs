//! The Newton basis as vectors of conditions, of which only a window is held.
//!
//! Member k has the k-th monomial of N as its leading term, and vanishes at the pivots of the earlier
//! members. A round leaves the window once all the multiples of its monomials are decided. Its rows of
//! the bands are taken down then.

use super::band::{Band, BandRow};
use super::pivots::Pivots;
use super::{Round, Step};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::ideal::methods::bm_loop::exponent_caps;
use crate::ideal::methods::frontier::Frontier;
use crate::linalg::{Context, Echelon, Matrix, view, view_mut};
use crate::points::PointSet;
use crate::poly::{Monomial, TermOrder};
use crate::random::Random;
use std::collections::VecDeque;
use std::ops::Range;

/// The copies of the window that are held, with the candidates and the rows of the bands.
const COPIES: f64 = 3.0;
/// Up to so many rows, a band multiplies faster by its diagonals, and with more by blocks: each about
/// so many times.
const FEW_ROWS: usize = 2;
const BLOCK_GAIN: usize = 2;

/// Increasing monomials, and how each comes from one of N. That of 1 is a dummy.
#[derive(Default)]
pub struct Monomials {
    pub monomials: Vec<Monomial>,
    pub steps: Vec<Step>,
}

/// What the Newton basis has shown.
pub struct Newton<E> {
    pub escalier: Monomials,
    pub corners: Monomials,
    /// The first has 1 alone.
    pub rounds: Vec<Round>,
    /// The action of each variable, on as many members as the steps need.
    pub bands: Vec<Band<E>>,
    /// For each list of values, the combination of the members that takes them.
    pub combinations: Matrix<E>,
}

struct Member<E> {
    vector: Vec<E>,
    /// The inverse of the one at its pivot.
    inverse: E,
    /// The first member that its product with a variable can involve.
    reaches_back: usize,
    /// The conditions before this one were all pivots before its own was, so it is 0 there.
    start: usize,
}

/// A monomial's vector, which vanishes at the pivots of the members before `from`.
struct Candidate<E> {
    monomial: Monomial,
    step: Step,
    vector: Vec<E>,
    from: usize,
}

struct Run<'a, A: Arith> {
    cx: Context<'a, A>,
    frontier: Frontier<'a>,
    pivots: Pivots<A::Elem>,
    /// The coordinates, as factors of a sum of products.
    factors: Matrix<A::Elem>,
    /// The members from `first` on.
    window: VecDeque<Member<A::Elem>>,
    first: usize,
    /// Vectors to be used again, each with a place before which it is 0.
    spare: Vec<(Vec<A::Elem>, usize)>,
    escalier: Monomials,
    corners: Monomials,
}

/// There must be a point.
pub fn run<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    values: &[Vec<A::Elem>],
) -> Result<Newton<A::Elem>> {
    let count = points.conditions();
    // A shuffle keeps the pivots near the front, so that the vectors get shorter.
    let mut arrangement: Vec<_> = (0..points.len()).collect();
    Random(1).shuffle(&mut arrangement);
    let mut residuals = points.select_conditions(values, &arrangement);
    let mut combinations = vec![Vec::new(); values.len()];

    let mut run = Run::new(cx, points, order, &arrangement);
    // The variables whose bands are still needed, increasing, and the rows of those so far.
    let mut variables = order.variables(points.dimension());
    let least = variables[0];
    let mut places = vec![0; variables.len()];
    for (place, &variable) in variables.iter().enumerate() {
        places[variable] = place;
    }
    // A monomial comes from its quotient by its least variable, which is its nearest parent.
    let edge = |monomial: &Monomial| monomial.factors().map(|(v, _)| v).min_by_key(|&v| places[v]);
    let mut band_rows = vec![Vec::new(); variables.len()];
    let mut rounds: Vec<Round> = Vec::new();
    let mut retired = 0;
    loop {
        let monomials = run.frontier.draw_round(least);
        let (rank, corners) = (run.rank(), run.corners.steps.len());
        while let Some(round) = rounds.get(retired) {
            if let (Some(last), Some(&largest), Some(next)) =
                (round.members.clone().last(), variables.last(), monomials.first())
                && order.compare(next, &run.escalier.monomials[last].times(largest)).is_le()
            {
                break;
            }
            let mut rows = run.band_rows(round.members.clone(), &variables)?.into_iter();
            for &variable in &variables {
                band_rows[variable].extend(rows.by_ref().take(round.members.len()));
            }
            run.retire(round.members.end);
            retired += 1;
            // Only a monomial without smaller variables is multiplied by a variable, and all the
            // later ones come from those in the window.
            let held = run.escalier.monomials[round.members.end..].iter();
            let highest = held.filter_map(edge).map(|variable| places[variable]).max();
            variables.retain(|&variable| {
                Some(places[variable]) <= highest && run.frontier.is_live(variable)
            });
        }
        if monomials.is_empty() {
            break;
        }
        let share = rank as f64 / count as f64;
        cx.control.report_share("building a Newton basis", share * (2.0 - share))?;
        let held = COPIES * (run.window.len() + monomials.len()) as f64;
        cx.control.reserve(cx.bytes(held * count as f64), || {
            format!("a window of {} polynomials for {count} points", run.window.len())
        })?;
        let candidate = |monomial: Monomial| {
            let step = edge(&monomial).map(|variable| run.step(order, &monomial, variable));
            (monomial, step)
        };
        let stepped: Vec<_> = monomials.into_iter().map(candidate).collect();
        run.decide_round(stepped)?;
        let members = rank..run.rank();
        let mut rows: Vec<_> = residuals.iter_mut().collect();
        for (combination, mut part) in combinations.iter_mut().zip(run.reduce(&mut rows, rank)?) {
            combination.append(&mut part);
        }
        rounds.push(Round { members, corners: corners..run.corners.steps.len() });
    }
    assert_eq!(run.rank(), count, "the monomials span all conditions");
    let Run { escalier, corners, .. } = run;
    let band = |(variable, rows)| {
        let mut steps = [0, 0];
        for round in &rounds {
            let own = &escalier.steps[round.members.clone()];
            let count = own.iter().filter(|step| step.variable == variable).count();
            steps[usize::from(count > FEW_ROWS)] += count;
        }
        Band::new(cx, rows, steps[1] > BLOCK_GAIN * steps[0])
    };
    let bands = band_rows.into_iter().enumerate().map(band).collect::<Result<_>>()?;
    Ok(Newton { escalier, corners, rounds, bands, combinations })
}

impl<'a, A: Arith> Run<'a, A> {
    fn new(
        cx: Context<'a, A>,
        points: &PointSet,
        order: &'a TermOrder,
        arrangement: &[usize],
    ) -> Self {
        let pivots = Pivots::new(points, arrangement);
        let mut factors = pivots.conditions.coordinates.clone();
        for row in &mut factors {
            cx.arith.prepare(row);
        }
        let mut frontier = Frontier::new(order, exponent_caps(points), &[]);
        frontier.open([Monomial::ONE]);
        Self {
            cx,
            frontier,
            pivots,
            factors,
            window: VecDeque::new(),
            first: 0,
            spare: Vec::new(),
            escalier: Monomials::default(),
            corners: Monomials::default(),
        }
    }

    fn rank(&self) -> usize {
        self.pivots.chosen.len()
    }

    fn member(&self, index: usize) -> &Member<A::Elem> {
        &self.window[index - self.first]
    }

    fn step(&self, order: &TermOrder, monomial: &Monomial, variable: usize) -> Step {
        let parent = monomial.with(variable, monomial.exponent(variable) - 1);
        let held = &self.escalier.monomials[self.first..];
        let place = held.binary_search_by(|other| order.compare(other, &parent));
        Step { parent: self.first + place.expect("a parent is in the window"), variable }
    }

    /// Drops the members that no product of those from `end` on involves.
    fn retire(&mut self, end: usize) {
        let needed =
            if end < self.rank() { self.member(end).reaches_back } else { self.pivots.closed };
        for Member { vector, start, .. } in self.window.drain(..needed - self.first) {
            self.spare.push((vector, start));
        }
        self.first = needed;
    }

    /// Only 1 has no step.
    fn decide_round(&mut self, round: Vec<(Monomial, Option<Step>)>) -> Result<()> {
        let count = self.pivots.conditions.len();
        let mut candidates = Vec::with_capacity(round.len());
        for (monomial, step) in round {
            self.cx.control.check()?;
            let Some(step) = step else {
                let (step, vector) =
                    (Step { parent: 0, variable: 0 }, self.pivots.conditions.one.clone());
                candidates.push(Candidate { monomial, step, vector, from: 0 });
                continue;
            };
            if self.rank() == count {
                self.add_corner(monomial, step);
                continue;
            }
            let fresh = || (vec![A::Elem::ZERO; count], count);
            let (mut vector, zeros) = self.spare.pop().unwrap_or_else(fresh);
            let parent = self.member(step.parent);
            let start = self.member(parent.reaches_back).start;
            vector[zeros.min(start)..start].fill(A::Elem::ZERO);
            let factors = &self.factors[step.variable][start..];
            self.cx.arith.set_products(&mut vector[start..], &[(factors, &parent.vector[start..])]);
            let links = self.pivots.conditions.links(step.variable);
            for &(place, lower) in
                &links[links.partition_point(|&(place, _)| (place as usize) < start)..]
            {
                let entry = &mut vector[place as usize];
                *entry = self.cx.arith.add(entry, &parent.vector[lower as usize]);
            }
            candidates.push(Candidate { monomial, step, vector, from: parent.reaches_back });
        }
        self.decide_all(candidates)
    }

    fn add_corner(&mut self, monomial: Monomial, step: Step) {
        self.frontier.withdraw(&monomial);
        self.corners.monomials.push(monomial);
        self.corners.steps.push(step);
    }

    /// Reduces the candidates in turn. Many are halved, so that the work is in matrix products.
    fn decide_all(&mut self, mut candidates: Vec<Candidate<A::Elem>>) -> Result<()> {
        if candidates.len() > self.cx.control.tuning.thin_band / 2 {
            let from =
                candidates.iter().map(|candidate| candidate.from).fold(usize::MAX, usize::min);
            let mut vectors: Vec<_> =
                candidates.iter_mut().map(|candidate| &mut candidate.vector).collect();
            self.reduce(&mut vectors, from)?;
            candidates.iter_mut().for_each(|candidate| candidate.from = self.rank());
            if candidates.len() > 1 {
                let later = candidates.split_off(candidates.len() / 2);
                self.decide_all(candidates)?;
                return self.decide_all(later);
            }
        }
        for Candidate { monomial, step, mut vector, from } in candidates {
            self.reduce(&mut [&mut vector], from)?;
            let (reaches_back, start) = (self.pivots.closed, self.pivots.first_open_point());
            let Some(pivot) = self.pivots.choose(&vector) else {
                self.spare.push((vector, self.pivots.conditions.len()));
                self.add_corner(monomial, step);
                continue;
            };
            let inverse = self.cx.arith.inv(&vector[pivot]);
            self.window.push_back(Member { vector, inverse, reaches_back, start });
            self.escalier.monomials.push(monomial);
            self.escalier.steps.push(step);
        }
        Ok(())
    }

    /// Makes vectors vanish at the pivots of the members from `from` on, as they do at the earlier
    /// ones. Gives the combinations that were subtracted.
    fn reduce(&self, vectors: &mut [&mut Vec<A::Elem>], from: usize) -> Result<Matrix<A::Elem>> {
        let pivots = &self.pivots.chosen[from..];
        if pivots.is_empty() || vectors.is_empty() {
            return Ok(vec![Vec::new(); vectors.len()]);
        }
        let at_pivots =
            |vector: &&mut Vec<A::Elem>| pivots.iter().map(|&at| vector[at].clone()).collect();
        let combinations = self.combinations(from, vectors.iter().map(at_pivots).collect())?;
        let columns = self.member(from).start..self.pivots.conditions.len();
        let members = self.window.range(from - self.first..);
        self.cx.sub_product(
            &mut view_mut(vectors, columns.clone()),
            &view(&combinations, 0..pivots.len()),
            &members.map(|member| &member.vector[columns.clone()]).collect::<Vec<_>>(),
        )?;
        Ok(combinations)
    }

    /// The combinations of the members from `from` on that have some conditions at their pivots.
    fn combinations(&self, from: usize, mut rows: Matrix<A::Elem>) -> Result<Matrix<A::Elem>> {
        let arith = self.cx.arith;
        let pivots = &self.pivots.chosen[from..];
        if rows.len() * pivots.len() * pivots.len() <= self.cx.control.tuning.thin_band.pow(2) / 2 {
            // So few products are quicker than making the triangle.
            for row in &mut rows {
                for (index, member) in self.window.range(from - self.first..).enumerate() {
                    row[index] = arith.mul(&row[index], &member.inverse);
                    for later in index + 1..pivots.len() {
                        let product = arith.mul(&row[index], &member.vector[pivots[later]]);
                        row[later] = arith.sub(&row[later], &product);
                    }
                }
            }
            return Ok(rows);
        }
        let mut inverses = Vec::with_capacity(pivots.len());
        let mut triangle = Vec::with_capacity(pivots.len());
        for (index, member) in self.window.range(from - self.first..).enumerate() {
            let mut row = vec![A::Elem::ZERO; pivots.len()];
            for (entry, &pivot) in row.iter_mut().zip(pivots).skip(index) {
                entry.clone_from(&member.vector[pivot]);
            }
            arith.scale(&mut row[index..], &member.inverse);
            inverses.push(member.inverse.clone());
            triangle.push(row);
        }
        let quiet = self.cx.control.quiet();
        Echelon::seeded(triangle, (0..pivots.len()).collect())
            .express(self.cx.with_control(&quiet), &mut rows)?;
        for row in &mut rows {
            arith.mul_each(row, &inverses);
        }
        Ok(rows)
    }

    /// The products of some members with each of some variables in turn, as combinations of the members.
    fn band_rows(
        &self,
        members: Range<usize>,
        variables: &[usize],
    ) -> Result<Vec<BandRow<A::Elem>>> {
        if members.is_empty() {
            return Ok(Vec::new());
        }
        let from = self.member(members.start).reaches_back;
        let vectors: Vec<_> = members.map(|index| &self.member(index).vector[..]).collect();
        let products = self.pivots.of_products(self.cx.arith, &vectors, variables, from);
        let rows = self.combinations(from, products)?;
        Ok(rows.into_iter().map(|entries| BandRow::new(from, entries)).collect())
    }
}
