//! The format's conditions on a link. No link leaves the descent without passing them here.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::arithmetic::batch::Batch;
use super::arithmetic::crew::Crew;
use super::arithmetic::euclid::is_unit;
use super::arithmetic::powers::bits_at;
use super::arithmetic::products::Residues;
use super::form::is_enough;
use super::trail::{Group, Move, Point};
use crate::Error;
use crate::modular::Modulus;

/// A point on a curve mod n, and a number k ≥ 1 to multiply it by.
pub(super) struct Multiple<'a> {
    pub(super) point: &'a Point,
    pub(super) k: BigUint,
    pub(super) n: &'a BigUint,
}

/// Whether q is below n, and large enough for its kind of link.
pub(super) fn is_in_range(Move { q, group, .. }: &Move, n: &BigUint) -> bool {
    let large = match group {
        _ if q.bits() < 2 => false,
        _ if 2 * q.bits() > n.bits() + 6 => true,
        Group::Lucas => q == &2u8.into() || is_enough(q, n),
        Group::Units => (q + 1u8).pow(2) > *n,
        Group::Curve(_) => (q - 1u8).pow(2) > n * 4u8,
    };
    large && q < n
}

/// The other conditions of `pocklington`, for a q in range.
pub(super) fn base_holds(
    base: u32,
    q: &BigUint,
    n: &BigUint,
    crew: Crew<'_>,
) -> Result<bool, Error> {
    let report = |_| crew.report();
    let modulus = Modulus::new(n, crew.kernel, &report);
    let (one, power) = (
        modulus.enter(1u8),
        modulus.power(&modulus.enter(base), &((n - 1u8) / q))?,
    );
    Ok(BigUint::from(base) < *n
        && (n % q).is_one()
        && is_unit(&modulus.leave(&modulus.sub(power.clone(), &one)), n)
        && modulus.power(&power, q)? == one)
}

/// The other conditions of `elliptic`, for each point with its q, which is in range, and its n.
pub(super) fn points_hold(
    claims: &[(&Point, &BigUint, &BigUint)],
    crew: Crew<'_>,
) -> Result<Vec<bool>, Error> {
    let multiples: Vec<_> = claims
        .iter()
        .map(|&(point, q, n)| Multiple {
            point,
            k: q - 1u8,
            n,
        })
        .collect();
    let holds =
        |(&(Point { a, b, x, y }, _, n), [u, v, z]): (&(&Point, _, &BigUint), [BigUint; 3])| {
            let zz = &z * &z % n;
            [a, b, x, y].iter().all(|&value| value < n)
                && is_unit(&((a.pow(3) * 4u8 + b * b * 27u8) * 6u8 % n), n)
                && y * y % n == ((x * x + a) * x + b) % n
                && is_unit(&z, n)
                && u == x * &zz % n
                && ((v + y * zz * z) % n).is_zero()
        };
    Ok(claims
        .par_iter()
        .zip(chains(&multiples, true, crew)?)
        .map(holds)
        .collect())
}

