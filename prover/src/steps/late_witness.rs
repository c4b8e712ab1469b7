//! More strong tests, for an n that passed the screen and then behaved as a composite does.

use num_bigint::BigUint;

use super::{Stop, screen};
use crate::event::Observer;
use crate::{Error, Kernel};

/// Each has three chances in four to expose a composite.
const BASES: u64 = 64;

pub(crate) fn look(n: &BigUint, kernel: Kernel, observer: Observer<'_>) -> Result<(), Stop> {
    screen::quick_witnesses(n, 0..BASES, kernel, observer)
}

/// For an n that has failed a step of `periods`. The format has no witness of that kind.
pub(crate) fn find(n: &BigUint, observer: Observer<'_>) -> Stop {
    let witness = look(n, Kernel::Portable, observer).err();
    witness.unwrap_or(Stop::Error(Error::NoWitness))
}
