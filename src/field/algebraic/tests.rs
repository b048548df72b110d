//! Moduli whose factors are known by construction, and elements checked by multiplying back.

use super::*;
use crate::field::Element;
use crate::random::Random;

type Dense = Vec<Number>;

fn dense(text: &str) -> Dense {
    text.split(' ').map(|c| c.parse().unwrap()).collect()
}

fn declared(modulus: &Dense) -> Result<Field> {
    Field::number_field(modulus, "s", &Control::default())
}

fn product(a: &Dense, b: &Dense) -> Dense {
    let mut product = vec![Number::ZERO; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            product[i + j] = &product[i + j] + &(a * b);
        }
    }
    product
}

/// The polynomial whose roots are all the sums of `±sqrt(n)`.
fn swinnerton_dyer(squares: &[i64]) -> Dense {
    let mut f = dense("0 1");
    for &square in squares {
        // By Horner's rule, f(x + r) is `plain + rooted * r`.
        let mut plain = vec![Number::ZERO; f.len()];
        let mut rooted = plain.clone();
        for coefficient in f.iter().rev() {
            let shifted = |a: &Dense, low: &Number| [std::slice::from_ref(low), a].concat();
            let (new_plain, new_rooted) =
                (shifted(&plain, coefficient), shifted(&rooted, &0.into()));
            for at in 0..f.len() {
                let own = &new_plain[at] + &(&rooted[at] * &square.into());
                rooted[at] = &new_rooted[at] + &plain[at];
                plain[at] = own;
            }
        }
        let (plain, rooted) = (product(&plain, &plain), product(&rooted, &rooted));
        f = plain.iter().zip(&rooted).map(|(a, b)| a - &(b * &square.into())).collect();
    }
    f
}

/// Irreducible at 2 by Eisenstein's criterion, and seldom monic.
fn eisenstein(degree: usize, random: &mut Random) -> Dense {
    let mut small = || (random.word() % 21) as i64 - 10;
    let mut f: Dense = (0..degree).map(|_| (2 * small()).into()).collect();
    f[0] = (4 * small() + 2).into();
    f.push((2 * small() + 1).into());
    f
}

fn element(field: &Field, random: &mut Random) -> Element {
    let mut below = |bound: u64| IBig::from(random.word() % bound);
    let fractions = (0..field.degree()).map(|_| Number::fraction(below(19) - 9, below(3) + 1));
    field.element_with(fractions).unwrap()
}

fn is_refused(modulus: &Dense) -> bool {
    matches!(declared(modulus), Err(Error::BadModulus(_)))
}

#[test]
fn moduli_that_factor_at_every_prime_are_decided() {
    assert_eq!(swinnerton_dyer(&[2, 3]), dense("1 0 -10 0 1"));
    assert!(declared(&dense("1 0 0 0 1")).is_ok());
    assert!(is_refused(&dense("4 0 0 0 1")));
    for squares in [&[2, 3, 5, 7][..], &[2, 3, 5, 7, 11]] {
        assert_eq!(declared(&swinnerton_dyer(squares)).unwrap().degree(), 1 << squares.len());
    }
    // The root of 6 is no new one.
    assert!(is_refused(&swinnerton_dyer(&[2, 3, 5, 7, 6])));
    assert!(is_refused(&product(
        &swinnerton_dyer(&[2, 3, 5, 7]),
        &swinnerton_dyer(&[2, 3, 5, 11])
    )));
}

#[test]
fn products_are_refused_and_their_factors_are_not() {
    let mut random = Random(1);
    for round in 0..40 {
        let a = eisenstein(2 + round % 7, &mut random);
        let b = eisenstein(1 + round % 5, &mut random);
        assert!(declared(&a).is_ok(), "{a:?}");
        assert!(is_refused(&product(&a, &b)), "{a:?} {b:?}");
        assert!(is_refused(&product(&a, &a)), "{a:?}");
    }
    let linear = (1..=32).map(|root| vec![Number::from(root), Number::ONE]);
    assert!(is_refused(&linear.reduce(|a, b| product(&a, &b)).unwrap()));
}

