//! Products: by the school method, by Karatsuba's, or by the field's transform.

use crate::arith::{Arith, Entry};
use crate::linalg::Context;
use std::ops::Range;

/// The shortest transform.
const LEAST_TRANSFORM: usize = 8;
/// Where a product of elements is dear, fast methods pay sooner in proportion, up to this factor.
const MOST_HASTE: usize = 8;

/// Karatsuba's method needs two halves.
const LEAST_SPLIT: usize = 2;

fn product_length<E>(a: &[E], b: &[E]) -> usize {
    (a.len() + b.len()).saturating_sub(1)
}

pub fn multiply<A: Arith>(cx: Context<A>, a: &[A::Elem], b: &[A::Elem]) -> Vec<A::Elem> {
    multiply_part(cx, a, b, 0..product_length(a, b))
}

/// The product with `t - root`.
pub fn with_root<A: Arith>(arith: &A, polynomial: &[A::Elem], root: &A::Elem) -> Vec<A::Elem> {
    let mut product = [&[A::Elem::ZERO], polynomial].concat();
    arith.sub_scaled(&mut product, root, polynomial);
    product
}

/// Some coefficients of a product, as a sum of shifted multiples of `long`.
pub fn by_shifts<A: Arith>(
    arith: &A,
    short: &[A::Elem],
    long: &[A::Elem],
    part: Range<usize>,
) -> Vec<A::Elem> {
    let mut product = vec![A::Elem::ZERO; part.len()];
    for (shift, coefficient) in short.iter().enumerate() {
        if coefficient.is_zero() {
            continue;
        }
        let source = &long[part.start.saturating_sub(shift).min(long.len())..];
        let target = &mut product[shift.saturating_sub(part.start)..];
        arith.sub_scaled(target, &arith.neg(coefficient), source);
    }
    product
}

/// Some coefficients of a product. A transform may wrap the others around onto each other,
/// which halves its length for the middle of a product.
pub fn multiply_part<A: Arith>(
    cx: Context<A>,
    a: &[A::Elem],
    b: &[A::Elem],
    part: Range<usize>,
) -> Vec<A::Elem> {
    let a = &a[..a.len().min(part.end)];
    let b = &b[..b.len().min(part.end)];
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let haste = cx.arith.product_cost().min(MOST_HASTE);
    if short.len() < (cx.control.tuning.fast_product / haste).max(LEAST_SPLIT) {
        return by_shifts(cx.arith, short, long, part);
    }
    // What wraps around must land below the part.
    let unwrapped = part.end.max(product_length(a, b).saturating_sub(part.start));
    let length = unwrapped.max(LEAST_TRANSFORM).next_power_of_two();
    let mut product = cx.arith.convolve(a, b, length).unwrap_or_else(|| karatsuba(cx, short, long));
    product.resize(part.end, A::Elem::ZERO);
    product.drain(..part.start);
    product
}

/// The product from three of half the length, with some zeros at the top.
fn karatsuba<A: Arith>(cx: Context<A>, short: &[A::Elem], long: &[A::Elem]) -> Vec<A::Elem> {
    let arith = cx.arith;
    let half = long.len().div_ceil(2);
    let mut product = vec![A::Elem::ZERO; short.len() + long.len() + half];
    // A cancelled product is never used: its caller checks the handle next.
    if cx.control.check().is_err() {
        return product;
    }
    let (a0, a1) = short.split_at(half.min(short.len()));
    let (b0, b1) = long.split_at(half);
    let sum = |low: &[A::Elem], high| {
        let mut sum = low.to_vec();
        arith.add_each(&mut sum, high);
        sum
    };
    let low = multiply(cx, a0, b0);
    let high = if a1.is_empty() { Vec::new() } else { multiply(cx, a1, b1) };
    arith.add_each(&mut product[half..], &multiply(cx, &sum(a0, a1), &sum(b0, b1)));
    for (offset, outer) in [(0, low), (2 * half, high)] {
        arith.add_each(&mut product[offset..], &outer);
        arith.sub_scaled(&mut product[half..], &A::Elem::ONE, &outer);
    }
    product
}

/// The first `length` coefficients of `1 / series`, whose constant term is 1, by Newton's method.
pub fn invert_series<A: Arith>(cx: Context<A>, series: &[A::Elem], length: usize) -> Vec<A::Elem> {
    if length <= 1 {
        return vec![A::Elem::ONE; length];
    }
    let mut inverse = invert_series(cx, series, length.div_ceil(2));
    let error = multiply_part(cx, series, &inverse, inverse.len()..length);
    let mut correction = multiply_part(cx, &error, &inverse, 0..error.len());
    cx.arith.negate(&mut correction);
    inverse.append(&mut correction);
    inverse
}

/// The first `length` coefficients of `dividend / divisor`, where that has a constant term.
pub fn series_quotient<A: Arith>(
    cx: Context<A>,
    dividend: &[A::Elem],
    mut divisor: Vec<A::Elem>,
    length: usize,
) -> Vec<A::Elem> {
    let scale = cx.arith.inv(&divisor[0]);
    cx.arith.scale(&mut divisor, &scale);
    let mut quotient = multiply_part(cx, dividend, &invert_series(cx, &divisor, length), 0..length);
    cx.arith.scale(&mut quotient, &scale);
    quotient
}
