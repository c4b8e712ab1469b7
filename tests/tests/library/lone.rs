//! The methods that test one congruence: `agrawal` and `congruence`.

use std::fmt::Display;
use std::fs;

use aks_prover::{Certificate, Error, Method, Options, Shard, Step, Verdict};
use aks_schema::Witness;
use aks_tests::data;
use num_bigint::BigUint;
use rayon::prelude::*;

use crate::folder::Folder;
use crate::support::{
    by, check, go_on, number, plan, prove, prove_and_listen, prove_until, quick_plan, two_to,
    witness,
};

fn chosen(r: u64, a: u64) -> Options {
    let mut options = by(Method::Congruence);
    options.congruence = (r, a);
    options
}

/// Whether the congruence holds. If not, the checker must accept it as the witness.
fn holds(n: impl Display, options: &Options) -> bool {
    match aks_prover::prove(&number(&n), options, go_on) {
        Ok(certificate) => {
            assert!(matches!(witness(&certificate), Witness::Congruence { .. }));
            assert_eq!(check(&certificate), Verdict::Composite);
            false
        }
        Err(Error::CongruenceHolds { method, .. }) if method == options.method => true,
        Err(error) => panic!("{n}: {error}"),
    }
}

fn agrawal_is_right_up_to(limit: u32) {
    (2..=limit).into_par_iter().for_each(|n| {
        let is_prime = (2..=n.isqrt()).all(|factor| n % factor != 0);
        assert_eq!(holds(n, &by(Method::Agrawal)), is_prime, "{n}");
    });
}

#[test]
fn agrawal_up_to_2000() {
    agrawal_is_right_up_to(2000);
}

#[test]
#[ignore = "takes seconds"]
fn agrawal_up_to_100000() {
    agrawal_is_right_up_to(100_000);
}

#[test]
fn the_witness_is_the_congruence_that_was_named_and_nothing_comes_before_it() {
    for (n, options, expected) in [
        (1729, by(Method::Agrawal), (11, [1, 1], 1)),
        (36, by(Method::Agrawal), (11, [1, 1], 1)),
        (1729, chosen(5, 2), (5, [-1, 1], 2)),
        (6, chosen(100, u32::MAX.into()), (100, [-1, 1], u32::MAX)),
    ] {
        let (certificate, heard) = prove_and_listen(n, &options);
        let Witness::Congruence { r, f, a, .. } = witness(&certificate) else {
            panic!("{certificate:?}");
        };
        assert_eq!(
            (*r, &f[..], *a),
            (expected.0, &expected.1[..], expected.2.into())
        );
        assert_eq!(check(&certificate), Verdict::Composite);
        assert!(
            heard
                .progress
                .iter()
                .all(|(step, ..)| *step == Step::Congruences)
        );
        assert_eq!(heard.plans, [plan(n, &options)]);
        assert_eq!(heard.plans, [quick_plan(n, &options)]);
    }
}

#[test]
fn a_carmichael_number_passes_where_r_divides_each_p_minus_1() {
    for a in 1..50 {
        assert!(holds(1729, &chosen(3, a)) && holds(1729, &chosen(6, a)));
    }
    assert!(!holds(1729, &chosen(5, 1)));
}

#[test]
fn a_congruence_that_no_witness_may_have_is_refused() {
    for (n, r, a, reason) in [
        (two_to(4), 1, 1, "r must be at least 2"),
        (two_to(4), 5, 0, "a must be from 1 to 4294967295"),
        (two_to(4), 5, 1 << 32, "a must be from 1 to 4294967295"),
        (two_to(4), u64::MAX, 1, "16777216"),
        (two_to(1024), 1 << 24, 1, "r * d * max(64, bits(n))"),
    ] {
        let error = aks_prover::prove(&number(n), &chosen(r, a), go_on).unwrap_err();
        assert!(matches!(error, Error::NoSuchCongruence { .. }), "{error}");
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn the_longest_n_starts_and_can_be_cancelled() {
    let n: BigUint = two_to(65_536) - 3u8;
    let (result, heard) = prove_until(n, &by(Method::Agrawal), |heard| heard.reached(1e-4));
    assert!(matches!(result, Err(Error::Cancelled)), "{result:?}");
    assert_eq!(heard.plans[0].bits, 65_536);
}

#[test]
#[ignore = "takes seconds"]
fn agrawal_past_the_limit_of_a_proof() {
    let prime = two_to(9689) - 1u8;
    assert!(holds(&prime, &by(Method::Agrawal)));
    assert!(!holds(two_to(8209) - 1u8, &by(Method::Agrawal)));
}

#[test]
fn each_congruence_has_its_own_checkpoint_and_may_be_a_shard() {
    let (n, folder) = (two_to(257) - 1u8, Folder::new());
    let all = [by(Method::Agrawal), chosen(7, 2), chosen(7, 3)];
    for options in &all {
        folder.interrupt(&n, options, 0.5);
    }
    for options in &all {
        let (certificate, heard) = prove_and_listen(&n, &folder.with(options));
        assert_eq!((heard.resumed(), heard.notes.len()), (Some((0, 1)), 1));
        assert_eq!(certificate, prove(&n, options));
    }

    let options = folder.with(&chosen(11, 1));
    let shard = Shard { index: 0, count: 2 };
    aks_prover::prove_shard(&number(&n), &options, shard, go_on).unwrap();
    assert_eq!(prove_and_listen(&n, &options).1.resumed(), Some((1, 0)));
}

#[test]
fn the_frozen_samples_resume_to_their_witnesses() {
    for (name, options) in [
        ("agrawal", by(Method::Agrawal)),
        ("congruence", chosen(7, 2)),
    ] {
        let text = fs::read_to_string(data(&format!("checkpoints/1/{name}.json"))).unwrap();
        let expected = Certificate::from_json(&text).unwrap();
        assert_eq!(check(&expected), Verdict::Composite);
        let folder = Folder::copy_of(&data("checkpoints/1"));
        let (certificate, heard) = prove_and_listen(&expected.n, &folder.with(&options));
        assert_eq!((certificate, heard.resumed()), (expected, Some((0, 1))));
    }
}
