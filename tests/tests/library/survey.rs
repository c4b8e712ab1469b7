//! Seeded random primes of many sizes, with the time that each takes.

use std::time::{Duration, Instant};

use aks_prover::{Method, Verdict};
use num_bigint::BigUint;
use sha2::{Digest, Sha256};

use crate::support::{by, check, prove};

/// Fermat's test picks the candidates. Were one composite, the survey would fail on it.
fn seems_prime(n: &BigUint) -> bool {
    let passes = |base: u8| BigUint::from(base).modpow(&(n - 1u8), n) == 1u8.into();
    let small = [2u8, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    small.iter().all(|&p| n % p != BigUint::ZERO) && small.into_iter().all(passes)
}

/// The first wanted number in a stream of `bits`-bit odd numbers that `seed` fixes.
fn first(seed: &str, bits: u64, wanted: impl Fn(&BigUint) -> bool) -> BigUint {
    let candidate = |index: u64| {
        let mut n = BigUint::from_bytes_be(&Sha256::digest(format!("{seed} {index}")));
        n >>= 256 - bits;
        n.set_bit(bits - 1, true);
        n.set_bit(0, true);
        n
    };
    (0..).map(candidate).find(wanted).unwrap()
}

/// `count` numbers, with sizes spread evenly from 20 bits to `most_bits`.
fn spread(seed: &str, count: u64, most_bits: u64, wanted: fn(&BigUint) -> bool) -> Vec<BigUint> {
    let bits = |i| 20 + i * (most_bits - 20) / (count - 1);
    (0..count)
        .map(|i| first(&format!("{seed} {i}"), bits(i), wanted))
        .collect()
}

fn survey(random: u64, safe: u64, most_bits: u64) {
    let is_safe = |n: &BigUint| seems_prime(&(n >> 1)) && seems_prime(n);
    for (name, primes) in [
        ("random", spread("random", random, most_bits, seems_prime)),
        ("safe", spread("safe", safe, most_bits, is_safe)),
    ] {
        let mut times: Vec<(Duration, &BigUint)> = Vec::new();
        for n in &primes {
            let start = Instant::now();
            let certificate = prove(n, &by(Method::Auto));
            times.push((start.elapsed(), n));
            assert_eq!(check(&certificate), Verdict::Prime);
        }
        times.sort();
        let (median, (worst, n)) = (times[times.len() / 2].0, times[times.len() - 1]);
        println!(
            "{} {name} primes of 20 to {most_bits} bits, all checked; to prove on {} thread(s): \
             median {median:.1?}, worst {worst:.1?} (n = {n})",
            primes.len(),
            rayon::current_num_threads()
        );
    }
}

#[test]
fn a_few_random_and_safe_primes() {
    survey(12, 4, 110);
}

#[test]
#[ignore = "takes minutes; run with --nocapture for the times"]
fn two_hundred_random_primes_and_twenty_safe_primes() {
    survey(200, 20, 256);
}
