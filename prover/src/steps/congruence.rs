//! (X + a)^n = X^n + a in (Z/n)[X] / f(X^r).

use aks_schema::{Digest, FORMAT};
use num_bigint::BigUint;
use sha2::{Digest as _, Sha256};

use crate::event::{Observer, Step};
use crate::math::{Extension, residue};
use crate::ring::{AnyPower, AnyRing, Kronecker, Polynomial};
use crate::{Error, Kernel};

/// A congruence that has been taken to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Finished {
    pub(crate) holds: bool,
    pub(crate) sha256: Digest,
}

/// What all the congruences of one proof share.
pub(crate) struct Congruences<'a> {
    n: &'a BigUint,
    ring: AnyRing,
    /// The hashed line, up to the value of a.
    heading: String,
    /// The d terms of X^n that may be other than 0, as (degree, coefficient).
    x_to_n: Vec<(usize, BigUint)>,
}

impl<'a> Congruences<'a> {
    pub(crate) fn new(
        n: &'a BigUint,
        polynomial: &Polynomial,
        largest_shift: u32,
        kernel: Kernel,
        observer: Observer<'_>,
    ) -> Result<Self, Error> {
        let (r, f) = (polynomial.r(), polynomial.entries().join(","));
        Ok(Self {
            n,
            x_to_n: x_to_n(n, polynomial, observer)?,
            ring: AnyRing::new(n, polynomial, largest_shift, kernel),
            heading: format!("{FORMAT} n={n} r={r} f={f} a="),
        })
    }

    /// Allocates the space in which one thread tests congruence after congruence.
    pub(crate) fn chain(&self) -> Chain<'_> {
        Chain {
            shared: self,
            power: self.ring.power(),
            bytes: Vec::new(),
            a: 0,
            left: 0,
        }
    }

    /// Whether these coefficients are those of X^n + a. It overwrites them.
    fn is_right_side(&self, coefficients: &mut [u8], a: u32) -> bool {
        let width = self.n.bits().div_ceil(8) as usize;
        let mut take = |degree: usize| {
            let bytes = &mut coefficients[degree * width..][..width];
            let value = BigUint::from_bytes_be(bytes);
            bytes.fill(0);
            value
        };
        let mut constant = BigUint::from(a);
        for (degree, coefficient) in &self.x_to_n {
            if *degree == 0 {
                constant += coefficient;
            } else if take(*degree) != *coefficient {
                return false;
            }
        }
        take(0) == constant % self.n && coefficients.iter().fold(0, |any, byte| any | byte) == 0
    }
}

/// The d terms of X^n that may be other than 0.
fn x_to_n(
    n: &BigUint,
    polynomial: &Polynomial,
    observer: Observer<'_>,
) -> Result<Vec<(usize, BigUint)>, Error> {
    let r = polynomial.r();
    let coefficients = match polynomial {
        Polynomial::Dense(f) => {
            Kronecker::new(n, f, 0).x_to_n(|| observer.progress(Step::Order, 0, 1))?
        }
        // X^n = X^(n mod r) · y^⌊n/r⌋, where y = X^r.
        Polynomial::Sparse { f, .. } => {
            // Where y = ±1, the whole power would take minutes for the longest n.
            let is_sign = matches!(f[..], [-1 | 1, 1]);
            let exponent = if is_sign { n / r % 2u8 } else { n / r };
            let small = Extension::new(n, f);
            let power = small.power(&small.y(), &exponent, observer)?;
            power.into_iter().map(|c| c.into_parts().1).collect()
        }
    };
    let degrees = (residue(n, r) as usize..).step_by(r as usize);
    Ok(degrees.zip(coefficients).collect())
}

/// A chain of squarings, which holds (X + a)^⌊n / 2^left⌋.
pub(crate) struct Chain<'a> {
    shared: &'a Congruences<'a>,
    power: AnyPower<'a>,
    bytes: Vec<u8>,
    a: u32,
    left: u64,
}

impl Chain<'_> {
    pub(crate) fn start(&mut self, a: u32) {
        self.power.set_linear(a);
        (self.a, self.left) = (a, self.shared.n.bits() - 1);
    }

    /// Goes on from what [`Self::coefficients`] gave when `left` squarings were to come.
    pub(crate) fn resume(&mut self, a: u32, left: u64, coefficients: Vec<u8>) {
        self.bytes = coefficients;
        self.power.set_bytes(&self.bytes);
        (self.a, self.left) = (a, left);
    }

    /// The squarings to come. The last of them is for [`Self::finish`].
    pub(crate) fn left(&self) -> u64 {
        self.left
    }

    pub(crate) fn coefficients(&mut self) -> &[u8] {
        self.power.write_bytes(&mut self.bytes);
        &self.bytes
    }

    pub(crate) fn advance(&mut self, parallel: bool) {
        self.left -= 1;
        self.power
            .square(self.shared.n.bit(self.left).then_some(self.a), parallel);
    }

    /// Does the last squaring, and compares the two sides.
    pub(crate) fn finish(&mut self, parallel: bool) -> Finished {
        assert_eq!(self.left, 1, "the digest needs (X + a)^⌊n/2⌋");
        let mut hash = Sha256::new();
        hash.update(format!("{}{}\n", self.shared.heading, self.a));
        hash.update(self.coefficients());
        self.advance(parallel);
        hash.update(self.coefficients());
        Finished {
            holds: self.shared.is_right_side(&mut self.bytes, self.a),
            sha256: Digest(hash.finalize().into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn congruences<'a>(n: &'a BigUint, r: u64, f: &[i64], a: u32) -> Congruences<'a> {
        let polynomial = Polynomial::Sparse { r, f: f.to_vec() };
        Congruences::new(n, &polynomial, a, Kernel::best(), Observer::SILENT).unwrap()
    }

    fn test(n: u32, r: u64, f: &[i64], a: u32) -> Finished {
        let n = n.into();
        let shared = congruences(&n, r, f, a);
        let mut chain = shared.chain();
        chain.start(a);
        while chain.left() > 1 {
            chain.advance(false);
        }
        chain.finish(false)
    }

    #[test]
    fn a_failure_has_the_digest_of_the_vector() {
        let sha256 = "b9672395a9e005c7b8c8192d6eec6f872909d7726dfb2ce6bd47d2808435a524"
            .parse()
            .unwrap();
        assert_eq!(
            test(100, 3, &[2, 1, 1], 7),
            Finished {
                holds: false,
                sha256
            }
        );
    }

    #[test]
    fn every_congruence_holds_for_a_prime() {
        // r = n puts X^n in the constant term, and a > n wraps round.
        for (n, r) in [(2, 3), (7, 7), (7, 2), (257, 5)] {
            for f in [&[-1, 1][..], &[3, 1], &[2, -1, 0, 1]] {
                assert!(
                    test(n, r, f, 1).holds && test(n, r, f, 300).holds,
                    "n = {n}, r = {r}, f = {f:?}"
                );
            }
        }
    }

    #[test]
    fn any_wrong_coefficient_is_noticed() {
        let n = 31u8.into();
        let shared = congruences(&n, 5, &[-1, 1], 4);
        let right = [4, 1, 0, 0, 0];
        assert!(shared.is_right_side(&mut right.clone(), 4));
        for degree in 0..5 {
            let mut wrong = right;
            wrong[degree] += 1;
            assert!(!shared.is_right_side(&mut wrong, 4), "degree {degree}");
        }
    }
}
