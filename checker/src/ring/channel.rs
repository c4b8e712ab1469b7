//! The part of a squaring that is done modulo one prime p: from all the digits to the next y_i.
//!
//! The comments follow the size of the words, in the unit U of [`field`](super::field). None
//! reaches 64·U, so none overflows.

use super::{BLOCK, Ring, field::Field, field::low};
use crate::prelude::*;

/// The constants for one prime. All but `reciprocal` are small.
pub(super) struct Channel {
    field: Field,
    /// The first N/2 powers of a root of unity of order N, with the bits of the exponent reversed.
    /// So entries 2j and 2j + 1 are square roots of entry j and of its negative.
    roots: Vec<i64>,
    /// The weights, encoded twice, so that a dot product with plain digits comes out encoded.
    weights: Vec<i64>,
    /// (M/p)^−1, plain: the digit of the integer 1.
    pub(super) one: i64,
    /// (N·M/p)^−1, plain. It takes N·x, encoded, to the digit of x.
    scale: i64,
    /// ⌊2^112 / p⌋.
    pub(super) reciprocal: i64,
}

impl Channel {
    pub(super) fn new(ring: &Ring, field @ Field(p): Field, m: &IBig) -> Result<Self> {
        let mut roots = vec![field.encode(1)];
        for level in 2..=ring.length.ilog2() {
            let w = field.root_of_unity(level);
            roots.extend(Vec::from_iter(roots.iter().map(|&x| field.multiply(x, w))));
            ring.cx.advance(0)?;
        }
        let encode = |x: &IBig| field.encode(x % p);
        let invert = |x: IBig| field.multiply(field.power(encode(&x), p - 2), 1);
        Ok(Self {
            field,
            roots,
            weights: Vec::from_iter(ring.weights.iter().map(|w| field.encode(encode(w)))),
            one: invert(m / p),
            scale: invert(m / p * ring.length),
            reciprocal: low((1 << 112) / i128::from(p)),
        })
    }

    /// Leaves this prime's digits of u², or of u²·(X + a), at the start of the row. They are small.
    pub(super) fn square(&self, ring: &Ring, u: &[i64], a: Option<u64>, row: &mut [i64]) -> Result {
        let (field, width) = (self.field, self.weights.len());
        row.fill(0);
        for (residues, block) in zip(row.chunks_mut(BLOCK), u.chunks(BLOCK * width)) {
            let pairs = zip(residues, block.chunks_exact(width));
            pairs.for_each(|(x, digits)| *x = field.dot(digits, &self.weights));
            ring.cx.pulse(u.len())?;
        }
        self.square_by_transform(ring.cx, row)?;
        if let Some(a) = a {
            let (a, mut below) = (field.encode(a.cast_signed()), 0);
            (row.iter_mut()).for_each(|x| (*x, below) = (field.multiply(*x, a) + below, *x));
        }
        self.reduce_by_f(ring, row)?;
        let coefficients = row.iter_mut().take(ring.coefficients);
        coefficients.for_each(|x| *x = field.multiply(*x, self.scale));
        Ok(())
    }

    /// Replaces the N coefficients of u, below 33·U, by those of N·u² mod X^N − 1, below 2·U.
    ///
    /// Each forward level splits a remainder mod X^2h − w² into those mod X^h − w and X^h + w,
    /// which ends in the values of u at the N-th roots of unity. The way back is the transpose of
    /// the way there. It evaluates once more, and that gives N times coefficient −i at place i.
    fn square_by_transform(&self, cx: &Context, u: &mut [i64]) -> Result {
        let (field, levels) = (self.field, 0..u.len().ilog2());
        // Each of at most 28 levels adds a small word, so the values are below 61·U.
        self.butterflies(cx, u, levels.clone().rev(), |x, y, w| {
            let wy = field.multiply(y, w);
            (x + wy, x - wy)
        })?;
        // (61·U)²/2^64 + p/2 < 30·U, so there is room to add two of these.
        u.iter_mut().for_each(|x| *x = field.multiply(*x, *x));
        let back = |x, y, w| (field.shrink(x + y), field.multiply(x - y, w));
        self.butterflies(cx, u, levels, back)?;
        u.split_at_mut(1).1.reverse();
        Ok(())
    }

    /// At each level, cuts u into blocks of 2·2^level, and mixes the halves of block j with root j.
    fn butterflies(
        &self,
        cx: &Context,
        u: &mut [i64],
        levels: impl Iterator<Item = u32>,
        mix: impl Fn(i64, i64, i64) -> (i64, i64),
    ) -> Result {
        for level in levels {
            for (block, &w) in zip(u.chunks_exact_mut(2 << level), &self.roots) {
                let (xs, ys) = block.split_at_mut(1 << level);
                zip(xs, ys).for_each(|(x, y)| (*x, *y) = mix(*x, *y, w));
            }
            cx.pulse(u.len())?;
        }
        Ok(())
    }

    /// Long division by f(X^r) of 2d blocks of r coefficients, which are and stay below 3·U.
    fn reduce_by_f(&self, &Ring { cx, r, f, .. }: &Ring, row: &mut [i64]) -> Result {
        let (field, d) = (self.field, f.len() - 1);
        for top in (d..2 * d).rev() {
            let (lower, top) = row.split_at_mut(top * r);
            for (block, &c) in zip(lower.rchunks_exact_mut(r), f.iter().rev().skip(1)) {
                let c = field.encode(c);
                zip(block, &*top).for_each(|(x, &t)| *x = field.shrink(*x - field.multiply(t, c)));
                cx.pulse(r)?;
            }
        }
        Ok(())
    }
}
