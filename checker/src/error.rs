//! Why a check did not succeed.

use crate::Step;

/// A check that did not succeed, and how far it came.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{error}")]
#[non_exhaustive]
pub struct Failure {
    /// The steps that held before it stopped, in checking order.
    pub passed: Vec<Step>,
    /// Why it stopped.
    pub error: Error,
}

/// Why a check stopped. Only [`Invalid`](Self::Invalid) says that the certificate is wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This step fails, for this reason.
    #[error("the {0} step fails: {1}")]
    Invalid(Step, Flaw),
    /// The certificate breaks an encoding rule or a limit, so no step was run.
    #[error(transparent)]
    Refused(#[from] aks_schema::Error),
    /// The selection has no steps.
    #[error("no step is selected")]
    NothingSelected,
    /// The selection names this step, which the certificate lacks.
    #[error("the certificate has no {0} step")]
    NoSuchStep(Step),
    /// The selection names this a, which is in none of the selected steps.
    #[error("there is no congruence with a = {0} to check")]
    NoSuchCongruence(u64),
    /// The bytes that one congruence needs, and the fewer bytes that it may use.
    #[error("one congruence needs {} MiB of memory, and {} MiB are available", .0.div_ceil(1 << 20), .1 >> 20)]
    Memory(u64, u64),
    /// The callback cancelled the check during this step.
    #[error("cancelled during the {0} step")]
    Cancelled(Step),
}

/// The condition that a certificate breaks, with the values.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {}
