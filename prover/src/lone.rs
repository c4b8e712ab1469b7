//! The short way of `agrawal` and `congruence`: number → one congruence → a witness, or nothing.

use num_bigint::BigUint;

use crate::methods::{self, Workload};
use crate::run::Run;
use crate::steps::Stop;
use crate::strategy::Lone;
use crate::task::Task;
use crate::{Error, Event, Shard, outlook};

/// The witness, or why there is none.
pub(crate) fn test(n: &BigUint, lone: Lone, task: Task<'_>) -> Stop {
    let holds = || {
        let workload = methods::lone_workload(n, lone)?;
        run(n, &workload, Shard::WHOLE, task)?.into_records()?;
        Ok(Error::CongruenceHolds {
            method: workload.method,
            r: workload.polynomial.r(),
            a: workload.shifts[0].into(),
        })
    };
    holds().map_or_else(|stop| stop, Stop::Error)
}

pub(crate) fn shard(n: &BigUint, lone: Lone, shard: Shard, task: Task<'_>) -> Result<(), Error> {
    run(n, &methods::lone_workload(n, lone)?, shard, task).map(drop)
}

fn run<'a>(
    n: &'a BigUint,
    workload: &'a Workload,
    shard: Shard,
    task: Task<'a>,
) -> Result<Run<'a>, Error> {
    let journal = task.journal;
    let store = journal.map(|journal| journal.congruences(n, task.strategy));
    let mut run = Run::new(n, workload, shard, store, task.machine, task.observer)?;
    let plan = outlook::of_lone(n.bits(), workload, task.machine);
    task.observer.send(Event::Planned(&plan))?;
    run.work()?;
    Ok(run)
}
