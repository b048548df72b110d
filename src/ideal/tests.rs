//! Seeded properties of the algorithms, with thresholds lowered so that small sets reach the
//! blocked, recursive and threaded code.

pub mod families;

use super::interpolate::interpolants;
use super::*;
use crate::arith::{Scalar, Vector};
use crate::control::{Route, Tuning};
use crate::field::Field;
use crate::kernel::Isa;
use crate::number::Number;
use crate::points::GridCells;
use crate::poly::Polynomial;
use crate::random::Random;
use std::sync::LazyLock;

/// Primes at the limit of each kernel, extensions of each kind, and Q.
static FIELDS: LazyLock<Vec<Field>> = LazyLock::new(|| {
    let words = [
        2, 3, 7, 11, 251, 32003, 32749, 32771, 65521, 2147483647, 2147483659, 4294967291, 4, 9,
        256, 512, 343, 1048576, 177147,
    ];
    let power = |exponent: i64| Number::from(2).pow(&exponent.into()).unwrap();
    let primes = [(63, 25), (64, 59), (127, 1), (256, 189), (521, 1)]
        .map(|(exponent, less)| &power(exponent) - &less.into());
    let sizes = words.map(Number::from).into_iter().chain(primes).chain([64, 128].map(power));
    let finite = sizes.map(|size| Field::finite(size).unwrap());
    finite.chain([Field::rationals(), Field::rationals(), Field::rationals()]).collect()
});

const ROUTES: [Option<Route>; 6] = [
    None,
    Some(Route::Bands),
    Some(Route::Bands),
    Some(Route::Halving),
    Some(Route::Halving),
    Some(Route::Stepwise),
];

pub struct Dice(pub Random);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.word() % bound as u64) as usize
    }

    pub fn element(&mut self, field: &Field) -> Scalar {
        Scalar::from_code(match field.size() {
            Some(size) => self.0.below(&size),
            None => Number::fraction(
                (self.below(41) as i64 - 20).into(),
                (1 + self.below(7) / 5).into(),
            ),
        })
    }

    pub fn order(&mut self, dimension: usize) -> TermOrder {
        let weights: Vec<_> = (0..dimension).map(|_| [0, 1, 1, 2, 3, 7][self.below(6)]).collect();
        let reversed = TermOrder::INLEX.to_matrix(dimension);
        match self.below(7) {
            0 => TermOrder::LEX,
            1 => TermOrder::INLEX,
            2 => TermOrder::TDLEX,
            3 => TermOrder::weights(&weights).unwrap(),
            4 => TermOrder::matrix(&[vec![vec![1; dimension]], reversed].concat()).unwrap(),
            _ => TermOrder::TDINLEX,
        }
    }

    /// Random points, or points on a grid, a staircase, lines or a curve.
    pub fn points(&mut self, field: &Field, dimension: usize, most: usize) -> PointSet {
        let (shape, side) = (self.below(8), 1 + self.below(8));
        let levels: Vec<_> = (0..8).map(|_| self.element(field)).collect();
        let mut rows = Vec::new();
        for _ in 0..self.below(most + 1) {
            let mut point: Vec<_> = (0..dimension).map(|_| self.element(field)).collect();
            let t = point[0].clone();
            match shape {
                0 | 1 => point.iter_mut().for_each(|c| *c = levels[self.below(side)].clone()),
                2 => point[dimension - 1] = levels[self.below(side)].clone(),
                3 => {
                    point[dimension - 1] =
                        [levels[0].clone(), field.add(&t, &levels[1])][self.below(2)].clone()
                }
                4 => {
                    point[dimension - 1] = field
                        .inv(&t)
                        .map_or(t.clone(), |u| field.add(&u, &field.mul(&t, &levels[0])))
                }
                5 => point[self.below(dimension)] = levels[0].clone(),
                _ => {}
            }
            rows.push(point);
        }
        if shape == 1 && dimension <= 3 {
            let cells = Monomial::by_degree_in((0..dimension).collect())
                .take_while(|cell| cell.degree() < 6);
            rows = cells
                .take(rows.len())
                .map(|cell| {
                    (0..dimension).map(|v| levels[cell.exponent(v) as usize].clone()).collect()
                })
                .collect();
            self.0.shuffle(&mut rows);
        }
        PointSet::from_columns(field, &crate::linalg::transpose(&rows, dimension)).unwrap()
    }

    pub fn control(&mut self) -> Control {
        let mut control = Control::default();
        control.tuning = Tuning {
            isa: [Isa::PORTABLE, Isa::detect()][self.below(2)],
            batch: 1 + self.below(20),
            triangle: 1 + self.below(5),
            parallel: [0, usize::MAX, usize::MAX][self.below(3)],
            least_planned: 0,
            route: ROUTES[self.below(ROUTES.len())],
            least_leaf: 1 + self.below(12),
            thin_band: [0, 2, 5, 24][self.below(4)],
            stripe: Some(1 + self.below(12)),
            transform: self.below(2),
            paired: [0, 3][self.below(2)],
            p_adic: [0, 100][self.below(2)],
            leaf: 1 + self.below(4),
            fast_product: 2 + self.below(6),
            modular: 1,
            packed: true,
            packed_block: [1, 2, 5, 20, 70][self.below(5)],
            ..Tuning::default()
        };
        control
    }
}

