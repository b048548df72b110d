//! Each answer is checked by multiplying, over every kind of field.

use super::*;
use crate::modular::primes;
use crate::number::Number;
use crate::random::Random;

fn fields() -> Vec<Field> {
    let sizes = [
        "2",
        "3",
        "32003",
        "4294967291",
        "170141183460469231731687303715884105727",
        "9",
        "1048576",
    ];
    let finite = sizes.map(|size| Field::finite(size.parse::<Number>().unwrap()).unwrap());
    [&finite[..], &vec![Field::rationals(); 3]].concat()
}

fn below(random: &mut Random, bound: u64) -> usize {
    (random.word() % bound) as usize
}

/// Over Q the denominators belong to the rows, to the columns, or to neither.
fn random_matrix(field: &Field, height: usize, width: usize, random: &mut Random) -> Matrix {
    let style = below(random, 3);
    let mut entry = |i: usize, j: usize| match field.size() {
        Some(size) => field.element_at(random.below(&size)).unwrap().into_scalar(),
        None => {
            let denominator = 1 + [i, j, below(random, 9)][style];
            let numerator = below(random, 19) as i64 - 9;
            field.embed(&Number::fraction(numerator.into(), denominator.into())).unwrap()
        }
    };
    let rows = (0..height).map(|i| (0..width).map(|j| entry(i, j)).collect::<Vec<_>>().into());
    Matrix::from_rows(field, rows.collect(), width)
}

fn cases(check: impl Fn(&Field, &mut Random, &Control)) {
    for (seed, field) in (0..120).zip(fields().iter().cycle()) {
        println!("seed {seed} over {field}");
        let mut control = Control::default();
        control.tuning.batch = 3;
        control.tuning.triangle = 2;
        check(field, &mut Random(seed), &control);
    }
}

#[test]
fn kernels_and_solutions_multiply_back() {
    cases(|field, random, control| {
        let [height, inner, width] = [0; 3].map(|_| below(random, 8));
        let left = random_matrix(field, height, inner, random);
        let matrix = (&left * &random_matrix(field, inner, width, random)).unwrap();
        let rank = matrix.rank(control).unwrap();
        assert!(rank <= inner);
        assert_eq!(matrix.transpose(control).unwrap().rank(control), Ok(rank));

        let kernel = matrix.kernel(control).unwrap();
        assert_eq!(kernel.height(), width - rank);
        assert_eq!(kernel.rank(control), Ok(width - rank));
        for vector in kernel.rows() {
            assert!(matrix.apply(vector, control).unwrap().iter().all(Element::is_zero));
        }

        let b = (&matrix * &random_matrix(field, width, 3, random)).unwrap();
        assert_eq!(&matrix * &matrix.solve_many(&b, control).unwrap(), Ok(b));
        let identity = Matrix::identity(field, height, control).unwrap();
        let failure = matrix.solve_many(&identity, control).err();
        assert_eq!(failure, (rank < height).then_some(Error::NoSolution));
    });
}

#[test]
fn determinants_multiply_and_decide_inverses() {
    cases(|field, random, control| {
        let size = below(random, 8);
        let [a, b] = [0; 2].map(|_| random_matrix(field, size, size, random));
        let determinant = |matrix: &Matrix| matrix.determinant(control).unwrap();
        assert_eq!(&determinant(&a) * &determinant(&b), Ok(determinant(&(&a * &b).unwrap())));
        match a.inverse(control) {
            Ok(inverse) => {
                assert_eq!(&a * &inverse, Matrix::identity(field, size, control));
                assert_eq!(determinant(&a).inverse(), Ok(determinant(&inverse)));
            }
            Err(error) => {
                assert!(determinant(&a).is_zero());
                assert_eq!(error, Error::Singular { rank: a.rank(control).unwrap(), size });
            }
        }
    });
}

