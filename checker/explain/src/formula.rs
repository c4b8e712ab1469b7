//! Powers and polynomials, as text.

use std::fmt::Display;

/// "X", "X²", "X^31".
pub(crate) fn power(base: impl Display, exponent: impl Display) -> String {
    match exponent.to_string().as_str() {
        "0" => "1".to_owned(),
        "1" => base.to_string(),
        "2" => format!("{base}²"),
        "3" => format!("{base}³"),
        exponent => format!("{base}^{exponent}"),
    }
}

/// The monic polynomial f(variable^stride), from its leading term down.
pub(crate) fn polynomial(f: &[i64], variable: &str, stride: u64) -> String {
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
