//! NBM against the same rule in exact arithmetic, on the points as they are given.

use super::approximate;
use super::span::Span;
use super::witness::Witnesses;
use crate::kernel::real::dot;
use crate::random::Random;
use crate::{Control, Error, Field, Matrix, Monomial, Number, PointSet, Polynomial, TermOrder};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn numbers(matrix: &Matrix) -> Vec<Vec<Number>> {
    matrix.rows.iter().map(|row| row.iter().map(|entry| entry.code().clone()).collect()).collect()
}

/// N and G, by the rule as it is stated.
fn exact(
    points: &PointSet,
    tolerances: &[Number],
    order: &TermOrder,
) -> Result<(Vec<Monomial>, Vec<Polynomial>), Error> {
    let control = &Control::default();
    let ring = points.ring(order);
    let sizes = |f: Polynomial| -> Result<Vec<Number>, Error> {
        Ok(numbers(&points.values(&[f], control)?)[0].iter().map(Number::abs).collect())
    };
    let mut escalier = vec![Monomial::ONE];
    let mut basis: Vec<Polynomial> = Vec::new();
    loop {
        let corners = crate::LowerSet::new(&ring, escalier.clone())?.corners(order, control)?;
        let Some(t) = corners.get(basis.len()) else { return Ok((escalier, basis)) };
        let terms: Vec<_> = escalier.iter().map(|member| ring.monomial(member.clone())).collect();
        let m = points.vandermonde(&terms, control)?;
        let transposed = m.transpose(control)?;
        let pseudo_inverse = (&transposed * &m)?.solve_many(&transposed, control)?;
        let column = points.vandermonde(&[ring.monomial(t.clone())], control)?;
        let fit = numbers(&(&pseudo_inverse * &column)?).concat();
        let g =
            (&ring.monomial(t.clone()) - &ring.polynomial(escalier.iter().cloned().zip(fit))?)?;

        let mut drift = vec![Number::ZERO; points.len()];
        for (variable, tolerance) in tolerances.iter().enumerate() {
            let slopes = sizes(g.derivative(&Monomial::ONE.times(variable), control)?)?;
            for (sum, slope) in drift.iter_mut().zip(slopes) {
                *sum = &*sum + &(tolerance * &slope);
            }
        }
        let identity = Matrix::identity(points.field(), points.len(), control)?;
        let complement = numbers(&(&identity - &(&m * &pseudo_inverse)?)?);
        let bound = |row: &Vec<Number>| {
            row.iter().zip(&drift).fold(Number::ZERO, |sum, (entry, d)| &sum + &(&entry.abs() * d))
        };
        if sizes(g.clone())?.iter().zip(&complement).any(|(rho, row)| *rho > bound(row)) {
            escalier.push(t.clone());
        } else {
            basis.push(g);
        }
    }
}

/// The result has the exact N, and each polynomial has nearly the exact values around the points.
fn check(points: &PointSet, tolerances: &[Number], order: &TermOrder) -> usize {
    let control = &Control::default();
    let (escalier, basis) = exact(points, tolerances, order).unwrap();
    let found = approximate(points, tolerances.to_vec(), order, control).unwrap();
    let case = format!("{:?} {tolerances:?} {order}", points.points().collect::<Vec<_>>());
    assert_eq!(found.lower_set().monomials(), escalier, "{case}");
    assert_eq!(found.lost, None, "{case}");
    assert_eq!(found.polynomials().len(), basis.len(), "{case}");
    let widths: Vec<_> = (0..points.dimension())
        .map(|v| {
            let values = || points.points().map(|point| point[v].to_number().unwrap());
            let width = &values().max().unwrap() - &values().min().unwrap();
            if width.is_zero() {
                values().max().unwrap().parts().1.reciprocal().unwrap()
            } else {
                width
            }
        })
        .collect();
    for (g, expected) in found.polynomials().iter().zip(&basis) {
        assert_eq!(g.leading_term(), expected.leading_term(), "{case}");
        let mut allowed = number("1e-8");
        for (variable, degree) in g.leading_term().unwrap().0.factors() {
            allowed = &allowed * &widths[variable].pow(&i64::from(degree).into()).unwrap();
        }
        let errors = points.values(&[(g - expected).unwrap()], control).unwrap();
        assert!(numbers(&errors)[0].iter().all(|error| error.abs() < allowed), "{case}: {g}");
    }
    escalier.len()
}

