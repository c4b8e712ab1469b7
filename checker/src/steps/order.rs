//! The `order` step.

use crate::integer::{bits, parse, phi, prime_factors, scaled_log_squared, size};
use crate::small_ring::{Polynomial, SmallRing};
use crate::{Error, Flaw, context::Context, error::Result};
use aks_schema::{KummerOrder, Order, Proof};
use dashu_int::UBig;

pub(super) fn check(cx: &Context, proof: &Proof) -> Result {
    match proof {
        Proof::Aks(steps) => r_is_least_with_large_order(cx, &steps.order),
        Proof::Bernstein(steps) => n_is_primitive_root(cx, &steps.order),
        Proof::Kummer(steps) => kummer(cx, &steps.order),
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
    let (r, f, d) = (record.r, &record.f, record.f.len() - 1);
    let ring = &SmallRing { cx, f };
    let group = cx.n.pow(d) - 1u8;
    cx.require(&group % r == 0, Flaw::NotDivisor(r, d))?;
    cx.require_list("primes of r", prime_factors(r), &record.primes, |&q| q)?;
    cx.require_equal("the length of the inverse", d, record.inverse.len())?;

    let cofactors: Vec<UBig> = record.primes.iter().map(|q| &group / q).collect();
    cofactors.iter().for_each(|e| cx.expect(bits(e)));
    cx.expect(d as u64 * bits(cx.n) + bits(&group));
    let y = &ring.element([0, 1]);
    y_to_the_n_is_root_of_f(ring, y)?;
    let is_one = ring.power(y, &group)? == ring.element([1]);
    cx.require(is_one, Flaw::NotRootOfUnity(d))?;
    inverse_inverts(ring, y, &cofactors, record)
}

/// Horner's rule, with the signs of f turned, gives −f(y^n).
fn y_to_the_n_is_root_of_f(ring: &SmallRing, y: &Polynomial) -> Result {
    let (conjugate, mut sum) = (ring.power(y, ring.cx.n)?, ring.element([0]));
    for &c in ring.f.iter().rev() {
        sum = ring.subtract(&ring.multiply(&sum, &conjugate), &ring.element([c]));
    }
    let is_root = sum == ring.element([0]);
    ring.cx.require(is_root, Flaw::NotConjugate)
}

/// inverse · ∏ (y^(n^i) − y) · ∏ (y^e − 1) = 1, over 0 < i < d and the cofactors e = (n^d − 1)/q.
fn inverse_inverts(
    ring: &SmallRing,
    y: &Polynomial,
    cofactors: &[UBig],
    of: &KummerOrder,
) -> Result {
    let (cx, one) = (ring.cx, ring.element([1]));
    let mut product = ring.element(of.inverse.iter().map(parse));
    let mut conjugate = y.clone();
    for _ in 1..ring.f.len() - 1 {
        conjugate = ring.power(&conjugate, cx.n)?;
        product = ring.multiply(&product, &ring.subtract(&conjugate, y));
    }
    for e in cofactors {
        product = ring.multiply(&product, &ring.subtract(&ring.power(y, e)?, &one));
    }
    cx.require(product == one, Flaw::Inverse)
}
