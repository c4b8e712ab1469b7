//! Splits an expression into literals and operators, typed or pasted.

use super::literal::{self, Literal};
use crate::input::error::{Excerpt, Problem, Result};
use crate::input::reading::Radix;

/// Operators of several characters, from source code and from TeX.
const SPELLINGS: [(&str, char); 8] = [
    ("**", '^'),
    ("//", '/'),
    ("<<", '<'),
    ("\\cdot", '*'),
    ("\\times", '*'),
    ("\\div", '/'),
    ("\\left(", '('),
    ("\\right)", ')'),
];
/// The characters of plus and minus. Word processors put an en dash for the minus sign.
pub(crate) const SIGNS: [char; 4] = ['+', '-', '−', '–'];
pub(crate) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Whether this character wants a number after it.
pub(crate) fn is_operator(character: char) -> bool {
    SIGNS.contains(&character) || "*/^<×·⋅∗÷±∓".contains(character)
}

#[derive(Debug)]
pub(crate) enum Kind {
    Literal(Literal),
    Superscript(Literal),
    /// One of `+ - * / ^ < ! # ( ) { }`, however it was spelled.
    Symbol(char),
}

#[derive(Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    pub(crate) column: usize,
}

/// `column` is that of the first character.
pub(crate) fn split(mut rest: &str, mut column: usize, radix: Radix) -> Result<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let mut text = &rest[..first.len_utf8()];
        if !first.is_whitespace() {
            let kind;
            (kind, text) = next(rest, first, radix).map_err(|why| why.at_column(column))?;
            let token = Token { kind, text, column };
            if radix == Radix::Hex && is_exponent_in_doubt(&tokens, &token) {
                return Err(Problem::HexExponent.at_column(column));
            }
            tokens.push(token);
        }
        column += text.chars().count();
        rest = &rest[text.len()..];
    }
    // JavaScript puts an n after every number. Anywhere else, 2n + 1 is a formula in n.
    let is_literal = |token: &&Token| matches!(token.kind, Kind::Literal(_));
    let mut literals = tokens.iter().filter(is_literal);
    if let Some(token) = literals.clone().find(|token| token.text.ends_with('n'))
        && !literals.all(|token| token.text.ends_with('n'))
    {
        return Err(Problem::NotANumber(Excerpt::of(token.text)).at_column(token.column));
    }
    Ok(tokens)
}

fn next(rest: &str, first: char, radix: Radix) -> Result<(Kind, &str), Problem> {
    if let Some((text, symbol)) = SPELLINGS.iter().find(|(text, _)| rest.starts_with(text)) {
        return Ok((Kind::Symbol(*symbol), &rest[..text.len()]));
    }
    let character = &rest[..first.len_utf8()];
    // Twin primes are written 5*2^4+-1.
    let twins = ["+-", "-+", "+−", "+/-", "±", "∓"];
    if twins.iter().any(|sign| rest.starts_with(sign)) {
        return Err(Problem::BothSigns);
    }
    let symbol = match first {
        '+' | '-' | '*' | '/' | '^' | '!' | '#' | '(' | ')' | '{' | '}' => first,
        '−' | '–' => '-',
        '×' | '·' | '⋅' | '∗' => '*',
        '÷' => '/',
        _ if SUPERSCRIPTS.contains(&first) => return Ok(superscript(rest)),
        _ if first.is_ascii_digit() || first.is_alphabetic() || first == '.' => {
            let text = literal::extent(rest, radix);
            return Ok((Kind::Literal(literal::parse(text, radix)?), text));
        }
        char::REPLACEMENT_CHARACTER => return Err(Problem::Encoding),
        _ => return Err(Problem::Character(Excerpt::of(character))),
    };
    Ok((Kind::Symbol(symbol), character))
}

fn superscript(rest: &str) -> (Kind, &str) {
    let text = &rest[..rest.len() - rest.trim_start_matches(SUPERSCRIPTS).len()];
    let plain = |raised| ('0'..='9').zip(SUPERSCRIPTS).find(|pair| pair.1 == raised);
    let digits = text.chars().filter_map(plain).map(|pair| pair.0).collect();
    let literal = Literal::new(digits, Radix::Decimal);
    (Kind::Superscript(literal), text)
}

/// Whoever writes 2^255 among hexadecimal numbers hardly means 2^597.
fn is_exponent_in_doubt(before: &[Token<'_>], token: &Token<'_>) -> bool {
    match &token.kind {
        Kind::Superscript(exponent) => exponent.digits.len() > 1,
        Kind::Literal(_) if token.text.len() > 1 && literal::is_decimal(token.text) => {
            let mut kinds = before.iter().rev().map(|token| &token.kind);
            let operator = kinds.find(|kind| !matches!(kind, Kind::Symbol('(' | '{')));
            matches!(operator, Some(Kind::Symbol('^' | '<')))
        }
        _ => false,
    }
}
