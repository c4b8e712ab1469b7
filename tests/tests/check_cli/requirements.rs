//! `--expect`, `--number` and `--covers`.

use aks_tests::data;
use serde_json::json;

use crate::support::{check, even, feed, slow};

const ARCHIVE: &str = "valid/aks-31.json valid/aks-37.json valid/composite-factor.json";

#[test]
fn expect_refuses_the_other_verdict() {
    check("--expect prime valid/aks-31.json").exits(0);
    check("--expect composite valid/composite-factor.json").exits(0);
    for (arguments, reason) in [
        ("composite valid/aks-31.json", "is prime, not composite"),
        (
            "prime valid/composite-factor.json",
            "is composite, not prime",
        ),
    ] {
        let run = check(&format!("--json --expect {arguments}")).exits(1);
        let report = run.says(reason).report();
        assert_eq!(report["result"], "invalid");
        assert_eq!(report["failed"]["step"], "expect");
    }
}

#[test]
fn the_right_verdict_and_number_are_not_enough() {
    check("--expect prime --number 31 invalid/aks-digest.json")
        .exits(1)
        .says("the congruences step fails");
}

#[test]
fn number_is_read_as_people_write_it() {
    for number in ["7919", "0x1EEF", "7,919", "89^2-2", "1eef --hex"] {
        check(&format!(
            "--step order --number {number} valid/aks-7919.json"
        ))
        .exits(0);
    }
    let report = check("--json --number 37 valid/aks-31.json")
        .exits(1)
        .report();
    let failed = json!({"step": "number", "reason": "the certificate is about 31, not 37"});
    assert_eq!(report["failed"], failed);
    check("--hex --number 31 valid/aks-31.json")
        .exits(1)
        .says("not 49");
    check("--number 1f valid/aks-31.json").refuses("0x1f");
    check("--number -31 valid/aks-31.json").refuses("--number: ");
}

#[test]
fn no_time_is_spent_on_the_wrong_certificate() {
    feed("--number 31 -", slow().to_string())
        .exits(1)
        .says("--number is not met");
}

#[test]
fn covers_needs_a_proof_of_every_number() {
    feed(
        &format!("--covers - {ARCHIVE}"),
        "31\n# a comment\n0x25\n2^5-1\n",
    )
    .exits(0)
    .says("numbers proved prime: 2 of 2");
    feed(&format!("--hex --covers - {ARCHIVE}"), "1f\n25\n").exits(0);
    feed(&format!("--covers - {ARCHIVE}"), "31\n41\n")
        .exits(1)
        .says("standard input:2: invalid: --covers is not met: no certificate proves 41 prime")
        .says("numbers proved prime: 1 of 2");
}

#[test]
fn only_a_valid_proof_of_the_wanted_verdict_covers_a_number() {
    for (n, arguments, verdict) in [
        ("561", "valid/composite-factor.json", "prime"),
        ("31", "invalid/aks-digest.json", "prime"),
        ("31", "--time-limit 1e-9 valid/aks-31.json", "prime"),
        ("31", "absent.json", "prime"),
        ("31", "--expect composite valid/aks-31.json", "composite"),
    ] {
        let run = feed(&format!("--json --covers - {arguments}"), n).exits(1);
        let report = run.reports().pop().unwrap();
        let reason = report["failed"]["reason"].as_str().unwrap();
        assert!(
            reason.starts_with(&format!("no certificate proves {n} {verdict}")),
            "{reason}"
        );
        assert_eq!(report["failed"]["step"], "covers");
        assert_eq!(
            (&report["result"], &report["n"]),
            (&json!("invalid"), &json!(n))
        );
    }
    feed(
        "--expect composite --covers - valid/composite-factor.json",
        "561",
    )
    .exits(0)
    .says("numbers proved composite: 1 of 1");
}

#[test]
fn a_list_that_is_not_read_whole_covers_nothing() {
    let covers = |list: &str| feed("--covers - valid/aks-31.json", list);
    covers("31\n7.5\n").refuses("line 2");
    covers("").refuses("--covers standard input: ");
    check("--covers absent.txt valid/aks-31.json").refuses("--covers absent.txt: ");
    covers("primes\n31\n").exits(0).warns("header");
}

#[test]
fn covers_reads_a_moduli_file() {
    let moduli = std::fs::read_to_string(data("numbers/moduli")).unwrap();
    let count = moduli.lines().filter(|line| !line.starts_with('#')).count();
    feed("--covers ../numbers/moduli -", even(4).to_string())
        .exits(1)
        .says(&format!("numbers proved prime: 0 of {count}"));
}

#[test]
fn the_reading_options_serve_covers_and_number() {
    let covers = |options: &str, list: &str| feed(&format!("{options} --covers - {ARCHIVE}"), list);
    covers("", "n,p\n1,31\n2,37\n").refuses("--field");
    covers("--field P", "n,p\n1,31\n2,37\n")
        .exits(0)
        .says("2 of 2");
    covers("--split", "31, 37").exits(0).says("2 of 2");
    covers("--join", "3\n1").exits(0).says("1 of 1");
    covers("-q", "27 + 4").exits(0).warns("superscript");
    check("--field 2 --number 11;31 valid/aks-31.json").exits(0);
    check("-q --number 27+4 valid/aks-31.json")
        .exits(0)
        .warns("--number: warning: 27 may be");
    check("--split valid/aks-31.json").refuses("--covers");
}
