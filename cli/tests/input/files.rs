//! Lists, and the ways in which a file can be ambiguous.

use std::io;

use num_bigint::BigUint;

use crate::{
    HEX, PLAIN, assert_contains, assert_file_refused, assert_no_numbers, entries, notes, read,
    utf16,
};

#[test]
fn blank_lines_comments_and_a_header_are_skipped() {
    let text = "# mine\nPrimes below 1000\n\n 31\n2^7-1 # Mersenne\n5#+1\n\"1,009\"\n";
    assert_eq!(entries(text, PLAIN), ["31", "127", "31", "1009"]);
    assert_eq!(
        notes(text),
        [
            "line 2: skipped the header \"Primes below 1000\"",
            "line 2: 1 other number was not read"
        ]
    );
    let numbers = read(text.as_bytes(), PLAIN).unwrap();
    let lines: Vec<usize> = numbers.entries.iter().map(|entry| entry.line).collect();
    assert_eq!(lines, [4, 5, 6, 7]);
}

#[test]
fn a_mistyped_first_number_is_not_a_header() {
    for first in ["ff", "5a", "O123", "p = 7x", "x1f", "deadbeef"] {
        let found = entries(format!("{first}\n7\n"), PLAIN);
        assert_contains(&found[0], "line 1");
        assert_eq!(found[1], "7");
    }
}

#[test]
fn a_bad_line_spoils_only_itself() {
    let found = entries("7\n0\n-7\n  2^x\n9^9^9\nwords\n11\n", PLAIN);
    assert_eq!([&found[0], &found[6]], ["7", "11"]);
    let reasons = [
        "line 2: 0 is",
        "line 3: the number is negative",
        "line 4, column 5",
        "too large",
        "line 6",
    ];
    for (found, reason) in found[1..].iter().zip(reasons) {
        assert_contains(found, reason);
    }
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    for end in ["\n", "\r\n", "\r", "\u{2028}"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}n{end}2⁵ − 1{end}{end}65\\{end}537{end}x");
            for bytes in [
                utf16(&text, u16::to_le_bytes),
                utf16(&text, u16::to_be_bytes),
                text.into(),
            ] {
                assert_eq!(
                    entries(bytes, PLAIN),
                    ["31", "65537", "line 6: \"x\" is not a number"]
                );
            }
        }
    }
}

#[test]
fn a_legacy_code_page_matters_only_in_a_number() {
    let found = entries(b"# caf\xe9\n7\n1\xa0009\n", PLAIN);
    assert_eq!(found[0], "7");
    assert_contains(&found[1], "line 3, column 2: this is not UTF-8");
}

#[test]
fn groups_are_one_number_unless_they_could_be_a_row() {
    let text = "1,000,003\n2,147,483,647\n7 919\n";
    assert_eq!(entries(text, PLAIN), ["1000003", "2147483647", "7919"]);
    assert_eq!(
        notes(text),
        ["line 2: read \"2,147,483,647\" as one number, but it could be 2 and 147 and 483 and 647"]
    );
    for text in [
        "101 103 107",
        "101,103",
        "index,prime\n27,105",
        "25,97\n27,105",
        "89 97\n101 105",
        "1,101\n2,103",
        "id prime\n1 101\n2 103",
    ] {
        assert_file_refused(text, "; with --field 2 ");
    }
}

