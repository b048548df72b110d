//! From a field to the type of its arithmetic.

use super::large_prime::FixedPrime;
use super::{Field, Kind, TableField};
use crate::kernel::{Isa, carryless::Carryless, narrow::Narrow, wide::Wide};

/// The fastest arithmetic for a field. Every algorithm is compiled once for each variant.
pub enum Arithmetic<'a> {
    Narrow(Narrow),
    Wide(Wide),
    Fixed(FixedPrime<'a>),
    Tables(TableField<'a>),
    Carryless(Carryless),
    General(&'a Field),
}

impl Field {
    pub(crate) fn arithmetic(&self, isa: Isa) -> Arithmetic<'_> {
        match &self.0 {
            Kind::Word(p) if *p < 1 << 31 => Arithmetic::Narrow(Narrow::new(*p as u32, isa)),
            Kind::Word(p) => Arithmetic::Wide(Wide::new(*p, isa)),
            Kind::Prime(prime) => match prime.fixed(isa) {
                Some(fixed) => Arithmetic::Fixed(fixed),
                None => Arithmetic::General(self),
            },
            Kind::Extension(field) => match (&field.tables, field.ring.carryless) {
                (Some(tables), _) => {
                    Arithmetic::Tables(TableField { tables, modulus: &field.ring.modulus, isa })
                }
                (None, Some(kernel)) => Arithmetic::Carryless(kernel.with_isa(isa)),
                (None, None) => Arithmetic::General(self),
            },
            Kind::Rationals | Kind::Algebraic(_) => Arithmetic::General(self),
        }
    }
}

/// Evaluates `$body` with `$arith` bound to the fastest [`Arith`] for `$field`. This is the one
/// place where the run-time field becomes a type.
macro_rules! with_arith {
    ($field:expr, $control:expr, |$arith:ident| $body:expr) => {
        match $crate::field::Field::arithmetic($field, $control.tuning.isa) {
            $crate::field::Arithmetic::Narrow(ref $arith) => $body,
            $crate::field::Arithmetic::Wide(ref $arith) => $body,
            $crate::field::Arithmetic::Fixed(ref $arith) => $body,
            $crate::field::Arithmetic::Tables(ref $arith) => $body,
            $crate::field::Arithmetic::Carryless(ref $arith) => $body,
            $crate::field::Arithmetic::General($arith) => $body,
        }
    };
}
pub(crate) use with_arith;
