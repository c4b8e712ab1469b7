//! `--file` with several files.

use std::fs;

use aks_tests::{prover, run_with_input};
use tempfile::{TempDir, tempdir};

use crate::{assert_contains, assert_trouble, names_in, numbers_in, prove_in, prove_list, success};

const ARCHIVE: [&str; 4] = ["--file", "in", "--out-dir", "certs"];

/// The files go into the directory `in`.
pub(crate) fn with_files(files: &[(&str, &str)]) -> TempDir {
    let home = tempdir().unwrap();
    for (name, text) in files {
        let path = home.path().join("in").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    home
}

/// The lines of standard error that complain, with the separators of Unix.
pub(crate) fn complaints(stderr: &str) -> Vec<String> {
    let lines = stderr
        .lines()
        .filter(|line| line.starts_with("aks-prove: "));
    lines.map(|line| line.replace('\\', "/")).collect()
}

#[test]
fn files_and_directories_are_read_in_order() {
    let home = with_files(&[("b", "37\n"), ("a", "31\n33\n"), ("deep/c", "41\n")]);
    fs::write(home.path().join("z"), "43\n").unwrap();
    for files in [&["--file", "z", "--file", "in"][..], &["--file", "z", "in"]] {
        let run = prove_in(&home, files);
        assert_contains(&run.stderr, "a: line 2: 33 is composite");
        assert_eq!(numbers_in(&success(run)), ["43", "31", "33", "37", "41"]);
    }
    let onto_input = prove_in(&home, &["--file", "z", "--file", "in", "-o", "in/b"]);
    assert_trouble(&onto_input, "holds the numbers");
}

#[test]
fn one_file_that_cannot_be_read_stops_the_run_before_it_starts() {
    let home = with_files(&[("a", "31\n"), ("b", "# nothing\n")]);
    let run = prove_in(&home, &ARCHIVE);
    assert_trouble(&run, "b: ");
    assert_contains(&run.stderr, "nothing was proved");
    assert_eq!(names_in(&home), ["in"]);
}

#[test]
fn a_repeated_number_is_proved_once_and_written_for_each_place() {
    let run = prove_list("31\n33\n0x1f\n33\n2^5-1\n", &["--expect", "prime"]);
    assert_eq!(run.stderr.matches("method aks").count(), 1);
    assert_eq!(run.stderr.matches("31 is prime, as above").count(), 2);
    assert_eq!(numbers_in(&run.stdout), ["31", "33", "31", "33", "31"]);
    assert_eq!((run.code, complaints(&run.stderr).len()), (Some(1), 2));
    assert_contains(&run.stderr, "line 4: 33 was expected to be prime");
}

#[test]
fn another_programs_certificate_is_named_and_not_taken_for_a_list() {
    let long = format!("[[{0}, -{0}, 10, 0, [1, 2]]]", "7".repeat(19_000));
    for (text, format) in [
        ("[PRIMO - Primality Certificate]\r\nFormat=4\r\n", "Primo"),
        ("[MPU - Primality Certificate]\nN 31\n", "Math::Prime::Util"),
        ("[1009, [2, 3, 7]]\n", "PARI"),
        (&long, "PARI"),
    ] {
        let utf_16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for arguments in [&["--file", "-"][..], &["-"]] {
            for bytes in [text.as_bytes(), &utf_16] {
                let run = run_with_input(prover().args(arguments), bytes);
                let advice = format!("in the format of {format}; to check it, run: aks-convert");
                assert_trouble(&run, &advice);
                assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
            }
        }
    }
    let split = success(prove_list("[31, [37, 41]]", &["--split"]));
    assert_eq!(numbers_in(&split), ["31", "37", "41"]);
}
