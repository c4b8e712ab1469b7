//! Powers of X + a in (Z/n)\[X\] / f(X^r).
//!
//! A squaring, with its multiplication by X + a and its reduction by f(X^r), is done over the
//! integers, as residues modulo k primes p_i < 2^57 whose product is M. The explicit Chinese
//! remainder theorem then makes each coefficient short again without changing it mod n.
//!
//! # Digits
//!
//! For an integer x with |x| < M/4, take y_i = x · (M/p_i)^−1 mod p_i, of either sign, with
//! |y_i| ≤ p_i. Then x = Σ y_i·M/p_i − q·M for an integer q. Dividing by M shows that Σ y_i/p_i is
//! within 1/4 of q, so rounding even a rough sum finds q, and |q| ≤ k. The k + 1 *digits* y_i and q
//! are what we store. With their *weights* they stand for
//!
//! ```text
//! x' = Σ y_i · (M/p_i mod n) − q · (M mod n),
//! ```
//!
//! which equals x mod n, and has |x'| < B = (k + 1) · 2^57 · n.
//!
//! # Range
//!
//! An element has r·d coefficients x', so those of its square are below r·d·B² in size. The factor
//! X + a multiplies that bound by 1 + a. The product has at most 2·r·d coefficients, so a transform
//! of that length does not wrap. Reduction removes d blocks of r coefficients, and each removal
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
#[cfg(test)]
mod tests;

use self::{channel::Channel, field::Field, field::low, field::wide};
use crate::prelude::*;
use rayon::prelude::*;

/// Coefficients are handled this many at a time, between visits to the callback.
const BLOCK: usize = 256;
/// A thread is given transforms of at least this many words in all.
const THREAD_WORDS: usize = 8192;

pub(crate) struct Ring<'a> {
    pub(crate) cx: &'a Context<'a>,
    r: usize,
    f: &'a [i64],
    /// r·d.
    coefficients: usize,
    /// N, the length of a transform: a power of 2, and at most 2^28 within the limits.
    length: usize,
    weights: Vec<IBig>,
    channels: Vec<Channel>,
    /// How many elements fit in memory together: at least 1.
    pub(crate) at_once: usize,
}

/// An element of the ring, with the room to square it.
pub(crate) struct Element {
    /// The k + 1 digits of each coefficient in turn, from the constant term up.
    digits: Vec<i64>,
    /// For each prime, the N words of one transform.
    rows: Vec<Vec<i64>>,
}

impl<'a> Ring<'a> {
    /// A ring for any a up to `largest_a`. Memory is counted before any of it is taken.
    pub(crate) fn new(cx: &'a Context, r: usize, f: &'a [i64], largest_a: u64) -> Result<Self> {
        let coefficients = r * (f.len() - 1);
        let length = (2 * coefficients).next_power_of_two();
        let (fields, m) = choose_fields(cx.n, r, f, largest_a);
        let mut ring = Self {
            cx,
            r,
            f,
            coefficients,
            length,
            weights: Vec::new(),
            channels: Vec::new(),
            at_once: elements_that_fit(cx, coefficients, length, fields.len())?,
        };
        for &Field(p) in &fields {
            ring.weights.push(&m / p % cx.n);
            cx.advance(0)?;
        }
        ring.weights.push(-(&m % cx.n));
        for field in fields {
            ring.channels.push(Channel::new(&ring, field, &m)?);
        }
        Ok(ring)
    }

    pub(crate) fn one(&self) -> Result<Element> {
        let digits = vec![0; self.coefficients * self.weights.len()];
        let rows = Vec::from_iter(self.channels.iter().map(|_| vec![0; self.length]));
        let mut one = Element { digits, rows };
        zip(&mut one.rows, &self.channels).for_each(|(row, c)| row.split_at_mut(1).0.fill(c.one));
        self.gather(&mut one).map(|()| one)
    }

    /// Replaces u by u², or by u²·(X + a), and reports one unit of work.
    pub(crate) fn square(&self, u: &mut Element, a: Option<u64>) -> Result {
        (u.rows.par_iter_mut().zip(&self.channels))
            .with_min_len(THREAD_WORDS / self.length)
            .try_for_each(|(row, channel)| channel.square(self, &u.digits, a, row))?;
        self.gather(u).and_then(|()| self.cx.advance(1))
    }

    /// Shows `visit` each position and its coefficient, in 0..n−1, from the constant term up.
    pub(crate) fn read(&self, u: &Element, mut visit: impl FnMut(usize, &UBig)) -> Result {
        for (i, digits) in u.digits.chunks(self.weights.len()).enumerate() {
            let x: IBig = zip(&self.weights, digits).map(|(w, y)| w * y).sum();
            visit(i, &modulo(x, self.cx.n));
            self.cx.pulse(u.digits.len())?;
        }
        Ok(())
    }

    /// Collects the y_i of each coefficient from the rows, and rounds Σ y_i/p_i to find q. Each term
    /// has 112 binary places and is off by less than 2^−55, and there are fewer than 2^12.
    #[expect(clippy::indexing_slicing, reason = "a row is longer than r·d")]
    fn gather(&self, Element { digits, rows }: &mut Element) -> Result {
        let k = self.channels.len();
        let blocks = digits.par_chunks_mut(BLOCK * (k + 1)).enumerate();
        blocks.try_for_each(|(number, block)| {
            for (i, digits) in zip(number * BLOCK.., block.chunks_exact_mut(k + 1)) {
                zip(&mut *digits, &*rows).for_each(|(y, row)| *y = row[i]);
                let terms = zip(&*digits, &self.channels).map(|(&y, c)| wide(y, c.reciprocal));
                digits[k] = low((terms.sum::<i128>() + (1 << 111)) >> 112);
            }
            self.cx.pulse(self.length)
        })
    }
}

/// The fewest fields that satisfy the range argument, and M.
fn choose_fields(n: &UBig, r: usize, f: &[i64], a: u64) -> (Vec<Field>, IBig) {
    let d = f.len() - 1;
    let largest = f.iter().map(|c| c.unsigned_abs()).fold(0, u64::max);
    let bound = (n << 57).sqr() * (4 * r * d) * (1 + a) * IBig::from(1 + largest).pow(d);
    let (mut fields, mut m) = (Vec::new(), IBig::ONE);
    for field in Field::all() {
        fields.push(field);
        m *= field.0;
        if m > &bound * (fields.len() + 1).pow(2) {
            break;
        }
    }
    (fields, m)
}

/// Counts bytes. Each prime has a table of roots, a weight, and the residues of all the weights.
fn elements_that_fit(cx: &Context, coefficients: usize, length: usize, k: usize) -> Result<usize> {
    let tables = 8 * k * (length / 2 + cx.n.bit_len().div_ceil(64) + k);
    let element = 8 * (coefficients * (k + 1) + length * k);
    match size(cx.options.memory).saturating_sub(tables) / element {
        0 => Err(Error::Memory((tables + element) as u64, cx.options.memory)),
        count => Ok(count),
    }
}