/// One candidate at a time, over Q without primes and over F2 without bits.
pub fn plain() -> Control {
    let mut control = Control::default();
    control.tuning = Tuning {
        batch: 1,
        triangle: usize::MAX,
        modular: usize::MAX,
        packed: false,
        ..Tuning::default()
    };
    control
}

pub fn cases(count: u64, mut check: impl FnMut(&mut Dice, &Field, usize)) {
    for seed in 0..count {
        let field = &FIELDS[seed as usize % FIELDS.len()];
        let slow = field.elements_grow() || !field.has_fast_products();
        println!("seed {seed} over {field}");
        check(&mut Dice(Random(seed)), field, if slow { 18 } else { 70 });
    }
}

pub fn texts(polynomials: impl IntoIterator<Item = Polynomial>) -> Vec<String> {
    polynomials.into_iter().map(|polynomial| polynomial.to_string()).collect()
}

/// Checks G, N and an interpolant against plain BM, and the certificate.
fn agree(dice: &mut Dice, algorithm: Algorithm, points: &PointSet, order: &TermOrder) -> Ideal {
    let control = dice.control();
    let (expected, found) = (
        Algorithm::Bm.run(points, order, &plain()).unwrap(),
        algorithm.run(points, order, &control).unwrap(),
    );
    assert_eq!(
        texts(found.basis_list()),
        texts(expected.basis_list()),
        "{algorithm:?} by {} under {order}",
        found.stats.method
    );
    found.verify(&control).unwrap();
    if !points.projective {
        let mut escalier = found.listed_escalier().unwrap().to_vec();
        if algorithm != Algorithm::Fastest {
            order.sort(&mut escalier);
        }
        assert_eq!(escalier, expected.listed_escalier().unwrap());
        let list = |dice: &mut Dice| {
            Vector::from(
                (0..points.conditions()).map(|_| dice.element(&points.field)).collect::<Vec<_>>(),
            )
        };
        let values: Vec<_> = (0..1 + dice.below(5)).map(|_| list(dice)).collect();
        let interpolants = found.interpolate_all(&values, &control).unwrap();
        for (met, wanted) in points
            .conditions_of(&interpolants, &interpolants.rows, &plain())
            .unwrap()
            .iter()
            .zip(&values)
        {
            assert!(met.iter().eq(wanted.iter()), "interpolation by {}", found.stats.method);
        }
        let without_basis = interpolate::interpolants(points, order, &values, &control).unwrap();
        for index in 0..values.len() {
            assert_eq!(without_basis.polynomial(index).terms, interpolants.polynomial(index).terms);
        }
        if algorithm == Algorithm::Fastest {
            let ordered = |result: &Ideal, control| {
                result.newton_points(control).unwrap().rows().collect::<Vec<_>>()
            };
            assert_eq!(ordered(&found, &control), ordered(&expected, &plain()));
        }
    }
    found
}

#[test]
fn every_method_agrees_with_bm() {
    let mut methods = std::collections::BTreeSet::new();
    cases(1500, |dice, field, most| {
        let dimension = [1, 2, 2, 2, 2, 3, 3, 4, 7][dice.below(9)];
        let (points, order) = (dice.points(field, dimension, most), dice.order(dimension));
        methods.insert(agree(dice, Algorithm::Fastest, &points, &order).stats.method);
    });
    assert_eq!(
        Vec::from_iter(methods),
        ["bands", "cartesian", "elimination", "lines", "module", "parts"]
    );
}

pub fn member_of(family: &families::Family, p: u64, count: usize, seed: u64) -> PointSet {
    points_of(&family.set(p, count, seed), p, family.at_infinity.is_some())
}

pub fn points_of(set: &families::Set, p: u64, is_projective: bool) -> PointSet {
    let rows = set.points.iter().map(|point| point.iter().map(|&c| Scalar::from_word(c)).collect());
    let mut points = PointSet::from_rows(&Field::word(p), rows.collect()).unwrap();
    if is_projective {
        points = points.projective().unwrap();
    }
    points.with_multiplicities(&set.multiplicities, &Control::default()).unwrap()
}

#[test]
fn every_family_agrees_with_bm_by_every_route() {
    for (seed, family) in (0..).zip(families::all().iter().cycle()).take(1200) {
        let dice = &mut Dice(Random(seed));
        let p = [3, 13, 101, 32003, 2147483647][dice.below(5)];
        let lowered = family.multiplicities.iter().map(|&each| each.min(5)).collect();
        let family = families::Family { multiplicities: lowered, ..family.clone() };
        println!("seed {seed} over F{p}: {family}");
        let is_affine = family.at_infinity.is_none();
        let points = member_of(&family, p, 8 + dice.below(if is_affine { 90 } else { 40 }), seed);
        let is_free = is_affine && dice.below(3) == 0;
        let order = if is_free { dice.order(points.dimension()) } else { TermOrder::TDINLEX };
        agree(dice, Algorithm::Fastest, &points, &order);
    }
}

