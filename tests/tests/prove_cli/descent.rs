//! `--method cheng`, `--method descent` and `--safe`.

use std::fs;

use aks_schema::Certificate;
use aks_tests::{checker, run, run_with_input};
use num_bigint::BigUint;
use tempfile::tempdir;

use crate::{
    assert_contains, assert_trouble, names_in, numbers_in, prove, prove_in, prove_list, success,
};

const CURVE_25519: &str = "2^255-19";
/// The largest safe prime below 2^128.
const SAFE: &str = "2^128-15449";

/// The certificate, once the checker has proved it with the same `--number` and any `--safe`.
#[track_caller]
fn checked(arguments: &[&str]) -> (Certificate, String) {
    let run = prove(arguments);
    let (said, text) = (run.stderr.clone(), success(run));
    let mut check = checker();
    check.args(["-", "--expect", "prime", "--number", arguments[0]]);
    check.args(arguments.iter().filter(|&&argument| argument == "--safe"));
    success(run_with_input(&mut check, text.as_bytes()));
    (Certificate::from_json(&text).unwrap(), said)
}

fn last_bits(certificate: &Certificate) -> u64 {
    let q: BigUint = certificate.last().n.as_str().parse().unwrap();
    q.bits()
}

#[test]
fn the_summary_tells_n_from_the_last_q() {
    let (certificate, said) = checked(&[CURVE_25519, "--method", "descent"]);
    assert!(last_bits(&certificate) <= 64);
    let (links, q) = (certificate.links().len(), &certificate.last().n);
    let start = format!("(77 digits) is prime: {links} links down to q = {q}; for q, method ");
    assert_contains(&said, &start);
}

#[test]
fn descend_to_implies_the_method_and_bounds_the_last_q() {
    for (bits, shortest) in [(200, 65), (24, 2)] {
        let (certificate, _) = checked(&[CURVE_25519, "--descend-to", &bits.to_string()]);
        assert!((shortest..=bits).contains(&last_bits(&certificate)));
    }
}

#[test]
fn cheng_takes_one_link() {
    let (certificate, said) = checked(&[CURVE_25519, "--method", "cheng"]);
    assert_eq!(certificate.links().len(), 1);
    assert_contains(&said, "is prime: 1 link down to q = ");
}

#[test]
fn a_small_n_gets_a_plain_certificate_and_a_note() {
    let (certificate, said) = checked(&["2^61-1", "--method", "descent", "-q"]);
    assert!(certificate.links().is_empty());
    assert_contains(&said, "needs no link");
}

#[test]
fn options_that_contradict_the_descent_are_refused() {
    for (arguments, reason) in [
        ("--safe --method cheng", "--safe needs --method descent"),
        ("--safe --method auto", "--safe needs --method descent"),
        ("--descend-to 9 --method aks", "--descend-to needs --method"),
        ("--descend-to 1", "2..=8192"),
        ("--safe --expect composite", "no number can meet both"),
    ] {
        let arguments: Vec<&str> = arguments.split(' ').chain(["47"]).collect();
        assert_trouble(&prove(&arguments), reason);
    }
}

#[test]
fn a_safe_prime_of_any_size_is_proved_so() {
    for n in ["5", "7", "47", SAFE] {
        assert_contains(&checked(&[n, "--safe"]).1, "is a safe prime: ");
    }
}

#[test]
fn any_other_number_is_status_1_with_the_reason() {
    for (n, reason, written) in [
        ("2", "(n - 1)/2 is below 2", false),
        ("3", "(n - 1)/2 is below 2", false),
        ("2^127-1", "(n - 1)/2 is composite", false),
        // Here it is (n − 1)/2 that is prime.
        ("35", "35 is not a safe prime: it is composite", true),
    ] {
        let run = prove(&[n, "--safe", "-q"]);
        assert_contains(&run.stderr, reason);
        assert_eq!((run.code, !run.stdout.is_empty()), (Some(1), written));
        assert_eq!(prove(&[n, "--safe", "--plan"]).code, Some(1), "{n}");
    }
}

#[test]
fn a_list_goes_on_past_a_number_that_is_not_safe() {
    let list = format!("{SAFE}\n31\n35\n47\n");
    let run = prove_list(&list, &["--safe", "--threads", "3"]);
    assert_eq!(run.code, Some(1));
    assert_eq!(numbers_in(&run.stdout)[1..], ["35", "47"]);
    assert_contains(&run.stderr, "line 2: n is not a safe prime");
    assert_contains(&run.stderr, "4 numbers: 2 prime, 1 composite, 1 not safe");
    let alone = prove_list(&list, &["--safe", "--threads", "1"]);
    assert_eq!(alone.stdout, run.stdout);
}

#[test]
fn a_stored_proof_that_shows_less_is_not_done_and_is_not_lost() {
    let home = tempdir().unwrap();
    fs::write(home.path().join("list"), format!("47\n{SAFE}\n")).unwrap();
    let archive = |more: &[&str]| {
        let run = prove_in(
            &home,
            &[&["--file", "list", "--out-dir", "certs"], more].concat(),
        );
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        run.stderr
    };
    let certs = home.path().join("certs");
    let read = |name: &str| fs::read_to_string(certs.join(name)).unwrap();
    archive(&[]);
    let plain: Vec<_> = names_in(&certs)
        .into_iter()
        .map(|name| (read(&name), name))
        .collect();

    assert_contains(&archive(&["--safe"]), "2 numbers: 2 prime");
    for (text, name) in plain {
        assert_eq!(read(&format!("{name}.old1")), text);
    }
    let check = ["--safe", "--covers", "list", "certs"];
    success(run(checker().current_dir(&home).args(check)));
    for more in [&["--safe"][..], &[]] {
        assert_contains(&archive(more), "2 numbers: 2 already there");
    }
}

