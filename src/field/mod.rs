//! The fields Q, Q(s), F_p and GF(p^k). Only this module tells them apart.

mod algebraic;
mod dispatch;
mod element;
mod expansion;
mod extension;
mod general;
mod large_prime;
mod lifted;
mod operations;
mod radix;
mod reduction;
mod roots;
mod square_root;
mod structure;
mod table_arith;
mod tables;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use algebraic::RealRoot;
#[cfg(feature = "lang")]
pub(crate) use algebraic::check_degree;
pub(crate) use dispatch::{Arithmetic, with_arith};
pub use element::{Element, ToElement};
pub(crate) use reduction::{Reduction, Splitting};
pub(crate) use roots::roots;
pub(crate) use structure::check_name;
pub(crate) use table_arith::TableField;
pub(crate) use tables::Tables;
pub(crate) use text::polynomial_text;

use crate::arith::Scalar;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::kernel::{Isa, SHORT_PRIMES};
use crate::number::{Number, primality};
use algebraic::{NumberField, ceiling_log};
use dashu_int::UBig;
use extension::Extension;
use large_prime::LargePrime;
use std::sync::{Arc, OnceLock};

/// The most bits in the size of a finite field.
const MAX_FIELD_BITS: usize = 16_384;
/// The highest degrees of extensions. Beyond them, the search for a modulus takes too long.
const MAX_BINARY_DEGREE: usize = 1024;
const MAX_DEGREE: usize = 128;
/// The memory of a fraction of a few words.
const FRACTION_BYTES: usize = 160;

/// The field Q, a number field, F_p or GF(p^k). Clones are cheap.
#[derive(Clone, Debug)]
pub struct Field(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Rationals,
    Algebraic(Arc<NumberField>),
    /// A prime below 2^64.
    Word(u64),
    Prime(Arc<LargePrime>),
    Extension(Arc<Named>),
}

#[derive(Debug)]
struct Named {
    ring: Extension,
    tables: Option<Tables>,
    generator: String,
    /// The text of each element that has been printed, in a field with tables.
    texts: Vec<OnceLock<String>>,
    /// Whether the modulus is the default one, so that the field's name can leave it out.
    standard: bool,
}

impl Field {
    /// The rational numbers.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Field::rationals().to_string(), "Q");
    /// ```
    pub const fn rationals() -> Self {
        Self(Kind::Rationals)
    }

    /// The field with `size` elements: F_p, or GF(p^k) with the default modulus and generator `a`.
    ///
    /// ```
    /// assert_eq!(bm::Field::finite(7)?.to_string(), "F7");
    /// assert!(bm::Field::finite(6).is_err());
    /// # Ok::<(), bm::Error>(())
    /// ```
    pub fn finite(size: impl Into<Number>) -> Result<Self> {
        let (base, degree) = Self::split_size(&size.into())?;
        base.standard_extension(degree, &Control::default())
    }

    /// F_p for a number that the caller knows to be a prime below 2^64.
    pub(crate) const fn word(p: u64) -> Self {
        Self(Kind::Word(p))
    }

    /// The prime field and the degree of the field with `size` elements.
    pub(crate) fn split_size(size: &Number) -> Result<(Self, usize)> {
        let refuse = |why: String| Error::NotAField(format!("no field has {size} elements: {why}"));
        if size.bits() > MAX_FIELD_BITS {
            return Err(Error::TooLarge(format!(
                "a field may have up to 2^{MAX_FIELD_BITS} elements"
            )));
        }
        if !size.is_integer() || *size < Number::from(2) {
            return Err(refuse("the size must be a prime or a power of one".into()));
        }
        let n = size.magnitude();
        let Some((p, degree)) = primality::prime_power(&n) else {
            let factors = match primality::small_factor(&n) {
                Some(p) => format!(" = {p} * {}", &n / p),
                None => String::new(),
            };
            return Err(refuse(format!("{n}{factors} is composite, and no power of a prime")));
        };
        let most = if p == UBig::from(2u8) { MAX_BINARY_DEGREE } else { MAX_DEGREE };
        if degree > most {
            return Err(Error::TooLarge(format!(
                "an extension of F{p} may have a degree up to {most}"
            )));
        }
        let prime_field = match u64::try_from(&p) {
            Ok(word) => Self::word(word),
            Err(_) => Self(Kind::Prime(Arc::new(LargePrime::new(p)))),
        };
        Ok((prime_field, degree))
    }

