//! Files in the shapes that people have, and what each must give.

use std::path::Path;

use crate::advice::assert_tried;
use crate::{assert_contains, see, utf16};

fn data(directory: &str, name: &str) -> Vec<u8> {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/data");
    std::fs::read(data.join(directory).join(name)).unwrap()
}

pub(crate) fn shape(name: &str) -> Vec<u8> {
    data("shapes", name)
}

/// The file, its options, its numbers, and the word of its refusal or warning.
pub(crate) fn expected() -> Vec<[String; 4]> {
    table("shapes")
}

fn table(directory: &str) -> Vec<[String; 4]> {
    let table = String::from_utf8(data(directory, "expected.tsv")).unwrap();
    let row = |row: &str| {
        row.split('\t')
            .map(str::to_owned)
            .collect::<Vec<_>>()
            .try_into()
            .unwrap()
    };
    table.lines().skip(1).map(row).collect()
}

#[test]
fn every_row_holds_also_from_windows() {
    let rows = expected();
    assert_eq!(rows.len(), 34);
    for [name, options, numbers, word] in rows {
        let mut copies = vec![shape(&name)];
        if let Ok(text) = String::from_utf8(shape(&name)) {
            let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
            copies.extend([utf16(&windows, u16::to_le_bytes), windows.into()]);
        }
        for bytes in copies {
            let seen = see(bytes, &options);
            let context = format!("{name} {options}: {seen:?}");
            if word.is_empty() {
                assert_eq!(seen.numbers.join(" "), numbers, "{context}");
                assert!(
                    seen.refusals.is_empty() && seen.warnings.is_empty(),
                    "{context}"
                );
                continue;
            }
            let messages = [seen.refusals, seen.warnings].concat();
            assert_eq!(messages.len(), 1, "{context}");
            assert_contains(&messages[0].to_lowercase(), &word);
            // Where an option must choose, nothing is read without it.
            assert!(
                !word.starts_with("--") || seen.numbers.is_empty(),
                "{context}"
            );
        }
    }
}

#[test]
fn every_awkward_file_has_an_outcome_that_is_right() {
    let rows = table("awkward");
    assert_eq!(rows.len(), 20);
    for [name, options, outcomes, numbers] in rows {
        let bytes = data("awkward", &name);
        let seen = see(&bytes, &options);
        let context = format!("{name} {options}: {seen:?}");
        let (outcome, reason) = match name.as_str() {
            "plusminus.txt" => ("refuse", "plus and minus together"),
            "sieve.abc" => ("refuse", "a sieve's file"),
            "fermat.txt" => ("refuse", "is not a decimal number"),
            "hexlabel.in" => ("refuse", "base 16; with --hex this is 536870951"),
            "results.log" => ("refuse", "columns, but this row has"),
            "wrong-title.pem" => ("refuse", "has 1024 bits, but its stated size is 2048"),
            "pairs.txt" => ("warn", "it could be 3 and 189"),
            "rsa-public-key.der" => ("warn", "an RSA public key looks the same"),
            _ => ("read", ""),
        };
        assert_contains(&outcomes, outcome);
        assert_eq!(seen.numbers.is_empty(), outcome == "refuse", "{context}");
        let messages = [seen.refusals, seen.warnings].concat();
        messages
            .iter()
            .for_each(|message| assert_tried(&bytes, message));
        match outcome {
            "read" => assert_eq!(
                (seen.numbers.join(" "), messages),
                (numbers, vec![]),
                "{context}"
            ),
            _ => assert_contains(&messages.concat(), reason),
        }
    }
}
