//! The way from n to a verdict: number → strategy → links → plan → steps → certificate.
//!
//! n is the number that was asked about, and q the one that AKS proves. They differ only if there
//! are links.

use aks_schema::{Certificate, Claim, Descent, Proof};
use num_bigint::BigUint;

use crate::admit::{Pace, admit};
use crate::last::Last;
use crate::math::to_decimal;
use crate::methods::Workload;
use crate::run::Run;
use crate::steps::{Stop, perfect_power};
use crate::task::Task;
use crate::{Error, Event, Shard, lone, outlook, route};

pub(crate) fn prove(n: &BigUint, task: Task<'_>) -> Result<Certificate, Error> {
    if let Some(congruence) = task.strategy.lone {
        return lone::test(n, congruence, task).into_certificate(n);
    }
    match admit(n, task, Pace::Thorough).and_then(|()| route::follow(n, task, proof)) {
        Ok(proof) => Ok(certificate(n, proof)),
        Err(stop) => stop.into_certificate(n),
    }
}

fn certificate(n: &BigUint, proof: Proof) -> Certificate {
    Certificate {
        n: to_decimal(n),
        claim: Claim::Prime(proof),
    }
}

fn proof(last: Last<'_>) -> Result<Proof, Stop> {
    let proof = aks_proof(last)?;
    if last.links.is_empty() {
        return Ok(proof);
    }
    let descent = Descent::new(last.links.to_vec(), certificate(last.q, proof));
    Ok(Proof::Descent(descent.expect("the last proof is AKS")))
}

fn aks_proof(last: Last<'_>) -> Result<Proof, Stop> {
    let (q, observer) = (last.q, last.task.observer);
    let plan = last.plan()?;
    let workload = plan.workload();
    let mut run = start(last, &workload, Shard::WHOLE)?;
    observer.send(Event::Planned(&outlook::of_proof(last, &plan)))?;
    let roots = perfect_power::roots(q, observer)?;
    let gcd = plan.gcd(q, observer)?;
    run.work()?;
    let congruences = run.into_records()?;
    Ok(plan.into_proof(roots, gcd, congruences))
}

pub(crate) fn prove_shard(n: &BigUint, task: Task<'_>, shard: Shard) -> Result<(), Error> {
    if let Some(congruence) = task.strategy.lone {
        return lone::shard(n, congruence, shard, task);
    }
    let work = |last: Last<'_>| {
        let plan = last.plan()?;
        let workload = plan.workload();
        let mut run = start(last, &workload, shard)?;
        let planned = outlook::of_shards(last, &plan);
        task.observer.send(Event::Planned(&planned))?;
        Ok(run.work()?)
    };
    match admit(n, task, Pace::Thorough).and_then(|()| route::follow(n, task, work)) {
        // The run that assembles the certificate will find the same witness as quickly.
        Ok(()) | Err(Stop::Composite(_)) => Ok(()),
        Err(Stop::Error(error)) => Err(error),
    }
}

fn start<'a>(last: Last<'a>, workload: &'a Workload, shard: Shard) -> Result<Run<'a>, Error> {
    let Last { q, task, .. } = last;
    Run::new(
        q,
        workload,
        shard,
        last.store(),
        task.machine,
        task.observer,
    )
}