#[test]
fn bands_take_multiplicities_on_curves_under_any_order() {
    let on_curves = families::all().into_iter().filter(|family| family.kind.contains("curves"));
    for (seed, family) in (0..).zip(on_curves.cycle()).take(300) {
        let dice = &mut Dice(Random(seed));
        let multiplicities = (0..3).map(|_| 1 + dice.below(3) as u32).collect();
        let family = families::Family { multiplicities, ..family };
        let points = member_of(&family, [7, 32003][dice.below(2)], 100 + dice.below(200), seed);
        let order = dice.order(family.dimension);
        let mut control = dice.control();
        control.tuning.route = Some(Route::Bands);
        let found = Algorithm::Fastest.run(&points, &order, &control).unwrap();
        assert_eq!(found.verify(&control), Ok(()), "seed {seed}: {family} under {order}");
    }
}

#[test]
fn mixed_multiplicities_on_a_curve_keep_the_bands_thin() {
    let on_curves = families::all().into_iter().filter(|family| family.kind == "curves");
    for (seed, family) in (0..).zip(on_curves.take(12)) {
        let dice = &mut Dice(Random(seed));
        let simple = vec![1; [1, 10, 200][seed as usize % 3]];
        let fat = (0..3).map(|_| 1 + dice.below(3) as u32).chain([2]);
        let family = families::Family { multiplicities: fat.chain(simple).collect(), ..family };
        let points = member_of(&family, 32003, 2000, seed);
        // This allows a window of 150 members.
        let mut control = Control::default().with_max_memory(3_600_000);
        control.tuning.route = Some(Route::Bands);
        let found = Algorithm::Fastest.run(&points, &TermOrder::TDINLEX, &control);
        assert_eq!(found.and_then(|found| found.verify(&Control::default())), Ok(()), "{family}");
    }
}

/// The guessed heights are right for scattered holes, and wrong for holes on a line or a conic.
#[test]
fn most_of_a_grid_is_certified_whether_or_not_its_heights_are_as_guessed() {
    for seed in 0..36 {
        let dice = &mut Dice(Random(seed));
        let p = [23, 29, 31][dice.below(3)];
        let mut is_hole = |x: u64, y: u64| match seed % 3 {
            0 => dice.below(30) == 0,
            1 => (x + 2 * y) % p == 1,
            _ => (x * x + 3 * y * y) % p == 2,
        };
        let cells = (0..p).flat_map(|x| (0..p).map(move |y| [x, y]));
        let rows =
            cells.filter(|&[x, y]| !is_hole(x, y)).map(|cell| cell.map(Scalar::from_word).into());
        let points = PointSet::from_rows(&Field::word(p), rows.collect()).unwrap();
        let weights = [[1, 1], [2, 5], [5, 2], [1, 3]][dice.below(4)];
        let order = TermOrder::weights(&weights).unwrap();
        let mut control = Control::default();
        control.tuning.route = Some(Route::Halving);
        let found = Algorithm::Fastest.run(&points, &order, &control).unwrap();
        assert_eq!(found.verify(&control), Ok(()), "seed {seed}");
        let values = (0..points.len()).map(|_| dice.element(&points.field));
        let values = [Vector::from(values.collect::<Vec<_>>())];
        let family = interpolants(&points, &order, &values, &control).unwrap();
        assert_eq!(family.support.monomials, found.basis.support.monomials, "seed {seed}");
        let taken = points.conditions_of(&family, &family.rows, &control).unwrap();
        assert!(taken[0].iter().eq(values[0].iter()), "seed {seed}");
    }
}

#[test]
fn a_result_that_is_often_interpolated_on_gets_factors() {
    let field = Field::finite(32003).unwrap();
    let dice = &mut Dice(Random(1));
    let points = PointSet::random(&field, 900, 2, 1, &plain()).unwrap();
    let result = ideal(&points, &TermOrder::TDINLEX).unwrap();
    for call in 0..5 {
        assert_eq!(result.factors.get().is_some(), call > 2);
        let values = [Vector::from((0..900).map(|_| dice.element(&field)).collect::<Vec<_>>())];
        let family = result.interpolate_all(&values, &Control::default()).unwrap();
        let taken = points.conditions_of(&family, &family.rows, &Control::default()).unwrap();
        assert!(taken[0].iter().eq(values[0].iter()));
    }
}

