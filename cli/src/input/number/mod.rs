//! The text of one number, and its value: `literal` and `token` feed `expression`, which `evaluate` computes.

pub(super) mod evaluate;
pub(super) mod expression;
pub(super) mod literal;
pub(super) mod token;

use super::error::{Excerpt, Problem, Result};
use super::reading::Radix;
use super::words;
use expression::{Operation, Steps};
use literal::is_decimal;

/// The steps that compute a number as a person writes it, and a mistake that it probably has.
/// `stated` is the base that its label gives.
pub(super) fn parse(
    quoted: &str,
    column: usize,
    stated: Option<Radix>,
    radix: Radix,
) -> Result<(Steps, Option<Problem>)> {
    let text = words::unquote(quoted);
    if text.is_empty() || words::is_missing_value(text) {
        return Err(Problem::MissingValue(Excerpt::of(text)).into());
    }
    if text.contains(':') && literal::is_hex_bytes(text) {
        let digits = text.replace(':', "");
        // 12:30:59 is more likely a time.
        if radix == Radix::Decimal && is_decimal(&digits) {
            return Err(Problem::HexOrDecimal.into());
        }
        return Ok((expression::parse(&digits, 1, Radix::Hex)?, None));
    }
    let is_other =
        |&base: &Radix| base != radix && literal::is_in(&text.replace([' ', '_'], ""), base);
    if let Some(base) = stated.filter(is_other).filter(|_| text.len() > 1) {
        return Err(Problem::OtherBase(base as u8).into());
    }
    let quote = quoted[..words::offset(quoted, text)].chars().count();
    let steps = expression::parse(text, column + quote, radix)?;
    let mistake = lost_superscript(&steps).or(rounded(text));
    Ok((steps, mistake.filter(|_| radix == Radix::Decimal)))
}

/// A sum without any power, with a term such as the 2255 that is left of 2²⁵⁵.
fn lost_superscript(steps: &Steps) -> Option<Problem> {
    use Operation::{Add, Divide, Multiply, Negate, Push, Subtract};
    let (mut is_sum, mut suspect) = (false, None);
    for (operation, _) in steps {
        match operation {
            Add | Subtract => is_sum = true,
            Multiply | Divide | Negate => {}
            Push(term) if term.radix != Radix::Decimal => {}
            Push(term) if term.tens == 0 => suspect = suspect.or(as_power(&term.digits)),
            _ => return None,
        }
    }
    let (base, exponent) = suspect.filter(|_| is_sum)?;
    Some(Problem::LostSuperscript(base, exponent.to_owned()))
}

fn as_power(digits: &str) -> Option<(&'static str, &str)> {
    let split = |base| Some((base, digits.strip_prefix(base)?));
    let (base, exponent) = split("2").or(split("10"))?;
    ((1..=5).contains(&exponent.len()) && !exponent.starts_with('0')).then_some((base, exponent))
}

/// A spreadsheet keeps 15 digits of a number, and JavaScript 17. Both write zeros for the rest.
fn rounded(text: &str) -> Option<Problem> {
    let kept = text.trim_matches('0').len();
    let ends_in_zeros = text.len() > 16 && text.ends_with("00");
    (ends_in_zeros && is_decimal(text) && (13..=17).contains(&kept)).then_some(Problem::Zeros(kept))
}
