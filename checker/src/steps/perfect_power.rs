//! The `perfect_power` step.

use crate::integer::{bits, compare_power, parse, prime_factors};
use crate::{Flaw, Value, context::Context, error::Result};
use aks_schema::{Proof, Root};

pub(super) fn check(cx: &Context, proof: &Proof) -> Result {
    let records = proof.perfect_power();
    exponents_are_the_primes(cx, records)?;
    records.iter().try_for_each(|root| encloses_n(cx, root))
}

fn exponents_are_the_primes(cx: &Context, records: &[Root]) -> Result {
    let primes = (2..bits(cx.n)).filter(|&e| prime_factors(e) == [e]);
    cx.require_list("prime exponents", primes, records, |x| x.exponent)
}

fn encloses_n(cx: &Context, record: &Root) -> Result {
    let (root, exponent) = (parse(&record.root), record.exponent);
    let encloses = compare_power(&root, exponent, cx.n).is_lt()
        && compare_power(&(&root + 1u8), exponent, cx.n).is_gt();
    cx.require(encloses, Flaw::Root(Value::of(root), exponent))
}
