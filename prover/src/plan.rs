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
    /// The method after any fallback: never [`Method::Auto`], and `cheng` or `descent` only if
    /// there are [`links`](Self::links).
    pub method: Method,
    /// bits(n).
    pub bits: u64,
    /// r. It is 1 for `periods`.
    pub r: u64,
    /// The coefficients of f, from the constant term up. Its degree is d. Those of `periods` are too
    /// large, so for that method the list is empty.
    pub f: Vec<i64>,
    /// For `periods`, the pairs (r, q) of the Gaussian periods that f is built from. Then d is the
    /// product of the q. For other methods the list is empty.
    pub periods: Vec<(u64, u64)>,
    /// S, the values a of the congruences. Its length is s.
    pub shifts: Vec<u32>,
    /// The cost of the proof, with the chosen kernel on the current rayon pool. Links count only
    /// until they are found.
    pub prove: Estimate,
    /// The cost of a full check on as many threads.
    pub check: Estimate,
    /// The links, if any. Then r, f and S are those of the last q: 0, empty and empty until the
    /// links are found.
    pub links: Option<Links>,
    /// Whether some parameters are still open, because they take long to find. Without links, only
    /// [`quick_plan`](crate::quick_plan) leaves any: then r and d are final, s nearly always is,
    /// a `kummer` f stands as y^d, and S as 1 to s.
    pub provisional: bool,
}

/// The links that lead from n to the last q, which is the prime that AKS proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Links {
    /// Whether they are found. Until then, `count` and `last_bits` are estimates.
    pub found: bool,
    /// Whether n has a special form, so that one `lucas` link leads to q = 2, with no search.
    pub special_form: bool,
    /// Their number.
    pub count: u64,
    /// The bits in the last q.
    pub last_bits: u64,
    /// The method for the last q, once it is found.
    pub last_method: Option<Method>,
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
