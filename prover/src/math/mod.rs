//! The arithmetic that the steps and the planners share. None of it is in the hot loop.

mod extension;
mod limbs;
mod words;

use aks_schema::Decimal;
use num_bigint::BigUint;

pub(crate) use extension::Extension;
pub(crate) use limbs::{from_limbs, limbs_of, negated_inverse};
pub(crate) use words::{jacobi, pack, power_mod, prime_divisors, primes_up_to, residue, residues};

pub(crate) fn from_decimal(digits: &Decimal) -> BigUint {
    digits.as_str().parse().expect("a Decimal holds digits")
}

/// For values up to n, whose length the limits allow.
pub(crate) fn to_decimal(value: &BigUint) -> Decimal {
    value.to_string().parse().expect("no longer than n")
}

/// The leading 53 bits of x ≥ 1, and how many bits follow them.
pub(crate) fn leading_bits(x: &BigUint) -> (f64, u64) {
    let dropped = x.bits().saturating_sub(53);
    let top = u64::try_from(x >> dropped).expect("53 bits fit");
    (top as f64, dropped)
}
