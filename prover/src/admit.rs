//! What comes before any plan: the quick witnesses.

use std::ops::Range;

use aks_schema::limits;
use num_bigint::BigUint;

use crate::descent::Form;
use crate::steps::{Stop, perfect_power, screen, strong};
use crate::strategy::{Route, Test};
use crate::task::Task;
use crate::{Error, Method};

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
    let (bits, strategy) = (n.bits(), task.strategy);
    if strategy.test == Test::Aks {
        return perfect_power::rule_out(n, task.observer);
    }
    let most_bases = pace.bases(bits);
    let screen = |n: &BigUint, bases: Range<u64>| {
        screen::quick_witnesses(n, bases, task.machine.kernel, task.observer)
    };
    // One base settles nearly every composite, and is all that a special form needs.
    let first = most_bases.min(1);
    screen(n, 0..first)?;
    let half = n >> 1u8;
    let start = if strategy.is_safe() { &half } else { n };
    let descends = matches!(strategy.route, Route::Down { .. });
    let has_links = descends && bits > QUICK_BASES_BITS || bits > limits::PRIME_BITS;
    let form = (has_links && start.bit(0)).then(|| Form::of(start));
    let bases = match form {
        Some(Form::Smooth(_)) => first,
        _ => most_bases,
    };
    if bases > first {
        screen(n, first..bases)?;
    }
    if strategy.is_safe() {
        if half.bits() < 2 {
            return Err(Error::NotSafe { half: None }.into());
        }
        screen(&half, 0..bases).map_err(|stop| not_safe(&half, stop))?;
    }
    let reached = matches!(form, Some(Form::Smooth(_) | Form::Plain));
    if bits > limits::PRIME_BITS && !(descends && reached) {
        return Err(Stop::Error(Error::Undecided {
            bits,
            strong_test: bases > 0,
            alternative: reached.then_some(Method::Descent),
        }));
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
