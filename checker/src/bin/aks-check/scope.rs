//! How much of each certificate is checked.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use aks_checker::{Certificate, Selection, Step};
use aks_schema::{Claim, Proof};
use sha2::{Digest, Sha256};

use crate::arguments::Arguments;

/// Everything but `Full` is an audit, even if it happens to cover the whole certificate.
pub(crate) enum Scope {
    Full,
    Named {
        steps: Vec<Step>,
        links: Vec<u64>,
        shifts: Vec<u64>,
    },
    Sample {
        size: usize,
        seed: u64,
    },
    Shard {
        index: u64,
        count: u64,
    },
}

impl Scope {
    pub(crate) fn new(arguments: &Arguments) -> Self {
        if let Some(size) = arguments.sample {
            let seed = arguments.seed.unwrap_or_else(fresh_seed);
            Self::Sample { size, seed }
        } else if let Some((index, count)) = arguments.shard {
            Self::Shard { index, count }
        } else if arguments.step.len() + arguments.link.len() + arguments.congruence.len() == 0 {
            Self::Full
        } else {
            let sorted =
                |values: &[u64]| BTreeSet::from_iter(values.to_vec()).into_iter().collect();
            Self::Named {
                steps: arguments.step.clone(),
                links: sorted(&arguments.link),
                shifts: sorted(&arguments.congruence),
            }
        }
    }

    /// The part of this certificate to audit, or `None` for a full check.
    pub(crate) fn selection(&self, certificate: &Certificate) -> Option<Selection> {
        let mut selection = Selection::steps(match self {
            Self::Full => return None,
            Self::Named { steps, .. } => steps,
            Self::Sample { .. } | Self::Shard { .. } => Step::all(certificate),
        });
        let mut narrow = |step| {
            let chosen = self.choose(step, certificate);
            chosen.inspect(|_| selection.steps.push(step))
        };
        (selection.links, selection.congruences) = (narrow(Step::Links), narrow(Step::Congruences));
        Some(selection)
    }

    /// Some of the [`parts`] of a step, or `None` to leave the step as it is.
    fn choose(&self, step: Step, certificate: &Certificate) -> Option<Vec<u64>> {
        let all = parts(step, certificate);
        match *self {
            Self::Full => None,
            Self::Named {
                ref steps,
                ref links,
                ref shifts,
            } => {
                let named = if step == Step::Links { links } else { shifts };
                // The whole step includes those named, unless one of them is not there: then the
                // library must see the name, to refuse it.
                let included = steps.contains(&step)
                    && all.is_some_and(|all| named.iter().all(|part| all.contains(part)));
                (!named.is_empty() && !included).then(|| named.clone())
            }
            Self::Sample { size, seed } => Some(sample(&all?, size, seed, step)),
            Self::Shard { index, count } => {
                let in_share = |(position, part)| (position % count == index).then_some(part);
                Some((0..).zip(all?).filter_map(in_share).collect())
            }
        }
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

/// What an audit can choose among in a step: the positions of the links, or the values of a.
pub(crate) fn parts(step: Step, certificate: &Certificate) -> Option<Vec<u64>> {
    match (step, &certificate.claim) {
        (Step::Links, Claim::Prime(Proof::Descent(_))) => {
            Some((0..certificate.links().len() as u64).collect())
        }
        (Step::Congruences, Claim::Prime(proof)) => {
            Some(proof.congruences().iter().map(|record| record.a).collect())
        }
        _ => None,
    }
}

/// From the system's randomness, and below 2^53 so that every JSON reader keeps it exact.
fn fresh_seed() -> u64 {
    RandomState::new().hash_one(()) >> 11
}

/// Ranks the positions by a hash, so that a seed makes the same choice in every release.
fn sample(all: &[u64], size: usize, seed: u64, step: Step) -> Vec<u64> {
    let label = if step == Step::Links {
        "link"
    } else {
        "position"
    };
    let mut positions: Vec<usize> = (0..all.len()).collect();
    positions.sort_by_cached_key(|i| Sha256::digest(format!("seed={seed} {label}={i}")));
    positions.truncate(size);
    positions.sort_unstable();
    positions.into_iter().map(|i| all[i]).collect()
}
