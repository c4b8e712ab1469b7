//! The ring (Z/n)[X] / g for any monic g, by Kronecker substitution. It is plain, and not tuned.
//!
//! A polynomial is *packed* into one integer, a coefficient to a slot, so that the product of two
//! such integers is the packed product. Dividing by g takes two more products: one by the
//! reciprocal of g, for the quotient, and one by g.

use std::mem;

use num_bigint::BigUint;
use num_traits::{One, Zero};

/// An element is its d coefficients, from the constant term up, each below n.
pub(crate) struct Kronecker {
    n: BigUint,
    d: usize,
    /// The 32-bit digits in a slot.
    slot: usize,
    largest_shift: u32,
    /// X^d − g, packed.
    tail: BigUint,
    /// ⌊X^(2d−1) / g⌋ with its coefficients reversed, packed.
    reciprocal: BigUint,
}

/// The bits that no slot overflows. A coefficient of a product is below d·n², and X + a makes it
/// a + 1 times that. [`Kronecker::evaluate`] and the division each add up to d·n² more.
pub(super) fn slot_bits(bits: u64, d: u64, largest_shift: u32) -> u64 {
    let growth = d * (u64::from(largest_shift) + 3);
    (2 * bits + u64::from(growth.ilog2()) + 1).next_multiple_of(32)
}

impl Kronecker {
    /// g has degree 2 or more, and coefficients below n. No X + a may have an a above
    /// `largest_shift`.
    pub(crate) fn new(n: &BigUint, g: &[BigUint], largest_shift: u32) -> Self {
        let d = g.len() - 1;
        let tail: Vec<BigUint> = g[..d].iter().map(|entry| (n - entry) % n).collect();
        let terms: Vec<usize> = (1..d).filter(|&j| !tail[d - j].is_zero()).collect();
        let mut reciprocal = vec![BigUint::one()];
        for i in 1..d {
            let earlier = terms.iter().take_while(|&&j| j <= i);
            let sum: BigUint = earlier.map(|&j| &tail[d - j] * &reciprocal[i - j]).sum();
            reciprocal.push(sum % n);
        }
        let slot = slot_bits(n.bits(), d as u64, largest_shift) as usize / 32;
        Self {
            n: n.clone(),
            d,
            slot,
            largest_shift,
            tail: pack(&tail, slot),
            reciprocal: pack(&reciprocal, slot),
        }
    }

    pub(super) fn n(&self) -> &BigUint {
        &self.n
    }

    /// The d slots from the one at `first` on, mod n.
    fn unpack(&self, packed: &BigUint, first: usize) -> Vec<BigUint> {
        let digits = packed.to_u32_digits();
        let slots = digits.chunks(self.slot).skip(first).take(self.d);
        let mut coefficients: Vec<BigUint> = slots
            .map(|slot| BigUint::from_slice(slot) % &self.n)
            .collect();
        coefficients.resize(self.d, BigUint::ZERO);
        coefficients
    }

    /// The element that a packed polynomial of degree below 2d stands for.
    fn reduce(&self, packed: BigUint) -> Vec<BigUint> {
        let reversed = |coefficients: Vec<BigUint>| pack(coefficients.iter().rev(), self.slot);
        let top = reversed(self.unpack(&packed, self.d));
        let quotient = reversed(self.unpack(&(top * &self.reciprocal), 0));
        self.unpack(&(packed + quotient * &self.tail), 0)
    }

    /// The element u·X + v.
    pub(crate) fn linear(&self, u: u32, v: u32) -> Vec<BigUint> {
        self.unpack(&pack(&[v.into(), u.into()], self.slot), 0)
    }

    pub(crate) fn multiply(&self, left: &[BigUint], right: &[BigUint]) -> Vec<BigUint> {
        self.reduce(pack(left, self.slot) * pack(right, self.slot))
    }

    pub(crate) fn subtract(&self, left: &[BigUint], right: &[BigUint]) -> Vec<BigUint> {
        let difference = |(x, z)| (&self.n + x - z) % &self.n;
        left.iter().zip(right).map(difference).collect()
    }

