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
    let label = row.text().strip_prefix("-----BEGIN ")?;
    Some(label.trim_end_matches('-'))
}

fn is_bytes(row: &Row) -> bool {
    is_hex_bytes(row.text().strip_suffix(':').unwrap_or(row.text()))
}

fn names_a_curve(row: &Row) -> bool {
    row.name == Some("ASN1 OID")
}

fn is_p(piece: &Piece) -> bool {
    matches!(piece.role, Role::Prime(_))
}

/// The size of p in a title such as `DH Parameters: (2048 bit)`.
fn stated_bits(row: &Row) -> Option<u64> {
    let (title, size) = row.text().strip_suffix(" bit)")?.split_once(": (")?;
    let is_title = title.ends_with("DH Parameters") || title.ends_with("DSA-Parameters");
    size.parse().ok().filter(|_| is_title)
}

/// One field of another name than p is just a number under a header.
pub(super) fn is_in(rows: &[Row], reading: &Reading) -> bool {
    let name = |[head, row]: &[Row; 2]| {
        let is_field = row.code.contains(':') && is_bytes(row) && !is_bytes(head);
        let name = head.text().strip_suffix(':').filter(|_| is_field)?;
        Some(reading.field.is_some() || parameter(name) == "p")
    };
    let are_wanted = Vec::from_iter(rows.array_windows().filter_map(name).take(2));
    let is_title = |row| label(row).is_some() || stated_bits(row).is_some() || names_a_curve(row);
    rows.iter().any(is_title) || matches!(are_wanted[..], [true] | [_, _])
}

pub(super) fn read<'a>(sheet: &Sheet<'a>) -> Result<Found<'a>> {
    // The blocks of parameters, and all else: the fields of the text, and any other blocks.
    let (mut found, mut shown, mut other) = (Found::default(), Vec::new(), None);
    let (mut rest, mut follows_digits) = (&sheet.rows[..], false);
    while let [head, ..] = rest {
        let own;
        (own, rest) = rest.split_at(length(rest)?);
        let Some(label) = label(head) else {
            let piece = field(own, follows_digits)?;
            follows_digits = piece.as_ref().is_some_and(|piece| piece.name.is_some());
            shown.extend(piece);
            continue;
        };
        let whole = words::span(sheet.text, head.whole, own[own.len() - 1].whole);
        if let Some(pieces) = block(whole, label, head.line) {
            pieces.into_iter().try_for_each(|piece| found.push(piece))?;
        } else {
            let note = Problem::Skipped("the PEM block", Excerpt::of(label));
            found.remarks.note(head.line, note);
            other.get_or_insert(other_block(label).on_line(head.line));
            shown.push(Piece::new(head.line, None, whole, Role::Other));
        }
    }
    check_sizes(&sheet.rows, &shown, &found.pieces)?;
    // `--parameters` reads all that is claimed, or nothing.
    let named = sheet.rows.iter().find(|row| names_a_curve(row));
    if let Some(row) = named.filter(|_| sheet.reading.parameters) {
        return Err(Problem::NamedCurve.on_line(row.line));
    }
    if !found.pieces.is_empty() {
        compare(&mut shown, &mut found, other.is_some(), sheet.reading)?;
    } else if shown.iter().all(|piece| piece.name.is_none()) {
        let other = other.or(named.map(|_| Problem::NamedCurve.into()));
        return Err(other.unwrap_or(Problem::NoDigits.into()));
    }
    // Plain DH parameters have a generator, and no q.
    for group in shown.chunk_by_mut(|_, next| !is_p(next)) {
        let has = |letter| group.iter().any(|x| x.name.map(parameter) == Some(letter));
        if is_p(&group[0]) && has("g") && !has("q") {
            group[0].role = Role::Prime(Claim::SafePrime);
        }
    }
    found.pieces.extend(shown);
    Ok(found)
}

/// How many of these rows are the first block, or the first field.
fn length(rows: &[Row]) -> Result<usize> {
    let Some(label) = label(&rows[0]) else {
        // The last row of a field has no colon at the end.
        let goes_on = |row: &Row, next: &Row| row.text().ends_with(':') && is_bytes(next);
        return Ok(rows.chunk_by(goes_on).next().map_or(0, <[_]>::len));
    };
    match rows[1..].iter().position(|x| x.code.starts_with("-----")) {
        Some(last) if rows[last + 1].text() == format!("-----END {label}-----") => Ok(last + 2),
        _ => Err(Problem::Damaged("PEM block", "it has no END line".into()).on_line(rows[0].line)),
    }
}

