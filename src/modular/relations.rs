//! The linear relations between vectors over Q.
//!
//! A prime proposes which vectors are independent, and that much is then true over Q. For each of
//! the others, [`Solver`] finds an exact combination of the independent ones before it, or shows
//! that the prime was unlucky.
//!
//! **The search for a prime ends.** The vectors that are independent over Q have a maximal minor that
//! is not 0. A prime that does not divide it proposes just those. So at most one prime is unlucky
//! for every 26 bits of that minor.

use super::dixon::{PRIME_BITS, Solver};
use super::primes;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::kernel::narrow::Narrow;
use crate::linalg::{Context, Echelon, Outcome, Relation, Relations};
use crate::number::{Number, residue};
use crate::parallel;
use dashu_int::IBig;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Which of the vectors depend on earlier ones, and how. Each has `width` entries.
pub fn rational_relations(
    vectors: &[Vec<IBig>],
    width: usize,
    control: &Control,
) -> Result<Relations<Number>> {
    block_relations(vectors, 1, width, control)
}

/// The same for vectors in runs of `block`, where the caller knows that a run is either independent
/// of those before it, or lies in their span. Only the first of such a run gets its relation.
pub fn block_relations(
    vectors: &[Vec<IBig>],
    block: usize,
    width: usize,
    control: &Control,
) -> Result<Relations<Number>> {
    for prime in primes(PRIME_BITS) {
        let field = Narrow::new(prime, control.tuning.isa);
        if let Some(relations) = by_prime(Context::new(&field, control), vectors, block, width)? {
            return Ok(relations);
        }
    }
    Err(Error::TooLarge(format!("every prime of {PRIME_BITS} bits divides a minor of this matrix")))
}

/// `None` if the prime is unlucky.
fn by_prime(
    cx: Context<Narrow>,
    vectors: &[Vec<IBig>],
    block: usize,
    width: usize,
) -> Result<Option<Relations<Number>>> {
    let image = |vector: &Vec<IBig>| vector.iter().map(|x| residue(x, cx.arith.p)).collect();
    let mut independent = Vec::new();
    let mut dependent = Vec::new();
    let mut echelon = Echelon::new(width);
    echelon.absorb(
        cx,
        vectors.iter().map(image).collect(),
        &mut |index, outcome| match outcome {
            Outcome::Independent => independent.push(index),
            _ => dependent.push(index),
        },
    )?;
    if dependent.chunk_by(|a, b| a / block == b / block).any(|run| run.len() < block) {
        return Ok(None);
    }
    dependent.retain(|index| index.is_multiple_of(block));
    if dependent.is_empty() {
        return Ok(Some(Relations { independent, dependent: Vec::new() }));
    }

    let rows: Vec<_> = independent.iter().map(|&index| vectors[index].as_slice()).collect();
    let solver = Solver::new(cx, &rows, width, &echelon.columns()[..rows.len()])?;
    // One solution shows its own progress; many show how many are done.
    let each = if dependent.len() == 1 { cx.control.clone() } else { cx.control.quiet() };
    let done = AtomicUsize::new(0);
    let relation = |&vector: &usize| {
        cx.control.report("lifting", done.fetch_add(1, Ordering::Relaxed), dependent.len())?;
        let Some(mut combination) = solver.solve(&vectors[vector], &each)? else {
            return Ok(None);
        };
        let later = combination.split_off(independent.partition_point(|&other| other < vector));
        Ok(later.iter().all(Number::is_zero).then_some(Relation { vector, combination }))
    };
    let relations =
        parallel::try_map::<_, Error>(dependent.len(), 1, &|at| relation(&dependent[at]))?;
    let relations: Option<Vec<_>> = relations.into_iter().collect();
    Ok(relations.map(|dependent| Relations { independent, dependent }))
}
