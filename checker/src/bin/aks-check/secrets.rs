//! Keeps the numbers of a private key out of what people read.

use std::collections::HashSet;

use aks_schema::Decimal;

pub(crate) const SECRET_WARNING: &str = "warning: this is part of a private key, and its \
    certificate holds it; keep that as secret as the key";
/// A count, an r or an a is shorter. Anything longer may be derived from the secret.
const LONGEST_SHOWN: usize = 6;

/// The numbers that were read from a private key.
pub(crate) struct Secrets(pub(crate) HashSet<Decimal>);

impl Secrets {
    /// Once there is a secret, no long number is shown: it may be a link's q, the key's other
    /// prime, or a quotation from a damaged certificate.
    pub(crate) fn conceal(&self, text: String) -> String {
        if self.0.is_empty() {
            return text;
        }
        let ends_word = |it: char| !it.is_ascii_alphanumeric();
        let conceal = |piece: &str| {
            let word = piece.trim_end_matches(ends_word);
            let is_long = word.len() > LONGEST_SHOWN && word.bytes().all(|it| it.is_ascii_digit());
            if is_long || word.parse().is_ok_and(|n| self.0.contains(&n)) {
                format!("(secret){}", &piece[word.len()..])
            } else {
                piece.to_owned()
            }
        };
        let concealed: String = text.split_inclusive(ends_word).map(conceal).collect();
        // Both ends of a number that was shortened.
        concealed.replace("(secret)…(secret)", "(secret)")
    }
}
