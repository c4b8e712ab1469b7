//! Arithmetic modulo one prime p just below U = 2^57, in signed words, which hold sizes below 64·U.
//!
//! A word stands for its residue, and is not reduced further than the next operation needs. It is
//! *small* if its size is at most p. To *encode* x is to take x·2^64 mod p, Montgomery's form.

use dashu_int::ops::BitTest;
use std::iter::zip;

/// The integers modulo a prime p = c·2^32 + 1, of which 3 is not a square.
#[derive(Clone, Copy)]
pub(super) struct Field(pub(super) i64);

impl Field {
    /// Such fields, the largest first. By Proth's theorem, 3^((p − 1)/2) = −1 proves that p is
    /// prime, because c < 2^32. The limits need fewer than 2,400, and those are above U − 2^50.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let candidates = (1..1 << 25).rev().map(|c| Self((c << 32) + 1));
        candidates.filter(|field| (field.root_of_unity(1) + field.encode(1)) % field.0 == 0)
    }

    /// An element of order 2^level, for a level up to 32; encoded and small.
    pub(super) fn root_of_unity(self, level: u32) -> i64 {
        self.power(self.encode(3), self.0 >> level)
    }

    /// 1/x; encoded and small, as x must be.
    pub(super) fn invert(self, x: i64) -> i64 {
        self.power(x, self.0 - 2)
    }

    /// x^e for e < U; encoded and small, as x must be.
    fn power(self, x: i64, e: i64) -> i64 {
        let one = self.encode(1);
        let factors = (0..57).rev().map(|i| if e.bit(i) { x } else { one });
        factors.fold(one, |y, factor| self.multiply(self.multiply(y, y), factor))
    }

    /// The result is small.
    pub(super) fn encode(self, x: i64) -> i64 {
        low((i128::from(x) << 64) % i128::from(self.0))
    }

    /// The same residue, below 2·U in size: it is (x mod U) + ⌊x/U⌋·(U − p).
    pub(super) fn shrink(self, x: i64) -> i64 {
        x - (x >> 57) * self.0
    }

    /// x·y / 2^64, which is encoded if both are, and plain if one is. It is small if either is.
    pub(super) fn multiply(self, x: i64, y: i64) -> i64 {
        self.reduce(wide(x, y))
    }

    /// t / 2^64 mod p, at most |t|/2^64 + p/2 in size. Since (p − 1)² = 0 mod 2^64, the inverse of
    /// p there is 2 − p. So m·p has the same low word as t, and (t − m·p)/2^64 is exact.
    pub(super) fn reduce(self, t: i128) -> i64 {
        let m = low(t).wrapping_mul(2 - self.0);
        low(t >> 64) - low(wide(m, self.0) >> 64)
    }
}

/// Σ x·y, as far as the shorter list goes.
pub(super) fn dot(xs: &[i64], ys: &[i64]) -> i128 {
    zip(xs, ys).map(|(&x, &y)| wide(x, y)).sum()
}

pub(super) fn wide(x: i64, y: i64) -> i128 {
    i128::from(x) * i128::from(y)
}

#[expect(clippy::cast_possible_truncation, reason = "the low word is wanted")]
pub(super) fn low(t: i128) -> i64 {
    t as i64
}
