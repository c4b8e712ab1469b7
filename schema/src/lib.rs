//! The types, strict parser and limits of the certificate format `aks-certificate/1`.
//!
//! This crate holds none of the proof's mathematics. A certificate that parses is well formed and
//! within the limits; only `aks-checker` says whether it is true.
//!
//! ```
//! let text = r#"{"format": "aks-certificate/1", "n": "561", "verdict": "composite",
//!                "witness": {"kind": "factor", "factor": "3"}}"#;
//! let certificate = aks_schema::Certificate::from_json(text)?;
//! assert_eq!(certificate.verdict(), aks_schema::Verdict::Composite);
//! # Ok::<(), aks_schema::Error>(())
//! ```

#![forbid(unsafe_code)]

mod certificate;
mod error;
mod json;
pub mod limits;
mod link;
mod parse;
mod scalar;
mod validate;

pub use certificate::{
    AksBound, Certificate, Claim, Congruence, CountingBound, Descent, Family, GcdRecord,
    KummerOrder, Order, OrderPower, PeriodsOrder, Proof, Root, Steps, Verdict, Witness,
};
pub use error::Error;
pub use link::{Link, PrimePower};
pub use scalar::{Decimal, Digest};

/// The value of a certificate's `format` key, which also starts every hashed text.
pub const FORMAT: &str = "aks-certificate/1";
