//! The chain of an elliptic link, mod N, without division.
//!
//! Each step multiplies a scale Z by its denominator, times a power of the old Z. It then applies
//! the format's formulas to every first coordinate times the new Z², every second one times the new
//! Z³, and λ times the new Z, so that no fraction is left. P is scaled along with R, so Z itself is
//! never needed. No branch depends on a residue: the last Z is coprime to N exactly if every
//! denominator was.
//!
//! The numerator of a doubling comes from the step before. That step's line meets the curve at the
//! first coordinates u₁, u₂ and the new u, so X³ + a·X + b − line(X)² = (X − u₁)(X − u₂)(X − u).
//! The line has the value −v at u, and the derivative there gives
//!
//! ```text
//! 3u² + a = (u₁ − u)(u₂ − u) − 2λ·v.
//! ```
//!
//! This holds mod any N while the denominators are units. After one that is not, nor is Z.

use dashu_int::monty::Montgomery as Residue;
use std::ops::Mul;

/// Both coordinates of a point, at some scale.
pub(crate) type Point<'a> = (Residue<'a>, Residue<'a>);

/// The chain after some bits of q − 1.
pub(crate) struct Chain<'a> {
    r: Point<'a>,
    /// 3u² + a, at the scale of R.
    numerator: Residue<'a>,
    p: Point<'a>,
    /// The factor by which Z has grown since P was scaled, if it has.
    lag: Option<Residue<'a>>,
}

impl<'a> Chain<'a> {
    /// R = P, and Z = 1. P must be on the curve. `dbl` multiplies a residue by 2.
    pub(crate) fn new(a: Residue<'a>, p: Point<'a>) -> Self {
        let (r, numerator, lag) = (p.clone(), p.0.sqr().dbl() + p.0.sqr() + a, None);
        Self {
            r,
            numerator,
            p,
            lag,
        }
    }

    /// Doubles R, and then adds P if the bit is 1.
    pub(crate) fn next(self, bit: bool) -> Self {
        // λ = (3u² + a) / 2v. Z grows by 2v, which takes R to (u·(2v)², v·(2v)³).
        let (mut slope, (u, v)) = (self.numerator, self.r);
        let twice_vv = v.sqr().dbl();
        let old = ((u * &twice_vv).dbl(), twice_vv.sqr().dbl());
        let mut lag = Some(self.lag.into_iter().fold(v.dbl(), Residue::mul));
        let (mut r, mut p) = (sum(&slope, &old.0, &old), self.p);
        let product = if bit {
            // λ = (v − y) / (u − x). Z grows by h = u − x, and u·h² − x·h² is h³.
            let (x, y) = scale(p, lag.take());
            let hh = (&r.0 - &x).sqr();
            let (u, x) = (r.0 * &hh, x * hh);
            (slope, p) = (r.1 - &y, (x.clone(), y * (&u - x)));
            r = sum(&slope, &u, &p);
            (u - &r.0) * (&p.0 - &r.0)
        } else {
            (old.0 - &r.0).sqr()
        };
        let numerator = product - (slope * &r.1).dbl();
        Self {
            r,
            numerator,
            p,
            lag,
        }
    }

    /// R and P, both at the last scale.
    pub(crate) fn end(self) -> [Point<'a>; 2] {
        [self.r, scale(self.p, self.lag)]
    }
}

/// The format's new u and new v, for the line of this slope through (x, y) and a point above u.
fn sum<'a>(slope: &Residue<'a>, u: &Residue<'a>, (x, y): &Point<'a>) -> Point<'a> {
    let new_u = slope.sqr() - u - x;
    let new_v = (x - &new_u) * slope - y;
    (new_u, new_v)
}

fn scale<'a>(point: Point<'a>, factor: Option<Residue<'a>>) -> Point<'a> {
    let Some(z) = factor else { return point };
    let zz = z.sqr();
    (point.0 * &zz, point.1 * z * zz)
}
