//! The command line.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use aks_cli::console::{self, one_of};
use aks_cli::input::Reading;
use aks_prover::{Kernel, Method, Options, Verdict};
use aks_schema::limits;
use clap::{Parser, ValueHint, value_parser};

use crate::trouble::Trouble;

const USAGE: &str = "aks-prove [OPTIONS] N > cert.json
       aks-prove [OPTIONS] --file PATH... [--out-dir DIR]";

const EXAMPLES: &str = r#"Examples:
  Prove a number, and verify the certificate:
    aks-prove "2^255 - 19" > cert.json && aks-check cert.json
  Follow the six steps of the paper:
    aks-prove --method aks 31 | aks-check --explain -
  See a composite pass one congruence, and fail another:
    aks-prove --congruence 3,1 1729; aks-prove --congruence 5,1 1729 | aks-check --explain -
  Prove a large prime quickly, by elliptic-curve links down to a small one:
    aks-prove --method descent "2^1024 + 643" -o cert.json
  See what a proof would cost:
    aks-prove --plan "2^1024 + 643"
  Prove every number in a list, into an archive:
    aks-prove --file primes.txt --out-dir certs
  Prove all that a folder of parameter files and OpenSSH's moduli claim:
    aks-prove --parameters --file params --file /etc/ssh/moduli --out-dir certs
  Prove a Diffie-Hellman modulus a safe prime, in a run that can be stopped and resumed:
    aks-prove --method descent --safe --checkpoint work -o cert.json - < dhparam.pem

Exit status:
  0  a certificate was written, of either verdict; or the plan or the shard is done
  1  the verdict is not the one given with --expect, or what --safe or --parameters asks for is false
  2  trouble: bad input, a limit, the time limit, an N left undecided, or a file that cannot be used

Status 0 does not mean prime. Scripts should pass --expect prime."#;

/// Prove a number prime or composite with the AKS test, and write a certificate
#[derive(Debug, Parser)]
#[command(name = "aks-prove", version, override_usage = USAGE, after_help = EXAMPLES)]
#[command(arg_required_else_help = true, max_term_width = 100)]
pub(crate) struct Arguments {
    /// The number: decimal, 0x hex, or an expression such as "2^255 - 19"; - reads standard input
    #[arg(
        value_name = "N",
        required_unless_present = "files",
        conflicts_with = "files",
        value_parser = console::parse_number_argument,
        allow_negative_numbers = true
    )]
    pub(crate) number: Option<String>,

    // Accepted only so that an expression typed without quotes gets a helpful message.
    #[arg(hide = true, allow_negative_numbers = true)]
    pub(crate) surplus: Vec<String>,

    /// Prove every number in a list, table, JSON, PEM or other file (- is standard input), and write
    /// one certificate a line; may be repeated, and a directory stands for the files below it
    #[arg(long = "file", value_name = "PATH", num_args = 1.., value_hint = ValueHint::AnyPath)]
    pub(crate) files: Vec<PathBuf>,

    #[command(flatten)]
    pub(crate) reading: Reading,

    /// How to prove; auto is aks below 2^20, bernstein below 2^64, and kummer from there on.
    /// descent is by far the quickest for a large prime, and uses AKS only for a small last one.
    /// periods is the test of Lenstra and Pomerance; agrawal can only show that N is composite
    /// [default: auto, or descent with --parameters]
    #[arg(long, value_parser = one_of(&[
        Method::Auto,
        Method::Aks,
        Method::Bernstein,
        Method::Kummer,
        Method::Cheng,
        Method::Descent,
        Method::Periods,
        Method::Agrawal,
    ]))]
    method: Option<Method>,

    /// Test only whether (X + A)^N = X^N + A modulo N and X^R - 1; if not, that is the witness, and
    /// if so, N is undecided
    #[arg(long, value_name = "R,A", value_parser = parse_congruence)]
    #[arg(conflicts_with_all = ["method", "descend_to", "safe", "parameters", "min_congruences"])]
    congruence: Option<(u64, u64)>,

    /// End the descent at a prime of at most BITS bits; implies --method descent [default: 64]
    #[arg(long, value_name = "BITS", value_parser = value_parser!(u64).range(2..=limits::PRIME_BITS))]
    descend_to: Option<u64>,

    /// Prove that (N - 1)/2 is prime too, or else say why not and exit with status 1; implies
    /// --method descent
    #[arg(long)]
    pub(crate) safe: bool,

    /// Print n, the parameters, and the estimated time and memory; then stop
    #[arg(long)]
    pub(crate) plan: bool,

    /// Print the plan as JSON, one line for each number
    #[arg(long, requires = "plan")]
    pub(crate) json: bool,

    /// Give up on a number after this long; it is then undecided, and any checkpoint is saved
    #[arg(long, value_name = "SECONDS", value_parser = console::parse_seconds, allow_negative_numbers = true)]
    pub(crate) time_limit: Option<Duration>,

    /// Exit with status 1 on the other verdict; the certificate is still written
    #[arg(long, value_name = "VERDICT", value_parser = one_of(&[
        Verdict::Prime,
        Verdict::Composite,
    ]))]
    pub(crate) expect: Option<Verdict>,

    /// Write to FILE, atomically; a failed run leaves an existing file as it was
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,

    /// Write one file for each number into DIR, and skip the numbers that are already there
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "output")]
    pub(crate) out_dir: Option<PathBuf>,

    /// Save work in DIR, and resume from it
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    checkpoint: Option<PathBuf>,

    /// Do only share I (from 0) of the congruences, into the checkpoint directory; the same
    /// command without --shard then writes the certificate
    #[arg(long, value_name = "I/COUNT", requires = "checkpoint", value_parser = console::parse_shard)]
    shard: Option<(u64, u64)>,

    /// Find only the links of cheng or descent, into the checkpoint directory, so that shards need
    /// not each search for them
    #[arg(long, requires = "checkpoint", conflicts_with = "shard")]
    pub(crate) links_only: bool,

    /// Plan at least K congruences, so that K shards all have work
    #[arg(long, value_name = "K", value_parser = value_parser!(u64).range(1..=limits::CONGRUENCES))]
    min_congruences: Option<u64>,

    /// How many threads to use [default: the cores this process may use]
    #[arg(long, value_name = "N", value_parser = console::parse_threads)]
    pub(crate) threads: Option<NonZeroUsize>,

    /// The instruction set; it never changes the certificate
    #[arg(long, default_value = "auto", value_parser = one_of(&[
        KernelChoice::Best,
        KernelChoice::Named(Kernel::Avx512),
        KernelChoice::Named(Kernel::Avx2),
        KernelChoice::Named(Kernel::Neon),
        KernelChoice::Named(Kernel::Portable),
    ]))]
    kernel: KernelChoice,

    /// Show no summary and no progress
    #[arg(short, long)]
    pub(crate) quiet: bool,

    /// Show progress even when standard error is not a terminal
    #[arg(long)]
    pub(crate) progress: bool,
}

