//! r, and why it is suitable.

use aks_schema::{KummerOrder, Order, OrderPower, limits};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use crate::Error;
use crate::event::Observer;
use crate::math::{Extension, power_mod, prime_divisors, residue, to_decimal};

/// The order of n mod r ≥ 2, unless they have a factor in common.
pub(crate) fn modulo(n: &BigUint, r: u64) -> Option<Order> {
    let base = residue(n, r);
    if base.gcd(&r) != 1 {
        return None;
    }
    let phi = prime_divisors(r).iter().fold(r, |phi, p| phi / p * (p - 1));
    let mut order = phi;
    for q in prime_divisors(phi) {
        while order.is_multiple_of(q) && power_mod(base, order / q, r) == 1 {
            order /= q;
        }
    }
    let power = |prime| OrderPower {
        prime,
        residue: power_mod(base, order / prime, r),
    };
    let powers = prime_divisors(order).into_iter().map(power).collect();
    Some(Order {
        r,
        phi,
        order,
        powers,
    })
}

/// Step 2 of the paper: the least r modulo which n has order above ⌊lg² n⌋, within the limit.
pub(crate) fn least_r(n: &BigUint, log_squared: u64) -> Option<Order> {
    // An order is below r.
    (log_squared + 2..=limits::R)
        .filter_map(|r| modulo(n, r))
        .find(|record| record.order > log_squared)
}

/// The record of `bernstein`, if n is a primitive root mod r.
pub(crate) fn primitive(n: &BigUint, r: u64) -> Option<Order> {
    modulo(n, r).filter(|record| r >= 3 && record.order == r - 1)
}

/// The record of `kummer`, if r and f meet its conditions.
pub(crate) fn kummer(
    n: &BigUint,
    r: u64,
    f: &[i64],
    observer: Observer<'_>,
) -> Result<Option<KummerOrder>, Error> {
    let d = f.len() - 1;
    let (cofactor, remainder) = (n.pow(d as u32) - 1u8).div_rem(&r.into());
    let ring = Extension::new(n, f);
    let (one, y) = (ring.one(), ring.y());
    let is_zero = |z: &[BigInt]| z.iter().all(BigInt::is_zero);

    let y_to_n = ring.power(&y, n, observer)?;
    let polynomial: Vec<BigInt> = f.iter().map(|&entry| entry.into()).collect();
    if !remainder.is_zero() || !is_zero(&ring.evaluate(&polynomial, &y_to_n)) {
        return Ok(None);
    }

    // As f(y^n) = 0, putting y^n for y is a ring map, and it takes y^(n^i) to y^(n^(i+1)).
    let mut units = one.clone();
    let mut conjugate = y_to_n.clone();
    for _ in 1..d {
        units = ring.multiply(&units, &ring.subtract(&conjugate, &y));
        conjugate = ring.evaluate(&conjugate, &y_to_n);
    }
    // Most reducible f end here, before the longest power.
    if conjugate != y || is_zero(&units) {
        return Ok(None);
    }

    let zeta = ring.power(&y, &cofactor, observer)?;
    if ring.power(&zeta, &r.into(), observer)? != one {
        return Ok(None);
    }
    let primes = prime_divisors(r);
    for q in &primes {
        let root_of_unity = ring.power(&zeta, &(r / q).into(), observer)?;
        units = ring.multiply(&units, &ring.subtract(&root_of_unity, &one));
    }
    Ok(ring.inverse(&units, &y_to_n).map(|inverse| KummerOrder {
        r,
        f: f.to_vec(),
        primes,
        inverse: inverse
            .iter()
            .map(|entry| to_decimal(entry.magnitude()))
            .collect(),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orders_match_repeated_multiplication() {
        for r in 2..200u64 {
            let by_search = (1..r).find(|&e| power_mod(1001 % r, e, r) == 1);
            assert_eq!(
                modulo(&1001u32.into(), r).map(|record| record.order),
                by_search,
                "r = {r}"
            );
        }
    }

    #[test]
    fn the_least_r_for_31_is_29() {
        let record = least_r(&31u8.into(), 24).unwrap();
        assert_eq!((record.r, record.phi, record.order), (29, 28, 28));
    }

    #[test]
    fn the_inverse_is_that_of_the_vectors() {
        let inverse = |r, f: &[i64]| {
            let record = kummer(&3_053_973_743u32.into(), r, f, Observer::SILENT).unwrap()?;
            Some(
                record
                    .inverse
                    .iter()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
                    .join(" "),
            )
        };
        assert_eq!(inverse(31, &[-2, 1]).unwrap(), "2734445791");
        assert_eq!(
            inverse(217, &[-3, 1, 0, 1]).unwrap(),
            "642637053 396605429 1638632303"
        );
        assert_eq!(inverse(217, &[-2, 1, 0, 1]), None, "y − 1 divides f");
        assert_eq!(inverse(31, &[-1, 1]), None, "y has order 1");
        assert_eq!(inverse(37, &[-2, 1]), None, "r does not divide n − 1");
    }
}
