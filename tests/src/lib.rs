//! Builds the programs and runs them as a user would.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

/// The root of the checkout.
pub fn root() -> &'static Path {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.parent().expect("the package is in the workspace")
}

/// A file or directory under `tests/data`.
pub fn data(relative: &str) -> PathBuf {
    root().join("tests/data").join(relative)
}

/// The directory that holds the programs. They are built once, optimised as the caller is.
pub fn bin_dir() -> &'static Path {
    static DIR: OnceLock<PathBuf> = OnceLock::new();
    DIR.get_or_init(|| {
        let selection = if cfg!(debug_assertions) {
            // With `--examples`, Cargo picks the features that `cargo test --workspace` picks,
            // so nothing is compiled twice.
            "--workspace --bin aks-prove --bin aks-check --bin aks-convert --examples"
        } else {
            "--release --package aks-prover --package aks-checker --bins"
        };
        let build = Command::new(env!("CARGO"))
            .args(["build", "--message-format=json-render-diagnostics"])
            .args(selection.split(' '))
            .current_dir(root())
            .output()
            .expect("cargo starts");
        assert!(
            build.status.success(),
            "{}",
            String::from_utf8_lossy(&build.stderr)
        );
        serde_json::Deserializer::from_slice(&build.stdout)
            .into_iter::<serde_json::Value>()
            .find_map(|message| {
                let program = PathBuf::from(message.ok()?["executable"].as_str()?);
                let dir = program.parent()?.to_owned();
                (program.file_stem()? == "aks-prove").then_some(dir)
            })
            .expect("cargo names the programs that it built")
    })
}

/// A command that starts `aks-prove`.
pub fn prover() -> Command {
    Command::new(bin_dir().join("aks-prove"))
}

/// A command that starts `aks-check`.
pub fn checker() -> Command {
    Command::new(bin_dir().join("aks-check"))
}

/// A command that starts `aks-convert`.
pub fn converter() -> Command {
    Command::new(bin_dir().join("aks-convert"))
}

/// Says what a test leaves out. Not by `eprintln`, which a passing test would swallow.
pub fn say_skipped(what: &str) {
    writeln!(std::io::stderr(), "SKIPPED: {what}").expect("standard error is open");
}

/// What a finished program left behind.
#[derive(Debug)]
pub struct Run {
    /// The exit status, or `None` if a signal ended it.
    pub code: Option<i32>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

/// Runs a command to its end, with nothing on standard input.
pub fn run(command: &mut Command) -> Run {
    run_with_input(command, b"")
}

/// Runs a command to its end, with `input` on standard input.
pub fn run_with_input(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("the program starts");
    let mut stdin = child.stdin.take().expect("standard input is a pipe");
    let output = std::thread::scope(|scope| {
        // A program that refuses its input may close the pipe early.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().expect("the program ends")
    });
    Run {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).expect("standard output is UTF-8"),
        stderr: String::from_utf8(output.stderr).expect("standard error is UTF-8"),
    }
}
