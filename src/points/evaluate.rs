//! The values of many polynomials at many points.

use super::{Conditions, PointSet, Powers, packed};
use crate::arith::{Arith, Entry, Vector};
use crate::control::Control;
use crate::error::Result;
use crate::field::with_arith;
use crate::linalg::{Context, Matrix, view, view_mut, zeros};
use crate::number::check_bits;
use crate::poly::{Family, Monomial, Row, TermOrder};
use crate::sorting;
use crate::univariate::Nodes;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

// Costs are in multiply-adds of a matrix product.

/// The cost of making one entry of the Vandermonde matrix.
const ENTRY_COST: usize = 16;
/// The cost of spreading a run's value at a level to one point.
const SPREAD_COST: usize = 64;
/// The cost of a node or a coefficient on a subproduct tree, for each node in a leaf.
const TREE_COST: f64 = 600.0;
/// Runs are not looked for unless all terms in one of this length would pay.
const SHORT_RUN: usize = 64;
/// The cost from which the work shows its progress.
const LONG_WORK: u64 = 1 << 32;
/// A slice of the Vandermonde matrix has so many monomials for each polynomial, within bounds that
/// keep the product efficient and the slice in the cache.
const SLICE_HEIGHT_PER_ROW: usize = 8;
const LEAST_SLICE_HEIGHT: usize = 16;
const MOST_SLICE_HEIGHT: usize = 512;
const MOST_SLICE_POINTS: usize = 768;

/// Subtracts from each row of `values` the conditions, at some points, of the polynomial with that
/// row of `coefficients`. This is a product by the Vandermonde matrix, which is made a slice at a
/// time, fastest if the monomials increase in lex.
fn subtract_values<A: Arith, M: Iterator<Item = Monomial>>(
    cx: Context<A>,
    set: &PointSet,
    points: &[usize],
    values: &mut [Vec<A::Elem>],
    coefficients: &[Vec<A::Elem>],
    monomials: impl Fn() -> M + Sync,
) -> Result<()> {
    let [width, terms] = [&*values, coefficients].map(|rows| rows.first().map_or(0, Vec::len));
    let work = (terms as u64 * (values.len() + ENTRY_COST) as u64).saturating_mul(width as u64);
    let threads = cx.threads(usize::try_from(work).unwrap_or(usize::MAX));
    let height = (SLICE_HEIGHT_PER_ROW * values.len()).clamp(LEAST_SLICE_HEIGHT, MOST_SLICE_HEIGHT);
    let mut unshared = view_mut(values, 0..width);
    let shares =
        points.chunks(points.len().div_ceil(threads).clamp(1, MOST_SLICE_POINTS)).map(|share| {
            let width = share.iter().map(|&point| set.conditions_at(point)).sum();
            (
                share,
                unshared
                    .iter_mut()
                    .filter_map(|row| row.split_off_mut(..width))
                    .collect::<Vec<_>>(),
            )
        });
    let done = AtomicUsize::new(0);
    cx.for_each(threads, shares.collect(), |(share, mut values)| {
        if work > LONG_WORK {
            cx.control.report(
                "evaluating",
                done.fetch_add(share.len(), Ordering::Relaxed),
                points.len(),
            )?;
        }
        let conditions = Conditions::at(set, share.iter().copied());
        let mut powers = Powers::new(cx.arith, &conditions);
        let mut monomials = monomials();
        let mut slice = Vec::with_capacity(height.min(terms) * conditions.len());
        for start in (0..terms).step_by(height) {
            slice.clear();
            for monomial in monomials.by_ref().take(height) {
                cx.control.check()?;
                slice.extend_from_slice(powers.of(&monomial));
            }
            let rows: Vec<_> = slice.chunks(conditions.len()).collect();
            cx.serial().sub_product(
                &mut values,
                &view(coefficients, start..start + rows.len()),
                &rows,
            )?;
        }
        Ok(())
    })
}

/// The conditions of `set` for each polynomial, given as a row of coefficients of `monomials`.
///
/// Terms that differ only in one variable are a polynomial in it. Where such a run is long, it is
/// evaluated once for each level of that axis, on a subproduct tree if there are many.
pub fn evaluate<A: Arith>(
    cx: Context<A>,
    set: &PointSet,
    monomials: &[Monomial],
    rows: &[Vec<A::Elem>],
) -> Result<Matrix<A::Elem>> {
    let count = set.conditions();
    cx.control.reserve(cx.bytes(rows.len() as f64 * count as f64), || {
        format!("a table of {} by {count} values", rows.len())
    })?;
    let mut values = zeros(rows.len(), count);
    let mut rest: Vec<_> = (0..monomials.len()).collect();
    if set.derivatives.is_none() && set.dimension() <= 3 {
        for variable in (0..set.dimension()).rev() {
            rest = add_runs(cx, set, variable, (monomials, rest), rows, &mut values)?;
        }
    }
    add_terms(cx, set, (monomials, rest), rows, &mut values)?;
    Ok(values)
}

