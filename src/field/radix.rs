//! The digits of a code of GF(p^k) for an odd p below 2^64, and arithmetic on them in words.

use crate::arith::Scalar;
use crate::number::Number;
use dashu_base::DivRemAssign;
use dashu_int::UBig;
use smallvec::{SmallVec, smallvec};

/// The digits of an element, or the sums that give those of a product.
type Words = SmallVec<[u64; 32]>;

/// The ring `F_p[a] / (modulus)` on digits.
#[derive(Debug)]
pub struct Radix {
    p: u64,
    degree: usize,
    /// Codes are first cut into *chunks* of so many digits, which fit 32 bits unless one does not.
    chunk_digits: usize,
    chunk: u64,
    /// 2^64 / p, rounded up. It gives exact quotients of 32 bits.
    reciprocal: u64,
    /// The digits of a^k that are not 0, with their places.
    wrapped: Vec<(usize, u64)>,
    /// Whether a word holds the sum of 2k products of digits.
    is_lazy: bool,
}

impl Radix {
    /// `lower` has the coefficients of the monic modulus but the last.
    pub fn new(p: u64, lower: &[Scalar]) -> Self {
        let degree = lower.len();
        let chunk_digits = u64::from(u32::MAX).ilog(p).max(1);
        let terms = lower.iter().enumerate().filter(|(_, c)| !c.is_zero());
        Self {
            p,
            degree,
            chunk_digits: chunk_digits as usize,
            chunk: p.pow(chunk_digits),
            reciprocal: u64::MAX / p + 1,
            wrapped: terms.map(|(place, c)| (place, p - c.word())).collect(),
            is_lazy: p
                .checked_mul(p)
                .and_then(|most| most.checked_mul(2 * degree as u64))
                .is_some(),
        }
    }

    /// Gives `put` each digit with its place, up to the degree.
    #[inline]
    pub fn split(&self, element: &Scalar, mut put: impl FnMut(usize, u64)) {
        let (mut short, mut long) = match element.code().to_i64() {
            Some(short) => (short as u64, None),
            None => (0, Some(element.code().magnitude())),
        };
        let mut place = 0;
        while place < self.degree {
            let end = self.degree.min(place + self.chunk_digits);
            let mut chunk = short;
            if let Some(long) = &mut long {
                chunk = long.div_rem_assign(self.chunk);
            } else if end < self.degree {
                (short, chunk) = (short / self.chunk, short % self.chunk);
            }
            for place in place..end - 1 {
                let quotient = chunk.carrying_mul(self.reciprocal, 0).1;
                put(place, chunk - quotient * self.p);
                chunk = quotient;
            }
            put(end - 1, chunk);
            place = end;
        }
    }

    /// The element that has this digit in each place.
    #[inline]
    pub fn join(&self, digit: impl Fn(usize) -> u64) -> Scalar {
        let chunk_at = |start: usize| {
            let places = start..self.degree.min(start + self.chunk_digits);
            places.rev().fold(0, |chunk, place| chunk * self.p + digit(place))
        };
        let mut short: u64 = 0;
        let mut long: Option<UBig> = None;
        let mut start = self.degree.next_multiple_of(self.chunk_digits);
        while start > 0 {
            start -= self.chunk_digits;
            let chunk = chunk_at(start);
            if let Some(long) = &mut long {
                *long *= self.chunk;
                *long += chunk;
            } else {
                let next = u128::from(short) * u128::from(self.chunk) + u128::from(chunk);
                match u64::try_from(next) {
                    Ok(next) => short = next,
                    Err(_) => long = Some(next.into()),
                }
            }
        }
        match long {
            Some(long) => Scalar::from_code(Number::integer(long)),
            None => Scalar::from_word(short),
        }
    }

    fn digits(&self, element: &Scalar) -> Words {
        let mut digits = smallvec![0; self.degree];
        let places = &mut digits[..];
        self.split(element, |place, digit| places[place] = digit);
        digits
    }

    /// `a - b`, or with `is_sum` `a + b`.
    pub fn combine(&self, a: &Scalar, b: &Scalar, is_sum: bool) -> Scalar {
        let (a, b) = (self.digits(a), self.digits(b));
        let (a, b) = (&a[..], &b[..]);
        self.join(|place| {
            let taken = if is_sum { self.p - b[place] } else { b[place] };
            let (difference, borrow) = a[place].overflowing_sub(taken);
            std::hint::select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
        })
    }

    /// Something that is congruent to `sum + a * b`.
    #[inline]
    fn add_product(&self, sum: u64, a: u64, b: u64) -> u64 {
        if self.is_lazy {
            return sum + a * b;
        }
        ((u128::from(sum) + u128::from(a) * u128::from(b)) % u128::from(self.p)) as u64
    }

    pub fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        let b = self.digits(b);
        let mut sums: Words = smallvec![0; 2 * self.degree - 1];
        let (b, sums) = (&b[..], &mut sums[..]);
        self.split(a, |place, a| {
            for (sum, &b) in sums[place..].iter_mut().zip(b) {
                *sum = self.add_product(*sum, a, b);
            }
        });
        for shift in (0..self.degree - 1).rev() {
            let top = sums[self.degree + shift] % self.p;
            for &(place, digit) in &self.wrapped {
                sums[shift + place] = self.add_product(sums[shift + place], top, digit);
            }
        }
        self.join(|place| sums[place] % self.p)
    }
}
