//! Warnings, notes, the limit on messages, and the record of what was read.

use aks_cli::input::parse_number;

use crate::{HEX, PLAIN, assert_contains, assert_numbers, notes, options, read, see};

#[test]
fn likely_mistakes_are_read_with_a_warning() {
    for (text, options, warning) in [
        ("2255 − 19", PLAIN, "write 2^255"),
        ("38 601", PLAIN, "as one number, but it could be 38 and 601"),
        ("1,105\n1,729\n2,465", PLAIN, "it could be 1 and 105"),
        ("3 · 2189 + 1", PLAIN, "write 2^189"),
        ("10100 + 267", PLAIN, "write 10^100"),
        ("[0xffffffffffffffed, 0x7fffffffffffffff]", PLAIN, "limbs"),
        ("0xffffffffULL, 0x0, 0x1, 0xffffffffULL", "--split", "limbs"),
        (
            "[18446744073709551597, 9223372036854775807]",
            PLAIN,
            "limbs",
        ),
        (
            "170141183460469231731687\n\n303715884105727",
            PLAIN,
            "--join",
        ),
        ("ffffffffffffffff\n7fffffffffffffff", HEX, "limbs"),
        (
            "{0x7f, 0xff, 0xff, 0xff}",
            "--join",
            "most significant first",
        ),
        ("2305843009213690000", PLAIN, "rounded"),
        ("name,p\na,31\nb,37\nTotal,68", "--field p", "a total"),
        (
            "1701411834604\n6923173168730\n3715884105727",
            PLAIN,
            "--join",
        ),
    ] {
        let seen = see(text, options);
        assert!(
            !seen.numbers.is_empty() && seen.warnings.len() == 1,
            "{text}: {seen:?}"
        );
        assert_contains(&seen.warnings[0], warning);
    }
    let argument = parse_number("2127 - 1", &options(PLAIN)).unwrap();
    assert!(
        argument.notes[0].starts_with("warning: 2127 may be"),
        "{argument:?}"
    );
}

#[test]
fn their_innocent_neighbours_get_none() {
    assert_numbers(&[
        (
            "2^8 + 21\n2*3*5 + 1\n23# + 1\n1000000 + 3\n2255",
            PLAIN,
            "277 31 223092871 1000003 2255",
        ),
        (
            "[18446744073709551557, 2305843009213693951]",
            PLAIN,
            "18446744073709551557 2305843009213693951",
        ),
        ("0xfffffffb,\n0x7fffffff,", PLAIN, "4294967291 2147483647"),
        (
            "3215031751\n4759123141\n3825123056546413051",
            PLAIN,
            "3215031751 4759123141 3825123056546413051",
        ),
    ]);
}

#[test]
fn after_ten_refusals_the_rest_are_counted() {
    let numbers = read(format!("{}31", "7.5\n".repeat(5000)).as_bytes(), PLAIN).unwrap();
    let shown = numbers
        .entries
        .iter()
        .filter(|entry| !entry.is_only_counted);
    let lines: Vec<usize> = shown.map(|entry| entry.line).collect();
    assert_eq!(lines, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 5001]);
    assert_eq!(
        numbers.notes,
        ["only the first 10 refusals are shown, of 5000"]
    );
}

#[test]
fn notes_never_crowd_out_a_warning() {
    let notes = notes(&format!("{}2255 - 19 # 7", "A title\n".repeat(30)));
    assert_contains(&notes[10], "line 31: 1 other number was not read");
    assert_contains(&notes[11], "line 31: warning");
    assert_eq!(notes[12], "only the first 10 notes are shown, of 30");
}

#[test]
fn each_number_says_what_was_read_and_where() {
    for (text, options, origin) in [
        (
            "\np = 2^5 - 1",
            PLAIN,
            "\"2^5 - 1\", the field \"p\", on line 2 of a list",
        ),
        (
            "n,Prime\n1,31",
            "--field 2",
            "\"31\", the field \"Prime\", on line 2 of a table",
        ),
        (
            "'1'\n'f'",
            "--hex --join",
            "\"0x1f\", on line 1 of joined rows",
        ),
    ] {
        assert_eq!(
            read(text.as_bytes(), options).unwrap().entries[0].origin,
            origin
        );
    }
}
