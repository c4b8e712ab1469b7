//! Parts a line into cells, at a delimiter as CSV does, or at white space. Each is a slice of it.

use super::number::literal::is_in_threes;
use super::number::token::is_operator;
use super::words::{self, BRACKETS};

/// Where a table has several of these, the first parts its cells.
pub(super) const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];

pub(super) fn are_parted_by(text: &str, delimiter: char) -> bool {
    // In `1  1,009` the comma is within a number.
    let others = [' ', '\t', ';', '|'];
    let is_cell = |word: &str| !word.contains(',') || is_in_threes(word);
    let is_grouping = || text.contains(others) && text.split(others).all(is_cell);
    // A quote that is never closed hides nothing.
    let step = if words::has_odd_quote(text) { 1 } else { 2 };
    let mut outside = text.split('"').step_by(step);
    outside.any(|part| part.contains(delimiter)) && !(delimiter == ',' && is_grouping())
}

/// A quote opens only at the start of a cell, or right after one that closed. The cells keep theirs.
pub(super) fn at_delimiter(line: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut may_open) = (false, true);
    let ends_cell = move |character| {
        let is_quote = character == '"' && (is_quoted || may_open);
        is_quoted ^= is_quote;
        let ends = character == delimiter && !is_quoted;
        may_open = is_quote || ends || (may_open && character == ' ');
        ends
    };
    let cells = without_frame(line, delimiter).split(ends_cell);
    cells.map(str::trim)
}

/// A row without Markdown's outer bars, or a tuple's brackets.
fn without_frame(line: &str, delimiter: char) -> &str {
    let frames: &[_] = match delimiter {
        '\t' => &[],
        '|' => &[('|', "|")],
        _ => &[('[', "]"), ('[', "],"), ('(', ")"), ('(', "),")],
    };
    let inside =
        |&(open, close): &(char, &str)| line.trim().strip_prefix(open)?.strip_suffix(close);
    let is_whole = |inside: &&str| delimiter == '|' || !inside.contains(BRACKETS);
    (frames.iter().find_map(inside).filter(is_whole)).unwrap_or(line)
}

/// The words of a text. A formula such as `2^5 - 1` stays whole, and so does text in quotes.
pub(super) fn at_spaces(text: &str) -> impl Iterator<Item = &str> {
    let is_link = |c| is_operator(c) || c == '\\';
    let is_sign = move |word: &str| word.chars().all(is_link) || word.starts_with('\\');
    let is_mark =
        move |c: char| is_link(c) || "!#".contains(c) || (c.is_numeric() && !c.is_ascii());
    // No-break and thin spaces part the groups of one number.
    let mut rest = text.split_ascii_whitespace().peekable();
    std::iter::from_fn(move || {
        let first = rest.next()?;
        let (mut last, mut is_formula, mut is_quoted) = (first, false, false);
        loop {
            is_formula |= last.contains(is_mark);
            is_quoted ^= words::has_odd_quote(last);
            let wants_more =
                is_quoted || is_sign(last) || last.ends_with(|c| is_link(c) || c == '(');
            let goes_on = |next: &&str| {
                is_sign(next) || next.starts_with(|c| c == ')' || (is_formula && is_link(c)))
            };
            match rest.next_if(|next| wants_more || goes_on(next)) {
                Some(next) => last = next,
                None => return Some(words::span(text, first, last)),
            }
        }
    })
}
