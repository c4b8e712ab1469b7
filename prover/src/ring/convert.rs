//! Base conversion: from residues to a coefficient mod n in limbs, and back to residues.
//!
//! Let y_i be the weighted residues of an integer x, with |x| < P / 2. Then
//!
//! 1. x = Σ y_i·(P / p_i) − q·P, where q is Σ y_i / p_i rounded to the nearest integer.
//! 2. So mod n, x is S = Σ y_i·c_i + q·c, with the cofactors c_i = P / p_i and c = −P taken mod n.
//! 3. u is S / n rounded down, summed from 104-bit fractions c_i / n. They are rounded down too,
//!    and the sum falls short by less than 2^−40.
//! 4. S − u·n is then from 0 to n·(1 + 2^−40), so its low limbs are all of it.
//!
//! Each of these, and each residue of the result, is a dot product with a row of constants. None
//! asks that n be odd.

use std::sync::atomic::{Ordering, compiler_fence};

use bytemuck::{Zeroable, cast_slice_mut};
use num_bigint::BigUint;

use super::basis::{Basis, RECIPROCAL_BITS, limb};
use super::grid::Band;
use crate::lanes::modulus::Modulus;
use crate::lanes::{LIMB_BITS, LINE, Lanes, Line};

/// The vectors converted together, to hide the multiplier's latency.
const STRIP: usize = 4;
/// The terms besides the y_i: q, and the two limbs of u.
const EXTRA_TERMS: usize = 3;

pub(super) type Strip<L> = [<L as Lanes>::Vector; STRIP];

/// Working space: the terms of the dot products, and the limbs that they give.
pub(super) struct Scratch {
    terms: Vec<Line>,
    limbs: Vec<Line>,
}

impl Scratch {
    pub(super) fn new(primes: usize, limbs: usize) -> Self {
        let lines = |strips| vec![Line::zeroed(); strips * STRIP];
        Self {
            terms: lines(primes + EXTRA_TERMS),
            limbs: lines(limbs),
        }
    }
}

pub(super) struct Converter<L> {
    lanes: L,
    primes: Vec<Modulus>,
    limbs: usize,
    /// 1 / p_i.
    reciprocals: Vec<u64>,
    /// The low and the high limbs of each cofactor divided by n.
    fractions: [Vec<u64>; 2],
    /// A row for each limb: that limb of each cofactor, of −n and of −n·2^52.
    to_limbs: Vec<u64>,
    /// A row for each prime: the value of each limb's place, in Montgomery's form.
    to_residues: Vec<u64>,
}

impl<L: Lanes> Converter<L> {
    /// The coefficients converted together.
    pub(super) const COLUMNS: usize = STRIP * L::WIDTH;

    pub(super) fn new(lanes: L, n: &BigUint, basis: &Basis) -> Self {
        let limb_row = |values: &[BigUint], index| -> Vec<u64> {
            values
                .iter()
                .map(|value| L::weight(limb(value, index)))
                .collect()
        };
        let mut cofactors = basis.cofactors();
        let fractions: Vec<_> = cofactors
            .iter()
            .map(|c| (c << (2 * LIMB_BITS)) / n)
            .collect();
        let minus_n = (BigUint::from(1u8) << (basis.limbs * LIMB_BITS as usize)) - n;
        cofactors.extend([minus_n.clone(), minus_n << LIMB_BITS]);
        let places = |&m: &Modulus| {
            let (first, radix) = (
                m.pow(2, L::MONTGOMERY_BITS.into()),
                m.pow(2, LIMB_BITS.into()),
            );
            std::iter::successors(Some(first), move |&x| Some(m.mul(x, radix))).take(basis.limbs)
        };
        Self {
            lanes,
            primes: basis.primes.clone(),
            limbs: basis.limbs,
            reciprocals: basis
                .primes
                .iter()
                .map(|m| L::weight(m.fraction(1, RECIPROCAL_BITS)))
                .collect(),
            fractions: [0, 1].map(|index| limb_row(&fractions, index)),
            to_limbs: (0..basis.limbs)
                .flat_map(|index| limb_row(&cofactors, index))
                .collect(),
            to_residues: basis
                .primes
                .iter()
                .flat_map(places)
                .map(L::weight)
                .collect(),
        }
    }

    /// Replaces the weighted residues of each integer with the plain residues of it mod n.
    pub(super) fn reduce(&self, band: &mut Band, scratch: &mut Scratch) {
        self.lanes.enabled(
            #[inline(always)]
            || {
                let (terms, limbs) = self.strips(scratch);
                for column in (0..band.width()).step_by(Self::COLUMNS) {
                    for (i, term) in terms[..self.primes.len()].iter_mut().enumerate() {
                        *term = *strip::<L>(band, i, column);
                    }
                    self.find_limbs(terms, limbs);
                    self.store_residues(limbs, band, column);
                }
            },
        );
    }

