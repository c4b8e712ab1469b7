//! What the readers share: lines, numbers and keys.

use std::collections::BTreeMap;

use aks_schema::limits;
use num_bigint::{BigInt, BigUint, Sign};

use super::error::{Error, within};

/// A line that is not blank, without the white space around it.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// From 1.
    pub(super) number: usize,
    pub(super) text: &'a str,
    /// Whether the text stops without ending this line, so that a number may have lost digits.
    pub(super) is_open: bool,
}

/// Without a byte-order mark.
pub(super) fn without_mark(text: &str) -> &str {
    text.trim_start_matches('\u{feff}')
}

/// Lines may end in LF, CRLF or CR.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let pieces = text.split('\n');
    let all = pieces.flat_map(|piece| piece.strip_suffix('\r').unwrap_or(piece).split('\r'));
    let end = text.as_bytes().as_ptr_range().end;
    (1..).zip(all).filter_map(move |(number, line)| {
        let text = line.trim();
        let is_open = text.as_bytes().as_ptr_range().end == end;
        (!text.is_empty()).then_some(Line {
            number,
            text,
            is_open,
        })
    })
}

/// Text from a file, cut short and escaped.
pub(super) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(24).collect();
    let cut = if shown.len() < text.len() { "..." } else { "" };
    format!("\"{}{cut}\"", shown.escape_default())
}

/// How a format spells its numbers, after an optional minus.
#[derive(Clone, Copy)]
pub(super) enum Spelling {
    Decimal,
    Hex,
    /// Hex after `$` or `0x`, and decimal otherwise.
    Marked,
}

/// The number is measured before it is converted.
pub(super) fn integer(text: &str, spelling: Spelling, line: usize) -> Result<BigInt, Error> {
    let (sign, unsigned) = match text.strip_prefix('-') {
        Some(rest) => (Sign::Minus, rest),
        None => (Sign::Plus, text),
    };
    let marked = ["$", "0x", "0X"].iter();
    let (radix, digits) = match (
        spelling,
        marked.filter_map(|m| unsigned.strip_prefix(m)).next(),
    ) {
        (Spelling::Marked, Some(digits)) => (16, digits),
        (Spelling::Hex, _) => (16, unsigned),
        _ => (10, unsigned),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        let problem = format!("{} is not a number in base {radix}", quoted(text));
        return Err(Error::at_line(line, problem));
    }
    // Each digit is worth more than three bits.
    let value = Some(digits.trim_start_matches('0'))
        .filter(|digits| digits.len() as u64 <= limits::LINK_BITS / 3)
        .map(|digits| BigUint::parse_bytes(digits.as_bytes(), radix).unwrap_or_default())
        .filter(|value| value.bits() <= limits::LINK_BITS);
    let too_long = || format!("a number is past the limit of {} bits", limits::LINK_BITS);
    let value = value.ok_or_else(|| Error::at_line(line, too_long()))?;
    Ok(BigInt::from_biguint(sign, value))
}

pub(super) fn natural(text: &str, spelling: Spelling, line: usize) -> Result<BigUint, Error> {
    let negative = |_| Error::at_line(line, format!("{} must not be negative", quoted(text)));
    integer(text, spelling, line)?.try_into().map_err(negative)
}

/// The keys and values of one section or block. Each is taken once, and none may be left.
pub(super) struct Fields<'a> {
    /// What messages call the section.
    name: String,
    spelling: Spelling,
    /// The value and the line of each key, in upper case.
    entries: BTreeMap<String, (&'a str, usize)>,
}

impl<'a> Fields<'a> {
    pub(super) fn new(name: &str, spelling: Spelling) -> Self {
        Self {
            name: name.to_owned(),
            spelling,
            entries: BTreeMap::new(),
        }
    }

    pub(super) fn add(&mut self, key: &str, value: &'a str, line: usize) -> Result<(), Error> {
        // The longest block has N, and a prime and a base for each factor.
        let most = 2 * limits::FACTORS + 4;
        within("the count of keys in a step", self.entries.len() + 1, most)?;
        match self
            .entries
            .insert(key.to_ascii_uppercase(), (value.trim(), line))
        {
            Some(_) => Err(Error::at_line(line, format!("{} is repeated", quoted(key)))),
            None => Ok(()),
        }
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.entries.contains_key(&key.to_ascii_uppercase())
    }

    fn take(&mut self, key: &str) -> Result<(&'a str, usize), Error> {
        let missing = || Error::malformed(&self.name, format!("{key} is missing"));
        self.entries
            .remove(&key.to_ascii_uppercase())
            .ok_or_else(missing)
    }

    pub(super) fn integer(&mut self, key: &str) -> Result<BigInt, Error> {
        let (value, line) = self.take(key)?;
        integer(value, self.spelling, line)
    }

    pub(super) fn natural(&mut self, key: &str) -> Result<BigUint, Error> {
        let (value, line) = self.take(key)?;
        natural(value, self.spelling, line)
    }

    /// A small number, which is decimal in every format.
    pub(super) fn count(&mut self, key: &str) -> Result<usize, Error> {
        let (value, line) = self.take(key)?;
        let no_count = |_| Error::at_line(line, format!("{} is no value for {key}", quoted(value)));
        value.parse().map_err(no_count)
    }

    pub(super) fn finish(&self) -> Result<(), Error> {
        self.entries
            .first_key_value()
            .map_or(Ok(()), |(key, (_, line))| {
                let problem = format!("{} does not belong in {}", quoted(key), self.name);
                Err(Error::at_line(*line, problem))
            })
    }
}
