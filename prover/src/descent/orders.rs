//! The sizes of groups mod a probable prime N, the cheapest to find and to use first.
//!
//! If 4N = t² + d·v², the curves with the discriminant −d have N + 1 ± t points. That needs −d to
//! be a product of *prime discriminants* (−3, −4, 5, −7, ±8, −11, 13, …) that are all squares mod
//! N, so a few square roots serve many d.

use std::collections::{HashSet, VecDeque};

use num_bigint::BigUint;
use num_integer::Integer;
use rayon::prelude::*;

use super::arithmetic::crew::Crew;
use super::arithmetic::euclid::remainders;
use super::arithmetic::small_roots::SmallRoots;
use super::class_field::forms::{ClassNumbers, factors};
use super::trail::Group;
use super::tuning::{self, Price, Reach};
use crate::Error;
use crate::math::jacobi;

/// The discriminants that each thread tries at a time.
const TRIES_AT_ONCE: usize = 24;

/// The number of elements in a group.
pub(super) struct Order {
    pub(super) size: BigUint,
    pub(super) group: Group,
    /// See [`Price::curve_bits`].
    pub(super) curve_bits: u64,
}

/// A d, and the places of its prime discriminants among the roots.
struct Discriminant {
    d: u32,
    primes: Vec<usize>,
    price: Price,
}

pub(super) struct Orders<'a> {
    n: &'a BigUint,
    /// ⌊2·√N⌋, which bounds t.
    largest_t: BigUint,
    /// The prime discriminants that are squares, by size, each with its square root.
    roots: Vec<(i64, BigUint)>,
    small_roots: SmallRoots<'a>,
    /// The size of the last prime discriminant that was looked at.
    looked_to: i64,
    /// How often the search has widened.
    pub(super) widening: u32,
    seen: HashSet<u32>,
    untried: VecDeque<Discriminant>,
    found: VecDeque<Order>,
}

impl<'a> Orders<'a> {
    /// For an odd n.
    pub(super) fn new(n: &'a BigUint) -> Self {
        Self {
            n,
            largest_t: (n << 2u8).sqrt(),
            roots: Vec::new(),
            small_roots: SmallRoots::new(n),
            looked_to: 2,
            widening: 0,
            seen: HashSet::new(),
            untried: VecDeque::new(),
            found: [(n - 1u8, Group::Units), (n + 1u8, Group::Lucas)]
                .map(|(size, group)| Order {
                    size,
                    group,
                    curve_bits: 0,
                })
                .into(),
        }
    }

    /// The next `count` orders, or fewer if they have grown scarce. There are none only at the end.
    pub(super) fn take(
        &mut self,
        count: usize,
        class_numbers: &mut ClassNumbers,
        crew: Crew<'_>,
    ) -> Result<Vec<Order>, Error> {
        while self.found.len() < count {
            crew.report()?;
            let is_scarce = self.widening >= tuning::SCARCE_FROM && !self.found.is_empty();
            if self.untried.is_empty() && (is_scarce || !self.widen(class_numbers, crew)?) {
                break;
            }
            let at_once = self
                .untried
                .len()
                .min(TRIES_AT_ONCE * rayon::current_num_threads());
            let tries: Vec<_> = self.untried.drain(..at_once).collect();
            let found: Vec<_> = tries
                .par_iter()
                .flat_map_iter(|d| self.orders_for(d))
                .collect();
            self.found.extend(found);
        }
        Ok(self.found.drain(..count.min(self.found.len())).collect())
    }

    /// Queues the discriminants that come within the next reach. False if there is none, or if N
    /// turns out composite.
    fn widen(&mut self, class_numbers: &mut ClassNumbers, crew: Crew<'_>) -> Result<bool, Error> {
        let bits = self.n.bits();
        if self.widening == tuning::WIDENINGS {
            return Ok(false);
        }
        let mut reach = tuning::reach(bits, self.widening);
        reach.largest_d = reach
            .largest_d
            .min((self.n << 2u8).try_into().unwrap_or(u32::MAX));
        if !self.take_roots(&reach, crew)? {
            self.widening = tuning::WIDENINGS;
            return Ok(false);
        }
        self.widening += 1;

        let class_numbers = class_numbers.up_to(reach.largest_d, &|| crew.report())?;
        let mut within = Vec::new();
        products(
            &self.roots,
            reach.largest_d,
            1,
            &mut Vec::new(),
            &mut |d, primes| {
                let price = tuning::price(bits, d, primes.len(), class_numbers[d as usize]);
                if let Some(price) =
                    price.filter(|price| price.pair <= reach.price && self.seen.insert(d))
                {
                    let primes = primes.to_vec();
                    within.push(Discriminant { d, primes, price });
                }
            },
        );
        within.sort_by(|x, y| x.price.pair.total_cmp(&y.price.pair));
        self.untried.extend(within);
        Ok(true)
    }

