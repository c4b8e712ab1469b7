//! Shares work among lanes and threads. Neither ever changes a result.

use rayon::prelude::*;

use super::limbs::Width;
use crate::event::{Observer, Step};
use crate::{Error, Kernel};

/// The whole of [`Crew::done`].
pub(crate) const ALL_DONE: u64 = 1 << 20;

/// Reports progress, and fails if the run is cancelled.
pub(crate) type Report<'a> = &'a (dyn Fn() -> Result<(), Error> + Sync);

/// What every long computation needs: a kernel, and a way to hear of a cancellation.
#[derive(Clone, Copy)]
pub(crate) struct Crew<'a> {
    pub(crate) kernel: Kernel,
    pub(crate) observer: Observer<'a>,
    /// The progress to report.
    pub(crate) done: u64,
    /// What the work in hand adds to it, if that is much.
    pub(crate) share: u64,
}

impl<'a> Crew<'a> {
    pub(crate) fn new(kernel: Kernel, observer: Observer<'a>) -> Self {
        Self {
            kernel,
            observer,
            done: 0,
            share: 0,
        }
    }

    pub(crate) fn width(self) -> usize {
        self.kernel.run(Width).expect("the CPU has the kernel")
    }

    pub(crate) fn report(self) -> Result<(), Error> {
        self.report_part(0, 1)
    }

    /// Reports that `done` of about `all` parts of the work in hand are done.
    pub(crate) fn report_part(self, done: u64, all: u64) -> Result<(), Error> {
        let done = self.done + self.share * done.min(all) / (all + 1);
        self.observer.progress(Step::Links, done, ALL_DONE)
    }

    /// Reports now and then, in a loop over the bits of an exponent.
    pub(crate) fn report_at(self, bit: u64) -> Result<(), Error> {
        if bit % 256 == 255 {
            self.report()
        } else {
            Ok(())
        }
    }

    /// Gives the items to `work`, as many at a time as there are lanes, and keeps their order.
    pub(crate) fn in_batches<T: Sync, R: Send>(
        self,
        items: &[T],
        work: impl Fn(&[T]) -> Result<Vec<R>, Error> + Sync + Send,
    ) -> Result<Vec<R>, Error> {
        let results = in_turn(&items.chunks(self.width()).collect::<Vec<_>>(), |batch| {
            work(batch)
        })?;
        Ok(results.into_iter().flatten().collect())
    }
}

/// Maps in parallel, but starts the items in their order, so that long ones can be put first.
pub(crate) fn in_turn<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, Error> + Sync + Send,
) -> Result<Vec<R>, Error> {
    if let [only] = items {
        return Ok(vec![work(only)?]);
    }
    let numbered = items.iter().enumerate().par_bridge();
    let mut results = numbered
        .map(|(i, item)| Ok((i, work(item)?)))
        .collect::<Result<Vec<_>, Error>>()?;
    results.sort_by_key(|&(i, _)| i);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

#[cfg(test)]
impl Crew<'static> {
    /// One for each kernel that the CPU has.
    pub(crate) fn each() -> impl Iterator<Item = Self> {
        use crate::lanes::tests::{BACK_ENDS, BackEnd};
        BACK_ENDS.iter().filter_map(|&back_end| match back_end {
            BackEnd::Real(kernel) => Some(Self {
                kernel,
                ..Self::best()
            }),
            BackEnd::IfmaModel | BackEnd::WasmModel => None,
        })
    }

    pub(crate) fn best() -> Self {
        Self::new(Kernel::best(), Observer::SILENT)
    }
}
