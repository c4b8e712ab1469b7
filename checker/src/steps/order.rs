//! The `order` step.

use crate::dense_ring::{DenseRing, Polynomial};
use crate::integer::{bits, parse, phi, prime_factors, scaled_log_squared, size};
use crate::{Error, Flaw, context::Context, error::Result};
use aks_schema::{Decimal, KummerOrder, Order, PeriodsOrder, Proof};
use dashu_int::UBig;

pub(super) fn check(cx: &Context, proof: &Proof) -> Result {
    match proof {
        Proof::Aks(steps) => r_is_least_with_large_order(cx, &steps.order),
        Proof::Bernstein(steps) => n_is_primitive_root(cx, &steps.order),
        Proof::Kummer(steps) => kummer(cx, &steps.order),
        Proof::Periods(steps) => periods(cx, &steps.order),
        _ => Err(Error::Unsupported),
    }
}

/// n, n², … n^r mod r.
fn powers_of_n(cx: &Context, r: u64) -> impl Iterator<Item = u64> {
    let n = cx.n % r;
    std::iter::successors(Some(n), move |x| Some(x * n % r)).take(size(r))
}

/// The order of n mod r, or 0 if no power is 1: that is, if n and r are not coprime.
fn order_of_n(cx: &Context, r: u64) -> u64 {
    let position = powers_of_n(cx, r).position(|x| x == 1);
    position.map_or(0, |i| i as u64 + 1)
}

/// Returns r and the order of n mod r.
fn record_is_true(cx: &Context, record: &Order) -> Result<(u64, u64)> {
    let (r, order) = (record.r, order_of_n(cx, record.r));
    cx.require(order != 0, Flaw::NotCoprime(r))?;
    cx.require_equal(&format!("phi({r})"), phi(r), record.phi)?;
    cx.require_equal(&format!("the order of n mod {r}"), order, record.order)?;
    let (primes, powers) = (prime_factors(order), &record.powers);
    cx.require_list("primes of the order", primes.clone(), powers, |x| x.prime)?;
    let residue = |q| powers_of_n(cx, r).nth(size(order / q) - 1);
    let residues = primes.into_iter().filter_map(residue);
    cx.require_list("residues", residues, powers, |x| x.residue)?;
    Ok((r, order))
}

fn r_is_least_with_large_order(cx: &Context, record: &Order) -> Result {
    let ((r, order), log_squared) = (record_is_true(cx, record)?, scaled_log_squared(1, cx.n));
    cx.require(order > log_squared, Flaw::SmallOrder(r, order, log_squared))?;
    // An order is less than its modulus, so nothing below log_squared can suit. And r does suit,
    // so the scan ends.
    let mut least = log_squared;
    while order_of_n(cx, least) <= log_squared {
        least += 1;
        cx.advance(0)?;
    }
    cx.require_equal("the least suitable r", least, r)
}

fn n_is_primitive_root(cx: &Context, record: &Order) -> Result {
    let (r, order) = record_is_true(cx, record)?;
    cx.require(r >= 3, Flaw::SmallR)?;
    cx.require(order == r - 1, Flaw::NotPrimitive(r, order))
}

fn kummer(cx: &Context, record: &KummerOrder) -> Result {
    let ring = &DenseRing::new(cx, record.f.iter().copied());
    let (y, one) = (&ring.element([0u8, 1]), &ring.element([1u8]));
    let (r, d, group) = (record.r, ring.d, cx.n.pow(ring.d) - 1u8);
    cx.require(&group % r == 0, Flaw::NotDivisor(r, d))?;
    cx.require_list("primes of r", prime_factors(r), &record.primes, |&q| q)?;
    let mut product = inverse(ring, &record.inverse)?;

    let cofactors: Vec<UBig> = record.primes.iter().map(|q| &group / q).collect();
    cofactors.iter().for_each(|e| cx.expect(bits(e)));
    cx.expect(d as u64 * (bits(cx.n) + 1) + bits(&group));
    let is_root = is_root_of_f(ring, &ring.power(y, cx.n)?)?;
    cx.require(is_root, Flaw::NotConjugate)?;
    cx.require(ring.power(y, &group)? == *one, Flaw::NotRootOfUnity(d))?;
    // inverse · ∏ (y^(n^i) − y) · ∏ (y^e − 1) = 1, over 0 < i < d and the cofactors e.
    let mut conjugate = y.clone();
    for _ in 1..d {
        conjugate = ring.power(&conjugate, cx.n)?;
        product = ring.multiply(&product, &ring.subtract(&conjugate, y));
    }
    for e in &cofactors {
        product = ring.multiply(&product, &ring.subtract(&ring.power(y, e)?, one));
    }
    cx.require(product == *one, Flaw::Inverse)
}

fn periods(cx: &Context, record: &PeriodsOrder) -> Result {
    let ring = &DenseRing::new(cx, record.f.iter().map(parse));
    let (d, x) = (ring.d as u64, &ring.element([0u8, 1]));
    let mut product = inverse(ring, &record.inverse)?;

    cx.expect(d * (bits(cx.n) + 1));
    let mut conjugate = ring.power(x, cx.n)?;
    cx.require(is_root_of_f(ring, &conjugate)?, Flaw::NotRoot)?;
    for i in 1..d {
        // The conjugate is X^(n^i).
        if prime_factors(d).iter().any(|prime| i * prime == d) {
            product = ring.multiply(&product, &ring.subtract(&conjugate, x));
        }
        conjugate = ring.power(&conjugate, cx.n)?;
    }
    cx.require(conjugate == *x, Flaw::NoPeriod(d))?;
    cx.require(product == ring.element([1u8]), Flaw::Inverse)
}

/// The claimed inverse, which must have d entries below n.
fn inverse(ring: &DenseRing, entries: &[Decimal]) -> Result<Polynomial> {
    let (cx, entries) = (ring.cx, Vec::from_iter(entries.iter().map(parse)));
    cx.require_equal("the length of the inverse", ring.d, entries.len())?;
    cx.require(entries.iter().all(|x| x < cx.n), Flaw::InverseNotReduced)?;
    Ok(ring.element(entries))
}

/// Horner's rule, with the signs of f turned, gives −f(z). It reports d units of work.
fn is_root_of_f(ring: &DenseRing, z: &Polynomial) -> Result<bool> {
    let mut sum = ring.element([ring.cx.n - 1u8]);
    for c in ring.f.iter().rev().skip(1) {
        sum = ring.subtract(&ring.multiply(&sum, z), &ring.element([c.clone()]));
        ring.cx.advance(1)?;
    }
    Ok(sum == ring.element([0u8]))
}
