//! A number as an argument.

use aks_cli::input::read_number;
use num_bigint::BigUint;

use crate::{HEX, PLAIN, assert_contains, options, parse};

const CURVE: &str = "57896044618658097711785492504343953926634992332820282019728792003956564819949";

#[track_caller]
fn assert_read(options: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let found = parse(text, options).map(|n| n.to_string());
        assert_eq!(found.as_deref(), Ok(*expected), "{text}");
    }
}

#[track_caller]
fn assert_refused(options: &str, cases: &[(&str, &str)]) {
    for (text, reason) in cases {
        assert_contains(&parse(text, options).expect_err(text).to_string(), reason);
    }
}

#[test]
fn digits_in_either_base_and_in_groups() {
    assert_read(
        PLAIN,
        &[
            ("31", "31"),
            (" 31\n", "31"),
            ("+31", "31"),
            ("0031", "31"),
            ("0x1f", "31"),
            ("0X1F", "31"),
            ("0b101", "5"),
            ("0o17", "15"),
            ("0x1e5", "485"),
            ("0x1e+1", "31"),
            ("0xffff_ffff", "4294967295"),
            ("1,000,003", "1000003"),
            ("1_000_003", "1000003"),
            ("657 383", "657383"),
            ("1\u{2009}000\u{2009}003", "1000003"),
            ("1\u{a0}000\u{a0}003", "1000003"),
            ("1\u{202f}000\u{202f}003", "1000003"),
            ("101 103 107", "101103107"),
            ("FFFFFFFF 00000001", "18446744069414584321"),
            ("00:ff:f1", "65521"),
        ],
    );
    assert_read(
        HEX,
        &[
            ("1f", "31"),
            ("31", "49"),
            ("0x1F", "31"),
            ("1e9", "489"),
            ("ff+2", "257"),
            ("2^7f-2^7f+b", "11"),
            ("10:01", "4097"),
        ],
    );
}

#[test]
fn expressions_typed_and_pasted() {
    assert_read(
        PLAIN,
        &[
            ("2^255-19", CURVE),
            ("2**255 - 19", CURVE),
            ("2²⁵⁵ − 19", CURVE),
            ("2^{255} – 19", CURVE),
            ("(2^13+1)/3", "2731"),
            ("1e9+7", "1000000007"),
            ("1E9 + 7", "1000000007"),
            ("2^3^2", "512"),
            ("2^3²", "512"),
            ("(2^3)^2", "64"),
            ("-2^2+11", "7"),
            ("20-5-4", "11"),
            ("64/4/2", "8"),
            ("2+3*4", "14"),
            ("3×2⁴·5+1", "241"),
            ("11!+1", "39916801"),
            ("0!+1", "2"),
            ("11#+1", "2311"),
            ("12#-1", "2309"),
            ("2^3!", "64"),
            ("3!^2", "36"),
            ("(3!)!", "720"),
            ("(-1)^(9^99)+4", "3"),
            ("1,000 * 1,000 + 3", "1000003"),
            ("2024 - 10 - 11", "2003"),
        ],
    );
}

#[test]
fn source_code_and_tex() {
    assert_read(
        PLAIN,
        &[
            ("(1 << 255) - 19", CURVE),
            ("(1ULL << 61) - 1", "2305843009213693951"),
            ("2n ** 255n - 19n", CURVE),
            ("(2**13 + 1) // 3", "2731"),
            ("0xffff_fffb_u64", "4294967291"),
            ("1'000'003L", "1000003"),
            (r"$3 \times 2^{30} + 1$", "3221225473"),
            (r"\left(2^{13} + 1\right) \div 3", "2731"),
            ("p := 2^255 - 19;", CURVE),
            ("pub const P: u64 = 65_537; // Fermat", "65537"),
            ("static const uint64_t p = 65537U; /* F4 */", "65537"),
            ("#define P 65537", "65537"),
            ("Out[3]= 65537", "65537"),
            ("\"p\": \"0x10001\",", "65537"),
            ("=\"65537\"", "65537"),
            ("２＾１６＋１", "65537"),
            ("7.0", "7"),
            ("65,537.00", "65537"),
            ("9007199254740991.0", "9007199254740991"),
        ],
    );
}

