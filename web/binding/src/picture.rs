//! One congruence, as rows of cells. It illustrates, and decides nothing.

use aks_explain::{Coefficient, squarings};
use serde::Serialize;

use crate::words;

/// A longer number fits neither a cell nor a row's label.
const MOST_DIGITS: usize = 8;

#[derive(Serialize)]
struct Row {
    exponent: String,
    shades: Vec<u8>,
    coefficients: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct Picture {
    powers: Vec<Row>,
    expected: Row,
    agree: bool,
}

pub(crate) fn draw(n: &str, r: u32, a: u32) -> Result<Picture, String> {
    let found = squarings(&n.parse().map_err(words)?, r.into(), a.into())?;
    let shade = |it: &Coefficient| match &*it.value {
        "0" => 0,
        _ => 1 + (254.0 * it.share) as u8,
    };
    let row = |exponent, cells: &[Coefficient]| Row {
        exponent,
        shades: cells.iter().map(shade).collect(),
        coefficients: match n.len() {
            ..=MOST_DIGITS => cells.iter().map(|it| it.value.clone()).collect(),
            _ => Vec::new(),
        },
    };
    let squarings_left = (0..found.powers.len()).rev();
    let powers = found.powers.iter().zip(squarings_left);
    // X^n is the last term that is not 0. With n a multiple of r, that is the constant.
    let place = found.right_side.iter().rposition(|it| it.value != "0");
    Ok(Picture {
        powers: Vec::from_iter(powers.map(|((k, cells), left)| row(label(k, left), cells))),
        expected: row(place.unwrap_or(0).to_string(), &found.right_side),
        agree: found.holds,
    })
}

fn label(k: &str, squarings_left: usize) -> String {
    match squarings_left {
        _ if k.len() <= MOST_DIGITS => k.into(),
        0 => "n".into(),
        1 => "⌊n/2⌋".into(),
        _ => "k".into(),
    }
}
