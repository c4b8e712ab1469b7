//! `--out-dir`.

use std::fs;

use aks_tests::{checker, run};
use tempfile::{TempDir, tempdir};

use crate::{assert_contains, assert_trouble, names_in, prove, prove_in, success};

// From `printf 31 | sha256sum`, and so on.
const NAME_31: &str = "eb1e33e8a81b697b.json";
const NAME_33: &str = "c6f3ac57944a5314.json";
const NAME_37: &str = "7a61b53701befdae.json";
const ARCHIVE: [&str; 4] = ["--file", "list", "--out-dir", "certs"];

fn with_list(list: &str) -> TempDir {
    let directory = tempdir().unwrap();
    fs::write(directory.path().join("list"), list).unwrap();
    directory
}

#[test]
fn each_number_gets_one_file_that_the_checker_accepts() {
    let home = with_list("31\n37\n0x1f\n");
    let proved = prove_in(&home, &ARCHIVE);
    assert_contains(&proved.stderr, "3 numbers: 2 prime, 1 already there");
    assert_eq!(success(proved), "");
    let certs = home.path().join("certs");
    assert_eq!(names_in(&certs), [NAME_37, NAME_31]);
    assert_eq!(
        fs::read_to_string(certs.join(NAME_31)).unwrap(),
        success(prove(&["31"]))
    );
    success(run(checker()
        .current_dir(&home)
        .args(["certs", "--covers", "list"])));
}

#[test]
fn a_number_that_is_there_is_skipped_but_still_meets_expect() {
    let home = with_list("31\n33\n");
    success(prove_in(&home, &["33", "--out-dir", "certs"]));
    let path = home.path().join("certs").join(NAME_33);
    let resaved = format!(
        "\u{feff}{}",
        fs::read_to_string(&path).unwrap().replace('\n', "\r\n")
    );
    fs::write(&path, &resaved).unwrap();
    let again = prove_in(&home, &[&ARCHIVE[..], &["--expect", "prime"]].concat());
    assert_eq!(again.code, Some(1));
    assert_contains(&again.stderr, "2 numbers: 1 prime, 1 already there");
    assert_eq!(fs::read_to_string(&path).unwrap(), resaved);
}

#[test]
fn a_weaker_proof_is_put_aside_once_however_many_replace_it() {
    let home = with_list(&"47\n".repeat(50));
    let (certs, safe) = (
        home.path().join("certs"),
        [&ARCHIVE[..], &["--safe"]].concat(),
    );
    success(prove_in(&home, &ARCHIVE));
    let name = names_in(&certs).remove(0);
    let (old, weaker) = (format!("{name}.old1"), fs::read(certs.join(&name)).unwrap());
    // The second time it is as if a process had been killed between the copy and the new proof.
    for _ in 0..2 {
        fs::write(certs.join(&name), &weaker).unwrap();
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| success(prove_in(&home, &safe)));
            }
        });
        assert_eq!(names_in(&certs), [&*name, &*old]);
        assert_eq!(fs::read(certs.join(&old)).unwrap(), weaker);
        success(run(checker().arg("--safe").arg(&certs)));
    }
}

#[test]
fn anything_else_in_a_numbers_place_is_reported_and_left_alone() {
    let of_37 = success(prove(&["37"]));
    for (contents, reason) in [
        ("", "is not a certificate"),
        (&of_37[..100], "is not a certificate"),
        (&of_37[..], "is about another number, 37"),
    ] {
        let home = with_list("31\n33\n");
        let certs = home.path().join("certs");
        fs::create_dir(&certs).unwrap();
        fs::write(certs.join(NAME_31), contents).unwrap();
        assert_trouble(&prove_in(&home, &ARCHIVE), &format!("{NAME_31} {reason}"));
        assert_eq!(fs::read_to_string(certs.join(NAME_31)).unwrap(), contents);
        assert_eq!(names_in(&certs), [NAME_33, NAME_31]);
    }
}

#[test]
fn the_directory_is_tried_first_and_a_plan_does_not_make_it() {
    let home = with_list("31\n");
    assert_trouble(
        &prove_in(&home, &["2^2203-1", "--out-dir", "list"]),
        "cannot write list: not a directory",
    );
    success(prove_in(&home, &[&ARCHIVE[..], &["--plan"]].concat()));
    assert_eq!(names_in(&home), ["list"]);
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_only_whole_certificates() {
    let home = with_list("33\n31\n");
    // One block holds a witness, but not a proof.
    let script = "ulimit -f 1; exec \"$0\" --file list --out-dir certs --threads 1";
    assert_trouble(
        &crate::script_in(&home, script),
        &format!("cannot write certs/{NAME_31}"),
    );
    assert_eq!(names_in(home.path().join("certs")), [NAME_33]);
}
