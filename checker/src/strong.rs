//! The strong probable-prime test, which `screen` and `witness` share.

use crate::{context::Context, error::Result, modulus::Modulus};
use dashu_int::UBig;

/// With n − 1 = 2^t·u and u odd: whether base^u = 1, or base^(2^i·u) = −1 for some i < t.
pub(crate) fn passes_strong_test(cx: &Context, base: &UBig) -> Result<bool> {
    let (modulus, minus_one) = (Modulus::new(cx.n), cx.n - 1u8);
    let t = minus_one.trailing_zeros().unwrap_or(0);
    let mut x = modulus.power(cx, base, &(&minus_one >> t))?;
    let mut passes = x.is_one();
    for _ in 0..t {
        passes |= x == minus_one;
        x = modulus.multiply(&x, &x);
        cx.advance(1)?;
    }
    Ok(passes)
}
