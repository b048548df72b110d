//! The maps of the Koszul complex of a graded module.
//!
//! With V the span of the variables, the map from `wedge^i V (x) M_j` to `wedge^(i-1) V (x) M_(j+1)` takes
//! `(v_1 ^ ... ^ v_i) (x) f` to the alternating sum of `(the others) (x) v_k f`. For i = 2, that is
//! `(x ^ y) (x) f -> y (x) xf - x (x) yf`.

use crate::arith::{Arith, Entry};
use crate::error::{Error, Result};
use crate::linalg::{Context, Matrix};
use crate::number::binomial;
use rustc_hash::FxHashMap;

/// How the variables act on a basis of one degree of a module.
pub struct Action<E> {
    /// For each variable and each member of the basis, their product as a vector.
    pub products: Vec<Matrix<E>>,
    /// The length of such a vector.
    pub width: usize,
}

/// The subsets of `size` numbers below `count`, each increasing.
fn subsets(count: usize, size: usize) -> Vec<Vec<usize>> {
    let mut subsets = vec![Vec::new()];
    for missing in (0..size).rev() {
        let extensions = |subset: Vec<usize>| {
            let least = subset.last().map_or(0, |last| last + 1);
            (least..count.saturating_sub(missing)).map(move |next| [&subset[..], &[next]].concat())
        };
        subsets = subsets.into_iter().flat_map(extensions).collect();
    }
    subsets
}

/// The dimension of an exterior power.
pub fn wedges(variables: usize, power: usize) -> Result<usize> {
    let count = binomial(variables as u64, power as u64);
    let too_large = || {
        Error::TooLarge(format!(
            "a Koszul complex in {variables} variables has more than 2^32 summands"
        ))
    };
    u32::try_from(count).map(|count| count as usize).map_err(|_| too_large())
}

impl<E: Entry> Action<E> {
    /// The map from a `power` of at least 1: the image of each member of a basis, and their length.
    pub fn map<A: Arith<Elem = E>>(
        &self,
        cx: Context<A>,
        power: usize,
    ) -> Result<(Matrix<E>, usize)> {
        let variables = self.products.len();
        let size = self.products.first().map_or(0, Vec::len);
        let height = wedges(variables, power)?.saturating_mul(size);
        let width = wedges(variables, power - 1)?.saturating_mul(self.width);
        if height == 0 || width == 0 {
            return Ok((Vec::new(), width));
        }
        cx.control.reserve(cx.bytes(2.0 * height as f64 * width as f64), || {
            format!("a Koszul matrix of {height} by {width}")
        })?;
        let place: FxHashMap<_, _> = subsets(variables, power - 1).into_iter().zip(0..).collect();
        let mut rows = Vec::with_capacity(height);
        for subset in subsets(variables, power) {
            cx.control.check()?;
            let first = rows.len();
            rows.resize(first + size, vec![E::ZERO; width]);
            for (index, &variable) in subset.iter().enumerate() {
                let others = [&subset[..index], &subset[index + 1..]].concat();
                let start: usize = place[&others] * self.width;
                for (row, product) in rows[first..].iter_mut().zip(&self.products[variable]) {
                    let block = &mut row[start..start + self.width];
                    block.clone_from_slice(product);
                    if index % 2 == 1 {
                        cx.arith.negate(block);
                    }
                }
            }
        }
        Ok((rows, width))
    }
}
