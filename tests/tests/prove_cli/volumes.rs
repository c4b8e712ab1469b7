//! Volumes that lack a system call, or fail at it. strace makes the prover's own calls fail.

use std::fs;
use std::process::Command;

use aks_tests::{Run, prover, run};
use tempfile::{TempDir, tempdir};

use crate::checkpoints::saved_files;
use crate::{assert_contains, assert_trouble, names_in, prove, success};

/// Its proof would take hours, so a refusal came before it.
const HUGE: &str = "2^3217-1";
const NAME_31: &str = "eb1e33e8a81b697b.json";

/// Each fault is `CALLS:error=CODE`, and must strike at least once.
fn prove_with(home: &TempDir, faults: &[&str], arguments: &str) -> Run {
    let trace = tempfile::NamedTempFile::new().unwrap();
    let mut strace = Command::new("strace");
    strace.current_dir(home).env("TMPDIR", ".");
    strace.arg("-fo").arg(trace.path());
    strace.args(faults.iter().map(|fault| format!("--inject={fault}")));
    let run = run(strace
        .arg(prover().get_program())
        .args(arguments.split(' ')));
    let trace = fs::read_to_string(trace).unwrap();
    assert!(trace.contains("(INJECTED)"), "{faults:?}: {run:?}");
    run
}

#[test]
#[ignore = "needs strace"]
fn a_volume_that_cannot_sync_takes_certificates_and_checkpoints() {
    let plain = success(prove(&["31"]));
    for code in ["EOPNOTSUPP", "ENOTTY", "EINVAL", "ENOSYS"] {
        let (home, fault) = (tempdir().unwrap(), format!("fsync:error={code}"));
        for to in ["-o cert.json", "--out-dir certs", "--checkpoint work"] {
            success(prove_with(&home, &[&fault], &format!("31 {to}")));
        }
        for name in ["cert.json", &format!("certs/{NAME_31}")] {
            assert_eq!(fs::read_to_string(home.path().join(name)).unwrap(), plain);
        }
        assert_eq!(saved_files(&home).len(), 1);
        let rescued = prove_with(&home, &[&fault], "31 -o /dev/full");
        assert_trouble(&rescued, "what was proved is kept in ");
    }
}

#[test]
#[ignore = "needs strace"]
fn a_volume_that_loses_data_or_cannot_rename_is_found_before_the_proof() {
    for (fault, reason) in [
        ("fsync:error=EIO", "Input/output error"),
        ("fsync:error=ENOSPC", "No space left"),
        ("/^(rename|link):error=EPERM", "not permitted"),
    ] {
        for to in ["-o cert.json", "--out-dir ."] {
            let home = tempdir().unwrap();
            let run = prove_with(&home, &[fault], &format!("{HUGE} --time-limit 60 {to}"));
            assert_trouble(&run, reason);
            assert!(names_in(&home).is_empty());
        }
    }
}

#[test]
#[ignore = "needs strace"]
fn a_sync_that_begins_to_fail_during_the_proof_is_no_success() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("cert.json"), "old").unwrap();
    // The trial syncs its file and the directory.
    let run = prove_with(&home, &["fsync:error=EIO:when=3"], "31 -o cert.json");
    assert_trouble(&run, "what was proved is kept in ");
    assert_eq!(fs::read(home.path().join("cert.json")).unwrap(), b"old");
    let run = prove_with(&home, &["fsync:error=EIO"], "31 --checkpoint work");
    assert_trouble(&run, "cannot use the checkpoint");
}

#[test]
#[ignore = "needs strace"]
fn an_archive_needs_neither_hard_links_nor_a_rename_that_does_not_replace() {
    for faults in [
        ["renameat2:error=EINVAL", "/^link:error=EPERM"],
        ["renameat2:error=ENOSYS", "/^link:error=EOPNOTSUPP"],
        ["renameat2:error=EOPNOTSUPP", "/^link:error=ENOSYS"],
    ] {
        let home = tempdir().unwrap();
        success(prove_with(&home, &faults, "47 --out-dir ."));
        let [name] = &names_in(&home)[..] else {
            panic!("{:?}", names_in(&home));
        };
        // It must still see that a name is taken, and lose neither file.
        fs::write(home.path().join(format!("{name}.old1")), "kept").unwrap();
        let run = prove_with(&home, &faults, "47 --safe --out-dir .");
        assert_contains(&run.stderr, ".old2");
        success(run);
        let read = |end| fs::read_to_string(home.path().join(format!("{name}{end}"))).unwrap();
        let proofs = [&["47", "--safe"][..], &["47"]].map(|it| success(prove(it)));
        assert_eq!([read(""), read(".old2")], proofs);
        assert_eq!((read(".old1"), names_in(&home).len()), ("kept".into(), 3));
    }
}
