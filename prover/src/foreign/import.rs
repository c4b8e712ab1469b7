//! Turns a step into a link, which holds only if the step does.

use aks_schema::{Link, PrimePower};
use num_bigint::BigUint;

use super::aks::{lucas_order, suits_a_curve};
use super::conditions::{self, cleared, minus_one_trace, plus_one_trace};
use super::curve::Point;
use super::error::Error;
use super::meter::Meter;
use super::step::{Factor, Rule, Step, divide_out};
use crate::Kernel;
use crate::descent::lucas;
use crate::math::to_decimal;

/// `None` if our format has no link for the step.
pub(super) fn link(step: &Step, meter: &Meter<'_>) -> Result<Option<Link>, Error> {
    const TWO: &[PrimePower] = &[PrimePower {
        prime: 2,
        exponent: 1,
    }];
    let n = &step.n;
    let by_trace = |q, factors: &[PrimePower], trace: &BigUint| {
        lucas_order(n, q, factors).map(|_| Link::Lucas {
            q: to_decimal(q),
            factors: factors.to_vec(),
            trace: to_decimal(trace),
        })
    };
    Ok(match &step.rule {
        Rule::Curve { q, s, point } if suits_a_curve(n, q) => {
            let Point { a, b, x, y } = cleared(step, s, point, meter)?;
            let [q, a, b, x, y] = [q, &a, &b, &x, &y].map(to_decimal);
            Some(Link::Elliptic { q, a, b, x, y })
        }
        Rule::Curve { .. } | Rule::Small => None,
        Rule::Pocklington { q, base } => Some(Link::Pocklington {
            q: to_decimal(q),
            base: to_decimal(base),
        }),
        Rule::MinusOne { q, base } => by_trace(q, TWO, &minus_one_trace(step, q, base, meter)?),
        Rule::PlusOne {
            q,
            lucas_p,
            lucas_q,
        } => by_trace(q, TWO, &plus_one_trace(step, q, lucas_p, lucas_q, meter)?),
        Rule::Lucas { q, factors, trace } => by_trace(q, factors, trace),
        Rule::Factored(factors) => {
            let q = step.q().expect("the reader has found a factor");
            let powers = small_powers(n, q, factors);
            if lucas_order(n, q, &powers).is_none() {
                return Ok(None);
            }
            // The link has a trace in place of the bases, so no checker will see those.
            conditions::test(step, meter)?;
            meter.relay(|observer| lucas::link(n, q, &powers, Kernel::best(), observer))?
        }
    })
}

/// The primes below 2^32, each as often as it divides (N − 1)/q.
fn small_powers(n: &BigUint, q: &BigUint, factors: &[Factor]) -> Vec<PrimePower> {
    let small = factors
        .iter()
        .filter_map(|factor| u32::try_from(&factor.prime).ok());
    let mut primes: Vec<_> = small.chain([2]).collect();
    primes.sort_unstable();
    let mut rest = (n - 1u8) / q;
    let powers = primes.into_iter().map(|prime| {
        let exponent;
        (exponent, rest) = divide_out(std::mem::take(&mut rest), &prime.into());
        PrimePower {
            prime: prime.into(),
            exponent,
        }
    });
    powers.filter(|power| power.exponent > 0).collect()
}
