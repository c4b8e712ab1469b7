//! A root of each of several polynomials that split into linear factors mod a prime n.
//!
//! This is Cantor and Zassenhaus's method. At a root r, (X + c)^((n−1)/2) is 1 or −1 as r + c is a
//! square or not, so a gcd takes about half of the roots away. The shifts c = 0, 1, 2, … are used
//! strictly in turn, so that the root does not depend on how many were raised ahead in spare lanes.

use std::cmp::Reverse;

use num_bigint::BigUint;

use super::batch::{Batch, USUAL_ROOM};
use super::crew::{Crew, in_turn};
use super::polynomial::{Polynomial, common_divisor, monic, shifted};
use super::powers::{Square, most_bits, square_roots};
use super::products::{Residues, Room};
use crate::Error;

/// A polynomial that so many shifts do not split has no root, or a composite n.
const MOST_SHIFTS: u32 = 64;

/// A monic polynomial f mod n. An empty one has no root.
pub(crate) struct Equation<'a> {
    pub(crate) f: Polynomial,
    pub(crate) n: &'a BigUint,
}

/// An equation on its way down. It has failed if f is empty.
struct Splitting<'a> {
    f: Polynomial,
    n: &'a BigUint,
    next_shift: u32,
}

pub(crate) fn roots(
    equations: Vec<Equation<'_>>,
    crew: Crew<'_>,
) -> Result<Vec<Option<BigUint>>, Error> {
    let mut all: Vec<_> = equations
        .into_iter()
        .map(|Equation { f, n }| Splitting {
            f,
            n,
            next_shift: 0,
        })
        .collect();
    loop {
        let mut open: Vec<_> = (0..all.len()).filter(|&i| all[i].is_open()).collect();
        if open.is_empty() {
            return solve_short(&all, crew);
        }
        open.sort_by_key(|&i| Reverse((all[i].f.len(), all[i].n.bits())));
        let batches: Vec<_> = open
            .chunk_by(|&i, &j| all[i].f.len() == all[j].f.len())
            .flat_map(|alike| alike.chunks(crew.width()))
            .collect();
        let split = in_turn(&batches, |batch| {
            split(&batch.iter().map(|&i| &all[i]).collect::<Vec<_>>(), crew)
        })?;
        for (&i, smaller) in open.iter().zip(split.into_iter().flatten()) {
            all[i] = smaller;
        }
    }
}

impl Splitting<'_> {
    fn is_open(&self) -> bool {
        self.f.len() > 3
    }

    /// Uses the next shift c, given (X + c)^((n−1)/2) mod a multiple of f.
    fn narrow(&mut self, power: &[BigUint]) {
        let n = self.n;
        let smaller = [BigUint::from(1u8), n - 1u8]
            .into_iter()
            .map(|sign| {
                let mut g = power.to_vec();
                g[0] = (&g[0] + sign) % n;
                common_divisor(self.f.clone(), g, n)
            })
            .filter(|factor| (2..self.f.len()).contains(&factor.len()))
            .min_by_key(Vec::len);
        if let Some(factor) = smaller {
            self.f = monic(&factor, n).unwrap_or_default();
        }
        self.next_shift += 1;
        if self.next_shift == MOST_SHIFTS {
            self.f.clear();
        }
    }
}

/// Gives each equation of one batch, all of one degree, its next shift or shifts.
fn split<'a>(equations: &[&Splitting<'a>], crew: Crew<'_>) -> Result<Vec<Splitting<'a>>, Error> {
    let count = equations.len();
    let owner = |lane: usize| equations[lane % count];
    let shift = |lane: usize| BigUint::from(owner(lane).next_shift + (lane / count) as u32);
    let lanes = 0..crew.width();
    let moved: Vec<_> = lanes
        .clone()
        .map(|lane| {
            let Splitting { ref f, n, .. } = *owner(lane);
            Equation {
                f: shifted(f, &(n - shift(lane) % n), n),
                n,
            }
        })
        .collect();
    let mut results: Vec<_> = equations
        .iter()
        .map(|&equation| Splitting {
            f: equation.f.clone(),
            ..*equation
        })
        .collect();
    for (lane, power) in lanes.zip(half_powers(&moved, crew)?) {
        let result = &mut results[lane % count];
        if result.is_open() {
            result.narrow(&shifted(&power, &shift(lane), result.n));
        }
    }
    Ok(results)
}

