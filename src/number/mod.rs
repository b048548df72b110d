//! Exact rational numbers.

mod functions;
mod integers;
mod limbs;
pub mod primality;

#[cfg(feature = "lang")]
pub(crate) use functions::ratio;
pub(crate) use functions::{binomial, residue};
pub use primality::{inverse_mod, is_word_prime, pow_mod, wrapping_inverse};

use crate::error::{Error, Result};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_rational::Ratio;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;
use std::sync::Arc;

type Rational = Ratio<IBig>;

/// The most bits that arithmetic in a script may produce: about 20 million digits.
pub(crate) const MAX_BITS: usize = 1 << 26;

/// The memory of a [`Repr::Big`] beside its digits: the handle, the counts, the fraction and the
/// allocator's headers.
const BIG_OVERHEAD_BYTES: usize = 112;

/// An exact rational number.
///
/// An integer literal or an `i64` converts by `into`, any other integer by [`Number::from_integer`],
/// and text by `parse`.
///
/// ```
/// let number: bm::Number = "2.5".parse()?;
/// assert_eq!(number.to_string(), "5/2");
/// # Ok::<(), bm::Error>(())
/// ```
#[derive(Clone)]
pub struct Number(Repr);

#[derive(Clone)]
enum Repr {
    Small(i64),
    /// In lowest terms, and never an integer that fits `Small`.
    Big(Arc<Rational>),
}

impl Number {
    pub(crate) const ZERO: Self = Self(Repr::Small(0));
    pub(crate) const ONE: Self = Self(Repr::Small(1));

    /// A fraction that the caller knows to be in lowest terms, with a positive denominator.
    pub(crate) fn from_coprime(numerator: IBig, denominator: IBig) -> Self {
        match i64::try_from(&numerator) {
            Ok(small) if denominator.is_one() => Self(Repr::Small(small)),
            _ => Self(Repr::Big(Arc::new(Rational::new_raw(numerator, denominator)))),
        }
    }

    /// The fraction with a denominator that is not zero.
    pub(crate) fn fraction(numerator: IBig, denominator: IBig) -> Self {
        if denominator.is_one() {
            return Self::integer(numerator);
        }
        Self::from_rational(Rational::new(numerator, denominator))
    }

    pub(crate) fn integer(value: impl Into<IBig>) -> Self {
        Self::from_coprime(value.into(), IBig::ONE)
    }

    #[inline]
    pub(crate) fn from_word(value: u64) -> Self {
        match i64::try_from(value) {
            Ok(small) => small.into(),
            Err(_) => Self::integer(value),
        }
    }

    /// The integer that `0x63` or `0b0110` spells, if the text is of that form.
    #[cfg(feature = "lang")]
    pub(crate) fn from_bits(text: &str) -> Option<Self> {
        let (radix, digits) = match text.split_at_checked(2)? {
            ("0x" | "0X", digits) => (16, digits),
            ("0b" | "0B", digits) => (2, digits),
            _ => return None,
        };
        if !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        UBig::from_str_radix(digits, radix).ok().map(Self::integer)
    }

    fn from_rational(value: Rational) -> Self {
        let (numerator, denominator) = value.into_raw();
        Self::from_coprime(numerator, denominator)
    }

    fn rational(&self) -> Cow<'_, Rational> {
        match &self.0 {
            Repr::Small(small) => Cow::Owned(Rational::new_raw((*small).into(), IBig::ONE)),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    pub(crate) fn numerator(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Repr::Small(small) => Cow::Owned((*small).into()),
            Repr::Big(big) => Cow::Borrowed(big.numer()),
        }
    }

