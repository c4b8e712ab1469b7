//! Each thing that can be measured: how it is run, and how we know that it succeeded.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::peers::{self, Tool};
use crate::process::{self, Timing};
use crate::{Result, machine, numbers};

/// At 64 bits the default is `bernstein`, and checking 10,000 of those would double the benchmark.
pub(crate) const ARCHIVE_METHOD: &str = "kummer";

#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    Prove {
        bits: u64,
        method: &'static str,
        kernel: &'static str,
        threads: u32,
    },
    /// Of the default method's certificate.
    Check {
        bits: u64,
        threads: u32,
    },
    IsAksPrime {
        bits: u64,
    },
    NtlSquare {
        bits: u64,
        coefficients: u64,
    },
    PariProve {
        bits: u64,
    },
    PariCheck {
        bits: u64,
    },
    ProveArchive {
        count: usize,
    },
    CheckArchive {
        count: usize,
    },
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Measurement {
    pub(crate) seconds: f64,
    pub(crate) peak_kib: u64,
    /// The certificate's r·d, where there is one.
    pub(crate) coefficients: u64,
    /// Its s.
    pub(crate) congruences: u64,
}

impl Job {
    /// On one thread of the best kernel.
    pub(crate) fn prove(bits: u64, method: &'static str) -> Self {
        Self::Prove {
            bits,
            method,
            kernel: machine::best_kernel(),
            threads: 1,
        }
    }

    pub(crate) fn tool(self) -> Option<Tool> {
        match self {
            Self::IsAksPrime { .. } => Some(Tool::IsAksPrime),
            Self::NtlSquare { .. } => Some(Tool::Ntl),
            Self::PariProve { .. } | Self::PariCheck { .. } => Some(Tool::Pari),
            _ => None,
        }
    }

    /// The job whose output this one checks.
    pub(crate) fn source(self) -> Option<Self> {
        match self {
            Self::Check { bits, .. } => Some(Self::prove(bits, "auto")),
            Self::PariCheck { bits } => Some(Self::PariProve { bits }),
            Self::CheckArchive { count } => Some(Self::ProveArchive { count }),
            _ => None,
        }
    }

    /// Where in `dir` its certificate is.
    pub(crate) fn certificate(self, dir: &Path) -> PathBuf {
        dir.join(match self.source().unwrap_or(self) {
            Self::Prove { bits, method, .. } => format!("{method}-{bits}.json"),
            Self::PariProve { bits } => format!("ecpp-{bits}.gp"),
            Self::ProveArchive { count } => format!("archive-{count}"),
            _ => "none".into(),
        })
    }

    pub(crate) fn run(self, dir: &Path) -> Result<Measurement> {
        let certificate = self.certificate(dir);
        match self {
            Self::Prove {
                bits,
                method,
                kernel,
                threads,
            } => {
                let mut prover = aks_tests::prover();
                prover.args(["--expect", "prime", "--method", method, "--kernel", kernel]);
                prover.args(["--threads", &threads.to_string(), &numbers::prime(bits)]);
                let timing = process::measure(&mut prover, dir)?;
                let written: Value = serde_json::from_str(&timing.stdout)?;
                require(
                    written["n"] == numbers::prime(bits)
                        && (method == "auto" || written["method"] == method),
                    "a certificate of that number by that method",
                )?;
                fs::write(certificate, &timing.stdout)?;
                with_sizes(&timing, &written)
            }
            Self::Check { bits, threads } => {
                let mut checker = aks_tests::checker();
                checker.args(["--json", "--threads", &threads.to_string()]);
                let timing = process::measure(checker.arg(&certificate), dir)?;
                require_proved(&timing.stdout, [numbers::prime(bits)])?;
                with_sizes(&timing, &serde_json::from_slice(&fs::read(certificate)?)?)
            }
            Self::IsAksPrime { bits } => {
                let timing =
                    process::measure(&mut peers::is_aks_prime(&numbers::prime(bits)), dir)?;
                require(matches!(&*timing.stdout, "1" | "2"), "the answer \"prime\"")?;
                Ok(plain(&timing))
            }
            Self::NtlSquare { bits, coefficients } => Ok(Measurement {
                seconds: peers::ntl_square(&numbers::prime(bits), coefficients, dir)?,
                ..Measurement::default()
            }),
            Self::PariProve { bits } => {
                let n = numbers::prime(bits);
                let script = format!("print(primecert({n}))");
                let timing = process::measure(&mut peers::pari(&script, dir)?, dir)?;
                let subject = timing.stdout.trim_start_matches('[');
                require(subject.starts_with(&n), "a certificate of that number")?;
                fs::write(certificate, &timing.stdout)?;
                Ok(plain(&timing))
            }
            Self::PariCheck { .. } => {
                let text = fs::read_to_string(certificate)?;
                let script = format!("print(primecertisvalid({}))", text.trim());
                let timing = process::measure(&mut peers::pari(&script, dir)?, dir)?;
                require(timing.stdout.trim() == "1", "the answer \"valid\"")?;
                Ok(plain(&timing))
            }
            Self::ProveArchive { count } => prove_archive(count, &certificate, dir),
            Self::CheckArchive { count } => {
                let timing =
                    process::once(aks_tests::checker().arg("--json").arg(certificate), dir)?;
                require_proved(&timing.stdout, archive_primes(count))?;
                Ok(plain(&timing))
            }
        }
    }
}

