//! Two lanes, with WebAssembly's 128-bit vectors.
//!
//! They have neither a wide product nor a fused multiply-add. So a sum of products is made from
//! the 26-bit halves of its operands. A product mod p needs only its low 52 bits, and a double
//! supplies the quotient.

#[cfg(target_feature = "simd128")]
use std::arch::wasm32::*;

use bytemuck::cast;

use super::modulus::{PRIME_BITS, ROOT_BITS};
#[cfg(not(target_feature = "simd128"))]
use super::wasm_model::*;
use super::{Factor, LIMB_BITS, LINE, Lanes, Line, Modulus};

const HALF_BITS: u32 = LIMB_BITS / 2;
const HALF_MASK: u64 = (1 << HALF_BITS) - 1;
/// From 2^52 to 2^53 the doubles are the integers, and their low 52 bits count along with them.
const TWO_52: f64 = (1u64 << LIMB_BITS) as f64;

// Each p is 1 + 2^26·k, for a k of 24 bits.
const _: () = assert!(ROOT_BITS == HALF_BITS);

/// A module that was compiled with these vectors does not load without them.
#[derive(Clone, Copy)]
pub(crate) struct Simd128;

impl Simd128 {
    /// The low halves of two operands and then their high halves, and the other way round.
    #[inline(always)]
    fn halves(self, x: v128) -> [v128; 2] {
        [
            i32x4_shuffle::<0, 2, 1, 3>(x, x),
            i32x4_shuffle::<1, 3, 0, 2>(x, x),
        ]
    }

    /// The integer x / 2^26 mod p, at most x / 2^26 + p. Taking p times the low bits away clears them.
    #[inline(always)]
    fn half_montgomery(self, x: v128, m: Modulus) -> v128 {
        let [low, _] = self.halves(self.low_bits(x, HALF_BITS));
        let multiple = u64x2_extmul_low_u32x4(low, u32x4_splat((m.p >> HALF_BITS) as u32));
        self.sub(
            self.add(self.shift_right(x, HALF_BITS), self.splat(m.p)),
            multiple,
        )
    }
}

impl Lanes for Simd128 {
    const MONTGOMERY_BITS: u32 = LIMB_BITS;
    const SUMS_AT_ONCE: usize = 2;

    type Vector = v128;
    /// The sums of the halves' products that count 1, 2^26 and 2^52 times. A term adds less than
    /// 2^53 to each.
    type Sum = [v128; 3];

