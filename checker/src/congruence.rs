//! Both sides of (X + a)^n = X^n + a, and the digest. `congruences` and `witness` share this.

use crate::integer::{bits, size};
use crate::{context::Context, error::Result, ring::Ring, small_ring::SmallRing};
use aks_schema::{Digest, FORMAT};
use dashu_int::{UBig, ops::BitTest};
use sha2::{Digest as _, Sha256};
use std::{collections::BTreeMap, iter::zip};

/// What the congruences for one n, r and f have in common.
pub(crate) struct Congruences<'a> {
    pub(crate) ring: Ring<'a>,
    /// The coefficients of X^n, by position. All others are 0.
    x_to_the_n: BTreeMap<usize, UBig>,
    /// The line that starts a digest, up to its a.
    header: String,
}

impl<'a> Congruences<'a> {
    /// Prepares for s congruences, none with an a above `top_a`.
    pub(crate) fn new(cx: &'a Context, r: u64, f: &'a [i64], s: u64, top_a: u64) -> Result<Self> {
        cx.expect(bits(&(cx.n / r)) + s * bits(cx.n) * r);
        let (n, r, small_ring) = (cx.n, size(r), SmallRing { cx, f });
        let ring = Ring::new(cx, r, f, top_a)?;
        // With y = X^r, X^n is y^⌊n/r⌋ · X^(n mod r).
        let y_power = small_ring.power(&small_ring.element([0, 1]), &(n / r))?;
        let f = Vec::from_iter(f.iter().map(i64::to_string)).join(",");
        Ok(Self {
            ring,
            x_to_the_n: zip((n % r..).step_by(r), y_power).collect(),
            header: format!("{FORMAT} n={n} r={r} f={f}"),
        })
    }

    /// Whether the congruence for this a holds, and its digest.
    pub(crate) fn compute(&self, a: u64) -> Result<(bool, Digest)> {
        let (ring, n) = (&self.ring, self.ring.cx.n);
        let mut hash = Sha256::new_with_prefix(format!("{} a={a}\n", self.header));
        let mut add_to_hash = |coefficient: &UBig| {
            let bytes = coefficient.to_be_bytes();
            (bytes.len()..n.bit_len().div_ceil(8)).for_each(|_| hash.update([0]));
            hash.update(bytes);
        };

        // All the bits of n but the last give (X + a)^⌊n/2⌋.
        let mut power = ring.one()?;
        for bit in (1..n.bit_len()).rev() {
            ring.square(&mut power, n.bit(bit).then_some(a))?;
        }
        ring.read(&power, |_, coefficient| add_to_hash(coefficient))?;

        let mut holds = true;
        ring.square(&mut power, n.bit(0).then_some(a))?;
        ring.read(&power, |position, coefficient| {
            add_to_hash(coefficient);
            let term = self.x_to_the_n.get(&position).cloned().unwrap_or_default();
            holds &= *coefficient == (term + if position == 0 { a } else { 0 }) % n;
        })?;
        Ok((holds, Digest(hash.finalize().into())))
    }
}
