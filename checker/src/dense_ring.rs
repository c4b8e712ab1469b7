//! The ring R = (Z/n)\[X\] / f(X), for any monic f of degree d ≥ 1.
//!
//! A polynomial is kept as one integer, with a *slot* of bits for each coefficient: Kronecker's
//! substitution. A sum or a product of the integers is then that of the polynomials, as long as no
//! slot overflows. Every factor has at most d + 1 coefficients, each below n. So no slot gets more
//! than 2·d terms below n², even where two products are added, and a slot has room for that.

use crate::integer::{modulo, power};
use crate::{context::Context, error::Result};
use dashu_int::{IBig, UBig, ops::BitTest};
use std::iter::zip;

/// An element of R. Its degree is below d and its coefficients below n, so it has only one form.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Polynomial(UBig);

pub(crate) struct DenseRing<'a> {
    pub(crate) cx: &'a Context<'a>,
    /// The coefficients of f mod n, from the constant term up.
    pub(crate) f: Vec<UBig>,
    pub(crate) d: usize,
    slot: usize,
    /// −f.
    minus_f: UBig,
    /// The quotient of X^2d by f.
    reciprocal: UBig,
}

impl<'a> DenseRing<'a> {
    pub(crate) fn new<T: Into<IBig>>(cx: &'a Context, f: impl IntoIterator<Item = T>) -> Self {
        let f = Vec::from_iter(f.into_iter().map(|c| modulo(c, cx.n)));
        let (n, d) = (cx.n, f.len() - 1);
        let slot = (n.sqr() * (2 * d)).bit_len();
        let minus_f = Vec::from_iter(f.iter().map(|c| modulo(-c, n)));
        // Long division. Each next coefficient of the quotient cancels what those above it leave.
        let mut reciprocal = vec![UBig::ONE];
        for _ in 0..d {
            let above = zip(&reciprocal, minus_f.iter().rev().skip(1));
            reciprocal.insert(0, above.map(|(x, y)| x * y).sum::<UBig>() % n);
        }
        let [minus_f, reciprocal] =
            [minus_f, reciprocal].map(|x| UBig::from_chunks(x.iter(), slot));
        Self {
            cx,
            f,
            d,
            slot,
            minus_f,
            reciprocal,
        }
    }

    /// The element with these coefficients, from the constant term up. There are at most d + 1.
    pub(crate) fn element<T: Into<UBig>>(&self, terms: impl IntoIterator<Item = T>) -> Polynomial {
        let terms = Vec::from_iter(terms.into_iter().map(|term| term.into() % self.cx.n));
        self.modulo_f(UBig::from_chunks(terms.iter(), self.slot))
    }

    /// All d of them, from the constant term up.
    pub(crate) fn coefficients(&self, u: &Polynomial) -> Vec<UBig> {
        let mut coefficients = u.0.to_chunks(self.slot).into_vec();
        coefficients.resize(self.d, UBig::ZERO);
        coefficients
    }

    pub(crate) fn subtract(&self, u: &Polynomial, v: &Polynomial) -> Polynomial {
        Polynomial(self.modulo_n(&u.0 + &v.0 * (self.cx.n - 1u8)))
    }

    pub(crate) fn multiply(&self, u: &Polynomial, v: &Polynomial) -> Polynomial {
        self.modulo_f(&u.0 * &v.0)
    }

    pub(crate) fn power(&self, u: &Polynomial, e: &UBig) -> Result<Polynomial> {
        let one = Polynomial(UBig::ONE);
        power(self.cx, u, e, one, &|u, v| self.multiply(u, v))
    }

    /// The remainder of a t of degree at most 2·d. Its quotient by f is ⌊⌊t/X^d⌋·reciprocal / X^d⌋
    /// exactly, as polynomials have no carries. Only the lowest d terms of t − quotient·f are not 0.
    fn modulo_f(&self, t: UBig) -> Polynomial {
        let d_slots = self.d * self.slot;
        let (low, high) = t.split_bits(d_slots);
        let quotient = self.modulo_n((self.modulo_n(high) * &self.reciprocal) >> d_slots);
        let (low_of_product, _) = (quotient * &self.minus_f).split_bits(d_slots);
        Polynomial(self.modulo_n(low + low_of_product))
    }

    fn modulo_n(&self, t: UBig) -> UBig {
        let mut coefficients = t.to_chunks(self.slot);
        coefficients.iter_mut().for_each(|x| *x %= self.cx.n);
        UBig::from_chunks(coefficients.iter(), self.slot)
    }
}

#[cfg(test)]
mod tests;
