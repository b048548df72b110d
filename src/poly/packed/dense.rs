//! Products of polynomials with integer coefficients, by transforms modulo word primes.
//!
//! Long coefficients are cut into pieces. The position of a piece is one more digit of the key.

use super::{Key, Part, Sink, Term, span};
use crate::arith::integers::{Combiner, Cut, Integer, Reducer};
use crate::error::{Error, Result};
use crate::kernel::{narrow::Narrow, ntt};
use crate::parallel;
use std::ops::Range;

/// Pieces of so many words cost about the same. One of them may just fill a power of two.
const PIECES: [usize; 8] = [1, 2, 3, 4, 5, 6, 7, 8];
/// The shortest transform.
const LEAST_LENGTH: usize = 8;
/// The length from which the primes are shared between threads.
const PARALLEL_LENGTH: usize = 1 << 15;
/// Residues between two looks at the control.
const PATIENCE: usize = 1 << 14;

/// Nanoseconds for each prime: once, and for each entry and each level of a convolution.
const PRIME_COST: f64 = 600.0;
const STEP_COST: f64 = 0.4;

/// How a product is laid out in cyclic convolutions.
pub struct Plan {
    cut: Cut,
    length: usize,
    /// The entries of the product past `length`. They wrap around onto as many at its start, which
    /// a short convolution finds again. That is quicker than twice the length.
    excess: usize,
    /// The keys that are wanted, counted from the least of the whole product.
    wanted: Range<usize>,
    /// In nanoseconds.
    cost: f64,
}

impl Plan {
    /// The quickest plan, if there is one that costs less than `rival`. The factors have terms, with
    /// coefficients of up to `bits`.
    pub fn new(
        [a, b]: [&[Term]; 2],
        bits: [usize; 2],
        keys: &Range<Key>,
        rival: f64,
    ) -> Option<Self> {
        let total = span(a) + span(b) - 1;
        let [start, end] =
            [keys.start, keys.end].map(|key| key.saturating_sub(a[0].0 + b[0].0).min(total));
        // What wraps around must land below the wanted keys.
        let unwrapped = end.max(total - start).max(span(a)).max(span(b));
        if unwrapped > ntt::MAX_LENGTH as Key || unwrapped as f64 + PRIME_COST > rival {
            return None;
        }
        let wanted = start as usize..end as usize;
        let plan = |cut: Cut| {
            let entries = cut.stride().checked_mul(unwrapped as usize)?;
            let mut length = entries.checked_next_power_of_two()?.max(LEAST_LENGTH);
            let mut excess = 0;
            let longer = span(a).max(span(b)) as usize * cut.stride();
            if start == 0
                && length >= 8 * LEAST_LENGTH
                && longer <= length / 2
                && entries <= length / 8 * 5
            {
                length /= 2;
                excess = entries - length;
            }
            if cut.primes.iter().any(|&prime| length > ntt::max_length(prime)) {
                return None;
            }
            let results = wanted.len().min(4 * (a.len() + b.len())) * cut.stride();
            let pieces = a.len() * cut.pieces[0] + b.len() * cut.pieces[1] + results;
            let steps = (length + 3 * excess) as f64 * f64::from(length.ilog2());
            let each = PRIME_COST + steps * STEP_COST + pieces as f64 * cut.piece_cost();
            Some(Self {
                cut,
                length,
                excess,
                wanted: wanted.clone(),
                cost: cut.primes.len() as f64 * each,
            })
        };
        let plans = Cut::choices(bits, a.len().min(b.len()), &PIECES).filter_map(plan);
        plans.min_by(|a, b| a.cost.total_cmp(&b.cost)).filter(|plan| plan.cost < rival)
    }

    /// The memory of the images, of the second factors and of the roots of unity.
    pub fn bytes(&self) -> f64 {
        let primes = self.cut.primes.len();
        let at_once = primes.min(parallel::threads());
        (self.length + self.excess) as f64 * (5 * primes + 8 * at_once + 4) as f64
    }

    /// A factor modulo a prime.
    fn image(&self, terms: &[Term], reducer: &Reducer) -> Vec<u32> {
        let mut image = vec![0; self.length + self.excess];
        for (key, coefficient) in terms {
            let first = (key - terms[0].0) as usize * self.cut.stride();
            reducer.write(coefficient.code(), &mut image[first..], 1);
        }
        image
    }

    /// Multiplies the image `a` by `b`, which is spoilt.
    fn convolve(&self, field: Narrow, a: &mut [u32], b: &mut [u32]) {
        let Self { length, excess, .. } = *self;
        if excess == 0 {
            return ntt::convolve(field.isa, field.p, a, b);
        }
        let [mut start, mut other] = [&*a, &*b].map(|image| {
            let mut start = image[..excess].to_vec();
            start.resize((2 * excess).next_power_of_two().max(LEAST_LENGTH), 0);
            start
        });
        ntt::convolve(field.isa, field.p, &mut start, &mut other);
        let (cyclic, past) = a.split_at_mut(length);
        ntt::convolve(field.isa, field.p, cyclic, &mut b[..length]);
        for ((sum, past), own) in cyclic.iter_mut().zip(past).zip(start) {
            (*sum, *past) = (own, field.sub(*sum, own));
        }
    }

    /// Gives the wanted coefficients to `sink` by increasing key, without most of those that are 0.
    pub fn multiply(&self, [a, b]: [&[Term]; 2], part: &Part, sink: Sink<Integer>) -> Result<()> {
        part.attend(0, self.bytes())?;
        let modulo = |index: usize| {
            let field = Narrow::new(self.cut.primes[index], part.control.tuning.isa);
            let reducer = Reducer::new(field, self.cut.words);
            let (mut product, mut other) = (self.image(a, &reducer), self.image(b, &reducer));
            part.control.check()?;
            self.convolve(field, &mut product, &mut other);
            part.control.check()?;
            Ok(product)
        };
        let count = self.cut.primes.len();
        let images: Vec<_> = if self.length < PARALLEL_LENGTH {
            (0..count).map(modulo).collect::<Result<_>>()?
        } else {
            parallel::try_map::<_, Error>(count, 1, &modulo)?
        };

        // Most coefficients in several variables are 0, and so are the top pieces of many others.
        let mut marks = images[0].clone();
        for image in &images[1..] {
            marks.iter_mut().zip(image).for_each(|(mark, residue)| *mark |= residue);
        }
        let mut combiner = Combiner::new(&self.cut);
        let stride = self.cut.stride();
        let (mut found, mut work) = (0, 0);
        let (mut place, end) = (self.wanted.start * stride, self.wanted.end * stride);
        while let Some(zeros) = marks[place..end].iter().position(|&mark| mark != 0) {
            let position = (place + zeros) / stride;
            let first = position * stride;
            place = first + stride;
            let pieces = stride - marks[first..place].iter().rev().take_while(|&&m| m == 0).count();
            sink(a[0].0 + b[0].0 + position as Key, combiner.integer(&images, first, pieces, 1));
            (found, work) = (found + 1, work + count * pieces);
            if work > PATIENCE {
                work = 0;
                part.attend(found, self.bytes())?;
            }
        }
        part.attend(found, self.bytes())
    }
}
