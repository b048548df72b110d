//! Products and powers of polynomials.

use super::arithmetic::together;
use super::{Monomial, Polynomial, packed};
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::kernel::ntt;
use crate::number::{Number, check_bits};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most products of terms that one product of polynomials forms one by one.
pub(super) const MAX_PRODUCTS: f64 = 1e9;
/// Roughly the memory of a term in a table that is growing, without the digits of its coefficient.
pub(super) const TERM_BYTES: f64 = 160.0;
/// So many bits in the coefficients cost about as much time as the rest of a product of terms.
const BITS_PER_PRODUCT: f64 = 2000.0;
/// The most memory for each entry of a transform, with all its primes.
const ENTRY_BYTES: f64 = 100.0;
/// Beside a product of two terms, the time for each term of a result, and for each key of a transform.
const TERM_COST: f64 = 30.0;
const KEY_COST: f64 = 5.0;
/// Over Q, the powers of a polynomial with up to so many terms go by a recurrence.
const SHORT_BASE: u32 = 32;

pub(super) fn check_products(products: f64) -> Result<()> {
    if products > MAX_PRODUCTS {
        let message = format!(
            "this needs about {products:.1e} products of terms; the limit is {MAX_PRODUCTS:.0e}"
        );
        return Err(Error::TooLarge(message));
    }
    Ok(())
}

/// The time of so many products of terms, or of a transform on so many keys if that is less.
fn product_cost(products: f64, dense_keys: Option<f64>) -> f64 {
    let sparse = if products > MAX_PRODUCTS { f64::INFINITY } else { products };
    dense_keys.map_or(sparse, |keys| sparse.min(KEY_COST * keys))
}

