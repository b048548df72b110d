//! Points over F2 as rows of bits, where a monomial's values are the AND of its variables' rows.

use super::PointSet;
use crate::arith::{Bits, Vector};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::kernel::Isa;
use crate::kernel::bits::{self, Selection, WORD};
use crate::linalg::{Matrix, view, view_mut};
use crate::parallel;
use crate::poly::{Family, Monomial, Placement, Row};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The monomials, and the words of points, whose values are held at a time: 256 kB, which stays in
/// the second cache.
const SLICE_MONOMIALS: usize = 512;
const SLICE_WORDS: usize = 64;
/// Finding the values of a monomial costs about as much as adding them to so many rows.
const MONOMIAL_COST: usize = 16;
/// Additions of words from which an evaluation is long enough to report its own progress.
const LONG_WORK: u64 = 1 << 34;

/// Some points over F2, without their multiplicities.
pub struct PackedPoints {
    isa: Isa,
    /// The values of the polynomial 1.
    one: Vec<u64>,
    /// The values of each variable in turn.
    coordinates: Vec<u64>,
}

impl PackedPoints {
    pub fn new(isa: Isa, set: &PointSet, points: Range<usize>) -> Self {
        assert!(set.field.is_f2(), "only elements of F2 are bits");
        let one = Bits::pack(&vec![1u32; points.len()]).into_words();
        let mut coordinates = Vec::with_capacity(set.dimension() * one.len());
        for axis in set.axes.iter() {
            // There are at most two levels, so a point's level is its coordinate or the opposite.
            let levels = Bits::pack(&axis.levels[points.clone()]);
            if axis.values.first().is_some_and(|value| value.is_one()) {
                coordinates.extend(levels.words().iter().zip(&one).map(|(level, one)| level ^ one));
            } else {
                coordinates.extend_from_slice(levels.words());
            }
        }
        Self { isa, one, coordinates }
    }

    /// The values of a monomial.
    pub fn values(&self, monomial: &Monomial) -> Vec<u64> {
        let mut values = self.one.clone();
        let words = values.len();
        for (variable, _) in monomial.factors() {
            bits::mul_each(self.isa, &mut values, &self.coordinates[variable * words..][..words]);
        }
        values
    }
}

/// Some members of a family as a matrix of bits, cut into slices of columns.
struct Coefficients<'a> {
    family: &'a Family,
    rows: &'a [Row],
    /// The positions in the support that any of the rows uses.
    used: Vec<usize>,
    /// For each slice of those, what [`Selection::gather`] gives.
    slices: Vec<Vec<u64>>,
}

impl<'a> Coefficients<'a> {
    fn new(family: &'a Family, rows: &'a [Row]) -> Self {
        let mut is_used = vec![0u64; family.support.monomials.len().div_ceil(WORD)];
        let mut spread = is_used.clone();
        for row in rows {
            spread_over_support(row, &mut spread);
            for (used, word) in is_used.iter_mut().zip(&spread) {
                *used |= word;
            }
        }
        let used: Vec<_> = bits::ones(&is_used).collect();
        let selections: Vec<_> = used.chunks(SLICE_MONOMIALS).map(Selection::new).collect();
        let mut slices = vec![Vec::new(); selections.len()];
        for row in rows {
            spread_over_support(row, &mut spread);
            for (slice, selection) in slices.iter_mut().zip(&selections) {
                slice.extend(selection.gather(&[&spread]));
            }
        }
        Self { family, rows, used, slices }
    }

    /// The values of each row at some points.
    fn values(&self, points: &PackedPoints, control: &Control) -> Result<Matrix<u64>> {
        let words = points.one.len();
        let lead_values = |row: &Row| match &row.lead {
            Some(lead) => points.values(lead),
            None => vec![0; words],
        };
        let mut values: Matrix<u64> = self.rows.iter().map(lead_values).collect();
        for (positions, slice) in self.used.chunks(SLICE_MONOMIALS).zip(&self.slices) {
            control.check()?;
            let monomials = positions.iter().map(|&at| &self.family.support.monomials[at]);
            let vandermonde: Matrix<u64> =
                monomials.map(|monomial| points.values(monomial)).collect();
            bits::add_product(
                points.isa,
                &mut view_mut(&mut values, 0..words),
                &slice.chunks(positions.len().div_ceil(WORD)).collect::<Vec<_>>(),
                &view(&vandermonde, 0..words),
            );
        }
        Ok(values)
    }
}

/// Sets `spread` to the row's coefficient of each monomial of the support.
fn spread_over_support(row: &Row, spread: &mut [u64]) {
    spread.fill(0);
    let coefficients = row.coefficients.bits();
    if row.placement == Placement::From(0) {
        spread[..coefficients.words().len()].copy_from_slice(coefficients.words());
    } else {
        for index in coefficients.ones() {
            bits::flip(spread, row.position(index));
        }
    }
}

/// The values of some members of a family at points over F2 that have no multiplicities.
pub fn values(
    family: &Family,
    rows: &[Row],
    set: &PointSet,
    control: &Control,
) -> Result<Vec<Vector>> {
    let coefficients = Coefficients::new(family, rows);
    // The values are held twice while their shares are joined.
    let row_bits = coefficients.used.len() + 2 * set.len();
    control.reserve(rows.len() as f64 * row_bits as f64 / f64::from(u8::BITS), || {
        format!("a table of {} by {} values", rows.len(), set.len())
    })?;
    let share_size = SLICE_WORDS * WORD;
    let share_values = |share: usize| {
        let points = share * share_size..set.len().min((share + 1) * share_size);
        coefficients.values(&PackedPoints::new(control.tuning.isa, set, points), control)
    };
    let count = set.len().div_ceil(share_size);
    let work_per_word = coefficients.used.len() as u64 * (rows.len() + MONOMIAL_COST) as u64;
    let work = work_per_word.saturating_mul(set.len().div_ceil(WORD) as u64);
    let shares: Vec<_> = if work < control.tuning.parallel as u64 {
        (0..count).map(share_values).collect::<Result<_>>()?
    } else {
        let done = AtomicUsize::new(0);
        let reported_values = |share: usize| {
            if work > LONG_WORK {
                control.report("evaluating", done.fetch_add(1, Ordering::Relaxed), count)?;
            }
            share_values(share)
        };
        parallel::try_map::<_, Error>(count, 1, &reported_values)?
    };
    let joined = |row: usize| {
        let words = shares.iter().flat_map(|share| &share[row]).copied().collect();
        Vector::from(Bits::new(words, set.len()))
    };
    Ok((0..rows.len()).map(joined).collect())
}
