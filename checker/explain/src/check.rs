//! What a check found. `aks-check` depends on this package, so its library's types cannot be used.

/// What came of one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// The whole step holds.
    Holds,
    /// An audit chose these links, or these values of a, and they hold.
    ChosenHold(Vec<u64>),
    /// The step fails.
    Fails {
        /// The checker's own words.
        reason: String,
        /// The a of the congruence, if the reason is that its two sides differ.
        congruence: Option<u64>,
    },
    /// The step was skipped, or not reached.
    NotChecked,
}

/// What came of the whole check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Every step holds.
    Proved,
    /// Every step holds, and the reader asked for the safe prime that they show.
    ProvedSafe,
    /// The selected steps hold.
    Audited,
    /// A step fails.
    Invalid,
    /// Nothing is decided.
    Unfinished,
}
