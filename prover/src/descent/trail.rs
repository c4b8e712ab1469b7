//! How far a descent has come. This is what a checkpoint stores.

use aks_schema::{Link, PrimePower};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::math::to_decimal;

/// The way from one N to a probable prime q: a group mod N that has cofactor·q elements.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Move {
    #[serde(with = "decimal")]
    pub(super) q: BigUint,
    #[serde(rename = "d")]
    pub(super) group: Group,
    #[serde(with = "decimal")]
    pub(super) cofactor: BigUint,
}

/// A group mod N, and so a kind of link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Group {
    /// The N − 1 or N + 1 elements of norm 1, for a `lucas` link. If q is 2, F takes in the small
    /// primes of the cofactor.
    Lucas,
    /// The units, for a `pocklington` link. It is stored as `null`.
    #[serde(untagged)]
    Units,
    /// A curve with the discriminant −d, for an `elliptic` link. It is stored as d.
    #[serde(untagged)]
    Curve(u32),
}

impl Group {
    /// The d of a curve.
    pub(super) fn d(self) -> Option<u32> {
        match self {
            Self::Curve(d) => Some(d),
            Self::Lucas | Self::Units => None,
        }
    }
}

/// An element of order q, which turns a move into a link.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Element {
    Base(u32),
    Point(Point),
    Trace(Trace),
}

/// The trace of an element whose order is q times the factors.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Trace {
    #[serde(with = "pairs")]
    pub(super) factors: Vec<PrimePower>,
    #[serde(with = "decimal")]
    pub(super) trace: BigUint,
}

impl Trace {
    pub(super) fn link(&self, q: &BigUint) -> Link {
        Link::Lucas {
            q: to_decimal(q),
            factors: self.factors.clone(),
            trace: to_decimal(&self.trace),
        }
    }
}

/// The point (x, y) on the curve y² = x³ + a·x + b.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Point {
    #[serde(with = "decimal")]
    pub(super) a: BigUint,
    #[serde(with = "decimal")]
    pub(super) b: BigUint,
    #[serde(with = "decimal")]
    pub(super) x: BigUint,
    #[serde(with = "decimal")]
    pub(super) y: BigUint,
}

/// The state of a descent. What comes next depends on nothing else, so a resumed run gives the
/// same links.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Trail {
    pub(super) moves: Vec<Move>,
    /// One for each of the first few moves.
    pub(super) elements: Vec<Element>,
    /// The moves that led nowhere.
    pub(super) dropped: Vec<Move>,
}

impl Trail {
    /// A measure that grows with every change.
    pub(crate) fn effort(&self) -> u64 {
        ((self.dropped.len() as u64) << 32) + (self.moves.len() + self.elements.len()) as u64
    }

    /// Gives up the last q.
    pub(crate) fn drop_last(&mut self) {
        self.drop_from(self.moves.len().saturating_sub(1));
    }

    /// Gives up this move, and so all that follow it.
    pub(super) fn drop_from(&mut self, index: usize) {
        self.dropped.extend(self.moves.drain(index..).next());
        self.elements.truncate(index);
    }

    /// The N from which the move at `index` starts.
    pub(super) fn start<'a>(&'a self, index: usize, n: &'a BigUint) -> &'a BigUint {
        index
            .checked_sub(1)
            .map_or(n, |before| &self.moves[before].q)
    }

    pub(super) fn links(&self) -> Vec<Link> {
        let link = |(Move { q, .. }, element): (&Move, &Element)| match element {
            Element::Base(base) => Link::Pocklington {
                q: to_decimal(q),
                base: to_decimal(&(*base).into()),
            },
            Element::Point(Point { a, b, x, y }) => {
                let [q, a, b, x, y] = [q, a, b, x, y].map(to_decimal);
                Link::Elliptic { q, a, b, x, y }
            }
            Element::Trace(trace) => trace.link(q),
        };
        self.moves.iter().zip(&self.elements).map(link).collect()
    }
}

/// Each factor is stored as [prime, exponent].
mod pairs {
    use aks_schema::PrimePower;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(super) fn serialize<S: Serializer>(all: &[PrimePower], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(all.iter().map(|factor| [factor.prime, factor.exponent]))
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<PrimePower>, D::Error> {
        let factor = |[prime, exponent]: [u64; 2]| PrimePower { prime, exponent };
        Ok(Vec::deserialize(from)?.into_iter().map(factor).collect())
    }
}

mod decimal {
    use num_bigint::BigUint;
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub(super) fn serialize<S: Serializer>(x: &BigUint, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(x)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<BigUint, D::Error> {
        String::deserialize(from)?.parse().map_err(D::Error::custom)
    }
}
