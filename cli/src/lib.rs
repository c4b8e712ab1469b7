//! What the programs and the web page share: how people write numbers, how a file is cut into
//! certificates, and the terminal.
//!
//! This crate serves them alone, and has no stable interface. The prover's and the checker's
//! libraries do not depend on it.

#[cfg(feature = "console")]
pub mod console;
pub mod foreign;
pub mod input;
pub mod split;
pub mod stamp;
pub mod text;