#[test]
fn a_stored_proof_does_not_make_a_prime_safe() {
    let home = tempdir().unwrap();
    let arguments = ["2^127-1", "--method", "descent", "--out-dir", "."];
    success(prove_in(&home, &arguments));
    let run = prove_in(&home, &[&arguments[..], &["--safe"]].concat());
    assert_contains(&run.stderr, "not a safe prime");
    assert_eq!((run.code, names_in(&home).len()), (Some(1), 1));
}

#[test]
fn links_only_finds_the_links_and_tests_no_congruence() {
    let home = tempdir().unwrap();
    let with = |more: &[&str]| {
        prove_in(
            &home,
            &[&[CURVE_25519, "--checkpoint", "work"], more].concat(),
        )
    };
    let found = with(&["--method=descent", "--links-only"]);
    assert_contains(
        &found.stderr,
        "run without --links-only for the certificate",
    );
    assert_eq!(success(found), "");
    let rest = with(&["--method=descent"]);
    assert_contains(&rest.stderr, "resuming from the links");
    assert!(!rest.stderr.contains("congruences finished"));
    let plain = prove(&[CURVE_25519, "--method=descent"]);
    assert_eq!(success(rest), success(plain));
    assert_trouble(&with(&["--links-only"]), "needs a method that has links");
}

#[test]
fn shards_share_the_links_and_end_in_the_same_bytes() {
    for (n, method) in [(CURVE_25519, "--method=cheng"), (SAFE, "--safe")] {
        let home = tempdir().unwrap();
        let proof = [n, method, "--min-congruences", "2"];
        let with = |more: &[&str]| {
            prove_in(
                &home,
                &[&proof, &["--checkpoint", "work"][..], more].concat(),
            )
        };
        assert_eq!(success(with(&["--shard", "0/2"])), "");
        let second = with(&["--shard", "1/2"]);
        assert_contains(&second.stderr, "resuming from the links");
        assert_eq!(success(second), "");
        let whole = with(&[]);
        assert_contains(&whole.stderr, "congruences finished");
        assert_eq!(success(whole), success(prove(&proof)));
    }
}

#[test]
fn a_shard_leaves_it_to_the_last_run_to_say_that_n_is_not_safe() {
    let home = tempdir().unwrap();
    for n in ["31", "35"] {
        let shard = [n, "--safe", "--checkpoint", "work", "--shard", "0/2"];
        success(prove_in(&home, &shard));
        assert_eq!(prove_in(&home, &shard[..4]).code, Some(1));
    }
}

#[test]
fn a_plan_counts_the_links_and_auto_names_the_descent() {
    for method in ["cheng", "descent"] {
        let plan = success(prove(&["2^2048+981", "--plan", "--method", method]));
        let rows = plan.lines().map(|row| row.split_once(':').unwrap().0);
        let start: Vec<&str> = rows.take(6).collect();
        assert_eq!(start, ["n", "bits", "method", "links", "last q", "kernel"]);
        assert!(
            plan.contains(method) && !plan.contains("--method"),
            "{plan}"
        );
    }
    let note = "--method descent would take about";
    assert_contains(&success(prove(&["2^2048+981", "--plan"])), note);
    assert!(!success(prove(&["2^127-1", "--plan"])).contains(note));
}

#[cfg(unix)]
#[test]
fn a_search_shows_progress_and_can_be_stopped_and_resumed() {
    use crate::background::{Background, SIGINT};

    let home = tempdir().unwrap();
    let arguments = "2^4096+1761 --method descent --checkpoint work --threads 1 --progress";
    let arguments: Vec<&str> = arguments.split(' ').collect();
    let mut running = Background::start(&home, &arguments);
    let warning = running.line_with("the proof is expected to take").unwrap();
    assert!(!warning.contains("--method"), "{warning}");
    running.line_with("] links: ").unwrap();
    running.wait_until(|| !crate::checkpoints::saved_files(&home).is_empty());
    let ended = running.stop(&[SIGINT]);
    assert_eq!(ended.status, 128 + SIGINT);
    assert_contains(&ended.stderr, "the work is saved in work");
    let mut again = Background::start(&home, &arguments);
    assert_contains(
        &again.line_with("links").unwrap(),
        "resuming from the links",
    );
}

#[test]
fn the_plan_and_the_advice_know_a_special_form() {
    let plan = success(prove(&["2^4423-1", "--method", "descent", "--plan"]));
    assert_contains(&plan, "1, by the small factors of n - 1 or n + 1");
    let advice = success(prove(&["2^1279-1", "--plan"]));
    let time = advice.split("--method descent would take about ").nth(1);
    assert!(
        time.unwrap().lines().next().unwrap().ends_with(" ms"),
        "{advice}"
    );
    let refusal = prove(&["2^9689-1"]).stderr;
    assert_contains(&refusal, "for AKS alone; use the method descent");
}
