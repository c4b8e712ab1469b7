//! TOML, by the toml crate.

use toml::de::{DeTable, DeValue};

use super::{Node, Visit, check_size, unfenced};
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
    Ok(DeTable::parse(unfenced(sheet.text)).is_ok())
}

pub(crate) fn parse<'a>(text: &'a str, visit: Visit<'a, '_>) -> Result<()> {
    let root = DeTable::parse(text).map_err(|x| Problem::Damaged("TOML", x.message().into()))?;
    walk(text, text, DeValue::Table(root.into_inner()), visit)
}

fn walk<'a>(text: &'a str, own: &'a str, value: DeValue<'a>, visit: Visit<'a, '_>) -> Result<()> {
    match value {
        DeValue::Table(table) => {
            visit(Node::Map)?;
            for (key, member) in table {
                visit(Node::Scalar(&text[key.span()], key.into_inner()))?;
                walk(text, &text[member.span()], member.into_inner(), visit)?;
            }
        }
        DeValue::Array(array) => {
            visit(Node::Array)?;
            for member in array {
                walk(text, &text[member.span()], member.into_inner(), visit)?;
            }
        }
        DeValue::String(string) => return visit(Node::Scalar(own, string)),
        _ => return visit(Node::Scalar(own, own.replace('_', "").into())),
    }
    visit(Node::End)
}
