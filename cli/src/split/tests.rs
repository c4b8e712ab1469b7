//! The splitter reads no values, so these certificates have little more than their keys.

use std::io::BufReader;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Splitter;

const GOOD: &str = r#"{"format":"1","n":"4","witness":{"kind":"factor"}}"#;
const LAST: &str = r#"{"format":"1","n":"23","order":{"order":2},"gcd":[{"gcd":"1"}]}"#;

/// With `last` at the end, in the middle, and at the start.
fn descents() -> [String; 3] {
    let links = r#""links":[{"kind":"pocklington","q":"23"},{"q":"11"}]"#;
    [
        format!(r#"{{"format":"1","n":"47",{links},"last":{LAST}}}"#),
        format!(r#"{{"format":"1","last":{LAST},{links},"n":"47"}}"#),
        format!(r#"{{"last":{LAST},{links}}}"#),
    ]
}

/// Each piece with its line, from a source that gives `chunk` bytes at a time.
fn split(input: &str, by_line: bool, chunk: usize) -> Vec<(u64, String)> {
    Splitter::new(BufReader::with_capacity(chunk, input.as_bytes()), by_line)
        .map(Result::unwrap)
        .map(|piece| (piece.line, String::from_utf8(piece.text.unwrap()).unwrap()))
        .collect()
}

fn texts(input: &str, by_line: bool) -> Vec<String> {
    let pieces = split(input, by_line, 1 << 10);
    pieces.into_iter().map(|(_, text)| text).collect()
}

fn without_space(text: &str) -> String {
    text.split_ascii_whitespace().collect()
}

#[test]
fn a_piece_has_its_first_line_and_no_white_space_around_it() {
    for end in ["\n", "\r\n", "\r"] {
        let input = format!("{end} {GOOD}{GOOD} {end}{end}junk {end}\u{feff}{GOOD}");
        let expected = [(2, GOOD), (2, GOOD), (4, "junk"), (5, GOOD)];
        let expected = expected.map(|(line, text)| (line, text.to_owned()));
        assert_eq!(split(&input, false, 3), expected);
    }
}

#[test]
fn brackets_and_escaped_quotes_in_strings_do_not_count() {
    let tricky = r#"{"n":"}\"}","m":"\\"}"#;
    assert_eq!(texts(&format!("{tricky}{GOOD}"), false), [tricky, GOOD]);
}

#[test]
fn prose_is_one_piece_unless_the_file_goes_by_line() {
    assert_eq!(texts("a\nb\n", false), ["a\nb"]);
    assert_eq!(texts("a\nb\n", true), ["a", "b"]);
}

#[test]
fn a_certificate_inside_another_value_is_not_cut_out() {
    for outer in [
        format!("{{\"last\":\n{LAST}\n}}"),
        format!("{{\"l\\u0061st\":\n{LAST},\n\"n\":\"47\"}}"),
        format!("{{\"last\"\n{LAST}\n}}"),
        format!("{{\"last\":\n{{\"last\":\n{LAST}\n}}\n}}"),
        format!("{{\"note\":\n{GOOD}\n}}"),
        format!("[\n{GOOD},\n{GOOD}\n]"),
    ] {
        for by_line in [false, true] {
            let input = format!("{outer}\n{GOOD}\n");
            assert_eq!(texts(&input, by_line), [&outer, GOOD]);
        }
    }
}

#[test]
fn a_descent_that_lost_its_start_or_its_end_does_not_give_up_its_last() {
    for descent in descents() {
        let text = descent.replace('{', "\n{");
        let key = text.find("\"last\"").unwrap();
        let heads = (0..text.len()).map(|end| &text[..end]);
        for damaged in heads.chain((0..=key).map(|start| &text[start..])) {
            for by_line in [false, true] {
                let pieces = texts(&format!("{damaged}\n{GOOD}\n{GOOD}"), by_line);
                assert_eq!(pieces.last().unwrap(), GOOD);
                let is_last = |piece: &String| without_space(piece) == LAST;
                assert!(!pieces.iter().any(is_last), "{damaged}");
            }
        }
    }
}

#[test]
fn nothing_between_the_key_and_its_value_sets_last_free() {
    for descent in descents() {
        let (head, tail) = descent.split_once(&format!("\"last\":{LAST}")).unwrap();
        let damage = ["x", "}", "]", ",", "\"", "\nx\n", "\u{feff}", "["];
        for key in damage.map(|it| format!("\"last\":{it}")) {
            for (head, tail) in [(head, tail), (head, ""), (&head[1..], tail), ("", "")] {
                let input = format!("{head}{key}\n{LAST}\n{tail}\n{GOOD}");
                for pieces in [texts(&input, false), texts(&input, true)] {
                    assert!(!pieces.contains(&LAST.to_owned()), "{input}");
                    assert_eq!(pieces.last().unwrap(), GOOD);
                }
            }
        }
        for key in [
            "",
            r#""l\u0061st":x"#,
            "\"lost\":x",
            "\"last\"",
            "\"last\":{",
            "\"last\"}",
            "\"last\"]",
        ] {
            let input = format!("{head}{key}\n{LAST}\n{tail}");
            assert!(!texts(&input, true).contains(&LAST.to_owned()), "{input}");
        }
    }
}

#[test]
fn lines_that_were_cut_short_cost_only_themselves() {
    let [descent, _, last_first] = descents();
    let lines = [r#"{"last":null}"#, GOOD];
    assert_eq!(texts(&lines.join("\n"), true), lines);
    for end in 1..descent.len() {
        let cut = &descent[..end];
        // There the next line cannot be told from the descent's own `last`.
        if cut.ends_with("\"last\":") {
            continue;
        }
        for good in [GOOD, &descent, &last_first] {
            let lines = [cut, good, cut, cut, good];
            assert_eq!(texts(&lines.join("\n"), true), lines);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn white_space_never_splits_a_descent(
        gaps in prop::collection::vec(prop::sample::select(&["", " ", "\n", "\r\n"][..]), 100),
        by_line: bool,
    ) {
        for descent in descents() {
            let tokens = descent.split_inclusive(['{', '}', '[', ']', ',', ':']);
            let text: String = gaps.iter().zip(tokens).flat_map(|(gap, it)| [*gap, it]).collect();
            let text = text.trim();
            prop_assert_eq!(texts(&format!("{text}\n{text}"), by_line), [text, text]);
        }
    }

    #[test]
    fn no_byte_is_lost_however_the_stream_arrives(
        parts in prop::collection::vec(prop::sample::select(&[
            "{", "\n{", "\n{\"n\"", "\n{\"gcd\"", "}", "[", "]", ",", "\"", "\\", "\n", " ", "x",
            "\"last\":", GOOD,
        ][..]), 0..60),
        by_line: bool,
    ) {
        let input = parts.concat();
        prop_assert_eq!(without_space(&texts(&input, by_line).concat()), without_space(&input));
        prop_assert_eq!(split(&input, by_line, 1), split(&input, by_line, 1 << 10));
    }
}
