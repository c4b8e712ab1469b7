//! The part of a squaring that is done modulo one prime p: from all the digits to the next y_i.

use std::iter::zip;

use dashu_int::UBig;

use super::field::{Field, halves};
use super::{BLOCK, transform::Transform};
use crate::{context::Context, error::Result, integer::modulo};

pub(super) struct Channel {
    field: Field,
    transform: Transform,
    r: usize,
    /// The coefficients of f below the leading one, from the top down.
    f: Vec<u64>,
    /// The weights, encoded twice, so that a dot product with plain digits comes out encoded.
    weights: Vec<u64>,
    /// (N · M/p)^−1 as a plain residue. It takes the encoding of N·x to the digit of x.
    scale: u64,
    /// ⌊2^112 / p⌋.
    pub(super) reciprocal: u64,
}

impl Channel {
    pub(super) fn new(
        cx: &Context,
        field: Field,
        (r, f): (usize, &[i64]),
        length: usize,
        m: &UBig,
        weights: &[UBig],
    ) -> Result<Self> {
        cx.advance(0)?;
        let p = field.p;
        let encode = |x: &UBig| field.encode(x % p);
        let encode_signed = |&c: &i64| encode(&modulo(c, &p.into()));
        Ok(Self {
            field,
            transform: Transform::new(cx, field, length)?,
            r,
            f: f.iter().rev().skip(1).map(encode_signed).collect(),
            weights: weights.iter().map(|w| field.encode(encode(w))).collect(),
            scale: field.multiply(field.power(encode(&(m / p * length)), p - 2), 1),
            reciprocal: halves((1 << 112) / u128::from(p)).0,
        })
    }

    /// A row that holds the digits of the polynomial 1.
    pub(super) fn one(&self, length: usize) -> Vec<u64> {
        let (field, mut row) = (self.field, vec![0; length]);
        let digit = field.multiply(field.encode(length as u64), self.scale);
        row.split_at_mut(1).0.fill(digit);
        row
    }

    /// Leaves this prime's digits of u², or of u²·(X + a), at the start of the row.
    pub(super) fn square(
        &self,
        cx: &Context,
        u: &[u64],
        a: Option<u64>,
        row: &mut [u64],
    ) -> Result {
        let (field, coefficients) = (self.field, self.r * self.f.len());
        self.load(cx, u, row)?;
        self.transform.square(cx, row)?;
        if let Some(a) = a {
            let (a, mut below) = (field.encode(a), 0);
            for x in row.iter_mut().take(2 * coefficients) {
                (*x, below) = (field.add(field.multiply(*x, a), below), *x);
            }
        }
        self.fold(cx, row)?;
        (row.iter_mut().take(coefficients)).for_each(|x| *x = field.multiply(*x, self.scale));
        Ok(())
    }

    /// Fills the row with the residues of the integers that the digits stand for, and then zeros.
    fn load(&self, cx: &Context, digits: &[u64], row: &mut [u64]) -> Result {
        row.fill(0);
        let width = self.weights.len();
        for (residues, block) in zip(row.chunks_mut(BLOCK), digits.chunks(BLOCK * width)) {
            for (x, digits) in zip(residues, block.chunks_exact(width)) {
                *x = self.field.dot(digits, &self.weights);
            }
            cx.pulse(digits.len())?;
        }
        Ok(())
    }

    /// Reduces by f(X^r): long division of 2d blocks of r coefficients, from the top block down.
    fn fold(&self, cx: &Context, row: &mut [u64]) -> Result {
        let (field, d) = (self.field, self.f.len());
        for top in (d..2 * d).rev() {
            let (lower, top) = row.split_at_mut(top * self.r);
            for (block, &c) in zip(lower.rchunks_exact_mut(self.r), &self.f) {
                zip(block, &*top).for_each(|(x, &t)| *x = field.subtract(*x, field.multiply(t, c)));
                cx.pulse(self.r)?;
            }
        }
        Ok(())
    }
}
