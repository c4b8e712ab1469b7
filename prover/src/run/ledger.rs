//! Which congruences are finished, and which a shard has yet to do.

use crate::Shard;
use crate::steps::congruence::Finished;

/// What is known of each congruence, by its position in S.
#[derive(Clone)]
pub(crate) struct Ledger(pub(super) Vec<Option<Finished>>);

impl Ledger {
    /// The position of the earliest known failure, or s. Nothing from there on needs computing,
    /// and everything before it does, since the witness is the earliest failure of all.
    pub(super) fn horizon(&self) -> usize {
        let failed = |finished: &Option<Finished>| finished.is_some_and(|finished| !finished.holds);
        self.0.iter().position(failed).unwrap_or(self.0.len())
    }

    /// The positions that a shard has yet to compute, ascending.
    pub(super) fn missing(&self, shard: Shard) -> Vec<usize> {
        (0..self.horizon())
            .filter(|&position| shard.has(position) && self.0[position].is_none())
            .collect()
    }
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 0, count: 1 };

    pub(super) fn has(self, position: usize) -> bool {
        position as u64 % self.count == self.index
    }
}
