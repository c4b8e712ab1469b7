//! The small ring R = (Z/n)\[y\] / f(y), by schoolbook arithmetic.

use crate::integer::{modulo, power};
use crate::{context::Context, error::Result};
use dashu_int::{IBig, UBig};
use std::iter::zip;

/// The d coefficients of an element of R, from the constant term up, each in 0..n−1.
pub(crate) type Polynomial = Vec<UBig>;

/// R, for the n of a context and a monic f.
pub(crate) struct SmallRing<'a> {
    pub(crate) cx: &'a Context<'a>,
    pub(crate) f: &'a [i64],
}

impl SmallRing<'_> {
    /// The element that an integer polynomial of any degree stands for.
    pub(crate) fn element<T: Into<IBig>>(&self, terms: impl IntoIterator<Item = T>) -> Polynomial {
        let (n, d) = (self.cx.n, self.f.len() - 1);
        let mut terms: Vec<IBig> = terms.into_iter().map(T::into).collect();
        terms.resize(terms.len().max(d), IBig::ZERO);
        while terms.len() > d {
            let top = modulo(terms.pop().unwrap_or_default(), n);
            for (term, &c) in zip(terms.iter_mut().rev(), self.f.iter().rev().skip(1)) {
                *term -= top.as_ibig() * c;
            }
        }
        terms.into_iter().map(|term| modulo(term, n)).collect()
    }

    pub(crate) fn subtract(&self, u: &Polynomial, v: &Polynomial) -> Polynomial {
        self.element(zip(u, v).map(|(x, y)| x.as_ibig() - y))
    }

    pub(crate) fn multiply(&self, u: &Polynomial, v: &Polynomial) -> Polynomial {
        let mut terms = vec![UBig::ZERO; u.len() + v.len()];
        for (i, x) in u.iter().enumerate() {
            zip(terms.iter_mut().skip(i), v).for_each(|(term, y)| *term += x * y);
        }
        self.element(terms)
    }

    pub(crate) fn power(&self, u: &Polynomial, e: &UBig) -> Result<Polynomial> {
        let one = self.element([1]);
        power(self.cx, u, e, one, &|u, v| self.multiply(u, v))
    }
}
