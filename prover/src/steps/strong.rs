//! Strong probable-prime tests.

use aks_schema::{FORMAT, Witness};
use num_bigint::BigUint;
use sha2::{Digest, Sha256};

use super::Stop;
use crate::event::{Observer, Step};
use crate::math::{primes_up_to, to_decimal};
use crate::modular::Modulus;
use crate::{Error, Kernel};

/// The number of bases in the format's `screen` step.
pub(crate) const BASES: u64 = 8;

/// Tests an odd n to the i-th base of `screen`. `report` hears about how many bits of n are done.
pub(crate) fn hashed_base(
    n: &BigUint,
    i: u64,
    kernel: Kernel,
    report: impl Fn(u64) -> Result<(), Error> + Sync,
) -> Result<(), Stop> {
    if n.bits() <= 2 {
        return Ok(());
    }
    let hash = Sha256::digest(format!("{FORMAT} screen n={n} i={i}"));
    let base = BigUint::from_bytes_be(&hash) % (n - 3u8) + 2u8;
    strong_test(n, &base, kernel, report)
}

/// Shows that a^(n−1) = 1 for every a up to `largest` ≤ n − 2. The primes are enough for that.
pub(crate) fn fermat(n: &BigUint, largest: u64, observer: Observer<'_>) -> Result<(), Stop> {
    let report = |_| observer.progress(Step::Gcd, 1, 1);
    primes_up_to(largest)
        .into_iter()
        .try_for_each(|p| strong_test(n, &p.into(), Kernel::Portable, report))
}

/// For odd n and 2 ≤ base ≤ n − 2.
fn strong_test(
    n: &BigUint,
    base: &BigUint,
    kernel: Kernel,
    report: impl Fn(u64) -> Result<(), Error> + Sync,
) -> Result<(), Stop> {
    report(0)?;
    let report = |products: u64| report(products.min(n.bits()));
    let (modulus, even) = (Modulus::new(n, kernel, &report), n - 1u8);
    let twos = even.trailing_zeros().expect("n is above 1");
    let mut x = modulus.power(&modulus.enter(base.clone()), &(&even >> twos))?;
    if x == modulus.enter(1u8) {
        return Ok(());
    }
    let minus_one = modulus.enter(even);
    for _ in 0..twos {
        if x == minus_one {
            return Ok(());
        }
        x = modulus.square(&x)?;
    }
    Err(Stop::Composite(Witness::Strong {
        base: to_decimal(base),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::steps::witness_of;

    fn passes(n: &BigUint, base: u32) -> bool {
        strong_test(n, &base.into(), Kernel::best(), |_| Ok(())).is_ok()
    }

    #[test]
    fn liars_pass_and_witnesses_do_not() {
        let n = 3_215_031_751u32.into();
        assert_eq!(
            [2, 3, 5, 7, 11].map(|base| passes(&n, base)),
            [true, true, true, true, false]
        );
        let base = "11".parse().unwrap();
        assert_eq!(
            witness_of(fermat(&n, 12, Observer::SILENT)),
            Witness::Strong { base }
        );
    }

    #[test]
    fn long_powers_give_the_same_answers() {
        let mersenne = |p: u32| (BigUint::from(1u8) << p) - 1u8;
        assert!(passes(&mersenne(4253), 3));
        assert!(passes(&mersenne(4259), 2));
        assert!(!passes(&mersenne(4259), 3));
    }
}
