//! What stands around numbers: comments, names, quotes and headings.

use std::iter::zip;

use super::number::literal::{is_date, is_decimal, is_hex, without_prefix};
use super::reading::Radix;

pub(super) const QUOTES: [char; 3] = ['"', '\'', '`'];
pub(super) const BRACKETS: [char; 6] = ['[', ']', '{', '}', '(', ')'];

/// Where `part`, which is a slice of `whole`, starts in it.
pub(super) fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

/// The slice of `whole` from the start of its slice `first` to the end of its slice `last`.
pub(super) fn span<'a>(whole: &'a str, first: &str, last: &str) -> &'a str {
    &whole[offset(whole, first)..offset(whole, last) + last.len()]
}

pub(super) fn has_digit(text: &str) -> bool {
    text.contains(char::is_numeric)
}

pub(super) fn has_odd_quote(text: &str) -> bool {
    text.matches('"').count() % 2 == 1
}

/// The runs of letters and digits.
pub(super) fn of(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty())
}

/// The parts between these marks, where they stand outside double quotes.
pub(super) fn split_outside_quotes<'a>(
    text: &'a str,
    marks: &str,
) -> impl Iterator<Item = &'a str> {
    let mut is_quoted = false;
    text.split(move |character| {
        is_quoted ^= character == '"';
        !is_quoted && marks.contains(character)
    })
}

fn plain_words(text: &str) -> impl Iterator<Item = &str> {
    of(text).filter(|word| !is_hex(word) && word.chars().all(char::is_alphabetic))
}

/// Whether the text has a word that is not hexadecimal digits.
pub(super) fn has_plain_word(text: &str) -> bool {
    plain_words(text).next().is_some()
}

/// Whether a line is words, and not a mistyped number or an equation.
pub(super) fn is_words(text: &str) -> bool {
    let start = text.trim_start_matches(['"', '(', '[']);
    if !start.starts_with(char::is_alphabetic) || text.contains(['=', '\\']) {
        return false;
    }
    let undated = text.split([' ', ',', ';']).filter(|word| !is_time(word));
    let digits = undated.flat_map(str::chars).filter(char::is_ascii_digit);
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    let is_sentence = plain_words(text).nth(2).is_some();
    has_plain_word(text) && letters > digits.count() && (is_sentence || !text.contains('^'))
}

/// Whether a word is a date or a time of day.
fn is_time(word: &str) -> bool {
    let has_shape = |mark, shape: &[usize]| {
        word.split(mark).map(str::len).eq(shape.iter().copied()) && word.split(mark).all(is_decimal)
    };
    is_date(word)
        || has_shape('/', &[2, 2, 4])
        || has_shape('.', &[2, 2, 4])
        || has_shape(':', &[2, 2])
        || has_shape(':', &[2, 2, 2])
}

/// Whether a line above the numbers is a title, a header, a unit or a rule.
pub(super) fn is_heading(text: &str) -> bool {
    let is_value =
        |value: &str| !value.is_empty() && !has_plain_word(value) && !value.split(' ').all(is_time);
    (is_words(text) || is_rule(text) || text == "-" || stated_delimiter(text).is_some())
        && !is_missing_value(text)
        && !named(code(text)).is_some_and(|(_, value)| is_value(value))
}

/// Whether a cell or a value is meant as a number, rightly written or not.
pub(super) fn is_numeric(cell: &str, radix: Radix) -> bool {
    let cell = unquote(cell).trim_start_matches(|c| BRACKETS.contains(&c) || "+-".contains(c));
    if is_hex(cell) {
        return radix == Radix::Hex || cell.len() >= 8 || cell.starts_with(char::is_numeric);
    }
    let has_words = has_plain_word(cell) && !cell.contains('\\');
    cell.starts_with(char::is_numeric) && !has_words && !cell.split(' ').any(is_time)
}

/// Whether a line is only drawn, as `-----` and `|---|---|` are.
pub(super) fn is_rule(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|c| "-=_+|:[] \t─".contains(c))
}

/// The delimiter in Excel's line `sep=;`.
pub(super) fn stated_delimiter(text: &str) -> Option<char> {
    match text.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        [] => Some('\t'),
        [delimiter] => Some(char::from(*delimiter)),
        _ => None,
    }
}

/// Whether a line starts with what a spreadsheet or a database writes in place of a number.
pub(super) fn is_missing_value(text: &str) -> bool {
    let cell = text.split([',', ';', '\t']).next().unwrap_or(text);
    let is_one_of = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(cell));
    // Such as #NULL!, #DIV/0! and #NAME?, in any language.
    let is_letter = |c: char| c.is_uppercase() || "/0_¡¿".contains(c);
    let is_error = |name: &str| name.contains(char::is_uppercase) && name.chars().all(is_letter);
    let rest = cell.strip_prefix('#').unwrap_or_default();
    rest.strip_suffix(['!', '?']).is_some_and(is_error)
        || is_one_of(&["#N/A", "#NV", "#N/B", "#N/D", "#GETTING_DATA"])
        || is_one_of(&["NaN", "NULL", "None", "NA", "N/A", "inf", "Infinity"])
}

