//! Square roots in `Q[t] / (M)`. They decide irreducibility too: if M has no repeated factor, the
//! ring is a product of fields, and it is one field if and only if 1 has no root but 1 and -1.
//!
//! 1. Modulo a prime p, M has r distinct factors, and the ring is a product of r finite fields.
//!    If B is no square in one of them, it is none. Otherwise it has 2^r roots, by a choice of signs.
//! 2. Newton's method lifts each of these in one way to any power q of p.
//! 3. If b is a true root of B in Z[t], it is an algebraic integer. By Lagrange's formula,
//!    `c = b * M'` is the sum of `b(z) * M / (t - z)` over the complex roots z of M. So c is in Z[t],
//!    with coefficients of at most `d * sqrt(w(B)) * (2 * R)^(d - 1)`, in the terms of
//!    [`integers`](super::integers). And c is one of the 2^r candidates modulo q.
//! 4. The choices of signs that make c so small are found by meeting in the middle, and each is
//!    squared exactly. No true root is missed, and no false one passes.
//!
//! So `t^4 + 1` is proved irreducible, although it factors modulo every prime.
//!
//! Each step is bounded beforehand: the primes by a norm, the precision by 3, and the signs by 2^40.

use super::integers::{Integers, Integral};
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::field::extension::Extension;
use crate::kernel::narrow::Narrow;
use crate::number::{Number, is_word_prime, residue};
use crate::random::Random;
use crate::univariate::{factors, inverse_modulo, mul_modulo, quotient, remainder};
use dashu_base::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};

/// The primes have more bits than this.
const PRIME_BITS: usize = 30;
/// Of so many primes, the one with the fewest factors is taken.
const PRIMES_COMPARED: usize = 12;
/// A prime with so few factors is taken at once.
const FEW_FACTORS: usize = 2;
/// The most factors. Half of them give a table of 2^20 sums.
const MOST_FACTORS: usize = 40;
/// The bits of q beyond those of a true c: 32 for a weight, 8 for the number of coefficients, and
/// 64 for the leading bits that are compared.
const SPARE_BITS: usize = 32 + 8 + 64;

/// What is known modulo p.
struct Residues {
    field: Narrow,
    modulus: Vec<u32>,
    factors: Vec<Vec<u32>>,
}

fn modulo(a: &[IBig], prime: u32) -> Vec<u32> {
    a.iter().map(|c| residue(c, prime)).collect()
}

fn as_integers(a: &[u32]) -> Integral {
    a.iter().map(|&c| c.into()).collect()
}

impl Residues {
    /// For a prime at which `unit` has an inverse. `None` if it has none over Q.
    fn find(ring: &Integers, unit: &[IBig], control: &Control) -> Result<Option<Self>> {
        // The other primes divide the norm of the unit, which is at most its weight to the d.
        let most_failures = ring.degree() * ring.weight_bits(unit) / PRIME_BITS;
        let mut failures = 0;
        let mut compared = 0;
        let mut best: Option<Self> = None;
        for prime in (1 << PRIME_BITS..2 << PRIME_BITS).rev().filter(|&n| is_word_prime(n)) {
            control.check()?;
            let field = Narrow::new(prime, control.tuning.isa);
            let modulus = modulo(&ring.modulus, prime);
            if inverse_modulo(&field, &modulo(unit, prime), &modulus).is_none() {
                failures += 1;
                if failures > most_failures {
                    return Ok(None);
                }
                continue;
            }
            let factors = factors::irreducible(&field, &modulus);
            let count = factors.len();
            if best.as_ref().is_none_or(|best| count < best.factors.len()) {
                best = Some(Self { field, modulus, factors });
            }
            compared += 1;
            if compared == PRIMES_COMPARED || count <= FEW_FACTORS {
                return Ok(best);
            }
        }
        Err(Error::TooLarge("this element is 0 modulo too many primes".into()))
    }

    /// The element that is 1 modulo one factor, and 0 modulo the others.
    fn idempotent(&self, factor: &[u32]) -> Vec<u32> {
        let others = quotient(&self.field, self.modulus.clone(), factor);
        let inverse = inverse_modulo(&self.field, &others, factor).expect("the factors differ");
        mul_modulo(&self.field, &others, &inverse, &self.modulus)
    }

    /// One root of a unit modulo one factor, if there is any.
    fn root_at(&self, unit: &[u32], factor: &[u32], control: &Control) -> Result<Option<Vec<u32>>> {
        let scalars = |a: &[u32]| a.iter().map(|&c| Scalar::from_word(c.into())).collect();
        let base = Field::word(self.field.p.into());
        let ring = Extension::new(base.clone(), scalars(factor));
        let digits: Vec<_> = scalars(&remainder(&self.field, unit.to_vec(), factor));
        let field = match ring.degree() {
            1 => base,
            _ => Field::named(Extension::new(base, scalars(factor)), "t", false),
        };
        let root = field.sqrt(&ring.pack(&digits), control)?;
        Ok(root.map(|root| ring.digits(&root).iter().map(|digit| digit.word() as u32).collect()))
    }