/// A list of monomials and the positions in it that are still to be evaluated.
type Terms<'a> = (&'a [Monomial], Vec<usize>);

fn add_terms<A: Arith>(
    cx: Context<A>,
    set: &PointSet,
    (monomials, mut terms): Terms,
    rows: &[Vec<A::Elem>],
    values: &mut [Vec<A::Elem>],
) -> Result<()> {
    if terms.is_empty() {
        return Ok(());
    }
    sorting::sort_by(&mut terms, |&a, &b| TermOrder::LEX.compare(&monomials[a], &monomials[b]));
    let negated: Matrix<_> = rows
        .iter()
        .map(|row| terms.iter().map(|&term| cx.arith.neg(&row[term])).collect())
        .collect();
    let points: Vec<_> = (0..set.len()).collect();
    subtract_values(cx, set, &points, values, &negated, || {
        terms.iter().map(|&term| monomials[term].clone())
    })
}

/// Adds the runs along `variable` for which that pays, and returns the other terms.
fn add_runs<A: Arith>(
    cx: Context<A>,
    set: &PointSet,
    variable: usize,
    (monomials, terms): Terms,
    rows: &[Vec<A::Elem>],
    values: &mut [Vec<A::Elem>],
) -> Result<Vec<usize>> {
    let axis = &set.axes[variable];
    let m = rows.len() as f64;
    let n = set.len() as f64;
    let levels = axis.values.len() as f64;
    let direct = |terms: usize, points: f64| terms as f64 * points * (m + ENTRY_COST as f64);
    let per_node =
        if A::FAST_PRODUCT { TREE_COST * cx.control.tuning.leaf as f64 } else { f64::INFINITY };
    let by_tree = |length: usize| (m + 1.0) * (length as f64 + levels) * per_node;
    let pays = |terms: usize, length: usize| {
        SPREAD_COST as f64 * (m + 1.0) * n + direct(length, levels).min(by_tree(length))
            < direct(terms, n)
    };
    if !pays(terms.len(), terms.len().min(SHORT_RUN)) {
        return Ok(terms);
    }
    let mut runs: FxHashMap<Monomial, Vec<usize>> = FxHashMap::default();
    for term in terms {
        runs.entry(monomials[term].with(variable, 0)).or_default().push(term);
    }
    let mut runs: Vec<_> = runs.into_iter().collect();
    sorting::sort_by(&mut runs, |a, b| TermOrder::LEX.compare(&a.0, &b.0));

    let conditions = Conditions::of(set);
    let mut powers = Powers::new(cx.arith, &conditions);
    let line = PointSet::from_columns(&set.field, std::slice::from_ref(&axis.values))?;
    let nodes = line.axes[0].typed(0..line.len());
    let mut tree = None;
    let mut rest = Vec::new();
    let total = runs.len();
    for (done, (factor, run)) in runs.into_iter().enumerate() {
        let exponent = |term: usize| monomials[term].exponent(variable) as usize;
        let length = run.iter().map(|&term| exponent(term) + 1).max().expect("a run has a term");
        if !pays(run.len(), length) {
            rest.extend(run);
            continue;
        }
        cx.control.report("evaluating", done, total)?;
        let mut univariate = zeros(rows.len(), length);
        for (dense, row) in univariate.iter_mut().zip(rows) {
            for &term in &run {
                dense[exponent(term)] = row[term].clone();
            }
        }
        let mut at_levels = zeros(rows.len(), nodes.len());
        if by_tree(length) < direct(length, levels) {
            let tree = match &mut tree {
                Some(built) => built,
                None => tree.insert(Nodes::new(cx, &nodes, rows.len())?),
            };
            at_levels = tree.evaluate(cx, &univariate)?;
        } else {
            let powers: Vec<_> = (0..length).map(|e| Monomial::planar(e, 0)).collect();
            add_terms(cx, &line, (&powers, (0..length).collect()), &univariate, &mut at_levels)?;
        }
        let factor = powers.of(&factor);
        let jobs = values.iter_mut().zip(at_levels).collect();
        cx.for_each(
            cx.threads(SPREAD_COST.saturating_mul(rows.len() * set.len())),
            jobs,
            |(values, at_levels)| {
                let spread: Vec<_> =
                    axis.levels.iter().map(|&level| at_levels[level as usize].clone()).collect();
                cx.arith.add_products(values, &spread, factor);
                cx.control.check()
            },
        )?;
    }
    Ok(rest)
}

