//! The product of two strings of digits, from its residues modulo two primes.

use std::sync::Arc;

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use crate::lanes::kernel::Job;
use crate::lanes::modulus::Modulus;
use crate::lanes::{Factor, LIMB_BITS, LINE, Lanes, Line};
use crate::ring::transform::{GROUP, Leaves, Transform};

pub(super) const DIGIT_BITS: u32 = 40;
pub(super) const LEAST_DIGITS: usize = GROUP * LINE;
/// A column then has at most 2^19 products of two digits, and is below the product of the primes.
pub(super) const MOST_DIGITS: usize = 1 << 20;

/// A factor, taken down to the leaves of the transform modulo each prime.
pub(super) struct Spectrum([Vec<Line>; 2]);

impl Spectrum {
    pub(super) fn digits(&self) -> usize {
        self.0[0].len() * LINE
    }
}

pub(super) trait Convolution: Send + Sync {
    /// The longest product that the tables serve.
    fn digits(&self) -> usize;
    /// For products of `size` digits, which is a power of two.
    fn spectrum(&self, digits: &[u64], size: usize) -> Spectrum;
    /// The result must fit the sum, which is as long as the spectrum. Its carries are then done.
    fn add_product(&self, sum: &mut [u64], x: &[u64], y: &Spectrum, work: &mut Vec<Line>);
}

/// Asks for the tables of products of up to so many digits.
pub(super) struct Build(pub(super) usize);

impl Job for Build {
    type Output = Arc<dyn Convolution>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        assert!(self.0 <= MOST_DIGITS, "a column would outgrow the primes");
        let primes = [0, 1].map(Modulus::nth);
        Arc::new(Tables {
            lanes,
            digits: self.0,
            primes,
            transforms: primes.map(|m| Transform::new(lanes, m, self.0 / LINE)),
            weights: [0, 1].map(|i| {
                let (m, other) = (primes[i], primes[1 - i].p);
                m.mul(m.invert(other), m.pow(2, L::MONTGOMERY_BITS.into()))
            }),
        })
    }
}

struct Tables<L> {
    lanes: L,
    digits: usize,
    primes: [Modulus; 2],
    transforms: [Transform<L>; 2],
    /// Modulo each prime: the inverse of the other, and what the leaves divide by.
    weights: [u64; 2],
}

impl<L: Lanes> Tables<L> {
    /// Writes the digits as residues. A digit is below either prime.
    fn fill(&self, lines: &mut [Line], digits: &[u64]) {
        let (start, rest) = cast_slice_mut::<_, u64>(lines).split_at_mut(digits.len());
        for (residue, &digit) in start.iter_mut().zip(digits) {
            *residue = L::residue(digit);
        }
        rest.fill(0);
    }
}

impl<L: Lanes> Convolution for Tables<L> {
    fn digits(&self) -> usize {
        self.digits
    }

    fn spectrum(&self, digits: &[u64], size: usize) -> Spectrum {
        Spectrum([0, 1].map(|i| {
            let (m, mut lines) = (self.primes[i], vec![Line::zeroed(); size / LINE]);
            // The way up multiplies by the count of lines, which divides p − 1.
            let scale = m.mul(self.weights[i], m.p - m.p / lines.len() as u64);
            self.fill(&mut lines, digits);
            self.transforms[i].walk(&mut lines, 0, &Keep(L::factor(scale, m)));
            lines
        }))
    }

    fn add_product(&self, sum: &mut [u64], x: &[u64], y: &Spectrum, work: &mut Vec<Line>) {
        let count = y.digits() / LINE;
        work.resize(2 * count, Line::zeroed());
        for (i, lines) in work.chunks_mut(count).enumerate() {
            self.fill(lines, x);
            self.transforms[i].walk(lines, 0, &Times(&y.0[i]));
        }
        let (l, [m, other]) = (self.lanes, self.primes);
        let (lows, highs) = work.split_at_mut(count);
        l.enabled(
            #[inline(always)]
            || {
                for (x, y) in cast_slice_mut(lows).iter_mut().zip(cast_slice_mut(highs)) {
                    let mut column = l.start_sum(2);
                    for (residue, m, other) in [(*x, m, other), (*y, other, m)] {
                        let residue = l.lift(l.narrow(residue, m), m);
                        column = l.mul_add(column, residue, l.splat(L::weight(other.p)));
                    }
                    (*x, *y) = l.split(column);
                }
            },
        );
        // Each column is now right but for a multiple of both primes, which is at most three.
        let (both, mut carry) = (u128::from(m.p) * u128::from(other.p), 0);
        let halves = cast_slice::<_, u64>(lows)
            .iter()
            .zip(cast_slice::<_, u64>(highs));
        for (digit, (&low, &high)) in sum.iter_mut().zip(halves) {
            let column = u128::from(low) + (u128::from(high) << LIMB_BITS);
            // The column itself is below half their product, which is a hair below 2^100.
            let excess = ((column + (1 << 98)) >> 100) as u64;
            carry += column - both * u128::from(excess) + u128::from(*digit);
            (*digit, carry) = (carry as u64 & ((1 << DIGIT_BITS) - 1), carry >> DIGIT_BITS);
        }
    }
}

/// Scales the leaves, and stores them as [`Times`] wants them: by lanes, and ready to multiply.
struct Keep(Factor);

impl<L: Lanes> Leaves<L> for Keep {
    const ASCENDS: bool = false;

    #[inline(always)]
    fn visit(&self, l: L, m: Modulus, lines: &mut [Line], _: usize, _: Factor<L::Vector>) {
        let (children, scale) = (
            [l.gather(lines), l.gather(&lines[1..])],
            l.splat_factor(self.0),
        );
        for (kept, &x) in cast_slice_mut(lines)
            .iter_mut()
            .zip(children.as_flattened())
        {
            *kept = l.lift(l.mul(x, scale, m), m);
        }
    }
}

/// Multiplies the leaves by those of a spectrum, and divides by 2^MONTGOMERY_BITS.
struct Times<'a>(&'a [Line]);

impl<L: Lanes> Leaves<L> for Times<'_> {
    #[inline(always)]
    fn visit(&self, l: L, m: Modulus, lines: &mut [Line], parent: usize, w: Factor<L::Vector>) {
        let kept: &[L::Vector] = cast_slice(&self.0[2 * parent..][..2 * L::WIDTH]);
        for (child, y) in kept.as_chunks::<LINE>().0.iter().enumerate() {
            let mut x = l.gather(&lines[child..]);
            // The coefficients of X^8·x, which is ±w·x, and then those of x.
            let mut terms = [x; 2];
            for i in 0..LINE {
                let plain = l.narrow(x[i], m);
                let signed = if child == 0 {
                    plain
                } else {
                    l.difference(l.splat(0), plain, m)
                };
                (terms[0][i], terms[1][i]) = (l.lift(l.mul(signed, w, m), m), l.lift(plain, m));
            }
            for (k, result) in x.iter_mut().enumerate() {
                let mut sum = l.start_sum(LINE);
                for (&x, &y) in terms.as_flattened()[k + 1..][..LINE].iter().rev().zip(y) {
                    sum = l.mul_add(sum, x, y);
                }
                *result = l.montgomery(sum, m);
            }
            l.scatter(&mut lines[child..], x);
        }
    }
}
