//! Primality tests, and the splitting of a field's size into p^k.

use dashu_base::{BitTest, SquareRoot};
use dashu_int::{UBig, fast_div::ConstDivisor};

const SMALL_PRIMES: [u32; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
/// The least composite number that none of those divides.
const LEAST_ROUGH_COMPOSITE: u32 = 41 * 41;
/// Trial division finds factors of up to so many bits.
const TRIAL_BITS: usize = 16;

/// Whether a 32-bit number is prime. The Miller-Rabin bases 2, 7 and 61 decide that.
pub fn is_word_prime(n: u32) -> bool {
    if let Some(&p) = SMALL_PRIMES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    }
    if n < LEAST_ROUGH_COMPOSITE {
        return n > 1;
    }
    let n = u64::from(n);
    let twos = (n - 1).trailing_zeros();
    [2, 7, 61].into_iter().all(|base| {
        let mut power = pow_mod(base, (n - 1) >> twos, n);
        if power == 1 {
            return true;
        }
        for _ in 0..twos {
            if power == n - 1 {
                return true;
            }
            power = power * power % n;
        }
        false
    })
}

/// `base^exponent` modulo a number below 2^32.
pub fn pow_mod(base: u64, exponent: u64, modulus: u64) -> u64 {
    let mut power = 1;
    for bit in (0..exponent.bit_len()).rev() {
        power = power * power % modulus;
        if exponent.bit(bit) {
            power = power * base % modulus;
        }
    }
    power
}

/// The inverse of `a` modulo `p`, to which it is coprime.
pub fn inverse_mod(a: u64, p: u64) -> u64 {
    // Euclid's algorithm. Modulo p, the two remainders are `a` times their cofactors, with opposite
    // signs that change at each step. No cofactor exceeds p.
    let mut remainders = (p, a);
    let mut cofactors = (0, 1);
    let mut first_is_negative = true;
    while remainders.1 != 0 {
        let quotient = remainders.0 / remainders.1;
        remainders = (remainders.1, remainders.0 % remainders.1);
        cofactors = (cofactors.1, cofactors.0 + quotient * cofactors.1);
        first_is_negative = !first_is_negative;
    }
    assert_eq!(remainders.0, 1, "{a} has no inverse modulo {p}");
    if first_is_negative { p - cofactors.0 } else { cofactors.0 }
}

/// The inverse of an odd number modulo 2^64.
#[inline]
pub fn wrapping_inverse(odd: u64) -> u64 {
    assert!(odd % 2 == 1, "{odd} has no inverse modulo 2^64");
    // It is its own inverse modulo 2^3, and each of Newton's steps doubles the exponent.
    let mut inverse = odd;
    for _ in 0..5 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
    }
    inverse
}

/// The Baillie-PSW test: exact below 2^64, and no composite is known to pass it.
pub fn is_prime(n: &UBig) -> bool {
    if let Ok(word) = u32::try_from(n) {
        return is_word_prime(word);
    }
    SMALL_PRIMES.iter().all(|&p| n % p != 0) && passes_miller_rabin(n) && passes_lucas(n)
}

/// The odd number and the exponent with `n = odd * 2^exponent`.
fn split_twos(n: UBig) -> (UBig, usize) {
    let twos = n.trailing_zeros().expect("the number is not 0");
    (n >> twos, twos)
}

/// The strong test to the base 2.
fn passes_miller_rabin(n: &UBig) -> bool {
    let ring = ConstDivisor::new(n.clone());
    let minus_one = -ring.reduce(1u8);
    let (odd, twos) = split_twos(n - 1u8);
    let mut power = ring.reduce(2u8).pow(&odd);
    if power.residue().is_one() {
        return true;
    }
    for _ in 0..twos {
        if power == minus_one {
            return true;
        }
        power = power.sqr();
    }
    false
}

/// The extra strong Lucas test, with Q = 1 and the least P for which P^2 - 4 is no square.
fn passes_lucas(n: &UBig) -> bool {
    if n.sqrt().sqr() == *n {
        return false;
    }
    // The symbol is 0 at the latest when p + 2 is a prime factor of n.
    let mut p = 3u64;
    loop {
        match jacobi(UBig::from(p * p - 4), n.clone()) {
            1 => p += 1,
            0 => return false,
            _ => break,
        }
    }
    let ring = ConstDivisor::new(n.clone());
    let p = ring.reduce(p);
    let two = ring.reduce(2u8);
    let (odd, twos) = split_twos(n + 1u8);
    // V_k and V_(k+1), for the k that the bits so far spell.
    let (mut v, mut next) = (two.clone(), p.clone());
    for bit in (0..odd.bit_len()).rev() {
        let between = &v * &next - &p;
        (v, next) =
            if odd.bit(bit) { (between, next.sqr() - &two) } else { (v.sqr() - &two, between) };
    }
    let u_is_zero = &p * &v == &two * &next;
    if u_is_zero && (v == two || v == -two.clone()) {
        return true;
    }
    for _ in 1..twos {
        if v.residue().is_zero() {
            return true;
        }
        v = v.sqr() - &two;
    }
    false
}

/// Jacobi's symbol of `a` over an odd `n`.
fn jacobi(mut a: UBig, mut n: UBig) -> i8 {
    let mut sign = 1;
    a %= &n;
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        if twos % 2 == 1 && matches!(&n % 8u8, 3 | 5) {
            sign = -sign;
        }
        if &a % 4u8 == 3 && &n % 4u8 == 3 {
            sign = -sign;
        }
        (a, n) = (n % &a, a);
    }
    if n.is_one() { sign } else { 0 }
}

/// The least prime factor of `n`, if it is below 2^16.
pub fn small_factor(n: &UBig) -> Option<u32> {
    (2..1u32 << TRIAL_BITS).find(|&d| n % d == 0)
}

/// The prime p and the exponent k with `size = p^k`, if there are such.
pub fn prime_power(size: &UBig) -> Option<(UBig, usize)> {
    if is_prime(size) {
        return Some((size.clone(), 1));
    }
    if size.bit_len() < 2 {
        return None;
    }
    if let Some(p) = small_factor(size).map(UBig::from) {
        let mut rest = size.clone();
        let k = rest.remove(&p)?;
        return rest.is_one().then_some((p, k));
    }
    // A prime has more bits than trial division covers, and only the highest root can be one.
    for k in (2..=size.bit_len() / TRIAL_BITS).rev() {
        let root = size.nth_root(k);
        if root.pow(k) == *size {
            return is_prime(&root).then_some((root, k));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_tests_agree_with_trial_division() {
        for n in 0..30_000u32 {
            let prime = n > 1 && (2..=n.isqrt()).all(|d| n % d != 0);
            assert_eq!(is_word_prime(n), prime, "{n}");
            if n > 100 && n % 2 == 1 {
                assert_eq!(passes_miller_rabin(&n.into()) && passes_lucas(&n.into()), prime, "{n}");
            }
        }
    }

    #[test]
    fn strong_pseudoprimes_fail_and_mersenne_primes_pass() {
        for composite in ["3825123056546413051", "318665857834031151167461", "4294967297"] {
            assert!(!is_prime(&composite.parse().unwrap()));
        }
        for exponent in 33..130 {
            assert_eq!(is_prime(&UBig::ones(exponent)), [61, 89, 107, 127].contains(&exponent));
        }
        assert_eq!(prime_power(&UBig::ones(61).pow(6)), Some((UBig::ones(61), 6)));
    }
}
