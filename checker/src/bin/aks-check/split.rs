//! Cuts a stream of UTF-8 into the texts of its certificates, holding one at a time.
//!
//! Only brackets, quotes and line starts matter here. Every byte that is not white space ends up in
//! some piece or under a refusal, and the strict parser judges each piece, so a wrong cut can turn
//! a certificate into an error but never the reverse.

use std::io::{self, BufRead};

use aks_schema::limits::TEXT_BYTES;

/// Keys that a certificate has, and no object inside one.
const OUTER_KEYS: [&[u8]; 8] = [
    b"format",
    b"n",
    b"verdict",
    b"witness",
    b"method",
    b"perfect_power",
    b"bound",
    b"congruences",
];
/// Inner objects have these keys too, but only a certificate has a list or an object under them.
const SHARED_KEYS: [&[u8]; 2] = [b"order", b"gcd"];
/// Joining files with `cat` leaves their byte-order marks between the certificates.
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// After this many bytes without a certificate, the stream may well be endless.
const MOST_FRUITLESS: u64 = 2 * TEXT_BYTES;

pub(crate) const TOO_LONG: &str = "the text of one certificate is past the limit of 64 MiB";

/// What should be one certificate.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    /// The line on which it starts, from 1.
    pub(crate) line: u64,
    /// Its text, or `None` if that is past the format's limit.
    pub(crate) text: Option<Vec<u8>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// In the white space before a piece.
    Between,
    /// Inside brackets, and outside any string.
    Brackets,
    /// Inside the string whose first byte is at this offset.
    String(usize),
    /// After a backslash in that string.
    Escape(usize),
    /// In text that opened no bracket.
    Junk,
    /// In the rest of a piece that was refused for its size.
    Excess,
}

pub(crate) struct Splitter<R> {
    source: R,
    scanner: Scanner,
    /// Bytes since the last piece that was a certificate.
    fruitless: u64,
}

impl<R: BufRead> Splitter<R> {
    /// With `by_line`, each line of junk is a piece from the start. Otherwise that begins only once
    /// a whole value has been seen on one line, so that a file of prose is one error.
    pub(crate) fn new(source: R, by_line: bool) -> Self {
        let scanner = Scanner {
            state: State::Between,
            text: Vec::new(),
            spent: 0,
            depth: 0,
            line: 1,
            first_line: 1,
            previous: b'\n',
            fresh_start: None,
            by_line,
        };
        Self {
            source,
            scanner,
            fruitless: 0,
        }
    }

    /// The next piece, or `None` at the end of the stream.
    pub(crate) fn next(&mut self) -> io::Result<Option<Piece>> {
        loop {
            let bytes = self.source.fill_buf()?;
            if bytes.is_empty() {
                return Ok(self.scanner.finish());
            }
            if self.fruitless > MOST_FRUITLESS {
                return Err(io::Error::other(format!(
                    "gave up at line {}, after {} MiB without a certificate",
                    self.scanner.line,
                    MOST_FRUITLESS >> 20
                )));
            }
            let (used, piece) = self.scanner.scan(bytes);
            self.source.consume(used);
            self.fruitless += used as u64;
            if piece.is_some() {
                return Ok(piece);
            }
            if self.scanner.spent > TEXT_BYTES && self.scanner.state != State::Excess {
                return Ok(Some(self.scanner.refuse()));
            }
        }
    }

    /// Notes that the last piece was a certificate, so the stream is worth reading on.
    pub(crate) fn renew_patience(&mut self) {
        self.fruitless = 0;
    }

    /// Skips white space after a piece of `length` bytes, and says whether the stream ends there.
    /// The white space counts toward that piece's size.
    pub(crate) fn ends_after(&mut self, length: usize) -> io::Result<bool> {
        while self.scanner.state == State::Between {
            let bytes = self.source.fill_buf()?;
            if bytes.is_empty() {
                return Ok(true);
            }
            let blank = bytes.iter().take_while(|&&byte| is_space(byte)).count();
            if blank == 0 {
                break;
            }
            self.scanner.scan(&bytes[..blank]);
            self.source.consume(blank);
            if self.scanner.spent + length as u64 > TEXT_BYTES {
                return Err(io::Error::other(TOO_LONG));
            }
        }
        Ok(false)
    }

    pub(crate) fn into_inner(self) -> R {
        self.source
    }
}

struct Scanner {
    state: State,
    text: Vec<u8>,
    /// Bytes since the last piece, white space included.
    spent: u64,
    depth: u64,
    line: u64,
    first_line: u64,
    previous: u8,
    /// The offset and line of an inner `{` that starts a line, while it may start a certificate.
    fresh_start: Option<(usize, u64)>,
    by_line: bool,
}

