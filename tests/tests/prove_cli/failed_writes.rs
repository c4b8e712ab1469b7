//! A write that fails is never a success. It is foreseen, or else the certificate is kept.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use aks_tests::{Run, prover, run, say_skipped};
use tempfile::{TempDir, tempdir};

use crate::background::Background;
use crate::{assert_contains, assert_trouble, names_in, numbers_in, prove, script_in, success};

/// Its proof would take hours, so a refusal came before it.
const HUGE: &str = "2^3217-1";
const NOBODY: u32 = 65534;

/// The text of the file that the message names.
#[track_caller]
fn kept(home: impl AsRef<Path>, stderr: &str) -> String {
    assert_contains(stderr, "what was proved is kept in ");
    let (_, rest) = stderr.split_once("is kept in ").unwrap();
    fs::read_to_string(home.as_ref().join(rest.lines().next().unwrap())).unwrap()
}

/// A directory, if this user may give files away.
fn as_root(what: &str) -> Option<TempDir> {
    let home = tempdir().unwrap();
    let allowed = chown(&home, Some(NOBODY), None).and_then(|()| chown(&home, Some(0), None));
    let skip = |_: &_| say_skipped(&format!("{what}, which needs root"));
    allowed.inspect_err(skip).ok().map(|()| home)
}

#[test]
fn a_closed_or_read_only_descriptor_is_found_before_the_proof() {
    for (redirection, reason) in [
        (">&-", "cannot write to standard output"),
        ("1</dev/null", "cannot write to standard output"),
        ("-o - >&-", "cannot write to standard output"),
        ("-o /dev/stdout >&-", "cannot write /dev/stdout"),
        ("-o /dev/stdout 1</dev/null", "cannot write /dev/stdout"),
        ("-o /dev/stdin", "cannot write /dev/stdin"),
        ("-o /dev/fd/3 3>&-", "cannot write /dev/fd/3"),
    ] {
        let script = format!("\"$0\" {HUGE} {redirection} </dev/null");
        assert_trouble(&script_in(".", &script), reason);
    }
}

#[test]
fn whatever_cannot_be_printed_is_trouble() {
    let full = cfg!(target_os = "linux").then_some(">/dev/full");
    for redirection in [">&-", "1</dev/null"].into_iter().chain(full) {
        for arguments in ["--help", "-V", "--man", "--completions zsh", "--plan 31"] {
            let run = script_in(".", &format!("\"$0\" {arguments} {redirection}"));
            assert_trouble(&run, "cannot write to standard output");
        }
    }
}

#[test]
fn a_run_that_prints_nothing_needs_no_standard_output() {
    let home = tempdir().unwrap();
    let script =
        "\"$0\" 31 -o cert.json >&- 2>&- && \"$0\" 31 --out-dir certs >&- && cat cert.json";
    assert_eq!(success(script_in(&home, script)), success(prove(&["31"])));
}

#[cfg(target_os = "linux")]
#[test]
fn a_certificate_that_a_full_device_refuses_is_kept() {
    let (home, plain) = (tempdir().unwrap(), success(prove(&["31"])));
    fs::create_dir(home.path().join("tmp")).unwrap();
    for (script, directory) in [
        ("TMPDIR=tmp \"$0\" 31 >/dev/full", "/tmp/aks-prove-"),
        ("TMPDIR=tmp \"$0\" 31 -o /dev/full", "/tmp/aks-prove-"),
        ("TMPDIR=absent \"$0\" 31 >/dev/full", "/aks-prove-"),
    ] {
        let run = script_in(&home, script);
        assert_trouble(&run, "No space left");
        assert_contains(&run.stderr, directory);
        assert_eq!(kept(&home, &run.stderr), plain);
    }
    assert_eq!(names_in(home.path().join("tmp")).len(), 2);
}

#[test]
fn a_closed_pipe_is_trouble_and_the_certificate_is_kept() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("list"), "31\n".repeat(1000)).unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = prover();
    command.current_dir(&home).env("TMPDIR", ".");
    let output = command.args(["--file", "list"]).stdout(writer).output();
    let (output, said) = output.map(|output| (output.status, output.stderr)).unwrap();
    let said = String::from_utf8(said).unwrap();
    assert_eq!(output.code(), Some(2));
    assert_contains(&said, "cannot write to standard output");
    assert_eq!(numbers_in(&kept(&home, &said)), ["31"]);
}

