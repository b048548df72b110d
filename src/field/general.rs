//! Every other field: Q, number fields, primes above 2^256 and large extensions.

use super::extension::Extension;
use crate::arith::{Arith, Scalar, multimodular, sub_product_by_rows};
use crate::field::Field;
use crate::kernel::Isa;
use crate::number::Number;
use dashu_int::IBig;
use std::slice::from_ref;

/// The cost of a multiply-add of fractions or of polynomials, and the most that any is said to cost.
const HIGHEST_COST: usize = 4096;
/// The cost for each limb of a prime. It lies between those of large and of thin products.
const COST_PER_LIMB: usize = 64;
/// A product with a smaller inner dimension saves too few reductions.
const LEAST_DEPTH: usize = 3;
/// Over an odd extension, fewer multiply-adds than this do not repay the way to the kernel.
const LEAST_EXPANDED: usize = 6;
/// There, converting an entry costs so much for each digit, shared between about 16 products.
const COST_PER_DIGIT: usize = 16;

impl Field {
    fn odd_extension(&self) -> Option<&Extension> {
        self.as_extension().map(|field| &field.ring).filter(|ring| !ring.is_binary())
    }

    /// `C -= A * B` over Q or F_p by dot products of integers, each reduced once: modulo p, or over
    /// Q to lowest terms.
    fn sub_integer_product(&self, c: &mut [&mut [Scalar]], a: &[&[Scalar]], b: &[&[Scalar]]) {
        let rows: Vec<_> =
            a.iter().map(|row| Number::clear_denominators(row.iter().map(Scalar::code))).collect();
        for j in 0..c.first().map_or(0, |row| row.len()) {
            let (column_denominator, column) =
                Number::clear_denominators(b.iter().map(|row| row[j].code()));
            for (c, (row_denominator, row)) in c.iter_mut().zip(&rows) {
                let dot: IBig = row.iter().zip(&column).map(|(a, b)| a * b).sum();
                let dot = if self.is_rationals() {
                    Scalar::from_code(Number::fraction(dot, row_denominator * &column_denominator))
                } else {
                    self.reduce(dot)
                };
                c[j] = Field::sub(self, &c[j], &dot);
            }
        }
    }
}

impl Arith for Field {
    type Elem = Scalar;

    const FAST_PRODUCT: bool = false;

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        Field::add(self, a, b)
    }

    fn sub(&self, a: &Scalar, b: &Scalar) -> Scalar {
        Field::sub(self, a, b)
    }

    fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        Field::mul(self, a, b)
    }

    fn inv(&self, a: &Scalar) -> Scalar {
        Field::inv(self, a).expect("0 has no inverse")
    }

    fn element_bytes(&self) -> f64 {
        Field::element_bytes(self) as f64
    }

    fn product_cost(&self) -> usize {
        if let Some(ring) = self.odd_extension() {
            let base = match ring.base.characteristic().bits() {
                ..16 => 1,
                16..32 => 4,
                32..=64 => 12,
                _ => ring.base.product_cost(),
            };
            return base * ring.degree() * (ring.degree() + COST_PER_DIGIT);
        }
        match self.large_prime() {
            Some(prime) => HIGHEST_COST.min(COST_PER_LIMB * prime.limbs()),
            None => HIGHEST_COST,
        }
    }

    fn converts_rows(&self) -> bool {
        self.odd_extension().is_some()
    }

    fn sub_scaled(&self, y: &mut [Scalar], c: &Scalar, x: &[Scalar]) {
        let length = y.len().min(x.len());
        if let Some(ring) = self.odd_extension()
            && length >= LEAST_EXPANDED
        {
            return ring.sub_product(&mut [&mut y[..length]], &[from_ref(c)], &[&x[..length]]);
        }
        for (y, x) in y.iter_mut().zip(x).filter(|(_, x)| !x.is_zero()) {
            *y = Field::sub(self, y, &Field::mul(self, c, x));
        }
    }

    fn scale(&self, y: &mut [Scalar], c: &Scalar) {
        if self.converts_rows() && y.len() >= LEAST_EXPANDED {
            let x: Vec<_> = y.iter_mut().map(|y| std::mem::replace(y, Scalar::ZERO)).collect();
            return self.sub_scaled(y, &Field::neg(self, c), &x);
        }
        for y in y {
            *y = Field::mul(self, y, c);
        }
    }

    fn sub_product(&self, c: &mut [&mut [Scalar]], a: &[&[Scalar]], b: &[&[Scalar]]) {
        if let Some(ring) = self.odd_extension()
            && c.first().is_some_and(|row| {
                row.len().saturating_mul(c.len().min(LEAST_EXPANDED) * b.len()) >= LEAST_EXPANDED
            })
        {
            ring.sub_product(c, a, b);
        } else if let Some(prime) = self.large_prime()
            && multimodular::pays(c, b)
            && let Some(system) = prime.system()
        {
            multimodular::sub_product(self, system, Isa::detect(), c, a, b);
        } else if let Some(field) = self.as_number_field()
            && b.len() >= LEAST_DEPTH
        {
            field.sub_product(c, a, b);
        } else if self.modulus().is_some() || b.len() < LEAST_DEPTH {
            sub_product_by_rows(self, c, a, b);
        } else {
            self.sub_integer_product(c, a, b);
        }
    }

    fn convolve(&self, a: &[Scalar], b: &[Scalar], length: usize) -> Option<Vec<Scalar>> {
        multimodular::convolve(self.large_prime()?.system()?, Isa::detect(), a, b, length)
    }
}
