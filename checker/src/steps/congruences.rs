//! The `congruences` step: (X + a)^n = X^n + a, modulo n and f(X^r).

use crate::context::{Context, in_parallel};
use crate::{Flaw, congruence::Congruences, error::Result};
use aks_schema::{Congruence, Proof};

pub(super) fn check(cx: &Context, proof: &Proof, records: &[Congruence]) -> Result {
    let Some(largest_a) = records.iter().map(|record| record.a).max() else {
        return Ok(());
    };
    let s = records.len() as u64;
    let congruences = match proof {
        Proof::Periods(steps) => Congruences::dense(cx, &steps.order.f, s)?,
        _ => Congruences::new(cx, proof.r(), proof.f(), s, largest_a)?,
    };
    let holds_with_its_digest = |&Congruence { a, sha256 }: &Congruence| {
        let (holds, digest) = congruences.compute(a)?;
        cx.require(holds, Flaw::CongruenceFails(a))?;
        cx.require_equal(&format!("the digest for a = {a}"), digest, sha256)
    };
    let mut batches = records.chunks(congruences.at_once);
    batches.try_for_each(|batch| in_parallel(batch, holds_with_its_digest))
}
