//! Powers of X + a in (Z/n)\[X\] / f(X^r).
//!
//! A squaring, with its multiplication by X + a and its reduction by f(X^r), is done over the
//! integers, as residues modulo k primes p_i < 2^57 whose product is M. The explicit Chinese
//! remainder theorem then makes each coefficient short again without changing it mod n. The
//! format's limits keep k below 2,400.
//!
//! # Digits
//!
//! For an integer x with |x| < M/4, take y_i = x · (M/p_i)^−1 mod p_i, of either sign, with
//! |y_i| ≤ p_i. Then x = Σ y_i·M/p_i − q·M for an integer q. Dividing by M shows that Σ y_i/p_i is
//! within 1/4 of q, so rounding even a rough sum finds q, and |q| ≤ k. So, modulo n, x equals
//!
//! ```text
//! z = Σ y_i · (M/p_i mod n) − q · (M mod n),   and also   x' = z − t · 64n   for any integer t.
//! ```
//!
//! We store the k + 2 *digits* y_i, q and t, and call their three kinds of factor the *weights*.
//! With each weight/n known to 57 binary places, a second rough sum gives z/n to within k + 1, and
//! t is that sum over 64, rounded down. So |t| < 2^63, and |x'| < B = (k + 65) · n.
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

#![expect(clippy::indexing_slicing, reason = "Ring::new fixes every length")]

mod channel;
mod field;
#[cfg(test)]
mod tests;

use self::channel::{BLOCK, Channel, LEAF, Modulus};
use self::field::{Field, dot, low};
use crate::integer::{bits, modulo, size};
use crate::{Error, context::Context, error::Result};
use dashu_int::{IBig, UBig};
use rayon::iter::{IndexedParallelIterator, IntoParallelRefMutIterator, ParallelIterator};
use rayon::slice::ParallelSliceMut;
use std::iter::zip;

/// The binary places to which each 1/p_i is known.
const RECIPROCAL_PLACES: usize = 112;
/// The binary places to which each weight/n is known.
const FRACTION_PLACES: usize = 57;
/// t counts multiples of 2^6·n, which is 64n.
const T_PLACES: usize = 6;
/// A thread is given rows of at least this many words in all.
const THREAD_WORDS: usize = 8192;

pub(crate) struct Ring<'a> {
    pub(crate) cx: &'a Context<'a>,
    modulus: Modulus<'a>,
    /// The length of a row: at least 2·r·d, in equal leaves. Their number is a power of 2, and at
    /// most 2^25 within the limits.
    length: usize,
    weights: Vec<IBig>,
    /// 2^112 / p_i, without its fraction.
    reciprocals: Vec<i64>,
    /// 2^57 · weight / n, likewise, for the weights of the y_i and q.
    fractions: Vec<i64>,
    channels: Vec<Channel>,
    /// How many elements fit in memory together: at least 1.
    pub(crate) at_once: usize,
}

/// An element of the ring, with the room to square it.
pub(crate) struct Element {
    /// The k + 2 digits of each coefficient in turn, from the constant term up.
    digits: Vec<i64>,
    /// For each prime, the words of one transform.
    rows: Vec<Vec<i64>>,
}

impl<'a> Ring<'a> {
    /// A ring for any a up to `largest_a`. Memory is counted before any of it is taken.
    pub(crate) fn new(cx: &'a Context, r: usize, f: &'a [i64], largest_a: u64) -> Result<Self> {
        let modulus = Modulus { r, f };
        let product_length = 2 * modulus.degree();
        let leaves = product_length.div_ceil(LEAF).next_power_of_two();
        let length = product_length.next_multiple_of(leaves);
        let (fields, m) = choose_fields(cx.n, r, f, largest_a);
        let at_once = elements_that_fit(cx, modulus.degree(), length, fields.len())?;

        let weights = weights(cx, &fields, &m)?;
        let mut channels = Vec::new();
        for &field in &fields {
            channels.push(Channel::new(field, leaves, &weights, &m));
            cx.advance(0)?;
        }
        let reciprocal = |field: &Field| low((1 << RECIPROCAL_PLACES) / i128::from(field.0));
        // A fraction is below 2^57 in size, so this `%` only changes its type.
        let fraction = |weight: &IBig| (weight << FRACTION_PLACES) / cx.n.as_ibig() % i64::MAX;
        let weights_of_y_and_q = &weights[..=fields.len()];
        Ok(Self {
            cx,
            modulus,
            length,
            reciprocals: fields.iter().map(reciprocal).collect(),
            fractions: weights_of_y_and_q.iter().map(fraction).collect(),
            weights,
            channels,
            at_once,
        })
    }

