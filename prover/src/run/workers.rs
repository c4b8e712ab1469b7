//! Threads take congruences in order, and share squarings once there are too few to go round.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Mutex, OnceLock};

use super::ledger::Ledger;
use super::share::Share;
use crate::steps::congruence::{Chain, Congruences};
use crate::{Error, Event, Step};

/// Squarings of fewer bytes than this take microseconds, so they are reported in batches.
const SMALL_ELEMENT: u64 = 1 << 14;
const SMALL_BATCH: u64 = 16;

/// How much work one congruence is.
#[derive(Clone, Copy)]
struct Length {
    squarings: u64,
    /// r·d.
    coefficients: u64,
}

impl Length {
    fn of(share: &Share<'_>) -> Self {
        Self {
            squarings: share.q.bits() - 1,
            coefficients: share.plan.polynomial.r() * share.plan.polynomial.d(),
        }
    }

    /// The coefficients that the last `left` squarings take in. The first squarings count for
    /// little, since the power of X + a doubles in length until it fills the ring.
    fn work_left(self, left: u64) -> u64 {
        let short = self.squarings.min(self.coefficients.ilog2().into());
        let first = self.squarings - left;
        (1 << short) - (1 << first.min(short))
            + (self.squarings - first.max(short)) * self.coefficients
    }
}

pub(super) struct Workers<'a> {
    share: &'a Share<'a>,
    congruences: &'a Congruences<'a>,
    /// The positions to compute, and the index in that list of the first that nobody has taken.
    missing: &'a [usize],
    next: AtomicUsize,
    unfinished: AtomicUsize,
    threads: usize,
    ledger: Mutex<Ledger>,
    /// [`Ledger::horizon`], kept where it can be read without the lock.
    horizon: AtomicUsize,
    /// Set by a cancellation or an error.
    stopping: AtomicBool,
    /// The first error. It outranks a cancellation, which promises that the work is saved.
    error: OnceLock<Error>,
    length: Length,
    /// Progress, in the units of [`Length::work_left`].
    done: AtomicU64,
    resumed: u64,
    total: u64,
}

impl<'a> Workers<'a> {
    pub(super) fn new(
        share: &'a Share<'a>,
        ledger: Ledger,
        congruences: &'a Congruences<'a>,
        missing: &'a [usize],
    ) -> Self {
        let length = Length::of(share);
        let positions = (0..share.plan.shifts.len()).filter(|&position| share.shard.has(position));
        let total = positions.count() as u64 * length.work_left(length.squarings);
        let work_left = |&position| {
            let begun = share
                .checkpoint
                .as_ref()
                .and_then(|saved| saved.begun(position));
            length.work_left(begun.unwrap_or(length.squarings))
        };
        let resumed = total - missing.iter().map(work_left).sum::<u64>();
        Self {
            share,
            congruences,
            missing,
            next: 0.into(),
            unfinished: missing.len().into(),
            threads: rayon::current_num_threads(),
            horizon: ledger.horizon().into(),
            ledger: ledger.into(),
            stopping: false.into(),
            error: OnceLock::new(),
            length,
            done: resumed.into(),
            resumed,
            total,
        }
    }

    pub(super) fn run(self) -> Result<Ledger, Error> {
        self.report(0);
        let work = || self.work().unwrap_or_else(|error| self.halt(error));
        if self.threads == 1 {
            work();
        } else {
            rayon::scope(|scope| {
                (1..self.share.at_once).for_each(|_| scope.spawn(|_| work()));
                work();
            });
        }
        if let Some(checkpoint) = &self.share.checkpoint {
            checkpoint.save_finished()?;
        }
        match self.error.into_inner() {
            Some(error) => Err(error),
            None if self.stopping.into_inner() => Err(Error::Cancelled),
            None => Ok(self.ledger.into_inner().expect("no worker panicked")),
        }
    }

    fn work(&self) -> Result<(), Error> {
        // In a busy pool a worker may start when nothing is left, and then it allocates nothing.
        let mut chain = None;
        while let Some(&position) = self.missing.get(self.next.fetch_add(1, Relaxed)) {
            if self.stopping.load(Relaxed) || position > self.horizon.load(Relaxed) {
                break;
            }
            self.test(
                chain.get_or_insert_with(|| self.congruences.chain()),
                position,
            )?;
            self.unfinished.fetch_sub(1, Relaxed);
        }
        Ok(())
    }

    /// Takes one congruence to its end, unless the run stops or an earlier one fails.
    fn test(&self, chain: &mut Chain<'_>, position: usize) -> Result<(), Error> {
        let Share {
            q,
            plan,
            checkpoint,
            observer,
            ..
        } = self.share;
        let a = plan.shifts[position];
        let checkpoint = checkpoint.as_ref();
        let state = checkpoint
            .map(|saved| saved.load_state(position, *observer))
            .transpose()?;
        match state.flatten() {
            Some((left, coefficients)) => chain.resume(a, left, coefficients),
            None => chain.start(a),
        }

        let small = plan.sizes().element_bytes(q.bits()) < SMALL_ELEMENT;
        let batch = if small { SMALL_BATCH } else { 1 };
        let mut saving = checkpoint.map(|checkpoint| (checkpoint, checkpoint.timer()));
        while chain.left() > 1 {
            let squarings = batch.min(chain.left() - 1);
            let parallel = self.has_spare_threads();
            let before = self.length.work_left(chain.left());
            (0..squarings).for_each(|_| chain.advance(parallel));
            self.report(before - self.length.work_left(chain.left()));
            if position > self.horizon.load(Relaxed) {
                return Ok(());
            }
            let stopping = self.stopping.load(Relaxed);
            if let Some((checkpoint, timer)) = &mut saving
                && (stopping || timer.is_due())
            {
                checkpoint.save_state(position, chain.left(), chain.coefficients())?;
                checkpoint.save_finished()?;
                timer.restart();
            }
            if stopping {
                return Ok(());
            }
        }

        let finished = chain.finish(self.has_spare_threads());
        self.ledger.lock().expect("no worker panicked").0[position] = Some(finished);
        if !finished.holds {
            self.horizon.fetch_min(position, Relaxed);
        }
        if let Some(checkpoint) = checkpoint {
            checkpoint.finish(position, finished)?;
        }
        self.report(self.length.work_left(1));
        Ok(())
    }

    fn has_spare_threads(&self) -> bool {
        self.share.at_once.min(self.unfinished.load(Relaxed)) < self.threads
    }

    fn report(&self, work: u64) {
        let done = self.done.fetch_add(work, Relaxed) + work;
        let share = |work: u64| work.min(self.total) as f64 / self.total as f64;
        let event = Event::Progress {
            step: Step::Congruences,
            done: share(done),
            resumed: share(self.resumed),
        };
        self.share
            .observer
            .send(event)
            .unwrap_or_else(|cancelled| self.halt(cancelled));
    }

    fn halt(&self, error: Error) {
        if !matches!(error, Error::Cancelled) {
            self.error.get_or_init(|| error);
        }
        self.stopping.store(true, Relaxed);
    }
}
