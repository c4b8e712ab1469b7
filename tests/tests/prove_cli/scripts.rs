//! What scripts use: `--plan --json` and `--time-limit`.

use std::fs;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::checkpoints::saved_files;
use crate::{assert_contains, assert_trouble, numbers_in, prove, prove_in, prove_list, success};

/// Its proof would take hours.
const HUGE: &str = "2^2203-1";

fn plan(arguments: &[&str]) -> Value {
    let printed = success(prove(&[&["--plan", "--json"], arguments].concat()));
    serde_json::from_str(&printed).unwrap()
}

#[test]
fn a_plan_in_json_is_that_of_the_certificate() {
    let options = ["2^127-1", "--threads", "3", "--kernel", "portable"];
    let certificate: Value = serde_json::from_str(&success(prove(&options))).unwrap();
    let (mut plan, order) = (plan(&options), &certificate["order"]);
    for work in ["prove", "check"] {
        let cost = plan.as_object_mut().unwrap().remove(work).unwrap();
        assert!(cost["seconds"].as_f64() > Some(0.0) && cost["bytes"].as_u64() > Some(0));
    }
    let expected = json!({
        "file": null, "line": null, "field": null, "n": certificate["n"], "claim": "prime",
        "result": "planned", "bits": 127, "method": "kummer", "links": null, "last_bits": null,
        "special_form": null, "periods": null,
        "r": order["r"], "d": order["f"].as_array().unwrap().len() - 1, "f": order["f"],
        "congruences": certificate["bound"]["count"], "kernel": "portable", "threads": 3,
    });
    assert_eq!(plan, expected);
}

#[test]
fn a_plan_has_the_periods_and_knows_a_special_form() {
    let options = ["--method", "periods", "65537"];
    let certificate: Value = serde_json::from_str(&success(prove(&options))).unwrap();
    let (periods, f) = (
        plan(&options),
        certificate["order"]["f"].as_array().unwrap(),
    );
    let pairs = periods["periods"].as_array().unwrap().iter();
    let d: u64 = pairs.map(|pair| pair[1].as_u64().unwrap()).product();
    assert_eq!([&periods["d"], &json!(d)], [f.len() - 1; 2]);
    assert_eq!(periods["congruences"], certificate["bound"]["count"]);
    for (n, is_special) in [("3*2^2208+1", true), ("2^1024+643", false)] {
        let descent = plan(&["--method", "descent", n]);
        assert_eq!(descent["special_form"], is_special);
        assert_eq!(descent["links"] == 1, is_special);
    }
}

#[test]
fn what_is_still_to_be_found_is_null() {
    let descent = plan(&["--method", "descent", "2^255-19"]);
    assert!(descent["links"].as_u64() > Some(0), "{descent}");
    for key in ["r", "d", "f", "congruences"] {
        assert_eq!(descent.get(key), Some(&Value::Null));
    }
    let large = plan(&[HUGE]);
    assert!(large["r"].is_u64() && large["f"].is_null(), "{large}");
}

#[test]
fn every_number_of_a_list_has_its_line_whatever_its_result() {
    let run = prove_list("47\n33\n1\n31\n47\n", &["--plan", "--json", "--safe"]);
    let brief = |line| {
        let plan: Value = serde_json::from_str(line).unwrap();
        assert_eq!(plan["file"], "-");
        json!([
            plan["line"],
            plan["n"],
            plan["result"],
            plan["reason"].is_string()
        ])
    };
    let expected = json!([
        [1, "47", "planned", false],
        [2, "33", "composite", false],
        [3, null, "refused", true],
        [4, "31", "not safe", true],
        [5, "47", "planned", false],
    ]);
    assert_eq!(Value::from_iter(run.stdout.lines().map(brief)), expected);
    assert_eq!(run.code, Some(2));
    assert_trouble(&prove(&["--json", "31"]), "--plan");
}

#[test]
fn the_time_limit_is_for_each_number_and_decides_nothing() {
    let run = prove_list(
        &format!("{HUGE}\n33\n"),
        &["--time-limit", "1", "--expect", "composite"],
    );
    assert_contains(
        &run.stderr,
        "line 1: undecided: the time limit of 1 s ran out\n",
    );
    assert_eq!(
        (run.code, numbers_in(&run.stdout)),
        (Some(2), vec!["33".into()])
    );
    for bad in ["0", "-1", "soon"] {
        assert_trouble(&prove(&["31", "--time-limit", bad]), "--time-limit");
    }
    success(prove(&["31", "--time-limit", "1e18"]));
}

#[test]
fn runs_that_end_at_the_time_limit_add_up_to_the_proof() {
    let (home, n) = (tempdir().unwrap(), "2^383-187");
    // Longer and longer, from a limit that no proof meets.
    let mut seconds = 1e-6;
    loop {
        let limit = format!("--time-limit={seconds}");
        let run = prove_in(
            &home,
            &[n, "--checkpoint", "work", "-o", "cert.json", &limit],
        );
        if run.code == Some(0) {
            assert_contains(&run.stderr, "resuming from the checkpoint");
            break;
        }
        let has_work = home.path().join("work").exists() && !saved_files(&home).is_empty();
        let saved = if has_work {
            "the work is saved in work"
        } else {
            "no work to save yet"
        };
        assert_trouble(&run, saved);
        seconds = f64::max(seconds * 1.5, 0.02);
    }
    let written = fs::read_to_string(home.path().join("cert.json")).unwrap();
    assert_eq!(written, success(prove(&[n])));
}
