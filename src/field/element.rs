//! Elements that know their field, and what can be taken for one.

use super::Field;
use crate::arith::Scalar;
use crate::error::{Error, Result};
use crate::number::{Number, check_bits};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// An element of a [`Field`]. Those of different fields are unequal, and their sum is an error.
///
/// ```
/// # use bm::*;
/// let field = Field::finite(7)?;
/// let [three, five] = [field.element(3)?, field.element(5)?];
/// assert_eq!((&three + &five)?.to_string(), "1");
/// assert_eq!((&three / &five)?.to_string(), "2");
/// assert!((&three * &Field::rationals().element(5)?).is_err());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Element {
    field: Field,
    scalar: Scalar,
}

/// What can stand for an element: an integer, a truth value or a [`Number`], which is taken into
/// the field, or an [`Element`] of that field.
pub trait ToElement {
    /// The element of `field` that this stands for.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!("1/2".parse::<Number>()?.to_element(&Field::finite(7)?)?.to_string(), "4");
    /// # Ok::<(), Error>(())
    /// ```
    fn to_element(&self, field: &Field) -> Result<Element>;
}

impl ToElement for Element {
    fn to_element(&self, field: &Field) -> Result<Element> {
        self.field.same_as(field)?;
        Ok(self.clone())
    }
}

impl ToElement for Number {
    #[inline]
    fn to_element(&self, field: &Field) -> Result<Element> {
        Ok(field.wrap(field.embed(self)?))
    }
}

/// For callers inside the crate, who have taken the scalar from this same field.
impl ToElement for Scalar {
    #[inline]
    fn to_element(&self, field: &Field) -> Result<Element> {
        Ok(field.wrap(self.clone()))
    }
}

impl<T: ToElement + ?Sized> ToElement for &T {
    #[inline]
    fn to_element(&self, field: &Field) -> Result<Element> {
        (**self).to_element(field)
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl ToElement for $integer {
            #[inline]
            fn to_element(&self, field: &Field) -> Result<Element> {
                Number::from_integer(*self).to_element(field)
            }
        }
    )*};
}
integers!(i8, u8, i16, u16, i32, u32, i64, u64, isize, usize, i128, u128);

impl ToElement for bool {
    #[inline]
    fn to_element(&self, field: &Field) -> Result<Element> {
        u8::from(*self).to_element(field)
    }
}

impl Field {
    /// The element that a value stands for.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Field::finite(7)?.element(-1)?.to_string(), "6");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn element(&self, value: impl ToElement) -> Result<Element> {
        let element = value.to_element(self)?;
        // A user's implementation of the trait may answer with an element of any field.
        element.field.same_as(self)?;
        Ok(element)
    }

    /// A scalar of this field as an element.
    #[inline]
    pub(crate) fn wrap(&self, scalar: Scalar) -> Element {
        Element { field: self.clone(), scalar }
    }

    pub(crate) fn wrap_all(&self, scalars: impl IntoIterator<Item = Scalar>) -> Vec<Element> {
        scalars.into_iter().map(|scalar| self.wrap(scalar)).collect()
    }

    pub(crate) fn scalar(&self, value: impl ToElement) -> Result<Scalar> {
        Ok(self.element(value)?.scalar)
    }

    pub(crate) fn scalars(
        &self,
        values: impl IntoIterator<Item: ToElement>,
    ) -> Result<Vec<Scalar>> {
        values.into_iter().map(|value| self.scalar(value)).collect()
    }

    pub(crate) fn scalar_lists(
        &self,
        lists: impl IntoIterator<Item: IntoIterator<Item: ToElement>>,
    ) -> Result<Vec<Vec<Scalar>>> {
        lists.into_iter().map(|list| self.scalars(list)).collect()
    }
}

impl Element {
    pub(crate) fn into_scalar(self) -> Scalar {
        self.scalar
    }

    /// The field that it belongs to.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Field::finite(7)?.element(3)?.field().to_string(), "F7");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Whether it is 0.
    ///
    /// ```
    /// # use bm::*;
    /// assert!(Field::finite(7)?.element(14)?.is_zero());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_zero(&self) -> bool {
        self.scalar.is_zero()
    }

    /// The inverse, unless this is 0.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Field::finite(7)?.element(3)?.inverse()?.to_string(), "5");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn inverse(&self) -> Result<Self> {
        Ok(self.field.wrap(self.field.inv(&self.scalar)?))
    }

    /// The power to an integer exponent.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Field::finite(7)?.element(3)?.pow(-2)?.to_string(), "4");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow(&self, exponent: impl Into<Number>) -> Result<Self> {
        let exponent = exponent.into();
        exponent.require_integer()?;
        Ok(self.field.wrap(self.field.pow(&self.scalar, &exponent)?))
    }

    /// The coefficients of 1 and of the powers of the generator, as many as the field's degree.
    /// In characteristic p they are from 0 to p - 1.
    ///
    /// ```
    /// # use bm::*;
    /// let element = Field::finite(8)?.element_at(6)?; // a^2 + a
    /// assert_eq!(element.coefficients(), [0, 1, 1].map(Number::from));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn coefficients(&self) -> Vec<Number> {
        let Some(extension) = self.field.as_extension() else {
            let mut coefficients = self.scalar.rationals().to_vec();
            coefficients.resize(self.field.degree(), Number::ZERO);
            return coefficients;
        };
        let mut digits = extension.ring.digits(&self.scalar);
        digits.resize(extension.ring.degree(), Scalar::ZERO);
        digits.iter().map(|digit| digit.code().clone()).collect()
    }

    /// The number that it is, or in characteristic p its residue from 0 to p - 1. `None` for an
    /// element that needs the generator.
    ///
    /// ```
    /// # use bm::*;
    /// let field = Field::finite(8)?;
    /// assert_eq!(field.element(3)?.to_number(), Some(Number::from(1)));
    /// assert_eq!(field.generator().unwrap().to_number(), None);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_number(&self) -> Option<Number> {
        let coefficients = self.coefficients();
        let (constant, others) = coefficients.split_first().expect("a degree is at least 1");
        others.iter().all(Number::is_zero).then(|| constant.clone())
    }

    /// Its position in [`Field::elements`], if the field is finite.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Field::finite(7)?.element(-1)?.index(), Some(Number::from(6)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn index(&self) -> Option<Number> {
        self.field.size().map(|_| self.scalar.code().clone())
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, |$field:ident, $a:ident, $b:ident| $result:expr) => {
        impl $trait for &Element {
            type Output = Result<Element, Error>;

            fn $method(self, other: Self) -> Self::Output {
                self.field.same_as(&other.field)?;
                let ($field, $a, $b) = (&self.field, &self.scalar, &other.scalar);
                let result = $result;
                check_bits(result.bits())?;
                Ok(self.field.wrap(result))
            }
        }
    };
}
operator!(Add, add, |field, a, b| field.add(a, b));
operator!(Sub, sub, |field, a, b| field.sub(a, b));
operator!(Mul, mul, |field, a, b| field.mul(a, b));
operator!(Div, div, |field, a, b| field.div(a, b)?);

impl Neg for &Element {
    type Output = Element;

    fn neg(self) -> Element {
        self.field.wrap(self.field.neg(&self.scalar))
    }
}

impl Hash for Element {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.scalar.hash(state);
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.field.text(&self.scalar))
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.field)
    }
}
