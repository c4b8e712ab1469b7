//! Each thing that can be measured: how it is run, and how we know that it succeeded.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::estimate::{self, OUT_OF_REACH};
use crate::numbers::Prime;
use crate::peers::{self, Tool};
use crate::process::{self, Timing};
use crate::{Result, machine};

/// At 64 bits the default is `bernstein`, and checking 10,000 of those would double the benchmark.
pub(crate) const ARCHIVE_METHOD: &str = "kummer";
/// In place of a method: `descent`, with `--safe` for both programs.
pub(crate) const SAFE: &str = "safe";

#[derive(Clone, Copy, Debug)]
pub(crate) enum Job<'a> {
    Prove {
        prime: &'a Prime,
        method: &'static str,
        kernel: &'static str,
        threads: u32,
    },
    Check {
        prime: &'a Prime,
        method: &'static str,
        threads: u32,
    },
    /// What `--plan` estimates for one thread.
    Plan {
        prime: &'a Prime,
        method: &'static str,
    },
    IsAksPrime {
        prime: &'a Prime,
    },
    NtlSquare {
        prime: &'a Prime,
        coefficients: u64,
    },
    PariProve {
        prime: &'a Prime,
    },
    PariCheck {
        prime: &'a Prime,
    },
    /// `primecert(n, 1)`, which factors n − 1.
    PariFactoring {
        prime: &'a Prime,
    },
    /// Another program's certificate into ours.
    Convert {
        file: &'a Path,
    },
    CheckConverted {
        file: &'a Path,
    },
    ProveArchive {
        count: usize,
    },
    CheckArchive {
        count: usize,
    },
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Measurement {
    pub(crate) seconds: f64,
    /// A plan's second estimate.
    pub(crate) seconds_to_check: f64,
    pub(crate) peak_kib: u64,
    /// The certificate's r·d, where there is one.
    pub(crate) coefficients: u64,
    /// Its s.
    pub(crate) congruences: u64,
    /// The size of a converted certificate's n.
    pub(crate) bits: u64,
}

impl<'a> Job<'a> {
    /// On the best kernel.
    pub(crate) fn prove(prime: &'a Prime, method: &'static str, threads: u32) -> Self {
        Self::Prove {
            prime,
            method,
            kernel: machine::best_kernel(),
            threads,
        }
    }

    pub(crate) fn check(prime: &'a Prime, method: &'static str, threads: u32) -> Self {
        Self::Check {
            prime,
            method,
            threads,
        }
    }

    pub(crate) fn tool(self) -> Option<Tool> {
        match self {
            Self::IsAksPrime { .. } => Some(Tool::IsAksPrime),
            Self::NtlSquare { .. } => Some(Tool::Ntl),
            Self::PariProve { .. } | Self::PariCheck { .. } | Self::PariFactoring { .. } => {
                Some(Tool::Pari)
            }
            _ => None,
        }
    }

    /// A job whose output this one checks.
    pub(crate) fn source(self) -> Option<Self> {
        match self {
            Self::Check {
                prime,
                method,
                threads,
            } => Some(Self::prove(prime, method, threads)),
            Self::PariCheck { prime } => Some(Self::PariProve { prime }),
            Self::CheckConverted { file } => Some(Self::Convert { file }),
            Self::CheckArchive { count } => Some(Self::ProveArchive { count }),
            _ => None,
        }
    }

    /// Where in `dir` its certificate is.
    pub(crate) fn certificate(self, dir: &Path) -> PathBuf {
        dir.join(match self.source().unwrap_or(self) {
            Self::Prove { prime, method, .. } => format!("{method}-{}.json", prime.tag()),
            Self::PariProve { prime } => format!("ecpp-{}.gp", prime.tag()),
            Self::PariFactoring { prime } => format!("factoring-{}.gp", prime.tag()),
            Self::Convert { file } => format!("converted-{}.json", file_name(file)),
            Self::ProveArchive { count } => format!("archive-{count}"),
            _ => "none".into(),
        })
    }

