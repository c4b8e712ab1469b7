//! The links of a descent.

use serde::Serialize;

use crate::Decimal;

/// Shows that if q is prime, so is N. N is n for the first link, and then the q of the link before.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(schemars::JsonSchema),
    schemars(deny_unknown_fields)
)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Link {
    /// Pocklington's criterion.
    Pocklington {
        /// A large factor of N − 1.
        q: Decimal,
        /// A number whose order mod N is a multiple of q.
        base: Decimal,
    },
    /// The point (x, y) has order q on the curve y² = x³ + a·x + b mod N.
    Elliptic {
        /// The order of the point.
        q: Decimal,
        /// The curve's coefficient of x.
        a: Decimal,
        /// The curve's constant term.
        b: Decimal,
        /// The point's first coordinate.
        x: Decimal,
        /// The point's second coordinate.
        y: Decimal,
    },
    /// A root of Z² − trace·Z + 1 has order F mod N, where F is q times the listed powers.
    Lucas {
        /// The factor of F that is left to prove prime.
        q: Decimal,
        /// The rest of F, by ascending primes.
        #[cfg_attr(feature = "json-schema", schemars(length(max = crate::limits::FACTORS)))]
        factors: Vec<PrimePower>,
        /// V_1, from which the Lucas sequence follows.
        trace: Decimal,
    },
}

/// A factor of a `lucas` link's F.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(
    feature = "json-schema",
    derive(schemars::JsonSchema),
    schemars(deny_unknown_fields)
)]
pub struct PrimePower {
    /// A prime below 2^32.
    pub prime: u64,
    /// Its exponent, at least 1.
    pub exponent: u64,
}

impl Link {
    /// The value of the `kind` key.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Pocklington { .. } => "pocklington",
            Self::Elliptic { .. } => "elliptic",
            Self::Lucas { .. } => "lucas",
        }
    }

    /// The number that the link leads to.
    pub fn q(&self) -> &Decimal {
        match self {
            Self::Pocklington { q, .. } | Self::Elliptic { q, .. } | Self::Lucas { q, .. } => q,
        }
    }
}
