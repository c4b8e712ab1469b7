//! The `screen` step.

use crate::context::{Context, in_parallel};
use crate::{Flaw, Value, error::Result, integer::bits, strong::passes_strong_test};
use aks_schema::FORMAT;
use dashu_int::{UBig, ops::BitTest};
use sha2::{Digest, Sha256};

/// The n of the context is that of `last`, which only in a descent is another number.
pub(super) fn check(cx: &Context, asked_n: &UBig) -> Result {
    screen(&Context { n: asked_n, ..*cx }, Flaw::Even, Flaw::Screened)?;
    if cx.n != asked_n {
        screen(cx, Flaw::LastEven, Flaw::LastScreened)?;
    }
    Ok(())
}

fn screen(cx: &Context, even: Flaw, screened: fn(Value) -> Flaw) -> Result {
    let n = cx.n;
    if *n <= UBig::from(3u8) {
        return Ok(());
    }
    cx.require(n.bit(0), even)?;
    let bases = if bits(n) > 8192 { 1 } else { 8 };
    cx.expect(bases * bits(n));
    in_parallel(&Vec::from_iter(0..bases), |i| {
        let hash = Sha256::digest(format!("{FORMAT} screen n={n} i={i}"));
        let base = UBig::from_be_bytes(&hash) % (n - 3u8) + 2u8;
        cx.require(passes_strong_test(cx, &base)?, screened(Value::of(base)))
    })
}
