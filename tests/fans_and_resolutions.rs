//! Fans, models, border bases and resolutions, against exhaustive search and their definitions.

use bm::*;
use std::collections::BTreeSet;

/// Small seeded sets over Q, F2, F3 and a large prime. Their coordinates are few, so that they are special.
fn sets(dimension: usize, most: usize) -> Vec<PointSet> {
    let control = Control::default();
    let residues = |point: Vec<Element>| point.into_iter().map(|c| c.to_number().unwrap());
    let mut sets = Vec::new();
    for seed in 0..24 {
        let size = [0, 2, 3, 32003][seed as usize % 4];
        let field = if size == 0 { Field::rationals() } else { Field::finite(size).unwrap() };
        let source = Field::finite([3, 5, 101][seed as usize % 3]).unwrap();
        let count = 1 + (seed as usize * 5) % most;
        let drawn = PointSet::random(&source, count, dimension, seed, &control).unwrap();
        sets.push(PointSet::new(&field, drawn.points().map(residues)).unwrap());
    }
    sets
}

type Cells = BTreeSet<Vec<u32>>;

fn cells(monomials: &[Monomial], dimension: usize) -> Cells {
    monomials
        .iter()
        .map(|monomial| (0..dimension).map(|v| monomial.exponent(v)).collect())
        .collect()
}

fn texts(ideal: &Ideal) -> Vec<String> {
    ideal.basis_list().iter().map(|member| member.to_string()).collect()
}

/// All lower sets of a size, grown one corner at a time.
fn lower_sets(ring: &Ring, size: usize) -> Vec<LowerSet> {
    let control = Control::default();
    let mut sets = vec![LowerSet::new(ring, []).unwrap()];
    for _ in 0..size {
        let mut seen = BTreeSet::new();
        let mut larger = Vec::new();
        for set in &sets {
            for corner in set.corners(ring.order(), &control).unwrap() {
                let monomials = [set.monomials(), &[corner]].concat();
                if seen.insert(cells(&monomials, ring.dimension())) {
                    larger.push(LowerSet::new(ring, monomials).unwrap());
                }
            }
        }
        sets = larger;
    }
    sets
}

#[test]
fn models_are_the_lower_sets_with_an_invertible_matrix() {
    let control = Control::default();
    for points in sets(2, 8).into_iter().chain(sets(3, 6)) {
        let dimension = points.dimension();
        let ring = Ring::standard(points.field(), dimension).unwrap();
        let mut expected = BTreeSet::new();
        for set in lower_sets(&ring, points.len()) {
            let matrix = points.vandermonde(&set.polynomials(&ring).unwrap(), &control).unwrap();
            let is_model = matrix.rank(&control).unwrap() == points.len();
            assert_eq!(border_basis(&points, &set, &control).is_ok(), is_model);
            if is_model {
                expected.insert(cells(set.monomials(), dimension));
            }
        }
        let found = models(&points, &control).unwrap();
        assert_eq!(found.len(), expected.len());
        assert!(found.iter().all(|model| expected.remove(&cells(model.monomials(), dimension))));

        let ideal = ideal(&points, &TermOrder::TDINLEX).unwrap();
        let model = found.last().unwrap();
        let basis = border_basis(&points, model, &control).unwrap();
        for (member, lead) in basis.iter().zip(model.border(ring.order(), &control).unwrap()) {
            assert!(ideal.contains(member, &control).unwrap());
            let outside = member.iter().filter(|(monomial, _)| !model.contains(monomial));
            assert!(outside.eq([(&lead, ring.field().element(1).unwrap())]));
        }
    }
}

#[test]
fn a_fan_has_each_basis_that_weights_give_once() {
    let control = Control::default();
    for points in sets(2, 9).into_iter().chain(sets(3, 5)) {
        let dimension = points.dimension();
        let cones = fan(&points, &control).unwrap();
        let found: BTreeSet<_> = cones
            .iter()
            .map(|cone| cells(cone.lower_set().unwrap().monomials(), dimension))
            .collect();
        assert_eq!(found.len(), cones.len());
        for cone in &cones {
            cone.verify(&control).unwrap();
            let direct = ideal(&points, cone.order()).unwrap();
            assert_eq!(texts(cone), texts(&direct));
            assert_eq!(
                cone.lower_set().unwrap().monomials(),
                direct.lower_set().unwrap().monomials()
            );
        }
        let weights = [1, 2, 3, 7, 20];
        for choice in 0..weights.len().pow(dimension as u32) {
            let digit = |v: u32| weights[choice / weights.len().pow(v) % weights.len()];
            let order =
                TermOrder::weights(&(0..dimension as u32).map(digit).collect::<Vec<_>>()).unwrap();
            assert!(found.contains(&cells(
                ideal(&points, &order).unwrap().lower_set().unwrap().monomials(),
                dimension
            )));
        }
    }
}

/// Modulo the prime that is tried first, these points are on a line.
#[test]
fn no_unlucky_prime_changes_a_fan_or_the_models() {
    let control = Control::default();
    for prime in [i64::MAX - 24, (1 << 31) - 1, (1 << 61) - 1] {
        let points = PointSet::new(&Field::rationals(), [[0, 0], [1, 1], [2, 2 + prime]]).unwrap();
        assert_eq!(fan(&points, &control).unwrap().len(), 3);
        assert_eq!(models(&points, &control).unwrap().len(), 3);
    }
}

#[test]
fn searches_stop_at_the_memory_limit_and_a_grid_is_quick() {
    let field = Field::finite(32003).unwrap();
    let control = Control::default().with_max_memory(200_000);
    let points = PointSet::random(&field, 14, 4, 1, &control).unwrap();
    assert!(matches!(fan(&points, &control), Err(Error::OutOfMemory { .. })));
    assert!(matches!(models(&points, &control), Err(Error::OutOfMemory { .. })));
    let control = Control::default();
    let grid = PointSet::grid(&field, [0..12, 0..12], &control).unwrap();
    assert_eq!(models(&grid, &control).unwrap().len(), 1);
}