/// X^((n−1)/2) mod f, for one batch of one degree.
fn half_powers(equations: &[Equation<'_>], crew: Crew<'_>) -> Result<Vec<Polynomial>, Error> {
    let exponents: Vec<_> = equations.iter().map(|equation| equation.n >> 1u8).collect();
    let degree = equations[0].f.len() - 1;
    let room = Room {
        terms: degree + degree / 2,
        ..USUAL_ROOM
    };
    let moduli = equations.iter().map(|equation| equation.n).collect();
    let batch = Batch::with_room(crew.kernel, moduli, room);
    // X^degree is equal to this.
    let tail: Vec<_> = (0..degree)
        .map(|k| batch.prepared(batch.enter(|i| equations[i].n - &equations[i].f[k])))
        .collect();
    let mut power: Vec<_> = (0..degree)
        .map(|k| batch.constant((k == 0).into()))
        .collect();
    for bit in (0..most_bits(&exponents)).rev() {
        crew.report_at(bit * 15)?;
        power = square(&batch, power, &tail);
        if exponents.iter().any(|exponent| exponent.bit(bit)) {
            let top = batch.prepared(power[degree - 1].clone());
            let times_x = |k: usize| {
                let wrapped = batch.mul(&top, &tail[k]);
                let next = if k == 0 {
                    wrapped
                } else {
                    batch.add(wrapped, &power[k - 1])
                };
                batch.select(|i| {
                    if exponents[i].bit(bit) {
                        &next
                    } else {
                        &power[k]
                    }
                })
            };
            power = (0..degree).map(times_x).collect();
        }
    }
    let columns: Vec<_> = power
        .iter()
        .map(|coefficient| batch.leave(coefficient))
        .collect();
    Ok((0..equations.len())
        .map(|i| columns.iter().map(|c| c[i].clone()).collect())
        .collect())
}

/// g² mod f. From the top down, each coefficient takes in what the higher ones wrap onto it.
fn square(batch: &Batch<'_>, g: Vec<Residues>, tail: &[Residues]) -> Vec<Residues> {
    let (degree, top) = (g.len(), 2 * g.len() - 2);
    let doubled = |x: &Residues| batch.prepared(batch.add(x.clone(), x));
    let doubled: Vec<_> = g[..degree - 1].iter().map(doubled).collect();
    let g: Vec<_> = g.into_iter().map(|x| batch.prepared(x)).collect();
    let mut falling: Vec<Residues> = Vec::with_capacity(top + 1);
    for k in (0..=top).rev() {
        let products = ((k + 1).saturating_sub(degree)..=k / 2)
            .map(|i| [if 2 * i == k { &g[i] } else { &doubled[i] }, &g[k - i]]);
        let wrapped = (degree.max(k + 1)..=top.min(k + degree))
            .map(|m| [&falling[top - m], &tail[k + degree - m]]);
        let next = batch.dot(&Vec::from_iter(products.chain(wrapped)));
        falling.push(if k < degree {
            next
        } else {
            batch.prepared(next)
        });
    }
    falling.into_iter().rev().take(degree).collect()
}

/// Finishes equations of degree 1 and 2.
fn solve_short(all: &[Splitting<'_>], crew: Crew<'_>) -> Result<Vec<Option<BigUint>>, Error> {
    let discriminants: Vec<_> = all
        .iter()
        .filter_map(|&Splitting { ref f, n, .. }| match &f[..] {
            [c, b, _] => Some(Square {
                value: (b * b + (n - c) * 4u8) % n,
                n,
            }),
            _ => None,
        })
        .collect();
    let mut roots = square_roots(&discriminants, crew)?.into_iter();
    let solve = |&Splitting { ref f, n, .. }: &Splitting<'_>| match &f[..] {
        [c, _] => Some((n - c) % n),
        [_, b, _] => Some((roots.next()?? + n - b) * ((n + 1u8) >> 1u8) % n),
        _ => None,
    };
    Ok(all.iter().map(solve).collect())
}
