//! The checkpoint directory: the only part of the library that touches a file.

mod checkpoint;
mod file;
mod folder;
mod store;
mod timer;
mod trail_store;

use std::path::Path;
use std::time::Duration;

use num_bigint::BigUint;

use crate::Options;
use crate::strategy::Strategy;

pub(super) use checkpoint::Checkpoint;
pub(crate) use store::Store;
use trail_store::TrailStore;

#[derive(Clone, Copy)]
pub(crate) struct Journal<'a> {
    directory: &'a Path,
    interval: Duration,
}

impl<'a> Journal<'a> {
    pub(crate) fn of(options: &'a Options) -> Option<Self> {
        Some(Self {
            directory: options.checkpoint.as_ref()?,
            interval: options.save_interval,
        })
    }

    /// The files of the search for links from n.
    pub(crate) fn links(self, n: &BigUint, strategy: Strategy) -> TrailStore {
        TrailStore::new(self.directory, self.interval, n, strategy)
    }

    /// The files of the AKS proof of q.
    pub(crate) fn congruences(self, q: &'a BigUint, strategy: Strategy) -> Store<'a> {
        Store::new(self.directory, self.interval, q, strategy)
    }
}
