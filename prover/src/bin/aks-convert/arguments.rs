//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use aks_cli::console::{self, one_of};
use aks_prover::foreign::Format;
use clap::{Parser, ValueHint};

const EXAMPLES: &str = "\
Examples:
  Check a certificate of Primo, PARI, CM or Math::Prime::Util:
    aks-convert primo.out | aks-check --expect prime -
  Write one of ours for Primo:
    aks-convert --to primo cert.json > cert.out
  Write a whole archive for PARI:
    aks-convert --to pari certs/ --out-dir for-pari

Exit status:
  0  every certificate was written
  1  a step is wrong, or the number is composite and the format has only primes
  2  trouble: a file that is cut short or is no certificate, a limit, or a file that cannot be used

Status 0 does not mean prime. The result is still to be checked.";

/// Convert primality certificates to and from those of Primo, PARI, CM and Math::Prime::Util
#[derive(Debug, Parser)]
#[command(name = "aks-convert", version, after_help = EXAMPLES)]
#[command(arg_required_else_help = true, max_term_width = 100)]
pub(crate) struct Arguments {
    /// Certificates, or directories of them; - is standard input. The contents tell the format
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub(crate) paths: Vec<PathBuf>,

    /// The format to write: ours, Primo's format 4, PARI's vector of curves, or the text of
    /// Math::Prime::Util
    #[arg(long, value_name = "FORMAT", default_value = "aks", value_parser = one_of(&[
        Format::Aks,
        Format::Primo,
        Format::Pari,
        Format::Mpu,
    ]))]
    pub(crate) to: Format,

    /// Prove the rest of a chain that its producer left partial
    #[arg(long)]
    pub(crate) finish: bool,

    /// Write to FILE, atomically; a failed run leaves an existing file as it was
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,

    /// Write one file for each certificate into DIR, named after its source; none is replaced
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "output")]
    pub(crate) out_dir: Option<PathBuf>,

    /// How many threads to use [default: the cores this process may use]
    #[arg(long, value_name = "N", value_parser = console::parse_threads)]
    pub(crate) threads: Option<NonZeroUsize>,

    /// Show no summary and no progress
    #[arg(short, long)]
    pub(crate) quiet: bool,

    /// Show progress even when standard error is not a terminal
    #[arg(long)]
    pub(crate) progress: bool,
}

impl Arguments {
    /// Whether the output can hold more than one certificate.
    pub(crate) fn takes_several(&self) -> bool {
        self.to == Format::Aks || self.out_dir.is_some()
    }
}
