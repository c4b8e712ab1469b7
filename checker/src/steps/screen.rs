//! The `screen` step, and the strong probable-prime test.

use crate::prelude::*;
use aks_schema::FORMAT;
use sha2::{Digest, Sha256};

pub(super) fn check(cx: &Context) -> Result {
    let n = cx.n;
    if *n <= UBig::from(3u8) {
        return Ok(());
    }
    cx.require(n.bit(0), Flaw::Even)?;
    cx.expect(8 * n.bit_len());
    for i in 0..8 {
        let hash = Sha256::digest(format!("{FORMAT} screen n={n} i={i}"));
        let base = UBig::from_be_bytes(&hash) % (n - 3u8) + 2u8;
        let passes = passes_strong_test(cx, &base)?;
        cx.require(passes, Flaw::Screened(Value::of(base)))?;
    }
    Ok(())
}

/// With n − 1 = 2^t·u and u odd: whether base^u = 1, or base^(2^i·u) = −1 for some i < t.
pub(super) fn passes_strong_test(cx: &Context, base: &UBig) -> Result<bool> {
    let minus_one = cx.n - 1u8;
    let t = minus_one.trailing_zeros().unwrap_or(0);
    let mut x = power_mod_n(cx, base, &(&minus_one >> t))?;
    let mut passes = x.is_one();
    for _ in 0..t {
        passes |= x == minus_one;
        x = x.sqr() % cx.n;
        cx.advance(1)?;
    }
    Ok(passes)
}
