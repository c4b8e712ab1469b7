//! Numbers as L signed digits in doubles, each of at most B/2 and a little. Point j has the
//! digits j and j + L/2.

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};
use num_bigint::{BigInt, BigUint};

use super::fourier::{Fourier, Point};
use super::plan::Plan;
use crate::lanes::doubles::Instructions;

/// Adding this rounds a double below 2^51 to an integer.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
/// A carry must wait for the one before, so this many runs of points are carried side by side.
const RUNS: usize = 4;

/// A value at any address.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub(super) struct Loose<T>(pub(super) T);

pub(super) fn points_in<I: Instructions>(words: &[u64]) -> &[Loose<Point<I>>] {
    cast_slice(words)
}

#[derive(Clone, Copy)]
pub(super) struct Digits<I> {
    pub(super) fourier: Fourier<I>,
    pub(super) plan: Plan,
}

impl<I: Instructions> Digits<I> {
    pub(super) const WIDTH: usize = size_of::<I::Vector>() / size_of::<u64>();

    pub(super) fn words(self) -> usize {
        2 * self.plan.points * Self::WIDTH
    }

    fn place(self, digit: usize, lane: usize) -> usize {
        let points = self.plan.points;
        (2 * (digit % points) + digit / points) * Self::WIDTH + lane
    }

    /// The digits of values below B^L, mod B^L + c. The last value fills the lanes that are left.
    pub(super) fn spread(self, values: &[BigUint], c: u8) -> Vec<u64> {
        let (bits, mut words) = (self.plan.digit_bits, vec![0; self.words()]);
        for lane in 0..Self::WIDTH {
            let mut source = values[lane.min(values.len() - 1)].iter_u32_digits();
            let (mut pending, mut held) = (0, 0);
            for digit in 0..2 * self.plan.points {
                if held < bits {
                    pending |= u64::from(source.next().unwrap_or(0)) << held;
                    held += 32;
                }
                words[self.place(digit, lane)] = ((pending % (1 << bits)) as f64).to_bits();
                (pending, held) = (pending >> bits, held - bits);
            }
        }
        self.fourier.0.enabled(
            #[inline(always)]
            || self.carry(cast_slice_mut(&mut words), c, [1.0; 2], |_, point| point),
        );
        words
    }

    pub(super) fn lane(self, words: &[u64], lane: usize) -> BigInt {
        let digit = |digit| f64::from_bits(words[self.place(digit, lane)]) as i64;
        (0..2 * self.plan.points)
            .rev()
            .fold(BigInt::ZERO, |sum, j| {
                (sum << self.plan.digit_bits) + digit(j)
            })
    }

    /// The next digit. The carry is held with the rounder added, so it rounds the scaled column too.
    #[inline(always)]
    fn settle(self, column: I::Vector, scale: I::Vector, carry: &mut I::Vector) -> I::Vector {
        let (f, i, base) = (
            self.fourier,
            self.fourier.0,
            (1u64 << self.plan.digit_bits) as f64,
        );
        let rounder = f.constant(ROUNDER);
        let total = i.minus(i.product_plus(column, scale, *carry), rounder);
        *carry = i.product_plus(total, f.constant(1.0 / base), rounder);
        i.less_product(i.minus(*carry, rounder), f.constant(base), total)
    }

    /// Makes digits of the columns `load(j, point)`, mod B^L + c. Times `scales`, each column must be
    /// within 1/2 of an integer below 2^50.
    #[inline(always)]
    pub(super) fn carry(
        self,
        points: &mut [Loose<Point<I>>],
        c: u8,
        scales: [f64; 2],
        load: impl Fn(usize, Point<I>) -> Point<I>,
    ) {
        let (f, i, length) = (self.fourier, self.fourier.0, self.plan.points / RUNS);
        let (rounder, one) = (f.constant(ROUNDER), f.constant(1.0));
        let scales = [f.constant(scales[0]), f.constant(scales[1])];
        let mut runs = points.chunks_exact_mut(length);
        let runs: [_; RUNS] = std::array::from_fn(|_| runs.next().expect("the runs are whole"));
        let mut carries = [[rounder; 2]; RUNS];
        #[expect(clippy::needless_range_loop, reason = "j goes along all the runs")]
        for j in 0..length {
            for run in 0..RUNS {
                let mut point = load(run * length + j, runs[run][j].0);
                for part in 0..2 {
                    point[part] = self.settle(point[part], scales[part], &mut carries[run][part]);
                }
                runs[run][j] = Loose(point);
            }
        }
        // What is left of each carry after two digits of the next run is at most 2^6.
        let [middle, top] = carries[RUNS - 1];
        let wrapped = i.less_product(i.minus(top, rounder), f.constant(c.into()), rounder);
        carries.rotate_right(1);
        carries[0] = [wrapped, middle];
        for (run, mut carries) in runs.into_iter().zip(carries) {
            let mut start = [run[0].0, run[1].0, run[2].0];
            for (part, carry) in carries.iter_mut().enumerate() {
                start[0][part] = self.settle(start[0][part], one, carry);
                start[1][part] = self.settle(start[1][part], one, carry);
                start[2][part] = i.plus(start[2][part], i.minus(*carry, rounder));
            }
            [run[0].0, run[1].0, run[2].0] = start;
        }
    }
}
