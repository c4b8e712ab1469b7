//! The `order` step.

use std::iter::successors;

use aks_schema::{KummerOrder, Order, Proof};
use dashu_int::{UBig, ops::BitTest};

use crate::integer::{self, prime_factors, size};
use crate::quotient::{Element, Quotient};
use crate::{Error, Flaw, context::Context, error::Result};

pub(super) fn check(cx: &Context, proof: &Proof) -> Result {
    match proof {
        Proof::Aks(steps) => {
            record_is_true(cx, &steps.order)?;
            r_is_least_with_large_order(cx, &steps.order)
        }
        Proof::Bernstein(steps) => {
            record_is_true(cx, &steps.order)?;
            n_is_primitive_root(cx, &steps.order)
        }
        Proof::Kummer(steps) => kummer(cx, &steps.order),
        _ => Err(Error::Unsupported),
    }
}

/// n, n², … n^r mod r.
fn powers_of_n(cx: &Context, r: u64) -> impl Iterator<Item = u64> {
    let n = cx.n % r;
    successors(Some(n), move |x| Some(x * n % r)).take(size(r))
}

/// The order of n mod r, or 0 if no power is 1: that is, if n and r are not coprime.
fn order_of_n(cx: &Context, r: u64) -> u64 {
    let position = powers_of_n(cx, r).position(|x| x == 1);
    position.map_or(0, |i| i as u64 + 1)
}

fn record_is_true(cx: &Context, record: &Order) -> Result {
    let (r, powers) = (record.r, &record.powers);
    let (phi, order) = (integer::phi(r), order_of_n(cx, r));
    cx.require(order != 0, Flaw::NotCoprime(r))?;
    cx.require(phi == record.phi, Flaw::Phi(r, phi, record.phi))?;
    cx.require(order == record.order, Flaw::Order(r, order, record.order))?;
    let primes = prime_factors(order);
    let residue = |q| powers_of_n(cx, r).nth(size(order / q) - 1);
    let residues = primes.iter().filter_map(residue);
    cx.require_list("primes", primes.clone(), powers.iter().map(|x| x.prime))?;
    cx.require_list("residues", residues, powers.iter().map(|x| x.residue))
}

fn r_is_least_with_large_order(cx: &Context, &Order { r, order, .. }: &Order) -> Result {
    let log_squared = integer::scaled_log_squared(1, cx.n);
    cx.require(order > log_squared, Flaw::SmallOrder(r, order, log_squared))?;
    // An order is less than its modulus, so nothing below log_squared can suit.
    for smaller in log_squared..r {
        let suits = order_of_n(cx, smaller) > log_squared;
        cx.require(!suits, Flaw::NotLeast(smaller, r))?;
        cx.advance(0)?;
    }
    Ok(())
}

fn n_is_primitive_root(cx: &Context, &Order { r, order, .. }: &Order) -> Result {
    cx.require(r >= 3, Flaw::SmallR)?;
    cx.require(order == r - 1, Flaw::NotPrimitive(r, order))
}

fn kummer(cx: &Context, record: &KummerOrder) -> Result {
    let ring = &Quotient(cx, &record.f);
    let (r, d) = (record.r, ring.degree());
    let group = cx.n.pow(d) - 1u8;
    cx.require(&group % r == 0, Flaw::NotDivisor(r, d))?;
    cx.require_list("primes", prime_factors(r), record.primes.iter().copied())?;
    let length = record.inverse.len();
    cx.require(length == d, Flaw::Length("inverse entries", d, length))?;

    let cofactors: Vec<UBig> = record.primes.iter().map(|q| &group / q).collect();
    cofactors.iter().for_each(|e| cx.expect(e.bit_len()));
    cx.expect(d * cx.n.bit_len() + group.bit_len());
    let y = &ring.element([0, 1]);
    y_to_the_n_is_root_of_f(ring, y)?;
    let is_one = ring.power(y, &group)? == ring.element([1]);
    cx.require(is_one, Flaw::NotRootOfUnity(d))?;
    inverse_inverts(ring, y, &cofactors, record)
}

fn y_to_the_n_is_root_of_f(ring @ Quotient(cx, f): &Quotient, y: &Element) -> Result {
    let conjugate = ring.power(y, cx.n)?;
    let horner =
        |sum, &c: &i64| ring.subtract(&ring.multiply(&sum, &conjugate), &ring.element([c]));
    let minus_value = f.iter().rev().fold(ring.element([0]), horner);
    cx.require(minus_value == ring.element([0]), Flaw::NotConjugate)
}

/// inverse · ∏ (y^(n^i) − y) · ∏ (y^e − 1) = 1, over 0 < i < d and the cofactors e = (n^d − 1)/q.
fn inverse_inverts(ring: &Quotient, y: &Element, cofactors: &[UBig], of: &KummerOrder) -> Result {
    let (cx, one) = (ring.0, ring.element([1]));
    let mut product = ring.element(of.inverse.iter().map(integer::parse));
    let mut conjugate = y.clone();
    for _ in 1..ring.degree() {
        conjugate = ring.power(&conjugate, cx.n)?;
        product = ring.multiply(&product, &ring.subtract(&conjugate, y));
    }
    for e in cofactors {
        product = ring.multiply(&product, &ring.subtract(&ring.power(y, e)?, &one));
    }
    cx.require(product == one, Flaw::Inverse)
}
