//! Products of matrices over Q, as products of integers that are found modulo word primes.
//!
//! Long entries are cut into pieces, which makes them polynomials. Those are multiplied by their
//! values at 0, 1, 2 and so on. Evaluation and interpolation are matrix products too.

use super::Matrix;
use crate::arith::integers::{Combiner, Cut, Integer, Reducer};
use crate::arith::{Arith, Scalar, Vector};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::kernel::narrow::Narrow;
use crate::linalg::{Context, unit};
use crate::number::Number;
use crate::parallel;
use dashu_int::IBig;

/// The words in a piece that are tried.
const PIECES: [usize; 4] = [2, 4, 8, 16];
/// Nanoseconds modulo a prime: for a call of a product, for each of its entries, and for a
/// multiply-add.
const CALL_COST: f64 = 1500.0;
const ENTRY_COST: f64 = 1.5;
const PRODUCT_COST: f64 = 0.12;
/// Nanoseconds for a multiply-add of integers, beside the products of their words.
const INTEGER_COST: f64 = 12.0;
/// A product with so short a side spends its time on denominators and conversions.
const THIN: f64 = 3.0;
/// Residues that are combined in one job of a thread.
const RESIDUES_PER_JOB: usize = 1 << 14;

/// A matrix whose rows or columns are cleared of their denominators.
struct Cleared {
    /// Row by row.
    entries: Vec<Number>,
    denominators: Vec<IBig>,
    most_bits: usize,
    total_bits: f64,
}

impl Cleared {
    /// `None` if that takes too much memory.
    fn new(matrix: &Matrix, by_rows: bool, control: &Control) -> Result<Option<Self>> {
        let field = Field::rationals();
        let rows: Vec<_> = matrix.rows.iter().map(Vector::typed::<Scalar>).collect();
        let (count, length) =
            if by_rows { (rows.len(), matrix.width) } else { (matrix.width, rows.len()) };
        let entry = |line: usize, k: usize| if by_rows { &rows[line][k] } else { &rows[k][line] };
        let mut denominators = Vec::new();
        for line in 0..count {
            control.check()?;
            let entries = (0..length).map(|k| entry(line, k));
            denominators.push(field.common_denominator(entries, usize::MAX).expect("any will do"));
        }
        let entries = Vec::with_capacity(count * length);
        let mut cleared = Self { entries, denominators, most_bits: 1, total_bits: 0.0 };
        for (i, row) in rows.iter().enumerate() {
            control.check()?;
            for (j, entry) in row.iter().enumerate() {
                let denominator = &cleared.denominators[if by_rows { i } else { j }];
                let integer = field.lift_number(entry.code(), denominator);
                cleared.most_bits = cleared.most_bits.max(integer.bits());
                cleared.total_bits += integer.bits() as f64;
                cleared.entries.push(integer);
            }
            if !control.allows(2.0 * cleared.bytes()) {
                return Ok(None);
            }
        }
        Ok(Some(cleared))
    }

    fn bytes(&self) -> f64 {
        size_of_val(&self.entries[..]) as f64 + self.total_bits / 8.0
    }

    fn mean_words(&self) -> f64 {
        self.total_bits / 64.0 / self.entries.len() as f64
    }

    /// For each piece in turn, the residues of all entries.
    fn image(&self, reducer: &Reducer, pieces: usize) -> Vec<u32> {
        let count = self.entries.len();
        let mut image = vec![0; pieces * count];
        for (place, entry) in self.entries.iter().enumerate() {
            reducer.write(entry, &mut image[place..], count);
        }
        image
    }
}

/// The product of matrices that are given row by row. The second has `width` columns.
fn product(cx: Context<Narrow>, a: &[u32], b: &[u32], width: usize) -> Result<Vec<u32>> {
    let b: Vec<_> = b.chunks(width).collect();
    let a: Vec<_> = a.chunks(b.len()).collect();
    let mut c = vec![0; a.len() * width];
    cx.sub_product(&mut c.chunks_mut(width).collect::<Vec<_>>(), &a, &b)?;
    cx.arith.negate(&mut c);
    Ok(c)
}

/// For each piece of the product in turn, the residues of all entries.
fn image(cx: Context<Narrow>, cut: &Cut, [a, b]: [&Cleared; 2], width: usize) -> Result<Vec<u32>> {
    let reducer = Reducer::new(*cx.arith, cut.words);
    let (left, right) = (a.image(&reducer, cut.pieces[0]), b.image(&reducer, cut.pieces[1]));
    let points = cut.stride();
    if points == 1 {
        return product(cx, &left, &right, width);
    }
    let vandermonde = |columns: usize| -> Vec<Vec<u32>> {
        let powers = |t: u32| std::iter::successors(Some(1), move |x| Some(cx.arith.mul(x, &t)));
        (0..points as u32).map(|t| powers(t).take(columns).collect()).collect()
    };
    let left = product(cx, &vandermonde(cut.pieces[0]).concat(), &left, a.entries.len())?;
    let right = product(cx, &vandermonde(cut.pieces[1]).concat(), &right, b.entries.len())?;
    let mut values = Vec::new();
    for (left, right) in left.chunks(a.entries.len()).zip(right.chunks(b.entries.len())) {
        values.append(&mut product(cx, left, right, width)?);
    }
    let mut inverse: Vec<_> = (0..points).map(|t| unit(points, t)).collect();
    cx.echelon(vandermonde(points), points)?.express(cx, &mut inverse)?;
    product(cx, &inverse.concat(), &values, values.len() / points)
}

