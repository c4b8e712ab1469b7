//! Square roots of small numbers mod one N, by Tonelli and Shanks.
//!
//! Let N − 1 = 2^e·s with s odd. Nearly all the work is the power a^((s−1)/2), and to multiply by a
//! small a costs next to nothing. So a root takes only the squarings.

use num_bigint::BigUint;
use num_traits::One;

use super::batch::{Batch, USUAL_ROOM};
use super::crew::Crew;
use super::powers::{MOST_TRIES, Square, square_roots};
use super::products::Room;
use crate::Error;
use crate::math::jacobi;

/// The rest of the work grows with e². Past this e, the general method is quicker.
const MOST_TWOS: u64 = 16;

pub(crate) struct SmallRoots<'a> {
    n: &'a BigUint,
    /// e.
    twos: u64,
    /// An element of order 2^e, once it is known.
    generator: Option<BigUint>,
}

impl<'a> SmallRoots<'a> {
    /// For an odd n ≥ 3.
    pub(crate) fn new(n: &'a BigUint) -> Self {
        let twos = (n - 1u8).trailing_zeros().expect("n is above 1");
        let generator = (twos == 1).then(|| n - 1u8);
        Self { n, twos, generator }
    }

    /// The lanes that the generator takes, beside those of the roots.
    pub(crate) fn own_lanes(&self) -> usize {
        (2..=MOST_TWOS).contains(&self.twos).into()
    }

    /// A root of each value, whose size is below 2^30. `None` if one is no square, or N is composite.
    pub(crate) fn of(
        &mut self,
        values: &[i64],
        crew: Crew<'_>,
    ) -> Result<Option<Vec<BigUint>>, Error> {
        let n = self.n;
        if self.twos > MOST_TWOS {
            let square = |&a: &i64| Square {
                value: self.times(BigUint::one(), a),
                n,
            };
            let roots = square_roots(&values.iter().map(square).collect::<Vec<_>>(), crew)?;
            return Ok(roots.into_iter().collect());
        }
        let mut bases = values.to_vec();
        if self.generator.is_none() {
            let Some(other) = (2..MOST_TRIES.into()).find(|&a| jacobi(a, n) == -1) else {
                return Ok(None);
            };
            bases.push(other);
        }
        let powers = crew.in_batches(&bases, |bases| self.powers(bases, crew))?;
        if let Some((power, &base)) = powers.iter().zip(&bases).nth(values.len()) {
            self.generator = Some(self.times(power * power, base));
        }
        let roots = values.iter().zip(&powers);
        Ok(roots.map(|(&a, power)| self.finish(a, power)).collect())
    }

    fn times(&self, x: BigUint, a: i64) -> BigUint {
        let size = x * a.unsigned_abs() % self.n;
        if a < 0 {
            (self.n - size) % self.n
        } else {
            size
        }
    }

    /// a^((s−1)/2), for each a of one batch.
    fn powers(&self, bases: &[i64], crew: Crew<'_>) -> Result<Vec<BigUint>, Error> {
        let (exponent, size) = (self.n >> (self.twos + 1), |i: usize| {
            bases[i].unsigned_abs()
        });
        let largest = (0..bases.len()).map(size).max().unwrap_or(1);
        let spare_bits = (2 * u64::from(largest.ilog2() + 2)).max(USUAL_ROOM.spare_bits);
        let room = Room {
            spare_bits,
            ..USUAL_ROOM
        };
        let batch = Batch::with_room(crew.kernel, vec![self.n; bases.len()], room);
        let mut power = batch.constant(1);
        for bit in (0..exponent.bits()).rev() {
            crew.report_at(bit)?;
            power = batch.squared(power);
            if exponent.bit(bit) {
                power = batch.scale(power, size);
            }
        }
        let signed = |(power, a): (BigUint, &i64)| match exponent.bit(0) {
            true => self.times(power, a.signum()),
            false => power,
        };
        Ok(batch
            .leave(&power)
            .into_iter()
            .zip(bases)
            .map(signed)
            .collect())
    }

    /// Throughout, root² = a·error. Each step halves the order that the error may have.
    fn finish(&self, a: i64, power: &BigUint) -> Option<BigUint> {
        let (n, mut generator) = (self.n, self.generator.clone()?);
        let mut root = self.times(power.clone(), a);
        let mut error = &root * power % n;
        for squarings in (0..self.twos - 1).rev() {
            let next = &generator * &generator % n;
            if !(0..squarings)
                .fold(error.clone(), |x, _| &x * &x % n)
                .is_one()
            {
                (root, error) = (root * generator % n, error * &next % n);
            }
            generator = next;
        }
        error.is_one().then_some(root)
    }
}
