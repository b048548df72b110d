//! Each way back from residues, against the numbers that the residues were taken from.

use super::digits::Base;
use super::dixon::PRIME_BITS;
use super::*;
use crate::arith::Scalar;
use crate::control::Control;
use crate::field::Field;
use crate::linalg::{Context, Echelon, Outcome};
use crate::number::Number;
use crate::number::residue;
use crate::random::Random;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

fn integer(random: &mut Random, bits: usize) -> IBig {
    let bound = Number::integer(IBig::ONE << (bits + 1));
    random.below(&bound).numerator().into_owned() - (IBig::ONE << bits)
}

fn image(numbers: &[Number], p: u32) -> Vec<u32> {
    let field = Field::word(p.into());
    numbers.iter().map(|x| residue(&field.embed(x).unwrap().code().numerator(), p)).collect()
}

fn lifted(numbers: &[Number], count: usize, slack: usize) -> Option<Vec<Number>> {
    let primes: Vec<_> = primes(31).take(count).collect();
    let images: Vec<_> = primes.iter().map(|&p| image(numbers, p)).collect();
    let images: Vec<_> = images.iter().map(Vec::as_slice).collect();
    fractions(&Moduli::new(&primes).vector(&images), slack, &Control::default()).unwrap()
}

/// A thousand primes are halved before they are combined.
#[test]
fn fractions_come_back_once_the_primes_suffice() {
    let mut random = Random(1);
    for (bits, count) in [(5, 8), (200, 24), (14_000, 1000)] {
        let denominator = integer(&mut random, bits) * 2 + 1;
        let mut numbers = vec![Number::ZERO];
        for extra in 1..6 {
            numbers.push(Number::fraction(integer(&mut random, bits), &denominator * extra));
        }
        assert_eq!(lifted(&numbers, count, 20), Some(numbers.clone()));
        assert_eq!(lifted(&numbers, bits / 20 + 1, 20), None);
        // The same fractions are held back while the bound of the proof is not met.
        assert_eq!(lifted(&numbers, count, 31 * count - bits / 2), None);
    }
}

#[test]
fn a_common_denominator_shows_a_third_sooner_and_a_wrong_one_does_no_harm() {
    let mut random = Random(3);
    for bits in [600, 3000] {
        let denominator = integer(&mut random, bits) * 2 + 1;
        let mut fractions = |denominator: &IBig| -> Vec<Number> {
            (0..30)
                .map(|_| Number::fraction(integer(&mut random, bits), denominator.clone()))
                .collect()
        };
        let numbers = fractions(&denominator);
        let primes: Vec<_> = primes(31).take((4 * bits / 3 + 80) / 31).collect();
        let mut search = Denominator::new();
        primes.iter().for_each(|&p| search.add(p, &image(&numbers, p)));
        let Denominator::Found(guess) = search else { panic!("no denominator of {bits} bits") };
        assert_eq!(lifted(&numbers, primes.len(), 20), None);

        let near = |numbers: &[Number], slack: usize| {
            let images: Vec<_> = primes.iter().map(|&p| image(numbers, p)).collect();
            let images: Vec<_> = images.iter().map(Vec::as_slice).collect();
            let moduli = Moduli::new(&primes);
            fractions_near(&moduli.vector(&images), &guess, slack, &Control::default()).unwrap()
        };
        assert_eq!(near(&numbers, bits / 2), None);
        let small = vec![Number::ZERO, Number::from(5)];
        for numbers in [numbers, fractions(&(&denominator * 77)), small] {
            assert_eq!(near(&numbers, 20), Some(numbers));
        }
        assert_eq!(near(&fractions(&(&denominator + 2)), 20), None);
    }
}

#[test]
fn a_long_factor_of_one_numerator_among_many_cancels() {
    let mut random = Random(4);
    for bits in [300, 1000, 9000] {
        let shared = integer(&mut random, bits);
        let denominator = (&shared * integer(&mut random, bits)).unsigned_abs();
        let mut numerators: Vec<_> = (0..70).map(|_| integer(&mut random, 2 * bits)).collect();
        numerators[3] = IBig::ZERO;
        numerators[41] = shared * integer(&mut random, bits);
        let fraction = |y: &IBig| Number::fraction(y.clone(), denominator.clone().into());
        let expected: Vec<_> = numerators.iter().map(fraction).collect();
        let found = lowest_terms::lowest_terms(numerators, &denominator, &Control::default());
        assert_eq!(found.unwrap(), expected);
    }
}

#[test]
fn digits_are_balanced_and_add_up() {
    let mut random = Random(2);
    let p = primes(PRIME_BITS).next().unwrap();
    let powers = [0, 1, 32, 64, 65].map(|exponent| IBig::from(p).pow(exponent));
    let samples = [0, 26, 27, 900, 5000].map(|bits| integer(&mut random, bits));
    for number in powers.into_iter().chain(samples) {
        let base = Base::new(p, Base::length(p, 5001));
        let digits: Vec<_> = base.digits(&number).into_iter().map(i64::from).collect();
        assert!(digits.iter().all(|digit| 2 * digit.abs() < p.into()));
        assert_eq!(base.integer(&digits), number);
    }
}

