//! Runs the congruences of any plan: threads, progress, checkpoints and shards.

mod checkpoint;
pub(crate) mod estimate;
#[cfg(test)]
mod tests;
mod workers;

use aks_schema::{Congruence, Witness};
use num_bigint::BigUint;

use crate::event::Observer;
use crate::methods::Design;
use crate::steps::Stop;
use crate::steps::congruence::{Congruences, Outcome};
use crate::{Error, Event, Note, Options, Shard};

use checkpoint::Checkpoint;
pub(crate) use checkpoint::Store;
use workers::Workers;

/// One process's share of the congruences.
pub(crate) struct Run<'a> {
    n: &'a BigUint,
    design: &'a Design,
    options: &'a Options,
    shard: Shard,
    observer: Observer<'a>,
    ledger: Ledger,
    checkpoint: Option<Checkpoint<'a>>,
    at_once: usize,
}

impl<'a> Run<'a> {
    /// Reads any earlier work, makes sure that the rest fits in memory, and announces the plan.
    pub(crate) fn new(
        n: &'a BigUint,
        design: &'a Design,
        options: &'a Options,
        shard: Shard,
        observer: Observer<'a>,
    ) -> Result<Self, Error> {
        let mut ledger = Ledger(vec![None; design.shifts.len()]);
        let checkpoint = Store::new(n, options)
            .filter(|_| !design.shifts.is_empty())
            .map(|store| Checkpoint::open(store, design, shard, &mut ledger, observer))
            .transpose()?;

        let wanted = rayon::current_num_threads().min(ledger.missing(shard).len()) as u64;
        let at_once = estimate::at_once(n.bits(), design, options, wanted)?;
        if at_once < wanted {
            observer.note(Note::FewerAtOnce {
                congruences: at_once,
            })?;
        }
        observer.send(Event::Planned(&estimate::plan(n.bits(), design, options)))?;
        let at_once = at_once as usize;
        Ok(Self {
            n,
            design,
            options,
            shard,
            observer,
            ledger,
            checkpoint,
            at_once,
        })
    }

    /// Tests the congruences of the share that are still missing.
    pub(crate) fn work(&mut self) -> Result<(), Error> {
        let missing = self.ledger.missing(self.shard);
        if missing.is_empty() {
            return Ok(());
        }
        let (r, f) = (self.design.r(), self.design.f());
        let largest_shift = self.design.shifts.iter().fold(0, |most, &a| most.max(a));
        let congruences = Congruences::new(
            self.n,
            r,
            f,
            largest_shift,
            self.options.kernel,
            self.observer,
        )?;
        self.ledger = Workers::new(self, &congruences, &missing).run()?;
        Ok(())
    }

    /// The records of a run that did every share, or the witness of the earliest a that failed.
    pub(crate) fn into_records(self) -> Result<Vec<Congruence>, Stop> {
        let record = |(&a, outcome): (&u32, Option<Outcome>)| {
            let Outcome { holds, sha256 } = outcome.expect("none is missing before a failure");
            let a = a.into();
            if holds {
                return Ok(Congruence { a, sha256 });
            }
            let (r, f) = (self.design.r(), self.design.f().to_vec());
            Err(Stop::Composite(Witness::Congruence { r, f, a, sha256 }))
        };
        self.design
            .shifts
            .iter()
            .zip(self.ledger.0)
            .map(record)
            .collect()
    }
}

/// What is known of each congruence, by its position in S.
#[derive(Clone)]
struct Ledger(Vec<Option<Outcome>>);

impl Ledger {
    /// The position of the earliest known failure, or s. Nothing from there on needs computing,
    /// and everything before it does, since the witness is the earliest failure of all.
    fn horizon(&self) -> usize {
        let failed = |outcome: &Option<Outcome>| outcome.is_some_and(|outcome| !outcome.holds);
        self.0.iter().position(failed).unwrap_or(self.0.len())
    }

    /// The positions that a shard has yet to compute, ascending.
    fn missing(&self, shard: Shard) -> Vec<usize> {
        (0..self.horizon())
            .filter(|&position| shard.has(position) && self.0[position].is_none())
            .collect()
    }
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 0, count: 1 };

    fn has(self, position: usize) -> bool {
        position as u64 % self.count == self.index
    }
}