#[test]
fn with_no_room_anywhere_the_certificates_go_to_standard_error() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("list"), "33\n31\n").unwrap();
    // One block holds the witness, and then the proof is cut off in the middle.
    let script = "ulimit -f 1; exec \"$0\" -q --file list -o all.jsonl";
    let run = script_in(&home, script);
    assert_trouble(&run, "so it is printed above");
    let (certificates, _) = run.stderr.split_once("aks-prove: ").unwrap();
    assert_eq!(numbers_in(certificates), ["33", "31"]);
    assert_eq!(names_in(&home), ["list"]);
}

/// Runs the prover, and calls `meddle` between its first look at the destination and its writing.
fn meddled_with(home: &TempDir, destination: &[&str], meddle: impl FnOnce()) -> (i32, String) {
    // Its summaries overfill the pipe, so it cannot end until the test reads on.
    let mut command = prover();
    command.current_dir(home).env("TMPDIR", ".");
    command.args(["--file", "list", "--threads", "1"]);
    fs::write(home.path().join("list"), "33\n".repeat(5000) + "31\n").unwrap();
    let mut running = Background::spawn(command.args(destination));
    running.line_with("33 is composite").unwrap();
    meddle();
    let ended = running.stop(&[]);
    (ended.status, ended.stderr)
}

#[test]
fn certificates_whose_place_is_lost_during_the_run_are_kept() {
    let home = tempdir().unwrap();
    let out = home.path().join("out");
    let block = || fs::create_dir(&out).unwrap();
    let (status, said) = meddled_with(&home, &["-o", "out"], block);
    assert_contains(&said, "cannot write out: ");
    assert_eq!((status, numbers_in(&kept(&home, &said)).len()), (2, 5001));

    let unmount = || fs::rename(&out, home.path().join("gone")).unwrap();
    let (status, said) = meddled_with(&home, &["--out-dir", "out"], unmount);
    assert_contains(&said, "cannot write out/");
    assert_eq!((status, kept(&home, &said)), (2, success(prove(&["31"]))));
}

#[test]
fn a_replaced_file_keeps_its_owner_and_group() {
    let Some(home) = as_root("keeping a file's owner") else {
        return;
    };
    let path = home.path().join("cert.json");
    fs::write(&path, "old").unwrap();
    chown(&path, Some(NOBODY), Some(NOBODY - 1)).unwrap();
    success(script_in(&home, "\"$0\" 31 -o cert.json"));
    let new = path.metadata().unwrap();
    assert!(new.len() > 3);
    assert_eq!((new.uid(), new.gid()), (NOBODY, NOBODY - 1));
}

#[test]
fn another_users_file_in_a_sticky_directory_is_refused_before_the_proof() {
    let Some(home) = as_root("a second user's file") else {
        return;
    };
    // The build directory may be closed to other users. The copy is made by another process,
    // since a file that any thread here has open for writing cannot be run.
    success(script_in(&home, "cp \"$0\" prover; echo old >cert.json"));
    let set_mode = |path: &Path, mode| fs::set_permissions(path, Permissions::from_mode(mode));
    let path = home.path().join("cert.json");
    set_mode(&home.path().join("prover"), 0o755).unwrap();
    set_mode(&path, 0o666).unwrap();
    let as_nobody = |n| -> Run {
        let mut command = Command::new(home.path().join("prover"));
        command.current_dir(&home).uid(NOBODY).gid(NOBODY);
        run(command.args([n, "-o", "cert.json"]))
    };

    set_mode(home.path(), 0o1777).unwrap();
    assert_trouble(&as_nobody(HUGE), "another user's file in a sticky");
    assert_eq!(fs::read_to_string(&path).unwrap(), "old\n");
    // Without the sticky bit it can be replaced, and from then on it is the user's own.
    for mode in [0o777, 0o1777] {
        set_mode(home.path(), mode).unwrap();
        success(as_nobody("31"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_mounted_file_is_refused_before_the_proof() {
    let home = tempdir().unwrap();
    let mounted = |then: &str| {
        let inside = format!("mount --bind outside cert.json && {then}");
        let script = format!("touch outside cert.json; unshare -m sh -c '{inside}' \"$0\"");
        script_in(&home, &script)
    };
    if mounted("true").code != Some(0) {
        return say_skipped("a mounted file, which needs root and a mount namespace");
    }
    let run = mounted(&format!("\"$0\" {HUGE} -o cert.json"));
    assert_trouble(&run, "it is a mount point");
}
