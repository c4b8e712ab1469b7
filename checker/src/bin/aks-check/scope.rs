//! How much of each certificate is checked.

use std::hash::{BuildHasher, RandomState};

use aks_checker::{Certificate, Selection, Step};
use aks_schema::Claim;
use sha2::{Digest, Sha256};

use crate::arguments::Arguments;

/// Everything but `Full` is an audit, even if it happens to cover the whole certificate.
#[derive(Clone)]
pub(crate) enum Scope {
    Full,
    Named { steps: Vec<Step>, shifts: Vec<u64> },
    Sample { size: usize, seed: u64 },
    Shard { index: u64, count: u64 },
}

impl Scope {
    pub(crate) fn new(arguments: &Arguments) -> Self {
        if let Some(size) = arguments.sample {
            let seed = arguments.seed.unwrap_or_else(fresh_seed);
            Self::Sample { size, seed }
        } else if let Some((index, count)) = arguments.shard {
            Self::Shard { index, count }
        } else if arguments.step.is_empty() && arguments.congruence.is_empty() {
            Self::Full
        } else {
            let mut shifts = arguments.congruence.clone();
            shifts.sort_unstable();
            shifts.dedup();
            let steps = arguments.step.clone();
            Self::Named { steps, shifts }
        }
    }

    /// The part of this certificate to audit, or `None` for a full check.
    pub(crate) fn selection(&self, certificate: &Certificate) -> Option<Selection> {
        let mut selection = Selection::steps(Step::all(certificate));
        let all = shifts(certificate);
        match self {
            Self::Full => return None,
            Self::Named { steps, shifts } => {
                selection.steps.clone_from(steps);
                // The whole step includes those named, unless one of them is not there: then the
                // library must see the name, to refuse it.
                let included = steps.contains(&Step::Congruences)
                    && all.is_some_and(|all| shifts.iter().all(|a| all.contains(a)));
                if !shifts.is_empty() && !included {
                    selection.steps.push(Step::Congruences);
                    selection.congruences = Some(shifts.clone());
                }
            }
            &Self::Sample { size, seed } => {
                selection.congruences = all.map(|all| sample(&all, size, seed));
            }
            &Self::Shard { index, count } => {
                let in_share = |(position, a)| (position % count == index).then_some(a);
                selection.congruences =
                    all.map(|all| (0..).zip(all).filter_map(in_share).collect());
            }
        }
        Some(selection)
    }

    /// The last line of an audit.
    pub(crate) fn disclaimer(&self) -> Option<String> {
        let options = match self {
            Self::Full => return None,
            Self::Named { .. } => String::new(),
            Self::Sample { size, seed } => format!(" (--sample {size} --seed {seed})"),
            Self::Shard { index, count } => format!(" (--shard {index}/{count})"),
        };
        Some(format!("This is an audit{options}, not a proof."))
    }
}

/// S, unless the certificate is for a composite.
pub(crate) fn shifts(certificate: &Certificate) -> Option<Vec<u64>> {
    match &certificate.claim {
        Claim::Prime(proof) => Some(proof.congruences().iter().map(|record| record.a).collect()),
        Claim::Composite { .. } => None,
    }
}

/// From the system's randomness, and below 2^53 so that every JSON reader keeps it exact.
fn fresh_seed() -> u64 {
    RandomState::new().hash_one(()) >> 11
}

/// Ranks the positions by a hash, so that a seed makes the same choice in every release.
fn sample(all: &[u64], size: usize, seed: u64) -> Vec<u64> {
    let mut positions: Vec<usize> = (0..all.len()).collect();
    positions.sort_by_cached_key(|i| Sha256::digest(format!("seed={seed} position={i}")));
    positions.truncate(size);
    positions.sort_unstable();
    positions.into_iter().map(|i| all[i]).collect()
}
