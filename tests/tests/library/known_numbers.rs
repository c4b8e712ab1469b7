//! Vectors from a third implementation, and numbers that have fooled other programs.

use std::fs;

use aks_prover::{Method, Verdict};
use aks_tests::data;
use num_bigint::BigUint;
use serde_json::Value;

use crate::support::{
    METHODS, by, check, plan, proof, prove, prove_and_listen, table, two_to, witness,
};

#[test]
fn thirty_one_has_r_29_and_26_congruences() {
    let certificate = prove(31, &by(Method::Aks));
    let proof = proof(&certificate);
    assert_eq!((proof.r(), proof.congruences().len()), (29, 26));
}

#[test]
fn every_aks_vector_is_reproduced() {
    let mut reproduced = 0;
    for entry in fs::read_dir(data("vectors/valid")).unwrap() {
        let path = entry.unwrap().path();
        let vector: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        if vector["method"] == "aks" || path.ends_with("composite-congruence.json") {
            let ours = prove(vector["n"].as_str().unwrap(), &by(Method::Aks)).to_json();
            let ours: Value = serde_json::from_str(&ours).unwrap();
            assert_eq!(ours, vector, "{path:?}");
            reproduced += 1;
        }
    }
    assert!(reproduced >= 7, "only {reproduced} vectors were found");
}

/// Proves and fully checks the rows whose n is wanted, and counts them.
fn hard_numbers(method: Method, wanted: impl Fn(&BigUint) -> bool) -> usize {
    let mut rows = table("hard-numbers.tsv");
    rows.retain(|row| wanted(&row[0].parse().unwrap()));
    for row in &rows {
        let verdict = check(&prove(&row[0], &by(method)));
        assert_eq!(verdict.to_string(), row[1], "{row:?}");
    }
    rows.len()
}

#[test]
fn every_hard_number_is_right() {
    assert!(hard_numbers(Method::Auto, |_| true) >= 17);
}

#[test]
fn every_hard_number_below_2_to_32_is_right_by_aks() {
    assert!(hard_numbers(Method::Aks, |n| n.bits() <= 32) >= 10);
}

#[test]
fn aks_takes_exact_floors_for_2_to_61_minus_1() {
    let n = two_to(61) - 1u8;
    let order = |r: u32| {
        let base = u32::try_from(&n % r).unwrap();
        let powers = std::iter::successors(Some(base), |power| Some(power * base % r));
        let found = powers.take(r as usize).position(|power| power == 1);
        found.map_or(0, |index| index + 1)
    };
    let r = (2..).find(|&r| order(r) > 3720).unwrap();
    let plan = plan(&n, &by(Method::Aks));
    assert_eq!(plan.r, u64::from(r));
    // r is prime, and lg² n falls short of 61² by less than 2^-53.
    assert_eq!(order(r), r as usize - 1);
    assert_eq!(plan.shifts.len() as u32, ((r - 1) * 61 * 61 - 1).isqrt());
}

#[test]
fn every_pseudoprime_gets_a_witness_without_a_congruence() {
    let rows = table("pseudoprimes.tsv");
    assert!(rows.len() >= 31);
    for row in &rows {
        for method in METHODS.into_iter().filter(|&method| method != Method::Aks) {
            let (certificate, heard) = prove_and_listen(&row[0], &by(method));
            assert_eq!(check(&certificate), Verdict::Composite, "{row:?}");
            assert!(
                heard.plans.is_empty() && heard.congruence_reports().is_empty(),
                "{row:?}: {:?}",
                witness(&certificate)
            );
        }
    }
}
