//! The text of one certificate, and the parser's refusals in terms of the user's file.

use aks_schema::{Certificate, Error};

pub(super) const TOO_LONG: &str = "the text of one certificate is past the limit of 64 MiB";
const LIST: &str = "a JSON list is not a certificate; write one certificate after another, as \
    `jq -c '.[]'` does";
const CHARACTERS_SHOWN: usize = 20;

/// What should be one certificate.
#[derive(Debug, PartialEq, Eq)]
pub struct Piece {
    /// The line on which it starts, from 1.
    pub line: u64,
    /// Its text, or `None` if that was too long to keep.
    pub text: Option<Vec<u8>>,
}

impl Piece {
    /// The certificate, which is well formed but not yet checked.
    ///
    /// # Errors
    /// Why the text is none.
    pub fn parse(&self) -> Result<Certificate, String> {
        let text = str::from_utf8(self.text.as_ref().ok_or(TOO_LONG)?);
        let text = text.or(Err("not JSON: the text is neither UTF-8 nor UTF-16"))?;
        let items = text.strip_prefix('[').unwrap_or_default();
        Certificate::from_json_at_line(text, self.line).map_err(|error| match error {
            // The parser would only say that it is nested too deeply.
            _ if items.trim_ascii_start().starts_with('{') => LIST.to_owned(),
            Error::Syntax(_) if !text.starts_with(['{', '[']) => {
                let line = text.lines().next().unwrap_or_default();
                let start: String = line.chars().take(CHARACTERS_SHOWN).collect();
                format!("not JSON: the text starts with {start:?}, and a certificate with {{")
            }
            _ => error.to_string(),
        })
    }

    pub(super) fn join(self, next: Self) -> Self {
        let text = self.text.zip(next.text).map(|(mut text, more)| {
            text.extend(more);
            text
        });
        Self { text, ..self }
    }
}
