//! JSON, YAML and TOML.

use crate::{PLAIN, assert_file_refused, assert_no_numbers, assert_numbers, read};

#[test]
fn json_keeps_every_digit_and_the_order() {
    let large = "170141183460469231731687303715884105727";
    assert_numbers(&[
        (&format!(r#"{{"p": {large}}}"#), PLAIN, large),
        (r#"{"primes": [31, "0x25", 41.0]}"#, PLAIN, "31 37 41"),
        (
            "{\"P\": 37, \"g\": 2}\n{\"g\": 5, \"P\": 31}",
            "--field p",
            "37 31",
        ),
        (r#"{"p": 37, "p": 31}"#, "--field p", "37 31"),
        (r#"{"\u0070": "3\u0031", "g": 2}"#, "--field p", "31"),
        (r#"{"z": 37, "name": "x", "a": 31}"#, "--split", "37 31"),
        ("{2+3}", PLAIN, "5"),
    ]);
    assert_no_numbers(&[
        (
            r#"{"p": 31, "g": 2}"#,
            "--field q",
            r#"no field "q" in JSON; the fields are "p", "g""#,
        ),
        (
            r#"{"p": 1.7014118346046923e+38}"#,
            PLAIN,
            "spreadsheets round",
        ),
        (
            "{\n\"g\": 2,\n\"p\": null}",
            "--field p",
            "line 3: \"null\"",
        ),
        (r#"{"p": [31, 37"#, PLAIN, "the JSON is damaged"),
        (
            "// Ours\n{\"p\": 31, \"g\": 2}",
            "--field p",
            "the JSON is damaged",
        ),
        (
            &format!("{}31{}", "[".repeat(9999), "]".repeat(9999)),
            PLAIN,
            "nested",
        ),
    ]);
}

#[test]
fn one_tree_gives_the_same_in_each_language() {
    for text in [
        r#"{"b": {"raw": 37, "bits": 6}, "a": {"raw": "0x1f"}, "all": [41, 43]}"#,
        "b:\n  raw: 37 # é\n  bits: 6\na: {raw: '0x1f'}\nall:\n- 41\n- 43",
        "all = [41,\n  43]\n[b]\nraw = 3_7\nbits = 6\n[a]\nraw = 0x1f",
    ] {
        assert_numbers(&[
            (text, "--field raw", "37 31"),
            (text, "--field a.raw", "31"),
            (text, "--field ALL", "41 43"),
        ]);
        assert_no_numbers(&[
            (text, PLAIN, "with --field raw the numbers are 37, 31"),
            (text, "--field b", "; with --field b."),
            (text, "--field c", "there is no field \"c\""),
        ]);
    }
}

#[test]
fn yaml_is_not_read_where_its_readers_would_differ() {
    assert_no_numbers(&[
        ("- p: 0177", "--field p", "octal"),
        ("- q: &a 31\n- p: *a", "--field p", "line 2"),
        ("p: >\n  101\n  103", "--field p", "line 1: the character"),
    ]);
}

#[test]
fn a_web_key_has_base64url_wherever_its_type_stands() {
    assert_numbers(&[
        (r#"{"kty": "RSA", "e": "AQAB"}"#, "--field e", "65537"),
        (
            r#"{"keys": [{"e": "1234", "kty": "RSA"}], "e": "1234"}"#,
            "--field e",
            "14118392 1234",
        ),
    ]);
    assert_no_numbers(&[(
        r#"{"kty": "RSA", "e": "A+AB"}"#,
        "--field e",
        "Web Key is damaged",
    )]);
}

#[test]
fn a_tree_is_bounded() {
    assert_file_refused(
        "- 7\n".repeat(600_000),
        "more than 1000000 punctuation marks",
    );
    let long_key = format!("{{\"{}\": [{}7]}}", "k".repeat(1 << 20), "7,".repeat(9999));
    assert_eq!(
        read(long_key.as_bytes(), PLAIN).unwrap().entries.len(),
        10_000
    );
}

#[test]
fn an_array_of_tables_is_not_json() {
    assert_numbers(&[(
        "[[ring]]\np = 31\n[[ring]]\np = 37",
        "--field ring.p",
        "31 37",
    )]);
}

#[test]
fn yaml_in_a_note_or_damaged() {
    assert_numbers(&[
        ("```yaml\n- p: 31\n- p: 37\n```", "--field p", "31 37"),
        ("- p: 31\n- p: 37", "--field 2", "31 37"),
        ("Notes:\n- from: a book\np = 31", "--field p", "31"),
    ]);
    assert_no_numbers(&[(
        "all:\n- p: 31\n\t- p: 561",
        "--field p",
        "the YAML is damaged",
    )]);
}
