//! Shares of the congruences, in one directory.

use std::time::Duration;

use aks_prover::{Error, Method, Options, Shard, Verdict};

use crate::folder::Folder;
use crate::support::{
    FAILS_A_CONGRUENCE, Heard, PRIME_32, PRIME_128, at_least, by, check, number, on_threads, plan,
    prove, prove_and_listen,
};

fn do_shard(n: u128, options: &Options, index: u64, count: u64) -> Heard {
    let (result, heard) = Heard::during(
        |_| false,
        |hear| aks_prover::prove_shard(&number(n), options, Shard { index, count }, hear),
    );
    result.unwrap();
    heard
}

/// Assembles the certificate, and makes sure of the bytes of a plain run.
fn assemble(n: u128, options: &Options, folder: &Folder) -> Heard {
    let (certificate, heard) = prove_and_listen(n, &folder.with(options));
    assert_eq!(certificate.to_json(), prove(n, options).to_json());
    heard
}

#[test]
fn shards_at_once_leave_nothing_to_compute() {
    for (n, mut options) in [
        (101, by(Method::Aks)),
        (PRIME_32.into(), by(Method::Bernstein)),
        (PRIME_128, at_least(6, Method::Kummer)),
    ] {
        // Each saves all the time, while the others start and read.
        options.save_interval = Duration::ZERO;
        let folder = Folder::new();
        let shared = &folder.with(&options);
        std::thread::scope(|scope| {
            // Shard 0 runs twice, as when a scheduler has lost sight of it.
            for index in [0, 1, 2, 3, 0] {
                scope.spawn(move || on_threads(2, || do_shard(n, shared, index, 4)));
            }
        });
        let heard = assemble(n, &options, &folder);
        let s = heard.plans[0].shifts.len() as u64;
        assert_eq!((heard.resumed(), heard.notes.len()), (Some((s, 0)), 1));
        assert_eq!(heard.congruence_reports(), []);
    }
}

#[test]
fn a_shard_does_the_positions_of_its_index() {
    let (folder, options) = (Folder::new(), by(Method::Aks));
    do_shard(31, &folder.with(&options), 1, 10);
    let bytes = std::fs::read(folder.only("done")).unwrap();
    let body = bytes.splitn(3, |&byte| byte == b'\n').last().unwrap();
    let shifts: Vec<u8> = body.chunks(37).map(|record| record[3]).collect();
    assert_eq!(shifts, [2, 12, 22]);
}

#[test]
fn only_what_is_missing_is_computed_whatever_the_counts_were() {
    let (folder, options) = (Folder::new(), by(Method::Aks));
    // Of the 26 positions, 13 are even and 4 more are odd multiples of 3.
    do_shard(31, &folder.with(&options), 0, 2);
    assert_eq!(
        do_shard(31, &folder.with(&options), 0, 3).resumed(),
        Some((5, 0))
    );
    let heard = assemble(31, &options, &folder);
    assert_eq!(heard.resumed(), Some((17, 0)));
    assert_eq!(heard.congruence_reports()[0], (17.0 / 26.0, 17.0 / 26.0));
}

#[test]
fn a_cancelled_shard_keeps_its_state_while_others_run() {
    let (folder, options) = (Folder::new(), at_least(4, Method::Kummer));
    let shared = folder.with(&options);
    let count = plan(PRIME_128, &options).shifts.len() as u64;
    let (result, _) = Heard::during(
        |heard| heard.reached(0.5),
        |hear| {
            aks_prover::prove_shard(&number(PRIME_128), &shared, Shard { index: 1, count }, hear)
        },
    );
    assert!(matches!(result, Err(Error::Cancelled)));
    assert_eq!(do_shard(PRIME_128, &shared, 0, count).resumed(), None);
    assert_eq!(
        do_shard(PRIME_128, &shared, 1, count).resumed(),
        Some((0, 1))
    );
    assert_eq!(
        assemble(PRIME_128, &options, &folder).resumed(),
        Some((2, 0))
    );
}

#[test]
fn min_congruences_gives_every_shard_work_and_a_spare_shard_has_none() {
    let (folder, options) = (Folder::new(), at_least(16, Method::Kummer));
    let shared = folder.with(&options);
    for index in 0..16 {
        assert!(do_shard(PRIME_128, &shared, index, 16).reached(0.0));
    }
    let spare = do_shard(PRIME_128, &Folder::new().with(&options), 9999, 10_000);
    assert_eq!(spare.congruence_reports(), []);
    assert_eq!(
        assemble(PRIME_128, &options, &folder).congruence_reports(),
        []
    );
}

#[test]
fn a_shard_that_finds_a_failure_makes_the_verdict_composite() {
    let (n, options) = (FAILS_A_CONGRUENCE.into(), by(Method::Aks));
    assert_eq!(check(&prove(n, &options)), Verdict::Composite);

    // The failure at a = 3 is not the witness, since a = 1 fails too.
    let folder = Folder::new();
    do_shard(n, &folder.with(&options), 2, 4);
    let later = do_shard(n, &folder.with(&options), 3, 4);
    assert_eq!(later.congruence_reports(), []);
    assert_ne!(assemble(n, &options, &folder).congruence_reports(), []);

    let folder = Folder::new();
    do_shard(n, &folder.with(&options), 0, 4);
    assert_eq!(assemble(n, &options, &folder).congruence_reports(), []);
}

#[test]
fn a_shard_of_a_number_that_needs_no_congruence_succeeds() {
    for n in [561, 7] {
        let (folder, options) = (Folder::new(), by(Method::Auto));
        do_shard(n, &folder.with(&options), 0, 2);
        assert!(folder.files().is_empty());
        assemble(n, &options, &folder);
    }
}
