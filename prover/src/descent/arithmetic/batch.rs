//! Arithmetic mod several odd numbers at once, one in each lane.
//!
//! A residue x is held as x·R mod N, plus a small multiple of N. R is so far above N that nothing
//! is ever compared with N: each value carries a bound instead, and products bring it back to 2N.

use std::cell::RefCell;

use num_bigint::BigUint;
use num_traits::Zero;

use super::limbs::{Count, Limbs};
use crate::Kernel;
use crate::lanes::LIMB_BITS;
use crate::math::{from_limbs, limbs_of, negated_inverse};

/// The usual room above N: enough to square a value of up to 256·N.
pub(super) const SPARE_BITS: u64 = 16;
/// A subtraction lends up to N times 2 to this power.
const MOST_LENT_BITS: u32 = 7;

/// A residue in each lane.
#[derive(Clone)]
pub(crate) struct Residues {
    words: Vec<u64>,
    /// Each lane is at most this many times its modulus.
    bound: u64,
}

/// The moduli, at most one for each lane. Lanes that are left over repeat the last of them.
pub(crate) struct Batch<'a> {
    moduli: Vec<&'a BigUint>,
    width: usize,
    count: usize,
    /// R is at least N times 2 to this power.
    spare_bits: u64,
    limbs: RefCell<Box<dyn Limbs>>,
    /// N, 2N, 4N and so on.
    multiples: Vec<Vec<u64>>,
}

impl<'a> Batch<'a> {
    pub(crate) fn new(kernel: Kernel, moduli: impl IntoIterator<Item = &'a BigUint>) -> Self {
        Self::with_room(kernel, moduli.into_iter().collect(), SPARE_BITS)
    }

    /// Its products may reach N² times 2 to the power `spare_bits`, which is below 64.
    pub(super) fn with_room(kernel: Kernel, moduli: Vec<&'a BigUint>, spare_bits: u64) -> Self {
        let limbs = |count| kernel.run(count).expect("the CPU has the kernel");
        Self::on(limbs, moduli, spare_bits.max(SPARE_BITS))
    }

    pub(super) fn on(
        limbs: impl Fn(Count) -> Box<dyn Limbs>,
        moduli: Vec<&'a BigUint>,
        spare_bits: u64,
    ) -> Self {
        let bits = moduli.iter().map(|n| n.bits()).max().expect("a modulus");
        let count = (bits + spare_bits).div_ceil(LIMB_BITS.into()).max(2) as usize;
        let limbs = limbs(Count(count));
        let width = limbs.width();
        assert!(moduli.len() <= width && moduli.iter().all(|n| n.bit(0)));
        let mut batch = Self {
            moduli,
            width,
            count,
            spare_bits,
            limbs: RefCell::new(limbs),
            multiples: Vec::new(),
        };
        let mut multiple = batch.spread(|_, n| n.clone());
        let inverses = batch.spread(|_, n| negated_inverse(n, batch.r_bits()));
        batch.limbs.get_mut().set_moduli(&multiple, &inverses);
        for _ in 0..=MOST_LENT_BITS {
            batch.multiples.push(multiple.clone());
            batch.limbs.get_mut().scale(&mut multiple, &vec![2; width]);
        }
        batch
    }

    fn r_bits(&self) -> u64 {
        self.count as u64 * u64::from(LIMB_BITS)
    }

    /// Which of the moduli a lane works on.
    fn owner(&self, lane: usize) -> usize {
        lane.min(self.moduli.len() - 1)
    }

    fn spread(&self, value: impl Fn(usize, &BigUint) -> BigUint) -> Vec<u64> {
        let mut words = vec![0; self.count * self.width];
        for lane in 0..self.width {
            let owner = self.owner(lane);
            for (i, limb) in limbs_of(&value(owner, self.moduli[owner]))
                .into_iter()
                .enumerate()
            {
                words[i * self.width + lane] = limb;
            }
        }
        words
    }

    /// The residues of `value(i)`, for each modulus i.
    pub(crate) fn enter(&self, value: impl Fn(usize) -> BigUint) -> Residues {
        let words = self.spread(|i, n| (value(i) << self.r_bits()) % n);
        Residues { words, bound: 1 }
    }

    pub(crate) fn constant(&self, value: u8) -> Residues {
        self.enter(|_| value.into())
    }

    /// The least value of x for each modulus.
    pub(crate) fn leave(&self, x: &Residues) -> Vec<BigUint> {
        let mut words = x.words.clone();
        self.limbs.borrow_mut().fold(&mut words, &[]);
        let lane = |i: usize| from_limbs(words.iter().copied().skip(i).step_by(self.width));
        self.moduli
            .iter()
            .enumerate()
            .map(|(i, &n)| lane(i) % n)
            .collect()
    }

    /// The number with these limbs, times some power of 1/2.
    pub(crate) fn fold(&self, number: &[u64]) -> Residues {
        let mut words = self.spread(|_, _| BigUint::zero());
        for part in number.chunks(self.count) {
            self.limbs.borrow_mut().fold(&mut words, part);
        }
        Residues { words, bound: 2 }
    }

    /// The sum of the products, with a single reduction.
    pub(crate) fn dot<'r>(
        &self,
        pairs: impl IntoIterator<Item = (&'r Residues, &'r Residues)>,
    ) -> Residues {
        let (mut limbs, mut bound) = (self.limbs.borrow_mut(), 0);
        for (x, y) in pairs {
            bound += x.bound * y.bound;
            if std::ptr::eq(x, y) {
                limbs.add_square(&x.words);
            } else {
                limbs.add_product(&x.words, &y.words);
            }
        }
        assert!(bound <= 1 << self.spare_bits, "the sum must stay below R·N");
        let mut words = vec![0; self.count * self.width];
        limbs.reduce(&mut words);
        Residues { words, bound: 2 }
    }

    pub(crate) fn mul(&self, x: &Residues, y: &Residues) -> Residues {
        self.dot([(x, y)])
    }

    pub(crate) fn square(&self, x: &Residues) -> Residues {
        self.dot([(x, x)])
    }

    pub(crate) fn add(&self, mut x: Residues, y: &Residues) -> Residues {
        self.limbs.borrow().add(&mut x.words, &y.words);
        x.bound += y.bound;
        x
    }

    pub(crate) fn sub(&self, mut x: Residues, y: &Residues) -> Residues {
        let lent = y.bound.next_power_of_two();
        let multiple = &self.multiples[lent.ilog2() as usize];
        self.limbs.borrow().sub(&mut x.words, multiple, &y.words);
        x.bound += lent;
        x
    }

    /// Multiplies by `factor(i)`, which is small, for each modulus i.
    pub(crate) fn scale(&self, mut x: Residues, factor: impl Fn(usize) -> u64) -> Residues {
        let factors: Vec<_> = (0..self.width)
            .map(|lane| factor(self.owner(lane)))
            .collect();
        self.limbs.borrow().scale(&mut x.words, &factors);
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
                let limbs = chosen.words.chunks_exact_mut(self.width);
                for (to, from) in limbs.zip(source.words.chunks_exact(self.width)) {
                    to[lane] = from[lane];
                }
            }
        }
        chosen
    }
}
