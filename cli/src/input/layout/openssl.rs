//! What openssl writes: PEM blocks, and with `-text` named fields in hex bytes parted by colons.

use std::collections::HashSet;

use base64ct::{Base64, Encoding};

use super::der::{self, Kind};
use crate::input::error::{Excerpt, Problem, Result};
use crate::input::found::Claim;
use crate::input::number::expression;
use crate::input::number::literal::{hex_bits, is_hex_bytes};
use crate::input::piece::{Found, Piece, Role, parameter};
use crate::input::reading::{Radix, Reading};
use crate::input::rows::{Row, Sheet};
use crate::input::words;

fn label<'a>(row: &Row<'a>) -> Option<&'a str> {
    Some(
        row.text()
            .strip_prefix("-----BEGIN ")?
            .trim_end_matches('-'),
    )
}

fn is_bytes(row: &Row) -> bool {
    is_hex_bytes(row.text().strip_suffix(':').unwrap_or(row.text()))
}

/// The size of p in a title such as `DH Parameters: (2048 bit)`.
fn stated_bits(row: &Row) -> Option<u64> {
    let (title, size) = row.text().strip_suffix(" bit)")?.split_once(": (")?;
    size.parse()
        .ok()
        .filter(|_| title.ends_with("DH Parameters") || title.ends_with("DSA-Parameters"))
}

/// One field of another name than p is just a number under a header.
pub(super) fn is_in(rows: &[Row], reading: &Reading) -> bool {
    let fields = rows
        .array_windows()
        .filter(|[head, row]| row.code.contains(':') && is_bytes(row) && !is_bytes(head));
    let names: Vec<&str> = fields
        .filter_map(|[head, _]| head.text().strip_suffix(':'))
        .take(2)
        .collect();
    let is_title = |row: &Row| {
        label(row).is_some() || stated_bits(row).is_some() || row.name == Some("ASN1 OID")
    };
    rows.iter().any(is_title)
        || names.len() > 1
        || names
            .iter()
            .any(|name| reading.field.is_some() || parameter(name) == "p")
}

pub(super) fn read<'a>(sheet: &Sheet<'a>) -> Result<Found<'a>> {
    let (mut found, reading) = (Found::default(), sheet.reading);
    // The fields of the text, its titles, and the blocks that are not parameters.
    let (mut shown, mut titles, mut others) = (Vec::new(), Vec::new(), Vec::new());
    let (mut rest, mut follows_digits) = (&sheet.rows[..], false);
    while let [head, below @ ..] = rest {
        let own;
        if let Some(label) = label(head) {
            let end = below.iter().position(|row| row.code.starts_with("-----"));
            let end = end.filter(|&end| below[end].text() == format!("-----END {label}-----"));
            let end = end.ok_or(
                Problem::Damaged("PEM block", "it has no END line".into()).on_line(head.line),
            )?;
            (own, rest) = rest.split_at(end + 2);
            let pieces = block(
                words::span(sheet.text, head.whole, own[end + 1].whole),
                label,
                head.line,
            );
            if pieces[0].role == Role::Other {
                found.remarks.note(
                    head.line,
                    Problem::Skipped("the PEM block", Excerpt::of(label)),
                );
                others.push((head.line, label));
                shown.extend(pieces);
            } else {
                pieces.into_iter().try_for_each(|piece| found.push(piece))?;
            }
            continue;
        }
        // The last row of a field has no colon at the end.
        let is_last = |[row, next]: &[Row; 2]| !row.text().ends_with(':') || !is_bytes(next);
        (own, rest) = rest.split_at(
            rest.array_windows()
                .position(is_last)
                .map_or(rest.len(), |last| last + 1),
        );
        titles.extend(stated_bits(head).map(|bits| (head.line, bits)));
        let piece = field(own, follows_digits)?;
        follows_digits = piece.as_ref().is_some_and(|piece| piece.name.is_some());
        shown.extend(piece);
    }
    check_sizes(&titles, &shown, &found.pieces)?;
    if !found.pieces.is_empty() {
        // People read the text and programs read the block, so the two must agree.
        let coded: HashSet<_> = found
            .pieces
            .iter()
            .filter_map(|piece| piece.text.clone().ok())
            .collect();
        for piece in &mut shown {
            let is_compared = piece.is_wanted(reading) || matches!(piece.role, Role::Prime(_));
            match is_compared && !coded.is_empty() && !coded.contains(piece.text()) {
                true if others.is_empty() => return Err(Problem::TextDiffers.on_line(piece.line)),
                true => found.remarks.warn(piece.line, Problem::TextDiffers),
                false => {}
            }
            (piece.name, piece.role) = (None, Role::Other);
        }
    } else if shown.iter().all(|piece| piece.name.is_none()) {
        return Err(match others.first() {
            Some(&(line, label)) => other_block(label).on_line(line),
            None if sheet.rows.iter().any(|row| row.name == Some("ASN1 OID")) => {
                Problem::NamedCurve.into()
            }
            None => Problem::NoDigits.into(),
        });
    }
    // Plain DH parameters have a generator, and no q.
    for group in shown.chunk_by_mut(|_, next| !matches!(next.role, Role::Prime(_))) {
        let has = |letter| {
            group
                .iter()
                .any(|piece| piece.name.map(parameter) == Some(letter))
        };
        if matches!(group[0].role, Role::Prime(_)) && has("g") && !has("q") {
            group[0].role = Role::Prime(Claim::SafePrime);
        }
    }
    found.pieces.extend(shown);
    Ok(found)
}

