//! What a running proof tells its caller.

use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use crate::{Error, Method, Plan};

/// News from a running proof. The callback gets it from any thread, and cancels the proof by
/// answering [`ControlFlow::Break`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The parameters are chosen and fit in memory, and the long work is about to start.
    ///
    /// A proof with links sends one before the search for them, and another once they are found.
    Planned(&'a Plan),
    /// A step has moved on. Threads may deliver two of these out of order.
    #[non_exhaustive]
    Progress {
        /// The step.
        step: Step,
        /// The share of its work that is done, from 0 to 1. A search of unknown length stays at 0.
        done: f64,
        /// The part of `done` that came from a checkpoint, and took no time in this run.
        resumed: f64,
    },
    /// Something that the user should hear of.
    Note(&'a Note),
    /// Work has been written to the checkpoint directory. That also happens on the way out of a
    /// cancelled proof. An answer that cancels takes effect at the next event.
    Saved,
}

/// A stage of the prover's work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Taking the roots of n.
    PerfectPower,
    /// Looking for a small factor or a strong witness.
    Screen,
    /// Choosing r, f and S.
    Order,
    /// Deciding that the congruences are enough.
    Bound,
    /// Multiplying up the numbers that must be coprime to n.
    Gcd,
    /// Testing the congruences, which takes nearly all the time of an AKS proof.
    Congruences,
    /// Searching for the links of `cheng` or `descent`.
    Links,
    /// Copying or testing the steps of a certificate, in [`convert`](crate::foreign::convert).
    Convert,
}

/// The step's name in the certificate format.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::PerfectPower => "perfect_power",
            Self::Screen => "screen",
            Self::Order => "order",
            Self::Bound => "bound",
            Self::Gcd => "gcd",
            Self::Congruences => "congruences",
            Self::Links => "links",
            Self::Convert => "convert",
        })
    }
}

/// Something unusual that did not stop the proof. It displays as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// One method has no parameters for n, so another is used.
    #[non_exhaustive]
    Fallback {
        /// The method without parameters.
        from: Method,
        /// The method used in its place.
        to: Method,
    },
    /// The checkpoint directory held earlier work on this proof.
    #[non_exhaustive]
    Resumed {
        /// The congruences that were finished.
        finished: u64,
        /// The congruences that were begun.
        unfinished: u64,
    },
    /// A checkpoint file fails its checksum, so its work is done again.
    #[non_exhaustive]
    Damaged {
        /// The file.
        path: PathBuf,
    },
    /// A checkpoint file is whole, but about another n or plan, or from a later release. It is
    /// left alone.
    #[non_exhaustive]
    Foreign {
        /// The file.
        path: PathBuf,
    },
    /// Memory does not hold a congruence for each thread, so the threads share fewer.
    #[non_exhaustive]
    FewerAtOnce {
        /// The congruences that run at once.
        congruences: u64,
    },
    /// n is already as cheap as `cheng` would make it, or as small as `descent` would.
    #[non_exhaustive]
    NoLink {
        /// The method that was asked for.
        method: Method,
    },
    /// The checkpoint directory held an earlier search for the links.
    ResumedLinks,
    /// A [conversion](crate::foreign::convert) can copy no further, and proves the rest.
    #[non_exhaustive]
    Afresh {
        /// Where the copying ends, and why.
        why: String,
        /// The bits in the number that is left.
        bits: u64,
        /// The estimate for its proof.
        time: Duration,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fallback { from, to } => {
                write!(
                    f,
                    "the method {from} has no parameters for this n; using {to}"
                )
            }
            Self::Resumed {
                finished,
                unfinished,
            } => write!(
                f,
                "resuming from the checkpoint (congruences finished: {finished}, begun: {unfinished})"
            ),
            Self::Damaged { path } => {
                write!(
                    f,
                    "the checkpoint file {path:?} is damaged; its work will be redone"
                )
            }
            Self::Foreign { path } => write!(
                f,
                "the checkpoint file {path:?} is from another n, plan or later release; leaving it alone"
            ),
            Self::FewerAtOnce { congruences } => {
                write!(
                    f,
                    "memory limits the congruences that run at once to {congruences}"
                )
            }
            Self::NoLink { method } => write!(
                f,
                "n is already so {} that the method {method} needs no link; the proof is AKS alone",
                if *method == Method::Cheng {
                    "cheap"
                } else {
                    "small"
                }
            ),
            Self::ResumedLinks => write!(f, "resuming from the links in the checkpoint"),
            Self::Afresh { why, bits, .. } => {
                write!(
                    f,
                    "{why}, so the {bits} bits that are left are proved afresh"
                )
            }
        }
    }
}

/// The caller's callback, with a cancellation turned into an error for `?`.
#[derive(Clone, Copy)]
pub(crate) struct Observer<'a>(pub(crate) &'a (dyn Fn(Event<'_>) -> ControlFlow<()> + Sync));

impl Observer<'_> {
    /// Hears nothing, and never cancels.
    #[cfg(test)]
    pub(crate) const SILENT: Observer<'static> = Observer(&|_| ControlFlow::Continue(()));

    pub(crate) fn send(self, event: Event<'_>) -> Result<(), Error> {
        match (self.0)(event) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }

    pub(crate) fn note(self, note: Note) -> Result<(), Error> {
        self.send(Event::Note(&note))
    }

    /// Reports that `done` of a step's `total` parts are done.
    pub(crate) fn progress(self, step: Step, done: u64, total: u64) -> Result<(), Error> {
        self.send(Event::Progress {
            step,
            done: done as f64 / total.max(1) as f64,
            resumed: 0.0,
        })
    }
}

/// Repeats an answer that cancels, since a save has to finish whatever [`Event::Saved`] is told.
pub(crate) fn insisting(
    callback: impl Fn(Event<'_>) -> ControlFlow<()> + Sync,
) -> impl Fn(Event<'_>) -> ControlFlow<()> + Sync {
    let cancelled = AtomicBool::new(false);
    move |event| {
        if callback(event).is_break() {
            cancelled.store(true, Relaxed);
        }
        match cancelled.load(Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}
