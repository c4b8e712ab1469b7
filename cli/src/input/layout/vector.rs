//! Numbers in brackets, as PARI, Python, Mathematica and C write them.

use crate::input::error::{Problem, Result};
use crate::input::number::expression;
use crate::input::number::literal::is_decimal;
use crate::input::number::token::is_operator;
use crate::input::piece::{Found, Piece, Role};
use crate::input::reading::Reading;
use crate::input::rows::Row;
use crate::input::{cells, words};

/// The count of headings, the opening bracket, and what each row has between the brackets.
fn parts<'a>(rows: &[Row<'a>]) -> Option<(usize, char, Vec<&'a str>)> {
    let start = rows.iter().position(|row| !row.is_heading)?;
    let first = words::span(rows[start].whole, rows[start].value, rows[start].code);
    let is_opened = |(open, _): &(char, char)| first.starts_with(*open);
    let pairs = [('[', ']'), ('{', '}'), ('(', ')')];
    let (open, close) = pairs.into_iter().find(is_opened)?;
    let mut inside = vec![&first[1..]];
    inside.extend(rows[start + 1..].iter().map(|row| row.code));
    let last = inside.last_mut()?;
    *last = last.trim_end_matches([';', '~']).strip_suffix(close)?;
    Some((start, open, inside))
}

/// Whether the whole text is one vector, but for a title and a name.
pub(super) fn is_in(rows: &[Row], reading: &Reading) -> bool {
    let Some((start, open, inside)) = parts(rows) else {
        return false;
    };
    let inside = inside.join("\n");
    let is_balanced =
        |member: &str| member.matches(['(', '{']).count() == member.matches([')', '}']).count();
    // Other brackets also group a formula, and rows or a matrix are a table.
    (open == '[' || (inside.contains(',') && !expression::is_valid(&inside, reading.radix())))
        && !inside.contains(['[', ']', ';', '='])
        && !inside.contains(": ")
        && inside.split(',').all(is_balanced)
        && (reading.field.is_none() || rows[start].name.is_some_and(|name| reading.names(name)))
}

pub(super) fn read<'a>(rows: &[Row<'a>]) -> Result<Found<'a>> {
    let (start, _, inside) = parts(rows).ok_or(Problem::Empty)?;
    let mut found = Found::under(&rows[..start]);
    // NumPy parts the members with spaces.
    let has_commas = inside.iter().any(|text| text.contains(','));
    let mut is_open = false;
    for (row, text) in rows[start..].iter().zip(inside) {
        let members: Box<dyn Iterator<Item = &str>> = match has_commas {
            true => Box::new(text.split(',')),
            false => Box::new(cells::at_spaces(text)),
        };
        for (index, member) in members.enumerate() {
            // No vector has a member 003, and a comma in quotes parts no members.
            let is_padded =
                index > 0 && member.len() == 3 && member.starts_with('0') && is_decimal(member);
            if has_commas && (is_padded || words::has_odd_quote(member)) {
                return Err(Problem::CommasInVector.on_line(row.line));
            }
            let member = member.trim();
            is_open = index == 0 && (is_open || (!has_commas && member.starts_with(is_operator)));
            let open = found.pieces.last_mut().filter(|_| is_open);
            match open.and_then(|piece| Some((piece.text.as_mut().ok()?, &mut piece.sources))) {
                _ if member.is_empty() => continue,
                Some((text, sources)) => {
                    text.to_mut().extend(["\n", member]);
                    sources.push(member);
                }
                _ => found.push(Piece::new(row.line, rows[start].name, member, Role::Listed))?,
            }
            // A member may go on in the next row.
            is_open = has_commas || text.trim_end().ends_with(is_operator);
        }
    }
    Ok(found)
}
