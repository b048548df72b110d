//! The closed-form Newton basis on lines, which SPBM and GPBM hand to BM.
//!
//! Point i of line j gets the polynomial that vanishes on all earlier lines and on the earlier
//! points of its own line, scaled to be 1 there (Propositions 4 and 5 of the paper).

use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, Matrix, transpose, view, zeros};
use crate::points::{Lines, PointSet};
use crate::univariate::with_root;

/// The polynomials of the seed in factored form.
pub struct Seed<E> {
    lines: Vec<Line<E>>,
}

struct Line<E> {
    /// The position of its first point in the seed.
    start: usize,
    /// The coordinate that its points share.
    level: E,
    /// The other coordinate of each point.
    nodes: Vec<E>,
    /// The scale factor of each point's polynomial.
    scales: Vec<E>,
}

/// The order of the columns of B: the points of the seed, then the others in input order.
pub fn point_order(points: &PointSet, lines: &Lines) -> Vec<usize> {
    let mut seeded = vec![false; points.len()];
    for &point in &lines.points {
        seeded[point] = true;
    }
    let mut order = lines.points.clone();
    order.extend((0..points.len()).filter(|&point| !seeded[point]));
    order
}

impl<E: Entry> Seed<E> {
    /// The seed and its matrix B, with a column for each point in `columns`.
    pub fn new<A: Arith<Elem = E>>(
        cx: Context<A>,
        points: &PointSet,
        lines: &Lines,
        columns: &[usize],
    ) -> Result<(Self, Matrix<E>)> {
        let arith = cx.arith;
        let along = points.axes[lines.along].typed::<E>(columns.iter().copied());
        let across = points.axes[1 - lines.along].typed::<E>(columns.iter().copied());
        let mut seed = Self { lines: Vec::new() };
        let mut b = Matrix::with_capacity(lines.points.len());
        // The values of the product that vanishes on the earlier lines.
        let mut earlier_lines = vec![E::ONE; columns.len()];
        for &length in &lines.lengths {
            let start = b.len();
            let mut values = earlier_lines.clone();
            let mut scales = Vec::with_capacity(length);
            for at in start..start + length {
                cx.control.report("preprocessing", at, lines.points.len())?;
                let scale = arith.inv(&values[at]);
                let mut row = values.clone();
                arith.scale(&mut row[at..], &scale);
                arith.mul_differences(&mut values[at..], &along[at..], &along[at]);
                scales.push(scale);
                b.push(row);
            }
            arith.mul_differences(&mut earlier_lines[start..], &across[start..], &across[start]);
            seed.lines.push(Line {
                start,
                level: across[start].clone(),
                nodes: along[start..b.len()].to_vec(),
                scales,
            });
        }
        Ok((seed, b))
    }

    pub fn len(&self) -> usize {
        self.lines.last().map_or(0, |line| line.start + line.nodes.len())
    }

    /// The seed's polynomials as coefficients of its monomials; row i ends at monomial i.
    pub fn polynomials<A: Arith<Elem = E>>(&self, cx: Context<A>) -> Result<Matrix<E>> {
        let mut rows = Vec::with_capacity(self.len());
        self.for_each_line(cx, |line, across, along| {
            for factor in along {
                let mut row = vec![E::ZERO; line.start + factor.len()];
                self.add_product(cx.arith, &mut row, 1, across, factor);
                rows.push(row);
            }
        })?;
        Ok(rows)
    }

    /// Turns the first entries of each row from coefficients of the seed's polynomials into
    /// coefficients of its monomials.
    pub fn expand<A: Arith<Elem = E>>(&self, cx: Context<A>, rows: &mut [Vec<E>]) -> Result<()> {
        // Transposed, the work is on long vectors: a line holds all the rows' entries for each cell.
        let count = rows.len();
        let mut cells = transpose(rows, self.len()).concat();
        self.for_each_line(cx, |line, across, along| {
            let size = along.len();
            let own = line.start * count..(line.start + size) * count;
            // Column j is minus the factor of point j, since the product is subtracted.
            let mut factors: Matrix<E> = zeros(size, size);
            for (j, factor) in along.iter().enumerate() {
                for (i, coefficient) in factor.iter().enumerate() {
                    factors[i][j] = cx.arith.neg(coefficient);
                }
            }
            let mut sums = vec![E::ZERO; own.len()];
            let given: Vec<_> = cells[own.clone()].chunks(count).collect();
            cx.arith.sub_product(
                &mut sums.chunks_mut(count).collect::<Vec<_>>(),
                &view(&factors, 0..size),
                &given,
            );
            cells[own].fill(E::ZERO);
            self.add_product(cx.arith, &mut cells, count, across, &sums);
        })?;
        for (index, row) in rows.iter_mut().enumerate() {
            for (entry, cell) in row.iter_mut().zip(cells.chunks(count)) {
                entry.clone_from(&cell[index]);
            }
        }
        Ok(())
    }

    /// Visits each line with minus the product over the earlier lines, and with the scaled product
    /// over the earlier points for each of its points.
    fn for_each_line<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        mut visit: impl FnMut(&Line<E>, &[E], &[Vec<E>]),
    ) -> Result<()> {
        let mut across = vec![cx.arith.neg(&E::ONE)];
        for line in &self.lines {
            cx.control.check()?;
            let mut product = vec![E::ONE];
            let mut along = Vec::with_capacity(line.nodes.len());
            for (node, scale) in line.nodes.iter().zip(&line.scales) {
                let mut scaled = product.clone();
                cx.arith.scale(&mut scaled, scale);
                along.push(scaled);
                product = with_root(cx.arith, &product, node);
            }
            visit(line, &across, &along);
            across = with_root(cx.arith, &across, &line.level);
        }
        Ok(())
    }

    /// Adds the product of the two factors that [`Self::for_each_line`] gives. A cell of
    /// `row` and of `along` takes `stride` entries.
    fn add_product<A: Arith<Elem = E>>(
        &self,
        arith: &A,
        row: &mut [E],
        stride: usize,
        across: &[E],
        along: &[E],
    ) {
        for (line, coefficient) in self.lines.iter().zip(across) {
            arith.sub_scaled(&mut row[line.start * stride..], coefficient, along);
        }
    }
}
