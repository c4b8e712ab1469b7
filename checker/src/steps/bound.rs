//! The `bound` step.

use crate::integer::{phi, scaled_log_squared, size};
use crate::{Error, Flaw, context::Context, error::Result};
use aks_schema::{AksBound, Congruence, CountingBound, Proof};
use dashu_int::UBig;

/// A binomial grows by this many factors at a time, which keeps each multiplication short.
const FACTORS: u64 = 16_384;

pub(super) fn check(cx: &Context, proof: &Proof) -> Result {
    let shifts = proof.congruences();
    let (r, s) = (proof.r(), shifts.len() as u64);
    let (record, [m, t, g]) = match proof {
        Proof::Aks(steps) => return aks(cx, r, &steps.bound, shifts),
        Proof::Bernstein(steps) => (&steps.bound, [2 * s, r - 1, r - 1]),
        Proof::Kummer(steps) => (&steps.bound, [r * s, r, r * degree(&steps.order.f)]),
        Proof::Periods(steps) => {
            let d = degree(&steps.order.f);
            (&steps.bound, [s, d, d])
        }
        _ => return Err(Error::Unsupported),
    };
    cx.require_equal("the count of congruences", s, record.count)?;
    shifts_increase(cx, shifts)?;
    exponent_is_least(cx, g, record.exponent)?;
    binomials_reach_power(cx, m, t, record)
}

fn degree<T>(f: &[T]) -> u64 {
    f.len() as u64 - 1
}

fn aks(cx: &Context, r: u64, record: &AksBound, shifts: &[Congruence]) -> Result {
    let log_squared = scaled_log_squared(1, cx.n);
    cx.require_equal("floor(lg^2 n)", log_squared, record.log_squared)?;
    let count = match *cx.n <= UBig::from(r) {
        true => 0,
        false => scaled_log_squared(phi(r), cx.n).isqrt(),
    };
    cx.require_equal("the count of congruences", count, record.count)?;
    cx.require_list("values of a", 1..=count, shifts, |x| x.a)
}

fn shifts_increase(cx: &Context, shifts: &[Congruence]) -> Result {
    cx.require(!shifts.is_empty(), Flaw::NoCongruences)?;
    let mut pairs = shifts.array_windows();
    pairs.try_for_each(|[x, y]| cx.require(x.a < y.a, Flaw::NotIncreasing(x.a, y.a)))
}

fn exponent_is_least(cx: &Context, g: u64, claimed: u64) -> Result {
    let w = (0..g).find(|w| 3 * w * w >= g).unwrap_or(g);
    cx.require_equal(&format!("the least w with 3 w^2 >= {g}"), w, claimed)
}

/// C(m, k) · C(c, k) · C(m − k + t − 1 − c, t − 1 − c) ≥ n^w.
///
/// Each binomial is some C(a + b, b), which for a ≥ b is the product of (a + j)/j ≥ 2 over j = 1..b.
/// Every partial product is a binomial too, so each division is exact. And each is more than the one
/// before, so the work can stop at n^w, which the limits keep below 5 million bits.
fn binomials_reach_power(cx: &Context, m: u64, t: u64, record: &CountingBound) -> Result {
    let (c, k, w) = (record.c, record.k, record.exponent);
    cx.require(k <= c && c < t && k <= m, Flaw::Split(k, c, t, m))?;
    let (mut product, goal) = (UBig::ONE, cx.n.pow(size(w)));
    for (a, b) in [(m - k, k), (c - k, k), (m - k, t - 1 - c)] {
        let (a, b, mut j) = (a.max(b), a.min(b), 0);
        while j < b && product < goal {
            let count = FACTORS.min(b - j);
            product = product * product_after(a + j, count) / product_after(j, count);
            j += count;
            cx.advance(0)?;
        }
    }
    cx.require(product >= goal, Flaw::TooFew(w))
}

/// (x + 1)(x + 2)…(x + count) for count ≥ 1, by a product tree.
fn product_after(x: u64, count: u64) -> UBig {
    match count / 2 {
        0 => UBig::from(x + 1),
        half => product_after(x, half) * product_after(x + half, count - half),
    }
}
