//! Logarithm tables for GF(p^k) with at most 2^16 elements.

use super::extension::Extension;
use crate::arith::Scalar;

/// The most elements: a code must fit 16 bits.
const MAX_SIZE: u32 = 1 << 16;

/// Products, inverses and sums by look-up.
#[derive(Debug)]
pub struct Tables {
    pub p: u32,
    pub degree: usize,
    /// The order of the multiplicative group.
    order: u32,
    /// Zero has the logarithm `2 * order`, which leads into the zeros at the end of `exp`.
    log: Vec<u32>,
    /// The powers of a primitive element twice over, then zeros.
    exp: Vec<u16>,
    /// The logarithm of 1 + g^i.
    zech: Vec<u32>,
}

impl Tables {
    /// `None` for a field that is too large.
    pub fn new(ring: &Extension) -> Option<Self> {
        let size = u32::try_from(ring.size()).ok().filter(|&size| size <= MAX_SIZE)?;
        let p = ring.generator().word() as u32;
        let primitive =
            (p..size).map(|g| Scalar::from_word(g.into())).find(|g| ring.is_primitive(g));
        let primitive = primitive.expect("a finite field has a primitive element");
        let order = size - 1;
        let mut log = vec![2 * order; size as usize];
        let mut exp = vec![0; 4 * order as usize + 1];
        let mut power = Scalar::ONE;
        for i in 0..order as usize {
            let index = power.word() as usize;
            log[index] = i as u32;
            exp[i] = index as u16;
            exp[i + order as usize] = index as u16;
            power = ring.mul(&power, &primitive);
        }
        // Adding 1 changes the lowest digit alone.
        let plus_one = |x: u32| if x % p == p - 1 { x + 1 - p } else { x + 1 };
        let zech =
            exp[..order as usize].iter().map(|&x| log[plus_one(x.into()) as usize]).collect();
        Some(Self { p, degree: ring.degree(), order, log, exp, zech })
    }

    /// The number of elements.
    pub fn size(&self) -> usize {
        self.log.len()
    }

    #[inline]
    pub fn log(&self, a: u32) -> u32 {
        self.log[a as usize]
    }

    /// The element with the sum of two logarithms.
    #[inline]
    pub fn exp(&self, log: u32) -> u32 {
        self.exp[log as usize].into()
    }

    #[inline]
    pub fn mul(&self, a: u32, b: u32) -> u32 {
        self.exp(self.log(a) + self.log(b))
    }

    /// The inverse of an element that is not zero.
    pub fn inv(&self, a: u32) -> u32 {
        assert_ne!(a, 0, "0 has no inverse");
        self.exp(self.order - self.log(a))
    }

    #[inline]
    pub fn neg(&self, a: u32) -> u32 {
        // In odd characteristic, -1 is the power halfway round the group.
        if self.p == 2 { a } else { self.exp(self.log(a) + self.order / 2) }
    }

    #[inline]
    pub fn add(&self, a: u32, b: u32) -> u32 {
        if self.p == 2 || a == 0 || b == 0 {
            return a ^ b;
        }
        // g^a + g^b = g^a * (1 + g^(b - a)), for a <= b.
        let (a, b) = (self.log(a), self.log(b));
        self.exp(a.min(b) + self.zech[a.abs_diff(b) as usize])
    }
}