#[test]
fn no_curve_or_plane_set_is_left_to_elimination_at_the_default_costs() {
    let is_narrow = |family: &&families::Family| {
        family.at_infinity.is_none() && (family.dimension == 2 || family.kind.starts_with("curves"))
    };
    for (seed, family) in (0..).zip(families::all().iter().filter(is_narrow)) {
        let found = ideal(&member_of(family, 32003, 2000, seed), &TermOrder::TDINLEX).unwrap();
        assert_ne!(found.stats.method, "elimination", "{family}");
        found.verify(&Control::default()).unwrap();
    }
}

/// A large share of the points shows in the sample, and a small one during halving.
#[test]
fn a_crowded_curve_among_other_points_is_taken_apart() {
    use families::{Family, Locus, Position};
    let curves = [Position::General, Position::Asymptotes].map(|at| Locus::Curve(2, at));
    let loci = curves.into_iter().chain([Locus::Parallel(0), Locus::Parallel(1)]);
    for (seed, (locus, share)) in (0..).zip(loci.flat_map(|own| [(own.clone(), 12), (own, 50)])) {
        let family = Family::new("", 2, Locus::Scattered(share, locus.into()));
        let points = member_of(&family, 32003, 3000, seed);
        let control = Control::default();
        let found = ideal(&points, &TermOrder::TDINLEX).unwrap();
        assert_eq!(found.stats.method, "parts", "{family}");
        found.verify(&control).unwrap();
        let dice = &mut Dice(Random(seed));
        let values = (0..points.len()).map(|_| dice.element(&points.field));
        let values = [Vector::from(values.collect::<Vec<_>>())];
        let family = interpolants(&points, &TermOrder::TDINLEX, &values, &control).unwrap();
        assert_eq!(family.support.monomials, found.basis.support.monomials, "seed {seed}");
        let taken = points.conditions_of(&family, &family.rows, &control).unwrap();
        assert!(taken[0].iter().eq(values[0].iter()), "seed {seed}");
    }
}

#[test]
fn the_papers_algorithms_agree_and_their_newton_bases_do_not_depend_on_blocking_or_primes() {
    cases(600, |dice, field, most| {
        let (points, order) = (dice.points(field, 2, most), dice.order(2));
        let algorithm = [Algorithm::Bm, Algorithm::Gpbm, Algorithm::Spbm]
            [dice.below(2 + usize::from(order.dominant_variable().is_some()))];
        let (found, expected) = (
            agree(dice, algorithm, &points, &order),
            algorithm.run(&points, &order, &plain()).unwrap(),
        );
        let control = dice.control();
        assert_eq!(
            texts(found.newton_list(&control).unwrap()),
            texts(expected.newton_list(&plain()).unwrap())
        );
        found.verify(&control).unwrap();
        let ordered: Vec<_> = found.newton_points(&control).unwrap().rows().collect();
        for (j, q) in found.newton_list(&control).unwrap().iter().enumerate().step_by(5) {
            (0..=j).for_each(|i| {
                assert_eq!(q.evaluate(&ordered[i], &control), q.field().element(i == j))
            });
        }
    });
}

#[test]
fn bits_give_the_same_results_as_words_over_f2() {
    let field = Field::finite(2).unwrap();
    for seed in 0..60 {
        println!("seed {seed}");
        let dice = &mut Dice(Random(seed));
        let dimension = [3, 6, 8, 9, 12, 70][dice.below(6)];
        let mut points = dice.points(&field, dimension, if dimension > 12 { 70 } else { 300 });
        match dice.below(4) {
            // Sorted points scatter the pivots.
            0 => {
                let mut sorted: Vec<_> = (0..points.len()).collect();
                sorted.sort_by_key(|&at| points.point(at));
                points = points.select(&sorted);
            }
            1 if dimension < 9 => {
                let multiplicities: Vec<_> =
                    (0..points.len()).map(|_| 1 + u32::from(dice.below(8) == 0)).collect();
                points = points.with_multiplicities(&multiplicities, &Control::default()).unwrap();
            }
            _ => {}
        }
        let order = if dimension > 12 { TermOrder::TDINLEX } else { dice.order(dimension) };
        let found = agree(dice, Algorithm::Bm, &points, &order);
        assert!(matches!(found.solved, Some(Solved::Packed(_))));

        let expected = Algorithm::Bm.run(&points, &order, &plain()).unwrap();
        let control = dice.control();
        assert!(
            found
                .newton_points(&control)
                .unwrap()
                .rows()
                .eq(expected.newton_points(&plain()).unwrap().rows())
        );
        assert!(found.computed_newton().is_none());
        assert_eq!(
            texts(found.newton_list(&control).unwrap()),
            texts(expected.newton_list(&plain()).unwrap())
        );
        assert_eq!(
            format!("{:?}", found.newton_matrix(&control).unwrap()),
            format!("{:?}", expected.newton_matrix(&plain()).unwrap())
        );
        found.verify(&control).unwrap();
    }
}

