//! Every kernel against plain arithmetic on big integers, on both instruction sets.

use crate::arith::{Arith, Entry, Scalar};
use crate::control::Control;
use crate::field::{Field, with_arith};
use crate::kernel::Isa;
use crate::linalg::{Context, Matrix, view, view_mut};
use crate::number::Number;
use crate::number::primality::is_prime;
use crate::random::Random;
use crate::univariate::multiply;
use dashu_base::BitTest;
use dashu_int::UBig;
use std::iter::successors;

/// A finite field's arithmetic by the book, which uses no kernel.
enum Plain<'a> {
    Prime(UBig),
    /// The bits of the modulus.
    Binary(UBig),
    /// The odd characteristic of an extension, and its modulus.
    Odd(UBig, &'a [Scalar]),
}

fn scalar(code: UBig) -> Scalar {
    Scalar::from_code(Number::integer(code))
}

impl<'a> Plain<'a> {
    fn of(field: &'a Field) -> Self {
        let p = field.characteristic().magnitude();
        match field.modulus() {
            None => Self::Prime(p),
            Some(modulus) if p == UBig::from(2u8) => Self::Binary(
                modulus.iter().rev().fold(UBig::ZERO, |bits, c| (bits << 1) + c.word()),
            ),
            Some(modulus) => Self::Odd(p, modulus),
        }
    }

    /// The sum of the products of some pairs.
    fn dot<'b>(&self, pairs: impl IntoIterator<Item = (&'b Scalar, &'b Scalar)>) -> Scalar {
        let pairs = pairs.into_iter();
        match self {
            Self::Prime(p) => {
                let products = pairs.map(|(a, b)| a.code().magnitude() * b.code().magnitude());
                scalar(products.sum::<UBig>() % p)
            }
            Self::Binary(modulus) => {
                let mut sum = UBig::ZERO;
                for (a, b) in pairs {
                    let (a, b) = (a.code().magnitude(), b.code().magnitude());
                    for bit in (0..b.bit_len()).filter(|&bit| b.bit(bit)) {
                        sum ^= &a << bit;
                    }
                }
                while let Some(shift) = sum.bit_len().checked_sub(modulus.bit_len()) {
                    sum ^= modulus << shift;
                }
                scalar(sum)
            }
            Self::Odd(p, modulus) => {
                let degree = modulus.len() - 1;
                let digits = |element: &Scalar| -> Vec<UBig> {
                    let rests = successors(Some(element.code().magnitude()), |rest| Some(rest / p));
                    rests.take(degree).map(|rest| rest % p).collect()
                };
                let mut sums = vec![UBig::ZERO; 2 * degree];
                for (a, b) in pairs {
                    let b = digits(b);
                    for (i, a) in digits(a).iter().enumerate() {
                        for (sum, b) in sums[i..].iter_mut().zip(&b) {
                            *sum += a * b;
                        }
                    }
                }
                for shift in (0..degree).rev() {
                    let factor = p - &sums[shift + degree] % p;
                    for (sum, coefficient) in sums[shift..].iter_mut().zip(*modulus) {
                        *sum += &factor * coefficient.code().magnitude();
                    }
                }
                scalar(sums[..degree].iter().rev().fold(UBig::ZERO, |code, sum| code * p + sum % p))
            }
        }
    }

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.dot([(a, &Scalar::ONE), (b, &Scalar::ONE)])
    }
}

fn typed<A: Arith>(_: Context<A>, rows: &[Vec<Scalar>]) -> Matrix<A::Elem> {
    rows.iter().map(|row| row.iter().map(Entry::from_scalar).collect()).collect()
}

/// Evaluates `$body` for the field's arithmetic on each instruction set.
macro_rules! on_both_paths {
    ($field:expr, |$cx:ident| $body:expr) => {
        for isa in [Isa::PORTABLE, Isa::detect()] {
            let mut control = Control::default();
            control.tuning.isa = isa;
            with_arith!($field, control, |arith| {
                let $cx = Context::new(arith, &control);
                $body
            });
        }
    };
}

/// The sizes of the products that are tried.
struct Shapes {
    /// Height, depth and width.
    matrices: [(usize, usize, usize); 2],
    polynomials: (usize, usize),
}

/// Past the blocks and the folds of the word kernels.
const LARGE: Shapes = Shapes { matrices: [(7, 1101, 19), (25, 37, 131)], polynomials: (2100, 200) };
/// Past one panel in each direction, and large enough to go through word primes.
const SMALL: Shapes = Shapes { matrices: [(7, 197, 9), (7, 7, 101)], polynomials: (150, 29) };

