//! Lexicographic orders in any dimension, with no elimination: the paper's SPBM, applied recursively.
//!
//! Group the points into lines along the largest variable x, and let `U_k` be the projections of the
//! lines with more than k points. N is the union of the sets `x^k * N(U_k)` (Cerlienco and Mureddu).
//!
//! To interpolate, go from the top k down. **Invariant:** the terms with higher powers of x are known
//! and taken off the values. On a line of more than k points, what is left fixes the coefficient of
//! `x^k`. That is interpolated on `U_k`, one dimension lower, and taken off the shorter lines.
//!
//! Take the values 1, 3, 9 at (0, 0), (1, 0), (2, 1). On the line y = 0 they are `1 + 2x`, so x has
//! the coefficient 2. That leaves 5 on the line y = 1, and so the rest is `1 + 4y`.
//!
//! Powers with the same `U_k` go down together. On a grid that is one transform along each axis.
//! Each member of G is a corner less its interpolant.

mod along;
mod plan;
mod solver;
mod table;

use crate::arith::{Arith, Bits, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, columns_of, write_columns};
use crate::points::{Conditions, PointSet, Powers};
use crate::poly::{Family, Monomial, Placement, Row, Support, TermOrder, corners};
use crate::univariate::product_of_roots;
use plan::Plan;
use solver::Solver;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use table::Table;

/// The polynomials that are interpolated together. Fewer repeat the work on the nodes too often, and
/// more leave the cache.
const LEAST_BATCH: usize = 16;
const MOST_BATCH: usize = 256;
/// The work on one value, in multiply-adds of a matrix product.
const WORK_PER_VALUE: usize = 256;
/// The tables of a batch that are held at once.
const TABLES: f64 = 5.0;
/// The elements for each point that a subproduct tree and its transforms take.
const TREE: f64 = 40.0;

/// A set that is grouped into lines for a lexicographic order.
pub struct ByLines {
    plan: Plan,
    least_variable: usize,
}

impl ByLines {
    /// `None` if the order is not lexicographic, or the set is empty or needs too deep a recursion.
    pub fn of(points: &PointSet, order: &TermOrder) -> Option<Self> {
        let variables = order.lexicographic(points.dimension()).filter(|_| !points.is_empty())?;
        Some(Self { plan: Plan::of(points, &variables)?, least_variable: variables[0] })
    }

    /// N in increasing order.
    pub fn escalier(&self) -> Vec<Monomial> {
        self.plan.escalier()
    }

    /// The coefficients over [`Self::escalier`] of the polynomial with each row of values.
    pub fn interpolate<A: Arith>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        mut rows: Matrix<A::Elem>,
    ) -> Result<Matrix<A::Elem>> {
        let sorted = |row: &Vec<A::Elem>| {
            self.plan.nodes.iter().map(|node| row[node.point as usize].clone()).collect()
        };
        self.in_batches(cx, points, &OnceLock::new(), &mut rows, |solve, batch| {
            let found = solve(batch.iter().map(sorted).collect())?;
            for (row, coefficients) in batch.iter_mut().zip(found) {
                *row = coefficients;
            }
            Ok(())
        })?;
        Ok(rows)
    }

    /// G over the increasing N.
    pub fn basis<A: Arith>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        order: &TermOrder,
    ) -> Result<Family> {
        let escalier = self.escalier();
        let leads = corners(&escalier, points.dimension(), order, cx.control)?;
        let tail_length =
            |lead: &Monomial| escalier.partition_point(|other| order.compare(other, lead).is_lt());
        let terms: usize = leads.iter().map(tail_length).sum();
        let is_packed = points.field.is_f2();
        let bytes =
            if is_packed { terms as f64 / f64::from(u8::BITS) } else { cx.bytes(terms as f64) };
        cx.control.reserve(bytes, || format!("a basis with {terms} terms"))?;
        let member = |lead| Row {
            lead: Some(lead),
            coefficients: Vec::<A::Elem>::new().into(),
            placement: Placement::From(0),
        };
        let mut rows: Vec<_> = leads.into_iter().map(member).collect();

        let conditions =
            Conditions::at(points, self.plan.nodes.iter().map(|node| node.point as usize));
        let least_member = OnceLock::new();
        self.in_batches(cx, points, &least_member, &mut rows[1..], |solve, batch| {
            let mut powers = Powers::new(cx.arith, &conditions);
            let values = batch.iter().map(|row| powers.of(row.leading()).to_vec()).collect();
            drop(powers);
            for (row, mut tail) in batch.iter_mut().zip(solve(values)?) {
                tail.truncate(tail_length(row.leading()));
                tail.shrink_to_fit();
                cx.arith.negate(&mut tail);
                row.coefficients = if is_packed { Bits::pack(&tail).into() } else { tail.into() };
            }
            Ok(())
        })?;

        // The least member is the product over the levels of the least variable.
        let levels = points.axes[self.least_variable].values.iter().map(A::Elem::from_scalar);
        let mut product = match least_member.into_inner() {
            Some(product) => product,
            None => product_of_roots(cx, &levels.collect::<Vec<_>>())?,
        };
        product.pop();
        rows[0].coefficients = product.into();
        Ok(Family { ring: points.ring(order), support: Support::new(escalier, order), rows })
    }

    /// Does `job` on batches of the `items`. It gets a function from rows of values, in the order
    /// of the plan's nodes, to rows of coefficients.
    fn in_batches<A: Arith, T: Send>(
        &self,
        cx: Context<A>,
        points: &PointSet,
        least_member: &OnceLock<Vec<A::Elem>>,
        items: &mut [T],
        job: impl Fn(&dyn Fn(Matrix<A::Elem>) -> Result<Matrix<A::Elem>>, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        let count = points.len();
        let total = items.len();
        let threads = cx.threads(WORK_PER_VALUE.saturating_mul(count).saturating_mul(total));
        let most = MOST_BATCH.min(cx.control.tuning.batch);
        let size = total.div_ceil(threads).max(LEAST_BATCH).min(most);
        let batches = total.div_ceil(size);
        let held = (TABLES * size.min(total) as f64 + TREE) * threads.min(batches) as f64;
        cx.control.reserve(cx.bytes(held * count as f64), || {
            format!("interpolation on {count} points")
        })?;

        // Batches that all run at once keep pace, so the first shows its own progress for them all.
        // Otherwise the progress is how many are done.
        let are_abreast = batches <= threads;
        let quiet = cx.control.quiet();
        let done = AtomicUsize::new(0);
        let numbered = items.chunks_mut(size).enumerate().collect();
        cx.for_each(threads.min(batches), numbered, |(number, batch)| {
            let mut inner = if batches > 1 { cx.serial() } else { cx };
            if number > 0 || !are_abreast {
                inner = inner.with_control(&quiet);
            }
            let solver = Solver { cx: inner, points, least: (self.least_variable, least_member) };
            let solve = |rows: Matrix<A::Elem>| {
                let mut values = Table::zeros(count, rows.len());
                write_columns(&mut values.entries, &rows);
                drop(rows);
                let coefficients = solver.interpolate(&self.plan, values, 0.0..1.0)?;
                Ok(columns_of(&coefficients.entries, coefficients.width))
            };
            if !are_abreast {
                cx.control.report("interpolating", done.load(Ordering::Relaxed), batches)?;
            }
            job(&solve, batch)?;
            done.fetch_add(1, Ordering::Relaxed);
            Ok(())
        })
    }
}
