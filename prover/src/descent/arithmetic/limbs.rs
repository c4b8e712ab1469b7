//! The tuned part: Montgomery's multiplication by schoolbook, with another number and modulus in each lane.
//!
//! A number has `count` limbs of 52 bits, and R is 2^(52·count). In a slice of words, limb i of
//! lane j is word i·width + j. Products are summed four columns at a time, in registers.

use std::ops::Range;
use std::sync::atomic::{Ordering, compiler_fence};

use num_bigint::{BigInt, BigUint};

use super::products::{Products, Residues, Room};
use crate::lanes::kernel::Job;
use crate::lanes::{LIMB_BITS, LIMB_MASK, LINE, Lanes};
use crate::math::{from_limbs, limbs_of, negated_inverse};

const BLOCK: usize = 4;
/// The zeros on each side of a factor, so that every row of a block is whole.
const PAD: usize = BLOCK - 1;
/// A subtraction lends up to N times 2 to this power.
const MOST_LENT_BITS: u32 = 7;

/// Asks for the lanes in a vector.
pub(super) struct Width;

impl Job for Width {
    type Output = usize;
    fn run<L: Lanes>(self, _: L) -> usize {
        L::WIDTH
    }
}

/// Asks for the products mod these odd moduli.
pub(super) struct InLimbs<'a>(pub(super) &'a [&'a BigUint], pub(super) Room);

impl Job for InLimbs<'_> {
    type Output = Box<dyn Products>;
    fn run<L: Lanes>(self, lanes: L) -> Box<dyn Products> {
        Box::new(Columns::new(lanes, self.0, self.1.spare_bits))
    }
}

/// Asks for the product of some numbers, given as limbs, mod each of some odd moduli. It is not
/// fully reduced, and is off by some power of 1/2.
pub(super) struct Folded<'a>(pub(super) &'a [&'a BigUint], pub(super) &'a [Vec<u64>]);

impl Job for Folded<'_> {
    type Output = Vec<BigUint>;
    fn run<L: Lanes>(self, lanes: L) -> Vec<BigUint> {
        let mut columns = Columns::new(lanes, self.0, 2);
        let mut product = columns.spread(&[BigUint::from(1u8)]);
        for limbs in self.1 {
            let mut words = vec![0; product.len()];
            for part in limbs.chunks(columns.count) {
                columns.fold(&mut words, part);
            }
            columns.add_product(&product, &words);
            columns.reduce(&mut product);
        }
        let lane = |lane| columns.lane(&product, lane).into_parts().1;
        (0..self.0.len()).map(lane).collect()
    }
}

struct Columns<L: Lanes> {
    lanes: L,
    count: usize,
    r: BigUint,
    /// N, 2N, 4N and so on.
    multiples: Vec<Vec<u64>>,
    // These four are padded, and encoded as operands. The inverse is −1/N mod R.
    modulus: Vec<L::Vector>,
    inverse: Vec<L::Vector>,
    x: Vec<L::Vector>,
    y: Vec<L::Vector>,
    /// The running sum, with its carries done.
    sum: Vec<L::Vector>,
}

#[inline(always)]
fn encode<L: Lanes>(lanes: L, padded: &mut [L::Vector], words: &[u64]) {
    for (operand, limb) in padded[PAD..].iter_mut().zip(words.chunks_exact(L::WIDTH)) {
        *operand = lanes.operand(lanes.load(limb));
    }
}

/// The sums of x_i·y_(k−i) over the rows i, for four columns k from `first`. Each is left ready
/// for as many more products as `more` says.
#[inline(always)]
fn block<L: Lanes>(
    lanes: L,
    [x, y]: [&[L::Vector]; 2],
    first: usize,
    rows: Range<usize>,
    more: [usize; BLOCK],
) -> [L::Sum; BLOCK] {
    let mut sums = [lanes.start_sum(0); BLOCK];
    for c in 0..BLOCK {
        sums[c] = lanes.start_sum(rows.len() + more[c]);
    }
    let y = &y[first + BLOCK - rows.end..first + BLOCK + PAD - rows.start];
    for (&x, y) in x[PAD..][rows].iter().zip(y.windows(BLOCK).rev()) {
        for c in 0..BLOCK {
            sums[c] = lanes.mul_add(sums[c], x, y[c]);
            // Else the compiler interleaves the four products, and AVX2 runs out of registers.
            compiler_fence(Ordering::SeqCst);
        }
    }
    sums
}

/// The rows that reach the block of columns from `first`.
#[inline(always)]
fn rows(first: usize, count: usize) -> Range<usize> {
    (first + 1).saturating_sub(count)..count.min(first + BLOCK)
}

/// Adds the carry to a column, and returns its limb. The rest becomes the next carry.
#[inline(always)]
fn settle<L: Lanes>(lanes: L, column: L::Vector, carry: &mut L::Vector) -> L::Vector {
    let total = lanes.add(column, *carry);
    *carry = lanes.shift_right(total, LIMB_BITS);
    lanes.low_bits(total, LIMB_BITS)
}

