//! Typesetting for the explanation: paragraphs, powers and polynomials.

use std::fmt::Display;

const WIDTH: usize = 80;
const INDENT: &str = "   ";

/// Indents and wraps a paragraph. A formula between backticks stays on one line if it fits.
pub(super) fn paragraph(text: &str) -> String {
    const GLUE: &str = "\u{a0}";
    let room = WIDTH - INDENT.len();
    let glue = |(i, part): (usize, &str)| {
        if i % 2 == 1 && part.chars().count() < room {
            part.replace(' ', GLUE)
        } else {
            part.to_owned()
        }
    };
    let glued: String = text.split('`').enumerate().map(glue).collect();
    let mut lines: Vec<String> = Vec::new();
    for word in glued.split_ascii_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < room => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    let indent = |line: &String| format!("{INDENT}{}\n", line.replace(GLUE, " "));
    lines.iter().map(indent).collect()
}

/// "X", "X²", "X^31".
pub(super) fn power(base: impl Display, exponent: impl Display) -> String {
    match exponent.to_string().as_str() {
        "0" => "1".to_owned(),
        "1" => base.to_string(),
        "2" => format!("{base}²"),
        "3" => format!("{base}³"),
        exponent => format!("{base}^{exponent}"),
    }
}

/// The monic polynomial f(variable^stride), from its leading term down.
pub(super) fn polynomial(f: &[i64], variable: &str, stride: u64) -> String {
    let mut text = String::new();
    for (i, &coefficient) in f.iter().enumerate().rev() {
        let monomial = power(variable, i as u64 * stride);
        let term = match coefficient.unsigned_abs() {
            0 => continue,
            1 => monomial,
            size if i == 0 => size.to_string(),
            size => format!("{size}·{monomial}"),
        };
        if !text.is_empty() {
            text += if coefficient < 0 { " − " } else { " + " };
        }
        text += &term;
    }
    text
}
