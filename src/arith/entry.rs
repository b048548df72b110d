//! The types that hold field elements in vectors and matrices.

use super::Scalar;
use crate::kernel::montgomery::Limbs;
use crate::kernel::residues::Natural;
use crate::number::Number;

/// A type that holds the elements of some fields, at the width that they need.
pub trait Entry: Clone + PartialEq + Send + Sync + std::fmt::Debug + 'static {
    const ZERO: Self;
    const ONE: Self;

    /// The same element. It panics on one of a field that this type does not serve.
    fn from_scalar(scalar: &Scalar) -> Self;
    fn to_scalar(&self) -> Scalar;

    fn pack<H: Holder>(value: H::Of<Self>) -> Typed<H>;
    /// The value, if it is of this type of entries.
    fn unpack<H: Holder>(typed: &Typed<H>) -> Option<&H::Of<Self>>;

    /// The element with a code that fits a word.
    #[inline]
    fn from_word(code: u64) -> Self {
        Self::from_scalar(&Scalar::from_word(code))
    }

    /// The code, in a field whose codes fit a word.
    #[inline]
    fn to_word(&self) -> u64 {
        self.to_scalar().word()
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

/// Names a generic type, such as `Vec<E>`, so that [`Typed`] can hold it for any entries.
pub trait Holder {
    type Of<E: Entry>;
}

/// A value of a generic type, for the entries that its field chose at run time.
pub enum Typed<H: Holder> {
    Narrow(H::Of<u32>),
    Wide(H::Of<u64>),
    Double(H::Of<u128>),
    Fixed(H::Of<Limbs>),
    General(H::Of<Scalar>),
}

/// Evaluates `$body` with `$value` bound to what a [`Typed`] holds, whichever type that is.
macro_rules! with_entries {
    ($typed:expr, |$value:ident| $body:expr) => {
        match $typed {
            $crate::arith::Typed::Narrow($value) => $body,
            $crate::arith::Typed::Wide($value) => $body,
            $crate::arith::Typed::Double($value) => $body,
            $crate::arith::Typed::Fixed($value) => $body,
            $crate::arith::Typed::General($value) => $body,
        }
    };
}
pub(crate) use with_entries;

/// The two methods of [`Entry`] that tie a type to its variant of [`Typed`].
macro_rules! variant {
    ($variant:ident) => {
        fn pack<H: Holder>(value: H::Of<Self>) -> Typed<H> {
            Typed::$variant(value)
        }

        fn unpack<H: Holder>(typed: &Typed<H>) -> Option<&H::Of<Self>> {
            if let Typed::$variant(value) = typed { Some(value) } else { None }
        }
    };
}

impl Entry for u32 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[inline]
    fn from_scalar(scalar: &Scalar) -> Self {
        Self::from_word(scalar.word())
    }

    #[inline]
    fn to_scalar(&self) -> Scalar {
        Scalar::from_word((*self).into())
    }

    #[inline]
    fn from_word(code: u64) -> Self {
        code.try_into().expect("the element is of a field whose codes fit 32 bits")
    }

    #[inline]
    fn to_word(&self) -> u64 {
        (*self).into()
    }

    variant!(Narrow);
}

impl Entry for u64 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[inline]
    fn from_scalar(scalar: &Scalar) -> Self {
        scalar.word()
    }

    #[inline]
    fn to_scalar(&self) -> Scalar {
        Scalar::from_word(*self)
    }

    #[inline]
    fn from_word(code: u64) -> Self {
        code
    }

    #[inline]
    fn to_word(&self) -> u64 {
        *self
    }

    variant!(Wide);
}

impl Entry for u128 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[inline]
    fn from_scalar(scalar: &Scalar) -> Self {
        let mut limbs = [0; 2];
        scalar.code().write_limbs(&mut limbs);
        (u128::from(limbs[1]) << 64) | u128::from(limbs[0])
    }

    #[inline]
    fn to_scalar(&self) -> Scalar {
        match u64::try_from(*self) {
            Ok(word) => Scalar::from_word(word),
            Err(_) => Scalar::from_code(Number::integer(*self)),
        }
    }

    variant!(Double);
}

impl Entry for Limbs {
    const ZERO: Self = [0, 0, 0, 0];
    const ONE: Self = [1, 0, 0, 0];

    fn from_scalar(scalar: &Scalar) -> Self {
        let mut limbs = Self::ZERO;
        scalar.code().write_limbs(&mut limbs);
        limbs
    }

    fn to_scalar(&self) -> Scalar {
        Scalar::from_code(Number::from_limbs(self))
    }

    variant!(Fixed);
}

impl Entry for Scalar {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    fn from_scalar(scalar: &Scalar) -> Self {
        scalar.clone()
    }

    fn to_scalar(&self) -> Scalar {
        self.clone()
    }

    variant!(General);
}

// These copy a fixed number of limbs one by one, which is quicker than a copy of varying length.
impl Natural for Limbs {
    #[inline]
    fn write_limbs(&self, limbs: &mut [u64]) {
        for (index, limb) in limbs.iter_mut().enumerate() {
            *limb = if index < self.len() { self[index] } else { 0 };
        }
    }

    #[inline]
    fn from_limbs(limbs: &[u64]) -> Self {
        std::array::from_fn(|index| if index < limbs.len() { limbs[index] } else { 0 })
    }
}

impl Natural for Scalar {
    fn write_limbs(&self, limbs: &mut [u64]) {
        self.code().write_limbs(limbs);
    }

    fn from_limbs(limbs: &[u64]) -> Self {
        Self::from_code(Number::from_limbs(limbs))
    }
}
