//! From the conditions of a group to values at the shared nodes, and back.
//!
//! Let M be the product of `t - a` over the group's conditions, and W that of `t - z` over the shared
//! nodes. Take a chain of s conditions at a, with the residuals `r[0]`, ..., `r[s - 1]`. The sum of
//! `r[e] * M / (t - a)^(s - e)` has those conditions at a, times a unit, and vanishes on the other
//! chains. On the way back, a polynomial f of lower degree than W has `f / W = sum of w * f(z) / (t - z)`,
//! for Lagrange's weights w, and W is a unit at a. So both ways need only the powers of `1 / (z - a)`.
//!
//! If a is a shared node itself, its factor is left out of M there, and out of W.

use super::nodes::Nodes;
use crate::arith::{Arith, Entry};
use crate::linalg::{Matrix, unit, write_columns};
use crate::univariate::invert_each;

pub struct Cauchy<E> {
    /// For each shared node in turn, the weight of each condition in the value there, divided by M.
    pub outward: Vec<E>,
    /// For each condition, the weight of each such value.
    pub inward: Matrix<E>,
}

impl<E: Entry> Cauchy<E> {
    /// The chains have distinct nodes.
    pub fn new<A: Arith<Elem = E>>(
        arith: &A,
        nodes: Nodes<E>,
        shared: &[E],
        weights: &[E],
    ) -> Self {
        let hits: Vec<_> =
            nodes.values.iter().map(|node| shared.iter().position(|z| z == node)).collect();
        let times_factor = |product: &mut [E], index: usize| {
            let kept = hits[index].map(|hit| (hit, product[hit].clone()));
            arith.mul_differences(product, shared, &nodes.values[index]);
            if let Some((hit, entry)) = kept {
                product[hit] = entry;
            }
        };
        // The inverses of all the factors, from one inversion of their product.
        let mut product = vec![E::ONE; shared.len()];
        let mut rows = Matrix::with_capacity(nodes.len());
        for index in 0..nodes.len() {
            rows.push(product.clone());
            times_factor(&mut product, index);
        }
        let mut scales = product.clone();
        arith.mul_each(&mut scales, weights);
        invert_each(arith, &mut product);
        for (index, row) in rows.iter_mut().enumerate().rev() {
            arith.mul_each(row, &product);
            times_factor(&mut product, index);
        }

        // A chain's rows become the powers of its inverse, from the highest down.
        let chains = nodes.chains();
        for chain in &chains {
            for index in chain.clone().rev().skip(1) {
                let (higher, lower) = rows.split_at_mut(index + 1);
                arith.mul_each(&mut higher[index], &lower[0]);
            }
        }
        let mut outward = vec![E::ZERO; shared.len() * nodes.len()];
        write_columns(&mut outward, &rows);
        for chain in chains {
            let own = &mut rows[chain.clone()];
            own.reverse();
            if let Some(hit) = hits[chain.start] {
                let value = unit(nodes.len(), chain.start);
                outward[hit * nodes.len()..][..nodes.len()].clone_from_slice(&value);
                // Without its factor in W, the sum has a constant term, and the rest is one order higher.
                own.rotate_right(1);
                own[0].fill(E::ZERO);
                own.iter_mut().for_each(|row| row[hit] = E::ZERO);
                own[0][hit] = arith.neg(&E::ONE);
            }
        }
        for row in &mut rows {
            arith.mul_each(row, &scales);
        }
        Self { outward, inward: rows }
    }
}
