//! The method `periods`.

use std::fs;
use std::time::Duration;

use aks_prover::{Certificate, Error, Method, Note, Options, Shard, Step, Verdict};
use aks_schema::{Proof, Witness};
use aks_tests::data;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::folder::{Folder, edit, reseal, seal, sha256};
use crate::support::{
    PRIME_32, at_least, by, check, go_on, number, on_threads, plan, proof, prove, prove_and_listen,
    prove_until, quick_plan, random_prime, two_to, witness,
};

fn periods() -> Options {
    by(Method::Periods)
}

fn read(path: &str) -> Certificate {
    Certificate::from_json(&fs::read_to_string(data(path)).unwrap()).unwrap()
}

fn degree(certificate: &Certificate) -> u64 {
    match proof(certificate) {
        Proof::Periods(steps) => steps.order.f.len() as u64 - 1,
        other => panic!("{}: by {}", certificate.n, other.method()),
    }
}

/// A directory with a plan and no work. It makes the prover follow that plan, if it is sound.
fn folder_with_plan(n: &str, pairs: &[(u64, u64)], bound: &Value) -> Folder {
    let header = json!({
        "request": {"n": n, "method": "periods", "min_congruences": 1},
        "plan": {
            "method": "periods", "r": 1, "f": [], "periods": pairs,
            "shifts": [[1, bound["count"]]], "c": bound["c"], "k": bound["k"],
        },
        "content": {"kind": "finished"},
    });
    let folder = Folder::new();
    let request = format!("{}-periods-1", &sha256(n)[..16]);
    let request = folder.path().join(request);
    fs::create_dir(&request).unwrap();
    let file = seal("aks-checkpoint/1", &header, &[]);
    fs::write(request.join("0123456789abcdef.done"), file).unwrap();
    folder
}

#[test]
fn with_the_plan_of_a_vector_it_writes_that_vector() {
    for (name, pairs) in [
        ("2", &[(3, 2)][..]),
        ("101", &[(3, 2), (7, 3)]),
        ("657383", &[(3, 2), (31, 5)]),
        ("32-bits", &[(3, 2), (13, 3), (61, 5)]),
        ("64-bits", &[(283, 47)]),
    ] {
        let expected = read(&format!("vectors/periods/valid/periods-{name}.json"));
        let vector: Value = serde_json::from_str(&expected.to_json()).unwrap();
        let folder = folder_with_plan(expected.n.as_str(), pairs, &vector["bound"]);
        let (certificate, heard) = prove_and_listen(&expected.n, &folder.with(&periods()));
        assert_eq!((&heard.plans[0].periods[..], heard.notes), (pairs, vec![]));
        assert_eq!(certificate, expected, "{name}");
    }
}

fn prove_seeded_primes(lengths: impl IntoParallelIterator<Item = u64>) {
    lengths.into_par_iter().for_each(|bits| {
        let certificate = prove(random_prime(bits, 24), &periods());
        assert_eq!(proof(&certificate).method(), "periods");
        assert_eq!(check(&certificate), Verdict::Prime);
    });
}

#[test]
fn a_few_seeded_primes() {
    prove_seeded_primes([16, 17, 24, 32, 33]);
}

#[test]
#[ignore = "takes seconds"]
fn periods_proves_30_seeded_primes_of_16_to_64_bits() {
    prove_seeded_primes(Vec::from_iter((0..30).map(|i| 16 + 48 * i / 29)));
}

#[test]
fn a_plan_has_the_pairs_and_the_sizes_of_the_proof() {
    for n in [2, 3, 101, PRIME_32] {
        let (plan, certificate) = (plan(n, &periods()), prove(n, &periods()));
        assert_eq!(plan, quick_plan(n, &periods()));
        assert_eq!((plan.method, plan.r, plan.f.len()), (Method::Periods, 1, 0));
        assert!(plan.periods.iter().all(|(r, q)| r % q == 1));
        let d: u64 = plan.periods.iter().map(|(_, q)| q).product();
        assert_eq!(d, degree(&certificate));
        assert_eq!(plan.shifts.len(), proof(&certificate).congruences().len());
    }
}