#[test]
fn values_on_bits_agree_with_those_on_words_across_slices() {
    let field = Field::finite(2).unwrap();
    let dice = &mut Dice(Random(1));
    let nodes = PointSet::random(&field, 700, 14, 1, &plain()).unwrap();
    let result = bm(&nodes, &TermOrder::TDINLEX).unwrap();
    let last: Vec<_> = result.basis_list().iter().skip(result.basis.rows.len() - 20).collect();
    let sparse = Family::of(&result.basis.ring, &last);
    let points = PointSet::random(&field, 4200, 14, 2, &plain()).unwrap();
    for family in [&*result.basis, &sparse] {
        for count in [1, 20] {
            let rows = &family.rows[family.rows.len() - count..];
            let packed = points.conditions_of(family, rows, &dice.control()).unwrap();
            let expected = points.conditions_of(family, rows, &plain()).unwrap();
            assert_eq!(format!("{packed:?}"), format!("{expected:?}"));
        }
    }
}

#[test]
fn elimination_on_bits_keeps_to_its_memory_and_can_be_cancelled() {
    let points = PointSet::random(&Field::finite(2).unwrap(), 1000, 16, 1, &plain()).unwrap();
    let run = |control: &Control| Algorithm::Bm.run(&points, &TermOrder::TDINLEX, control);
    // Words would take 4 MB for the matrix alone.
    let control = Control::default().with_max_memory(2 << 20);
    run(&control).unwrap();
    assert_eq!(control.progress(), Some(("eliminating", 1.0)));
    control.cancel();
    assert!(matches!(run(&control), Err(Error::Interrupted)));
    let tight = Control::default().with_max_memory(100_000);
    assert!(matches!(run(&tight), Err(Error::OutOfMemory { .. })));
}

#[test]
fn the_progress_of_lex_follows_the_work_into_lower_dimensions() {
    // Nearly every line has one point, so the work is in the plane below.
    let points = PointSet::random(&Field::finite(251).unwrap(), 1000, 3, 1, &plain()).unwrap();
    let control = Control::default();
    Algorithm::Fastest.run(&points, &TermOrder::LEX, &control).unwrap();
    let (phase, share) = control.progress().unwrap();
    assert_eq!(phase, "interpolating");
    assert!(share > 0.8, "{share}");
}

#[test]
fn multiplicities_make_every_lower_hasse_derivative_vanish() {
    cases(300, |dice, field, most| {
        let dimension = [1, 2, 2, 2, 3][dice.below(5)];
        let (points, order) = (dice.points(field, dimension, most / 5), dice.order(dimension));
        let multiplicities: Vec<_> = (0..points.len()).map(|_| 1 + dice.below(3) as u32).collect();
        let found = agree(
            dice,
            Algorithm::Fastest,
            &points.with_multiplicities(&multiplicities, &Control::default()).unwrap(),
            &order,
        );
        let (g, control) = (found.basis_list().iter().last().unwrap(), plain());
        for (point, &multiplicity) in points.rows().zip(&multiplicities) {
            for derivative in Monomial::by_degree_in((0..dimension).collect())
                .take_while(|d| d.degree() < multiplicity.into())
            {
                assert!(
                    g.hasse_derivative(&derivative, &control)
                        .unwrap()
                        .evaluate(&point, &control)
                        .unwrap()
                        .is_zero()
                );
            }
        }
    });
}

#[test]
fn projective_bases_are_certified() {
    cases(300, |dice, field, most| {
        let dimension = 1 + dice.below(4);
        let order = [TermOrder::TDINLEX, dice.order(dimension)][dice.below(2)].clone();
        let points = dice.points(field, dimension, most / 4);
        let nonzero: Vec<_> =
            (0..points.len()).filter(|&at| points.point(at).iter().any(|c| !c.is_zero())).collect();
        let points = points.select(&nonzero).projective().unwrap();
        let multiplicities: Vec<_> =
            (0..points.len()).map(|_| 1 + dice.below(5) as u32 / 4).collect();
        let points = points.with_multiplicities(&multiplicities, &Control::default()).unwrap();
        let found = agree(dice, Algorithm::Fastest, &points, &order);
        assert_eq!(found.hilbert(&plain()).unwrap().last(), Some(&points.conditions()));
    });
}

#[test]
fn points_at_infinity_are_certified_without_a_square_matrix() {
    let mut families = families::all();
    families.retain(|family| family.dimension == 2 && family.at_infinity.is_some());
    for family in families {
        let points = member_of(&family, 32003, 1200, 1);
        let mut result = ideal(&points, &TermOrder::TDINLEX).unwrap();
        let control = Control::default();
        let ranks = verify::degrees_in_chart(&points, &control).unwrap();
        assert_eq!(ranks.len(), points.conditions(), "{family}");
        assert_eq!(result.verify(&control), Ok(()), "{family}");
        Arc::make_mut(&mut result.basis).rows.remove(0);
        assert!(matches!(result.verify(&control), Err(Error::Unverified(_))), "{family}");
    }
}

