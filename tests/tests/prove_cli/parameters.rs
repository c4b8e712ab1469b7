//! `--parameters`: all that a file claims to be prime.

use std::fs;

use aks_schema::Certificate;
use aks_tests::{checker, data, run};

use crate::files::{complaints, with_files};
use crate::{assert_contains, assert_trouble, prove, prove_in, prove_list, success};

/// The p of `shapes/dsa.pem`, with twice its q.
const EVEN_Q: &str = "\
-----BEGIN DSA PARAMETERS-----
MHwCMQDcgTlLsiIaWACKBabEZHFZwyTJ2QAAAAAAAAFmUf0bAXdqzwDgSS7/Izgx
3RvIAKECFQG5AnKXZEQ0sAEUC02IyOKzhkmTsgIwJgOQzb5usO4o1sFjd2hSRBr3
yf43A4twnFaEz5rTIv/grvAFN8t5LMvUYbYqR3di
-----END DSA PARAMETERS-----
";
/// The same p, which is prime but not safe.
const UNSAFE_P: &str = "\
-----BEGIN DH PARAMETERS-----
MDYCMQDcgTlLsiIaWACKBabEZHFZwyTJ2QAAAAAAAAFmUf0bAXdqzwDgSS7/Izgx
3RvIAKECAQI=
-----END DH PARAMETERS-----
";
const ARCHIVE: [&str; 5] = ["--parameters", "--file", "in", "--out-dir", "certs"];

/// The reader's own notes name no field.
fn false_claims(stderr: &str) -> Vec<String> {
    let mut lines = complaints(stderr);
    lines.retain(|line| line.contains(", p: ") || line.contains(", q: "));
    lines
}

fn sample(name: &str) -> String {
    fs::read_to_string(data(name)).unwrap()
}

#[test]
fn every_claim_of_every_kind_of_file_is_proved_into_one_archive() {
    let (dh, curve) = (sample("numbers/dh-512.pem"), sample("numbers/p256.txt"));
    let (text, dsa) = (sample("numbers/dh-512.txt"), sample("shapes/dsa.pem"));
    let home = with_files(&[("dh", &dh), ("dsa", &dsa), ("ec", &curve), ("text", &text)]);
    let proved = prove_in(&home, &ARCHIVE);
    assert_contains(&proved.stderr, "6 numbers: 5 prime, 1 already there");
    assert_eq!(proved.stderr.matches("is a safe prime").count(), 1);
    success(proved);
    let check = ["--parameters", "--covers", "in", "certs"];
    success(run(checker().current_dir(&home).args(check)));
}

#[test]
fn a_composite_q_is_status_1_and_names_its_file() {
    let home = with_files(&[("even", EVEN_Q), ("good", &sample("shapes/dsa.pem"))]);
    for more in [&[][..], &["--plan"]] {
        let run = prove_in(&home, &[&ARCHIVE[..], more].concat());
        let [complaint] = &false_claims(&run.stderr)[..] else {
            panic!("{}", run.stderr);
        };
        assert_contains(complaint, "in/even: line 1, q: ");
        assert_contains(complaint, "was expected to be prime, but is composite");
        assert_eq!(run.code, Some(1));
    }
    let without = prove_in(&home, &["--plan", "--file", "in/even"]);
    assert_contains(&without.stderr, "--parameters");
    success(without);
}

#[test]
fn a_p_that_is_not_safe_fails_only_the_file_that_claims_it_is() {
    let dsa = sample("shapes/dsa.pem");
    for name in ["before", "later"] {
        let home = with_files(&[(name, UNSAFE_P), ("dsa", &dsa)]);
        let proved = prove_in(&home, &ARCHIVE);
        let [complaint] = &false_claims(&proved.stderr)[..] else {
            panic!("{}", proved.stderr);
        };
        assert_contains(complaint, &format!("in/{name}: line 1, p: n is not a safe"));
        assert_contains(&proved.stderr, "3 numbers: 2 prime, 1 not safe");
        assert_eq!(proved.code, Some(1));
        let check = ["--parameters", "--covers", "in/dsa", "certs"];
        success(run(checker().current_dir(&home).args(check)));
    }
}

#[test]
fn a_number_gets_the_strongest_of_its_claims_in_one_proof() {
    let dh = sample("numbers/dh-512.pem");
    let lines = success(prove_list(&dh, &["--parameters"]));
    let p = Certificate::from_json(&lines).unwrap().n.to_string();
    let home = with_files(&[("a-list", &p), ("dh", &dh)]);
    let run = prove_in(&home, &["--parameters", "--file", "in"]);
    assert_eq!(success(run), lines.repeat(2));
}

#[test]
fn options_that_cannot_show_the_claims_are_refused() {
    let dh = sample("numbers/dh-512.pem");
    let by_kummer = prove_list(&dh, &["--parameters", "--method", "kummer"]);
    assert_trouble(
        &by_kummer,
        "only the method descent proves that n is a safe",
    );
    let run = prove(&["--parameters", "--expect", "composite", "33"]);
    assert_trouble(&run, "both --parameters and --expect composite");
}
