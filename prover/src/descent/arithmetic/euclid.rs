//! Euclid's algorithm in Lehmer's form, and the Jacobi symbol.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

/// The first pair of neighbouring remainders, from a ≥ b, whose second is at most `limit`.
pub(crate) fn remainders(a: &BigUint, b: &BigUint, limit: &BigUint) -> (BigUint, BigUint) {
    descend(a, b, limit, &mut |_| {})
}

/// One or many steps of Euclid's algorithm.
enum Steps {
    Quotient(BigUint),
    Matrix([[i64; 2]; 2]),
}

fn descend(
    a: &BigUint,
    b: &BigUint,
    limit: &BigUint,
    hear: &mut impl FnMut(Steps),
) -> (BigUint, BigUint) {
    let (mut a, mut b) = (a.clone(), b.clone());
    while &b > limit {
        (a, b) = leap(&a, &b, limit, hear);
        if &b > limit {
            let (quotient, rest) = a.div_rem(&b);
            hear(Steps::Quotient(quotient));
            (a, b) = (b, rest);
        }
    }
    (a, b)
}

/// 1/x mod n, for x below n.
pub(crate) fn inverse(x: &BigUint, n: &BigUint) -> Option<BigUint> {
    // Times x, these are the two remainders mod n.
    let (mut u, mut v) = (BigInt::zero(), BigInt::one());
    let (gcd, _) = descend(n, x, &BigUint::zero(), &mut |steps| match steps {
        Steps::Quotient(quotient) => (u, v) = (v.clone(), &u - &v * BigInt::from(quotient)),
        Steps::Matrix([[p, q], [r, s]]) => (u, v) = (&u * p + &v * q, &u * r + &v * s),
    });
    gcd.is_one()
        .then(|| u.mod_floor(&n.clone().into()).into_parts().1)
}

/// For a ≥ b.
pub(crate) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    remainders(a, b, &BigUint::zero()).0
}

/// Whether x, which is below n, has an inverse mod n.
pub(crate) fn is_unit(x: &BigUint, n: &BigUint) -> bool {
    gcd(n, x).is_one()
}

/// Takes all the steps that the leading words decide, without passing the limit.
fn leap(
    a: &BigUint,
    b: &BigUint,
    limit: &BigUint,
    hear: &mut impl FnMut(Steps),
) -> (BigUint, BigUint) {
    let (mut a, mut b, limit) = (a.to_u64_digits(), b.to_u64_digits(), limit.to_u64_digits());
    b.resize(a.len(), 0);
    while let Some(&top) = a.last() {
        let shift = (64 * a.len() - top.leading_zeros() as usize).saturating_sub(63);
        let [x, y, floor] = [&a, &b, &limit].map(|words| {
            let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
            ((word(shift / 64 + 1) << 64 | word(shift / 64)) >> (shift % 64)) as i64
        });
        let Some([[p, q], [r, s]]) = steps(x, y, floor) else {
            break;
        };
        hear(Steps::Matrix([[p, q], [r, s]]));
        let (mut a_carry, mut b_carry) = (0i128, 0i128);
        for (a, b) in a.iter_mut().zip(&mut b) {
            let (x, y) = (i128::from(*a), i128::from(*b));
            a_carry += i128::from(p) * x + i128::from(q) * y;
            b_carry += i128::from(r) * x + i128::from(s) * y;
            (*a, *b) = (a_carry as u64, b_carry as u64);
            (a_carry, b_carry) = (a_carry >> 64, b_carry >> 64);
        }
        if a.last() == Some(&0) {
            a.pop();
            b.pop();
        }
    }
    (from_words(&a), from_words(&b))
}

fn from_words(words: &[u64]) -> BigUint {
    BigUint::new(
        words
            .iter()
            .flat_map(|&word| [word as u32, (word >> 32) as u32])
            .collect(),
    )
}

/// The matrix of the steps on x and y that are sure to be those of the whole numbers, if any.
/// The test is Jebelean's.
fn steps(mut x: i64, mut y: i64, floor: i64) -> Option<[[i64; 2]; 2]> {
    let (mut older, mut newer) = ([1i64, 0], [0i64, 1]);
    while y - newer[1].abs() > floor {
        let (quotient, rest) = (x / y, x % y);
        let next = [0, 1].map(|i| older[i] - quotient * newer[i]);
        if rest < next[1].abs() || y - rest - newer[1].abs() < next[1].abs() {
            break;
        }
        (x, y, older, newer) = (y, rest, newer, next);
    }
    (older[1] != 0).then_some([older, newer])
}

/// The Jacobi symbol (a/n), for odd n.
pub(crate) fn jacobi(a: &BigUint, n: &BigUint) -> i8 {
    let low = |x: &BigUint| x.iter_u32_digits().next().unwrap_or(0);
    let (mut a, mut n, mut sign) = (a % n, n.clone(), 1);
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        if twos % 2 == 1 && matches!(low(&n) % 8, 3 | 5) {
            sign = -sign;
        }
        if a < n {
            if low(&a) % 4 == 3 && low(&n) % 4 == 3 {
                sign = -sign;
            }
            (a, n) = (n, a);
        }
        // A subtraction is much cheaper than a division, unless the lengths differ.
        if a.bits() > n.bits() + 16 {
            a %= &n;
        } else {
            a -= &n;
        }
    }
    if n.is_one() { sign } else { 0 }
}
