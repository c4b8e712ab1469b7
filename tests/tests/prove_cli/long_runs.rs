//! Proofs that are stopped on the way, and must still end in the bytes of a plain run.
//!
//! The tests wait for output or for files. A proof may still end before its signal arrives, on a
//! fast or a busy machine, and then [`until_caught`] tries a longer one.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

use aks_prover::Kernel;
use aks_tests::{checker, prover, run};
use tempfile::{TempDir, tempdir};

use crate::background::{Background, Ended, SIGHUP, SIGINT, SIGKILL, SIGTERM};
use crate::checkpoints::saved_files;
use crate::{assert_contains, names_in, prove, prove_in, success};

/// Primes whose proofs take longer and longer.
const LADDER: [&str; 5] = ["2^383-187", "2^521-1", "2^607-1", "2^800-105", "2^1024+643"];
/// Its proof takes many minutes, and no test finishes it.
const HUGE: &str = "2^2203-1";
const PROGRESS: &str = "] congruences: ";

/// One proof with its own directory.
struct Proof {
    rung: usize,
    home: TempDir,
}

/// Runs a scenario until it answers `Some`: every signal arrived while there was work left.
fn until_caught(scenario: impl Fn(&Proof) -> Option<()>) {
    let attempt = |rung| {
        scenario(&Proof {
            rung,
            home: tempdir().unwrap(),
        })
    };
    (0..LADDER.len())
        .find_map(attempt)
        .expect("no proof could be stopped on the way");
}

impl Proof {
    fn arguments<'a>(&self, more: &[&'a str]) -> Vec<&'a str> {
        let always = [
            LADDER[self.rung],
            "--checkpoint",
            "work",
            "-o",
            "cert.json",
            "--progress",
        ];
        [&always, more].concat()
    }

    fn start(&self) -> Background {
        Background::start(&self.home, &self.arguments(&["--threads", "1"]))
    }

    fn stop_at(&self, line: &str, signals: &[i32]) -> Option<Ended> {
        let mut running = self.start();
        running.line_with(line);
        self.caught(running.stop(signals), signals)
    }

    /// `None` if the proof was over first.
    fn caught(&self, ended: Ended, signals: &[i32]) -> Option<Ended> {
        if self.home.path().join("cert.json").exists() {
            self.assert_plain_bytes();
            return None;
        }
        assert!(signals.contains(&(ended.status - 128)), "{ended:?}");
        Some(ended)
    }

    /// Leaves the state of an unfinished congruence on the disk.
    fn interrupt(&self, signal: i32) -> Option<PathBuf> {
        let ended = self.stop_at(PROGRESS, &[signal])?;
        let state = state_file(&self.home)?;
        assert_contains(
            &ended.stderr,
            "the work is saved in work, and the same command resumes it",
        );
        assert_eq!(names_in(&self.home), ["work"]);
        Some(state)
    }

    /// Gives back standard error.
    fn finish(&self, more: &[&str]) -> String {
        let run = prove_in(&self.home, &self.arguments(more));
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        self.assert_plain_bytes();
        run.stderr
    }

    fn assert_plain_bytes(&self) {
        static PLAIN: [OnceLock<String>; LADDER.len()] = [const { OnceLock::new() }; _];
        let plain = PLAIN[self.rung].get_or_init(|| success(prove(&[LADDER[self.rung]])));
        assert_eq!(
            fs::read_to_string(self.home.path().join("cert.json")).unwrap(),
            *plain
        );
    }
}

fn state_file(home: &TempDir) -> Option<PathBuf> {
    saved_files(home)
        .into_iter()
        .find(|file| file.extension().is_some_and(|kind| kind == "state"))
}

