//! Fields and their elements from stored bytes.

use super::Reader;
use crate::arith::{Bits, Scalar, Vector};
use crate::error::{Result, ensure};
use crate::field::{Field, check_name};
use crate::modular::are_in_lowest_terms;
use crate::number::Number;
use crate::value::stored::damaged;

impl Reader<'_> {
    pub(super) fn field(&mut self) -> Result<Field> {
        let start = self.cursor.0;
        if let Some((bytes, field)) = &self.last_field
            && start.starts_with(bytes)
        {
            self.cursor.take(bytes.len())?;
            return Ok(field.clone());
        }
        let (base, degree) = self.base_and_degree()?;
        let field = if self.cursor.flag()? {
            let generator = self.cursor.text()?;
            check_name(generator)?;
            let modulus: Vec<_> =
                self.cursor.numbers()?.into_iter().map(Scalar::from_code).collect();
            self.check_elements(&base, &modulus)?;
            let is_monic = degree > 1 && modulus.len() == degree + 1 && modulus[degree].is_one();
            ensure(is_monic, || "a modulus is not monic of its degree".into())?;
            base.extended_by(modulus, generator, self.control)?.ok_or_else(damaged)?
        } else if base.is_rationals() && degree > 1 {
            return Err(damaged());
        } else {
            base.standard_extension(degree, self.control)?
        };
        self.last_field = Some((&start[..start.len() - self.cursor.0.len()], field.clone()));
        Ok(field)
    }

    /// Q or a prime field, and a degree over it that is within the limits.
    fn base_and_degree(&mut self) -> Result<(Field, usize)> {
        let characteristic = self.cursor.number()?;
        let degree = usize::from(self.cursor.count::<u16>()?);
        if characteristic.is_zero() {
            return if degree > 0 { Ok((Field::rationals(), degree)) } else { Err(damaged()) };
        }
        let (base, 1) = Field::split_size(&characteristic)? else { return Err(damaged()) };
        if degree != 1 {
            Field::split_size(&characteristic.pow(&Number::integer(degree))?)?;
        }
        Ok((base, degree))
    }

    /// Elements at the width that their field needs.
    pub(super) fn vector(&mut self, field: &Field) -> Result<Vector> {
        self.control.check()?;
        if field.is_f2() {
            return Ok(self.bits()?.into());
        }
        match field.size().and_then(|size| size.to_i64()) {
            Some(size) if size < 1 << 31 => Ok(self.codes::<u32>(size)?.into()),
            Some(size) => Ok(self.codes::<u64>(size)?.into()),
            None => {
                let elements = self.list(|reader| reader.raw_scalar(field))?;
                self.check_elements(field, &elements)?;
                Ok(elements.into())
            }
        }
    }

    fn bits(&mut self) -> Result<Bits> {
        let length: usize = self.cursor.count()?;
        let (words, _) = self.cursor.take(length.div_ceil(64) * 8)?.as_chunks();
        let words: Vec<_> = words.iter().copied().map(u64::from_le_bytes).collect();
        let past_the_end = words.get(length / 64).map_or(0, |last| last >> (length % 64));
        if past_the_end == 0 { Ok(Bits::new(words, length)) } else { Err(damaged()) }
    }

    /// Elements of a field whose size fits the type.
    fn codes<E: TryFrom<i64>>(&mut self, size: i64) -> Result<Vec<E>> {
        self.list(|reader| {
            let code = reader.cursor.raw_number()?.to_i64().filter(|code| (0..size).contains(code));
            code.and_then(|code| E::try_from(code).ok()).ok_or_else(damaged)
        })
    }

    /// What [`Self::check_elements`] must still find to be an element.
    pub(super) fn raw_scalar(&mut self, field: &Field) -> Result<Scalar> {
        if field.is_number_field() {
            return Ok(Scalar::from_rationals(self.list(|reader| reader.cursor.raw_number())?));
        }
        Ok(Scalar::from_code(self.cursor.raw_number()?))
    }

    pub(super) fn check_elements(&self, field: &Field, elements: &[Scalar]) -> Result<()> {
        let are_elements = field.holds(&elements.to_vec().into())
            && are_in_lowest_terms(elements.iter().flat_map(Scalar::rationals), self.control)?;
        ensure(are_elements, || format!("a number is no element of {field}"))
    }
}
