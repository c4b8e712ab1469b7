//! Math::Prime::Util's text: a block for each step, in any order.

use std::iter::Peekable;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Pow, Zero};

use super::curve::{Point, reduced};
use super::error::Error;
use super::primo;
use super::step::{
    Factor, Place, Rule, SMALL_BITS, Source, Step, factored_part, is_square, limit_primes,
    limit_steps, require_curve_size,
};
use super::text::{Fields, Line, Spelling, lines, natural, quoted};

pub(super) const HEADER: &str = "[MPU - Primality Certificate]";

pub(super) fn read(text: &str) -> Result<Source, Error> {
    let mut lines = lines(text)
        .filter(|line| !line.text.starts_with('#'))
        .skip(1)
        .peekable();
    let n = preamble(&mut lines)?;
    let (mut steps, mut primes) = (Vec::new(), 0);
    while let Some(line) = lines.next() {
        limit_steps(steps.len() + 1)?;
        let step = block(steps.len() + 1, line, &mut lines)?;
        primes += step.needs().len();
        limit_primes(primes)?;
        steps.push(step);
    }
    Source::tree(n, steps)
}

fn split(line: &str) -> (&str, &str) {
    let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (key, value.trim_start())
}

fn unexpected(line: Line<'_>, wanted: &str) -> Error {
    let problem = match line.text {
        HEADER => "a second certificate starts here; give each a file of its own".to_owned(),
        text => format!("expected {wanted}, and found {}", quoted(text)),
    };
    Error::at_line(line.number, problem)
}

/// The lines up to the first block. The answer is n.
fn preamble<'a>(lines: &mut impl Iterator<Item = Line<'a>>) -> Result<BigUint, Error> {
    let cut_short = || {
        Error::malformed(
            "\"Proof for:\"",
            "the file is cut short before the end of its N",
        )
    };
    let mut next = || {
        lines
            .next()
            .filter(|line| !line.is_open)
            .ok_or_else(cut_short)
    };
    loop {
        let line = next()?;
        match split(line.text) {
            ("Version", "1.0") | ("Base", "10") => {}
            ("Proof", "for:") => break,
            _ => {
                return Err(unexpected(
                    line,
                    "\"Version 1.0\", \"Base 10\" or \"Proof for:\"",
                ));
            }
        }
    }
    let line = next()?;
    match split(line.text) {
        ("N" | "n", n) => natural(n, Spelling::Decimal, line.number),
        _ => Err(unexpected(line, "N")),
    }
}

