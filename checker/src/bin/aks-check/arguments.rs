//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use aks_checker::{Step, Verdict};
use aks_cli::console::{one_of, parse_seconds, parse_shard, parse_threads, start};
use aks_cli::input::Reading;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{ArgGroup, Parser, ValueHint};

const STEPS: [Step; 8] = [
    Step::Screen,
    Step::Links,
    Step::PerfectPower,
    Step::Order,
    Step::Bound,
    Step::Gcd,
    Step::Congruences,
    Step::Witness,
];
const VERDICTS: [Verdict; 2] = [Verdict::Prime, Verdict::Composite];

const PROOF_OPTIONS: [&str; 3] = ["expect", "safe", "covers"];
const NAMING_OPTIONS: [&str; 3] = ["step", "link", "congruence"];

const AUDIT: &str = "Audit a part (not a proof)";
const REQUIRE: &str = "Require more";
const AFTER_HELP: &str = "\
Examples:
  Check every step, which is a proof:
    aks-check cert.json
  Read the proof in words:
    aks-prove 31 | aks-check --explain -
  Succeed only if this very number is proved prime:
    aks-check --expect prime --number \"2^255-19\" cert.json
  Check an archive, and that it proves every number in a list prime:
    aks-check --covers moduli certs/
  The same, and that each is a safe prime:
    aks-check --safe --covers moduli certs/
  Check all that some parameter files claim to be prime, and write a report:
    aks-check --parameters --covers params/ --covers moduli --report audit.html certs/
  Audit the arithmetic of a long proof, but not its congruences, which take the time:
    aks-check --step perfect_power --step order --step bound --step gcd cert.json
  Audit the first link of a descent:
    aks-check --link 0 cert.json

Exit status:
  0  every certificate is proved, or the parts selected for an audit hold
  1  one is invalid, or --expect, --safe, --number or --covers is not met
  2  trouble: unreadable input, a limit, the time limit, a usage error

A valid certificate may prove that its number is composite, and that is status 0 too. Scripts should pass --expect prime.";

/// Checks certificates that a number is prime or composite, by computing all that they claim again
#[derive(Parser)]
#[command(name = "aks-check", version, after_help = AFTER_HELP, max_term_width = 100)]
#[command(group = ArgGroup::new("partial").multiple(true).conflicts_with_all(PROOF_OPTIONS))]
#[command(group = ArgGroup::new("numbers").multiple(true))]
#[command(mut_group("reading", |group| group.requires("numbers")))]
#[command(mut_arg("parameters", |argument| argument.requires("covers")))]
pub(crate) struct Arguments {
    /// A file of one or more certificates, a directory (every .json and .jsonl below it), or - for
    /// standard input
    #[arg(value_name = "CERT", required = true)]
    pub(crate) certificates: Vec<PathBuf>,

