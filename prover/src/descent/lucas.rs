//! Finds the trace of a `lucas` link, and tests it by the format's conditions.
//!
//! The trace stands for an element α of order F. Where F divides N − 1, α is a residue, and its
//! powers cost half as much as the terms of a Lucas sequence.

use aks_schema::{Link, PrimePower, limits};
use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::arithmetic::crew::Crew;
use super::arithmetic::euclid::is_unit;
use super::form::{Smooth, is_enough};
use super::trail::Trace;
use crate::math::{jacobi, prime_divisors};
use crate::modular::{Modulus, Residue};
use crate::{Error, Kernel, event::Observer};

/// The elements that are tried. One fails only if F has next to nothing to spare.
const TRIES: usize = 64;
/// An order is looked for among the last powers of each prime, of about so many bits.
const SOUGHT_BITS: u64 = 12;

/// A prime of F with its exponent. Only q may be large.
#[derive(Clone, PartialEq, Eq)]
struct Power {
    prime: BigUint,
    exponent: u64,
}

impl Power {
    fn sought(&self) -> u64 {
        self.exponent.min(1 + SOUGHT_BITS / (self.prime.bits() - 1))
    }
}

/// The powers in q times the factors, ascending.
fn powers(q: &BigUint, factors: &[PrimePower]) -> Vec<Power> {
    let power = |&PrimePower { prime, exponent }: &PrimePower| Power {
        prime: prime.into(),
        exponent,
    };
    let mut powers: Vec<_> = factors.iter().map(power).collect();
    let (prime, exponent) = (q.clone(), 1);
    match powers.binary_search_by(|power| power.prime.cmp(q)) {
        Ok(i) => powers[i].exponent += 1,
        Err(i) => powers.insert(i, Power { prime, exponent }),
    }
    powers
}

fn product(powers: &[Power], exponent: impl Fn(&Power) -> u64) -> BigUint {
    let power = |power: &Power| power.prime.pow(exponent(power) as u32);
    powers.iter().map(power).product()
}

fn whole(powers: &[Power]) -> BigUint {
    product(powers, |power| power.exponent)
}

/// Elements mod N, as themselves or as their traces.
struct Elements<'a> {
    modulus: Modulus<'a>,
    n: &'a BigUint,
    as_traces: bool,
    neutral: Residue,
}

/// What became of an element whose order should divide F.
enum Order {
    /// It has exactly this order, mod every prime of N.
    Exactly(Vec<Power>),
    /// It is far too small.
    Small,
    /// It has no such order, or not the same mod each prime of N.
    Wrong,
}

impl<'a> Elements<'a> {
    fn new(modulus: Modulus<'a>, n: &'a BigUint, as_traces: bool) -> Self {
        Self {
            neutral: modulus.enter(1 + u8::from(as_traces)),
            modulus,
            n,
            as_traces,
        }
    }

    fn raise(&self, x: &Residue, k: &BigUint) -> Result<Residue, Error> {
        match self.as_traces {
            true => self.modulus.lucas(x, k),
            false => self.modulus.power(x, k),
        }
    }

    fn order(&self, x: &Residue, powers: &[Power]) -> Result<Order, Error> {
        let unsought = product(powers, |power| power.exponent - power.sought());
        let parts = self.parts(self.raise(x, &unsought)?, powers)?;
        let (mut order, mut differences) = (Vec::new(), self.modulus.enter(1u8));
        for (power, mut part) in powers.iter().zip(parts) {
            let mut steps = 0;
            while part != self.neutral {
                if steps == power.sought() {
                    return Ok(Order::Wrong);
                }
                let next = self.raise(&part, &power.prime)?;
                if next == self.neutral {
                    let difference = self.modulus.sub(part, &self.neutral);
                    differences = self.modulus.mul(&differences, &difference)?;
                }
                (part, steps) = (next, steps + 1);
            }
            match power.exponent - power.sought() + steps {
                0 => {}
                _ if steps == 0 => return Ok(Order::Small),
                exponent => order.push(Power {
                    prime: power.prime.clone(),
                    exponent,
                }),
            }
        }
        Ok(match is_unit(&self.modulus.leave(&differences), self.n) {
            true => Order::Exactly(order),
            false => Order::Wrong,
        })
    }

    /// For each prime, x raised to the sought powers of all the others.
    fn parts(&self, x: Residue, powers: &[Power]) -> Result<Vec<Residue>, Error> {
        if powers.len() == 1 {
            return Ok(vec![x]);
        }
        // A large q is split off first, so that it is raised to only once.
        let is_large = powers[powers.len() - 1].prime.bits() > 32;
        let (left, right) =
            powers.split_at(powers.len() - if is_large { 1 } else { powers.len() / 2 });
        let side = |own, others| self.parts(self.raise(&x, &product(others, Power::sought))?, own);
        let (left, right) = rayon::join(|| side(left, right), || side(right, left));
        Ok([left?, right?].concat())
    }

    /// Small numbers that lie in the group and are no squares there, if N is prime.
    fn generators(&self) -> impl Iterator<Item = u32> {
        // Mod a factorial or a primorial prime, every small number is a square.
        let candidates = (4..64).chain((1 << 28..).take(1 << 12));
        candidates.filter(|&t| {
            let symbol = |shift| jacobi(i64::from(t) + shift, self.n);
            match self.as_traces {
                true => symbol(2) == -1 && symbol(-2) == 1,
                false => symbol(0) == -1,
            }
        })
    }

