//! Proves a number prime or composite by the AKS test and its refinements, and writes a
//! certificate that `aks-checker` verifies.
//!
//! ```
//! use aks_prover::{Options, Verdict, prove};
//! let n = "7919".parse()?;
//! let certificate = prove(&n, &Options::default(), |_| std::ops::ControlFlow::Continue(()))?;
//! assert_eq!(certificate.verdict(), Verdict::Prime);
//! println!("{}", certificate.to_json());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod admit;
mod descent;
mod error;
mod event;
pub mod foreign;
#[cfg_attr(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    expect(unsafe_code, reason = "vector instructions")
)]
mod lanes;
mod last;
mod lone;
mod math;
mod methods;
mod modular;
mod options;
mod outlook;
mod pipeline;
mod plan;
mod ring;
mod route;
mod run;
mod steps;
mod strategy;
mod task;

use std::ops::ControlFlow;

use admit::Pace;
use event::Observer;
use math::from_decimal;
use task::Task;

pub use aks_schema::{Certificate, Decimal, Verdict};
pub use error::Error;
pub use event::{Event, Note, Step};
pub use lanes::kernel::Kernel;
pub use options::{Method, Options, Shard};
pub use plan::{Estimate, Links, Outlook, Plan};

/// Decides whether n is prime, and returns the certificate of either verdict.
///
/// The callback hears each [`Event`], and may cancel. Without [`Options::checkpoint`] it touches no
/// file and no clock, so it also runs as WebAssembly.
pub fn prove(
    n: &Decimal,
    options: &Options,
    callback: impl Fn(Event<'_>) -> ControlFlow<()> + Sync,
) -> Result<Certificate, Error> {
    let n = from_decimal(n);
    let callback = event::insisting(callback);
    pipeline::prove(&n, Task::new(&n, options, Observer(&callback))?)
}

/// Chooses the parameters that [`prove`] would use, and tests no congruence.
///
/// It searches for no links, writes no file, and does not refuse a plan for its memory. At
/// thousands of bits it may take minutes; [`quick_plan`] does not.
pub fn plan(
    n: &Decimal,
    options: &Options,
    callback: impl Fn(Event<'_>) -> ControlFlow<()> + Sync,
) -> Result<Outlook, Error> {
    outlook::plan(n, options, Pace::Thorough, Observer(&callback))
}

/// Like [`plan()`], but it answers within two seconds.
///
/// So it tries fewer strong tests on a large n, and leaves the plan
/// [provisional](Plan::provisional) if f and S take long to find, or if the platform has no clock.
pub fn quick_plan(
    n: &Decimal,
    options: &Options,
    callback: impl Fn(Event<'_>) -> ControlFlow<()> + Sync,
) -> Result<Outlook, Error> {
    outlook::plan(n, options, Pace::Quick, Observer(&callback))
}

/// What [`Method::Descent`] would cost for a prime of so many bits, whatever method the options name.
pub fn estimate_descent(bits: u64, options: &Options) -> Estimate {
    outlook::descent(bits, options)
}

/// Does one share of the congruences, into the directory [`Options::checkpoint`].
///
/// [`prove`] with the same options then assembles the certificate. A share may be empty, and one
/// that finds n composite is a success. Every shard needs the links, if there are any, and searches
/// for those that the directory lacks.
pub fn prove_shard(
    n: &Decimal,
    options: &Options,
    shard: Shard,
    callback: impl Fn(Event<'_>) -> ControlFlow<()> + Sync,
) -> Result<(), Error> {
    if shard.index >= shard.count {
        return Err(Error::NoSuchShard(shard));
    }
    if options.checkpoint.is_none() {
        return Err(Error::ShardWithoutCheckpoint);
    }
    let n = from_decimal(n);
    let callback = event::insisting(callback);
    pipeline::prove_shard(&n, Task::new(&n, options, Observer(&callback))?, shard)
}