/// As [`settle`], for a limb plus a sum of products. With fewer than 512 limbs, carries are below 2^62.
#[inline(always)]
fn settle_sum<L: Lanes>(
    lanes: L,
    limb: L::Vector,
    sum: L::Sum,
    carry: &mut L::Vector,
) -> L::Vector {
    let (low, high) = lanes.split(sum);
    let limb = settle(lanes, lanes.add(limb, low), carry);
    *carry = lanes.add(*carry, high);
    limb
}

impl<L: Lanes> Columns<L> {
    fn new(lanes: L, moduli: &[&BigUint], spare_bits: u64) -> Self {
        let bits = moduli.iter().map(|n| n.bits()).max().expect("a modulus");
        let count = (bits + spare_bits).div_ceil(LIMB_BITS.into()).max(2) as usize;
        let (r_bits, zero) = (count as u64 * u64::from(LIMB_BITS), lanes.splat(0));
        let padded = vec![zero; count + 2 * PAD];
        let mut columns = Self {
            lanes,
            count,
            r: BigUint::from(1u8) << r_bits,
            multiples: Vec::new(),
            modulus: padded.clone(),
            inverse: padded.clone(),
            x: padded.clone(),
            y: padded,
            sum: vec![zero; 2 * count + BLOCK],
        };
        let inverses = Vec::from_iter(moduli.iter().map(|n| negated_inverse(n, r_bits)));
        let inverses = columns.spread(&inverses);
        let mut multiple = columns.spread(&Vec::from_iter(moduli.iter().map(|&n| n.clone())));
        lanes.enabled(
            #[inline(always)]
            || {
                encode(lanes, &mut columns.modulus, &multiple);
                encode(lanes, &mut columns.inverse, &inverses);
            },
        );
        for _ in 0..=MOST_LENT_BITS {
            columns.multiples.push(multiple.clone());
            columns.scale(&mut multiple, &[2; LINE]);
        }
        columns
    }

    /// Adds x·y to the running sum, from the column `start` up.
    #[inline(always)]
    fn add_columns(lanes: L, sum: &mut [L::Vector], factors: [&[L::Vector]; 2], start: usize) {
        let count = factors[0].len() - 2 * PAD;
        let mut carry = lanes.splat(0);
        for first in (start..2 * count).step_by(BLOCK) {
            let sums = block(lanes, factors, first, rows(first, count), [0; BLOCK]);
            let limbs = &mut sum[first..first + BLOCK];
            for c in 0..BLOCK {
                limbs[c] = settle_sum(lanes, limbs[c], sums[c], &mut carry);
            }
        }
    }

    /// Each product off the diagonal is made once, and doubled.
    #[inline(always)]
    fn add_square_of_x(&mut self) {
        let (lanes, x) = (self.lanes, &self.x[..]);
        let mut carry = lanes.splat(0);
        for first in (0..2 * self.count).step_by(BLOCK) {
            let middle = first / 2;
            let below = rows(first, self.count).start..middle;
            let mut sums = block(lanes, [x, x], first, below, [0, 1, 1, 2]);
            let near = &x[PAD + middle..PAD + middle + BLOCK];
            for c in 1..BLOCK {
                sums[c] = lanes.mul_add(sums[c], near[0], near[c]);
            }
            sums[3] = lanes.mul_add(sums[3], near[1], near[2]);

            let limbs = &mut self.sum[first..first + BLOCK];
            for c in 0..BLOCK {
                let (low, high) = lanes.split(sums[c]);
                let high = lanes.add(high, lanes.shift_right(low, LIMB_BITS));
                let low = lanes.low_bits(low, LIMB_BITS);
                let column = lanes.add(limbs[c], lanes.add(low, low));
                limbs[c] = if c % 2 == 0 {
                    let square = lanes.mul_add(lanes.start_sum(1), near[c / 2], near[c / 2]);
                    settle_sum(lanes, column, square, &mut carry)
                } else {
                    settle(lanes, column, &mut carry)
                };
                carry = lanes.add(carry, lanes.add(high, high));
            }
        }
    }

    /// Adds the multiple of N that clears the low half of the sum, and takes the high half.
    #[inline(always)]
    fn reduce_into(&mut self, result: &mut [u64]) {
        let (lanes, count, zero) = (self.lanes, self.count, self.lanes.splat(0));
        for (operand, &limb) in self.x[PAD..].iter_mut().zip(&self.sum[..count]) {
            *operand = lanes.operand(limb);
        }
        let mut carry = zero;
        for first in (0..count).step_by(BLOCK) {
            let factors = [&self.x[..], &self.inverse[..]];
            let sums = block(lanes, factors, first, rows(first, count), [0; BLOCK]);
            let multiplier = &mut self.y[PAD + first..PAD + first + BLOCK];
            for c in 0..BLOCK {
                multiplier[c] = lanes.operand(settle_sum(lanes, zero, sums[c], &mut carry));
            }
        }
        self.y[PAD + count..].fill(zero);

        // The total is a multiple of R. The columns below count − 2 add less than R/2^40 to it, so
        // they are left out, and R/2 is added to round to the nearest multiple.
        self.sum[count - 1] = lanes.add(self.sum[count - 1], lanes.splat(1 << (LIMB_BITS - 1)));
        Self::add_columns(lanes, &mut self.sum, [&self.y, &self.modulus], count - 2);
        for (words, &limb) in result.chunks_exact_mut(L::WIDTH).zip(&self.sum[count..]) {
            lanes.store(words, limb);
        }
        self.sum.fill(zero);
    }

