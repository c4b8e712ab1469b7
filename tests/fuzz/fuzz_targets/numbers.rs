//! Feeds any bytes to the reader of numbers.

#![no_main]

use aks_cli::input::{Reading, parse_number, read_numbers};

fn assert_printable(message: &str) {
    assert!(!message.contains(char::is_control), "{message:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length chooses the options, so that every sample file is a seed as it is.
    let choice = bytes.len() / 4 % 8;
    let reading = Reading {
        hex: bytes.len().is_multiple_of(4),
        join: matches!(choice, 0 | 1),
        split: choice == 2,
        field: match choice {
            1 | 3 => Some("p".to_owned()),
            4 => Some("2".to_owned()),
            _ => None,
        },
        parameters: choice == 5,
    };
    let numbers = match read_numbers(bytes, &reading) {
        Ok(numbers) => numbers,
        Err(error) => return assert_printable(&error.to_string()),
    };
    assert!(!numbers.entries.is_empty());
    assert!(numbers.entries.is_sorted_by(|a, b| a.line <= b.line));
    numbers.notes.iter().for_each(|note| assert_printable(note));
    for entry in numbers.entries {
        assert_printable(&entry.origin);
        match entry.number {
            Ok(n) => assert_eq!(
                parse_number(n.as_str(), &Reading::default()).unwrap().value,
                n
            ),
            Err(error) => assert_printable(&error.to_string()),
        }
    }
});
