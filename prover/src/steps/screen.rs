//! The quick witnesses, which settle nearly every composite.

use std::ops::Range;

use num_bigint::BigUint;

use super::strong::hashed_base;
use super::{Stop, factor, perfect_power};
use crate::Kernel;
use crate::event::{Observer, Step};
use crate::math::residue;

/// A quick witness is a factor if n has one up to here.
const SMALL_FACTORS: u64 = 1 << 10;

/// Looks for a perfect power, a small factor and a strong witness among these bases, in that order.
/// Bases that do not start from the first go on from an earlier call.
pub(crate) fn quick_witnesses(
    n: &BigUint,
    bases: Range<u64>,
    kernel: Kernel,
    observer: Observer<'_>,
) -> Result<(), Stop> {
    if bases.start == 0 {
        // A prime that divides n only once rules out every power, and saves taking the roots.
        let factor = factor::least(n, SMALL_FACTORS, Step::PerfectPower, observer)?;
        if factor.is_none_or(|p| residue(n, p * p) == 0) {
            perfect_power::rule_out(n, observer)?;
        }
        if let Some(p) = factor {
            return Err(factor::witness(&p.into()));
        }
    }
    let all = bases.end * n.bits();
    for i in bases {
        let report = |bit| observer.progress(Step::Screen, i * n.bits() + bit, all);
        hashed_base(n, i, kernel, report)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use aks_schema::Witness;

    use super::*;
    use crate::steps::witness_of;

    #[test]
    fn a_power_comes_before_a_factor_and_a_factor_before_a_base() {
        let witness = |n: u64| {
            witness_of(quick_witnesses(
                &n.into(),
                0..1,
                Kernel::best(),
                Observer::SILENT,
            ))
        };
        assert!(matches!(witness(36), Witness::Power { exponent: 2, .. }));
        assert_eq!(
            witness(12),
            Witness::Factor {
                factor: "2".parse().unwrap()
            }
        );
        assert_eq!(
            witness(561),
            Witness::Factor {
                factor: "3".parse().unwrap()
            }
        );
        assert!(matches!(witness(1031 * 1033), Witness::Strong { .. }));
    }
}
