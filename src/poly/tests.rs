//! Products, quotients, powers and substitutions against their definitions, with thresholds lowered
//! so that small polynomials reach every route.

use super::{Monomial, Polynomial, Ring, TermOrder};
use crate::arith::Scalar;
use crate::control::Control;
use crate::error::Error;
use crate::field::Field;
use crate::kernel::Isa;
use crate::number::Number;
use crate::random::Random;

fn power_of(base: i64, exponent: usize) -> Number {
    Number::from(base).pow(&Number::integer(exponent)).unwrap()
}

fn fields() -> Vec<Field> {
    let below = |exponent: usize, gap: i64| &power_of(2, exponent) - &gap.into();
    let primes = [below(31, 1), below(61, 1), below(64, 59), below(255, 19), below(521, 1)];
    let square = &primes[1] * &primes[1];
    let small = [2, 3, 32003, 9, 256, 1 << 40, 177_147].map(Number::from);
    let sizes = small.into_iter().chain(primes).chain([square, power_of(2, 130)]);
    let mut fields: Vec<_> = sizes.map(|size| Field::finite(size).unwrap()).collect();
    for modulus in [&[-2, 0, 1][..], &[1, -1, 0, 3]] {
        fields.push(Field::number_field(modulus, "s", &Control::default()).unwrap());
    }
    fields.extend(vec![Field::rationals(); 7]);
    fields
}

struct Case {
    random: Random,
    ring: Ring,
    control: Control,
    /// Exponents are below `degree`, times `step`.
    degree: usize,
    step: u32,
    is_homogeneous: bool,
    /// The bits of numerators and of denominators.
    bits: [usize; 2],
}

fn pick<T: Clone>(random: &mut Random, choices: &[T]) -> T {
    choices[random.word() as usize % choices.len()].clone()
}

