//! Checkpoints and shards of the proofs that have links.

use std::fs;
use std::time::Duration;

use aks_prover::{Error, Method, Note, Options, Shard};
use num_bigint::BigUint;
use serde_json::{Value, json};

use crate::folder::{Folder, edit, reseal};
use crate::support::{
    Heard, PRIME_101, at_least, by, down_to, go_on, kernels, number, on_threads, prove,
    prove_and_listen, prove_until, safe, two_to,
};

fn n() -> BigUint {
    two_to(255) - 19u8
}

/// A directory with one `.links` file, from a search that was cancelled half way.
fn interrupted() -> Folder {
    let folder = Folder::new();
    let options = folder.with(&by(Method::Descent));
    let (result, _) = prove_until(n(), &options, |heard| heard.searched(0.4));
    assert!(matches!(result, Err(Error::Cancelled)), "{result:?}");
    folder
}

/// Resumes, and makes sure of the bytes of a plain run.
fn resume(folder: &Folder) -> Heard {
    let options = by(Method::Descent);
    let (certificate, heard) = prove_and_listen(n(), &folder.with(&options));
    assert_eq!(certificate.to_json(), prove(n(), &options).to_json());
    heard
}

#[test]
fn a_search_that_is_stopped_after_every_link_ends_in_the_same_bytes() {
    let kernels = kernels();
    for (n, options) in [
        (n(), by(Method::Descent)),
        (two_to(128) + 12_451u32, safe(32)),
    ] {
        let (folder, expected) = (Folder::new(), prove(&n, &options));
        let mut runs = 0;
        let certificate = loop {
            let mut options = folder.with(&options);
            options.save_interval = Duration::ZERO;
            options.kernel = kernels[runs % kernels.len()];
            let before = folder.named("links");
            let advanced = |_: &Heard| folder.named("links") != before;
            let (result, heard) = on_threads(1 + runs % 3, || prove_until(&n, &options, advanced));
            assert_eq!(heard.notes, vec![Note::ResumedLinks; runs.min(1)]);
            assert_eq!(folder.named("links").len(), 1);
            runs += 1;
            match result {
                Err(Error::Cancelled) => assert!(runs < 200, "it does not end"),
                other => break other.unwrap(),
            }
        };
        assert!(runs > expected.links().len());
        assert_eq!(certificate.to_json(), expected.to_json());
    }
}

#[test]
fn a_search_saves_once_in_each_interval_and_when_it_stops() {
    let folder = Folder::new();
    let mut options = folder.with(&by(Method::Descent));
    options.save_interval = Duration::from_secs(3600);
    let (result, _) = prove_until(n(), &options, |heard| {
        let stops = heard.searched(0.4);
        assert!(stops || folder.named("links").is_empty(), "an early save");
        stops
    });
    assert!(matches!(result, Err(Error::Cancelled)), "{result:?}");
    assert_eq!(resume(&folder).notes, [Note::ResumedLinks]);
}

#[test]
fn the_answer_to_a_save_cancels_even_if_it_is_not_repeated() {
    let folder = Folder::new();
    let options = folder.with(&by(Method::Descent));
    let result = aks_prover::prove(&number(n()), &options, |event| match event {
        aks_prover::Event::Saved => std::ops::ControlFlow::Break(()),
        _ => std::ops::ControlFlow::Continue(()),
    });
    assert!(matches!(result, Err(Error::Cancelled)), "{result:?}");
    assert_eq!(resume(&folder).notes, [Note::ResumedLinks]);
}

#[test]
fn shards_share_the_links_and_leave_nothing_to_compute() {
    for method in [Method::Cheng, Method::Descent] {
        let (folder, options) = (Folder::new(), at_least(4, method));
        let shared = &folder.with(&options);
        let shard = |index, count| {
            aks_prover::prove_shard(&number(PRIME_101), shared, Shard { index, count }, go_on)
        };
        // An empty share finds the links, and does nothing else.
        shard(131_072, 131_073).unwrap();
        let links = folder.only("links");
        assert_eq!(folder.files().len(), 1);
        (0..3).for_each(|index| shard(index, 3).unwrap());

        let (certificate, heard) = prove_and_listen(PRIME_101, shared);
        assert_eq!(certificate, prove(PRIME_101, &options));
        assert_eq!(heard.congruence_reports(), []);
        assert_eq!(folder.only("links"), links, "a later run searched");
    }
}

#[test]
fn shards_that_all_search_at_once_agree() {
    let (folder, options) = (Folder::new(), at_least(4, Method::Descent));
    let shared = &folder.with(&options);
    std::thread::scope(|scope| {
        for index in 0..4 {
            let shard = Shard { index, count: 4 };
            scope.spawn(move || {
                aks_prover::prove_shard(&number(n()), shared, shard, go_on).unwrap()
            });
        }
    });
    let (certificate, heard) = prove_and_listen(n(), shared);
    assert_eq!(certificate, prove(n(), &options));
    assert_eq!(heard.congruence_reports(), []);
}

#[test]
fn links_under_other_options_are_kept_apart() {
    let (folder, n) = (Folder::new(), two_to(128) + 12_451u32);
    let all: [Options; 4] = [down_to(64), down_to(20), safe(64), by(Method::Cheng)];
    for options in all {
        let (certificate, heard) = prove_and_listen(&n, &folder.with(&options));
        assert!(!heard.notes.contains(&Note::ResumedLinks));
        assert_eq!(certificate, prove(&n, &options));
    }
}

#[test]
fn a_damaged_trail_is_removed_and_a_foreign_one_is_left_alone() {
    let sound = interrupted();
    assert_eq!(
        resume(&Folder::copy_of(sound.path())).notes,
        [Note::ResumedLinks]
    );

    let folder = Folder::copy_of(sound.path());
    let path = folder.only("links");
    edit(&path, |bytes| *bytes.last_mut().unwrap() ^= 1);
    assert!(matches!(resume(&folder).notes[..], [Note::Damaged { .. }]));
    assert!(!path.exists());

    let changes: [fn(&mut Vec<u8>); 3] = [
        |bytes| bytes["aks-checkpoint/".len()] = b'3',
        |bytes| reseal(bytes, |header, _| header["request"]["safe"] = json!(true)),
        |bytes| reseal(bytes, |_, body| *body = br#"{"later": 1}"#.to_vec()),
    ];
    for change in changes {
        let folder = Folder::copy_of(sound.path());
        let path = folder.only("links");
        edit(&path, change);
        let before = fs::read(&path).unwrap();
        assert!(matches!(resume(&folder).notes[..], [Note::Foreign { .. }]));
        assert_eq!(fs::read(&path).unwrap(), before);
    }
}

#[test]
fn a_stored_link_is_not_taken_on_trust() {
    let folder = interrupted();
    let lie = |_: &mut Value, body: &mut Vec<u8>| {
        let mut trail: Value = serde_json::from_slice(body).unwrap();
        trail["moves"][0]["q"] = json!("1009");
        *body = trail.to_string().into_bytes();
    };
    edit(&folder.only("links"), |bytes| reseal(bytes, lie));
    resume(&folder);
    assert_eq!(folder.named("links").len(), 1);
}
