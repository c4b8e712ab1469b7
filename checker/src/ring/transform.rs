//! Squares a polynomial modulo one prime, by a number-theoretic transform.

use std::iter::zip;

use super::field::Field;
use crate::{context::Context, error::Result};

/// The transform of one length N, a power of 2, over one field.
pub(super) struct Transform {
    field: Field,
    /// The first N/2 powers of a root of unity of order N, with the bits of the exponent reversed.
    /// So roots\[2j\] and roots\[2j + 1\] are square roots of roots\[j\] and of −roots\[j\].
    roots: Vec<u64>,
}

impl Transform {
    pub(super) fn new(cx: &Context, field: Field, length: usize) -> Result<Self> {
        let mut roots = Vec::with_capacity(length / 2);
        roots.push(field.encode(1));
        for level in 1..length.ilog2() {
            let (known, w) = (roots.len(), field.root_of_unity(2 << level));
            roots.extend_from_within(..);
            (roots.iter_mut().skip(known)).for_each(|x| *x = field.multiply(*x, w));
            cx.pulse(known)?;
        }
        Ok(Self { field, roots })
    }

    /// Replaces the N coefficients of u by those of N·u² mod X^N − 1.
    ///
    /// Each forward level splits a remainder mod X^2h − w² into those mod X^h − w and X^h + w,
    /// which ends in the values of u at the N-th roots of unity. The way back is the transpose of
    /// the way there. It evaluates once more, and that gives N times coefficient −i at place i.
    pub(super) fn square(&self, cx: &Context, u: &mut [u64]) -> Result {
        let field = self.field;
        let levels = 0..u.len().ilog2();
        for level in levels.clone().rev() {
            self.butterflies(u, 1 << level, |x, y, w| {
                let wy = field.multiply(y, w);
                (field.add(x, wy), field.subtract(x, wy))
            });
            cx.pulse(u.len())?;
        }
        u.iter_mut().for_each(|x| *x = field.multiply(*x, *x));
        for level in levels {
            self.butterflies(u, 1 << level, |x, y, w| {
                (field.add(x, y), field.multiply(field.subtract(x, y), w))
            });
            cx.pulse(u.len())?;
        }
        u.split_at_mut(1).1.reverse();
        Ok(())
    }

    /// Cuts u into blocks of 2·`half`, and combines the two halves of block j with roots\[j\].
    fn butterflies(&self, u: &mut [u64], half: usize, mix: impl Fn(u64, u64, u64) -> (u64, u64)) {
        for (block, &w) in zip(u.chunks_exact_mut(2 * half), &self.roots) {
            let (xs, ys) = block.split_at_mut(half);
            zip(xs, ys).for_each(|(x, y)| (*x, *y) = mix(*x, *y, w));
        }
    }
}
