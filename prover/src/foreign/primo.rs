//! Primo's formats 3 and 4, which PARI and CM write too: an INI file with a section for each step.

use std::fmt::Write;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;

use super::curve::{Point, centred};
use super::error::Error;
use super::step::{
    Place, Rule, Source, Step, limit_steps, require_curve_size, require_usual_bound,
};
use super::text::{Fields, Line, Spelling, lines, quoted};

pub(super) const HEADER: &str = "[PRIMO - Primality Certificate]";
/// Format 3 ends with a prime below this.
const SMALL_IN_FORMAT_3: u64 = 340_000_000_000_000;

pub(super) fn read(text: &str) -> Result<Source, Error> {
    let mut sections = sections(text)?;
    let mut header = fields(&sections.header, "the first section", Spelling::Decimal)?;
    let spelling = match header.count("Format")? {
        3 => Spelling::Hex,
        4 => Spelling::Marked,
        other => {
            let problem = format!("this is Primo's format {other}, and only 3 and 4 can be read");
            return Err(Error::malformed("the first section", problem));
        }
    };
    let (claimed, found) = (header.count("TestCount")?, sections.steps.len());
    if claimed != found {
        let advice = if found < claimed {
            ", so it seems cut short"
        } else {
            ""
        };
        let problem = format!("it is {claimed}, but the file has {found} steps{advice}");
        return Err(Error::malformed("TestCount", problem));
    }
    let missing = || Error::malformed("[Candidate]", "it is missing, so the file seems cut short");
    let candidate = sections.candidate.take().ok_or_else(missing)?;
    let n = fields(&candidate, "[Candidate]", spelling)?.natural("N")?;

    let mut steps: Vec<Step> = Vec::new();
    for (number, section) in (1..).zip(&sections.steps) {
        let is_open = section.last().is_some_and(|line| line.is_open);
        let place = Place::new(format!("step {number}"), is_open);
        let mut keys = fields(section, &place.to_string(), spelling)?;
        let n = match steps.last().map(Step::q) {
            None => n.clone(),
            Some(Some(q)) => q.clone(),
            Some(None) => return Err(Error::malformed(place, "it follows the step of Type 0")),
        };
        let rule = match spelling {
            Spelling::Hex => rule_of_format_3(&place, &n, &mut keys)?,
            _ => rule_of_format_4(&place, &n, &mut keys)?,
        };
        keys.finish()?;
        steps.push(Step { place, n, rule });
    }
    match steps.last() {
        Some(Step {
            rule: Rule::Small, ..
        }) => {}
        _ if matches!(spelling, Spelling::Hex) => {
            return Err(Error::malformed(
                "the last step",
                "format 3 must end with Type=0",
            ));
        }
        // Nothing else would show that n has lost digits.
        None if candidate.last().is_some_and(|line| line.is_open) => {
            let problem = "the file seems cut short: its last line has no end";
            return Err(Error::malformed("[Candidate]", problem));
        }
        _ => {}
    }
    Ok(Source::chain(n, steps))
}

/// The lines of the sections that matter. The others prove nothing, and may hold any text.
#[derive(Default)]
struct Sections<'a> {
    header: Vec<Line<'a>>,
    candidate: Option<Vec<Line<'a>>>,
    steps: Vec<Vec<Line<'a>>>,
}

