//! The few instructions of `std::arch::wasm32` that `simd128` uses, as WebAssembly's specification
//! defines them. With these, the native tests run that kernel's own source.

use std::array::from_fn;

use bytemuck::cast;

#[expect(non_camel_case_types, reason = "the name that it stands in for")]
pub(super) type v128 = [u64; 2];

fn words(x: v128, y: v128, operation: fn(u64, u64) -> u64) -> v128 {
    from_fn(|i| operation(x[i], y[i]))
}

fn doubles(x: v128, y: v128, operation: fn(f64, f64) -> f64) -> v128 {
    from_fn(|i| operation(f64::from_bits(x[i]), f64::from_bits(y[i])).to_bits())
}

fn quarters(x: v128) -> [u32; 4] {
    cast(x)
}

pub(super) fn u64x2(low: u64, high: u64) -> v128 {
    [low, high]
}

pub(super) fn u64x2_splat(word: u64) -> v128 {
    [word; 2]
}

pub(super) fn u32x4_splat(quarter: u32) -> v128 {
    cast([quarter; 4])
}

pub(super) fn f64x2_splat(double: f64) -> v128 {
    [double.to_bits(); 2]
}

pub(super) fn i64x2_shuffle<const A: usize, const B: usize>(x: v128, y: v128) -> v128 {
    [A, B].map(|i| [x, y][i / 2][i % 2])
}

pub(super) fn i32x4_shuffle<const A: usize, const B: usize, const C: usize, const D: usize>(
    x: v128,
    y: v128,
) -> v128 {
    let both: [u32; 8] = cast([x, y]);
    cast([both[A], both[B], both[C], both[D]])
}

pub(super) fn v128_and(x: v128, y: v128) -> v128 {
    words(x, y, |x, y| x & y)
}

pub(super) fn v128_or(x: v128, y: v128) -> v128 {
    words(x, y, |x, y| x | y)
}

pub(super) fn u64x2_shl(x: v128, count: u32) -> v128 {
    x.map(|word| word.wrapping_shl(count))
}

pub(super) fn u64x2_shr(x: v128, count: u32) -> v128 {
    x.map(|word| word.wrapping_shr(count))
}

pub(super) fn u64x2_add(x: v128, y: v128) -> v128 {
    words(x, y, u64::wrapping_add)
}

pub(super) fn u64x2_sub(x: v128, y: v128) -> v128 {
    words(x, y, u64::wrapping_sub)
}

pub(super) fn u64x2_mul(x: v128, y: v128) -> v128 {
    words(x, y, u64::wrapping_mul)
}

pub(super) fn u32x4_mul(x: v128, y: v128) -> v128 {
    cast::<[u32; 4], _>(from_fn(|i| quarters(x)[i].wrapping_mul(quarters(y)[i])))
}

pub(super) fn u64x2_extmul_low_u32x4(x: v128, y: v128) -> v128 {
    from_fn(|i| u64::from(quarters(x)[i]) * u64::from(quarters(y)[i]))
}

pub(super) fn u64x2_extmul_high_u32x4(x: v128, y: v128) -> v128 {
    from_fn(|i| u64::from(quarters(x)[i + 2]) * u64::from(quarters(y)[i + 2]))
}

pub(super) fn f64x2_add(x: v128, y: v128) -> v128 {
    doubles(x, y, |x, y| x + y)
}

pub(super) fn f64x2_sub(x: v128, y: v128) -> v128 {
    doubles(x, y, |x, y| x - y)
}

pub(super) fn f64x2_mul(x: v128, y: v128) -> v128 {
    doubles(x, y, |x, y| x * y)
}

pub(super) fn f64x2_pmin(x: v128, y: v128) -> v128 {
    doubles(x, y, |x, y| if y < x { y } else { x })
}
