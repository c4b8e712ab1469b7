//! The format's definitions once more, in the slowest and plainest way, for n below 2^56.

use dashu_int::{UBig, ops::BitTest};
use sha2::{Digest, Sha256};

pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub(crate) fn multiply_mod(x: u64, y: u64, n: u64) -> u64 {
    (u128::from(x) * u128::from(y) % u128::from(n)) as u64
}

pub(crate) fn power_mod(x: u64, e: u64, n: u64) -> u64 {
    match e {
        0 => 1 % n,
        _ if e % 2 == 1 => multiply_mod(x, power_mod(x, e - 1, n), n),
        _ => power_mod(multiply_mod(x, x, n), e / 2, n),
    }
}

pub(crate) fn is_prime(n: u64) -> bool {
    n >= 2 && (2..=n.isqrt()).all(|q| !n.is_multiple_of(q))
}

pub(crate) fn primes_of(n: u64) -> Vec<u64> {
    let small = (1..=n.isqrt()).filter(|&q| n.is_multiple_of(q));
    let mut primes: Vec<u64> = small.flat_map(|q| [q, n / q]).collect();
    primes.retain(|&q| is_prime(q));
    primes.sort_unstable();
    primes.dedup();
    primes
}

pub(crate) fn phi(r: u64) -> u64 {
    (1..=r).filter(|&x| gcd(x, r) == 1).count() as u64
}

pub(crate) fn order(n: u64, r: u64) -> Option<u64> {
    (gcd(n, r) == 1).then(|| (1..).find(|&e| power_mod(n, e, r) == 1).unwrap())
}

pub(crate) fn is_strong_witness(n: u64, base: u64) -> bool {
    let t = (n - 1).trailing_zeros();
    let u = (n - 1) >> t;
    n % 2 == 1
        && (2..=n - 2).contains(&base)
        && power_mod(base, u, n) != 1
        && (0..t).all(|i| power_mod(base, u << i, n) != n - 1)
}

pub(crate) fn binomial(m: u64, k: u64) -> UBig {
    (0..k).fold(UBig::ONE, |x, i| x * m.saturating_sub(i) / (i + 1))
}

/// The left side of the counting bound, or 0 if c or k is out of range.
pub(crate) fn binomials(m: u64, t: u64, c: u64, k: u64) -> UBig {
    if !(k <= c && c < t && k <= m) {
        return UBig::ZERO;
    }
    binomial(m, k) * binomial(c, k) * binomial(m - k + t - 1 - c, t - 1 - c)
}

pub(crate) type Polynomial = Vec<u64>;

/// (Z/n)[X] / f(X^r). With r = 1 it is the ring R of `kummer`.
#[derive(Clone, Copy)]
pub(crate) struct Ring<'a> {
    pub(crate) n: u64,
    pub(crate) r: u64,
    pub(crate) f: &'a [i64],
}

impl Ring<'_> {
    pub(crate) fn element(self, terms: impl IntoIterator<Item = i128>) -> Polynomial {
        let (n, r, d) = (i128::from(self.n), self.r as usize, self.f.len() - 1);
        let mut terms: Vec<i128> = terms.into_iter().collect();
        terms.resize(terms.len().max(r * d), 0);
        while terms.len() > r * d {
            let top = terms.pop().unwrap() % n;
            let shift = terms.len() - r * d;
            (0..d).for_each(|j| terms[shift + r * j] -= top * i128::from(self.f[j]));
        }
        terms.iter().map(|x| x.rem_euclid(n) as u64).collect()
    }

    pub(crate) fn subtract(self, u: &[u64], v: &[u64]) -> Polynomial {
        self.element(u.iter().zip(v).map(|(&x, &y)| x as i128 - y as i128))
    }

    pub(crate) fn multiply(self, u: &[u64], v: &[u64]) -> Polynomial {
        let mut terms = vec![0; u.len() + v.len()];
        for (i, &x) in u.iter().enumerate().filter(|&(_, &x)| x != 0) {
            for (j, &y) in v.iter().enumerate() {
                terms[i + j] += x as i128 * y as i128;
            }
        }
        self.element(terms)
    }

    pub(crate) fn power(self, u: &[u64], e: &UBig) -> Polynomial {
        (0..e.bit_len()).rev().fold(self.element([1]), |x, i| {
            let square = self.multiply(&x, &x);
            match e.bit(i) {
                true => self.multiply(u, &square),
                false => square,
            }
        })
    }

    /// 1/u if u is a unit: the order of every unit divides the product below.
    pub(crate) fn invert(self, u: &[u64]) -> Polynomial {
        let mut multiple = UBig::from(self.n);
        for p in primes_of(self.n).into_iter().map(UBig::from) {
            (1..=u.len()).for_each(|i| multiple *= (p.pow(i) - 1u8) * &p);
        }
        self.power(u, &(multiple - 1u8))
    }

    /// Whether (X + a)^n = X^n + a, and the digest.
    pub(crate) fn congruence(self, a: u64) -> (bool, String) {
        let Self { n, r, f } = self;
        let base = self.element([a.into(), 1]);
        let half = self.power(&base, &(n / 2).into());
        let mut whole = self.multiply(&half, &half);
        if n % 2 == 1 {
            whole = self.multiply(&base, &whole);
        }
        let mut right = self.power(&self.element([0, 1]), &n.into());
        right[0] = (right[0] + a) % n;

        let f = f.iter().map(i64::to_string).collect::<Vec<_>>().join(",");
        let mut bytes = format!("aks-certificate/1 n={n} r={r} f={f} a={a}\n").into_bytes();
        for x in half.iter().chain(&whole) {
            bytes.extend(&x.to_be_bytes()[n.leading_zeros() as usize / 8..]);
        }
        let digest = aks_schema::Digest(Sha256::digest(bytes).into());
        (whole == right, digest.to_string())
    }
}
