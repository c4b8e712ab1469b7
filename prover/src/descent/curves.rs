//! Turns moves into links: for each, a curve with its number of points, and a point of order q.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::arithmetic::crew::{Crew, in_turn};
use super::arithmetic::euclid::jacobi;
use super::arithmetic::polynomial::monic;
use super::arithmetic::powers::MOST_TRIES;
use super::arithmetic::roots::{Equation, roots};
use super::class_field::tower::Tower;
use super::conditions::{Multiple, base_holds, chains, points_hold};
use super::form::{Smooth, Split};
use super::lucas;
use super::trail::{Element, Group, Move, Point};
use crate::Error;

/// A point of the right curve fails once in q times. This many are tried on each twist.
const POINTS: u32 = 4;
/// A base fails once in q times, too.
const LAST_BASE: u32 = 32;

/// The tower of each d.
type Towers = BTreeMap<u32, Option<Tower>>;

/// The element for each move and its N. There is none if N or q is composite, and now and then if
/// N is tiny.
pub(super) fn elements(
    moves: &[(&Move, &BigUint)],
    crew: Crew<'_>,
) -> Result<Vec<Option<Element>>, Error> {
    let mut sizes: Vec<_> = moves
        .iter()
        .filter_map(|(step, _)| step.group.d())
        .collect();
    sizes.sort_unstable_by(|x, y| y.cmp(x));
    sizes.dedup();
    let towers = in_turn(&sizes, |&d| Ok((d, Tower::of(d, &|| crew.report())?)))?;
    let towers: Towers = towers.into_iter().collect();

    // The root of a high floor keeps one thread busy for long. The other curves need not wait.
    let is_slow = |&(step, _): &(&Move, &BigUint)| {
        let tower = step.group.d().and_then(|d| towers[&d].as_ref());
        tower.is_some_and(|tower| tower.floors.iter().any(|floor| floor.degree() > 3))
    };
    let (slow, quick): (Vec<_>, Vec<_>) = moves.iter().copied().partition(is_slow);
    let (slow, quick) = rayon::join(
        || elements_together(&slow, &towers, crew),
        || elements_together(&quick, &towers, crew),
    );
    let mut found = [quick?, slow?].map(Vec::into_iter);
    let next = |pair| found[usize::from(is_slow(pair))].next().flatten();
    Ok(moves.iter().map(next).collect())
}

/// Takes all the moves through each stage at once, so that they share their batches.
fn elements_together(
    moves: &[(&Move, &BigUint)],
    towers: &Towers,
    crew: Crew<'_>,
) -> Result<Vec<Option<Element>>, Error> {
    let elliptic: Vec<_> = moves
        .iter()
        .filter_map(|&(step, n)| Some((step.group.d()?, step, n)))
        .collect();
    let invariants = invariants(
        &elliptic.iter().map(|&(d, _, n)| (d, n)).collect::<Vec<_>>(),
        towers,
        crew,
    )?;
    let families: Vec<_> = (elliptic.par_iter().zip(invariants))
        .map(|(&(d, step, n), j)| Twists::new(d, &j?, step, n))
        .collect();
    let mut points = points(&families, crew)?.into_iter();
    let others = in_turn(moves, |&(step, n)| without_curve(step, n, crew))?;
    let element = |(&(step, _), other): (&(&Move, _), Option<Element>)| match step.group {
        Group::Curve(_) => points.next()?.map(Element::Point),
        Group::Units | Group::Lucas => other,
    };
    Ok(moves.iter().zip(others).map(element).collect())
}

fn without_curve(step: &Move, n: &BigUint, crew: Crew<'_>) -> Result<Option<Element>, Error> {
    match step.group {
        Group::Curve(_) => {}
        Group::Units => {
            for base in 2..=LAST_BASE {
                if base_holds(base, &step.q, n, crew)? {
                    return Ok(Some(Element::Base(base)));
                }
            }
        }
        Group::Lucas => {
            let smooth = (!step.q.bit(0)).then(|| Smooth::among(&Split::both(n), n));
            let factors = smooth.flatten().map(|smooth| smooth.beside_q());
            let trace = lucas::find(n, &step.q, &factors.unwrap_or_default(), crew)?;
            return Ok(trace.map(Element::Trace));
        }
    }
    Ok(None)
}

