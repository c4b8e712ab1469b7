//! How people write numbers: the one reader behind the command lines and the web page.
//!
//! A proof of the wrong number is worse than none. `docs/numbers.md` is the manual, and `reader`
//! is the place to start reading: text becomes `rows`, one `layout` turns those into pieces, the
//! `ledger` accounts for every number outside them, `doubts` may refuse or warn, and `number`
//! computes each piece. Only `advice` suggests options, after it has tried them.
//!
//! ```
//! use aks_cli::input::{Reading, parse_number};
//!
//! let reading = Reading::default();
//! assert_eq!(parse_number("(2^13+1)/3", &reading)?.value.as_str(), "2731");
//! assert!(parse_number("5a", &reading).is_err());
//! # Ok::<(), aks_cli::input::Error>(())
//! ```

mod advice;
mod cells;
mod decoder;
mod doubts;
mod error;
mod found;
mod layout;
mod ledger;
mod limits;
mod number;
mod piece;
mod reader;
mod reading;
mod rows;
mod tree;
mod words;

use std::io::Read;

pub use decoder::Decoder;
pub use error::Error;
pub use found::{Claim, Entry, Number, Numbers};
pub use reading::Reading;

use error::Problem;
use reading::Source;

/// Reads one number or formula, without options or containers.
///
/// A program that calls only this is linked with none of the parsers for files.
pub fn parse_formula(text: &str) -> Result<Number, Error> {
    Numbers::new(reader::Reader::default().read_formula(text)?).only()
}

/// Reads a command-line argument, which must hold just one number.
pub fn parse_number(text: &str, reading: &Reading) -> Result<Number, Error> {
    advice::read(text.as_bytes(), Source::of_argument(text), reading)?.only()
}

/// Reads a stream that must hold just one number, in any container.
pub fn read_number(source: impl Read, reading: &Reading) -> Result<Number, Error> {
    advice::read(&bytes(source)?, Source::OneNumber, reading)?.only()
}

/// Reads every number in a stream. An `Err` means that nothing in it can be relied on.
pub fn read_numbers(source: impl Read, reading: &Reading) -> Result<Numbers, Error> {
    advice::read(&bytes(source)?, Source::File, reading)
}

fn bytes(source: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    Decoder::new(source)
        .take(limits::FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Problem::Unreadable(error.to_string()))?;
    if bytes.len() > limits::FILE_BYTES {
        return Err(Problem::FileTooLong.into());
    }
    bytes.shrink_to_fit();
    Ok(bytes)
}
