//! Cuts a stream of UTF-8 into the texts of its certificates, holding one at a time.
//!
//! Every byte that is not white space ends up in some piece or under a refusal, and the strict
//! parser judges each piece. `scanner` finds the cuts, and this file keeps the stream within limits.

mod piece;
mod scanner;
#[cfg(test)]
mod tests;

use std::io::{self, BufRead};
use std::mem::replace;

use aks_schema::limits::TEXT_BYTES;

use crate::foreign::recognise;
pub use piece::Piece;
use piece::TOO_LONG;
use scanner::{Scanner, is_space};

/// After this many bytes, or this many pieces, without a certificate, the stream may be endless.
const MOST_BYTES: u64 = 2 * TEXT_BYTES;
const MOST_PIECES: usize = 1000;

/// The pieces of a stream. Each is ready at its closing bracket, unless it follows a damaged one.
#[derive(Debug)]
pub struct Splitter<R> {
    source: R,
    scanner: Scanner,
    /// This and `pieces` count from the last certificate.
    bytes: u64,
    pieces: usize,
    has_started: bool,
    has_failed: bool,
}

impl<R: BufRead> Splitter<R> {
    /// With `by_line`, each line of junk is a piece from the start. Otherwise that begins only once
    /// a whole value has been seen on one line, so that a file of prose is one error.
    pub fn new(source: R, by_line: bool) -> Self {
        let mut scanner = Scanner::default();
        scanner.by_line = by_line;
        Self {
            source,
            scanner,
            bytes: 0,
            pieces: 0,
            has_started: false,
            has_failed: false,
        }
    }

    fn next_piece(&mut self) -> io::Result<Option<Piece>> {
        while self.scanner.ready.is_empty() {
            let bytes = self.source.fill_buf()?;
            if bytes.is_empty() {
                self.scanner.release();
                break;
            }
            if self.bytes > MOST_BYTES {
                return Err(io::Error::other(format!(
                    "gave up at line {}, after {} MiB without a certificate",
                    self.scanner.lines_ended + 1,
                    MOST_BYTES >> 20
                )));
            }
            let used = self.scanner.scan(bytes);
            self.source.consume(used);
            self.bytes += used as u64;
        }
        self.pieces += 1;
        let is_first = !replace(&mut self.has_started, true);
        match self.scanner.ready.pop_front() {
            Some(Piece { line, .. }) if self.pieces > MOST_PIECES => {
                Err(io::Error::other(format!(
                    "gave up at line {line}, after {MOST_PIECES} texts in a row that are not certificates"
                )))
            }
            Some(Piece {
                text: Some(text), ..
            }) if is_first && let Some(format) = recognise(&text) => {
                Err(io::Error::other(format.advice()))
            }
            piece => Ok(piece),
        }
    }

    /// Notes that the last piece was a certificate, so the stream is worth reading on.
    pub fn renew_patience(&mut self) {
        (self.bytes, self.pieces) = (0, 0);
    }

    /// Whether a line end comes next.
    pub fn is_at_line_end(&mut self) -> io::Result<bool> {
        let mut next = self
            .source
            .fill_buf()?
            .iter()
            .filter(|byte| !b" \t".contains(byte));
        Ok(matches!(next.next(), Some(b'\r' | b'\n')))
    }

    /// Skips white space after a piece of `length` bytes, and says whether the stream ends there.
    /// The white space counts toward that piece's size.
    pub fn ends_after(&mut self, length: usize) -> io::Result<bool> {
        let mut size = length as u64;
        while self.scanner.is_idle() {
            let bytes = self.source.fill_buf()?;
            if bytes.is_empty() {
                return Ok(true);
            }
            let blank = bytes.iter().take_while(|&&byte| is_space(byte)).count();
            if blank == 0 {
                break;
            }
            size += blank as u64;
            if size > TEXT_BYTES {
                return Err(io::Error::other(TOO_LONG));
            }
            self.scanner.scan(&bytes[..blank]);
            self.source.consume(blank);
        }
        Ok(false)
    }

    /// Gives back the stream.
    pub fn into_inner(self) -> R {
        self.source
    }
}

/// An error is the last item.
impl<R: BufRead> Iterator for Splitter<R> {
    type Item = io::Result<Piece>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = (!self.has_failed).then(|| self.next_piece())?;
        self.has_failed = next.is_err();
        next.transpose()
    }
}
