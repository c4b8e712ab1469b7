//! Products of integers of a great many words, by the ring's transform.

mod convolution;

use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;
use num_traits::One;

use crate::Kernel;
use convolution::{Build, Convolution, DIGIT_BITS, LEAST_DIGITS, MOST_DIGITS, Spectrum};

/// With a factor shorter than this, num-bigint is quicker.
const LEAST_BITS: u64 = 6000;

pub(crate) struct LongProducts {
    kernel: Kernel,
    /// The tables for the longest product so far.
    tables: Mutex<Option<Arc<dyn Convolution>>>,
}

/// Shortens numbers modulo an odd m, and divides them by some power of two on the way.
pub(crate) struct Shortener {
    tables: Arc<dyn Convolution>,
    /// The digits that one product takes off the low end.
    step: usize,
    /// 1 / 2^(the bits of a step), mod m.
    factor: Spectrum,
}

fn digits_in(x: &BigUint) -> usize {
    x.bits().div_ceil(DIGIT_BITS.into()) as usize
}

fn digits_of(x: &BigUint) -> impl ExactSizeIterator<Item = u64> {
    let (mut words, mut pending, mut bits) = (x.iter_u64_digits(), 0u128, 0);
    (0..digits_in(x)).map(move |_| {
        if bits < DIGIT_BITS {
            pending |= u128::from(words.next().unwrap_or(0)) << bits;
            bits += u64::BITS;
        }
        let digit = pending as u64 & ((1 << DIGIT_BITS) - 1);
        (pending, bits) = (pending >> DIGIT_BITS, bits - DIGIT_BITS);
        digit
    })
}

/// Four digits make five words of 32 bits, and a transform has a multiple of four.
fn from_digits(digits: &[u64]) -> BigUint {
    let words = |&[a, b, c, d]: &[u64; 4]| {
        [
            a,
            a >> 32 | b << 8,
            b >> 24 | c << 16,
            c >> 16 | d << 24,
            d >> 8,
        ]
        .map(|word| word as u32)
    };
    BigUint::new(digits.as_chunks().0.iter().flat_map(words).collect())
}

fn low_bits(x: &BigUint, bits: u64) -> BigUint {
    x & ((BigUint::one() << bits) - 1u8)
}

impl LongProducts {
    pub(crate) fn new(kernel: Kernel) -> Self {
        let tables = Mutex::new(None);
        Self { kernel, tables }
    }

    fn tables(&self, digits: usize) -> Arc<dyn Convolution> {
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        tables.take_if(|tables| tables.digits() < digits);
        let build = || {
            self.kernel
                .run(Build(digits))
                .expect("the CPU has the kernel")
        };
        Arc::clone(tables.get_or_insert_with(build))
    }

    pub(crate) fn multiply(&self, x: &BigUint, y: &BigUint) -> BigUint {
        let size = (digits_in(x) + digits_in(y)).next_power_of_two();
        if x.bits().min(y.bits()) < LEAST_BITS || size > MOST_DIGITS {
            return x * y;
        }
        let (tables, mut product) = (self.tables(size), vec![0; size]);
        let spectrum = tables.spectrum(&digits_of(y).collect::<Vec<_>>(), size);
        let digits: Vec<_> = digits_of(x).collect();
        tables.add_product(&mut product, &digits, &spectrum, &mut Vec::new());
        from_digits(&product)
    }

