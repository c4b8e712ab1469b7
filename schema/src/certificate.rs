//! The certificate's types. Names and order are those of `docs/format.md`.

use std::fmt;

#[cfg(feature = "json-schema")]
use schemars::JsonSchema;
use serde::Serialize;

use crate::{Decimal, Digest, Error, Link};

/// A transcript of the proof that n is prime, or a witness that it is composite.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "format", rename = "aks-certificate/1")]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(transform = describe_format_key)
)]
pub struct Certificate {
    /// The number.
    pub n: Decimal,
    /// What is claimed about it, with the evidence.
    #[serde(flatten)]
    pub claim: Claim,
}

/// Adds what the derive leaves out: the `format` key, and that no other keys may appear.
#[cfg(feature = "json-schema")]
fn describe_format_key(schema: &mut schemars::Schema) {
    schema.insert("required".into(), serde_json::json!(["format", "n"]));
    schema.insert("unevaluatedProperties".into(), false.into());
    if let Some(properties) = schema.get_mut("properties") {
        properties["format"] = serde_json::json!({ "const": crate::FORMAT });
    }
}

impl Certificate {
    /// The verdict that the certificate claims.
    pub fn verdict(&self) -> Verdict {
        match self.claim {
            Claim::Prime(_) => Verdict::Prime,
            Claim::Composite { .. } => Verdict::Composite,
        }
    }

    /// The links of a descent. Any other certificate has none.
    pub fn links(&self) -> &[Link] {
        match &self.claim {
            Claim::Prime(Proof::Descent(descent)) => &descent.links,
            _ => &[],
        }
    }

    /// What is left without the links: a descent's `last`, or else the certificate itself.
    pub fn last(&self) -> &Self {
        match &self.claim {
            Claim::Prime(Proof::Descent(descent)) => &descent.last,
            _ => self,
        }
    }

    /// The certificate indented for people to read, with no line feed at the end.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("every key is a string")
    }

    /// The certificate on one line, with no line feed at the end.
    pub fn to_json_line(&self) -> String {
        serde_json::to_string(self).expect("every key is a string")
    }
}

/// Prime or composite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// n is prime.
    Prime,
    /// n is composite.
    Composite,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Prime => "prime",
            Self::Composite => "composite",
        })
    }
}

/// A verdict with its evidence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "json-schema", derive(JsonSchema))]
#[serde(tag = "verdict", rename_all = "snake_case")]
pub enum Claim {
    /// n is prime.
    Prime(Proof),
    /// n is composite.
    Composite {
        /// Why n cannot be prime.
        witness: Witness,
    },
}

/// A fact that no prime n has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Witness {
    /// n is a perfect power.
    Power {
        /// The number whose power is n.
        root: Decimal,
        /// The exponent of that power.
        exponent: u64,
    },
    /// n has a proper factor.
    Factor {
        /// The factor.
        factor: Decimal,
    },
    /// n fails the strong probable-prime test.
    Strong {
        /// The base to which it fails.
        base: Decimal,
    },
    /// (X + a)^n differs from X^n + a modulo n and f(X^r).
    Congruence {
        /// r.
        r: u64,
        /// The coefficients of f, from the constant term up.
        f: Vec<i64>,
        /// a.
        a: u64,
        /// The digest of the failed computation.
        sha256: Digest,
    },
}

/// The steps of a proof, by method. The r, f and records of a descent are those of its `last`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "json-schema", derive(JsonSchema))]
#[serde(tag = "method", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Proof {
    /// The algorithm of Agrawal, Kayal and Saxena.
    Aks(Steps<Order, AksBound>),
    /// The deterministic refinement.
    Bernstein(Steps<Order, CountingBound>),
    /// The quartic-time refinement.
    Kummer(Steps<KummerOrder, CountingBound>),
    /// Links from n down to a smaller number, and a proof of that by one of the other methods.
    Descent(Descent),
    /// The variant of Lenstra and Pomerance, whose ring is (Z/n)\[X\] / f.
    Periods(Steps<PeriodsOrder, CountingBound>),
}

impl Proof {
    /// The value of the `method` key.
    pub fn method(&self) -> &'static str {
        match self {
            Self::Aks(_) => "aks",
            Self::Bernstein(_) => "bernstein",
            Self::Kummer(_) => "kummer",
            Self::Descent(_) => "descent",
            Self::Periods(_) => "periods",
        }
    }

    /// r. It is 1 for `periods`.
    pub fn r(&self) -> u64 {
        match self {
            Self::Aks(steps) => steps.order.r,
            Self::Bernstein(steps) => steps.order.r,
            Self::Kummer(steps) => steps.order.r,
            Self::Descent(descent) => descent.last_proof().r(),
            Self::Periods(_) => 1,
        }
    }

    /// The coefficients of f, from the constant term up. Those of `periods` do not fit an `i64`,
    /// so for that method the list is empty: read [`PeriodsOrder::f`].
    pub fn f(&self) -> &[i64] {
        match self {
            Self::Aks(_) | Self::Bernstein(_) => &[-1, 1],
            Self::Kummer(steps) => &steps.order.f,
            Self::Descent(descent) => descent.last_proof().f(),
            Self::Periods(_) => &[],
        }
    }

    /// The records of the `perfect_power` step.
    pub fn perfect_power(&self) -> &[Root] {
        match self {
            Self::Aks(steps) => &steps.perfect_power,
            Self::Bernstein(steps) => &steps.perfect_power,
            Self::Kummer(steps) => &steps.perfect_power,
            Self::Descent(descent) => descent.last_proof().perfect_power(),
            Self::Periods(steps) => &steps.perfect_power,
        }
    }

    /// The records of the `gcd` step.
    pub fn gcd(&self) -> &[GcdRecord] {
        match self {
            Self::Aks(steps) => &steps.gcd,
            Self::Bernstein(steps) => &steps.gcd,
            Self::Kummer(steps) => &steps.gcd,
            Self::Descent(descent) => descent.last_proof().gcd(),
            Self::Periods(steps) => &steps.gcd,
        }
    }

    /// The records of the `congruences` step.
    pub fn congruences(&self) -> &[Congruence] {
        match self {
            Self::Aks(steps) => &steps.congruences,
            Self::Bernstein(steps) => &steps.congruences,
            Self::Kummer(steps) => &steps.congruences,
            Self::Descent(descent) => descent.last_proof().congruences(),
            Self::Periods(steps) => &steps.congruences,
        }
    }
}

