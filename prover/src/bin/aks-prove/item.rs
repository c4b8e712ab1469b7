//! A number at one place of the input, and whether other places have it too.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use aks_cli::console::{input_name, shorten};
use aks_cli::input::Entry;
use aks_prover::Decimal;

pub(crate) struct Item {
    pub(crate) entry: Entry,
    /// None for the argument N.
    pub(crate) file: Option<Arc<Path>>,
    /// Whether an earlier place has the same number, and does the work.
    pub(crate) is_repeat: bool,
    /// Whether a later one has it.
    pub(crate) comes_again: bool,
}

impl Item {
    pub(crate) fn new(entry: Entry, file: Option<Arc<Path>>) -> Self {
        Self {
            entry,
            file,
            is_repeat: false,
            comes_again: false,
        }
    }

    /// The number, unless it was refused.
    pub(crate) fn public(&self) -> Option<&Decimal> {
        self.entry.number.as_ref().ok()
    }

    /// What a message calls the number.
    pub(crate) fn name(&self) -> String {
        self.public()
            .map_or_else(|| "the number".to_owned(), |n| shorten(n.as_str()))
    }

    /// Starts a message about it. The reader's own errors name their line.
    pub(crate) fn place(&self) -> String {
        match (&self.file, &self.entry.number) {
            (None, _) => String::new(),
            (Some(path), Ok(_)) => format!("{}: line {}: ", input_name(path), self.entry.line),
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
        items[earlier].comes_again = true;
        items[later].is_repeat = true;
    }
}
