//! The tuned ring where it applies, and [`Kronecker`] elsewhere.

use num_bigint::BigUint;

use super::cost::is_tuned;
use super::{Kernel, Kronecker, Polynomial, Power, Ring};

pub(crate) enum AnyRing {
    Tuned(Ring),
    Plain(Kronecker),
}

impl AnyRing {
    /// A ring for powers of X + a, with no a above `largest_shift`.
    pub(crate) fn new(
        n: &BigUint,
        polynomial: &Polynomial,
        largest_shift: u32,
        kernel: Kernel,
    ) -> Self {
        let (r, f) = (polynomial.r(), polynomial.small_f());
        if is_tuned(n.bits(), r) {
            Self::Tuned(Ring::new(n, r as usize, f, largest_shift, kernel))
        } else {
            Self::Plain(Kronecker::new(n, &polynomial.expanded(n), largest_shift))
        }
    }

    pub(crate) fn power(&self) -> AnyPower<'_> {
        match self {
            Self::Tuned(ring) => AnyPower::Tuned(ring.power()),
            Self::Plain(ring) => AnyPower::Plain(ring, ring.linear(0, 1)),
        }
    }
}

/// Its methods are those of [`Power`].
pub(crate) enum AnyPower<'a> {
    Tuned(Power<'a>),
    Plain(&'a Kronecker, Vec<BigUint>),
}

impl AnyPower<'_> {
    pub(crate) fn set_linear(&mut self, a: u32) {
        match self {
            Self::Tuned(power) => power.set_linear(a),
            Self::Plain(ring, element) => *element = ring.linear(1, a),
        }
    }

    pub(crate) fn square(&mut self, times: Option<u32>, parallel: bool) {
        match self {
            Self::Tuned(power) => power.square(times, parallel),
            Self::Plain(ring, element) => *element = ring.square(element, times),
        }
    }

    pub(crate) fn write_bytes(&self, out: &mut Vec<u8>) {
        match self {
            Self::Tuned(power) => power.write_bytes(out),
            Self::Plain(ring, element) => {
                out.clear();
                for bytes in element.iter().map(BigUint::to_bytes_be) {
                    out.resize(out.len() + width(ring) - bytes.len(), 0);
                    out.extend(bytes);
                }
            }
        }
    }

    pub(crate) fn set_bytes(&mut self, bytes: &[u8]) {
        match self {
            Self::Tuned(power) => power.set_bytes(bytes),
            Self::Plain(ring, element) => {
                assert_eq!(bytes.len(), element.len() * width(ring));
                let coefficients = bytes.chunks(width(ring)).map(BigUint::from_bytes_be);
                *element = coefficients.collect();
            }
        }
    }
}

/// The bytes in a coefficient.
fn width(ring: &Kronecker) -> usize {
    ring.n().bits().div_ceil(8) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_rings_write_the_same_bytes_and_read_each_others() {
        let (n, a) = (BigUint::from(3u8).pow(47), u32::MAX);
        for (r, f) in [(2, vec![-1, 1]), (7, vec![1, 1]), (5, vec![3, -2, 0, 1])] {
            let polynomial = Polynomial::Sparse { r, f };
            let tuned = AnyRing::new(&n, &polynomial, a, Kernel::best());
            assert!(matches!(tuned, AnyRing::Tuned(_)));
            let plain = AnyRing::Plain(Kronecker::new(&n, &polynomial.expanded(&n), a));
            let mut powers = [tuned.power(), plain.power()];
            powers.iter_mut().for_each(|power| power.set_linear(a));
            for step in 0..12 {
                let [first, second] = powers.each_mut().map(|power| {
                    let mut bytes = vec![1];
                    power.square((step % 3 == 0).then_some(a), false);
                    power.write_bytes(&mut bytes);
                    power.set_linear(1);
                    power.set_bytes(&bytes);
                    bytes
                });
                assert_eq!(first, second, "r = {r}, step {step}");
            }
        }
    }
}
