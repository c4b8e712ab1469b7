//! Runs the congruences of any plan: threads, progress, checkpoints and shards.

pub(crate) mod estimate;
mod journal;
mod ledger;
mod share;
#[cfg(test)]
mod tests;
mod workers;

use aks_schema::{Congruence, Witness};
use num_bigint::BigUint;

use crate::event::Observer;
use crate::methods::Workload;
use crate::ring::Polynomial;
use crate::steps::congruence::{Congruences, Finished};
use crate::steps::{Stop, late_witness};
use crate::{Error, Note, Shard};

use estimate::Machine;
use journal::Checkpoint;
pub(crate) use journal::{Journal, Store};
use ledger::Ledger;
use share::Share;
use workers::Workers;

/// A share of the congruences, and what is known of them so far.
pub(crate) struct Run<'a> {
    share: Share<'a>,
    ledger: Ledger,
}

impl<'a> Run<'a> {
    /// Reads any earlier work, and makes sure that the rest fits in memory.
    pub(crate) fn new(
        q: &'a BigUint,
        plan: &'a Workload,
        shard: Shard,
        store: Option<Store<'a>>,
        machine: Machine,
        observer: Observer<'a>,
    ) -> Result<Self, Error> {
        let mut ledger = Ledger(vec![None; plan.shifts.len()]);
        let checkpoint = store
            .filter(|_| !plan.shifts.is_empty())
            .map(|store| Checkpoint::open(store, plan, shard, &mut ledger, observer))
            .transpose()?;

        let wanted = rayon::current_num_threads().min(ledger.missing(shard).len()) as u64;
        let at_once = estimate::at_once(q.bits(), plan.sizes(), machine, wanted)?;
        if at_once < wanted {
            observer.note(Note::FewerAtOnce {
                congruences: at_once,
            })?;
        }
        let share = Share {
            q,
            plan,
            kernel: machine.kernel,
            shard,
            observer,
            checkpoint,
            at_once: at_once as usize,
        };
        Ok(Self { share, ledger })
    }

    /// Tests the congruences of the share that are still missing.
    pub(crate) fn work(&mut self) -> Result<(), Error> {
        let Self { share, ledger } = self;
        let missing = ledger.missing(share.shard);
        if missing.is_empty() {
            return Ok(());
        }
        let plan = share.plan;
        let largest_shift = plan.shifts.iter().fold(0, |most, &a| most.max(a));
        let congruences = Congruences::new(
            share.q,
            &plan.polynomial,
            largest_shift,
            share.kernel,
            share.observer,
        )?;
        *ledger = Workers::new(share, ledger.clone(), &congruences, &missing).run()?;
        Ok(())
    }

    /// The records of a run that did every share, or the witness of the earliest a that failed.
    pub(crate) fn into_records(self) -> Result<Vec<Congruence>, Stop> {
        let Share {
            q, plan, observer, ..
        } = self.share;
        let record = |(&a, finished): (&u32, Option<Finished>)| {
            let Finished { holds, sha256 } = finished.expect("none is missing before a failure");
            let a = a.into();
            if holds {
                return Ok(Congruence { a, sha256 });
            }
            Err(match plan.polynomial.clone() {
                Polynomial::Sparse { r, f } => {
                    Stop::Composite(Witness::Congruence { r, f, a, sha256 })
                }
                Polynomial::Dense(_) => late_witness::find(q, observer),
            })
        };
        plan.shifts.iter().zip(self.ledger.0).map(record).collect()
    }
}
