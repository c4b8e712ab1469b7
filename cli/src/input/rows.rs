//! Turns bytes into text, and lexes each line of the text into a row.

use std::borrow::Cow;

use super::cells::{self, DELIMITERS};
use super::error::{Error, Excerpt, Problem, Result};
use super::reading::{Reading, Source};
use super::{limits, words};

/// A line that is not blank.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row<'a> {
    /// From 1.
    pub(super) line: usize,
    /// With its comment, and with its white space, which may part cells.
    pub(super) whole: &'a str,
    /// Without either.
    pub(super) code: &'a str,
    pub(super) name: Option<&'a str>,
    /// The code without its name, and without a semicolon to end it.
    pub(super) value: &'a str,
    /// What parts its cells, if not white space. They are not kept, for they may be millions.
    pub(super) delimiter: Option<char>,
    /// Whether it reads as a title, a header, a unit or a rule.
    pub(super) is_heading: bool,
    /// Whether at most a page break lies between it and the row before.
    pub(super) follows: bool,
}

impl<'a> Row<'a> {
    /// `text` is what counts of the `whole` line.
    pub(super) fn new(line: usize, whole: &'a str, text: &'a str, follows: bool) -> Self {
        let code = words::code(text);
        let named = words::named(code);
        let parts = |&mark: &char| cells::are_parted_by(text, mark);
        Self {
            line,
            whole,
            code,
            name: named.map(|(name, _)| name),
            value: named.map_or(code.trim_end_matches(';'), |(_, value)| value),
            delimiter: DELIMITERS.into_iter().find(parts),
            is_heading: words::is_heading(text),
            follows,
        }
    }

    pub(super) fn text(&self) -> &'a str {
        self.whole.trim()
    }

    pub(super) fn cells(&self) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        match self.delimiter {
            Some(delimiter) => Box::new(cells::at_delimiter(self.whole, delimiter)),
            None => Box::new(cells::at_spaces(self.code)),
        }
    }

    /// The cells that are not empty, without their quotes.
    pub(super) fn filled(&self) -> impl Iterator<Item = &'a str> {
        let cells = self.cells().map(words::unquote);
        cells.filter(|cell| !cell.is_empty())
    }

    pub(super) fn is_named(&self, reading: &Reading) -> bool {
        self.name.is_some_and(|name| reading.names(name))
    }

    pub(super) fn is_header_of(&self, reading: &Reading) -> bool {
        self.is_heading && reading.names(words::unquote(self.code))
    }

    /// The name of a row such as `p:`, which belongs to what is under it.
    pub(super) fn caption(&self) -> Option<&'a str> {
        self.name.filter(|_| self.value.is_empty())
    }

    pub(super) fn indent(&self) -> usize {
        words::offset(self.whole, self.code)
    }

    /// An error about this row that quotes it.
    pub(super) fn refuse(&self, problem: fn(Excerpt) -> Problem) -> Error {
        problem(Excerpt::of(self.text())).on_line(self.line)
    }
}

/// A text, its rows, and what the user has said about it.
pub(super) struct Sheet<'a> {
    pub(super) text: &'a str,
    pub(super) rows: Vec<Row<'a>>,
    /// Comments with digits and cells. CSV has no comments, so a table may take them for rows.
    pub(super) comments: Vec<Row<'a>>,
    pub(super) reading: &'a Reading,
    pub(super) source: Source,
}

impl<'a> Sheet<'a> {
    /// With no rows yet.
    pub(super) fn new(text: &'a str, source: Source, reading: &'a Reading) -> Self {
        Self {
            text,
            rows: Vec::new(),
            comments: Vec::new(),
            reading,
            source,
        }
    }

    pub(super) fn lex(&mut self) -> Result<()> {
        // The line of the last row, and whether a form feed or a page's header has come since.
        let (mut above, mut is_new_page, mut is_break) = (0, false, false);
        for (line, whole) in lines(self.text) {
            let text = whole.trim();
            is_new_page |= whole.starts_with('\x0c');
            // A spreadsheet writes an empty cell by itself as a pair of quotes.
            if matches!(text, "" | "\"\"") || words::is_fence(text) {
                continue;
            }
            let marks = whole.matches(DELIMITERS).count();
            if marks.max(text.split_ascii_whitespace().count()) > limits::LINES {
                return Err(Problem::TOO_MANY.on_line(line));
            }
            let row = Row::new(line, whole, text, is_break || line == above + 1);
            if !words::is_comment(text) {
                // An RFC has a footer, a form feed and a header. A browser drops the form feed.
                let is_top =
                    (is_new_page || text.starts_with("RFC ")) && words::has_plain_word(text);
                let is_footer = |row: &mut Row| {
                    is_top && row.whole.contains("[Page ") && row.text().ends_with(']')
                };
                is_break = self.rows.pop_if(is_footer).is_some();
                self.rows.extend((!is_break).then_some(row));
                (above, is_new_page) = (line, false);
            } else if row.delimiter.is_some() && words::has_digit(text) {
                self.comments.push(row);
            }
            if self.rows.len().max(self.comments.len()) > limits::LINES {
                return Err(Problem::TOO_MANY.into());
            }
        }
        Ok(())
    }
}

/// Bytes that are not UTF-8 become U+FFFD, which does no harm in a comment and spoils a number.
/// Full-width characters become plain ones, except the two that would end a string in JSON.
pub(super) fn text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.contains(&0) {
        return Err(Problem::Binary.into());
    }
    let plain = |character| match character {
        '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        '＂' | '＼' => character,
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        _ => character,
    };
    Ok(match String::from_utf8_lossy(bytes) {
        text if text.is_ascii() => text,
        text => text.chars().map(plain).collect(),
    })
}

/// Each line with its number. Files that were joined with `cat` have byte-order marks inside.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split('\n');
    let lines = lines.flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
    (1..).zip(lines.map(|line| line.trim_start_matches('\u{feff}')))
}
