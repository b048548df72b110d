//! Dixon's p-adic solution of `x * A = b` over Q, for an integer matrix with independent rows.
//!
//! One square part of A is inverted modulo one prime p. Each step then finds one more digit of x
//! in base p at the cost of a product of a vector by A, where another prime would cost an elimination.
//!
//! **Invariant.** After k steps, with x the number that the k digits make, `b - x * A = p^k * r`.
//! The next digit solves `digit * A = r` modulo p, and r becomes `(r - digit * A) / p`.
//! For `3x = 1` in base 5: r = 1 gives the digit 2 and r = -1, which gives the digit -2 and r = 1.
//!
//! **Proof.** Let `y / d` be the fractions that the digits stand for, and h the largest of d and
//! the `|y[i]|`. Each entry of `d * b - y * A` is an integer that the modulus M divides, and it is
//! at most `h * (rows + 1) * 2^bits` in size, if no entry of A or b passes `2^bits`. With that factor
//! as the slack, [`fractions`] guarantees that this is below M. So it is 0.
//!
//! **The lifting ends.** The digits are those of the solution on the square part. By Cramer's rule
//! its entries are quotients of minors, which Hadamard's inequality bounds. Once the modulus has
//! [`enough_bits`] for those, the fractions are found, unless another column has refuted them before.

use super::digits::{Base, Expansion};
use super::fractions::{enough_bits, fractions};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::kernel::dot;
use crate::kernel::narrow::Narrow;
use crate::linalg::{Context, Echelon, Matrix, unit};
use crate::number::{Number, residue};
use crate::parallel;
use dashu_base::BitTest;
use dashu_int::IBig;
use std::collections::VecDeque;

/// The bits of the prime: its digits are what the kernel for integers takes.
pub const PRIME_BITS: u32 = dot::ENTRY_BITS + 1;
/// The steps before the first try at the fractions.
const FIRST_TRY: usize = 4;
/// Between tries, the number of digits grows by one part in so many.
const GROWTH: usize = 12;
/// A digit is held, and later stands in a numerator and in a denominator.
const BYTES_PER_DIGIT: f64 = 12.0;
/// Products of digits in one job of a thread.
const PRODUCTS_PER_JOB: usize = 1 << 17;

/// One digit of every entry in a column of A, without the zeros that it starts with.
struct Plane {
    first_row: usize,
    digits: Vec<i32>,
}

/// A, prepared for any number of right sides.
pub struct Solver<'a> {
    cx: Context<'a, Narrow>,
    height: usize,
    /// For each column, its planes from the lowest digit up.
    columns: Vec<Vec<Plane>>,
    /// The columns of a square part that is invertible modulo p.
    pivots: &'a [usize],
    /// The columns of the inverse of that part, centred.
    inverse: Matrix<i32>,
    entry_bits: usize,
    /// Hadamard's bound on the bits of a minor.
    minor_bits: usize,
}

fn longest(entries: &[IBig]) -> usize {
    entries.iter().map(|entry| entry.bit_len() + 1).max().unwrap_or(0)
}

impl<'a> Solver<'a> {
    /// The `rows` must be independent modulo the prime of `cx` on the columns `pivots`.
    pub fn new(
        cx: Context<'a, Narrow>,
        rows: &[&[IBig]],
        width: usize,
        pivots: &'a [usize],
    ) -> Result<Self> {
        let height = rows.len();
        let p = cx.arith.p;
        let row_bits: Vec<_> = rows.iter().map(|row| longest(row)).collect();
        let entry_bits = row_bits.iter().copied().max().unwrap_or(0);
        let minor_bits =
            row_bits.iter().sum::<usize>() + height * height.max(1).ilog2() as usize / 2;
        let length = Base::length(p, entry_bits);
        cx.control.reserve(cx.bytes(height as f64 * width as f64 * (length + 3) as f64), || {
            format!("a system of {width} equations over Q")
        })?;

        let base = Base::new(p, length);
        let planes = |column: usize| {
            cx.control.check()?;
            let mut planes: Vec<Plane> = Vec::new();
            for (index, row) in rows.iter().enumerate() {
                for (k, digit) in base.digits(&row[column]).into_iter().enumerate() {
                    if k == planes.len() {
                        planes.push(Plane { first_row: index, digits: vec![0; height - index] });
                    }
                    let plane = &mut planes[k];
                    plane.digits[index - plane.first_row] = digit;
                }
            }
            Ok(planes)
        };
        let columns = parallel::try_map::<_, Error>(width, 1, &planes)?;

        // The rows of the inverse of the transpose are the columns of the inverse.
        let transposed = |&j: &usize| rows.iter().map(|row| residue(&row[j], p)).collect();
        let mut echelon = Echelon::new(height);
        echelon.absorb(cx, pivots.iter().map(transposed).collect(), &mut |_, _| {})?;
        assert_eq!(echelon.rank(), height, "the square part is invertible");
        let mut inverse: Matrix<u32> = (0..height).map(|i| unit(height, i)).collect();
        echelon.express(cx, &mut inverse)?;
        let centre = |row: Vec<u32>| row.into_iter().map(|x| cx.arith.centre(x)).collect();
        let inverse = inverse.into_iter().map(centre).collect();
        Ok(Self { cx, height, columns, pivots, inverse, entry_bits, minor_bits })
    }

