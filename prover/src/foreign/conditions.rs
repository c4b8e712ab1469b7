//! The costly conditions on a step, for one that no checker will see as it is.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::curve::Point;
use super::error::Error;
use super::meter::Meter;
use super::step::{Factor, Place, Rule, SMALL_BITS, Step};
use crate::Kernel;
use crate::descent::lucas;
use crate::steps::{Stop, screen, strong};

/// No composite below 2^64 passes the strong test to every prime base up to this.
const LAST_BASE: u64 = 37;

/// Exact for a small n. A large one is only screened: a proof of it must come from elsewhere.
pub(super) fn seems_prime(n: &BigUint, meter: &Meter<'_>) -> Result<bool, Error> {
    if n.bits() < 2 {
        return Ok(false);
    }
    let tested = meter.relay(|observer| {
        screen::quick_witnesses(n, 0..1, Kernel::best(), observer)?;
        let needs_more = n.bits() <= SMALL_BITS && *n > (LAST_BASE + 1).into();
        if needs_more {
            strong::fermat(n, LAST_BASE, observer)
        } else {
            Ok(())
        }
    });
    match tested {
        Ok(()) => Ok(true),
        Err(Stop::Composite(_)) => Ok(false),
        Err(Stop::Error(error)) => Err(error.into()),
    }
}

pub(super) fn test(step: &Step, meter: &Meter<'_>) -> Result<(), Error> {
    let Step { place, n, rule } = step;
    match rule {
        Rule::Small => place.require(seems_prime(n, meter)?, "N is not prime"),
        Rule::Curve { q, s, point } => {
            place.require(is_unit(&point.discriminant(n), n), "the curve is singular")?;
            let p = cleared(step, s, point, meter)?;
            let is_opposite = |r: Point| r.x == p.x && ((r.y + &p.y) % n).is_zero();
            let holds = p.times(&(q - 1u8), n, meter)?.is_some_and(is_opposite);
            place.require(holds, "the point does not have the order that it should")
        }
        Rule::Pocklington { q, base } => test_base(step, base, vec![q], meter),
        Rule::MinusOne { q, base } => {
            test_half_order(step, q, &minus_one_trace(step, q, base, meter)?, meter)
        }
        Rule::PlusOne {
            q,
            lucas_p,
            lucas_q,
        } => test_half_order(
            step,
            q,
            &plus_one_trace(step, q, lucas_p, lucas_q, meter)?,
            meter,
        ),
        Rule::Factored(factors) => {
            // A prime N has a base for each prime that comes without one.
            place.require(seems_prime(n, meter)?, "N is not prime")?;
            let mut by_base = BTreeMap::<_, Vec<_>>::new();
            for Factor { prime, base } in factors {
                base.iter()
                    .for_each(|base| by_base.entry(base).or_default().push(prime));
            }
            by_base
                .into_iter()
                .try_for_each(|(base, primes)| test_base(step, base, primes, meter))
        }
        Rule::Lucas { q, factors, trace } => {
            let holds = meter.relay(|observer| {
                lucas::link_holds(n, q, factors, trace, Kernel::best(), observer)
            })?;
            place.require(holds, "the trace does not have the order F")
        }
    }
}

fn is_unit(x: &BigUint, n: &BigUint) -> bool {
    x.gcd(n).is_one()
}

/// s times the point.
pub(super) fn cleared(
    step: &Step,
    s: &BigUint,
    point: &Point,
    meter: &Meter<'_>,
) -> Result<Point, Error> {
    let multiple = point.times(s, &step.n, meter)?;
    multiple.ok_or_else(|| {
        step.place
            .wrong("the cofactor times the point is not finite")
    })
}

fn inverse(place: &Place, x: &BigUint, n: &BigUint) -> Result<BigUint, Error> {
    x.modinv(n)
        .ok_or_else(|| place.wrong("its base or its Lucas Q is not coprime to N"))
}

/// b + 1/b, for b = base^((N−1)/2q). It has the order 2q just when the step holds.
pub(super) fn minus_one_trace(
    step: &Step,
    q: &BigUint,
    base: &BigUint,
    meter: &Meter<'_>,
) -> Result<BigUint, Error> {
    let Step { place, n, .. } = step;
    let b = meter.power(base, &((n >> 1u8) / q), n)?;
    Ok((inverse(place, &b, n)? + b) % n)
}

/// The same for b = (α/β)^((N+1)/2q), where α and β are the roots of Z² − P·Z + Q.
pub(super) fn plus_one_trace(
    step: &Step,
    q: &BigUint,
    lucas_p: &BigUint,
    lucas_q: &BigUint,
    meter: &Meter<'_>,
) -> Result<BigUint, Error> {
    let Step { place, n, .. } = step;
    let t = lucas_p * lucas_p * inverse(place, lucas_q, n)? + n - 2u8;
    meter.lucas(&t, &(((n + 1u8) >> 1u8) / q), n)
}

/// b^q = −1 and b ≠ −1, for the b of this trace.
fn test_half_order(
    step: &Step,
    q: &BigUint,
    trace: &BigUint,
    meter: &Meter<'_>,
) -> Result<(), Error> {
    let Step { place, n, .. } = step;
    let is_minus_one = |trace: &BigUint| trace + 2u8 == *n;
    let holds = !is_minus_one(trace) && is_minus_one(&meter.lucas(trace, q, n)?);
    place.require(
        holds,
        "its base or its Lucas sequence does not have the order that it should",
    )
}

/// base^(N−1) = 1, and base^((N−1)/ℓ) − 1 is a unit for each ℓ of one or more primes.
fn test_base(
    step: &Step,
    base: &BigUint,
    mut primes: Vec<&BigUint>,
    meter: &Meter<'_>,
) -> Result<(), Error> {
    let Step { place, n, .. } = step;
    primes.sort_unstable();
    primes.dedup();
    let powers = without_each(step, base, &primes, meter)?;
    let product = powers
        .iter()
        .fold(BigUint::one(), |product, x| product * (x + n - 1u8) % n);
    let holds = meter.power(&powers[0], primes[0], n)?.is_one() && is_unit(&product, n);
    place.require(holds, "a base does not have the order that it should")
}

/// base^((N−1)/ℓ) for each ℓ of one or more primes. Halving the list costs about lg k powers for
/// k primes.
pub(super) fn without_each(
    step: &Step,
    base: &BigUint,
    primes: &[&BigUint],
    meter: &Meter<'_>,
) -> Result<Vec<BigUint>, Error> {
    let Step { place, n, .. } = step;
    let divide = |rest, prime: &&BigUint| {
        place.quotient(&rest, prime, "two of its primes have a common factor")
    };
    let rest = primes.iter().try_fold(n - 1u8, divide)?;
    let (mut powers, mut pending) = (Vec::new(), vec![(meter.power(base, &rest, n)?, primes)]);
    while let Some((x, primes)) = pending.pop() {
        let raised = |others: &[&BigUint]| meter.power(&x, &others.iter().copied().product(), n);
        match primes.split_at(primes.len() / 2) {
            ([], _) => powers.push(x),
            (left, right) => pending.extend([(raised(left)?, right), (raised(right)?, left)]),
        }
    }
    Ok(powers)
}
