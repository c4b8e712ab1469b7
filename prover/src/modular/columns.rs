//! The tuned part: one long product by schoolbook, with a column in each lane.

use std::ops::Range;
use std::sync::atomic::{Ordering, compiler_fence};

use crate::lanes::kernel::Job;
use crate::lanes::{LIMB_BITS, LINE, Lanes, MOST_TERMS};

/// The vectors of columns that are summed together, in registers.
const VECTORS: usize = 4;
/// The zeros on each side of a factor: as many as the columns of a block on any back end.
const PAD: usize = VECTORS * LINE;

/// Asks for the columns of a product, with no carries done. Each is below 2^63.
pub(super) enum Columns<'a> {
    /// Of x², all of them.
    Square(&'a [u64]),
    /// Of x·y, for equal lengths, leaving out the products that land outside the range.
    Product(&'a [u64], &'a [u64], Range<usize>),
}

impl Job for Columns<'_> {
    type Output = Vec<u64>;

    fn run<L: Lanes>(self, lanes: L) -> Vec<u64> {
        lanes.enabled(
            #[inline(always)]
            || match self {
                Self::Square(x) => square(lanes, x),
                Self::Product(x, y, wanted) => product(lanes, x, y, wanted),
            },
        )
    }
}

#[inline(always)]
fn padded_operands<L: Lanes>(lanes: L, limbs: &[u64]) -> Vec<u64> {
    let mut operands = vec![0; limbs.len() + 2 * PAD];
    for i in 0..limbs.len().div_ceil(L::WIDTH) {
        let operand = lanes.operand(lanes.load_padded(limbs, i));
        lanes.store(&mut operands[PAD + i * L::WIDTH..], operand);
    }
    operands
}

/// The low and the high halves of each column's products.
struct Halves<L: Lanes> {
    lanes: L,
    low: Vec<u64>,
    high: Vec<u64>,
}

impl<L: Lanes> Halves<L> {
    /// The columns in a block.
    const SPAN: usize = VECTORS * L::WIDTH;

    #[inline(always)]
    fn new(lanes: L, count: usize) -> Self {
        let zeros = vec![0; 2 * count + PAD];
        Self {
            lanes,
            low: zeros.clone(),
            high: zeros,
        }
    }

    /// Adds x[i]·y[rows − 1 − i + c], for all the rows i of x, to each column `first` + c of a block.
    #[inline(always)]
    fn add_block(&mut self, first: usize, x: &[u64], y: &[u64], twice: bool) {
        let lanes = self.lanes;
        let mut sums = [lanes.start_sum(x.len()); VECTORS];
        let windows = y[..x.len() + Self::SPAN - 1].windows(Self::SPAN).rev();
        for (&x, y) in x.iter().zip(windows) {
            let x = lanes.splat(x);
            for (v, sum) in sums.iter_mut().enumerate() {
                *sum = lanes.mul_add(*sum, x, lanes.load(&y[v * L::WIDTH..]));
                // Else the compiler interleaves the four products, and AVX2 runs out of registers.
                compiler_fence(Ordering::SeqCst);
            }
        }
        for (v, sum) in sums.into_iter().enumerate() {
            let (low, high) = lanes.split(sum);
            let high = lanes.add(high, lanes.shift_right(low, LIMB_BITS));
            let low = lanes.low_bits(low, LIMB_BITS);
            for (halves, half) in [(&mut self.low, low), (&mut self.high, high)] {
                let words = &mut halves[first + v * L::WIDTH..];
                let half = if twice { lanes.add(half, half) } else { half };
                lanes.store(words, lanes.add(lanes.load(words), half));
            }
        }
    }

    /// Adds these rows of the product of two padded factors to a block.
    #[inline(always)]
    fn add_rows(&mut self, first: usize, [x, y]: [&[u64]; 2], rows: Range<usize>, twice: bool) {
        for start in rows.clone().step_by(MOST_TERMS) {
            let end = rows.end.min(start + MOST_TERMS);
            let y = &y[PAD + first + 1 - end..];
            self.add_block(first, &x[PAD + start..PAD + end], y, twice);
        }
    }

    #[inline(always)]
    fn into_columns(mut self) -> Vec<u64> {
        for (low, high) in self.low[1..].iter_mut().zip(&self.high) {
            *low += high;
        }
        self.low.truncate(self.low.len() - PAD);
        self.low
    }
}

#[inline(always)]
fn product<L: Lanes>(lanes: L, x: &[u64], y: &[u64], wanted: Range<usize>) -> Vec<u64> {
    let (count, span) = (x.len(), Halves::<L>::SPAN);
    let (x, y) = (padded_operands(lanes, x), padded_operands(lanes, y));
    let mut halves = Halves::new(lanes, count);
    for first in wanted.step_by(span) {
        let rows = (first + 1).saturating_sub(count)..count.min(first + span);
        halves.add_rows(first, [&x, &y], rows, false);
    }
    halves.into_columns()
}

/// In a block, the rows below half its first column count twice. That leaves the products of the
/// limbs from there up with one another.
#[inline(always)]
fn square<L: Lanes>(lanes: L, x: &[u64]) -> Vec<u64> {
    let (count, span) = (x.len(), Halves::<L>::SPAN);
    let x = padded_operands(lanes, x);
    let mut halves = Halves::new(lanes, count);
    let mut near = [0; 2 * PAD];
    for first in (0..2 * count - 1).step_by(span) {
        let middle = first / 2;
        near[PAD..][..span].copy_from_slice(&x[PAD + middle..][..span]);
        let below = (first + 1).saturating_sub(count)..middle;
        halves.add_rows(first, [&x, &x], below, true);
        halves.add_block(first, &near[PAD..][..span], &near[PAD + 1 - span..], false);
    }
    halves.into_columns()
}