#[derive(Clone, Copy, Debug)]
enum KernelChoice {
    Best,
    Named(Kernel),
}

impl fmt::Display for KernelChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Best => f.write_str("auto"),
            Self::Named(kernel) => kernel.fmt(f),
        }
    }
}

fn parse_congruence(text: &str) -> Result<(u64, u64), String> {
    let (most_r, most_a) = (limits::R, limits::SHIFT);
    text.split_once(',')
        .and_then(|(r, a)| Some((r.trim().parse().ok()?, a.trim().parse().ok()?)))
        .filter(|(r, a)| (2..=most_r).contains(r) && (1..=most_a).contains(a))
        .ok_or_else(|| {
            format!("expected R,A such as 5,1, with R from 2 to {most_r} and A from 1 to {most_a}")
        })
}

impl Arguments {
    /// What the library needs to know. A missing kernel is refused once, not for each number.
    pub(crate) fn options(&self) -> Result<Options, Trouble> {
        if (self.safe || self.reading.parameters) && self.expect == Some(Verdict::Composite) {
            let option = if self.safe { "--safe" } else { "--parameters" };
            let message = format!("no number can meet both {option} and --expect composite");
            return Err(Trouble::Input(message));
        }
        let mut options = Options::default();
        if let KernelChoice::Named(kernel) = self.kernel {
            if !kernel.is_available() {
                return Err(aks_prover::Error::KernelUnavailable(kernel).into());
            }
            options.kernel = kernel;
        }
        options.method = self.method()?;
        if self.links_only && !matches!(options.method, Method::Cheng | Method::Descent) {
            let message = "--links-only needs a method that has links: cheng or descent";
            return Err(Trouble::Input(message.to_owned()));
        }
        options.descend_to = self.descend_to.unwrap_or(options.descend_to);
        options.safe = self.safe;
        options.congruence = self.congruence.unwrap_or(options.congruence);
        options.min_congruences = self.min_congruences.unwrap_or(1);
        options.checkpoint.clone_from(&self.checkpoint);
        Ok(options)
    }

    fn method(&self) -> Result<Method, Trouble> {
        let implying = match (self.safe, self.descend_to) {
            (true, _) => "--safe",
            (_, Some(_)) => "--descend-to",
            _ if self.congruence.is_some() => return Ok(Method::Congruence),
            _ if self.reading.parameters => return Ok(self.method.unwrap_or(Method::Descent)),
            _ => return Ok(self.method.unwrap_or_default()),
        };
        match self.method {
            None | Some(Method::Descent) => Ok(Method::Descent),
            Some(other) => Err(Trouble::Input(format!(
                "{implying} needs --method descent, and cannot be used with --method {other}"
            ))),
        }
    }

    /// Whether the run ends in certificates. A plan and a shard accept the options about them and
    /// ignore them, so that one command serves for all three.
    pub(crate) fn writes_certificates(&self) -> bool {
        !self.plan && self.shard().is_none()
    }

    /// The index and the count of this run's share. For the links alone, it has no congruence.
    pub(crate) fn shard(&self) -> Option<(u64, u64)> {
        let empty = self.links_only.then_some((u64::MAX - 1, u64::MAX));
        self.shard.or(empty)
    }
}
