//! Montgomery's multiplication of long numbers, by Fourier transforms in doubles.
//!
//! This is McLaughlin's method (Math. Comp. 73, 2004). With L digits to the base B, let R = B^L + 2
//! and Q = B^L + 1. To reduce a product T, take m = −T/N mod R. Then (T + m·N)/R is short, and as
//! R = 1 mod Q, it is just T + m·N mod Q. So each product may wrap around, and a square takes seven
//! transforms of L/2 complex points. `plan` shows that none of them ever rounds a digit wrongly.

mod digits;
mod fourier;
mod plan;
#[cfg(test)]
pub(super) mod tests;

use std::sync::Arc;

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};
use num_bigint::{BigInt, BigUint};

use super::euclid::inverse;
use super::products::{Products, Residues, Room};
use crate::lanes::Lanes;
use crate::lanes::doubles::{DoublesJob, Instructions};
use crate::lanes::kernel::Job;
use digits::{Digits, points_in};
use fourier::{Fourier, Point};
use plan::{Plan, Tables};

/// Asks for the products mod these moduli. There are none if the kernel has no doubles, if no plan is
/// exact for so many terms, or if a modulus shares a factor with R, which a prime hardly ever does.
pub(super) struct InDigits<'a>(pub(super) &'a [&'a BigUint], pub(super) Room);

impl Job for InDigits<'_> {
    type Output = Option<Box<dyn Products>>;
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        lanes.run_on_doubles(self)?
    }
}

impl DoublesJob for InDigits<'_> {
    type Output = Option<Box<dyn Products>>;
    fn run<I: Instructions>(self, instructions: I) -> Self::Output {
        let Self(moduli, room) = self;
        let bits = moduli.iter().map(|n| n.bits()).max()?;
        // The digits are signed, which takes a bit, and one more keeps each value from wrapping.
        let plan = Plan::new(bits + room.spare_bits + 2, room.terms)?;
        let r = (BigUint::from(1u8) << plan.bits()) + 2u8;
        // This is below B^L, since 1/N is odd, and is 1 only for N = 1.
        let negated = |n: &&BigUint| Some(&r - inverse(n, &r)?);
        let inverses: Vec<_> = moduli.iter().map(negated).collect::<Option<_>>()?;
        let digits = Digits {
            fourier: Fourier(instructions),
            plan,
        };
        let ring = |c, values: &[BigUint]| Ring::new(digits, c, values);
        let moduli = Vec::from_iter(moduli.iter().map(|&n| n.clone()));
        let room = vec![Zeroable::zeroed(); plan.points];
        Some(Box::new(Transform {
            digits,
            r,
            rings: [ring(2, &inverses), ring(1, &moduli)],
            multiplier: room.clone(),
            sum: room.clone(),
            factors: [room.clone(), room],
        }))
    }
}

/// The integers mod R or mod Q.
struct Ring<I: Instructions> {
    digits: Digits<I>,
    tables: Arc<Tables>,
    /// The transform of −1/N mod R, or of N mod Q.
    factor: Vec<Point<I>>,
}

impl<I: Instructions> Ring<I> {
    fn new(digits: Digits<I>, c: u8, values: &[BigUint]) -> Self {
        let mut factor = vec![Zeroable::zeroed(); digits.plan.points];
        let (tables, words) = (digits.plan.tables(c), digits.spread(values, c));
        let ring = Self {
            digits,
            tables,
            factor: Vec::new(),
        };
        ring.transform(&mut factor, &words);
        Self { factor, ..ring }
    }

    #[inline(always)]
    fn forward(&self, points: &mut [Point<I>], load: impl Fn(usize, Point<I>) -> Point<I>) {
        let f = self.digits.fourier;
        let root_of_c = f.constant(f64::from(self.tables.c).sqrt());
        f.forward(
            points,
            &self.tables,
            #[inline(always)]
            |j, point| {
                let [low, high] = load(j, point);
                [low, f.0.times(high, root_of_c)]
            },
        );
    }

    fn transform(&self, points: &mut [Point<I>], x: &[u64]) {
        let x = points_in::<I>(x);
        self.digits.fourier.0.enabled(
            #[inline(always)]
            || {
                self.forward(
                    points,
                    #[inline(always)]
                    |j, _| x[j].0,
                )
            },
        );
    }

    fn transform_in_place(&self, points: &mut [Point<I>]) {
        self.digits.fourier.0.enabled(
            #[inline(always)]
            || {
                self.forward(
                    points,
                    #[inline(always)]
                    |_, point| point,
                )
            },
        );
    }

    /// Replaces the points by the digits whose transform is `load(j, point)`.
    #[inline(always)]
    fn restore(&self, points: &mut [Point<I>], load: impl Fn(usize, Point<I>) -> Point<I>) {
        let (digits, c) = (self.digits, self.tables.c);
        let scale = 1.0 / digits.plan.points as f64;
        let scales = [scale, scale / f64::from(c).sqrt()];
        digits.fourier.inverse(points, &self.tables, load);
        digits.carry(
            cast_slice_mut(points),
            c,
            scales,
            #[inline(always)]
            |_, point| point,
        );
    }
}

