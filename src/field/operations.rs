//! Arithmetic on single elements of a field.

use super::algebraic::combine;
use super::{Field, Kind};
use crate::arith::{Scalar, Vector};
use crate::error::{Error, Result};
use crate::number::{Number, inverse_mod, power};
use dashu_base::RemEuclid;
use dashu_int::IBig;

fn residue(integer: impl Into<IBig>) -> Scalar {
    Scalar::from_code(Number::integer(integer))
}

/// `a - b` modulo p, for `a < p` and `b <= p`. No step leaves a word.
fn word_difference(a: u64, b: u64, p: u64) -> u64 {
    if a >= b { a - b } else { a + (p - b) }
}

/// The code of an element of a field with tables.
fn index(element: &Scalar) -> u32 {
    element.word() as u32
}

fn from_index(index: u32) -> Scalar {
    Scalar::from_word(index.into())
}

impl Field {
    /// The element that a rational number stands for.
    #[inline]
    pub(crate) fn embed(&self, number: &Number) -> Result<Scalar> {
        match (&self.0, number.to_i64()) {
            (Kind::Rationals | Kind::Algebraic(_), _) => Ok(Scalar::from_code(number.clone())),
            (Kind::Word(p), Some(small)) => {
                let size = small.unsigned_abs() % p;
                Ok(Scalar::from_word(if small < 0 { word_difference(0, size, *p) } else { size }))
            }
            _ => {
                let prime_field = self.as_extension().map_or(self, |field| &field.ring.base);
                let above = prime_field.reduce(number.numerator().into_owned());
                if number.is_integer() {
                    return Ok(above);
                }
                let below = prime_field.reduce(number.denominator().into_owned());
                prime_field.div(&above, &below).map_err(|_| Error::NotInField {
                    number: number.to_string(),
                    field: self.to_string(),
                })
            }
        }
    }

    /// The element that an integer stands for.
    pub(crate) fn reduce(&self, integer: IBig) -> Scalar {
        match &self.0 {
            Kind::Prime(prime) => residue(integer.rem_euclid(&prime.p)),
            Kind::Rationals | Kind::Algebraic(_) => residue(integer),
            _ => residue(integer.rem_euclid(&*self.characteristic().numerator())),
        }
    }

    /// The element with a code, if this field has one.
    pub(crate) fn decode(&self, code: &Number) -> Result<Scalar> {
        let is_outside = |size: Number| !code.is_integer() || code.is_negative() || *code >= size;
        if self.size().is_some_and(is_outside) {
            return Err(Error::Invalid(format!("{code} stands for no element of {self}")));
        }
        Ok(Scalar::from_code(code.clone()))
    }

    /// Whether scalars that nobody has vouched for are elements of this field.
    pub(crate) fn holds(&self, vector: &Vector) -> bool {
        match self.size() {
            Some(size) => vector.has_codes_below(&size),
            None => vector.iter().all(|element| element.rationals().len() <= self.degree()),
        }
    }

    pub(crate) fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match &self.0 {
            Kind::Rationals => Scalar::from_code(a.code() + b.code()),
            Kind::Algebraic(_) => combine(a, b, |a, b| a + b),
            Kind::Word(p) => Scalar::from_word(word_difference(a.word(), p - b.word(), *p)),
            Kind::Prime(prime) => {
                let sum = &*a.code().numerator() + &*b.code().numerator();
                residue(if sum >= prime.p { sum - &prime.p } else { sum })
            }
            Kind::Extension(field) => match &field.tables {
                Some(tables) => from_index(tables.add(index(a), index(b))),
                None => field.ring.combine(a, b, true),
            },
        }
    }

    pub(crate) fn sub(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match &self.0 {
            Kind::Rationals => Scalar::from_code(a.code() - b.code()),
            Kind::Algebraic(_) => combine(a, b, |a, b| a - b),
            Kind::Word(p) => Scalar::from_word(word_difference(a.word(), b.word(), *p)),
            Kind::Prime(prime) => {
                let difference = &*a.code().numerator() - &*b.code().numerator();
                residue(if difference < IBig::ZERO { difference + &prime.p } else { difference })
            }
            Kind::Extension(field) => match &field.tables {
                Some(tables) => from_index(tables.add(index(a), tables.neg(index(b)))),
                None => field.ring.combine(a, b, false),
            },
        }
    }

    pub(crate) fn neg(&self, a: &Scalar) -> Scalar {
        match &self.0 {
            Kind::Rationals => Scalar::from_code(-a.code()),
            _ => self.sub(&Scalar::ZERO, a),
        }
    }

    pub(crate) fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match &self.0 {
            Kind::Rationals => Scalar::from_code(a.code() * b.code()),
            Kind::Algebraic(field) => field.mul(a, b),
            Kind::Word(p) => {
                let product = u128::from(a.word()) * u128::from(b.word());
                Scalar::from_word((product % u128::from(*p)) as u64)
            }
            Kind::Prime(prime) => {
                residue(&*a.code().numerator() * &*b.code().numerator() % &prime.p)
            }
            Kind::Extension(field) => match &field.tables {
                Some(tables) => from_index(tables.mul(index(a), index(b))),
                None => field.ring.mul(a, b),
            },
        }
    }

    pub(crate) fn inv(&self, a: &Scalar) -> Result<Scalar> {
        if a.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(match &self.0 {
            Kind::Rationals => Scalar::from_code(a.code().reciprocal()?),
            Kind::Algebraic(field) => field.inv(a),
            Kind::Word(p) => Scalar::from_word(inverse_mod(a.word(), *p)),
            Kind::Prime(prime) => prime.inv(a),
            Kind::Extension(field) => match &field.tables {
                Some(tables) => from_index(tables.inv(index(a))),
                None => field.ring.inv(a),
            },
        })
    }

    pub(crate) fn div(&self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        Ok(self.mul(a, &self.inv(b)?))
    }

    /// The power of an element to an integer exponent.
    pub(crate) fn pow(&self, base: &Scalar, exponent: &Number) -> Result<Scalar> {
        if let Some(field) = self.as_number_field()
            && base.as_code().is_none()
        {
            let base = if exponent.is_negative() { field.inv(base) } else { base.clone() };
            return field.pow(&base, &exponent.magnitude());
        }
        let Some(size) = self.size() else {
            return base.code().pow(exponent).map(Scalar::from_code);
        };
        let base = if exponent.is_negative() { self.inv(base)? } else { base.clone() };
        let mut exponent = exponent.magnitude();
        // The powers repeat from the first on. The power 0 differs, for the base 0.
        if !exponent.is_zero() {
            exponent = (exponent - 1u8) % (size.magnitude() - 1u8) + 1u8;
        }
        Ok(power(&base, &exponent, Scalar::ONE, |a, b| self.mul(a, b)))
    }
}