    /// Adds x·y to the running sum, which must stay below R·N.
    fn add_product(&mut self, x: &[u64], y: &[u64]) {
        self.lanes.enabled(
            #[inline(always)]
            || {
                encode(self.lanes, &mut self.x, x);
                encode(self.lanes, &mut self.y, y);
                Self::add_columns(self.lanes, &mut self.sum, [&self.x, &self.y], 0);
            },
        );
    }

    fn add_square(&mut self, x: &[u64]) {
        self.lanes.enabled(
            #[inline(always)]
            || {
                encode(self.lanes, &mut self.x, x);
                self.add_square_of_x();
            },
        );
    }

    /// Empties the running sum, and writes sum/R mod N, below 2N.
    fn reduce(&mut self, result: &mut [u64]) {
        self.lanes.enabled(
            #[inline(always)]
            || self.reduce_into(result),
        );
    }

    /// Replaces x by (x + number)/R mod N. The number has at most `count` limbs, for all lanes.
    fn fold(&mut self, x: &mut [u64], number: &[u64]) {
        let lanes = self.lanes;
        lanes.enabled(
            #[inline(always)]
            || {
                let mut carry = lanes.splat(0);
                for (i, x) in x.chunks_exact(L::WIDTH).enumerate() {
                    let limb = lanes.splat(number.get(i).copied().unwrap_or(0));
                    self.sum[i] = settle(lanes, lanes.add(lanes.load(x), limb), &mut carry);
                }
                self.sum[self.count] = carry;
            },
        );
        self.reduce(x);
    }
}

impl<L: Lanes> Products for Columns<L> {
    fn width(&self) -> usize {
        L::WIDTH
    }

    fn r(&self) -> &BigUint {
        &self.r
    }

    fn spread(&self, values: &[BigUint]) -> Vec<u64> {
        let mut words = vec![0; self.count * L::WIDTH];
        for lane in 0..L::WIDTH {
            let limbs = limbs_of(&values[lane.min(values.len() - 1)]);
            for (i, limb) in limbs.into_iter().enumerate() {
                words[i * L::WIDTH + lane] = limb;
            }
        }
        words
    }

    fn lane(&self, words: &[u64], lane: usize) -> BigInt {
        from_limbs(words.iter().copied().skip(lane).step_by(L::WIDTH)).into()
    }

    fn dot(&mut self, pairs: &[[&Residues; 2]], result: &mut Vec<u64>) {
        for &[x, y] in pairs {
            match std::ptr::eq(x, y) {
                true => self.add_square(&x.words),
                false => self.add_product(&x.words, &y.words),
            }
        }
        result.resize(self.count * L::WIDTH, 0);
        self.reduce(result);
    }

    fn add(&self, x: &mut Vec<u64>, y: &[u64]) {
        let lanes = self.lanes;
        lanes.enabled(
            #[inline(always)]
            || {
                let mut carry = lanes.splat(0);
                for (x, y) in x.chunks_exact_mut(L::WIDTH).zip(y.chunks_exact(L::WIDTH)) {
                    let column = lanes.add(lanes.load(x), lanes.load(y));
                    lanes.store(x, settle(lanes, column, &mut carry));
                }
            },
        );
    }

    /// Adds R − y, as its complement and 1. The last carry takes the R away.
    fn sub(&self, x: &mut Vec<u64>, y: &[u64], lent: u64) {
        let (lanes, lent) = (self.lanes, &self.multiples[lent.ilog2() as usize]);
        lanes.enabled(
            #[inline(always)]
            || {
                let mut carry = lanes.splat(1);
                let others = lent.chunks_exact(L::WIDTH).zip(y.chunks_exact(L::WIDTH));
                for (x, (lent, y)) in x.chunks_exact_mut(L::WIDTH).zip(others) {
                    let complement = lanes.sub(lanes.splat(LIMB_MASK), lanes.load(y));
                    let column = lanes.add(lanes.add(lanes.load(x), lanes.load(lent)), complement);
                    lanes.store(x, settle(lanes, column, &mut carry));
                }
            },
        );
    }

    fn scale(&self, x: &mut Vec<u64>, factors: &[u64]) {
        let lanes = self.lanes;
        lanes.enabled(
            #[inline(always)]
            || {
                let (zero, factors) = (lanes.splat(0), lanes.operand(lanes.load(factors)));
                let mut carry = zero;
                for x in x.chunks_exact_mut(L::WIDTH) {
                    let limb = lanes.operand(lanes.load(x));
                    let product = lanes.mul_add(lanes.start_sum(1), limb, factors);
                    lanes.store(x, settle_sum(lanes, zero, product, &mut carry));
                }
            },
        );
    }
}
