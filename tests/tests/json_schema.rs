//! The published JSON Schema is that of the types, and describes the vectors.

use std::fs;

use aks_schema::Certificate;
use aks_tests::{data, root};
use serde_json::{Value, json};

const PUBLISHED: &str = "docs/certificate.schema.json";

fn generated() -> Value {
    schemars::schema_for!(Certificate).to_value()
}

fn validator() -> impl Fn(&Value) -> Result<(), String> {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler
        .add_resource("certificate.json", generated())
        .unwrap();
    let index = compiler.compile("certificate.json", &mut schemas).unwrap();
    move |value| {
        schemas
            .validate(value, index)
            .map_err(|error| format!("{error:#}"))
    }
}

#[test]
fn the_published_schema_is_current() {
    let (path, text) = (root().join(PUBLISHED), format!("{:#}\n", generated()));
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        fs::write(&path, &text).unwrap();
    }
    let published = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        published == text,
        "{PUBLISHED} is stale: run this test with UPDATE_SCHEMA=1"
    );
}

#[test]
fn every_vector_fits_the_schema_and_survives_a_round_trip() {
    let validate = validator();
    let mut count = 0;
    for folder in ["valid", "invalid", "large", "lucas/valid", "periods/valid"] {
        for entry in fs::read_dir(data("vectors").join(folder)).unwrap() {
            let path = entry.unwrap().path();
            if path
                .extension()
                .is_some_and(|extension| extension == "json")
            {
                let text = fs::read_to_string(&path).unwrap();
                let value: Value = serde_json::from_str(&text).unwrap();
                assert_eq!(validate(&value), Ok(()), "{path:?}");
                let written = Certificate::from_json(&text).unwrap().to_json_line();
                assert_eq!(
                    written,
                    text.split_whitespace().collect::<String>(),
                    "{path:?}"
                );
                count += 1;
            }
        }
    }
    assert_eq!(count, 39 + 10 + 7);
}

#[test]
fn the_schema_describes_a_descent() {
    let validate = validator();
    let read = |path: &std::path::Path| -> Value {
        serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
    };
    let entries = fs::read_dir(data("vectors/descent/valid")).unwrap();
    let vectors: Vec<Value> = entries.map(|entry| read(&entry.unwrap().path())).collect();
    assert_eq!(vectors.len(), 8);
    for vector in &vectors {
        assert_eq!(validate(vector), Ok(()));
    }
    let witness = read(&data("vectors/valid/composite-factor.json"));
    for (key, value, reason) in [
        ("links", json!([]), "minimum 1 items"),
        ("links", json!([{"kind": "pocklington", "q": "2"}]), "base"),
        ("last", witness, "/last/verdict"),
        ("last", vectors[0].clone(), "/last/method"),
    ] {
        let mut certificate = vectors[0].clone();
        certificate[key] = value;
        let error = validate(&certificate).unwrap_err();
        assert!(error.contains(reason), "{key}: {error}");
    }
}

#[test]
fn the_schema_refuses_what_the_types_cannot_hold() {
    let validate = validator();
    let text = fs::read_to_string(data("vectors/valid/aks-31.json")).unwrap();
    for (key, value, reason) in [
        ("extra", json!(1), "extra"),
        ("format", json!("aks-certificate/2"), "aks-certificate/1"),
        ("n", json!("031"), "pattern"),
        ("method", json!("kummer"), "inverse"),
        ("congruences", json!([{"a": 1, "sha256": "ab"}]), "pattern"),
    ] {
        let mut certificate: Value = serde_json::from_str(&text).unwrap();
        certificate[key] = value;
        let error = validate(&certificate).unwrap_err();
        assert!(error.contains(reason), "{key}: {error}");
    }
}