impl Scanner {
    /// Reads up to the end of a piece, and says how many bytes that took.
    fn scan(&mut self, bytes: &[u8]) -> (usize, Option<Piece>) {
        for (i, &byte) in bytes.iter().enumerate() {
            self.spent += 1;
            let piece = self.take(byte);
            self.line += u64::from(byte == b'\r' || (byte == b'\n' && self.previous != b'\r'));
            self.previous = byte;
            if piece.is_some() {
                return (i + 1, piece);
            }
        }
        (bytes.len(), None)
    }

    fn take(&mut self, byte: u8) -> Option<Piece> {
        let opens_line = byte == b'{' && is_line_end(self.previous);
        match self.state {
            State::Between if is_space(byte) => {}
            State::Between => self.begin(byte),
            State::Excess if opens_line => {
                self.spent = 1;
                self.begin(byte);
            }
            State::Excess => {}
            State::Junk if opens_line => {
                let junk = self.cut();
                self.begin(byte);
                return Some(junk);
            }
            State::Junk if self.by_line && is_line_end(byte) => return Some(self.cut()),
            State::Junk => {
                self.text.push(byte);
                if self.text == BYTE_ORDER_MARK {
                    self.text.clear();
                    self.state = State::Between;
                }
            }
            State::Brackets => return self.take_in_brackets(byte, opens_line),
            State::String(start) | State::Escape(start) => return self.take_in_string(byte, start),
        }
        None
    }

    fn begin(&mut self, byte: u8) {
        self.text.push(byte);
        self.first_line = self.line;
        self.depth = 1;
        self.fresh_start = None;
        self.state = match byte {
            b'{' | b'[' => State::Brackets,
            _ => State::Junk,
        };
    }

    fn take_in_brackets(&mut self, byte: u8, opens_line: bool) -> Option<Piece> {
        self.text.push(byte);
        match byte {
            b'"' => self.state = State::String(self.text.len()),
            b'{' | b'[' => {
                // Only a shared key leaves a fresh start undecided.
                let after_key = |&(offset, _): &(usize, u64)| self.text[offset..].contains(&b'"');
                let start = self.fresh_start.filter(after_key);
                let unfinished = start.map(|(offset, line)| self.restart(offset, line));
                self.depth += 1;
                self.fresh_start = opens_line.then_some((self.text.len() - 1, self.line));
                return unfinished;
            }
            b'}' | b']' => {
                self.depth -= 1;
                self.fresh_start = None;
                if self.depth == 0 {
                    self.by_line |= self.line == self.first_line;
                    return Some(self.cut());
                }
            }
            _ => {}
        }
        None
    }

    fn take_in_string(&mut self, byte: u8, start: usize) -> Option<Piece> {
        self.text.push(byte);
        let escaped = self.state == State::Escape(start);
        // No JSON string spans lines, so a lost quote does no harm past its own line.
        self.state = match byte {
            b'\r' | b'\n' => State::Brackets,
            b'\\' if !escaped => State::Escape(start),
            b'"' if !escaped => State::Brackets,
            _ => State::String(start),
        };
        if self.state != State::Brackets {
            return None;
        }
        let key = &self.text[start..self.text.len() - 1];
        let (offset, line) = self.fresh_start.take_if(|_| !SHARED_KEYS.contains(&key))?;
        OUTER_KEYS
            .contains(&key)
            .then(|| self.restart(offset, line))
    }

    /// A new certificate began at `offset`, so the one before it was cut short.
    fn restart(&mut self, offset: usize, line: u64) -> Piece {
        let rest = self.text.split_off(offset);
        let unfinished = self.cut();
        self.spent = rest.len() as u64;
        self.text = rest;
        self.first_line = line;
        self.depth = 1;
        self.state = State::Brackets;
        unfinished
    }

    fn cut(&mut self) -> Piece {
        let mut text = std::mem::take(&mut self.text);
        while text.pop_if(|byte| is_line_end(*byte)).is_some() {}
        let fits = std::mem::take(&mut self.spent) <= TEXT_BYTES;
        self.state = State::Between;
        Piece {
            line: self.first_line,
            text: fits.then_some(text),
        }
    }

    fn finish(&mut self) -> Option<Piece> {
        (!self.text.is_empty()).then(|| self.cut())
    }

    /// Drops a piece that is too long.
    fn refuse(&mut self) -> Piece {
        if self.state == State::Between {
            self.first_line = self.line;
        }
        let piece = self.cut();
        self.state = State::Excess;
        piece
    }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t') || is_line_end(byte)
}
