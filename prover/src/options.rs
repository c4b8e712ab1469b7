//! What a caller may choose.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::Kernel;

/// A way to turn n into the congruences that prove it prime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// `aks` below 2^20, `bernstein` below 2^64, and `kummer` from there on.
    #[default]
    Auto,
    /// The six steps of Agrawal, Kayal and Saxena, and nothing else.
    Aks,
    /// The deterministic refinement.
    Bernstein,
    /// The quartic-time refinement.
    Kummer,
    /// Qi Cheng's variant: at most one link, to a prime that has a cheap `kummer` proof.
    Cheng,
    /// Links down to a prime of at most [`Options::descend_to`] bits, and its cheapest AKS proof.
    Descent,
    /// The test of Lenstra and Pomerance, with Gaussian periods. It is slower than `bernstein`.
    Periods,
    /// The congruence of Agrawal's conjecture, and nothing else. It never proves n prime: the result
    /// is a witness or [`Error::CongruenceHolds`](crate::Error::CongruenceHolds).
    Agrawal,
    /// The same, with the congruence of [`Options::congruence`].
    Congruence,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// How to prove. Start from [`Options::default`] and set the fields that matter.
///
/// Only `method`, `min_congruences`, `descend_to`, `safe` and `congruence` change the certificate.
/// Threads are those of the current rayon pool.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method. The default is [`Method::Auto`].
    pub method: Method,
    /// Plan at least this many congruences, so that as many shards all have work. The default is 1.
    /// `kummer` chooses the plan that so many shards finish soonest. It has no effect on `aks`,
    /// `agrawal` and `congruence`, which have no choice, or on the links of `cheng` and `descent`.
    pub min_congruences: u64,
    /// The instruction set. The default is [`Kernel::best`].
    pub kernel: Kernel,
    /// The bytes that the proof may use; by default there is no limit. Fewer congruences run at
    /// once if only fewer fit.
    pub memory: Option<u64>,
    /// A directory to save work in and to resume from. It is created if need be.
    pub checkpoint: Option<PathBuf>,
    /// Let only their owner read the new files and directories of `checkpoint`, since n is a
    /// secret. It has an effect only on Unix.
    pub owner_only: bool,
    /// The time between two saves into `checkpoint`. The default is 30 seconds.
    pub save_interval: Duration,
    /// The most bits in the prime that ends a [`Method::Descent`]. The default is 64, and the least
    /// is 2. It has no effect on other methods.
    pub descend_to: u64,
    /// Prove that (n − 1)/2 is prime too, by making it the first q of a [`Method::Descent`].
    pub safe: bool,
    /// The r and the a of [`Method::Congruence`], which tests (X + a)^n = X^n + a modulo n and
    /// X^r − 1. The default is (2, 1), the least of each. It has no effect on other methods.
    pub congruence: (u64, u64),
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            min_congruences: 1,
            kernel: Kernel::best(),
            memory: None,
            checkpoint: None,
            owner_only: false,
            save_interval: Duration::from_secs(30),
            descend_to: 64,
            safe: false,
            congruence: (2, 1),
        }
    }
}

/// A share of the congruences: those whose position in S, from 0, is `index` mod `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// Which share. It must be below `count`.
    pub index: u64,
    /// The number of shares.
    pub count: u64,
}
