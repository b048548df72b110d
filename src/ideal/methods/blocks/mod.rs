//! The plane under any order, a block of points at a time.
//!
//! Given the reduced basis of the points so far, the BM loop runs on the next block alone, with
//! multiples of that basis in place of monomials. It finds the cells that the block adds, and the
//! combinations that vanish on it. Evaluating the basis and forming the combinations are matrix
//! products of about m * n^2 multiply-adds in all, for m members, in memory proportional to m * n.

mod division;
mod head;
mod multiples;
mod new_basis;
mod staircase;

use super::bm_loop;
use super::frontier::Frontier;
use crate::arith::{Arith, Entry};
use crate::control::Control;
use crate::error::Result;
use crate::linalg::{Context, Echelon, Matrix};
use crate::points::{Conditions, Lines, PointSet, Powers, subtract_values};
use crate::poly::{Family, Monomial, Ring, Row, Support, TermOrder};
use crate::random::Random;
use head::Head;
use multiples::{Step, subtract_combinations};
use new_basis::new_tails;
use rustc_hash::{FxHashMap, FxHashSet};
use staircase::{Basis, Cell, Staircase, Weights};
use std::sync::Arc;

/// A block has about this many times the root of the number of conditions, within bounds: larger
/// ones make better matrix products, and smaller ones less elimination.
const BLOCK_FACTOR: usize = 4;
const LEAST_BLOCK: usize = 128;
const MOST_BLOCK: usize = 1024;
/// The least block in a field without fast products, whose factor is 1.
const LEAST_SLOW_BLOCK: usize = 8;
/// A head start is looked for from so many blocks on.
const BLOCKS_FOR_HEAD: usize = 8;
/// The copies of a basis that a stage holds: the old, the new, and the multiples between them.
const COPIES: f64 = 4.0;

/// What one block did.
struct Stage<E> {
    points: Vec<usize>,
    old: Arc<Basis<E>>,
    new: Arc<Basis<E>>,
    added: Vec<Cell>,
    echelon: Echelon<E>,
}

/// What a run leaves for interpolation: an order of the points that works, and its stages if they
/// are small enough to keep.
pub struct Sweep<E> {
    /// The points and the order, with x and y exchanged if that makes the staircase taller than it
    /// is wide. It is stored by columns, and long ones are the fast ones.
    set: PointSet,
    order: TermOrder,
    weights: Weights,
    /// The points that come before the blocks, if any do.
    head: Option<Head<E>>,
    points: Vec<usize>,
    stages: Option<Vec<Stage<E>>>,
}

/// The number of conditions in a block.
pub fn block_size(count: usize, control: &Control, fast_product: bool) -> usize {
    let chosen = match fast_product {
        true => (BLOCK_FACTOR * count.isqrt()).clamp(LEAST_BLOCK, MOST_BLOCK),
        false => count.isqrt().max(LEAST_SLOW_BLOCK),
    };
    control.tuning.block.unwrap_or(chosen)
}

/// Orders of the points to try. A shuffle makes each staircase on the way like the final one.
/// Long lines parallel to the larger variable can make division slow unless they come first or last.
fn arrangements(points: &PointSet) -> Vec<Vec<usize>> {
    let mut shuffled: Vec<_> = (0..points.len()).collect();
    Random(1).shuffle(&mut shuffled);
    // A line is long if it has more points than a row of the staircase of random points.
    let lines = Lines::of(points, 0);
    let long_lines = lines.lengths.iter().take_while(|&&length| length * length > 2 * points.len());
    let long = &lines.points[..long_lines.sum()];
    if long.is_empty() {
        return vec![shuffled];
    }
    let taken: FxHashSet<_> = long.iter().collect();
    let others: Vec<_> = shuffled.iter().copied().filter(|point| !taken.contains(point)).collect();
    let long_first = [long, &others].concat();
    let long_last = [&others, long].concat();
    if long.len() < others.len() {
        vec![shuffled, long_last, long_first]
    } else {
        vec![shuffled, long_first, long_last]
    }
}

/// The same problem with x and y exchanged. The conditions keep their order.
fn mirror(points: &PointSet, order: &TermOrder) -> Result<(PointSet, TermOrder)> {
    let swap = |monomial: &Monomial| {
        Monomial::from_exponents([1, 0].map(|variable| monomial.exponent(variable)))
    };
    let derivatives = points
        .derivatives
        .as_ref()
        .map(|all| all.iter().map(|list| list.iter().map(swap).collect()).collect());
    let rows: Vec<_> = order.to_matrix(2).into_iter().map(|row| vec![row[1], row[0]]).collect();
    Ok((
        PointSet {
            axes: points.axes.iter().rev().cloned().collect(),
            derivatives,
            ..points.clone()
        },
        TermOrder::matrix(&rows)?,
    ))
}

