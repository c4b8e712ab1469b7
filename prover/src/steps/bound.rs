//! How many congruences are enough.

use aks_schema::{AksBound, CountingBound, Order};
use num_bigint::BigUint;
use num_traits::One;

use crate::Error;
use crate::event::{Observer, Step};
use crate::math::{pack, primes_up_to};

/// An upper bound on lg² n in fixed point, close enough for both of the format's floors.
pub(crate) struct LogSquared {
    scaled: BigUint,
    places: u64,
}

impl LogSquared {
    /// Squaring x in [1, 2] doubles lg x, and so brings its next binary place before the point.
    /// Every rounding is upward.
    pub(crate) fn new(n: &BigUint) -> Self {
        let places = n.bits() + 64;
        let precision = places + 8;
        let mut lg = BigUint::from(n.bits() - 1) << places;
        let mut x = n << (precision + 1 - n.bits());
        for place in (0..places).rev() {
            x = ((&x * &x) >> precision) + 1u8;
            if x.bits() > precision + 1 {
                lg.set_bit(place, true);
                x = (x + 1u8) >> 1;
            }
        }
        lg += 2u8;
        Self {
            scaled: &lg * &lg,
            places: 2 * places,
        }
    }

    /// ⌊factor · lg² n⌋.
    pub(crate) fn floor_times(&self, factor: u64) -> u64 {
        u64::try_from((&self.scaled * factor) >> self.places).expect("2^24 · 2^32 at most")
    }
}

/// Step 4 of the paper: no congruences if n ≤ r, and otherwise ⌊√φ(r) · lg n⌋.
pub(crate) fn aks(n: &BigUint, log_squared: &LogSquared, order: &Order) -> AksBound {
    let count = if *n <= order.r.into() {
        0
    } else {
        log_squared.floor_times(order.phi).isqrt()
    };
    AksBound {
        log_squared: log_squared.floor_times(1),
        count,
    }
}

/// The sizes that the counting bound is about.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counting {
    pub(crate) s: u64,
    pub(crate) m: u64,
    pub(crate) t: u64,
    pub(crate) g: u64,
}

impl Counting {
    pub(crate) fn bernstein(r: u64, s: u64) -> Self {
        Self {
            s,
            m: 2 * s,
            t: r - 1,
            g: r - 1,
        }
    }

    pub(crate) fn kummer(r: u64, d: u64, s: u64) -> Self {
        Self {
            s,
            m: r * s,
            t: r,
            g: r * d,
        }
    }

    pub(crate) fn periods(d: u64, s: u64) -> Self {
        Self {
            s,
            m: s,
            t: d,
            g: d,
        }
    }

    /// w, the least integer with 3·w² ≥ g.
    pub(crate) fn exponent(self) -> u64 {
        (self.g.div_ceil(3) - 1).isqrt() + 1
    }

    /// The three binomials of the bound, as (top, bottom), for k ≤ c < t and k ≤ m.
    pub(crate) fn binomials(self, c: u64, k: u64) -> [(u64, u64); 3] {
        let degree = self.t - 1 - c;
        [(self.m, k), (c, k), (self.m - k + degree, degree)]
    }

    /// The record, if the bound holds with this c and k.
    pub(crate) fn decide(
        self,
        n: &BigUint,
        (c, k): (u64, u64),
        observer: Observer<'_>,
    ) -> Result<Option<CountingBound>, Error> {
        if k > c || c >= self.t || k > self.m {
            return Ok(None);
        }
        let mut fractions = BigUint::one();
        for (done, (top, bottom)) in (0..).zip(self.binomials(c, k)) {
            observer.progress(Step::Bound, done, 4)?;
            fractions *= binomial(top, bottom);
        }
        observer.progress(Step::Bound, 3, 4)?;
        let exponent = self.exponent();
        let record = CountingBound {
            count: self.s,
            c,
            k,
            exponent,
        };
        Ok((fractions >= n.pow(exponent as u32)).then_some(record))
    }
}

/// C(m, k), which is 0 when k > m.
fn binomial(m: u64, k: u64) -> BigUint {
    if k > m {
        return BigUint::ZERO;
    }
    let k = k.min(m - k);
    // Cancel k! from m·(m − 1)···(m − k + 1) beforehand, so that the tree grows no larger than the
    // result. For each prime power q, k! has ⌊k/q⌋ multiples of q, and these terms have as many.
    let mut terms: Vec<u64> = (0..k).map(|i| m - i).collect();
    for p in primes_up_to(k) {
        let mut q = p;
        while q <= k {
            for multiple in 0..k / q {
                terms[(m % q + multiple * q) as usize] /= p;
            }
            q *= p;
        }
    }
    product_tree(&pack(terms))
}

fn product_tree(words: &[u64]) -> BigUint {
    if words.len() <= 16 {
        return words.iter().product();
    }
    let (left, right) = words.split_at(words.len() / 2);
    product_tree(left) * product_tree(right)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floors_are_exact_beside_a_power_of_two() {
        let floor = |n: BigUint| LogSquared::new(&n).floor_times(1);
        assert_eq!([2u8, 3, 31].map(|n| floor(n.into())), [1, 2, 24]);
        for e in [61u64, 127, 300] {
            assert_eq!(floor((BigUint::one() << e) - 1u8), e * e - 1);
            assert_eq!(floor((BigUint::one() << e) + 1u8), e * e);
        }
    }

    #[test]
    fn binomials_follow_pascals_rule() {
        let large = [(5000, 1200), (5000, 4100), (1 << 38, 300)];
        let small = (1..70).flat_map(|m| (1..72).map(move |k| (m, k)));
        for (m, k) in small.chain(large) {
            assert_eq!(
                binomial(m, k),
                binomial(m - 1, k - 1) + binomial(m - 1, k),
                "C({m}, {k})"
            );
        }
        assert_eq!(binomial(52, 5), 2_598_960u32.into());
        assert_eq!(binomial(3, 4), BigUint::ZERO);
    }

    #[test]
    fn the_exponent_is_the_least() {
        for g in 1..500 {
            let w = Counting::bernstein(g + 1, 1).exponent();
            assert!(3 * w * w >= g && 3 * (w - 1) * (w - 1) < g, "g = {g}");
        }
    }

    #[test]
    fn the_bound_turns_at_equality() {
        // t = 2 and w = 1, and the three binomials are 1, 1 and 11.
        let holds = |n: u8, choice| {
            Counting::bernstein(3, 5)
                .decide(&n.into(), choice, Observer::SILENT)
                .unwrap()
                .is_some()
        };
        assert!(holds(11, (0, 0)));
        assert!(!holds(12, (0, 0)));
        assert!(!holds(2, (2, 0)), "c must be below t");
        assert!(!holds(2, (0, 1)), "k must be at most c");
    }
}
