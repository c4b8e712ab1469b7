//! Converts between our certificates and those of Primo, PARI, CM, FLINT and Math::Prime::Util.
//!
//! The converter is not trusted: its result is still to be checked. It never repairs. A wrong step
//! is refused, or becomes a link that is wrong too.
//!
//! ```
//! use aks_prover::foreign::{Format, Options, convert};
//! let text = "[MPU - Primality Certificate]\nProof for:\nN 607\nType Pocklington\nN 607\nQ 101\nA 2\n";
//! let conversion = convert(text, &Options::default(), |_| std::ops::ControlFlow::Continue(()))?;
//! assert_eq!((conversion.from, conversion.copied), (Format::Mpu, 1));
//! let certificate = aks_prover::Certificate::from_json(&conversion.text)?;
//! assert_eq!(certificate.last().n.as_str(), "101");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// text → steps (`primo`, `pari`, `mpu`, `aks`) → links (`import`) → steps (`export`) → text.
// `transfer` is the place to start reading.
mod aks;
mod conditions;
mod conversion;
mod curve;
mod error;
mod export;
mod format;
mod import;
mod meter;
mod mpu;
mod pari;
mod primo;
mod step;
mod text;
mod transfer;

use std::ops::ControlFlow;

use aks_schema::{Certificate, limits};

use crate::Event;
use crate::event::Observer;

pub use conversion::{Conversion, Options};
pub use error::Error;
pub use format::Format;

/// Reads one certificate of any [`Format`], and writes it in another.
///
/// The callback hears each [`Event`], and may cancel. Threads are those of the current rayon pool.
/// It touches no file and no clock.
pub fn convert(
    text: &str,
    options: &Options,
    callback: impl Fn(Event<'_>) -> ControlFlow<()> + Sync,
) -> Result<Conversion, Error> {
    let from = Format::of(text).ok_or(Error::Unknown)?;
    error::within(
        "the size of the text in bytes",
        text.len(),
        limits::TEXT_BYTES,
    )?;
    let text = text::without_mark(text);
    if (from, options.to) != (Format::Aks, Format::Aks) {
        return transfer::run(&from.read(text)?, from, options, Observer(&callback));
    }
    let certificate = Certificate::from_json(text)?;
    Ok(Conversion {
        from,
        text: certificate.to_json() + "\n",
        copied: certificate.links().len() as u64,
        fresh: 0,
        loses_safe_prime: false,
        n: certificate.n,
    })
}
