//! The part of a squaring that is done modulo one prime p: from all the digits to the next y_i.
//!
//! The comments follow the size of the words, in the unit U of [`field`](super::field). None
//! reaches 64·U, so none overflows.

use super::field::{Field, dot, wide};
use crate::{context::Context, error::Result};
use dashu_int::IBig;
use std::iter::zip;

/// Coefficients are handled this many at a time, between visits to the callback.
pub(super) const BLOCK: usize = 256;
/// A transform halves a row until its parts, the leaves, are at most this long.
pub(super) const LEAF: usize = 8;

/// f(X^r).
pub(super) struct Modulus<'a> {
    pub(super) r: usize,
    pub(super) f: &'a [i64],
}

impl Modulus<'_> {
    /// r·d, the number of coefficients in an element. The limits keep it at most 2^27.
    pub(super) fn degree(&self) -> usize {
        self.r * (self.f.len() - 1)
    }
}

/// The constants for one prime. All are small.
pub(super) struct Channel {
    field: Field,
    /// w_j and 1/w_j, encoded, for each j below the number of leaves. These roots of unity start
    /// with w_0 = 1, and w_2j and w_(2j+1) are square roots of w_j and of −w_j.
    roots: Vec<(i64, i64)>,
    /// The weights mod p, encoded twice, so that their sum with plain digits comes out encoded.
    weights: Vec<i64>,
    /// (M/p)^−1, plain: the y_i of the integer 1.
    pub(super) one: i64,
    /// (L·M/p)^−1, plain, where L is the number of leaves. It takes L·x, encoded, to the y_i of x.
    scale: i64,
}

impl Channel {
    pub(super) fn new(field: Field, leaves: usize, weights: &[IBig], m: &IBig) -> Self {
        let mut roots = vec![(field.encode(1), field.encode(1))];
        for level in 0..leaves.ilog2() {
            let z = field.root_of_unity(level + 2);
            let z_inverse = field.invert(z);
            let times_z = |&(w, v): &_| (field.multiply(w, z), field.multiply(v, z_inverse));
            roots.extend(Vec::from_iter(roots.iter().map(times_z)));
        }
        let encode = |x: &IBig| field.encode(x % field.0);
        let invert = |x: IBig| field.multiply(field.invert(encode(&x)), 1);
        Self {
            field,
            roots,
            weights: Vec::from_iter(weights.iter().map(|w| field.encode(encode(w)))),
            one: invert(m / field.0),
            scale: invert(m / field.0 * leaves),
        }
    }

    /// Leaves the y_i of u², or of u²·(X + a), at the start of the row. They are small.
    pub(super) fn square(
        &self,
        cx: &Context,
        modulus: &Modulus,
        u: &[i64],
        a: Option<u64>,
        row: &mut [i64],
    ) -> Result {
        let (field, width) = (self.field, self.weights.len());
        // Each sum is below (2,400 + 64)·U², so each residue is below 20·U.
        let residue = |digits| field.reduce(dot(digits, &self.weights));
        let mut residues = u.chunks_exact(width).map(residue);
        for block in row.chunks_mut(BLOCK) {
            block.fill_with(|| residues.next().unwrap_or(0));
            cx.pulse(u.len())?;
        }
        self.square_by_halves(cx, row, 0)?;
        if let Some(a) = a {
            let (a, mut below) = (field.encode(a.cast_signed()), 0);
            for x in row.iter_mut() {
                (*x, below) = (field.multiply(*x, a) + below, *x);
            }
        }
        self.reduce_by_f(cx, modulus, row)?;
        let coefficients = row.iter_mut().take(u.len() / width);
        coefficients.for_each(|x| *x = field.multiply(*x, self.scale));
        Ok(())
    }

    /// Replaces u by L·u² modulo X^2h − w_j², where u has 2h coefficients in L leaves.
    ///
    /// This is the number-theoretic transform. u = x + y·X^h leaves x + w·y modulo X^h − w, and
    /// x − w·y modulo X^h + w. Once both are squared, their sum is twice the x of u², and their
    /// difference is twice its w·y. On the way down each of at most 25 levels adds a small word,
    /// so all stay below 45·U. Results are below 2·U.
    fn square_by_halves(&self, cx: &Context, u: &mut [i64], j: usize) -> Result {
        let (field, (w, w_inverse)) = (self.field, self.roots[j]);
        if u.len() <= LEAF {
            square_leaf(field, u, field.multiply(w, w));
            return Ok(());
        }
        let (xs, ys) = u.split_at_mut(u.len() / 2);
        for (x, y) in zip(&mut *xs, &mut *ys) {
            // Without the barrier the compiler vectorises this loop, which makes it slower.
            let wy = std::hint::black_box(field.multiply(*y, w));
            (*x, *y) = (*x + wy, *x - wy);
        }
        cx.pulse(2 * xs.len())?;
        self.square_by_halves(cx, xs, 2 * j)?;
        self.square_by_halves(cx, ys, 2 * j + 1)?;
        for (x, y) in zip(xs, ys) {
            (*x, *y) = (field.shrink(*x + *y), field.multiply(*x - *y, w_inverse));
        }
        cx.pulse(u.len())
    }

    /// Long division by f(X^r) of 2d blocks of r coefficients, which are and stay below 3·U.
    fn reduce_by_f(&self, cx: &Context, &Modulus { r, f }: &Modulus, row: &mut [i64]) -> Result {
        let (field, d) = (self.field, f.len() - 1);
        for top in (d..2 * d).rev() {
            let (lower, top) = row.split_at_mut(top * r);
            for (block, &c) in zip(lower.rchunks_exact_mut(r), f[..d].iter().rev()) {
                let c = field.encode(c);
                zip(block, &*top).for_each(|(x, &t)| *x = field.shrink(*x - field.multiply(t, c)));
                cx.pulse(r)?;
            }
        }
        Ok(())
    }
}

/// Squares u, of b coefficients, modulo X^b − c, by schoolbook. Each sum is below 33·U², so the
/// results are small. The loops have a fixed length so that the compiler unrolls them.
fn square_leaf(field: Field, u: &mut [i64], c: i64) {
    let x: [i64; LEAF] = std::array::from_fn(|i| u.get(i).map_or(0, |&x| field.shrink(x)));
    let mut terms = [0; 2 * LEAF];
    for i in 0..LEAF {
        terms[2 * i] += wide(x[i], x[i]);
        (0..i).for_each(|j| terms[i + j] += wide(2 * x[i], x[j]));
    }
    for (i, wrapped) in terms[u.len()..2 * u.len()].iter().enumerate() {
        u[i] = field.reduce(terms[i] + wide(field.reduce(*wrapped), c));
    }
}