#[test]
fn primes_that_divide_the_determinant_do_no_harm() {
    let field = Field::rationals();
    let control = Control::default();
    let unlucky = (26..=31).flat_map(|bits| primes(bits).take(5));
    let product = unlucky.fold(Number::ONE, |product, p| &product * &i64::from(p).into());
    let rows = [[Number::ONE, Number::ONE], [Number::ONE, &Number::ONE - &product]];
    let matrix = Matrix::new(&field, rows).unwrap();
    assert_eq!(matrix.determinant(&control), field.element(-&product));
    assert_eq!(matrix.rank(&control), Ok(2));
    assert_eq!(matrix.kernel(&control).unwrap().height(), 0);
    assert_eq!(&matrix * &matrix.inverse(&control).unwrap(), Matrix::identity(&field, 2, &control));
}

/// Sylvester's matrix of size n has the determinant n^(n/2), which is Hadamard's bound.
#[test]
fn a_determinant_may_reach_its_bound() {
    let field = Field::rationals();
    let row = |i: u32| (0..64).map(move |j: u32| 1 - 2 * i64::from((i & j).count_ones() % 2));
    let determinant =
        Matrix::new(&field, (0..64).map(row)).unwrap().determinant(&Control::default());
    assert_eq!(determinant, field.element(64).unwrap().pow(32));
}

/// Integers of up to so many bits, often the largest.
fn long_matrix(shape: (usize, usize), bits: usize, random: &mut Random) -> Matrix {
    let bound = Number::from(2).pow(&Number::integer(bits)).unwrap();
    let style = below(random, 3);
    let mut entry = |_| match [0, 1, below(random, 4)][style] {
        0 => &bound - &Number::ONE,
        1 => -&random.below(&bound),
        2 => -&bound,
        _ => random.below(&bound),
    };
    let rows = (0..shape.0).map(|_| (0..shape.1).map(&mut entry).collect::<Vec<_>>());
    Matrix::new(&Field::rationals(), rows).unwrap()
}

#[test]
fn products_through_primes_are_sums_of_products() {
    let field = Field::rationals();
    let mut control = Control::default();
    for seed in 0..200 {
        control.tuning.through_primes = [1e-9, 0.2][seed as usize % 2];
        let random = &mut Random(seed);
        let [height, depth, width] = [0; 3].map(|_| 1 + below(random, 7));
        let [a, b] = [(height, depth), (depth, width)].map(|shape| {
            match [0, 0, 1, 13, 29, 63, 64, 128, 700, 3000][below(random, 10)] {
                0 => random_matrix(&field, shape.0, shape.1, random),
                bits => long_matrix(shape, bits, random),
            }
        });
        let entry = |i: usize, j: usize| {
            let products = (0..depth).map(|k| field.mul(&a.rows[i].get(k), &b.rows[k].get(j)));
            products.fold(Scalar::ZERO, |sum, product| field.add(&sum, &product))
        };
        let expected = Matrix::from_fn(&field, (height, width), &control, entry);
        assert_eq!(a.mul(&b, &control), expected, "seed {seed}");
    }
}

#[test]
fn a_divisor_from_a_system_leaves_the_determinant_of_elimination() {
    let field = Field::rationals();
    let mut control = Control::default();
    control.tuning.lifted_determinant = 0;
    for seed in 0..15 {
        let random = &mut Random(seed);
        let size = 18 + below(random, 3);
        let mut matrix = long_matrix((size, size), 18, random);
        // The first primes, and a factor that the solution shows only once.
        let factors = [1, 6, primes(31).nth(below(random, 2)).unwrap().into()];
        let factor = Scalar::from_word(factors[below(random, 3)]);
        for row in &mut matrix.rows[..2] {
            *row = row.iter().map(|x| field.mul(&x, &factor)).collect::<Vec<_>>().into();
        }
        let expected = Context::new(&field, &control).determinant(matrix.typed()).unwrap();
        assert_eq!(matrix.determinant(&control), Ok(field.wrap(expected)), "seed {seed}");
    }
}
