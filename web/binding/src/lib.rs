//! The prover, the checker and the converter, as the page's workers call them.
//!
//! Each function gives the JSON of a type in `src/protocol.ts`, or throws a sentence for the user.
//! The prover and the checker meet only in the text of a certificate.

mod check;
mod host;
mod number;
mod picture;
mod prove;
mod report;
mod split;

use serde::Serialize;
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

type Answer = Result<String, String>;

fn answer(value: Result<impl Serialize, String>) -> Answer {
    serde_json::to_string(&value?).map_err(words)
}

fn words(error: impl ToString) -> String {
    error.to_string()
}

/// A `Reading` of a number or formula.
#[wasm_bindgen]
pub fn read(formula: &str) -> Answer {
    let read = aks_cli::input::parse_formula(formula).map_err(words)?;
    answer(Ok(
        json!({ "n": number::Integer::new(&read.value), "notes": read.notes }),
    ))
}

/// An `Estimate`, or null if n is unlikely to need a proof.
#[wasm_bindgen]
pub fn estimate(n: &str, method: &str) -> Answer {
    answer(prove::estimate(n, method))
}

/// The text of a certificate, as `aks-prove` writes it. Nothing has checked it.
#[wasm_bindgen]
pub fn prove(n: &str, method: &str) -> Answer {
    answer(prove::prove(n, method))
}

/// A certificate `Exported` for another program. Nothing has checked it.
#[wasm_bindgen]
pub fn convert(text: &str, format: &str) -> Answer {
    answer(prove::export(text, format))
}

/// Each `Piece` of a file.
#[wasm_bindgen]
pub fn split(bytes: &[u8], by_line: bool) -> Answer {
    answer(split::pieces(bytes, by_line))
}

/// The `Report` on one certificate of any format. `audit` is the JSON of an `Audit`.
#[wasm_bindgen]
pub fn check(text: &str, expected: Option<String>, audit: Option<String>) -> Answer {
    let audit = audit.map(|it| serde_json::from_str(&it)).transpose();
    answer(Ok(check::report(
        text,
        expected.as_deref(),
        audit.map_err(words)?,
    )))
}

/// The `Picture` of one congruence.
#[wasm_bindgen]
pub fn draw(n: &str, r: u32, a: u32) -> Answer {
    answer(picture::draw(n, r, a))
}
