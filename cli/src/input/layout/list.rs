//! The plain layout: one number a line, perhaps with a name, under any titles and a header.

use crate::input::error::{Fields, Problem, Result};
use crate::input::number::expression;
use crate::input::number::literal::{self, is_any_hex, is_decimal, is_hex, is_hex_bytes};
use crate::input::number::token::{SIGNS, SUPERSCRIPTS, is_operator};
use crate::input::piece::{Found, Piece, Role};
use crate::input::reading::{Radix, Reading};
use crate::input::rows::Row;
use crate::input::words::{self, QUOTES};

pub(crate) fn read<'a>(rows: &[Row<'a>], reading: &Reading) -> Result<Found<'a>> {
    let trimmed = without_empty_columns(rows);
    let rows = trimmed.as_deref().unwrap_or(rows);
    // The last row is never a heading, so that a lone word is refused as not being a number.
    let is_body = |row: &Row| !row.is_heading || wrap_mark(row).is_some();
    let start = rows.iter().position(is_body);
    let (headings, body) = rows.split_at(start.unwrap_or(rows.len().saturating_sub(1)));
    let is_chosen = headings.iter().any(|row| row.is_header_of(reading));
    let role = match is_chosen {
        true => Role::Chosen,
        false => Role::Listed,
    };
    let is_all_read = reading.field.is_none() || is_chosen;
    if is_all_read && body.iter().filter(|row| is_text(row)).nth(1).is_some() {
        let names = Fields::of(rows.iter().filter_map(|row| row.name));
        return Err(Problem::NotAList("text, a log or source code", names).into());
    }
    let mut found = Found::under(if is_all_read { headings } else { &[] });
    let header = headings.iter().rfind(|row| row.is_header_of(reading));
    // No line has a line feed in it, so each is one cell.
    found.column = header.map(|header| (header.line, Some('\n'), 0));
    // A name on a line by itself belongs to the numbers under it.
    let mut caption = headings.last().and_then(Row::caption);
    let mut numbers = body.chunk_by(may_go_on).peekable();
    while let Some(parts @ [first, rest @ ..]) = numbers.next() {
        let has_number_below = numbers.peek().is_some_and(|next| next[0].name.is_none());
        if rest.is_empty() && has_number_below && first.caption().is_some() {
            caption = first.caption();
            continue;
        }
        caption = caption.filter(|_| first.name.is_none());
        let mut piece = Piece::new(first.line, first.name.or(caption), first.value, role);
        let start = words::offset(first.whole, first.value);
        piece.column += first.whole[..start].chars().count();
        piece.sources.extend(rest.iter().map(|row| row.code));
        let sources = piece.sources.iter();
        let unmarked = sources.map(|row| row.trim_end_matches(['\\', ';']));
        match problem(parts, reading) {
            Some(problem) => piece.text = Err(problem.into()),
            None if rest.is_empty() => {}
            None => piece.text = Ok(unmarked.collect()),
        }
        found.push(piece)?;
    }
    Ok(found)
}

/// Whether a row is several words, as no misprinted number is.
fn is_text(row: &Row) -> bool {
    words::has_plain_word(row.value)
        && words::of(row.value).nth(1).is_some()
        && !words::is_missing_value(row.value)
        && !expression::is_valid(words::unquote(row.value), Radix::Decimal)
}

/// Why these rows are not one number, even if their text would be one.
fn problem(parts: &[Row], reading: &Reading) -> Option<Problem> {
    let (first, last, value) = (&parts[0], &parts[parts.len() - 1], parts[0].value);
    if let Some(mark) = wrap_mark(last) {
        return Some(Problem::CutShort(mark));
    }
    let is_marked = |[row, next]: &[Row; 2]| {
        let is_string = row.code.trim_end_matches(['\\', ' ']).ends_with(QUOTES);
        wrap_mark(row).is_some() && next.follows && !is_string
    };
    if !parts.array_windows().all(is_marked) {
        return Some(Problem::Wrapped(first.line, last.line, Fields::default()));
    }
    let with_comment = words::span(last.whole, last.value, last.text());
    if words::hash_comment(with_comment).is_some()
        && expression::is_valid(with_comment, reading.radix())
    {
        return Some(Problem::CommentOrPrimorial);
    }
    let is_code = first.code.ends_with(';') || first.code.starts_with("#define");
    if is_code && !reading.hex && literal::may_be_octal(value) {
        return Some(Problem::Octal);
    }
    let has_digits = || value.split(QUOTES).skip(1).step_by(2).any(is_any_hex);
    (value.ends_with('(') || (value.ends_with(')') && has_digits()))
        .then(|| Problem::NotAList("source code", Fields::default()))
}

