//! Numbers from Rust's integers.
//!
//! `Number` is `From<i64>` and from no other integer, so that a literal is inferred to be an `i64`.
//! With a second such conversion it would be an `i32`. Then `Field::finite(1 << 40)` would not
//! compile, and the points `[t, t * t * t]` for t in `0..2000` would overflow.

use super::Number;

/// Any of Rust's integer types. It cannot be named outside the crate.
pub trait PrimitiveInteger {
    fn into_number(self) -> Number;
}

macro_rules! integers {
    ($convert:path: $($integer:ty),*) => {$(
        impl PrimitiveInteger for $integer {
            #[inline]
            fn into_number(self) -> Number {
                $convert(self)
            }
        }
    )*};
}
integers!(small: i8, u8, i16, u16, i32, u32, i64);
integers!(Number::integer: u64, isize, usize, i128, u128);

fn small(integer: impl Into<i64>) -> Number {
    Number::from(integer.into())
}

impl Number {
    /// The number that an integer of any type is, from `u8` to `i128`.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Number::from_integer("four".len()), Number::from(4));
    /// assert_eq!(Number::from_integer(u64::MAX).to_string(), "18446744073709551615");
    /// ```
    #[inline]
    pub fn from_integer(integer: impl PrimitiveInteger) -> Self {
        integer.into_number()
    }
}
