//! The length of a transform, the digits that it multiplies exactly, and its roots of unity.
//!
//! # Why the rounding is exact
//!
//! Let u = 2^−53, the relative error of one operation. By Percival's argument (Math. Comp. 72, 2003),
//! each coefficient of a product x·y is off by less than E·u·‖x‖·‖y‖. Here E is the sum of the
//! relative errors of all passes: in the 2-norm for the two forward transforms, and along one path
//! for the inverse. In units of u:
//!
//! - a product with a root costs 2 with FMA, and the root's own rounding just over 1;
//! - each level of additions costs 1, so a pass of radix 2 has one more and of radix 4 two more;
//! - the sums of radix 3 cost 4 in the 2-norm, and 5.1 along a path;
//! - the scalings by √c cost 7 in all, and each product that is added to a sum 3.
//!
//! [`Plan::error`] adds these up, and a plan takes only digits for which the result is below 1/2.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

/// The points of a transform. Lengths with a factor of 5 or 7 are hardly quicker than the next of these.
const LENGTHS: [usize; 8] = [96, 128, 192, 256, 384, 512, 768, 1024];
/// With shorter digits, a carry would reach further than `Digits::carry` follows it.
const DIGIT_BITS: std::ops::RangeInclusive<u64> = 15..=20;
const ROOT_ERROR: f64 = 3.05;
/// Mod X^L + 2, digit j counts 2^(j/L) times. That raises ‖x‖·‖y‖ by at most 3/ln 4. This also
/// covers the product with N, which mod X^L + 1 is one more term, and digits slightly past B/2.
const WEIGHT: f64 = 2.17;

/// The real and imaginary parts.
pub(super) type Root = [f64; 2];

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// The complex points. Each holds two digits.
    pub(super) points: usize,
    pub(super) digit_bits: u64,
}

/// Each block of the pass is a polynomial mod X^(radix·stride) − w^radix, and becomes one mod
/// X^stride − w·ρ for each root of unity ρ.
pub(super) struct Pass {
    pub(super) radix: usize,
    pub(super) stride: usize,
    /// For each block, w to w^(radix − 1); and the same for 1/w.
    pub(super) roots: [Vec<Root>; 2],
}

/// The transform mod X^L + c. It takes X^(L/2) for i·√c.
pub(super) struct Tables {
    pub(super) c: u8,
    pub(super) passes: Vec<Pass>,
}

impl Plan {
    /// The shortest that holds so many bits, and is exact for a sum of so many products.
    pub(super) fn new(bits: u64, terms: usize) -> Option<Self> {
        let with_digits = |points: usize| {
            let digit_bits = bits.div_ceil(2 * points as u64).max(*DIGIT_BITS.start());
            Self { points, digit_bits }
        };
        let is_exact =
            |plan: &Self| DIGIT_BITS.contains(&plan.digit_bits) && plan.error(terms) < 0.5;
        LENGTHS.into_iter().map(with_digits).find(is_exact)
    }

    /// The bits in all the digits.
    pub(super) fn bits(self) -> u64 {
        2 * self.points as u64 * self.digit_bits
    }

    /// A bound on the error of a coefficient, in a sum of so many products.
    pub(super) fn error(self, terms: usize) -> f64 {
        let sums = |radix: usize| match radix {
            3 => 4.0 + 4.0 + 5.1,
            _ => 3.0 * f64::from(radix.ilog2()),
        };
        let passes = self.radices().into_iter();
        let passes: f64 = passes.map(|radix| 3.0 * ROOT_ERROR + sums(radix)).sum();
        let units = passes + 7.0 + 3.0 * terms as f64;
        let norms =
            WEIGHT * (2 * self.points * terms) as f64 * (1u64 << (2 * self.digit_bits - 2)) as f64;
        units * norms * f64::EPSILON / 2.0
    }

    /// The last two are 4.
    fn radices(self) -> Vec<usize> {
        let twos = self.points.trailing_zeros() as usize;
        let first = [self.points >> twos, 1 << (twos % 2)];
        let first = first.into_iter().filter(|&radix| radix > 1);
        first.chain(std::iter::repeat_n(4, twos / 2)).collect()
    }

    /// For c = 1 or 2. They are made once.
    pub(super) fn tables(self, c: u8) -> Arc<Tables> {
        static MADE: Mutex<BTreeMap<(usize, u8), Arc<Tables>>> = Mutex::new(BTreeMap::new());
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = made.entry((self.points, c));
        Arc::clone(entry.or_insert_with(|| Arc::new(self.make_tables(c))))
    }

    fn make_tables(self, c: u8) -> Tables {
        let points = self.points as i128;
        // The block j, of n points, is mod X^n − c^(n/L)·e^(2πi·j·n/2L).
        let (mut blocks, mut stride, mut passes) = (vec![1], self.points, Vec::new());
        for radix in self.radices() {
            stride /= radix;
            let (n, parts) = (stride as i128, radix as i128);
            let roots = [1, -1].map(|sign| {
                let powers = |&j: &i128| (1..parts).map(move |s| (sign * s * n, j));
                let root = |(k, j)| exponential(k * i128::from(c - 1), k * j, points);
                blocks.iter().flat_map(powers).map(root).collect()
            });
            passes.push(Pass {
                radix,
                stride,
                roots,
            });
            let step = 4 * points / (n * parts);
            blocks = Vec::from_iter(
                blocks
                    .iter()
                    .flat_map(|j| (0..parts).map(move |k| j + k * step)),
            );
        }
        Tables { c, passes }
    }
}

/// √2^(halves/over)·i^(quarters/over), for |halves| ≤ over. It is summed in integers, to 62 binary
/// places, so that its accuracy does not rest on the platform's sine.
pub(super) fn exponential(halves: i128, quarters: i128, over: i128) -> Root {
    const PLACES: u32 = 62;
    const HALF_LN_2: i128 = 0x162e_42fe_fa39_ef35;
    const HALF_PI: i128 = 0x6487_ed51_10b4_611a;
    let turns = (2 * quarters + over).div_euclid(2 * over);
    let (x, y) = (
        HALF_LN_2 * halves / over,
        HALF_PI * (quarters - turns * over) / over,
    );
    let [re, im] = (1..24).rev().fold([1 << PLACES, 0], |[re, im], k| {
        let [re, im] = [x * re - y * im, x * im + y * re].map(|part| (part >> PLACES) / k);
        [re + (1 << PLACES), im]
    });
    let turned = (0..turns.rem_euclid(4)).fold([re, im], |[re, im], _| [-im, re]);
    turned.map(|part| part as f64 / (1u64 << PLACES) as f64)
}
