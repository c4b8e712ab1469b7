//! The word-sized primes, and the scalar arithmetic that sets up their tables.

use std::sync::{Mutex, PoisonError};

/// Each prime is just below 2 to this power.
pub(crate) const PRIME_BITS: u32 = 50;
/// Each prime is 1 mod 2 to this power, which is more than any transform within the limits needs.
pub(crate) const ROOT_BITS: u32 = 26;
/// The widest gap below 2^50. The vector reductions take a value below 2^60 to less than
/// 2^50 + 2^10·gap, and that must be below 2p.
const WIDEST_GAP: u64 = (1 << 40) - (1 << 32);

/// A prime p.
#[derive(Clone, Copy)]
pub(crate) struct Modulus {
    pub(crate) p: u64,
    /// 1 / p mod 2^64.
    pub(crate) inverse: u64,
    /// The double nearest to 1 / p.
    #[cfg_attr(
        target_family = "wasm",
        allow(dead_code, reason = "not for `portable`")
    )]
    pub(crate) reciprocal: f64,
    /// An element of order 2^ROOT_BITS.
    pub(crate) root: u64,
}

impl Modulus {
    /// The primes in descending order, counted from 0. Each is found once in a process.
    pub(crate) fn nth(index: usize) -> Self {
        static FOUND: Mutex<Vec<Modulus>> = Mutex::new(Vec::new());
        let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
        let mut candidate = found.last().map_or((1 << PRIME_BITS) + 1, |last| last.p);
        while found.len() <= index {
            candidate -= 1 << ROOT_BITS;
            assert!(
                (1 << PRIME_BITS) - candidate <= WIDEST_GAP,
                "the ring needs too many primes"
            );
            found.extend(Self::prove(candidate));
        }
        found[index]
    }

    /// By Proth's theorem, a base whose power (p − 1) / 2 is −1 proves that p is prime.
    fn prove(p: u64) -> Option<Self> {
        const BASES: [u64; 8] = [3, 5, 7, 11, 13, 17, 19, 23];
        if BASES.iter().any(|&base| p.is_multiple_of(base)) {
            return None;
        }
        // With p = 1 + e, and e³ = 0 mod 2^64, the inverse is 1 − e + e².
        let inverse = (p - 1).wrapping_mul(p - 2).wrapping_add(1);
        let m = Self {
            p,
            inverse,
            reciprocal: 1.0 / p as f64,
            root: 0,
        };
        let base = BASES.into_iter().find(|&base| m.pow(base, p / 2) != 1)?;
        (m.pow(base, p / 2) == p - 1).then(|| Self {
            root: m.pow(base, p >> ROOT_BITS),
            ..m
        })
    }

    pub(crate) fn mul(self, x: u64, y: u64) -> u64 {
        (u128::from(x) * u128::from(y) % u128::from(self.p)) as u64
    }

    pub(crate) fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(1, |power, bit| {
                let square = self.mul(power, power);
                if exponent >> bit & 1 == 1 {
                    self.mul(square, base)
                } else {
                    square
                }
            })
    }

    pub(crate) fn invert(self, x: u64) -> u64 {
        self.pow(x, self.p - 2)
    }

    pub(crate) fn residue(self, x: i64) -> u64 {
        x.rem_euclid(self.p.cast_signed()).cast_unsigned()
    }

    /// ⌊x · 2^bits / p⌋, which must fit a word.
    pub(crate) fn fraction(self, x: u64, bits: u32) -> u64 {
        ((u128::from(x) << bits) / u128::from(self.p)) as u64
    }
}
