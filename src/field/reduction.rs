//! From Q and number fields to F_p, and the way back to an element's coefficients.
//!
//! Each root of the modulus modulo p gives a homomorphism, which takes the generator to that root.
//! If there are as many roots as the degree, the prime *splits*, and an element's images determine
//! its coefficients modulo p. Modulo 7, `s^2 - 2` has the roots 3 and 4, and `s + 1` the images 4 and 5.
//!
//! One prime in g splits, where g is the order of the Galois group. That is the degree d for square
//! roots and roots of unity, but d! for a general modulus. At least one in d has a root.

use super::Field;
use crate::arith::{Arith, Scalar};
use crate::kernel::Isa;
use crate::kernel::narrow::Narrow;
use crate::number::is_word_prime;
use crate::univariate::{factors, quotient};

/// Primes split often if so many do among the first so many of a sample.
const SPLITS_WANTED: usize = 6;
const SAMPLE: usize = 1500;
/// The sample is from below this bound, apart from the primes that the work is done with.
const SAMPLE_BOUND: u32 = 1 << 16;

/// A homomorphism to F_p, from the elements with no p in their denominators.
pub struct Reduction {
    pub target: Field,
    /// The image of the generator. Over Q it has no effect.
    root: Scalar,
}

impl Reduction {
    /// The one from Q to a prime field.
    pub fn of_rationals(target: Field) -> Self {
        Self { target, root: Scalar::ZERO }
    }

    pub fn apply(&self, element: &Scalar) -> Option<Scalar> {
        let (top, lower) = element.rationals().split_last().expect("there is a coefficient");
        let mut image = self.target.embed(top).ok()?;
        for coefficient in lower.iter().rev() {
            let coefficient = self.target.embed(coefficient).ok()?;
            image = self.target.add(&self.target.mul(&image, &self.root), &coefficient);
        }
        Some(image)
    }
}

/// A prime that splits.
pub struct Splitting {
    field: Narrow,
    modulus: Vec<u32>,
    roots: Vec<u32>,
}

fn reduction(prime: u32, root: u32) -> Reduction {
    Reduction { target: Field::word(prime.into()), root: Scalar::from_word(root.into()) }
}

impl Splitting {
    pub fn reductions(&self) -> impl Iterator<Item = Reduction> {
        self.roots.iter().map(|&root| reduction(self.field.p, root))
    }

    /// For each root, the polynomial that is 1 there and 0 at the others. An element's coefficients
    /// are the sum of these, each times the image at its root.
    pub fn lagrange_basis(&self) -> Vec<Vec<u32>> {
        let field = &self.field;
        let mut basis = Vec::new();
        for root in &self.roots {
            let mut member = quotient(field, self.modulus.clone(), &[field.neg(root), 1]);
            let value = member.iter().rev().fold(0, |sum, c| field.add(&field.mul(&sum, root), c));
            field.scale(&mut member, &field.inv(&value));
            basis.push(member);
        }
        basis
    }
}

impl Field {
    /// The modulus modulo a prime that divides none of its denominators. That of Q is s.
    fn modulus_modulo(&self, prime: u32) -> Option<Vec<u32>> {
        assert!(self.works_through_primes(), "only characteristic 0 is reduced");
        let Some(modulus) = self.modulus() else { return Some(vec![0, 1]) };
        let target = Self::word(prime.into());
        modulus.iter().map(|c| Some(target.embed(c.code()).ok()?.word() as u32)).collect()
    }

    /// One reduction modulo an odd prime below 2^31, if it has any.
    pub(crate) fn reduction(&self, prime: u32) -> Option<Reduction> {
        if self.is_rationals() {
            return Some(reduction(prime, 0));
        }
        let field = Narrow::new(prime, Isa::detect());
        let linear = factors::linear_part(&field, &self.modulus_modulo(prime)?);
        factors::roots_of(&field, linear).first().map(|&root| reduction(prime, root))
    }

    /// All the reductions modulo an odd prime below 2^31, if it splits. Over Q every prime does.
    pub(crate) fn splitting(&self, prime: u32) -> Option<Splitting> {
        let field = Narrow::new(prime, Isa::detect());
        let modulus = self.modulus_modulo(prime)?;
        if !self.is_rationals() && factors::linear_part(&field, &modulus) != modulus {
            return None;
        }
        let roots =
            if self.is_rationals() { vec![0] } else { factors::roots_of(&field, modulus.clone()) };
        Some(Splitting { field, modulus, roots })
    }

    /// Whether it pays to look for primes that split: from about one in 250. No result depends on it.
    /// A modulus can be made to deceive the sample, so the search for such primes keeps its own count.
    pub(crate) fn splits_often(&self) -> bool {
        let Some(field) = self.as_number_field() else { return self.is_rationals() };
        *field.splits_often.get_or_init(|| {
            let sample = (0..SAMPLE_BOUND).rev().filter(|&n| is_word_prime(n)).take(SAMPLE);
            sample.filter_map(|prime| self.splitting(prime)).nth(SPLITS_WANTED - 1).is_some()
        })
    }
}