    /// The x with `x * A = b`, or `None` if there is none. Progress goes to `control`.
    pub fn solve(&self, b: &[IBig], control: &Control) -> Result<Option<Vec<Number>>> {
        let p = self.cx.arith.p;
        let right_bits = longest(b);
        let base = Base::new(p, Base::length(p, right_bits));
        // Each entry of r is a polynomial in p, whose coefficients are carried only at the low end.
        let as_polynomial = |entry: &IBig| base.digits(entry).into_iter().map(i128::from).collect();
        let mut residual: Vec<VecDeque<i128>> = b.iter().map(as_polynomial).collect();

        let slack = self.entry_bits.max(right_bits) + (self.height + 1).ilog2() as usize + 1;
        let expected_steps = Base::length(p, 2 * self.minor_bits + right_bits + slack);
        let most_steps = Base::length(p, enough_bits(self.minor_bits + right_bits, slack));
        let mut digits: Matrix<i32> = Vec::new();
        let mut next_try = FIRST_TRY;
        loop {
            control.reserve(next_try as f64 * self.height as f64 * BYTES_PER_DIGIT, || {
                let decimals = next_try * p.ilog10() as usize / 2;
                format!("a solution over Q with entries of more than {decimals} digits")
            })?;
            while digits.len() < next_try {
                control.report("lifting", digits.len(), expected_steps.max(next_try + 1))?;
                let digit = self.next_digit(&residual);
                if !self.subtract_and_divide(&mut residual, &digit) {
                    return Ok(None);
                }
                digits.push(digit);
            }
            if let Some(solution) = fractions(&Expansion::new(p, &digits), slack, control)? {
                return Ok(Some(solution));
            }
            assert!(digits.len() < most_steps, "the fractions are found within Hadamard's bound");
            next_try += (next_try / GROWTH).max(FIRST_TRY);
        }
    }

    /// The columns that make a job worth handing to another thread.
    fn columns_per_job(&self) -> usize {
        PRODUCTS_PER_JOB.div_ceil(self.height.max(1))
    }

    /// Solves `digit * A = r` modulo p on the pivot columns.
    fn next_digit(&self, residual: &[VecDeque<i128>]) -> Vec<i32> {
        let field = *self.cx.arith;
        let reduce = |value: i128| field.centre(value.rem_euclid(field.p.into()) as u32);
        // An entry without coefficients is 0.
        let lowest = |&column: &usize| residual[column].front().map_or(0, |&low| reduce(low));
        let residues: Vec<_> = self.pivots.iter().map(lowest).collect();
        let digit =
            |column: usize| reduce(dot::integers(field.isa, &self.inverse[column], &residues));
        parallel::map(self.inverse.len(), self.columns_per_job(), &digit)
    }

    /// Makes r into `(r - digit * A) / p`, unless p does not divide that. It always divides the
    /// pivot columns; if it fails at another, b is no combination of the rows.
    fn subtract_and_divide(&self, residual: &mut [VecDeque<i128>], digit: &[i32]) -> bool {
        let field = *self.cx.arith;
        let p = i128::from(field.p);
        let divides = |(entry, planes): (&mut VecDeque<i128>, &Vec<Plane>)| {
            entry.resize(entry.len().max(planes.len()).max(2), 0);
            for (coefficient, plane) in entry.iter_mut().zip(planes) {
                *coefficient -= dot::integers(field.isa, &plane.digits, &digit[plane.first_row..]);
            }
            let lowest = entry.pop_front().expect("the entry has two coefficients");
            let carry = lowest / p;
            entry[0] += carry;
            carry * p == lowest
        };
        let length = parallel::part_length(residual.len(), self.columns_per_job());
        let parts = residual.chunks_mut(length).zip(self.columns.chunks(length));
        let outcome = parallel::try_each(parts, |(entries, columns)| {
            if entries.iter_mut().zip(columns).all(divides) { Ok(()) } else { Err(()) }
        });
        outcome.is_ok()
    }
}
