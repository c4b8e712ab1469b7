//! Products and powers modulo any N ≥ 2.

use crate::integer::{modulo, power};
use crate::{context::Context, error::Result};
use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, UBig};

/// N, written as k·2^m + c with c = ±1. Reducing takes a division by k, so it costs almost nothing
/// for the N that have a short k, as those of Mersenne, Proth and Riesel do.
pub(crate) struct Modulus<'a> {
    n: &'a UBig,
    k: UBig,
    m: usize,
    c: i8,
}

impl<'a> Modulus<'a> {
    pub(crate) fn new(n: &'a UBig) -> Self {
        let (c, even) = if n.bit(1) {
            (-1, n + 1u8)
        } else {
            (1, n - 1u8)
        };
        let m = even.trailing_zeros().unwrap_or(0);
        let k = even >> m;
        Self { n, k, m, c }
    }

    /// x·y mod N.
    pub(crate) fn multiply(&self, x: &UBig, y: &UBig) -> UBig {
        self.multiply_less(x, y, &UBig::ZERO)
    }

    /// x·y − z mod N.
    pub(crate) fn multiply_less(&self, x: &UBig, y: &UBig, z: &UBig) -> UBig {
        // x·y = (j·k + rest)·2^m + low, and k·2^m = −c mod N.
        let (low, high) = (x * y).split_bits(self.m);
        let (j, rest) = high.div_rem(&self.k);
        modulo((rest << self.m) + low - IBig::from(j) * self.c - z, self.n)
    }

    /// x^e mod N.
    pub(crate) fn power(&self, cx: &Context, x: &UBig, e: &UBig) -> Result<UBig> {
        power(cx, x, e, UBig::ONE, &|x, y| self.multiply(x, y))
    }
}

#[cfg(test)]
mod tests;
