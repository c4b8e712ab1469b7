//! Our own format, as steps.

use aks_schema::{Certificate, Claim, Descent, Link, PrimePower, Proof, Verdict};
use num_bigint::BigUint;
use num_traits::{One, Pow};

use super::curve::Point;
use super::error::Error;
use super::step::{Place, Rule, Source, Step, require_coprime_to_six};
use crate::math::{from_decimal, prime_divisors, to_decimal};

/// The links. The AKS proof has no counterpart, and is left out.
pub(super) fn read(text: &str) -> Result<Source, Error> {
    let certificate = Certificate::from_json(text)?;
    if certificate.verdict() == Verdict::Composite {
        return Err(Error::Composite);
    }
    Ok(Source::chain(
        from_decimal(&certificate.n),
        steps(&certificate)?,
    ))
}

pub(super) fn steps(certificate: &Certificate) -> Result<Vec<Step>, Error> {
    let mut steps = Vec::new();
    let mut n = &certificate.n;
    for (i, link) in certificate.links().iter().enumerate() {
        let place = Place::new(format!("link {i}"), false);
        steps.push(step(place, from_decimal(n), link)?);
        n = link.q();
    }
    if let Some(Step { place, .. }) = steps.last() {
        place.require(
            *n == certificate.last().n,
            "its q is not the n of the last proof",
        )?;
    }
    Ok(steps)
}

pub(super) fn step(place: Place, n: BigUint, link: &Link) -> Result<Step, Error> {
    let q = from_decimal(link.q());
    place.require(q.bits() >= 2 && q < n, "q is not in 2..N-1")?;
    place.require(n.bit(0), "N is even")?;
    let residue = |digits| {
        let value = from_decimal(digits);
        place
            .require(value < n, "one of its numbers is not below N")
            .map(|()| value)
    };
    let rule = match link {
        Link::Pocklington { base, .. } => {
            place.quotient(&(&n - 1u8), &q, "q does not divide N - 1")?;
            place.require((&q + 1u8).pow(2u8) > n, "(q + 1)^2 is not above N")?;
            Rule::Pocklington {
                q,
                base: residue(base)?,
            }
        }
        Link::Elliptic { a, b, x, y, .. } => {
            let point = Point {
                a: residue(a)?,
                b: residue(b)?,
                x: residue(x)?,
                y: residue(y)?,
            };
            require_coprime_to_six(&place, &n)?;
            place.require(suits_a_curve(&n, &q), "(q - 1)^2 is not above 4N")?;
            place.require(point.is_on_its_curve(&n), "(x, y) is not on the curve")?;
            Rule::Curve {
                q,
                s: BigUint::one(),
                point,
            }
        }
        Link::Lucas { factors, trace, .. } => {
            let is_prime = |factor: &PrimePower| {
                factor.exponent >= 1
                    && factor.prime >= 2
                    && prime_divisors(factor.prime) == [factor.prime]
            };
            let are_primes =
                factors.is_sorted_by(|a, b| a.prime < b.prime) && factors.iter().all(is_prime);
            place.require(
                are_primes,
                "its factors are not powers of increasing primes",
            )?;
            place.require(
                lucas_order(&n, &q, factors).is_some(),
                "F is above N + 1, or (F - 1)^2 is not above N",
            )?;
            Rule::Lucas {
                q,
                factors: factors.clone(),
                trace: residue(trace)?,
            }
        }
        _ => {
            return Err(Error::malformed(
                place,
                "no other format has this kind of link",
            ));
        }
    };
    Ok(Step { place, n, rule })
}

/// The range of q in the link `elliptic`.
pub(super) fn suits_a_curve(n: &BigUint, q: &BigUint) -> bool {
    q < n && (q - 1u8).pow(2u8) > n * 4u8
}

/// The F of the link `lucas`, if it is in range.
pub(super) fn lucas_order(n: &BigUint, q: &BigUint, factors: &[PrimePower]) -> Option<BigUint> {
    let mut f = q.clone();
    for &PrimePower { prime, exponent } in factors {
        if exponent.saturating_mul(prime.ilog2().into()) > n.bits() || f.bits() > n.bits() {
            return None;
        }
        f *= BigUint::from(prime).pow(exponent);
    }
    (q < n && f <= n + 1u8 && (&f - 1u8).pow(2u8) > *n).then_some(f)
}

/// `last` is the AKS proof of the last q.
pub(super) fn write(n: &BigUint, links: Vec<Link>, last: Certificate) -> Result<String, Error> {
    let mut certificate = last;
    if !links.is_empty() {
        let claim = Claim::Prime(Proof::Descent(Descent::new(links, certificate)?));
        certificate = Certificate {
            n: to_decimal(n),
            claim,
        };
    }
    certificate.validate()?;
    Ok(certificate.to_json() + "\n")
}
