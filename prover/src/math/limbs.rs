//! Large numbers as limbs of 52 bits, which is how the lanes multiply them.

use num_bigint::BigUint;
use num_traits::One;

use crate::lanes::{LIMB_BITS, LIMB_MASK};

/// The limbs of x, lowest first.
pub(crate) fn limbs_of(x: &BigUint) -> Vec<u64> {
    let digits = x.to_u64_digits();
    let digit = |i: u64| u128::from(digits.get(i as usize).copied().unwrap_or(0));
    (0..x.bits())
        .step_by(LIMB_BITS as usize)
        .map(|bit| ((digit(bit / 64 + 1) << 64 | digit(bit / 64)) >> (bit % 64)) as u64 & LIMB_MASK)
        .collect()
}

pub(crate) fn from_limbs(limbs: impl Iterator<Item = u64>) -> BigUint {
    let (mut digits, mut pending, mut bits) = (Vec::new(), 0u128, 0);
    for limb in limbs {
        pending |= u128::from(limb) << bits;
        bits += LIMB_BITS;
        while bits >= u32::BITS {
            digits.push(pending as u32);
            (pending, bits) = (pending >> u32::BITS, bits - u32::BITS);
        }
    }
    digits.push(pending as u32);
    BigUint::new(digits)
}

/// −1/n mod 2^bits, by Newton's iteration.
pub(crate) fn negated_inverse(n: &BigUint, bits: u64) -> BigUint {
    if bits == 1 {
        return BigUint::one();
    }
    let (half, mask) = (
        negated_inverse(n, bits.div_ceil(2)),
        (BigUint::one() << bits) - 1u8,
    );
    ((((n & &mask) * &half + 2u8) & &mask) * half) & mask
}
