//! Signals that the caller ignores, and Ctrl-C on a terminal.

use std::process::Command;

use aks_tests::prover;

use crate::assert_contains;
use crate::background::{Background, SIGHUP, SIGINT, SIGTERM};
use crate::checkpoints::saved_files;

/// Its proof takes many minutes, and no test finishes it.
const HUGE: &str = "2^2203-1";

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    // As for `&` in a script, and under `nohup`.
    for (name, signal) in [("INT", SIGINT), ("HUP", SIGHUP)] {
        let script = format!("trap '' {name}; exec \"$0\" {HUGE} --threads 1 --progress");
        let mut shell = Command::new("sh");
        let mut running =
            Background::spawn(shell.args(["-c", &script]).arg(prover().get_program()));
        running.line_with("expected to take").unwrap();
        running.send(&[signal]);
        assert!(running.line().is_some(), "{name} ended the proof");
        assert_eq!(running.stop(&[SIGTERM]).status, 128 + SIGTERM);
    }
}

#[test]
fn a_signal_before_the_first_link_does_not_claim_that_work_is_saved() {
    let arguments = [
        "2^4096-2549",
        "--method=descent",
        "--checkpoint=work",
        "--threads=1",
    ];
    let caught_in_time = |_| {
        let home = tempfile::tempdir().unwrap();
        let mut running = Background::start(&home, &arguments);
        running.line_with("expected to take").unwrap();
        let said = running.stop(&[SIGINT]).stderr;
        let is_empty = saved_files(&home).is_empty();
        let truth = if is_empty {
            "there was no work to save yet"
        } else {
            "the work is saved"
        };
        assert_contains(&said, &format!("interrupted; {truth}"));
        is_empty
    };
    assert!((0..5).any(caught_in_time));
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_erases_the_progress_frame() {
    use std::io::{BufRead, BufReader, Read, Write};
    use std::process::Stdio;

    crate::background::let_children_hear_signals();
    let home = tempfile::tempdir().unwrap();
    for (more, last_words) in [("", ""), ("--checkpoint work", "resumes it\r\n")] {
        // `script` runs the command on a new terminal, and passes keys to it.
        let command = format!("exec \"$PROVER\" {HUGE} --threads 1 {more}");
        let started = Command::new("script")
            .args(["--quiet", "--return", "--command", &command, "/dev/null"])
            .envs([("TERM", "xterm"), ("SHELL", "/bin/sh")])
            .env("PROVER", prover().get_program())
            .current_dir(&home)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let Ok(mut terminal) = started else {
            return aks_tests::say_skipped("Ctrl-C on a terminal, which needs util-linux's script");
        };
        let mut screen = BufReader::new(terminal.stdout.take().unwrap());
        let mut shown = Vec::new();
        while !String::from_utf8_lossy(&shown).contains("congruences") {
            assert_ne!(screen.read_until(b'%', &mut shown).unwrap(), 0);
        }
        let keys = terminal.stdin.as_mut().unwrap();
        keys.write_all(b"\x03").unwrap();
        screen.read_to_end(&mut shown).unwrap();
        assert_eq!(terminal.wait().unwrap().code(), Some(128 + SIGINT));

        let shown = String::from_utf8(shown).unwrap();
        let (_, after_last_frame) = shown.rsplit_once('%').unwrap();
        let (before, after) = after_last_frame.split_once("\r\x1b[2K").expect(&shown);
        assert!(!before.contains('\n'), "{after_last_frame:?}");
        assert!(after.ends_with(last_words), "{after:?}");
    }
}