struct Transform<I: Instructions> {
    digits: Digits<I>,
    r: BigUint,
    /// Mod R, and mod Q. A prepared number has its two transforms after its digits, in that order.
    rings: [Ring<I>; 2],
    multiplier: Vec<Point<I>>,
    sum: Vec<Point<I>>,
    factors: [Vec<Point<I>>; 2],
}

impl<I: Instructions> Transform<I> {
    /// Leaves in `sum` the transform of the sum of the products, in one of the rings.
    #[inline(always)]
    fn add_up(&mut self, pairs: &[[&Residues; 2]], ring: usize) {
        let (f, words) = (self.digits.fourier, self.digits.words());
        let (place, ring) = ((ring + 1) * words..(ring + 2) * words, &self.rings[ring]);
        if let [[x, y]] = pairs
            && std::ptr::eq(*x, *y)
        {
            ring.transform(&mut self.sum, &x.words);
            for point in &mut self.sum {
                *point = f.times(*point, *point);
            }
            return;
        }
        self.sum.fill(Zeroable::zeroed());
        for pair in pairs {
            let mut factors = pair.iter().zip(&mut self.factors).map(|(x, room)| {
                x.words.get(place.clone()).map_or_else(
                    || {
                        ring.transform(room, &x.words);
                        cast_slice(room)
                    },
                    points_in::<I>,
                )
            });
            let (x, y) = factors.next().zip(factors.next()).expect("a pair has two");
            for (sum, (x, y)) in self.sum.iter_mut().zip(x.iter().zip(y)) {
                *sum = f.product_plus(x.0, y.0, *sum);
            }
        }
    }

    /// Replaces each point j of x by `load(j, point)`, and does the carries.
    #[inline(always)]
    fn change(&self, x: &mut Vec<u64>, load: impl Fn(usize, Point<I>) -> Point<I>) {
        x.truncate(self.digits.words());
        self.digits.fourier.0.enabled(
            #[inline(always)]
            || self.digits.carry(cast_slice_mut(x), 1, [1.0; 2], load),
        );
    }
}

impl<I: Instructions> Products for Transform<I> {
    fn width(&self) -> usize {
        Digits::<I>::WIDTH
    }

    fn r(&self) -> &BigUint {
        &self.r
    }

    fn spread(&self, values: &[BigUint]) -> Vec<u64> {
        self.digits.spread(values, 1)
    }

    fn lane(&self, words: &[u64], lane: usize) -> BigInt {
        self.digits.lane(words, lane)
    }

    fn dot(&mut self, pairs: &[[&Residues; 2]], result: &mut Vec<u64>) {
        let f = self.digits.fourier;
        f.0.enabled(
            #[inline(always)]
            || {
                self.add_up(pairs, 0);
                std::mem::swap(&mut self.sum, &mut self.multiplier);
                let ([mod_r, mod_q], m) = (&self.rings, &mut self.multiplier[..]);
                mod_r.restore(
                    m,
                    #[inline(always)]
                    |_, point| point,
                );
                mod_r.transform_in_place(m);
                mod_r.restore(
                    m,
                    #[inline(always)]
                    |j, point| f.times(point, mod_r.factor[j]),
                );
                mod_q.transform_in_place(m);

                self.add_up(pairs, 1);
                let (mod_q, m) = (&self.rings[1], &self.multiplier);
                mod_q.restore(
                    &mut self.sum,
                    #[inline(always)]
                    |j, point| f.product_plus(m[j], mod_q.factor[j], point),
                );
            },
        );
        result.clear();
        result.extend_from_slice(cast_slice(&self.sum));
    }

    fn prepare(&mut self, x: &mut Vec<u64>) {
        x.truncate(self.digits.words());
        for ring in &self.rings {
            ring.transform(&mut self.sum, x);
            x.extend_from_slice(cast_slice(&self.sum));
        }
    }

    fn add(&self, x: &mut Vec<u64>, y: &[u64]) {
        let (f, y) = (self.digits.fourier, points_in::<I>(y));
        self.change(
            x,
            #[inline(always)]
            |j, point| f.plus(point, y[j].0),
        );
    }

    fn sub(&self, x: &mut Vec<u64>, y: &[u64], _: u64) {
        let (f, y) = (self.digits.fourier, points_in::<I>(y));
        self.change(
            x,
            #[inline(always)]
            |j, point| f.minus(point, y[j].0),
        );
    }

    fn scale(&self, x: &mut Vec<u64>, factors: &[u64]) {
        let (i, mut factor) = (self.digits.fourier.0, [I::Vector::zeroed()]);
        for (lane, &own) in cast_slice_mut(&mut factor).iter_mut().zip(factors) {
            *lane = own as f64;
        }
        self.change(
            x,
            #[inline(always)]
            |_, [low, high]| [i.times(low, factor[0]), i.times(high, factor[0])],
        );
    }
}