#[test]
fn no_part_of_a_broken_number_is_read_alone() {
    for (text, reason) in [
        ("65\\\n", "cut short"),
        ("65\\\n\n537\n", "lines 1 to 3 could be one"),
        ("65\\.\n537\n", "lines 1 to 2 could be one"),
        ("2^255 -\n19\n", "lines 1 to 2 could be one"),
        ("2^256 - 2^224\n + 2^192 - 1\n", "lines 1 to 2 could be one"),
        ("2^256-2^224\n+2^192-1\n", "lines 1 to 2 could be one"),
        ("2^255\n-19\n", "lines 1 to 2 could be one"),
        ("2²⁵⁶ − 2³²\n−977\n", "lines 1 to 2 could be one"),
        ("11#\n+1\n", "lines 1 to 2 could be one"),
        ("(2^13+1)\n/3\n", "lines 1 to 2 could be one"),
        ("1,000,\n003\n", "with --join this is 1000003"),
        ("65_\n537\n", "lines 1 to 2 could be one"),
        ("65,\n", "has no meaning"),
        ("00:ff:ab:\nab:zz:ab:\nab:cd\n", "line 1"),
        ("ff:zz:ab:ff:\nab:cd\n", "line 1"),
        ("00:ff:ab\nab:cd\n", "lines 1 to 2 could be one"),
        ("00:ff:ab:\n", "cut short"),
        ("12:30:59\n", "hexadecimal or decimal"),
    ] {
        assert_no_numbers(&[(text, PLAIN, reason)]);
    }
}

#[test]
fn a_number_wrapped_without_backslashes_is_ambiguous() {
    let (even, odd) = ("12".repeat(32), "13".repeat(32));
    assert_file_refused(
        format!("{odd}\n{even}\n127\n"),
        "lines 1 to 3 could be one wrapped number",
    );
    assert_eq!(entries(format!("{odd}\n{odd}\n127\n"), PLAIN).len(), 3);
    assert_eq!(entries(format!("{odd}\n\n{even}\n\n127\n"), PLAIN).len(), 3);
    for text in [
        format!("{even}\n{odd}\n"),
        "  FFFFFFFF\n  0000000B\n".into(),
    ] {
        let error = read(text.as_bytes(), HEX).unwrap_err();
        assert_contains(&error.to_string(), "one wrapped number");
    }
}

#[test]
fn a_wrapped_prime_is_never_read_as_a_list() {
    let prime: BigUint = (BigUint::from(1u8) << 521) - 1u8;
    let decimal = prime.to_string();
    let groups: Vec<&[u8]> = decimal.as_bytes().rchunks(3).rev().collect();
    for (text, options) in [
        (decimal.clone().into_bytes(), PLAIN),
        (groups.join(&b','), PLAIN),
        (groups.join(&b' '), PLAIN),
        (format!("{prime:#x}").into_bytes(), PLAIN),
        (format!("{prime:x}").into_bytes(), HEX),
    ] {
        for width in 49..text.len() {
            let wrapped = text.chunks(width).collect::<Vec<_>>().join(&b'\n');
            let found = read(&wrapped[..], options);
            let error = found.expect_err(str::from_utf8(&wrapped).unwrap());
            assert_contains(&error.to_string(), "--join this is 686479766013…");
        }
    }
}

#[test]
fn a_prime_in_uneven_or_narrow_rows_or_among_others_is_refused() {
    let prime = ((BigUint::from(1u8) << 521u32) - 1u8).to_string();
    let cut = |a: usize, b: usize| [&prime[..a], &prime[a..b], &prime[b..]].join("\n");
    let narrow: Vec<_> = prime
        .as_bytes()
        .chunks(10)
        .map(String::from_utf8_lossy)
        .collect();
    let among_others = format!("31\n{}\n37", cut(64, 128));
    for text in [cut(100, 130), cut(30, 110), narrow.join("\n"), among_others] {
        for options in [PLAIN, "--field 1"] {
            let error = read(text.as_bytes(), options).expect_err(&text);
            assert_contains(&error.to_string(), "could be one wrapped number");
        }
    }
}

#[test]
fn long_primes_of_falling_length_are_a_list() {
    let power = |exponent: u32| BigUint::from(1u8) << exponent;
    let (long, shorter) = (power(255) - 19u8, power(127) - 1u8);
    for text in [
        format!("{long}\n{shorter}\n"),
        format!("{long:#x}\n{shorter}\n"),
        format!("{long:#x}\n{shorter:#x}\n"),
    ] {
        let expected = [long.to_string(), shorter.to_string()];
        assert_eq!(entries(text, PLAIN), expected);
    }
}

#[test]
fn a_negative_number_does_not_spoil_the_whole_formula_above() {
    assert_eq!(entries("2^5-1\n-7\n", PLAIN)[0], "31");
}

