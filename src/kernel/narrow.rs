//! Vectors modulo a prime below 2^31, written on lanes or so that the compiler vectorises them.

use super::Isa;
use super::lanes::{Lanes, with_lanes};

/// Adding 2^52 + 2^51 to a double below 2^51 in size leaves the nearest integer in the low bits.
const ROUND: f64 = (3u64 << 51) as f64;

/// For a shorter vector, the division that makes a [`Factor`] costs more than it saves.
const LEAST_FOR_FACTOR: usize = 4;
/// For a shorter one, the next operation would wait for the overlapping stores at its end.
const LEAST_FOR_LANES: usize = 64;

/// A prime below 2^31, so that the sum of two residues fits a word.
#[derive(Clone, Copy, Debug)]
pub struct Narrow {
    pub p: u32,
    reciprocal: f64,
    pub isa: Isa,
}

/// A residue with Shoup's quotient, which makes products by it cheap.
#[derive(Clone, Copy, Debug, Default)]
pub struct Factor {
    pub(super) value: u32,
    pub(super) quotient: u32,
}

impl Narrow {
    pub fn new(p: u32, isa: Isa) -> Self {
        debug_assert!(p < 1 << 31);
        Self { p, reciprocal: 1.0 / f64::from(p), isa }
    }

    /// Brings a value below 2p under p. If it is there already, the difference wraps and is larger.
    #[inline(always)]
    pub fn shrink(self, x: u32) -> u32 {
        x.min(x.wrapping_sub(self.p))
    }

    #[inline(always)]
    pub fn add(self, a: u32, b: u32) -> u32 {
        self.shrink(a.wrapping_add(b))
    }

    #[inline(always)]
    pub fn sub(self, a: u32, b: u32) -> u32 {
        self.lift(a.wrapping_sub(b))
    }

    /// Brings a signed value between -p and p to its residue.
    #[inline(always)]
    fn lift(self, x: u32) -> u32 {
        x.min(x.wrapping_add(self.p))
    }

    /// The residue of an integer, from its low word and a double within 2^-51 of it relatively.
    /// The integer is less than 2^49 times p in size, so the quotient is off by less than 3/4.
    #[inline(always)]
    pub fn reduce(self, low: u32, approximate: f64) -> u32 {
        let quotient = (approximate * self.reciprocal + ROUND).to_bits() as u32;
        self.lift(low.wrapping_sub(quotient.wrapping_mul(self.p)))
    }

