//! Wrong steps, broken files and limits.

use aks_prover::foreign::{Error, Format};
use num_bigint::BigUint;

use crate::support::*;

#[track_caller]
fn assert_wrong(text: &str, reason: &str) {
    let error = heard(text, Format::Aks, true).0.unwrap_err();
    assert!(matches!(error, Error::Wrong { .. }), "{error}");
    assert_contains(&error.to_string(), reason);
}

#[track_caller]
fn assert_refused(text: &str, reason: &str) {
    let error = heard(text, Format::Aks, true).0.unwrap_err();
    assert!(!matches!(error, Error::Wrong { .. }), "{error}");
    assert_contains(&error.to_string(), reason);
}

#[test]
fn a_wrong_step_is_refused_by_its_number() {
    for (name, old, new, reason) in [
        (
            "format-4.out",
            "S=$18",
            "S=$1A",
            "step 1 is wrong: S does not divide N - 1",
        ),
        (
            "format-4.out",
            "S=$18",
            "S=$3",
            "step 1 is wrong: S must be even",
        ),
        (
            "format-4.out",
            "B=$2",
            "B=$1",
            "step 1 is wrong: B is not in 2..N-1",
        ),
        (
            "format-4.out",
            "Q=$5",
            "Q=0",
            "step 2 is wrong: Q is not in 1..N-1",
        ),
        (
            "format-4.out",
            "W=-$6A1",
            "W=$6A1",
            "step 3 is wrong: S does not divide N + 1 - W",
        ),
        (
            "format-4.out",
            "T=$68E",
            "T=$1068E",
            "step 3 is wrong: T is not below N",
        ),
        (
            "format-4.out",
            "A=-$3C8",
            "A=-$13C8",
            "step 4 is wrong: A, B and J must be at most N/2",
        ),
        (
            "format-3.out",
            "S$=4",
            "S$=6",
            "step 2 is wrong: S * R is not N + 1",
        ),
        (
            "format-3.out",
            "S$=19F0",
            "S$=29F0",
            "step 4 is wrong: the size of the curve is not within",
        ),
        (
            "curves.gp",
            "-22, 9459152",
            "-22, 4729576",
            "step 2 is wrong: its N is not the q of the step before",
        ),
        (
            "minus-one.gp",
            "65147",
            "65149",
            "step 1 is wrong: one of its primes is no prime factor",
        ),
        (
            "minus-one.gp",
            ", 31757755568855353",
            "",
            "step 2 is wrong: too little of N - 1",
        ),
        (
            "mixed.txt",
            "X  1927642684",
            "X  1",
            "block 1 (line 7) is wrong: (X, Y) is not on the curve",
        ),
        (
            "lucas.txt",
            "Q[11] 2931542417\n",
            "",
            "the Q are not all the primes of N - 1",
        ),
        ("bls5.txt", "Q[3] 3998741\n", "", "too little of N - 1"),
    ] {
        assert_wrong(&edited(name, old, new), reason);
    }
}

#[test]
fn a_wrong_step_that_is_copied_fails_as_the_same_link() {
    for (name, old, new, link) in [
        ("format-4.out", "Q=$5", "Q=$4", 1),
        ("format-4.out", "J=-$D8000", "J=-$D8001", 2),
        ("curves.gp", "1568796679, 0", "1568796679, 1", 3),
        ("maurer.txt", "A 5", "A 4", 2),
        ("shawe-taylor.txt", "A 459403419419", "A 1", 2),
    ] {
        let conversion = convert(&edited(name, old, new), Format::Aks).unwrap();
        assert_contains(
            &check(&conversion.text).unwrap_err().error.to_string(),
            &format!("link {link}"),
        );
    }
}

#[test]
fn what_no_checker_will_see_is_tested_here() {
    // The bases of a step that gets a trace, a step without a link, and one after that.
    assert_wrong(
        &edited("lucas.txt", "A 3", "A 4"),
        "a base does not have the order",
    );
    assert_wrong(
        &edited("bls5.txt", "A[0] 5", "A[0] 4"),
        "a base does not have the order",
    );
    assert_wrong(
        &edited(
            "cube-root.gp",
            "147573952589676412931, 2,",
            "147573952589676412931, 1,",
        ),
        "step 2 is wrong",
    );
    // Blocks that nothing needs.
    for (block, reason) in [
        ("Type Small;N 3825123056546413051", "N is not prime"),
        ("Type BLS3;N 23;Q 11;A 2", "its base or its Lucas sequence"),
        (
            "Type BLS15;N 13;Q 7;LP 1;LQ 1",
            "its base or its Lucas sequence",
        ),
        (
            "Type ECPP;N 1811;A 0;B 1;M 1826;Q 83;X -1;Y 0",
            "the cofactor times the point is not finite",
        ),
        (
            "Type ECPP;N 1811;A 3;B 1;M 1826;Q 83;X 0;Y 1",
            "the point does not have the order",
        ),
        (
            "Type ECPP;N 1811;A 0;B 0;M 1826;Q 83;X 1;Y 1",
            "the curve is singular",
        ),
    ] {
        assert_wrong(
            &mpu(31, block),
            &format!("block 1 (line 4) is wrong: {reason}"),
        );
    }
}

