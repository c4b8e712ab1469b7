//! The rules on keys and on the kinds of value, at every place of every shape of certificate.

use aks_schema::Error;
use serde_json::Value;

use crate::{AKS, BERNSTEIN, CONGRUENCE, ELLIPTIC, FACTOR, KUMMER, POWER, SHAPES};
use crate::{accepted, assert_breach, at, edited, refusal, string, text, vector};

/// Every value of every shape, with its vector and place. Two items stand for a whole list.
fn values() -> Vec<(&'static str, String, Value)> {
    let mut found = Vec::from(SHAPES.map(|name| (name, String::new(), vector(name))));
    let mut next = 0;
    while let Some((name, place, value)) = found.get(next).cloned() {
        let dot = if place.is_empty() { "" } else { "." };
        match value {
            Value::Object(entries) => {
                let entry = |(key, value)| (name, format!("{place}{dot}{key}"), value);
                found.extend(entries.into_iter().map(entry));
            }
            Value::Array(items) => {
                let item = |(i, value)| (name, format!("{place}[{i}]"), value);
                found.extend(items.into_iter().enumerate().take(2).map(item));
            }
            _ => {}
        }
        next += 1;
    }
    found
}

fn places(chosen: impl Fn(&str, &Value) -> bool) -> Vec<(&'static str, String)> {
    let chosen = values().into_iter().filter(|(_, at, is)| chosen(at, is));
    let places: Vec<_> = chosen.map(|(name, place, _)| (name, place)).collect();
    assert!(!places.is_empty());
    places
}

fn keys(name: &str, place: &str) -> Vec<String> {
    let mut whole = vector(name);
    let object = at(&mut whole, place).as_object().unwrap();
    object.keys().cloned().collect()
}

#[test]
fn no_key_may_be_missing() {
    for (name, place) in places(|_, value| value.is_object()) {
        for key in keys(name, &place) {
            let mut whole = vector(name);
            at(&mut whole, &place).as_object_mut().unwrap().remove(&key);
            let reason = format!("the key \"{key}\" is missing");
            assert_breach(&whole.to_string(), &place, &reason);
        }
    }
}

#[test]
fn no_key_may_be_unknown() {
    for (name, place) in places(|_, value| value.is_object()) {
        // Keys that other objects have are no more welcome than a new one.
        let strangers = ["time", "", "N", "witness", "method", "f", "c", "base"];
        for key in strangers {
            let mut whole = vector(name);
            let object = at(&mut whole, &place).as_object_mut().unwrap();
            if object.insert(key.into(), 1.into()).is_none() {
                let reason = format!("the key \"{key}\" is unknown");
                assert_breach(&whole.to_string(), &place, &reason);
            }
        }
    }
}

#[test]
fn no_key_may_be_repeated_even_with_the_same_value() {
    for (name, place) in places(|_, value| value.is_object()) {
        let object = at(&mut vector(name), &place).clone();
        for key in keys(name, &place) {
            let twice = format!("{{\"{key}\":{},{}", object[&key], &object.to_string()[1..]);
            let error = refusal(&edited(name, &[(&place, &twice)])).to_string();
            let reason = format!("the key \"{key}\" is repeated");
            assert!(error.ends_with(&reason), "{place}: {error}");
        }
    }
}

#[test]
fn a_repeated_key_is_located_and_cannot_hide_behind_an_escape() {
    let text = "{\"n\": \"7\",\n \"\\u006e\": \"9\"}";
    assert_breach(text, "line 2, column 9", "the key \"n\" is repeated");
}

