//! Accounts for every number in a text: it is read, or counted in a note, or the text is refused.
//!
//! This runs after the layout, and trusts nothing that it says but which slices it took. Those are
//! struck out of the text, and whatever digits are left were not read.

use super::error::{Error, Excerpt, Fields, Problem, Result};
use super::number::expression;
use super::number::literal::{is_any_hex, is_hex};
use super::piece::{Container, Found, Piece, Role};
use super::reading::{Radix, Reading};
use super::rows::{self, Sheet};
use super::words;

/// Stands for each byte that a piece took. No text has it.
const STRUCK: char = '\0';

/// Leaves only the pieces that are to be read.
pub(super) fn settle(sheet: &Sheet, container: Container, found: &mut Found) -> Result<()> {
    let (reading, field) = (sheet.reading, sheet.reading.field());
    let is_unwanted = |piece: &mut Piece| !piece.is_wanted(reading);
    let mut others: Vec<_> = found.pieces.extract_if(.., is_unwanted).collect();
    if found.pieces.is_empty() {
        let fields = Fields::of(others.iter().filter_map(|piece| piece.name));
        return Err(Error::from(match field.or(others.first().map(|_| "p")) {
            Some(field) => Problem::NoSuchField(Excerpt::of(field), container.name(), fields),
            None => Problem::Empty,
        }));
    }
    if reading.join && field.is_none() && found.pieces.len() > 1 {
        return Err(Problem::CannotJoin(container.name()).into());
    }
    if let (None, Some(q)) = (field, others.iter().find(|piece| piece.role == Role::Order)) {
        let name = Excerpt::of(q.name.unwrap_or("q"));
        found.remarks.note(q.line, Problem::LeftOut(name.0));
    }
    // A parameter is known to be one number, however many bytes it is printed in.
    others.retain(|piece| piece.role != Role::Listed);
    let rest = without(sheet.text, found.pieces.iter().chain(&others));
    let mut unread: Vec<usize> = others.iter().map(|piece| piece.line).collect();
    let (mut count, mut is_open) = (unread.len(), false);
    for (line, text) in rows::lines(&rest).map(|(line, text)| (line, text.trim())) {
        let code = Some(words::code(text)).filter(|_| !words::is_comment(text));
        let here = numbers(text, reading.radix()).count();
        count += here;
        unread.extend((here > 0).then_some(line));
        match (field, code) {
            // Here the field is a column, of which the layout takes or refuses every cell.
            (Some(_), _) if container == Container::Table => {}
            (Some(field), Some(code)) if has_unread_value(code, reading, &mut is_open) => {
                let problem = Problem::UnreadField(Excerpt::of(field), Fields::default());
                return Err(problem.on_line(line));
            }
            (None, Some(code)) if here > 0 && stands_out(code) => {
                let warning = Problem::Skipped("the number in", Excerpt::of(text));
                found.remarks.warn(line, warning);
            }
            _ => {}
        }
    }
    // Beyond the limit on notes, so that none can crowd it out.
    if let (Some(&first), Some(&last)) = (unread.iter().min(), unread.iter().max()) {
        found
            .remarks
            .shown
            .push(Problem::Unread(count, last).on_line(first));
    }
    Ok(())
}

fn without<'a>(text: &str, pieces: impl Iterator<Item = &'a Piece<'a>>) -> String {
    let mut rest = text.as_bytes().to_vec();
    for source in pieces.flat_map(|piece| &piece.sources) {
        for byte in &mut rest[words::offset(text, source)..][..source.len()] {
            *byte = if b"\r\n".contains(byte) { *byte } else { 0 };
        }
    }
    String::from_utf8(rest).expect("whole characters were struck out")
}

/// The words that start with a digit, or are plainly hexadecimal.
fn numbers(text: &str, radix: Radix) -> impl Iterator<Item = &str> {
    words::of(text).filter(move |word| {
        word.starts_with(char::is_numeric)
            || (is_hex(word) && (radix == Radix::Hex || word.len() >= 8))
    })
}

/// Whether nothing was read of a line that is a number, or has a long one.
fn stands_out(code: &str) -> bool {
    let value = words::named(code).map_or(code, |(_, value)| value);
    let is_long = |word: &str| word.len() >= 16 && is_any_hex(word);
    !code.contains(STRUCK)
        && (expression::is_valid(value, Radix::Decimal) || words::of(code).any(is_long))
}

/// Whether the line gives the field a value with a number in it, of which nothing was read.
/// `is_open` says that the last line ended with the field's name.
fn has_unread_value(code: &str, reading: &Reading, is_open: &mut bool) -> bool {
    let is_unread =
        |value: &str| !value.contains(STRUCK) && numbers(value, reading.radix()).count() > 0;
    if !code.is_empty() && std::mem::take(is_open) && !words::has_plain_word(code) {
        return is_unread(code);
    }
    let is_named =
        |key: &str| reading.names(key.trim_matches(|c: char| !c.is_alphanumeric() && c != '_'));
    for statement in words::split_outside_quotes(code, ",;{") {
        let mut parts = words::split_outside_quotes(statement, ":=").enumerate();
        // `int p = 7` and `size=3 p=7` give p a value. `bits of p: 3` and `note: so p = 7` do not.
        let value = parts.find_map(|(index, key)| {
            let rest = &statement[words::offset(statement, key) + key.len()..];
            let is_set = rest.starts_with('=') && (index == 0 || !key.ends_with(' '));
            let last = key.trim().rsplit([' ', '\t', '.', '(']).next()?;
            let whole = key.trim_start_matches(|c: char| !c.is_alphabetic() && c != '_');
            let is_key = is_named(whole) || (is_set && is_named(last));
            rest.get(1..).filter(|_| is_key && !rest.starts_with("=="))
        });
        *is_open |= value == Some("") && code.ends_with(statement);
        if value.is_some_and(is_unread) {
            return true;
        }
    }
    false
}