impl Polynomial {
    /// The product, as by `*`, but under a [`Control`].
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let [x, y] = [ring.variable("x")?, ring.variable("y")?];
    /// assert_eq!(x.mul(&y, &control)?.to_string(), "x*y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn mul(&self, other: &Self, control: &Control) -> Result<Self> {
        let [left, right] = together(self, other)?;
        let field = &left.ring.field;
        let bits = left.bits() + right.bits();
        check_bits(bits)?;
        let term_bytes = TERM_BYTES + (bits / 8) as f64;
        let products = left.terms.len() as f64 * right.terms.len() as f64;
        if let ([term], others) | (others, [term]) = (&left.terms[..], &right.terms[..]) {
            control.reserve(products * term_bytes, || "this product of polynomials".into())?;
            let mut terms = Vec::with_capacity(others.len());
            for (monomial, coefficient) in others {
                control.check()?;
                terms.push((monomial.mul(&term.0)?, field.mul(coefficient, &term.1)));
            }
            return Ok(Self { ring: left.ring.clone(), terms });
        }
        if products >= control.tuning.packed_terms.max(1) as f64
            && let Some(product) = packed::product([&left, &right], term_bytes, control)
        {
            return product;
        }
        check_products(products)?;
        let mut sums: FxHashMap<Monomial, Scalar> = FxHashMap::default();
        for (a, c) in left.each_term() {
            control.check()?;
            let bytes = (sums.len() + right.terms.len()) as f64 * term_bytes;
            control.reserve(bytes, || "this product of polynomials".into())?;
            for (b, d) in right.each_term() {
                let sum = sums.entry(a.mul(b)?).or_insert(Scalar::ZERO);
                *sum = field.add(sum, &field.mul(c, d));
            }
        }
        Ok(left.ring.sum_of_scattered(sums.into_iter().collect()))
    }

    /// The number of keys in the product with a power, if a transform is sure to find that within
    /// the limits. In characteristic 0, its coefficients have up to so many bits.
    fn dense_keys(&self, base: &Self, exponent: u32, bits: f64, control: &Control) -> Option<f64> {
        let field = &self.ring.field;
        let keys = packed::keys(self, base, exponent)?;
        let bits = bits.max(2.0 * field.characteristic().bits() as f64);
        let entries = keys * (2 * field.degree() - 1) as f64 * (bits / 64.0).ceil().max(1.0);
        (entries <= ntt::MAX_LENGTH as f64 && control.allows(entries * ENTRY_BYTES)).then_some(keys)
    }

    /// The product with `whole`, which is the product of `factors`, all in one ring. Where they are
    /// sparse, one factor after another takes far fewer products of terms.
    pub(super) fn mul_in_parts(
        &self,
        whole: &Self,
        factors: &mut dyn Iterator<Item = &Self>,
        control: &Control,
    ) -> Result<Self> {
        let count = self.terms.len() as f64;
        let factors: Vec<_> = factors.collect();
        let each: f64 = factors.iter().map(|factor| TERM_COST + factor.terms.len() as f64).sum();
        // On the way, the product has at least as many terms as either of its ends, as a rule.
        let by_steps = count.max(whole.terms.len() as f64) * each;
        let products = count * whole.terms.len() as f64;
        let keys = || self.dense_keys(whole, 1, (self.bits() + whole.bits()) as f64, control);
        if products <= by_steps.min(MAX_PRODUCTS) || product_cost(products, keys()) <= by_steps {
            return self.mul(whole, control);
        }
        factors.iter().try_fold(self.clone(), |product, factor| product.mul(factor, control))
    }

    /// The product of one polynomial or more, all in one ring, as a balanced tree.
    #[cfg_attr(
        not(feature = "lang"),
        allow(dead_code, reason = "the language has the only caller")
    )]
    pub(crate) fn product(factors: &[Self], control: &Control) -> Result<Self> {
        if let Some(zero) = factors.iter().find(|factor| factor.is_zero()) {
            return Ok(zero.clone());
        }
        if let Some(product) = packed::univariate_product(factors, control) {
            return product;
        }
        match factors {
            [only] => Ok(only.clone()),
            [first, second] => first.mul(second, control),
            _ => {
                let (first, second) = factors.split_at(factors.len().div_ceil(2));
                let [left, right] =
                    [Self::product(first, control)?, Self::product(second, control)?];
                left.mul_in_parts(&right, &mut second.iter(), control)
            }
        }
    }

    /// A bound on the number of terms of a power: the products of so many terms, or the monomials
    /// of its degree, whichever are fewer.
    fn terms_in_power(&self, exponent: f64) -> f64 {
        let Some(degree) = self.degree() else { return 1.0 };
        let choose =
            |n: f64, k: usize| (1..=k).fold(1.0, |product, i| product * (n + i as f64) / i as f64);
        let variables: FxHashSet<_> =
            self.monomials().flat_map(Monomial::factors).map(|(variable, _)| variable).collect();
        let products = choose(exponent, self.terms.len() - 1);
        products.min(choose(exponent * degree as f64, variables.len()))
    }

    /// The sum of the powers of the terms.
    fn termwise_power(&self, exponent: u64) -> Result<Self> {
        let mut terms = Vec::with_capacity(self.terms.len());
        for (monomial, coefficient) in self.each_term() {
            let monomial = monomial.pow(exponent)?;
            terms.push((monomial, self.ring.field.pow(coefficient, &Number::integer(exponent))?));
        }
        Ok(self.ring.sum(terms))
    }

    /// A power. One that is too large is refused before the work starts.
    ///
    /// ```
    /// # use bm::*;
    /// # let control = Control::default();
    /// # let ring = Ring::standard(&Field::rationals(), 2)?;
    /// let [x, y] = [ring.variable("x")?, ring.variable("y")?];
    /// assert_eq!((&x + &y)?.pow(2, &control)?.to_string(), "x^2 + 2*x*y + y^2");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow(&self, exponent: u64, control: &Control) -> Result<Self> {
        let field = &self.ring.field;
        let one = || self.ring.scalar(Scalar::ONE);
        if exponent == 0 {
            return Ok(one());
        }
        if self.terms.len() <= 1 {
            return self.termwise_power(exponent);
        }
        // In characteristic p the p-th power is taken term by term.
        if let Some(p) = field.characteristic().to_i64().map(i64::unsigned_abs)
            && (1..=exponent).contains(&p)
        {
            let high = self.termwise_power(p)?.pow(exponent / p, control)?;
            return high.mul(&self.pow(exponent % p, control)?, control);
        }
        let count = self.terms.len() as f64;
        let terms = self.terms_in_power(exponent as f64);
        let bits_per_factor =
            if field.elements_grow() { self.bits() as f64 + count.log2() } else { 0.0 };
        let bits = exponent as f64 * bits_per_factor;
        control.reserve(terms * (TERM_BYTES + bits / 8.0), || {
            format!("a power with up to {terms:.1e} terms")
        })?;
        let weight = 1.0 + bits / BITS_PER_PRODUCT;
        let is_large = terms * count >= control.tuning.packed_terms as f64;
        let packed_exponent = u32::try_from(exponent).ok().filter(|_| is_large);
        if let Some(exponent) = packed_exponent
            && field.is_rationals()
            && count <= exponent.min(SHORT_BASE).into()
            && terms * count * weight <= MAX_PRODUCTS
            && check_bits(bits as usize).is_ok()
            && let Some(power) = packed::power(self, exponent, control)
        {
            return power;
        }
        let squares = self.terms_in_power(exponent as f64 / 2.0).powi(2);
        let steps = terms * exponent as f64 / 2.0;
        let by_steps = steps * (count + TERM_COST);
        let keys = packed_exponent
            .filter(|_| by_steps < squares || squares * weight > MAX_PRODUCTS)
            .and_then(|exponent| one().dense_keys(self, exponent, bits, control));
        if keys.is_none() {
            check_products(squares.min(steps * count) * weight)?;
        }
        let mut power = self.clone();
        if by_steps < product_cost(squares, keys) {
            for _ in 1..exponent {
                power = power.mul(self, control)?;
            }
            return Ok(power);
        }
        for bit in (0..exponent.ilog2()).rev() {
            power = power.mul(&power, control)?;
            if exponent >> bit & 1 == 1 {
                power = power.mul(self, control)?;
            }
        }
        Ok(power)
    }
}