    /// A short job is repeated for up to `repeat_seconds`.
    pub(crate) fn run(self, dir: &Path, repeat_seconds: f64) -> Result<Measurement> {
        let certificate = self.certificate(dir);
        let measure = |command: &mut Command| process::fastest(command, dir, repeat_seconds);
        match self {
            Self::Prove {
                prime,
                method,
                kernel,
                threads,
            } => {
                let mut prover = prover(prime, method, threads);
                let timing = measure(prover.args(["--expect", "prime", "--kernel", kernel]))?;
                let written: Value = serde_json::from_str(&timing.stdout)?;
                require(
                    written["n"] == prime.decimal
                        && written_method(prime, method)
                            .is_none_or(|name| written["method"] == name),
                    "a certificate of that number by that method",
                )?;
                fs::write(certificate, &timing.stdout)?;
                with_sizes(&timing, &written)
            }
            Self::Check {
                prime,
                method,
                threads,
            } => {
                let mut checker = aks_tests::checker();
                checker.args(["--json", "--threads", &threads.to_string()]);
                checker.args((method == SAFE).then_some("--safe"));
                let timing = measure(checker.arg(&certificate))?;
                require_proved(&timing.stdout, [prime.decimal.clone()])?;
                with_sizes(&timing, &serde_json::from_slice(&fs::read(certificate)?)?)
            }
            Self::Plan { prime, method } => plan(prover(prime, method, 1).arg("--plan")),
            Self::IsAksPrime { prime } => {
                let timing = measure(&mut peers::is_aks_prime(&prime.decimal))?;
                require(matches!(&*timing.stdout, "1" | "2"), "the answer \"prime\"")?;
                Ok(plain(&timing))
            }
            Self::NtlSquare {
                prime,
                coefficients,
            } => Ok(Measurement {
                seconds: peers::ntl_square(&prime.decimal, coefficients, dir)?,
                ..Measurement::default()
            }),
            Self::PariProve { prime } | Self::PariFactoring { prime } => {
                let n = &prime.decimal;
                let flag = u8::from(matches!(self, Self::PariFactoring { .. }));
                let script = format!("print(primecert({n}, {flag}))");
                let timing = measure(&mut peers::pari(&script, dir)?)?;
                let subject = timing.stdout.trim_start_matches('[');
                require(subject.starts_with(n), "a certificate of that number")?;
                fs::write(certificate, &timing.stdout)?;
                Ok(plain(&timing))
            }
            Self::PariCheck { .. } => {
                let text = fs::read_to_string(certificate)?;
                let script = format!("print(primecertisvalid({}))", text.trim());
                let timing = measure(&mut peers::pari(&script, dir)?)?;
                require(timing.stdout.trim() == "1", "the answer \"valid\"")?;
                Ok(plain(&timing))
            }
            Self::Convert { file } => {
                let mut converter = aks_tests::converter();
                let timing = measure(converter.arg("--threads=1").arg(fs::canonicalize(file)?))?;
                fs::write(certificate, &timing.stdout)?;
                let bits = subject(&timing.stdout)?.bits();
                Ok(Measurement {
                    bits,
                    ..plain(&timing)
                })
            }
            Self::CheckConverted { .. } => {
                let n = subject(&fs::read_to_string(&certificate)?)?;
                let mut checker = aks_tests::checker();
                let timing = measure(checker.args(["--json", "--threads=1"]).arg(certificate))?;
                require_proved(&timing.stdout, [n.to_string()])?;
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

pub(crate) fn file_name(file: &Path) -> String {
    file.file_name().unwrap_or_default().display().to_string()
}

/// The n of one of our certificates.
fn subject(certificate: &str) -> Result<BigUint> {
    let certificate: Value = serde_json::from_str(certificate)?;
    Ok(certificate["n"].as_str().unwrap_or_default().parse()?)
}

fn prover(prime: &Prime, method: &str, threads: u32) -> Command {
    let mut prover = aks_tests::prover();
    match method {
        SAFE => prover.args(["--method", "descent", "--safe"]),
        _ => prover.args(["--method", method]),
    };
    prover.args(["--threads", &threads.to_string(), &prime.decimal]);
    prover
}

/// The method that the certificate must name, unless the prover has a choice.
fn written_method(prime: &Prime, method: &'static str) -> Option<&'static str> {
    match method {
        SAFE => Some("descent"),
        "auto" | "cheng" => None,
        "descent" if prime.bits <= 64 => None,
        _ => Some(method),
    }
}

fn plan(prover: &mut Command) -> Result<Measurement> {
    let (seconds, seconds_to_check) = match process::output(prover) {
        Ok(plan) => (
            estimate::seconds(&plan, "to prove")?,
            estimate::seconds(&plan, "to check")?,
        ),
        Err(error) if error.to_string().contains("cannot reach") => (OUT_OF_REACH, OUT_OF_REACH),
        Err(error) => return Err(error),
    };
    Ok(Measurement {
        seconds,
        seconds_to_check,
        ..Measurement::default()
    })
}

fn archive_primes(count: usize) -> Vec<String> {
    let primes = Prime::random(64, count).into_iter();
    primes.map(|prime| prime.decimal).collect()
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
    let certificate = certificate.get("last").unwrap_or(certificate);
    let order = &certificate["order"];
    let degree = order["f"].as_array().map_or(1, |f| f.len() as u64 - 1);
    // That of `periods` has no r.
    let r = order["r"].as_u64().unwrap_or(1);
    let count = certificate["bound"]["count"].as_u64();
    Ok(Measurement {
        coefficients: r * degree,
        congruences: count.ok_or("the certificate lacks s")?,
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
