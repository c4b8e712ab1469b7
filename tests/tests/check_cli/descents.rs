//! Certificates with links: what is said of n and of the last q, audits of links, and `--safe`.

use aks_tests::data;
use serde_json::{Value, json};

use crate::support::{Scratch, changed, check, compact, feed, sha256, slow, text, vector};

const STEPS: [&str; 7] = [
    "screen",
    "links",
    "perfect_power",
    "order",
    "bound",
    "gcd",
    "congruences",
];
const SMALL: &str = "descent/valid/pocklington-47";
/// A Pocklington link, four elliptic ones, and one congruence.
const LONGER: &str = "descent/valid/safe-prime-193-bits";

fn audit(options: &str) -> Value {
    let run = check(&format!("--json {options} {LONGER}.json"));
    run.exits(0).report()
}

/// Link 3 is wrong, and nothing else.
fn with_a_bad_link() -> String {
    changed(LONGER, "/links/3/x", json!("1")).to_string()
}

#[test]
fn a_proof_says_how_much_is_links_and_how_much_is_aks() {
    check(&format!("{SMALL}.json")).exits(0).says(
        "proved that 47 is prime, by the descent method: 2 links from 6 bits down to 4, then the \
         aks method (r = 13, 0 congruences) for the last q = 11",
    );
    let expected = json!({
        "file": "-", "sha256": sha256(text(SMALL)), "checker": env!("CARGO_PKG_VERSION"),
        "n": "47", "verdict": "prime", "method": "descent", "result": "proved", "checked": STEPS,
        "descent": {"links": 2, "bits": 6, "last_q": "11", "last_bits": 4, "last_method": "aks"},
    });
    assert_eq!(feed("--json -", text(SMALL)).exits(0).report(), expected);
}

#[test]
fn every_valid_vector_is_proved_and_explained() {
    let count = std::fs::read_dir(data("vectors/descent/valid"))
        .unwrap()
        .count();
    let run = check("--explain --expect prime descent/valid").exits(0);
    assert_eq!(run.stdout.matches("Step 2, links: holds").count(), count);
    run.says(&format!("{count} proved")).omits("`");
}

#[test]
fn each_forged_vector_fails_at_just_its_listed_steps() {
    let table = std::fs::read_to_string(data("vectors/descent/invalid/expected.tsv")).unwrap();
    let rows: Vec<_> = table.lines().skip(1).collect();
    assert!(rows.len() >= 17);
    for row in rows {
        let cells: Vec<_> = row.split('\t').collect();
        let file = format!("descent/invalid/{}", cells[0]);
        let failing = Vec::from_iter(cells[1].split(' '));
        if failing == ["error"] {
            check(&file).refuses("last.verdict");
            continue;
        }
        let report = check(&format!("--json {file}")).exits(1).report();
        assert_eq!(report["failed"]["step"], failing[0], "{file}");
        for step in STEPS {
            let run = check(&format!("--explain --step {step} {file}"));
            if failing.contains(&step) {
                run.exits(1).says(&format!("the {step} step fails"));
            } else {
                run.exits(0).says(&format!("audited {step} for"));
            }
        }
    }
}

#[test]
fn a_composite_q_is_not_held_against_n() {
    let forged = "descent/invalid/composite-q.json";
    check(forged)
        .exits(1)
        .says("the screen step fails for the last q = 35 of n = 71: last.n is composite");
    let reason = "the family range is not coprime to q: the gcd is 35";
    check(&format!("--step gcd {forged}"))
        .exits(1)
        .says(&format!("fails for the last q = 35 of n = 71: {reason}"));
    let report = check(&format!("--json --step gcd {forged}")).report();
    assert_eq!(report["failed"], json!({"step": "gcd", "reason": reason}));
}

#[test]
fn the_last_q_meets_no_requirement() {
    check(&format!("--number 11 {SMALL}.json"))
        .exits(1)
        .says("about 47, not 11");
    feed(&format!("--covers - {SMALL}.json"), "47\n23\n11\n")
        .exits(1)
        .says("numbers proved prime: 1 of 3");
}

#[test]
fn a_last_that_starts_a_line_is_not_a_certificate_of_the_file() {
    let broken_up = |name| compact(name).replace('{', "\n{");
    let report = feed("--json -", broken_up(SMALL)).exits(0).report();
    assert_eq!(report["n"], "47");
    feed("-", broken_up("descent/invalid/wrong-order"))
        .exits(1)
        .omits("proved");
    let whole = broken_up(SMALL);
    feed("-", &whole[..whole.len() - 1]).refuses("not JSON: EOF");
    let damaged = compact(SMALL).replace("\"last\":", "\"last\":x\n");
    for text in [&damaged, &damaged[1..], &damaged[..damaged.len() - 1]] {
        feed("-", text).refuses("not JSON");
    }
}

#[test]
fn link_audits_just_the_links_named() {
    let report = audit("--link 4 --step order --link 0 --link 4");
    assert_eq!(report["checked"], json!(["links", "order"]));
    assert_eq!(report["links"], json!([0, 4]));
    let run = feed("--link 2 --link 4 -", with_a_bad_link()).exits(0);
    let run = run.says("audited 2 of 5 links (at 2 and 4) for n = ");
    assert!(run.omits("proved").last_line().ends_with("not a proof."));
    for options in ["--link 3", "--link 2 --step links", ""] {
        let run = feed(&format!("--json {options} -"), with_a_bad_link()).exits(1);
        let reason = "link 3: the point (x, y) is not on the curve";
        let failed = json!({"step": "links", "link": 3, "reason": reason});
        assert_eq!(run.report()["failed"], failed);
    }
}