    pub(crate) fn one(&self) -> Result<Element> {
        let row_of_one = |channel: &Channel| {
            let mut row = vec![0; self.length];
            row[0] = channel.one;
            row
        };
        let mut one = Element {
            digits: vec![0; self.modulus.degree() * self.weights.len()],
            rows: self.channels.iter().map(row_of_one).collect(),
        };
        self.gather(&mut one)?;
        Ok(one)
    }

    /// Replaces u by u², or by u²·(X + a), and reports r units of work.
    pub(crate) fn square(&self, u: &mut Element, a: Option<u64>) -> Result {
        let Self { cx, modulus, .. } = self;
        let rows = u.rows.par_iter_mut().zip(&self.channels);
        let shares = rows
            .with_min_len(THREAD_WORDS / self.length)
            .with_max_len(1);
        shares.try_for_each(|(row, channel)| channel.square(cx, modulus, &u.digits, a, row))?;
        self.gather(u)?;
        cx.advance(modulus.r as u64)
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

    /// Collects the y_i of each coefficient from the rows, and finds its q and t. Each term of the
    /// sum for q is off by less than 2^−55, and neither sum reaches 2^126.
    fn gather(&self, Element { digits, rows }: &mut Element) -> Result {
        let k = self.channels.len();
        let one_half = 1 << (RECIPROCAL_PLACES - 1);
        let blocks = digits.par_chunks_mut(BLOCK * (k + 2)).enumerate();
        blocks.try_for_each(|(number, block)| {
            for (i, digits) in zip(number * BLOCK.., block.chunks_exact_mut(k + 2)) {
                zip(&mut *digits, &*rows).for_each(|(y, row)| *y = row[i]);
                let nearly_q = dot(digits, &self.reciprocals);
                digits[k] = low((nearly_q + one_half) >> RECIPROCAL_PLACES);
                let nearly_z_over_n = dot(digits, &self.fractions);
                digits[k + 1] = low(nearly_z_over_n >> (FRACTION_PLACES + T_PLACES));
            }
            self.cx.pulse(self.length)
        })
    }
}

/// The weights of the y_i, of q and of t.
fn weights(cx: &Context, fields: &[Field], m: &IBig) -> Result<Vec<IBig>> {
    let (n, mut weights) = (cx.n.as_ibig(), Vec::new());
    for field in fields {
        weights.push(m / field.0 % n);
        cx.advance(0)?;
    }
    let (of_q, of_t) = (-(m % n), -(n << T_PLACES));
    weights.extend([of_q, of_t]);
    Ok(weights)
}

/// The fewest fields that satisfy the range argument, and M.
fn choose_fields(n: &UBig, r: usize, f: &[i64], a: u64) -> (Vec<Field>, IBig) {
    let d = f.len() - 1;
    let largest_of_f = f.iter().map(|c| c.unsigned_abs()).fold(0, u64::max);
    let growth_in_reduction = IBig::from(1 + largest_of_f).pow(d);
    // A new coefficient is below growth·B².
    let growth = growth_in_reduction * r * d * (1 + a);
    let (n_squared, mut fields, mut m) = (n.sqr(), Vec::new(), IBig::ONE);
    for field in Field::all() {
        fields.push(field);
        m *= field.0;
        let b_squared = &n_squared * (fields.len() + 65).pow(2);
        if m > &growth * b_squared * 4 {
            break;
        }
    }
    (fields, m)
}

/// Counts bytes, in 64 bits. Whatever fits has lengths that fit a `usize`.
fn elements_that_fit(cx: &Context, coefficients: usize, length: usize, k: usize) -> Result<usize> {
    let [coefficients, length, k] = [coefficients, length, k].map(|x| x as u64);
    // Each prime has a table of roots, a weight, and the residues of all the weights.
    let (root_words, weight_words) = (length / 2, bits(cx.n).div_ceil(64));
    let table_bytes = 8 * k * (root_words + weight_words + k);
    let (digit_words, row_words) = (coefficients * (k + 2), length * k);
    let element_bytes = 8 * (digit_words + row_words);
    match cx.memory().saturating_sub(table_bytes) / element_bytes {
        0 => Err(Error::Memory(table_bytes + element_bytes, cx.memory())),
        count => Ok(size(count)),
    }
}
