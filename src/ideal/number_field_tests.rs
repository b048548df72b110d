//! Over number fields, all that goes through primes must equal plain arithmetic in the field.

use super::interpolate::interpolants;
use super::*;
use crate::arith::{Scalar, Vector};
use crate::field::Field;
use crate::matrix::Dependence;
use crate::number::Number;
use crate::poly::Polynomial;
use crate::random::Random;

/// Moduli whose primes split often, and last two whose primes do not.
const MODULI: [&[i64]; 7] = [
    &[-2, 0, 1],
    &[5, -1, 3],
    &[1, 1, 1],
    &[-2, 0, 0, 3],
    &[1, 0, 0, 0, 1],
    &[-1, -1, 0, 0, 0, 0, 0, 1],
    &[2, 2, 0, 0, 0, 0, 0, 3],
];

fn fields() -> Vec<Field> {
    MODULI
        .iter()
        .map(|&modulus| Field::number_field(modulus, "s", &Control::default()).unwrap())
        .collect()
}

/// Controls under which sets of any size go through primes, and under which none does.
fn controls() -> (Control, Control) {
    let (mut lifted, mut plain) = (Control::default(), Control::default());
    lifted.tuning.modular = 1;
    plain.tuning.modular = usize::MAX;
    (lifted, plain)
}

fn element(field: &Field, random: &mut Random) -> Scalar {
    let mut below = |bound: u64| (random.word() % bound) as i64;
    let length = 1 + below(field.degree().min(3) as u64);
    let fraction = |_| Number::fraction((below(7) - 3).into(), (1 + below(5) / 4).into());
    Scalar::from_rationals((0..length).map(fraction).collect())
}

fn members(family: &Family) -> Vec<Polynomial> {
    (0..family.rows.len()).map(|index| family.polynomial(index)).collect()
}

fn assert_agreement(points: &PointSet, order: &TermOrder, algorithm: Algorithm, values: &[Vector]) {
    let (lifted, plain) = controls();
    let case = format!("{algorithm:?} {order} {:?}", points.points().collect::<Vec<_>>());
    let ours = algorithm.run(points, order, &lifted).unwrap();
    let theirs = algorithm.run(points, order, &plain).unwrap();
    assert_eq!(members(&ours.basis), members(&theirs.basis), "{case}");
    if !points.projective {
        let (own, other) = (ours.newton(&lifted).unwrap(), theirs.newton(&plain).unwrap());
        assert_eq!(own.pivots, other.pivots, "{case}");
        assert_eq!(members(&own.basis), members(&other.basis), "{case}");
        for values in [&values[..1], values] {
            let expected = members(&theirs.interpolate_all(values, &plain).unwrap());
            assert_eq!(
                members(&ours.interpolate_all(values, &lifted).unwrap()),
                expected,
                "{case}"
            );
            let fresh = interpolants(points, order, values, &lifted).unwrap();
            assert_eq!(members(&fresh), expected, "{case}");
        }
    }
    ours.verify(&lifted).unwrap();
}

fn values(points: &PointSet, random: &mut Random) -> Vec<Vector> {
    let mut list =
        || (0..points.conditions()).map(|_| element(&points.field, random)).collect::<Vec<_>>();
    (0..5).map(|_| list().into()).collect()
}

#[test]
fn both_kinds_of_field_are_tried() {
    let splits: Vec<_> = fields().iter().map(Field::splits_often).collect();
    assert_eq!(splits, [true, true, true, true, true, false, false]);
}

#[test]
fn lifted_results_equal_plain_ones() {
    let fields = fields();
    let orders = [TermOrder::TDINLEX, TermOrder::LEX, TermOrder::TDLEX, TermOrder::INLEX];
    for seed in 0..105 {
        let mut random = Random(seed as u64);
        let field = &fields[seed % fields.len()];
        let order = &orders[seed % orders.len()];
        let dimension = if seed % 3 == 0 { 3 } else { 2 };
        // Few levels give lines and grids.
        let levels: Vec<_> =
            (0..2 + random.word() % 6).map(|_| element(field, &mut random)).collect();
        let mut level = || levels[random.word() as usize % levels.len()].clone();
        let count = if seed % 5 == 1 { 2 } else { 7 };
        let mut rows: Vec<Vec<_>> =
            (0..count).map(|_| (0..dimension).map(|_| level()).collect()).collect();
        rows.retain(|row| !row.iter().all(Scalar::is_zero));
        rows.push(vec![Scalar::ONE; dimension]);
        let mut points = PointSet::from_rows(field, rows).unwrap();
        match seed % 5 {
            0 => points = points.projective().unwrap(),
            1 => {
                points =
                    points.with_multiplicities(&vec![2; points.len()], &Control::default()).unwrap()
            }
            _ => {}
        }
        let algorithm = match random.word() % 4 {
            0 => Algorithm::Bm,
            1 if points.is_plain() && dimension == 2 && order.is_graded() => Algorithm::Gpbm,
            1 if points.is_plain() && dimension == 2 => Algorithm::Spbm,
            _ => Algorithm::Fastest,
        };
        assert_agreement(&points, order, algorithm, &values(&points, &mut random));
    }
}