#[test]
fn a_composite_that_is_taken_for_a_prime_is_refused() {
    let none = "a number that it takes for a prime is none";
    assert_wrong("1", none);
    assert_wrong("3825123056546413051", none);
    assert_wrong(&mpu(19, "Type Pocklington;N 19;Q 9;A 2"), none);
    assert_wrong(
        &edited("lucas.txt", "Q[2] 3\nQ[3] 5", "Q[2] 15\nQ[3] 2"),
        none,
    );
    assert_wrong(&mpu((1u128 << 67) - 1, ""), none);
    assert!(matches!(convert("0\n", Format::Aks), Err(Error::Composite)));
}

#[test]
fn a_broken_file_is_refused_with_the_place() {
    for (name, old, new, reason) in [
        (
            "format-4.out",
            "TestCount=4",
            "TestCount=3",
            "it is 3, but the file has 4 steps",
        ),
        (
            "format-4.out",
            "TestCount=4",
            "TestCount=4000000000",
            "so it seems cut short",
        ),
        (
            "format-4.out",
            "TestCount=4",
            "TestCount=-1",
            "line 3: \"-1\" is no value for TestCount",
        ),
        (
            "format-4.out",
            "Format=4",
            "Format=2",
            "only 3 and 4 can be read",
        ),
        (
            "format-4.out",
            "[2]",
            "[3]",
            "line 12: expected the section [2]",
        ),
        (
            "format-4.out",
            "B=$2",
            "B=$2\nB=$3",
            "line 11: \"B\" is repeated",
        ),
        (
            "format-4.out",
            "Q=$5",
            "Q=$5\nT=1",
            "line 15: \"T\" does not belong in step 2",
        ),
        (
            "format-4.out",
            "Q=$5",
            "Q=$5\u{1b}",
            "line 14: \"$5\\u{1b}\" is not a number",
        ),
        (
            "format-3.out",
            "Type=2",
            "Type=7",
            "step 2: there is no Type 7",
        ),
        ("curves.gp", "-22,", "-22", "line 1: expected \",\""),
        ("mixed.txt", "Version 1.0", "Base 16", "line 2: expected"),
        ("mixed.txt", "BLS15", "BLS16", "there is no Type \"BLS16\""),
        ("mixed.txt", "LP 2\n", "", "LP is missing"),
        ("bls5.txt", "Q[2]", "Q[4]", "does not belong in block 1"),
    ] {
        assert_refused(&edited(name, old, new), reason);
    }
    assert_refused(
        &sample("format-4.out").repeat(2),
        "a second certificate starts here",
    );
    assert_refused(
        &(sample("mixed.txt") + "\n").repeat(2),
        "a second certificate starts here",
    );
    assert_refused(&sample("curves.gp").repeat(2), "line 2: expected the end");
    for text in ["", "2^127 - 1", "[section]\nN=7\n"] {
        assert!(matches!(convert(text, Format::Aks), Err(Error::Unknown)));
    }
}

/// The exception is a start that is itself a whole and right certificate of the same n.
#[test]
fn every_start_of_a_file_is_an_error() {
    for name in SAMPLES {
        let (text, n) = (sample(name), proved(&sample(name)).n);
        let last_line = text.trim_end().rfind('\n').unwrap_or(text.trim_end().len());
        for end in 0..text.trim_end().len() {
            match convert(&text[..end], Format::Aks) {
                Ok(conversion) => {
                    assert_eq!(check(&conversion.text).unwrap().n, n);
                    let ends_small = ["maurer.txt", "shawe-taylor.txt"].contains(&name);
                    assert!(end > last_line || ends_small, "{name}, {end}");
                }
                Err(error) => assert!(
                    !matches!(error, Error::Wrong { .. }),
                    "{name}, {end}: {error}"
                ),
            }
        }
    }
}

#[test]
fn cycles_and_limits_are_refused_at_once() {
    let own_q = mpu(3, "Type BLS15;N 3;Q 3;LP 1;LQ 2");
    assert_wrong(&own_q, "2Q does not divide N + 1");
    let cycle = "Type ECPP;N 7;A 0;B 1;M 12;Q 12;X 0;Y 1";
    assert_wrong(&mpu(7, cycle), "the size of the curve is Q itself");
    let upwards = "Type ECPP;N 5;A 0;B 1;M 10;Q 5;X 0;Y 1";
    assert_wrong(&mpu(5, upwards), "could form a cycle");

    let past = BigUint::from(1u8) << 65_536;
    assert_refused(
        &mpu(&past, ""),
        "line 3: a number is past the limit of 65536 bits",
    );
    assert_refused(
        &mpu("9".repeat(10_000_000), ""),
        "past the limit of 65536 bits",
    );
    assert_refused(
        &mpu(past - 1u8, ""),
        "65536 bits that are left are past the limit",
    );
    assert_refused(
        &mpu(7, &"Type Small;N 7;".repeat(5_000)),
        "the count of steps",
    );
    assert_refused(
        &format!("[7, [{}2]]", "2, ".repeat(20_000)),
        "the count of primes",
    );
    assert_refused(
        &"[7, [[3, 2, ".repeat(100_000),
        "the depth of the certificate",
    );
    let keys: String = (0..20_000).map(|i| format!("A[{i}] 2;")).collect();
    assert_refused(&mpu(7, &format!("Type BLS5;{keys}")), "the count of keys");
    assert_refused(
        &(sample("lucas.txt") + &" ".repeat(64 << 20)),
        "the size of the text",
    );
}
