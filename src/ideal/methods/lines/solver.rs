//! Interpolation and evaluation along a [`Plan`].

use super::along::{by_tree, interpolate_lines};
use super::plan::{Class, Node, Plan, project, sublist};
use super::table::{Table, sub_scaled};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, columns_of, write_columns};
use crate::points::PointSet;
use crate::univariate::{raise_each, values_at};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::OnceLock;

/// A run of powers is long from one part in so many of the nodes of a tree's leaf.
const LONG_PARTS: usize = 8;

/// A table may always have so many entries for each pair of nodes of a leaf: a million in all.
const LEAST_TABLE: usize = 256;

/// Work below this share of the whole does not report its progress.
const LEAST_SHOWN: f64 = 0.001;

pub struct Solver<'a, A: Arith> {
    pub cx: Context<'a, A>,
    pub points: &'a PointSet,
    /// The least variable, and the polynomial in it that vanishes on all points, if a tree has had it.
    pub least: (usize, &'a OnceLock<Vec<A::Elem>>),
}

impl<A: Arith> Solver<'_, A> {
    fn coordinates(&self, variable: usize, nodes: &[Node]) -> Vec<A::Elem> {
        self.points.axes[variable].typed(nodes.iter().map(|node| node.point as usize))
    }

    /// From values at the nodes of a plan to coefficients over its escalier. Meanwhile the progress
    /// goes through the `span`, which is a part of 0 to 1.
    pub fn interpolate(
        &self,
        plan: &Plan,
        mut values: Table<A::Elem>,
        span: Range<f64>,
    ) -> Result<Table<A::Elem>> {
        if plan.classes.is_empty() {
            return Ok(values);
        }
        let width = values.width;
        let mut coefficients = Table::zeros(plan.nodes.len(), width);
        let mut done = span.start;
        for class in &plan.classes {
            let share = (span.end - span.start) * class.work(plan.nodes.len()) / plan.work;
            if share >= LEAST_SHOWN {
                self.cx.control.report_share("interpolating", done)?;
            }
            let Class { powers, inner, start } = class;
            self.along_lines(plan, powers.end, &mut values)?;

            // Every line that has these powers now holds their coefficients.
            let mut on_lines = Vec::with_capacity(inner.nodes.len() * powers.len() * width);
            for line in plan.lines.iter().filter(|line| line.len() >= powers.end) {
                let first = line.start as usize;
                on_lines.extend_from_slice(values.rows(first + powers.start..first + powers.end));
            }
            let on_lines = Table { entries: on_lines, width: powers.len() * width };
            let found = self.interpolate(inner, on_lines, done..done + share)?;
            done += share;
            for (monomial, row) in found.entries.chunks(found.width).enumerate() {
                for (power, part) in row.chunks(width).enumerate() {
                    coefficients
                        .row_mut(start + power * inner.nodes.len() + monomial)
                        .clone_from_slice(part);
                }
            }

            // The shorter lines have yet to lose these terms.
            if powers.start > 0 {
                let shorter = plan.lines.iter().filter(|line| line.len() < powers.end);
                let positions: Vec<_> =
                    shorter.flat_map(|line| line.clone()).map(|at| at as usize).collect();
                let targets = sublist(&plan.nodes, positions.iter().copied());
                self.subtract_class(plan.variable, class, found, &targets, &mut values, |at| {
                    positions[at]
                })?;
            }
        }
        Ok(coefficients)
    }

    /// On the lines of one length, values become the coefficients of a polynomial along the line.
    fn along_lines(&self, plan: &Plan, length: usize, values: &mut Table<A::Elem>) -> Result<()> {
        if length == 1 {
            return Ok(());
        }
        let width = values.width;
        let axis = &self.points.axes[plan.variable];
        let mut nodes = Vec::new();
        let mut lines = Vec::new();
        let mut rest = &mut values.entries[..];
        for line in &plan.lines {
            let rows;
            (rows, rest) = rest.split_at_mut(line.len() * width);
            if line.len() == length {
                let points = plan.nodes[line.start as usize..line.end as usize].iter();
                nodes.extend(points.map(|node| A::Elem::from_scalar(axis.at(node.point as usize))));
                lines.push(rows);
            }
        }
        let (least, product) = self.least;
        if plan.variable == least
            && length == axis.values.len()
            && length > self.cx.control.tuning.leaf
        {
            let vanishing = by_tree(self.cx, &nodes, lines[0])?;
            product.get_or_init(|| vanishing);
            return Ok(());
        }
        interpolate_lines(self.cx, &nodes, length, width, &mut lines)
    }

    /// Minus the values at `targets` of the polynomials with some coefficients over a plan's escalier.
    fn negated_values(
        &self,
        plan: &Plan,
        mut coefficients: Table<A::Elem>,
        targets: &[Node],
    ) -> Result<Table<A::Elem>> {
        if plan.classes.is_empty() {
            // The targets have one projection on no variables.
            self.cx.arith.negate(&mut coefficients.entries);
            return Ok(coefficients);
        }
        let width = coefficients.width;
        let mut values = Table::zeros(targets.len(), width);
        for class in &plan.classes {
            let count = class.inner.nodes.len();
            let mut entries = Vec::with_capacity(count * class.powers.len() * width);
            for monomial in 0..count {
                for power in 0..class.powers.len() {
                    entries.extend_from_slice(
                        coefficients.row(class.start + power * count + monomial),
                    );
                }
            }
            let part = Table { entries, width: class.powers.len() * width };
            self.subtract_class(plan.variable, class, part, targets, &mut values, |at| at)?;
        }
        Ok(values)
    }

    /// Subtracts the terms of a class from the row that `row_of` gives for each target. The `part`
    /// has a row for each inner monomial, with the coefficients of one power after another.
    fn subtract_class(
        &self,
        variable: usize,
        class: &Class,
        part: Table<A::Elem>,
        targets: &[Node],
        values: &mut Table<A::Elem>,
        row_of: impl Fn(usize) -> usize,
    ) -> Result<()> {
        // Each level of the recursion makes the table wider. If the targets do not get fewer, they
        // go in shares, so that no table outgrows those at hand.
        let least = self.cx.control.tuning.leaf.pow(2) * LEAST_TABLE;
        let most_lines = least.max(part.entries.len()).max(values.entries.len()) / part.width;
        let starts_line = |node: &&Node| node.shared < class.inner.depth;
        if targets.len() <= most_lines || targets.iter().filter(starts_line).count() <= most_lines {
            return self.subtract_at(variable, class, part, targets, values, &row_of);
        }
        for (share, first) in targets.chunks(most_lines).zip((0..).step_by(most_lines)) {
            let copy = Table { entries: part.entries.clone(), width: part.width };
            self.subtract_at(variable, class, copy, share, values, &|at| row_of(first + at))?;
        }
        Ok(())
    }

    fn subtract_at(
        &self,
        variable: usize,
        Class { powers, inner, .. }: &Class,
        part: Table<A::Elem>,
        targets: &[Node],
        values: &mut Table<A::Elem>,
        row_of: &dyn Fn(usize) -> usize,
    ) -> Result<()> {
        self.cx.control.check()?;
        let arith = self.cx.arith;
        let width = values.width;
        let (projections, line_of) = project(targets, inner.depth);
        let coordinates = self.coordinates(variable, targets);
        let first_powers = raise_each(arith, &coordinates, powers.start);
        let long = self.cx.control.tuning.leaf.div_ceil(LONG_PARTS);
        if powers.len() <= long.max(inner.nodes.len()) {
            // Each power's coefficient is evaluated once for each line.
            let on_lines = self.negated_values(inner, part, &projections)?;
            for (target, first_power) in first_powers.iter().enumerate() {
                let row = values.row_mut(row_of(target));
                let mut factor = arith.neg(first_power);
                let (first, higher) = on_lines.row(line_of[target] as usize).split_at(width);
                sub_scaled(arith, row, &factor, first);
                for coefficient in higher.chunks_exact(width) {
                    factor = arith.mul(&factor, &coordinates[target]);
                    sub_scaled(arith, row, &factor, coefficient);
                }
            }
            return Ok(());
        }

        // There are many powers, so each inner monomial's coefficient is evaluated once for each level.
        let (levels, level_of) = self.distinct(variable, targets, coordinates);
        let count = inner.nodes.len();
        let mut at_levels = Table::zeros(levels.len(), width);
        for monomial in 0..count {
            let polynomials: Matrix<_> = columns_of(part.row(monomial), width);
            write_columns(&mut at_levels.entries, &values_at(self.cx, &polynomials, &levels)?);
            let mut alone = Table::zeros(count, 1);
            alone.entries[monomial] = arith.neg(&A::Elem::ONE);
            let on_lines = self.negated_values(inner, alone, &projections)?.entries;
            for (target, first_power) in first_powers.iter().enumerate() {
                let factor = arith.mul(first_power, &on_lines[line_of[target] as usize]);
                sub_scaled(
                    arith,
                    values.row_mut(row_of(target)),
                    &factor,
                    at_levels.row(level_of[target]),
                );
            }
        }
        Ok(())
    }

    /// The distinct `coordinates` of some targets, and the position of each target's among them.
    fn distinct(
        &self,
        variable: usize,
        targets: &[Node],
        coordinates: Vec<A::Elem>,
    ) -> (Vec<A::Elem>, Vec<usize>) {
        if variable == self.least.0 {
            // Targets are projections, so they differ in the least variable if there is no other.
            return (coordinates, (0..targets.len()).collect());
        }
        let levels = &self.points.axes[variable].levels;
        let mut positions = FxHashMap::default();
        let mut distinct = Vec::new();
        let mut position_of = Vec::with_capacity(targets.len());
        for (target, coordinate) in targets.iter().zip(coordinates) {
            position_of.push(*positions.entry(levels[target.point as usize]).or_insert_with(
                || {
                    distinct.push(coordinate);
                    distinct.len() - 1
                },
            ));
        }
        (distinct, position_of)
    }
}
