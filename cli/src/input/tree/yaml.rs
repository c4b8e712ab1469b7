//! YAML, by saphyr-parser.

use saphyr_parser::{Event, Parser};

use super::{Node, Visit, check_size, unfenced};
use crate::input::error::{Problem, Result};
use crate::input::number::literal::is_decimal;
use crate::input::rows::{Row, Sheet};
use crate::input::words;

/// Whether the text is YAML, and more than the rows `name: value` that a list may have too.
pub(crate) fn is_in(sheet: &Sheet) -> Result<bool> {
    let (text, rows, has_field) = (sheet.text, &sheet.rows, sheet.reading.field.is_some());
    let is_item = |row: &Row| row.code.starts_with("- ");
    let is_key = |row: &Row| {
        row.name.is_some() && !row.code.contains('=') && !row.code.ends_with([';', ','])
    };
    let opens = |row: &Row| is_key(row) && row.value.starts_with(['[', '{', '|', '>', '&', '!']);
    let nests = |[row, next]: &[Row; 2]| {
        let is_inner = has_field && is_key(next) && next.indent() > row.indent();
        (row.code.ends_with(':') || row.code == "---") && (is_item(next) || is_inner)
    };
    // A lone `- 7` is a negative number.
    let has_marks = (is_item(&rows[0]) && (rows.len() > 1 || rows[0].code.contains(": ")))
        || (rows[0].code.starts_with(['{', '[']) && text.contains(": "))
        || rows.array_windows().any(nests)
        || rows.iter().any(opens);
    // A column of bullets is a table, and YAML would take other languages' comments for text.
    let is_table = sheet.reading.field().is_some_and(is_decimal) && !text.contains('[');
    let has_slashes = text.split_whitespace().any(|word| word.starts_with("//"));
    // No other layout reads `- p: 7`, so there the parser's complaint is the cause.
    let mut items = rows.iter().filter_map(|row| row.code.strip_prefix("- "));
    let has_record = items.any(|item| words::named(item).is_some_and(|x| sheet.reading.names(x.0)));
    if !has_marks || is_table || (has_slashes && !has_record) {
        return Ok(false);
    }
    check_size(text)?;
    match parse(unfenced(text), &mut |_| Ok(())) {
        Err(error) if has_record => Err(error),
        parsed => Ok(parsed.is_ok()),
    }
}

pub(crate) fn parse<'a>(text: &'a str, visit: Visit<'a, '_>) -> Result<()> {
    // The parser counts characters, and never goes back.
    let (mut rest, mut passed) = (text, 0);
    let mut up_to = |index: usize| {
        let count = index.saturating_sub(passed);
        let before;
        (before, rest) = rest.split_at(rest.chars().take(count).map(char::len_utf8).sum());
        passed += count;
        before
    };
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| Problem::Damaged("YAML", error.to_string()))?;
        let mut source = || {
            up_to(span.start.index());
            up_to(span.end.index()).trim()
        };
        visit(match event {
            Event::MappingStart(..) => Node::Map,
            Event::SequenceStart(..) => Node::Array,
            Event::MappingEnd | Event::SequenceEnd => Node::End,
            Event::Scalar(text, ..) if !text.trim().contains([' ', '\n']) => {
                Node::Scalar(source(), text)
            }
            // As it stands, since folding would make the rows `101` and `103` one number in groups.
            Event::Scalar(..) | Event::Alias(_) => {
                let source = source();
                Node::Scalar(source, words::unquote(source).into())
            }
            _ => continue,
        })?;
    }
    Ok(())
}
