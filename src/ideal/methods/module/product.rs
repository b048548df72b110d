//! The product of two bases: power by power, or by evaluation and interpolation.
//!
//! `(D2 - X2) * (D1 - X1)` has the lower part `D2 * X1 + X2 * D1 - X2 * X1`, of which the first two
//! terms are shifts. A matrix is stored by columns, so column j of `X2 * X1` is the combination of
//! the columns of X2 that column j of X1 gives.

use super::basis::{Basis, ENTRY_COST, first_nodes, pieces};
use crate::arith::{Arith, Entry};
use crate::error::Result;
use crate::linalg::{Context, view};
use crate::univariate::lagrange::to_coefficients;

/// The entries of a piece that are interpolated together.
const STRIP: usize = 768;
/// The columns of a product that one job computes, at least and at most.
const LEAST_COLUMNS: usize = 48;
const MOST_COLUMNS: usize = 384;

/// The number of powers in each column of `second * first`, before its zeros are trimmed.
pub fn lengths<E: Entry>(second: &Basis<E>, first: &Basis<E>) -> Vec<usize> {
    let degree = second.degree();
    let shifted = |length: usize, shift: usize| if length == 0 { 0 } else { length + shift };
    let length = |(column, &gain)| {
        shifted(first.length(column), degree).max(shifted(second.length(column), gain))
    };
    first.gains.iter().enumerate().map(length).collect()
}

/// `second * first`, in a field that has `room` elements or more.
pub fn product<A: Arith>(
    cx: Context<A>,
    second: &Basis<A::Elem>,
    first: &Basis<A::Elem>,
    room: usize,
) -> Result<Basis<A::Elem>> {
    let rows = first.rows;
    let gains = first.gains.iter().zip(&second.gains).map(|(a, b)| a + b).collect();
    let mut product = Basis::diagonal(cx, rows, gains, &lengths(second, first))?;

    // The parts of the slabs that `X2 * X1` reaches.
    let degree = second.slabs.len() - 1;
    let length = first.slabs.len() + degree;
    let widths: Vec<_> =
        (0..length).map(|power| first.width(power.saturating_sub(degree))).collect();
    let slabs = product.slabs.iter_mut().zip(&widths);
    let slabs: Vec<_> = slabs.map(|(slab, width)| &mut slab[..width * rows]).collect();

    let size: usize = widths.iter().sum();
    let by_powers = first.size() as u64 * (second.size() + ENTRY_COST / 2 * (degree + 1)) as u64;
    let at_nodes = size as u64 * (second.stored() + ENTRY_COST) as u64;
    let transforms =
        (2 * size + second.stored() * length) as u64 * (length / 2 + ENTRY_COST) as u64;
    if length <= room && cx.control.tuning.transform as u64 * (at_nodes + transforms) < by_powers {
        by_evaluation(cx, second, first, slabs, &first_nodes(cx.arith, length, room))?;
    } else {
        by_single_powers(cx, second, first, slabs)?;
    }
    add_shifts(cx, second, first, &mut product)?;
    product.trim();
    Ok(product)
}

/// The number of columns in a job, if there are `total` for so many threads.
fn columns_per_job(total: usize, threads: usize) -> usize {
    const JOBS_PER_THREAD: usize = 3;
    let wanted = if threads > 1 { total.div_ceil(JOBS_PER_THREAD * threads) } else { total };
    wanted.clamp(LEAST_COLUMNS, MOST_COLUMNS)
}

/// Subtracts `X2 * X1` from the slabs, with one matrix product for each pair of powers.
fn by_single_powers<A: Arith>(
    cx: Context<A>,
    second: &Basis<A::Elem>,
    first: &Basis<A::Elem>,
    mut slabs: Vec<&mut [A::Elem]>,
) -> Result<()> {
    let rows = first.rows;
    for shift in 0..second.slabs.len() {
        let mut sums = Vec::new();
        let mut factors = Vec::new();
        for (slab, source) in slabs[shift..].iter_mut().zip(&first.slabs) {
            sums.extend(slab[..source.len()].chunks_mut(rows));
            factors.extend(source.chunks(rows).map(|column| &column[..second.width(shift)]));
        }
        cx.sub_product(&mut sums, &factors, &second.columns(shift))?;
    }
    Ok(())
}

