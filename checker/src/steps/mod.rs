//! The steps, and the order in which they run.

use std::fmt;

use aks_schema::{Certificate, Verdict};

use crate::{Error, Options, Selection};

/// A step of a certificate. It is displayed by its name in the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// n passes eight strong probable-prime tests.
    Screen,
    /// n is no perfect power.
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
}

impl Step {
    /// The steps that this certificate has, in checking order.
    pub fn all(certificate: &Certificate) -> &'static [Self] {
        use Step::*;
        match certificate.verdict() {
            Verdict::Prime => &[Screen, PerfectPower, Order, Bound, Gcd, Congruences],
            Verdict::Composite => &[Witness],
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Screen => "screen",
            Self::PerfectPower => "perfect_power",
            Self::Order => "order",
            Self::Bound => "bound",
            Self::Gcd => "gcd",
            Self::Congruences => "congruences",
            Self::Witness => "witness",
        })
    }
}

/// No step can be run yet, so nothing is accepted.
pub(crate) fn run(
    certificate: &Certificate,
    _: &Selection,
    _: &Options,
    _: &mut Vec<Step>,
) -> Result<(), Error> {
    certificate.validate()?;
    Err(Error::NothingSelected)
}
