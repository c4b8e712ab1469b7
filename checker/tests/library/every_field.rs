//! Changing, dropping, repeating or reordering any one value spoils a certificate, unless the
//! result is truly another valid one.

use crate::{forge, link_model, model, support::*};
use aks_checker::{Certificate, Options, check};
use dashu_int::UBig;
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};
use serde_json::Value;
use std::sync::LazyLock;

/// Each method and each kind of witness or link.
static VALID: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let names = "aks-2 aks-29 aks-31 kummer-32-bits kummer-degree-3 composite-power \
                 composite-factor composite-strong composite-congruence-even";
    let vectors = names
        .split_whitespace()
        .map(|name| vector(&format!("valid/{name}")));
    let valid: Vec<Value> = vectors
        .chain([forge::bernstein(31, 29, &[2, 3, 4]), forge::two_links()])
        .chain(["descent/valid/pocklington-47", "periods/valid/periods-101"].map(vector))
        .chain([forge::two_lucas_links()])
        .collect();
    valid.iter().for_each(assert_valid);
    valid
});

/// The JSON pointer of every value inside this one.
fn pointers(json: &Value) -> Vec<String> {
    let children: Vec<(String, &Value)> = match json {
        Value::Array(list) => (0..).map(|i| format!("/{i}")).zip(list).collect(),
        Value::Object(map) => map.iter().map(|(key, x)| (format!("/{key}"), x)).collect(),
        _ => Vec::new(),
    };
    let mut all = Vec::new();
    for (place, child) in children {
        all.extend(pointers(child).iter().map(|rest| format!("{place}{rest}")));
        all.push(place);
    }
    all
}

/// Other values for one place: a number moved by `step`, a digest with a digit changed, or a name.
fn changes(value: &Value, n: i64, step: i64) -> Vec<Value> {
    let near = |x: i64| [x + step, x - step, x + n, x * 2, -x, 0, 1];
    let names = "prime composite aks bernstein kummer power factor strong congruence \
                 periods descent pocklington elliptic lucas \
                 range differences products shifts power_differences aks-certificate/2";
    match value {
        Value::Number(x) => near(x.as_i64().unwrap()).map(Value::from).into(),
        Value::String(digest) if digest.len() == 64 => {
            let (before, after) = digest.split_at(step as usize % 64);
            ["0", "f"]
                .map(|digit| format!("{before}{digit}{}", &after[1..]).into())
                .into()
        }
        Value::String(text) => match text.parse() {
            Ok(x) => near(x).map(|x| x.to_string().into()).into(),
            Err(_) => names.split_whitespace().map(Value::from).collect(),
        },
        _ => Vec::new(),
    }
}

/// Every edit of the value at one place. An entry of a list trades places with one `step` on.
fn edits(valid: &Value, pointer: &str, step: i64) -> Vec<Value> {
    let changes = changes(
        valid.pointer(pointer).unwrap(),
        number(valid, "/n") as i64,
        step,
    );
    let mut edits: Vec<Value> = changes
        .into_iter()
        .map(|x| valid.with(pointer, x))
        .collect();
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    match valid.pointer(parent).unwrap() {
        Value::Array(list) => {
            let i: usize = key.parse().unwrap();
            let other = (i + step as usize) % list.len();
            edits.push(valid.with_list(parent, |list| list.remove(i)));
            edits.push(valid.with_list(parent, |list| list.insert(i, list[i].clone())));
            edits.push(valid.with_list(parent, |list| list.swap(i, other)));
        }
        object => {
            let mut without = object.as_object().unwrap().clone();
            without.remove(key);
            edits.push(valid.with(parent, without));
        }
    }
    edits.retain(|edit| edit != valid);
    edits
}

fn number(json: &Value, pointer: &str) -> u64 {
    let value = json.pointer(pointer).unwrap();
    (value.as_u64()).unwrap_or_else(|| value.as_str().unwrap().parse().unwrap())
}

/// Whether an edit that parses is valid. There is slack only in c and k, in the two witnesses
/// that many n share, and in links, of which many lead to the same q.
fn is_truly_valid(edit: &Value, pointer: &str) -> bool {
    let (n, at) = (number(edit, "/n"), |pointer| number(edit, pointer));
    if edit["method"] == "descent" && !pointer.starts_with("/last") {
        return link_model::links_hold(edit);
    }
    if ["/bound/c", "/bound/k"].contains(&pointer) {
        let s = at("/bound/count");
        let (m, t) = match edit["method"].as_str().unwrap() {
            "kummer" => (at("/order/r") * s, at("/order/r")),
            "bernstein" => (2 * s, at("/order/r") - 1),
            _ => (s, edit["order"]["f"].as_array().unwrap().len() as u64 - 1),
        };
        let goal = UBig::from(n).pow(at("/bound/exponent") as usize);
        return model::binomials(m, t, at("/bound/c"), at("/bound/k")) >= goal;
    }
    match edit["witness"]["kind"].as_str() {
        Some("strong") => model::is_strong_witness(n, at("/witness/base")),
        Some("factor") => (2..n).contains(&at("/witness/factor")) && n % at("/witness/factor") == 0,
        _ => false,
    }
}

/// Returns how many of the edits were accepted, and how many were rejected by a step.
fn judge_edits(valid: &Value, pointer: &str, step: i64) -> [usize; 2] {
    let mut counts = [0, 0];
    for edit in edits(valid, pointer, step) {
        let Ok(certificate) = Certificate::from_json(&edit.to_string()) else {
            continue;
        };
        let result = check(&certificate, &Options::default()).map_err(|failure| failure.error);
        assert_eq!(
            result.is_ok(),
            is_truly_valid(&edit, pointer),
            "{pointer} in {edit}"
        );
        if let Err(error) = &result {
            assert!(
                matches!(error, aks_checker::Error::Invalid(..)),
                "{error}: {edit}"
            );
        }
        counts[usize::from(result.is_err())] += 1;
    }
    counts
}

#[test]
fn every_value_matters() {
    let (mut accepted, mut rejected) = (0, 0);
    for valid in VALID.iter() {
        for pointer in pointers(valid) {
            let [yes, no] = judge_edits(valid, &pointer, 1);
            (accepted, rejected) = (accepted + yes, rejected + no);
        }
    }
    assert!(accepted > 5 && rejected > 1000, "{accepted}, {rejected}");
}

#[test]
fn no_key_may_be_repeated() {
    for valid in VALID.iter() {
        for pointer in pointers(valid) {
            let (parent, key) = pointer.rsplit_once('/').unwrap();
            if valid.pointer(parent).unwrap().is_object() {
                let value = valid.pointer(&pointer).unwrap();
                let text = valid.with(&pointer, "HERE").to_string();
                let twice = text.replace("\"HERE\"", &format!("{value},\"{key}\":{value}"));
                let message = Certificate::from_json(&twice).unwrap_err().to_string();
                assert!(
                    message.contains(key) && message.contains("repeated"),
                    "{message}"
                );
            }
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
    fn any_edit_matters(which: Index, place: Index, step in 1..300i64) {
        let valid = which.get(&VALID);
        judge_edits(valid, place.get::<String>(&pointers(valid)), step);
    }
}
