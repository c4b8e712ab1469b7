//! The format's conditions on links once more, as it states them: the chain divides at each step.

use crate::model::{gcd, is_prime, power_mod};
use dashu_int::ops::{BitTest, ExtendedGcd, RemEuclid};
use dashu_int::{IBig, UBig};
use serde_json::Value;
use std::iter::zip;

pub(crate) type Point = (IBig, IBig);

/// numerator / denominator mod n, if the denominator is coprime to n.
pub(crate) fn divide(numerator: IBig, denominator: IBig, n: &IBig) -> Option<IBig> {
    let (gcd, inverse, _) = denominator.gcd_ext(n);
    (gcd == UBig::ONE).then(|| (numerator * inverse).rem_euclid(n).into())
}

/// k·P, by the format's chain.
pub(crate) fn multiple(k: &IBig, (x, y): &Point, a: &IBig, n: &IBig) -> Option<Point> {
    let along = |slope: IBig, (u, v): &Point, other_u: &IBig| -> Point {
        let new_u = IBig::from((&slope * &slope - u - other_u).rem_euclid(n));
        let new_v = (slope * (u - &new_u) - v).rem_euclid(n);
        (new_u, new_v.into())
    };
    let mut r = (x.clone(), y.clone());
    for bit in (0..k.bit_len() - 1).rev() {
        r = along(divide(3 * &r.0 * &r.0 + a, 2 * &r.1, n)?, &r, &r.0);
        if k.bit(bit) {
            r = along(divide(&r.1 - y, &r.0 - x, n)?, &r, x);
        }
    }
    Some(r)
}

fn number(text: &Value) -> IBig {
    text.as_str().unwrap().parse().unwrap()
}

/// V_0 to V_last mod n, one step at a time.
pub(crate) fn sequence(n: u64, trace: u64, last: u64) -> Vec<u64> {
    let mut v = vec![2 % n, trace];
    for k in 1..last as usize {
        v.push((trace * v[k] + n - v[k - 1]) % n);
    }
    v
}

fn lucas_holds([n, q, trace]: [u64; 3], factors: &[Value]) -> bool {
    let column = |key: &str| Vec::from_iter(factors.iter().map(|x| x[key].as_u64().unwrap()));
    let (primes, exponents) = (column("prime"), column("exponent"));
    let powers = zip(&primes, &exponents).map(|(p, &e)| p.saturating_pow(e as u32));
    let f = powers.fold(q, u64::saturating_mul);
    let is_in_range = trace < n
        && primes.is_sorted_by(|x, y| x < y)
        && primes.iter().all(|&p| is_prime(p))
        && !exponents.contains(&0)
        && f <= n + 1
        && (f - 1).pow(2) > n;
    is_in_range && {
        let v = sequence(n, trace, f);
        let is_unit = |l: &u64| gcd(v[(f / l) as usize] + n - 2, n) == 1;
        v[f as usize] == 2 && primes.iter().chain([&q]).all(is_unit)
    }
}

/// Whether a link about n holds. Only an elliptic link may be about a large n.
pub(crate) fn link_holds(n: &IBig, link: &Value) -> bool {
    let is_zero = |x: IBig| x % n == IBig::ZERO;
    let is_unit = |x: IBig| divide(IBig::ONE, x, n).is_some();
    let q = &number(&link["q"]);
    if *q < IBig::from(2) || q >= n {
        return false;
    }
    if link["kind"] == "lucas" {
        let numbers = [n, q, &number(&link["trace"])].map(|x| u64::try_from(x).unwrap());
        return lucas_holds(numbers, link["factors"].as_array().unwrap());
    }
    if link["kind"] == "pocklington" {
        let [n, q, base] = [n, q, &number(&link["base"])].map(|x| u64::try_from(x).unwrap());
        let power = |e| power_mod(base, e, n);
        return base < n
            && (q + 1).pow(2) > n
            && (n - 1) % q == 0
            && power(n - 1) == 1
            && is_unit(IBig::from(power((n - 1) / q)) - 1);
    }
    let [a, b, x, y] = &["a", "b", "x", "y"].map(|key| number(&link[key]));
    let below_q: IBig = q - 1;
    [a, b, x, y].iter().all(|&value| value < n)
        && below_q.pow(2) > 4 * n
        && is_unit(6 * (4 * a.pow(3) + 27 * b.pow(2)))
        && is_zero(x.pow(3) + a * x + b - y.pow(2))
        && multiple(&below_q, &(x.clone(), y.clone()), a, n)
            .is_some_and(|(u, v)| u == *x && is_zero(v + y))
}

/// Whether the step `links` of a descent holds.
pub(crate) fn links_hold(descent: &Value) -> bool {
    let mut n = number(&descent["n"]);
    for link in descent["links"].as_array().unwrap() {
        if !link_holds(&n, link) {
            return false;
        }
        n = number(&link["q"]);
    }
    n == number(&descent["last"]["n"])
}
