//! The polynomial f(X^r), modulo which a ring works.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

/// f is monic, and its coefficients go from the constant term up.
#[derive(Clone, Debug)]
pub(crate) enum Polynomial {
    /// r is at least 2, and the coefficients of f are small.
    Sparse { r: u64, f: Vec<i64> },
    /// r is 1, and the coefficients are any residues mod n.
    Dense(Vec<BigUint>),
}

impl Polynomial {
    pub(crate) fn r(&self) -> u64 {
        match self {
            Self::Sparse { r, .. } => *r,
            Self::Dense(_) => 1,
        }
    }

    pub(crate) fn d(&self) -> u64 {
        match self {
            Self::Sparse { f, .. } => f.len() as u64 - 1,
            Self::Dense(f) => f.len() as u64 - 1,
        }
    }

    /// The coefficients of f if they are small, and otherwise none.
    pub(crate) fn small_f(&self) -> &[i64] {
        match self {
            Self::Sparse { f, .. } => f,
            Self::Dense(_) => &[],
        }
    }

    /// The coefficients of f in decimal.
    pub(crate) fn entries(&self) -> Vec<String> {
        match self {
            Self::Sparse { f, .. } => f.iter().map(i64::to_string).collect(),
            Self::Dense(f) => f.iter().map(BigUint::to_string).collect(),
        }
    }

    /// All r·d + 1 coefficients of f(X^r), mod n.
    pub(super) fn expanded(&self, n: &BigUint) -> Vec<BigUint> {
        match self {
            Self::Dense(f) => f.clone(),
            Self::Sparse { r, f } => {
                let n = BigInt::from(n.clone());
                let mut all = vec![BigUint::ZERO; (r * self.d()) as usize + 1];
                for (place, &entry) in all.iter_mut().step_by(*r as usize).zip(f) {
                    *place = BigInt::from(entry).mod_floor(&n).into_parts().1;
                }
                all
            }
        }
    }
}
