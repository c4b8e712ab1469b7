//! JSON, YAML and TOML. A parser of each gives the same tree, node by node, to one walker.
//!
//! The walker keeps only what is wanted. A number stays text, so that no float rounds it.

pub(super) mod json;
pub(super) mod toml;
mod walker;
pub(super) mod yaml;

use super::error::{Problem, Result};
use super::limits::MARKS;
pub(super) use walker::read;
use walker::{Node, Visit};

/// The text without the fences of a Markdown block that is all of it.
fn unfenced(text: &str) -> &str {
    let opened = text.trim().strip_prefix("```");
    let inside = opened.and_then(|rest| rest.strip_suffix("```"));
    inside.map_or(text, |code| code.trim_start_matches(char::is_alphabetic))
}

/// The parsers of YAML and TOML may keep a token for each mark.
fn check_size(text: &str) -> Result<()> {
    let is_mark = |byte: &u8| byte.is_ascii_punctuation() || *byte == b'\n';
    match text.bytes().filter(is_mark).nth(MARKS) {
        Some(_) => Err(Problem::TooMany(MARKS, "punctuation marks and lines").into()),
        None => Ok(()),
    }
}