/// People read the text and programs read the blocks, so the two must agree, unless the text may be
/// about another kind of block. Only the blocks are read.
fn compare(shown: &mut [Piece], found: &mut Found, has_other: bool, how: &Reading) -> Result<()> {
    let coded = found.pieces.iter().flat_map(|piece| piece.text.as_deref());
    let coded = HashSet::<&str>::from_iter(coded);
    for piece in shown {
        let is_compared = !coded.is_empty() && (piece.is_wanted(how) || is_p(piece));
        match is_compared && !coded.contains(piece.text()) {
            true if has_other && !how.parameters => {
                found.remarks.warn(piece.line, Problem::TextDiffers);
            }
            true => return Err(Problem::TextDiffers.on_line(piece.line)),
            false => (),
        }
        (piece.name, piece.role) = (None, Role::Other);
    }
    Ok(())
}

/// The parameters in a block, or its refusal, if its label is one of parameters.
fn block<'a>(whole: &'a str, label: &str, line: usize) -> Option<Vec<Piece<'a>>> {
    let kind = match label {
        "DH PARAMETERS" => Kind::Dh,
        "X9.42 DH PARAMETERS" => Kind::X942,
        "DSA PARAMETERS" => Kind::Dsa,
        "EC PARAMETERS" | "SM2 PARAMETERS" => Kind::Curve,
        _ => return None,
    };
    let body = whole.split("-----").nth(2).unwrap_or_default();
    let bytes = Base64::decode_vec(&String::from_iter(body.split_whitespace()));
    let bytes = bytes.map_err(|error| Problem::Damaged("PEM block", error.to_string()));
    let refusal = |problem| vec![Piece::new(line, None, whole, Role::Chosen).with(Err(problem))];
    let pieces = bytes.and_then(|bytes| der::parse(&bytes, Some(kind), line));
    let mut pieces = pieces.unwrap_or_else(refusal);
    pieces[0].sources = vec![whole];
    Some(pieces)
}

fn other_block(label: &str) -> Problem {
    let is_foreign = label.contains("SSH") || label.contains("PGP");
    let advice = match !is_foreign && (label.ends_with("KEY") || label.contains("CERTIFICATE")) {
        true => "; openssl's -text prints its numbers",
        false => "",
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
    let is_other = is_nameless || ["pcounter", "counter", "gindex", "h"].contains(&name);
    let role = Role::of_parameter(name, Claim::Prime);
    let mut piece = match is_other {
        true => Piece::new(head.line, None, head.text(), Role::Other),
        false => Piece::new(head.line, Some(name), inline, role),
    };
    piece.sources.extend(rows[1..].iter().map(Row::text));
    let digits = match word(inline) {
        _ if is_other => return Ok(Some(piece)),
        Some(value) => format!("{value:x}"),
        None if inline.is_empty() && rows.len() > 1 => piece.sources.concat().replace(':', ""),
        None if role == Role::Other => return Ok(None),
        None => return Ok(Some(piece.with(Err(Problem::NoDigits)))),
    };
    let digits = digits.trim_start_matches('0').to_lowercase();
    Ok(Some(piece.with(Ok(format!("0x{digits:0>1}")))))
}

/// A value that fits in a word is shown beside its name, as `23 (0x17)`.
fn word(text: &str) -> Option<u64> {
    let (decimal, hex) = text.strip_suffix(')')?.split_once(" (0x")?;
    let value = decimal.parse().ok()?;
    (u64::from_str_radix(hex, 16) == Ok(value)).then_some(value)
}

/// A title states the size of the p under it. A named group shows none, and then it is that of the
/// block under it, or of the one above, where some of openssl's commands put it.
fn check_sizes(rows: &[Row], shown: &[Piece], coded: &[Piece]) -> Result<()> {
    let size = |piece: &Piece| {
        let bits = piece.text().strip_prefix("0x").map(hex_bits);
        (is_p(piece) || piece.role == Role::Chosen).then_some((piece.line, bits))
    };
    let [shown, coded] = [shown, coded].map(|all| Vec::from_iter(all.iter().filter_map(size)));
    let titles = Vec::from_iter(rows.iter().filter_map(|x| Some((x.line, stated_bits(x)?))));
    for (index, &(line, stated)) in titles.iter().enumerate() {
        let end = titles.get(index + 1).map_or(usize::MAX, |next| next.0);
        let [in_text, in_block] = [&shown, &coded].map(|all| all.partition_point(|x| x.0 < line));
        let near = match shown.get(in_text).filter(|size| size.0 < end) {
            Some(size) => std::slice::from_ref(size),
            None => &coded[in_block.saturating_sub(1)..coded.len().min(in_block + 1)],
        };
        match near.last() {
            _ if near.iter().any(|x| x.1.is_none_or(|bits| bits == stated)) => {}
            Some(&(line, Some(bits))) => return Err(Problem::WrongSize(bits, stated).on_line(line)),
            _ => return Err(Problem::NoDigits.on_line(line)),
        }
    }
    Ok(())
}
