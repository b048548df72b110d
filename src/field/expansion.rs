//! A matrix product over GF(p^k) as one over F_p that is k times as high and as deep.
//!
//! An entry of B or C becomes the column of its k digits. An entry of A becomes the k by k matrix
//! that multiplies such a column by it. Column j of that has the digits of the entry times a^j.

use crate::arith::{Arith, Entry, Scalar};

/// The most rows and the greatest depth of a product over F_p, unless k is larger.
const HEIGHT: usize = 384;
const DEPTH: usize = 2048;
/// The most columns of one.
const WIDTH: usize = 1024;

/// Elements of an extension field, of the type `E`, as digits of the type `D`.
pub trait Digits<E, D> {
    /// Writes digit i of entry j to `digits[i * stride + j]`.
    fn split(&self, entries: &[E], digits: &mut [D], stride: usize);
    /// Undoes [`Self::split`].
    fn join(&self, entries: &mut [E], digits: &[D], stride: usize);
}

/// `C -= A * B`, for the extension of `base` by a monic modulus.
pub fn sub_product<F: Arith, E>(
    base: &F,
    modulus: &[Scalar],
    digits: &dyn Digits<E, F::Elem>,
    c: &mut [&mut [E]],
    a: &[&[E]],
    b: &[&[E]],
) {
    let degree = modulus.len() - 1;
    let lower: Vec<_> = modulus[..degree].iter().map(F::Elem::from_scalar).collect();
    let full_width = c.first().map_or(0, |row| row.len());
    let even =
        |total: usize, most: usize| total.div_ceil(total.div_ceil(most.max(1)).max(1)).max(1);
    let height = even(c.len(), HEIGHT / degree);
    let depth = even(b.len(), DEPTH / degree);
    let width = even(full_width, WIDTH);
    let mut a_digits = vec![F::Elem::ZERO; height * depth * degree * degree];
    let mut b_digits = vec![F::Elem::ZERO; depth * width * degree];
    let mut c_digits = vec![F::Elem::ZERO; height * width * degree];
    for left in (0..full_width).step_by(width) {
        let width = width.min(full_width - left);
        for (b, top) in b.chunks(depth).zip((0..).step_by(depth)) {
            // Row `i * b.len() + r` has digit i of row r.
            for (index, row) in b.iter().enumerate() {
                let place = &mut b_digits[index * width..];
                digits.split(&row[left..left + width], place, b.len() * width);
            }
            let b_rows: Vec<_> = b_digits.chunks(width).take(b.len() * degree).collect();
            for (c, a) in c.chunks_mut(height).zip(a.chunks(height)) {
                // In A and C, the k rows for one row follow one another.
                let length = b.len() * degree;
                for (row, matrices) in a.iter().zip(a_digits.chunks_mut(length * degree)) {
                    digits.split(&row[top..top + b.len()], matrices, length);
                    expand(base, &lower, matrices, b.len());
                }
                for (row, place) in c.iter().zip(c_digits.chunks_mut(width * degree)) {
                    digits.split(&row[left..left + width], place, width);
                }
                base.sub_product(
                    &mut c_digits.chunks_mut(width).take(c.len() * degree).collect::<Vec<_>>(),
                    &a_digits.chunks(length).take(c.len() * degree).collect::<Vec<_>>(),
                    &b_rows,
                );
                for (row, place) in c.iter_mut().zip(c_digits.chunks(width * degree)) {
                    digits.join(&mut row[left..left + width], place, width);
                }
            }
        }
    }
}

/// `matrices` has a row for each digit, in k parts of `count` entries. Fills each part after the
/// first with the one before it times a.
fn expand<F: Arith>(base: &F, lower: &[F::Elem], matrices: &mut [F::Elem], count: usize) {
    let degree = lower.len();
    let length = degree * count;
    for start in (count..length).step_by(count) {
        let (earlier, part) = (start - count..start, start..start + count);
        let (rows, last) = matrices.split_at_mut((degree - 1) * length);
        let (top, last_part) = last[earlier.start..part.end].split_at_mut(count);
        // Each digit moves up, and the highest comes back as a multiple of the modulus.
        let mut target = last_part;
        for (row, coefficient) in rows.chunks_exact_mut(length).zip(&lower[1..]).rev() {
            let (source, next) = row[earlier.start..part.end].split_at_mut(count);
            target.clone_from_slice(source);
            if !coefficient.is_zero() {
                base.sub_scaled(target, coefficient, top);
            }
            target = next;
        }
        target.fill(F::Elem::ZERO);
        base.sub_scaled(target, &lower[0], top);
    }
}
