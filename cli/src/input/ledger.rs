//! Accounts for every number in a text: it is read, or counted in a note, or the text is refused.
//!
//! This runs after the layout, and trusts nothing that it says but which slices it took. Those are
//! struck out of the text, and whatever digits are left were not read.

use super::error::{Excerpt, Fields, Problem, Result};
use super::number::expression;
use super::number::literal::{is_any_hex, is_hex, stated_base};
use super::piece::{Container, Found, Piece, Role};
use super::reading::{Radix, Reading};
use super::rows::{self, Sheet};
use super::{cells, words};

/// Stands for each byte that a piece took. No text has it.
const STRUCK: char = '\0';

/// Leaves only the pieces that are to be read, and accounts for all else.
pub(super) fn settle(sheet: &Sheet, container: Container, found: &mut Found) -> Result<()> {
    let (reading, field) = (sheet.reading, sheet.reading.field());
    let others = set_aside(found, container.name(), sheet)?;
    let rest = without(sheet.text, found.pieces.iter().chain(&others));
    let mut unread: Vec<usize> = others.iter().map(|piece| piece.line).collect();
    let (mut count, mut is_open, mut is_quoted) = (unread.len(), false, false);
    for (line, whole) in rows::lines(&rest) {
        let here = numbers(whole, reading.radix()).count();
        count += here;
        unread.extend((here > 0).then_some(line));
        let text = whole.trim();
        // INI, TeX and PARI have comments of their own.
        let is_comment = words::is_comment(text) || text.starts_with([';', '%', '\\']);
        let is_missed = match (found.column, field) {
            (Some((top, mark, index)), _) if line > top => {
                let cell = unread_cell(whole, mark, index, &mut is_quoted);
                cell.is_some_and(|cell| match is_comment {
                    true => words::is_numeric(cell, reading.radix()),
                    false => may_hold_a_number(cell, reading.radix()),
                })
            }
            _ if is_comment || container == Container::Table => false,
            (_, Some(_)) => has_unread_value(words::code(text), reading, &mut is_open),
            (_, None) => here > 0 && stands_out(words::code(text)),
        };
        if let Some(field) = field.filter(|_| is_missed && !is_comment) {
            return Err(Problem::UnreadField(Excerpt::of(field), Fields::default()).on_line(line));
        } else if is_missed && reading.parameters && container == Container::Parameters {
            return Err(Problem::Mixed("PEM or openssl's text").on_line(line));
        } else if is_missed {
            let warning = Problem::Skipped("the number in", Excerpt::of(text));
            found.remarks.warn(line, warning);
        }
    }
    // Beyond the limit on notes, so that none can crowd it out.
    if let (Some(&first), Some(&last)) = (unread.iter().min(), unread.iter().max()) {
        let has_parameters = matches!(container, Container::Parameters | Container::Moduli);
        let which = match others.first().and_then(|piece| piece.name) {
            Some(name) if count == 1 => format!(", the field {},", Excerpt::of(name)),
            _ if has_parameters && field.is_none() && count > 1 => {
                ", such as generators and sizes,".into()
            }
            _ => String::new(),
        };
        let note = match count {
            1 => Problem::UnreadOne(which),
            _ => Problem::Unread(count, which, last),
        };
        found.remarks.shown.push(note.on_line(first));
    }
    Ok(())
}

/// Takes out the pieces that are not wanted, and gives those of them that are parameters. Each is
/// known to be one number, however many bytes it is printed in.
fn set_aside<'a>(
    found: &mut Found<'a>,
    kind: &'static str,
    sheet: &Sheet,
) -> Result<Vec<Piece<'a>>> {
    let (reading, field) = (sheet.reading, sheet.reading.field());
    let mut others = Vec::from_iter(found.pieces.extract_if(.., |x| !x.is_wanted(reading)));
    let fields = Fields::of(others.iter().filter_map(|piece| piece.name));
    match (found.pieces.len(), field.or(others.first().map(|_| "p"))) {
        (0, Some(field)) => Err(Problem::NoSuchField(Excerpt::of(field), kind, fields)),
        (0, None) => Err(Problem::Empty),
        (2.., _) if reading.join && field.is_none() => Err(Problem::CannotJoin(kind)),
        _ => Ok(()),
    }?;
    if let (None, Some(q)) = (field, others.iter().find(|piece| piece.role == Role::Order)) {
        let name = Excerpt::of(q.name.unwrap_or("q"));
        found.remarks.note(q.line, Problem::LeftOut(name.0));
    }
    others.retain(|piece| piece.role != Role::Listed);
    Ok(others)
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
fn numbers<'a>(text: &'a str, radix: Radix) -> impl Iterator<Item = &'a str> {
    // The letter of an escape, as in `\n561`, is no part of the word.
    let unescaped = |word: &'a str| match text[..words::offset(text, word)].ends_with('\\') {
        true => word.strip_prefix(['n', 'r', 't']).unwrap_or(word),
        false => word,
    };
    words::of(text).map(unescaped).filter(move |word| {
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

/// Under a header, any digit may be of a number, unless it is in a unit such as `(2048 bit)`.
fn may_hold_a_number(cell: &str, radix: Radix) -> bool {
    let text = words::unquote(cell);
    let is_unit = text.starts_with(['(', '[']) && text.ends_with([')', ']'])
        || stated_base(text).is_some()
        || text.eq_ignore_ascii_case("base 10");
    words::is_numeric(cell, radix) || (words::has_digit(text) && !is_unit)
}

/// A cell of a line of which nothing was read. `is_quoted` says that a cell of the last line goes on.
fn unread_cell<'a>(
    line: &'a str,
    mark: Option<char>,
    at: usize,
    is_quoted: &mut bool,
) -> Option<&'a str> {
    let was_quoted = *is_quoted;
    *is_quoted ^= words::has_odd_quote(line);
    let cell = match mark {
        Some(mark) => cells::at_delimiter(line, mark).nth(at),
        None => cells::at_spaces(words::code(line)).nth(at),
    };
    cell.filter(|_| !(was_quoted || *is_quoted || line.contains(STRUCK)))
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
    let parts = code.split_whitespace().filter(|&word| word != "<-").take(3);
    if matches!(Vec::from_iter(parts)[..], [key, value] if reading.names(key) && is_unread(value)) {
        return true;
    }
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
