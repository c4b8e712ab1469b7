//! The parser's refusals, put in terms of the user's file.

use aks_schema::Error;

const LIST: &str = "a JSON list is not a certificate; write one certificate after another, as \
    `jq -c '.[]'` does";
const CHARACTERS_SHOWN: usize = 20;

/// Why `text`, which starts on this line of its file, is not a certificate.
pub(crate) fn cause(error: &Error, text: &str, first_line: u64) -> String {
    let message = error.to_string();
    let moved = |split: Option<(&str, &str)>| {
        let (before, after) = split?;
        let (line, rest) = after.split_at(after.find([' ', ','])?);
        let line = first_line + line.parse::<u64>().ok()? - 1;
        Some(format!("{before}line {line}{rest}"))
    };
    let better = match error {
        // The parser would only say that it is nested too deeply.
        _ if is_list_of_objects(text) => Some(LIST.to_owned()),
        Error::Syntax(_) if !text.starts_with(['{', '[']) => {
            let line = text.lines().next().unwrap_or_default();
            let start: String = line.chars().take(CHARACTERS_SHOWN).collect();
            Some(format!(
                "not JSON: the text starts with {start:?}, and a certificate with {{"
            ))
        }
        // The parser counts lines from the start of its text.
        Error::Syntax(_) => moved(message.rsplit_once("line ")),
        Error::Encoding { place, .. } if place.starts_with("line ") => {
            moved(message.split_once("line "))
        }
        _ => None,
    };
    better.unwrap_or(message)
}

fn is_list_of_objects(text: &str) -> bool {
    let items = text.strip_prefix('[');
    items.is_some_and(|items| items.trim_ascii_start().starts_with('{'))
}