/// Compares with elimination in fractions.
fn check_relations(vectors: &[Vec<IBig>], width: usize) {
    let (field, control) = (Field::rationals(), Control::default());
    let cx = Context::new(&field, &control);
    let exact = vectors
        .iter()
        .map(|row| row.iter().cloned().map(Number::integer).map(Scalar::from_code).collect());
    let mut positions = Vec::new();
    let mut combinations = Vec::new();
    let mut echelon = Echelon::new(width);
    let mut keep = |position, outcome| {
        if let Outcome::Dependent(combination) = outcome {
            positions.push(position);
            combinations.push(combination);
        }
    };
    echelon.absorb(cx, exact.collect(), &mut keep).unwrap();
    echelon.over_originals(cx, &mut combinations).unwrap();

    let found = rational_relations(vectors, width, &control).unwrap();
    assert_eq!(found.independent.len(), echelon.rank());
    let found = found.dependent.into_iter().map(|relation| (relation.vector, relation.combination));
    let found = found.map(|(at, row)| (at, row.into_iter().map(Scalar::from_code).collect()));
    assert!(found.eq(positions.into_iter().zip(combinations)));
}

#[test]
fn relations_are_those_of_exact_elimination() {
    for seed in 0..150 {
        let mut random = Random(seed);
        let [height, width] = [9, 7].map(|most| (random.word() % most) as usize);
        let bits = [0, 1, 30, 200][seed as usize % 4];
        let mut vectors: Vec<Vec<IBig>> = Vec::new();
        for index in 0..height {
            let mut vector: Vec<_> = (0..width).map(|_| integer(&mut random, bits)).collect();
            if index > 1 && random.word().is_multiple_of(3) {
                vector =
                    vectors[0].iter().zip(&vectors[index - 1]).map(|(a, b)| a * 7 - b).collect();
            }
            vectors.push(vector);
        }
        check_relations(&vectors, width);
    }
}

#[test]
fn unlucky_primes_change_no_relation() {
    let product: IBig = primes(PRIME_BITS).take(12).map(IBig::from).product();
    let vector = |entries: [i64; 3], bump: usize| {
        let mut vector = entries.map(IBig::from).to_vec();
        vector[bump] += &product;
        vector
    };
    // Modulo those primes the second vector is twice the first.
    let mut vectors = vec![vector([1, 2, 3], 0), vector([2, 4, 6], 2)];
    check_relations(&vectors, 3);
    vectors.extend([vector([0, 1, 0], 1), vector([5, 0, 1], 0), vector([0, 0, 0], 1)]);
    check_relations(&vectors, 3);
}

/// Sums of a few powers of a base have expansions whose continued fractions have many large quotients.
fn structured(random: &mut Random, base: &IBig) -> IBig {
    let mut below = |bound: u64| (random.word() % bound) as usize;
    let mut sum = IBig::from(1 + below(3));
    for _ in 0..1 + below(3) {
        sum += base.pow(1 + below(9)) * (below(7) as i64 - 3);
    }
    sum
}

#[test]
fn systems_made_of_the_solvers_prime_are_solved() {
    let p = IBig::from(primes(PRIME_BITS).next().unwrap());
    for exponent in 1..40 {
        for offset in [-1, 1, 2] {
            check_relations(&[vec![p.pow(exponent) + offset], vec![IBig::ONE]], 1);
        }
    }
    for seed in 0..200 {
        let mut random = Random(seed);
        let width = 1 + seed as usize % 3;
        let mut vector = || (0..width).map(|_| structured(&mut random, &p)).collect();
        check_relations(&(0..=width).map(|_| vector()).collect::<Vec<_>>(), width);
    }
}

#[test]
fn enough_bits_are_enough_for_fractions_made_of_the_primes() {
    for seed in 0..200 {
        let mut random = Random(seed);
        let base: IBig = primes(31).take(1 + seed as usize % 3).map(IBig::from).product();
        let mut number =
            || Number::fraction(structured(&mut random, &base), structured(&mut random, &base));
        let numbers: Vec<_> = (0..1 + seed % 4).map(|_| number()).collect();
        let (denominator, numerators) = Number::clear_denominators(numbers.iter());
        let height = numerators.iter().chain([&denominator]).map(BitTest::bit_len).max().unwrap();
        // With this slack, the guarantee admits no other fractions.
        let slack = height + 2;
        let count = fractions::enough_bits(height + 1, slack).div_ceil(30);
        assert_eq!(lifted(&numbers, count, slack), Some(numbers), "seed {seed}");
    }
}

#[test]
fn one_fraction_that_is_not_in_lowest_terms_is_found() {
    let control = Control::default();
    for seed in 0..200 {
        let mut random = Random(seed);
        let bits = [20, 300, 900][seed as usize % 3];
        let shared: IBig = integer(&mut random, bits) * 2 + 1;
        let mut numbers: Vec<_> = (1..9)
            .map(|index| {
                let own = integer(&mut random, bits) * 2 + 1;
                let denominator =
                    if random.word().is_multiple_of(4) { own } else { &shared * index };
                Number::fraction(integer(&mut random, bits), denominator)
            })
            .collect();
        assert!(are_in_lowest_terms(&numbers, &control).unwrap());
        let spoiled = &mut numbers[random.word() as usize % 8];
        let factor = [IBig::from(2), IBig::from(101), IBig::from(shared.sqr() + 1u8)];
        let factor = &factor[random.word() as usize % 3];
        *spoiled =
            Number::from_coprime(&*spoiled.numerator() * factor, &*spoiled.denominator() * factor);
        assert!(!are_in_lowest_terms(&numbers, &control).unwrap(), "seed {seed}");
    }
}
