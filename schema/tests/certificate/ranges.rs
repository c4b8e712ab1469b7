//! The ranges that hold before any step, on both sides of each boundary.

use aks_schema::{Claim, Witness};

use crate::{AKS, BERNSTEIN, CONGRUENCE, FACTOR, KUMMER, PERIODS, POWER, SHAPES, STRONG};
use crate::{accepted, assert_breach, edited, string, text};

#[test]
fn n_is_at_least_2() {
    for name in SHAPES {
        for n in [0, 1] {
            let text = edited(name, &[("n", &string(n))]);
            assert_breach(&text, "n", "neither prime nor composite");
        }
    }
    accepted(&text("aks-2"));
    accepted(&edited(FACTOR, &[("n", &string(2))]));
}

#[test]
fn r_is_at_least_2() {
    let proofs = [AKS, BERNSTEIN, KUMMER].map(|name| (name, "order.r"));
    for (name, place) in proofs.into_iter().chain([(CONGRUENCE, "witness.r")]) {
        accepted(&edited(name, &[(place, "2")]));
        for r in ["0", "1"] {
            assert_breach(&edited(name, &[(place, r)]), place, "at least 2");
        }
    }
}

#[test]
fn every_a_is_at_least_1() {
    for (name, place) in [
        (AKS, "congruences[0].a"),
        (AKS, "congruences[25].a"),
        (BERNSTEIN, "congruences[1].a"),
        (KUMMER, "congruences[0].a"),
        (PERIODS, "congruences[0].a"),
        (CONGRUENCE, "witness.a"),
    ] {
        accepted(&edited(name, &[(place, "1")]));
        assert_breach(&edited(name, &[(place, "0")]), place, "at least 1");
    }
}

#[test]
fn f_is_monic_and_not_constant() {
    for (name, place) in [(KUMMER, "order.f"), (CONGRUENCE, "witness.f")] {
        accepted(&edited(name, &[(place, "[0,1]")]));
        for f in ["[]", "[1]", "[1,0]", "[1,2]", "[1,-1]", "[-1,1,0]"] {
            let reason = "at least two entries, the last of them 1";
            assert_breach(&edited(name, &[(place, f)]), place, reason);
        }
    }
}

#[test]
fn the_f_of_periods_is_monic_of_degree_2_or_more() {
    accepted(&edited(PERIODS, &[("order.f", r#"["0","0","1"]"#)]));
    for f in ["[]", r#"["1","1"]"#, r#"["1","1","0"]"#, r#"["1","1","2"]"#] {
        let reason = "at least three entries, the last of them \"1\"";
        assert_breach(&edited(PERIODS, &[("order.f", f)]), "order.f", reason);
    }
}

#[test]
fn values_mod_n_are_below_n() {
    let n = string("50000000000000000000000");
    for (name, place) in [
        (AKS, "gcd[0].product"),
        (BERNSTEIN, "gcd[1].product"),
        (KUMMER, "gcd[1].product"),
        (KUMMER, "order.inverse[0]"),
        (KUMMER, "order.inverse[2]"),
        (PERIODS, "gcd[0].product"),
        (PERIODS, "order.f[0]"),
        (PERIODS, "order.f[5]"),
    ] {
        let with = |value| edited(name, &[("n", &n), (place, &string(value))]);
        // As plain text, "9" would come after n and "100…" before it.
        for below in ["0", "9", "49999999999999999999999"] {
            accepted(&with(below));
        }
        for value in [
            "50000000000000000000000",
            "50000000000000000000001",
            "100000000000000000000000",
        ] {
            assert_breach(&with(value), place, "a value mod n must be below n");
        }
    }
}

/// These make a certificate invalid, which only a step may say.
#[test]
fn false_claims_are_left_to_the_checker() {
    for (name, place, value) in [
        (POWER, "witness.root", "\"0\""),
        (FACTOR, "witness.factor", "\"99999999999999999999\""),
        (STRONG, "witness.base", "\"99999999999999999999\""),
        (AKS, "gcd[0].gcd", "\"31\""),
        (AKS, "order.powers[0].residue", "29"),
        (AKS, "perfect_power", "[]"),
        (AKS, "gcd", "[]"),
        (KUMMER, "order.inverse", "[]"),
        (PERIODS, "order.inverse", "[\"101\"]"),
        (KUMMER, "congruences", "[]"),
        (KUMMER, "bound.k", "9007199254740991"),
    ] {
        let written = accepted(&edited(name, &[(place, value)])).to_json();
        let mut written = serde_json::from_str(&written).unwrap();
        assert_eq!(crate::at(&mut written, place).to_string(), value);
    }
}

#[test]
fn a_certificate_built_in_code_meets_the_same_rules() {
    let mut certificate = accepted(&text(CONGRUENCE));
    assert_eq!(certificate.validate(), Ok(()));
    let Claim::Composite {
        witness: Witness::Congruence { f, .. },
    } = &mut certificate.claim
    else {
        panic!("the vector has a congruence as its witness");
    };
    f[0] = i64::MIN;
    assert_eq!(
        certificate.validate().unwrap_err().to_string(),
        "the size of a coefficient of f is 9223372036854775808, past the limit of 2147483647"
    );
}