#[test]
fn default_thresholds_agree_with_bm_on_larger_sets() {
    cases(48, |dice, field, most| {
        let (points, order) =
            (dice.points(field, 2, if most > 20 { 900 } else { 50 }), dice.order(2));
        let found = ideal(&points, &order).unwrap();
        assert_eq!(texts(found.basis_list()), texts(gpbm(&points, &order).unwrap().basis_list()));
        found.verify(&Control::default()).unwrap();
    });
}

/// Sets that look different modulo each of the first `count` primes.
fn unlucky_sets(count: usize) -> Vec<PointSet> {
    let mut product = Number::ONE;
    for prime in lift::primes().take(count) {
        product = &product * &i64::from(prime).into();
    }
    let n = |value: i64| Number::from(value);
    let parabola = |bump: Number| {
        (0..9).map(move |t| vec![n(t), &n(t * t) + &if t == 2 { bump.clone() } else { n(0) }])
    };
    let bent_line = (1..9).map(|t| vec![&n(t) + &(&product * &n(t * t)), n(t)]);
    let nearly_collinear = [vec![n(-1), n(-1)], vec![n(-2), n(-2)], vec![n(-3), &n(-3) + &product]];
    let sets: [Vec<Vec<Number>>; 5] = [
        // N changes, to one over which Q and the interpolants are small.
        bent_line.collect(),
        // N changes.
        parabola(product.clone()).collect(),
        // A denominator vanishes.
        parabola(product.reciprocal().unwrap()).collect(),
        // Two points merge.
        parabola(n(0)).chain([vec![product.clone(), n(0)]]).collect(),
        // A pivot moves.
        nearly_collinear.into_iter().chain(parabola(n(3))).collect(),
    ];
    sets.into_iter().map(|rows| PointSet::new(&Field::rationals(), rows).unwrap()).collect()
}

/// Compares everything that is lifted with the same computation in fractions.
fn check_lifts(algorithm: Algorithm, points: &PointSet, order: &TermOrder) {
    let control = Control::default();
    let lifted = algorithm.run(points, order, &control).unwrap();
    let exact = algorithm.run(points, order, &plain()).unwrap();
    assert!(lifted.stats.primes > 0 && exact.stats.primes == 0);
    assert_eq!(texts(lifted.basis_list()), texts(exact.basis_list()));
    if points.projective {
        return;
    }
    assert_eq!(
        texts(lifted.newton_list(&control).unwrap()),
        texts(exact.newton_list(&plain()).unwrap())
    );
    assert_eq!(lifted.newton(&control).unwrap().pivots, exact.newton(&plain()).unwrap().pivots);
    let values: Vec<_> = (0..points.conditions() as i64).map(|k| Number::from(k * k * k)).collect();
    assert_eq!(
        lifted.interpolant(&values, &control).unwrap().to_string(),
        exact.interpolant(&values, &plain()).unwrap().to_string()
    );
    lifted.verify(&control).unwrap();

    // Interpolants by digits and by primes, with and without G.
    let values = [Vector::from(values.into_iter().map(Scalar::from_code).collect::<Vec<_>>())];
    let expected = exact.interpolate_all(&values, &plain()).unwrap().polynomial(0).terms;
    for p_adic in [0, 100] {
        let mut control = Control::default();
        control.tuning.p_adic = p_adic;
        assert_eq!(
            lifted.interpolate_all(&values, &control).unwrap().polynomial(0).terms,
            expected
        );
        assert_eq!(
            interpolants(points, order, &values, &control).unwrap().polynomial(0).terms,
            expected
        );
    }
}

#[test]
fn unlucky_primes_change_nothing() {
    for count in [4, 9, 30] {
        for points in unlucky_sets(count) {
            check_lifts(Algorithm::Bm, &points, &TermOrder::TDINLEX);
            check_lifts(Algorithm::Gpbm, &points, &TermOrder::TDLEX);
            check_lifts(Algorithm::Fastest, &points, &TermOrder::LEX);
            let mut multiplicities = vec![1; points.len()];
            multiplicities[1] = 2;
            let fat = points.with_multiplicities(&multiplicities, &Control::default()).unwrap();
            check_lifts(Algorithm::Fastest, &fat, &TermOrder::TDINLEX);
            let cone = points.rows().map(|point| [&[Scalar::ONE], &point[..]].concat()).collect();
            let cone = PointSet::from_rows(&points.field, cone).unwrap().projective().unwrap();
            check_lifts(Algorithm::Bm, &cone, &TermOrder::TDINLEX);
            check_lifts(Algorithm::Fastest, &cone, &TermOrder::TDINLEX);
        }
    }
}