impl<E: Entry> Sweep<E> {
    /// G over the increasing N, or `None` for a shape on which elimination is cheaper.
    pub fn run<A: Arith<Elem = E>>(
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
    ) -> Result<Option<(Family, Self)>> {
        let ring = points.ring(order);
        let count = points.conditions() as f64;
        let mirrored = Weights::of(order).key((1, 0)) < Weights::of(order).key((0, 1));
        let (points, order) =
            &if mirrored { mirror(points, order)? } else { (points.clone(), order.clone()) };
        let weights = Weights::of(order);
        let generic_members = (2.0 * count)
            .sqrt()
            .min(points.field.size().and_then(|q| q.to_i64()).map_or(f64::MAX, |q| q as f64));
        let largest =
            (0..points.len()).map(|point| points.conditions_at(point)).max().unwrap_or(0) as f64;
        cx.control.reserve(
            cx.bytes(COPIES * generic_members * count + 2.0 * largest * largest),
            || format!("a basis for {count} conditions in the plane"),
        )?;
        let size = block_size(points.len(), cx.control, A::FAST_PRODUCT);
        let is_long = points.len() >= BLOCKS_FOR_HEAD * size;
        let headed = if is_long { Head::find(cx, points, order)? } else { None };
        let headed = headed.map(|(head, outliers)| (Some(head), outliers));
        let plain = arrangements(points).into_iter().map(|arrangement| (None, arrangement));
        for (head, arrangement) in headed.into_iter().chain(plain) {
            let mut sweep = Self {
                set: points.clone(),
                order: order.clone(),
                weights,
                head,
                points: arrangement,
                stages: None,
            };
            let mut stages = Some(Vec::new());
            let mut bytes = 0.0;
            let last = sweep.for_each_stage(cx, |stage| {
                let Basis { corners, stairs, .. } = &*stage.new;
                bytes += cx.bytes((stage.added.len().pow(2) + corners.len() * stairs.len()) as f64);
                if bytes >= cx.control.tuning.kept_bytes || !cx.control.allows(2.0 * bytes) {
                    stages = None;
                }
                if let Some(kept) = &mut stages {
                    kept.push(stage);
                }
                Ok(())
            })?;
            if let Some(basis) = last {
                sweep.stages = stages;
                return Ok(Some((sweep.family(ring, mirrored, &basis), sweep)));
            }
        }
        Ok(None)
    }

    fn family(&self, ring: Ring, mirrored: bool, basis: &Basis<E>) -> Family {
        let monomial =
            |i, j| if mirrored { Monomial::planar(j, i) } else { Monomial::planar(i, j) };
        let sorted = basis.stairs.sorted(self.weights);
        let rows = basis.corners.iter().zip(&basis.tails).map(|(&(i, j), tail)| {
            let smaller = &sorted[..sorted
                .partition_point(|&(cell, _)| self.weights.key(cell) < self.weights.key((i, j)))];
            Row::dense(
                Some(monomial(i, j)),
                smaller.iter().map(|&(_, position)| tail[position].clone()).collect::<Vec<_>>(),
            )
        });
        let escalier = sorted.iter().map(|&((i, j), _)| monomial(i, j)).collect();
        Family { rows: rows.collect(), support: Support::new(escalier, &ring.order), ring }
    }