/// Sets slabs of zeros to minus `X2 * X1`. Slab k first gets the values at node k, so a column is
/// evaluated at as many nodes as it has powers.
fn by_evaluation<A: Arith>(
    cx: Context<A>,
    second: &Basis<A::Elem>,
    first: &Basis<A::Elem>,
    mut slabs: Vec<&mut [A::Elem]>,
    nodes: &[A::Elem],
) -> Result<()> {
    let rows = first.rows;
    let inner = second.stored();
    first.evaluate(cx, nodes, slabs.iter_mut().map(|slab| &mut **slab).collect(), true)?;
    second.for_values(cx, nodes, &mut |places, values| {
        let slabs = &mut slabs[places];
        let entries: usize = slabs.iter().map(|slab| slab.len()).sum();
        let threads = cx.threads(entries.saturating_mul(inner));
        let most = columns_per_job(entries / rows, threads);
        let mut jobs = Vec::new();
        for (slab, value) in slabs.iter_mut().zip(&*values) {
            let width = slab.len() / rows;
            let even = width.div_ceil(width.div_ceil(most));
            jobs.extend(slab.chunks_mut(even * rows).map(|part| (part, value)));
        }
        cx.for_each(threads, jobs, |(part, value)| {
            let taken = part.to_vec();
            part.fill(A::Elem::ZERO);
            cx.serial().sub_product(
                &mut part.chunks_mut(rows).collect::<Vec<_>>(),
                &taken.chunks(rows).map(|column| &column[..inner]).collect::<Vec<_>>(),
                &value.chunks(rows).collect::<Vec<_>>(),
            )
        })
    })?;

    let entries: usize = slabs.iter().map(|slab| slab.len()).sum();
    let threads = cx.threads(entries.saturating_mul(nodes.len() + ENTRY_COST));
    cx.for_each(threads, pieces(slabs, &[]), |(entries, mut parts)| {
        let length = parts.len();
        let mut inverse = to_coefficients(cx.arith, &nodes[..length]);
        for row in &mut inverse {
            cx.arith.negate(row);
        }
        let mut values = Vec::new();
        for start in (0..entries.len()).step_by(STRIP) {
            let strip = start..entries.len().min(start + STRIP);
            let mut sums: Vec<_> = parts.iter_mut().map(|part| &mut part[strip.clone()]).collect();
            values.clear();
            for sum in &mut sums {
                values.extend_from_slice(sum);
                sum.fill(A::Elem::ZERO);
            }
            let values: Vec<_> = values.chunks(strip.len()).collect();
            cx.serial().sub_product(&mut sums, &view(&inverse, 0..length), &values)?;
        }
        Ok(())
    })
}

/// Adds `D2 * X1`, which shifts each row of X1, and `X2 * D1`, which shifts each column of X2.
fn add_shifts<A: Arith>(
    cx: Context<A>,
    second: &Basis<A::Elem>,
    first: &Basis<A::Elem>,
    product: &mut Basis<A::Elem>,
) -> Result<()> {
    let rows = first.rows;
    let runs = second.runs();
    let threads = cx.threads((product.size() * rows).saturating_mul(ENTRY_COST));
    let jobs = product.slabs.iter_mut().enumerate().collect();
    cx.for_each(threads, jobs, |(power, slab)| {
        for (run, gain) in &runs {
            let Some(source) = power.checked_sub(*gain).and_then(|own| first.slabs.get(own)) else {
                continue;
            };
            for (column, source) in slab.chunks_mut(rows).zip(source.chunks(rows)) {
                match &mut column[run.clone()] {
                    [entry] => *entry = cx.arith.add(entry, &source[run.start]),
                    entries => cx.arith.add_each(entries, &source[run.clone()]),
                }
            }
        }
        for (index, column) in slab.chunks_mut(rows).enumerate() {
            if let Some(own) = power.checked_sub(first.gains[index])
                && index < second.width(own)
            {
                cx.arith.add_each(column, &second.slabs[own][index * rows..]);
            }
        }
        cx.control.check()
    })
}