#[test]
fn what_is_not_exactly_one_integer_is_refused_with_the_reason() {
    assert_refused(
        PLAIN,
        &[
            ("5a", "with --hex this is 90"),
            ("ff", "starts with 0x"),
            ("7.5", "decimal point"),
            ("65.000", "decimal point"),
            ("2.0^61-1", "decimal point"),
            ("9007199254740992.0", "may have been rounded"),
            ("1 << 61 - 1", "column 3: \"<<\" can be read in two ways"),
            ("3 * 1 << 5", "two ways"),
            ("1 << 2 << 3", "two ways"),
            ("1 << 999999", "too large"),
            ("7 // 2", "not exact"),
            ("2n + 1", "\"2n\" is not a number"),
            ("0031ULL", "not a number"),
            ("10l", "not a number"),
            ("n - 1 = 30", "not a number"),
            ("p >= 5", "not a number"),
            ("p == 5", "has no meaning"),
            ("1.000.003", "decimal point"),
            ("7/2", "column 2: the division is not exact"),
            ("3/2*2", "not exact"),
            ("7/0", "division by zero"),
            ("12,34", "groups of three"),
            ("1234,567", "groups of three"),
            ("0,125", "groups of three"),
            ("1,000 003", "groups of three"),
            ("3 5", "groups of three"),
            ("1.23457E+18", "spreadsheets round"),
            ("1,23457E+18", "spreadsheets round"),
            ("1E+18", "spreadsheets round"),
            ("1.5e9", "spreadsheets round"),
            ("2e-3", "spreadsheets round"),
            ("seven", "\"seven\" is not a number"),
            ("0x", "not a number"),
            ("0x1g", "not a number"),
            ("0b102", "not a decimal number"),
            ("5*2^4+-1", "plus and minus together"),
            ("0x1f 2e", "not a number"),
            ("٣١", "has no meaning"),
            ("", "no number"),
            ("2^", "expected a number, but the text ends"),
            ("(2+3", "\")\""),
            ("(2+3}", "column 5"),
            ("2(3)", "column 2: expected an operator"),
            ("7!!", "two ways"),
            ("2²^3", "two ways"),
            ("2^-1*8", "negative power"),
            ("0^0+1", "0^0"),
            ("(-3)!", "negative number"),
            ("2024-10-11", "date"),
            ("31 #+1", "primorial"),
            ("31\n37", "expected one number, found 2"),
            ("0", "0 is neither"),
            ("1", "1 is neither"),
            ("-7", "negative"),
            ("3-10", "negative"),
        ],
    );
    assert_refused(
        HEX,
        &[
            (
                "2^255-19",
                "column 3: among hexadecimal numbers, this exponent",
            ),
            ("2²⁵⁵", "this exponent"),
            ("2^(255)", "this exponent"),
            ("1,000", "not a number"),
        ],
    );
}

#[test]
fn the_limit_is_exact() {
    let largest = ((BigUint::from(1u8) << 65_536u32) - 1u8).to_string();
    let in_hex = format!("0x{}", "f".repeat(16_384));
    assert_read(
        PLAIN,
        &[
            ("2^65536-1", &largest),
            (&largest, &largest),
            (&in_hex, &largest),
        ],
    );
    assert_refused(PLAIN, &[("2^65536", "limit is 65536 bits")]);
}

#[test]
fn size_nesting_and_work_are_bounded() {
    let too_large = [
        "9^9^9^9",
        "99999!",
        "999999999999#",
        "(9^99)!",
        "1e999999999",
        "1e99999999999",
        "2^99999*2^99999",
    ];
    assert_refused(PLAIN, &too_large.map(|text| (text, "too large")));
    assert_refused(
        PLAIN,
        &[
            (&"9".repeat(50_000), "too large"),
            (&"9".repeat(200_000), "longer than"),
            (
                &format!("{}7{}", "(".repeat(9999), ")".repeat(9999)),
                "nested",
            ),
            (&format!("{}7", "-".repeat(9999)), "nested"),
            (&format!("{}7", "1^".repeat(9999)), "nested"),
            (
                &format!("{}7", "2^99999*0+".repeat(5000)),
                "too much arithmetic",
            ),
        ],
    );
    assert_read(PLAIN, &[(&format!("{}1", "1+".repeat(40_000)), "40001")]);
}

#[test]
fn control_characters_never_reach_a_terminal() {
    assert_refused(
        PLAIN,
        &[
            ("7\x1b[2J", r#"column 2: the character "\u{1b}""#),
            ("1\u{202e}3", r"\u{202e}"),
            ("1\u{200b}3", r"\u{200b}"),
        ],
    );
}

#[test]
fn a_stream_with_one_number_may_have_any_layout() {
    let number = read_number(&b"prime\n65\\\n537\n"[..], &options(PLAIN)).unwrap();
    assert_eq!(number.value.as_str(), "65537");
    assert_eq!(number.notes, ["line 1: skipped the header \"prime\""]);
}
