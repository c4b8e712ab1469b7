//! Integer arithmetic that several steps share.

use crate::{context::Context, error::Result};
use dashu_int::{IBig, UBig, ops::BitTest, ops::RemEuclid};
use std::{cmp::Ordering, collections::BTreeMap};

/// A length or a position in memory. Sizes and counts are `u64` until the limits, or a count of
/// bytes, have shown that they fit 32 bits. A larger one saturates, and is never cut short.
pub(crate) fn size(x: u64) -> usize {
    x.try_into().unwrap_or(usize::MAX)
}

/// The format's bits(x).
pub(crate) fn bits(x: &UBig) -> u64 {
    x.bit_len() as u64
}

/// The schema has checked that these are digits, and few enough.
pub(crate) fn parse(decimal: &aks_schema::Decimal) -> UBig {
    decimal.as_str().parse().unwrap_or_default()
}

/// x mod n, in 0..n−1 whatever the sign of x.
pub(crate) fn modulo(x: impl Into<IBig>, n: &UBig) -> UBig {
    x.into().rem_euclid(n.as_ibig())
}

/// x^e under any multiplication, starting from its 1. It reports a unit of work for each bit.
///
/// It takes e in digits of `width` bits, at which a table of x to each digit pays for itself.
pub(crate) fn power<T: Clone>(cx: &Context, x: &T, e: &UBig, one: T, mul: &Times<T>) -> Result<T> {
    let width = (e.bit_len() / 16).max(2).ilog2().min(6) as usize;
    let (mut table, mut entry) = (BTreeMap::new(), one.clone());
    for digit in 1..1 << width {
        entry = mul(&entry, x);
        table.insert(digit, entry.clone());
    }
    let (mut y, mut digit) = (one, 0);
    for i in (0..e.bit_len()).rev() {
        (y, digit) = (mul(&y, &y), 2 * digit + u8::from(e.bit(i)));
        if let (0, Some(factor)) = (i % width, table.get(&digit)) {
            (y, digit) = (mul(&y, factor), 0);
        }
        cx.advance(1)?;
    }
    Ok(y)
}

type Times<'a, T> = dyn Fn(&T, &T) -> T + 'a;

/// Compares root^exponent with n. A power that must be longer than n is not computed.
pub(crate) fn compare_power(root: &UBig, exponent: u64, n: &UBig) -> Ordering {
    if exponent.saturating_mul(bits(root).saturating_sub(1)) >= bits(n) {
        return Ordering::Greater;
    }
    root.pow(size(exponent)).cmp(n)
}

/// The distinct primes that divide x, ascending, by trial division. Here x is below 2^32.
pub(crate) fn prime_factors(mut x: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    while x > 1 {
        let q = (2..=x.isqrt()).find(|&q| x.is_multiple_of(q)).unwrap_or(x);
        primes.push(q);
        x /= q;
    }
    primes.dedup();
    primes
}

/// Euler's φ(r).
pub(crate) fn phi(r: u64) -> u64 {
    prime_factors(r).iter().fold(r, |x, q| x / q * (q - 1))
}

/// ⌊scale · lg² n⌋, from an upper bound on lg n. The limits keep it below 2^51.
pub(crate) fn scaled_log_squared(scale: u64, n: &UBig) -> u64 {
    let places = n.bit_len() + 64;
    let floor = (log_above(n, places).sqr() * scale) >> (2 * places);
    floor.try_into().unwrap_or(u64::MAX)
}

/// An upper bound on 2^places · lg n, too large by less than 4.
///
/// x is a fixed-point number in 1..2. Each squaring doubles lg x and so moves one binary digit out
/// of it. As x is only ever rounded up, 2^i · lg n ≤ log + lg x after i of them; and lg x ≤ 1.
fn log_above(n: &UBig, places: usize) -> UBig {
    let shift_up = |x: UBig, by: usize| ((x - 1u8) >> by) + 1u8;
    let mut log = UBig::from(n.bit_len() - 1);
    let mut x = shift_up(n << places, n.bit_len() - 1);
    for _ in 0..places {
        x = shift_up(x.sqr(), places);
        let digit = usize::from(x.bit_len() > places + 1);
        (log, x) = (log * 2u8 + digit, shift_up(x, digit));
    }
    log + 1u8
}

#[cfg(test)]
mod tests;
