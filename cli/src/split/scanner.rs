//! Finds where one text ends and the next begins, from brackets and line starts alone.
//!
//! A text is gathered in *parts*: a `{` that starts a line starts a part. If the brackets close,
//! the parts are one piece. If they never will, each part is a piece. That is known at the end of
//! the stream, or when a part closes its own brackets and no `,`, `}` or `]` follows.
//!
//! A text's first `{` after `"last":` starts nothing, whatever lies between. Under a damaged key,
//! `last` still shares its part with the `,` or `}` after it, and so is no certificate.

use std::collections::VecDeque;
use std::mem::take;

use aks_schema::limits::{AKS_CONGRUENCES, TEXT_BYTES};

use super::piece::Piece;

/// More than any certificate has objects.
const MOST_PARTS: usize = 2 * AKS_CONGRUENCES as usize;
const LAST: &[u8] = b"\"last\"";
const BEFORE_LAST: &[u8] = b"\"last\":";
/// Joining files with `cat` leaves their byte-order marks between the certificates.
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

#[derive(Debug, Default)]
pub(super) struct Scanner {
    pub(super) ready: VecDeque<Piece>,
    pub(super) lines_ended: u64,
    /// Whether each line of junk, which is text that opens no bracket, is a piece.
    pub(super) by_line: bool,
    held: Held,
    previous: u8,
    /// The last eight bytes that are not white space.
    recent: u64,
}

/// The text in hand.
#[derive(Debug, Default)]
struct Held {
    parts: Vec<Piece>,
    depth: u64,
    /// The brackets that were open before the newest part, until it closes its own.
    outer_depth: u64,
    part_has_closed: bool,
    /// From `"last":` to the next `{`.
    last_is_due: bool,
    in_string: bool,
    escaped: bool,
}

impl Scanner {
    /// Whether all that was read has been handed over.
    pub(super) fn is_idle(&self) -> bool {
        self.held.parts.is_empty() && self.ready.is_empty()
    }

    /// Reads until a piece is ready, and says how many bytes that took.
    pub(super) fn scan(&mut self, bytes: &[u8]) -> usize {
        for (i, &byte) in bytes.iter().enumerate() {
            self.read(byte);
            let ends_line = byte == b'\r' || (byte == b'\n' && self.previous != b'\r');
            self.lines_ended += u64::from(ends_line);
            self.previous = byte;
            if !is_space(byte) {
                self.recent = self.recent << 8 | u64::from(byte);
                self.held.last_is_due = self.held.last_is_due && byte != b'{' || self.is_at_last();
            }
            if !self.ready.is_empty() {
                return i + 1;
            }
        }
        bytes.len()
    }

    /// Hands over each part as a piece.
    pub(super) fn release(&mut self) {
        for mut piece in take(&mut self.held).parts {
            if let Some(text) = &mut piece.text {
                while text.pop_if(|byte| is_space(*byte)).is_some() {}
            }
            self.ready.push_back(piece);
        }
    }

    fn read(&mut self, byte: u8) {
        let held = &mut self.held;
        let starts_part = byte == b'{' && is_line_end(self.previous) && !held.last_is_due;
        let ends_junk_line = self.by_line && is_line_end(byte) && !held.last_is_due;
        let junk_ends = held.depth == 0 && (starts_part || ends_junk_line);
        let is_broken =
            !is_space(byte) && take(&mut held.part_has_closed) && !b",}]".contains(&byte);
        if junk_ends || is_broken || held.parts.len() > MOST_PARTS && starts_part {
            self.release();
        }
        let held = &mut self.held;
        let starts_text = held.parts.is_empty() && !is_space(byte);
        if starts_text || starts_part {
            let (line, text) = (self.lines_ended + 1, Some(Vec::new()));
            held.parts.push(Piece { line, text });
            held.outer_depth = held.depth;
        }
        let Some(part) = held.parts.last_mut() else {
            return;
        };
        match &mut part.text {
            Some(text) if (text.len() as u64) < TEXT_BYTES => text.push(byte),
            _ => part.text = None,
        }
        if held.depth > 0 || starts_text && b"{[".contains(&byte) {
            self.count_brackets(byte);
        } else if part.text.as_deref() == Some(BYTE_ORDER_MARK) {
            held.parts.clear();
        }
    }

    fn is_at_last(&self) -> bool {
        self.recent.to_be_bytes().ends_with(BEFORE_LAST)
    }

    fn count_brackets(&mut self, byte: u8) {
        let is_at_last = self.is_at_last() || self.recent.to_be_bytes().ends_with(LAST);
        let held = &mut self.held;
        match byte {
            // No JSON string spans lines, so a lost quote does no harm past its own line.
            b'\r' | b'\n' => (held.in_string, held.escaped) = (false, false),
            _ if take(&mut held.escaped) => {}
            b'"' => held.in_string ^= true,
            _ if held.in_string => held.escaped = byte == b'\\',
            b'{' | b'[' => held.depth += 1,
            b'}' | b']' if !is_at_last => {
                held.depth -= 1;
                if held.depth == held.outer_depth {
                    (held.part_has_closed, held.outer_depth) = (true, 0);
                    self.by_line |= held
                        .parts
                        .last()
                        .is_some_and(|it| it.line > self.lines_ended);
                }
                if held.depth == 0 {
                    let parts = take(&mut self.held).parts;
                    self.ready.extend(parts.into_iter().reduce(Piece::join));
                }
            }
            _ => {}
        }
    }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t') || is_line_end(byte)
}
