//! The search for the polynomial f of `kummer`: y + v, or y^d + u·y + v.

use aks_schema::KummerOrder;
use num_bigint::BigUint;
use num_traits::One;

use crate::event::{Observer, Step};
use crate::math::{jacobi, prime_divisors, residue};
use crate::steps::{Stop, order, strong};

/// Far past the least non-residue of any prime that we know how to build within the limits.
const LARGEST_V: i64 = 1 << 16;
/// The values of v to try in full. For a prime n, about one u in 6d passes at worst.
const FULL_TRIES: i64 = 32;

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
            0 => strong::hashed_base(
                n,
                strong::BASES + failures / 16,
                crate::Kernel::Portable,
                report,
            ),
            _ => Ok(report(0)?),
        }
    };

    let norms = Norms::new(n, r);
    // Larger coefficients would only repeat these mod n.
    let largest = i64::try_from(n).map_or(LARGEST_V, |n| LARGEST_V.min(n / 2));
    let mut full_tries = 0;
    for v in by_size(largest).skip(1) {
        let norm = if d.is_multiple_of(2) { v } else { -v };
        if norms.is_ruled_out_as_a_square(norm) {
            continue;
        }
        if !norms.allow(norm) {
            fail()?;
            continue;
        }
        // The range of u widens, because modulo some primes, such as k! − 1, every small
        // discriminant is a square.
        full_tries += 1;
        let largest_u = if d == 1 { 0 } else { 4 * d as i64 * full_tries };
        for u in by_size(largest_u.min(largest)) {
            let mut f = vec![0; d as usize + 1];
            (f[0], f[1]) = (v, u);
            f[d as usize] = 1;
            if let Some(record) = order::kummer(n, r, &f, observer)? {
                return Ok(Some(record));
            }
            fail()?;
        }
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

    /// The test for q = 2, without a power: for k! + 1 it has to turn down thousands of values.
    fn is_ruled_out_as_a_square(&self, norm: i64) -> bool {
        self.radical.is_multiple_of(2) && jacobi(norm, self.n) == 1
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

    fn factorial(k: u32) -> BigUint {
        (1..=k).product()
    }

    #[test]
    fn a_prime_with_no_small_non_residue_still_gets_an_f() {
        // Each number from −116 to 116 is a square modulo the prime 116! + 1.
        let n = factorial(116) + 1u8;
        for d in [1, 2] {
            let record = find(&n, 30, d, Observer::SILENT).unwrap().unwrap();
            assert!(record.f[0].abs() > 116, "{:?}", record.f);
        }
    }

    #[test]
    fn a_prime_with_no_small_irreducible_quadratic_still_gets_an_f() {
        // Modulo the prime 324! − 1 an even r needs v < 0, and 1 to 324 are all squares.
        let n = factorial(324) - 1u8;
        let f = find(&n, 8, 2, Observer::SILENT).unwrap().unwrap().f;
        assert!(f[1] * f[1] - 4 * f[0] > 324, "{f:?}");
    }
}
