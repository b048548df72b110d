//! Counts, texts and numbers from stored bytes.

use super::{FRACTION, damaged};
use crate::error::Result;
use crate::number::Number;
use dashu_base::Gcd;
use dashu_int::IBig;

/// The bytes that are still to be read.
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.0.split_off(..length).ok_or_else(damaged)
    }

    pub fn word(&mut self) -> Result<u64> {
        let mut word = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.take(1)?[0];
            word |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(word);
            }
        }
        Err(damaged())
    }

    /// A count that fits its type.
    pub fn count<T: TryFrom<u64>>(&mut self) -> Result<T> {
        T::try_from(self.word()?).map_err(|_| damaged())
    }

    pub fn counts<T: TryFrom<u64>>(&mut self) -> Result<Vec<T>> {
        (0..self.count::<usize>()?).map(|_| self.count()).collect()
    }

    pub fn choice<T: Clone>(&mut self, all: &[T]) -> Result<T> {
        all.get(self.count::<usize>()?).cloned().ok_or_else(damaged)
    }

    pub fn flag(&mut self) -> Result<bool> {
        self.choice(&[false, true])
    }

    fn bytes(&mut self) -> Result<&'a [u8]> {
        let length = self.count()?;
        self.take(length)
    }

    pub fn text(&mut self) -> Result<&'a str> {
        str::from_utf8(self.bytes()?).map_err(|_| damaged())
    }

    pub fn number(&mut self) -> Result<Number> {
        let number = self.raw_number()?;
        let is_lowest = (&*number.numerator()).gcd(&*number.denominator()).is_one();
        if is_lowest { Ok(number) } else { Err(damaged()) }
    }

    /// A number that the caller must still find to be in lowest terms. That is cheaper for many at once.
    pub fn raw_number(&mut self) -> Result<Number> {
        let word = self.word()?;
        if word != FRACTION {
            let zigzag = word / 2;
            return Ok(((zigzag >> 1).cast_signed() ^ -(zigzag & 1).cast_signed()).into());
        }
        let numerator = IBig::from_le_bytes(self.bytes()?);
        let denominator = IBig::from_le_bytes(self.bytes()?);
        if denominator <= IBig::ZERO {
            return Err(damaged());
        }
        Ok(Number::from_coprime(numerator, denominator))
    }

    pub fn numbers(&mut self) -> Result<Vec<Number>> {
        (0..self.count::<usize>()?).map(|_| self.number()).collect()
    }
}