    /// One root of the inverse of a unit, if there is any.
    fn inverse_root(&self, unit: &[u32], control: &Control) -> Result<Option<Vec<u32>>> {
        let mut root = vec![0; self.modulus.len() - 1];
        for factor in &self.factors {
            let Some(own) = self.root_at(unit, factor, control)? else { return Ok(None) };
            let part = mul_modulo(&self.field, &own, &self.idempotent(factor), &self.modulus);
            self.field.add_each(&mut root, &part);
        }
        Ok(Some(inverse_modulo(&self.field, &root, &self.modulus).expect("its square is a unit")))
    }
}

/// Newton's method in `Z[t] / (M)`.
struct Lifter<'a> {
    ring: &'a Integers,
    /// Powers of p up to q, each at most the square of the one before. The first follows p itself.
    powers: Vec<IBig>,
    control: &'a Control,
}

impl<'a> Lifter<'a> {
    /// For a power q of more than so many bits.
    fn new(ring: &'a Integers, prime: u32, bits: usize, control: &'a Control) -> Self {
        let mut exponent = bits / PRIME_BITS + 2;
        let mut powers = Vec::new();
        while exponent > 1 {
            powers.push(IBig::from(prime).pow(exponent));
            exponent = exponent.div_ceil(2);
        }
        powers.reverse();
        Self { ring, powers, control }
    }

    fn modulus(&self) -> &IBig {
        self.powers.last().expect("q is at least the square of p")
    }

    fn mul(&self, a: &[IBig], b: &[IBig], power: &IBig) -> Result<Integral> {
        self.control.check()?;
        Ok(self.ring.mul(a, b).into_iter().map(|c| c.rem_euclid(power).into()).collect())
    }

    /// The solution of `square * y^2 = 1` modulo q from one modulo p. A step multiplies y by
    /// `(3 - square * y^2) / 2`.
    fn inverse_root(&self, square: &[IBig], start: &[u32]) -> Result<Integral> {
        let mut y = as_integers(start);
        for power in &self.powers {
            let mut factor = self.mul(&self.mul(&y, &y, power)?, square, power)?;
            factor[0] -= 3;
            let minus_half: IBig = power >> 1;
            y = self.mul(&self.mul(&factor, &[minus_half], power)?, &y, power)?;
        }
        Ok(y)
    }

    /// The solution of `e^2 = e` modulo q from one modulo p. A step gives `e^2 * (3 - 2 * e)`.
    fn idempotent(&self, start: &[u32]) -> Result<Integral> {
        let mut e = as_integers(start);
        for power in &self.powers {
            let mut factor: Integral = e.iter().map(|c| c * -2).collect();
            factor[0] += 3;
            e = self.mul(&self.mul(&e, &e, power)?, &factor, power)?;
        }
        Ok(e)
    }
}

/// The sum of some keys for each choice of signs. Bit i of a position says that key i is negated.
fn signed_sums(keys: &[u64]) -> Vec<u64> {
    let mut sums = vec![0u64];
    for &key in keys {
        let negated: Vec<_> = sums.iter().map(|sum| sum.wrapping_sub(key)).collect();
        for sum in &mut sums {
            *sum = sum.wrapping_add(key);
        }
        sums.extend(negated);
    }
    sums
}

/// The first `c = ±parts[0] ± parts[1] ...` modulo q that is accepted, among some that include all
/// that are [`SPARE_BITS`] shorter than q. The last sign is always plus.
///
/// A part's key is a weighted sum of its coefficients, as a fraction of q in 64 bits. For a short c
/// the signed keys add up to 0, but for less than 1 from c itself and 1 for each rounding.
fn short_sum(
    parts: &[Integral],
    q: &IBig,
    accepts: impl Fn(&Integral) -> bool,
    control: &Control,
) -> Result<Option<Integral>> {
    let key = |part: &Integral| {
        let mut random = Random(0);
        let sum: IBig = part.iter().map(|c| c * (random.word() >> 32)).sum();
        u64::try_from(((sum % q) << 64) / q).expect("a residue is below q")
    };
    let keys: Vec<_> = parts.iter().map(key).collect();
    let (last, free) = keys.split_last().expect("there is a factor");
    let (low, high) = free.split_at(free.len() / 2);
    let mut table: Vec<(u64, usize)> = signed_sums(low).into_iter().zip(0..).collect();
    table.sort_unstable();
    let error = parts.len() as u64 + 1;
    for (high_signs, sum) in signed_sums(high).into_iter().enumerate() {
        control.check()?;
        let least = sum.wrapping_add(*last).wrapping_add(error).wrapping_neg();
        // The window may wrap around the end of the table.
        let (before, after) = table.split_at(table.partition_point(|&(own, _)| own < least));
        let window = after.iter().chain(before);
        for (_, low_signs) in window.take_while(|(own, _)| own.wrapping_sub(least) <= 2 * error) {
            control.check()?;
            let signs = (high_signs as u64) << low.len() | *low_signs as u64;
            let candidate = signed_sum(parts, signs, q);
            if accepts(&candidate) {
                return Ok(Some(candidate));
            }
        }
    }
    Ok(None)
}

