//! The conditions of `congruences`.

use crate::{forge, model::Ring, support::*};
use aks_checker::Step::Congruences;

#[test]
fn each_digest_is_checked() {
    let zeros = "0".repeat(64);
    let kummer = vector("valid/kummer-32-bits");
    for valid in [forge::aks(31), forge::bernstein(31, 29, &[2, 3, 4]), kummer] {
        let list = valid["congruences"].as_array().unwrap();
        for i in [0, 1, list.len() - 1] {
            let (a, digest) = (&list[i]["a"], list[i]["sha256"].as_str().unwrap());
            let wrong = valid.with(&format!("/congruences/{i}/sha256"), zeros.as_str());
            let reason = format!("the digest for a = {a} is {digest}, not {zeros}");
            assert_fails_only(&wrong, Congruences, &reason);
        }
    }
}

/// 56052361 = 211·421·631 is a Carmichael number, and its digests are those of the computation.
#[test]
fn each_congruence_holds() {
    let forged = forge::bernstein(56_052_361, 11, &[2]);
    assert_fails(&forged, Congruences, "(X + 2)^n is not X^n + 2");
}

#[test]
fn the_earliest_failure_is_reported() {
    let ring = Ring {
        n: 15,
        r: 2,
        f: forge::CYCLIC,
    };
    let (mut shifts, failing): (Vec<u64>, _) = (1..200).partition(|&a| ring.congruence(a).0);
    assert!(shifts.len() > 10 && failing.len() > 10);
    let first = failing[0];
    shifts.extend(failing);
    let reason = format!("(X + {first})^n is not X^n + {first}");
    assert_fails(&forge::bernstein(15, 2, &shifts), Congruences, &reason);
}

#[test]
fn the_largest_a_may_stand_anywhere() {
    let shifts = [1, u32::MAX.into(), 2];
    assert_passes(&forge::bernstein(65_537, 7, &shifts), Congruences);
}

#[test]
fn the_right_side_is_reduced_by_f() {
    // n < r, r divides n, n mod r is 1, and the constant term passes n.
    for (n, r, a) in [(3, 7, 1), (7, 7, 6), (13, 3, 12), (2, 2, 1), (5, 5, 1000)] {
        for f in [&[-1, 1][..], &[0, 1], &[-4, 1], &[2, -3, 0, 1]] {
            assert_passes(&forge::kummer(n, r, f, &[a]), Congruences);
        }
    }
}