/// `#` also starts an error value, a macro, an attribute, and the header of numbered rows.
pub(super) fn is_comment(text: &str) -> bool {
    let is_header = text.starts_with("#,") || text.starts_with("#;");
    (text.starts_with('#') && !is_missing_value(text) && !is_header && named(text).is_none())
        || (text.starts_with('/') && code(text).is_empty())
}

/// Whether a line opens or closes a block of code in Markdown.
pub(super) fn is_fence(text: &str) -> bool {
    text.strip_prefix("```")
        .is_some_and(|language| language.chars().all(char::is_alphabetic))
}

/// A `#` after white space starts a comment. Right after a number it is the primorial.
pub(super) fn hash_comment(text: &str) -> Option<usize> {
    let mut marks = text.match_indices('#').map(|(index, _)| index);
    marks.find(|&index| text[..index].ends_with(char::is_whitespace))
}

/// A line without its comment. `//` is a division if a number is on both sides of it.
pub(super) fn code(text: &str) -> &str {
    let text = hash_comment(text).map_or(text, |start| text[..start].trim_end());
    if let Some((code, comment)) = text.split_once("//") {
        let code = code.trim_end();
        if has_plain_word(comment) || comment.is_empty() || code.ends_with([',', ';', '"', '+']) {
            return code;
        }
    }
    match text.split_once("/*") {
        Some((code, rest)) if rest.split_once("*/").is_some_and(|x| x.1.is_empty()) => {
            code.trim_end()
        }
        _ => text,
    }
}

/// The two sides of `p = 7`, `p := 7`, `p: 7`, `const P: u64 = 7;`, `#define P 7` or `#[p = 7]`.
/// The value may be empty.
pub(super) fn named(text: &str) -> Option<(&str, &str)> {
    let (name, value) = if let Some(definition) = text.strip_prefix("#define ") {
        let (name, value) = definition.trim().split_once(char::is_whitespace)?;
        (has_digit(code(value)) || !has_plain_word(code(value))).then_some((name, value))?
    } else if let Some(attribute) = text.strip_prefix("#[") {
        let (name, value) = attribute.strip_suffix(']')?.split_once('=')?;
        is_numeric(value.trim(), Radix::Decimal).then_some((name.trim(), value))?
    } else if let Some((declaration, value)) = text.split_once('=') {
        let untyped = declaration.split(':').next()?.trim();
        let is_word = |word: &str| is_name(word.trim_start_matches('*')) || word == "*";
        let is_declaration = untyped.split_whitespace().all(is_word);
        let name = untyped.rsplit([' ', '\t', '*']).next()?;
        is_declaration.then_some((name.trim_end_matches("[]"), value))?
    } else {
        let (name, value) = text.split_once(':')?;
        // A row of openssl's bytes is not a name and a value, even if it is damaged.
        let is_byte = name.len() == 2 && is_hex(name);
        let is_tight = !value.is_empty() && !value.starts_with(char::is_whitespace);
        if (is_tight && (name.len() == 2 || value.contains(':'))) || (is_byte && value.is_empty()) {
            return None;
        }
        (name.trim(), value)
    };
    let value = value.trim().trim_end_matches([';', ',']).trim_end();
    is_name(name).then_some((name.trim_matches(QUOTES), value))
}

/// Whether a sentence ends in what may be the first digits of a number. Round ones are bounds.
pub(super) fn runs_into_digits(text: &str) -> bool {
    let last = text.rsplit(' ').next().unwrap_or(text);
    let digits = without_prefix(last).unwrap_or(last);
    let is_number = digits.len() > 4 && is_hex(digits) && has_digit(digits);
    is_number && !digits.ends_with("00") && is_words(text)
}

fn is_name(text: &str) -> bool {
    let text = text.trim_matches(QUOTES);
    let is_first = |c: char| c.is_alphabetic() || "%_$".contains(c);
    let is_inner = |c: char| c.is_alphanumeric() || " %_$-.()[]".contains(c);
    text.starts_with(is_first) && !text.ends_with('-') && text.chars().all(is_inner)
}

/// A value without the quotes of a spreadsheet, a program, Markdown or TeX.
pub(super) fn unquote(text: &str) -> &str {
    let opens = ["\"", "=\"", "'", "'", "`", "$", "“"];
    let closes = ["\"", "\"", "'", "", "`", "$", "”"];
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    zip(opens, closes).find_map(inside).map_or(text, str::trim)
}