#[test]
fn a_link_that_is_not_there_is_an_error() {
    for options in ["--link 2", "--link 0 --link 2", "--link 2 --step links"] {
        check(&format!("{options} {SMALL}.json")).refuses("there is no link 2");
    }
    for options in ["--link 0", "--step links"] {
        check(&format!("{options} valid/aks-31.json")).refuses("no links step");
    }
    for (options, reason) in [
        ("--sample 1", "cannot be used with"),
        ("--shard 0/2", "cannot be used with"),
        ("--expect prime", "an audit is not a proof"),
    ] {
        check(&format!("--link 0 {options} {SMALL}.json")).refuses(reason);
    }
}

#[test]
fn shards_share_out_the_links() {
    for (index, share) in [json!([0, 3]), json!([1, 4]), json!([2])]
        .iter()
        .enumerate()
    {
        let options = format!("--shard {index}/3");
        let report = audit(&options);
        assert_eq!(&report["links"], share);
        assert_eq!(report["checked"], json!(STEPS));
        feed(&format!("{options} -"), with_a_bad_link()).exits((index == 0).into());
    }
    let idle = audit("--shard 5/6");
    assert_eq!(
        (&idle["links"], &idle["checked"]),
        (&json!([]), &json!(STEPS))
    );
}

#[test]
fn a_seed_picks_the_links_that_the_manual_defines() {
    let mut expected: Vec<u64> = (0..5).collect();
    expected.sort_by_key(|i| sha256(format!("seed=7 link={i}")));
    expected.truncate(2);
    expected.sort_unstable();
    assert_eq!(audit("--sample 2 --seed 7")["links"], json!(expected));
}

#[test]
fn safe_needs_a_first_link_to_half_of_n() {
    check(&format!("--safe {SMALL}.json"))
        .exits(0)
        .says("proved that 47 is a safe prime");
    assert_eq!(audit("--safe")["safe"], true);
    for (name, reason) in [
        ("descent/valid/elliptic-1009", "a link to (n - 1)/2"),
        ("valid/aks-31", "a link to (n - 1)/2"),
        ("valid/composite-factor", "verdict on 561 is composite"),
    ] {
        let run = check(&format!("--json --safe {name}.json")).exits(1);
        assert_eq!(run.says(reason).report()["failed"]["step"], "safe");
    }
    feed("--safe -", slow().to_string())
        .exits(1)
        .says("--safe is not met");
    // 71 = 2·35 + 1, so this one has the form.
    check("--json --safe descent/invalid/composite-q.json")
        .exits(1)
        .omits("safe");
}

#[test]
fn safe_goes_with_neither_an_audit_nor_a_composite() {
    check(&format!("--safe --shard 0/1 {SMALL}.json")).refuses("an audit is not a proof");
    check(&format!("--safe --expect composite {SMALL}.json")).refuses("no number can meet both");
}

#[test]
fn with_safe_a_certificate_that_shows_less_covers_nothing() {
    let scratch = Scratch::new();
    let plain = &vector(SMALL)["last"];
    scratch.write("list", "47\n11\n");
    scratch.write("certs/11.json", plain.to_string());
    scratch.write("certs/47.json", text(SMALL));
    scratch.check("--covers list certs").exits(0);
    // 11 is a safe prime, but its certificate does not show that.
    scratch
        .check("--safe --covers list certs")
        .exits(1)
        .says("list:2: invalid: --covers is not met: no certificate proves 11 prime and safe")
        .says("numbers proved prime and safe: 1 of 2");
    feed(&format!("--safe --covers - {SMALL}.json"), "47").exits(0);
}

#[test]
fn an_explanation_tells_n_from_the_last_q() {
    let run = check(&format!("--explain --safe {SMALL}.json")).exits(0);
    let (_, aks) = run.stdout.split_once("Step 3").unwrap();
    let (aks, _) = aks.split_once("Conclusion").unwrap();
    assert!(
        !aks.split(|it: char| !it.is_ascii_alphanumeric())
            .any(|word| word == "n" || word == "47")
    );
    run.says("2 links, from n down to the last q = 11, a number of 4 bits")
        .says("from N = 47 to q = 23. Here N − 1 = 2·q, and the base is b = 2")
        .says("b² − 1 = 3 is coprime to N")
        .says("Step 3, perfect_power, for the last q (the paper's step 1): holds")
        .says("so 11 is prime. That is the last q.")
        .says("So 47 is prime. The first q is (n − 1)/2, so n is a safe prime.");
    check("--explain descent/valid/elliptic-1009.json")
        .says("a = 914 and b = 275")
        .says("x = 866 and y = 534")
        .says("So 79 is prime.")
        .omits("safe");
    feed("--explain --link 2 -", with_a_bad_link())
        .exits(0)
        .says("took 1 of 5 links")
        .says("Link 2 is elliptic")
        .omits("Link 3");
}
