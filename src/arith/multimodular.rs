//! Products modulo a large prime, as products of integers that are found modulo many word primes.
//!
//! For n limbs a product of two elements takes n^2 scalar multiplications, but only about 4n of the
//! tuned kernel's. Converting an entry costs n^2 again, so each must take part in many products.

use super::Arith;
use crate::kernel::residues::{MAX_TERMS, Natural, ResidueSystem};
use crate::kernel::{Isa, narrow::Narrow, ntt, tiled};
use crate::parallel;

/// Converting an entry costs about so many multiply-adds in a row operation.
const CONVERSION_COST: u64 = 3;
/// The columns of B that are converted together, so that their residues stay in a cache.
const PANEL: usize = 96;
/// With a shorter factor, Karatsuba's method is quicker than transforms.
const LEAST_FACTOR: usize = 24;
/// The most residues in one convolution. A longer one could not be interrupted soon enough.
const MOST_RESIDUES: usize = 1 << 26;
/// The length from which the transforms are shared between threads.
const PARALLEL_LENGTH: usize = 1 << 12;

/// Whether [`sub_product`] is quicker than row operations for C and B of these shapes.
pub fn pays<E>(c: &[&mut [E]], b: &[&[E]]) -> bool {
    let height = c.len() as u64;
    let width = c.first().map_or(0, |row| row.len()) as u64;
    let depth = b.len() as u64;
    let entries = height * depth + depth * width + height * width;
    b.len() <= MAX_TERMS && CONVERSION_COST * entries < (height * width).saturating_mul(depth)
}

/// `C -= A * B`, where that [`pays`].
pub fn sub_product<A: Arith<Elem: Natural>>(
    arith: &A,
    system: &ResidueSystem,
    isa: Isa,
    c: &mut [&mut [A::Elem]],
    a: &[&[A::Elem]],
    b: &[&[A::Elem]],
) {
    let width = c[0].len();
    let panel = width.div_ceil(width.div_ceil(PANEL));
    let lists = |length: usize| -> Vec<Vec<u32>> {
        system.primes().map(|_| Vec::with_capacity(length)).collect()
    };
    let mut a_residues = lists(a.len() * b.len());
    let mut b_residues = lists(b.len() * panel);
    let mut c_residues = lists(a.len() * panel);
    system.split(isa, a, &mut a_residues);
    for left in (0..width).step_by(panel) {
        let columns = left..width.min(left + panel);
        let b_panel: Vec<_> = b.iter().map(|row| &row[columns.clone()]).collect();
        system.split(isa, &b_panel, &mut b_residues);
        for (index, prime) in system.primes().enumerate() {
            c_residues[index].clear();
            c_residues[index].resize(a.len() * columns.len(), 0);
            tiled::sub_product(
                Narrow::new(prime, isa),
                &mut c_residues[index].chunks_mut(columns.len()).collect::<Vec<_>>(),
                &a_residues[index].chunks(b.len()).collect::<Vec<_>>(),
                &b_residues[index].chunks(columns.len()).collect::<Vec<_>>(),
            );
            b_residues[index].clear();
        }
        let negated_product = system.join(isa, &mut c_residues);
        for (c, row) in c.iter_mut().zip(negated_product.chunks(columns.len())) {
            arith.add_each(&mut c[columns.clone()], row);
        }
    }
}

/// As [`Arith::convolve`].
pub fn convolve<E: Natural>(
    system: &ResidueSystem,
    isa: Isa,
    a: &[E],
    b: &[E],
    length: usize,
) -> Option<Vec<E>> {
    let primes: Vec<_> = system.primes().collect();
    let is_too_long = length > MOST_RESIDUES / primes.len()
        || primes.iter().any(|&prime| length > ntt::max_length(prime));
    if is_too_long || a.len().min(b.len()) < LEAST_FACTOR {
        return None;
    }
    let split = |factor: &[E]| {
        let mut residues: Vec<_> = primes.iter().map(|_| Vec::with_capacity(length)).collect();
        system.split(isa, &[factor], &mut residues);
        residues
    };
    let modulo = |((a, mut b), &prime): ((&mut Vec<u32>, Vec<u32>), &u32)| {
        a.resize(length, 0);
        b.resize(length, 0);
        ntt::convolve(isa, prime, a, &mut b);
    };
    let mut product = split(a);
    if length < PARALLEL_LENGTH {
        product.iter_mut().zip(split(b)).zip(&primes).for_each(modulo);
    } else {
        parallel::each(product.iter_mut().zip(split(b)).zip(&primes), modulo);
    }
    Some(system.join(isa, &mut product))
}
