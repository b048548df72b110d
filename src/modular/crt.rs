//! Chinese remaindering.
//!
//! With M the product of the primes, the integer with residues `r[i]` is the sum of
//! `r[i] * weight[i] * (M / p[i])`, where the weight is the inverse of `M / p[i]` modulo `p[i]`.
//! For a few primes that sum is one matrix product for many integers; more are halved.

use super::fractions::{Entries, Residues, Scaled, centred};
use crate::kernel::summands::{MOST_SUMMANDS, Summands};
use crate::kernel::{Isa, narrow::Narrow};
use crate::number::inverse_mod;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig, Word};
use std::ops::Range;
use std::sync::OnceLock;

/// Up to so many primes, sums word by word are quicker than the kernel's.
const FEW: usize = 16;
/// The most primes that are multiplied one after another.
const SHORT_PRODUCT: usize = 32;
/// The number of prefixes of the primes for which a [`Crt`] is kept.
const PREFIXES: usize = 24;

/// Combines residues modulo fixed primes.
pub struct Crt {
    modulus: UBig,
    weights: Vec<u32>,
    tree: Tree,
}

enum Tree {
    /// The cofactors `M / p[i]`.
    Few(Vec<UBig>),
    /// The same, for the kernel.
    Leaf(Summands),
    Halves(Box<[Half; 2]>),
}

struct Half {
    product: UBig,
    tree: Tree,
}

impl Tree {
    /// Appends the weights. `outside` is the product of all other primes, modulo that of these.
    fn new(primes: &[u32], product: &UBig, outside: UBig, weights: &mut Vec<u32>) -> Self {
        if primes.len() <= MOST_SUMMANDS {
            let cofactors: Vec<_> = primes.iter().map(|&p| product / p).collect();
            // All cofactors but its own are multiples of a prime.
            let sum = cofactors.iter().sum::<UBig>() * outside % product;
            weights.extend(primes.iter().map(|&p| inverse_mod((&sum % p).into(), p.into()) as u32));
            if primes.len() <= FEW {
                return Self::Few(cofactors);
            }
            return Self::Leaf(Summands::new(Isa::detect(), &cofactors));
        }
        let parts = <[_; 2]>::from(primes.split_at(primes.len() / 2));
        let products = parts.map(product_of);
        Self::Halves(Box::new([0, 1].map(|side| {
            let product = products[side].clone();
            let outside = &outside * &products[1 - side] % &product;
            Half { tree: Self::new(parts[side], &product, outside, weights), product }
        })))
    }

    /// For each row, the sum of `row[i] * (M / p[i])` over this tree's primes.
    fn sums(&self, rows: &[&[u32]]) -> Vec<UBig> {
        match self {
            Self::Few(cofactors) => rows.iter().map(|row| short_sum(cofactors, row)).collect(),
            Self::Leaf(cofactors) => cofactors.sums(rows),
            Self::Halves(halves) => {
                let [left, right] = &**halves;
                let (first, second): (Vec<_>, Vec<_>) =
                    rows.iter().map(|row| row.split_at(row.len() / 2)).unzip();
                let sums = left.tree.sums(&first).into_iter().zip(right.tree.sums(&second));
                sums.map(|(first, second)| first * &right.product + second * &left.product)
                    .collect()
            }
        }
    }
}

/// The sum of at most [`FEW`] numbers, of no more words than that, times their factors.
fn short_sum(numbers: &[UBig], factors: &[u32]) -> UBig {
    let mut columns = [0u128; FEW + 2];
    for (number, &factor) in numbers.iter().zip(factors) {
        for (column, &word) in columns.iter_mut().zip(number.as_words()) {
            *column += u128::from(word) * u128::from(factor);
        }
    }
    let mut carry = 0;
    let words = columns.map(|column| {
        let sum = carry + column;
        carry = sum >> Word::BITS;
        sum as Word
    });
    UBig::from_words(&words)
}

fn product_of(primes: &[u32]) -> UBig {
    if primes.len() <= SHORT_PRODUCT {
        return primes.iter().fold(UBig::ONE, |product, &p| product * p);
    }
    let (left, right) = primes.split_at(primes.len() / 2);
    product_of(left) * product_of(right)
}