/// The parameters in a block, or its refusal, or one piece that is not read.
fn block<'a>(whole: &'a str, label: &str, line: usize) -> Vec<Piece<'a>> {
    let kind = match label {
        "DH PARAMETERS" => Kind::Dh,
        "X9.42 DH PARAMETERS" => Kind::X942,
        "DSA PARAMETERS" => Kind::Dsa,
        "EC PARAMETERS" | "SM2 PARAMETERS" => Kind::Curve,
        _ => return vec![Piece::new(line, None, whole, Role::Other)],
    };
    let base64: String = whole
        .split("-----")
        .nth(2)
        .unwrap_or_default()
        .split_whitespace()
        .collect();
    let bytes = Base64::decode_vec(&base64)
        .map_err(|error| Problem::Damaged("PEM block", error.to_string()));
    match bytes.and_then(|bytes| der::parse(&bytes, Some(kind), line)) {
        Ok(mut pieces) => {
            pieces[0].sources.push(whole);
            pieces
        }
        Err(problem) => vec![Piece::new(line, None, whole, Role::Chosen).with(Err(problem))],
    }
}

fn other_block(label: &str) -> Problem {
    let is_openssl = !label.contains("SSH")
        && !label.contains("PGP")
        && (label.ends_with("KEY") || label.contains("CERTIFICATE"));
    let advice = if is_openssl {
        "; openssl's -text prints its numbers"
    } else {
        ""
    };
    Problem::PemLabel(Excerpt::of(label), advice)
}

/// The number in a row of text and the bytes under it, if there is one.
fn field<'a>(rows: &[Row<'a>], follows_digits: bool) -> Result<Option<Piece<'a>>> {
    let (head, last) = (&rows[0], &rows[rows.len() - 1]);
    if rows.len() > 1 && last.text().ends_with(':') {
        return Err(Problem::CutShort(':').on_line(last.line));
    }
    // Bytes without a name are a certificate's signature, or else the rest of a damaged field.
    let is_nameless = is_bytes(head) && head.code.contains(':');
    if (is_nameless && follows_digits) || expression::is_valid(head.text(), Radix::Decimal) {
        return Err(Problem::Mixed("PEM or openssl's text").on_line(head.line));
    }
    let Some((name, inline)) = head.text().split_once(':') else {
        return Ok(None);
    };
    let (name, inline) = (name.trim(), inline.trim());
    let mut piece = Piece::new(
        head.line,
        Some(name),
        inline,
        Role::of_parameter(name, Claim::Prime),
    );
    piece.sources.extend(rows[1..].iter().map(Row::text));
    // A value that fits in a word is shown beside its name, as `23 (0x17)`.
    let is_word = |(decimal, hex): &(&str, &str)| {
        decimal
            .parse::<u64>()
            .is_ok_and(|n| Ok(n) == u64::from_str_radix(hex, 16))
    };
    let word = inline
        .strip_suffix(')')
        .and_then(|both| both.split_once(" (0x"))
        .filter(is_word);
    let digits = match word {
        _ if is_nameless || ["pcounter", "counter", "gindex", "h"].contains(&name) => {
            piece.sources.push(head.text());
            return Ok(Some(Piece {
                name: None,
                role: Role::Other,
                ..piece
            }));
        }
        Some((_, hex)) => hex.to_owned(),
        None if inline.is_empty() && rows.len() > 1 => piece.sources.concat().replace(':', ""),
        None if piece.role == Role::Other => return Ok(None),
        None => return Ok(Some(piece.with(Err(Problem::NoDigits)))),
    };
    let digits = digits.trim_start_matches('0').to_lowercase();
    Ok(Some(piece.with(Ok(format!("0x{digits:0>1}")))))
}

/// A title states the size of the p under it. A named group shows none, and then it is that of the
/// block under it, or of the one above, where some of openssl's commands put it.
fn check_sizes(titles: &[(usize, u64)], shown: &[Piece], coded: &[Piece]) -> Result<()> {
    let sizes = |pieces: &[Piece]| -> Vec<(usize, Option<u64>)> {
        let primes = pieces
            .iter()
            .filter(|piece| matches!(piece.role, Role::Prime(_) | Role::Chosen));
        primes
            .map(|piece| (piece.line, piece.text().strip_prefix("0x").map(hex_bits)))
            .collect()
    };
    let (shown, coded) = (sizes(shown), sizes(coded));
    for (index, &(line, stated)) in titles.iter().enumerate() {
        let end = titles.get(index + 1).map_or(usize::MAX, |next| next.0);
        let [in_text, in_block] =
            [&shown, &coded].map(|sizes| sizes.partition_point(|size| size.0 < line));
        let near = match shown.get(in_text).filter(|size| size.0 < end) {
            Some(size) => std::slice::from_ref(size),
            None => &coded[in_block.saturating_sub(1)..coded.len().min(in_block + 1)],
        };
        match near.last() {
            _ if near
                .iter()
                .any(|size| size.1.is_none_or(|bits| bits == stated)) => {}
            Some(&(line, Some(bits))) => return Err(Problem::WrongSize(bits, stated).on_line(line)),
            _ => return Err(Problem::NoDigits.on_line(line)),
        }
    }
    Ok(())
}
