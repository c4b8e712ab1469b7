//! The strong probable-prime test, in the `screen` step and as a witness.

use aks_schema::{Decimal, FORMAT, limits};
use dashu_int::UBig;
use sha2::{Digest, Sha256};

use crate::formula::power;
use crate::number::{Number, integer};
use crate::words::list;

pub(crate) const SCREEN_PURPOSE: &str = "Every prime passes the strong probable-prime \
    (Miller-Rabin) test. The proof does not need this step; it is a second line of defence.";

/// Above this, computing the powers again would take a noticeable time.
const MOST_BITS: usize = 4096;
const MOST_POWERS: usize = 6;

pub(crate) fn screen(n: &Number) -> String {
    if n.bits() as u64 > limits::PRIME_BITS {
        return "n is odd, and passes it for a base that is drawn from a hash of n. At this size one is all that is asked.".into();
    }
    let Some(small) = n.small() else {
        return "n is odd, and passes it for eight bases that are drawn from a hash of n.".into();
    };
    if small <= 3 {
        return format!("{n} is too small to have a base to test, and passes by definition.");
    }
    let base = |i| {
        let hash = Sha256::digest(format!("{FORMAT} screen n={n} i={i}"));
        2 + UBig::from_be_bytes(&hash) % (small - 3)
    };
    let bases = list((0..8).map(base));
    format!("{n} is odd, and passes it for eight bases that are drawn from a hash of n: {bases}.")
}

pub(crate) fn witness(n: &Number, base: &Decimal) -> String {
    let minus_one = &n.value - 1u8;
    let t = minus_one.trailing_zeros().unwrap_or(0);
    let u = &minus_one >> t;
    let mut text = format!("Here `t = {t}`, `u = {u}` and `b = {base}`.");
    if n.bits() <= MOST_BITS {
        let first = n.power(integer(base), &u);
        let powers = std::iter::successors(Some(first), |power| Some(power.sqr() % &n.value));
        let shown = powers.take(t.min(MOST_POWERS)).map(|it| it.to_string());
        let more = (t > MOST_POWERS).then(|| format!("{} more", t - MOST_POWERS));
        text += &format!(" The sequence is {}.", list(shown.chain(more)));
    }
    let start = power("b", "u");
    text + &format!(" Its first term, {start}, is not 1, and no term is `n − 1 = {minus_one}`.")
}
