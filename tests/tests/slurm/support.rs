//! Runs the script, and states what a run must show.

use std::process::Command;

use aks_tests::{Run, root, run};

/// Values of a variable that stands for a flag, and whether sbatch takes each for "on".
pub(crate) const FLAG_VALUES: [(&str, bool); 12] = [
    ("", true),
    ("yes", true),
    ("YES", true),
    ("1", true),
    (" -02", true),
    ("no", false),
    ("0", false),
    ("-00", false),
    ("true", false),
    ("y", false),
    ("1 ", false),
    ("0x1", false),
];

pub(crate) fn script() -> Command {
    Command::new(root().join("prover/slurm/aks-slurm"))
}

/// The standard output of a command that must succeed.
#[track_caller]
pub(crate) fn succeed(command: &mut Command) -> String {
    let outcome = run(command);
    assert_eq!(outcome.code, Some(0), "{command:?}: {outcome:?}");
    outcome.stdout
}

#[track_caller]
pub(crate) fn assert_refused(outcome: &Run, code: i32, reason: &str) {
    assert_eq!(outcome.code, Some(code), "{outcome:?}");
    assert!(outcome.stderr.contains(reason), "{outcome:?}");
    assert!(!outcome.stdout.contains("confirmed"), "{outcome:?}");
}