fn check_products(field: &Field, shapes: &Shapes) {
    let plain = Plain::of(field);
    let size = field.size().unwrap();
    let mut random = Random(7);
    let top = scalar(size.magnitude() - 1u8);
    let half = scalar(size.magnitude() / 2u8);
    let minus_half = field.neg(&half);
    // Equal entries of the largest size, centred or not, are what overflows a sum first.
    for fixed in [None, Some([&half, &half]), Some([&half, &minus_half]), Some([&top, &top])] {
        let mut matrix = |rows: usize, columns: usize, side: usize| -> Matrix<Scalar> {
            let mut entry = || match fixed {
                Some(pair) => pair[side].clone(),
                None => Scalar::from_code(random.below(&size)),
            };
            (0..rows).map(|_| (0..columns).map(|_| entry()).collect()).collect()
        };
        for (height, depth, width) in shapes.matrices {
            let a = matrix(height, depth, 0);
            let b = matrix(depth, width, 1);
            let difference = matrix(height, width, 0);
            let mut c = difference.clone();
            for (c, a) in c.iter_mut().zip(&a) {
                for (j, c) in c.iter_mut().enumerate() {
                    *c = plain.add(c, &plain.dot(a.iter().zip(b.iter().map(|row| &row[j]))));
                }
            }
            on_both_paths!(field, |cx| {
                let mut found = typed(cx, &c);
                cx.arith.sub_product(
                    &mut view_mut(&mut found, 0..width),
                    &view(&typed(cx, &a), 0..depth),
                    &view(&typed(cx, &b), 0..width),
                );
                assert_eq!(found, typed(cx, &difference), "{field}");
            });
        }
        let a = matrix(1, shapes.polynomials.0, 0);
        let b = matrix(1, shapes.polynomials.1, 1);
        let coefficient = |power: usize| {
            let pairs = b[0].iter().enumerate().take(power + 1);
            plain.dot(pairs.filter_map(|(i, b)| Some((a[0].get(power - i)?, b))))
        };
        let product = [(0..a[0].len() + b[0].len() - 1).map(coefficient).collect()];
        on_both_paths!(field, |cx| {
            let found = multiply(cx, &typed(cx, &a)[0], &typed(cx, &b)[0]);
            assert_eq!(found, typed(cx, &product)[0], "{field}");
        });
    }
}

/// Every operation on vectors, for the element c and each of `elements`.
fn check_vectors<A: Arith>(arith: &A, field: &Field, c: &Scalar, elements: &[Scalar]) {
    let plain = Plain::of(field);
    let factor = A::Elem::from_scalar(c);
    let x: Vec<_> = elements.iter().map(A::Elem::from_scalar).collect();
    let constant = vec![factor.clone(); x.len()];
    let expected = |value: &dyn Fn(&Scalar) -> Scalar| -> Vec<A::Elem> {
        elements.iter().map(|x| Entry::from_scalar(&value(x))).collect()
    };
    let sums = expected(&|x| plain.add(c, x));
    let products = expected(&|x| plain.dot([(c, x)]));
    let both = expected(&|x| plain.dot([(c, x), (x, &Scalar::ONE)]));
    let check = |name: &str, from: &[A::Elem], to: &[A::Elem], step: &dyn Fn(&mut [A::Elem])| {
        let mut y = from.to_vec();
        step(&mut y);
        assert_eq!(y, to, "{name} by {c:?} over {field}");
    };
    check("add_each", &constant, &sums, &|y| arith.add_each(y, &x));
    check("scale", &x, &products, &|y| arith.scale(y, &factor));
    check("mul_each", &constant, &products, &|y| arith.mul_each(y, &x));
    check("mul_differences", &constant, &products, &|y| arith.mul_differences(y, &sums, &factor));
    check("add_products", &x, &both, &|y| arith.add_products(y, &constant, &x));
    check("sub_scaled", &both, &x, &|y| arith.sub_scaled(y, &factor, &x));
    check("negate", &x, &constant, &|y| {
        arith.negate(y);
        arith.add_each(y, &sums);
    });
    if !c.is_zero() {
        assert!(plain.dot([(c, &arith.inv(&factor).to_scalar())]).is_one(), "{c:?} over {field}");
    }
}

/// Single elements and vectors, at the ends of the range and where a limb ends.
fn check_elements(field: &Field) {
    let size = field.size().unwrap();
    let top = size.magnitude() - 1u8;
    let mut codes = vec![UBig::ZERO, UBig::ONE, &top / 2u8, &top - 1u8, top.clone()];
    for bits in [63, 64, 128, 192].into_iter().filter(|&bits| bits < top.bit_len()) {
        codes.extend([UBig::ones(bits), UBig::ONE << bits]);
    }
    let mut random = Random(11);
    codes.extend((0..6).map(|_| random.below(&size).magnitude()));
    let elements: Vec<_> = codes.into_iter().map(scalar).collect();
    for c in &elements {
        check_vectors(field, field, c, &elements);
        on_both_paths!(field, |cx| check_vectors(cx.arith, field, c, &elements));
    }
}

fn check(field: &Field, shapes: &Shapes) {
    check_elements(field);
    check_products(field, shapes);
}

fn finite(size: UBig) -> Field {
    Field::finite(Number::integer(size)).unwrap()
}

