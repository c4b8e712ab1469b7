//! The `witness` step.

use crate::integer::{bits, compare_power, parse};
use crate::{Error, Flaw, Value, context::Context, error::Result};
use crate::{congruence::Congruences, strong::passes_strong_test};
use aks_schema::{Digest, Witness};
use dashu_int::{UBig, ops::BitTest};

pub(super) fn check(cx: &Context, witness: &Witness) -> Result {
    match witness {
        Witness::Power { root, exponent } => exact_power(cx, parse(root), *exponent),
        Witness::Factor { factor } => proper_factor(cx, parse(factor)),
        Witness::Strong { base } => strong(cx, parse(base)),
        Witness::Congruence { r, f, a, sha256 } => failed_congruence(cx, *r, f, *a, *sha256),
        _ => Err(Error::Unsupported),
    }
}

/// As n ≥ 2, a root whose power is n is at least 2.
fn exact_power(cx: &Context, root: UBig, exponent: u64) -> Result {
    let holds = exponent >= 2 && compare_power(&root, exponent, cx.n).is_eq();
    cx.require(holds, Flaw::NotPower(Value::of(root), exponent))
}

fn proper_factor(cx: &Context, factor: UBig) -> Result {
    let holds = UBig::ONE < factor && factor < *cx.n && (cx.n % &factor).is_zero();
    cx.require(holds, Flaw::NotFactor(Value::of(factor)))
}

fn strong(cx: &Context, base: UBig) -> Result {
    cx.require(cx.n.bit(0), Flaw::Even)?;
    let in_range = UBig::ONE < base && base < cx.n - 1u8;
    cx.require(in_range, Flaw::Base(Value::of(&base)))?;
    cx.expect(bits(cx.n));
    cx.require(!passes_strong_test(cx, &base)?, Flaw::Liar(Value::of(base)))
}

fn failed_congruence(cx: &Context, r: u64, f: &[i64], a: u64, claimed: Digest) -> Result {
    let (holds, digest) = Congruences::new(cx, r, f, 1, a)?.compute(a)?;
    cx.require(!holds, Flaw::CongruenceHolds(a))?;
    cx.require_equal(&format!("the digest for a = {a}"), digest, claimed)
}