    pub(crate) fn denominator(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Repr::Small(_) => Cow::Owned(IBig::ONE),
            Repr::Big(big) => Cow::Borrowed(big.denom()),
        }
    }

    /// The absolute value of the numerator.
    pub(crate) fn magnitude(&self) -> UBig {
        self.numerator().into_owned().unsigned_abs()
    }

    /// The value, if it is an integer that fits.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!("6/2".parse::<Number>()?.to_i64(), Some(3));
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Big(_) => None,
        }
    }

    pub(crate) fn to_usize(&self) -> Option<usize> {
        self.to_i64()?.try_into().ok()
    }

    #[inline]
    /// Whether this fraction or long integer was cloned from the other, and is not merely equal.
    #[cfg(feature = "lang")]
    pub(crate) fn is_copy_of(&self, other: &Self) -> bool {
        matches!((&self.0, &other.0), (Repr::Big(a), Repr::Big(b)) if Arc::ptr_eq(a, b))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.to_i64() == Some(1)
    }

    /// Whether the denominator is 1.
    ///
    /// ```
    /// # use bm::*;
    /// assert!(!"5/2".parse::<Number>()?.is_integer());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_integer(&self) -> bool {
        self.denominator().is_one()
    }

    pub(crate) fn is_negative(&self) -> bool {
        *self.numerator() < IBig::ZERO
    }

    /// The bits in the larger of numerator and denominator.
    pub(crate) fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(small) => small.unsigned_abs().bit_len(),
            Repr::Big(big) => (big.numer().bit_len() + 1).max(big.denom().bit_len()),
        }
    }

    /// Roughly the memory that the number takes.
    pub(crate) fn bytes(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => size_of::<Self>(),
            Repr::Big(big) => {
                BIG_OVERHEAD_BYTES + (big.numer().bit_len() + big.denom().bit_len()) / 8
            }
        }
    }

    pub(crate) fn reciprocal(&self) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Self::from_rational(self.rational().recip()))
    }

    /// The product with a number that may be much shorter. Only a numerator and the other's
    /// denominator can have a factor in common, which spares a gcd of two long numbers.
    pub(crate) fn times_short(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        let cancelled = |above: &Self, below: &Self| {
            let common = IBig::from(Gcd::gcd(&*above.numerator(), &*below.denominator()));
            (&*above.numerator() / &common, &*below.denominator() / &common)
        };
        let (a, d) = cancelled(self, other);
        let (c, b) = cancelled(other, self);
        Self::from_coprime(a * c, b * d)
    }

    /// The greatest integer that is not larger.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!("-5/2".parse::<Number>()?.floor().to_string(), "-3");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn floor(&self) -> Self {
        Self::from_rational(self.rational().floor())
    }

    /// The power to an integer exponent, unless it would have more than about 20 million digits.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Number::from(2).pow(&Number::from(-3))?.to_string(), "1/8");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow(&self, exponent: &Self) -> Result<Self> {
        exponent.require_integer()?;
        let base = if exponent.is_negative() { self.reciprocal()? } else { self.clone() };
        let exponent = exponent.magnitude();
        if let Some(-1..=1) = base.to_i64() {
            let is_even = !exponent.bit(0);
            let is_one = exponent.is_zero() || (is_even && !base.is_zero());
            return Ok(if is_one { Self::ONE } else { base });
        }
        // An exponent that does not fit is refused below, like any other that is too large.
        let exponent = usize::try_from(&exponent).unwrap_or(usize::MAX);
        check_bits(exponent.saturating_mul(base.bits() - 1))?;
        Ok(Self::from_coprime(base.numerator().pow(exponent), base.denominator().pow(exponent)))
    }

    /// The least common denominator of `numbers`, and their numerators over it.
    pub(crate) fn clear_denominators<'a>(
        numbers: impl Iterator<Item = &'a Self> + Clone,
    ) -> (IBig, Vec<IBig>) {
        let mut common = IBig::ONE;
        for denominator in numbers.clone().map(Self::denominator) {
            if !(&common % &*denominator).is_zero() {
                common *= &*denominator / (&common).gcd(&*denominator);
            }
        }
        let numerators = numbers.map(|n| &*n.numerator() * (&common / &*n.denominator())).collect();
        (common, numerators)
    }
}

/// `base^exponent` by squaring.
pub(crate) fn power<T>(base: &T, exponent: &UBig, one: T, mul: impl Fn(&T, &T) -> T) -> T {
    let mut power = one;
    for bit in (0..exponent.bit_len()).rev() {
        power = mul(&power, &power);
        if exponent.bit(bit) {
            power = mul(&power, base);
        }
    }
    power
}

/// Refuses a number of more than [`MAX_BITS`] bits.
pub(crate) fn check_bits(bits: usize) -> Result<()> {
    if bits <= MAX_BITS {
        return Ok(());
    }
    let digits = match bits {
        usize::MAX => format!("more than 10^{}", usize::MAX.ilog10() - 1),
        _ => format!("about {:.1e}", bits as f64 * std::f64::consts::LOG10_2),
    };
    Err(Error::TooLarge(format!("this number would have {digits} digits; the limit is 2.0e7")))
}