/// For each d and n, a root j of the class polynomial of −d mod n.
fn invariants(
    wanted: &[(u32, &BigUint)],
    towers: &Towers,
    crew: Crew<'_>,
) -> Result<Vec<Option<BigUint>>, Error> {
    let start = |&(d, n): &(u32, &BigUint)| {
        towers[&d]
            .as_ref()
            .map(|tower| (&tower.floors[..], tower.trace(n)))
    };
    // The floors that are left, and the trace that the next one needs.
    let mut climbs: Vec<_> = wanted.iter().map(start).collect();
    loop {
        let degree = |i: usize| Some(climbs[i].as_ref()?.0.first()?.degree());
        // Quadratic floors go first, so that the costly ones meet, and share their batches.
        let quadratic = (0..climbs.len()).any(|i| degree(i) == Some(2));
        let due = |&i: &usize| degree(i).is_some_and(|degree| (degree == 2) == quadratic);
        let due: Vec<_> = (0..climbs.len()).filter(due).collect();
        if due.is_empty() {
            break;
        }
        let equation = |&i: &usize| {
            let ((floors, trace), n) = (climbs[i].as_ref().expect("it is due"), wanted[i].1);
            Equation {
                f: monic(&floors[0].equation(trace, n), n).unwrap_or_default(),
                n,
            }
        };
        let found = roots(due.par_iter().map(equation).collect(), crew)?;
        for (i, root) in due.into_iter().zip(found) {
            climbs[i] = climbs[i]
                .take()
                .zip(root)
                .map(|((floors, _), root)| (&floors[1..], root));
        }
    }
    let j = |(&(d, n), climb): (&(u32, &BigUint), Option<(_, BigUint)>)| {
        Some(towers[&d].as_ref()?.j(&climb?.1, n))
    };
    Ok(wanted.iter().zip(climbs).map(j).collect())
}

/// The curves mod n that have one j. One of them has the move's number of points.
struct Twists<'a> {
    step: &'a Move,
    n: &'a BigUint,
    /// a and b of each.
    curves: Vec<[BigUint; 2]>,
}

impl<'a> Twists<'a> {
    fn new(d: u32, j: &BigUint, step: &'a Move, n: &'a BigUint) -> Option<Self> {
        let is_cube = |g: &BigUint| g.modpow(&(n / 3u8), n).is_one();
        let g = (2..MOST_TRIES)
            .map(BigUint::from)
            .find(|g| jacobi(g, n) == -1 && !(d == 3 && is_cube(g)))?;
        let curves = match d {
            3 => (0..6).map(|i| [BigUint::zero(), g.pow(i) % n]).collect(),
            4 => (0..4).map(|i| [g.pow(i) % n, BigUint::zero()]).collect(),
            _ => {
                let k = (n - j + 1728u16) % n;
                let (a, b) = (j * &k * 3u8 % n, j * &k * &k * 2u8 % n);
                vec![[a.clone(), b.clone()], [a * g.pow(2) % n, b * g.pow(3) % n]]
            }
        };
        Some(Self { step, n, curves })
    }

    /// The points to try in one round: one on every other twist.
    ///
    /// If s = x³ + a·x + b is a square, (x·s, s²) lies on the like curve with a·s² and b·s³. So no
    /// square root is needed.
    fn tries(&self, round: u32) -> impl Iterator<Item = Point> {
        let n = self.n;
        self.curves
            .iter()
            .skip(round as usize % 2)
            .step_by(2)
            .filter_map(move |[a, b]| {
                let (x, s) = (1..MOST_TRIES)
                    .map(|x| (x, ((a + x * x) * x + b) % n))
                    .filter(|(_, s)| jacobi(s, n) == 1)
                    .nth(round as usize / 2)?;
                let ss = &s * &s % n;
                Some(Point {
                    a: a * &ss % n,
                    b: b * &ss * &s % n,
                    x: s * x % n,
                    y: ss,
                })
            })
    }
}

/// Tries the twists until the cofactor times a point passes the conditions of a link.
fn points(families: &[Option<Twists<'_>>], crew: Crew<'_>) -> Result<Vec<Option<Point>>, Error> {
    let mut found = vec![None; families.len()];
    for round in 0..2 * POINTS {
        let tries: Vec<_> = (families.par_iter().enumerate())
            .filter(|&(i, _)| found[i].is_none())
            .filter_map(|(i, twists)| Some((i, twists.as_ref()?)))
            .flat_map_iter(|(i, twists)| twists.tries(round).map(move |point| (i, twists, point)))
            .collect();
        let multiples: Vec<_> = tries
            .iter()
            .map(|(_, twists, point)| Multiple {
                point,
                k: twists.step.cofactor.clone(),
                n: twists.n,
            })
            .collect();
        let points: Vec<_> = multiples
            .iter()
            .zip(chains(&multiples, false, crew)?)
            .map(affine)
            .collect();
        let claims: Vec<_> = (points.iter().zip(&tries))
            .map(|(point, (_, twists, _))| (point, &twists.step.q, twists.n))
            .collect();
        let held = points_hold(&claims, crew)?;
        for ((point, (i, ..)), _) in points
            .into_iter()
            .zip(tries)
            .zip(held)
            .filter(|(_, held)| *held)
        {
            found[i].get_or_insert(point);
        }
    }
    Ok(found)
}

/// (U, V, Z) is the point (U, V) on the like curve with a·Z⁴ and b·Z⁶. So no division is needed.
fn affine((&Multiple { point, n, .. }, [x, y, z]): (&Multiple<'_>, [BigUint; 3])) -> Point {
    let z2 = &z * &z % n;
    let z4 = &z2 * &z2 % n;
    Point {
        a: &point.a * &z4 % n,
        b: &point.b * z4 * z2 % n,
        x,
        y,
    }
}
