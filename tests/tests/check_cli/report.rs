//! `--report`.

use serde_json::{Value, json};

use crate::parameters::audit;
use crate::support::{Scratch, sha256};

fn json_in(scratch: &Scratch, name: &str) -> Value {
    serde_json::from_str(&scratch.read(name)).unwrap()
}

#[test]
fn each_number_has_its_place_claim_result_and_certificate() {
    let scratch = audit();
    let arguments = "-q --parameters --covers good/dh.pem --covers bad/dh.pem --covers bad/dsa.pem \
        --report out.json certs/31.json certs/37.json certs/4.json certs/47.json";
    scratch.check(arguments).exits(1);
    let report = json_in(&scratch, "out.json");
    assert_eq!(report["result"], "invalid");
    assert_eq!(report["checker"], env!("CARGO_PKG_VERSION"));
    assert_eq!(report["command"], format!("aks-check {arguments}"));
    let files = |key: &str| {
        Value::from_iter(
            report[key]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["file"].clone()),
        )
    };
    assert_eq!(files("failures"), json!(["bad/dh.pem", "bad/dsa.pem"]));
    assert_eq!(
        files("inputs"),
        json!(["bad/dh.pem", "bad/dsa.pem", "good/dh.pem"])
    );
    let by = |file| json!({"file": file, "line": null, "sha256": sha256(scratch.read(file))});
    let [dh, dsa] = [0, 1].map(|i| &report["inputs"][i]);
    assert_eq!(dsa["sha256"], sha256(scratch.read("bad/dsa.pem")));
    assert_eq!(
        dsa["numbers"],
        json!([
            {"place": "line 1, q", "n": "4", "bits": 3, "claim": "prime", "result": "refuted", "certificate": by("certs/4.json")},
            {"place": "line 1, p", "n": "37", "bits": 6, "claim": "prime", "result": "proved", "certificate": by("certs/37.json")},
        ])
    );
    assert_eq!(
        dh["numbers"],
        json!([
            {"place": "line 1, p", "n": "31", "bits": 5, "claim": "prime and safe", "result": "missing", "certificate": null},
        ])
    );
}

#[test]
fn two_commands_make_a_whole_audit() {
    let scratch = audit();
    for (files, status, results) in [
        ("good", 0, ["proved", "proved", "proved"]),
        ("bad", 1, ["missing", "refuted", "proved"]),
    ] {
        let prove = format!("--method descent --parameters --file {files} --out-dir {files}-certs");
        let mut prover = aks_tests::prover();
        let run = aks_tests::run(prover.args(prove.split(' ')).current_dir(scratch.path()));
        assert_eq!(run.code, Some(status), "{run:?}");
        let check = format!("--parameters --covers {files} --report out.json {files}-certs");
        scratch.check(&check).exits(status);
        let report = json_in(&scratch, "out.json");
        let inputs = report["inputs"].as_array().unwrap().iter();
        let numbers = inputs.flat_map(|input| input["numbers"].as_array().unwrap());
        assert_eq!(Vec::from_iter(numbers.map(|it| &it["result"])), results);
    }
}

#[test]
fn the_headline_follows_the_exit_status_and_an_audit_is_no_proof() {
    let scratch = audit();
    for (arguments, status, result, headline) in [
        (
            "--parameters --covers good certs",
            0,
            "proved",
            "Passed: every claim",
        ),
        ("certs", 0, "proved", "Passed: every certificate is valid"),
        ("--sample 1 certs", 0, "audited", "Not a proof"),
        ("--expect prime certs", 1, "invalid", "Failed"),
        ("--covers good certs absent.json", 2, "error", "Unfinished"),
    ] {
        for name in ["out.json", "out.html"] {
            scratch
                .check(&format!("--report {name} {arguments}"))
                .exits(status);
        }
        let (report, page) = (json_in(&scratch, "out.json"), scratch.read("out.html"));
        assert_eq!(report["result"], result);
        assert_eq!(
            report["command"].as_str().unwrap().contains("--seed="),
            result == "audited"
        );
        assert!(page.contains(headline), "{page}");
        assert_eq!(page.contains("Failures"), status != 0);
        assert!(page.find("Failures") < page.find("Summary"));
        let has_limits = page.contains("generators and curves are not");
        assert_eq!(has_limits, arguments.contains("--covers"));
    }
}

#[cfg(unix)]
#[test]
fn text_from_outside_stays_text_and_the_command_repeats_the_run() {
    let scratch = Scratch::new();
    let name = "<script>'$x&amp;.json";
    scratch
        .write(name, "<img src=x>")
        .write("a.json", crate::support::even(4).to_string());
    scratch.check(&format!("--report out.html {name}")).exits(2);
    let page = scratch.read("out.html");
    assert!(page.contains("&lt;script&gt;'$x&amp;amp;.json") && page.contains("&lt;img src=x&gt;"));
    assert!(!page.contains("<script") && !page.contains("<img"));

    scratch
        .check(&format!("--report out.json a.json {name}"))
        .exits(2);
    let first = json_in(&scratch, "out.json");
    scratch.write("out.json", "");
    let mut shell = std::process::Command::new("/bin/sh");
    shell
        .args(["-c", first["command"].as_str().unwrap()])
        .env("PATH", aks_tests::bin_dir());
    crate::support::finish(shell.current_dir(scratch.path()), std::io::empty()).exits(2);
    assert_eq!(json_in(&scratch, "out.json"), first);
}

#[test]
fn a_report_in_the_archive_is_passed_over_and_proves_nothing() {
    let scratch = audit();
    for name in ["audit.json", "audit.json", "audit.html", "audit.html"] {
        scratch
            .check(&format!("--report certs/{name} certs"))
            .exits(0)
            .says("5 proved");
    }
    scratch.check("certs").says("passed over 2 other files");
    scratch
        .check("certs/audit.json")
        .refuses("this is a report from aks-check");
}

#[test]
fn a_report_that_cannot_be_written_stops_the_run_before_it_starts() {
    let scratch = audit();
    let before = scratch.read("certs/31.json");
    for (name, reason) in [
        ("certs/31.json", "no earlier report, so it is left alone"),
        ("out.txt", "must end in .html or .json"),
        ("absent/out.html", "--report absent/out.html: "),
    ] {
        scratch
            .check(&format!("--report {name} certs"))
            .refuses(reason);
    }
    assert_eq!(scratch.read("certs/31.json"), before);
}
