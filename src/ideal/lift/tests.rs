//! Each stage of the lift on its own. The tests of `ideal` try whole runs with unlucky primes.

use super::*;
use crate::field::Field;
use crate::number::Number;
use crate::poly::{Row, Support};

fn shape(leads: &[(usize, usize)], pivots: &[usize]) -> Shape {
    let leads = leads.iter().map(|&(i, j)| Monomial::planar(i, j)).collect();
    Shape { leads, pivots: pivots.to_vec() }
}

#[test]
fn a_later_lead_and_an_earlier_pivot_are_luckier() {
    let is_luckier = |a: &Shape, b: &Shape, order: &TermOrder, by_degree| {
        a.luck(b, order, by_degree).is_gt() && b.luck(a, order, by_degree).is_lt()
    };
    let general = shape(&[(0, 2), (1, 1), (2, 0)], &[0, 1, 2]);
    let collinear = shape(&[(1, 0), (0, 3)], &[0, 1, 2]);
    let swapped = shape(&[(0, 2), (1, 1), (2, 0)], &[0, 2, 1]);
    let shorter = shape(&[(0, 2), (1, 1)], &[0, 1, 2]);
    assert!(is_luckier(&general, &collinear, &TermOrder::TDINLEX, false));
    assert!(is_luckier(&general, &collinear, &TermOrder::LEX, true));
    assert!(is_luckier(&general, &swapped, &TermOrder::TDINLEX, false));
    assert!(is_luckier(&shorter, &general, &TermOrder::TDINLEX, true));
    assert!(general.luck(&general, &TermOrder::TDINLEX, false).is_eq());
}

#[test]
fn tries_grow_by_a_sixth_and_no_prime_repeats() {
    let mut schedule = Schedule::new();
    let mut all = Vec::new();
    let mut tries = Vec::new();
    while all.len() < 8000 {
        all.extend(schedule.next_round().unwrap());
        if schedule.is_time_to_lift() {
            tries.push(all.len());
        }
    }
    assert!(all.is_sorted_by(|a, b| a > b));
    assert!(tries.is_sorted_by(|&a, &b| a + a / 6 <= b && b <= a + a / 3 + 4), "{tries:?}");
}

/// Lifts `x - c` for the one point c, or else the constant that has the value c at 0.
fn lift_one(c: &Number, as_value: bool) -> Lifted {
    let at = if as_value { Number::ZERO } else { c.clone() };
    let points = PointSet::new(&Field::rationals(), [[at]]).unwrap();
    let escalier = [Monomial::ONE];
    let goal = match as_value {
        true => Goal::OverEscalier { escalier: &escalier, value_bits: c.bits() },
        false => Goal::Basis,
    };
    let order = TermOrder::LEX;
    let job = |_: Context<Narrow>, points: &PointSet, _: &Reduction| {
        let Ok(residue) = points.field.embed(c) else { return Ok(None) };
        let row = match as_value {
            true => Row::dense(None, vec![residue]),
            false => Row::dense(Some(Monomial::ONE.times(0)), vec![points.field.neg(&residue)]),
        };
        let support = Support::new(vec![Monomial::ONE], &order);
        let family = Family { ring: points.ring(&order), support, rows: vec![row] };
        Ok(Some(Image { pivots: Vec::new(), family }))
    };
    lift(&points, &order, goal, &Control::default(), job).unwrap().unwrap()
}

/// Each of these numbers looks like 1 or 1/3 modulo the first 40 primes. Only the bound tells.
#[test]
fn the_height_bound_refuses_a_small_impostor() {
    let mut product = Number::ONE;
    for prime in primes().take(40) {
        product = &product * &i64::from(prime).into();
    }
    let near_one = &product + &Number::ONE;
    for c in [near_one.clone(), (&near_one + &2.into()).reciprocal().unwrap()] {
        let constant = |lifted: Lifted| lifted.family.rows[0].coefficients.get(0).code().clone();
        assert_eq!(constant(lift_one(&c, true)), c);
        assert_eq!(constant(lift_one(&c, false)), -&c);
    }
}

/// So many primes are combined on a tree.
#[test]
fn a_coefficient_of_thousands_of_digits_is_lifted() {
    let c = &Number::from(7).pow(&9000.into()).unwrap() * &"1/1000003".parse().unwrap();
    let lifted = lift_one(&c, false);
    assert!(lifted.primes > 1000);
    assert_eq!(*lifted.family.rows[0].coefficients.get(0).code(), -&c);
}
