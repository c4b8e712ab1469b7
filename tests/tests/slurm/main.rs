//! `prover/slurm/aks-slurm`. These need more than Rust, so they run only on request:
//! `cargo test --workspace --test slurm -- --ignored`.

#![cfg(target_os = "linux")]

mod cluster;
mod confirm;
mod jobs;

use std::process::Command;

use aks_tests::{Run, root, run};

fn script() -> Command {
    Command::new(root().join("prover/slurm/aks-slurm"))
}

/// The standard output of a command that must succeed.
#[track_caller]
fn succeed(command: &mut Command) -> String {
    let outcome = run(command);
    assert_eq!(outcome.code, Some(0), "{command:?}: {outcome:?}");
    outcome.stdout
}

#[track_caller]
fn assert_refused(outcome: &Run, code: i32, reason: &str) {
    assert_eq!(outcome.code, Some(code), "{outcome:?}");
    assert!(outcome.stderr.contains(reason), "{outcome:?}");
    assert!(!outcome.stdout.contains("confirmed"), "{outcome:?}");
}
