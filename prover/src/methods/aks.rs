//! The algorithm of Agrawal, Kayal and Saxena, whose parameters are a function of n.

use aks_schema::limits;
use num_bigint::BigUint;

use super::sound_plan::{OrderAndBound, SoundPlan};
use crate::event::{Observer, Step};
use crate::steps::bound::{self, LogSquared};
use crate::steps::{Stop, factor, order};
use crate::{Error, Method};

/// Trial division stops here, so that a refusal is prompt. An n with a larger r is out of reach.
const LAST_DIVISOR: u64 = 1 << 20;

/// Steps 2 to 4 of the paper.
pub(super) fn plan(n: &BigUint, observer: Observer<'_>) -> Result<SoundPlan, Stop> {
    let bits = n.bits();
    let out_of_reach = |reason| {
        Stop::Error(Error::OutOfReach {
            method: Method::Aks,
            bits,
            reason,
            // AKS alone proves no such n prime, but `auto` may find a strong witness.
            alternative: Some(if bits > limits::PRIME_BITS {
                Method::Auto
            } else {
                Method::Kummer
            }),
        })
    };

    observer.progress(Step::Order, 0, 1)?;
    let r_floor = (bits - 1).pow(2);
    let found = (r_floor < limits::R)
        .then(|| LogSquared::new(n))
        .and_then(|log_squared| {
            Some((order::least_r(n, log_squared.floor_times(1))?, log_squared))
        });
    let Some((order, log_squared)) = found else {
        factor::trial_division(n, LAST_DIVISOR, observer)?;
        return Err(out_of_reach(format!(
            "it needs an r above {}, and the limit is {}",
            r_floor.max(limits::R),
            limits::R
        )));
    };
    factor::trial_division(n, order.r.min(LAST_DIVISOR), observer)?;

    observer.progress(Step::Bound, 0, 1)?;
    let bound = bound::aks(n, &log_squared, &order);
    if bound.count > limits::AKS_CONGRUENCES {
        let (count, most) = (bound.count, limits::AKS_CONGRUENCES);
        return Err(out_of_reach(format!(
            "it needs {count} congruences, and the limit is {most}"
        )));
    }
    Ok(SoundPlan {
        shifts: (1..=bound.count as u32).collect(),
        records: OrderAndBound::Aks(order, bound),
    })
}
