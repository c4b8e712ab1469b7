//! The small ring R = (Z/n)[y] / f(y), in which `kummer` chooses f.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use crate::Error;
use crate::event::{Observer, Step};

/// An element is its d coefficients, from the constant term up, each in 0..n.
pub(crate) struct Extension<'a> {
    n: BigInt,
    /// f without its leading 1.
    low: &'a [i64],
}

impl<'a> Extension<'a> {
    pub(crate) fn new(n: &BigUint, f: &'a [i64]) -> Self {
        Self {
            n: n.clone().into(),
            low: &f[..f.len() - 1],
        }
    }

    /// The element that a polynomial of any degree stands for.
    fn reduce(&self, mut polynomial: Vec<BigInt>) -> Vec<BigInt> {
        let d = self.low.len();
        while polynomial.len() > d {
            let lead = polynomial.pop().expect("longer than d");
            let start = polynomial.len() - d;
            for (entry, &coefficient) in polynomial[start..].iter_mut().zip(self.low) {
                if coefficient != 0 {
                    *entry -= &lead * coefficient;
                }
            }
        }
        polynomial.resize(d, BigInt::ZERO);
        for entry in &mut polynomial {
            *entry = entry.mod_floor(&self.n);
        }
        polynomial
    }

    pub(crate) fn one(&self) -> Vec<BigInt> {
        self.reduce(vec![1.into()])
    }

    pub(crate) fn y(&self) -> Vec<BigInt> {
        self.reduce(vec![0.into(), 1.into()])
    }

    pub(crate) fn subtract(&self, left: &[BigInt], right: &[BigInt]) -> Vec<BigInt> {
        self.reduce(left.iter().zip(right).map(|(x, z)| x - z).collect())
    }

    pub(crate) fn multiply(&self, left: &[BigInt], right: &[BigInt]) -> Vec<BigInt> {
        let mut product = vec![BigInt::ZERO; left.len() + right.len() - 1];
        for (j, z) in right.iter().enumerate().filter(|(_, z)| !z.is_zero()) {
            for (entry, x) in product[j..].iter_mut().zip(left) {
                *entry += x * z;
            }
        }
        self.reduce(product)
    }

    /// base^exponent. It can take seconds, so it lets the caller cancel, as a part of `order`.
    pub(crate) fn power(
        &self,
        base: &[BigInt],
        exponent: &BigUint,
        observer: Observer<'_>,
    ) -> Result<Vec<BigInt>, Error> {
        if let [scalar] = base {
            return Ok(vec![scalar.modpow(&exponent.clone().into(), &self.n)]);
        }
        let mut power = self.one();
        for bit in (0..exponent.bits()).rev() {
            power = self.multiply(&power, &power);
            if exponent.bit(bit) {
                power = self.multiply(&power, base);
            }
            if bit % 1024 == 1023 {
                observer.progress(Step::Order, 0, 1)?;
            }
        }
        Ok(power)
    }

    /// The value of an integer polynomial at a point of R.
    pub(crate) fn evaluate(&self, polynomial: &[BigInt], point: &[BigInt]) -> Vec<BigInt> {
        polynomial
            .iter()
            .rev()
            .fold(self.reduce(Vec::new()), |value, coefficient| {
                let mut value = self.multiply(&value, point);
                value[0] = (&value[0] + coefficient).mod_floor(&self.n);
                value
            })
    }

    /// The inverse of z, given y^n. It is always found if R is a field and z ≠ 0, and never wrong.
    ///
    /// In a field, the product of z and its other conjugates is its norm, which lies in Z/n.
    pub(crate) fn inverse(&self, z: &[BigInt], y_to_n: &[BigInt]) -> Option<Vec<BigInt>> {
        let mut conjugate = z.to_vec();
        let mut others = self.one();
        for _ in 1..self.low.len() {
            conjugate = self.evaluate(&conjugate, y_to_n);
            others = self.multiply(&others, &conjugate);
        }
        let norm = self.multiply(z, &others);
        let inverse = self.multiply(&others, &[norm[0].modinv(&self.n)?]);
        (self.multiply(z, &inverse) == self.one()).then_some(inverse)
    }
}
