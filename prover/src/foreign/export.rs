//! Turns a link into a rule that other programs know.

use aks_schema::PrimePower;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Pow};

use super::aks::lucas_order;
use super::conditions::{self, plus_one_trace, without_each};
use super::error::Error;
use super::meter::Meter;
use super::step::{Factor, Rule, Step, require_curve_size};
use crate::math::jacobi;

/// A search for a base or a sequence gives up here. For a prime N it ends after a few tries.
const TRIES: u16 = 4096;

/// The rule for a step that was made from a link, if there is one.
pub(super) fn rule(step: Step, meter: &Meter<'_>) -> Result<Option<Rule>, Error> {
    let Step { place, n, .. } = &step;
    Ok(match &step.rule {
        // Some multiple of q is the size of the curve, so the one nearest to N + 1 is in range too.
        // It need not be the size: s·q times the point is neutral for every s.
        Rule::Curve { q, point, .. } => {
            let s = (n + 1u8 + (q >> 1u8)) / q;
            require_curve_size(place, n, &(&s * q))?;
            let (q, point) = (q.clone(), point.clone());
            Some(Rule::Curve { q, s, point })
        }
        // No checker will see the trace.
        Rule::Lucas { q, factors, .. } => {
            conditions::test(&step, meter)?;
            for_lucas(&step, q, factors, meter)?
        }
        _ => Some(step.rule),
    })
}

fn for_lucas(
    step: &Step,
    q: &BigUint,
    factors: &[PrimePower],
    meter: &Meter<'_>,
) -> Result<Option<Rule>, Error> {
    let n = &step.n;
    let f = lucas_order(n, q, factors).expect("the reader has tested the range");
    if !(n % f).is_one() {
        plus_one(step, q, meter)
    } else if q * q > *n {
        let base = bases(step, vec![q.clone()], meter)?.and_then(|mut factors| factors.pop()?.base);
        Ok(base.map(|base| Rule::Pocklington { q: q.clone(), base }))
    } else {
        let small = factors.iter().map(|factor| factor.prime).chain([2]);
        let mut primes: Vec<_> = small.map(BigUint::from).chain([q.clone()]).collect();
        primes.sort_unstable();
        primes.dedup();
        Ok(bases(step, primes, meter)?.map(Rule::Factored))
    }
}

/// The least Q that serves, with the P that Primo pairs it with.
fn plus_one(step: &Step, q: &BigUint, meter: &Meter<'_>) -> Result<Option<Rule>, Error> {
    let n = &step.n;
    if q.is_even() || !(n + 1u8).is_multiple_of(q) || (q * 2u8 - 1u8).pow(2u8) <= *n {
        return Ok(None);
    }
    for lucas_q in 2..TRIES {
        let lucas_p = 1 + lucas_q % 2;
        let d = i64::from(lucas_p * lucas_p) - 4 * i64::from(lucas_q);
        if jacobi(lucas_q.into(), n) == -1 && jacobi(d, n) == -1 {
            let (q, lucas_p, lucas_q) = (q.clone(), lucas_p.into(), lucas_q.into());
            if plus_one_trace(step, &q, &lucas_p, &lucas_q, meter)? + 2u8 != *n {
                return Ok(Some(Rule::PlusOne {
                    q,
                    lucas_p,
                    lucas_q,
                }));
            }
        }
    }
    Ok(None)
}

/// Gives each prime ℓ of N − 1 the least base that is no ℓ-th power.
fn bases(
    step: &Step,
    primes: Vec<BigUint>,
    meter: &Meter<'_>,
) -> Result<Option<Vec<Factor>>, Error> {
    let mut factors: Vec<_> = primes
        .into_iter()
        .map(|prime| Factor { prime, base: None })
        .collect();
    for base in (2..TRIES).map(BigUint::from) {
        let open: Vec<_> = factors
            .iter_mut()
            .filter(|factor| factor.base.is_none())
            .collect();
        if open.is_empty() {
            return Ok(Some(factors));
        }
        let primes: Vec<_> = open.iter().map(|factor| &factor.prime).collect();
        let powers = without_each(step, &base, &primes, meter)?;
        for (factor, power) in open.into_iter().zip(powers) {
            factor.base = (!power.is_one()).then(|| base.clone());
        }
    }
    Ok(None)
}