    fn trace(&self, x: &Residue) -> Option<BigUint> {
        let x = self.modulus.leave(x);
        match self.as_traces {
            true => Some(x),
            false => Some((x.modinv(self.n)? + x) % self.n),
        }
    }
}

/// About how many products it takes to raise an element to `exponent`, and then find its order.
fn products(exponent: &BigUint, powers: &[Power], as_traces: bool) -> u64 {
    let twos = exponent.trailing_zeros().unwrap_or(0);
    let levels = u64::from(powers.len().next_power_of_two().ilog2());
    let odd = exponent.bits() - twos + levels * product(powers, Power::sought).bits();
    twos + if as_traces { 2 * odd } else { odd + odd / 6 }
}

impl Smooth {
    /// The factors without the 2 that is the link's q.
    pub(super) fn beside_q(&self) -> Vec<PrimePower> {
        without(&2u8.into(), &powers(&2u8.into(), &self.factors), 2).unwrap_or_default()
    }

    /// About how many products the prover needs, and how many the checker.
    pub(super) fn products(&self, n: &BigUint) -> [u64; 2] {
        let powers = powers(&2u8.into(), &self.beside_q());
        let prove = products(&self.order, &powers, self.order > *n);
        [prove, products(&whole(&powers), &powers, true)]
    }
}

/// The factors that are left when q is taken out so many times, if it is there.
fn without(q: &BigUint, powers: &[Power], times: u64) -> Option<Vec<PrimePower>> {
    powers.iter().find(|power| power.prime == *q)?;
    let factor = |power: &Power| {
        let exponent = power.exponent - if power.prime == *q { times } else { 0 };
        let prime = u64::try_from(&power.prime).ok().filter(|_| exponent > 0)?;
        Some(PrimePower { prime, exponent })
    };
    Some(powers.iter().filter_map(factor).collect())
}

/// A link from an odd n to q, whose F is q times these factors or enough of them. That product
/// divides n − 1 or n + 1. There is none if n or q is composite, and now and then if n is tiny.
pub(super) fn find(
    n: &BigUint,
    q: &BigUint,
    factors: &[PrimePower],
    crew: Crew<'_>,
) -> Result<Option<Trace>, Error> {
    let powers = powers(q, factors);
    let f = whole(&powers);
    let as_traces = !(n % &f).is_one();
    let order = if as_traces { n + 1u8 } else { n - 1u8 };
    if !(&order % &f).is_zero() || !is_enough(&f, n) {
        return Ok(None);
    }
    let all = products(&order, &powers, as_traces);
    let report = |done| crew.report_part(done, all);
    let elements = Elements::new(Modulus::new(n, crew.kernel, &report), n, as_traces);
    for generator in elements.generators().take(TRIES) {
        crew.report()?;
        let x = elements.raise(&elements.modulus.enter(generator), &(&order / &f))?;
        match elements.order(&x, &powers)? {
            Order::Exactly(found) if is_enough(&whole(&found), n) => {
                if let Some(factors) = without(q, &found, 1) {
                    return Ok(elements.trace(&x).map(|trace| Trace { factors, trace }));
                }
            }
            Order::Exactly(_) | Order::Small => {}
            Order::Wrong => break,
        }
    }
    Ok(None)
}

/// The conditions of `lucas`, for an odd n and 2 ≤ q < n.
pub(super) fn holds(
    Trace { factors, trace }: &Trace,
    q: &BigUint,
    n: &BigUint,
    crew: Crew<'_>,
) -> Result<bool, Error> {
    let mut room = n.bits();
    let is_in_range = |&PrimePower { prime, exponent }: &PrimePower| {
        let is_prime =
            (2..=limits::FACTOR_PRIME).contains(&prime) && prime_divisors(prime) == [prime];
        let least_bits = exponent.saturating_mul(prime.max(2).ilog2().into());
        is_prime
            && exponent > 0
            && room
                .checked_sub(least_bits)
                .map(|left| room = left)
                .is_some()
    };
    if !factors.is_sorted_by(|x, y| x.prime < y.prime) || !factors.iter().all(is_in_range) {
        return Ok(false);
    }
    let (powers, report) = (powers(q, factors), |_| crew.report());
    let f = whole(&powers);
    if trace >= n || f > n + 1u8 || !is_enough(&f, n) {
        return Ok(false);
    }
    let elements = Elements::new(Modulus::new(n, crew.kernel, &report), n, true);
    let order = elements.order(&elements.modulus.enter(trace.clone()), &powers)?;
    Ok(matches!(order, Order::Exactly(found) if found == powers))
}

/// As [`find`], for those who have n, q and the factors from elsewhere.
pub(crate) fn link(
    n: &BigUint,
    q: &BigUint,
    factors: &[PrimePower],
    kernel: Kernel,
    observer: Observer<'_>,
) -> Result<Option<Link>, Error> {
    let found = find(n, q, factors, Crew::new(kernel, observer))?;
    Ok(found.map(|trace| trace.link(q)))
}

/// As [`holds`], likewise.
pub(crate) fn link_holds(
    n: &BigUint,
    q: &BigUint,
    factors: &[PrimePower],
    trace: &BigUint,
    kernel: Kernel,
    observer: Observer<'_>,
) -> Result<bool, Error> {
    let (factors, trace) = (factors.to_vec(), trace.clone());
    holds(&Trace { factors, trace }, q, n, Crew::new(kernel, observer))
}
