//! A paragraph cut into runs of text, for a page that has superscripts.

/// A run of text that is set in one way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// Plain text, with no markup left.
    pub text: String,
    /// Whether it is in a formula, which is best kept on one line.
    pub in_formula: bool,
    /// 0 on the line, 1 in an exponent, 2 in an exponent's exponent, and −1 in a subscript.
    pub level: i8,
}

/// Reads the markup of one of a [`Section`](crate::Section)'s paragraphs.
pub fn spans(paragraph: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    for (i, part) in paragraph.split('`').enumerate() {
        read(part, i % 2 == 1, 0, &mut spans);
    }
    spans.retain(|span| !span.text.is_empty());
    spans
}

fn read(mut text: &str, in_formula: bool, level: i8, spans: &mut Vec<Span>) {
    let span = |text: &str| Span {
        text: text.to_owned(),
        in_formula,
        level,
    };
    // Outside formulas, an underscore is part of a name such as perfect_power.
    let is_mark = |it| matches!(it, '^' | '²' | '³') || it == '_' && in_formula;
    while let Some((before, rest)) = text.find(is_mark).map(|at| text.split_at(at)) {
        spans.push(span(before));
        let (mark, rest) = rest.split_at(rest.ceil_char_boundary(1));
        let (script, rest) = match mark {
            "²" => ("2", rest),
            "³" => ("3", rest),
            _ => operand(rest),
        };
        let shift = if mark == "_" { -1 } else { 1 };
        read(script, in_formula, level.saturating_add(shift), spans);
        text = rest;
    }
    spans.push(span(text));
}

/// What is in the brackets at the start, or else the first number or letter; and the rest.
fn operand(text: &str) -> (&str, &str) {
    let mut depth = 0;
    let closes = |it| {
        depth += i32::from(it == '(') - i32::from(it == ')');
        depth == 0
    };
    if text.starts_with('(')
        && let Some(end) = text.find(closes)
    {
        return (&text[1..end], &text[end + 1..]);
    }
    let rest = text.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
    // A full stop at the end belongs to the sentence.
    let number = text[..text.len() - rest.len()].trim_end_matches('.');
    text.split_at(text.ceil_char_boundary(number.len().max(1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_and_subscripts_get_their_levels() {
        for (paragraph, expected) in [
            (
                "about 2^13.5. X^n, X^(n²).",
                "0about 2|113.5|0. X|1n|0, X|1n|22|0.",
            ),
            ("`y^((n^d − 1)/r)·y³`", "0y|1(n|2d|1 − 1)/r|0·y|13"),
            (
                "perfect_power, `V_(F/ℓ) − V_0`",
                "0perfect_power, |0V|-1F/ℓ|0 − V|-10",
            ),
            ("x^( y^", "0x|1(|0 y"),
        ] {
            let shown = |span: &Span| format!("{}{}", span.level, span.text);
            assert_eq!(
                Vec::from_iter(spans(paragraph).iter().map(shown)).join("|"),
                expected
            );
        }
        let formulas = spans("if `a` holds")
            .into_iter()
            .map(|span| span.in_formula);
        assert_eq!(Vec::from_iter(formulas), [false, true, false]);
    }
}