/// The rows of the product, unless it is too small or too thin to gain, or would take too much memory.
pub fn multiply(a: &Matrix, b: &Matrix, control: &Control) -> Result<Option<Vec<Vector>>> {
    let (height, depth, width) = (a.height(), a.width, b.width);
    let sizes =
        [(height, depth), (depth, width), (height, width)].map(|(m, n)| m as f64 * n as f64);
    let products = sizes[2] * depth as f64;
    let at_a_point = CALL_COST + sizes.iter().sum::<f64>() * ENTRY_COST + products * PRODUCT_COST;
    let factor = control.tuning.through_primes;
    if height.min(depth).min(width) as f64 <= factor * THIN
        || factor * 2.0 * at_a_point >= products * INTEGER_COST
    {
        return Ok(None);
    }
    let Some(left) = Cleared::new(a, true, control)? else { return Ok(None) };
    let Some(right) = Cleared::new(b, false, control)? else { return Ok(None) };

    let bits = [left.most_bits, right.most_bits];
    let result_bytes = sizes[2] * (a.field.element_bytes() + (bits[0] + bits[1]) / 8) as f64;
    let mut best = None;
    let mut least_cost = products * (INTEGER_COST + left.mean_words() * right.mean_words());
    for cut in Cut::choices(bits, depth, &PIECES) {
        let (points, primes) = (cut.stride() as f64, cut.primes.len() as f64);
        let pieces =
            sizes[0] * cut.pieces[0] as f64 + sizes[1] * cut.pieces[1] as f64 + sizes[2] * points;
        let changes = (points - 1.0) * (pieces + 4.0 * points * points) * PRODUCT_COST;
        let cost = primes * (points * at_a_point + pieces * cut.piece_cost() + changes);
        let at_once = primes.min(parallel::threads() as f64);
        let residues = primes * points * sizes[2] + at_once * 4.0 * (pieces + points * points);
        let bytes = left.bytes() + right.bytes() + result_bytes + 4.0 * residues;
        if factor * cost < least_cost && control.allows(bytes) {
            (best, least_cost) = (Some(cut), factor * cost);
        }
    }
    let Some(cut) = best else {
        if !control.allows(left.bytes() + right.bytes() + result_bytes) {
            return Ok(None);
        }
        let dot_product = |i: usize, j: usize| {
            let column = right.entries[j..].iter().step_by(width);
            let pairs = left.entries[i * depth..][..depth].iter().zip(column);
            Integer::Long(pairs.map(|(a, b)| &*a.numerator() * &*b.numerator()).sum())
        };
        let row = |i: usize| divided(&left, i, &right, &mut |j| dot_product(i, j), control);
        return parallel::try_map(height, 1, &row).map(Some);
    };

    let modulo = |index: usize| {
        let field = Narrow::new(cut.primes[index], control.tuning.isa);
        image(Context::new(&field, &control.quiet()), &cut, [&left, &right], width)
    };
    let least = (control.tuning.parallel as f64 / products / cut.stride() as f64) as usize;
    let images = parallel::try_map::<_, Error>(cut.primes.len(), least, &modulo)?;
    let combiner = Combiner::new(&cut);
    let row = |i: usize| {
        let mut combiner = combiner.clone();
        let numerator =
            &mut |j| combiner.integer(&images, i * width + j, cut.stride(), height * width);
        divided(&left, i, &right, numerator, control)
    };
    let least = RESIDUES_PER_JOB.div_ceil(width * cut.stride() * cut.primes.len());
    parallel::try_map(height, least, &row).map(Some)
}

/// Row i of the product, from the numerator in each column.
fn divided(
    left: &Cleared,
    i: usize,
    right: &Cleared,
    numerator: &mut dyn FnMut(usize) -> Integer,
    control: &Control,
) -> Result<Vector> {
    let (field, own) = (Field::rationals(), &left.denominators[i]);
    let mut entries = Vec::with_capacity(right.denominators.len());
    for (j, other) in right.denominators.iter().enumerate() {
        control.check()?;
        let denominator = if own.is_one() { other } else { &(own * other) };
        entries.push(field.lower(numerator(j), denominator));
    }
    Ok(entries.into())
}
