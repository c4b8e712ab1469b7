//! What the caller decides: what to check, in how much memory, and when to stop.

use crate::Step;
use std::ops::ControlFlow;

/// The resources of a check. They can stop it, but never change its verdict.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The bytes that the congruences may use. Only as many run at once as fit, and a ring that
    /// does not fit at all is [`Error::Memory`](crate::Error::Memory). The default is 4 GiB. Where
    /// addresses have 32 bits, no more than 2 GiB are used.
    pub memory: u64,
    /// Called from any thread, at the start of each step and then at least every second or two. It
    /// may be called very often, so it should be cheap. `Break` cancels the check; it stops only
    /// the thread that asked, so keep answering `Break` from then on.
    pub progress: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync),
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            memory: 4 << 30,
            progress: &|_| ControlFlow::Continue(()),
        }
    }
}

/// How far a check has come. Reports from different threads may arrive slightly out of order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The step that is running.
    pub step: Step,
    /// The share of that step that is finished is `done / total`.
    pub done: u64,
    /// At least 1, and at least `done`. It can change within a step.
    pub total: u64,
}

/// The part of a certificate that an [`audit`](crate::audit) checks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The steps, in any order. There must be at least one.
    pub steps: Vec<Step>,
    /// Narrows [`Step::Congruences`], which must be among the steps, to those with these values of
    /// a. The list may be empty, as a shard may be. `None` is every congruence.
    pub congruences: Option<Vec<u64>>,
    /// Narrows [`Step::Links`] in the same way, to the links with these indices, counted from 0.
    pub links: Option<Vec<u64>>,
}

impl Selection {
    /// The whole of each of these steps.
    pub fn steps(steps: &[Step]) -> Self {
        Self {
            steps: steps.to_vec(),
            congruences: None,
            links: None,
        }
    }
}
