//! The names of the steps, and their order.

use aks_schema::{Certificate, Claim, Proof};
use std::fmt;

/// A step of a certificate. It is displayed by its name in the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// n passes the format's strong probable-prime tests, and so does the n of a descent's `last`.
    Screen,
    /// n is no perfect power. In a descent, this step and the next four are about the n of `last`.
    PerfectPower,
    /// r, and f, suit n.
    Order,
    /// The congruences are enough.
    Bound,
    /// The method's families are coprime to n.
    Gcd,
    /// Each congruence holds.
    Congruences,
    /// The witness shows that n is composite.
    Witness,
    /// Each link of a descent holds, and they lead from n to the n of `last`.
    Links,
}

impl Step {
    /// The steps that this certificate has, in checking order.
    pub fn all(certificate: &Certificate) -> &'static [Self] {
        use Step::{Bound, Congruences, Gcd, Links, Order, PerfectPower, Screen, Witness};
        match certificate.claim {
            Claim::Prime(Proof::Descent(_)) => {
                &[Screen, Links, PerfectPower, Order, Bound, Gcd, Congruences]
            }
            Claim::Prime(_) => &[Screen, PerfectPower, Order, Bound, Gcd, Congruences],
            Claim::Composite { .. } => &[Witness],
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Screen => "screen",
            Self::Links => "links",
            Self::PerfectPower => "perfect_power",
            Self::Order => "order",
            Self::Bound => "bound",
            Self::Gcd => "gcd",
            Self::Congruences => "congruences",
            Self::Witness => "witness",
        })
    }
}