    /// The extension of this prime field by the default modulus of that degree.
    pub(crate) fn standard_extension(self, degree: usize, control: &Control) -> Result<Self> {
        if degree == 1 {
            return Ok(self);
        }
        Ok(Self::named(Extension::standard(&self, degree, control)?, "a", true))
    }

    /// The extension of Q or a prime field by a monic modulus of degree 2 or more, lowest
    /// coefficient first; `None` if it is reducible.
    pub(crate) fn extended_by(
        self,
        modulus: Vec<Scalar>,
        generator: &str,
        control: &Control,
    ) -> Result<Option<Self>> {
        if self.is_rationals() {
            let field = NumberField::new(modulus, generator, control)?;
            return Ok(field.map(|field| Self(Kind::Algebraic(field.into()))));
        }
        let ring = Extension::new(self, modulus);
        Ok(ring.is_field(control)?.then(|| Self::named(ring, generator, false)))
    }

    /// Whether this is what [`Self::standard_extension`] gives for a degree above 1.
    #[cfg(feature = "lang")]
    pub(crate) fn has_default_modulus(&self) -> bool {
        self.as_extension().is_some_and(|field| field.standard)
    }

    /// The same field with another name for its generator.
    #[cfg(feature = "lang")]
    pub(crate) fn renamed(&self, generator: &str) -> Self {
        if let Some(field) = self.as_number_field() {
            return Self(Kind::Algebraic(field.renamed(generator).into()));
        }
        let Some(Named { ring, .. }) = self.as_extension() else { return self.clone() };
        Self::named(Extension::new(ring.base.clone(), ring.modulus.clone()), generator, false)
    }

    fn named(ring: Extension, generator: &str, standard: bool) -> Self {
        let tables = Tables::new(&ring);
        let texts = vec![OnceLock::new(); tables.as_ref().map_or(0, Tables::size)];
        Self(Kind::Extension(Arc::new(Named {
            ring,
            tables,
            texts,
            generator: generator.into(),
            standard,
        })))
    }

