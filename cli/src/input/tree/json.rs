//! JSON and JSON Lines, by serde_json.

use serde::de::IgnoredAny;
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::{Node, Visit, unfenced};
use crate::input::error::{Problem, Result};
use crate::input::reading::Reading;

/// A flat array is a vector, which may have members that JSON has not, such as `0x1f`.
pub(crate) fn is_in(text: &str, reading: &Reading) -> bool {
    let mut marks = unfenced(text).chars().filter(|c| !c.is_whitespace());
    match [(); 3].map(|()| marks.next().unwrap_or(' ')) {
        ['{', '"', _] => text.contains(':'),
        // TOML's array of tables.
        ['[', '[', name] if name.is_alphabetic() && text.contains('=') => false,
        ['[', '{' | '[', _] => !reading.join,
        _ => false,
    }
}

/// serde_json gives a value's place only by parsing all that is within it, once for each level.
/// So it checks the whole text first, and then gives each scalar from between the punctuation.
pub(crate) fn parse<'a>(text: &'a str, visit: Visit<'a, '_>) -> Result<()> {
    let damaged = |error: serde_json::Error| Problem::Damaged("JSON", error.to_string());
    let mut rest = text;
    for document in Deserializer::from_str(rest).into_iter::<IgnoredAny>() {
        document.map_err(damaged)?;
    }
    while let Some(&first) = rest.as_bytes().first() {
        let mut length = 1;
        match first {
            b'{' => visit(Node::Map)?,
            b'[' => visit(Node::Array)?,
            b'}' | b']' => visit(Node::End)?,
            b',' | b':' | ..=b' ' => {}
            _ => {
                let scalar = Deserializer::from_str(rest).into_iter::<&RawValue>().next();
                let source = scalar.ok_or(Problem::Empty)?.map_err(damaged)?.get();
                let string = (first == b'"').then(|| serde_json::from_str::<String>(source));
                let string = string.transpose().map_err(damaged)?;
                let text = string.map_or(source.into(), Into::into);
                visit(Node::Scalar(source, text))?;
                length = source.len();
            }
        }
        rest = &rest[length..];
    }
    Ok(())
}
