//! DER, PEM among other text, and documents.

use crate::shapes::shape;
use crate::tools::sample;
use crate::{
    PLAIN, assert_contains, assert_file_refused, assert_no_numbers, assert_numbers, entries, read,
    see,
};

pub(crate) fn der_of(pem: &[u8]) -> Vec<u8> {
    let text = str::from_utf8(pem).unwrap();
    der::pem::decode_vec(&pem[text.find("-----BEGIN").unwrap()..])
        .unwrap()
        .1
}

#[test]
fn der_pem_and_text_agree_on_every_field() {
    for (pem, fields) in [
        (sample("dh-512.pem").into_bytes(), &["p", "g"][..]),
        (sample("x942-1024.pem").into_bytes(), &["p", "q", "g"]),
        (shape("dsa.pem"), &["p", "q", "g"]),
        (shape("ec-explicit.pem"), &["prime", "order"]),
    ] {
        for options in fields.iter().map(|field| format!("--field {field}")) {
            let numbers = see(&pem, &options).numbers;
            assert_eq!(numbers.len(), 1, "{options}");
            assert_eq!(entries(der_of(&pem), &options), numbers);
        }
    }
    for options in ["--field Q", "--field generator"] {
        assert_eq!(
            entries(sample("x942-1024.txt"), options),
            entries(sample("x942-1024.pem"), options)
        );
    }
}

#[test]
fn der_that_is_not_whole_parameters_is_refused() {
    let der = der_of(&shape("dsa.pem"));
    assert_file_refused(&der[..der.len() - 1], "the DER is damaged");
    // An RSA public key, the start of a private one, and the name of P-256.
    assert_file_refused(
        b"\x30\x08\x02\x01\x4d\x02\x03\x01\x00\x01",
        "not DH, DSA or EC parameters",
    );
    assert_file_refused(
        b"\x30\x09\x02\x01\x00\x02\x01\x4d\x02\x01\x07",
        "not DH, DSA or EC parameters",
    );
    assert_file_refused(
        b"\x06\x08\x2a\x86\x48\xce\x3d\x03\x01\x07",
        "-param_enc explicit",
    );
    assert_contains(
        &see(shape("dh.der"), "--field q").refusals[0],
        "the fields are \"p\", \"g\"",
    );
}

#[test]
fn text_beside_a_pem_block_is_skipped_but_not_in_silence() {
    let pem = sample("dh-512.pem");
    let certificate = "Certificate:\n  Serial Number:\n    4096 (0x1000)\n  Modulus:\n    00:c1:\n    0f\n  Exponent: 65537 (0x10001)\n\
        Signature Algorithm: sha256WithRSAEncryption\n    ab:cd:\n    12\n";
    let seen = see(format!("{certificate}{pem}q = 561\n"), PLAIN);
    assert_eq!(seen.numbers, entries(&pem, PLAIN));
    assert_eq!(seen.warnings.len(), 1);
    assert_contains(&seen.warnings[0], "skipped the number in \"q = 561\"");
    let notes = read(format!("{certificate}{pem}").as_bytes(), PLAIN)
        .unwrap()
        .notes;
    assert_eq!(
        notes,
        [
            "line 3: 6 other numbers, such as generators and sizes, were not read, from here to line 11"
        ]
    );
}

#[test]
fn moduli_have_one_field() {
    assert_eq!(
        entries(sample("moduli"), "--field 7"),
        entries(sample("moduli"), PLAIN)
    );
    assert_no_numbers(&[(&sample("moduli"), "--field 6", "the fields are \"modulus\"")]);
}

#[test]
fn a_document_gives_its_blocks_by_name_and_a_damaged_one_spoils_only_itself() {
    const ROW: &str = "0000000A 0000000B";
    let text = format!(
        "p = {ROW}\ng = 2\nq =\n  {ROW}\n  0000000C\n\nAnother is:\n\n{ROW}\n0000000A 0000?00B\n{ROW}\n"
    );
    assert_numbers(&[(&text, "--field Q", "184467440784340156428")]);
    let seen = see(&text, PLAIN);
    assert_eq!(seen.numbers, ["42949672971", "184467440784340156428"]);
    assert_eq!(seen.refusals.len(), 1);
    assert_contains(
        &seen.refusals[0],
        "line 10: \"0000000A 0000?00B\" is not 8-digit",
    );
    assert_contains(
        &seen.warnings[0],
        "line 2: warning: skipped the number in \"g = 2\"",
    );
    assert_no_numbers(&[
        (&text, "--field r", "the fields are \"p\", \"q\""),
        // The margins of a page that a PDF lost the form feed of, and a dump with offsets.
        (
            &format!("{ROW}\n\nSome Standard\n\n{ROW}"),
            PLAIN,
            "this could be the rest",
        ),
        (
            &format!("0000 {ROW}\n0008 {ROW}"),
            PLAIN,
            "this could be the rest",
        ),
    ]);
}
