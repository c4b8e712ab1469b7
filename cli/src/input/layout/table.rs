//! Rows with several cells, of which `--field` gives the column to read.

use crate::input::cells::{DELIMITERS, are_parted_by};
use crate::input::error::{Excerpt, Fields, Problem, Result};
use crate::input::number::expression;
use crate::input::number::literal::{is_decimal, is_hex};
use crate::input::piece::{Found, Piece, Role};
use crate::input::reading::{Radix, Reading, Source};
use crate::input::rows::{Row, Sheet};
use crate::input::words::{self, has_odd_quote, is_numeric};

const TOTAL: &str = "this row looks like a total, but was read like the others";

/// The row that shows what the others are like. If all are words, as `alice 31` is, the last.
fn model<'a>(rows: &[Row<'a>]) -> Row<'a> {
    let is_data = |row: &&Row| !row.is_heading && words::has_digit(row.whole);
    *rows.iter().find(is_data).unwrap_or(&rows[rows.len() - 1])
}

pub(super) fn is_in(sheet: &Sheet) -> bool {
    let (rows, reading, model) = (&sheet.rows, sheet.reading, model(&sheet.rows));
    if reading.field.is_some() {
        // In a list, the field is the name of a row, or all of a header.
        let is_field = |row: &Row| row.is_named(reading) || row.is_header_of(reading);
        let has_cells = |row: &Row| row.name.is_none() && row.filled().count() > 1;
        return !rows.iter().any(is_field) && (model.name.is_none() || rows.iter().any(has_cells));
    }
    (sheet.source == Source::File || rows.len() > 1)
        && model.name.is_none()
        && !expression::is_valid(words::unquote(model.value), reading.radix())
        && model.filled().nth(1).is_some()
        && model.filled().any(|cell| is_numeric(cell, reading.radix()))
}

/// Of the delimiters in the model, the first that no other row of numbers does without. One that
/// the header has too comes before the others.
fn delimiter(rows: &[Row], model: &Row) -> Option<char> {
    let is_parted = |row: &&Row| row.delimiter.is_some() && words::has_digit(row.whole);
    let is_shared = |&mark: &char| {
        let mut others = rows.iter().filter(is_parted);
        // A tab before the first word ends an empty cell, unless all rows are indented so.
        are_parted_by(model.whole, mark)
            && rows.iter().any(|row| are_parted_by(row.text(), mark))
            && others.all(|row| are_parted_by(row.whole, mark))
    };
    let stated = words::stated_delimiter(rows[0].text());
    let is_above = |row: &&Row| row.is_heading && row.line < model.line;
    let header = rows.iter().rfind(is_above).unwrap_or(&rows[0]);
    let shared = DELIMITERS.into_iter().filter(is_shared);
    stated.or(shared.min_by_key(|&mark| !are_parted_by(header.whole, mark)))
}

/// The index of the header, if there is one, and that of the first row of data.
fn top(rows: &[Row], width: usize, reading: &Reading) -> (Option<usize>, usize) {
    let by_name = reading.field().is_some_and(|field| !is_decimal(field));
    let (mut header, mut is_named) = (None, false);
    for (index, row) in rows.iter().enumerate() {
        let (count, filled) = (row.cells().count(), row.filled().count());
        let is_parted = row.delimiter.is_some() && count > 1;
        let has_name = by_name && row.filled().any(|cell| reading.names(cell));
        // With --hex, the names in a header such as `p,a,b` are digits too.
        let has_number = row.filled().any(|cell| is_numeric(cell, Radix::Decimal))
            || (filled > 0 && row.filled().all(|cell| is_numeric(cell, reading.radix())));
        let is_title = row.is_heading && count != width;
        let is_data = (has_number && !is_title)
            || row.filled().any(words::is_missing_value)
            || (header.is_some() && has_odd_quote(row.whole));
        // A title fills the first cell. The header of one column beside an index fills the last.
        let last = row.cells().nth(width - 1).unwrap_or_default();
        let is_full = filled > 1 || !last.is_empty();
        // A header is narrower than its rows where a number has commas in it.
        let fits = count == width || (is_parted && (count > width || !row.code.contains(' ')));
        if has_name && (is_parted || fits) && !is_named {
            (header, is_named) = (Some(index), true);
        } else if is_data {
            return (header, index);
        } else if is_full && fits && !words::is_rule(row.text()) {
            header.get_or_insert(index);
        }
    }
    (header, rows.len())
}

