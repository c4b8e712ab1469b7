//! Fermat's test, which only raises or stills a doubt, and never decides a verdict.

use std::cell::Cell;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use crate::input::limits::{DOUBT_DIGITS, DOUBT_WORK};
use crate::input::number::evaluate::is_small_prime;
use crate::input::reading::Radix;

/// So many numbers tell whether a list is one of primes.
const SAMPLE: usize = 8;

/// Keeps count of what the tests of one file cost.
#[derive(Debug, Default)]
pub(crate) struct Fermat {
    work: Cell<u64>,
}

impl Fermat {
    /// Whether the first numbers look prime. One that costs too much does not, so the doubt stays.
    pub(super) fn passes(&self, all: impl IntoIterator<Item: AsRef<str>>, radix: Radix) -> bool {
        all.into_iter().take(SAMPLE).all(|digits| {
            let digits = digits.as_ref().as_bytes();
            if digits.len() > DOUBT_DIGITS || self.work.get() > DOUBT_WORK {
                return false;
            }
            let n = BigUint::parse_bytes(digits, radix as u32).unwrap_or_default();
            if let Some(small) = n.to_u16() {
                return is_small_prime(small.into());
            }
            if (2..50u8).any(|divisor| (&n % divisor).is_zero()) {
                return false;
            }
            let cost = n.bits() * (n.bits() / 64 + 8).pow(2);
            self.work.update(|work| work + cost);
            BigUint::from(2u8).modpow(&(&n - 1u8), &n).is_one()
        })
    }
}
