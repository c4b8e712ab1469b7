//! Lists and names in English.

use std::fmt::Display;

/// "a, b and c".
pub fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// A list of values, with a long run as "1, 2, …, 26", and any other long list cut short.
pub fn values(values: &[u64]) -> String {
    const SHOWN: usize = 8;
    let is_run = values.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    match values {
        [first, second, _, _, .., last] if is_run => format!("{first}, {second}, …, {last}"),
        _ if values.len() > SHOWN + 1 => {
            let shown = values[..SHOWN].iter().map(u64::to_string);
            list(shown.chain([format!("{} more", values.len() - SHOWN)]))
        }
        _ => list(values),
    }
}

/// A text about the n of a descent's `last`, with the name that this number has in the descent.
pub fn n_as_q(text: &str) -> String {
    let ends_word = |it: char| !it.is_ascii_alphanumeric() && it != '_';
    let rename = |piece: &str| match piece.trim_end_matches(ends_word) {
        "n" => piece.replacen('n', "q", 1),
        _ => piece.to_owned(),
    };
    text.split_inclusive(ends_word).map(rename).collect()
}