#[test]
fn an_n_that_needs_too_many_congruences_is_refused() {
    for n in [random_prime(512, 1), two_to(521) - 1u8] {
        let error = aks_prover::prove(&number(&n), &periods(), go_on).unwrap_err();
        let Error::OutOfReach { alternative, .. } = error else {
            panic!("{error}");
        };
        assert_eq!(alternative, Some(Method::Kummer));
        assert!(error.to_string().contains("more than 16384 congruences"));
    }
}

#[test]
fn min_congruences_is_met_if_n_has_as_many_residues() {
    let certificate = prove(101, &at_least(101, Method::Periods));
    assert_eq!(proof(&certificate).congruences().len(), 101);
    assert_eq!(check(&certificate), Verdict::Prime);
    let (certificate, heard) = prove_and_listen(101, &at_least(102, Method::Periods));
    assert_eq!(proof(&certificate).method(), "aks");
    assert!(matches!(heard.notes[..], [Note::Fallback { .. }]));
}

#[test]
fn composites_that_pass_the_screen_get_a_witness() {
    // All eight bases of `screen` are liars for each p·(2p − 1).
    for p in [1_469_131u128, 37_763_227, 8_722_086_799, 8_770_146_247] {
        let (certificate, heard) = prove_and_listen(p * (2 * p - 1), &periods());
        assert!(heard.progress.iter().any(|(step, ..)| *step == Step::Order));
        assert!(matches!(witness(&certificate), Witness::Strong { .. }));
        assert_eq!(check(&certificate), Verdict::Composite);
    }
}

#[test]
fn a_checkpoint_that_slanders_a_prime_leaves_it_undecided() {
    let folder = Folder::new();
    prove(101, &folder.with(&periods()));
    edit(&folder.only("done"), |bytes| {
        reseal(bytes, |_, body| body[4] = 0);
    });
    let (result, _) = prove_until(101, &folder.with(&periods()), |_| false);
    assert!(matches!(result, Err(Error::NoWitness)), "{result:?}");
}

#[test]
fn threads_interruptions_and_shards_change_no_byte() {
    let expected = on_threads(1, || prove(PRIME_32, &periods()));
    assert_eq!(on_threads(5, || prove(PRIME_32, &periods())), expected);
    let s = proof(&expected).congruences().len() as u64;

    let folder = Folder::new();
    folder.interrupt(PRIME_32, &periods(), 0.5 / s as f64);
    let (certificate, heard) = prove_and_listen(PRIME_32, &folder.with(&periods()));
    assert_eq!((&certificate, heard.resumed()), (&expected, Some((0, 1))));
    assert!(
        heard
            .congruence_reports()
            .iter()
            .any(|&(done, _)| done == 1.0)
    );

    let folder = Folder::new();
    let mut options = folder.with(&periods());
    options.save_interval = Duration::from_millis(5);
    for index in [2, 0, 1] {
        let shard = Shard { index, count: 3 };
        aks_prover::prove_shard(&number(PRIME_32), &options, shard, go_on).unwrap();
    }
    let (certificate, heard) = prove_and_listen(PRIME_32, &options);
    assert_eq!((certificate, heard.resumed()), (expected, Some((s, 0))));
    assert_eq!(heard.congruence_reports(), []);
}

#[test]
fn the_frozen_sample_resumes_to_its_certificate() {
    let expected = read("checkpoints/1/periods.json");
    assert_eq!(check(&expected), Verdict::Prime);
    let folder = Folder::copy_of(&data("checkpoints/1"));
    let (certificate, heard) = prove_and_listen(&expected.n, &folder.with(&periods()));
    assert_eq!((heard.resumed(), heard.notes.len()), (Some((5, 1)), 1));
    assert_eq!(certificate, expected);
}
