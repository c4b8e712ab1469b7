//! Arithmetic mod several odd numbers at once, one in each lane.
//!
//! A residue x is held as x·R mod N, plus a small multiple of N. R is so far above N that nothing
//! is ever compared with N: each value carries a bound instead, and products bring it back to 2N.

use std::cell::RefCell;
use std::mem::take;

use num_bigint::BigUint;
use num_integer::Integer;

use super::limbs::InLimbs;
use super::products::{Products, Residues, Room};
use super::transform::InDigits;
use crate::Kernel;
use crate::lanes::LINE;

/// Enough to square a value of up to 256·N.
pub(super) const USUAL_ROOM: Room = Room {
    spare_bits: 16,
    terms: 1,
};
/// From this length on the transform is quicker than schoolbook, on a kernel that has doubles.
const TRANSFORM_BITS: u64 = 3100;

/// The moduli, at most one for each lane. Lanes that are left over repeat the last of them.
pub(crate) struct Batch<'a> {
    moduli: Vec<&'a BigUint>,
    width: usize,
    room: Room,
    products: RefCell<Box<dyn Products>>,
    /// The words of a value that is done with, for the next product.
    spare: RefCell<Vec<u64>>,
}

impl<'a> Batch<'a> {
    pub(crate) fn new(kernel: Kernel, moduli: impl IntoIterator<Item = &'a BigUint>) -> Self {
        Self::with_room(kernel, moduli.into_iter().collect(), USUAL_ROOM)
    }

    pub(super) fn with_room(kernel: Kernel, moduli: Vec<&'a BigUint>, room: Room) -> Self {
        let is_long = moduli.iter().any(|n| n.bits() >= TRANSFORM_BITS);
        let in_digits = is_long.then(|| kernel.run(InDigits(&moduli, room))?);
        let products = (in_digits.flatten())
            .or_else(|| kernel.run(InLimbs(&moduli, room)))
            .expect("the CPU has the kernel");
        Self::on(products, moduli, room)
    }

    pub(super) fn on(products: Box<dyn Products>, moduli: Vec<&'a BigUint>, room: Room) -> Self {
        let width = products.width();
        assert!(moduli.len() <= width && moduli.iter().all(|n| n.bit(0)));
        Self {
            moduli,
            width,
            room,
            products: RefCell::new(products),
            spare: RefCell::default(),
        }
    }

    /// Which of the moduli a lane works on.
    fn owner(&self, lane: usize) -> usize {
        lane.min(self.moduli.len() - 1)
    }

    fn spread(&self, value: impl Fn(usize) -> BigUint) -> Residues {
        let values = Vec::from_iter((0..self.moduli.len()).map(value));
        let words = self.products.borrow().spread(&values);
        Residues { words, bound: 1 }
    }

    /// The residues of `value(i)`, for each modulus i.
    pub(crate) fn enter(&self, value: impl Fn(usize) -> BigUint) -> Residues {
        self.spread(|i| value(i) * self.products.borrow().r() % self.moduli[i])
    }

    pub(crate) fn constant(&self, value: u8) -> Residues {
        self.enter(|_| value.into())
    }

    /// The least value of x for each modulus.
    pub(crate) fn leave(&self, x: &Residues) -> Vec<BigUint> {
        let plain = self.mul(x, &self.spread(|_| 1u8.into()));
        let least = |(lane, &n): (usize, &&BigUint)| {
            let value = self.products.borrow().lane(&plain.words, lane);
            value.mod_floor(&n.clone().into()).into_parts().1
        };
        self.moduli.iter().enumerate().map(least).collect()
    }

    /// The same x, made ready to be a factor many times.
    pub(crate) fn prepared(&self, mut x: Residues) -> Residues {
        self.products.borrow_mut().prepare(&mut x.words);
        x
    }

    /// The sum of the products, with a single reduction.
    pub(crate) fn dot(&self, pairs: &[[&Residues; 2]]) -> Residues {
        let bound: u64 = pairs.iter().map(|[x, y]| x.bound * y.bound).sum();
        let has_room = bound <= 1 << self.room.spare_bits && pairs.len() <= self.room.terms;
        assert!(has_room, "the sum must stay below R·N, and exact");
        let mut words = take(&mut *self.spare.borrow_mut());
        self.products.borrow_mut().dot(pairs, &mut words);
        Residues { words, bound: 2 }
    }

    pub(crate) fn mul(&self, x: &Residues, y: &Residues) -> Residues {
        self.dot(&[[x, y]])
    }

    pub(crate) fn square(&self, x: &Residues) -> Residues {
        self.dot(&[[x, x]])
    }

    /// As [`Self::square`], with no allocation in a loop.
    pub(crate) fn squared(&self, x: Residues) -> Residues {
        let square = self.square(&x);
        self.spare.replace(x.words);
        square
    }

    pub(crate) fn add(&self, mut x: Residues, y: &Residues) -> Residues {
        self.products.borrow().add(&mut x.words, &y.words);
        x.bound += y.bound;
        x
    }

    pub(crate) fn sub(&self, mut x: Residues, y: &Residues) -> Residues {
        let lent = y.bound.next_power_of_two();
        self.products.borrow().sub(&mut x.words, &y.words, lent);
        x.bound += lent;
        x
    }

    /// Multiplies by `factor(i)`, which is below 2^30, for each modulus i.
    pub(crate) fn scale(&self, mut x: Residues, factor: impl Fn(usize) -> u64) -> Residues {
        let mut factors = [0; LINE];
        for (lane, own) in factors[..self.width].iter_mut().enumerate() {
            *own = factor(self.owner(lane));
        }
        self.products.borrow().scale(&mut x.words, &factors);
        x.bound *= factors.into_iter().max().unwrap_or(0);
        x
    }

    /// For each modulus i, its lane of `source(i)`.
    pub(crate) fn select<'r>(&self, source: impl Fn(usize) -> &'r Residues) -> Residues {
        let first = source(0);
        let mut chosen = first.clone();
        for lane in 1..self.width {
            let source = source(self.owner(lane));
            if !std::ptr::eq(source, first) {
                chosen.bound = chosen.bound.max(source.bound);
                // It stays prepared only if every source is.
                chosen.words.truncate(source.words.len());
                let rows = chosen.words.chunks_exact_mut(self.width);
                for (to, from) in rows.zip(source.words.chunks_exact(self.width)) {
                    to[lane] = from[lane];
                }
            }
        }
        chosen
    }
}
