//! Arithmetic modulo one prime p < 2^60, in Montgomery's form: x is kept as x·2^64 mod p.
//!
//! Every residue that goes in or comes out is below p.

use std::hint::select_unpredictable;
use std::iter::zip;

/// The integers modulo a prime p = c·2^32 + 1, of which 3 is not a square.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) p: u64,
}

impl Field {
    /// All such fields below 2^60, the largest first. There are millions, and a ring needs at most
    /// 2,300. By Proth's theorem, 3^((p − 1)/2) = −1 proves that p is prime, because c < 2^32.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let candidates = (1..1 << 28).rev().map(|c| Self { p: (c << 32) + 1 });
        candidates.filter(|field| field.root_of_unity(2) == field.encode(field.p - 1))
    }

    /// An element of this order, which must be a power of 2 up to 2^32.
    pub(super) fn root_of_unity(self, order: usize) -> u64 {
        self.power(self.encode(3), self.p / order as u64)
    }

    /// The residue of any word, in Montgomery's form.
    pub(super) fn encode(self, x: u64) -> u64 {
        halves((u128::from(x) << 64) % u128::from(self.p)).0
    }

    pub(super) fn add(self, x: u64, y: u64) -> u64 {
        let sum = x.wrapping_add(y);
        let (less, borrow) = sum.overflowing_sub(self.p);
        select_unpredictable(borrow, sum, less)
    }

    pub(super) fn subtract(self, x: u64, y: u64) -> u64 {
        let (difference, borrow) = x.overflowing_sub(y);
        select_unpredictable(borrow, difference.wrapping_add(self.p), difference)
    }

    /// x·y / 2^64. If just one factor is in Montgomery's form, the product is a plain residue.
    pub(super) fn multiply(self, x: u64, y: u64) -> u64 {
        self.reduce(wide(x, y))
    }

    /// Σ x·y / 2^64, where each x is any number below 2^60. Sixteen products are below p·2^64.
    pub(super) fn dot(self, xs: &[u64], ys: &[u64]) -> u64 {
        zip(xs.chunks(16), ys.chunks(16)).fold(0, |sum, (xs, ys)| {
            self.add(
                sum,
                self.reduce(zip(xs, ys).map(|(&x, &y)| wide(x, y)).sum()),
            )
        })
    }

    pub(super) fn power(self, x: u64, exponent: u64) -> u64 {
        (0..60)
            .rev()
            .fold(self.encode(1), |y, i| match (exponent >> i) & 1 {
                0 => self.multiply(y, y),
                _ => self.multiply(self.multiply(y, y), x),
            })
    }

    /// t / 2^64 mod p, for t < p·2^64. Since (p − 1)² = 0 mod 2^64, the inverse of p there is 2 − p.
    /// So m·p has the same low half as t, and both high halves are below p.
    fn reduce(self, t: u128) -> u64 {
        let (low, high) = halves(t);
        let m = low.wrapping_mul(2u64.wrapping_sub(self.p));
        self.subtract(high, halves(wide(m, self.p)).1)
    }
}

pub(super) fn wide(x: u64, y: u64) -> u128 {
    u128::from(x) * u128::from(y)
}

/// The low and the high word.
#[expect(clippy::cast_possible_truncation, reason = "no bit is lost")]
pub(super) fn halves(t: u128) -> (u64, u64) {
    (t as u64, (t >> 64) as u64)
}