/// The index of the column that `--field` gives. `names` has one for each column.
fn column(names: &[&str], reading: &Reading) -> Result<usize, Problem> {
    let fields = Fields::of_columns(names.iter().copied());
    let Some(field) = reading.field() else {
        return Err(Problem::Choose("a table", fields));
    };
    if let Some(number @ 1..) = field.parse().ok().filter(|&number| number <= names.len()) {
        return Ok(number - 1);
    }
    let mut columns: Vec<usize> = (0..names.len()).collect();
    let is_exact = names.contains(&field);
    columns.retain(|&index| names[index] == field || (!is_exact && reading.names(names[index])));
    match columns[..] {
        [column] => Ok(column),
        [] => Err(Problem::NoSuchField(Excerpt::of(field), "a table", fields)),
        _ => Err(Problem::FieldTwice(Excerpt::of(field), fields)),
    }
}

/// Of each row it keeps only the wanted cell.
pub(super) fn read<'a>(sheet: &Sheet<'a>) -> Result<Found<'a>> {
    let (mut model, reading) = (model(&sheet.rows), sheet.reading);
    let delimiter = delimiter(&sheet.rows, &model).or(model.delimiter);
    let parted = |row: &Row<'a>| Row { delimiter, ..*row };
    let is_stated = |row: &&Row| words::stated_delimiter(row.text()).is_some();
    let mut rows = Vec::from_iter(sheet.rows.iter().skip_while(is_stated).map(parted));
    model = parted(&model);
    let (header, start) = top(&rows, model.cells().count(), reading);
    let header = header.map(|header| rows[header]);
    let names: Vec<&str> = match header {
        Some(header) => header.cells().map(words::unquote).collect(),
        None => model.cells().map(|_| "").collect(),
    };
    let column = column(&names, reading).map_err(|problem| problem.on_line(model.line))?;
    let name = Some(names[column]).filter(|name| !name.is_empty());
    let cell = |row: &Row<'a>| row.cells().nth(column);
    let mut found = Found::under(&rows[..start]);
    let label = |row: Row<'a>| {
        if names.len() > 1 {
            cell(&row)
        } else {
            Some(row.code)
        }
    };
    found.labels = rows.drain(..start).filter_map(label).collect();
    found.column = Some((header.unwrap_or(model).line, delimiter, column));

    // `# 5 (old),1009` is a row if it is laid out like one, where `# made on May 5, 2024` is not.
    let is_row = |row: &Row<'a>| {
        header.is_none_or(|header| row.line > header.line)
            && (!row.whole.contains(", ") || model.whole.contains(", "))
            && row.cells().count() == names.len()
            && cell(row).is_some_and(|cell| is_numeric(cell, reading.radix()))
    };
    let comments = sheet.comments.iter().filter(|_| delimiter.is_some());
    rows.extend(comments.map(parted).filter(is_row));
    rows.sort_unstable_by_key(|row| row.line);

    let is_open = |cell: &str| delimiter.is_some() && cell.starts_with('"') && has_odd_quote(cell);
    let mut rows = rows.into_iter();
    while let Some(mut row) = rows.next() {
        if row.cells().last().is_some_and(is_open) {
            let end = rows.find(|next| has_odd_quote(next.whole));
            let end = end.ok_or(Problem::OpenQuote.on_line(row.line))?;
            row.whole = words::span(sheet.text, row.whole, end.whole);
        }
        // Files that were joined repeat their header.
        let is_header = row.cells().map(words::unquote).eq(names.iter().copied());
        let is_data = !is_header && !words::is_rule(row.text());
        let Some(first) = row.filled().next().filter(|_| is_data) else {
            continue;
        };
        if ["total", "total:", "sum", "sum:"].contains(&first.to_lowercase().as_str()) {
            found.remarks.warn(row.line, Problem::Remark(TOTAL));
        }
        let count = row.cells().count();
        let piece = Piece::new(row.line, name, cell(&row).unwrap_or(row.code), Role::Chosen);
        let ragged = Problem::Ragged(names.len(), count);
        if count >= names.len() && row.cells().skip(names.len()).all(str::is_empty) {
            found.push(piece)?;
        // The end of a cell that was wrapped spoils more than its row, and so does a line of a log.
        } else if is_hex(row.code) || (delimiter.is_none() && count > names.len()) {
            return Err(ragged.on_line(row.line));
        } else {
            found.push(piece.with(Err(ragged)))?;
        }
    }
    Ok(found)
}
