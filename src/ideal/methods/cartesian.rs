//! Cartesian sets in any dimension, with no elimination.
//!
//! N is the set's own lower set under every order. The member of G at a corner is the product, over
//! the axes, of the polynomial whose roots are the levels before the corner.

use super::lines::ByLines;
use crate::arith::{Arith, Entry, Vector};
use crate::error::Result;
use crate::linalg::{Context, Matrix};
use crate::points::{GridCells, PointSet};
use crate::poly::{Family, LowerView, Monomial, Placement, Row, Support, TermOrder};
use crate::sorting;
use crate::univariate::{multiply, product_of_roots, with_root};
use rustc_hash::FxHashMap;

/// The most variables in which a cartesian set is interpolated as under a lexicographic order. That
/// is the faster way on dense sets, but evaluates on the shorter lines once for each variable.
const MOST_FOR_LEX: usize = 32;

fn levels<E: Entry>(points: &PointSet, grid: &GridCells, variable: usize) -> Vec<E> {
    grid.levels[variable]
        .iter()
        .map(|&level| E::from_scalar(&points.axes[variable].values[level]))
        .collect()
}

fn positions(monomials: &[Monomial]) -> FxHashMap<&Monomial, u32> {
    monomials.iter().zip(0..).collect()
}

/// N in increasing order.
pub fn escalier(points: &PointSet, order: &TermOrder, grid: &GridCells) -> Vec<Monomial> {
    let mut cells = grid.cells(points);
    let increasing = order.increasing(&cells);
    increasing.into_iter().map(|at| std::mem::take(&mut cells[at as usize])).collect()
}

/// The points in the Newton order of BM, if each comes after those whose cells divide its own.
///
/// BM reduces a monomial to the product over the levels before its cell, which is not 0 at just the
/// multiples of that cell. The first of those in the input is then the cell itself.
pub fn pivots(points: &PointSet, grid: &GridCells, escalier: &[Monomial]) -> Option<Vec<usize>> {
    let cells = grid.cells(points);
    let position = positions(&cells);
    let is_late =
        |(cell, own): (&Monomial, u32)| cell.parents().all(|(_, parent)| position[&parent] < own);
    cells
        .iter()
        .zip(0..)
        .all(is_late)
        .then(|| escalier.iter().map(|cell| position[cell] as usize).collect())
}

pub fn basis<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    order: &TermOrder,
    grid: &GridCells,
) -> Result<Family> {
    let escalier = escalier(points, order, grid);
    let corners = LowerView { monomials: &escalier, dimension: points.dimension() }
        .corners(order, cx.control)?;
    let terms: f64 = corners
        .iter()
        .map(|corner| corner.factors().map(|(_, e)| f64::from(e + 1)).product::<f64>())
        .sum();
    cx.control.reserve(cx.bytes(2.0 * terms), || format!("a basis with {terms} terms"))?;

    let mut needed: Vec<_> = corners.iter().flat_map(Monomial::factors).collect();
    needed.sort_unstable();
    needed.dedup();
    let mut factors = FxHashMap::default();
    for axis in needed.chunk_by(|a, b| a.0 == b.0) {
        let levels = levels(points, grid, axis[0].0);
        let mut product = vec![A::Elem::ONE];
        for &(variable, exponent) in axis {
            product = multiply(
                cx,
                &product,
                &product_of_roots(cx, &levels[product.len() - 1..exponent as usize])?,
            );
            factors.insert((variable, exponent), product.clone());
        }
    }

    let position = positions(&escalier);
    let mut rows = Vec::new();
    for corner in &corners {
        cx.control.report("multiplying out", rows.len(), corners.len())?;
        let mut terms = vec![(Monomial::ONE, A::Elem::ONE)];
        for (variable, exponent) in corner.factors() {
            let factor = (0..).zip(&factors[&(variable, exponent)]).filter(|(_, c)| !c.is_zero());
            terms = factor
                .flat_map(|(e, c)| {
                    terms.iter().map(move |(m, d)| (m.with(variable, e), cx.arith.mul(c, d)))
                })
                .collect();
        }
        let mut tail: Vec<_> =
            terms.into_iter().filter_map(|(m, c)| Some((*position.get(&m)?, c))).collect();
        sorting::sort_by_key(&mut tail, |(position, _)| *position);
        let (at, coefficients): (_, Vec<_>) = tail.into_iter().unzip();
        rows.push(Row {
            lead: Some(corner.clone()),
            coefficients: Vector::from(coefficients),
            placement: Placement::At(at),
        });
    }
    drop(position);
    Ok(Family { ring: points.ring(order), support: Support::new(escalier, order), rows })
}

