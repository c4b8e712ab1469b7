//! A class polynomial of degree h, as one equation for each prime factor of h.
//!
//! A root of degree 60 would cost thousands of powers mod n; roots of degrees 2, 2, 3 and 5 cost
//! dozens. This is Hanrot and Morain's way. Each coset of a subgroup has a *trace*, the sum of its
//! roots. The traces of its p parts are the roots of a polynomial of degree p, whose coefficients
//! c are functions of the coset's trace t. With V = ∏(X − t) and W = Σ c·V/(X − t) over all cosets,
//! c = W(t)/V′(t), and both V and W have integer coefficients. The last traces are the roots.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;
use rayon::prelude::*;

use super::complex::Complex;
use super::forms::ClassGroup;
use super::invariant;
use crate::Error;
use crate::descent::arithmetic::crew::Report;

pub(crate) use invariant::is_cube_root;

/// The precision beyond the length of the largest coefficient.
const GUARD_BITS: i64 = 64;

pub(crate) struct Tower {
    d: u32,
    /// The sum of all the roots.
    trace: BigInt,
    pub(crate) floors: Vec<Floor>,
}

/// The step from one subgroup's trace to the next one's.
pub(crate) struct Floor {
    /// V′.
    denominator: Vec<BigInt>,
    /// W for the coefficients of 1, Y, …, Y^(p−2). That of Y^(p−1) is −t.
    numerators: Vec<Vec<BigInt>>,
}

fn residue(x: &BigInt, n: &BigUint) -> BigUint {
    x.mod_floor(&n.clone().into()).into_parts().1
}

impl Tower {
    /// `None` would mean that the precision fell short.
    pub(crate) fn of(d: u32, report: Report<'_>) -> Result<Option<Self>, Error> {
        let group = ClassGroup::of(d);
        let bits = precision(&group, d);
        let mut traces = invariant::values(&group.forms, d, bits, report)?;
        let mut floors = Vec::new();
        for &p in group.indices.iter().rev() {
            let equations: Vec<_> = traces.par_chunks(p).map(|t| with_roots(t, bits)).collect();
            traces = equations
                .iter()
                .map(|f| f[p - 1].clone().negated())
                .collect();
            floors.push(Floor::of(&equations, bits, report)?);
        }
        let floors = floors.into_iter().rev().collect::<Option<_>>();
        Ok(traces[0]
            .integer()
            .zip(floors)
            .map(|(trace, floors)| Self { d, trace, floors }))
    }

    /// The trace mod n that the first floor starts from.
    pub(crate) fn trace(&self, n: &BigUint) -> BigUint {
        residue(&self.trace, n)
    }

    /// j mod n, from the root of the last floor.
    pub(crate) fn j(&self, root: &BigUint, n: &BigUint) -> BigUint {
        root.pow(if is_cube_root(self.d) { 3 } else { 1 }) % n
    }
}

impl Floor {
    /// From each coset's polynomial.
    fn of(
        equations: &[Vec<Complex>],
        bits: i64,
        report: Report<'_>,
    ) -> Result<Option<Self>, Error> {
        let p = equations[0].len() - 1;
        let (mut v, mut w) = (vec![Complex::real(1, 0)], vec![Vec::new(); p - 1]);
        for f in equations {
            report()?;
            for (w, c) in w.iter_mut().zip(f) {
                *w = times_linear(w, &f[p - 1], bits);
                w.par_iter_mut()
                    .zip(&v)
                    .for_each(|(w, v)| *w = w.plus(&c.times(v, bits), bits));
            }
            v = times_linear(&v, &f[p - 1], bits);
        }
        let integers =
            |f: &Vec<Complex>| f.iter().map(Complex::integer).collect::<Option<Vec<_>>>();
        let numerators = w.iter().map(integers).collect::<Option<_>>();
        Ok(integers(&v).zip(numerators).map(|(v, numerators)| Self {
            denominator: v.iter().zip(0u32..).skip(1).map(|(c, k)| c * k).collect(),
            numerators,
        }))
    }

    pub(crate) fn degree(&self) -> usize {
        self.numerators.len() + 1
    }

    /// A polynomial mod n, not yet monic, whose roots are the traces that follow this one.
    pub(crate) fn equation(&self, trace: &BigUint, n: &BigUint) -> Vec<BigUint> {
        let at_trace = |f: &Vec<BigInt>| {
            f.iter()
                .rev()
                .fold(BigUint::zero(), |sum, c| (sum * trace + residue(c, n)) % n)
        };
        let top = at_trace(&self.denominator);
        let second = (n - trace) * &top % n;
        self.numerators
            .iter()
            .map(at_trace)
            .chain([second, top])
            .collect()
    }
}

/// f·(X + c).
fn times_linear(f: &[Complex], c: &Complex, bits: i64) -> Vec<Complex> {
    let zero = Complex::real(0, 0);
    let at = |k: usize| f.get(k).unwrap_or(&zero);
    let coefficient = |k: usize| at(k).times(c, bits).plus(at(k.wrapping_sub(1)), bits);
    (0..f.len() + 1)
        .into_par_iter()
        .with_min_len(8)
        .map(coefficient)
        .collect()
}

fn with_roots(roots: &[Complex], bits: i64) -> Vec<Complex> {
    let one = vec![Complex::real(1, 0)];
    roots.iter().fold(one, |f, root| {
        times_linear(&f, &root.clone().negated(), bits)
    })
}

/// A term of W is one coset's coefficient, times the traces of the others.
fn precision(group: &ClassGroup, d: u32) -> i64 {
    let mut sizes: Vec<_> = group
        .forms
        .iter()
        .map(|&form| invariant::size(form, d))
        .collect();
    let mut most = sizes[0];
    for &p in group.indices.iter().rev() {
        let trace = |parts: &[i64]| parts.iter().max().unwrap_or(&0) + i64::from(p.ilog2()) + 1;
        let excess = |parts: &[i64]| (parts.iter().sum::<i64>() + p as i64 - trace(parts)).max(0);
        let excess = sizes.chunks(p).map(excess).max().unwrap_or(0);
        sizes = sizes.chunks(p).map(trace).collect();
        most = most.max(sizes.iter().map(|size| size + 1).sum::<i64>() + excess);
    }
    most + GUARD_BITS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::descent::class_field::forms::is_fundamental;
    use crate::descent::tuning;

    fn assert_enough_precision(d: u32) {
        assert!(Tower::of(d, &|| Ok(())).unwrap().is_some(), "d = {d}");
    }

    #[test]
    fn towers_have_enough_precision() {
        let sizes = (3..600).chain(30_000..30_020);
        sizes
            .filter(|&d| is_fundamental(d))
            .for_each(assert_enough_precision);
    }

    #[test]
    #[ignore = "the largest class polynomials take seconds each"]
    fn towers_have_enough_precision_as_far_as_the_search_goes() {
        let priced = |d: u32| {
            let h = ClassGroup::of(d).forms.len().try_into().ok()?;
            Some((tuning::price(8192, d, 1, h)?.curve_bits, d))
        };
        // Just below each power of two, the d that the search would take first, for j and for γ₂.
        for end in (15..=tuning::LARGEST_D.ilog2()).map(|bits| 1 << bits) {
            for cube_root in [false, true] {
                let sizes = (3..end).rev().filter(|&d| is_fundamental(d));
                let sizes = sizes.filter(|&d| is_cube_root(d) == cube_root).take(20);
                assert_enough_precision(sizes.filter_map(priced).min().unwrap().1);
            }
        }
    }
}