    /// Tell each step in words, with the numbers in it
    #[arg(long, conflicts_with = "json")]
    pub(crate) explain: bool,
    /// Print one JSON report a line for each certificate
    #[arg(long)]
    pub(crate) json: bool,
    /// Also write the whole run to this .html or .json file, to hand on
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) report: Option<PathBuf>,
    /// Give up on a certificate after this long; its result is an error
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    pub(crate) time_limit: Option<Duration>,
    /// Threads to use [default: the cores this process may use]
    #[arg(long, value_name = "N", value_parser = parse_threads)]
    pub(crate) threads: Option<NonZeroUsize>,
    /// Print no progress, no count, and no line for a certificate that passes
    #[arg(short, long)]
    pub(crate) quiet: bool,
    /// Show progress even if standard error is not a terminal
    #[arg(long)]
    pub(crate) progress: bool,

    /// A certificate with the other verdict is invalid
    #[arg(long, value_name = "VERDICT", value_parser = one_of(&VERDICTS), help_heading = REQUIRE)]
    pub(crate) expect: Option<Verdict>,
    /// A certificate is invalid unless it proves both n and (n-1)/2 prime
    #[arg(long, help_heading = REQUIRE)]
    pub(crate) safe: bool,
    /// A certificate about another number is invalid; N may be decimal, 0x hex or a formula
    #[arg(long, value_name = "N", group = "numbers", help_heading = REQUIRE)]
    #[arg(allow_negative_numbers = true, value_parser = aks_cli::console::parse_number_argument)]
    pub(crate) number: Option<String>,
    /// Every number in this file, or in the files below this directory, must be proved prime by a
    /// CERT (composite, with --expect composite); may be repeated
    #[arg(long, value_name = "PATH", group = "numbers", help_heading = REQUIRE)]
    #[arg(value_hint = ValueHint::AnyPath)]
    pub(crate) covers: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "Read --number and --covers")]
    pub(crate) reading: Reading,

    /// Only this step; may be repeated
    #[arg(long, value_name = "NAME", value_parser = one_of(&STEPS))]
    #[arg(group = "partial", help_heading = AUDIT)]
    pub(crate) step: Vec<Step>,
    /// Only the link at this position (from 0) in a descent, besides any --step; may be repeated
    #[arg(long, value_name = "I", group = "partial", help_heading = AUDIT)]
    #[arg(value_parser = parse_whole, allow_negative_numbers = true)]
    pub(crate) link: Vec<u64>,
    /// Only the congruence with this a, besides any --step; may be repeated
    #[arg(long, value_name = "A", group = "partial", help_heading = AUDIT)]
    #[arg(value_parser = parse_whole, allow_negative_numbers = true)]
    pub(crate) congruence: Vec<u64>,
    /// K links and K congruences picked at random, and all the other steps; this saves time only if
    /// there are more than K
    #[arg(long, value_name = "K", group = "partial", help_heading = AUDIT)]
    #[arg(value_parser = parse_sample, conflicts_with_all = NAMING_OPTIONS, conflicts_with = "shard")]
    pub(crate) sample: Option<usize>,
    /// Repeat the choice of an earlier --sample [default: fresh, and printed]
    #[arg(long, value_name = "S", requires = "sample", help_heading = AUDIT)]
    #[arg(conflicts_with_all = NAMING_OPTIONS.iter().chain(&PROOF_OPTIONS), conflicts_with = "shard")]
    pub(crate) seed: Option<u64>,
    /// The links and congruences whose position (from 0) is I mod COUNT, and all the other steps
    #[arg(long, value_name = "I/COUNT", group = "partial", help_heading = AUDIT)]
    #[arg(value_parser = parse_shard, conflicts_with_all = NAMING_OPTIONS)]
    pub(crate) shard: Option<(u64, u64)>,
}

impl Arguments {
    /// Reads the process's arguments, or exits with help or a usage error.
    pub(crate) fn read() -> Self {
        start(|error| {
            if error.kind() == ErrorKind::ArgumentConflict && mixes_audit_and_proof(error) {
                let tip = "an audit is not a proof, so it cannot meet --expect, --safe or --covers";
                let tips = ContextValue::StyledStrs(vec![tip.into()]);
                error.insert(ContextKind::Suggested, tips);
            }
        })
    }
}

fn mixes_audit_and_proof(error: &clap::Error) -> bool {
    let sides = [ContextKind::InvalidArg, ContextKind::PriorArg].map(|kind| error.get(kind));
    let names: String = sides.iter().flatten().map(ToString::to_string).collect();
    let named = |options: &[&str]| options.iter().any(|it| names.contains(&format!("--{it}")));
    named(&PROOF_OPTIONS) && (named(&NAMING_OPTIONS) || named(&["sample", "shard"]))
}

fn parse_whole(text: &str) -> Result<u64, &'static str> {
    text.parse().or(Err("expected a whole number, 0 or more"))
}

fn parse_sample(text: &str) -> Result<usize, &'static str> {
    let size = text.parse().ok().filter(|&size| size > 0);
    size.ok_or("expected a whole number, at least 1")
}