/// N in some order, and rows of coefficients over it.
type Interpolants<E> = (Vec<Monomial>, Matrix<E>);

/// N is the same under every order, so any order's interpolants will do.
pub fn interpolate<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    grid: &GridCells,
    values: Matrix<A::Elem>,
) -> Result<Interpolants<A::Elem>> {
    if points.dimension() > MOST_FOR_LEX {
        return axis_by_axis(cx, points, grid, values);
    }
    // Within a degree, this lists N as the default order does, but backwards, which is quick to sort.
    let lines =
        ByLines::of(points, &TermOrder::INLEX).expect("the set has points, and few variables");
    Ok((lines.escalier(), lines.interpolate(cx, points, values)?))
}

/// Divided differences along every line of the grid, and then, along every line again, from
/// Newton's form to powers.
fn axis_by_axis<A: Arith>(
    cx: Context<A>,
    points: &PointSet,
    grid: &GridCells,
    mut values: Matrix<A::Elem>,
) -> Result<Interpolants<A::Elem>> {
    let arith = cx.arith;
    let cells = grid.cells(points);
    let position = positions(&cells);
    for to_powers in [false, true] {
        for variable in 0..points.dimension() {
            cx.control.report(
                "interpolating",
                variable + usize::from(to_powers) * points.dimension(),
                2 * points.dimension(),
            )?;
            let levels = levels::<A::Elem>(points, grid, variable);
            for start in
                cells.iter().filter(|cell| levels.len() > 1 && cell.exponent(variable) == 0)
            {
                let line: Vec<_> = (0..)
                    .map_while(|e| position.get(&start.with(variable, e)))
                    .map(|&at| at as usize)
                    .collect();
                let mut entries: Matrix<_> = values
                    .iter()
                    .map(|row| line.iter().map(|&at| row[at].clone()).collect())
                    .collect();
                let nodes = &levels[..line.len()];
                if to_powers {
                    for entries in &mut entries {
                        *entries = from_newton_form(cx, entries, nodes);
                    }
                } else {
                    divide_differences(arith, &mut entries, nodes);
                }
                for (row, entries) in values.iter_mut().zip(entries) {
                    for (&at, entry) in line.iter().zip(entries) {
                        row[at] = entry;
                    }
                }
                cx.control.check()?;
            }
        }
    }
    drop(position);
    Ok((cells, values))
}

fn divide_differences<A: Arith>(arith: &A, rows: &mut [Vec<A::Elem>], nodes: &[A::Elem]) {
    let mut product = vec![A::Elem::ONE; nodes.len()];
    for (k, node) in nodes.iter().enumerate() {
        let inverse = arith.inv(&product[k]);
        for row in rows.iter_mut() {
            row[k] = arith.mul(&row[k], &inverse);
            let (done, rest) = row.split_at_mut(k + 1);
            arith.sub_scaled(rest, &done[k], &product[k + 1..]);
        }
        arith.mul_differences(&mut product[k..], &nodes[k..], node);
    }
}

fn from_newton_form<A: Arith>(
    cx: Context<A>,
    differences: &[A::Elem],
    nodes: &[A::Elem],
) -> Vec<A::Elem> {
    differences.iter().zip(nodes).rev().fold(Vec::new(), |inner, (difference, node)| {
        let mut outer = with_root(cx.arith, &inner, node);
        outer[0] = cx.arith.add(&outer[0], difference);
        outer
    })
}