impl PointSet {
    /// The conditions of each monomial.
    pub(crate) fn conditions_of_monomials(
        &self,
        monomials: &[Monomial],
        control: &Control,
    ) -> Result<Vec<Vector>> {
        let count = self.conditions();
        let digits =
            if self.field.elements_grow() { self.value_bits(monomials.iter()) / 4 } else { 0 };
        with_arith!(&self.field, control, |arith| {
            let entries = monomials.len() as f64 * count as f64;
            let bytes = Context::new(arith, control).bytes(entries) + entries * digits as f64;
            control
                .reserve(bytes, || format!("a table of {} by {count} values", monomials.len()))?;
            let conditions = Conditions::of(self);
            let mut powers = Powers::new(arith, &conditions);
            let mut vectors = Vec::with_capacity(monomials.len());
            for monomial in monomials {
                control.report("evaluating", vectors.len(), monomials.len())?;
                vectors.push(powers.of(monomial).to_vec().into());
            }
            Ok(vectors)
        })
    }

    /// The conditions at these points of some `rows` of a family.
    pub(crate) fn conditions_of(
        &self,
        family: &Family,
        rows: &[Row],
        control: &Control,
    ) -> Result<Vec<Vector>> {
        if self.field.is_f2() && self.derivatives.is_none() && control.tuning.packed {
            return packed::values(family, rows, self, control);
        }
        // Only the monomials that these members use become columns.
        let mut columns = vec![usize::MAX; family.support.monomials.len()];
        let mut monomials = Vec::new();
        for row in rows {
            for (index, coefficient) in row.coefficients.iter().enumerate() {
                let position = row.position(index);
                if columns[position] == usize::MAX && !coefficient.is_zero() {
                    columns[position] = monomials.len();
                    monomials.push(family.support.monomials[position].clone());
                }
            }
        }
        let first_lead = monomials.len();
        monomials.extend(rows.iter().filter_map(|row| row.lead.clone()));
        if self.field.elements_grow() {
            let bits = self.value_bits(monomials.iter());
            check_bits(bits)?;
            control.reserve(bits as f64 * self.conditions() as f64, || {
                "the values of this polynomial".into()
            })?;
        }
        with_arith!(&self.field, control, |arith| {
            let cx = Context::new(arith, control);
            cx.control
                .reserve(cx.bytes(2.0 * rows.len() as f64 * monomials.len() as f64), || {
                    "a table of coefficients".into()
                })?;
            let mut matrix = zeros(rows.len(), monomials.len());
            let mut next_lead = first_lead;
            for (dense, row) in matrix.iter_mut().zip(rows) {
                for (index, coefficient) in
                    row.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero())
                {
                    dense[columns[row.position(index)]] = Entry::from_scalar(&coefficient);
                }
                if row.lead.is_some() {
                    dense[next_lead] = Entry::ONE;
                    next_lead += 1;
                }
            }
            Ok(evaluate(cx, self, &monomials, &matrix)?.into_iter().map(Vector::from).collect())
        })
    }

    /// In characteristic 0: a bound on the bits of any condition of any of the monomials, once the
    /// conditions at a point are brought to a common denominator. That denominator is within the
    /// bound too. Sizes are those of `Field::fraction_bits`.
    pub(crate) fn value_bits<'a>(&self, monomials: impl Iterator<Item = &'a Monomial>) -> usize {
        let mut axes: FxHashMap<usize, AxisBits> = FxHashMap::default();
        let mut most_above = 0;
        for monomial in monomials {
            let mut above = 0usize;
            for (variable, exponent) in monomial.factors() {
                let axis = axes.entry(variable).or_insert_with(|| AxisBits::of(self, variable));
                axis.highest_exponent = axis.highest_exponent.max(exponent as usize);
                above = above.saturating_add(axis.numerator.saturating_mul(exponent as usize));
            }
            most_above = most_above.max(above);
        }
        let below =
            axes.values().map(|axis| axis.denominator.saturating_mul(axis.highest_exponent));
        below.fold(most_above, usize::saturating_add)
    }
}

/// What each power of a variable adds to the bits of a condition in characteristic 0.
struct AxisBits {
    numerator: usize,
    denominator: usize,
    /// The largest exponent that the variable has had.
    highest_exponent: usize,
}

impl AxisBits {
    fn of(set: &PointSet, variable: usize) -> Self {
        let mut numerator = 0;
        let mut denominator = 0;
        for value in &set.axes[variable].values {
            let (above, below) = set.field.fraction_bits(value);
            numerator = numerator.max(above);
            denominator = denominator.max(below);
        }
        // A binomial coefficient of a derivative is below 2^exponent.
        numerator += usize::from(set.derivatives.is_some());
        Self { numerator, denominator, highest_exponent: 0 }
    }
}
