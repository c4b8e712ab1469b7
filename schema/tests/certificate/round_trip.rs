//! What is read is what was written, and is written again in the format's order.

use std::fs;

use aks_schema::{Certificate, Claim};
use serde_json::{Value, json};

use crate::{FACTOR, PERIODS, SHAPES, accepted, edited, text, vector, vectors};

/// The forged vectors are among them: they are well formed, and false.
fn every_vector() -> Vec<String> {
    let texts: Vec<String> = ["valid", "invalid", "large"]
        .iter()
        .flat_map(|folder| fs::read_dir(vectors().join(folder)).unwrap())
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "json"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    assert!(texts.len() >= 39, "vectors are missing");
    texts
}

fn without_white_space(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn every_vector_is_written_again_with_its_keys_in_order() {
    for text in every_vector() {
        let certificate = accepted(&text);
        let (line, indented) = (certificate.to_json_line(), certificate.to_json());
        assert_eq!(line, without_white_space(&text));
        assert_eq!(line, without_white_space(&indented));
        assert_eq!(Certificate::from_json(&indented), Ok(certificate));
    }
}

#[test]
fn the_indented_form_is_fixed() {
    let edits = [("n", "\"561\""), ("witness.factor", "\"3\"")];
    assert_eq!(
        accepted(&edited(FACTOR, &edits)).to_json(),
        r#"{
  "format": "aks-certificate/1",
  "n": "561",
  "verdict": "composite",
  "witness": {
    "kind": "factor",
    "factor": "3"
  }
}"#
    );
}

#[test]
fn key_order_white_space_escapes_and_a_byte_order_mark_carry_no_meaning() {
    for name in SHAPES {
        let text = text(name);
        let mut sorted = vector(name);
        sorted.sort_all_objects();
        for same in [
            sorted.to_string(),
            format!(" \t{}\r\n", text.replace(':', "\r\n\t: ")),
            text.replace("/1", r"\/\u0031"),
            format!("\u{feff}{text}"),
        ] {
            assert_ne!(same, text);
            assert_eq!(accepted(&same), accepted(&text));
        }
    }
}

#[test]
fn periods_has_r_1_and_keeps_f_in_its_own_record() {
    let Claim::Prime(proof) = accepted(&text(PERIODS)).claim else {
        panic!("the vector is a proof");
    };
    assert_eq!(
        (proof.method(), proof.r(), proof.f()),
        ("periods", 1, &[][..])
    );
    let file = vector(PERIODS);
    assert_eq!(json!(proof.perfect_power()), file["perfect_power"]);
    assert_eq!(json!(proof.gcd()), file["gcd"]);
    assert_eq!(json!(proof.congruences()), file["congruences"]);
}

/// The checker sees a proof through these accessors.
#[test]
fn accessors_give_the_values_in_the_file() {
    for text in every_vector() {
        let file: Value = serde_json::from_str(&text).unwrap();
        let certificate = accepted(&text);
        assert_eq!(certificate.n.as_str(), file["n"]);
        assert_eq!(certificate.verdict().to_string(), file["verdict"]);
        let Claim::Prime(proof) = certificate.claim else {
            continue;
        };
        assert_eq!(proof.method(), file["method"]);
        assert_eq!(proof.r(), file["order"]["r"]);
        let f = file["order"].get("f").cloned();
        assert_eq!(json!(proof.f()), f.unwrap_or(json!([-1, 1])));
        assert_eq!(json!(proof.perfect_power()), file["perfect_power"]);
        assert_eq!(json!(proof.gcd()), file["gcd"]);
        assert_eq!(json!(proof.congruences()), file["congruences"]);
        for (i, record) in proof.gcd().iter().enumerate() {
            assert_eq!(record.of.to_string(), file["gcd"][i]["of"]);
        }
    }
}
