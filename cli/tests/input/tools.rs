//! Files that openssl, ssh-keygen and bc wrote, whole and damaged.

use std::path::Path;

use crate::{HEX, PLAIN, assert_contains, assert_file_refused, entries, utf16};

pub(crate) fn sample(name: &str) -> String {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/data/numbers");
    std::fs::read_to_string(directory.join(name)).unwrap()
}

/// The name of each sample, and its numbers.
pub(crate) fn samples() -> Vec<(String, Vec<String>)> {
    let row = |row: &str| {
        let (name, numbers) = row.split_once('\t').unwrap();
        (
            name.to_owned(),
            numbers.split(' ').map(str::to_owned).collect(),
        )
    };
    sample("expected.tsv").lines().skip(1).map(row).collect()
}

#[test]
fn every_sample_gives_its_numbers_also_from_windows() {
    for (name, numbers) in samples() {
        let text = sample(&name);
        assert_eq!(entries(&text, PLAIN), numbers, "{name}");
        let windows = format!("\u{feff}{}", text.replace('\n', " \r\n"));
        assert_eq!(
            entries(utf16(&windows, u16::to_le_bytes), PLAIN),
            numbers,
            "{name}"
        );
    }
    assert_eq!(
        entries(sample("bc-521-hex.txt"), HEX),
        entries(sample("bc-521.txt"), PLAIN)
    );
}

#[test]
fn the_field_names_of_openssl_1_are_known() {
    let text = sample("dh-512.txt");
    let older = text
        .replace("P:   ", "prime:")
        .replace("G:   ", "generator:");
    assert_eq!(entries(older, PLAIN), entries(text, PLAIN));
    assert_eq!(
        entries(
            "DH Parameters: (5 bit)\nprime: 23 (0x17)\ngenerator: 5 (0x5)",
            PLAIN
        ),
        ["23"]
    );
}

#[test]
fn damaged_openssl_text_refuses_the_file() {
    let text = sample("dh-512.txt");
    let lines: Vec<&str> = text.lines().collect();
    assert_file_refused(lines[..4].join("\n"), "line 4: the line ends with \":\"");
    assert_file_refused(
        [&lines[..3], &lines[4..]].concat().join("\n"),
        "has 392 bits, but its stated size is 512",
    );
    assert_file_refused(text + "31\n", "line 9: this number stands beside");
    assert_file_refused(
        "priv:\n  00:ab\npub:\n  00:cd\n",
        "the fields are \"priv\", \"pub\"",
    );
    assert_file_refused(
        "DH Parameters: (2048 bit)\nGROUP: ffdhe2048\n",
        "does not show the number's digits",
    );
}

#[test]
fn pem_blocks_may_be_several_and_stand_beside_others() {
    let (first, second) = (sample("dh-512.pem"), sample("x942-1024.pem"));
    let other = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
    let both = [entries(&first, PLAIN), entries(&second, PLAIN)].concat();
    assert_eq!(entries(format!("{first}{other}{second}"), PLAIN), both);
    assert_file_refused(other, "the PEM block is \"CERTIFICATE\"");
}

#[test]
fn pem_may_have_spaces_in_its_lines() {
    let pem = sample("dh-512.pem");
    let mut spaced = pem.clone();
    spaced.insert_str(pem.find('\n').unwrap() + 10, " \t ");
    assert_eq!(entries(spaced, PLAIN), entries(pem, PLAIN));
}

#[test]
fn openssl_is_advised_only_for_a_key_that_it_reads() {
    for (label, is_advised) in [("PRIVATE KEY", true), ("OPENSSH PRIVATE KEY", false)] {
        let key = format!("-----BEGIN {label}-----\nAAAA\n-----END {label}-----\n");
        let refusal = crate::see(key, PLAIN).refusals.concat();
        assert_contains(&refusal, "and not DH, DSA or EC PARAMETERS");
        assert_eq!(refusal.contains("openssl"), is_advised, "{refusal}");
    }
}

#[test]
fn damaged_pem_is_refused() {
    let text = sample("x942-1024.pem");
    let lines: Vec<&str> = text.lines().collect();
    assert_file_refused(lines[..4].join("\n"), "no END line");
    assert_file_refused(format!("{text}31\n"), "stands beside PEM");
    assert_file_refused(
        sample("dh-512.txt") + &text,
        "line 2: the number shown here is not in any PEM block",
    );
    let line_lost = [&lines[..2], &lines[3..]].concat().join("\n");
    // SEQUENCE { INTEGER -7, INTEGER 2 }, which must not be read as 249.
    let negative = "-----BEGIN DH PARAMETERS-----\nMAYCAfkCAQI=\n-----END DH PARAMETERS-----";
    for damaged in [&line_lost, negative] {
        assert_contains(
            &entries(damaged, PLAIN)[0],
            "line 1: the PEM block is damaged",
        );
    }
}

#[test]
fn a_modulus_must_have_its_stated_size_and_seven_fields() {
    let text = sample("moduli");
    let found = entries(&text[..text.len() - 2], PLAIN);
    assert_eq!(found[0], entries(&text, PLAIN)[0]);
    assert_contains(
        &found[1],
        "line 3: the number has 2044 bits, but its stated size is 2047",
    );
    assert_contains(
        &entries(text + "31\n", PLAIN)[2],
        "line 4: \"31\" is not a line of an OpenSSH moduli file",
    );
}
