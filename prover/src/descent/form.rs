//! Numbers of special form: those for which trial division takes most of N − 1 or N + 1 apart.

use aks_schema::PrimePower;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::tuning::{self, SEARCH_BITS};
use crate::math::{primes_up_to, residues};

/// The primes that share one long division of N.
const PRIMES_AT_ONCE: usize = 128;
/// No longer number has a special form by luck.
const LUCKY_BITS: u64 = 256;

/// N − 1 or N + 1, as the small primes that were found in it and the rest.
pub(super) struct Split {
    pub(super) order: BigUint,
    /// Ascending.
    pub(super) factors: Vec<PrimePower>,
    pub(super) rest: BigUint,
}

/// Whether an element of order F proves N prime.
pub(super) fn is_enough(f: &BigUint, n: &BigUint) -> bool {
    2 * f.bits() >= n.bits() && (f - 1u8).pow(2) > *n
}

impl Split {
    /// Of n − 1 and of n + 1, for an odd n ≥ 3. The division stops early once either is enough.
    pub(super) fn both(n: &BigUint) -> [Self; 2] {
        let mut splits = [n - 1u8, n + 1u8].map(|order| Self {
            rest: order.clone(),
            order,
            factors: Vec::new(),
        });
        for primes in primes_up_to(tuning::form_limit(n.bits())).chunks(PRIMES_AT_ONCE) {
            let part = n % primes.iter().product::<BigUint>();
            let mut found = false;
            for (p, residue) in residues(&part, primes) {
                for (split, divisible) in splits.iter_mut().zip([residue == 1, residue == p - 1]) {
                    if divisible {
                        split.take_out(p);
                        found = true;
                    }
                }
            }
            if !found && splits.iter().any(|split| split.is_smooth(n)) {
                break;
            }
        }
        splits
    }

    fn take_out(&mut self, prime: u64) {
        let mut exponent = 0;
        for step in [u64::MAX.ilog(prime), 1] {
            let power = prime.pow(step).into();
            while let (quotient, remainder) = self.rest.div_rem(&power)
                && remainder.is_zero()
            {
                (self.rest, exponent) = (quotient, exponent + u64::from(step));
            }
        }
        self.factors.push(PrimePower { prime, exponent });
    }

    /// Whether the small primes alone prove n prime.
    pub(super) fn is_smooth(&self, n: &BigUint) -> bool {
        is_enough(&(&self.order / &self.rest), n)
    }

    /// Of the small primes, 2 and those that give so many bits most cheaply, or else all.
    pub(super) fn cheapest(&self, bits: u64) -> Vec<PrimePower> {
        // With all of 2^m, the link is the test of Lucas and Lehmer as the books have it.
        if self.factors.len() == 1 && self.rest.is_one() {
            return self.factors.clone();
        }
        let (mut chosen, mut product) = (self.factors.clone(), BigUint::one());
        // Each distinct prime costs by its length. A larger one fails more rarely.
        chosen.sort_by_key(|p| std::cmp::Reverse((p.prime == 2, p.exponent, p.prime)));
        chosen.retain_mut(|factor| {
            let lacking = bits.saturating_sub(product.bits());
            let wanted = lacking.div_ceil(factor.prime.ilog2().into());
            factor.exponent = factor.exponent.min(wanted);
            product *= BigUint::from(factor.prime).pow(factor.exponent as u32);
            factor.exponent > 0
        });
        chosen.sort_by_key(|factor| factor.prime);
        chosen
    }
}

/// What trial division alone tells of the way down from an odd n.
pub(crate) enum Form {
    /// One `lucas` link proves it.
    Smooth(Smooth),
    /// It is within the reach of the search, or one link may lead to a number that is, or to a smooth one.
    Plain,
    OutOfReach,
}

/// The F of a `lucas` link, and the N − 1 or N + 1 that it divides.
pub(crate) struct Smooth {
    pub(super) order: BigUint,
    pub(super) factors: Vec<PrimePower>,
}

impl Smooth {
    /// N − 1 comes first, since its powers cost half.
    pub(super) fn among(splits: &[Split; 2], n: &BigUint) -> Option<Self> {
        let split = splits.iter().find(|split| split.is_smooth(n))?;
        Some(Self {
            order: split.order.clone(),
            factors: split.cheapest(n.bits() / 2 + tuning::SPARE_BITS),
        })
    }
}

impl Form {
    pub(crate) fn of(n: &BigUint) -> Self {
        let splits = Split::both(n);
        if let Some(smooth) = Smooth::among(&splits, n) {
            return Self::Smooth(smooth);
        }
        if n.bits() <= SEARCH_BITS || splits.iter().any(|split| may_follow(&split.rest)) {
            return Self::Plain;
        }
        Self::OutOfReach
    }
}

/// Whether a descent could go on from this odd q, if it is prime.
pub(super) fn may_follow(q: &BigUint) -> bool {
    q.bits() <= SEARCH_BITS || Split::both(q).iter().any(|split| split.is_smooth(q))
}

/// The long number that is left of n − 1 or n + 1, if it has a special form itself. That is no
/// accident, so a plan may take it for a prime without a test.
pub(crate) fn smooth_rest(n: &BigUint) -> Option<(BigUint, Smooth)> {
    let rests = Split::both(n).map(|split| split.rest);
    let mut long = rests.into_iter().filter(|q| q.bits() > LUCKY_BITS);
    long.find_map(|q| Smooth::among(&Split::both(&q), &q).map(|smooth| (q, smooth)))
}
