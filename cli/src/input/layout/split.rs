//! `--split`: every number on a row stands alone.

use crate::input::error::Result;
use crate::input::number::literal::is_decimal;
use crate::input::piece::{Found, Piece, Role};
use crate::input::rows::Row;
use crate::input::{cells, words};

pub(super) fn read<'a>(rows: &[Row<'a>]) -> Result<Found<'a>> {
    let has_number = |row: &Row| row.delimiter.is_some() && row.cells().any(is_decimal);
    let is_data = |row: &Row| !row.is_heading || has_number(row);
    let (headings, rows) = rows.split_at(rows.iter().position(is_data).unwrap_or(0));
    let mut found = Found::under(headings);
    for row in rows.iter().filter(|row| !words::is_rule(row.text())) {
        let cells = words::split_outside_quotes(row.value, ",;|\t[]");
        for cell in cells.flat_map(cells::at_spaces).map(without_odd_bracket) {
            if !words::unquote(cell).is_empty() {
                found.push(Piece::new(row.line, row.name, cell, Role::Listed))?;
            }
        }
    }
    Ok(found)
}

/// The first and the last member of a tuple have one bracket too many.
fn without_odd_bracket(cell: &str) -> &str {
    let [opened, closed] = [['(', '{'], [')', '}']].map(|marks| cell.matches(marks).count());
    let bare = cell.strip_prefix(['(', '{']).filter(|_| opened > closed);
    let bare = bare.or(cell.strip_suffix([')', '}']).filter(|_| opened < closed));
    bare.unwrap_or(cell).trim()
}