    #[inline(never)]
    fn enabled<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u64) -> v128 {
        u64x2_splat(word)
    }

    #[inline(always)]
    fn load_some(self, words: &[u64]) -> v128 {
        let word = |i: usize| words.get(i).copied().unwrap_or(0);
        u64x2(word(0), word(1))
    }

    #[inline(always)]
    fn store_some(self, words: &mut [u64], x: v128) {
        for (word, lane) in words.iter_mut().zip(cast::<_, [u64; 2]>(x)) {
            *word = lane;
        }
    }

    #[inline(always)]
    fn gather(self, lines: &[Line]) -> [v128; LINE] {
        let [a, b]: [[v128; LINE / 2]; 2] = cast([lines[0], lines[2]]);
        let mut x = [a[0]; LINE];
        for i in 0..LINE / 2 {
            x[2 * i] = i64x2_shuffle::<0, 2>(a[i], b[i]);
            x[2 * i + 1] = i64x2_shuffle::<1, 3>(a[i], b[i]);
        }
        x
    }

    #[inline(always)]
    fn scatter(self, lines: &mut [Line], x: [v128; LINE]) {
        let (mut a, mut b) = ([x[0]; LINE / 2], [x[0]; LINE / 2]);
        for i in 0..LINE / 2 {
            a[i] = i64x2_shuffle::<0, 2>(x[2 * i], x[2 * i + 1]);
            b[i] = i64x2_shuffle::<1, 3>(x[2 * i], x[2 * i + 1]);
        }
        (lines[0], lines[2]) = (cast(a), cast(b));
    }

    #[inline(always)]
    fn add(self, x: v128, y: v128) -> v128 {
        u64x2_add(x, y)
    }

    #[inline(always)]
    fn sub(self, x: v128, y: v128) -> v128 {
        u64x2_sub(x, y)
    }

    #[inline(always)]
    fn low_bits(self, x: v128, count: u32) -> v128 {
        v128_and(x, self.splat((1 << count) - 1))
    }

    #[inline(always)]
    fn shift_right(self, x: v128, count: u32) -> v128 {
        u64x2_shr(x, count)
    }

    /// Each half goes into 32 bits of its own.
    fn weight(word: u64) -> u64 {
        (word & HALF_MASK) | (word >> HALF_BITS << u32::BITS)
    }

    #[inline(always)]
    fn operand(self, x: v128) -> v128 {
        let high = u64x2_shl(self.shift_right(x, HALF_BITS), u32::BITS);
        v128_or(self.low_bits(x, HALF_BITS), high)
    }

    #[inline(always)]
    fn start_sum(self, _terms: usize) -> [v128; 3] {
        [self.splat(0); 3]
    }

    #[inline(always)]
    fn mul_add(self, [low, middle, high]: [v128; 3], x: v128, y: v128) -> [v128; 3] {
        let ([x, swapped], [y, _]) = (self.halves(x), self.halves(y));
        let crossed = self.add(
            u64x2_extmul_low_u32x4(swapped, y),
            u64x2_extmul_high_u32x4(swapped, y),
        );
        [
            self.add(low, u64x2_extmul_low_u32x4(x, y)),
            self.add(middle, crossed),
            self.add(high, u64x2_extmul_high_u32x4(x, y)),
        ]
    }

    #[inline(always)]
    fn split(self, [low, middle, high]: [v128; 3]) -> (v128, v128) {
        (
            self.add(low, u64x2_shl(self.low_bits(middle, HALF_BITS), HALF_BITS)),
            self.add(high, self.shift_right(middle, HALF_BITS)),
        )
    }

    #[inline(always)]
    fn montgomery(self, [low, middle, high]: [v128; 3], m: Modulus) -> v128 {
        let middle = self.add(middle, self.half_montgomery(low, m));
        let x = self.add(high, self.half_montgomery(middle, m));
        // x is below 2^60. With p = 2^50 − 2^26·gap + 1, take ⌊x / 2^50⌋·p away.
        let gap = (1 << (PRIME_BITS - ROOT_BITS)) - (m.p >> ROOT_BITS);
        let quotient = self.shift_right(x, PRIME_BITS);
        let gaps = u64x2_shl(u32x4_mul(quotient, self.splat(gap)), ROOT_BITS);
        self.sub(self.add(self.low_bits(x, PRIME_BITS), gaps), quotient)
    }

    fn factor(w: u64, m: Modulus) -> Factor {
        Factor {
            value: w,
            quotient: (w as f64 / m.p as f64).to_bits(),
        }
    }

    /// As x is below 2^52, the stored w / p puts x·w / p off by less than 1/4, and rounding the
    /// product by at most 1/4 more. So for the nearest integer q, x·w − q·p is between −p and p.
    #[inline(always)]
    fn mul(self, x: v128, w: Factor<v128>, m: Modulus) -> v128 {
        let two_52 = f64x2_splat(TWO_52);
        let double = f64x2_sub(v128_or(x, two_52), two_52);
        // From here on, only the low 52 bits count.
        let q = f64x2_add(f64x2_mul(double, w.quotient), two_52);
        let rest = u64x2_shl(u32x4_mul(q, self.splat(m.p >> ROOT_BITS)), ROOT_BITS);
        let product = self.add(u64x2_mul(x, w.value), self.splat(m.p));
        self.low_bits(self.sub(product, self.add(q, rest)), LIMB_BITS)
    }

    /// There is no minimum of words, but doubles are ordered as their bits are. A small negative
    /// word is a NaN, which is not less than x, and `pmin` returns one of its operands as it is.
    #[inline(always)]
    fn narrow(self, x: v128, m: Modulus) -> v128 {
        f64x2_pmin(x, self.sub(x, self.splat(2 * m.p)))
    }

    #[inline(always)]
    fn lift(self, x: v128, _m: Modulus) -> v128 {
        self.operand(x)
    }

    #[inline(always)]
    fn mul_add_short(self, sum: [v128; 3], x: v128, y: v128) -> [v128; 3] {
        self.mul_add(sum, self.operand(x), self.operand(y))
    }
}
