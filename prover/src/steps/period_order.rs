//! The `order` step of `periods`: in (Z/n)[X] / f, taking n-th powers moves X round a cycle of d
//! roots of f.

use aks_schema::PeriodsOrder;
use num_bigint::BigUint;
use num_traits::Zero;

use crate::Error;
use crate::event::{Observer, Step};
use crate::math::{prime_divisors, to_decimal};
use crate::ring::Kronecker;

/// The record, if f meets the conditions. For a prime n, every irreducible f does.
pub(crate) fn record(
    n: &BigUint,
    f: &[BigUint],
    observer: Observer<'_>,
) -> Result<Option<PeriodsOrder>, Error> {
    let go_on = || observer.progress(Step::Order, 0, 1);
    let (d, ring) = (f.len() as u64 - 1, Kronecker::new(n, f, 0));
    let (x, x_to_n) = (ring.linear(1, 0), ring.x_to_n(go_on)?);
    if ring.evaluate(f, &x_to_n, go_on)? != ring.linear(0, 0) {
        return Ok(None);
    }

    // As f(X^n) = 0, putting X^(n^i) for X is a ring map, and it takes X^(n^j) to X^(n^(i+j)).
    let conjugate = |i: u64| {
        let mut power = x_to_n.clone();
        for bit in (0..i.ilog2()).rev() {
            power = ring.evaluate(&power, &power, go_on)?;
            if i >> bit & 1 == 1 {
                power = ring.evaluate(&power, &x_to_n, go_on)?;
            }
        }
        Ok::<_, Error>(power)
    };
    if conjugate(d)? != x {
        return Ok(None);
    }
    let mut units = ring.linear(0, 1);
    for prime in prime_divisors(d) {
        units = ring.multiply(&units, &ring.subtract(&conjugate(d / prime)?, &x));
    }

    let decimals = |entries: &[BigUint]| entries.iter().map(to_decimal).collect();
    let inverse = euclid(n, f, &units, observer)?;
    let inverse = inverse.filter(|inverse| ring.multiply(&units, inverse) == ring.linear(0, 1));
    Ok(inverse.map(|inverse| PeriodsOrder {
        f: decimals(f),
        inverse: decimals(&inverse),
    }))
}

/// The inverse of z mod f, by Euclid's algorithm. It is always found if the ring is a field and
/// z ≠ 0.
fn euclid(
    n: &BigUint,
    f: &[BigUint],
    z: &[BigUint],
    observer: Observer<'_>,
) -> Result<Option<Vec<BigUint>>, Error> {
    // Adds factor·X^shift times `term` to `sum`, and drops the zeros at its top.
    let add = |sum: &mut Vec<BigUint>, factor: &BigUint, shift: usize, term: &[BigUint]| {
        sum.resize(sum.len().max(shift + term.len()), BigUint::ZERO);
        for (entry, coefficient) in sum[shift..].iter_mut().zip(term) {
            *entry = (factor * coefficient + &*entry) % n;
        }
        while sum.pop_if(|top| top.is_zero()).is_some() {}
    };
    // In each pair, the remainder is z times the cofactor, mod f.
    let (mut older, mut newer) = ((f.to_vec(), vec![]), (vec![], vec![1u8.into()]));
    add(&mut newer.0, &1u8.into(), 0, z);
    loop {
        observer.progress(Step::Order, 0, 1)?;
        let (remainder, cofactor) = &newer;
        let Some(over_top) = remainder.last().and_then(|top| top.modinv(n)) else {
            return Ok(None);
        };
        if remainder.len() == 1 {
            let mut inverse = Vec::new();
            add(&mut inverse, &over_top, 0, cofactor);
            inverse.resize(z.len(), BigUint::ZERO);
            return Ok(Some(inverse));
        }
        while let Some(shift) = older.0.len().checked_sub(remainder.len()) {
            let factor = (n - &older.0[older.0.len() - 1]) * &over_top % n;
            add(&mut older.0, &factor, shift, remainder);
            add(&mut older.1, &factor, shift, cofactor);
        }
        (older, newer) = (newer, older);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inverse(n: u32, f: &[u32]) -> Option<String> {
        let f: Vec<BigUint> = f.iter().map(|&entry| entry.into()).collect();
        let record = record(&n.into(), &f, Observer::SILENT).unwrap()?;
        let entries: Vec<&str> = record.inverse.iter().map(|entry| entry.as_str()).collect();
        Some(entries.join(" "))
    }

    #[test]
    fn the_inverse_is_that_of_the_format() {
        let found = inverse(101, &[1, 99, 5, 0, 3, 100, 1]);
        assert_eq!(found.unwrap(), "88 28 99 28 63 93");
    }

    /// Gauss counted (1/d)·Σ μ(d/e)·p^e irreducible polynomials of degree d, over the divisors e.
    #[test]
    fn modulo_a_prime_as_many_pass_as_are_irreducible() {
        for (p, d, irreducible) in [
            (2u32, 2, 1),
            (2, 6, 9),
            (2, 9, 56),
            (3, 6, 116),
            (5, 4, 150),
        ] {
            let passes = |index: &u32| {
                let low = (0..d).map(|place| index / p.pow(place) % p);
                inverse(p, &Vec::from_iter(low.chain([1]))).is_some()
            };
            assert_eq!((0..p.pow(d)).filter(passes).count(), irreducible);
        }
    }

    /// The conditions as the format words them, with no composition.
    #[test]
    fn modulo_a_composite_a_quadratic_passes_only_if_it_meets_each_condition() {
        let mut passed = 0;
        for n in [15u32, 35, 39, 65, 91] {
            for (u, v) in (0..n).flat_map(|u| (0..n).map(move |v| (u, v))) {
                let times_x = |[c, e]: [u32; 2], _| [(n - v) * e % n, (c + (n - u) * e) % n];
                let x_to = |exponent: u32| (0..exponent).fold([1, 0], times_x);
                if inverse(n, &[v, u, 1]).is_some() {
                    let ([c, e], [c2, e2]) = (x_to(n), x_to(2 * n));
                    assert_eq!([(c2 + u * c + v) % n, (e2 + u * e) % n], [0, 0]);
                    assert_eq!(x_to(n * n), [0, 1]);
                    passed += 1;
                }
            }
        }
        assert!(passed > 0);
    }
}
