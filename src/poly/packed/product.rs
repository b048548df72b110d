//! Products over any field, as products over the integers: the choice between the routes.

use super::dense::Plan;
use super::sparse::Pairs;
use super::{Key, Sink, Term, span, univariate};
use crate::arith::Scalar;
use crate::arith::integers::Integer;
use crate::control::Control;
use crate::error::Result;
use crate::field::Field;
use crate::poly::product::{MAX_PRODUCTS, TERM_BYTES, check_products};
use dashu_base::BitTest;
use dashu_int::IBig;
use std::borrow::Cow;
use std::ops::Range;

/// Nanoseconds for a product of coefficients and its sum: of words, of long integers beside the
/// products of their words, and of elements at the least.
const WORD_COST: f64 = 1.2;
const INTEGER_COST: f64 = 30.0;
const ELEMENT_COST: f64 = 100.0;
/// A common denominator of so many bits always pays.
const SHORT_DENOMINATOR: usize = 512;
/// About so many keys go with each monomial that occurs in a dense product in a few variables.
const KEYS_PER_TERM: f64 = 8.0;

/// The part of a product that is wanted, and its limits.
pub struct Part<'a> {
    pub keys: Range<Key>,
    /// The products of terms that count against the limit, if they are formed one by one.
    pub products: f64,
    /// The memory of a term of the result.
    pub term_bytes: f64,
    /// What the work is called in an error.
    pub name: &'static str,
    pub control: &'a Control,
}

impl Part<'_> {
    pub(super) fn check_limit(&self) -> Result<()> {
        check_products(self.products)
    }

    /// Stops if the work is cancelled, or if so many terms and further bytes are too much.
    pub(super) fn attend(&self, terms: usize, bytes: f64) -> Result<()> {
        self.control.check()?;
        self.control.reserve(terms as f64 * self.term_bytes + bytes, || self.name.into())
    }
}

/// The terms of `a` that give one of the keys with some term of `b`, as far as the ends of `b` tell.
fn trimmed<'a>(a: &'a [Term], b: &[Term], keys: &Range<Key>) -> &'a [Term] {
    let (Some(first), Some(last)) = (b.first(), b.last()) else { return &[] };
    let a = &a[..a.partition_point(|term| term.0 + first.0 < keys.end)];
    &a[a.partition_point(|term| term.0 + last.0 < keys.start)..]
}

/// Gives the terms of a part of a product to `sink`, by increasing key.
pub fn multiply(
    field: &Field,
    [a, b]: [&[Term]; 2],
    part: &Part,
    sink: Sink<Scalar>,
) -> Result<()> {
    let a = trimmed(a, b, &part.keys);
    let b = trimmed(b, a, &part.keys);
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if a.is_empty() {
        return Ok(());
    }
    if [a, b].iter().all(|terms| univariate::suits(field, terms.len(), span(terms), part.control)) {
        return univariate::multiply(field, [a, b], part, sink);
    }
    let Some(denominators) = denominators(field, [a, b], part.control) else {
        let add_product = |sum: &mut Sum, a: &Scalar, b: &Scalar| {
            sum.0 = field.add(&sum.0, &field.mul(a, b));
        };
        let pairs = Pairs::new(a, b, &part.keys);
        let each = ELEMENT_COST * (part.term_bytes / TERM_BYTES).powi(2);
        return pairs.sum([a, b], each, add_product, part, &mut |key, sum| sink(key, sum.0));
    };

    let a = lifted(field, a, &denominators[0], part)?;
    let b = lifted(field, b, &denominators[1], part)?;
    let stride = stride(field);
    let denominator = &denominators[0] * &denominators[1];
    let mut give = |key: Key, element: Scalar| {
        if !element.is_zero() {
            sink(key, element);
        }
    };
    // Lowest terms can take long. After a cancellation they are skipped, and the result is dropped.
    let is_wanted = || !part.control.is_cancelled();
    if stride == 1 {
        multiply_integers([&a, &b], part, &mut |key, integer| {
            if is_wanted() {
                give(key, field.lower(integer, &denominator));
            }
        })?;
        return part.control.check();
    }
    let keys = part.keys.start * stride as Key..part.keys.end.saturating_mul(stride as Key);
    let spread = Part { keys, term_bytes: part.term_bytes / stride as f64, ..*part };
    let (mut current, mut digits) = (0, Vec::new());
    multiply_integers([&a, &b], &spread, &mut |key, integer| {
        if key - current * stride as Key >= stride as Key {
            if !digits.is_empty() && is_wanted() {
                give(current, field.lower_polynomial(std::mem::take(&mut digits), &denominator));
            }
            digits.clear();
            digits.reserve(stride);
            current = key / stride as Key;
        }
        digits.resize_with((key - current * stride as Key) as usize, || Integer::Short(0));
        digits.push(integer);
    })?;
    give(current, field.lower_polynomial(digits, &denominator));
    part.control.check()
}

/// The powers of the generator in a product of two elements, before it is reduced.
fn stride(field: &Field) -> usize {
    2 * field.degree() - 1
}