impl Case {
    fn new(seed: u64, field: &Field) -> Self {
        let random = &mut Random(seed);
        let dimension = pick(random, &[1, 1, 1, 2, 2, 3, 5, 9]);
        let weights: Vec<_> = (0..dimension).map(|_| pick(random, &[0, 1, 3])).collect();
        let order = TermOrder::weights(&weights).unwrap();
        let matrix = TermOrder::matrix(&order.to_matrix(dimension)).unwrap();
        let named = [TermOrder::LEX, TermOrder::INLEX, TermOrder::TDLEX, TermOrder::TDINLEX];
        let order = pick(random, &[&named[..], &[order, matrix]].concat());
        let mut control = Control::default();
        control.tuning.isa = pick(random, &[Isa::PORTABLE, Isa::detect()]);
        control.tuning.packed_terms = 0;
        control.tuning.window = pick(random, &[1, 7, 4096]);
        control.tuning.short_divisor = pick(random, &[1, 2, 5, 100]);
        control.tuning.fast_product = 4;
        let degree = pick(random, if dimension == 1 { &[8, 25, 200] } else { &[2, 4, 1 << 22] });
        let is_small = dimension <= 2 && degree <= 200;
        control.tuning.through_primes = if is_small { pick(random, &[0.0, 0.0, 1e9]) } else { 0.1 };
        let long = if field.is_rationals() && is_small { 1500 } else { 100 };
        Self {
            ring: Ring::standard(field, dimension).unwrap().with_order(&order).unwrap(),
            control,
            degree,
            step: pick(random, &[1, 1, 1, 6]),
            is_homogeneous: dimension > 1 && degree < 10 && pick(random, &[true, false, false]),
            bits: [pick(random, &[2, 29, 63, 64, 128, long]), pick(random, &[0, 0, 0, 3, 40])],
            random: Random(random.word()),
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.word() as usize % bound
    }

    /// Often one of the largest, so that sums reach their bounds.
    fn element(&mut self) -> Scalar {
        let field = self.ring.field.clone();
        if let Some(size) = field.size() {
            let any = self.random.below(&size);
            let half = Number::integer(size.magnitude() / 2u8);
            let choices = [any.clone(), any, half, &size - &Number::ONE];
            return Scalar::from_code(pick(&mut self.random, &choices));
        }
        let [above, below] = self.bits.map(|bits| power_of(2, bits));
        let number = |_| {
            let any = self.random.below(&above);
            let choices = [-&any, any, &above - &Number::ONE, -&above];
            let denominator = &self.random.below(&below) + &Number::ONE;
            &pick(&mut self.random, &choices) * &denominator.reciprocal().unwrap()
        };
        Scalar::from_rationals((0..field.degree()).map(number).collect())
    }

    fn polynomial(&mut self, most_terms: usize) -> Polynomial {
        let dimension = self.ring.dimension();
        let shift = pick(&mut self.random, &[0, 0, 0, 5]);
        let mut terms = Vec::new();
        for _ in 0..self.below(most_terms + 1) {
            let mut exponents: Vec<_> = (0..dimension).map(|_| self.below(self.degree)).collect();
            if self.is_homogeneous {
                exponents[0] = dimension * self.degree - exponents[1..].iter().sum::<usize>();
            }
            exponents[dimension - 1] += shift;
            let exponents = exponents.into_iter().map(|exponent| exponent as u32 * self.step);
            terms.push((Monomial::new(exponents).unwrap(), self.element()));
        }
        self.ring.sum(terms)
    }
}

/// Elements of large extensions are slow, so those get fewer terms.
fn cases(count: u64, check: impl Fn(&mut Case, usize)) {
    for (seed, field) in (0..count).zip(fields().iter().cycle()) {
        println!("seed {seed} over {field}");
        let is_slow = field.degree() > 1 && field.packed_product_cost() != Some(1);
        check(&mut Case::new(seed, field), if is_slow { 10 } else { 30 });
    }
}

fn by_definition(a: &Polynomial, b: &Polynomial) -> Polynomial {
    let mut terms = Vec::new();
    for (m, c) in a.each_term() {
        terms.extend(b.each_term().map(|(n, d)| (m.mul(n).unwrap(), a.ring.field.mul(c, d))));
    }
    a.ring.sum(terms)
}

fn power_by_definition(base: &Polynomial, exponent: usize) -> Polynomial {
    (0..exponent).fold(base.ring.scalar(Scalar::ONE), |power, _| by_definition(&power, base))
}

#[test]
fn rough_ranks_follow_the_order() {
    cases(200, |case, terms| {
        case.step = pick(&mut case.random, &[1, 400]);
        let f = case.polynomial(terms);
        assert!(f.terms.iter().rev().is_sorted_by_key(|term| case.ring.order.rough_rank(&term.0)));
    });
}

#[test]
fn products_are_sums_of_products_of_terms() {
    cases(1200, |case, terms| {
        let [a, b] = [case.polynomial(terms), case.polynomial(terms)];
        assert_eq!(a.mul(&b, &case.control).unwrap().terms, by_definition(&a, &b).terms);
    });
}

#[test]
fn quotients_undo_products() {
    cases(900, |case, terms| {
        let [a, b] = [case.polynomial(terms), case.polynomial(terms)];
        let expected = if b.is_zero() { Err(Error::DivisionByZero) } else { Ok(a.terms.clone()) };
        let product = by_definition(&a, &b);
        assert_eq!(product.div(&b, &case.control).map(|quotient| quotient.terms), expected);

        // Only a single term divides a single term. Huge exponents could take as many steps.
        if b.terms.len() > 1 && !a.is_zero() && case.degree < 1000 {
            let own = pick(&mut case.random, &product.terms).0;
            let wrong = pick(&mut case.random, &[own.times(0), own, Monomial::ONE]);
            let sum = (&product + &case.ring.monomial(wrong)).unwrap();
            assert_eq!(sum.div(&b, &case.control), Err(Error::NotDivisible));
        }
    });
}

/// `y + 1` divides `y^2 + y` but not `x + y`, though the keys of the two may be the same.
#[test]
fn quotients_agree_with_long_division_where_keys_could_carry() {
    let mut plain = Control::default();
    plain.tuning.packed_terms = usize::MAX;
    for seed in 0..6000 {
        let mut case = Case::new(seed, &Field::word(2));
        case.degree = 3;
        let [a, b] = [case.polynomial(6), case.polynomial(3)];
        assert_eq!(a.div(&b, &case.control), a.div(&b, &plain), "seed {seed}");
    }
}

#[test]
fn powers_and_long_products_are_repeated_products() {
    cases(300, |case, _| {
        case.bits = case.bits.map(|bits| bits.min(64));
        let (base, exponent) = (case.polynomial(4), case.below(7));
        let power = base.pow(exponent as u64, &case.control).unwrap();
        assert_eq!(power.terms, power_by_definition(&base, exponent).terms);

        let factors: Vec<_> = (0..=exponent).map(|_| case.polynomial(4)).collect();
        let expected = factors[1..].iter().fold(factors[0].clone(), |a, b| by_definition(&a, b));
        assert_eq!(Polynomial::product(&factors, &case.control).unwrap().terms, expected.terms);
    });
}

#[test]
fn substitutions_replace_each_power() {
    cases(200, |case, terms| {
        case.bits = case.bits.map(|bits| bits.min(29));
        (case.degree, case.step, case.is_homogeneous) = (case.degree.min(7), 1, false);
        let [f, g] = [case.polynomial(terms / 2), case.polynomial(3)];
        let variable = case.below(case.ring.dimension());
        let mut expected = Vec::new();
        for (monomial, c) in f.each_term() {
            let others = case.ring.sum(vec![(monomial.with(variable, 0), c.clone())]);
            let power = power_by_definition(&g, monomial.exponent(variable) as usize);
            expected.extend(by_definition(&others, &power).terms);
        }
        let result = f.substitute(variable, &g, &case.control).unwrap();
        assert_eq!(result.terms, case.ring.sum(expected).terms);
    });
}

/// The polynomial in x with one coefficient at each of some exponents.
fn constant_run(field: &Field, exponents: impl Iterator<Item = u32>, c: i64) -> Polynomial {
    let terms = exponents.map(|exponent| (Monomial::new([exponent]).unwrap(), c));
    Ring::standard(field, 1).unwrap().polynomial(terms).unwrap()
}

#[test]
fn sums_of_the_largest_words_do_not_overflow() {
    for through_primes in [0.0, 1e9] {
        let mut control = Control::default();
        control.tuning.through_primes = through_primes;
        for size in [(1 << 29) - 1, (1 << 30) - 1, i64::MAX] {
            let run = |c: i64| constant_run(&Field::rationals(), 0..31, c);
            for [a, b] in [[run(size), run(size)], [run(size), run(-size)]] {
                assert_eq!(a.mul(&b, &control), Ok(by_definition(&a, &b)));
            }
        }
    }
}

#[test]
fn only_sparse_products_have_a_limit_on_their_terms() {
    let control = Control::default();
    for field in [Field::rationals(), Field::word(1_000_003)] {
        let dense = constant_run(&field, 0..32_000, 1);
        let square = dense.mul(&dense, &control).unwrap();
        let expected = (1..=32_000).chain((1..32_000).rev()).map(|c| field.element(c).unwrap());
        assert!(square.coefficients().eq(expected));

        let sparse = constant_run(&field, (0..32_000).map(|i| i * i), 1);
        assert!(matches!(sparse.mul(&sparse, &control), Err(Error::TooLarge(_))));
    }
}

#[test]
fn large_work_keeps_to_its_control() {
    let small = Control::default().with_max_memory(100_000);
    let cancelled = Control::default();
    cancelled.cancel();
    for field in [Field::rationals(), Field::word(32003), Field::finite(9).unwrap()] {
        let dense = constant_run(&field, 0..1000, 1);
        for f in [dense, constant_run(&field, (0..100).map(|i| i * i * i), 1)] {
            assert!(matches!(f.mul(&f, &small), Err(Error::OutOfMemory { .. })));
            assert_eq!(f.mul(&f, &cancelled), Err(Error::Interrupted));
            assert_eq!((&f * &f).unwrap().div(&f, &cancelled), Err(Error::Interrupted));
        }
        let highest = constant_run(&field, (0..10).map(|i| i32::MAX as u32 - i), 1);
        assert!(matches!(&highest * &highest, Err(Error::TooLarge(_))));
    }
}

/// Long division would meet coefficients of 60 bits for each step, and pass the limit on memory.
#[test]
fn an_inexact_quotient_is_refused_before_its_coefficients_grow() {
    let control = Control::default().with_max_memory(2_000_000);
    let number_field = Field::number_field([-2, 0, 1], "s", &control).unwrap();
    for field in [Field::rationals(), number_field] {
        let divisor = &constant_run(&field, 1..2, 1) + &constant_run(&field, 0..1, 1 << 60);
        let quotient = constant_run(&field, 0..3000, 1).div(&divisor.unwrap(), &control);
        assert_eq!(quotient, Err(Error::NotDivisible));
    }
}
