//! `--parameters`, and the secrets of private keys.

use aks_cli::input::Claim::{self, Prime, SafePrime};

use crate::containers::der_of;
use crate::shapes::shape;
use crate::tools::sample;
use crate::{PLAIN, assert_contains, entries, read, see};

#[track_caller]
fn assert_claims(bytes: impl AsRef<[u8]>, claims: &[(&str, Claim)]) {
    let found = read(bytes.as_ref(), "--parameters").unwrap().entries;
    assert_eq!(found.len(), claims.len(), "{found:?}");
    for (entry, (field, claim)) in found.into_iter().zip(claims) {
        assert_eq!((entry.claim, entry.is_secret), (*claim, false));
        assert!(
            entries(&bytes, &format!("--field {field}"))
                .contains(&entry.number.unwrap().to_string())
        );
    }
}

#[test]
fn each_kind_gives_all_that_it_claims() {
    for (pem, claims) in [
        (sample("dh-512.pem").into_bytes(), &[("p", SafePrime)][..]),
        (
            sample("x942-1024.pem").into_bytes(),
            &[("p", Prime), ("q", Prime)],
        ),
        (shape("dsa.pem"), &[("p", Prime), ("q", Prime)]),
        (shape("ec-explicit.pem"), &[("p", Prime), ("order", Prime)]),
    ] {
        assert_claims(der_of(&pem), claims);
        assert_claims(pem, claims);
    }
    assert_claims(sample("dh-512.txt"), &[("p", SafePrime)]);
    assert_claims(sample("moduli"), &[("modulus", SafePrime); 2]);
    for name in [
        "x942-1024.txt",
        "x942-1024-with-text.pem",
        "x942-seeded.pem",
        "p256.txt",
    ] {
        assert_claims(sample(name), &[("p", Prime), ("q", Prime)]);
    }
    let mixed = sample("x942-1024.txt") + &sample("dh-512.txt");
    assert_claims(mixed, &[("p", Prime), ("q", Prime), ("p", SafePrime)]);
}

#[test]
fn a_list_and_each_type_of_modulus_claim_what_they_say() {
    let claims = |text: &str| {
        let found = read(text.as_bytes(), "--parameters")
            .unwrap()
            .entries
            .into_iter();
        Vec::from_iter(found.map(|x| format!("{}: {} {}", x.place(), x.number.unwrap(), x.claim)))
    };
    assert_eq!(
        claims("23\nq = 11"),
        ["line 1: 23 prime", "line 2, q: 11 prime"]
    );
    assert_eq!(
        claims("20260105120000 0 6 100 4 2 17\n20260105120000 4 6 100 3 2 B"),
        [
            "line 1, modulus: 23 prime",
            "line 2, modulus: 11 prime",
            "line 2, 2 * modulus + 1: 23 safe prime"
        ]
    );
}

#[test]
fn without_the_option_a_note_says_what_was_left_out() {
    for (bytes, name) in [(shape("dsa.pem"), "q"), (shape("ec-explicit.pem"), "order")] {
        let notes = read(&bytes[..], PLAIN).unwrap().notes.concat();
        assert_contains(&notes, &format!("{name} was left out"));
        assert_contains(&notes, "with --parameters the numbers are");
    }
    let dh = read(sample("dh-512.pem").as_bytes(), PLAIN).unwrap();
    assert_eq!(dh.entries[0].claim, Prime);
    assert_eq!(
        dh.notes,
        ["line 1: 1 other number, the field \"g\", was not read"]
    );
}

#[test]
fn the_fields_of_a_private_key_are_secret_and_never_quoted() {
    let text =
        "Private-Key: (64 bit, 2 primes)\nmodulus:\n    00:c1:0f\nprime1:\n    00:ff:ff:ff:fb\n";
    let web = r#"{"kty": "RSA", "n": "wQ8", "p": "____-w"}"#;
    for (text, public, secret) in [(text, "modulus", "prime1"), (web, "n", "p")] {
        let entry = |field| read(text.as_bytes(), &format!("--field {field}")).unwrap();
        assert!(!entry(public).entries[0].is_secret);
        let found = entry(secret);
        assert!(found.entries[0].is_secret);
        assert_eq!(
            found.entries[0].number.as_ref().unwrap().as_str(),
            "4294967291"
        );
        let mut said = found.notes.concat() + &found.entries[0].origin;
        for options in [PLAIN, "--split", "--join", "--field x", "--parameters"] {
            let seen = see(text, options);
            said += &[seen.refusals, seen.warnings].concat().concat();
        }
        assert_contains(&said, &format!("with --field {secret} this is a secret"));
        for spelling in ["4294967291", "fffb", "ff:fb", "____-w"] {
            assert!(!said.contains(spelling), "{said}");
        }
    }
}

#[test]
fn a_field_that_was_cut_out_of_a_key_is_secret_but_a_list_with_its_name_is_not() {
    let is_secret =
        |text: &str, options| read(text.as_bytes(), options).unwrap().entries[0].is_secret;
    for options in [PLAIN, "--join", "--field prime1"] {
        assert!(
            is_secret("prime1:\n    00:ff:ff:\n    ff:fb\n", options),
            "{options}"
        );
        assert!(!is_secret("prime1 = 31", options), "{options}");
    }
}

#[test]
fn a_claim_that_cannot_be_read_refuses_the_file() {
    let key = "-----BEGIN PUBLIC KEY-----\nAAAA\n-----END PUBLIC KEY-----\n";
    for (rest, reason) in [
        ("ASN1 OID: secp384r1\n".to_owned(), "only named"),
        (sample("x942-1024.txt") + key, "not in any PEM block"),
        (sample("moduli"), "a file of its own"),
    ] {
        let text = sample("dh-512.pem") + &rest;
        let error = read(text.as_bytes(), "--parameters").unwrap_err();
        assert_contains(&error.to_string(), reason);
    }
}
