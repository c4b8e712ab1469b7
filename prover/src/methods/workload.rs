//! The congruences to test. This is all that `run` knows of a plan.

use super::sizing::Sizes;
use crate::Method;
use crate::ring::Polynomial;

pub(crate) struct Workload {
    pub(crate) method: Method,
    pub(crate) polynomial: Polynomial,
    /// The pairs (r, q) from which `periods` built its polynomial.
    pub(crate) periods: Vec<(u64, u64)>,
    /// S, ascending.
    pub(crate) shifts: Vec<u32>,
    /// c and k of the counting bound, for a checkpoint to keep. They are 0 if there is none.
    pub(super) choice: (u64, u64),
}

impl Workload {
    /// Congruences modulo n and f(X^r), with no claim that they prove anything.
    pub(crate) fn new(method: Method, r: u64, f: &[i64], shifts: Vec<u32>) -> Self {
        Self {
            method,
            polynomial: Polynomial::Sparse { r, f: f.to_vec() },
            periods: Vec::new(),
            shifts,
            choice: (0, 0),
        }
    }

    pub(crate) fn sizes(&self) -> Sizes {
        Sizes {
            d: self.polynomial.d(),
            r: self.polynomial.r(),
            s: self.shifts.len() as u64,
        }
    }
}
