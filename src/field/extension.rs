//! GF(p^k) as polynomials over F_p modulo an irreducible one.

use super::expansion::{self, Digits};
use super::radix::Radix;
use super::{Arithmetic, Field};
use crate::arith::{Entry, Scalar};
use crate::control::Control;
use crate::error::Result;
use crate::kernel::Isa;
use crate::kernel::carryless::{self, Carryless};
use crate::number::{Number, is_word_prime, power};
use crate::univariate::{gcd, mul_modulo};
use dashu_base::{BitTest, DivRem};
use dashu_int::UBig;

/// Up to this size a default modulus is primitive. The order of the group is then easy to factor.
const MAX_PRIMITIVE_SIZE: u64 = 1 << 32;

/// The ring `F_p[a] / (modulus)`. An element is the integer whose base-p digits are its coefficients.
#[derive(Debug)]
pub struct Extension {
    pub base: Field,
    /// Monic, lowest coefficient first.
    pub modulus: Vec<Scalar>,
    /// The modulus as bits, in characteristic 2.
    bits: Option<UBig>,
    /// The kernel for products, in characteristic 2 and up to its highest degree.
    pub carryless: Option<Carryless>,
    /// The arithmetic on digits, in an odd characteristic below 2^64.
    radix: Option<Radix>,
    p: UBig,
}

fn from_code(code: UBig) -> Scalar {
    Scalar::from_code(Number::integer(code))
}

/// The greatest common divisor of polynomials over F2, whose coefficients are bits.
fn binary_gcd(mut a: UBig, mut b: UBig) -> UBig {
    while !b.is_zero() {
        match a.bit_len().checked_sub(b.bit_len()) {
            Some(shift) => a ^= &b << shift,
            None => std::mem::swap(&mut a, &mut b),
        }
    }
    a
}

impl Extension {
    pub fn new(base: Field, modulus: Vec<Scalar>) -> Self {
        let p = base.characteristic().magnitude();
        let mut ring = Self { base, modulus, bits: None, carryless: None, radix: None, p };
        if ring.p == UBig::from(2u8) {
            ring.bits = Some(ring.pack(&ring.modulus).code().magnitude());
            let degree = ring.degree();
            if degree <= carryless::MAX_DEGREE {
                let lower = u128::from_scalar(&ring.pack(&ring.modulus[..degree]));
                ring.carryless = Some(Carryless::new(degree, lower, Isa::detect()));
            }
        } else if let Ok(p) = u64::try_from(&ring.p) {
            ring.radix = Some(Radix::new(p, &ring.modulus[..ring.degree()]));
        }
        ring
    }

    /// The extension by the default modulus. Candidates go by their largest coefficient, then by
    /// their coefficients from the top. The first that is irreducible wins; up to 2^32 elements it
    /// must be primitive too. Every degree has a primitive polynomial, so the search ends before a
    /// coefficient reaches p.
    pub fn standard(base: &Field, degree: usize, control: &Control) -> Result<Self> {
        let mut lower = vec![0u64; degree];
        let mut largest = 1;
        loop {
            // Count upwards in base `largest + 1`, and start again in the next base at the end.
            match lower.iter().position(|&c| c < largest) {
                Some(at) => {
                    lower[..at].fill(0);
                    lower[at] += 1;
                }
                None => {
                    lower.fill(0);
                    largest += 1;
                }
            }
            let was_tried = !lower.contains(&largest);
            if was_tried || lower[0] == 0 {
                continue;
            }
            let mut modulus: Vec<_> = lower.iter().map(|&c| Scalar::from_word(c)).collect();
            modulus.push(Scalar::ONE);
            let ring = Self::new(base.clone(), modulus);
            let is_large = ring.size() > MAX_PRIMITIVE_SIZE.into();
            if ring.is_field(control)? && (is_large || ring.is_primitive(&ring.generator())) {
                return Ok(ring);
            }
        }
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// Whether the characteristic is 2, so that the bits of a code are its coefficients.
    pub fn is_binary(&self) -> bool {
        self.bits.is_some()
    }

    pub fn size(&self) -> UBig {
        self.p.pow(self.degree())
    }

    pub fn generator(&self) -> Scalar {
        from_code(self.p.clone())
    }

    /// The coefficients of an element, lowest first, without zeros at the top.
    pub fn digits(&self, element: &Scalar) -> Vec<Scalar> {
        let mut rest = element.code().magnitude();
        let mut digits = Vec::with_capacity(self.degree());
        while !rest.is_zero() {
            let (quotient, digit) = rest.div_rem(&self.p);
            digits.push(from_code(digit));
            rest = quotient;
        }
        digits
    }

    pub fn pack(&self, digits: &[Scalar]) -> Scalar {
        from_code(
            digits.iter().rev().fold(UBig::ZERO, |sum, d| sum * &self.p + d.code().magnitude()),
        )
    }

    /// `a - b`, or with `is_sum` `a + b`.
    pub fn combine(&self, a: &Scalar, b: &Scalar, is_sum: bool) -> Scalar {
        if let Some(radix) = &self.radix {
            return radix.combine(a, b, is_sum);
        }
        if self.is_binary() {
            return from_code(a.code().magnitude() ^ b.code().magnitude());
        }
        let mut a = self.digits(a);
        let b = self.digits(b);
        a.resize(a.len().max(b.len()), Scalar::ZERO);
        for (a, b) in a.iter_mut().zip(&b) {
            *a = if is_sum { self.base.add(a, b) } else { self.base.sub(a, b) };
        }
        self.pack(&a)
    }

    pub fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        if let Some(kernel) = self.carryless {
            return kernel.mul(u128::from_scalar(a), u128::from_scalar(b)).to_scalar();
        }
        if let Some(radix) = &self.radix {
            return radix.mul(a, b);
        }
        if let Some(modulus) = &self.bits {
            let (a, b) = (a.code().magnitude(), b.code().magnitude());
            let mut product = UBig::ZERO;
            for bit in (0..b.bit_len()).rev() {
                product <<= 1;
                if product.bit(self.degree()) {
                    product ^= modulus;
                }
                if b.bit(bit) {
                    product ^= &a;
                }
            }
            return from_code(product);
        }
        self.pack(&mul_modulo(&self.base, &self.digits(a), &self.digits(b), &self.modulus))
    }

