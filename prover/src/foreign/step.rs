//! The steps of a certificate, in terms that suit every format.
//!
//! A reader tests all that needs no power of a number or of a point. So here N is at least 2, each
//! division by a q is exact, and each residue is below N.

use std::collections::HashMap;
use std::fmt;

use aks_schema::{PrimePower, limits};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Pow, Zero};

use super::curve::Point;
use super::error::{Error, within};

/// Every format takes a prime of up to so many bits on sight.
pub(super) const SMALL_BITS: u64 = 64;

/// Where a step stands in its file.
#[derive(Clone)]
pub(super) struct Place {
    name: String,
    /// Whether the file stops within the step's last line.
    pub(super) is_open: bool,
}

impl Place {
    pub(super) fn new(name: String, is_open: bool) -> Self {
        Self { name, is_open }
    }

    /// What needs n itself.
    pub(super) fn of_n() -> Self {
        Self::new("the certificate".to_owned(), false)
    }

    pub(super) fn wrong(&self, reason: &'static str) -> Error {
        let step = self.name.clone();
        if self.is_open {
            let problem =
                format!("the file seems cut short: its last line has no end, and {reason}");
            return Error::malformed(step, problem);
        }
        Error::Wrong { step, reason }
    }

    pub(super) fn require(&self, holds: bool, reason: &'static str) -> Result<(), Error> {
        holds.then_some(()).ok_or_else(|| self.wrong(reason))
    }

