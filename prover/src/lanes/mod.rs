//! The few vector operations that the kernel is written in, with a file for each instruction set.
//!
//! A lane holds an unsigned integer, or a *residue* modulo a prime p below 2^50. A residue is in
//! the back end's own encoding, in which a word of zeros is 0. It is either *narrow*, or *wide*,
//! which leaves room for the sum of two narrow ones:
//!
//! | back end | a residue is | narrow | wide |
//! |---|---|---|---|
//! | `avx512`, `simd128`, `portable` | an unsigned integer | below 2p | below 4p, which fits 52 bits |
//! | `doubles` (AVX2, NEON) | a signed double | see `doubles/ranges.rs` | |
//!
//! The provided methods are for integer residues. The ranges promised here are all that the
//! callers rely on, and `tests.rs` holds each back end to them.

#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(dead_code, reason = "no kernel there is built on doubles")
)]
pub(crate) mod doubles;
#[cfg(test)]
mod ifma_model;
pub(crate) mod kernel;
pub(crate) mod modulus;
mod portable;
#[cfg(any(test, target_feature = "simd128"))]
mod simd128;
#[cfg(test)]
pub(crate) mod tests;
#[cfg(all(test, not(target_feature = "simd128")))]
mod wasm_model;

use bytemuck::{Pod, Zeroable};

use doubles::DoublesJob;
use modulus::Modulus;

/// The bits in a limb of a large number, and in any operand of a multiplication.
pub(crate) const LIMB_BITS: u32 = 52;
pub(crate) const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;
/// The most products in one [`Lanes::Sum`]: their halves must add up without overflow.
pub(crate) const MOST_TERMS: usize = 1 << 10;

/// Eight neighbouring words: one cache line, and a whole number of vectors on every back end.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Line(pub(crate) [u64; LINE]);
pub(crate) const LINE: usize = 8;

/// A constant multiplier w mod p with an approximation of w / p, in a back end's own encoding.
#[derive(Clone, Copy)]
pub(crate) struct Factor<T = u64> {
    pub(crate) value: T,
    pub(crate) quotient: T,
}

