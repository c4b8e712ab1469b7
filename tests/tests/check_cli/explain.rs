//! `--explain` tells the proof in its own numbers, and says only what was checked.

use aks_tests::{data, prover, run};
use serde_json::json;

use crate::support::{Finished, STEPS, changed, check, composite, feed};

fn explain(arguments: &str) -> Finished {
    check(&format!("--explain {arguments}"))
}

#[track_caller]
fn says_all(run: Finished, phrases: &[&str]) -> Finished {
    phrases.iter().fold(run, |run, phrase| run.says(phrase))
}

#[test]
fn a_student_can_follow_31_with_a_pencil() {
    let phrases = [
        "5² = 25 < 31 < 36 = 6² and 3³ = 27 < 31 < 64 = 4³",
        "Mod 29, each power of 31 is 2 times the one before, so they run 2, 4, 8, 16, 3, 6,",
        "31^14 = 28 and 31^4 = 16 (mod 29)",
        "the order is 28, which exceeds lg² 31 ≈ 4.954² ≈ 24.54",
        "rules out every r up to 25",
        "mod 26 the order is 4 (5, 25, 21 and 1); mod 27 the order is 9 (4, 16, 10,",
        "mod 28 the order is 6 (3, 9, 27, 25, 19 and 1).",
        "φ(29) = 28, and √28 · lg 31 ≈ 5.292 · 4.954 ≈ 26.22. The exact floor is 26",
        "the integers from 2 to 29",
        "(X + a)^31 = X² + a for a = 1, 2, …, 26",
        "1, 31, 465 = 15·31, 4495 = 145·31",
        "So 31 is prime.",
    ];
    let run = says_all(explain("valid/aks-31.json").exits(0), &phrases);
    assert_eq!(run.last_line(), check("valid/aks-31.json").last_line());
    let mut prose = run.stdout.lines().filter(|line| line.starts_with(' '));
    assert!(prose.all(|line| line.chars().count() <= 80));
    run.omits("`");
}

#[test]
fn the_theorem_is_stated_and_steps_are_called_by_name() {
    for (name, is_refined) in [
        ("aks-31", false),
        ("bernstein-32-bits", true),
        ("kummer-32-bits", true),
    ] {
        let run = explain(&format!("valid/{name}.json"))
            .says("let the order of n mod r exceed lg² n")
            .says("for every a from 1 to ⌊√φ(r) · lg n⌋. Then n is prime.");
        assert_eq!(
            run.stdout.contains("This proof uses a refinement"),
            is_refined
        );
        let (steps, _) = run.stdout.split_once("Conclusion").unwrap();
        let prose = steps.lines().filter(|line| line.starts_with(' '));
        let words: Vec<_> = prose.flat_map(str::split_whitespace).collect();
        for pair in words
            .windows(2)
            .filter(|pair| pair[0].to_lowercase().starts_with("step"))
        {
            assert!(!pair[1].starts_with(char::is_numeric), "{pair:?}");
        }
    }
    explain("valid/composite-factor.json").omits("theorem");
}

#[test]
fn every_method_and_witness_is_told_in_its_own_numbers() {
    let cases: [(_, &[_]); _] = [
        (
            "aks-2",
            &["No number lies between 1 and 2", "so 2 is prime"],
        ),
        (
            "aks-29",
            &[
                "29 is at most r = 41",
                "2 to 28",
                "tried every possible factor",
            ],
        ),
        (
            "bernstein-32-bits",
            &[
                "12 = r − 1",
                "C(152, 5) · C(5, 5) · C(153, 6)",
                "2850 numbers",
            ],
        ),
        (
            "kummer-32-bits",
            &["f = y − 2", "As X^31 = 2", "e = 123066718", "m = r·s = 124"],
        ),
        (
            "kummer-degree-3",
            &["f = y³ + y − 3", "p = 7 and 31", "modulo X^651 + X^217 − 3"],
        ),
        (
            "composite-factor",
            &["561 = 3 · 187", "So 561 is composite"],
        ),
        ("composite-power", &["1194649 = 1093²"]),
        (
            "composite-strong",
            &["t = 1, u = 1607515875 and b = 11", "2129160099"],
        ),
        (
            "composite-congruence",
            &["74513 = 283·263 + 84", "is not X^84 + 1"],
        ),
        (
            "composite-congruence-even",
            &["modulo X^6 + X³ + 2", "(X + 7)^100"],
        ),
    ];
    for (name, phrases) in cases {
        let run = explain(&format!("valid/{name}.json")).exits(0);
        says_all(run, phrases).omits("not checked");
    }
}

/// PARI gave the polynomials of this test and the next.
#[test]
fn a_small_congruence_is_shown_squaring_by_squaring() {
    let phrases = [
        "In binary, 31 is 11111.",
        "(X + 2)³ = X³ + 6·X² + 12·X + 8 (X + 2)^7 = X^7 + 14·X^6 + 22·X^5 + X^4 + 2·X³ +",
        "(X + 2)^31 = X² + 2 With a pencil",
    ];
    says_all(
        explain("--congruence 2 valid/aks-31.json").exits(0),
        &phrases,
    );
    explain("valid/aks-31.json").omits("In binary");
    explain("--congruence 2 valid/bernstein-32-bits.json")
        .exits(0)
        .omits("In binary");
}