/// The field of the prime `2^bits + offset`.
fn prime_near(bits: usize, offset: i64) -> Field {
    Field::finite(&Number::integer(UBig::ONE << bits) + &offset.into()).unwrap()
}

#[test]
fn word_primes_are_exact_at_each_kernels_limit() {
    for p in [2, 3, 251, 257, 32003, 32749, 32771, 65521, 2147483647, 1431655777, 4294967291] {
        check(&Field::finite(p).unwrap(), &LARGE);
    }
    for (bits, offset) in [(63, -25), (63, 29), (64, -59)] {
        check(&prime_near(bits, offset), &LARGE);
    }
}

#[test]
fn small_extensions_are_exact() {
    for size in [8, 256, 512, 65536] {
        check(&Field::finite(size).unwrap(), &LARGE);
    }
    for size in [9, 63001, 243, 59049] {
        let shapes = Shapes { matrices: [(7, 205, 19), (40, 17, 31)], ..SMALL };
        check(&Field::finite(size).unwrap(), &shapes);
    }
}

#[test]
fn odd_extensions_are_exact_for_each_size_of_digits_and_codes() {
    // Past the rows and the columns of one product over the prime field.
    let blocks = Shapes { matrices: [(36, 2, 3), (1, 2, 1025)], polynomials: (20, 9) };
    check(&finite(UBig::from(3u8).pow(11)), &blocks);
    let shapes = Shapes { matrices: [(3, 9, 17), (2, 1, 3)], polynomials: (20, 9) };
    let small = [(3, 21), (3, 40), (3, 41), (257, 2), (32003, 5), (65537, 3), (1518500213, 4)];
    let large = [(1 << 31) - 1, (1 << 32) - 5, (1 << 32) + 15, (1 << 64) - 59, (1 << 64) + 13];
    let mut random = Random(3);
    for (p, degree) in small.into_iter().chain(large.map(|p: u128| (p, 3))) {
        let base = finite(p.into());
        let dense = loop {
            let mut digit = || Scalar::from_code(random.below(&base.characteristic()));
            let modulus = (0..degree).map(|_| digit()).chain([Scalar::ONE]).collect();
            if let Some(field) =
                base.clone().extended_by(modulus, "a", &Control::default()).unwrap()
            {
                break field;
            }
        };
        check(&dense, &shapes);
    }
    check(&finite(((UBig::ONE << 256) + 297u16).pow(2)), &shapes);
}

#[test]
fn large_primes_are_exact_at_each_number_of_limbs() {
    let primes = [
        (64, 13),
        (128, -159),
        (128, 51),
        (192, -237),
        (255, -19),
        (256, -189),
        (256, 297),
        (521, -1),
    ];
    for (bits, offset) in primes {
        check(&prime_near(bits, offset), &SMALL);
    }
    // Far from a power of two.
    let mut p = UBig::from(3u8).pow(161);
    while !is_prime(&p) {
        p += 2u8;
    }
    check(&finite(p), &SMALL);
}

#[test]
fn products_are_exact_on_both_sides_of_the_limit_of_word_primes() {
    for (bits, offset) in [(3072, -47), (3217, -1)] {
        check_products(&prime_near(bits, offset), &SMALL);
    }
}

#[test]
fn binary_fields_are_exact_for_sparse_and_dense_moduli() {
    let two = Field::finite(2).unwrap();
    let mut random = Random(5);
    for degree in [17, 32, 63, 64, 65, 127, 128] {
        check_elements(&finite(UBig::ONE << degree));
        let dense = loop {
            let mut modulus: Vec<_> =
                (0..=degree).map(|_| (random.word() & 1 == 1).into()).collect();
            modulus[degree - 1..].fill(Scalar::ONE);
            if let Some(field) = two.clone().extended_by(modulus, "a", &Control::default()).unwrap()
            {
                break field;
            }
        };
        check(&dense, &SMALL);
    }
}

/// The moduli are the least irreducible ones, and the first three the least primitive ones.
#[test]
fn default_binary_moduli_are_fixed() {
    for (degree, lower) in [
        (17, "a^3 + 1"),
        (20, "a^3 + 1"),
        (32, "a^7 + a^5 + a^3 + a^2 + a + 1"),
        (64, "a^4 + a^3 + a + 1"),
        (127, "a + 1"),
        (128, "a^7 + a^2 + a + 1"),
        (163, "a^7 + a^6 + a^3 + 1"),
    ] {
        let expected = format!("GF(2^{degree}, a^{degree} + {lower})");
        assert_eq!(finite(UBig::ONE << degree).full_name(), expected);
    }
}

#[test]
fn negative_integers_embed_modulo_the_largest_word_prime() {
    let field = prime_near(64, -59);
    for integer in [-1, i64::MIN] {
        let expected = &field.characteristic() + &integer.into();
        assert_eq!(*field.embed(&integer.into()).unwrap().code(), expected);
    }
}