macro_rules! operator {
    ($trait:ident, $method:ident, $checked:ident) => {
        impl $trait for &Number {
            type Output = Number;

            #[inline]
            fn $method(self, other: Self) -> Number {
                if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
                    && let Some(small) = a.$checked(*b)
                {
                    Number(Repr::Small(small))
                } else if self.is_integer() && other.is_integer() {
                    Number::integer((&*self.numerator()).$method(&*other.numerator()))
                } else {
                    Number::from_rational((&*self.rational()).$method(&*other.rational()))
                }
            }
        }
    };
}
operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        Number::from_coprime(-&*self.numerator(), self.denominator().into_owned())
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        Self(Repr::Small(value))
    }
}

// `Ratio` compares and hashes by continued fractions, recursively. Lowest terms make that needless.
impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a == b,
            (Repr::Big(a), Repr::Big(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            _ => false,
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Small(small) => small.hash(state),
            Repr::Big(big) => (big.numer(), big.denom()).hash(state),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0) {
            return a.cmp(b);
        }
        (&*self.numerator() * &*other.denominator())
            .cmp(&(&*other.numerator() * &*self.denominator()))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => write!(f, "{small}"),
            Repr::Big(big) if big.denom().is_one() => write!(f, "{}", big.numer()),
            Repr::Big(big) => write!(f, "{}/{}", big.numer(), big.denom()),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads `-3`, `2.5`, `1e-3` or `5/2`, exactly.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let decimal = |part: &str| match Decimal::parse(part.trim()) {
            Some(decimal) => decimal.value(),
            None => Err(Error::NotANumber(text.to_owned())),
        };
        match text.split_once('/') {
            Some((above, below)) => Ok(&decimal(above)? * &decimal(below)?.reciprocal()?),
            None => decimal(text),
        }
    }
}

/// The number `digits * 10^exponent`.
struct Decimal {
    digits: IBig,
    exponent: IBig,
}

impl Decimal {
    /// `None` if the text is no decimal.
    fn parse(text: &str) -> Option<Self> {
        fn unsigned(text: &str) -> &str {
            text.strip_prefix(['-', '+']).unwrap_or(text)
        }
        let magnitude = unsigned(text);
        let (mantissa, exponent) = magnitude.split_once(['e', 'E']).unwrap_or((magnitude, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if !all_digits(whole) || !all_digits(decimals) || !all_digits(unsigned(exponent)) {
            return None;
        }
        if whole.is_empty() && decimals.is_empty() {
            return None;
        }
        let decimals = decimals.trim_end_matches('0');
        let exponent = exponent.parse::<IBig>().ok()? - decimals.len();
        let digits = format!("0{whole}{decimals}");
        let digits: IBig = match digits.parse::<i64>() {
            Ok(small) => small.into(),
            Err(_) => digits.parse().ok()?,
        };
        Some(Self { digits: if text.starts_with('-') { -digits } else { digits }, exponent })
    }

    /// An error if the number is too large.
    fn value(self) -> Result<Number> {
        let scale = Number::from(10).pow(&Number::integer(self.exponent))?;
        Ok(&Number::integer(self.digits) * &scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_exactly() {
        for (text, value) in [
            ("2.5", "5/2"),
            ("1e-3", "1/1000"),
            ("-.5", "-1/2"),
            ("+3.", "3"),
            ("1.000000000000000056e-01", "125000000000000007/1250000000000000000"),
            ("6/-4", "-3/2"),
            ("-9223372036854775809", "-9223372036854775809"),
        ] {
            assert_eq!(text.parse::<Number>().unwrap().to_string(), value);
        }
        for text in ["", ".", "e5", "1e", "1_0", "--1", "1/", "0x10", "1/0", "1e99999999999"] {
            assert!(text.parse::<Number>().is_err(), "{text}");
        }
    }

    #[test]
    fn words_overflow_into_big_integers_and_back() {
        let least = Number::from(i64::MIN);
        assert_eq!((-&least).to_string(), "9223372036854775808");
        assert_eq!(&(&least - &Number::ONE) + &Number::ONE, least);
    }
}
