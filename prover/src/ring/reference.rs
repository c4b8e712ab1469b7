//! The ring (Z/n)[X] / f(X^r) by schoolbook arithmetic: what the kernel computes, said plainly.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

/// An element is its r·d coefficients, from the constant term up, each below n.
pub(crate) struct Reference {
    n: BigInt,
    r: usize,
    f: Vec<i64>,
}

impl Reference {
    pub(crate) fn new(n: &BigUint, r: usize, f: &[i64]) -> Self {
        Self {
            n: n.clone().into(),
            r,
            f: f.to_vec(),
        }
    }

    /// The element that an integer polynomial of any degree stands for.
    pub(crate) fn reduce(&self, mut polynomial: Vec<BigInt>) -> Vec<BigUint> {
        let d = self.f.len() - 1;
        let len = self.r * d;
        for high in (len..polynomial.len()).rev() {
            let lead = polynomial[high].mod_floor(&self.n);
            for (j, coefficient) in self.f[..d].iter().enumerate() {
                polynomial[high - len + j * self.r] -= &lead * coefficient;
            }
        }
        polynomial.resize(len, BigInt::ZERO);
        polynomial
            .iter()
            .map(|c| c.mod_floor(&self.n).into_parts().1)
            .collect()
    }

    pub(crate) fn multiply(&self, left: &[BigUint], right: &[BigUint]) -> Vec<BigUint> {
        let mut product = vec![BigUint::ZERO; left.len() + right.len()];
        for (i, x) in left.iter().enumerate() {
            for (j, y) in right.iter().enumerate() {
                product[i + j] += x * y;
            }
        }
        self.reduce(product.into_iter().map(BigInt::from).collect())
    }

    pub(crate) fn power(&self, base: &[BigUint], exponent: &BigUint) -> Vec<BigUint> {
        let mut result = self.reduce(vec![1.into()]);
        for bit in (0..exponent.bits()).rev() {
            result = self.multiply(&result, &result);
            if exponent.bit(bit) {
                result = self.multiply(&result, base);
            }
        }
        result
    }
}
