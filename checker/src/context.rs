//! What every step needs: n, a way to fail, and a way to the callback.

use std::iter::zip;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use dashu_int::UBig;

use crate::{Error, Flaw, Options, Progress, Step, error::Result};

/// One step in progress. Its threads share it.
pub(crate) struct Context<'a> {
    pub(crate) n: &'a UBig,
    pub(crate) options: &'a Options<'a>,
    step: Step,
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl<'a> Context<'a> {
    pub(crate) fn start(n: &'a UBig, step: Step, options: &'a Options) -> Result<Self> {
        let cx = Self {
            n,
            options,
            step,
            done: 0.into(),
            total: 0.into(),
            cancelled: false.into(),
        };
        cx.advance(0).map(|()| cx)
    }

    /// Fails the step unless a condition holds.
    pub(crate) fn require(&self, holds: bool, flaw: Flaw) -> Result {
        holds.then_some(()).ok_or(Error::Invalid(self.step, flaw))
    }

    /// Fails the step unless a list of the certificate is exactly the one that the format defines.
    pub(crate) fn require_list(
        &self,
        name: &'static str,
        defined: impl IntoIterator<Item = u64>,
        claimed: impl IntoIterator<Item = u64>,
    ) -> Result {
        let (defined, claimed) = (Vec::from_iter(defined), Vec::from_iter(claimed));
        for (i, (&x, &y)) in zip(&defined, &claimed).enumerate() {
            self.require(x == y, Flaw::Entry(name, i, x, y))?;
        }
        let flaw = Flaw::Length(name, defined.len(), claimed.len());
        self.require(defined.len() == claimed.len(), flaw)
    }

    /// Announces work that will be passed to [`advance`](Self::advance).
    pub(crate) fn expect(&self, work: usize) {
        self.total.fetch_add(work as u64, Relaxed);
    }

    /// Reports finished work. Once the callback has cancelled, this fails in every thread.
    pub(crate) fn advance(&self, work: u64) -> Result {
        let done = self.done.fetch_add(work, Relaxed) + work;
        let (step, total) = (self.step, self.total.load(Relaxed).max(done).max(1));
        if self.cancelled.load(Relaxed)
            || (self.options.progress)(Progress { step, done, total }).is_break()
        {
            self.cancelled.store(true, Relaxed);
            return Err(Error::Cancelled(step));
        }
        Ok(())
    }

    /// Reaches the callback during a squaring, unless a pass over so few words is not worth a call.
    pub(crate) fn pulse(&self, words: usize) -> Result {
        match words {
            ..4096 => Ok(()),
            _ => self.advance(0),
        }
    }
}
