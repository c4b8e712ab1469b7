//! OpenSSH's moduli file: time, type, tests, trials, size, generator, and the modulus in hex.

use crate::input::error::{Excerpt, Problem, Result};
use crate::input::found::Claim;
use crate::input::number::literal::{hex_bits, is_decimal, is_hex};
use crate::input::piece::{Found, Piece, Role};
use crate::input::reading::Reading;
use crate::input::rows::Row;

/// The types of a safe prime, and of a Sophie Germain prime: one whose 2q + 1 is safe.
const SAFE: &str = "2";
const SOPHIE_GERMAIN: &str = "4";

pub(super) fn is_in(rows: &[Row]) -> bool {
    rows.iter().any(|row| fields(row).is_some())
}

pub(super) fn read<'a>(rows: &[Row<'a>], reading: &Reading) -> Result<Found<'a>> {
    let mut found = Found::default();
    let name = Some(if reading.names("7") { "7" } else { "modulus" });
    for row in rows {
        let Some((kind, stated, digits)) = fields(row) else {
            let piece = Piece::new(row.line, None, row.code, Role::Chosen);
            found.push(piece.with(Err(Problem::NotAModulus(Excerpt::of(row.text())))))?;
            continue;
        };
        // ssh-keygen states one less than the bit length. Other tools state the length itself.
        let text = |formula| match hex_bits(digits).checked_sub(stated) {
            Some(0 | 1) => Ok(formula),
            _ => Err(Problem::WrongSize(hex_bits(digits), stated)),
        };
        let piece = |name, claim| Piece::new(row.line, name, digits, Role::Prime(claim));
        let claim = match kind {
            SAFE => Claim::SafePrime,
            _ => Claim::Prime,
        };
        found.push(piece(name, claim).with(text(format!("0x{digits}"))))?;
        if kind == SOPHIE_GERMAIN && reading.parameters {
            let safe = piece(Some("2 * modulus + 1"), Claim::SafePrime);
            found.push(safe.with(text(format!("2 * 0x{digits} + 1"))))?;
        }
    }
    Ok(found)
}

/// The type, the size and the modulus.
fn fields<'a>(row: &Row<'a>) -> Option<(&'a str, u64, &'a str)> {
    let fields: Vec<&str> = row.text().split_whitespace().take(8).collect();
    let [time, kind, tests, trials, size, generator, modulus] = fields[..] else {
        return None;
    };
    let is_modulus = time.len() == "YYYYMMDDHHMMSS".len()
        && kind.len() == 1
        && [time, kind, tests, trials].into_iter().all(is_decimal)
        && is_hex(generator)
        && is_hex(modulus);
    is_modulus.then_some((kind, size.parse().ok()?, modulus))
}
