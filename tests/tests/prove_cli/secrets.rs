//! The primes of a private key: a warning, files for their owner alone, and no digit in a message.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use aks_tests::Run;
use tempfile::{TempDir, tempdir};

use crate::{assert_contains, names_in, numbers_in, script_in, success};

const PRIME: u128 = (1 << 100) + 277;
const OTHER: u128 = 65537;
const READ: &str = "--field prime1 --file key";

/// The text that `openssl rsa -text` prints, with the fields that matter.
fn with_key(prime1: u128) -> TempDir {
    let block = |n: u128| {
        let bytes = n.to_be_bytes().map(|byte| format!("{byte:02x}"));
        format!("\n    {}", bytes[1..].join(":"))
    };
    let (modulus, prime1) = (block(prime1 * OTHER), block(prime1));
    let text = format!(
        "Private-Key: (117 bit, 2 primes)\nmodulus:{modulus}\npublicExponent: 3 (0x3)\n\
         prime1:{prime1}\nprime2: {OTHER} ({OTHER:#x})\n"
    );
    let home = tempdir().unwrap();
    fs::write(home.path().join("key"), text).unwrap();
    home
}

fn prove(home: &TempDir, arguments: &str) -> Run {
    script_in(home, &format!("umask 0; \"$0\" {arguments}"))
}

fn mode(path: &Path) -> u32 {
    path.metadata().unwrap().permissions().mode() & 0o777
}

/// Of each file below the directory.
fn modes_below(directory: &Path) -> Vec<u32> {
    let modes = |name| match directory.join(name) {
        path if path.is_dir() => modes_below(&path),
        path => vec![mode(&path)],
    };
    names_in(directory).into_iter().flat_map(modes).collect()
}

#[track_caller]
fn assert_tells_nothing(text: &str, n: u128) {
    for digits in [n.to_string(), format!("{n:x}")] {
        for end in [&digits[..8], &digits[digits.len() - 8..]] {
            assert!(!text.contains(end), "{text}");
        }
    }
    for clue in ["r = ", "q = ", "factor", "\nr: ", "\nf: "] {
        assert!(!text.contains(clue), "{text}");
    }
}

#[test]
fn certificates_and_checkpoints_are_for_their_owner_alone() {
    let home = with_key(PRIME);
    let path = |name| home.path().join(name);
    success(script_in(&home, "umask 0; echo old >cert.json"));
    for to in ["-o cert.json", "--out-dir certs"] {
        let run = prove(
            &home,
            &format!("{READ} {to} -q --method cheng --checkpoint work"),
        );
        assert_contains(&run.stderr, "warning: this is part of a private key");
        assert_contains(&run.stderr, "for their owner alone");
        success(run);
    }
    let written = fs::read_to_string(path("cert.json")).unwrap();
    assert_eq!(numbers_in(&written), [PRIME.to_string()]);
    assert_eq!(
        (mode(&path("cert.json")), mode(&path("work"))),
        (0o600, 0o700)
    );
    assert_eq!(modes_below(&path("certs")), [0o600]);
    let saved = modes_below(&path("work"));
    assert!(!saved.is_empty() && saved.iter().all(|&mode| mode == 0o600));
}

#[test]
fn the_modulus_is_no_secret() {
    let home = with_key(PRIME);
    let run = prove(&home, "--field modulus --file key -o cert.json");
    assert!(!run.stderr.contains("private key, and"), "{}", run.stderr);
    success(run);
    assert_eq!(mode(&home.path().join("cert.json")), 0o666);
}

#[test]
fn standard_output_is_said_to_be_unprotected() {
    let run = prove(&with_key(PRIME), "--field prime1 - <key");
    assert_contains(&run.stderr, "nothing protects this output");
    assert_contains(&run.stderr, "the secret number is prime (");
    assert_contains(&success(run), &PRIME.to_string());
}

#[test]
fn no_message_and_no_plan_tells_of_the_number() {
    for n in [PRIME, PRIME + 2 * 11] {
        let home = with_key(n);
        for options in [
            "--plan",
            "--plan --json",
            "--checkpoint work --shard 0/2",
            "--method descent --expect composite -o cert.json",
            "--expect prime --out-dir certs",
            "--out-dir certs",
            "--safe -o cert.json",
        ] {
            let run = prove(&home, &format!("{READ} {options}"));
            assert_ne!(run.code, Some(2), "{}", run.stderr);
            assert_tells_nothing(&(run.stdout + &run.stderr), n);
        }
    }
}

#[test]
fn a_certificate_that_no_file_can_keep_is_not_printed() {
    let script = format!("ulimit -f 1; TMPDIR=. exec \"$0\" {READ} --method descent --out-dir .");
    let home = with_key(PRIME);
    let run = script_in(&home, &script);
    assert_eq!(run.code, Some(2));
    assert_contains(&run.stderr, "a secret is not printed");
    assert_tells_nothing(&run.stderr, PRIME);
}
