//! The rules that hold before any step: the ranges of the "Encoding" section, and the limits.

use std::fmt::Display;

use crate::limits::{self, within};
use crate::{Certificate, Claim, Decimal, Error, Link, Proof, Witness};

impl Certificate {
    /// Tests what the format requires before any step: n ≥ 2, every a ≥ 1, a monic f and an r
    /// that suit the method, values "mod n" below n, a link in every descent, and every limit.
    pub fn validate(&self) -> Result<(), Error> {
        let bits = self.n.bits();
        require(bits >= 2, "n", "0 and 1 are neither prime nor composite")?;
        match &self.claim {
            Claim::Prime(Proof::Descent(_)) => {
                within("bits(n) for a descent", bits, limits::LINK_BITS)?;
                validate_links(self.links())?;
                self.last().validate().map_err(|error| error.inside("last"))
            }
            Claim::Prime(proof) => validate_steps(&self.n, bits, proof),
            Claim::Composite { witness } => {
                within(
                    "bits(n) for a composite verdict",
                    bits,
                    limits::COMPOSITE_BITS,
                )?;
                if let Witness::Congruence { r, f, a, .. } = witness {
                    validate_ring("witness", bits, *r, f)?;
                    validate_shift("witness.a", *a)?;
                }
                Ok(())
            }
        }
    }
}

fn validate_links(links: &[Link]) -> Result<(), Error> {
    require(!links.is_empty(), "links", "it needs at least one entry")?;
    within("the count of links", links.len() as u64, limits::LINKS)?;
    let factors = links.iter().flat_map(|link| match link {
        Link::Lucas { factors, .. } => factors.as_slice(),
        _ => &[],
    });
    let count = factors.clone().count() as u64;
    within("the count of factors in the links", count, limits::FACTORS)?;
    for factor in factors {
        within("a prime in a link", factor.prime, limits::FACTOR_PRIME)?;
    }
    let mut numbers = links.iter().flat_map(|link| match link {
        Link::Pocklington { q, base } => vec![q, base],
        Link::Elliptic { q, a, b, x, y } => vec![q, a, b, x, y],
        Link::Lucas { q, trace, .. } => vec![q, trace],
    });
    numbers.try_for_each(|number| {
        within(
            "the count of bits in a number of a link",
            number.bits(),
            limits::LINK_BITS,
        )
    })
}

fn validate_steps(n: &Decimal, bits: u64, proof: &Proof) -> Result<(), Error> {
    if let Proof::Periods(steps) = proof {
        validate_periods(n, bits, &steps.order.f)?;
    } else {
        within("bits(n) for a prime verdict", bits, limits::PRIME_BITS)?;
        validate_ring("order", bits, proof.r(), proof.f())?;
    }
    let most = match proof {
        Proof::Aks(_) => limits::AKS_CONGRUENCES,
        _ => limits::CONGRUENCES,
    };
    within(
        "the count s of congruences",
        proof.congruences().len() as u64,
        most,
    )?;
    for (i, congruence) in proof.congruences().iter().enumerate() {
        validate_shift(format_args!("congruences[{i}].a"), congruence.a)?;
    }
    for (i, record) in proof.gcd().iter().enumerate() {
        validate_residue(format_args!("gcd[{i}].product"), &record.product, n)?;
    }
    if let Proof::Kummer(steps) = proof {
        for (i, entry) in steps.order.inverse.iter().enumerate() {
            validate_residue(format_args!("order.inverse[{i}]"), entry, n)?;
        }
    }
    Ok(())
}

fn validate_periods(n: &Decimal, bits: u64, f: &[Decimal]) -> Result<(), Error> {
    within("bits(n) for the method periods", bits, limits::PERIODS_BITS)?;
    require(
        matches!(f, [_, _, .., top] if top.as_str() == "1"),
        "order.f",
        "it needs at least three entries, the last of them \"1\"",
    )?;
    let d = f.len() as u64 - 1;
    within("the degree d of f", d, limits::PERIODS_DEGREE)?;
    let mut entries = f.iter().enumerate();
    entries.try_for_each(|(i, entry)| validate_residue(format_args!("order.f[{i}]"), entry, n))
}

/// `record` is the key of the object that holds r and f.
fn validate_ring(record: &str, bits: u64, r: u64, f: &[i64]) -> Result<(), Error> {
    require(r >= 2, format_args!("{record}.r"), "it must be at least 2")?;
    require(
        matches!(f, [_, .., 1]),
        format_args!("{record}.f"),
        "it needs at least two entries, the last of them 1",
    )?;
    limits::check_ring(bits, r, f.len() as u64 - 1)?;
    f.iter().try_for_each(|entry| {
        within(
            "the size of a coefficient of f",
            entry.unsigned_abs(),
            limits::F_COEFFICIENT,
        )
    })
}

fn validate_residue(place: impl Display, value: &Decimal, n: &Decimal) -> Result<(), Error> {
    require(value.is_below(n), place, "a value mod n must be below n")
}

fn validate_shift(place: impl Display, a: u64) -> Result<(), Error> {
    require(a >= 1, place, "it must be at least 1")?;
    within("a", a, limits::SHIFT)
}

fn require(holds: bool, place: impl Display, problem: &str) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error::encoding(&place.to_string(), problem))
    }
}
