//! Many integers taken modulo word primes and put together again, for products of polynomials and
//! of matrices.
//!
//! Both ways take time quadratic in the length of an integer. So a long one is cut into *pieces* of
//! a few words, which are the coefficients of a polynomial in a power of two.

use crate::kernel::{Isa, narrow::Narrow, ntt};
use crate::number::{Number, inverse_mod};
use dashu_int::{IBig, Sign, UBig, Word};
use std::sync::LazyLock;

pub const WORD_BITS: usize = Word::BITS as usize;
const MOST_PRIMES: usize = 80;
/// The bits that the product of the primes needs beyond those of the integers: one for the sign,
/// and one that keeps a quotient away from a half.
const SPARE_BITS: usize = 2;

/// An integer that costs nothing to make while it is short.
pub enum Integer {
    Short(i128),
    Long(IBig),
}

impl From<Integer> for IBig {
    #[inline]
    fn from(integer: Integer) -> Self {
        match integer {
            Integer::Short(short) => short.into(),
            Integer::Long(long) => long,
        }
    }
}

/// A way to find sums of products of integers.
#[derive(Clone, Copy)]
pub struct Cut {
    /// The words in a piece.
    pub words: usize,
    /// The pieces in each factor.
    pub pieces: [usize; 2],
    /// The first of [`ntt::primes`], enough for each piece of a sum.
    pub primes: &'static [u32],
}

impl Cut {
    /// The cuts into pieces of some lengths, and into one, for sums of so many products of integers
    /// other than 0 with up to `bits`. One that needs too many primes is left out.
    pub fn choices(
        bits: [usize; 2],
        summands: usize,
        lengths: &[usize],
    ) -> impl Iterator<Item = Self> {
        let whole = bits[0].max(bits[1]).div_ceil(WORD_BITS);
        let lengths = lengths.iter().copied().filter(move |&words| words < whole).chain([whole]);
        lengths.filter_map(move |words| {
            let pieces = bits.map(|bits| bits.div_ceil(words * WORD_BITS));
            let summands = summands as u64 * pieces[0].min(pieces[1]) as u64;
            let product_bits: usize = bits.iter().map(|&bits| bits.min(words * WORD_BITS)).sum();
            let sum_bits = product_bits + summands.next_power_of_two().ilog2() as usize;
            Some(Self { words, pieces, primes: primes_for(sum_bits + SPARE_BITS)? })
        })
    }

    /// The pieces in a product.
    pub fn stride(&self) -> usize {
        self.pieces[0] + self.pieces[1] - 1
    }

    /// Nanoseconds for each prime, to reduce or to combine a piece.
    pub fn piece_cost(&self) -> f64 {
        3.0 + self.primes.len() as f64 / 3.5
    }
}

/// The first primes whose product has more than so many bits.
fn primes_for(bits: usize) -> Option<&'static [u32]> {
    static MANY: LazyLock<Vec<u32>> = LazyLock::new(|| ntt::primes().take(MOST_PRIMES).collect());
    let enough = |primes: &'static [u32]| {
        let mut total = 0.0;
        let last = primes.iter().position(|&prime| {
            total += f64::from(prime).log2();
            total > bits as f64
        });
        last.map(|last| &primes[..=last])
    };
    enough(&ntt::PRIMES).or_else(|| enough(&MANY))
}

/// Takes integers modulo a prime above 2^16.
pub struct Reducer {
    field: Narrow,
    /// The residue of the weight of each word in a piece.
    weights: Vec<u32>,
    /// The residue of 2^64.
    radix: u32,
}

impl Reducer {
    /// For pieces of so many words, and at least one.
    pub fn new(field: Narrow, words: usize) -> Self {
        let power_of_two = |exponent: u32| ((1u128 << exponent) % u128::from(field.p)) as u32;
        let step = power_of_two(Word::BITS);
        let weights = std::iter::successors(Some(1), |&weight| Some(field.mul(weight, step)));
        Self { field, weights: weights.take(words.max(1)).collect(), radix: power_of_two(64) }
    }

    /// The residue of one piece.
    #[inline]
    pub fn residue(&self, (sign, words): (Sign, &[Word])) -> u32 {
        let field = self.field;
        let of_word = |word: u64| field.reduce(word as u32, word as f64);
        let mut sum = 0u128;
        for (&word, &weight) in words.iter().zip(&self.weights[..words.len()]) {
            sum += u128::from(word) * u128::from(weight);
        }
        let mut residue = of_word(sum as u64);
        if words.len() > 1 {
            residue = field.add(residue, field.mul(of_word((sum >> 64) as u64), self.radix));
        }
        std::hint::select_unpredictable(sign == Sign::Negative, field.sub(0, residue), residue)
    }