    /// The square, times X + a if `times` is `Some(a)`.
    pub(crate) fn square(&self, element: &[BigUint], times: Option<u32>) -> Vec<BigUint> {
        let packed = pack(element, self.slot);
        let square = &packed * &packed;
        self.reduce(match times {
            None => square,
            Some(a) => {
                assert!(a <= self.largest_shift, "the slots are too short for a");
                &square * a + (square << (32 * self.slot))
            }
        })
    }

    /// X^n. Here and below, `go_on` is asked between two products, and may end the work.
    pub(crate) fn x_to_n<E>(&self, go_on: impl Fn() -> Result<(), E>) -> Result<Vec<BigUint>, E> {
        let mut bits = (0..self.n.bits()).rev();
        bits.try_fold(self.linear(0, 1), |power, bit| {
            go_on().map(|()| self.square(&power, self.n.bit(bit).then_some(0)))
        })
    }

    /// The value at `point` of a polynomial of degree at most d. By Horner's rule in a power of the
    /// point, it takes about 2·√d products.
    pub(crate) fn evaluate<E>(
        &self,
        polynomial: &[BigUint],
        point: &[BigUint],
        go_on: impl Fn() -> Result<(), E>,
    ) -> Result<Vec<BigUint>, E> {
        let point = pack(point, self.slot);
        let (mut powers, mut stride) = (Vec::new(), BigUint::one());
        for _ in 0..polynomial.len().isqrt() {
            go_on()?;
            let next = pack(&self.reduce(&stride * &point), self.slot);
            powers.push(mem::replace(&mut stride, next));
        }
        let mut blocks = polynomial.chunks(powers.len()).rev();
        blocks.try_fold(self.linear(0, 0), |value, block| {
            go_on()?;
            let terms = block.iter().zip(&powers).map(|(c, power)| c * power);
            Ok(self.reduce(pack(&value, self.slot) * &stride + terms.sum::<BigUint>()))
        })
    }
}

fn pack<'a>(coefficients: impl IntoIterator<Item = &'a BigUint>, slot: usize) -> BigUint {
    let mut digits = Vec::new();
    for (degree, coefficient) in coefficients.into_iter().enumerate() {
        digits.resize(degree * slot, 0);
        digits.extend(coefficient.iter_u32_digits());
    }
    BigUint::new(digits)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::ring::reference::Reference;

    /// With g = X^d + … + X + 1 and every coefficient n − 1, the slots are as full as can be.
    #[test]
    fn it_agrees_with_the_schoolbook_on_both_sides_of_each_slot_size() {
        let mut state = 1u64;
        let mut random = move || {
            state = state.wrapping_mul(6_364_136_223_846_793_005) | 1;
            (state >> 34) as i64 - (1 << 29)
        };
        let never = || Ok::<(), ()>(());
        for (bits, d) in (2..70).flat_map(|bits| [2, 3, 4, 17].map(|d| (bits, d))) {
            let n = (BigUint::one() << bits) - 1u8;
            for (extreme, a) in [(true, u32::MAX), (true, 1), (false, 1000)] {
                let mut entry = |fixed: i64| if extreme { fixed } else { random() };
                let f: Vec<i64> = (0..d).map(|_| entry(1)).chain([1]).collect();
                let plain = Reference::new(&n, 1, &f);
                let element = |entries: &[i64]| {
                    plain.reduce(entries.iter().map(|&c| BigInt::from(c)).collect())
                };
                let g = [element(&f[..d]), vec![BigUint::one()]].concat();
                let ring = Kronecker::new(&n, &g, a);
                let [x, z] = [(); 2].map(|()| element(&Vec::from_iter((0..d).map(|_| entry(-1)))));

                assert_eq!(ring.multiply(&x, &z), plain.multiply(&x, &z));
                assert_eq!(ring.linear(1, a), element(&[a.into(), 1]));
                assert_eq!(
                    ring.square(&x, Some(a)),
                    plain.multiply(&plain.multiply(&x, &x), &ring.linear(1, a))
                );
                assert_eq!(ring.x_to_n(never), Ok(plain.power(&element(&[0, 1]), &n)));
                let horner = z.iter().rev().fold(element(&[]), |value, c| {
                    let mut value = plain.multiply(&value, &x);
                    value[0] = (&value[0] + c) % &n;
                    value
                });
                assert_eq!(ring.evaluate(&z, &x, never), Ok(horner));
            }
        }
    }
}