#[test]
fn a_failed_congruence_shows_both_sides_or_their_first_differences() {
    let mut forged = changed("valid/aks-31", "/n", json!("561"));
    forged["order"]["r"] = json!(7);
    feed("--explain --congruence 1 -", forged.to_string())
        .exits(1)
        .says("(X + 1)^561 = 511·X^6 + 203·X^5 + 306·X^4 + 203·X³ + 511·X² + 256·X + 256")
        .says("The right side is X^561 + 1 = X + 1. They differ in 7 of the 7");
    explain("valid/composite-congruence.json")
        .says(
            "263 of the 263 coefficients: the constant term is 54070 against 1, that of X is 51917",
        )
        .omits("In binary");
    explain("valid/composite-congruence-even.json")
        .says("= 68·X^5 + 69·X^4 + 8·X³ + 62·X² + 56·X + 81 That is the left side.")
        .says("X^100 + 7 = 43·X^4 + 14·X + 7.");
}

#[test]
fn periods_is_told_with_its_degree_and_its_polynomial() {
    let phrases = [
        "Lenstra and Pomerance",
        "f = X^6 + 100·X^5 + 3·X^4 + 5·X² + 99·X + 1, so d = 6",
        "(ℓ = 2 and 3)",
        "s = 11 congruences, so m = s and t = g = d = 6",
        "with up to 6 coefficients",
        "by the periods method (d = 6, 11 congruences)",
    ];
    says_all(explain("periods/valid/periods-101.json").exits(0), &phrases);
    explain("--congruence 1 periods/valid/periods-101.json")
        .says("(X + 1)^101 = 86·X^5 + 46·X^4 + 64·X³ + 77·X² + 73·X + 93");
    explain("--step order periods/valid/periods-64-bits.json").says("f = X^47 + X^46 + … + 1844");
    explain("lucas/valid/two-links-to-periods.json")
        .exits(0)
        .says("f(X^101) = 0")
        .says("So 58153 is prime.");
    for step in STEPS {
        explain(&format!("--step {step} periods/invalid"))
            .omits("So n is")
            .omits("panicked")
            .says(&format!("{step}: holds"));
    }
}

#[test]
fn every_small_number_can_be_explained_by_every_method() {
    let numbers: String = (2..=130).map(|n| format!("{n}\n")).collect();
    let scratch = crate::support::Scratch::new();
    scratch.write("numbers.txt", numbers);
    for method in ["aks", "bernstein", "kummer"] {
        let options = ["-q", "--method", method, "--file", "numbers.txt"];
        let proved = run(prover().current_dir(scratch.path()).args(options));
        let run = feed("--explain -", proved.stdout).exits(0);
        assert_eq!(run.stdout.matches("\nConclusion\n").count(), 129);
        run.says("129 proved (31 prime, 98 composite)");
    }
}

#[test]
fn long_numbers_are_shortened() {
    let root = format!("1{}", "0".repeat(50));
    let witness = json!({"kind": "power", "root": root, "exponent": 3});
    let cube = composite(format!("1{}", "0".repeat(150)), witness);
    feed("--explain -", cube.to_string())
        .exits(0)
        .says("n = 100000000000…000000000000 (151 digits)")
        .says("n = m³, where m = 100000000000…000000000000 (51 digits)")
        .omits(&root);
}

#[test]
fn an_invalid_certificate_is_told_up_to_where_it_breaks() {
    let forged = changed("valid/aks-31", "/order/order", json!(14));
    let phrases = [
        "Step 2, perfect_power (the paper's step 1): holds",
        "Step 3, order (the paper's step 2): FAILS",
        "breaks here: the order of n mod 29 is 28, not 14.",
        "Step 4, bound (the paper's steps 4 and 5): not checked Step 5, gcd (the paper's step 3): \
         not checked Step 6, congruences (the paper's step 5): not checked",
        "it proves nothing",
    ];
    says_all(feed("--explain -", forged.to_string()).exits(1), &phrases)
        .omits("Here r = 29")
        .omits("31 is prime");
}

#[test]
fn every_forged_vector_shows_one_break_with_any_step_alone() {
    let count = std::fs::read_dir(data("vectors/invalid")).unwrap().count() - 1;
    let run = explain("invalid").exits(1).omits("proved that");
    assert_eq!(run.stdout.matches(": FAILS\n").count(), count);
    assert_eq!(run.stdout.matches("breaks here").count(), count);
    // A step that holds is told although the others, which it must not rely on, are wrong.
    for step in STEPS {
        let run = explain(&format!("--step {step} invalid")).exits(1);
        run.says(&format!("{step}: holds"))
            .omits("So n is")
            .omits("panicked");
    }
}

#[test]
fn an_audit_tells_only_its_own_steps() {
    let mut forged = changed("valid/aks-31", "/order/phi", json!(77));
    forged["gcd"][0]["count"] = json!(77);
    feed("--explain --step bound -", forged.to_string())
        .exits(0)
        .says("step 2): not checked Step 4, bound (the paper's steps 4 and 5): holds")
        .says("φ(29) = 28")
        .omits("77");
    explain("--congruence 12 invalid/aks-digest.json")
        .exits(0)
        .says("step 5): those selected hold")
        .says("took 1 of 26")
        .says("X² + a for a = 12.");
    explain("--shard 40/50 valid/aks-31.json")
        .exits(0)
        .says("step 5): none selected")
        .omits("multiplied out");
}

#[test]
fn nothing_is_told_of_a_certificate_that_was_not_checked() {
    explain("--expect composite valid/aks-31.json")
        .exits(1)
        .omits("Step");
    explain("--time-limit 1e-9 valid/aks-31.json")
        .refuses("time limit")
        .omits("holds");
}
