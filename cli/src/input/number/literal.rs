//! A run of digits: decimal, hexadecimal, in groups, or with a power of ten.

use crate::input::error::{Excerpt, Problem};
use crate::input::reading::Radix;

/// The value is `digits` in base `radix`, times 10^`tens`.
#[derive(Debug)]
pub(crate) struct Literal {
    pub(crate) digits: String,
    pub(crate) radix: Radix,
    pub(crate) tens: u32,
}

impl Literal {
    pub(crate) fn new(digits: String, radix: Radix) -> Self {
        Self {
            digits,
            radix,
            tens: 0,
        }
    }
}

/// Comma, underscore, apostrophes, and the plain, no-break, figure, thin and narrow no-break spaces.
pub(crate) const SEPARATORS: [char; 9] = [
    ',', '_', '\'', '’', ' ', '\u{a0}', '\u{2007}', '\u{2009}', '\u{202f}',
];

/// The types of C, Java, Rust and JavaScript, longest first. A lone `l` is more likely a mistyped 1.
const SUFFIXES: [&str; 21] = [
    "usize", "u128", "i128", "u64", "i64", "u32", "i32", "u16", "u8", "ULL", "ull", "LLU", "llu",
    "UL", "ul", "LU", "LL", "ll", "U", "u", "L",
];

pub(crate) fn is_in(text: &str, radix: Radix) -> bool {
    !text.is_empty() && text.chars().all(|digit| digit.is_digit(radix as u32))
}

pub(crate) fn is_decimal(text: &str) -> bool {
    is_in(text, Radix::Decimal)
}

pub(crate) fn is_hex(text: &str) -> bool {
    is_in(text, Radix::Hex)
}

pub(crate) fn is_date(text: &str) -> bool {
    let is_parted_by =
        |mark| text.split(mark).map(str::len).eq([4, 2, 2]) && text.split(mark).all(is_decimal);
    is_parted_by('-') || is_parted_by('/')
}

/// The base that a name or a header states, as `p (hex)` does, and Primo's `N$`.
pub(crate) fn stated_base(label: &str) -> Option<Radix> {
    let label = label.to_lowercase();
    let words = label.split(|c: char| !c.is_alphabetic());
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let has = |word| words.contains(&word);
    let is_in = |base| {
        ["(", "in "]
            .iter()
            .any(|start| label.contains(&format!("{start}{base}")))
    };
    // A longer title may be about something else, such as a hex grid.
    let is_hex = label.ends_with("hex") || (has("hex") && (words.len() < 4 || is_in("hex")));
    match label.as_str() {
        _ if label.is_empty() || has("decimal") || has("dec") => None,
        "n$" | "base 16" => Some(Radix::Hex),
        _ if is_hex || has("hexadecimal") || is_in("base 16") => Some(Radix::Hex),
        _ if is_in("binary") || is_in("base 2)") => Some(Radix::Binary),
        _ => (is_in("octal") || is_in("base 8")).then_some(Radix::Octal),
    }
}

pub(crate) fn may_be_octal(text: &str) -> bool {
    text.len() > 1 && text.starts_with('0') && is_decimal(text)
}

/// The text of a number that is given in bytes, with the most significant first.
pub(crate) fn of_bytes(bytes: &[u8]) -> String {
    format!("{:#x}", num_bigint::BigUint::from_bytes_be(bytes))
}

/// Whether the text is bytes as openssl prints them, such as `00:f5:b9`.
pub(crate) fn is_hex_bytes(text: &str) -> bool {
    text.split(':').all(|byte| byte.len() == 2 && is_hex(byte))
}

/// The bit length of digits that are known to be hexadecimal.
pub(crate) fn hex_bits(digits: &str) -> u64 {
    let digits = digits.trim_start_matches('0');
    let first = digits.chars().next().and_then(|digit| digit.to_digit(16));
    let bits = |first: u32| 4 * (digits.len() as u64 - 1) + u64::from(first.ilog2()) + 1;
    first.map_or(0, bits)
}

/// The `65537` of `65537.0`, if a float holds it exactly. Other text comes back as it is.
pub(crate) fn without_zero_fraction(text: &str) -> Result<&str, Problem> {
    let Some((whole, zeros)) = text.split_once('.') else {
        return Ok(text);
    };
    // 65.000 is sixty-five thousand in much of the world.
    let is_thousands = whole.len() <= 3 && zeros.len() == 3;
    let is_zero = !zeros.is_empty() && zeros.bytes().all(|digit| digit == b'0');
    if !is_zero || is_thousands || !(is_decimal(whole) || is_in_threes(whole)) {
        return Ok(text);
    }
    match whole.replace(SEPARATORS, "").parse::<u64>() {
        Ok(value) if value < 1 << f64::MANTISSA_DIGITS => Ok(whole),
        _ => Err(Problem::LargeFloat(Excerpt::of(text))),
    }
}

