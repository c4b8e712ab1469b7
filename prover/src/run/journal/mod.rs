//! The checkpoint directory: the only part of the library that touches a file.

mod checkpoint;
mod disk;
mod file;
mod folder;
mod store;
mod timer;
mod trail_store;

use std::path::Path;
use std::time::Duration;

use num_bigint::BigUint;

use crate::Options;
use crate::event::Observer;
use crate::strategy::Strategy;

pub(super) use checkpoint::Checkpoint;
pub(crate) use store::Store;
use trail_store::TrailStore;

#[derive(Clone, Copy)]
pub(crate) struct Journal<'a> {
    directory: &'a Path,
    interval: Duration,
    owner_only: bool,
    observer: Observer<'a>,
}

impl<'a> Journal<'a> {
    pub(crate) fn of(options: &'a Options, observer: Observer<'a>) -> Option<Self> {
        Some(Self {
            directory: options.checkpoint.as_ref()?,
            interval: options.save_interval,
            owner_only: options.owner_only,
            observer,
        })
    }

    /// The files of the search for links from n.
    pub(crate) fn links(self, n: &BigUint, strategy: Strategy) -> TrailStore<'a> {
        TrailStore::new(self, n, strategy)
    }

    /// The files of the AKS proof of q.
    pub(crate) fn congruences(self, q: &'a BigUint, strategy: Strategy) -> Store<'a> {
        Store::new(self, q, strategy)
    }
}
