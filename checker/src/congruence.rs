//! Both sides of (X + a)^n = X^n + a, and the digest. `congruences` and `witness` share this.

use crate::integer::{bits, parse, size};
use crate::{context::Context, dense_ring::DenseRing, error::Result, ring::Ring};
use aks_schema::{Decimal, Digest, FORMAT};
use dashu_int::{UBig, ops::BitTest};
use sha2::{Digest as _, Sha256};
use std::{collections::BTreeMap, iter::zip};

/// What the congruences for one n, r and f have in common.
pub(crate) struct Congruences<'a> {
    n: &'a UBig,
    ring: AnyRing<'a>,
    /// How many fit in memory together.
    pub(crate) at_once: usize,
    /// The coefficients of X^n, by position. All others are 0.
    x_to_the_n: BTreeMap<usize, UBig>,
    /// The line that starts a digest, up to its a.
    header: String,
}

enum AnyRing<'a> {
    Sparse(Ring<'a>),
    Dense(DenseRing<'a>),
}

impl<'a> Congruences<'a> {
    /// Prepares for s congruences modulo f(X^r), none with an a above `top_a`.
    pub(crate) fn new(cx: &'a Context, r: u64, f: &'a [i64], s: u64, top_a: u64) -> Result<Self> {
        cx.expect(bits(&(cx.n / r)) + s * bits(cx.n) * r);
        let (n, r, ring_of_y) = (cx.n, size(r), DenseRing::new(cx, f.iter().copied()));
        let ring = Ring::new(cx, r, f, top_a)?;
        // With y = X^r, X^n is y^⌊n/r⌋ · X^(n mod r).
        let y_power = ring_of_y.power(&ring_of_y.element([0u8, 1]), &(n / r))?;
        Ok(Self {
            n,
            at_once: ring.at_once,
            ring: AnyRing::Sparse(ring),
            x_to_the_n: zip((n % r..).step_by(r), ring_of_y.coefficients(&y_power)).collect(),
            header: header(n, r, f),
        })
    }

    /// Prepares for s congruences modulo the f of `periods`. Each takes a few MiB at most.
    pub(crate) fn dense(cx: &'a Context, f: &[Decimal], s: u64) -> Result<Self> {
        cx.expect(bits(cx.n) + s * (bits(cx.n) - 1));
        let ring = DenseRing::new(cx, f.iter().map(parse));
        let x_to_the_n = ring.power(&ring.element([0u8, 1]), cx.n)?;
        Ok(Self {
            n: cx.n,
            at_once: usize::MAX,
            x_to_the_n: zip(0.., ring.coefficients(&x_to_the_n)).collect(),
            ring: AnyRing::Dense(ring),
            header: header(cx.n, 1, f),
        })
    }

    /// Whether the congruence for this a holds, and its digest.
    pub(crate) fn compute(&self, a: u64) -> Result<(bool, Digest)> {
        let mut hash = Sha256::new_with_prefix(format!("{} a={a}\n", self.header));
        let (n, mut holds) = (self.n, true);
        self.read_powers(a, |power, position, coefficient| {
            let bytes = coefficient.to_be_bytes();
            (bytes.len()..n.bit_len().div_ceil(8)).for_each(|_| hash.update([0]));
            hash.update(bytes);
            if let Power::Whole = power {
                let term = self.x_to_the_n.get(&position).cloned().unwrap_or_default();
                holds &= *coefficient == (term + if position == 0 { a } else { 0 }) % n;
            }
        })?;
        Ok((holds, Digest(hash.finalize().into())))
    }

    /// Shows `visit` every coefficient of (X + a)^⌊n/2⌋, and then of (X + a)^n, with its position.
    fn read_powers(&self, a: u64, mut visit: impl FnMut(Power, usize, &UBig)) -> Result {
        let n = self.n;
        match &self.ring {
            AnyRing::Sparse(ring) => {
                let mut power = ring.one()?;
                for bit in (1..n.bit_len()).rev() {
                    ring.square(&mut power, n.bit(bit).then_some(a))?;
                }
                ring.read(&power, |i, x| visit(Power::Half, i, x))?;
                ring.square(&mut power, n.bit(0).then_some(a))?;
                ring.read(&power, |i, x| visit(Power::Whole, i, x))
            }
            AnyRing::Dense(ring) => {
                let half = ring.power(&ring.element([a, 1]), &(n >> 1))?;
                let last_factor = ring.element(if n.bit(0) { [a, 1] } else { [1, 0] });
                let whole = ring.multiply(&ring.multiply(&half, &half), &last_factor);
                for (power, u) in [(Power::Half, half), (Power::Whole, whole)] {
                    zip(0.., ring.coefficients(&u)).for_each(|(i, x)| visit(power, i, &x));
                }
                Ok(())
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Power {
    Half,
    Whole,
}

fn header(n: &UBig, r: usize, f: &[impl ToString]) -> String {
    let f = Vec::from_iter(f.iter().map(ToString::to_string)).join(",");
    format!("{FORMAT} n={n} r={r} f={f}")
}
