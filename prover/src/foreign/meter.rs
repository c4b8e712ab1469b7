//! Works on many steps at once, with progress and cancellation.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use num_bigint::BigUint;
use rayon::prelude::*;

use super::error::Error;
use crate::Kernel;
use crate::event::{Observer, Step};
use crate::modular::{Modulus, Residue};

pub(super) struct Meter<'a> {
    observer: Observer<'a>,
    done: AtomicU64,
    total: u64,
}

impl Meter<'_> {
    /// Long work calls this often, so that it can be cancelled.
    pub(super) fn report(&self) -> Result<(), crate::Error> {
        let done = self.done.load(Relaxed);
        self.observer.progress(Step::Convert, done, self.total)
    }

    /// Runs a part of the prover, whose progress is only a part of ours.
    pub(super) fn relay<T>(&self, work: impl FnOnce(Observer<'_>) -> T) -> T {
        work(Observer(&|_| match self.report() {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }))
    }

    /// x^k mod an odd n, for k ≥ 1.
    pub(super) fn power(&self, x: &BigUint, k: &BigUint, n: &BigUint) -> Result<BigUint, Error> {
        self.modulo(n, x, |modulus, x| modulus.power(x, k))
    }

    /// Likewise V_k, in the Lucas sequence of this trace.
    pub(super) fn lucas(
        &self,
        trace: &BigUint,
        k: &BigUint,
        n: &BigUint,
    ) -> Result<BigUint, Error> {
        self.modulo(n, trace, |modulus, trace| modulus.lucas(trace, k))
    }

    fn modulo(
        &self,
        n: &BigUint,
        x: &BigUint,
        raise: impl Fn(&Modulus<'_>, &Residue) -> Result<Residue, crate::Error>,
    ) -> Result<BigUint, Error> {
        let report = |_| self.report();
        let modulus = Modulus::new(n, Kernel::best(), &report);
        Ok(modulus.leave(&raise(&modulus, &modulus.enter(x.clone()))?))
    }
}

/// The results in order, or the error of the first item that has one. An item's share of the
/// progress goes by the `bits` of its numbers.
pub(super) fn each<T: Sync, R: Send>(
    items: &[T],
    bits: impl Fn(&T) -> u64 + Sync,
    observer: Observer<'_>,
    work: impl Fn(&T, &Meter<'_>) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let weight = |item| bits(item).pow(2);
    let meter = Meter {
        observer,
        done: AtomicU64::new(0),
        total: items.iter().map(weight).sum(),
    };
    let wanted = AtomicUsize::new(items.len());
    let attempt = |(i, item)| {
        if i >= wanted.load(Relaxed) {
            return None;
        }
        let result = meter
            .report()
            .map_err(Error::from)
            .and_then(|()| work(item, &meter));
        match result {
            Ok(_) => _ = meter.done.fetch_add(weight(item), Relaxed),
            Err(Error::Prover(_)) => wanted.store(0, Relaxed),
            Err(_) => _ = wanted.fetch_min(i, Relaxed),
        }
        Some(result)
    };
    // The first items are the largest, so each is a task of its own.
    let tasks = items.par_iter().enumerate().with_max_len(1);
    let results: Vec<_> = tasks.filter_map(attempt).collect();
    results.into_iter().collect()
}