fn sections(text: &str) -> Result<Sections<'_>, Error> {
    /// More than any of these sections has.
    const MOST_LINES: usize = 64;
    let mut sections = Sections::default();
    let mut current = Some(&mut sections.header);
    for line in lines(text).skip_while(|line| line.text != HEADER).skip(1) {
        let refuse = |problem: &str| Err(Error::at_line(line.number, problem));
        let name = line
            .text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        match (name, &mut current) {
            _ if line.text == HEADER => {
                return refuse("a second certificate starts here; give each a file of its own");
            }
            (None, None) => {}
            (None, Some(lines)) if lines.len() == MOST_LINES => {
                return refuse("the section has too many lines");
            }
            (None, Some(lines)) => lines.push(line),
            (Some("Candidate"), _) => {
                if sections.candidate.is_some() {
                    return refuse("[Candidate] is repeated");
                }
                current = Some(sections.candidate.insert(Vec::new()));
            }
            (Some(name), _) if name.bytes().all(|byte| byte.is_ascii_digit()) => {
                let next = sections.steps.len() + 1;
                if name.parse() != Ok(next) {
                    return refuse(&format!(
                        "expected the section [{next}], and found {}",
                        quoted(line.text)
                    ));
                }
                limit_steps(next)?;
                sections.steps.push(Vec::new());
                current = sections.steps.last_mut();
            }
            (Some(_), _) => current = None,
        }
    }
    Ok(sections)
}

/// Format 3 ends the key of a hex number with `$`.
fn fields<'a>(lines: &[Line<'a>], name: &str, spelling: Spelling) -> Result<Fields<'a>, Error> {
    let mut fields = Fields::new(name, spelling);
    for line in lines {
        let no_key = || format!("expected KEY=VALUE, and found {}", quoted(line.text));
        let (key, value) =
            (line.text.split_once('=')).ok_or_else(|| Error::at_line(line.number, no_key()))?;
        let key = match spelling {
            Spelling::Hex => key.trim().trim_end_matches('$'),
            _ => key.trim(),
        };
        fields.add(key, value, line.number)?;
    }
    Ok(fields)
}

fn rule_of_format_3(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let kind = keys.count("Type")?;
    if kind == 0 {
        place.require(*n < SMALL_IN_FORMAT_3.into(), "N is not below 3.4 * 10^14")?;
        return Ok(Rule::Small);
    }
    let (s, q) = (keys.natural("S")?, keys.natural("R")?);
    match kind {
        1 => {
            place.require(&s * &q + 1u8 == *n, "S * R is not N - 1")?;
            minus_one(place, n, &s, q, keys)
        }
        2 => {
            place.require(&s * &q == n + 1u8, "S * R is not N + 1")?;
            plus_one(place, n, &s, q, keys)
        }
        3 | 4 => {
            place.require(s.bits() >= 2, "S is below 2")?;
            curve(place, n, s, q, kind == 4, keys)
        }
        _ => Err(Error::malformed(place, format!("there is no Type {kind}"))),
    }
}

fn rule_of_format_4(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let s = keys.natural("S")?;
    let q_of =
        |size: BigInt, reason| place.quotient(&size.to_biguint().unwrap_or_default(), &s, reason);
    let signed = BigInt::from(n.clone());
    if keys.has("W") {
        let q = q_of(
            signed + 1 - keys.integer("W")?,
            "S does not divide N + 1 - W",
        )?;
        curve(place, n, s, q, keys.has("J"), keys)
    } else if keys.has("Q") {
        plus_one(
            place,
            n,
            &s,
            q_of(signed + 1, "S does not divide N + 1")?,
            keys,
        )
    } else if keys.has("B") {
        minus_one(
            place,
            n,
            &s,
            q_of(signed - 1, "S does not divide N - 1")?,
            keys,
        )
    } else {
        Err(Error::malformed(place, "W, Q or B is missing"))
    }
}

/// What the steps on N − 1 and N + 1 ask of S and q.
fn suits_both_sides(s: &BigUint, q: &BigUint) -> bool {
    s.is_even() && s.bits() >= 2 && q.is_odd() && q > s
}

const BAD_SIDES: &str = "S must be even and positive, and q odd and above S";

fn minus_one(
    place: &Place,
    n: &BigUint,
    s: &BigUint,
    q: BigUint,
    keys: &mut Fields<'_>,
) -> Result<Rule, Error> {
    let base = keys.natural("B")?;
    place.require(suits_both_sides(s, &q), BAD_SIDES)?;
    place.require(base.bits() >= 2 && base < *n, "B is not in 2..N-1")?;
    Ok(Rule::Pocklington { q, base })
}

