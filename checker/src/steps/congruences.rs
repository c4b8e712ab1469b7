//! The `congruences` step: (X + a)^n = X^n + a, modulo n and f(X^r).

use crate::{prelude::*, quotient::Quotient, ring::Ring};
use aks_schema::{Congruence, Digest, FORMAT};
use rayon::prelude::*;
use sha2::{Digest as _, Sha256};

pub(super) fn check(cx: &Context, proof: &Proof, records: &[Congruence]) -> Result {
    require(cx, proof.r(), proof.f(), records, true)
}

/// Requires that each congruence holds, or else that each fails; and that it has its digest.
pub(super) fn require(cx: &Context, r: u64, f: &[i64], all: &[Congruence], hold: bool) -> Result {
    let Some(largest_a) = all.iter().map(|record| record.a).max() else {
        return Ok(());
    };
    let (n, small_ring) = (cx.n, Quotient { cx, f });
    cx.expect((n / r).bit_len() + all.len() * n.bit_len() * size(r));
    let ring = Ring::new(cx, size(r), f, largest_a)?;
    // With y = X^r, X^n is y^⌊n/r⌋ · X^(n mod r).
    let y_power = small_ring.power(&small_ring.element([0, 1]), &(n / r))?;
    let x_to_the_n = Vec::from_iter(zip((n % size(r)..).step_by(size(r)), y_power));
    let f = Vec::from_iter(f.iter().map(i64::to_string)).join(",");
    let check_one = |&Congruence { a, sha256 }: &Congruence| {
        let header = format!("{FORMAT} n={n} r={r} f={f} a={a}\n");
        let (holds, digest) = compute(&ring, &x_to_the_n, a, &header)?;
        match hold {
            true => cx.require(holds, Flaw::CongruenceFails(a))?,
            false => cx.require(!holds, Flaw::CongruenceHolds(a))?,
        }
        cx.require_equal(&format!("the digest for a = {a}"), digest, sha256)
    };
    // The first error is that of the earliest congruence, whichever thread ends first.
    all.chunks(ring.at_once).try_for_each(|batch| {
        let results = batch.par_iter().map(check_one);
        results.find_first(Result::is_err).unwrap_or(Ok(()))
    })
}

/// Whether one congruence holds, and its digest. X^n is given as (position, coefficient) terms.
fn compute(ring: &Ring, x_n: &[(usize, UBig)], a: u64, header: &str) -> Result<(bool, Digest)> {
    let (n, mut hash, mut holds) = (ring.cx.n, Sha256::new_with_prefix(header), true);
    let mut record = |coefficient: &UBig| {
        let bytes = coefficient.to_be_bytes();
        (bytes.len()..n.bit_len().div_ceil(8)).for_each(|_| hash.update([0]));
        hash.update(bytes);
    };
    let mut power = ring.one()?;
    for bit in (1..n.bit_len()).rev() {
        ring.square(&mut power, n.bit(bit).then_some(a))?;
    }
    ring.read(&power, |_, x| record(x))?;
    ring.square(&mut power, n.bit(0).then_some(a))?;
    ring.read(&power, |i, x| {
        record(x);
        let term: UBig = x_n.iter().filter(|(at, _)| *at == i).map(|(_, c)| c).sum();
        holds &= *x == (term + if i == 0 { a } else { 0 }) % n;
    })?;
    Ok((holds, Digest(hash.finalize().into())))
}
