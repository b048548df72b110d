//! The product of two bases: power by power, or by evaluation and interpolation.
//!
//! A matrix is stored by columns, so column j of `second * first` is the combination of the columns
//! of `second` that column j of `first` gives.

use super::matrix::{ENTRY_COST, PolyMatrix, first_nodes, nodes_together};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, view};
use crate::univariate::lagrange::to_coefficients;

/// The entries of a band that are interpolated together.
const PIECE: usize = 2048;

/// `second * first`, in a field that has `room` elements or more.
pub fn product<A: Arith>(
    cx: Context<A>,
    second: &PolyMatrix<A::Elem>,
    first: &PolyMatrix<A::Elem>,
    room: usize,
) -> Result<PolyMatrix<A::Elem>> {
    let rows = first.rows;
    let inner = second.stored();
    let degree = second.slabs.len().saturating_sub(1);
    let length = first.slabs.len() + degree;
    let mut product =
        PolyMatrix::zeros(rows, (0..length).map(|power| first.width(power.saturating_sub(degree))));
    let by_powers = first.size() as u64 * second.size() as u64;
    let at_nodes = product.size() as u64 * inner as u64;
    let transforms = (2 * product.size() + inner * length) as u64 * (length + ENTRY_COST) as u64;
    if length <= room && cx.control.tuning.transform as u64 * (at_nodes + transforms) < by_powers {
        by_evaluation(cx, second, first, &mut product)?;
    } else {
        for shift in 0..second.slabs.len() {
            let mut sums = Vec::new();
            let mut factors = Vec::new();
            for (slab, source) in product.slabs[shift..].iter_mut().zip(&first.slabs) {
                sums.extend(slab[..source.len()].chunks_mut(rows));
                factors.extend(source.chunks(rows).map(|column| &column[..second.width(shift)]));
            }
            cx.sub_product(&mut sums, &factors, &second.columns(shift))?;
        }
        for slab in &mut product.slabs {
            cx.arith.negate(slab);
        }
    }

    // The columns of `second` that are not stored pass those rows of `first` on.
    for (slab, source) in product.slabs.iter_mut().zip(&first.slabs) {
        for (column, source) in slab.chunks_mut(rows).zip(source.chunks(rows)) {
            cx.arith.add_each(&mut column[inner..], &source[inner..]);
        }
    }
    // The columns of `first` that are not stored pass those columns of `second` on.
    let passed = first.stored() * rows;
    for (power, source) in
        second.slabs.iter().enumerate().filter(|(_, source)| source.len() > passed)
    {
        if power == product.slabs.len() {
            product.slabs.push(Vec::new());
        }
        product.slabs[power].resize(passed, A::Elem::ZERO);
        product.slabs[power].extend_from_slice(&source[passed..]);
    }
    product.trim();
    Ok(product)
}

/// Slab k first gets the values at node k. So a column is evaluated at as many nodes as it has powers.
fn by_evaluation<A: Arith>(
    cx: Context<A>,
    second: &PolyMatrix<A::Elem>,
    first: &PolyMatrix<A::Elem>,
    product: &mut PolyMatrix<A::Elem>,
) -> Result<()> {
    let rows = first.rows;
    let inner = second.stored();
    let nodes = first_nodes(product.slabs.len());
    let together = nodes_together(first);
    let mut firsts = Vec::new();
    let mut seconds = Vec::new();
    for (nodes, slabs) in nodes.chunks(together).zip(product.slabs.chunks_mut(together)) {
        first.evaluate(cx, nodes, slabs[0].len() / rows, &mut firsts)?;
        second.evaluate(cx, nodes, inner, &mut seconds)?;
        let threads = cx.threads((nodes.len() * slabs[0].len()).saturating_mul(inner));
        let jobs = slabs.iter_mut().zip(&firsts).zip(&seconds).collect();
        cx.for_each(threads, jobs, |((slab, first), second)| {
            let mut sums: Vec<_> = slab.chunks_mut(rows).collect();
            let factors: Vec<_> =
                first.chunks(rows).take(sums.len()).map(|column| &column[..inner]).collect();
            cx.serial().sub_product(&mut sums, &factors, &second.chunks(rows).collect::<Vec<_>>())
        })?;
    }
    drop((firsts, seconds));

    // The slabs hold minus the values, so subtracting their interpolants from 0 gives the product.
    let bands = product.bands();
    let threads = cx.threads((nodes.len() * rows).saturating_mul(product.size()));
    let mut rest: Vec<_> = product.slabs.iter_mut().map(Vec::as_mut_slice).collect();
    let mut jobs = Vec::new();
    for (columns, length) in bands {
        let parts = rest[..length].iter_mut().map(|slab| {
            slab.split_off_mut(..columns.len() * rows).expect("bands follow each other")
        });
        jobs.push(parts.collect::<Vec<_>>());
    }
    cx.for_each(threads, jobs, |mut band| {
        let length = band.len();
        let inverse = to_coefficients(cx.arith, &nodes[..length]);
        let total = band[0].len();
        let mut values = Vec::new();
        for start in (0..total).step_by(PIECE) {
            let entries = start..total.min(start + PIECE);
            let mut parts: Vec<_> =
                band.iter_mut().map(|slab| &mut slab[entries.clone()]).collect();
            values.clear();
            for part in &mut parts {
                values.extend_from_slice(part);
                part.fill(A::Elem::ZERO);
            }
            let values: Vec<_> = values.chunks(entries.len()).collect();
            cx.serial().sub_product(&mut parts, &view(&inverse, 0..length), &values)?;
        }
        Ok(())
    })
}
