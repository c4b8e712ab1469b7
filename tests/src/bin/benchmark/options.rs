//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum, value_parser};

use crate::bench::Reuse;
use crate::machine;
use crate::numbers::{Prime, SPECIAL};
use crate::peers::Tool;

/// Times aks-prove and aks-check beside their peers, and prints the ratios as Markdown
#[derive(Parser)]
pub(crate) struct Options {
    /// What to measure [default: everything, which takes hours]
    parts: Vec<Part>,
    /// Only the primes of these sizes; 256 is P-256, 384 is P-384, 521 is 2^521 − 1, 1025 is 2^1024 + 643
    #[arg(long, value_delimiter = ',', value_parser = value_parser!(u64).range(16..=16384))]
    pub(crate) bits: Vec<u64>,
    /// The primes for `special`, each as K*2^M+1, M!+1 or P#+1
    #[arg(long, value_delimiter = ',', value_parser = Prime::special, default_values = SPECIAL)]
    pub(crate) forms: Vec<Prime>,
    /// Other programs' certificates, for `convert` [default: PARI's of a random prime]
    #[arg(long, value_name = "FILE", value_delimiter = ',')]
    pub(crate) foreign: Vec<PathBuf>,
    /// Only these kernels, in `ring`
    #[arg(long, value_delimiter = ',', value_parser = machine::KERNELS)]
    pub(crate) kernels: Vec<String>,
    /// How many random primes of each size [default: 5 for `descent`, or 3 above 2,048 bits; 20 for
    /// `cheng`]
    #[arg(long, value_parser = value_parser!(u16).range(1..=1000))]
    pub(crate) count: Option<u16>,
    /// The primes for `typical` and `plot`: a table with tabs, whose first line names a column
    /// `decimal` [default: tests/data/real-primes.tsv]
    #[arg(long, value_name = "FILE")]
    pub(crate) primes: Option<PathBuf>,
    /// In `typical`, a run that is expected to take longer than this is only estimated
    #[arg(long, value_name = "SECONDS", default_value_t = 20)]
    pub(crate) budget: u32,
    /// Repeat a short run for about this long, and take the fastest
    #[arg(long, value_name = "SECONDS", default_value_t = 4)]
    pub(crate) repeat_for: u32,
    /// How many primes each archive holds
    #[arg(long, value_delimiter = ',', default_value = "1000,10000")]
    pub(crate) archives: Vec<usize>,
    /// Measure only what no earlier run has stored
    #[arg(long, conflicts_with = "report")]
    resume: bool,
    /// Measure nothing: print the tables from what is stored
    #[arg(long)]
    report: bool,
    /// Where the plot goes [default: docs/performance.svg]
    #[arg(long, value_name = "FILE")]
    pub(crate) svg: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Part {
    /// `bernstein` and the default method against is_aks_prime
    Small,
    /// The default method on each kernel against NTL, and its memory
    Ring,
    /// The checker against NTL, and its memory
    Checker,
    /// Two threads against one, by the default method
    Threads,
    /// `descent` against PARI, to prove and to check
    Descent,
    /// Two threads against one, by `descent`
    DescentThreads,
    /// `cheng` on its worst random prime, against the default method on a lucky one
    Cheng,
    /// RFC 7919's groups with --safe, on two threads, and their check
    Safe,
    /// `descent` on Proth, factorial and primorial primes against PARI's n − 1 proof, and its check
    Special,
    /// `periods` against `bernstein`, to prove and to check
    Periods,
    /// Converting another program's certificate, against checking the result
    Convert,
    /// Proving and checking many 64-bit primes
    Archive,
    /// The table of each method and PARI, from 256 to 8,192 bits
    Typical,
    /// The plot of that table, from what is stored
    Plot,
}

impl Options {
    pub(crate) fn wants(&self, part: Part) -> bool {
        self.parts.is_empty() || self.parts.contains(&part)
    }

    /// The sizes that a part runs at: none if it is not wanted.
    pub(crate) fn sizes(&self, part: Part, usual: &[u64]) -> Vec<u64> {
        match (self.wants(part), self.bits.is_empty()) {
            (false, _) => Vec::new(),
            (true, true) => usual.to_vec(),
            (true, false) => self.bits.clone(),
        }
    }

    pub(crate) fn reuse(&self) -> Reuse {
        match (self.report, self.resume) {
            (true, _) => Reuse::Only,
            (_, true) => Reuse::IfStored,
            _ => Reuse::Never,
        }
    }

    /// The peers of the parts that are wanted.
    pub(crate) fn tools(&self) -> Vec<Tool> {
        let users: [(Tool, &[Part]); 3] = [
            (Tool::IsAksPrime, &[Part::Small]),
            (Tool::Ntl, &[Part::Ring, Part::Checker]),
            (
                Tool::Pari,
                &[Part::Descent, Part::Special, Part::Convert, Part::Typical],
            ),
        ];
        let wanted = |parts: &[Part]| parts.iter().any(|&part| self.wants(part));
        let needed = users.into_iter().filter(|(_, parts)| wanted(parts));
        needed.map(|(tool, _)| tool).collect()
    }
}
