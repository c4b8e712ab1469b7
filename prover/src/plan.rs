//! The parameters of a proof as a caller sees them, with what they will cost.

use std::time::Duration;

use aks_schema::Certificate;

use crate::Method;

/// What [`plan`](crate::plan()) found.
#[derive(Clone, Debug)]
pub enum Outlook {
    /// n needs a proof, with these parameters. It may still turn out composite.
    Proof(Plan),
    /// n is composite, and it took no congruence to show it.
    Composite(Box<Certificate>),
}

/// The parameters of a proof, and what it will cost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The method after any fallback: never [`Method::Auto`].
    pub method: Method,
    /// bits(n).
    pub bits: u64,
    /// r.
    pub r: u64,
    /// The coefficients of f, from the constant term up. Its degree is d.
    pub f: Vec<i64>,
    /// S, the values a of the congruences. Its length is s.
    pub shifts: Vec<u32>,
    /// The cost of the whole proof, with the chosen kernel on the current rayon pool.
    pub prove: Estimate,
    /// The cost of a full check on as many threads.
    pub check: Estimate,
}

/// A rough cost, from the sizes alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// The time on the clock.
    pub time: Duration,
    /// The peak memory in bytes.
    pub memory: u64,
}
