//! The format's conditions on a link. No link leaves the descent without passing them here.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rayon::prelude::*;

use super::arithmetic::batch::{Batch, Residues};
use super::arithmetic::crew::Crew;
use super::arithmetic::euclid::is_unit;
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
        .zip(chains(&multiples, crew)?)
        .map(holds)
        .collect())
}

/// Each k·P by the format's chain, as (U, V, Z) for the point (U/Z², V/Z³). Z is a multiple of
/// every denominator.
pub(super) fn chains(
    multiples: &[Multiple<'_>],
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
        let length = multiples
            .iter()
            .map(|multiple| multiple.k.bits())
            .max()
            .unwrap_or(0);
        let mut r = start.clone();
        for bit in (0..length.saturating_sub(1)).rev() {
            crew.report_at(bit * 15)?;
            let doubled = r.doubled(&batch);
            let adds = |multiple: &Multiple<'_>| multiple.k.bit(bit);
            let added = multiples
                .iter()
                .any(adds)
                .then(|| doubled.plus(&start, &batch));
            r = Jacobian::select(&batch, |i| match &added {
                // A shorter k waits for its leading bit.
                _ if bit + 1 >= multiples[i].k.bits() => &start,
                Some(added) if adds(&multiples[i]) => added,
                _ => &doubled,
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

    /// Adds a point whose Z is 1. Z gains the factor x·Z² − U.
    fn plus(&self, p: &Self, batch: &Batch<'_>) -> Self {
        let zz = batch.square(&self.z);
        let run = batch.sub(batch.mul(&p.u, &zz), &self.u);
        let rise = batch.sub(batch.mul(&p.v, &batch.mul(&self.z, &zz)), &self.v);
        let run2 = batch.square(&run);
        let (run3, scaled_u) = (batch.mul(&run, &run2), batch.mul(&self.u, &run2));
        let u = batch.sub(
            batch.sub(batch.sub(batch.square(&rise), &run3), &scaled_u),
            &scaled_u,
        );
        Self {
            v: batch.sub(
                batch.mul(&rise, &batch.sub(scaled_u, &u)),
                &batch.mul(&self.v, &run3),
            ),
            u,
            z: batch.mul(&self.z, &run),
            a_z4: batch.mul(&self.a_z4, &batch.square(&run2)),
        }
    }
}
