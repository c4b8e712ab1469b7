//! Powers of X + a in (Z/n)\[X\] / f(X^r).
//!
//! A squaring, with its multiplication by X + a and its reduction by f(X^r), is done over the
//! integers, as residues modulo k primes p_i < 2^60 whose product is M. The explicit Chinese
//! remainder theorem then makes each coefficient small again without changing it mod n.
//!
//! # Digits
//!
//! For an integer x with |x| < M/4, let y_i = x · (M/p_i)^−1 mod p_i. Then x = Σ y_i·M/p_i − q·M
//! for an integer q. Dividing by M shows that Σ y_i/p_i is within 1/4 of q, so rounding even a
//! rough sum finds q, and 0 ≤ q ≤ k. The k + 1 *digits* y_i and q are what we store. They stand for
//!
//! ```text
//! x' = Σ y_i · (M/p_i mod n) + q · (−M mod n),
//! ```
//!
//! which equals x mod n, and has 0 ≤ x' < B = (k + 1) · 2^60 · n.
//!
//! # Range
//!
//! An element has r·d coefficients x', so those of its square are below r·d·B². The factor X + a
//! multiplies that bound by 1 + a. The product has at most 2·r·d coefficients, so a transform of
//! that length does not wrap. Reduction removes d blocks of r coefficients, and each removal
//! multiplies the bound by at most 1 + F, where F is the largest size of a coefficient of f. So
//!
//! ```text
//! M > 4 · r·d · B² · (1 + a) · (1 + F)^d
//! ```
//!
//! gives |x| < M/4 for every new coefficient x. [`choose_fields`] takes primes until that holds.
//! Nothing here needs n to be odd, or prime.

mod channel;
mod field;
mod transform;

use std::iter::zip;

use dashu_int::{UBig, ops::BitTest};
use rayon::prelude::*;

use crate::{Error, context::Context, error::Result, integer};
use channel::Channel;
use field::{Field, halves, wide};

/// Coefficients are handled this many at a time, between visits to the callback.
const BLOCK: usize = 256;
/// A thread is given transforms of at least this many words in all.
const THREAD_WORDS: usize = 8192;

pub(crate) struct Ring<'a> {
    cx: &'a Context<'a>,
    /// r·d.
    coefficients: usize,
    /// The length of a transform.
    length: usize,
    /// What each digit is worth mod n.
    weights: Vec<UBig>,
    /// The arithmetic modulo each prime.
    channels: Vec<Channel>,
    /// How many elements fit in memory together: at least 1.
    pub(crate) at_once: usize,
}

/// An element of the ring, with the room to square it.
pub(crate) struct Element {
    /// The k + 1 digits of each coefficient in turn, from the constant term up.
    digits: Vec<u64>,
    /// For each prime, the words of one transform.
    rows: Vec<Vec<u64>>,
}

impl<'a> Ring<'a> {
    /// A ring for any a up to `largest_a`. Memory is counted before any of it is taken.
    pub(crate) fn new(cx: &'a Context, r: usize, f: &[i64], largest_a: u64) -> Result<Self> {
        let coefficients = r * (f.len() - 1);
        let length = (2 * coefficients).next_power_of_two();
        let (fields, m) = choose_fields(cx.n, r, f, largest_a);
        let at_once = elements_that_fit(cx, coefficients, length, fields.len())?;
        let weight = |field: &Field| cx.advance(0).map(|()| &m / field.p % cx.n);
        let mut weights: Vec<UBig> = fields.iter().map(weight).collect::<Result<_>>()?;
        weights.push(integer::modulo(-m.as_ibig(), cx.n));
        let channel = |&field| Channel::new(cx, field, (r, f), length, &m, &weights);
        Ok(Self {
            cx,
            coefficients,
            length,
            channels: fields.iter().map(channel).collect::<Result<_>>()?,
            weights,
            at_once,
        })
    }

    pub(crate) fn one(&self) -> Result<Element> {
        let mut one = Element {
            digits: vec![0; self.coefficients * self.weights.len()],
            rows: Vec::from_iter(self.channels.iter().map(|c| c.one(self.length))),
        };
        self.gather(&mut one).map(|()| one)
    }

    /// Replaces u by u², or by u²·(X + a), and reports one unit of work.
    pub(crate) fn square(&self, u: &mut Element, a: Option<u64>) -> Result {
        (u.rows.par_iter_mut().zip(&self.channels))
            .with_min_len(THREAD_WORDS / self.length)
            .try_for_each(|(row, channel)| channel.square(self.cx, &u.digits, a, row))?;
        self.gather(u)?;
        self.cx.advance(1)
    }

    /// Shows `visit` each position and its coefficient, in 0..n−1, from the constant term up.
    pub(crate) fn read(&self, u: &Element, mut visit: impl FnMut(usize, &UBig)) -> Result {
        for (i, digits) in u.digits.chunks(self.weights.len()).enumerate() {
            let x: UBig = zip(&self.weights, digits).map(|(w, y)| w * y).sum();
            visit(i, &(x % self.cx.n));
            if i.is_multiple_of(BLOCK) {
                self.cx.advance(0)?;
            }
        }
        Ok(())
    }

    /// Collects the y_i of each coefficient from the rows, and rounds Σ y_i/p_i to find q. Each term
    /// has 112 binary places and is short by less than 2^−52; k < 2^12 of them do not overflow.
    #[expect(clippy::indexing_slicing, reason = "a row is longer than r·d")]
    fn gather(&self, Element { digits, rows }: &mut Element) -> Result {
        let k = self.channels.len();
        let blocks = digits.par_chunks_mut(BLOCK * (k + 1)).enumerate();
        blocks.try_for_each(|(number, block)| {
            for (i, digits) in (number * BLOCK..).zip(block.chunks_exact_mut(k + 1)) {
                let mut sum = 1 << 111;
                for (y, (row, channel)) in zip(&mut *digits, zip(&*rows, &self.channels)) {
                    *y = row[i];
                    sum += wide(*y, channel.reciprocal);
                }
                digits[k] = halves(sum >> 112).0;
            }
            self.cx.pulse(self.length)
        })
    }
}

/// The fewest fields that satisfy the range argument, and M.
fn choose_fields(n: &UBig, r: usize, f: &[i64], a: u64) -> (Vec<Field>, UBig) {
    let d = f.len() - 1;
    let largest = f.iter().map(|c| c.unsigned_abs()).fold(0, u64::max);
    let bound = (n << 60).sqr() * (4 * r * d) * (1 + a) * UBig::from(1 + largest).pow(d);
    let (mut fields, mut m) = (Vec::new(), UBig::ONE);
    for field in Field::all() {
        fields.push(field);
        m *= field.p;
        if m > &bound * (fields.len() + 1).pow(2) {
            break;
        }
    }
    (fields, m)
}

/// Counts words. Each prime has a table of roots, a weight, and the residues of all the weights.
fn elements_that_fit(cx: &Context, coefficients: usize, length: usize, k: usize) -> Result<usize> {
    let tables = 8 * k * (length / 2 + cx.n.bit_len().div_ceil(64) + k);
    let element = 8 * (coefficients * (k + 1) + length * k);
    match integer::size(cx.options.memory).saturating_sub(tables) / element {
        0 => Err(Error::Memory((tables + element) as u64, cx.options.memory)),
        count => Ok(count),
    }
}
