//! What every stage of one proof is given.

use num_bigint::BigUint;

use crate::event::Observer;
use crate::run::Journal;
use crate::run::estimate::Machine;
use crate::strategy::Strategy;
use crate::{Error, Options};

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) strategy: Strategy,
    pub(crate) machine: Machine,
    /// Without one, nothing touches a file or a clock.
    pub(crate) journal: Option<Journal<'a>>,
    pub(crate) observer: Observer<'a>,
}

impl<'a> Task<'a> {
    /// Refuses an n or options with which nothing can be done.
    pub(crate) fn new(
        n: &BigUint,
        options: &'a Options,
        observer: Observer<'a>,
    ) -> Result<Self, Error> {
        match n.bits() {
            ..2 => Err(Error::BelowTwo),
            bits if bits > aks_schema::limits::COMPOSITE_BITS => Err(Error::TooLarge { bits }),
            _ if !options.kernel.is_available() => Err(Error::KernelUnavailable(options.kernel)),
            _ => Ok(Self {
                strategy: Strategy::resolve(options)?,
                machine: Machine::of(options),
                journal: Journal::of(options, observer),
                observer,
            }),
        }
    }
}