/// The records of the method `descent`. Read them with [`Certificate::links`] and
/// [`Certificate::last`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "json-schema", derive(JsonSchema), schemars(inline))]
pub struct Descent {
    /// The links, from n down.
    #[cfg_attr(
        feature = "json-schema",
        schemars(length(min = 1, max = crate::limits::LINKS))
    )]
    links: Vec<Link>,
    /// A proof that the last q is prime, by another method.
    #[cfg_attr(
        feature = "json-schema",
        schemars(extend("properties" = {
            "verdict": { "const": "prime" },
            "method": { "not": { "const": "descent" } },
        }))
    )]
    last: Box<Certificate>,
}

impl Descent {
    /// Joins links to the proof of their last q. That must have the verdict `prime`, and be no
    /// descent itself. The proof rests on this rule, so there is no other way to make a `Descent`.
    pub fn new(links: Vec<Link>, last: Certificate) -> Result<Self, Error> {
        match last.claim {
            Claim::Composite { .. } => Err(Error::encoding(
                "last.verdict",
                "a descent must end in the verdict \"prime\"",
            )),
            Claim::Prime(Proof::Descent(_)) => Err(Error::encoding(
                "last.method",
                "a descent cannot end in another descent",
            )),
            Claim::Prime(_) => Ok(Self {
                links,
                last: Box::new(last),
            }),
        }
    }

    fn last_proof(&self) -> &Proof {
        match &self.last.claim {
            Claim::Prime(proof) => proof,
            Claim::Composite { .. } => unreachable!("`new` refuses a composite verdict"),
        }
    }
}

/// The records of a proof. The method decides those of `order` and `bound`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "json-schema", derive(JsonSchema), schemars(inline))]
pub struct Steps<O, B> {
    /// One root for each prime exponent below bits(n).
    pub perfect_power: Vec<Root>,
    /// r, and why it is suitable.
    pub order: O,
    /// One record for each family that must be coprime to n.
    pub gcd: Vec<GcdRecord>,
    /// Why the congruences are enough.
    pub bound: B,
    /// One record for each a in S.
    pub congruences: Vec<Congruence>,
}

/// Shows that n is no power with this exponent: root^exponent < n < (root + 1)^exponent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct Root {
    /// A prime below bits(n).
    pub exponent: u64,
    /// The root of n, rounded down.
    pub root: Decimal,
}

/// The `order` record of `aks` and `bernstein`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct Order {
    /// r.
    pub r: u64,
    /// φ(r).
    pub phi: u64,
    /// The order of n mod r.
    pub order: u64,
    /// One entry for each prime that divides the order, ascending.
    pub powers: Vec<OrderPower>,
}

/// Shows that the order of n mod r does not divide order / prime.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct OrderPower {
    /// A prime that divides the order.
    pub prime: u64,
    /// n^(order / prime) mod r.
    pub residue: u64,
}

/// The `order` record of `kummer`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct KummerOrder {
    /// r, a divisor of n^d − 1.
    pub r: u64,
    /// The coefficients of f, from the constant term up.
    pub f: Vec<i64>,
    /// The distinct primes that divide r, ascending.
    pub primes: Vec<u64>,
    /// The inverse of the product of all that must be a unit, from the constant term up.
    pub inverse: Vec<Decimal>,
}

/// The `order` record of `periods`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct PeriodsOrder {
    /// The d + 1 coefficients of f mod n, from the constant term up.
    pub f: Vec<Decimal>,
    /// The inverse of the product of all that must be a unit, from the constant term up.
    pub inverse: Vec<Decimal>,
}

/// Shows that every member of a family is coprime to n.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct GcdRecord {
    /// The family.
    pub of: Family,
    /// The number of its members.
    pub count: u64,
    /// Their product mod n.
    pub product: Decimal,
    /// gcd(product, n).
    pub gcd: Decimal,
}

/// A family of numbers in the `gcd` step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "json-schema", derive(JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Family {
    /// The integers from 2 to min(r, n − 1).
    Range,
    /// b − a, for a before b in S.
    Differences,
    /// a·b − 1, for a at or before b in S.
    Products,
    /// Each a in S.
    Shifts,
    /// b^r − a^r, for a before b in S.
    PowerDifferences,
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The `bound` record of `aks`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct AksBound {
    /// ⌊lg² n⌋.
    pub log_squared: u64,
    /// s: 0 if n ≤ r, and otherwise ⌊√φ(r) · lg n⌋.
    pub count: u64,
}

/// The `bound` record of `bernstein`, `kummer` and `periods`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct CountingBound {
    /// s.
    pub count: u64,
    /// The largest degree of a denominator.
    pub c: u64,
    /// The number of distinct factors in a denominator.
    pub k: u64,
    /// w, the least integer with 3·w² ≥ g.
    pub exponent: u64,
}

/// Records that (X + a)^n = X^n + a.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct Congruence {
    /// a.
    pub a: u64,
    /// The digest of the computation.
    pub sha256: Digest,
}
