//! The primes that are measured. There is one of each size, so a size names it.

use std::collections::HashSet;

use num_bigint::BigUint;

pub(crate) fn name(bits: u64) -> String {
    match bits {
        256 => "P-256".into(),
        521 => "2^521 − 1".into(),
        1025 => "2^1024 + 643".into(),
        _ => format!("{bits} bits"),
    }
}

/// In decimal.
pub(crate) fn prime(bits: u64) -> String {
    let two = |exponent: u32| BigUint::from(1u8) << exponent;
    match bits {
        128 => "233489430225963549576348606499210796981".into(),
        256 => (two(256) - two(224) + two(192) + two(96) - 1u8).to_string(),
        521 => (two(521) - 1u8).to_string(),
        1025 => (two(1024) + 643u16).to_string(),
        _ => seeded_primes(bits).next().expect("they do not end"),
    }
}

/// Distinct probable primes of that size, in decimal, the same on every run.
pub(crate) fn seeded_primes(bits: u64) -> impl Iterator<Item = String> {
    let mut state = bits;
    let mut seen = HashSet::new();
    let candidates = std::iter::repeat_with(move || {
        let mut n = BigUint::from(1u8);
        n.set_bit(bits - 1, true);
        for bit in 1..bits - 1 {
            // Knuth's linear congruential generator, whose top bit is its best.
            state = state.wrapping_mul(6_364_136_223_846_793_005);
            state = state.wrapping_add(1_442_695_040_888_963_407);
            n.set_bit(bit, state >> 63 == 1);
        }
        n
    });
    candidates
        .filter(passes_fermat)
        .map(|n| n.to_string())
        .filter(move |n| seen.insert(n.clone()))
}

/// Enough here: every run is required to end in the verdict "prime".
fn passes_fermat(n: &BigUint) -> bool {
    let bases = [2u8, 3, 5, 7].map(BigUint::from);
    bases.iter().all(|a| n % a != BigUint::ZERO) && bases.iter().all(|a| a.modpow(n, n) == *a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_prime_has_the_size_that_names_it() {
        for bits in [16, 40, 64, 65, 128, 256, 521, 1025] {
            let n: BigUint = prime(bits).parse().unwrap();
            assert_eq!(n.bits(), bits);
            assert!(passes_fermat(&n), "{n}");
        }
    }
}
