//! Reads a text once, with one set of options.

use std::sync::Arc;

use aks_schema::Decimal;

use super::doubts::{self, Fermat};
use super::error::{Error, Excerpt, Problem, Remarks, Result};
use super::found::{Claim, Entry};
use super::layout::{self, der, list};
use super::number::evaluate::Evaluator;
use super::number::{self, literal};
use super::piece::{Container, Found, Piece, Role};
use super::reading::{Radix, Reading, Source};
use super::rows::{self, Row, Sheet};
use super::tree::json;
use super::{ledger, limits};

type Outcome = (Vec<Entry>, Remarks);

/// Keeps count of the work, which all trials of one text share.
#[derive(Default)]
pub(super) struct Reader {
    evaluator: Evaluator,
    fermat: Fermat,
}

impl Reader {
    pub(super) fn read(
        &mut self,
        bytes: &[u8],
        from: Source,
        reading: &Reading,
    ) -> Result<Outcome> {
        if der::is_in(bytes) {
            let sheet = Sheet::new("", Source::Argument, reading);
            return self.finish(sheet, Container::Parameters, der::read(bytes)?);
        }
        let (text, mut reading) = (rows::text(bytes)?, reading.clone());
        // aks-check's --field may be meant for --covers, and not for a bare --number.
        if from == Source::Argument && !text.starts_with(['{', '[']) {
            let row = Row::new(1, &text, text.trim(), false);
            let is_bare = row.name.is_none() && (reading.join || row.cells().count() == 1);
            reading.field.take_if(|_| is_bare);
        }
        let mut sheet = Sheet::new(&text, from, &reading);
        // JSON may have more lines than a list, and longer ones.
        if !json::is_in(&text, &reading) {
            sheet.lex()?;
        }
        let container = layout::choose(&sheet)?;
        let found = layout::read(container, &sheet)?;
        self.finish(sheet, container, found)
    }

    /// Takes the text for a list, and so reaches no other layout.
    pub(super) fn read_formula(&mut self, text: &str) -> Result<Outcome> {
        let (text, reading) = (rows::text(text.as_bytes())?, Reading::default());
        let mut sheet = Sheet::new(&text, Source::of_argument(&text), &reading);
        sheet.lex()?;
        let found = list::read(&sheet.rows, &reading)?;
        self.finish(sheet, Container::List, found)
    }

    fn finish(&mut self, mut sheet: Sheet, kind: Container, mut found: Found) -> Result<Outcome> {
        ledger::settle(&sheet, kind, &mut found)?;
        doubts::raise(&sheet, kind, &mut found, &self.fermat)?;
        // The entries need the room.
        sheet.rows = Vec::new();
        let has_lines = sheet.source != Source::Argument;
        let says_key = ["rivate", "RIVATE"].iter().any(|x| sheet.text.contains(x));
        let may_be_key = kind == Container::Parameters || says_key;
        let stated = found.labels.into_iter().find_map(literal::stated_base);
        let mut entries = Vec::<Entry>::with_capacity(found.pieces.len());
        let mut refused = 0;
        for mut piece in found.pieces {
            let name = piece.name.map(Excerpt::of);
            let label = name.as_ref().map_or("", |name| &name.0);
            let is_in_bytes = piece.sources.iter().any(|row| row.contains(':'));
            piece.is_secret |= (may_be_key || is_in_bytes) && is_private(label);
            let base = literal::stated_base(label).or(stated);
            let mut number = self.number(&piece, base, sheet.reading, &mut found.remarks);
            if self.evaluator.is_spent() {
                return Err(Problem::FileTooMuchWork.on_line(piece.line));
            }
            if let Err(Error(message)) = &mut number {
                refused += 1;
                message.line = message.line.or(Some(piece.line)).filter(|_| has_lines);
            }
            // A column's name is stored once.
            let last = entries.last().and_then(|entry| entry.field.clone());
            let last = last.filter(|last| **last == *label);
            entries.push(Entry {
                line: piece.line,
                origin: origin(&piece, Some(kind).filter(|_| has_lines)),
                is_only_counted: number.is_err() && refused > limits::MESSAGES,
                number,
                field: last.or_else(|| name.map(|name| Arc::from(name.0))),
                claim: match piece.role {
                    Role::Prime(claim) if sheet.reading.parameters => claim,
                    _ => Claim::Prime,
                },
                is_secret: piece.is_secret,
            });
        }
        for Error(remark) in &mut found.remarks.shown {
            remark.line.take_if(|_| !has_lines);
        }
        Ok((entries, found.remarks))
    }

    fn number(
        &mut self,
        piece: &Piece,
        base: Option<Radix>,
        reading: &Reading,
        remarks: &mut Remarks,
    ) -> Result<Decimal> {
        let text = piece.text.as_ref().map_err(Error::clone)?;
        let (steps, mistake) = match number::parse(text, piece.column, base, reading.radix()) {
            // An error or a warning would quote the text.
            Err(_) if piece.is_secret => return Err(Problem::BadSecret.into()),
            parsed => parsed?,
        };
        if let Some(mistake) = mistake.filter(|_| !piece.is_secret) {
            remarks.warn(piece.line, mistake);
        }
        self.evaluator.expression(steps)
    }
}

fn origin(piece: &Piece, container: Option<Container>) -> String {
    let text = (!piece.is_secret).then(|| Excerpt::of(piece.text()).to_string());
    let mut origin = text.unwrap_or_else(|| "a secret".to_owned());
    if let Some(name) = piece.name {
        origin += &format!(", the field {}", Excerpt::of(name));
    }
    if let Some(container) = container {
        origin += &format!(", on line {} of {}", piece.line, container.name());
    }
    origin.shrink_to_fit();
    origin
}

/// Whether openssl gives this name to a secret part of a key.
fn is_private(name: &str) -> bool {
    match &name.trim_end_matches(char::is_numeric).to_lowercase()[..] {
        "priv" | "private-key" | "privateexponent" | "coefficient" => true,
        "prime" | "exponent" => name.ends_with(char::is_numeric),
        _ => false,
    }
}