fn block<'a>(
    number: usize,
    first: Line<'a>,
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
) -> Result<Step, Error> {
    let ("Type", kind) = split(first.text) else {
        return Err(unexpected(first, "\"Type\""));
    };
    let name = format!("block {number} (line {})", first.number);
    let (mut keys, mut is_open) = (Fields::new(&name, Spelling::Decimal), false);
    let is_key =
        |line: &Line<'_>| !line.text.starts_with(['-', '[']) && split(line.text).0 != "Type";
    while let Some(line) = lines.next_if(is_key) {
        let (key, value) = split(line.text);
        keys.add(key, value, line.number)?;
        is_open = line.is_open;
    }
    let (place, upper) = (Place::new(name, is_open), kind.to_ascii_uppercase());
    // Only this line shows that no key of the block is lost.
    if upper == "BLS5" && lines.next_if(|line| line.text.starts_with('-')).is_none() {
        return Err(Error::malformed(
            place,
            "it is cut short before its line of dashes",
        ));
    }
    let read = match upper.as_str() {
        "SMALL" => small,
        "POCKLINGTON" => pocklington,
        "BLS3" => bls3,
        "BLS15" => bls15,
        "BLS5" => bls5,
        "LUCAS" => lucas,
        "ECPP" => ecpp,
        "ECPP3" => ecpp3,
        "ECPP4" => ecpp4,
        _ => {
            return Err(Error::malformed(
                place,
                format!("there is no Type {}", quoted(kind)),
            ));
        }
    };
    let n = keys.natural("N")?;
    place.require(n.bits() >= 2, "N is below 2")?;
    let rule = read(&place, &n, &mut keys)?;
    keys.finish()?;
    Ok(Step { place, n, rule })
}

fn small(place: &Place, n: &BigUint, _: &mut Fields<'_>) -> Result<Rule, Error> {
    place.require(n.bits() <= SMALL_BITS, "N is not below 2^64")?;
    Ok(Rule::Small)
}

fn suits_pocklington(m: &BigUint, q: &BigUint) -> bool {
    m.is_even() && m < q
}

fn pocklington(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let (q, base) = (keys.natural("Q")?, keys.natural("A")?);
    let m = place.quotient(&(n - 1u8), &q, "Q does not divide N - 1")?;
    place.require(
        suits_pocklington(&m, &q),
        "(N - 1)/Q is odd, or not below Q",
    )?;
    Ok(Rule::Pocklington { q, base: base % n })
}

fn require_odd_q(place: &Place, q: &BigUint) -> Result<(), Error> {
    place.require(q.is_odd() && !q.is_one(), "Q is not odd and above 2")
}

fn bls3(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let (q, base) = (keys.natural("Q")?, reduced(&keys.integer("A")?, n));
    require_odd_q(place, &q)?;
    place.quotient(&(n - 1u8), &(&q * 2u8), "2Q does not divide N - 1")?;
    place.require(
        (&q * 2u8 + 1u8).pow(2u8) > *n,
        "2Q + 1 is not above sqrt(N)",
    )?;
    Ok(Rule::MinusOne { q, base })
}

fn bls15(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let q = keys.natural("Q")?;
    let (lucas_p, lucas_q) = (
        reduced(&keys.integer("LP")?, n),
        reduced(&keys.integer("LQ")?, n),
    );
    require_odd_q(place, &q)?;
    place.quotient(&(n + 1u8), &(&q * 2u8), "2Q does not divide N + 1")?;
    place.require(
        (&q * 2u8 - 1u8).pow(2u8) > *n,
        "2Q - 1 is not above sqrt(N)",
    )?;
    Ok(Rule::PlusOne {
        q,
        lucas_p,
        lucas_q,
    })
}

/// `Q[1]`, `Q[2]` and so on.
fn primes(keys: &mut Fields<'_>) -> Result<Vec<BigUint>, Error> {
    let names = (1..).map(|i| format!("Q[{i}]"));
    names
        .map_while(|name| keys.has(&name).then(|| keys.natural(&name)))
        .collect()
}

fn factor(place: &Place, n: &BigUint, prime: BigUint, base: BigUint) -> Result<Factor, Error> {
    place.require(&prime + 1u8 < *n, "a Q is not below N - 1")?;
    place.require(base.bits() >= 2 && base < *n, "an A is not in 2..N-1")?;
    Ok(Factor {
        prime,
        base: Some(base),
    })
}

fn lucas(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let base = keys.natural("A")?;
    let factors = primes(keys)?
        .into_iter()
        .map(|prime| factor(place, n, prime, base.clone()));
    let factors = factors.collect::<Result<Vec<_>, _>>()?;
    let is_whole = factored_part(place, n, &factors)? + 1u8 == *n && !factors.is_empty();
    place.require(is_whole, "the Q are not all the primes of N - 1")?;
    Ok(Rule::Factored(factors))
}

fn bls5(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let two = BigUint::from(2u8);
    let mut factors = Vec::new();
    for (i, prime) in [two.clone()].into_iter().chain(primes(keys)?).enumerate() {
        let name = format!("A[{i}]");
        let base = if keys.has(&name) {
            keys.natural(&name)?
        } else {
            two.clone()
        };
        factors.push(factor(place, n, prime, base)?);
    }
    // A gap among the Q is a matter of layout, and must not pass for too few of them.
    keys.finish()?;
    let f = BigInt::from(factored_part(place, n, &factors)?);
    let n = BigInt::from(n.clone());
    let (u, r) = ((&n - 1u8) / &f).div_rem(&(&f * 2u8));
    let is_enough = n < (&f + 1u8) * (&f * &f * 2u8 + (&r - 1u8) * &f + 1u8)
        && (u.is_zero() || !is_square(&(&r * &r - u * 8u8)));
    place.require(is_enough, "too little of N - 1 is factored")?;
    Ok(Rule::Factored(factors))
}

fn ecpp(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let (size, q) = (keys.natural("M")?, keys.natural("Q")?);
    let mut residue = |key| keys.integer(key).map(|value| reduced(&value, n));
    let point = Point {
        a: residue("A")?,
        b: residue("B")?,
        x: residue("X")?,
        y: residue("Y")?,
    };
    let s = place.quotient(&size, &q, "Q does not divide M")?;
    place.require(point.is_on_its_curve(n), "(X, Y) is not on the curve")?;
    curve(place, n, s, q, point)
}

fn ecpp3(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let point = primo::point(place, n, &keys.natural("T")?, false, keys)?;
    curve(place, n, keys.natural("S")?, keys.natural("R")?, point)
}

fn ecpp4(place: &Place, n: &BigUint, keys: &mut Fields<'_>) -> Result<Rule, Error> {
    let point = primo::point(place, n, &keys.natural("T")?, true, keys)?;
    curve(place, n, keys.natural("S")?, keys.natural("R")?, point)
}

fn curve(place: &Place, n: &BigUint, s: BigUint, q: BigUint, point: Point) -> Result<Rule, Error> {
    require_curve_size(place, n, &(&s * &q))?;
    place.require(!s.is_one(), "the size of the curve is Q itself")?;
    let is_large = q > (n.nth_root(4) + 1u8).pow(2u8);
    place.require(is_large, "Q is not above (N^(1/4) + 1)^2")?;
    Ok(Rule::Curve { q, s, point })
}

pub(super) fn write_step(n: &BigUint, rule: &Rule) -> Option<String> {
    Some(match rule {
        Rule::Curve {
            q,
            s,
            point: Point { a, b, x, y },
        } if !s.is_one() => {
            format!(
                "Type ECPP\nN {n}\nA {a}\nB {b}\nM {}\nQ {q}\nX {x}\nY {y}\n",
                s * q
            )
        }
        Rule::Pocklington { q, base } if suits_pocklington(&((n - 1u8) / q), q) => {
            format!("Type Pocklington\nN {n}\nQ {q}\nA {base}\n")
        }
        Rule::PlusOne {
            q,
            lucas_p,
            lucas_q,
        } => {
            format!("Type BLS15\nN {n}\nQ {q}\nLP {lucas_p}\nLQ {lucas_q}\n")
        }
        // The first prime is 2, and goes without saying.
        Rule::Factored(factors) => {
            let prime = |(i, Factor { prime, .. }): (usize, &_)| format!("Q[{i}] {prime}\n");
            let base =
                |(i, factor): (usize, &Factor)| Some(format!("A[{i}] {}\n", factor.base.as_ref()?));
            let primes: String = factors.iter().enumerate().skip(1).map(prime).collect();
            let bases: String = factors.iter().enumerate().filter_map(base).collect();
            format!("Type BLS5\nN {n}\n{primes}{bases}----\n")
        }
        _ => return None,
    })
}

pub(super) fn write(n: &BigUint, steps: &[String]) -> String {
    let blocks = match steps {
        [] => format!("Type Small\nN {n}\n"),
        _ => steps.join("\n"),
    };
    format!("{HEADER}\nVersion 1.0\n\nProof for:\nN {n}\n\n{blocks}")
}