#[test]
fn a_position_counts_from_the_line_on_which_the_text_starts() {
    for (text, message) in [
        ("{\n\"n\" 7}", "not JSON: expected `:` at line 42 column 5"),
        (
            "{\"n\": 1,\"n\": 1}",
            "line 41, column 11: the key \"n\" is repeated",
        ),
    ] {
        let error = aks_schema::Certificate::from_json_at_line(text, 41).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
}

#[test]
fn no_value_may_be_of_another_kind() {
    let strangers = [
        (Value::Null, "found null"),
        (true.into(), "found true or false"),
        (7.into(), "found the number 7"),
        ("7".into(), "found the string \"7\""),
        (Value::Array(Vec::new()), "found a list"),
        (serde_json::json!({}), "found an object"),
    ];
    for (name, place, value) in values() {
        for (stranger, reason) in &strangers {
            if std::mem::discriminant(stranger) != std::mem::discriminant(&value) {
                let text = edited(name, &[(&place, &stranger.to_string())]);
                assert_breach(&text, &place, reason);
            }
        }
    }
}

#[test]
fn the_expected_kind_is_named() {
    for (place, expected) in [
        ("n", "expected a string,"),
        ("order", "expected an object,"),
        ("order.f", "expected a list,"),
        ("order.f[0]", "expected an integer,"),
        ("order.r", "expected an integer that is not negative,"),
        ("verdict", "expected \"prime\" or \"composite\","),
    ] {
        assert_breach(&edited(KUMMER, &[(place, "null")]), place, expected);
    }
}

#[test]
fn integers_are_plain_and_below_2_to_the_53() {
    let beyond = [
        "9007199254740992",
        "-9007199254740992",
        "9223372036854775808",
        "-9223372036854775808",
        "18446744073709551615",
        "18446744073709551618",
    ];
    for (name, place) in places(|_, value| value.is_number()) {
        for number in ["2.0", "2.5", "2e0", "2E0", "-0"].iter().chain(&beyond) {
            let text = edited(name, &[(&place, number)]);
            assert_breach(&text, &place, "a fraction or an exponent");
        }
    }
    for number in ["0", "9007199254740991"] {
        let line = accepted(&edited(POWER, &[("witness.exponent", number)])).to_json_line();
        assert!(line.contains(&format!("\"exponent\":{number}}}")), "{line}");
    }
}

#[test]
fn only_the_coefficients_of_f_may_be_negative() {
    for (name, place) in places(|place, value| value.is_number() && !place.contains(".f[")) {
        let text = edited(name, &[(&place, "-1")]);
        assert_breach(&text, &place, "not negative, found the number -1");
    }
    for (name, place) in [(KUMMER, "order.f"), (CONGRUENCE, "witness.f")] {
        let line = accepted(&edited(name, &[(place, "[-7,0,5,1]")])).to_json_line();
        assert!(line.contains("\"f\":[-7,0,5,1]"), "{line}");
    }
}

#[test]
fn every_decimal_string_is_canonical() {
    let is_decimal = |value: &Value| value.as_str().is_some_and(|s| s.parse::<u64>().is_ok());
    for (name, place) in places(|_, value| is_decimal(value)) {
        for digits in ["", "03", "+3", "-3", "3 ", "0x3"] {
            let text = edited(name, &[(&place, &string(digits))]);
            assert_breach(&text, &place, "is not decimal digits without a sign");
        }
    }
}

#[test]
fn every_digest_is_64_lower_case_hex_digits() {
    for (name, place) in places(|place, _| place.ends_with("sha256")) {
        for digits in ["a".repeat(63), "a".repeat(65), "A".repeat(64)] {
            let text = edited(name, &[(&place, &string(digits))]);
            assert_breach(&text, &place, "is not 64 lower-case hex digits");
        }
    }
}

#[test]
fn names_are_exact() {
    for (name, place, stranger, expected) in [
        (AKS, "verdict", "Prime", "\"prime\" or \"composite\""),
        (AKS, "method", "auto", "\"periods\" or \"descent\""),
        (
            ELLIPTIC,
            "links[0].kind",
            "ecpp",
            "\"elliptic\" or \"lucas\"",
        ),
        (AKS, "gcd[0].of", "range ", "\"power_differences\""),
        (FACTOR, "witness.kind", "fact", "\"congruence\""),
    ] {
        let text = edited(name, &[(place, &string(stranger))]);
        let reason = format!("{expected}, found the string \"{stranger}\"");
        assert_breach(&text, place, &reason);
    }
}

#[test]
fn a_name_decides_which_keys_follow() {
    for (name, place, other, object, missing) in [
        (AKS, "verdict", "composite", "", "witness"),
        (FACTOR, "verdict", "prime", "", "method"),
        (AKS, "method", "bernstein", "bound", "c"),
        (BERNSTEIN, "method", "aks", "bound", "log_squared"),
        (BERNSTEIN, "method", "kummer", "order", "f"),
        (KUMMER, "method", "bernstein", "order", "phi"),
        (AKS, "method", "descent", "", "links"),
        (ELLIPTIC, "links[0].kind", "pocklington", "links[0]", "base"),
        (FACTOR, "witness.kind", "strong", "witness", "base"),
    ] {
        let text = edited(name, &[(place, &string(other))]);
        assert_breach(&text, object, &format!("\"{missing}\" is missing"));
    }
}

#[test]
fn the_text_is_exactly_one_json_value() {
    let whole = text(FACTOR);
    let with = |value| edited(POWER, &[("witness.exponent", value)]);
    for (text, reason) in [
        (String::new(), "EOF while parsing a value"),
        (whole.repeat(2), "trailing characters"),
        (format!("// mine\n{whole}"), "expected value at line 1"),
        (with("02"), "invalid number"),
        (with("+2"), "expected value"),
        (with("NaN"), "expected value"),
        (with("1e999"), "number out of range"),
        (with("[2,]"), "trailing comma"),
    ] {
        let error = refusal(&text);
        assert!(matches!(error, Error::Syntax(_)), "{error:?}");
        assert!(error.to_string().contains(reason), "{error}");
    }
    for end in 0..whole.trim_end().len() {
        let error = refusal(&whole[..end]).to_string();
        assert!(error.starts_with("not JSON: EOF"), "{error}");
    }
}

#[test]
fn text_from_the_file_is_escaped_and_cut_short() {
    let shown = |value: &str| refusal(&edited(AKS, &[("method", &string(value))])).to_string();
    assert!(shown(r"\u001b[2J\n\u202e").ends_with(r#""\u{1b}[2J\n\u{202e}""#));
    let forty = "x".repeat(40);
    assert!(shown(&forty).ends_with(&format!(" \"{forty}\"")));
    assert!(shown(&"x".repeat(41)).ends_with(&format!(" \"{forty}...\"")));

    let hostile = r#""\u001b[2J""#;
    for text in [
        edited(AKS, &[("n", hostile)]),
        edited(AKS, &[("congruences[0].sha256", hostile)]),
        edited(AKS, &[("format", r#""aks-certificate/2\u001b[2J""#)]),
        text(AKS).replacen('{', &format!("{{{hostile}: 1,"), 1),
        format!("{{{hostile}: 1, {hostile}: 1}}"),
    ] {
        let error = refusal(&text).to_string();
        assert!(error.contains(r"\u{1b}[2J"), "{error:?}");
        assert!(!error.contains(char::is_control), "{error:?}");
    }
}
