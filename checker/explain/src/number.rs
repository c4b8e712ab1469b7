//! A number as the explanation shows it: its size, and the small sums that illustrate a step.

use std::fmt;

use aks_schema::{Certificate, Decimal};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;

/// In a formula, a longer number than this is easier to read as the letter n.
const MOST_DIGITS: usize = 7;

/// n. It displays as its digits if they are few, and otherwise as "n".
pub(crate) struct Number<'a> {
    digits: &'a str,
    pub(crate) value: UBig,
}

impl<'a> Number<'a> {
    pub(crate) fn new(n: &'a Decimal) -> Self {
        Self {
            digits: n.as_str(),
            value: integer(n),
        }
    }

    pub(crate) fn digits(&self) -> &str {
        self.digits
    }

    pub(crate) fn bits(&self) -> usize {
        self.value.bit_len()
    }

    /// n itself if it is displayed in digits.
    pub(crate) fn small(&self) -> Option<u64> {
        let short = self.digits.len() <= MOST_DIGITS;
        short.then(|| self.digits.parse().ok())?
    }

    /// Approximate, and shown only after "≈" or "about".
    pub(crate) fn lg(&self) -> f64 {
        let dropped = self.bits().saturating_sub(64);
        (&self.value >> dropped).to_f64().value().log2() + dropped as f64
    }

    /// base^exponent mod n.
    pub(crate) fn power(&self, base: impl Into<UBig>, exponent: &UBig) -> UBig {
        let ring = ConstDivisor::new(self.value.clone());
        ring.reduce(base.into()).pow(exponent).residue()
    }

    /// n, n², n³, … mod r.
    pub(crate) fn powers_mod(&self, r: u64) -> impl Iterator<Item = u64> + use<> {
        let base = &self.value % r;
        std::iter::successors(Some(base), move |power| Some(power * base % r))
    }
}

impl fmt::Display for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.small().map_or("n", |_| self.digits))
    }
}

pub(crate) fn integer(decimal: &Decimal) -> UBig {
    decimal.as_str().parse().expect("a Decimal is all digits")
}

/// The count of binary digits.
pub fn bits(n: &Decimal) -> usize {
    integer(n).bit_len()
}

/// The number that a descent leaves to AKS. Any other certificate has none.
pub fn last_q(certificate: &Certificate) -> Option<&Decimal> {
    (!certificate.links().is_empty()).then_some(&certificate.last().n)
}

pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
