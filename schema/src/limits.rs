//! The format's limits. Each is the largest value allowed.

use crate::Error;

/// Bytes in one certificate's text.
pub const TEXT_BYTES: u64 = 64 << 20;
/// bits(n) for a composite verdict.
pub const COMPOSITE_BITS: u64 = 65_536;
/// bits(n) for a proof by AKS alone, and so for a descent's `last`.
pub const PRIME_BITS: u64 = 8_192;
/// bits(n) for a descent, and the bits of each number in a link.
pub const LINK_BITS: u64 = 65_536;
/// r.
pub const R: u64 = 1 << 24;
/// d, the degree of f.
pub const DEGREE: u64 = 64;
/// d · bits(n).
pub const DEGREE_BITS: u64 = 1 << 16;
/// The size of a coefficient of f.
pub const F_COEFFICIENT: u64 = (1 << 31) - 1;
/// s for the method `aks`.
pub const AKS_CONGRUENCES: u64 = 1 << 17;
/// s for the other methods.
pub const CONGRUENCES: u64 = 1 << 14;
/// Each a.
pub const SHIFT: u64 = (1 << 32) - 1;
/// r · d · max(64, bits(n)).
pub const RING_BITS: u64 = 1 << 33;
/// Links in one descent.
pub const LINKS: u64 = 4_096;
/// Entries of `factors`, in all the links of one descent together.
pub const FACTORS: u64 = 8_192;
/// Each `prime` in `factors`.
pub const FACTOR_PRIME: u64 = (1 << 32) - 1;
/// bits(n) for the method `periods`.
pub const PERIODS_BITS: u64 = 512;
/// d for the method `periods`, to which the other limits on d and f do not apply.
pub const PERIODS_DEGREE: u64 = 2_048;

/// Digits in any decimal string: those of 2^65536 − 1.
pub(crate) const DIGITS: u64 = 19_729;
/// Any JSON integer.
pub(crate) const INTEGER: u64 = (1 << 53) - 1;

/// Tests the limits on r, d and the size of the ring, for an n of `bits` bits.
pub fn check_ring(bits: u64, r: u64, d: u64) -> Result<(), Error> {
    within("r", r, R)?;
    within("the degree d of f", d, DEGREE)?;
    within("d * bits(n)", d.saturating_mul(bits), DEGREE_BITS)?;
    within(
        "r * d * max(64, bits(n))",
        (r * d).saturating_mul(bits.max(64)),
        RING_BITS,
    )
}

pub(crate) fn within(what: &'static str, value: u64, limit: u64) -> Result<(), Error> {
    if value > limit {
        return Err(Error::Limit { what, value, limit });
    }
    Ok(())
}
