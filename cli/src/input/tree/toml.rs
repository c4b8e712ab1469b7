//! TOML, by the toml crate.

use std::ops::Range;

use toml::de::{DeTable, DeValue};

use super::{Node, Visit, check_size};
use crate::input::error::{Problem, Result};
use crate::input::rows::{Row, Sheet};

/// Whether the text is TOML, and more than the rows `name = value` that a list may have too.
pub(crate) fn is_in(sheet: &Sheet) -> Result<bool> {
    let has_field = sheet.reading.field.is_some();
    let is_nested = |row: &Row| match row.name {
        Some(name) => row.value.starts_with(['[', '{']) || (has_field && name.contains('.')),
        None => has_field && row.code.starts_with('[') && row.code.ends_with(']'),
    };
    if !sheet.text.contains('=') || !sheet.rows.iter().any(is_nested) {
        return Ok(false);
    }
    check_size(sheet.text)?;
    Ok(DeTable::parse(sheet.text).is_ok())
}

pub(crate) fn parse<'a>(text: &'a str, visit: Visit<'a, '_>) -> Result<()> {
    let root = DeTable::parse(text).map_err(|x| Problem::Damaged("TOML", x.message().into()))?;
    walk(text, 0..0, DeValue::Table(root.into_inner()), visit)
}

fn walk<'a>(
    text: &'a str,
    at: Range<usize>,
    value: DeValue<'a>,
    visit: Visit<'a, '_>,
) -> Result<()> {
    let source = &text[at];
    match value {
        DeValue::Table(table) => {
            visit(Node::Map)?;
            for (key, member) in table {
                visit(Node::Scalar(&text[key.span()], key.into_inner()))?;
                walk(text, member.span(), member.into_inner(), visit)?;
            }
        }
        DeValue::Array(array) => {
            visit(Node::Array)?;
            for member in array {
                walk(text, member.span(), member.into_inner(), visit)?;
            }
        }
        DeValue::String(string) => return visit(Node::Scalar(source, string)),
        _ => return visit(Node::Scalar(source, source.replace('_', "").into())),
    }
    visit(Node::End)
}
