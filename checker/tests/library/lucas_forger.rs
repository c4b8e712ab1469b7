//! A forger's search over all `lucas` links about small numbers: every trace and every F. The checker
//! must agree with the sequence's own rule on each, and none with a prime q may prove a composite.

use crate::model::{gcd, primes_of};
use crate::{forge, link_forger::descent, link_model::sequence, support::parse};
use aks_checker::{Error, Flaw, LinkFlaw, Options, Selection, Step, audit};
use aks_schema::{Link, PrimePower};
use rayon::iter::{IntoParallelIterator, ParallelIterator};

fn sieve(end: usize) -> Vec<bool> {
    let mut is_prime = Vec::from_iter((0..end).map(|n| n >= 2));
    for p in 2..end {
        (p * p..end).step_by(p).for_each(|n| is_prime[n] = false);
    }
    is_prime
}

fn factors(x: u64) -> Vec<PrimePower> {
    let exponent = |prime: u64| {
        (1..)
            .take_while(|&e| x.is_multiple_of(prime.pow(e)))
            .count()
    };
    let power = |prime| PrimePower {
        prime,
        exponent: exponent(prime) as u64,
    };
    primes_of(x).into_iter().map(power).collect()
}

/// Tries each F up to N + 2 with the q that are chosen for it. Returns how many links with a prime q
/// hold, and how many fail only at the last condition.
fn search(n: u64, is_prime: &[bool], choose: fn(u64) -> Vec<u64>) -> [u64; 2] {
    let (any_proof, selection) = (parse(&forge::aks(2)), Selection::steps(&[Step::Links]));
    let sequences = Vec::from_iter((0..n).map(|trace| sequence(n, trace, n + 2)));
    let mut counts = [0, 0];
    for (f, q) in (2..=n + 2).flat_map(|f| choose(f).into_iter().map(move |q| (f, q))) {
        let (factors, primes) = (factors(f / q), [primes_of(f / q), vec![q]].concat());
        for (trace, v) in sequences.iter().enumerate() {
            let is_unit = |l: &u64| gcd(v[(f / l) as usize] + n - 2, n) == 1;
            let in_range = q < n && f <= n + 1 && (f - 1).pow(2) > n;
            let holds = in_range && v[f as usize] == 2 && primes.iter().all(is_unit);
            let link = Link::Lucas {
                q: q.to_string().parse().unwrap(),
                factors: factors.clone(),
                trace: trace.to_string().parse().unwrap(),
            };
            let certificate = descent(n, link, &any_proof);
            let result = audit(&certificate, &selection, &Options::default());
            assert_eq!(result.is_ok(), holds, "{n}: {:?}", certificate.links());
            match result.map_err(|failure| failure.error) {
                Ok(_) => counts[0] += u64::from(is_prime[q as usize]),
                Err(Error::Invalid(_, Flaw::Link(0, LinkFlaw::WeakTrace(_)))) => counts[1] += 1,
                Err(error) => assert!(matches!(error, Error::Invalid(..)), "{error}"),
            }
        }
    }
    counts
}

/// Exactly the primes are proved, and the search is sharp: composites reach the last condition.
fn assert_agrees_with_sieve(numbers: Vec<u64>, choose: fn(u64) -> Vec<u64>) {
    let is_prime = sieve(*numbers.last().unwrap() as usize + 3);
    numbers.into_par_iter().for_each(|n| {
        let [proofs, near_misses] = search(n, &is_prime, choose);
        assert_eq!(proofs > 0, is_prime[n as usize], "{n}");
        assert!(n < 5 || near_misses > 0, "{n}");
    });
}

#[test]
fn only_primes_are_proved_with_any_divisor_of_f_as_q() {
    let divisors = |f: u64| (2..=f).filter(|&q| f.is_multiple_of(q)).collect();
    assert_agrees_with_sieve((3..=35).chain([49, 55]).collect(), divisors);
}

#[test]
#[ignore = "checks 36 million links, in several minutes"]
fn only_primes_are_proved_among_the_odd_numbers_below_600() {
    let largest_prime = |f| primes_of(f).pop().into_iter().collect();
    assert_agrees_with_sieve((3..600).step_by(2).collect(), largest_prime);
}
