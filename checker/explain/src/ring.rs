//! Powers of X + a in (Z/n)\[X\] / f(X^r), to look at. No verdict rests on them.

use dashu_int::ops::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};

/// In the units of [`Ring::new`], about a second.
const MOST_WORK: u64 = 1 << 23;

/// Coefficients mod n, from the constant term up.
pub(crate) type Element = Vec<UBig>;

pub(crate) struct Ring {
    n: UBig,
    r: usize,
    /// X^(rd) is the sum of `rule[j]`·X^(rj).
    rule: Vec<UBig>,
}

impl Ring {
    /// f is monic and not constant, and r ≥ 1. It is `None` if a power would keep the reader waiting.
    pub(crate) fn new(n: &UBig, r: u64, f: &[IBig]) -> Option<Self> {
        let (bits, d) = (n.bit_len() as u64, f.len() as u64 - 1);
        let words = bits.div_ceil(64);
        let work = [r, d, d + 4, words, words.isqrt()]
            .into_iter()
            .try_fold(bits, u64::checked_mul)?;
        let negated = |coefficient: &IBig| (-coefficient).rem_euclid(IBig::from(n.clone()));
        (work <= MOST_WORK).then(|| Self {
            n: n.clone(),
            r: r as usize,
            rule: f[..f.len() - 1].iter().map(negated).collect(),
        })
    }

    /// The count of coefficients.
    pub(crate) fn size(&self) -> usize {
        self.r * self.rule.len()
    }

    /// Each k that repeated squaring passes, from 1 to n, with (X + a)^k.
    pub(crate) fn powers(&self, a: u64) -> impl Iterator<Item = (UBig, Element)> {
        let bits = (0..self.n.bit_len()).rev();
        bits.scan(vec![UBig::ONE], move |power, bit| {
            let mut next = self.square(power);
            if self.n.bit(bit) {
                next.insert(0, UBig::ZERO);
                for i in 1..next.len() {
                    next[i - 1] = &next[i - 1] + &next[i] * a;
                }
            }
            *power = self.shorten(next);
            Some((&self.n >> bit, power.clone()))
        })
    }

    /// (X + a)^n.
    pub(crate) fn left_side(&self, a: u64) -> Element {
        self.powers(a)
            .last()
            .map(|(_, power)| power)
            .unwrap_or_default()
    }

    /// X^n + a.
    pub(crate) fn right_side(&self, a: u64) -> Element {
        let mut side = self.left_side(0);
        side[0] = (&side[0] + a) % &self.n;
        side
    }

    /// Packs the coefficients into one integer, far enough apart that their products do not meet.
    fn square(&self, element: &[UBig]) -> Element {
        let width = (2 * self.n.bit_len() + element.len().ilog2() as usize + 1).div_ceil(8);
        let mut bytes = Vec::new();
        for (i, coefficient) in element.iter().enumerate() {
            bytes.extend(coefficient.to_le_bytes());
            bytes.resize((i + 1) * width, 0);
        }
        let square = UBig::from_le_bytes(&bytes).sqr().to_le_bytes();
        square.chunks(width).map(UBig::from_le_bytes).collect()
    }

    fn shorten(&self, mut long: Element) -> Element {
        while long.len() > self.size() {
            let top = long.pop().unwrap_or_default() % &self.n;
            let start = long.len() - self.size();
            for (j, factor) in self.rule.iter().enumerate() {
                long[start + j * self.r] += &top * factor;
            }
        }
        long.resize(self.size(), UBig::ZERO);
        long.into_iter().map(|it| it % &self.n).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Multiplies by X + a, n times over.
    fn plainly(n: i64, r: usize, f: &[i64], a: i64) -> Element {
        let mut power = vec![0; r * (f.len() - 1)];
        power[0] = 1;
        for _ in 0..n {
            let (old, top) = (power.clone(), power[power.len() - 1]);
            for i in 0..old.len() {
                let shifted = if i == 0 { 0 } else { old[i - 1] };
                let folded = if i % r == 0 { top * f[i / r] } else { 0 };
                power[i] = (a * old[i] + shifted - folded).rem_euclid(n);
            }
        }
        power.into_iter().map(|it| UBig::from(it as u64)).collect()
    }

    #[test]
    fn squaring_agrees_with_plain_multiplication() {
        for n in (2..70).chain([255, 256, 561, 1729]) {
            for (r, f) in [
                (1, &[-1, 1][..]),
                (7, &[-1, 1]),
                (3, &[2, -5, 1]),
                (1, &[0, 9, 4, 1]),
            ] {
                let wide: Vec<_> = f.iter().map(|&it| it.into()).collect();
                let ring = Ring::new(&UBig::from(n as u64), r as u64, &wide).unwrap();
                for a in [0, 1, 254] {
                    assert_eq!(
                        ring.left_side(a as u64),
                        plainly(n, r, f, a),
                        "{n} {f:?} {a}"
                    );
                }
            }
        }
    }
}