#[test]
fn a_signal_saves_the_state_and_any_kernel_resumes_it() {
    for (signal, kernel) in [
        (SIGINT, Kernel::Portable),
        (SIGTERM, Kernel::Avx2),
        (SIGHUP, Kernel::best()),
    ] {
        if !kernel.is_available() {
            aks_tests::say_skipped(&format!(
                "{kernel}, which this CPU lacks; portable resumes instead"
            ));
        }
        let kernel = Some(kernel).filter(|kernel| kernel.is_available());
        let kernel = kernel.unwrap_or(Kernel::Portable).to_string();
        until_caught(|proof| {
            proof.interrupt(signal)?;
            let said = proof.finish(&["--kernel", &kernel, "--threads", "3"]);
            assert_contains(&said, "begun: 1");
            assert_eq!(state_file(&proof.home), None);
            Some(())
        });
    }
}

#[test]
fn sigkill_before_any_save_loses_only_time() {
    until_caught(|proof| {
        let mut running = proof.start();
        running.wait_until(|| proof.home.path().join("work").exists());
        proof.caught(running.stop(&[SIGKILL]), &[SIGKILL])?;
        proof.stop_at(PROGRESS, &[SIGKILL])?;
        assert!(!proof.finish(&[]).contains("damaged"));
        Some(())
    });
}

#[test]
fn sigkill_while_resuming_working_or_saving_keeps_the_saved_state() {
    until_caught(|proof| {
        proof.interrupt(SIGTERM)?;
        for (line, signals) in [
            ("resuming", &[SIGKILL][..]),
            (PROGRESS, &[SIGKILL]),
            (PROGRESS, &[SIGTERM, SIGKILL]),
        ] {
            let said = proof.stop_at(line, signals)?.stderr;
            assert!(
                said.contains("resuming") && !said.contains("damaged"),
                "{said}"
            );
        }
        let said = proof.finish(&[]);
        assert!(
            said.contains("resuming") && !said.contains("damaged"),
            "{said}"
        );
        Some(())
    });
}

#[test]
fn a_damaged_state_is_reported_and_redone() {
    until_caught(|proof| {
        let state = proof.interrupt(SIGTERM)?;
        let mut bytes = fs::read(&state).unwrap();
        *bytes.last_mut().unwrap() ^= 1;
        fs::write(&state, bytes).unwrap();
        let said = proof.finish(&[]);
        assert!(
            said.contains("is damaged") && !said.contains("begun: 1"),
            "{said}"
        );
        Some(())
    });
}

#[test]
fn a_save_on_a_full_disk_is_reported_and_keeps_the_older_state() {
    until_caught(|proof| {
        let state = proof.interrupt(SIGTERM)?;
        let mut shell = Command::new("sh");
        shell
            .args(["-c", "ulimit -f 64; exec \"$0\" \"$@\""])
            .arg(prover().get_program());
        shell
            .args(proof.arguments(&["--threads", "1"]))
            .current_dir(&proof.home);
        let mut running = Background::spawn(&mut shell);
        running.line_with(PROGRESS);
        let said = proof.caught(running.stop(&[SIGTERM]), &[SIGTERM])?.stderr;
        // The signal may also fall before the first squaring, or after the last.
        (said.contains("cannot use the checkpoint") && state.exists()).then_some(())?;
        assert!(!said.contains("is saved"), "{said}");
        assert_contains(&proof.finish(&[]), "begun: 1");
        Some(())
    });
}

#[test]
#[ignore = "waits 30 seconds for the periodic save"]
fn sigkill_after_a_periodic_save_resumes_from_it() {
    let home = tempdir().unwrap();
    let arguments = [HUGE, "--checkpoint", "work", "--threads", "1"];
    let mut running = Background::start(&home, &arguments);
    running.wait_until(|| state_file(&home).is_some());
    assert_eq!(running.stop(&[SIGKILL]).status, 128 + SIGKILL);
    assert_contains(
        &Background::start(&home, &arguments)
            .line_with("resuming")
            .unwrap(),
        "begun: 1",
    );
}