/// A multiple with integer coefficients. The power of the generator is the lowest digit of its keys.
fn lifted<'a>(
    field: &Field,
    terms: &'a [Term],
    denominator: &IBig,
    part: &Part,
) -> Result<Cow<'a, [Term]>> {
    if denominator.is_one() && field.lifts_to_codes() {
        return Ok(Cow::Borrowed(terms));
    }
    let bytes = field.degree() * (size_of::<Term>() + denominator.bit_len() / 8);
    part.attend(0, terms.len() as f64 * bytes as f64)?;
    let stride = stride(field) as Key;
    let mut integers = Vec::with_capacity(terms.len());
    for (key, element) in terms {
        part.control.check()?;
        field.lift(element, denominator, |power, integer| {
            integers.push((key * stride + power as Key, Scalar::from_code(integer)));
        });
    }
    Ok(Cow::Owned(integers))
}

/// A common denominator for each factor, unless the field's own arithmetic is quicker than that of
/// integers.
fn denominators(field: &Field, [a, b]: [&[Term]; 2], control: &Control) -> Option<[IBig; 2]> {
    let products_per_key = a.len() as f64 * b.len() as f64 / (span(a) + span(b)) as f64;
    if let Some(cost) = field.packed_product_cost() {
        let lifted_cost = control.tuning.through_primes * 2.0 * field.degree() as f64;
        if products_per_key * (cost as f64) < lifted_cost {
            return None;
        }
    }
    // The denominator of a coefficient of the product is at most that of all its summands.
    let summands = (KEYS_PER_TERM * products_per_key).clamp(1.0, a.len() as f64);
    let common = |terms: &[Term]| {
        let elements = || terms.iter().map(|term| &term.1);
        let longest = if field.elements_grow() { elements().map(Scalar::bits).max()? } else { 0 };
        let most_bits = 2.0 * summands * (longest * field.degree()) as f64;
        field.common_denominator(elements(), SHORT_DENOMINATOR.max(most_bits as usize))
    };
    Some([common(a)?, common(b)?])
}

fn multiply_integers(factors: [&[Term]; 2], part: &Part, sink: Sink<Integer>) -> Result<()> {
    let [a, b] = factors;
    let sizes = factors.map(|terms| {
        let bits = terms.iter().map(|term| term.1.code().bits());
        bits.fold((0, 0.0), |(most, total), bits| (bits.max(most), total + bits as f64))
    });
    let bits = sizes.map(|(most, _)| most);
    let are_words = bits.iter().all(|&bits| bits < 64);
    let [a_words, b_words] = [0, 1].map(|i| 1.0 + sizes[i].1 / factors[i].len() as f64 / 64.0);
    let each = if are_words { WORD_COST } else { INTEGER_COST + a_words * b_words };
    let pairs = Pairs::new(a, b, &part.keys);

    let is_forced = part.products > MAX_PRODUCTS;
    let rival = pairs.cost(each) / part.control.tuning.through_primes;
    if let Some(plan) =
        Plan::new(factors, bits, &part.keys, if is_forced { f64::MAX } else { rival })
        && (is_forced || part.control.allows(2.0 * plan.bytes()))
    {
        return plan.multiply(factors, part, sink);
    }
    if !are_words {
        let add_product = |sum: &mut IBig, a: &Scalar, b: &Scalar| {
            *sum += &*a.code().numerator() * &*b.code().numerator();
        };
        let sink = &mut |key, sum| sink(key, Integer::Long(sum));
        return pairs.sum(factors, each, add_product, part, sink);
    }
    let word = |(key, integer): &Term| (*key, integer.code().to_i64().expect("it is a word"));
    let [a, b] = factors.map(|terms| terms.iter().map(word).collect::<Vec<_>>());
    if bits[0] + bits[1] + (a.len().ilog2() as usize) < 63 {
        let add_product = |sum: &mut i64, a: &i64, b: &i64| *sum += a * b;
        let sink = &mut |key, sum: i64| sink(key, Integer::Short(sum.into()));
        return pairs.sum([&a, &b], each, add_product, part, sink);
    }
    pairs.sum([&a, &b], each, WordSum::add_product, part, &mut |key, sum| sink(key, sum.value()))
}

/// A sum of elements.
#[derive(PartialEq)]
struct Sum(Scalar);

impl Default for Sum {
    fn default() -> Self {
        Self(Scalar::ZERO)
    }
}

/// A sum of products of words: `low + wraps * 2^128`.
#[derive(Default, PartialEq)]
struct WordSum {
    low: i128,
    wraps: i64,
}

impl WordSum {
    #[inline]
    fn add_product(&mut self, a: &i64, b: &i64) {
        let has_wrapped;
        (self.low, has_wrapped) = self.low.overflowing_add(i128::from(*a) * i128::from(*b));
        if has_wrapped {
            std::hint::cold_path();
            self.wraps += if self.low < 0 { 1 } else { -1 };
        }
    }

    fn value(self) -> Integer {
        match self.wraps {
            0 => Integer::Short(self.low),
            wraps => Integer::Long((IBig::from(wraps) << 128) + self.low),
        }
    }
}
