//! A document with blocks of 8-digit hex groups in it, as RFCs print their primes.
//!
//! A damaged row would leave a shorter number that looks sound, so any doubt refuses its block.

use crate::input::error::{Problem, Result};
use crate::input::number::expression;
use crate::input::number::literal::{is_decimal, is_hex};
use crate::input::piece::{Found, Piece, Role};
use crate::input::reading::{Radix, Reading};
use crate::input::rows::Row;
use crate::input::words;

const SHORT: &str = "read the short group as the start of the number";

fn is_group(word: &str) -> bool {
    word.len() == 8 && is_hex(word)
}

/// A name here may be a phrase, as in `The prime is: B10B8F96 A080E01D`.
fn name_and_rest<'a>(row: &Row<'a>) -> (Option<&'a str>, &'a str) {
    let is_name = |(name, _): &(&str, &str)| {
        name.starts_with(char::is_alphabetic)
            && !words::of(name).any(is_group)
            && !(name.len() > 2 && is_hex(name))
    };
    match row.text().split_once(['=', ':']).filter(is_name) {
        Some((name, rest)) => (Some(name.trim()), rest.trim_start_matches('=').trim()),
        None => (None, row.text()),
    }
}

/// The count of groups, if the row is one of a block. The first may be short: `01FF FFFFFFFF`.
fn groups(row: &Row) -> Option<usize> {
    let (name, rest) = name_and_rest(row);
    let mut words = rest.split_whitespace();
    let first = words.next()?;
    let count = words.try_fold(1, |count, word| is_group(word).then_some(count + 1))?;
    // Seven digits are more likely a misprint, and a word such as `b` or `add` a name.
    let is_start = name.is_some() || words::has_digit(first);
    let is_short = first.len() < 7 && is_hex(first) && count > 2 && is_start;
    (is_group(first) || is_short).then_some(count)
}

/// Rows of decimal digits only are a block if `--hex` says so, and otherwise a table.
pub(super) fn is_in(rows: &[Row], reading: &Reading) -> bool {
    let has_letters =
        |row: &Row| groups(row).is_some() && name_and_rest(row).1.contains(char::is_alphabetic);
    !reading.field.as_deref().is_some_and(is_decimal)
        && rows.iter().any(|row| groups(row) > Some(1))
        && (reading.hex || rows.iter().any(has_letters))
}

/// The rows of one number, with the name above them.
struct Block<'a> {
    piece: Piece<'a>,
    last_line: usize,
    /// The count of groups in a full row.
    width: usize,
    /// Whether a name or a short group may have made the only row so far narrower than the rest.
    may_widen: bool,
    /// Whether a shorter row has ended it.
    is_complete: bool,
}

fn starts_short(row: &Row) -> bool {
    let mut words = name_and_rest(row).1.split_whitespace();
    words.next().is_some_and(|first| !is_group(first))
}

impl<'a> Block<'a> {
    fn new(row: &Row<'a>, caption: Option<&'a str>) -> Self {
        let ((name, rest), width) = (name_and_rest(row), groups(row).unwrap_or(0));
        let mut piece = Piece::new(row.line, name.or(caption), rest, Role::Listed);
        if width < 1 + usize::from(piece.name.is_none()) {
            piece.text = Err(row.refuse(Problem::BrokenBlock));
        }
        Self {
            piece,
            last_line: row.line,
            width,
            may_widen: name.is_some() || starts_short(row),
            is_complete: false,
        }
    }

    fn extend(&mut self, above: &Row, row: &Row<'a>) {
        // A blank line looks just like the gap between two numbers.
        let is_next = row.follows && above.line == self.last_line;
        let goes_on = is_next && !self.is_complete && !starts_short(row);
        let damage = match groups(row) {
            Some(count) if goes_on && (count <= self.width || self.may_widen) => None,
            Some(_) => Some(Problem::BlockOrBlocks.on_line(row.line)),
            None => Some(row.refuse(Problem::BrokenBlock)),
        };
        let count = groups(row).unwrap_or(0);
        self.is_complete = damage.is_none() && count < self.width;
        (self.last_line, self.width, self.may_widen) = (row.line, self.width.max(count), false);
        self.piece.sources.push(row.text());
        if let Some(error) = damage.filter(|_| self.piece.text.is_ok()) {
            self.piece.text = Err(error);
        }
    }

    fn finish(self, reading: &Reading) -> Piece<'a> {
        let digits = String::from_iter(self.piece.sources.join(" ").split_whitespace());
        match is_decimal(&digits) && !reading.hex {
            _ if self.piece.text.is_err() => self.piece,
            true => self.piece.with(Err(Problem::HexOrDecimal)),
            false => self.piece.with(Ok(format!("0x{digits}"))),
        }
    }
}

pub(super) fn read<'a>(rows: &[Row<'a>], reading: &Reading) -> Result<Found<'a>> {
    let (mut found, mut blocks) = (Found::default(), Vec::<Block>::new());
    // With no words at all, this is a list that has a block in it.
    let is_text = |row: &Row| groups(row).is_none() && words::is_words(row.text());
    let is_bare = reading.field.is_none() && !rows.iter().any(is_text);
    let (mut caption, mut is_parted) = (None, false);
    for (index, row) in rows.iter().enumerate() {
        if groups(row).is_none() && !is_debris(row, rows[..index].last(), rows.get(index + 1)) {
            if is_bare && expression::is_valid(row.text(), Radix::Hex) {
                return Err(Problem::Mixed("a block of hex groups").on_line(row.line));
            }
            (caption, is_parted) = (row.caption(), is_parted || parts_blocks(row.text()));
            continue;
        }
        let is_new = is_parted || name_and_rest(row).0.or(caption).is_some();
        match blocks.last_mut().filter(|_| !is_new) {
            Some(block) if !block.is_complete || row.line == block.last_line + 1 => {
                block.extend(&rows[index - 1], row);
            }
            _ => {
                let block = blocks.push_mut(Block::new(row, caption));
                if starts_short(row) && block.piece.text.is_ok() {
                    found.remarks.note(row.line, Problem::Remark(SHORT));
                }
            }
        }
        (caption, is_parted) = (None, false);
    }
    found.pieces = blocks.into_iter().map(|x| x.finish(reading)).collect();
    Ok(found)
}

/// Whether a line that is no row of a block could be a damaged one.
fn is_debris(row: &Row, above: Option<&Row>, below: Option<&Row>) -> bool {
    let [above, below] = [above, below].map(|next| next.filter(|next| groups(next).is_some()));
    let (text, (name, rest)) = (row.text(), name_and_rest(row));
    let is_title =
        row.is_heading && words::has_plain_word(text) && (text.contains(' ') || above.is_none());
    let is_text = name.is_some() || text.starts_with('=') || is_title || parts_blocks(text);
    let is_beside = |next: &Row| next.line.abs_diff(row.line) == 1;
    let touches = above.is_some_and(is_beside) || below.is_some_and(is_beside);
    let count = words::of(rest).filter(|word| is_group(word)).count();
    count > 1
        || (count == 1 && (touches || !words::has_plain_word(rest)))
        || (touches && !is_text)
        || (text.split_whitespace().all(is_hex) && above.or(below).is_some())
}

/// Whether a line is a sentence, a caption or a numbered heading. A page's margins have none.
fn parts_blocks(text: &str) -> bool {
    let section = text.split(' ').next().unwrap_or_default();
    let is_section = section.contains('.') && words::of(section).all(|word| word.len() <= 2);
    words::has_plain_word(text) && (text.ends_with(['.', ':']) || text.contains('=') || is_section)
}
