//! Runs our two programs and their peers side by side. `docs/performance.md` gives the method.

mod bench;
mod job;
mod machine;
mod numbers;
mod peers;
mod plot;
mod process;
mod tables;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use bench::{Bench, Reuse};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Times aks-prove and aks-check beside their peers, and prints the ratios as Markdown
#[derive(Parser)]
struct Options {
    /// What to measure [default: everything]
    parts: Vec<Part>,
    /// Only the primes of these sizes; 256 is P-256, 521 is 2^521 − 1, 1025 is 2^1024 + 643
    #[arg(long, value_delimiter = ',', value_parser = clap::value_parser!(u64).range(16..=2048))]
    bits: Vec<u64>,
    /// How many primes each archive holds
    #[arg(long, value_delimiter = ',', default_value = "1000,10000")]
    archives: Vec<usize>,
    /// Measure only what no earlier run has stored
    #[arg(long, conflicts_with = "report")]
    resume: bool,
    /// Measure nothing: print the tables and draw the plot from what is stored
    #[arg(long)]
    report: bool,
    /// Where the plot goes [default: docs/performance.svg]
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// `bernstein` and the default method against is_aks_prime
    Small,
    /// Each kernel against NTL, and the prover's memory
    Prover,
    /// The checker against NTL, and its memory
    Checker,
    /// Two threads against one
    Threads,
    /// PARI's ECPP
    Pari,
    /// The points that only the plot needs, and the plot
    Plot,
    /// Proving and checking many 64-bit primes
    Archive,
}

impl Options {
    fn wants(&self, part: Part) -> bool {
        self.parts.is_empty() || self.parts.contains(&part)
    }

    /// The sizes that a part runs at: none if it is not wanted.
    fn sizes(&self, part: Part, usual: &[u64]) -> Vec<u64> {
        match (self.wants(part), self.bits.is_empty()) {
            (false, _) => Vec::new(),
            (true, true) => usual.to_vec(),
            (true, false) => self.bits.clone(),
        }
    }
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("benchmark: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<()> {
    if cfg!(debug_assertions) {
        eprintln!("benchmark: this is a debug build; add --release for figures that count");
    }
    let reuse = match (options.report, options.resume) {
        (true, _) => Reuse::Only,
        (_, true) => Reuse::IfStored,
        _ => Reuse::Never,
    };
    let bench = &mut Bench::open(aks_tests::bin_dir().join("benchmark-results"), reuse)?;
    println!("{}", machine::description());

    tables::targets(bench, options);
    tables::pari(bench, options);
    let curves = options
        .wants(Part::Plot)
        .then(|| plot::curves(bench, &options.bits));
    if options.wants(Part::Archive) {
        tables::archives(bench, &options.archives);
    }
    // Last, so that a path that cannot be written costs no measurement.
    if let Some(curves) = curves {
        let usual = || aks_tests::root().join("docs/performance.svg");
        let path = options.svg.clone().unwrap_or_else(usual);
        plot::draw(&curves, &path).map_err(|error| {
            format!(
                "{}: {error}; --report draws it from the stored results",
                path.display()
            )
        })?;
        eprintln!("benchmark: drew {}", path.display());
    }
    match bench.failures() {
        0 => Ok(()),
        count => Err(format!("{count} measurements could not be made; see above").into()),
    }
}