    /// m/d, which must be exact and positive.
    pub(super) fn quotient(
        &self,
        m: &BigUint,
        d: &BigUint,
        reason: &'static str,
    ) -> Result<BigUint, Error> {
        self.require(!d.is_zero() && !m.is_zero(), reason)?;
        let (quotient, rest) = m.div_rem(d);
        self.require(rest.is_zero(), reason).map(|()| quotient)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// Shows that N is prime if the numbers that it [needs](Self::needs) are.
pub(super) struct Step {
    pub(super) place: Place,
    pub(super) n: BigUint,
    pub(super) rule: Rule,
}

pub(super) enum Rule {
    /// N is small enough to be tested directly.
    Small,
    /// s times the point has the order q.
    Curve {
        q: BigUint,
        s: BigUint,
        point: Point,
    },
    /// The order of the base is a multiple of q.
    Pocklington { q: BigUint, base: BigUint },
    /// base^((N−1)/2q) has the order 2q.
    MinusOne { q: BigUint, base: BigUint },
    /// The Lucas sequence of (P, Q) is 0 at (N+1)/2, and not at (N+1)/2q.
    PlusOne {
        q: BigUint,
        lucas_p: BigUint,
        lucas_q: BigUint,
    },
    /// Primes of N − 1.
    Factored(Vec<Factor>),
    /// Our own link.
    Lucas {
        q: BigUint,
        factors: Vec<PrimePower>,
        trace: BigUint,
    },
}

pub(super) struct Factor {
    pub(super) prime: BigUint,
    /// A number whose order has the prime as often as N − 1 does. PARI may leave it out.
    pub(super) base: Option<BigUint>,
}

impl Step {
    pub(super) fn needs(&self) -> Vec<&BigUint> {
        match &self.rule {
            Rule::Small => Vec::new(),
            Rule::Factored(factors) => factors.iter().map(|factor| &factor.prime).collect(),
            Rule::Curve { q, .. }
            | Rule::Pocklington { q, .. }
            | Rule::MinusOne { q, .. }
            | Rule::PlusOne { q, .. }
            | Rule::Lucas { q, .. } => vec![q],
        }
    }

    /// The largest number that it needs, to which its link leads.
    pub(super) fn q(&self) -> Option<&BigUint> {
        self.needs().into_iter().max()
    }
}

/// The conditions on a curve of s·q points that all other programs share.
pub(super) fn require_curve_size(place: &Place, n: &BigUint, size: &BigUint) -> Result<(), Error> {
    require_coprime_to_six(place, n)?;
    let w = BigInt::from(n + 1u8) - BigInt::from(size.clone());
    place.require(
        w.magnitude().pow(2) < n * 4u8,
        "the size of the curve is not within 2 sqrt(N) of N + 1",
    )
}

pub(super) fn require_coprime_to_six(place: &Place, n: &BigUint) -> Result<(), Error> {
    let coprime = n.is_odd() && !(n % 3u8).is_zero() && !n.is_one();
    place.require(coprime, "N is 1, or a multiple of 2 or 3")
}

/// q > (N^(1/4) + 1)², which is a little less than our own link asks for.
pub(super) fn require_usual_bound(place: &Place, n: &BigUint, q: &BigUint) -> Result<(), Error> {
    let square = (q - 1u8).pow(2u8);
    place.require(
        square > *n && (square - n).pow(2u8) > n * q * 16u8,
        "q is not above (N^(1/4) + 1)^2",
    )
}

/// How often a number above 1 divides m ≥ 1, and what is left of m.
pub(super) fn divide_out(mut m: BigUint, prime: &BigUint) -> (u64, BigUint) {
    let (mut count, square) = (0, prime * prime);
    if m.is_multiple_of(&square) {
        (count, m) = divide_out(m, &square);
    }
    match m.div_rem(prime) {
        (quotient, rest) if rest.is_zero() => (2 * count + 1, quotient),
        _ => (2 * count, m),
    }
}

/// The part F of N − 1 that is made of the factors, each of which must divide it.
pub(super) fn factored_part(
    place: &Place,
    n: &BigUint,
    factors: &[Factor],
) -> Result<BigUint, Error> {
    place.require(n.bits() >= 2, "N is below 2")?;
    let (whole, mut rest) = (n - 1u8, n - 1u8);
    for Factor { prime, .. } in factors {
        let divides = prime.bits() >= 2 && whole.is_multiple_of(prime);
        place.require(divides, "one of its primes is no prime factor of N - 1")?;
        rest = divide_out(rest, prime).1;
    }
    Ok(whole / rest)
}

pub(super) fn is_square(value: &BigInt) -> bool {
    value
        .to_biguint()
        .is_some_and(|value| value.sqrt().pow(2u8) == value)
}

/// A whole certificate.
pub(super) struct Source {
    pub(super) n: BigUint,
    pub(super) steps: Vec<Step>,
    /// In a tree, the step that proves each number. In a chain, that is always the next step.
    tree: Option<HashMap<BigUint, usize>>,
}

impl Source {
    /// Each step is about the q of the one before.
    pub(super) fn chain(n: BigUint, steps: Vec<Step>) -> Self {
        Self {
            n,
            steps,
            tree: None,
        }
    }

    /// The steps come in any order. Of two about the same N, the later one counts.
    pub(super) fn tree(n: BigUint, steps: Vec<Step>) -> Result<Self, Error> {
        for step in &steps {
            step.place.require(
                step.q().is_none_or(|q| *q < step.n),
                "it needs a number that is not below its N, so the steps could form a cycle",
            )?;
        }
        let tree = Some(steps.iter().map(|step| step.n.clone()).zip(0..).collect());
        Ok(Self { n, steps, tree })
    }

    /// The step that proves a number, which is n or is needed by the step `after`.
    fn proof_of(&self, number: &BigUint, after: Option<usize>) -> Option<usize> {
        match &self.tree {
            Some(tree) => tree.get(number).copied(),
            None => Some(after.map_or(0, |i| i + 1)).filter(|&i| i < self.steps.len()),
        }
    }

    /// The steps that have a q, from n down, each about the q of the one before.
    pub(super) fn main_line(&self) -> impl Iterator<Item = usize> {
        let next = |&i: &usize| self.proof_of(self.steps[i].q()?, Some(i));
        let line = std::iter::successors(self.proof_of(&self.n, None), next);
        line.filter(|&i| self.steps[i].q().is_some())
    }

    /// The numbers that the proof of n needs and that no step proves, each with what needs it.
    pub(super) fn leaves(&self) -> Vec<(Place, &BigUint)> {
        let place = |i: usize| self.steps[i].place.clone();
        let mut is_reached = vec![false; self.steps.len()];
        let (mut leaves, mut pending) = (Vec::new(), vec![(&self.n, None)]);
        while let Some((number, after)) = pending.pop() {
            match self.proof_of(number, after) {
                Some(i) if std::mem::replace(&mut is_reached[i], true) => {}
                Some(i) => pending.extend(self.steps[i].needs().into_iter().map(|q| (q, Some(i)))),
                None => leaves.push((after.map_or_else(Place::of_n, place), number)),
            }
        }
        leaves
    }
}

/// Each step of a tree has one large prime, and may have small ones.
pub(super) fn limit_primes(count: usize) -> Result<(), Error> {
    within(
        "the count of primes in the steps",
        count,
        limits::FACTORS + limits::LINKS,
    )
}

/// A format may end its steps with one for a small prime, which becomes no link.
pub(super) fn limit_steps(count: usize) -> Result<(), Error> {
    within("the count of steps", count, limits::LINKS + 1)
}