#[test]
fn the_certificate_rejects_corrupted_results() {
    cases(240, |dice, field, _| {
        let mut points = PointSet::random(field, 4, 3, dice.0.word(), &plain()).unwrap();
        if dice.below(3) == 0 {
            points = points.projective().unwrap_or(points);
        }
        let mut result = bm(&points, &dice.order(3)).unwrap();
        let bump = |family: &mut Family, row: usize| {
            let mut entries: Vec<_> = family.rows[row].coefficients.iter().collect();
            entries.resize(entries.len().max(1), Scalar::ZERO);
            entries[0] = field.add(&entries[0], &Scalar::ONE);
            family.rows[row].coefficients = Vector::from(entries);
        };
        let row = dice.below(result.basis.rows.len());
        // A projective member without other terms has no coefficient to corrupt.
        let has_tail = result.basis.rows[row].coefficients.len() > 0;
        match dice.below(if points.projective { 2 + usize::from(has_tail) } else { 4 }) {
            0 => drop(Arc::make_mut(&mut result.basis).rows.remove(row)),
            1 => {
                let lead = &mut Arc::make_mut(&mut result.basis).rows[row].lead;
                *lead = lead.as_ref().map(|lead| lead.times(0));
            }
            2 => bump(Arc::make_mut(&mut result.basis), row),
            _ => {
                result.newton(&plain()).unwrap();
                bump(Arc::make_mut(&mut result.newton.get_mut().unwrap().basis), dice.below(4));
            }
        }
        assert!(matches!(result.verify(&plain()), Err(Error::Unverified(_))));
    });
}

#[test]
fn mcs_is_cartesian_and_maximal_and_the_criteria_agree() {
    let field = Field::finite(4).unwrap();
    let by_definition = |set: &PointSet| GridCells::of(set).is_some();
    for seed in 0..200 {
        let points = PointSet::random(&field, 1 + seed as usize % 12, 2, seed, &plain()).unwrap();
        let (rows, columns) = (Lines::of(&points, 0), Lines::of(&points, 1));
        assert_eq!(rows.same_lower_set(&columns), by_definition(&points));
        assert_eq!(rows.nested(&points) && columns.nested(&points), by_definition(&points));
        let subset = maximal_cartesian_subset(&points, |_| {}).points;
        let others: Vec<_> = (0..points.len()).filter(|point| !subset.contains(point)).collect();
        for choice in 0..1u32 << others.len() {
            let added = others
                .iter()
                .enumerate()
                .filter(|(bit, _)| choice >> bit & 1 == 1)
                .map(|(_, &point)| point);
            let superset: Vec<_> = subset.iter().copied().chain(added).collect();
            assert_eq!(by_definition(&points.select(&superset)), choice == 0);
        }
    }
}

#[test]
fn a_cartesian_set_in_many_variables_is_interpolated_axis_by_axis() {
    cases(12, |dice, field, _| {
        let dimension = 40;
        let cells = Monomial::by_degree_in((0..dimension).collect()).take(90);
        let level = |exponent: u32| Scalar::from_word(exponent.into());
        let rows = cells.map(|cell| {
            (0..dimension).map(|variable| level(cell.exponent(variable).min(1))).collect()
        });
        let points = PointSet::from_rows(field, rows.collect()).unwrap();
        let order = dice.order(dimension);
        assert_eq!(agree(dice, Algorithm::Fastest, &points, &order).stats.method, "cartesian");
    });
}

#[test]
fn the_module_agrees_with_bm_at_its_default_costs() {
    for (size, dimension, count) in
        [(32003, 2, 1500), (32003, 3, 1200), (13, 3, 1000), (256, 2, 900)]
    {
        let points =
            PointSet::random(&Field::finite(size).unwrap(), count, dimension, 1, &plain()).unwrap();
        let mut control = Control::default();
        control.tuning.route = Some(Route::Halving);
        let found = Algorithm::Fastest.run(&points, &TermOrder::TDINLEX, &control).unwrap();
        assert_eq!(found.stats.method, "module");
        assert_eq!(
            texts(found.basis_list()),
            texts(bm(&points, &TermOrder::TDINLEX).unwrap().basis_list())
        );
    }
}

#[test]
fn a_curve_with_outliers_anywhere_in_the_input_needs_no_square_matrix() {
    let field = Field::finite(1_000_003).unwrap();
    let curves: [&[u32]; 5] = [&[1, 2], &[2, 1], &[2, 3], &[1, 2, 3], &[1, 1, 1]];
    for seed in 0..10 {
        let mut dice = Dice(Random(seed));
        let exponents = curves[seed as usize % curves.len()];
        let on_curve =
            |t: u64| exponents.iter().map(move |&e| Scalar::from_word(t.pow(e) % 1_000_003));
        let mut rows: Vec<Vec<_>> = (1..=800).map(|t| on_curve(t).collect()).collect();
        for _ in 0..[1, 3, 8, 20][seed as usize % 4] {
            let at = [0, rows.len(), dice.below(rows.len())][seed as usize % 3];
            rows.insert(at, exponents.iter().map(|_| dice.element(&field)).collect());
        }
        let points = PointSet::from_rows(&field, rows).unwrap();
        let order = [TermOrder::TDINLEX, TermOrder::TDLEX][dice.below(2)].clone();
        let control = Control::default().with_max_memory(2 << 20);
        let found = Algorithm::Fastest.run(&points, &order, &control).unwrap();
        found.verify(&control).unwrap();
        let values =
            [Vector::from(points.rows().map(|_| dice.element(&field)).collect::<Vec<_>>())];
        let family = found.interpolate_all(&values, &control).unwrap();
        let taken = points.conditions_of(&family, &family.rows, &control).unwrap();
        assert!(taken[0].iter().eq(values[0].iter()), "seed {seed}");
    }
}

