//! Certificates to check, and a short way to state what a run must show.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use aks_tests::{checker, data};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

pub(crate) const STEPS: [&str; 6] = [
    "screen",
    "perfect_power",
    "order",
    "bound",
    "gcd",
    "congruences",
];
/// Only a guard against a hang.
pub(crate) const PATIENCE: Duration = Duration::from_secs(180);

/// The text of a vector, such as `valid/aks-31`.
pub(crate) fn text(name: &str) -> String {
    fs::read_to_string(data(&format!("vectors/{name}.json"))).unwrap()
}

pub(crate) fn vector(name: &str) -> Value {
    serde_json::from_str(&text(name)).unwrap()
}

/// A vector on one line.
pub(crate) fn compact(name: &str) -> String {
    text(name).split_whitespace().collect()
}

/// A vector with the value at a JSON pointer replaced.
pub(crate) fn changed(name: &str, pointer: &str, value: Value) -> Value {
    let mut certificate = vector(name);
    *certificate.pointer_mut(pointer).unwrap() = value;
    certificate
}

pub(crate) fn composite(n: impl ToString, witness: Value) -> Value {
    let n = n.to_string();
    json!({"format": "aks-certificate/1", "n": n, "verdict": "composite", "witness": witness})
}

/// A valid certificate for an even n above 2.
pub(crate) fn even(n: impl ToString) -> Value {
    composite(n, json!({"kind": "factor", "factor": "2"}))
}

/// A `congruence` witness with a made-up digest.
pub(crate) fn ring(n: impl ToString, r: u64, f: &[i64], a: u64) -> Value {
    let sha256 = "ab".repeat(32);
    let witness = json!({"kind": "congruence", "r": r, "f": f, "a": a, "sha256": sha256});
    composite(n, witness)
}

/// It fits in a little memory, and would take hours to check.
pub(crate) fn slow() -> Value {
    ring("9".repeat(9000), 500, &[-1, 1], 1)
}

pub(crate) fn sha256(bytes: impl AsRef<[u8]>) -> String {
    let digest = Sha256::digest(bytes);
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Runs the checker in the directory of the vectors. The arguments are separated by spaces.
pub(crate) fn check(arguments: &str) -> Finished {
    feed(arguments, "")
}

/// As [`check`], with this on standard input.
pub(crate) fn feed(arguments: &str, input: impl AsRef<[u8]>) -> Finished {
    finish(&mut in_vectors(arguments), input.as_ref())
}

pub(crate) fn in_vectors(arguments: &str) -> Command {
    let mut command = checker();
    command.current_dir(data("vectors"));
    command.args(arguments.split_whitespace());
    command
}

/// A directory for one test.
pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, name: impl AsRef<OsStr>, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.path().join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// Runs the checker in this directory.
    pub(crate) fn check(&self, arguments: &str) -> Finished {
        finish(in_vectors(arguments).current_dir(self.path()), io::empty())
    }
}

pub(crate) fn spawn(command: &mut Command) -> Child {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
    piped.stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status. A program that hangs is killed, and has none.
pub(crate) fn wait(child: &mut Child) -> Option<i32> {
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
        thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap().code()
}

/// Runs a command to its end. The input may be endless.
pub(crate) fn finish(command: &mut Command, mut input: impl Read + Send) -> Finished {
    let mut child = spawn(command);
    let mut stdin = child.stdin.take().unwrap();
    let (stdout, stderr) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
    thread::scope(|scope| {
        // A program that refuses its input closes the pipe early.
        scope.spawn(move || io::copy(&mut input, &mut stdin).ok());
        let stdout = scope.spawn(|| io::read_to_string(stdout).unwrap());
        let stderr = scope.spawn(|| io::read_to_string(stderr).unwrap());
        Finished {
            code: wait(&mut child),
            stdout: stdout.join().unwrap(),
            stderr: stderr.join().unwrap(),
        }
    })
}

#[derive(Debug)]
pub(crate) struct Finished {
    code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Finished {
    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    /// Standard output has these words, however its lines are wrapped.
    #[track_caller]
    pub(crate) fn says(self, words: &str) -> Self {
        let found = unwrapped(&self.stdout).contains(words);
        assert!(found, "no {words:?} in:\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Standard error has these words.
    #[track_caller]
    pub(crate) fn warns(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no {words:?} in {self:#?}");
        self
    }

    /// Neither stream has these words.
    #[track_caller]
    pub(crate) fn omits(self, words: &str) -> Self {
        let both = unwrapped(&self.stdout) + &self.stderr;
        assert!(!both.contains(words), "{words:?} is in:\n{both}");
        self
    }

    /// Status 2 for this reason, and no result.
    #[track_caller]
    pub(crate) fn refuses(self, reason: &str) -> Self {
        let refused = self.exits(2).warns(reason);
        refused.omits("proved that").omits("no fault")
    }

    pub(crate) fn last_line(&self) -> &str {
        self.stdout.lines().last().unwrap_or_default()
    }

    /// Standard output, which must be JSON Lines and nothing else.
    pub(crate) fn reports(&self) -> Vec<Value> {
        let report = |line| serde_json::from_str(line).unwrap();
        self.stdout.lines().map(report).collect()
    }

    #[track_caller]
    pub(crate) fn report(&self) -> Value {
        let [report] = self.reports().try_into().unwrap();
        report
    }

    /// The value of one key in each report.
    pub(crate) fn column(&self, key: &str) -> Value {
        self.reports().iter().map(|it| it[key].clone()).collect()
    }
}

fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