/// The start of `text` that has to be one literal. It is generous, so that `5a` and `7.5` are
/// refused whole and never read in part.
pub(crate) fn extent(text: &str, radix: Radix) -> &str {
    let is_decimal = radix == Radix::Decimal && without_prefix(text).is_none();
    let mut previous = ' ';
    for (index, character) in text.char_indices() {
        let after = &text[index + character.len_utf8()..];
        let digit_follows = after.starts_with(|next: char| next.is_ascii_digit());
        let belongs = match character {
            '.' => true,
            '+' | '-' => is_decimal && matches!(previous, 'e' | 'E') && digit_follows,
            '_' if SUFFIXES.iter().any(|suffix| after.starts_with(suffix)) => true,
            _ if SEPARATORS.contains(&character) => {
                digit_follows || (!is_decimal && after.starts_with(|c: char| c.is_ascii_hexdigit()))
            }
            _ => character.is_ascii_digit() || character.is_alphabetic(),
        };
        if !belongs {
            return &text[..index];
        }
        previous = character;
    }
    text
}

pub(crate) fn parse(text: &str, radix: Radix) -> Result<Literal, Problem> {
    let bare = without_suffix(text);
    for (prefix, base) in [("0b", Radix::Binary), ("0o", Radix::Octal)] {
        let digits = bare.strip_prefix(prefix).map(|rest| rest.replace('_', ""));
        if let Some(digits) = digits.filter(|digits| radix != Radix::Hex && is_in(digits, base)) {
            return Ok(Literal::new(digits, base));
        }
    }
    match (without_prefix(bare), radix) {
        (Some(digits), _) => hex(digits, text),
        (None, Radix::Hex) => hex(bare, text),
        // In the languages that have suffixes, a leading zero may mean octal.
        (None, _) if bare != text && bare.starts_with('0') && bare != "0" => {
            Err(Problem::NotANumber(Excerpt::of(text)))
        }
        (None, _) => decimal(bare),
    }
}

pub(crate) fn without_suffix(text: &str) -> &str {
    let mut suffixes = SUFFIXES.iter().chain(&["n"]);
    let bare = suffixes.find_map(|suffix| text.strip_suffix(suffix));
    let bare = bare.filter(|bare| bare.starts_with(|c: char| c.is_ascii_digit()));
    bare.map_or(text, |bare| bare.strip_suffix('_').unwrap_or(bare))
}

pub(crate) fn without_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"))
}

/// Whether the text is hexadecimal digits, with or without `0x`.
pub(crate) fn is_any_hex(text: &str) -> bool {
    is_hex(without_prefix(text).unwrap_or(text))
}

/// Source code groups hex digits with underscores or apostrophes, in any width.
fn hex(digits: &str, text: &str) -> Result<Literal, Problem> {
    if !digits.split(['_', '\'']).all(is_hex) {
        return Err(Problem::NotANumber(Excerpt::of(text)));
    }
    Ok(Literal::new(digits.replace(['_', '\''], ""), Radix::Hex))
}

fn decimal(text: &str) -> Result<Literal, Problem> {
    let literal = |digits, tens| Literal {
        tens,
        ..Literal::new(digits, Radix::Decimal)
    };
    let refuse = |problem: fn(Excerpt) -> Problem| Err(problem(Excerpt::of(text)));
    if is_decimal(text) {
        return Ok(literal(text.to_owned(), 0));
    }
    if let Some((mantissa, exponent)) = text.split_once(['e', 'E']) {
        if is_decimal(mantissa) && is_decimal(exponent) {
            let tens = exponent.parse().map_err(|_| Problem::TooLarge)?;
            return Ok(literal(mantissa.to_owned(), tens));
        }
        // Even 1E+18 is what a spreadsheet makes of 1000000000000000003.
        if mantissa.split(['.', ',']).all(is_decimal)
            && is_decimal(exponent.trim_start_matches(['+', '-']))
        {
            return refuse(Problem::Rounded);
        }
    }
    if text.split(SEPARATORS).all(is_decimal) {
        return match is_in_threes(text) {
            true => Ok(literal(text.replace(SEPARATORS, ""), 0)),
            false => refuse(Problem::Groups),
        };
    }
    if text.contains('.') && is_decimal(&text.replace(SEPARATORS, "").replace('.', "")) {
        refuse(Problem::Fraction)
    } else if is_hex(text) {
        refuse(Problem::BareHex)
    } else {
        refuse(Problem::NotANumber)
    }
}

/// Whether the text is a decimal number in groups of three, all with the same separator.
pub(crate) fn is_in_threes(text: &str) -> bool {
    let Some(separator) = text.chars().take(4).find(|c| SEPARATORS.contains(c)) else {
        return false;
    };
    let mut groups = text.split(separator);
    // 0,125 is a fraction.
    !text.starts_with('0')
        && groups.next().is_some_and(is_decimal)
        && groups.all(|group| group.len() == 3 && is_decimal(group))
}
