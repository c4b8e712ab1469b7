//! Runs the steps. Each has a file of its name.

mod bound;
mod congruences;
mod gcd;
mod links;
mod order;
mod perfect_power;
mod screen;
mod witness;

use crate::context::{Context, Work};
use crate::{Error, Options, Selection, Step, error::Result, integer::parse};
use aks_schema::{Certificate, Claim};
use std::collections::BTreeSet;

/// Runs the selected steps, and notes in `passed` each one that holds.
pub(crate) fn run(
    certificate: &Certificate,
    selection: &Selection,
    options: &Options,
    passed: &mut Vec<Step>,
) -> Result {
    certificate.validate()?;
    let all = Step::all(certificate);
    if selection.steps.is_empty() {
        return Err(Error::NothingSelected);
    } else if let Some(&step) = selection.steps.iter().find(|step| !all.contains(step)) {
        return Err(Error::NoSuchStep(step));
    }
    let is_selected = |step: &Step| selection.steps.contains(step);

    // Outside a descent, `last` is the certificate itself, and the two n are the same.
    let last = certificate.last();
    let (asked_n, last_n) = (parse(&certificate.n), parse(&last.n));
    let mut links = links::place(certificate);
    links.retain(|_| is_selected(&Step::Links));
    narrow(&mut links, &selection.links, |x| x.index).map_err(Error::NoSuchLink)?;
    let mut records = match &last.claim {
        Claim::Prime(proof) if is_selected(&Step::Congruences) => proof.congruences().to_vec(),
        _ => Vec::new(),
    };
    narrow(&mut records, &selection.congruences, |x| x.a).map_err(Error::NoSuchCongruence)?;

    for step in all.iter().copied().filter(is_selected) {
        let cx = &Context {
            n: &last_n,
            options,
            step,
            work: &Work::default(),
        };
        cx.advance(0)?;
        match (&last.claim, step) {
            (Claim::Composite { witness }, Step::Witness) => witness::check(cx, witness),
            (Claim::Prime(_), Step::Screen) => screen::check(cx, &asked_n),
            (Claim::Prime(_), Step::Links) => links::check(cx, &links),
            (Claim::Prime(proof), Step::PerfectPower) => perfect_power::check(cx, proof),
            (Claim::Prime(proof), Step::Order) => order::check(cx, proof),
            (Claim::Prime(proof), Step::Bound) => bound::check(cx, proof),
            (Claim::Prime(proof), Step::Gcd) => gcd::check(cx, proof),
            (Claim::Prime(proof), Step::Congruences) => congruences::check(cx, proof, &records),
            _ => Err(Error::NoSuchStep(step)),
        }?;
        passed.push(step);
    }
    Ok(())
}

/// Keeps the items whose keys are wanted; `None` wants all. The error is a key that no item has.
fn narrow<T>(items: &mut Vec<T>, wanted: &Option<Vec<u64>>, key: fn(&T) -> u64) -> Result<(), u64> {
    let Some(wanted) = wanted.clone().map(BTreeSet::from_iter) else {
        return Ok(());
    };
    items.retain(|item| wanted.contains(&key(item)));
    let found = items.iter().map(key).collect();
    wanted.difference(&found).next().map_or(Ok(()), |&x| Err(x))
}
