//! `--join`: the rows are one number, whatever a programming language put around them.

use crate::input::error::{Excerpt, Fields, Problem, Remarks, Result};
use crate::input::limits;
use crate::input::number::literal::{self, SEPARATORS, is_decimal, is_hex, without_prefix};
use crate::input::piece::{Found, Piece, Role};
use crate::input::reading::Reading;
use crate::input::rows::Row;
use crate::input::words::{self, BRACKETS, QUOTES};

const BYTE_ORDER: &str = "joined these bytes with the most significant first; \
    some programs keep such limbs the other way round";

fn is_text(row: &Row) -> bool {
    row.is_heading && !row.whole.contains(['"', '`']) && !row.text().ends_with('\'')
}

pub(super) fn read<'a>(rows: &[Row<'a>], reading: &Reading) -> Result<Found<'a>> {
    let mut found = Found::default();
    let names = Fields::of(rows.iter().filter_map(|row| row.name));
    let Some(field) = reading.field() else {
        let (above, own) = rows.split_at(rows.iter().position(|row| !is_text(row)).unwrap_or(0));
        let last = own.iter().rposition(|row| !is_text(row));
        let own = last.map_or(own, |last| &own[..=last]);
        if let Some(above) = above.last().filter(|x| words::runs_into_digits(x.text())) {
            return Err(above.refuse(Problem::InSentence));
        }
        if own.iter().filter(|row| row.name.is_some()).count() > 1 {
            return Err(Problem::Choose("text with several names", names).into());
        }
        found.labels = above.iter().map(Row::text).collect();
        add(&mut found, own, None, reading)?;
        return Ok(found);
    };
    // A named number ends with its statement, or above the next line of text.
    let goes_on = |row: &Row, next: &Row| {
        let has_words = words::has_plain_word(next.code) && !next.whole.contains(QUOTES);
        !row.code.ends_with(';') && !has_words && (next.follows || !is_text(next))
    };
    // Unknown text, such as a page's footer, may have cut the number in two.
    let is_digits =
        |row: &Row| words::has_digit(row.code) && row.code.split_whitespace().all(is_hex);
    let statements = rows.chunk_by(|_, next| next.name.is_none());
    for rows in statements.filter(|rows| rows[0].is_named(reading)) {
        let (own, after) = rows.split_at(rows.chunk_by(goes_on).next().map_or(0, <[_]>::len));
        let mut near = after.iter().take_while(|x| !x.code.ends_with(['.', ':']));
        let stray = after.first().filter(|_| near.any(is_digits));
        add(&mut found, own, stray, reading)?;
    }
    match found.pieces.is_empty() {
        true => Err(Problem::NoSuchField(Excerpt::of(field), "these rows", names).into()),
        false => Ok(found),
    }
}

/// `stray` is a row that is known to spoil the number.
fn add<'a>(to: &mut Found<'a>, rows: &[Row<'a>], stray: Option<&Row>, how: &Reading) -> Result<()> {
    let Row { line, name, .. } = rows[0];
    let first = words::span(rows[0].whole, rows[0].value, rows[0].code);
    let mut piece = Piece::new(line, name, first, Role::Chosen);
    piece.sources.extend(rows[1..].iter().map(|row| row.code));
    if let Some(stray) = stray.or(rows[1..].iter().find(|row| row.name.is_some())) {
        piece.text = Err(stray.refuse(Problem::NotARow));
        return to.push(piece);
    }
    let starts_all = |bullet| rows.iter().all(|row| row.code.starts_with(bullet));
    if rows.len() > 1 && ["- ", "+ ", "* ", "• "].into_iter().any(starts_all) {
        return to.push(piece.with(Err(Problem::CannotJoin("a list of bullets"))));
    }
    let text = piece.sources.join("\n");
    let is_end = |c| c == ';' || (c == ',' && name.is_some());
    let text = text.trim().trim_end_matches(is_end);
    let digits = number(text, line, how.hex, &mut to.remarks);
    to.push(piece.with(digits))
}