fn archive_primes(count: usize) -> Vec<String> {
    numbers::seeded_primes(64).take(count).collect()
}

fn prove_archive(count: usize, archive: &Path, dir: &Path) -> Result<Measurement> {
    fs::write(dir.join("primes.txt"), archive_primes(count).join("\n"))?;
    // The prover would skip the numbers that an earlier run left there.
    if archive.exists() {
        fs::remove_dir_all(archive)?;
    }
    let mut prover = aks_tests::prover();
    prover.args(["--expect", "prime", "--method", ARCHIVE_METHOD]);
    prover.args(["--file", "primes.txt", "--out-dir"]);
    let timing = process::once(prover.arg(archive), dir)?;
    let mut by_that_method = 0;
    for file in fs::read_dir(archive)? {
        let written: Value = serde_json::from_slice(&fs::read(file?.path())?)?;
        by_that_method += usize::from(written["method"] == ARCHIVE_METHOD);
    }
    require(
        by_that_method == count,
        "a file by that method for each prime",
    )?;
    Ok(plain(&timing))
}

fn require(holds: bool, expected: &str) -> Result<()> {
    holds
        .then_some(())
        .ok_or_else(|| format!("it did not give {expected}").into())
}

fn require_proved(reports: &str, primes: impl IntoIterator<Item = String>) -> Result<()> {
    let mut proved = HashSet::new();
    for line in reports.lines() {
        let report: Value = serde_json::from_str(line)?;
        if report["result"] == "proved" && report["verdict"] == "prime" {
            proved.extend(report["n"].as_str().map(String::from));
        }
    }
    require(
        proved == primes.into_iter().collect(),
        "a full proof of each prime",
    )
}

fn plain(timing: &Timing) -> Measurement {
    Measurement {
        seconds: timing.seconds,
        peak_kib: timing.peak_kib,
        ..Measurement::default()
    }
}

fn with_sizes(timing: &Timing, certificate: &Value) -> Result<Measurement> {
    let order = &certificate["order"];
    let degree = order["f"].as_array().map_or(1, |f| f.len() as u64 - 1);
    let number = |value: &Value| value.as_u64().ok_or("the certificate lacks r or s");
    Ok(Measurement {
        coefficients: number(&order["r"])? * degree,
        congruences: number(&certificate["bound"]["count"])?,
        ..plain(timing)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_full_proof_of_the_right_prime_counts() {
        let outcome = |n, verdict, result| {
            let report = serde_json::json!({"n": n, "verdict": verdict, "result": result});
            require_proved(&report.to_string(), ["31".into()]).map_err(|error| error.to_string())
        };
        assert_eq!(outcome("31", "prime", "proved"), Ok(()));
        let refusal = Err("it did not give a full proof of each prime".into());
        assert_eq!(outcome("31", "prime", "audited"), refusal);
        assert_eq!(outcome("31", "composite", "proved"), refusal);
        assert_eq!(outcome("37", "prime", "proved"), refusal);
    }
}
