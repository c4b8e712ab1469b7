//! The `lucas` link is reported, audited and told like the others.

use serde_json::json;

use crate::support::{changed, check, feed};

#[test]
fn the_link_is_told_and_its_classical_test_is_named() {
    let cases: [(_, &[_]); _] = [
        (
            "mersenne-31",
            &[
                "F = q·2^4 = 32, and t = 4.",
                "for ℓ = q. So",
                "As N = 2^5 − 1, this is the Lucas–Lehmer test.",
            ],
        ),
        (
            "mersenne-9689",
            &[
                "which has 9690 bits",
                "for a base that is drawn",
                "N = 2^9689 − 1",
            ],
        ),
        (
            "fermat-65537",
            &["As N = 2^16 + 1, this is a form of Pépin's test."],
        ),
        (
            "proth-2208",
            &[
                "for ℓ = 2.",
                "As N = 3·2^2208 + 1, this is a form of Proth's test.",
            ],
        ),
        (
            "factorial-116",
            &["F = q·2^112·3^55·5^27·7^18·11^10", "Pocklington and Lehmer"],
        ),
        (
            "primorial-89",
            &["F = q·43·47·53·59·…·83", "this is Morrison's test."],
        ),
        ("no-factors-37", &["F = q = 19"]),
    ];
    for (name, phrases) in cases {
        let run = check(&format!("--explain lucas/valid/{name}.json")).exits(0);
        let run = phrases.iter().fold(run, |run, phrase| run.says(phrase));
        run.says("(F − 1)² > N. The checker confirmed 1 such link.")
            .omits("`");
    }
    // With this trace, V_8 = −2 mod 47.
    let mut riesel = changed("lucas/valid/mersenne-31", "/n", json!("47"));
    riesel["links"][0]["factors"][0]["exponent"] = json!(3);
    riesel["links"][0]["trace"] = json!("3");
    feed("--explain -", riesel.to_string())
        .exits(0)
        .says("As N = 3·2^4 − 1, this is Riesel's test.");
}

#[test]
fn a_report_has_the_sizes_and_the_link_that_fails() {
    let report = check("--json lucas/valid/mersenne-2203.json")
        .exits(0)
        .report();
    let descent =
        json!({"links": 1, "bits": 2203, "last_q": "2", "last_bits": 2, "last_method": "aks"});
    assert_eq!(report["descent"], descent);
    check("--link 0 lucas/valid/mersenne-31.json")
        .exits(0)
        .says("audited 1 of 1 link (at 0)");
    let forged = changed(
        "lucas/valid/mersenne-31",
        "/links/0/factors/0/exponent",
        json!(1u64 << 52),
    )
    .to_string();
    assert_eq!(
        feed("--json -", &forged).exits(1).report()["failed"]["link"],
        0
    );
    feed("--explain -", forged)
        .exits(1)
        .says("links: FAILS")
        .omits("Lehmer");
}

#[test]
fn a_long_link_shows_progress_and_heeds_the_time_limit() {
    let n = (num_bigint::BigUint::from(1u8) << 44_497u32) - 1u8;
    let mut long = changed("lucas/valid/mersenne-31", "/n", json!(n.to_string()));
    long["links"][0]["factors"][0]["exponent"] = json!(44_496);
    feed(
        "--progress --step links --time-limit 0.5 -",
        long.to_string(),
    )
    .refuses("ran out in the links step")
    .warns("links of standard input: ");
}