    /// Room for the terms, of which the first are the weighted residues, and for the limbs.
    #[inline(always)]
    pub(super) fn strips<'a>(
        &self,
        scratch: &'a mut Scratch,
    ) -> (&'a mut [Strip<L>], &'a mut [Strip<L>]) {
        let terms = cast_slice_mut(&mut scratch.terms).as_chunks_mut().0;
        let limbs = cast_slice_mut(&mut scratch.limbs).as_chunks_mut().0;
        (
            &mut terms[..self.primes.len() + EXTRA_TERMS],
            &mut limbs[..self.limbs],
        )
    }

    /// Steps 1 to 4, from weighted residues that [`Lanes::lift`] can take.
    #[inline(always)]
    pub(super) fn find_limbs(&self, terms: &mut [Strip<L>], limbs: &mut [Strip<L>]) {
        const POINT: u32 = RECIPROCAL_BITS - LIMB_BITS;
        let (l, k) = (self.lanes, self.primes.len());
        for (term, &m) in terms.iter_mut().zip(&self.primes) {
            for y in term {
                *y = l.lift(*y, m);
            }
        }
        let sums = self.dot(terms, &self.reciprocals);
        for (q, sum) in terms[k].iter_mut().zip(sums) {
            let rounded = l.add(l.split(sum).1, l.splat(1 << (POINT - 1)));
            *q = l.operand(l.shift_right(rounded, POINT));
        }
        let (fine, coarse) = (
            self.dot(terms, &self.fractions[0]),
            self.dot(terms, &self.fractions[1]),
        );
        for v in 0..STRIP {
            let (fraction, whole) = l.split(coarse[v]);
            let u = l.add(
                whole,
                l.shift_right(l.add(fraction, l.split(fine[v]).1), LIMB_BITS),
            );
            terms[k + 1][v] = l.operand(l.low_bits(u, LIMB_BITS));
            terms[k + 2][v] = l.operand(l.shift_right(u, LIMB_BITS));
        }
        let mut carries = [l.splat(0); STRIP];
        for (limb, weights) in limbs
            .iter_mut()
            .zip(self.to_limbs.chunks_exact(terms.len()))
        {
            let sums = self.dot(terms, weights);
            for v in 0..STRIP {
                let (low, high) = l.split(sums[v]);
                let total = l.add(low, carries[v]);
                limb[v] = l.low_bits(total, LIMB_BITS);
                carries[v] = l.add(high, l.shift_right(total, LIMB_BITS));
            }
        }
    }

    /// Writes the narrow residues of the limbs to a strip of each row. It uses up the limbs.
    #[inline(always)]
    pub(super) fn store_residues(&self, limbs: &mut [Strip<L>], band: &mut Band, column: usize) {
        let l = self.lanes;
        for limb in limbs.as_flattened_mut() {
            *limb = l.operand(*limb);
        }
        let rows = self
            .primes
            .iter()
            .zip(self.to_residues.chunks_exact(self.limbs));
        for (i, (&m, weights)) in rows.enumerate() {
            let residues = strip::<L>(band, i, column);
            // There are too many rows for the hardware to follow.
            for offset in (Self::COLUMNS..2 * Self::COLUMNS).step_by(LINE) {
                l.prefetch(residues.as_ptr().cast::<u64>().wrapping_add(offset));
            }
            let sums = self.dot(limbs, weights);
            for v in 0..STRIP {
                residues[v] = l.montgomery(sums[v], m);
            }
        }
    }

    #[inline(always)]
    fn dot(&self, terms: &[Strip<L>], weights: &[u64]) -> [L::Sum; STRIP] {
        let l = self.lanes;
        let mut sums = [l.start_sum(weights.len()); STRIP];
        for (i, group) in sums.chunks_exact_mut(L::SUMS_AT_ONCE).enumerate() {
            for (term, &weight) in terms[..weights.len()].iter().zip(weights) {
                let weight = l.splat(weight);
                for (v, sum) in group.iter_mut().enumerate() {
                    *sum = l.mul_add(*sum, term[i * L::SUMS_AT_ONCE + v], weight);
                    // Else the compiler interleaves the products, and AVX2 runs out of registers.
                    compiler_fence(Ordering::SeqCst);
                }
            }
        }
        sums
    }
}

#[inline(always)]
fn strip<'a, L: Lanes>(band: &'a mut Band, row: usize, column: usize) -> &'a mut Strip<L> {
    let words = &mut band.row(row)[column..][..Converter::<L>::COLUMNS];
    &mut cast_slice_mut(words).as_chunks_mut().0[0]
}
