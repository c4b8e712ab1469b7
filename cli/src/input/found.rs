//! What the reader hands back. All its text is safe to show, and quotes no secret.

use std::fmt;
use std::sync::Arc;

use aks_schema::Decimal;

use super::error::{Error, Problem, Remarks};
use super::limits::MESSAGES;

/// What a file holds.
#[derive(Debug)]
pub struct Numbers {
    /// Its numbers and refused lines, in order. There is at least one.
    pub entries: Vec<Entry>,
    /// Notes and warnings, to be shown however quiet the run is.
    pub notes: Vec<String>,
}

/// What a file says that a number is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Claim {
    /// It is prime.
    Prime,
    /// It is prime, and so is (n - 1)/2. Only `--parameters` gives this.
    SafePrime,
}

/// One number of a file.
#[derive(Debug)]
pub struct Entry {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The number, which is at least 2 and within the limits, or why it is refused.
    /// The error names the line.
    pub number: Result<Decimal, Error>,
    /// What was read, and where.
    pub origin: String,
    /// Whether it is refused after so many others that it should be counted, and not shown.
    pub is_only_counted: bool,
    /// Its name, key or column.
    pub field: Option<Arc<str>>,
    /// What the file says that it is.
    pub claim: Claim,
    /// Whether it is a field of a private key.
    pub is_secret: bool,
}

/// The only number of an argument or a stream.
#[derive(Debug)]
pub struct Number {
    /// It is at least 2, and within the limits.
    pub value: Decimal,
    /// What was read, and where.
    pub origin: String,
    /// Notes and warnings, to be shown however quiet the run is.
    pub notes: Vec<String>,
    /// Its name, key or column.
    pub field: Option<Arc<str>>,
    /// What the text says that it is.
    pub claim: Claim,
    /// Whether it is a field of a private key.
    pub is_secret: bool,
}

impl Entry {
    /// Where it stands in its file, as `line 3` or `line 3, q`.
    pub fn place(&self) -> String {
        match &self.field {
            Some(field) => format!("line {}, {field}", self.line),
            None => format!("line {}", self.line),
        }
    }
}

impl Numbers {
    pub(super) fn new((entries, mut remarks): (Vec<Entry>, Remarks)) -> Self {
        remarks.shown.sort_by_key(|remark| remark.0.line);
        let mut notes = Vec::from_iter(remarks.shown.iter().map(Error::to_string));
        let refusals = entries.iter().filter(|entry| entry.number.is_err());
        let counts = [refusals.count(), remarks.warnings, remarks.notes];
        for (count, kind) in counts.into_iter().zip(["refusals", "warnings", "notes"]) {
            let note = format!("only the first {MESSAGES} {kind} are shown, of {count}");
            notes.extend((count > MESSAGES).then_some(note));
        }
        Self { entries, notes }
    }

    pub(super) fn only(mut self) -> Result<Number, Error> {
        let count = self.entries.len();
        let refused = self.entries.iter().position(|entry| entry.number.is_err());
        let entry = self.entries.swap_remove(refused.unwrap_or(0));
        let value = entry.number?;
        if count > 1 {
            return Err(Problem::NotOne(count).into());
        }
        Ok(Number {
            value,
            origin: entry.origin,
            notes: self.notes,
            field: entry.field,
            claim: entry.claim,
            is_secret: entry.is_secret,
        })
    }
}

impl From<Number> for Entry {
    fn from(number: Number) -> Self {
        Self {
            line: 1,
            number: Ok(number.value),
            origin: number.origin,
            is_only_counted: false,
            field: number.field,
            claim: number.claim,
            is_secret: number.is_secret,
        }
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Prime => "prime",
            Self::SafePrime => "safe prime",
        })
    }
}
