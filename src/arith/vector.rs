//! A vector of field elements whose type is known only at run time.

use super::entry::with_entries;
use super::{Bits, Entry, Holder, Scalar, Typed};
use crate::number::Number;
use std::borrow::Cow;

struct Vectors;

impl Holder for Vectors {
    type Of<E: Entry> = Vec<E>;
}

/// Field elements at the width that their field needs.
pub struct Vector(Store);

enum Store {
    Entries(Typed<Vectors>),
    /// Elements of F2 may be held either way.
    Packed(Bits),
}

impl<E: Entry> From<Vec<E>> for Vector {
    fn from(entries: Vec<E>) -> Self {
        Self(Store::Entries(E::pack::<Vectors>(entries)))
    }
}

impl From<Bits> for Vector {
    fn from(bits: Bits) -> Self {
        Self(Store::Packed(bits))
    }
}

impl Clone for Vector {
    fn clone(&self) -> Self {
        match &self.0 {
            Store::Entries(typed) => with_entries!(typed, |entries| entries.clone().into()),
            Store::Packed(bits) => bits.clone().into(),
        }
    }
}

impl std::fmt::Debug for Vector {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl Vector {
    pub fn len(&self) -> usize {
        match &self.0 {
            Store::Entries(typed) => with_entries!(typed, |entries| entries.len()),
            Store::Packed(bits) => bits.len(),
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Scalar {
        match &self.0 {
            Store::Entries(typed) => with_entries!(typed, |entries| entries[index].to_scalar()),
            Store::Packed(bits) => bits.get(index).into(),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Scalar> + ExactSizeIterator + '_ {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The positions where the entry is not zero, increasing.
    pub fn nonzero(&self) -> Vec<usize> {
        match &self.0 {
            Store::Entries(_) => self.nonzero_among(0..self.len()),
            Store::Packed(bits) => {
                let mut positions = Vec::with_capacity(bits.count_ones());
                bits.ones().for_each(|position| positions.push(position));
                positions
            }
        }
    }

    /// Those of some distinct positions where the entry is not zero. Over small fields zeros come
    /// at random, so the loops have no branch on them.
    pub fn nonzero_among(&self, positions: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut kept = vec![0; self.len()];
        let mut count = 0;
        match &self.0 {
            Store::Entries(typed) => with_entries!(typed, |entries| {
                for at in positions {
                    kept[count] = at;
                    count += usize::from(!entries[at].is_zero());
                }
            }),
            Store::Packed(bits) => {
                for at in positions {
                    kept[count] = at;
                    count += usize::from(bits.get(at));
                }
            }
        }
        kept.truncate(count);
        kept
    }

    /// Whether each entry has a code that is a natural number below `size`, which is 2 or more.
    pub fn has_codes_below(&self, size: &Number) -> bool {
        let is_below = |code: &Number| code.is_integer() && !code.is_negative() && code < size;
        match &self.0 {
            Store::Entries(_) => self.iter().all(|entry| entry.as_code().is_some_and(is_below)),
            Store::Packed(_) => true,
        }
    }

    /// The entries at some positions.
    pub fn select(&self, positions: &[usize]) -> Self {
        fn pick<E: Entry>(entries: &[E], positions: &[usize]) -> Vector {
            positions.iter().map(|&at| entries[at].clone()).collect::<Vec<_>>().into()
        }
        match &self.0 {
            Store::Entries(typed) => with_entries!(typed, |entries| pick(entries, positions)),
            Store::Packed(bits) => {
                let picked: Vec<_> = positions.iter().map(|&at| u32::from(bits.get(at))).collect();
                Bits::pack(&picked).into()
            }
        }
    }

    /// The entries as `E`, without a copy if they are stored so.
    pub fn typed<E: Entry>(&self) -> Cow<'_, [E]> {
        match &self.0 {
            Store::Entries(typed) => match E::unpack(typed) {
                Some(entries) => Cow::Borrowed(entries),
                None => self.iter().map(|scalar| E::from_scalar(&scalar)).collect(),
            },
            Store::Packed(bits) => Cow::Owned(bits.unpack()),
        }
    }

    /// Elements of F2 as bits, without a copy if they are stored so.
    pub fn bits(&self) -> Cow<'_, Bits> {
        match &self.0 {
            Store::Entries(typed) => {
                Cow::Owned(with_entries!(typed, |entries| Bits::pack(entries)))
            }
            Store::Packed(bits) => Cow::Borrowed(bits),
        }
    }
}
