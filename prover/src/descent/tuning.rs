//! The numbers that steer the search, from the length of N alone.
//!
//! They decide which links are found, so they never depend on the machine, and use only the
//! operations on floats that every platform rounds alike. Times are rough nanoseconds.

use super::class_field::forms::factors;
use super::class_field::tower::is_cube_root;

/// The longest N from which the search looks for curves.
pub(crate) const SEARCH_BITS: u64 = 16_384;
/// The F of a `lucas` link is chosen so much longer than it must be, since an element may fall short.
pub(super) const SPARE_BITS: u64 = 48;
/// The largest d that the search reaches. Its table of class numbers takes 128 MiB.
pub(super) const LARGEST_D: u32 = 1 << 26;
/// The largest prime factor of a class number that the search uses.
const LARGEST_DEGREE: usize = 61;
/// How often a search widens before it gives up, and by how much.
pub(super) const WIDENINGS: u32 = 40;
/// From this widening on, a round tests the orders that it has before it looks for more. A typical N
/// seldom comes so far, but one of which no small prime is a square does at once.
pub(super) const SCARCE_FROM: u32 = 10;
const GROWTH: f64 = 1.3;
/// Counting the class numbers up to d takes d^1.5 steps, so d grows more slowly.
const GROWTH_OF_D: f64 = 1.2;

/// How far the search looks for discriminants.
pub(super) struct Reach {
    /// The prime discriminants whose square roots are taken.
    pub(super) roots: usize,
    pub(super) largest_d: u32,
    /// The most that a [`Price::pair`] may be.
    pub(super) price: f64,
}

/// Primes up to this power of two are taken out of the orders. Doubling it gains a bit in each link.
pub(super) fn smooth_limit(bits: u64) -> u64 {
    let limit = (bits * bits / 3).max(bits.pow(3) / 1400);
    1 << limit.clamp(1 << 10, 1 << 26).ilog2()
}

/// Primes up to here are looked for in N − 1 and N + 1.
pub(super) fn form_limit(bits: u64) -> u64 {
    (bits * bits / 4).clamp(1 << 8, 1 << 20)
}

/// How many orders one round finds. Like the next count, it fills whole batches.
pub(super) fn orders_per_round(bits: u64) -> usize {
    32 * bits.div_ceil(1024) as usize
}

/// How many of so many orders are tested. Testing only the best makes links longer, but as orders
/// grow dearer, fewer can be spared.
pub(super) fn tests_per_round(orders: usize, widening: u32) -> usize {
    let share = (0.22 + 0.06 * scale(GROWTH, widening)).min(1.0);
    ((share * orders as f64) as usize).next_multiple_of(8)
}

fn scale(growth: f64, widening: u32) -> f64 {
    (0..widening).fold(1.0, |scale, _| scale * growth)
}

fn power_time(bits: f64) -> f64 {
    let limbs = bits / 52.0 + 1.0;
    bits * (0.22 * limbs * limbs + 3.0 * limbs + 20.0)
}

pub(super) fn reach(bits: u64, widening: u32) -> Reach {
    let w = u64::from(widening);
    let most_d = (bits.pow(3) + 64).min(LARGEST_D.into());
    Reach {
        roots: (8 + bits / 256 + 4 * w + w * w / 2).next_multiple_of(8) as usize,
        largest_d: (40.0 * bits as f64 * scale(GROWTH_OF_D, widening)).min(most_d as f64) as u32,
        price: (0.6 * power_time(bits as f64) + 30_000.0) * scale(GROWTH, widening),
    }
}

/// What a discriminant costs.
#[derive(Clone, Copy)]
pub(super) struct Price {
    /// The time for a pair of orders, with its share of a curve, which is made only if it is used.
    pub(super) pair: f64,
    /// The time for that curve, as the bits of a descent that the same time would buy.
    pub(super) curve_bits: u64,
}

/// For −d with so many prime discriminants, and the class number h.
pub(super) fn price(bits: u64, d: u32, primes: usize, h: u16) -> Option<Price> {
    let (mut powers, mut largest) = (0, 1);
    for p in factors(h.into()) {
        // A root costs about 3p² powers. The rarer its degree, the more lanes idle beside it.
        powers += if p == 2 { 2 } else { p.min(12) * p * p };
        largest = p;
    }
    let (bits, h, root) = (bits as f64, f64::from(h), f64::from(d).sqrt());
    let tries = h / f64::from(1u32 << (primes - 1));
    let try_time = 2_000.0 + bits * (4.0 + bits / 600.0);

    let precision = 4.5 * root + 2.0 * h * f64::from(d.ilog2());
    let words = 2.0 + precision / if is_cube_root(d) { 192.0 } else { 64.0 };
    let product_time = 100.0 + 2.0 * words * (words * words.sqrt()).sqrt();
    let tower_time = (200.0 + 3.0 * h / largest as f64) * h * product_time;

    let pairs_per_link = 4.0 + bits / 28.0;
    let curve_time = powers as f64 * power_time(bits) + tower_time;
    let bit_time = (4.0 + bits / 500.0) * power_time(bits);
    (largest <= LARGEST_DEGREE).then_some(Price {
        pair: tries * try_time + curve_time / pairs_per_link,
        curve_bits: (curve_time / bit_time) as u64,
    })
}
