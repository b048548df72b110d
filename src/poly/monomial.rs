//! Monomials, stored sparsely so that their cost does not grow with the number of variables.

use super::Variables;
use crate::error::{Error, Result};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// The largest exponent.
pub(super) const MAX_EXPONENT: u32 = i32::MAX as u32;

/// A product of powers of variables, which are numbered from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(
    /// Variables in increasing order, each with its exponent, which is not zero.
    SmallVec<[(u32, u32); 3]>,
);

impl Monomial {
    /// The monomial without variables.
    pub const ONE: Self = Self(SmallVec::new_const());
    /// Roughly the memory of a monomial in a list that is growing.
    pub(crate) const BYTES: f64 = 96.0;

    /// The monomial with an exponent for each variable in turn. Each may be up to 2^31 - 1.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Monomial::new([2, 0, 1])?.degree(), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(exponents: impl IntoIterator<Item = u32>) -> Result<Self> {
        Self::from_factors(exponents.into_iter().enumerate())
    }

    /// The product of some variables, each to its exponent.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Monomial::from_factors([(2, 1), (0, 2)])?, Monomial::new([2, 0, 1])?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_factors(factors: impl IntoIterator<Item = (usize, u32)>) -> Result<Self> {
        let mut product = Self::ONE;
        for (variable, exponent) in factors {
            Variables::check_count(variable.saturating_add(1))?;
            product.set(variable, |own| own.saturating_add(exponent));
        }
        product.checked()
    }

    /// The monomials in so many variables by degree, and in each degree from the lex-largest down:
    /// 1, x, y, x^2, x*y, y^2, ... This is the order in which derivatives are listed.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Monomial::by_degree(2)?.nth(4), Some(Monomial::new([1, 1])?));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn by_degree(dimension: usize) -> Result<impl Iterator<Item = Self>> {
        Variables::check_count(dimension)?;
        Ok(Self::by_degree_in((0..dimension).collect()))
    }

    /// The same in the given variables, which increase.
    pub(crate) fn by_degree_in(variables: Vec<usize>) -> impl Iterator<Item = Self> {
        // Each monomial waits its turn to be multiplied by its last variable and the later ones.
        let mut waiting = VecDeque::new();
        let mut parent = Self::ONE;
        let mut positions = 0..variables.len();
        let multiples = std::iter::from_fn(move || {
            if positions.is_empty() {
                (parent, positions) = waiting.pop_front()?;
            }
            let position = positions.next()?;
            let child = parent.times(variables[position]);
            waiting.push_back((child.clone(), position..variables.len()));
            Some(child)
        });
        std::iter::once(Self::ONE).chain(multiples)
    }

    pub(crate) fn from_exponents(exponents: impl IntoIterator<Item = u32>) -> Self {
        Self((0..).zip(exponents).filter(|&(_, exponent)| exponent > 0).collect())
    }

    /// From distinct variables in any order, each with an exponent that is not zero.
    pub(crate) fn from_distinct(factors: &[(usize, u32)]) -> Self {
        let mut factors: SmallVec<_> =
            factors.iter().map(|&(variable, exponent)| (variable as u32, exponent)).collect();
        factors.sort_unstable();
        Self(factors)
    }

    /// From variables that increase, each with an exponent that is not zero.
    #[inline]
    pub(super) fn from_increasing(factors: &[(u32, u32)]) -> Self {
        // Short ones are copied without a call.
        Self(match *factors {
            [x] => SmallVec::from_buf_and_len([x; 3], 1),
            [x, y] => SmallVec::from_buf_and_len([x, y, y], 2),
            [x, y, z] => SmallVec::from_buf([x, y, z]),
            _ => SmallVec::from_slice(factors),
        })
    }

    /// `x^i * y^j`
    pub(crate) fn planar(i: usize, j: usize) -> Self {
        Self::from_exponents([i as u32, j as u32])
    }

    /// The exponent of a variable.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Monomial::new([2, 5])?.exponent(1), 5);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn exponent(&self, variable: usize) -> u32 {
        self.factors().find(|&(v, _)| v == variable).map_or(0, |(_, exponent)| exponent)
    }

    /// The total degree.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Monomial::new([2, 5])?.degree(), 7);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn degree(&self) -> u64 {
        self.0.iter().map(|&(_, exponent)| u64::from(exponent)).sum()
    }

    /// The exponents of x and y.
    #[cfg(any(test, feature = "lang"))]
    pub(crate) fn cell(&self) -> (usize, usize) {
        (self.exponent(0) as usize, self.exponent(1) as usize)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The variables that occur, in increasing order, with their exponents.
    ///
    /// ```
    /// # use bm::*;
    /// assert!(Monomial::new([2, 0, 1])?.factors().eq([(0, 2), (2, 1)]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn factors(&self) -> impl DoubleEndedIterator<Item = (usize, u32)> + Clone + '_ {
        self.0.iter().map(|&(variable, exponent)| (variable as usize, exponent))
    }

    /// One more than the last variable that occurs.
    pub(crate) fn reach(&self) -> usize {
        self.factors().next_back().map_or(0, |(variable, _)| variable + 1)
    }

    fn set(&mut self, variable: usize, change: impl FnOnce(u32) -> u32) {
        let at = self.0.iter().position(|&(v, _)| v as usize >= variable).unwrap_or(self.0.len());
        let present = self.0.get(at).is_some_and(|&(v, _)| v as usize == variable);
        let exponent = change(if present { self.0[at].1 } else { 0 });
        match (present, exponent) {
            (true, 0) => {
                self.0.remove(at);
            }
            (true, _) => self.0[at].1 = exponent,
            (false, 0) => {}
            (false, _) => self.0.insert(at, (variable as u32, exponent)),
        }
    }

    fn changed(&self, variable: usize, change: impl FnOnce(u32) -> u32) -> Self {
        let mut copy = Self(SmallVec::from_slice(&self.0));
        copy.set(variable, change);
        copy
    }

    /// The same monomial with another exponent for one variable.
    pub(crate) fn with(&self, variable: usize, exponent: u32) -> Self {
        self.changed(variable, |_| exponent)
    }

    pub(crate) fn times(&self, variable: usize) -> Self {
        self.changed(variable, |exponent| exponent + 1)
    }

    /// The quotients by each variable that occurs, with that variable.
    pub(crate) fn parents(&self) -> impl Iterator<Item = (usize, Self)> + '_ {
        self.factors().map(|(variable, exponent)| (variable, self.with(variable, exponent - 1)))
    }

    /// The product, unless an exponent would be too large.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Monomial::new([2, 1])?.mul(&Monomial::new([1])?)?, Monomial::new([3, 1])?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn mul(&self, other: &Self) -> Result<Self> {
        let mut product = SmallVec::new();
        let (mut a, mut b) = (&self.0[..], &other.0[..]);
        if a.len().max(b.len()) > product.inline_size() {
            product.reserve_exact(a.len() + b.len());
        }
        while let ([(v, e), ..], [(w, f), ..]) = (a, b) {
            let (from_a, from_b) = (v <= w, w <= v);
            product.push((*v.min(w), e * u32::from(from_a) + f * u32::from(from_b)));
            (a, b) = (&a[from_a.into()..], &b[from_b.into()..]);
        }
        a.iter().chain(b).for_each(|&factor| product.push(factor));
        Self(product).checked()
    }

    pub(crate) fn pow(&self, exponent: u64) -> Result<Self> {
        // Whatever saturates is past the limit, and is refused below.
        let exponent = u32::try_from(exponent).unwrap_or(u32::MAX);
        let powers = self.0.iter().map(|&(variable, own)| (variable, own.saturating_mul(exponent)));
        Self(powers.filter(|&(_, exponent)| exponent > 0).collect()).checked()
    }

    fn checked(self) -> Result<Self> {
        if self.factors().any(|(_, exponent)| exponent > MAX_EXPONENT) {
            return Err(Error::TooLarge(format!("an exponent may be at most {MAX_EXPONENT}")));
        }
        Ok(self)
    }

    /// Whether the other monomial is a multiple of this one.
    ///
    /// ```
    /// # use bm::*;
    /// assert!(Monomial::new([1, 1])?.divides(&Monomial::new([2, 1])?));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn divides(&self, other: &Self) -> bool {
        self.factors().all(|(variable, exponent)| exponent <= other.exponent(variable))
    }

    /// The quotient, if there is one.
    ///
    /// ```
    /// # use bm::*;
    /// assert_eq!(Monomial::new([2, 1])?.div(&Monomial::new([0, 1])?), Some(Monomial::new([2])?));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn div(&self, divisor: &Self) -> Option<Self> {
        if !divisor.divides(self) {
            return None;
        }
        let mut quotient = self.clone();
        for (variable, exponent) in divisor.factors() {
            quotient.set(variable, |own| own - exponent);
        }
        Some(quotient)
    }

    /// The monomial after each variable is renumbered, or the first that cannot be.
    pub(crate) fn renumber(&self, new: impl Fn(usize) -> Option<usize>) -> Result<Self, usize> {
        let mut renumbered = Self::ONE;
        for (variable, exponent) in self.factors() {
            renumbered.set(new(variable).ok_or(variable)?, |_| exponent);
        }
        Ok(renumbered)
    }
}