fn plus_one(
    place: &Place,
    n: &BigUint,
    s: &BigUint,
    q: BigUint,
    keys: &mut Fields<'_>,
) -> Result<Rule, Error> {
    let lucas_q = keys.natural("Q")?;
    place.require(suits_both_sides(s, &q), BAD_SIDES)?;
    place.require(lucas_q.bits() >= 1 && lucas_q < *n, "Q is not in 1..N-1")?;
    let lucas_p = (1 + u8::from(lucas_q.is_odd())).into();
    Ok(Rule::PlusOne {
        q,
        lucas_p,
        lucas_q,
    })
}

fn curve(
    place: &Place,
    n: &BigUint,
    s: BigUint,
    q: BigUint,
    by_j: bool,
    keys: &mut Fields<'_>,
) -> Result<Rule, Error> {
    let t = keys.natural("T")?;
    require_curve_size(place, n, &(&s * &q))?;
    require_usual_bound(place, n, &q)?;
    let point = point(place, n, &t, by_j, keys)?;
    Ok(Rule::Curve { q, s, point })
}

/// The point that T gives, with the keys J, or A and B. Math::Prime::Util has the same.
pub(super) fn point(
    place: &Place,
    n: &BigUint,
    t: &BigUint,
    by_j: bool,
    keys: &mut Fields<'_>,
) -> Result<Point, Error> {
    place.require(t < n, "T is not below N")?;
    let mut small = |key| {
        let value = keys.integer(key)?;
        let reason = "A, B and J must be at most N/2 in size";
        place
            .require(value.magnitude() * 2u8 <= *n, reason)
            .map(|()| value)
    };
    Ok(match by_j {
        true => Point::on_twist_by_j(n, &small("J")?, t),
        false => Point::on_twist(n, &small("A")?, &small("B")?, t),
    })
}

/// The keys of a step in format 4, if it has one for the rule. Some checkers need this order.
pub(super) fn write_step(n: &BigUint, rule: &Rule) -> Option<String> {
    let signed = |value: &BigUint| BigInt::from(value.clone());
    let side = |size: BigUint, q: &BigUint, key, value| {
        let s = size / q;
        suits_both_sides(&s, q).then(|| vec![("S", s.into()), (key, signed(value))])
    };
    let keys = match rule {
        Rule::Curve { q, s, point } => {
            let size = vec![("S", signed(s)), ("W", signed(n) + 1 - signed(&(s * q)))];
            let curve = match point.j_and_t(n) {
                Some((j, t)) => vec![("J", centred(&j, n)), ("T", t.into())],
                None => vec![
                    ("A", centred(&point.a, n)),
                    ("B", centred(&point.b, n)),
                    ("T", signed(&point.x)),
                ],
            };
            [size, curve].concat()
        }
        Rule::Pocklington { q, base } => side(n - 1u8, q, "B", base)?,
        Rule::PlusOne { q, lucas_q, .. } => side(n + 1u8, q, "Q", lucas_q)?,
        _ => return None,
    };
    Some(
        keys.iter()
            .map(|(key, value)| format!("{key}={}\n", hex(value)))
            .collect(),
    )
}

pub(super) fn write(n: &BigUint, steps: &[String]) -> String {
    let (count, n) = (steps.len(), hex(&n.clone().into()));
    let mut text = format!("{HEADER}\nFormat=4\nTestCount={count}\n\n[Candidate]\nN={n}\n");
    for (number, step) in (1..).zip(steps) {
        write!(text, "\n[{number}]\n{step}").expect("a string takes any text");
    }
    text
}

/// As Primo spells it. Some checkers know no other spelling.
fn hex(value: &BigInt) -> String {
    match value.sign() {
        Sign::NoSign => "0".to_owned(),
        Sign::Plus => format!("${value:X}"),
        Sign::Minus => format!("-${:X}", value.magnitude()),
    }
}
