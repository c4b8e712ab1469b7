//! Checks AKS primality certificates, by computing all that they claim again.
//!
//! ```
//! let text = r#"{"format": "aks-certificate/1", "n": "561", "verdict": "composite",
//!                "witness": {"kind": "factor", "factor": "3"}}"#;
//! let certificate = aks_checker::Certificate::from_json(text)?;
//! let proved = aks_checker::check(&certificate, &aks_checker::Options::default())?;
//! assert_eq!(proved.verdict(), aks_checker::Verdict::Composite);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`check`] runs every step, and is a proof. [`audit`] runs some of them, and is not. Both work in
//! the current [rayon] thread pool. Names and symbols are those of `docs/format.md`.

#![forbid(unsafe_code)]
#![warn(clippy::float_arithmetic, clippy::indexing_slicing, clippy::panic)]
#![warn(clippy::cast_possible_truncation, clippy::cast_sign_loss)]
#![warn(clippy::expect_used, clippy::string_slice, clippy::unwrap_used)]

mod congruence;
mod context;
mod curve;
mod dense_ring;
mod error;
mod integer;
mod lucas;
mod modulus;
mod options;
mod ring;
mod step;
mod steps;
mod strong;

pub use aks_schema::{Certificate, Verdict};
pub use error::{Error, Failure, Flaw, LinkFlaw, Value};
pub use options::{Options, Progress, Selection};
pub use step::Step;

/// Every step holds, so the certificate's verdict is true. Only [`check`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Proved {
    verdict: Verdict,
    safe: bool,
}

impl Proved {
    /// What n has been proved to be.
    pub fn verdict(self) -> Verdict {
        self.verdict
    }

    /// Whether n has been proved a safe prime. See [`claims_safe_prime`].
    pub fn is_safe_prime(self) -> bool {
        self.safe
    }
}

/// Whether the certificate, **if it is valid**, shows that n is a safe prime: that (n − 1)/2 is
/// prime as well. A descent proves each of its q, so this holds when the first is (n − 1)/2.
///
/// It checks nothing, and so can be asked before [`check`]. `false` says nothing about n.
pub fn claims_safe_prime(certificate: &Certificate) -> bool {
    let first = certificate.links().first();
    first.is_some_and(|link| integer::parse(link.q()) * 2u8 + 1u8 == integer::parse(&certificate.n))
}

/// The selected steps hold. This is **not a proof**, and so it carries no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audited {
    /// The steps that were run, in checking order.
    pub passed: Vec<Step>,
}

/// Checks every step of a certificate: those of [`Step::all`], in that order.
pub fn check(certificate: &Certificate, options: &Options) -> Result<Proved, Failure> {
    let everything = Selection::steps(Step::all(certificate));
    let (verdict, safe) = (certificate.verdict(), claims_safe_prime(certificate));
    audit(certificate, &everything, options).map(|_| Proved { verdict, safe })
}

/// Checks a part of a certificate, in checking order, and stops at the first failure.
pub fn audit(
    certificate: &Certificate,
    selection: &Selection,
    options: &Options,
) -> Result<Audited, Failure> {
    let mut passed = Vec::new();
    match steps::run(certificate, selection, options, &mut passed) {
        Ok(()) => Ok(Audited { passed }),
        Err(error) => Err(Failure { passed, error }),
    }
}