    /// `C -= A * B` through the kernel of the prime field.
    pub fn sub_product(&self, c: &mut [&mut [Scalar]], a: &[&[Scalar]], b: &[&[Scalar]]) {
        let modulus = &self.modulus;
        match self.base.arithmetic(Isa::detect()) {
            Arithmetic::Narrow(base) => expansion::sub_product(&base, modulus, self, c, a, b),
            Arithmetic::Wide(base) => expansion::sub_product(&base, modulus, self, c, a, b),
            Arithmetic::Fixed(base) => expansion::sub_product(&base, modulus, self, c, a, b),
            _ => expansion::sub_product(&self.base, modulus, self, c, a, b),
        }
    }

    pub fn pow(&self, base: &Scalar, exponent: &UBig) -> Scalar {
        power(base, exponent, Scalar::ONE, |a, b| self.mul(a, b))
    }

    /// The inverse of an element that is not zero, if the ring is a field.
    pub fn inv(&self, a: &Scalar) -> Scalar {
        match self.carryless {
            Some(kernel) => kernel.inv(u128::from_scalar(a)).to_scalar(),
            None => self.pow(a, &(self.size() - 2u8)),
        }
    }

    /// Whether an element, as a polynomial, shares no factor with the modulus.
    fn is_unit(&self, element: &Scalar) -> bool {
        match &self.bits {
            Some(modulus) => binary_gcd(modulus.clone(), element.code().magnitude()).is_one(),
            None => gcd(&self.base, self.modulus.clone(), self.digits(element)).len() == 1,
        }
    }

    /// Ben-Or's test: the modulus shares no factor with a^(p^i) - a for any i up to half its degree.
    pub fn is_field(&self, control: &Control) -> Result<bool> {
        let mut frobenius = self.generator();
        for _ in 0..self.degree() / 2 {
            control.check()?;
            frobenius = self.pow(&frobenius, &self.p);
            if !self.is_unit(&self.combine(&frobenius, &self.generator(), false)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the element generates the multiplicative group, in a field of at most 2^32 elements.
    pub fn is_primitive(&self, element: &Scalar) -> bool {
        let order = u64::try_from(self.size() - 1u8).expect("the field is small");
        // Otherwise its order divides `order / prime` for some prime.
        for small in (1..=order.isqrt()).filter(|&small| order.is_multiple_of(small)) {
            for divisor in [small, order / small] {
                if is_word_prime(divisor as u32)
                    && self.pow(element, &(order / divisor).into()).is_one()
                {
                    return false;
                }
            }
        }
        true
    }
}

impl<D: Entry> Digits<Scalar, D> for Extension {
    fn split(&self, entries: &[Scalar], digits: &mut [D], stride: usize) {
        for (at, entry) in entries.iter().enumerate() {
            if let Some(radix) = &self.radix {
                radix
                    .split(entry, |place, digit| digits[place * stride + at] = D::from_word(digit));
                continue;
            }
            let own = self.digits(entry);
            for place in 0..self.degree() {
                digits[place * stride + at] = own.get(place).map_or(D::ZERO, D::from_scalar);
            }
        }
    }

    fn join(&self, entries: &mut [Scalar], digits: &[D], stride: usize) {
        for (at, entry) in entries.iter_mut().enumerate() {
            let digit = |place: usize| &digits[place * stride + at];
            *entry = match &self.radix {
                Some(radix) => radix.join(|place| digit(place).to_word()),
                None => {
                    let places = 0..self.degree();
                    self.pack(&places.map(|place| digit(place).to_scalar()).collect::<Vec<_>>())
                }
            };
        }
    }
}
