//! The steps, and the order in which they run.

mod bound;
mod congruences;
mod gcd;
mod order;
mod perfect_power;
mod screen;
mod witness;

use crate::{Options, Selection, prelude::*};
use aks_schema::{Certificate, Claim, Congruence, Verdict};
use std::{collections::BTreeSet, fmt};

/// A step of a certificate. It is displayed by its name in the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// n passes eight strong probable-prime tests.
    Screen,
    /// n is no perfect power.
    PerfectPower,
    /// r, and f, suit n.
    Order,
    /// The congruences are enough.
    Bound,
    /// The method's families are coprime to n.
    Gcd,
    /// Each congruence holds.
    Congruences,
    /// The witness shows that n is composite.
    Witness,
}

impl Step {
    /// The steps that this certificate has, in checking order.
    pub fn all(certificate: &Certificate) -> &'static [Self] {
        use Step::*;
        match certificate.verdict() {
            Verdict::Prime => &[Screen, PerfectPower, Order, Bound, Gcd, Congruences],
            Verdict::Composite => &[Witness],
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Screen => "screen",
            Self::PerfectPower => "perfect_power",
            Self::Order => "order",
            Self::Bound => "bound",
            Self::Gcd => "gcd",
            Self::Congruences => "congruences",
            Self::Witness => "witness",
        })
    }
}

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
    let congruences = selected_congruences(certificate, selection)?;
    let n = &parse(&certificate.n);
    for &step in all.iter().filter(|step| selection.steps.contains(step)) {
        let cx = &Context {
            n,
            options,
            step,
            done: 0.into(),
            total: 0.into(),
        };
        cx.advance(0)?;
        match (&certificate.claim, step) {
            (Claim::Composite { witness }, Step::Witness) => witness::check(cx, witness),
            (Claim::Prime(_), Step::Screen) => screen::check(cx),
            (Claim::Prime(proof), Step::PerfectPower) => perfect_power::check(cx, proof),
            (Claim::Prime(proof), Step::Order) => order::check(cx, proof),
            (Claim::Prime(proof), Step::Bound) => bound::check(cx, proof),
            (Claim::Prime(proof), Step::Gcd) => gcd::check(cx, proof),
            (Claim::Prime(proof), Step::Congruences) => congruences::check(cx, proof, &congruences),
            _ => Err(Error::NoSuchStep(step)),
        }?;
        passed.push(step);
    }
    Ok(())
}

fn selected_congruences(of: &Certificate, selection: &Selection) -> Result<Vec<Congruence>> {
    let selected = selection.steps.contains(&Step::Congruences);
    let mut records = match &of.claim {
        Claim::Prime(proof) if selected => proof.congruences().to_vec(),
        _ => Vec::new(),
    };
    if let Some(wanted) = selection.congruences.clone().map(BTreeSet::from_iter) {
        records.retain(|record| wanted.contains(&record.a));
        let found = records.iter().map(|record| record.a).collect();
        if let Some(&a) = wanted.difference(&found).next() {
            return Err(Error::NoSuchCongruence(a));
        }
    }
    Ok(records)
}