#[test]
fn a_long_run_says_so_first_and_a_signal_leaves_the_old_file() {
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGKILL] {
        let home = tempdir().unwrap();
        fs::write(home.path().join("cert.json"), "old").unwrap();
        let mut running = Background::start(&home, &[HUGE, "-o", "cert.json", "--threads", "1"]);
        let warning = running.line().unwrap();
        assert_contains(&warning, "the proof is expected to take about");
        assert_contains(&warning, "--checkpoint DIR");
        assert_contains(&warning, "--method descent would take about");
        assert_eq!(running.stop(&[signal]).status, 128 + signal);
        assert_eq!(names_in(&home), ["cert.json"]);
        assert_eq!(
            fs::read_to_string(home.path().join("cert.json")).unwrap(),
            "old"
        );
    }
}

#[test]
fn a_resumed_run_and_a_long_list_say_what_is_left() {
    let home = tempdir().unwrap();
    let arguments = [HUGE, "--checkpoint", "work", "--threads", "1", "--progress"];
    let mut running = Background::start(&home, &arguments);
    // The first line may come before the first squaring.
    running.line_with(PROGRESS);
    running.line_with(PROGRESS);
    assert_eq!(running.stop(&[SIGINT]).status, 128 + SIGINT);
    let warning = Background::start(&home, &arguments).line_with("expected to take");
    assert_contains(&warning.unwrap(), "the rest of the proof is expected");

    let list = (0..2000).map(|more| format!("2^383-187+{more}\n"));
    fs::write(home.path().join("list"), String::from_iter(list)).unwrap();
    let warning = Background::start(&home, &["--file", "list", "--threads", "1"]).line();
    assert_contains(
        &warning.unwrap(),
        "if the 2000 numbers left are primes like this one",
    );
}

#[cfg(target_os = "linux")]
#[test]
fn threads_under_a_memory_limit_never_abort_the_proof() {
    for (threads, kibibytes, first_words) in [
        (16, 400_000, "] congruences: "),
        // The stacks alone take nearly all of this.
        (100, 260_000, "MiB of memory"),
        (200, 260_000, "cannot start the threads"),
    ] {
        let script =
            format!("ulimit -v {kibibytes}; exec \"$0\" --progress --threads {threads} 2^1024+643");
        let mut shell = Command::new("sh");
        let mut running =
            Background::spawn(shell.args(["-c", &script]).arg(prover().get_program()));
        running.line_with(" left");
        let ended = running.stop(&[SIGKILL]);
        assert!([0, 2, 128 + SIGKILL].contains(&ended.status), "{ended:?}");
        assert_contains(&ended.stderr, first_words);
    }
}

#[test]
fn a_log_gets_plain_lines_from_within_one_congruence() {
    let mut running = Background::start(".", &[HUGE, "--progress", "--threads", "1"]);
    let mut lines = std::iter::from_fn(|| running.line_with(PROGRESS));
    let line = lines.find(|line| line.ends_with(" left")).unwrap();
    assert!(line.starts_with('[') && line.contains("%, "), "{line}");
    assert!(!running.stop(&[SIGKILL]).stderr.contains(['\x1b', '\r']));
}

#[test]
fn a_killed_list_leaves_whole_certificates_and_the_same_command_ends_it() {
    let home = tempdir().unwrap();
    let list: String = (2..400).map(|n| format!("{}\n", n * 6)).collect();
    fs::write(home.path().join("list"), list).unwrap();
    // Nobody reads the summaries, and with so long a name they overfill any pipe: it cannot end.
    let name = ["certs"; 150].join("/");
    let (arguments, certs) = (
        ["--file", "list", "--out-dir", &name],
        home.path().join(&name),
    );
    for files in [1, 20] {
        let mut running = Background::start(&home, &arguments);
        running.wait_until(|| fs::read_dir(&certs).is_ok_and(|listing| listing.count() > files));
        assert_eq!(running.stop(&[SIGKILL]).status, 128 + SIGKILL);
    }
    // A half-written file would be refused, with status 2.
    let last = prove_in(&home, &arguments);
    assert_contains(last.stderr.lines().last().unwrap(), "already there");
    success(last);
    let audit = [&name, "--covers", "list", "--expect", "composite", "-q"];
    success(run(checker().current_dir(&home).args(audit)));
}
