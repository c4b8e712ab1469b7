//! Text that was read one way, and may have been meant another.
//!
//! Only here does it matter whether a number looks prime. That may bring a refusal or a warning,
//! and never another reading.

mod fermat;
mod wrapped;

use super::error::{Excerpt, Fields, Problem, Result};
use super::number::evaluate::is_small_prime;
use super::number::literal::{self, is_decimal, is_hex, without_prefix, without_suffix};
use super::piece::{Container, Found, Piece};
use super::reading::{Radix, Source};
use super::rows::{Row, Sheet};
use super::words::BRACKETS;
pub(super) use fermat::Fermat;

pub(super) fn raise(
    sheet: &Sheet,
    kind: Container,
    found: &mut Found,
    fermat: &Fermat,
) -> Result<()> {
    use Container::*;
    let is_single = |row: &Row| row.is_heading || row.cells().count() == 1;
    if kind == List || (kind == Table && sheet.rows.iter().all(is_single)) {
        wrapped::check(sheet, fermat, &mut found.remarks)?;
    }
    // The row under a digit and a backslash starts with the rest of a number.
    let is_cut = |row: &&Row| {
        let before = row.text().strip_suffix('\\');
        before.is_some_and(|text| text.ends_with(|c: char| c.is_ascii_hexdigit()))
    };
    if let (Table | Split, Some(row)) = (kind, sheet.rows.iter().find(is_cut)) {
        return Err(Problem::WrappedCell.on_line(row.line));
    }
    match kind {
        _ if sheet.reading.hex => {}
        List | Yaml => columns(sheet, found, fermat)?,
        Json | Toml | Table => lists_in_cells(found),
        _ => {}
    }
    if !matches!(kind, Parameters | Moduli | Joined | Document) {
        limbs(found, kind == Vector, sheet.reading.radix(), fermat);
    }
    Ok(())
}

fn groups(text: &str) -> impl Iterator<Item = &str> {
    text.trim_matches(BRACKETS).split([',', ' '])
}

/// Whether each group is prime, as in `101 103 107`.
fn are_primes(text: &str) -> bool {
    let is_prime = |group: &str| group.parse().is_ok_and(is_small_prime);
    text.len() > "7,919".len() && groups(text).all(is_prime)
}

/// A cell or a string is one number, but someone may have put a list there.
fn lists_in_cells(found: &mut Found) {
    for piece in &found.pieces {
        let text = piece.text();
        if groups(text).count() > 1 && literal::is_in_threes(text) && are_primes(text) {
            let apart = Excerpt::of(&Vec::from_iter(groups(text)).join(" and ")).0;
            let warning = Problem::ReadAsOne(Excerpt::of(text), apart, Fields::default());
            found.remarks.warn(piece.line, warning);
        }
    }
}

/// `7,919` and `38 601` are one number each, or two columns.
fn columns(sheet: &Sheet, found: &mut Found, fermat: &Fermat) -> Result<()> {
    let is_header = |row: &Row| row.delimiter == Some(',') && row.filled().count() > 1;
    let mut headings = sheet.rows.iter().take_while(|row| row.is_heading);
    let has_header = headings.any(is_header);
    let is_doubtful = |piece: &&Piece| {
        // In quotes it is one cell.
        let text = piece.text.as_deref().unwrap_or_default();
        // Only under a header could a column have the member 003.
        let is_padded = groups(text).any(|group| group.starts_with('0'));
        literal::is_in_threes(text.trim_matches(BRACKETS))
            && groups(text).count() > 1
            && ((has_header && text.contains(',')) || (!is_padded && sheet.source == Source::File))
    };
    let doubtful: Vec<&Piece> = found.pieces.iter().filter(is_doubtful).collect();
    let Some(&&Piece { line, name, .. }) = doubtful.first() else {
        return Ok(());
    };
    let texts: Vec<&str> = doubtful.iter().map(|piece| piece.text()).collect();
    let has_columns = |row: &Row| {
        let is_one = is_decimal(row.code) || literal::is_in_threes(row.code);
        !is_one && row.code.split([',', ' ']).all(is_decimal)
    };
    let index = |text: &&str| groups(text).next()?.parse::<u16>().ok();
    let indexes = Vec::from_iter(texts.iter().filter_map(index));
    let whole = texts.iter().map(|text| groups(text).collect::<String>());
    let look_prime = fermat.passes(whole, Radix::Decimal);
    let are_pairs = texts.iter().all(|text| text.matches(' ').count() == 1);
    let rises = |&above: &u16, &below: &u16| {
        above + 1 == below || (above < below && are_pairs && !look_prime)
    };
    let fields = Fields::of_columns(groups(texts[0]).map(|_| ""));
    if (has_header && name.is_none() && texts[0].contains(','))
        || sheet.rows.iter().any(has_columns)
        || (texts.len() > 1 && texts.len() == found.pieces.len() && indexes.is_sorted_by(rises))
        || texts.iter().any(|text| are_primes(text))
    {
        return Err(Problem::GroupsOrColumns(Excerpt::of(texts[0]), fields).on_line(line));
    }
    let apart = Vec::from_iter(groups(texts[0])).join(" and ");
    let remark = Problem::ReadAsOne(Excerpt::of(texts[0]), Excerpt::of(&apart).0, fields);
    match look_prime {
        true => found.remarks.note(line, remark),
        false => found.remarks.warn(line, remark),
    }
    Ok(())
}

/// An array of machine words or bytes may be one number. A list of primes is none.
fn limbs(found: &mut Found, is_vector: bool, radix: Radix, fermat: &Fermat) {
    let in_hex = |piece: &Piece| {
        let text = without_suffix(piece.text());
        let digits = without_prefix(text).or((radix == Radix::Hex).then_some(text))?;
        Some(digits.replace(['_', '\''], "")).filter(|word| is_hex(word) && word.len() <= 16)
    };
    let are_words = |piece: &Piece, next: &Piece| in_hex(piece).and(in_hex(next)).is_some();
    for run in found.pieces.chunk_by(are_words).filter(|run| run.len() > 1) {
        let words = run.iter().filter_map(in_hex);
        let are_bytes = run.len() >= 8 && words.clone().all(|word| word.len() == 2);
        let are_full = words.clone().filter(|word| word.len() >= 7).count() >= run.len() / 2;
        if (are_bytes || are_full) && !fermat.passes(words, Radix::Hex) {
            found.remarks.warn(run[0].line, Problem::Limbs);
        }
    }
    let words = found.pieces.iter().map(|x| without_suffix(x.text()));
    let values = words.clone().map_while(|word| word.parse::<u64>().ok());
    let is_full = |&value: &u64| value >> 56 > 0 || value == u64::from(u32::MAX);
    let count = found.pieces.len();
    let are_full = values.clone().count() == count && 2 * values.filter(is_full).count() >= count;
    if is_vector && count > 1 && are_full && !fermat.passes(words, Radix::Decimal) {
        found.remarks.warn(found.pieces[0].line, Problem::Limbs);
    }
}