/// Each k·P, as (U, V, Z) for the point (U/Z², V/Z³). Z is a multiple of every denominator.
///
/// The format's chain takes k a bit at a time. A `windowed` one takes several, in half the time.
/// Either shows the order of P mod every prime of N, and if N and q are prime both succeed. But
/// then Z depends on the rest of the batch, so it must not reach a certificate.
pub(super) fn chains(
    multiples: &[Multiple<'_>],
    windowed: bool,
    crew: Crew<'_>,
) -> Result<Vec<[BigUint; 3]>, Error> {
    crew.in_batches(multiples, |multiples| {
        let batch = Batch::new(crew.kernel, multiples.iter().map(|multiple| multiple.n));
        let enter =
            |part: fn(&Point) -> &BigUint| batch.enter(|i| part(multiples[i].point).clone());
        let start = Jacobian {
            u: enter(|point| &point.x),
            v: enter(|point| &point.y),
            z: batch.constant(1),
            a_z4: enter(|point| &point.a),
        };
        let lengths = || multiples.iter().map(|multiple| multiple.k.bits());
        let shortest = lengths().min().filter(|_| windowed).unwrap_or(0);
        let window = u64::from((shortest / 24).clamp(2, 64).ilog2());
        // Entry j is (j + 1)·P.
        let mut table = vec![start.clone(), start.doubled(&batch)];
        for j in 2..(1 << window) - 1 {
            table.push(table[j - 1].plus(&start, &batch));
        }
        let mut r = start;
        for place in (0..lengths().max().unwrap_or(0).div_ceil(window)).rev() {
            crew.report_at(place * 63)?;
            let digit = |i: usize| bits_at(&multiples[i].k, place * window, window) as usize;
            let entry = Jacobian::select(&batch, |i| &table[digit(i).max(1) - 1]);
            let doubled = (0..window).fold(r, |r, _| r.doubled(&batch));
            let added = doubled.plus(&entry, &batch);
            r = Jacobian::select(&batch, |i| match digit(i) {
                // Each k starts at its own leading digit.
                _ if (place + 1) * window >= multiples[i].k.bits() => &entry,
                0 => &doubled,
                _ => &added,
            });
        }
        let [u, v, z] = [r.u, r.v, r.z].map(|part| batch.leave(&part));
        Ok(u.into_iter()
            .zip(v)
            .zip(z)
            .map(|((u, v), z)| [u, v, z])
            .collect())
    })
}

#[derive(Clone)]
struct Jacobian {
    u: Residues,
    v: Residues,
    z: Residues,
    a_z4: Residues,
}

impl Jacobian {
    fn select<'a>(batch: &Batch<'_>, source: impl Fn(usize) -> &'a Self) -> Self {
        Self {
            u: batch.select(|i| &source(i).u),
            v: batch.select(|i| &source(i).v),
            z: batch.select(|i| &source(i).z),
            a_z4: batch.select(|i| &source(i).a_z4),
        }
    }

    /// Z gains the factor 2V.
    fn doubled(&self, batch: &Batch<'_>) -> Self {
        let times = |x: Residues, factor: u64| batch.scale(x, |_| factor);
        let slope = batch.add(times(batch.square(&self.u), 3), &self.a_z4);
        let vv = batch.square(&self.v);
        let scaled_u = times(batch.mul(&self.u, &vv), 4);
        let scaled_v = times(batch.square(&vv), 8);
        let u = batch.sub(batch.sub(batch.square(&slope), &scaled_u), &scaled_u);
        Self {
            v: batch.sub(batch.mul(&slope, &batch.sub(scaled_u, &u)), &scaled_v),
            u,
            z: times(batch.mul(&self.v, &self.z), 2),
            a_z4: times(batch.mul(&scaled_v, &self.a_z4), 2),
        }
    }

    /// Z gains the factor Z′·(U′·Z² − U·Z′²).
    fn plus(&self, other: &Self, batch: &Batch<'_>) -> Self {
        let over = |p: &Self, z: &Residues| {
            let zz = batch.square(z);
            [batch.mul(&p.u, &zz), batch.mul(&p.v, &batch.mul(z, &zz))]
        };
        let ([own_u, own_v], [other_u, other_v]) = (over(self, &other.z), over(other, &self.z));
        let (run, rise) = (batch.sub(other_u, &own_u), batch.sub(other_v, &own_v));
        let run2 = batch.square(&run);
        let (run3, scaled_u) = (batch.mul(&run, &run2), batch.mul(&own_u, &run2));
        let u = batch.sub(
            batch.sub(batch.sub(batch.square(&rise), &run3), &scaled_u),
            &scaled_u,
        );
        let gain = batch.mul(&other.z, &run);
        Self {
            v: batch.sub(
                batch.mul(&rise, &batch.sub(scaled_u, &u)),
                &batch.mul(&own_v, &run3),
            ),
            u,
            z: batch.mul(&self.z, &gain),
            a_z4: batch.mul(&self.a_z4, &batch.square(&batch.square(&gain))),
        }
    }
}