    /// False if a square has no root.
    fn take_roots(&mut self, reach: &Reach, crew: Crew<'_>) -> Result<bool, Error> {
        let (n, mut primes) = (self.n, Vec::new());
        while self.roots.len() + primes.len() + self.small_roots.own_lanes() < reach.roots
            && self.looked_to < reach.largest_d.into()
        {
            self.looked_to += 1;
            primes.extend(prime_discriminants(self.looked_to).filter(|&p| jacobi(p, n) == 1));
        }
        let Some(roots) = self.small_roots.of(&primes, crew)? else {
            return Ok(false);
        };
        self.roots.extend(primes.into_iter().zip(roots));
        Ok(true)
    }

    fn orders_for(&self, discriminant: &Discriminant) -> Vec<Order> {
        let Some((t, v)) = self.cornacchia(discriminant) else {
            return Vec::new();
        };
        let distance = |x: BigUint, y: &BigUint| if &x > y { x - y } else { y - x };
        // These two have more units than ±1, and a curve for each.
        let traces = match discriminant.d {
            3 => vec![(&v * 3u8 + &t) >> 1u8, distance(v * 3u8, &t) >> 1u8, t],
            4 => vec![v << 1u8, t],
            _ => vec![t],
        };
        let sizes = traces
            .iter()
            .flat_map(|t| [self.n + 1u8 - t, self.n + 1u8 + t]);
        sizes
            .map(|size| Order {
                size,
                group: Group::Curve(discriminant.d),
                curve_bits: discriminant.price.curve_bits,
            })
            .collect()
    }

    /// Solves 4N = t² + d·v², if that can be done.
    fn cornacchia(
        &self,
        &Discriminant { d, ref primes, .. }: &Discriminant,
    ) -> Option<(BigUint, BigUint)> {
        let n = self.n;
        let roots = primes.iter().map(|&i| &self.roots[i].1);
        let root = roots.fold(BigUint::from(1u8), |product, root| product * root % n);
        let root = if root.is_odd() == d.is_odd() {
            root
        } else {
            n - root
        };
        let (_, t) = remainders(&(n << 1u8), &root, &self.largest_t);
        let (square, rest) = ((n << 2u8) - &t * &t).div_rem(&d.into());
        if rest.bits() > 0 {
            return None;
        }
        let v = square.sqrt();
        (&v * &v == square).then_some((t, v))
    }
}

/// The prime discriminants of one size.
fn prime_discriminants(size: i64) -> impl Iterator<Item = i64> {
    let is_prime = size % 2 == 1 && factors(size as usize).next() == Some(size as usize);
    [size, -size]
        .into_iter()
        .filter(move |&p| matches!(p, -4 | 8 | -8) || is_prime && p.rem_euclid(4) == 1)
}

/// Visits each fundamental −d down to −limit that is `product` times later prime discriminants
/// than the `chosen` ones.
fn products(
    roots: &[(i64, BigUint)],
    limit: u32,
    product: i64,
    chosen: &mut Vec<usize>,
    visit: &mut impl FnMut(u32, &[usize]),
) {
    if product < 0 {
        visit(product.unsigned_abs() as u32, chosen);
    }
    for (i, &(p, _)) in roots
        .iter()
        .enumerate()
        .skip(chosen.last().map_or(0, |last| last + 1))
    {
        if (product * p).unsigned_abs() > limit.into() {
            break;
        }
        if product % 2 != 0 || p % 2 != 0 {
            chosen.push(i);
            products(roots, limit, product * p, chosen, visit);
            chosen.pop();
        }
    }
}