/// The sum with the coefficients of least size modulo q. Bit i of `signs` negates part i.
fn signed_sum(parts: &[Integral], signs: u64, q: &IBig) -> Integral {
    let half: IBig = q >> 1;
    let mut sum = vec![half.clone(); parts[0].len()];
    for (index, part) in parts.iter().enumerate() {
        let sign = if signs >> index & 1 == 1 { -1 } else { 1 };
        for (sum, c) in sum.iter_mut().zip(part) {
            *sum += c * sign;
        }
    }
    sum.into_iter().map(|c| IBig::from(c.rem_euclid(q)) - &half).collect()
}

/// `b * M'` for a root b of `square`, if there is one for which that is `wanted`.
fn scaled_root(
    ring: &Integers,
    square: &[IBig],
    residues: &Residues,
    wanted: impl Fn(&Integral) -> bool,
    control: &Control,
) -> Result<Option<Integral>> {
    let prime = residues.field.p;
    if residues.factors.len() > MOST_FACTORS {
        return Err(Error::TooLarge(format!(
            "this modulus has more than {MOST_FACTORS} factors modulo each of {PRIMES_COMPARED} \
             primes, which are too many to combine"
        )));
    }
    let Some(start) = residues.inverse_root(&modulo(square, prime), control)? else {
        return Ok(None);
    };
    let degree = ring.degree();
    let bound_bits =
        degree.bit_len() + ring.weight_bits(square).div_ceil(2) + degree * (ring.radius_bits + 1);
    let lifter = Lifter::new(ring, prime, bound_bits + SPARE_BITS, control);
    let q = lifter.modulus();
    let derivative = ring.derivative();
    let scaled_square = ring.mul(square, &derivative);
    let one_root = lifter.mul(&scaled_square, &lifter.inverse_root(square, &start)?, q)?;
    let mut parts = Vec::new();
    for factor in &residues.factors {
        control.report("lifting", parts.len(), residues.factors.len())?;
        parts.push(lifter.mul(&one_root, &lifter.idempotent(&residues.idempotent(factor))?, q)?);
    }
    let target = ring.mul(&scaled_square, &derivative);
    short_sum(&parts, q, |c| wanted(c) && ring.mul(c, c) == target, control)
}

/// Whether M is irreducible over Q.
pub fn is_irreducible(ring: &Integers, control: &Control) -> Result<bool> {
    let derivative = ring.derivative();
    let Some(residues) = Residues::find(ring, &derivative, control)? else { return Ok(false) };
    if residues.factors.len() == 1 {
        return Ok(true);
    }
    let negated: Integral = derivative.iter().map(|c| -c).collect();
    let is_another = |c: &Integral| *c != derivative && *c != negated;
    Ok(scaled_root(ring, &[IBig::ONE], &residues, is_another, control)?.is_none())
}

/// A root of an element that is not 0 as a quotient of two, if there is one. M is irreducible.
pub fn square_root(
    ring: &Integers,
    element: &Scalar,
    control: &Control,
) -> Result<Option<[Scalar; 2]>> {
    // The root of A / D is that of A * D, over D.
    let (denominator, numerator) = ring.parts(element);
    let square = ring.mul(&numerator, std::slice::from_ref(&denominator));
    let derivative = ring.derivative();
    let residues = Residues::find(ring, &ring.mul(&square, &derivative), control)?;
    let residues = residues.expect("in a field, what is not 0 is a unit");
    let root = scaled_root(ring, &square, &residues, |_| true, control)?;
    Ok(root.map(|c| [ring.fraction(c, &denominator), ring.fraction(derivative, &IBig::ONE)]))
}

/// The root of a rational number that is not negative, if it is rational.
pub fn rational_root(number: &Number) -> Option<Number> {
    let root = |n: UBig| Some(n.nth_root(2)).filter(|root| root * root == n);
    let below = root(number.parts().1.magnitude())?;
    let above = root(number.magnitude()).filter(|_| !number.is_negative())?;
    Some(Number::from_coprime(above.into(), below.into()))
}