/// An instruction set. Holding a value of the type shows that the CPU has it.
///
/// The vector operations are fast only inside [`Self::enabled`], and only if every function in
/// between is `#[inline(always)]`. That is why the kernel's hot code has plain loops, not closures.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    /// The lanes in a vector.
    const WIDTH: usize = size_of::<Self::Vector>() / size_of::<u64>();
    /// [`Self::montgomery`] divides by 2 to this power.
    const MONTGOMERY_BITS: u32;
    /// [`Self::finish_short`] divides by 2 to this power.
    const SHORT_SUM_BITS: u32 = Self::MONTGOMERY_BITS;
    /// How many sums a loop of [`Self::mul_add`] can keep in registers: 2 or 4.
    const SUMS_AT_ONCE: usize = 4;

    type Vector: Pod + Send + Sync;
    /// An exact sum of products in each lane.
    type Sum: Copy;

    /// Runs `work` compiled for this instruction set. The closure must be `#[inline(always)]`.
    fn enabled<R>(self, work: impl FnOnce() -> R) -> R;

    /// Does the job, if this back end is built on doubles.
    fn run_on_doubles<J: DoublesJob>(self, _job: J) -> Option<J::Output> {
        None
    }

    fn splat(self, word: u64) -> Self::Vector;
    /// Loads up to `WIDTH` words; lanes past the end are 0.
    fn load_some(self, words: &[u64]) -> Self::Vector;
    /// Stores as many lanes as there are words, up to `WIDTH`.
    fn store_some(self, words: &mut [u64], x: Self::Vector);
    /// Vector i of the result holds word i of `WIDTH` lines: the first, the third, and so on.
    fn gather(self, lines: &[Line]) -> [Self::Vector; LINE];
    /// The inverse of [`Self::gather`].
    fn scatter(self, lines: &mut [Line], x: [Self::Vector; LINE]);
    /// A hint that the address will be read soon. It need not be valid.
    fn prefetch(self, _address: *const u64) {}

    /// Wraps around.
    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Wraps around.
    fn sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn low_bits(self, x: Self::Vector, count: u32) -> Self::Vector;
    fn shift_right(self, x: Self::Vector, count: u32) -> Self::Vector;

    /// Encodes a constant below 2^52 for [`Self::mul_add`].
    fn weight(word: u64) -> u64 {
        word
    }
    /// Encodes a vector below 2^52 for [`Self::mul_add`].
    #[inline(always)]
    fn operand(self, x: Self::Vector) -> Self::Vector {
        x
    }
    /// A sum of 0, to which exactly `terms` products will be added, at most [`MOST_TERMS`].
    fn start_sum(self, terms: usize) -> Self::Sum;
    fn mul_add(self, sum: Self::Sum, x: Self::Vector, y: Self::Vector) -> Self::Sum;
    /// The sum as (low, high): it is low + 2^52·high, and low is below 2^63.
    fn split(self, sum: Self::Sum) -> (Self::Vector, Self::Vector);
    /// sum / 2^MONTGOMERY_BITS as a narrow residue, for a sum below 2^111.
    fn montgomery(self, sum: Self::Sum, m: Modulus) -> Self::Vector;

    #[inline(always)]
    fn splat_factor(self, w: Factor) -> Factor<Self::Vector> {
        Factor {
            value: self.splat(w.value),
            quotient: self.splat(w.quotient),
        }
    }

    /// Loads the first `WIDTH` words.
    #[inline(always)]
    fn load(self, words: &[u64]) -> Self::Vector {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&words[..Self::WIDTH]))
    }

    /// Loads vector `index` of the words, which are followed by zeros without end.
    #[inline(always)]
    fn load_padded(self, words: &[u64], index: usize) -> Self::Vector {
        match words.get(index * Self::WIDTH..) {
            Some(rest) if rest.len() >= Self::WIDTH => self.load(rest),
            Some(rest) => self.load_some(rest),
            None => self.splat(0),
        }
    }

    /// Stores over the first `WIDTH` words.
    #[inline(always)]
    fn store(self, words: &mut [u64], x: Self::Vector) {
        words[..Self::WIDTH].copy_from_slice(bytemuck::cast_slice(&[x]));
    }

    /// Encodes a word below p as a narrow residue.
    fn residue(word: u64) -> u64 {
        word
    }

    /// Encodes w, which is below p, for [`Self::mul`].
    fn factor(w: u64, m: Modulus) -> Factor;
    /// x·w, narrow, for a wide x.
    fn mul(self, x: Self::Vector, w: Factor<Self::Vector>, m: Modulus) -> Self::Vector;
    /// The same residue, narrow, for a wide x.
    fn narrow(self, x: Self::Vector, m: Modulus) -> Self::Vector;

    /// x + y, wide, for narrow x and y.
    #[inline(always)]
    fn sum(self, x: Self::Vector, y: Self::Vector) -> Self::Vector {
        self.add(x, y)
    }

    /// x − y, wide, for narrow x and y.
    #[inline(always)]
    fn difference(self, x: Self::Vector, y: Self::Vector, m: Modulus) -> Self::Vector {
        self.sub(self.add(x, self.splat(2 * m.p)), y)
    }

    /// An integer below 2p, encoded for [`Self::mul_add`], from a result of [`Self::mul`] or
    /// [`Self::narrow`].
    #[inline(always)]
    fn lift(self, x: Self::Vector, _m: Modulus) -> Self::Vector {
        x
    }

    /// (x + w·y, x − w·y). Inputs and outputs are wide.
    #[inline(always)]
    fn butterfly(
        self,
        [x, y]: [Self::Vector; 2],
        w: Factor<Self::Vector>,
        m: Modulus,
    ) -> [Self::Vector; 2] {
        let (x, t) = (self.narrow(x, m), self.mul(y, w, m));
        [self.sum(x, t), self.difference(x, t, m)]
    }

    /// (x + y, w·(y − x)). Inputs and outputs are narrow.
    #[inline(always)]
    fn inverse_butterfly(
        self,
        [x, y]: [Self::Vector; 2],
        w: Factor<Self::Vector>,
        m: Modulus,
    ) -> [Self::Vector; 2] {
        [
            self.narrow(self.sum(x, y), m),
            self.mul(self.difference(y, x, m), w, m),
        ]
    }

    /// Two levels of [`Self::butterfly`], by the roots of a node and of its two children.
    #[inline(always)]
    fn butterflies(
        self,
        [a, b, c, d]: [Self::Vector; 4],
        [w, w_left, w_right]: [Factor<Self::Vector>; 3],
        m: Modulus,
    ) -> [Self::Vector; 4] {
        let [left_0, right_0] = self.butterfly([a, c], w, m);
        let [left_1, right_1] = self.butterfly([b, d], w, m);
        let [a, b] = self.butterfly([left_0, left_1], w_left, m);
        let [c, d] = self.butterfly([right_0, right_1], w_right, m);
        [a, b, c, d]
    }

    /// Two levels of [`Self::inverse_butterfly`], the children's first.
    #[inline(always)]
    fn inverse_butterflies(
        self,
        [a, b, c, d]: [Self::Vector; 4],
        [w, w_left, w_right]: [Factor<Self::Vector>; 3],
        m: Modulus,
    ) -> [Self::Vector; 4] {
        let [left_0, left_1] = self.inverse_butterfly([a, b], w_left, m);
        let [right_0, right_1] = self.inverse_butterfly([c, d], w_right, m);
        let [a, c] = self.inverse_butterfly([left_0, right_0], w, m);
        let [b, d] = self.inverse_butterfly([left_1, right_1], w, m);
        [a, b, c, d]
    }

    /// Starts a *short* sum: one coefficient of the square of a line. It has at most five terms.
    #[inline(always)]
    fn start_short(self, terms: usize) -> Self::Sum {
        self.start_sum(terms)
    }

    /// Adds x·y. Here x is a result of [`Self::narrow`] or twice one, and a sum has at most eight
    /// in all; y is a result of that or of [`Self::mul`], or 0 less one.
    #[inline(always)]
    fn mul_add_short(self, sum: Self::Sum, x: Self::Vector, y: Self::Vector) -> Self::Sum {
        self.mul_add(sum, x, y)
    }

    /// sum / 2^SHORT_SUM_BITS as a narrow residue.
    #[inline(always)]
    fn finish_short(self, sum: Self::Sum, m: Modulus) -> Self::Vector {
        self.montgomery(sum, m)
    }
}