    /// The characteristic: 0 for Q and number fields.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Field::finite(8)?.characteristic().to_string(), "2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn characteristic(&self) -> Number {
        match &self.0 {
            Kind::Rationals | Kind::Algebraic(_) => Number::ZERO,
            Kind::Word(p) => Number::from_word(*p),
            Kind::Prime(prime) => Number::integer(prime.p.clone()),
            Kind::Extension(field) => field.ring.base.characteristic(),
        }
    }

    /// The number of elements: `None` for Q and number fields.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Field::finite(8)?.size(), Some(Number::from(8)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn size(&self) -> Option<Number> {
        match &self.0 {
            Kind::Rationals | Kind::Algebraic(_) => None,
            Kind::Extension(field) => Some(Number::integer(field.ring.size())),
            _ => Some(self.characteristic()),
        }
    }

    /// Whether the elements are plain rational numbers, which is so in Q alone.
    pub(crate) fn is_rationals(&self) -> bool {
        matches!(self.0, Kind::Rationals)
    }

    /// Whether elements can be of any size, so that limits must follow the size of a result.
    pub(crate) fn elements_grow(&self) -> bool {
        matches!(self.0, Kind::Rationals | Kind::Algebraic(_))
    }

    /// Whether large work is done modulo word primes, and lifted.
    pub(crate) fn works_through_primes(&self) -> bool {
        matches!(self.0, Kind::Rationals | Kind::Algebraic(_))
    }

    /// The number of elements, as far as a `usize` counts.
    pub(crate) fn room(&self) -> usize {
        self.size().and_then(|size| size.to_usize()).unwrap_or(usize::MAX)
    }

    /// Whether large matrix products run on a tuned kernel, be it modulo primes.
    pub(crate) fn has_fast_products(&self) -> bool {
        self.works_through_primes()
            || !matches!(self.arithmetic(Isa::PORTABLE), Arithmetic::General(_))
    }

    /// Whether they run on the fastest kernel, which is that of the primes below 2^15.
    pub(crate) fn has_short_products(&self) -> bool {
        matches!(self.0, Kind::Word(p) if p < u64::from(SHORT_PRIMES))
    }

    fn large_prime(&self) -> Option<&LargePrime> {
        if let Kind::Prime(prime) = &self.0 { Some(prime) } else { None }
    }

    /// Whether this is F2, whose vectors can be packed as bits.
    pub(crate) fn is_f2(&self) -> bool {
        matches!(self.0, Kind::Word(2))
    }

    fn as_extension(&self) -> Option<&Named> {
        if let Kind::Extension(field) = &self.0 { Some(field) } else { None }
    }

    fn as_number_field(&self) -> Option<&NumberField> {
        if let Kind::Algebraic(field) = &self.0 { Some(field) } else { None }
    }

    /// Whether this is a proper extension of Q.
    pub(crate) fn is_number_field(&self) -> bool {
        self.as_number_field().is_some()
    }

    /// The name and the value of the generator of GF(p^k) or of a number field.
    pub(crate) fn named_generator(&self) -> Option<(&str, Scalar)> {
        match &self.0 {
            Kind::Algebraic(field) => Some((&field.generator, field.generator())),
            Kind::Extension(field) => Some((&field.generator, field.ring.generator())),
            _ => None,
        }
    }

    /// The monic modulus of GF(p^k) or of a number field, lowest coefficient first.
    pub(crate) fn modulus(&self) -> Option<&[Scalar]> {
        match &self.0 {
            Kind::Algebraic(field) => Some(&field.modulus),
            Kind::Extension(field) => Some(&field.ring.modulus),
            _ => None,
        }
    }

    /// Roughly the memory that an element takes as a [`Scalar`].
    pub(crate) fn element_bytes(&self) -> usize {
        self.size().map_or(FRACTION_BYTES * self.degree(), |size| size.bytes())
    }

    /// In characteristic 0, `(a, b)` such that the element is a numerator of size at most `2^a` over
    /// an integer of at most `2^b`. Over Q the size is the absolute value. In a number field it is
    /// the weight that `algebraic/integers.rs` defines, which obeys the same inequalities.
    pub(crate) fn fraction_bits(&self, element: &Scalar) -> (usize, usize) {
        if let Some(field) = self.as_number_field() {
            return field.fraction_bits(element);
        }
        let number = element.code();
        (ceiling_log(number.magnitude()), ceiling_log(number.parts().1.magnitude()))
    }

    /// In characteristic 0, the bits that the size of an element with integer coefficients can have
    /// beyond those of its coefficients, once a fixed power of the modulus's denominator clears it.
    pub(crate) fn basis_bits(&self) -> usize {
        self.as_number_field().map_or(0, NumberField::basis_bits)
    }

    /// An error that names both fields, unless they are the same.
    pub(crate) fn same_as(&self, other: &Self) -> Result<()> {
        if self == other {
            Ok(())
        } else {
            Err(Error::MixedFields(self.to_string(), other.to_string()))
        }
    }
}

impl Default for Field {
    /// The rational numbers.
    fn default() -> Self {
        Self::rationals()
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Kind::Rationals, Kind::Rationals) => true,
            (Kind::Algebraic(a), Kind::Algebraic(b)) => {
                Arc::ptr_eq(a, b) || (&a.modulus, &a.generator) == (&b.modulus, &b.generator)
            }
            (Kind::Word(p), Kind::Word(q)) => p == q,
            (Kind::Prime(a), Kind::Prime(b)) => a.p == b.p,
            (Kind::Extension(a), Kind::Extension(b)) => {
                Arc::ptr_eq(a, b)
                    || (&a.ring.base, &a.ring.modulus, &a.generator)
                        == (&b.ring.base, &b.ring.modulus, &b.generator)
            }
            _ => false,
        }
    }
}

impl Eq for Field {}
