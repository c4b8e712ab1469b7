//! What a certificate claims beyond its verdict. Nothing here verifies it.

use aks_prover::{Certificate, Decimal};
use num_bigint::BigUint;

/// Whether its first link leads to (n − 1)/2.
pub(crate) fn safe_prime(certificate: &Certificate) -> bool {
    let first = certificate.links().first();
    first.is_some_and(|link| value(link.q()) * 2u8 + 1u8 == value(&certificate.n))
}

pub(crate) fn value(number: &Decimal) -> BigUint {
    let digits = number.as_str();
    digits.parse().expect("a decimal has only digits")
}
