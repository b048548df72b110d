//! The arithmetic that algorithms are generic over, and its one implementation per kind of field.

mod bits;
mod carryless;
mod convolution;
mod entry;
pub mod integers;
pub mod multimodular;
mod narrow;
mod scalar;
mod vector;
mod wide;

pub use bits::Bits;
pub(crate) use entry::with_entries;
pub use entry::{Entry, Holder, Typed};
pub use scalar::Scalar;
pub use vector::Vector;

/// Two vectors that are multiplied entry by entry.
pub type Term<'a, E> = (&'a [E], &'a [E]);

/// A field with its vector kernels.
pub trait Arith: Sync {
    /// An element, as the code that [`Scalar`] describes.
    type Elem: Entry;

    /// Whether a matrix product is so much cheaper than its row operations that extra work to
    /// reach one pays.
    const FAST_PRODUCT: bool = true;

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// The inverse. It panics on 0, which no algorithm may divide by.
    fn inv(&self, a: &Self::Elem) -> Self::Elem;

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&Self::Elem::ZERO, a)
    }

    /// Roughly the memory that an element takes, for estimates.
    fn element_bytes(&self) -> f64 {
        size_of::<Self::Elem>() as f64
    }

    /// Roughly the time of a multiply-add in a matrix product, where 1 is that modulo a word prime.
    /// Work is shared between threads, and cut up to be interrupted, in proportion to it.
    fn product_cost(&self) -> usize {
        1
    }

    /// Whether even a row operation converts its entries for a kernel, so that a product of any size
    /// is cheaper than its row operations.
    fn converts_rows(&self) -> bool {
        false
    }

    /// `y -= c * x`, as far as both reach.
    fn sub_scaled(&self, y: &mut [Self::Elem], c: &Self::Elem, x: &[Self::Elem]) {
        for (y, x) in y.iter_mut().zip(x) {
            if !x.is_zero() {
                *y = self.sub(y, &self.mul(c, x));
            }
        }
    }

    /// `y += x`, as far as both reach.
    fn add_each(&self, y: &mut [Self::Elem], x: &[Self::Elem]) {
        for (y, x) in y.iter_mut().zip(x) {
            *y = self.add(y, x);
        }
    }

    /// `(y, x) = (y + x, y - x)`, entry by entry.
    fn butterflies(&self, y: &mut [Self::Elem], x: &mut [Self::Elem]) {
        for (y, x) in y.iter_mut().zip(x) {
            (*y, *x) = (self.add(y, x), self.sub(y, x));
        }
    }

    /// `y *= c`
    fn scale(&self, y: &mut [Self::Elem], c: &Self::Elem) {
        for y in y {
            *y = self.mul(y, c);
        }
    }

    /// `y *= x`, entry by entry.
    fn mul_each(&self, y: &mut [Self::Elem], x: &[Self::Elem]) {
        for (y, x) in y.iter_mut().zip(x) {
            *y = self.mul(y, x);
        }
    }

    /// `y *= x - c`, entry by entry.
    fn mul_differences(&self, y: &mut [Self::Elem], x: &[Self::Elem], c: &Self::Elem) {
        for (y, x) in y.iter_mut().zip(x) {
            *y = self.mul(y, &self.sub(x, c));
        }
    }

    /// `y += a * b`, entry by entry.
    fn add_products(&self, y: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem]) {
        for ((y, a), b) in y.iter_mut().zip(a).zip(b) {
            *y = self.add(y, &self.mul(a, b));
        }
    }

    /// Brings elements into the form that [`Self::set_products`] takes its first factors in.
    fn prepare(&self, _factors: &mut [Self::Elem]) {}

    /// Sets y to the sum of `a * b`, entry by entry, over the terms. Each `a` is prepared.
    fn set_products(&self, y: &mut [Self::Elem], terms: &[Term<Self::Elem>]) {
        y.fill(Self::Elem::ZERO);
        for (a, b) in terms {
            self.add_products(y, a, b);
        }
    }

    /// `y = -y`
    fn negate(&self, y: &mut [Self::Elem]) {
        self.scale(y, &self.neg(&Self::Elem::ONE));
    }

    /// `C -= A * B` on this thread. A row of A is as long as B is high, and a row of B as one of C.
    fn sub_product(&self, c: &mut [&mut [Self::Elem]], a: &[&[Self::Elem]], b: &[&[Self::Elem]]);

    /// The product of two polynomials modulo `x^length - 1`, if the field has a transform for it.
    /// The length is a power of two, at least 8 and at least that of each factor.
    fn convolve(
        &self,
        _a: &[Self::Elem],
        _b: &[Self::Elem],
        _length: usize,
    ) -> Option<Vec<Self::Elem>> {
        None
    }
}

/// `C -= A * B` by row operations, which is quickest for a few rows.
pub fn sub_product_by_rows<A: Arith>(
    arith: &A,
    c: &mut [&mut [A::Elem]],
    a: &[&[A::Elem]],
    b: &[&[A::Elem]],
) {
    for (c, a) in c.iter_mut().zip(a) {
        for (a, b) in a.iter().zip(b) {
            if !a.is_zero() {
                arith.sub_scaled(c, a, b);
            }
        }
    }
}