impl Crt {
    fn new(primes: &[u32]) -> Self {
        let modulus = product_of(primes);
        let mut weights = Vec::with_capacity(primes.len());
        let tree = Tree::new(primes, &modulus, UBig::ONE, &mut weights);
        Self { modulus, weights, tree }
    }

    /// For one list of residues after another, each residue times its weight, the integer of least
    /// absolute value.
    fn combine(&self, weighted: &[u32]) -> Vec<IBig> {
        let sums = self.tree.sums(&weighted.chunks(self.weights.len()).collect::<Vec<_>>());
        sums.into_iter().map(|sum| centred(sum % &self.modulus, &self.modulus)).collect()
    }
}

/// Distinct primes, ready to combine all of them or only the first so many.
pub struct Moduli<'a> {
    primes: &'a [u32],
    prefixes: [OnceLock<Crt>; PREFIXES],
}

impl<'a> Moduli<'a> {
    pub fn new(primes: &'a [u32]) -> Self {
        assert!(!primes.is_empty(), "remaindering needs a prime");
        Self { primes, prefixes: [const { OnceLock::new() }; PREFIXES] }
    }

    /// A combiner of at least `count` primes, or of all.
    fn first(&self, count: usize) -> &Crt {
        let share = (count * PREFIXES).div_ceil(self.primes.len()).clamp(1, PREFIXES);
        let length = (self.primes.len() * share).div_ceil(PREFIXES);
        self.prefixes[share - 1].get_or_init(|| Crt::new(&self.primes[..length]))
    }

    fn all(&self) -> &Crt {
        self.first(self.primes.len())
    }

    /// The vector with these images, one for each prime.
    pub fn vector<'b>(&'b self, images: &'b [&'b [u32]]) -> impl Residues + 'b {
        assert_eq!(images.len(), self.primes.len(), "each prime has an image");
        assert!(images.iter().all(|image| image.len() == images[0].len()), "images are alike");
        Images { moduli: self, images }
    }
}

struct Images<'a> {
    moduli: &'a Moduli<'a>,
    images: &'a [&'a [u32]],
}

impl Residues for Images<'_> {
    fn len(&self) -> usize {
        self.images[0].len()
    }

    fn modulus(&self) -> &UBig {
        &self.moduli.all().modulus
    }

    fn mixture(&self, weights: &[u16]) -> IBig {
        let crt = self.moduli.all();
        let mut weighted = Vec::with_capacity(self.images.len());
        for ((image, &p), &weight) in self.images.iter().zip(self.moduli.primes).zip(&crt.weights) {
            let terms = image.iter().zip(weights).map(|(&x, &w)| u64::from(x) * u64::from(w));
            let sum: u128 = terms.map(u128::from).sum();
            weighted.push((sum * u128::from(weight) % u128::from(p)) as u32);
        }
        crt.combine(&weighted).remove(0)
    }

    fn scaled(&self, factor: &UBig, bits: usize) -> Scaled<impl Entries> {
        let primes = self.moduli.primes;
        let bits_per_prime = primes[primes.len() - 1].ilog2() as usize;
        let crt = self.moduli.first(bits / bits_per_prime + 1);
        let mut multipliers = Vec::with_capacity(crt.weights.len());
        for (&p, &weight) in primes.iter().zip(&crt.weights) {
            let field = Narrow::new(p, Isa::PORTABLE);
            multipliers.push((field, field.factor(field.mul(factor % p, weight))));
        }
        let entries = move |positions: Range<usize>| {
            let count = multipliers.len();
            let mut weighted = vec![0; positions.len() * count];
            for (at, (&(field, multiplier), image)) in
                multipliers.iter().zip(self.images).enumerate()
            {
                for (row, &residue) in image[positions.clone()].iter().enumerate() {
                    weighted[row * count + at] = field.times(multiplier, residue);
                }
            }
            crt.combine(&weighted)
        };
        Scaled { modulus_bits: crt.modulus.bit_len(), entries }
    }
}
