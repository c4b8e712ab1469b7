//! The search for the polynomial f of `kummer`: y + v, or y^d + u·y + v.

use aks_schema::KummerOrder;
use num_bigint::BigUint;
use num_traits::One;

use crate::event::{Observer, Step};
use crate::math::{prime_divisors, residue};
use crate::steps::{Stop, order, screen};

/// Far past the least non-residue of any prime that we know how to build within the limits.
const LARGEST_V: i64 = 1 << 16;
/// The values of v to try in full. For a prime n, about one u in 6d passes at worst.
const FULL_TRIES: usize = 32;

/// The `order` record for the first f that passes, by |v| and then |u|.
pub(super) fn find(
    n: &BigUint,
    r: u64,
    d: u64,
    observer: Observer<'_>,
) -> Result<Option<KummerOrder>, Stop> {
    // For a composite n that slipped through the screen there may be no f at all. So a search that
    // drags on tries further bases, each of which has three chances in four to end it.
    let mut failures = 0;
    let mut fail = || {
        failures += 1;
        let report = |_| observer.progress(Step::Order, 0, 1);
        match failures % 16 {
            0 => screen::hashed_base(n, screen::BASES + failures / 16, report),
            _ => Ok(report(0)?),
        }
    };

    let norms = Norms::new(n, r);
    let largest_v = i64::try_from(n).map_or(LARGEST_V, |n| LARGEST_V.min(n - 1));
    let largest_u = if d == 1 { 0 } else { 4 * d as i64 };
    let mut full_tries = 0;
    for v in by_size(largest_v).skip(1) {
        if !norms.allow(if d.is_multiple_of(2) { v } else { -v }) {
            fail()?;
            continue;
        }
        for u in by_size(largest_u) {
            let mut f = vec![0; d as usize + 1];
            (f[0], f[1]) = (v, u);
            f[d as usize] = 1;
            if let Some(record) = order::kummer(n, r, &f, observer)? {
                return Ok(Some(record));
            }
            fail()?;
        }
        full_tries += 1;
        if full_tries == FULL_TRIES {
            break;
        }
    }
    Ok(None)
}

/// 0, −1, 1, −2, 2, and so on.
fn by_size(largest: i64) -> impl Iterator<Item = i64> {
    (0..=largest).flat_map(|size| [-size, size]).skip(1)
}

/// A cheap test of v alone. If q divides both r and n − 1, then y^((n^d − 1)/q) is the
/// ((n − 1)/q)-th power of the norm of y, which is ±v. It must not be 1.
struct Norms<'a> {
    n: &'a BigUint,
    primes: Vec<u64>,
    /// The product of `primes`.
    radical: u64,
}

impl<'a> Norms<'a> {
    fn new(n: &'a BigUint, r: u64) -> Self {
        let mut primes = prime_divisors(r);
        primes.retain(|&q| residue(n, q) == 1);
        Self {
            n,
            radical: primes.iter().product(),
            primes,
        }
    }

    fn allow(&self, norm: i64) -> bool {
        let size = BigUint::from(norm.unsigned_abs());
        let norm = if norm < 0 { self.n - size } else { size };
        let root = norm.modpow(&((self.n - 1u8) / self.radical), self.n);
        self.primes
            .iter()
            .all(|q| !root.modpow(&(self.radical / q).into(), self.n).is_one())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::primes_up_to;

    #[test]
    fn a_prime_with_no_small_non_residue_still_gets_an_f() {
        // Each number up to 379 is a square modulo the prime 379# + 1.
        let n = primes_up_to(379).into_iter().product::<BigUint>() + 1u8;
        for d in [1, 2] {
            let record = find(&n, 30, d, Observer::SILENT).unwrap().unwrap();
            assert!(record.f[0].abs() > 379, "{:?}", record.f);
        }
    }
}
