//! What every step needs: n, a way to fail, and a way to the callback.

use crate::{Error, Flaw, Options, Progress, Step, Value, error::Result};
use dashu_int::UBig;
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};
use std::iter::zip;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::SeqCst};

/// One step in progress. Its threads share it.
pub(crate) struct Context<'a> {
    /// The n of the ring. In a descent it is not the n that was asked about, but that of `last`.
    pub(crate) n: &'a UBig,
    pub(crate) options: &'a Options<'a>,
    pub(crate) step: Step,
    pub(crate) work: &'a Work,
}

/// The units of work of one step that are finished, and those that are announced.
#[derive(Default)]
pub(crate) struct Work {
    done: AtomicU64,
    total: AtomicU64,
}

impl Context<'_> {
    /// Fails the step unless a condition holds.
    pub(crate) fn require(&self, holds: bool, flaw: Flaw) -> Result {
        holds.then_some(()).ok_or(Error::Invalid(self.step, flaw))
    }

    /// Fails the step unless a field has the value that the format defines.
    pub(crate) fn require_equal<T: Eq + ToString>(&self, what: &str, is: T, claimed: T) -> Result {
        let equal = is == claimed;
        let flaw = Flaw::Mismatch(what.into(), Value::of(is), Value::of(claimed));
        self.require(equal, flaw)
    }

    /// Fails the step unless one field of the records runs through exactly the defined list.
    pub(crate) fn require_list<T>(
        &self,
        what: &str,
        defined: impl IntoIterator<Item = u64> + Clone,
        records: &[T],
        field: fn(&T) -> u64,
    ) -> Result {
        let length = defined.clone().into_iter().count();
        self.require_equal(&format!("the number of {what}"), length, records.len())?;
        let what = format!("the next of the {what}");
        zip(defined, records).try_for_each(|(is, x)| self.require_equal(&what, is, field(x)))
    }

    /// The bytes that the step may use: what the caller allows, within half the address space.
    pub(crate) fn memory(&self) -> u64 {
        self.options.memory.min(usize::MAX as u64 / 2 + 1)
    }

    /// Announces work that will be passed to [`advance`](Self::advance).
    pub(crate) fn expect(&self, work: u64) {
        self.work.total.fetch_add(work, SeqCst);
    }

    /// Reports finished work, if any, to the callback, which may cancel.
    pub(crate) fn advance(&self, work: u64) -> Result {
        let done = self.work.done.fetch_add(work, SeqCst) + work;
        let (step, total) = (self.step, self.work.total.load(SeqCst).max(1));
        let answer = (self.options.progress)(Progress { step, done, total });
        answer.continue_value().ok_or(Error::Cancelled(step))
    }

    /// Reaches the callback during a squaring, unless a pass over so few words is not worth a call.
    pub(crate) fn pulse(&self, words: usize) -> Result {
        match words {
            ..4096 => Ok(()),
            _ => self.advance(0),
        }
    }
}

/// Checks every item, unless one fails. The error is that of the earliest item that has one.
///
/// There are as many tasks as items. Each takes the next item in order, whichever task it is, so
/// that a descent's long links start first and its short ones fill the gaps at the end.
pub(crate) fn in_parallel<T: Sync>(items: &[T], check: impl Fn(&T) -> Result + Sync) -> Result {
    let next = AtomicUsize::new(0);
    let check_next = |_| {
        let position = next.fetch_add(1, SeqCst);
        let error = check(items.get(position)?).err()?;
        next.store(items.len(), SeqCst);
        Some((position, error))
    };
    let errors = items.par_iter().with_max_len(1).filter_map(check_next);
    let earliest = errors.min_by_key(|&(position, _)| position);
    earliest.map_or(Ok(()), |(_, error)| Err(error))
}

#[cfg(test)]
mod tests;