    /// Writes the residues of the pieces of an integer to the start of `image`, `step` apart.
    #[inline]
    pub fn write(&self, integer: &Number, image: &mut [u32], step: usize) {
        if let Some(small) = integer.to_i64()
            && self.weights.len() * WORD_BITS >= 64
        {
            image[0] = self.field.reduce(small as u32, small as f64);
            return;
        }
        let integer = integer.numerator();
        let (sign, words) = integer.as_sign_words();
        for (index, piece) in words.chunks(self.weights.len()).enumerate() {
            image[index * step] = self.residue((sign, piece));
        }
    }
}

/// Finds integers from the residues of their pieces.
///
/// Let M be the product of the primes, and x a piece, which is below M/4 in size. With
/// `y = x * (M/p)^-1 mod p` for each prime, x is `(sum of y * M/p) - t * M`, where t is the integer
/// nearest to the sum of the `y / p`. So no division is needed.
#[derive(Clone)]
pub struct Combiner {
    /// Each prime with `(M/p)^-1` and `1/p`.
    primes: Vec<(Narrow, u32, f64)>,
    /// Each `M/p` and then M, if that fits.
    short: Option<Vec<u128>>,
    /// Row j holds word j of each `M/p`, and comes with word j of M.
    rows: Vec<(Vec<Word>, Word)>,
    /// The words in a piece.
    shift: usize,
    /// Room for the y, for a sum before its carries, and for it after them.
    factors: Vec<u32>,
    columns: Vec<i128>,
    words: Vec<Word>,
}

impl Combiner {
    pub fn new(cut: &Cut) -> Self {
        let modulus = cut.primes.iter().fold(UBig::ONE, |product, &p| product * p);
        let empty_row = |&word: &Word| (vec![0; cut.primes.len()], word);
        let mut rows: Vec<_> = modulus.as_words().iter().map(empty_row).collect();
        let mut primes = Vec::new();
        for (index, &p) in cut.primes.iter().enumerate() {
            let cofactor = &modulus / p;
            for ((row, _), &word) in rows.iter_mut().zip(cofactor.as_words()) {
                row[index] = word;
            }
            let inverse = inverse_mod((&cofactor % p).into(), p.into()) as u32;
            primes.push((Narrow::new(p, Isa::PORTABLE), inverse, 1.0 / f64::from(p)));
        }
        let cofactors =
            |m: u128| cut.primes.iter().map(|&p| m / u128::from(p)).chain([m]).collect();
        let short = u128::try_from(&modulus).ok().map(cofactors);
        let factors = vec![0; primes.len()];
        Self { primes, short, rows, shift: cut.words, factors, columns: vec![], words: vec![] }
    }

    /// Finds each y for the piece at a place of the images, and gives t.
    #[inline]
    fn weigh(&mut self, images: &[Vec<u32>], place: usize) -> u32 {
        let mut quotient = 0.5;
        for ((factor, image), prime) in self.factors.iter_mut().zip(images).zip(&self.primes) {
            let (field, inverse, reciprocal) = *prime;
            *factor = field.mul(image[place], inverse);
            quotient += f64::from(*factor) * reciprocal;
        }
        quotient as u32
    }

    /// The integer with `count` pieces, which lie `step` apart from `first` on in each prime's image.
    #[inline]
    pub fn integer(
        &mut self,
        images: &[Vec<u32>],
        first: usize,
        count: usize,
        step: usize,
    ) -> Integer {
        if count > 1 || self.short.is_none() {
            return Integer::Long(self.long_integer(images, first, count, step));
        }
        let quotient = self.weigh(images, first);
        let short = self.short.as_ref().expect("the modulus is short");
        let mut sum = short[self.factors.len()].wrapping_mul(quotient.into()).wrapping_neg();
        for (&cofactor, &y) in short.iter().zip(&self.factors) {
            sum = sum.wrapping_add(cofactor.wrapping_mul(y.into()));
        }
        Integer::Short(sum as i128)
    }

    fn long_integer(
        &mut self,
        images: &[Vec<u32>],
        first: usize,
        count: usize,
        step: usize,
    ) -> IBig {
        let product = |word: Word, factor: u32| (u128::from(word) * u128::from(factor)) as i128;
        self.columns.clear();
        self.columns.resize((count - 1) * self.shift + self.rows.len(), 0);
        for piece in 0..count {
            let quotient = self.weigh(images, first + piece * step);
            for (column, (row, top)) in
                self.columns[piece * self.shift..].iter_mut().zip(&self.rows)
            {
                let sum: i128 = row.iter().zip(&self.factors).map(|(&w, &y)| product(w, y)).sum();
                *column += sum - product(*top, quotient);
            }
        }
        self.words.clear();
        let mut carry = 0;
        for column in &self.columns {
            carry += column;
            self.words.push(carry as Word);
            carry >>= Word::BITS;
        }
        assert!(carry == 0 || carry == -1, "the integer fits its words");
        // A negative integer has come out in two's complement.
        let is_negative = carry < 0;
        let mut increment = is_negative;
        for word in &mut self.words {
            (*word, increment) = (*word ^ carry as Word).overflowing_add(increment.into());
        }
        IBig::from_parts(Sign::from(is_negative), UBig::from_words(&self.words))
    }
}
