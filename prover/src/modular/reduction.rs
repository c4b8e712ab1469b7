//! Montgomery's reduction: from the columns of a product below R·N to product/R mod N, below 2N.

use num_bigint::BigUint;

use super::columns::Columns;
use crate::lanes::{LIMB_BITS, LIMB_MASK};
use crate::math::{limbs_of, negated_inverse};

/// N is sparse if no more than one of so many of its digits is nonzero.
const SPARSE: usize = 12;
const HALF_LIMB: u64 = 1 << (LIMB_BITS - 1);

pub(super) enum Reduction {
    /// By two more half products. This is −1/N mod R.
    Dense(Vec<u64>),
    /// N has few digits, as k·2^m ± c does. So a multiple of it is a few shifted copies.
    Sparse {
        /// The places and values of the digits, which may be negative. The first place is 0.
        digits: Vec<(usize, i64)>,
        /// −1/N mod 2^52.
        inverse: u64,
    },
}

/// Does the carries, and drops the last.
fn carry(columns: &mut [u64]) {
    let mut carry = 0;
    for column in columns {
        let total = *column + carry;
        (*column, carry) = (total & LIMB_MASK, total >> LIMB_BITS);
    }
}

impl Reduction {
    /// For an odd n with these limbs, the highest below a quarter of its range.
    pub(super) fn new(n: &BigUint, limbs: &[u64]) -> Self {
        let (mut digits, mut owed) = (Vec::new(), 0);
        for (place, &limb) in limbs.iter().enumerate() {
            let total = limb + owed;
            owed = u64::from(total > HALF_LIMB);
            let digit = total.cast_signed() - (owed << LIMB_BITS).cast_signed();
            digits.extend((digit != 0).then_some((place, digit)));
        }
        let inverse = |count: usize| limbs_of(&negated_inverse(n, count as u64 * 52));
        if digits.len() * SPARSE <= limbs.len() {
            let inverse = inverse(1)[0];
            return Self::Sparse { digits, inverse };
        }
        let mut inverse = inverse(limbs.len());
        inverse.resize(limbs.len(), 0);
        Self::Dense(inverse)
    }

    /// Adds the multiple of N that clears the low half, and takes the high half.
    pub(super) fn apply(
        &self,
        mut columns: Vec<u64>,
        n: &[u64],
        multiply: impl Fn(Columns<'_>) -> Vec<u64>,
    ) -> Vec<u64> {
        let count = n.len();
        match self {
            Self::Dense(inverse) => {
                carry(&mut columns);
                let mut times = multiply(Columns::Product(&columns[..count], inverse, 0..count));
                carry(&mut times[..count]);
                // The total is a multiple of R. The columns below count − 2 add less than R/2^40
                // to it, so they are left out, and R/2 is added to round to the nearest multiple.
                let upper = count - 2..2 * count;
                let multiple = multiply(Columns::Product(&times[..count], n, upper.clone()));
                for (column, more) in columns[upper.clone()]
                    .iter_mut()
                    .zip(&multiple[count - 2..])
                {
                    *column += more;
                }
                columns[count - 1] += HALF_LIMB;
                carry(&mut columns[upper]);
            }
            Self::Sparse { digits, inverse } => {
                // Limb i of the multiplier is entry count + i.
                let (mut times, mut total) = (vec![0i64; 3 * count], 0i128);
                let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
                for (i, column) in columns.iter_mut().enumerate() {
                    let mut sum = i128::from(*column);
                    for &(place, digit) in &digits[1..] {
                        sum += wide(times[count + i - place], digit);
                    }
                    total += sum;
                    if i < count {
                        let limb = (total as u64).wrapping_mul(*inverse) & LIMB_MASK;
                        times[count + i] = limb.cast_signed();
                        total += wide(limb.cast_signed(), digits[0].1);
                    }
                    *column = total as u64 & LIMB_MASK;
                    total >>= LIMB_BITS;
                }
            }
        }
        columns.drain(..count);
        columns
    }
}