/// An element that is 0 under each of the first reductions, at one
/// root or at all.
fn vanishing(field: &Field, primes: usize, at_all_roots: bool) -> Scalar {
    let (_, generator) = field.named_generator().unwrap();
    let mut product = Number::ONE;
    // The integer that is congruent to one root modulo each of the primes.
    let mut root = Number::ZERO;
    for reduction in lift::primes().filter_map(|prime| field.reduction(prime)).take(primes) {
        let prime_field = &reduction.target;
        let embed = |number| prime_field.embed(number).unwrap();
        let gap = prime_field.sub(&reduction.apply(&generator).unwrap(), &embed(&root));
        root = &root + &(&product * prime_field.div(&gap, &embed(&product)).unwrap().code());
        product = &product * &prime_field.characteristic();
    }
    if at_all_roots {
        Scalar::from_code(product)
    } else {
        field.sub(&generator, &Scalar::from_code(root))
    }
}

#[test]
fn unlucky_primes_change_nothing() {
    let fields = fields();
    for field in [&fields[0], &fields[1], &fields[4], &fields[5]] {
        for at_all_roots in [true, false] {
            let zero = vanishing(field, if field.splits_often() { 12 } else { 3 }, at_all_roots);
            let (_, s) = field.named_generator().unwrap();
            let two = Scalar::from_word(2);
            // The points look collinear, and the values look like 1.
            let rows = vec![
                vec![Scalar::ZERO, Scalar::ZERO],
                vec![s.clone(), s],
                vec![two.clone(), field.add(&two, &zero)],
            ];
            let points = PointSet::from_rows(field, rows).unwrap();
            let list = vec![Scalar::ONE, field.add(&Scalar::ONE, &zero), Scalar::ONE];
            for algorithm in [Algorithm::Fastest, Algorithm::Bm] {
                assert_agreement(
                    &points,
                    &TermOrder::TDINLEX,
                    algorithm,
                    &vec![list.clone().into(); 5],
                );
            }
            // Only the height bound tells this point from (1).
            let lone = PointSet::from_rows(field, vec![vec![list[1].clone()]]).unwrap();
            assert_agreement(&lone, &TermOrder::LEX, Algorithm::Bm, &[list[1..2].to_vec().into()]);
        }
    }
}

#[test]
fn relations_equal_those_of_plain_elimination() {
    let control = Control::default();
    for (field, seed) in fields().iter().cycle().zip(0..42) {
        let mut random = Random(seed);
        let width = 1 + seed as usize % 4;
        let mut vectors: Vec<Vec<Scalar>> = Vec::new();
        for _ in 0..5 {
            let mut vector: Vec<_> = (0..width).map(|_| element(field, &mut random)).collect();
            if let Some(last) = vectors.last().filter(|_| random.word().is_multiple_of(3)) {
                vector = last.iter().map(|entry| field.mul(entry, &vector[0])).collect();
            }
            vectors.push(vector);
        }
        let listed = |found: Dependence| {
            let dependent =
                found.dependent.iter().map(|(at, row)| (*at, row.iter().collect::<Vec<_>>()));
            (dependent.collect::<Vec<_>>(), found.independent)
        };
        let plain = Context::new(field, &control).relations(vectors.clone(), width).unwrap();
        let vectors: Vec<Vector> = vectors.into_iter().map(Vector::from).collect();
        let ours = Dependence::of(field, &vectors, vectors.len(), width, &control).unwrap();
        assert_eq!(listed(ours), listed(plain.into()), "{field} {seed}");
    }
}

/// Fields that pass for ones whose primes split often. Each modulus is `(s - 1)...(s - d)` modulo
/// the first primes of the sample, and modulo so many of those that the work is done with.
fn deceptive_fields() -> Vec<Field> {
    let field = |(degree, working): (i64, usize)| {
        let mut modulus = vec![Number::ONE];
        for root in 1..=degree {
            modulus.insert(0, Number::ZERO);
            for at in 0..modulus.len() - 1 {
                modulus[at] = &modulus[at] - &(&modulus[at + 1] * &root.into());
            }
        }
        let primes = crate::modular::primes(16).take(6).chain(lift::primes().take(working));
        let product =
            primes.fold(Number::ONE, |product, prime| &product * &i64::from(prime).into());
        modulus[0] = &modulus[0] + &product;
        Field::number_field(modulus, "s", &Control::default()).unwrap()
    };
    [(9, 0), (9, 2), (11, 1)].map(field).into()
}

#[test]
fn a_field_whose_primes_stop_splitting_takes_another_way() {
    for (field, order) in
        deceptive_fields().iter().zip([TermOrder::TDINLEX, TermOrder::LEX].iter().cycle())
    {
        assert!(field.splits_often());
        let (_, s) = field.named_generator().unwrap();
        let rows = vec![vec![Scalar::ONE, s.clone()], vec![Scalar::from_word(2), Scalar::ONE]];
        let points = PointSet::from_rows(field, rows).unwrap();
        let values = [Vector::from(vec![s, Scalar::ONE])];
        assert_agreement(&points, order, Algorithm::Fastest, &values);
        assert_agreement(&points.projective().unwrap(), order, Algorithm::Bm, &values);
    }
}

#[test]
fn points_without_an_image_take_plain_arithmetic() {
    let control = Control::default();
    let product: dashu_int::IBig = lift::primes().take(4200).map(dashu_int::IBig::from).product();
    // Two levels merge modulo each of those primes. The points are four general ones of a plane.
    let rows = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]].map(|row| row.map(Number::from));
    let mut rows = Vec::from(rows);
    rows[3][2] = Number::integer(product);
    let points = PointSet::new(&Field::rationals(), rows).unwrap().projective().unwrap();
    assert!(lift::images(&points).next().is_none());
    let result = Algorithm::Bm.run(&points, &TermOrder::TDINLEX, &control).unwrap();
    result.verify(&control).unwrap();
    assert_eq!(result.betti(&control).unwrap(), [[1, 0, 0], [0, 2, 0], [0, 0, 1]]);
}