#[test]
fn a_modulus_may_look_reducible_at_many_primes() {
    let primes = (0..1u32 << 31).rev().filter(|&n| crate::number::is_word_prime(n)).take(60);
    let all = Number::integer(primes.map(IBig::from).product::<IBig>());
    let quadratic = |square: &Number| vec![-square, Number::ZERO, Number::ONE];
    assert!(declared(&quadratic(&all)).is_ok());
    assert!(declared(&quadratic(&(&all + &Number::ONE))).is_ok());
    assert!(is_refused(&quadratic(&(&all * &all))));
}

#[test]
fn moduli_past_the_limits_are_refused() {
    let high = eisenstein(MAX_DEGREE + 1, &mut Random(2));
    for modulus in [high, dense("2e20000 0 1"), dense("2e-9000 0 0 1")] {
        assert!(matches!(declared(&modulus), Err(Error::TooLarge(_))));
    }
}

#[test]
fn elements_have_inverses_roots_and_texts() {
    let control = Control::default();
    let mut random = Random(3);
    let mut moduli = vec![dense("1 0 0 0 1"), swinnerton_dyer(&[2, 3, 5]), dense("-1/3 0 1")];
    moduli.extend((2..8).map(|degree| eisenstein(degree, &mut random)));
    for modulus in moduli {
        let field = declared(&modulus).unwrap();
        let s = field.generator().unwrap();
        let mut value = field.element(0).unwrap();
        for coefficient in modulus.iter().rev() {
            value = (&(&value * &s).unwrap() + &field.element(coefficient).unwrap()).unwrap();
        }
        assert!(value.is_zero(), "{field}");
        for _ in 0..6 {
            let (a, b) = (element(&field, &mut random), element(&field, &mut random));
            assert_eq!((&(&a * &b).unwrap() / &b).unwrap(), a);
            #[cfg(feature = "lang")]
            assert_eq!(field.parse_element(&a.to_string()), Some(a.clone().into_scalar()));
            let root = a.pow(2).unwrap().sqrt(&control).unwrap().unwrap();
            assert!(root == a || root == -&a, "{a:?}");
            assert!(!root.to_string().starts_with('-'));
            // 101 is unramified in each of these fields, so its root is in none.
            let other = (&a.pow(2).unwrap() * &field.element(101).unwrap()).unwrap();
            assert_eq!(other.sqrt(&control).unwrap(), None);
        }
    }
}

#[test]
fn a_square_at_the_first_primes_need_be_no_square() {
    let field = declared(&swinnerton_dyer(&[2, 3, 5])).unwrap();
    let primes = (0..1u32 << 31).rev().filter(|&n| crate::number::is_word_prime(n)).take(20);
    let impostor = Number::integer(primes.map(IBig::from).product::<IBig>() + 1);
    let root = |n: Number| field.element(n).unwrap().sqrt(&Control::default()).unwrap();
    assert_eq!(root(impostor), None);
    assert_eq!(root(30.into()).unwrap().pow(2).unwrap().to_number(), Some(30.into()));
}

#[test]
fn weights_bound_products() {
    let mut random = Random(4);
    for degree in 2..9 {
        let field = declared(&eisenstein(degree, &mut random)).unwrap();
        let ring = &field.as_number_field().unwrap().integers;
        let mut power = vec![IBig::ONE];
        let (_, factor) = ring.parts(&element(&field, &mut random).into_scalar());
        for _ in 0..20 {
            let next = ring.mul(&power, &factor);
            assert!(
                ring.weight_bits(&next) <= ring.weight_bits(&power) + ring.weight_bits(&factor)
            );
            power = next;
        }
    }
}

#[test]
fn finite_fields_give_the_first_root() {
    for size in [2, 3, 4, 9, 17, 32, 257, 343, 512] {
        let field = Field::finite(size).unwrap();
        let elements: Vec<_> = field.elements().unwrap().collect();
        for a in elements.iter().take(40) {
            let first = elements.iter().find(|root| root.pow(2).unwrap() == *a);
            assert_eq!(a.sqrt(&Control::default()).unwrap().as_ref(), first);
        }
    }
}
