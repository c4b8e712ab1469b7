//! Qi Cheng's variant: which primes q are cheap enough to end it, and their plan.

use aks_schema::limits;
use num_bigint::BigUint;

use super::kummer::{divisors, largest_r, most_s};
use super::sizing::{Sizer, Sizes, least_m};
use crate::math::{primes_up_to, residues};
use crate::steps::bound::{Counting, LogSquared};
use crate::{Error, Method};

/// Up to this size the limit on the ring leaves room for one congruence.
const ONE_CONGRUENCE_BITS: u64 = 4096;

/// A test of whether q has a `kummer` plan with d = 1 and a small r·s.
pub(crate) struct Cheap {
    /// The largest r·s.
    most_m: u64,
    /// The primes that may divide r.
    primes: Vec<u64>,
}

impl Cheap {
    /// The test on the way from n.
    pub(crate) fn beside(n: &BigUint) -> Self {
        // A link at most halves the length, and a shorter q allows a larger r.
        Self::new(most_m(n), n.bits() / 2)
    }

    fn new(most_m: u64, least_bits: u64) -> Self {
        let primes = primes_up_to(most_m.min(largest_r(least_bits, 1)));
        Self { most_m, primes }
    }

    /// It needs no power mod q, so it costs less than a test for primality.
    pub(crate) fn admits(&self, q: &BigUint) -> bool {
        self.least(q).is_some()
    }

    /// The plan with the least r·s, and then the least r.
    fn least(&self, q: &BigUint) -> Option<Sizes> {
        let bits = q.bits();
        if bits < 2 {
            return None;
        }
        let sizer = Sizer::new(q);
        let sizes = |r: u64| {
            let range = (least_m(bits, 1) / r).max(1)..=(self.most_m / r).min(most_s(q, r));
            let s = sizer.estimate(range, |s| Counting::kummer(r, 1, s))?;
            Some(Sizes { d: 1, r, s })
        };
        let last = self.most_m.min(largest_r(bits, 1));
        let divisors = divisors(q, 1, last, residues(q, &self.primes)).into_iter();
        let plans = divisors.filter(|&r| r >= 2).filter_map(sizes);
        plans.min_by_key(|sizes| (sizes.r * sizes.s, sizes.r))
    }
}

/// The largest r·s on the way from n: 0.06·lg² n.
fn most_m(n: &BigUint) -> u64 {
    LogSquared::new(n).floor_times(6) / 100
}

/// About the sizes that a q near n will have. It fails if the format's limits allow none.
pub(crate) fn expected(n: &BigUint) -> Result<Sizes, Error> {
    let (bits, sizer, most_m) = (n.bits(), Sizer::new(n), most_m(n));
    let sizes = |s: u64| Sizes {
        d: 1,
        r: (most_m / s).clamp(2, largest_r(bits, 1)),
        s,
    };
    let passes = |&Sizes { r, s, .. }: &Sizes| {
        bits <= ONE_CONGRUENCE_BITS
            || sizer
                .estimate(s..=s, |s| Counting::kummer(r, 1, s))
                .is_some()
    };
    // Each further congruence adds to r·s, and four are already too many.
    (1..4)
        .map(sizes)
        .find(passes)
        .ok_or_else(|| Error::OutOfReach {
            method: Method::Cheng,
            bits,
            reason: format!(
                "its ring would pass the limit of {} on r * d * bits(n)",
                limits::RING_BITS
            ),
            alternative: Some(Method::Descent),
        })
}

/// The plan by which a q was admitted, whatever n it came from: n is below (q + 1)².
pub(super) fn sizes(q: &BigUint) -> Option<Sizes> {
    Cheap::new(q.bits().pow(2) / 4, q.bits()).least(q)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::residue;

    #[test]
    fn it_admits_what_trying_every_r_and_s_admits() {
        let n = BigUint::from(3u8).pow(60);
        let cheap = Cheap::beside(&n);
        // 0.06·(60·lg 3)² = 542.6.
        assert_eq!(cheap.most_m, 542);
        let mut admitted = 0;
        for i in 0..400u32 {
            let q = (&n >> (i % 16)) + i;
            let passes = |r| {
                let counting = |s| Counting::kummer(r, 1, s);
                Sizer::new(&q).estimate(1..=542 / r, counting).is_some()
            };
            let expected = (2..=542).any(|r| residue(&q, r) == 1 && passes(r));
            assert_eq!(cheap.admits(&q), expected, "{q}");
            if expected {
                assert_eq!(sizes(&q), cheap.least(&q), "{q}");
                admitted += 1;
            }
        }
        assert!((40..360).contains(&admitted), "{admitted}");
    }
}
