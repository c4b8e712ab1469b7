//! Why there is no conversion.

use crate::descent::SEARCH_BITS;

/// Why there is no conversion. Each displays as a whole sentence that is safe to show.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text does not start like a certificate of any [`Format`](super::Format).
    #[error(
        "this is no certificate of aks-prove, Primo or Math::Prime::Util, and no vector of PARI's \
         primecert"
    )]
    Unknown,
    /// The text breaks its format's rules of layout, or is cut short.
    #[error("{place}: {problem}")]
    #[non_exhaustive]
    Malformed {
        /// A line or a step.
        place: String,
        /// The rule that it breaks.
        problem: String,
    },
    /// The text or the result is past a limit, or a certificate of ours does not parse.
    #[error(transparent)]
    Schema(#[from] aks_schema::Error),
    /// A step does not meet its format's conditions. This is no verdict on n.
    #[error("{step} is wrong: {reason}")]
    #[non_exhaustive]
    Wrong {
        /// The step as its format counts it, such as `step 7`.
        step: String,
        /// The condition that fails.
        reason: &'static str,
    },
    /// The text says that n is composite, and the format asked for has only primes.
    #[error(
        "it says that n is composite, and the format asked for has certificates only for primes"
    )]
    Composite,
    /// The steps rest on a large number that none of them proves, and
    /// [`Options::finish`](super::Options::finish) is not set.
    #[error(
        "{place} needs a number of {bits} bits that nothing proves, so the certificate is cut \
         short or was left partial"
    )]
    #[non_exhaustive]
    Partial {
        /// The step that needs it.
        place: String,
        /// The bits in the number.
        bits: u64,
    },
    /// A part would have to be proved afresh, and is too large for that.
    #[error(
        "{why}, and the {bits} bits that are left are past the limit of {} for a fresh proof",
        SEARCH_BITS
    )]
    #[non_exhaustive]
    OutOfReach {
        /// Where the copying ends, and why.
        why: String,
        /// The bits in the number that is left.
        bits: u64,
    },
    /// The fresh part of the proof failed, or the callback cancelled.
    #[error(transparent)]
    Prover(#[from] crate::Error),
}

impl Error {
    pub(super) fn malformed(place: impl ToString, problem: impl Into<String>) -> Self {
        let (place, problem) = (place.to_string(), problem.into());
        Self::Malformed { place, problem }
    }

    pub(super) fn at_line(line: usize, problem: impl Into<String>) -> Self {
        Self::malformed(format_args!("line {line}"), problem)
    }
}

pub(super) fn within(what: &'static str, value: usize, limit: u64) -> Result<(), Error> {
    let value = value as u64;
    if value > limit {
        return Err(aks_schema::Error::Limit { what, value, limit }.into());
    }
    Ok(())
}