/// A spreadsheet writes separators for the empty cells beside the numbers, and source code ends
/// each line but perhaps the last with one.
fn without_empty_columns<'a>(rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    let bare = |row: &Row<'a>| row.code.trim_matches([',', ';', '|']).trim();
    let has_marks = rows.iter().any(|row| bare(row) != row.code);
    let last = rows.last().filter(|_| has_marks)?;
    let trim = |row: &Row<'a>| {
        let trimmed = Row::new(row.line, row.whole, bare(row), row.follows);
        let is_one_cell = !trimmed.code.contains(',') || trimmed.code.starts_with('"');
        // `65,` above `537` may be one number in groups.
        let may_be_bare = row.line == last.line && row.code.len() > 3;
        let is_statement = row.name.is_some() && row.code.ends_with(';');
        (trimmed.is_heading || (is_one_cell && (trimmed.code != row.code || may_be_bare)))
            .then_some(if is_statement { *row } else { trimmed })
    };
    let mut trimmed: Vec<_> = rows.iter().map(trim).collect::<Option<_>>()?;
    trimmed.retain(|row| !row.code.is_empty());
    // A single line such as `65,` may be the start of a number in groups.
    (trimmed.len() > 1).then_some(trimmed)
}

/// The sign that a number goes on: bc's backslash, or the last colon of openssl's hex.
fn wrap_mark(row: &Row) -> Option<char> {
    let before = row.code.strip_suffix(['\\', ':'])?;
    let mark = row.code.chars().last().filter(|_| row.code == row.text())?;
    // A row with a damaged byte still goes on.
    (mark == '\\' || is_hex_bytes(before) || before.matches(':').count() > 1).then_some(mark)
}

/// Whether `next` may be more of the same number. If so, it must never be read by itself.
fn may_go_on(row: &Row, next: &Row) -> bool {
    let (text, below) = (row.value, next.code);
    let next_group = below.split([',', '_']).next().unwrap_or(below);
    let is_between_groups =
        row.code.ends_with([',', '_']) && next_group.len() == 3 && is_decimal(next_group);
    let is_hex_row = text.contains(':') && (is_hex_bytes(text) || text.matches(':').count() > 2);
    // A backslash that starts no word of TeX.
    let is_mark = |rest: &str| rest.bytes().take_while(u8::is_ascii_lowercase).count() < 3;
    let hangs_under_a_name =
        row.name.is_some() && next.indent() > row.indent() && is_any_hex(text) && is_hex(below);
    let is_more = is_between_groups
        || hangs_under_a_name
        || (is_hex_row && (below.contains(':') || is_hex_bytes(below)))
        || text.split('\\').skip(1).any(is_mark)
        || is_beside_a_misprint(text, below);
    // A comment or a blank line may stand between the terms of a formula.
    wrap_mark(row).is_some()
        || (next.name.is_none() && ((is_more && next.follows) || is_broken_formula(text, below)))
}

fn is_broken_formula(text: &str, next: &str) -> bool {
    let is_rest = match next.strip_prefix(SIGNS) {
        // `-7` is a negative number after `2^61-1`, but the last term after `2^255`.
        Some(rest) => {
            let last_term = text.rsplit(SIGNS).next().unwrap_or(text);
            let is_mark = |c| is_operator(c) || "!#".contains(c) || SUPERSCRIPTS.contains(&c);
            rest.starts_with(char::is_whitespace)
                || (rest.contains(is_operator) && text.contains(is_operator))
                || last_term.contains(is_mark)
        }
        None => next.starts_with(is_operator) || next.starts_with('\\'),
    };
    text.ends_with(is_operator) || text.ends_with("\\cdot") || text.ends_with("\\times") || is_rest
}

/// Digits above or below a long row with a misprint in it may be the same number.
fn is_beside_a_misprint(text: &str, next: &str) -> bool {
    const LONG: usize = 24;
    let is_damaged = |text: &str| {
        text.len() >= LONG
            && (1..=2).contains(&text.matches(|c: char| !c.is_ascii_hexdigit()).count())
            && !text.contains(['\\', '"', '.'])
            && !expression::is_valid(text, Radix::Hex)
    };
    text.len() + 4 >= next.len()
        && ((is_damaged(text) && is_hex(next)) || (is_damaged(next) && is_any_hex(text)))
}