    /// Computes the stages in turn and returns the last basis, or `None` if one was given up.
    fn for_each_stage<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        mut visit: impl FnMut(Stage<E>) -> Result<()>,
    ) -> Result<Option<Arc<Basis<E>>>> {
        let points = &self.set;
        let count = points.conditions();
        let size = block_size(count, cx.control, A::FAST_PRODUCT);
        let quiet = cx.control.quiet();
        let mut basis = self.head.as_ref().map_or(Basis::one().into(), |head| head.basis.clone());
        let known: Vec<_> = basis.stairs.monomials().collect();
        let mut frontier = Frontier::new(&self.order, bm_loop::exponent_caps(points), &known);
        let mut rest = &self.points[..];
        while !rest.is_empty() {
            // The work so far is m * n^2, and m grows as the root of n.
            let share = (basis.stairs.len() as f64 / count as f64).powf(2.5);
            cx.control.report_share("adding blocks of points", share)?;
            let mut length = 0;
            let mut taken = 0;
            while length < rest.len() && taken < size {
                taken += points.conditions_at(rest[length]);
                length += 1;
            }
            let block;
            (block, rest) = rest.split_at(length);
            let Some(stage) =
                self.stage(cx.with_control(&quiet), points, block, basis, &mut frontier)?
            else {
                return Ok(None);
            };
            basis = stage.new.clone();
            visit(stage)?;
        }
        Ok(Some(basis))
    }

    fn stage<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        block: &[usize],
        old: Arc<Basis<E>>,
        frontier: &mut Frontier,
    ) -> Result<Option<Stage<E>>> {
        let conditions = Conditions::at(points, block.iter().copied());
        let leads: Vec<_> = old.corners.iter().map(|&(i, j)| Monomial::planar(i, j)).collect();
        let mut powers = Powers::new(cx.arith, &conditions);
        let mut values: Matrix<E> = leads.iter().map(|lead| powers.of(lead).to_vec()).collect();
        for row in &mut values {
            cx.arith.negate(row);
        }
        let values = excess(cx, points, block, &old.stairs, &old.tails, values)?;

        let mut vectors: FxHashMap<Cell, Vec<E>> =
            old.corners.iter().copied().zip(values).collect();
        let mut echelon = Echelon::new(conditions.len());
        frontier.open(leads);
        let found = bm_loop::run(cx, frontier, &mut echelon, |monomial| {
            let cell = monomial.cell();
            let Some(parent) = old.parent(cell) else { return vectors[&cell].clone() };
            let mut vector = vectors[&parent].clone();
            conditions.multiply(cx.arith, &mut vector, usize::from(parent.0 == cell.0));
            vectors.insert(cell, vector.clone());
            vector
        })?;

        assert_eq!(echelon.rank(), conditions.len(), "the multiples span the block");
        let [added, corners] = [&found.added, &found.leads]
            .map(|list| list.iter().map(Monomial::cell).collect::<Vec<_>>());
        let stairs = old.stairs.with(&added);
        cx.control
            .reserve(cx.bytes(COPIES * corners.len() as f64 * stairs.len() as f64), || {
                format!("a basis of {} polynomials", corners.len())
            })?;
        let step = Step {
            weights: self.weights,
            old: &old,
            stairs: &stairs,
            added: &added,
            corners: &corners,
        };
        let Some(tails) = new_tails(cx, &step, found.relations)? else { return Ok(None) };
        let new = Arc::new(Basis { stairs, corners, tails });
        Ok(Some(Stage { points: block.to_vec(), old, new, added, echelon }))
    }

    /// The coefficients over the increasing N of the polynomial with each row of values. Each
    /// block corrects the interpolant of the blocks before it by a member of their ideal.
    pub fn interpolate<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        values: &[Vec<E>],
    ) -> Result<Matrix<E>> {
        let points = &self.set;
        // Where the conditions of each point start.
        let mut starts = vec![0];
        for point in 0..points.len() {
            starts.push(starts[point] + points.conditions_at(point));
        }
        let mut sums = match &self.head {
            Some(head) => head.interpolate(cx, points, &self.order, values)?,
            None => vec![Vec::new(); values.len()],
        };
        let mut stairs = Staircase::empty();
        let mut advance = |Stage { points: block, old, new, added, echelon }: &Stage<E>| {
            let wanted = |row: &Vec<E>| {
                block
                    .iter()
                    .flat_map(|&point| row[starts[point]..starts[point + 1]].to_vec())
                    .collect()
            };
            let mut errors =
                excess(cx, points, block, &old.stairs, &sums, values.iter().map(wanted).collect())?;
            echelon.express(cx, &mut errors)?;
            let step = Step {
                weights: self.weights,
                old,
                stairs: &new.stairs,
                added,
                corners: &new.corners,
            };
            sums = subtract_combinations(cx, &step, &sums, errors, &new.tails)?;
            stairs = new.stairs.clone();
            Ok(())
        };
        match &self.stages {
            Some(stages) => stages.iter().try_for_each(advance)?,
            None => {
                let last = self.for_each_stage(cx, |stage| advance(&stage))?;
                assert!(last.is_some(), "the stages went through before");
            }
        }
        let sorted = stairs.sorted(self.weights);
        Ok(sums
            .iter()
            .map(|sum| sorted.iter().map(|&(_, position)| sum[position].clone()).collect())
            .collect())
    }
}

/// By how much the conditions of each polynomial on a block exceed a row of `targets`.
fn excess<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    block: &[usize],
    stairs: &Staircase,
    polynomials: &[Vec<A::Elem>],
    mut targets: Matrix<A::Elem>,
) -> Result<Matrix<A::Elem>> {
    subtract_values(cx, points, block, &mut targets, polynomials, || stairs.monomials())?;
    for row in &mut targets {
        cx.arith.negate(row);
    }
    Ok(targets)
}