#[test]
fn a_spreadsheet_may_have_empty_columns_but_no_others() {
    for text in [
        "prime,\n31,\n,\n\"1,009\",\n",
        "31;;\n1009;;\n",
        "31\n\"\"\n1009\n",
    ] {
        assert_eq!(entries(text, PLAIN), ["31", "1009"]);
    }
    for text in ["31,yes\n37,no\n", "31;5\n37;6\n", "2,101,\n31,103,\n"] {
        assert_file_refused(text, "this is a table");
    }
}

#[test]
fn a_spreadsheet_error_is_not_a_comment() {
    let found = entries("#NUM!\n31\n#N/A\n#NUMBERS\n", PLAIN);
    assert_eq!(found.len(), 3);
    assert_contains(&found[0], "line 1: \"#NUM!\" is a spreadsheet's error");
    assert_contains(&found[2], "line 3: \"#N/A\" is a spreadsheet's error");
}

const ROW: &str = "   0000000A 0000000B\n";

#[test]
fn a_block_may_have_prose_around_it_and_names() {
    let text = format!(
        "The prime is: 2^35 + 2^33 + 11\n\nIts hexadecimal value is:\n{ROW}\nThe generator is: 2.\n"
    );
    assert_eq!(entries(&text, PLAIN), ["42949672971"]);
    assert_eq!(
        notes(&text),
        [
            "line 1: warning: skipped the number in \"The prime is: 2^35 + 2^33 + 11\"",
            "line 1: 6 other numbers were not read, from here to line 6",
        ]
    );
    assert_eq!(
        entries(format!("p ={ROW}\nq ={ROW}"), PLAIN),
        ["42949672971"; 2]
    );
    assert_eq!(entries("00000001 00000001", HEX), ["4294967297"]);
}

#[test]
fn a_doubtful_block_is_refused() {
    for (text, reason) in [
        (
            format!("{ROW}\n{ROW}"),
            "line 3: this could be the rest of the block",
        ),
        (
            format!("{ROW}\nAuthor   [Page 3]\n\n{ROW}"),
            "line 5: this could be the rest",
        ),
        (
            format!("{ROW}   0000000C\n{ROW}"),
            "line 3: this could be the rest",
        ),
        (
            format!("{ROW}   0000000A 000000OB\n"),
            "line 2: \"0000000A 000000OB\" is not 8-digit",
        ),
        (format!("{ROW}   FFFF\n"), "line 2: \"FFFF\" is not 8-digit"),
        (format!("   01FF\n{ROW}"), "line 1: \"01FF\" is not 8-digit"),
        (format!("31\n\n{ROW}"), "line 1: \"31\" is not 8-digit"),
        (
            format!("2^5-1\n\n{ROW}"),
            "line 1: this number stands beside a block",
        ),
        (
            "10000019 10000079\n".into(),
            "with --split the numbers are 10000019, 10000079",
        ),
    ] {
        assert_no_numbers(&[(&text, PLAIN, reason)]);
    }
}

#[test]
fn a_file_without_numbers_is_an_error() {
    assert_file_refused("", "no number");
    assert_file_refused("# nothing\n\n", "no number");
    assert_file_refused(b"\x30\x82\x01\x08\x02\x00", "the DER is damaged");
    assert_file_refused(b"PK\x03\x04\x14\x00", "binary data");
    assert_file_refused(b"\xff\xfe\0\x007\0\0\0", "UTF-32");
}

#[test]
fn a_file_is_bounded() {
    let endless = read(io::repeat(b'7'), PLAIN).unwrap_err();
    assert_contains(&endless.to_string(), "limit of 64 MiB");
    assert_file_refused("7\n".repeat(1_000_001), "more than 1000000 lines");
    for cell in ["3,", "3 "] {
        assert_file_refused(
            cell.repeat(1_000_001),
            "line 1: the input has more than 1000000",
        );
    }
    assert_file_refused("2^131000*0+2\n".repeat(10_000), "too much arithmetic");
}
