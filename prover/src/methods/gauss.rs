//! Gaussian periods, and the polynomial f of their product.
//!
//! For primes r and q with r = 1 (mod q), the period η is the sum of ζ^j over the q-th powers j
//! mod r, where ζ is a primitive r-th root of unity.

use num_bigint::BigUint;
use num_traits::One;

use crate::Error;
use crate::event::{Observer, Step};
use crate::math::{power_mod, prime_divisors, residue};

/// For each prime q that divides d, the least r whose period keeps its degree q mod a prime n.
/// For a perfect power n there may be none, and then this never ends.
pub(super) fn pairs(n: &BigUint, d: u64) -> Vec<(u64, u64)> {
    let least_r = |q: u64| {
        let candidates = (1..).map(|k| k * q + 1);
        let mut primes = candidates.filter(|&r| prime_divisors(r) == [r]);
        let r = primes.find(|&r| power_mod(residue(n, r), (r - 1) / q, r) > 1);
        (r.expect("the candidates never end"), q)
    };
    prime_divisors(d).into_iter().map(least_r).collect()
}

/// f mod n, from the constant term up. `None` if n has a factor up to its degree.
pub(super) fn polynomial(
    n: &BigUint,
    pairs: &[(u64, u64)],
    observer: Observer<'_>,
) -> Result<Option<Vec<BigUint>>, Error> {
    if *n == 2u8.into() && pairs == [(3, 2)] {
        // Every degree is too large to divide by.
        return Ok(Some(vec![BigUint::one(); 3]));
    }
    let d = pairs.iter().map(|&(_, q)| q as usize).product();
    // The roots of f are the products of a conjugate of each period, so their power sums multiply.
    let mut sums = vec![BigUint::one(); d];
    for &pair in pairs {
        for (sum, factor) in sums.iter_mut().zip(power_sums(n, pair, d, observer)?) {
            *sum = &*sum * factor % n;
        }
    }

    // Newton's identities give the coefficients from the top down.
    let mut f = vec![BigUint::one()];
    for k in 1..=d {
        observer.progress(Step::Order, 0, 1)?;
        let Some(over_k) = BigUint::from(k).modinv(n) else {
            return Ok(None);
        };
        let total: BigUint = f.iter().rev().zip(&sums).map(|(c, sum)| c * sum).sum();
        f.push((n - total % n) * over_k % n);
    }
    f.reverse();
    Ok(Some(f))
}

/// The sums of the k-th powers of the q conjugates of η, for k from 1 to `count`.
fn power_sums(
    n: &BigUint,
    (r, q): (u64, u64),
    count: usize,
    observer: Observer<'_>,
) -> Result<Vec<BigUint>, Error> {
    // In a power of η, ζ^e has a coefficient that depends only on the class of e: 0 itself, or a
    // coset of the q-th powers. A class is known by its least member.
    let (r, q) = (r as usize, q as usize);
    let is_power = |&j: &usize| power_mod(j as u64, ((r - 1) / q) as u64, r as u64) == 1;
    let powers: Vec<usize> = (1..r).filter(is_power).collect();
    let (mut class, mut least) = (vec![0; r], vec![0]);
    for e in 1..r {
        if class[e] == 0 {
            powers.iter().for_each(|j| class[e * j % r] = least.len());
            least.push(e);
        }
    }

    let mut power = vec![BigUint::ZERO; q + 1];
    power[0] = BigUint::one();
    let next_sum = |_| {
        observer.progress(Step::Order, 0, 1)?;
        let times_eta = |e: &usize| {
            let terms = powers.iter().map(|j| &power[class[(e + r - j) % r]]);
            terms.sum::<BigUint>() % n
        };
        power = least.iter().map(times_eta).collect();
        // Summed over the conjugates, 1 gives q and each period gives −1.
        let periods = power[1..].iter().sum::<BigUint>() % n;
        Ok((&power[0] * q + n - periods) % n)
    };
    (0..count).map(next_sum).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn f(n: u32, pairs: &[(u64, u64)]) -> Option<Vec<u32>> {
        let f = polynomial(&n.into(), pairs, Observer::SILENT).unwrap()?;
        Some(f.iter().map(|entry| entry.try_into().unwrap()).collect())
    }

    #[test]
    fn the_polynomials_are_those_that_gauss_knew() {
        assert_eq!(f(101, &[(3, 2)]).unwrap(), [1, 1, 1]);
        assert_eq!(f(101, &[(17, 2)]).unwrap(), [101 - 4, 1, 1]);
        assert_eq!(f(101, &[(7, 3)]).unwrap(), [101 - 1, 101 - 2, 1, 1]);
        assert_eq!(f(101, &[(19, 3)]).unwrap(), [101 - 7, 101 - 6, 1, 1]);
    }

    #[test]
    fn the_example_of_the_format() {
        let pairs = pairs(&101u8.into(), 6);
        assert_eq!(pairs, [(3, 2), (7, 3)]);
        assert_eq!(f(101, &pairs).unwrap(), [1, 99, 5, 0, 3, 100, 1]);
        assert_eq!(f(5 * 101, &pairs), None);
    }

    #[test]
    fn r_is_never_n_itself() {
        assert_eq!(pairs(&7u8.into(), 3), [(13, 3)]);
    }
}
