//! What all the numbers of a run share.

use aks_cli::console::Progress;
use aks_prover::Options;

use crate::arguments::Arguments;
use crate::destination::Destination;

pub(crate) struct Context<'a> {
    pub(crate) arguments: &'a Arguments,
    pub(crate) options: Options,
    pub(crate) threads: usize,
    pub(crate) destination: Destination,
    pub(crate) progress: Progress,
}