fn projective_ideals() -> Vec<Ideal> {
    let mut ideals = Vec::new();
    for (index, affine) in sets(3, 9).into_iter().chain(sets(4, 7)).enumerate() {
        let nonzero = affine.points().filter(|point| !point.iter().all(Element::is_zero));
        let Ok(points) = PointSet::from_elements(affine.field(), nonzero).unwrap().projective()
        else {
            continue;
        };
        let multiplicities: Vec<_> =
            (0..points.len()).map(|point| 1 + u32::from(point == 0 && index % 3 == 0)).collect();
        let order = [TermOrder::TDINLEX, TermOrder::LEX][index / 4 % 2].clone();
        ideals.extend((!points.is_empty()).then(|| {
            ideal(
                &points.with_multiplicities(&multiplicities, &Control::default()).unwrap(),
                &order,
            )
            .unwrap()
        }));
    }
    ideals
}

/// The alternating sums of a Betti table are the numerator of the Hilbert series.
#[test]
fn betti_numbers_give_the_hilbert_function_and_count_the_minimal_generators() {
    let control = Control::default();
    for ideal in projective_ideals() {
        let table = ideal.betti(&control).unwrap();
        let variables = ideal.points().dimension();
        let mut series = vec![0i64; table.len() + variables];
        for (row, entries) in table.iter().enumerate() {
            for (column, &entry) in entries.iter().enumerate() {
                series[row + column] += entry as i64 * if column % 2 == 0 { 1 } else { -1 };
            }
        }
        for _ in 0..variables {
            for degree in 1..series.len() {
                series[degree] += series[degree - 1];
            }
        }
        for (degree, &value) in series.iter().enumerate() {
            assert_eq!(value as usize, ideal.hilbert_at(degree, &control).unwrap());
        }
        let degrees: Vec<_> = ideal
            .minimal_generators(&control)
            .unwrap()
            .iter()
            .map(|g| g.degree().unwrap())
            .collect();
        let expected = table.iter().zip(1..).flat_map(|(row, degree)| vec![degree; row[1]]);
        assert_eq!(degrees, expected.collect::<Vec<u64>>());
    }
}

/// A point's least degree is the first in which leaving it out lowers the Hilbert function.
#[test]
fn projective_separators_have_the_least_degree() {
    let control = Control::default();
    for whole in projective_ideals() {
        let points = whole.points();
        let separators = whole.separators(&control).unwrap();
        let values = points.values_of_list(&separators, &control).unwrap();
        assert_eq!(values, Matrix::identity(points.field(), separators.len(), &control).unwrap());
        if separators.len() > points.len() || points.len() == 1 {
            continue;
        }
        for (left_out, separator) in separators.iter().enumerate() {
            let others = points
                .points()
                .enumerate()
                .filter(|(at, _)| *at != left_out)
                .map(|(_, point)| point);
            let others =
                PointSet::from_elements(points.field(), others).unwrap().projective().unwrap();
            let rest = ideal(&others, &TermOrder::TDINLEX).unwrap();
            let differs = |&degree: &usize| {
                rest.hilbert_at(degree, &control).unwrap()
                    < whole.hilbert_at(degree, &control).unwrap()
            };
            assert_eq!(separator.degree(), (0..).find(differs).map(|degree| degree as u64));
        }
    }
}

/// Seven points of the plane need a fourth generator if four are on a line. Modulo the first prime they are.
#[test]
fn no_unlucky_prime_changes_a_betti_table() {
    let prime = (1i64 << 31) - 1;
    let table = |bump: i64| {
        let line = [[0, 0, 1], [1, 0, 1], [2, 0, 1], [3, bump, 1]];
        let points = line.into_iter().chain([[4, 1, 1], [9, 2, 1], [-7, 5, 1]]);
        let points = PointSet::new(&Field::rationals(), points).unwrap().projective().unwrap();
        ideal(&points, &TermOrder::TDINLEX).unwrap().betti(&Control::default()).unwrap()
    };
    assert_eq!(table(0), [[1, 0, 0], [0, 0, 0], [0, 3, 2], [0, 1, 1]].map(Vec::from));
    assert_eq!(table(prime), [[1, 0, 0], [0, 0, 0], [0, 3, 1], [0, 0, 1]].map(Vec::from));
}

#[test]
fn few_points_in_a_large_space_have_the_koszul_complex_of_their_linear_forms() {
    let control = Control::default();
    let choose =
        |n: usize, k: usize| (0..k).fold(1, |product, i| product * n.saturating_sub(i) / (i + 1));
    let points =
        PointSet::random(&Field::rationals(), 2, 30, 1, &control).unwrap().projective().unwrap();
    let table = ideal(&points, &TermOrder::TDINLEX).unwrap().betti(&control).unwrap();
    // 28 linear forms and a quadric are a complete intersection.
    let linear: Vec<_> = (0..30).map(|column| choose(28, column)).collect();
    assert_eq!(table, [linear.clone(), [&[0], &linear[..29]].concat()]);
}

/// Each monomial of degree 12 gives a model with the triangle of the lower degrees.
#[test]
fn a_nearly_cartesian_design_has_its_few_models_found_quickly() {
    let triangle = (0..12).flat_map(|i| (0..12 - i).map(move |j| [i, j]));
    let points =
        PointSet::new(&Field::finite(32003).unwrap(), triangle.chain([[100, 200]])).unwrap();
    assert_eq!(models(&points, &Control::default()).unwrap().len(), 13);
}