#[test]
fn the_result_is_that_of_an_exact_run() {
    let mut random = Random(1);
    let orders = [TermOrder::TDINLEX, TermOrder::LEX, TermOrder::TDLEX, TermOrder::INLEX];
    let mut smaller = 0;
    for round in 0..90 {
        let dimension = 1 + round % 3;
        // Each coordinate has a scale and an origin of its own.
        let mut pick = |texts: &[&str]| number(texts[random.word() as usize % texts.len()]);
        let scales: Vec<_> = (0..dimension).map(|_| pick(&["1", "1/7", "1e-20", "3e9"])).collect();
        let origins: Vec<_> = (0..dimension).map(|_| pick(&["0", "0", "-50", "1e12"])).collect();
        let tolerances: Vec<_> =
            scales.iter().map(|scale| scale * &pick(&["0", "0.1", "0.5", "1", "3"])).collect();
        let mut rows = Vec::new();
        for _ in 0..1 + round % 10 {
            let mut point: Vec<_> = (0..dimension).map(|_| (random.word() % 40) as i64).collect();
            if round % 2 == 0 && dimension > 1 {
                point[0] = point[1] * point[1] / 30;
            }
            let placed = |v: usize| &(&Number::from(point[v]) + &origins[v]) * &scales[v];
            rows.push((0..dimension).map(placed).collect::<Vec<_>>());
        }
        let points = PointSet::new(&Field::rationals(), rows).unwrap();
        smaller += usize::from(check(&points, &tolerances, &orders[round % 4]) < points.len());
    }
    assert!((20..70).contains(&smaller), "the tolerance mattered in {smaller} rounds");
}

#[test]
fn exact_relations_and_ties_are_dependent() {
    let grid = (0..12).map(|k| [k % 3, k / 3, 7]);
    let points = PointSet::new(&Field::rationals(), grid).unwrap();
    let found = approximate(&points, [0], &TermOrder::TDINLEX, &Control::default()).unwrap();
    let ideal = crate::ideal(&points, &TermOrder::TDINLEX).unwrap();
    assert_eq!(found.polynomials(), ideal.basis_list().iter().collect::<Vec<_>>());
    assert_eq!(found.lost, None);

    let pair = PointSet::new(&Field::rationals(), [[number("0.1")], [number("0.3")]]).unwrap();
    assert_eq!(check(&pair, &[number("0.1")], &TermOrder::LEX), 1);
    assert_eq!(check(&pair, &[number("0.099999")], &TermOrder::LEX), 2);
    assert_eq!(check(&pair, &[number("1e400")], &TermOrder::LEX), 1);

    let none = approximate(&pair.select(&[]), [1], &TermOrder::LEX, &Control::default()).unwrap();
    assert_eq!(none.polynomials()[0].to_string(), "1");
}

#[test]
fn a_monomial_that_rounding_decides_is_noted() {
    let mut random = Random(3);
    let (mut differing, mut needless) = (0, 0);
    for round in 0..240 {
        let dimension = 1 + round % 2;
        let far = 10i64.pow(1 + (random.word() % 14) as u32);
        let mut rows: Vec<Vec<_>> = Vec::new();
        for index in 0..4 + round % 4 {
            // One or two points lie far from the others.
            let origin = if index <= round % 3 / 2 { far } else { 0 };
            rows.push((0..dimension).map(|_| origin + (random.word() % 9) as i64).collect());
        }
        let points = PointSet::new(&Field::rationals(), rows).unwrap();
        // Round tolerances would give ties, which draw no warning.
        let tolerances =
            vec![number(["0", "0.000137", "0.1137", "0.7137", "31.37"][round % 5]); dimension];
        let order = TermOrder::TDINLEX;
        let (escalier, _) = exact(&points, &tolerances, &order).unwrap();
        let found = approximate(&points, tolerances, &order, &Control::default()).unwrap();
        if found.lower_set().monomials() != escalier {
            assert!(found.lost.is_some(), "round {round}");
            differing += 1;
        } else if found.lost.is_some() {
            // Double precision could not tell, and the tolerance would have said the same.
            needless += 1;
        }
    }
    assert!(differing > 40 && 4 * needless < differing, "{differing}, {needless}");
}

#[test]
fn the_bounds_never_change_the_test() {
    let mut random = Random(2);
    let mut vector = |n: usize| -> Vec<f64> {
        (0..n).map(|_| (random.word() % 2001) as f64 / 1000.0 - 1.0).collect()
    };
    let control = Control::default();
    for (count, size) in [(5, 2), (60, 9), (270, 6)] {
        let xs = vector(count);
        let mut span = Span::new(count, control.tuning.isa);
        // The first keeps the rows of H as the span grows, and the second has no room for them.
        let mut testers = [u64::MAX, 0]
            .map(|limit| Witnesses::new(count, &Control::default().with_max_memory(limit)));
        for degree in 0..size {
            span.push(span.split(xs.iter().map(|x| x.powi(degree)).collect()));
            let drift: Vec<_> = vector(count).iter().map(|entry| entry.abs()).collect();
            let bound = |point: usize| {
                let unit = (0..count).map(|other| f64::from(other == point)).collect();
                let sizes: Vec<_> = span.split(unit).residual.into_iter().map(f64::abs).collect();
                dot(&sizes, &drift)
            };
            let shares = vector(count);
            let below: Vec<_> =
                (0..count).map(|point| 0.999 * bound(point) * shares[point]).collect();
            for tester in &mut testers {
                for point in (0..count).step_by(17) {
                    let mut residual = below.clone();
                    residual[point] = -1.001 * bound(point);
                    assert!(tester.exist(&span, &residual, &drift, 0.0, &control).unwrap());
                }
                assert!(!tester.exist(&span, &below, &drift, 0.0, &control).unwrap());
            }
        }
    }
}