fn number(text: &str, line: usize, hex: bool, remarks: &mut Remarks) -> Result<String, Problem> {
    // The largest number fits, even as an indented array of bytes.
    if text.len() > 4 * limits::NUMBER_BYTES {
        return Err(Problem::TooLong);
    }
    if let Some(mark) = text.chars().next_back().filter(|&c| c == '\\' || c == ':') {
        return Err(Problem::CutShort(mark));
    }
    let (text, says_hex) = match text.split_once(QUOTES) {
        Some((call, _)) => {
            if words::has_plain_word(call) {
                remarks.note(line, Problem::NotRun(Excerpt::of(call.trim())));
            }
            strings(text)?
        }
        None => (text.replace("\\\n", ""), false),
    };
    if let Some(bytes) = array(&text)? {
        remarks.warn(line, Problem::Remark(BYTE_ORDER));
        return Ok(format!("0x{bytes}"));
    }
    let is_gap = |c: char| c.is_whitespace() || c == ':' || c == '\\' || SEPARATORS.contains(&c);
    let parts = Vec::from_iter(text.split(is_gap).filter(|part| !part.is_empty()));
    let joined = parts.concat();
    let digits = without_prefix(&joined).map_or(joined.as_str(), literal::without_suffix);
    if !is_hex(digits) {
        let is_sum_of_rows = text.contains('\n') && text.split('+').all(|row| is_hex(row.trim()));
        return (!is_sum_of_rows).then_some(text).ok_or(Problem::SumOrJoin);
    }
    // Only commas between threes are within a number. Others part decimal limbs.
    if text.contains(',') && !literal::is_in_threes(&text.replace('\n', "")) {
        return Err(Problem::Limbs);
    }
    let is_rfc_block = parts.len() > 1 && parts[1..].iter().all(|part| part.len() == 8);
    match is_decimal(digits) {
        _ if hex || digits.len() < joined.len() || says_hex => Ok(format!("0x{digits}")),
        true if text.contains(':') => Err(Problem::HexOrDecimal),
        true => Ok(joined),
        false if text.contains(':') || is_rfc_block => Ok(format!("0x{digits}")),
        false => Err(Problem::BareHex(Excerpt::of(digits))),
    }
}

/// What is within the quotes, and whether the code around them says that it is hexadecimal.
fn strings(text: &str) -> Result<(String, bool), Problem> {
    let parts: Vec<&str> = text.split(QUOTES).collect();
    if parts.len().is_multiple_of(2) {
        return Err(Problem::OpenQuote);
    }
    let (mut inside, mut says_hex, mut has_ended) = (String::new(), false, false);
    for (index, part) in parts.iter().enumerate() {
        let not_a_row = || Problem::NotARow(Excerpt::of(part.trim()));
        if index % 2 == 1 {
            let part = part.replace("\\n", "");
            if has_ended && words::of(&part).next().is_some() {
                return Err(not_a_row());
            }
            inside += &part;
            continue;
        }
        if words::of(part).any(|word| word.eq_ignore_ascii_case("le")) {
            return Err(Problem::LittleEndian);
        }
        if may_compute(part, !inside.is_empty(), index + 1 == parts.len()) {
            return Err(not_a_row());
        }
        says_hex |= words::of(part).any(|word| word == "16" || word.to_lowercase().contains("hex"));
        // Between two strings there is at most a prefix such as b.
        has_ended |= !inside.is_empty()
            && (part.contains(';') || words::of(part).any(|word| word.len() > 1));
    }
    Ok((inside, says_hex))
}

/// Whether code beside the strings may do more than turn their digits into a number.
fn may_compute(code: &str, follows_digits: bool, is_last: bool) -> bool {
    const HARMLESS: &str = "0 10 16 base radix hex replace split strip join parse unwrap as bytes";
    if code.contains(['-', '*', '/', '^', '%', '|']) || code.contains("<<") || code.contains(">>") {
        return true;
    }
    if !follows_digits {
        let is_number =
            |word: &str| word.starts_with(char::is_numeric) || (word.len() >= 8 && is_hex(word));
        return words::of(code).any(|word| is_number(word) || code.contains('+'));
    }
    // The next string may have a prefix such as b.
    let is_prefix =
        |word: &str| !is_last && word.len() == 1 && !words::has_digit(word) && code.ends_with(word);
    let start = code.trim_start_matches([')', '\n', ' ']);
    let is_argument = start.starts_with([',', '.']) && !code.contains('+');
    let is_known = |word: &str| HARMLESS.split(' ').any(|x| x.eq_ignore_ascii_case(word));
    !words::of(code).all(|word| (is_argument && is_known(word)) || is_prefix(word))
}

/// The digits of an array of bytes. Wider limbs are refused, as their order is anyone's guess.
fn array(text: &str) -> Result<Option<String>, Problem> {
    let members = text.split(|c: char| c.is_whitespace() || c == ',' || BRACKETS.contains(&c));
    let members = members.filter(|member| !member.is_empty());
    let is_word = |digits: &&str| digits.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_byte = |digits: &&str| digits.len() == 2 && is_hex(digits);
    let limbs = members.map(|member| without_prefix(member).filter(is_word));
    match limbs
        .collect::<Option<Vec<_>>>()
        .filter(|all| all.len() > 1)
    {
        Some(limbs) if !limbs.iter().all(is_byte) => Err(Problem::Limbs),
        bytes => Ok(bytes.map(|bytes| bytes.concat())),
    }
}
