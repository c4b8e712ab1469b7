//! A number at one place of the input, and what its other places ask of it.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use aks_cli::console::{input_name, shorten};
use aks_cli::input::{Claim, Entry};
use aks_prover::Decimal;

pub(crate) struct Item {
    pub(crate) entry: Entry,
    /// None for the argument N.
    pub(crate) file: Option<Arc<Path>>,
    pub(crate) demand: Demand,
    /// Whether an earlier place has the same number, and does the work.
    pub(crate) is_repeat: bool,
    /// Whether a later one has it.
    pub(crate) comes_again: bool,
}

/// What all the places of a number ask for, together.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub(crate) weakest: Claim,
    pub(crate) strongest: Claim,
    pub(crate) is_secret: bool,
}

impl Item {
    pub(crate) fn new(entry: Entry, file: Option<Arc<Path>>) -> Self {
        Self {
            demand: Demand {
                weakest: entry.claim,
                strongest: entry.claim,
                is_secret: entry.is_secret,
            },
            entry,
            file,
            is_repeat: false,
            comes_again: false,
        }
    }

    /// The number, unless it was refused or must not be shown.
    pub(crate) fn public(&self) -> Option<&Decimal> {
        let n = self.entry.number.as_ref().ok();
        n.filter(|_| !self.demand.is_secret)
    }

    /// What a message calls the number.
    pub(crate) fn name(&self) -> String {
        self.public()
            .map_or_else(|| "the secret number".to_owned(), |n| shorten(n.as_str()))
    }

    /// Starts a message about it. The reader's own errors name their line.
    pub(crate) fn place(&self) -> String {
        match (&self.file, &self.entry.number) {
            (None, _) => String::new(),
            (Some(path), Ok(_)) => format!("{}: {}: ", input_name(path), self.entry.place()),
            (Some(path), Err(_)) => format!("{}: ", input_name(path)),
        }
    }
}

/// Tells each item of the others that have its number.
pub(crate) fn join_repeats(items: &mut [Item]) {
    let mut latest = HashMap::new();
    let pairs: Vec<(usize, usize)> = (items.iter().enumerate())
        .filter_map(|(at, item)| Some((latest.insert(item.entry.number.as_ref().ok()?, at)?, at)))
        .collect();
    for &(earlier, later) in &pairs {
        let (left, right) = (items[earlier].demand, items[later].demand);
        items[earlier].comes_again = true;
        items[later].is_repeat = true;
        items[later].demand = Demand {
            weakest: left.weakest.min(right.weakest),
            strongest: left.strongest.max(right.strongest),
            is_secret: left.is_secret || right.is_secret,
        };
    }
    // The last place of each number now has the whole demand.
    for &(earlier, later) in pairs.iter().rev() {
        items[earlier].demand = items[later].demand;
    }
}
