//! What a batch needs of its numbers' form. There are two: `limbs`, and for long numbers `transform`.

use num_bigint::{BigInt, BigUint};

/// A number in each lane. Word i·width + j belongs to lane j.
#[derive(Clone)]
pub(crate) struct Residues {
    pub(super) words: Vec<u64>,
    /// The size of each lane is at most this many times its modulus.
    pub(super) bound: u64,
}

/// What Montgomery's R must leave room for.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// A sum of products may reach N² times 2 to this power, which is below 64.
    pub(super) spare_bits: u64,
    /// The most products in one sum.
    pub(super) terms: usize,
}

/// Montgomery's multiplication, with another modulus N in each lane. The operations are long enough
/// for a dynamic call to cost nothing.
pub(super) trait Products {
    fn width(&self) -> usize;
    fn r(&self) -> &BigUint;
    /// The words of a value below N for each modulus. The last fills the lanes that are left.
    fn spread(&self, values: &[BigUint]) -> Vec<u64>;
    fn lane(&self, words: &[u64], lane: usize) -> BigInt;
    /// Writes the sum of the products over R, mod N. Its size is below 2N.
    fn dot(&mut self, pairs: &[[&Residues; 2]], result: &mut Vec<u64>);
    /// Appends whatever spares work in each product with x. A change to x takes that off again.
    fn prepare(&mut self, _x: &mut Vec<u64>) {}
    fn add(&self, x: &mut Vec<u64>, y: &[u64]);
    /// It may also add N times `lent`, a power of two that is at least the bound of y.
    fn sub(&self, x: &mut Vec<u64>, y: &[u64], lent: u64);
    /// Multiplies each lane by its own factor, which is below 2^30.
    fn scale(&self, x: &mut Vec<u64>, factors: &[u64]);
}
