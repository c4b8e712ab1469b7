//! Each kind of run on a real Slurm, with tasks requeued and killed on the way.

use std::fs;

use aks_tests::{checker, prover, run};

use crate::cluster::Cluster;
use crate::support::{FLAG_VALUES, assert_refused, succeed};

const N: &str = "2^127 - 1";
const CERTIFICATE: &str = "one proof/certificate.json";

/// One test, since the cluster has fixed ports and takes a while to start.
#[test]
#[ignore = "needs root, jq, and Debian's slurmctld, slurmd and slurm-client"]
fn runs_survive_requeued_and_killed_tasks() {
    let cluster = Cluster::start();
    mistakes_are_caught_before_anything_is_queued(&cluster);
    a_proof_ends_in_the_bytes_of_a_plain_run(&cluster);
    a_check_fails_until_every_share_is_done(&cluster);
    every_number_of_a_file_is_proved(&cluster);
    jobs_cancelled_in_the_queue_are_no_success(&cluster);
    the_script_and_sbatch_read_a_flag_alike(&cluster);
}

fn mistakes_are_caught_before_anything_is_queued(cluster: &Cluster) {
    let composite = succeed(prover().arg("561"));
    fs::write(cluster.path("561.json"), composite).unwrap();
    let two = succeed(prover().arg("31")).repeat(2);
    fs::write(cluster.path("two.json"), two).unwrap();
    fs::write(cluster.path("list.txt"), "31\n7.5\n").unwrap();
    for (arguments, reason) in [
        (&["prove-file", "list.txt", "dir"][..], "line 2"),
        (&["prove", "31", ""], "expected an input and a directory"),
        (&["prove", "31", "list.txt"], "nothing was submitted"),
        (&["check", "561.json", "dir"], "has a witness"),
        (&["check", "two.json", "dir"], "must hold one certificate"),
        (&["check", "list.txt", "dir"], "list.txt: error"),
        (&["prove", "5a", "dir"], "0x5a"),
        (
            &["prove", "31", "dir", "--shards", "0"],
            "--shards needs a whole number",
        ),
        (
            &["prove", "31", "dir", "--", "--threads=2"],
            "--cpus-per-task",
        ),
        (&["prove", "31", "100%"], "cannot keep logs"),
        (
            &["prove", "31", "dir", "--sbatch=--partition=none"],
            "nothing was submitted",
        ),
        (&["prove", "37", "dir"], "the work on another number"),
        (
            &["check", "absent.json", "dir"],
            "cannot read the file absent.json",
        ),
    ] {
        assert_refused(&run(cluster.script().args(arguments)), 2, reason);
    }
    assert_eq!(cluster.queue(), "");
}

fn a_proof_ends_in_the_bytes_of_a_plain_run(cluster: &Cluster) {
    let arguments = ["prove", N, "one proof", "--", "--method", "bernstein"];
    let ending = cluster.submit_and_disturb(&arguments);
    assert_eq!(ending.status, 0, "{ending:?}");
    // The last job alone would write the same bytes.
    assert!(ending.logs[0].contains("shard 0/3"), "{ending:?}");
    assert!(ending.logs[1].contains("shard 1/3"), "{ending:?}");
    assert!(ending.summary.contains("resuming"), "{ending:?}");
    let plain = succeed(prover().args([N, "--method", "bernstein", "--min-congruences", "3"]));
    assert_eq!(cluster.read(CERTIFICATE), plain);
}

fn a_check_fails_until_every_share_is_done(cluster: &Cluster) {
    let arguments = ["check", CERTIFICATE, "a check"];
    let ending = cluster.submit_and_disturb(&arguments);
    assert_eq!(
        ending.summary,
        "not confirmed: no report for 1 of 3 shares: 2/3\n"
    );
    assert_eq!(ending.status, 1);

    let first_report = cluster.path("a check/reports/0-of-3.json");
    let written = || first_report.metadata().unwrap().modified().unwrap();
    let before = written();
    succeed(
        cluster
            .script()
            .args(arguments)
            .args(["--shards=3", "--wait"]),
    );
    let summary = cluster.read("a check/summary.log");
    let expected = format!("confirmed: {} is prime; all 3 shares hold", i128::MAX);
    assert!(summary.starts_with(&expected), "{summary}");
    assert_eq!(written(), before, "a finished share was checked again");
}

fn every_number_of_a_file_is_proved(cluster: &Cluster) {
    let list = cluster.path("my primes.txt");
    fs::write(
        &list,
        "# in hex\n1f\n10001\n7fffffff\n1fffffffffffffff\n1f\n65\n",
    )
    .unwrap();
    let arguments = ["prove-file", "my primes.txt", "a list", "--", "--hex"];
    let ending = cluster.submit_and_disturb(&arguments);
    assert_eq!(ending.status, 0, "{ending:?}");
    assert!(ending.summary.contains("4 already there"), "{ending:?}");
    let certificates = cluster.path("a list/certificates");
    // A task that is killed in the middle of a write leaves its staged file.
    let names: Vec<_> = (fs::read_dir(&certificates).unwrap())
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| !(name.starts_with(".aks-prove-") && name.ends_with(".tmp")))
        .collect();
    assert_eq!(names.len(), 5, "{names:?}");
    succeed(
        checker()
            .args(["--hex", "--covers"])
            .args([list, certificates]),
    );
}

fn jobs_cancelled_in_the_queue_are_no_success(cluster: &Cluster) {
    // The reports of the earlier check are all there.
    let arguments = [
        "check",
        CERTIFICATE,
        "a check",
        "--shards=3",
        "--wait",
        "--sbatch=--hold",
    ];
    let ending = std::thread::scope(|scope| {
        let waiting = scope.spawn(|| run(cluster.script().args(arguments)));
        cluster.wait_until("both jobs are queued", || {
            cluster.queue().lines().count() == 2
        });
        succeed(cluster.command("scancel").arg("--partition=test"));
        waiting.join().unwrap()
    });
    assert_refused(&ending, 2, "was cancelled or killed");
}

fn the_script_and_sbatch_read_a_flag_alike(cluster: &Cluster) {
    for (value, on) in FLAG_VALUES {
        let mut alone = cluster.command("sbatch");
        alone.args(["--parsable", "--hold", "--wrap=true"]);
        let mut ours = cluster.script();
        ours.args(["prove", "31", "held", "--shards=1", "--sbatch=--hold"]);
        for mut command in [alone, ours] {
            for job in succeed(command.env("SBATCH_NO_REQUEUE", value)).split_whitespace() {
                let shown = cluster.show(job);
                assert_eq!(shown.contains(" Requeue=0"), on, "{value:?}: {shown}");
            }
        }
    }
    succeed(cluster.command("scancel").arg("--partition=test"));
}
