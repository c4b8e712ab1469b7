//! Cuts a file into its certificates, so that each can go to a worker of its own.

use std::io::Read;

use aks_cli::foreign::recognise;
use aks_cli::input::Decoder;
use aks_cli::split::Splitter;
use aks_cli::stamp::is_report;
use aks_prover::foreign::{Error, Format};
use serde::Serialize;

use crate::words;

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Piece {
    Text { line: u64, text: String },
    Refusal { line: u64, refusal: String },
}

/// There are none only in a report of `aks-check`, which may be kept in its archive.
pub(crate) fn pieces(bytes: &[u8], by_line: bool) -> Result<Vec<Piece>, String> {
    let mut decoded = Vec::new();
    Decoder::new(bytes)
        .read_to_end(&mut decoded)
        .map_err(words)?;
    if is_report(&decoded) {
        return Ok(Vec::new());
    }
    // Primo's comments may be Latin-1.
    let text = String::from_utf8_lossy(&decoded);
    let format = Format::of(&text);
    if format.is_some_and(|it| it != Format::Aks) {
        return Ok(theirs(&text));
    }
    let pieces = ours(&decoded, by_line);
    match pieces[..] {
        [] => Err("no certificate found: the input is empty".into()),
        // The splitter has better advice for a JSON list.
        [Piece::Refusal { .. }] if format.is_none() && !text.starts_with('[') => {
            Err(words(Error::Unknown))
        }
        _ => Ok(pieces),
    }
}

/// Another certificate begins with a line that starts like one, outside all square brackets.
fn theirs(text: &str) -> Vec<Piece> {
    let (mut starts, mut offset, mut depth, mut has_begun) = (vec![(1, 0)], 0, 0, false);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let rest = &text[offset..];
        if !matches!(line.trim_start().chars().next(), None | Some('#')) {
            let starts_like_one = rest.starts_with('{') || recognise(rest.as_bytes()).is_some();
            if has_begun && depth == 0 && starts_like_one {
                starts.push((number, offset));
            }
            depth += line.matches('[').count() as i64 - line.matches(']').count() as i64;
            has_begun = true;
        }
        offset += line.len();
    }
    let ends = starts.iter().skip(1).map(|&(_, start)| start);
    let piece = |(&(line, start), end)| Piece::Text {
        line,
        text: text[start..end].into(),
    };
    Vec::from_iter(starts.iter().zip(ends.chain([text.len()])).map(piece))
}

fn ours(bytes: &[u8], by_line: bool) -> Vec<Piece> {
    let (mut splitter, mut pieces, mut line) = (Splitter::new(bytes, by_line), Vec::new(), 1);
    while let Some(piece) = splitter.next() {
        let text = piece.map_err(words).and_then(|piece| {
            line = piece.line;
            piece.parse()?;
            splitter.renew_patience();
            String::from_utf8(piece.text.unwrap_or_default()).map_err(words)
        });
        pieces.push(match text {
            Ok(text) => Piece::Text { line, text },
            Err(refusal) => Piece::Refusal { line, refusal },
        });
    }
    pieces
}
