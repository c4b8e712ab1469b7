//! Powers and polynomials, as text.

use std::fmt::Display;

use aks_schema::Proof;
use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use crate::number::integer;

const MOST_TERMS: usize = 8;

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

/// f(variable^stride), from its leading term down. That term must not be negative.
pub(crate) fn polynomial(f: &[IBig], variable: &str, stride: u64) -> String {
    let mut text = String::new();
    for (i, coefficient) in f.iter().enumerate().rev().filter(|(_, it)| !it.is_zero()) {
        if !text.is_empty() {
            text += if *coefficient < IBig::ZERO {
                " − "
            } else {
                " + "
            };
        }
        let (size, monomial) = (
            coefficient.unsigned_abs(),
            power(variable, i as u64 * stride),
        );
        text += &match i {
            0 => size.to_string(),
            _ if size.is_one() => monomial,
            _ => format!("{size}·{monomial}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// As [`polynomial`], with only the ends of a long one.
pub(crate) fn abridged(f: &[IBig], variable: &str, stride: u64) -> String {
    let text = polynomial(f, variable, stride);
    let mut words: Vec<_> = text.split(' ').collect();
    // Terms and signs take turns.
    if words.len() > 2 * MOST_TERMS {
        words.splice(4..words.len() - 2, ["…"]);
    }
    words.join(" ")
}

/// The coefficients of f, for any method but a descent.
pub(crate) fn f_of(proof: &Proof) -> Vec<IBig> {
    match proof {
        Proof::Periods(steps) => steps.order.f.iter().map(|it| integer(it).into()).collect(),
        _ => widened(proof.f()),
    }
}

/// The coefficients of f, as a certificate gives them for a sparse ring.
pub(crate) fn widened(f: &[i64]) -> Vec<IBig> {
    f.iter().map(|&coefficient| coefficient.into()).collect()
}
