//! What a student tries: the steps of the paper, one congruence, and the other tests of the family.

use aks_tests::{checker, run_with_input};

use crate::{assert_contains, assert_trouble, numbers_in, prove, prove_list, success};

fn assert_checks(certificate: &str, verdict: &str) {
    let arguments = ["--expect", verdict, "-"];
    success(run_with_input(
        checker().args(arguments),
        certificate.as_bytes(),
    ));
}

#[test]
fn under_aks_the_summary_names_the_step_of_the_paper() {
    for (n, step) in [("49", 1), ("561", 3), ("7", 4), ("74513", 5), ("31", 6)] {
        let summary = prove(&["--method", "aks", n]).stderr;
        assert_contains(&summary, &format!("; ended at step {step} of the paper, "));
        // Other methods take steps that the paper lacks.
        assert!(!prove(&[n]).stderr.contains("paper"));
    }
}

#[test]
fn one_congruence_is_a_witness_or_leaves_n_undecided() {
    let fails = prove(&["--congruence", "5,1", "1729"]);
    assert_contains(&fails.stderr, "a failed congruence (r = 5, a = 1)");
    assert_checks(&success(fails), "composite");

    for n in ["1729", "1733"] {
        let holds = prove(&["--congruence", "3, 2", "--expect", "prime", n]);
        assert_trouble(
            &holds,
            "undecided: (X + 2)^n = X^n + 2 holds modulo n and X^3 - 1",
        );
        assert_contains(&holds.stderr, "One congruence proves nothing");
    }
}

#[test]
fn a_bad_congruence_is_refused_with_an_example() {
    for text in [
        "3",
        "3,",
        "1,1",
        "3,0",
        "3,-1",
        "3,4294967296",
        "16777217,1",
        "3,1,2",
        "r,a",
    ] {
        let run = prove(&["--congruence", text, "1729"]);
        assert_trouble(&run, "expected R,A such as 5,1");
    }
    for other in [
        &["--method", "aks"][..],
        &["--safe"],
        &["--min-congruences", "2"],
    ] {
        let run = prove(&[&["--congruence", "3,1", "1729"], other].concat());
        assert_trouble(&run, "cannot be used with");
    }
}

#[test]
fn agrawal_never_calls_a_number_prime() {
    let prime = prove(&["--method", "agrawal", "2^127 - 1"]);
    assert_trouble(&prime, "prime if Agrawal's conjecture is true");
    assert_contains(&prime.stderr, "The conjecture is doubted");
    assert_checks(
        &success(prove(&["--method", "agrawal", "561"])),
        "composite",
    );

    let list = prove_list("561\n563\n1729\n", &["--method", "agrawal"]);
    assert_eq!(list.code, Some(2));
    assert_eq!(numbers_in(&list.stdout), ["561", "1729"]);
    assert_contains(&list.stderr, "line 2: undecided");
}

#[test]
fn periods_plans_with_its_pairs_and_proves() {
    let plan = success(prove(&["--method", "periods", "--plan", "1000003"]));
    assert_contains(&plan, "method:      periods\nperiods:     (r, q) = (");
    let run = prove(&["--method", "periods", "1000003"]);
    assert_contains(&run.stderr, "1000003 is prime: method periods, d = ");
    assert_checks(&success(run), "prime");
}
