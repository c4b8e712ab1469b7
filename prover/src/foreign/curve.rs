//! Points on curves mod an N of any size, in plain arithmetic. N is not known to be prime.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::error::Error;
use super::meter::Meter;

/// v mod n, in 0..n−1.
pub(super) fn reduced(v: &BigInt, n: &BigUint) -> BigUint {
    v.mod_floor(&n.clone().into()).into_parts().1
}

/// The residue v as a number of size at most n/2.
pub(super) fn centred(v: &BigUint, n: &BigUint) -> BigInt {
    let excess = if v * 2u8 > *n { n } else { &BigUint::ZERO };
    BigInt::from(v.clone()) - BigInt::from(excess.clone())
}

/// The point (x, y) on y² = x³ + a·x + b. All four are residues mod N.
#[derive(Clone)]
pub(super) struct Point {
    pub(super) a: BigUint,
    pub(super) b: BigUint,
    pub(super) x: BigUint,
    pub(super) y: BigUint,
}

impl Point {
    /// On the curve whose b makes it fit.
    pub(super) fn through(n: &BigUint, [a, x, y]: [&BigInt; 3]) -> Self {
        let b = y * y - (x * x + a) * x;
        let [a, b, x, y] = [a, &b, x, y].map(|value| reduced(value, n));
        Self { a, b, x, y }
    }

    /// Primo's point (T·L, L²), on the twist of the curve (A, B) by L = T³ + A·T + B.
    pub(super) fn on_twist(n: &BigUint, a: &BigInt, b: &BigInt, t: &BigUint) -> Self {
        let (a, b) = (reduced(a, n), reduced(b, n));
        let l = ((t * t + &a) % n * t + &b) % n;
        let y = &l * &l % n;
        Self {
            a: a * &y % n,
            b: b * &y % n * &l % n,
            x: t * l % n,
            y,
        }
    }

    /// As [`on_twist`](Self::on_twist), for Primo's curve with the invariant J.
    pub(super) fn on_twist_by_j(n: &BigUint, j: &BigInt, t: &BigUint) -> Self {
        let rest = 1728 - j;
        Self::on_twist(n, &(3 * j * &rest), &(2 * j * &rest * &rest), t)
    }

    /// The J and T from which Primo makes this point, up to scale. There are none if a or b is 0.
    pub(super) fn j_and_t(&self, n: &BigUint) -> Option<(BigUint, BigUint)> {
        let Self { a, b, x, .. } = self;
        if a.is_zero() {
            return None;
        }
        // J = 6912·a³/Δ, so 1728 − J = 46656·b²/Δ, and T = x·2·(1728 − J)·a/3b.
        let inverse = (!b.is_zero()).then(|| self.discriminant(n).modinv(n))??;
        let j = a * a % n * a % n * &inverse * 6912u16 % n;
        Some((j, a * b % n * x % n * inverse * 31104u16 % n))
    }

    /// 4a³ + 27b².
    pub(super) fn discriminant(&self, n: &BigUint) -> BigUint {
        let Self { a, b, .. } = self;
        (a * a % n * a * 4u8 + b * b * 27u8) % n
    }

    pub(super) fn is_on_its_curve(&self, n: &BigUint) -> bool {
        let Self { a, b, x, y } = self;
        y * y % n == ((x * x + a) % n * x + b) % n
    }

    /// k times the point, for k ≥ 1, unless a denominator on the way is no unit. It takes one
    /// inversion.
    pub(super) fn times(
        &self,
        k: &BigUint,
        n: &BigUint,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>, Error> {
        let mut r = Jacobian {
            u: self.x.clone(),
            v: self.y.clone(),
            z: BigUint::one(),
            a_z4: self.a.clone(),
        };
        for bit in (0..k.bits() - 1).rev() {
            if bit % 16 == 15 {
                meter.report()?;
            }
            r = r.doubled(n);
            if k.bit(bit) {
                r = r.plus(self, n);
            }
        }
        Ok(r.z.modinv(n).map(|w| {
            let ww = &w * &w % n;
            Self {
                x: r.u * &ww % n,
                y: r.v * ww % n * w % n,
                ..self.clone()
            }
        }))
    }
}

/// The point (U/Z², V/Z³), and a·Z⁴. Z is a multiple of every denominator so far.
struct Jacobian {
    u: BigUint,
    v: BigUint,
    z: BigUint,
    a_z4: BigUint,
}

impl Jacobian {
    fn doubled(self, n: &BigUint) -> Self {
        let Self { u, v, z, a_z4 } = self;
        let slope = (&u * &u * 3u8 + &a_z4) % n;
        let vv = &v * &v % n;
        let (scaled_u, scaled_v) = (u * &vv * 4u8 % n, &vv * &vv * 8u8 % n);
        let u = (&slope * &slope + (n - &scaled_u) * 2u8) % n;
        Self {
            z: v * z * 2u8 % n,
            v: (slope * (scaled_u + n - &u) + n - &scaled_v) % n,
            u,
            a_z4: scaled_v * a_z4 * 2u8 % n,
        }
    }

    fn plus(self, p: &Point, n: &BigUint) -> Self {
        let Self { u, v, z, a_z4 } = self;
        let zz = &z * &z % n;
        let run = (&p.x * &zz + n - &u) % n;
        let rise = (zz * &z % n * &p.y + n - &v) % n;
        let run2 = &run * &run % n;
        let (run3, scaled_u) = (&run * &run2 % n, u * &run2 % n);
        let u = (&rise * &rise + (n - &run3) + (n - &scaled_u) * 2u8) % n;
        Self {
            v: (rise * (scaled_u + n - &u) + (n - v) * run3) % n,
            u,
            z: z * run % n,
            a_z4: &run2 * &run2 % n * a_z4 % n,
        }
    }
}
