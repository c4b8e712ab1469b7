//! The reader of numbers.

mod accounting;
mod advice;
mod containers;
mod decoder;
mod files;
mod layouts;
mod one_number;
mod parameters;
mod properties;
mod remarks;
mod rows;
mod shapes;
mod tools;
mod trees;

use std::io::Read;

use aks_cli::input::{Error, Numbers, Reading, parse_number, read_numbers};
use aks_schema::Decimal;
use clap::Parser;

const PLAIN: &str = "";
const HEX: &str = "--hex";

/// The options as they are typed.
fn options(typed: &str) -> Reading {
    #[derive(Parser)]
    struct Program {
        #[command(flatten)]
        reading: Reading,
    }
    Program::parse_from(["program"].into_iter().chain(typed.split_whitespace())).reading
}

fn read(source: impl Read, typed: &str) -> Result<Numbers, Error> {
    read_numbers(source, &options(typed))
}

fn parse(text: &str, typed: &str) -> Result<Decimal, Error> {
    parse_number(text, &options(typed)).map(|number| number.value)
}

/// All that a user would see.
#[derive(Debug, Default)]
struct Seen {
    numbers: Vec<String>,
    refusals: Vec<String>,
    warnings: Vec<String>,
}

fn see(bytes: impl AsRef<[u8]>, typed: &str) -> Seen {
    let mut seen = Seen::default();
    match read(bytes.as_ref(), typed) {
        Ok(Numbers { entries, mut notes }) => {
            for entry in entries {
                match entry.number {
                    Ok(n) => seen.numbers.push(n.to_string()),
                    Err(error) => seen.refusals.push(error.to_string()),
                }
            }
            notes.retain(|note| note.contains("warning: "));
            seen.warnings = notes;
        }
        Err(error) => seen.refusals.push(error.to_string()),
    }
    seen
}

/// Each case is a text, its options, and its numbers with spaces between them.
#[track_caller]
fn assert_numbers(cases: &[(&str, &str, &str)]) {
    let is_wrong = |(text, typed, numbers): &&(&str, &str, &str)| {
        let seen = see(text, typed);
        seen.numbers.join(" ") != *numbers || !seen.refusals.is_empty() || !seen.warnings.is_empty()
    };
    let wrong: Vec<_> = cases
        .iter()
        .filter(is_wrong)
        .map(|case| format!("{case:?}: {:?}", see(case.0, case.1)))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Each case is a text, its options, and the reason why it gives no number at all.
#[track_caller]
fn assert_no_numbers(cases: &[(&str, &str, &str)]) {
    let is_wrong = |(text, typed, reason): &&(&str, &str, &str)| {
        let seen = see(text, typed);
        !seen.numbers.is_empty() || !seen.refusals.concat().contains(reason)
    };
    let wrong: Vec<_> = cases
        .iter()
        .filter(is_wrong)
        .map(|case| format!("{case:?}: {:?}", see(case.0, case.1)))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Each entry as its number or its refusal.
fn entries(bytes: impl AsRef<[u8]>, typed: &str) -> Vec<String> {
    let numbers = read(bytes.as_ref(), typed).unwrap_or_else(|error| panic!("{error}"));
    let entries = numbers.entries.into_iter();
    entries
        .map(|entry| {
            entry
                .number
                .map_or_else(|error| error.to_string(), |n| n.to_string())
        })
        .collect()
}

fn notes(text: &str) -> Vec<String> {
    read(text.as_bytes(), PLAIN).unwrap().notes
}

#[track_caller]
fn assert_file_refused(bytes: impl AsRef<[u8]>, reason: &str) {
    let error = read(bytes.as_ref(), PLAIN).unwrap_err();
    assert_contains(&error.to_string(), reason);
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
