//! Text, numbers and quantities, made fit to show.

use std::fmt::{Display, Write};
use std::path::Path;
use std::time::Duration;

use aks_schema::Witness;

/// A number of up to this many digits is shown whole. That covers 128 bits.
const LONGEST_WHOLE: usize = 40;
const DIGITS_AT_EACH_END: usize = 12;

/// Spells out, as `\n` or `\u{1b}`, every character that could move the cursor, reorder the line
/// or hide in it. Escaping twice changes nothing more.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || is_invisible(character) {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Direction marks, line separators, and characters of no width.
fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}'
            | '\u{61c}'
            | '\u{180e}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{feff}'
            | '\u{fff9}'..='\u{fffb}'
            | '\u{e0000}'..='\u{e007f}'
    )
}

/// As [`escape`], for a file name. Bytes that are not UTF-8 appear as `\xff`.
pub fn escape_path(path: &Path) -> String {
    let mut escaped = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        escaped += &escape(chunk.valid());
        for byte in chunk.invalid() {
            write!(escaped, "\\x{byte:02x}").expect("a string takes any text");
        }
    }
    escaped
}

/// A decimal number, whole up to 40 digits, else as `578960446186…956564819949 (77 digits)`.
pub fn shorten(digits: &str) -> String {
    let count = digits.len();
    if count <= LONGEST_WHOLE || !digits.is_ascii() {
        return digits.into();
    }
    let (head, tail) = (
        &digits[..DIGITS_AT_EACH_END],
        &digits[count - DIGITS_AT_EACH_END..],
    );
    format!("{head}…{tail} ({count} digits)")
}

/// Applies [`shorten`] to each number in a sentence. Hexadecimal digests stay whole.
pub fn shorten_numbers(text: &str) -> String {
    let ends_word = |character: char| !character.is_ascii_alphanumeric();
    let mut shortened = String::new();
    for piece in text.split_inclusive(ends_word) {
        let word = piece.trim_end_matches(ends_word);
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            shortened += &shorten(word);
            shortened += &piece[word.len()..];
        } else {
            shortened += piece;
        }
    }
    shortened
}

/// `1 thread`, `2 threads`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let plural = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// What follows "composite by", such as `the factor 3`.
pub fn witness_in_words(witness: &Witness) -> String {
    shorten_numbers(&match witness {
        Witness::Power { root, exponent } => format!("the power {root}^{exponent}"),
        Witness::Factor { factor } => format!("the factor {factor}"),
        Witness::Strong { base } => format!("the strong test to base {base}"),
        Witness::Congruence { r, a, .. } => format!("a failed congruence (r = {r}, a = {a})"),
        _ => "a witness".to_owned(),
    })
}

/// `12 ms`, `3.4 s`, `2 min 5 s`, `3 h 20 min`, `12 days` or `4.1 years`.
pub fn human_duration(duration: Duration) -> String {
    human_seconds(duration.as_secs_f64())
}

/// As [`human_duration`], for an estimate that may be too large for a `Duration`.
pub fn human_seconds(seconds: f64) -> String {
    const DAY: f64 = 86_400.0;
    let two_units = |count: f64, large: &str, small: &str| {
        let count = count.round() as u64;
        match (count / 60, count % 60) {
            (whole, 0) => format!("{whole} {large}"),
            (whole, rest) => format!("{whole} {large} {rest} {small}"),
        }
    };
    let (days, years) = (seconds / DAY, seconds / (365.25 * DAY));
    // Each limit is where rounding would carry into the next unit.
    match seconds {
        ..0.9995 => quantity(seconds.max(0.0) * 1e3, "ms"),
        ..59.5 => quantity(seconds, "s"),
        ..3599.5 => two_units(seconds, "min", "s"),
        _ if days < 2.0 => two_units(seconds / 60.0, "h", "min"),
        _ if years < 2.0 => quantity(days, "days"),
        _ if years < 1e6 => quantity(years, "years"),
        _ => "over a million years".into(),
    }
}

/// `512 B`, `1.5 KiB`, `256 MiB` and so on.
pub fn human_bytes(bytes: u64) -> String {
    let mut size = bytes as f64;
    for unit in ["B", "KiB", "MiB", "GiB", "TiB", "PiB"] {
        if size < 1023.5 {
            return quantity(size, unit);
        }
        size /= 1024.0;
    }
    quantity(size, "EiB")
}

/// One decimal below ten, unless it is a zero.
fn quantity(value: f64, unit: &str) -> String {
    let scale = if value < 10.0 { 10.0 } else { 1.0 };
    format!("{} {unit}", (value * scale).round() / scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_and_direction_marks_are_spelled_out() {
        let escaped = escape("a\x1b[2J\r\n\u{9b}\x7f\u{202e}\u{2066}z");
        assert_eq!(escaped, r"a\u{1b}[2J\r\n\u{9b}\u{7f}\u{202e}\u{2066}z");
        assert_eq!(escape(&escaped), escaped);
        assert_eq!(escape("2²⁵⁵ − 19 'é' 素数"), "2²⁵⁵ − 19 'é' 素数");
    }

    #[cfg(unix)]
    #[test]
    fn a_file_name_need_not_be_utf8() {
        use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
        let name = OsStr::from_bytes(b"caf\xe9\n\xc3\xa9.json");
        assert_eq!(escape_path(Path::new(name)), r"caf\xe9\né.json");
    }

    #[test]
    fn only_long_decimal_numbers_are_shortened() {
        let whole = "1234567890".repeat(4);
        assert_eq!(shorten(&whole), whole);
        assert_eq!(
            shorten_numbers(&format!("n = {whole}1… has digest {whole}1f, r = 29")),
            format!("n = 123456789012…012345678901 (41 digits)… has digest {whole}1f, r = 29")
        );
    }

    #[test]
    fn durations_round_into_the_next_unit() {
        for (seconds, text) in [
            (0.0, "0 ms"),
            (0.00042, "0.4 ms"),
            (0.9996, "1 s"),
            (3.44, "3.4 s"),
            (59.6, "1 min"),
            (125.0, "2 min 5 s"),
            (3599.9, "1 h"),
            (12_000.0, "3 h 20 min"),
            (1e6, "12 days"),
            (1.3e8, "4.1 years"),
            (f64::INFINITY, "over a million years"),
        ] {
            assert_eq!(human_seconds(seconds), text);
        }
    }

    #[test]
    fn sizes_use_binary_units() {
        for (bytes, text) in [
            (1023, "1023 B"),
            (1536, "1.5 KiB"),
            ((1 << 20) - 1, "1 MiB"),
            (256 << 20, "256 MiB"),
            (u64::MAX, "16 EiB"),
        ] {
            assert_eq!(human_bytes(bytes), text);
        }
    }
}
