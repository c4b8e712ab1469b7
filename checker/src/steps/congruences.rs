//! The `congruences` step: (X + a)^n = X^n + a, modulo n and f(X^r).

use aks_schema::{Congruence, Digest, FORMAT, Proof};
use dashu_int::{UBig, ops::BitTest};
use rayon::prelude::*;
use sha2::{Digest as _, Sha256};

use crate::quotient::{Element, Quotient};
use crate::{Flaw, context::Context, error::Result, integer::size, ring::Ring};

pub(super) fn check(cx: &Context, proof: &Proof, records: &[Congruence]) -> Result {
    if records.is_empty() {
        return Ok(());
    }
    let test = Test::new(cx, proof.r(), proof.f(), records)?;
    for batch in records.chunks(test.ring.at_once) {
        let failure = |record| test.require(record, true).err();
        if let Some(earliest) = batch.par_iter().find_map_first(failure) {
            return Err(earliest);
        }
    }
    Ok(())
}

/// What the congruences of one certificate share.
pub(super) struct Test<'a> {
    cx: &'a Context<'a>,
    ring: Ring<'a>,
    r: usize,
    /// The first line of a digest's text, up to the value of a.
    header: String,
    /// y^⌊n/r⌋ in R. With y = X^r, X^n is this times X^(n mod r).
    y_power: Element,
}

impl<'a> Test<'a> {
    pub(super) fn new(cx: &'a Context, r: u64, f: &[i64], records: &[Congruence]) -> Result<Self> {
        let (n, small_ring) = (cx.n, Quotient(cx, f));
        cx.expect((n / r).bit_len() + records.len() * n.bit_len());
        let largest_a = records.iter().map(|record| record.a).fold(0, u64::max);
        let f_text = Vec::from_iter(f.iter().map(i64::to_string)).join(",");
        Ok(Self {
            cx,
            ring: Ring::new(cx, size(r), f, largest_a)?,
            r: size(r),
            header: format!("{FORMAT} n={n} r={r} f={f_text} a="),
            y_power: small_ring.power(&small_ring.element([0, 1]), &(n / r))?,
        })
    }

    /// Requires that a congruence holds, or that it fails; and that it has the recorded digest.
    pub(super) fn require(&self, &Congruence { a, sha256 }: &Congruence, to_hold: bool) -> Result {
        let (holds, digest) = self.compute(a)?;
        match to_hold {
            true => self.cx.require(holds, Flaw::CongruenceFails(a))?,
            false => self.cx.require(!holds, Flaw::CongruenceHolds(a))?,
        }
        let flaw = Flaw::Digest(a, digest, sha256);
        self.cx.require(digest == sha256, flaw)
    }

    /// Whether the congruence holds, and its digest.
    fn compute(&self, a: u64) -> Result<(bool, Digest)> {
        let n = self.cx.n;
        let mut hash = Sha256::new_with_prefix(format!("{}{a}\n", self.header));
        let mut record = |coefficient: &UBig| {
            let bytes = coefficient.to_be_bytes();
            (bytes.len()..n.bit_len().div_ceil(8)).for_each(|_| hash.update([0]));
            hash.update(bytes);
        };
        let mut power = self.ring.one()?;
        for bit in (1..n.bit_len()).rev() {
            self.ring.square(&mut power, n.bit(bit).then_some(a))?;
        }
        self.ring.read(&power, |_, x| record(x))?;
        self.ring.square(&mut power, n.bit(0).then_some(a))?;
        let (mut holds, offset) = (true, n % self.r);
        self.ring.read(&power, |i, x| {
            record(x);
            let in_x_to_the_n = self
                .y_power
                .get(i / self.r)
                .filter(|_| i % self.r == offset);
            let constant = if i == 0 { a } else { 0 };
            holds &= *x == (in_x_to_the_n.unwrap_or(&UBig::ZERO) + constant) % n;
        })?;
        Ok((holds, Digest(hash.finalize().into())))
    }
}
