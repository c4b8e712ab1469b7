//! One process's share of the congruences, as its threads see it.

use num_bigint::BigUint;

use super::journal::Checkpoint;
use crate::event::Observer;
use crate::methods::Workload;
use crate::{Kernel, Shard};

pub(super) struct Share<'a> {
    /// The modulus of the ring: the last q, which is n itself if there are no links.
    pub(super) q: &'a BigUint,
    pub(super) plan: &'a Workload,
    pub(super) kernel: Kernel,
    pub(super) shard: Shard,
    pub(super) observer: Observer<'a>,
    pub(super) checkpoint: Option<Checkpoint<'a>>,
    /// The congruences that may run at the same time.
    pub(super) at_once: usize,
}
