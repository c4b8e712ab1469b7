//! The full check of one certificate: its line, its report and its exit status.

use aks_tests::{data, prover, run};
use serde_json::json;

use crate::support::{STEPS, Scratch, changed, check, feed, sha256, text};

#[test]
fn one_line_says_what_was_proved_about_which_n_and_how() {
    for (name, finding) in [
        (
            "aks-31",
            "31 is prime, by the aks method (r = 29, 26 congruences)",
        ),
        (
            "bernstein-32-bits",
            "3053973743 is prime, by the bernstein method (r = 13, 76 congruences)",
        ),
        (
            "kummer-degree-3",
            "3053973743 is prime, by the kummer method (r = 217, 1 congruence)",
        ),
        ("composite-factor", "561 is composite, by the factor 3"),
        (
            "composite-power",
            "1194649 is composite, by the power 1093^2",
        ),
        (
            "composite-strong",
            "3215031751 is composite, by the strong test to base 11",
        ),
        (
            "composite-congruence",
            "74513 is composite, by a failed congruence (r = 263, a = 1)",
        ),
    ] {
        let run = check(&format!("valid/{name}.json")).exits(0);
        assert_eq!(
            run.stdout,
            format!("valid/{name}.json: proved that {finding}\n")
        );
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn what_the_prover_writes_can_be_piped_in() {
    let proved = run(prover().arg("2^89-1"));
    feed("--expect prime -", proved.stdout)
        .exits(0)
        .says("standard input: proved that 618970019642690137449562111 is prime");
}

#[test]
fn the_report_of_a_proof_has_these_keys() {
    let report = check("--json valid/aks-31.json").exits(0).report();
    let expected = json!({
        "file": "valid/aks-31.json", "sha256": sha256(text("valid/aks-31")),
        "checker": env!("CARGO_PKG_VERSION"), "n": "31", "verdict": "prime", "method": "aks",
        "result": "proved", "checked": STEPS,
    });
    assert_eq!(report, expected);
}

#[test]
fn an_invalid_certificate_names_the_step_and_the_reason() {
    let forged = changed("valid/aks-31", "/order/order", json!(14)).to_string();
    let reason = "the order of n mod 29 is 28, not 14";
    feed("-", &forged)
        .exits(1)
        .says(&format!(
            "invalid: the order step fails for n = 31: {reason}"
        ))
        .omits("proved");
    let report = feed("--json -", &forged).exits(1).report();
    assert_eq!(report["result"], "invalid");
    assert_eq!(report["checked"], json!(["screen", "perfect_power"]));
    assert_eq!(report["failed"], json!({"step": "order", "reason": reason}));
}

#[test]
fn each_forged_vector_fails_at_just_its_listed_steps() {
    let table = std::fs::read_to_string(data("vectors/invalid/expected.tsv")).unwrap();
    let rows: Vec<_> = table.lines().skip(1).collect();
    assert!(rows.len() >= 18);
    for row in rows {
        let cells: Vec<_> = row.split('\t').collect();
        let (file, failing) = (cells[0], Vec::from_iter(cells[1].split(' ')));
        let report = check(&format!("--json invalid/{file}")).exits(1).report();
        assert_eq!(report["failed"]["step"], failing[0], "{file}");
        let steps = if failing == ["witness"] {
            &failing[..]
        } else {
            &STEPS
        };
        for step in steps {
            let run = check(&format!("--step {step} invalid/{file}"));
            if failing.contains(step) {
                run.exits(1).says(&format!("the {step} step fails"));
            } else {
                run.exits(0).says(&format!("audited {step} for"));
            }
        }
    }
}

#[test]
fn unreadable_input_is_an_error_and_not_a_verdict() {
    let scratch = Scratch::new();
    scratch.write("prose.json", "Dear reader,\n31 is prime.\n");
    scratch.write("empty.json", " \n");
    scratch.write("cut.json", &text("valid/aks-31")[..500]);
    scratch.write("latin.json", b"{\"format\": \"\xe9\"}");
    scratch.write("list.json", format!("[{}]", text("valid/aks-31")));
    for (file, reason) in [
        ("absent.json", "(os error 2)"),
        ("2^31-1", "aks-prove makes one for a number"),
        (
            "prose.json",
            "not JSON: the text starts with \"Dear reader,\"",
        ),
        ("empty.json", "no certificate found"),
        ("cut.json", "not JSON: EOF"),
        ("latin.json", "neither UTF-8 nor UTF-16"),
        ("list.json", "jq -c '.[]'"),
    ] {
        let run = scratch.check(file).refuses(reason);
        assert!(run.stderr.starts_with(&format!("{file}: error: ")));
        assert_eq!((run.stdout.as_str(), run.stderr.lines().count()), ("", 1));
        let report = scratch.check(&format!("--json {file}")).exits(2).report();
        assert_eq!(report["result"], "error");
        assert!(report["error"].as_str().unwrap().contains(reason));
        assert!(report["verdict"].is_null() && report.get("failed").is_none());
    }
}

#[test]
fn quiet_hides_only_success() {
    let run = check("-q valid/aks-31.json valid/aks-37.json").exits(0);
    assert_eq!(run.stdout + &run.stderr, "");
    check("-q valid/aks-31.json invalid/aks-short.json absent.json")
        .exits(1)
        .says("invalid/aks-short.json: invalid")
        .warns("absent.json: error")
        .omits("proved");
}

#[test]
fn bad_options_are_usage_errors() {
    check("").refuses("<CERT>");
    for (options, reason) in [
        ("--threads 0", "expected 1 to"),
        ("--time-limit 0", "seconds above 0"),
        ("--time-limit -1", "seconds above 0"),
        ("--time-limit nan", "seconds above 0"),
        ("--time-limit 1e99", "seconds above 0"),
        ("--expect maybe", "prime, composite"),
        ("--json --explain", "cannot be used with"),
        ("--hex", "--number"),
        ("--fast", "unexpected argument"),
        ("- -", "only once"),
        ("--covers - -", "only once"),
    ] {
        check(&format!("{options} valid/aks-31.json")).refuses(reason);
    }
}