#[test]
fn a_conic_with_outliers_agrees_with_bm() {
    for seed in 0..60 {
        let mut dice = Dice(Random(seed));
        let field = Field::finite([101, 256, 32003][seed as usize % 3]).unwrap();
        let [a, u, v] = [(); 3].map(|()| dice.element(&field));
        let mut rows = Vec::new();
        // (x - u) * (y - v) = a * (y - v)^2 + 1, with or without the square.
        for t in (1..100).map(Scalar::from_word) {
            let slope = if seed % 2 == 0 { field.mul(&a, &t) } else { Scalar::ZERO };
            let x = field.add(&field.inv(&t).unwrap(), &slope);
            rows.push(vec![field.add(&x, &u), field.add(&t, &v)]);
        }
        // The outliers are general, or on a line.
        for _ in 0..1 + dice.below(25) {
            let y = if seed % 5 == 0 { u.clone() } else { dice.element(&field) };
            rows.insert(dice.below(rows.len()), vec![dice.element(&field), y]);
        }
        let points = PointSet::from_rows(&field, rows).unwrap();
        let order = [TermOrder::TDINLEX, TermOrder::TDLEX][dice.below(2)].clone();
        agree(&mut dice, Algorithm::Fastest, &points, &order);
    }
}

#[test]
fn the_newton_order_of_a_grid_needs_no_matrix() {
    let levels: Vec<_> = (0..200).map(Scalar::from_word).collect();
    let control = Control::default().with_max_memory(100 << 20);
    let points = PointSet::grid(&Field::rationals(), &[levels.clone(), levels], &control).unwrap();
    let result = Algorithm::Fastest.run(&points, &TermOrder::TDINLEX, &control).unwrap();
    let ordered = result.newton_points(&control).unwrap();
    for (point, monomial) in ordered.rows().zip(result.listed_escalier().unwrap()) {
        assert_eq!((point[0].word() as usize, point[1].word() as usize), monomial.cell());
    }
}

#[test]
fn general_points_over_q_are_refused_from_an_estimate_and_a_lattice_is_not() {
    let field = Field::rationals();
    let control = Control::default().with_max_memory(10 << 20);
    let general = PointSet::random(&field, 300, 2, 1, &control).unwrap();
    let refusal = Algorithm::Fastest.run(&general, &TermOrder::TDINLEX, &control).unwrap_err();
    assert!(refusal.to_string().contains("coefficients of about"), "{refusal}");
    let triangle =
        (0..24).flat_map(|i| (0..24 - i).map(move |j| [31 * i + 17 * j, 13 * i - 29 * j]));
    let lattice = PointSet::new(&field, triangle).unwrap();
    Algorithm::Fastest
        .run(&lattice, &TermOrder::TDINLEX, &control)
        .unwrap()
        .verify(&control)
        .unwrap();
}

#[test]
fn points_on_a_projective_line_have_one_generator() {
    // No linear form avoids all the points of a line over F_p.
    let field = Field::finite(397).unwrap();
    let line = (0..397).map(|t| [1, t]).chain([[0, 1]]);
    let control = Control::default().with_max_memory(4 << 20);
    let betti = |points: PointSet| {
        ideal(&points.projective().unwrap(), &TermOrder::TDINLEX).unwrap().betti(&control).unwrap()
    };
    let table = betti(PointSet::new(&field, line.clone()).unwrap());
    assert_eq!((&table[0][..], &table[397][..]), (&[1, 0][..], &[0, 1][..]));
    assert_eq!(table.concat().iter().sum::<usize>(), 2);
    // In the plane they are a complete intersection of degrees 1 and 398.
    let table = betti(PointSet::new(&field, line.map(|[x, y]| [x, x + y, y])).unwrap());
    assert_eq!((&table[0][..], &table[397][..]), (&[1, 1, 0][..], &[0, 1, 1][..]));
    assert_eq!(table.concat().iter().sum::<usize>(), 4);
}

#[test]
fn betti_numbers_on_a_conic_need_no_square_matrix() {
    let control = Control::default().with_max_memory(4 << 20);
    let conic = (1..=1000).map(|t: i64| [1, t, t * t]);
    let points = PointSet::new(&Field::finite(32003).unwrap(), conic).unwrap();
    let result = ideal(&points.projective().unwrap(), &TermOrder::TDINLEX).unwrap();
    // They are a complete intersection of degrees 2 and 500.
    let mut expected = vec![vec![0; 3]; 501];
    for (row, column) in [(0, 0), (1, 1), (499, 1), (500, 2)] {
        expected[row][column] = 1;
    }
    assert_eq!(result.betti(&control).unwrap(), expected);
}
