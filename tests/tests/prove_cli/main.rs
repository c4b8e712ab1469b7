//! `aks-prove`, as a user runs it.

mod archives;
#[cfg(unix)]
mod background;
mod checkpoints;
mod descent;
#[cfg(unix)]
mod failed_writes;
mod files;
mod forms;
mod lessons;
mod lists;
#[cfg(unix)]
mod long_runs;
mod one_number;
#[cfg(unix)]
mod output;
mod parameters;
mod scripts;
#[cfg(unix)]
mod secrets;
#[cfg(unix)]
mod signals;
#[cfg(target_os = "linux")]
mod volumes;

use std::fs;
use std::path::Path;

use aks_schema::Certificate;
use aks_tests::{Run, prover, run, run_with_input};

#[cfg(not(target_os = "linux"))]
#[test]
fn some_tests_need_another_system() {
    aks_tests::say_skipped(
        "full devices, mounts, strace, memory limits and Ctrl-C, which need Linux",
    );
    #[cfg(not(unix))]
    aks_tests::say_skipped("-o, failed writes, secrets, signals and stopped runs, which need Unix");
}

fn prove(arguments: &[&str]) -> Run {
    run(prover().args(arguments))
}

/// Runs in `directory`, so that arguments and messages have short paths.
fn prove_in(directory: impl AsRef<Path>, arguments: &[&str]) -> Run {
    run(prover().current_dir(directory).args(arguments))
}

fn prove_list(list: &str, arguments: &[&str]) -> Run {
    run_with_input(
        prover().args(["--file", "-"]).args(arguments),
        list.as_bytes(),
    )
}

/// The standard output of a run that must succeed.
#[track_caller]
fn success(run: Run) -> String {
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    run.stdout
}

#[track_caller]
fn assert_trouble(run: &Run, reason: &str) {
    assert_eq!(
        (run.code, run.stdout.as_str()),
        (Some(2), ""),
        "{}",
        run.stderr
    );
    assert_contains(&run.stderr, reason);
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}

/// The n of each certificate, where there is one a line.
fn numbers_in(lines: &str) -> Vec<String> {
    let n = |line| Certificate::from_json(line).unwrap().n.to_string();
    lines.lines().map(n).collect()
}

/// The sorted names in a directory, hidden ones too.
fn names_in(directory: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(directory).unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Runs a shell script in which `"$0"` is the prover.
#[cfg(unix)]
fn script_in(directory: impl AsRef<Path>, script: &str) -> Run {
    let mut shell = std::process::Command::new("sh");
    run(shell
        .current_dir(directory)
        .args(["-c", script])
        .arg(prover().get_program()))
}