    #[inline(always)]
    pub fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(a.wrapping_mul(b), f64::from(a as i32) * f64::from(b as i32))
    }

    /// The representative of least absolute value.
    #[inline(always)]
    pub fn centre(self, a: u32) -> i32 {
        let half = (self.p / 2) as i32;
        let excess = if a as i32 > half { self.p as i32 } else { 0 };
        (a as i32).wrapping_sub(excess)
    }

    /// Shoup's quotient is `value * 2^32 / p`, rounded down.
    #[inline(always)]
    pub fn factor(self, value: u32) -> Factor {
        Factor { value, quotient: ((u64::from(value) << 32) / u64::from(self.p)) as u32 }
    }

    /// The product with any word, as a value below 2p.
    #[inline(always)]
    pub fn times_lazy(self, factor: Factor, x: u32) -> u32 {
        let quotient = (u64::from(x).wrapping_mul(factor.quotient.into()) >> 32) as u32;
        x.wrapping_mul(factor.value).wrapping_sub(quotient.wrapping_mul(self.p))
    }

    /// The product with any word.
    #[inline(always)]
    pub fn times(self, factor: Factor, x: u32) -> u32 {
        self.shrink(self.times_lazy(factor, x))
    }

    /// `y -= c * x`
    #[inline]
    pub fn sub_scaled(self, y: &mut [u32], c: u32, x: &[u32]) {
        if x.len() < LEAST_FOR_FACTOR {
            for (y, &x) in y.iter_mut().zip(x) {
                *y = self.sub(*y, self.mul(c, x));
            }
            return;
        }
        let c = self.factor(c);
        let length = y.len().min(x.len());
        if length < LEAST_FOR_LANES {
            return self.zip(
                y,
                x,
                #[inline(always)]
                move |y, x| self.sub(y, self.times(c, x)),
            );
        }
        self.sub_scaled_long(&mut y[..length], c, &x[..length]);
    }

    /// It is a function of its own so that short rows are still handled inline.
    #[inline(never)]
    fn sub_scaled_long(self, y: &mut [u32], c: Factor, x: &[u32]) {
        with_lanes!(self.isa, |lanes| self.sub_scaled_on(lanes, y, c, x));
    }

    #[inline(always)]
    fn sub_scaled_on<L: Lanes>(self, lanes: L, y: &mut [u32], c: Factor, x: &[u32]) {
        #[inline(always)]
        fn difference<L: Lanes>(lanes: L, p: u32, y: &[u32], c: Factor, x: &[u32]) -> L::Words {
            let x = lanes.load(x);
            let quotient = lanes.split(lanes.products(x, lanes.splat(c.quotient)))[1];
            let lazy = lanes.sub(lanes.mul(x, c.value), lanes.mul(quotient, p));
            let product = lanes.lift(lanes.sub(lazy, lanes.splat(p)), p);
            lanes.lift(lanes.sub(lanes.load(y), product), p)
        }
        let p = self.p;
        let last = y.len() - L::COUNT;
        lanes.run(
            #[inline(always)]
            move || {
                // The last vector overlaps the one before, so it is found first and stored last.
                let end = difference(lanes, p, &y[last..], c, &x[last..]);
                let x = &x[..y.len()];
                let mut at = 0;
                while at < last {
                    let words = difference(lanes, p, &y[at..], c, &x[at..]);
                    lanes.store(&mut y[at..], words);
                    at += L::COUNT;
                }
                lanes.store(&mut y[last..], end);
            },
        );
    }

    /// `y += x`
    pub fn add_each(self, y: &mut [u32], x: &[u32]) {
        self.zip(
            y,
            x,
            #[inline(always)]
            move |y, x| self.add(y, x),
        );
    }

    /// `(y, x) = (y + x, y - x)`, entry by entry.
    pub fn butterflies(self, y: &mut [u32], x: &mut [u32]) {
        self.isa.run(
            #[inline(always)]
            move || {
                for (y, x) in y.iter_mut().zip(x) {
                    (*y, *x) = (self.add(*y, *x), self.sub(*y, *x));
                }
            },
        );
    }

    /// `y *= c`
    pub fn scale(self, y: &mut [u32], c: u32) {
        let c = self.factor(c);
        self.isa.run(
            #[inline(always)]
            move || {
                for y in y {
                    *y = self.times(c, *y);
                }
            },
        );
    }

    /// `y *= x`, entry by entry.
    pub fn mul_each(self, y: &mut [u32], x: &[u32]) {
        self.zip(
            y,
            x,
            #[inline(always)]
            move |y, x| self.mul(y, x),
        );
    }

    /// `y += a * b`, entry by entry.
    pub fn add_products(self, y: &mut [u32], a: &[u32], b: &[u32]) {
        self.isa.run(
            #[inline(always)]
            move || {
                for ((y, &a), &b) in y.iter_mut().zip(a).zip(b) {
                    *y = self.add(*y, self.mul(a, b));
                }
            },
        );
    }

    /// `y = op(y, x)`, entry by entry.
    #[inline(always)]
    pub fn zip(self, y: &mut [u32], x: &[u32], op: impl Fn(u32, u32) -> u32) {
        self.isa.run(
            #[inline(always)]
            move || {
                for (y, &x) in y.iter_mut().zip(x) {
                    *y = op(*y, x);
                }
            },
        );
    }
}

#[test]
fn row_operations_agree_with_the_definition_around_the_ends_of_vectors() {
    let mut random = crate::random::Random(6);
    for p in [2, 3, 32003, u32::MAX >> 1] {
        let mut residue = || [0, p - 1, random.word() as u32 % p][random.word() as usize % 3];
        for length in (0..10).chain(LEAST_FOR_LANES - 1..LEAST_FOR_LANES + 10) {
            let (y, x): (Vec<_>, Vec<_>) = (0..length).map(|_| (residue(), residue())).unzip();
            let c = residue();
            let difference = |(&y, &x): (&u32, &u32)| {
                ((u64::from(y) + u64::from(p - c) * u64::from(x)) % u64::from(p)) as u32
            };
            let expected: Vec<_> = y.iter().zip(&x).map(difference).collect();
            for isa in [Isa::PORTABLE, Isa::detect()] {
                let mut found = y.clone();
                Narrow::new(p, isa).sub_scaled(&mut found, c, &x);
                assert_eq!(found, expected, "modulo {p}");
            }
        }
    }
}
