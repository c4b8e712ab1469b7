//! Long powers and Lucas sequences mod one odd number, of any length that a certificate allows.
//!
//! The batches of `descent` give each lane a number of its own. Here there is only one, so the
//! lanes share its products.

mod columns;
mod reduction;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use num_bigint::BigUint;

use crate::lanes::{LIMB_BITS, LIMB_MASK};
use crate::math::{from_limbs, limbs_of};
use crate::{Error, Kernel};
use columns::Columns;
use reduction::Reduction;

/// Up to this length the lanes cost more to fill than they save.
const SHORT_BITS: u64 = 1024;
/// The products between two reports.
const REPORT_EVERY: u64 = 256;

/// Hears how many products are done, and fails if the run is cancelled.
pub(crate) type Report<'a> = &'a (dyn Fn(u64) -> Result<(), Error> + Sync);

/// The limbs of x·R mod N, below N, where R is 2 to the length of all the limbs.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Residue(Vec<u64>);

pub(crate) struct Modulus<'a> {
    n: &'a BigUint,
    limbs: Vec<u64>,
    reduction: Reduction,
    kernel: Kernel,
    products: AtomicU64,
    report: Report<'a>,
}

fn padded(x: &BigUint, count: usize) -> Vec<u64> {
    let mut limbs = limbs_of(x);
    limbs.resize(count, 0);
    limbs
}

fn is_below(x: &[u64], y: &[u64]) -> bool {
    x.iter().rev().lt(y.iter().rev())
}

/// Replaces x by x + sign·y, mod R.
fn add(x: &mut [u64], sign: i64, y: &[u64]) {
    let mut carry = 0;
    for (x, y) in x.iter_mut().zip(y) {
        let total = x.cast_signed() + sign * y.cast_signed() + carry;
        (*x, carry) = (total.cast_unsigned() & LIMB_MASK, total >> LIMB_BITS);
    }
}

impl<'a> Modulus<'a> {
    /// For an odd n.
    pub(crate) fn new(n: &'a BigUint, kernel: Kernel, report: Report<'a>) -> Self {
        let count = (n.bits() + 2).div_ceil(LIMB_BITS.into()).max(2);
        let limbs = padded(n, count as usize);
        Self {
            n,
            reduction: Reduction::new(n, &limbs),
            limbs,
            kernel,
            products: AtomicU64::new(0),
            report,
        }
    }

    /// Whether a product needs no long reduction, and so takes a third of the time.
    pub(crate) fn is_sparse(&self) -> bool {
        matches!(self.reduction, Reduction::Sparse { .. })
    }

    pub(crate) fn enter(&self, x: impl Into<BigUint>) -> Residue {
        let count = self.limbs.len();
        let scaled = x.into() << (count as u64 * u64::from(LIMB_BITS));
        Residue(padded(&(scaled % self.n), count))
    }

    /// The least value of x.
    pub(crate) fn leave(&self, x: &Residue) -> BigUint {
        let mut columns = x.0.clone();
        columns.resize(2 * self.limbs.len(), 0);
        from_limbs(self.reduce(columns).0.into_iter())
    }

    fn multiply(&self, columns: Columns<'_>) -> Vec<u64> {
        self.kernel.run(columns).expect("the CPU has the kernel")
    }

    fn reduce(&self, columns: Vec<u64>) -> Residue {
        let multiply = |columns: Columns<'_>| self.multiply(columns);
        let mut limbs = self.reduction.apply(columns, &self.limbs, multiply);
        if !is_below(&limbs, &self.limbs) {
            add(&mut limbs, -1, &self.limbs);
        }
        Residue(limbs)
    }

    fn product(&self, columns: Columns<'_>) -> Result<Residue, Error> {
        let done = self.products.fetch_add(1, Relaxed) + 1;
        if done.is_multiple_of(REPORT_EVERY) {
            (self.report)(done)?;
        }
        Ok(self.reduce(self.multiply(columns)))
    }

    pub(crate) fn mul(&self, x: &Residue, y: &Residue) -> Result<Residue, Error> {
        self.product(Columns::Product(&x.0, &y.0, 0..2 * x.0.len()))
    }

    pub(crate) fn square(&self, x: &Residue) -> Result<Residue, Error> {
        self.product(Columns::Square(&x.0))
    }

    pub(crate) fn sub(&self, mut x: Residue, y: &Residue) -> Residue {
        if is_below(&x.0, &y.0) {
            add(&mut x.0, 1, &self.limbs);
        }
        add(&mut x.0, -1, &y.0);
        x
    }

    /// x^k for k ≥ 1, by a sliding window.
    pub(crate) fn power(&self, x: &Residue, k: &BigUint) -> Result<Residue, Error> {
        if self.n.bits() <= SHORT_BITS {
            return Ok(self.enter(self.leave(x).modpow(k, self.n)));
        }
        let window = u64::from(k.count_ones().ilog2() * 2 / 3).max(1);
        let mut odd_powers = vec![x.clone()];
        if window > 1 {
            let square = self.square(x)?;
            for i in 1..1 << (window - 1) {
                odd_powers.push(self.mul(&odd_powers[i - 1], &square)?);
            }
        }
        let (mut power, mut left) = (x.clone(), k.bits() - 1);
        while left > 0 {
            let reach = if k.bit(left - 1) { window } else { 1 };
            let lowest = (left.saturating_sub(reach)..left).find(|&bit| k.bit(bit));
            let mut digit = 0;
            for bit in (lowest.unwrap_or(left - 1)..left).rev() {
                power = self.square(&power)?;
                (digit, left) = (2 * digit + usize::from(k.bit(bit)), bit);
            }
            if digit > 0 {
                power = self.mul(&power, &odd_powers[digit / 2])?;
            }
        }
        Ok(power)
    }

    /// V_k for k ≥ 1, where V_0 = 2, V_1 = trace and V_(k+1) = trace·V_k − V_(k−1).
    pub(crate) fn lucas(&self, trace: &Residue, k: &BigUint) -> Result<Residue, Error> {
        let (two, twos) = (self.enter(2u8), k.trailing_zeros().unwrap_or(0));
        let doubled = |v: &Residue| Ok::<_, Error>(self.sub(self.square(v)?, &two));
        let (mut v, mut next) = (two.clone(), trace.clone());
        for bit in (twos..k.bits()).rev() {
            let between = self.sub(self.mul(&v, &next)?, trace);
            (v, next) = match k.bit(bit) {
                true => (between, doubled(&next)?),
                false => (doubled(&v)?, between),
            };
        }
        (0..twos).try_fold(v, |v, _| doubled(&v))
    }
}
