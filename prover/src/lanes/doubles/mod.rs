//! The back end for instruction sets that have no wide integer product: AVX2 and NEON.
//!
//! Doubles stand in for it. A fused multiply-add recovers exactly what a rounded product lost, and
//! so every result here is an exact integer. Residues stay signed doubles all the way through a
//! transform, and `ranges` shows that they never outgrow 53 bits.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;
#[cfg(target_arch = "aarch64")]
pub(super) mod neon;
pub(super) mod ranges;

use bytemuck::Pod;

use super::modulus::{PRIME_BITS, ROOT_BITS};
use super::{Factor, LIMB_BITS, LINE, Lanes, Line, Modulus};
use ranges::{ROUNDER, SHORT_BIAS};

/// From 2^52 to 2^53 the doubles are the integers, and their bit patterns count along with them.
const TWO_52: f64 = (1u64 << 52) as f64;
/// Adding this rounds a product below 2^104 to a multiple of 2^52.
const TWO_104: f64 = TWO_52 * TWO_52;
/// Adding this puts a rounding error of up to 2^51 either way between 2^52 and 2^53.
const LOW_BIAS: f64 = 1.5 * TWO_52;

/// What an instruction set supplies. A name that [`Lanes`] has too means the same here.
pub(crate) trait Instructions: Copy + Send + Sync + 'static {
    type Vector: Pod + Send + Sync;

    fn enabled<R>(self, work: impl FnOnce() -> R) -> R;
    fn splat(self, word: u64) -> Self::Vector;
    fn load_some(self, words: &[u64]) -> Self::Vector;
    fn store_some(self, words: &mut [u64], x: Self::Vector);
    fn gather(self, lines: &[Line]) -> [Self::Vector; LINE];
    fn scatter(self, lines: &mut [Line], x: [Self::Vector; LINE]);
    fn prefetch(self, _address: *const u64) {}

    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn low_bits(self, x: Self::Vector, count: u32) -> Self::Vector;
    fn shift_right(self, x: Self::Vector, count: u32) -> Self::Vector;
    fn shift_left(self, x: Self::Vector, count: u32) -> Self::Vector;
    /// The product of the low 32 bits of each.
    fn small_product(self, x: Self::Vector, y: u64) -> Self::Vector;

    // The rest take the lanes as doubles, and round once, to the nearest.
    fn plus(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn minus(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn times(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// z + x·y.
    fn product_plus(self, x: Self::Vector, y: Self::Vector, z: Self::Vector) -> Self::Vector;
    /// z − x·y.
    fn less_product(self, x: Self::Vector, y: Self::Vector, z: Self::Vector) -> Self::Vector;
}

/// Something to do with the doubles themselves.
pub(crate) trait DoublesJob {
    type Output;
    fn run<I: Instructions>(self, instructions: I) -> Self::Output;
}

#[derive(Clone, Copy)]
pub(crate) struct Doubles<I>(I);

impl<I: Instructions> Doubles<I> {
    #[inline(always)]
    fn double(self, value: f64) -> I::Vector {
        self.splat(value.to_bits())
    }

    #[inline(always)]
    fn prime(self, m: Modulus) -> I::Vector {
        self.double(m.p.cast_signed() as f64)
    }

    /// z − q·p, where q is x·ratio rounded to an integer.
    #[inline(always)]
    fn less_multiple(self, z: I::Vector, x: I::Vector, ratio: I::Vector, m: Modulus) -> I::Vector {
        let (i, rounder) = (self.0, self.double(ROUNDER));
        let quotient = i.minus(i.product_plus(x, ratio, rounder), rounder);
        i.less_product(quotient, self.prime(m), z)
    }

    /// (x + w·y, x − w·y), with x as it is.
    #[inline(always)]
    fn lazy_butterfly(
        self,
        [x, y]: [I::Vector; 2],
        w: Factor<I::Vector>,
        m: Modulus,
    ) -> [I::Vector; 2] {
        let t = self.mul(y, w, m);
        [self.0.plus(x, t), self.0.minus(x, t)]
    }

    /// (x + y, w·(y − x)), with the sum as it is.
    #[inline(always)]
    fn lazy_inverse_butterfly(
        self,
        [x, y]: [I::Vector; 2],
        w: Factor<I::Vector>,
        m: Modulus,
    ) -> [I::Vector; 2] {
        [self.0.plus(x, y), self.mul(self.0.minus(y, x), w, m)]
    }

    /// The integer x / 2^26 mod p, at most x / 2^26 + p. As p is 1 mod 2^26, taking p times the
    /// low bits away clears them.
    #[inline(always)]
    fn half_montgomery(self, x: I::Vector, m: Modulus) -> I::Vector {
        const BITS: u32 = LIMB_BITS / 2;
        let multiple = self.0.small_product(self.low_bits(x, BITS), m.p >> BITS);
        self.sub(
            self.add(self.shift_right(x, BITS), self.splat(m.p)),
            multiple,
        )
    }
}

impl<I: Instructions> Lanes for Doubles<I> {
    const MONTGOMERY_BITS: u32 = LIMB_BITS;
    const SHORT_SUM_BITS: u32 = 0;

    type Vector = I::Vector;
    /// The sums of the products' low and high halves: of the bit patterns of biased doubles, or in
    /// a short sum, of the doubles themselves.
    type Sum = (I::Vector, I::Vector);

    #[inline(always)]
    fn enabled<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.enabled(work)
    }

    fn run_on_doubles<J: DoublesJob>(self, job: J) -> Option<J::Output> {
        Some(job.run(self.0))
    }

    #[inline(always)]
    fn splat(self, word: u64) -> I::Vector {
        self.0.splat(word)
    }

    #[inline(always)]
    fn load_some(self, words: &[u64]) -> I::Vector {
        self.0.load_some(words)
    }

    #[inline(always)]
    fn store_some(self, words: &mut [u64], x: I::Vector) {
        self.0.store_some(words, x);
    }

    #[inline(always)]
    fn gather(self, lines: &[Line]) -> [I::Vector; LINE] {
        self.0.gather(lines)
    }

    #[inline(always)]
    fn scatter(self, lines: &mut [Line], x: [I::Vector; LINE]) {
        self.0.scatter(lines, x);
    }

    #[inline(always)]
    fn prefetch(self, address: *const u64) {
        self.0.prefetch(address);
    }

    #[inline(always)]
    fn add(self, x: I::Vector, y: I::Vector) -> I::Vector {
        self.0.add(x, y)
    }

    #[inline(always)]
    fn sub(self, x: I::Vector, y: I::Vector) -> I::Vector {
        self.0.sub(x, y)
    }

    #[inline(always)]
    fn low_bits(self, x: I::Vector, count: u32) -> I::Vector {
        self.0.low_bits(x, count)
    }

    #[inline(always)]
    fn shift_right(self, x: I::Vector, count: u32) -> I::Vector {
        self.0.shift_right(x, count)
    }

    fn weight(word: u64) -> u64 {
        (word as f64).to_bits()
    }

    #[inline(always)]
    fn operand(self, x: I::Vector) -> I::Vector {
        let two_52 = self.double(TWO_52);
        self.0.minus(self.add(x, two_52), two_52)
    }

    /// Starts where the biases of all the terms will cancel. Each term also lends 2^52 from the
    /// high sum to the low one, which keeps that from being negative.
    #[inline(always)]
    fn start_sum(self, terms: usize) -> Self::Sum {
        let low = (LOW_BIAS.to_bits() + (1 << LIMB_BITS)).wrapping_mul(terms as u64);
        let high = (TWO_104.to_bits() + 1)
            .wrapping_mul(terms as u64)
            .wrapping_neg();
        (self.splat(low), self.splat(high))
    }

    #[inline(always)]
    fn mul_add(self, (low, high): Self::Sum, x: I::Vector, y: I::Vector) -> Self::Sum {
        let rounded = self.0.product_plus(x, y, self.double(TWO_104));
        let biased = self.0.minus(rounded, self.double(TWO_104 - LOW_BIAS));
        let gained = self.0.less_product(x, y, biased);
        (self.sub(low, gained), self.add(high, rounded))
    }

    #[inline(always)]
    fn split(self, (low, high): Self::Sum) -> (I::Vector, I::Vector) {
        // This carry repays what the high sum lent.
        (
            self.low_bits(low, LIMB_BITS),
            self.add(high, self.shift_right(low, LIMB_BITS)),
        )
    }

    #[inline(always)]
    fn montgomery(self, (low, high): Self::Sum, m: Modulus) -> I::Vector {
        let x = self.add(high, self.half_montgomery(self.half_montgomery(low, m), m));
        // x is below 2^60. Take ⌊x / 2^50⌋·p away, in two parts that fit a 32-bit product.
        let quotient = self.shift_right(x, PRIME_BITS);
        let multiple = self.0.small_product(quotient, m.p >> ROOT_BITS);
        let below_2p = self.sub(
            self.sub(x, quotient),
            self.0.shift_left(multiple, ROOT_BITS),
        );
        self.0.minus(
            self.add(below_2p, self.double(TWO_52)),
            self.splat(TWO_52.to_bits() + m.p),
        )
    }

    fn residue(word: u64) -> u64 {
        (word as f64).to_bits()
    }

    fn factor(w: u64, m: Modulus) -> Factor {
        let nearest_to_zero = w as f64 - if w > m.p / 2 { m.p as f64 } else { 0.0 };
        Factor {
            value: nearest_to_zero.to_bits(),
            quotient: (nearest_to_zero / m.p as f64).to_bits(),
        }
    }

    #[inline(always)]
    fn mul(self, x: I::Vector, w: Factor<I::Vector>, m: Modulus) -> I::Vector {
        let rounded = self.0.times(x, w.value);
        let gained = self.0.less_product(x, w.value, rounded);
        self.0
            .minus(self.less_multiple(rounded, x, w.quotient, m), gained)
    }

    #[inline(always)]
    fn narrow(self, x: I::Vector, m: Modulus) -> I::Vector {
        self.less_multiple(x, x, self.double(m.reciprocal), m)
    }

    #[inline(always)]
    fn sum(self, x: I::Vector, y: I::Vector) -> I::Vector {
        self.0.plus(x, y)
    }

    #[inline(always)]
    fn difference(self, x: I::Vector, y: I::Vector, _: Modulus) -> I::Vector {
        self.0.minus(x, y)
    }

    #[inline(always)]
    fn lift(self, x: I::Vector, m: Modulus) -> I::Vector {
        self.0.plus(x, self.prime(m))
    }

    /// Only a reaches the outputs without passing through a product, so only a is narrowed.
    #[inline(always)]
    fn butterflies(
        self,
        [a, b, c, d]: [I::Vector; 4],
        [w, w_left, w_right]: [Factor<I::Vector>; 3],
        m: Modulus,
    ) -> [I::Vector; 4] {
        let [left_1, right_1] = self.lazy_butterfly([b, d], w, m);
        let [left_0, right_0] = self.butterfly([a, c], w, m);
        let [a, b] = self.lazy_butterfly([left_0, left_1], w_left, m);
        let [c, d] = self.lazy_butterfly([right_0, right_1], w_right, m);
        [a, b, c, d]
    }

    /// Only the sum of all four is narrowed.
    #[inline(always)]
    fn inverse_butterflies(
        self,
        [a, b, c, d]: [I::Vector; 4],
        [w, w_left, w_right]: [Factor<I::Vector>; 3],
        m: Modulus,
    ) -> [I::Vector; 4] {
        let [left_0, left_1] = self.lazy_inverse_butterfly([a, b], w_left, m);
        let [right_0, right_1] = self.lazy_inverse_butterfly([c, d], w_right, m);
        let [a, c] = self.inverse_butterfly([left_0, right_0], w, m);
        let [b, d] = self.lazy_inverse_butterfly([left_1, right_1], w, m);
        [a, b, c, d]
    }

    #[inline(always)]
    fn start_short(self, _terms: usize) -> Self::Sum {
        // The compiler may leave out an addition to −0, but not one to 0.
        (self.double(-0.0), self.double(SHORT_BIAS))
    }

    #[inline(always)]
    fn mul_add_short(self, (gained, high): Self::Sum, x: I::Vector, y: I::Vector) -> Self::Sum {
        let i = self.0;
        let next = i.product_plus(x, y, high);
        (
            i.plus(gained, i.less_product(x, y, i.minus(next, high))),
            next,
        )
    }

    #[inline(always)]
    fn finish_short(self, (gained, high): Self::Sum, m: Modulus) -> I::Vector {
        let high = self.0.minus(high, self.double(SHORT_BIAS));
        self.narrow(self.0.minus(self.narrow(high, m), gained), m)
    }
}