    pub(crate) fn product_of(&self, factors: &[BigUint]) -> BigUint {
        if factors.len() <= 2 {
            return factors
                .iter()
                .fold(BigUint::one(), |x, y| self.multiply(&x, y));
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        self.multiply(&self.product_of(left), &self.product_of(right))
    }

    /// −1/m mod 2^bits, by Newton's iteration.
    fn negated_inverse(&self, m: &BigUint, bits: u64) -> BigUint {
        if bits == 1 {
            return BigUint::one();
        }
        let known = bits.div_ceil(2);
        let half = self.negated_inverse(m, known);
        let error = (self.multiply(&low_bits(m, bits), &half) + 1u8) >> known;
        let next = self.multiply(&low_bits(&error, known), &half);
        half + (low_bits(&next, bits - known) << known)
    }

    /// For an odd m that fills at most half of the longest transform.
    pub(crate) fn shortener(&self, m: &BigUint) -> Shortener {
        let size = (2 * digits_in(m)).next_power_of_two().max(LEAST_DIGITS);
        let (tables, step) = (self.tables(size), size - digits_in(m));
        let bits = step as u64 * u64::from(DIGIT_BITS);
        let factor = (self.multiply(m, &self.negated_inverse(m, bits)) + 1u8) >> bits;
        let factor = tables.spectrum(&digits_of(&factor).collect::<Vec<_>>(), size);
        Shortener {
            tables,
            step,
            factor,
        }
    }
}

impl Shortener {
    /// The result is less than four times as long as m, or else as short as the shortest transform.
    ///
    /// Let B be 2 to the bits of a step. Each step adds digits of x to the sum, and divides it by B,
    /// by multiplying its low digits by the factor, which is below m. So the sum stays below B·(m + 1), and fits.
    pub(crate) fn apply(&self, x: &BigUint) -> BigUint {
        let (size, mut digits) = (self.factor.digits(), digits_of(x));
        let (mut sum, mut low, mut work) = (vec![0; size], Vec::new(), Vec::new());
        while digits.len() > size {
            let mut carry = 0;
            low.clear();
            low.extend(sum.drain(..self.step).zip(&mut digits).map(|(x, y)| {
                let total = x + y + carry;
                carry = total >> DIGIT_BITS;
                total & ((1 << DIGIT_BITS) - 1)
            }));
            sum.resize(size, 0);
            sum[0] += carry;
            self.tables
                .add_product(&mut sum, &low, &self.factor, &mut work);
        }
        let mut top: Vec<_> = digits.collect();
        top.resize(size, 0);
        from_digits(&sum) + from_digits(&top)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::descent::seeded;

    fn each() -> impl Iterator<Item = LongProducts> {
        let kernels = Kernel::ALL
            .into_iter()
            .filter(|kernel| kernel.is_available());
        kernels.map(LongProducts::new)
    }

    fn ones(bits: u64) -> BigUint {
        (BigUint::one() << bits) - 1u8
    }

    #[test]
    fn products_are_those_of_num_bigint_on_both_sides_of_each_size() {
        for long in each() {
            for bits in (8..14).flat_map(|log| [40 << log, (40 << log) + 1]) {
                for [x, y] in [[ones(bits), ones(bits)], [seeded(bits, 0), seeded(7000, 1)]] {
                    assert!(
                        long.multiply(&x, &y) == x * y,
                        "{bits} bits by {}",
                        long.kernel
                    );
                }
            }
        }
    }

    #[test]
    fn the_longest_product_has_room_for_its_fullest_column() {
        let bits = MOST_DIGITS as u64 / 2 * u64::from(DIGIT_BITS);
        let square = LongProducts::new(Kernel::best()).multiply(&ones(bits), &ones(bits));
        assert!(square == ones(2 * bits) - (ones(bits) << 1u8));
    }

    #[test]
    fn shortening_only_divides_by_a_power_of_two() {
        for long in each() {
            for m in [3u8.into(), ones(10_240), seeded(10_241, 0) | ones(1)] {
                let shortener = long.shortener(&m);
                let (step, size) = (shortener.step, shortener.factor.digits());
                for x in [ones(200_000), seeded(150_001, 1), seeded(100, 2)] {
                    let short = shortener.apply(&x);
                    assert!(digits_in(&short) <= size + 1);
                    let steps = digits_in(&x).saturating_sub(size).div_ceil(step);
                    assert!((short << (40 * step * steps)) % &m == x % &m);
                }
            }
        }
    }
}
