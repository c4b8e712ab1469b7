//! The steps of a proof, a file each. Exact integers decide all of them.
//!
//! | in the paper | here |
//! |---|---|
//! | 1. n is no perfect power | [`perfect_power::roots`] |
//! | 2. the least r of large order | [`order::least_r`] |
//! | 3. no a ≤ r has a factor in common with n | [`factor::trial_division`], recorded by [`gcd::range`] |
//! | 4. n ≤ r is prime, or else count the congruences | [`bound::aks`] |
//! | 5. (X + a)^n = X^n + a | [`congruence::Congruences`] |
//! | 6. n is prime | [`SoundPlan::into_proof`](crate::methods::SoundPlan::into_proof) |

pub(crate) mod bound;
pub(crate) mod congruence;
pub(crate) mod factor;
pub(crate) mod gcd;
pub(crate) mod late_witness;
pub(crate) mod order;
pub(crate) mod perfect_power;
pub(crate) mod period_order;
pub(crate) mod screen;
pub(crate) mod strong;

use aks_schema::{Certificate, Claim, Witness};
use num_bigint::BigUint;

use crate::Error;
use crate::math::to_decimal;

/// Why a proof that n is prime goes no further.
#[derive(Debug)]
pub(crate) enum Stop {
    Composite(Witness),
    Error(Error),
}

impl Stop {
    /// The certificate that n is composite, or the error.
    pub(crate) fn into_certificate(self, n: &BigUint) -> Result<Certificate, Error> {
        match self {
            Self::Composite(witness) => Ok(Certificate {
                n: to_decimal(n),
                claim: Claim::Composite { witness },
            }),
            Self::Error(error) => Err(error),
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// The witness that ended a step.
#[cfg(test)]
pub(crate) fn witness_of<T>(result: Result<T, Stop>) -> Witness {
    match result {
        Err(Stop::Composite(witness)) => witness,
        Err(Stop::Error(error)) => panic!("{error}"),
        Ok(_) => panic!("the step passed"),
    }
}
