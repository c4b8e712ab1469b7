//! The tests of a lone congruence, which can show n composite and never prime.

use aks_schema::limits;
use num_bigint::BigUint;

use super::workload::Workload;
use crate::math::{prime_divisors, residue};
use crate::strategy::Lone;
use crate::{Error, Method};

pub(crate) fn workload(n: &BigUint, lone: Lone) -> Result<Workload, Error> {
    let (method, r, f, a) = match lone {
        // His congruence is (X − 1)^n = X^n − 1 modulo X^r − 1. For odd n this is the same, with −X
        // for X. For an even n above 2 this one fails at X = −1.
        Lone::Agrawal => (Method::Agrawal, agrawals_r(n), [1, 1], 1),
        Lone::Chosen { r, a } => (Method::Congruence, r, [-1, 1], a),
    };
    let refuse = |reason| Error::NoSuchCongruence { r, a, reason };
    if r < 2 {
        return Err(refuse("r must be at least 2".to_owned()));
    }
    if !(1..=limits::SHIFT).contains(&a) {
        return Err(refuse(format!("a must be from 1 to {}", limits::SHIFT)));
    }
    limits::check_ring(n.bits(), r, 1).map_err(|limit| refuse(limit.to_string()))?;
    Ok(Workload::new(method, r, &f, vec![a as u32]))
}

/// The least prime that divides neither n nor n² − 1.
fn agrawals_r(n: &BigUint) -> u64 {
    let mut primes = (2..).filter(|&r| prime_divisors(r) == [r]);
    let r = primes.find(|&r| (2..r - 1).contains(&residue(n, r)));
    r.expect("n³ − n has only so many factors")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrawals_r_is_the_least_prime_that_does_not_divide_n_cubed_minus_n() {
        let r = [2u32, 4, 6, 31, 34, 1729, 30_031].map(|n| agrawals_r(&n.into()));
        assert_eq!(r, [5, 7, 11, 7, 13, 11, 17]);
    }
}
