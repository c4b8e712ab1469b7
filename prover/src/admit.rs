//! What comes before any plan: the quick witnesses.

use aks_schema::limits;
use num_bigint::BigUint;

use crate::Error;
use crate::steps::{Stop, perfect_power, screen, strong};
use crate::strategy::Test;
use crate::task::Task;

/// Up to this size, all the strong tests together take a small part of a second.
const QUICK_BASES_BITS: u64 = 2048;
/// Up to this size, one strong test takes under a second.
const QUICK_BASE_BITS: u64 = 10_000;

/// Whether an answer must come within seconds. Then there is time for fewer strong tests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    Thorough,
    Quick,
}

impl Pace {
    /// A composite that passes one hashed base is too rare to keep a refusal waiting for seven more.
    fn bases(self, bits: u64) -> u64 {
        match (self, bits) {
            (_, ..=QUICK_BASES_BITS) | (Self::Thorough, ..=limits::PRIME_BITS) => strong::BASES,
            (_, ..=QUICK_BASE_BITS) | (Self::Thorough, _) => 1,
            (Self::Quick, _) => 0,
        }
    }
}

/// Passes an n that needs a proof, and may get one by this strategy.
pub(crate) fn admit(n: &BigUint, task: Task<'_>, pace: Pace) -> Result<(), Stop> {
    let (bits, observer) = (n.bits(), task.observer);
    if task.strategy.test == Test::Aks {
        return perfect_power::rule_out(n, observer);
    }
    let bases = pace.bases(bits);
    screen::quick_witnesses(n, bases, observer)?;
    if bits > limits::PRIME_BITS {
        let strong_test = bases > 0;
        return Err(Error::Undecided { bits, strong_test }.into());
    }
    if task.strategy.is_safe() {
        let half = n >> 1u8;
        if half.bits() < 2 {
            return Err(Error::NotSafe { half: None }.into());
        }
        screen::quick_witnesses(&half, bases, observer).map_err(|stop| not_safe(&half, stop))?;
    }
    Ok(())
}

/// What it means for n that the work on (n − 1)/2 has stopped.
pub(crate) fn not_safe(half: &BigUint, stop: Stop) -> Error {
    match stop.into_certificate(half) {
        Ok(half) => Error::NotSafe {
            half: Some(Box::new(half)),
        },
        Err(error) => error,
    }
}
