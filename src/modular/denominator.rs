//! A guess at the common denominator of many fractions, from fewer primes than one of them needs.
//!
//! Take three mixtures `y[i] / d` of the fractions, whose parts have h bits. The vectors with
//! `y[i] = d * residue[i]` modulo M form a lattice of determinant M^3 in dimension 4. Its short
//! vectors have 3/4 of the bits of M. So the true one stands out once M has 4h/3 bits, where a single
//! fraction needs 2h.
//!
//! Each prime gives a sublattice. Its reduced basis is found from the leading bits of the one before,
//! as in Lehmer's gcd. Nothing is proved here: [`super::fractions_near`] checks the guess.

use crate::kernel::Isa;
use crate::kernel::narrow::Narrow;
use crate::number::{inverse_mod, residue};
use crate::random::Random;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::array::from_fn;

/// The denominator and the mixtures. More would save fewer primes than their reduction costs.
const DIMENSION: usize = 4;
/// A vector stands out if the square of its length is so many times less than another's.
const GAP: f64 = (1 << 24) as f64;
/// The leading bits of the basis that the reduction sees.
const LEADING_BITS: usize = 60;
/// The factor in Lovász's condition.
const DELTA: f64 = 0.75;
/// A reduction takes about a hundred steps. Past this, rounding has led it astray.
const MOST_STEPS: usize = 2000;

type Square<T> = [[T; DIMENSION]; DIMENSION];

/// The search for a denominator.
pub enum Denominator {
    /// A reduced basis of the lattice for the primes so far.
    Sought(Box<Square<IBig>>),
    Found(UBig),
    Abandoned,
}

impl Denominator {
    pub fn new() -> Self {
        Self::Sought(Box::new(from_fn(|i| from_fn(|j| u8::from(i == j).into()))))
    }

    /// Takes in the fractions modulo another prime.
    pub fn add(&mut self, p: u32, image: &[u32]) {
        let Self::Sought(basis) = self else { return };
        let Some(change) = sublattice(basis, Narrow::new(p, Isa::PORTABLE), image) else {
            *self = Self::Abandoned;
            return;
        };
        let entry =
            |row: &[i128], j: usize| row.iter().zip(&**basis).map(|(&c, b)| &b[j] * c).sum();
        **basis = from_fn(|i| from_fn(|j| entry(&change.combinations[i], j)));
        if change.squares.iter().any(|&square| square > GAP * change.squares[0]) {
            let denominator = (&basis[0][0]).unsigned_abs();
            *self = if denominator.is_zero() { Self::Abandoned } else { Self::Found(denominator) };
        }
    }
}

/// Some combinations of a basis.
struct Change {
    combinations: Square<i128>,
    /// Their leading bits.
    vectors: Square<f64>,
    /// The squared lengths of their Gram-Schmidt vectors.
    squares: [f64; DIMENSION],
}

/// A reduced basis of the vectors that meet the congruences modulo one more prime.
fn sublattice(basis: &Square<IBig>, field: Narrow, image: &[u32]) -> Option<Change> {
    let p = i128::from(field.p);
    let bits = basis.as_flattened().iter().map(BitTest::bit_len).fold(0, usize::max);
    let leading = |x: &IBig| (x >> bits.saturating_sub(LEADING_BITS)).to_f64().value();
    let vectors: Square<f64> = from_fn(|i| from_fn(|j| leading(&basis[i][j])));
    let residues: Square<u32> = from_fn(|i| from_fn(|j| residue(&basis[i][j], field.p)));
    let combinations = from_fn(|i| from_fn(|j| (i == j).into()));
    let mut change = Change { combinations, vectors, squares: [0.0; _] };
    let mut random = Random(0);
    for column in 1..DIMENSION {
        let terms = image.iter().map(|&x| i128::from(x) * i128::from(random.word() >> 52));
        let mixture = (terms.sum::<i128>() % p) as u32;
        // By how much each vector of the basis misses the congruence, and then each combination.
        let own = residues.map(|vector| field.sub(vector[column], field.mul(vector[0], mixture)));
        let misses = change.combinations.map(|row| {
            let terms = row.iter().zip(own).map(|(c, miss)| c % p * i128::from(miss));
            terms.sum::<i128>().rem_euclid(p) as u32
        });
        if let Some(pivot) = misses.iter().position(|&miss| miss != 0) {
            let inverse = inverse_mod(misses[pivot].into(), field.p.into()) as u32;
            for (row, &miss) in misses.iter().enumerate().skip(pivot + 1) {
                change.subtract(row, field.mul(miss, inverse).into(), pivot)?;
            }
            change.subtract(pivot, 1 - i64::from(field.p), pivot)?;
        }
        let combine = |row: [i128; DIMENSION]| {
            from_fn(|j| row.iter().zip(&vectors).map(|(&c, vector)| c as f64 * vector[j]).sum())
        };
        change.vectors = change.combinations.map(combine);
        change.reduce()?;
    }
    Some(change)
}

fn dot(a: &[f64; DIMENSION], b: &[f64; DIMENSION]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Change {
    /// Takes a multiple of the `other` row off a row. `None` on overflow.
    fn subtract(&mut self, row: usize, factor: i64, other: usize) -> Option<()> {
        for j in 0..DIMENSION {
            let multiple = self.combinations[other][j].checked_mul(factor.into())?;
            self.combinations[row][j] = self.combinations[row][j].checked_sub(multiple)?;
            self.vectors[row][j] -= factor as f64 * self.vectors[other][j];
        }
        Some(())
    }

    /// The algorithm of Lenstra, Lenstra and Lovász.
    fn reduce(&mut self) -> Option<()> {
        let mut orthogonal = self.vectors;
        let mut row = 0;
        for _ in 0..MOST_STEPS {
            for other in (0..row).rev() {
                let ratio = dot(&self.vectors[row], &orthogonal[other]) / self.squares[other];
                if ratio.abs() > 0.5 {
                    self.subtract(row, (ratio + 0.5f64.copysign(ratio)) as i64, other)?;
                }
            }
            let mut rest = self.vectors[row];
            // The squared length that it would have in the place before.
            let mut earlier_square = f64::INFINITY;
            for (vector, square) in orthogonal[..row].iter().zip(self.squares) {
                earlier_square = dot(&rest, &rest);
                let ratio = dot(&rest, vector) / square;
                rest = from_fn(|j| rest[j] - ratio * vector[j]);
            }
            if row > 0 && earlier_square < DELTA * self.squares[row - 1] {
                self.combinations.swap(row, row - 1);
                self.vectors.swap(row, row - 1);
                row -= 1;
                continue;
            }
            (orthogonal[row], self.squares[row]) = (rest, dot(&rest, &rest));
            row += 1;
            if row == DIMENSION {
                return Some(());
            }
        }
        None
    }
}
