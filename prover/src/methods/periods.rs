//! The test of Lenstra and Pomerance: f comes from Gaussian periods, and S is 1..s.

use aks_schema::{CountingBound, limits};
use num_bigint::BigUint;

use super::gauss;
use super::sizing::{Sizer, Sizes, least_m};
use super::sound_plan::{OrderAndBound, SoundPlan};
use crate::event::Observer;
use crate::math::prime_divisors;
use crate::ring::kronecker_cost;
use crate::steps::bound::Counting;
use crate::steps::{Stop, late_witness, period_order};

/// The cheapest parameters with at least `least_s` congruences.
pub(super) fn plan(
    n: &BigUint,
    least_s: u64,
    observer: Observer<'_>,
) -> Result<Option<SoundPlan>, Stop> {
    let Some(Sizes { d, s, .. }) = sizes(n, least_s) else {
        return Ok(None);
    };
    let counting = |s| Counting::periods(d, s);
    let Some(bound) = Sizer::new(n).confirm(s..=most_s(n), counting, observer)? else {
        return Ok(None);
    };
    let plan = complete(n, d, bound, observer)?;
    plan.map(Some)
        .ok_or_else(|| late_witness::find(n, observer))
}

/// The sizes that [`plan`] chooses. They take no time, unlike f.
pub(super) fn sizes(n: &BigUint, least_s: u64) -> Option<Sizes> {
    let (bits, sizer) = (n.bits(), Sizer::new(n));
    let least_s = least_s.max(least_m(bits, 1));
    let cost = |d, s| u128::from(kronecker_cost(bits, d)) * u128::from(s);
    let mut best: Option<Sizes> = None;
    for d in (2..=limits::PERIODS_DEGREE).filter(|&d| is_degree(n, d)) {
        let best_cost = best.map_or(u128::MAX, |best| cost(best.d, best.s));
        if cost(d, least_s) >= best_cost {
            break;
        }
        let estimate = sizer.estimate(least_s..=most_s(n), |s| Counting::periods(d, s));
        if let Some(s) = estimate.filter(|&s| cost(d, s) < best_cost) {
            best = Some(Sizes { d, r: 1, s });
        }
    }
    best
}

/// Whether f may have this degree. Building f divides by every number up to d.
pub(super) fn is_degree(n: &BigUint, d: u64) -> bool {
    n.bits() <= limits::PERIODS_BITS
        && (2..=limits::PERIODS_DEGREE).contains(&d)
        && (d == 2 || *n > d.into())
        && prime_divisors(d).iter().product::<u64>() == d
}

/// The values from 1 to n are all different mod n.
pub(super) fn most_s(n: &BigUint) -> u64 {
    u64::try_from(n).map_or(limits::CONGRUENCES, |n| n.min(limits::CONGRUENCES))
}

/// Builds f, and tests it. `None` means that n is composite.
pub(super) fn complete(
    n: &BigUint,
    d: u64,
    bound: CountingBound,
    observer: Observer<'_>,
) -> Result<Option<SoundPlan>, Stop> {
    let pairs = gauss::pairs(n, d);
    let Some(f) = gauss::polynomial(n, &pairs, observer)? else {
        return Ok(None);
    };
    Ok(
        period_order::record(n, &f, observer)?.map(|order| SoundPlan {
            shifts: (1..=bound.count as u32).collect(),
            records: OrderAndBound::Periods(order, bound, pairs),
        }),
    )
}
