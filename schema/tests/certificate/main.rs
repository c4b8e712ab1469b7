//! The certificate's parser, limits and validation. Most tests change one value of a vector.

mod descent;
mod encoding;
mod limits;
mod ranges;
mod round_trip;
mod scalars;
mod version;

use std::fs;
use std::path::{Path, PathBuf};

use aks_schema::{Certificate, Error};
use serde_json::Value;

/// One vector for each method and each kind of witness or link.
const SHAPES: [&str; 11] = [
    AKS,
    BERNSTEIN,
    KUMMER,
    PERIODS,
    POCKLINGTON,
    ELLIPTIC,
    LUCAS,
    POWER,
    FACTOR,
    STRONG,
    CONGRUENCE,
];
const AKS: &str = "aks-31";
const BERNSTEIN: &str = "bernstein-32-bits";
const KUMMER: &str = "kummer-degree-3";
const PERIODS: &str = "periods-101";
const POCKLINGTON: &str = "pocklington-47";
const ELLIPTIC: &str = "elliptic-1009";
const LUCAS: &str = "mersenne-31";
const POWER: &str = "composite-power";
const FACTOR: &str = "composite-factor";
const STRONG: &str = "composite-strong";
const CONGRUENCE: &str = "composite-congruence";

fn vectors() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/data/vectors")
}

fn text(name: &str) -> String {
    let read = |folder| fs::read_to_string(vectors().join(format!("{folder}/{name}.json")));
    let folders = ["valid", "descent/valid", "lucas/valid", "periods/valid"];
    folders.into_iter().flat_map(read).next().unwrap()
}

fn vector(name: &str) -> Value {
    serde_json::from_str(&text(name)).unwrap()
}

/// The value at a place as errors name it, such as `order.f[1]`. The empty place is the whole.
fn at<'a>(whole: &'a mut Value, place: &str) -> &'a mut Value {
    let parts = place.split(['.', '[', ']']).filter(|part| !part.is_empty());
    let pointer: String = parts.flat_map(|part| ["/", part]).collect();
    whole.pointer_mut(&pointer).expect(place)
}

/// The text of a vector with other values at these places. They need not be JSON.
fn edited(name: &str, edits: &[(&str, &str)]) -> String {
    let mut whole = vector(name);
    for (place, _) in edits {
        *at(&mut whole, place) = format!("<{place}>").into();
    }
    edits
        .iter()
        .fold(whole.to_string(), |text, (place, value)| {
            text.replace(&format!("\"<{place}>\""), value)
        })
}

fn string(text: impl std::fmt::Display) -> String {
    format!("\"{text}\"")
}

#[track_caller]
fn accepted(text: &str) -> Certificate {
    Certificate::from_json(text).unwrap_or_else(|error| panic!("refused: {error}"))
}

#[track_caller]
fn refusal(text: &str) -> Error {
    match Certificate::from_json(text) {
        Ok(_) => panic!("accepted: {text:.500}"),
        Err(error) => error,
    }
}

/// Asserts a breach of the "Encoding" section at this place, with these words in its reason.
#[track_caller]
fn assert_breach(text: &str, at: &str, reason: &str) {
    let at = if at.is_empty() { "the certificate" } else { at };
    let error = refusal(text);
    assert!(
        matches!(&error, Error::Encoding { place, problem } if place == at && problem.contains(reason)),
        "expected {at}: {reason}, found {error:?}"
    );
}
