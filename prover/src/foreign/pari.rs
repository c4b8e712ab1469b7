//! The two vectors of PARI's `primecert`. CM and FLINT write the first.
//!
//! - `[[N, t, s, a, [x, y]], …]` is a chain of curves.
//! - `[N, [p, [p, a, C], …]]` has primes of N − 1, and such a certificate C for each large one.
//!
//! A small prime is its own certificate.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::curve::Point;
use super::error::{Error, within};
use super::step::{
    Factor, Place, Rule, Source, Step, factored_part, is_square, limit_primes, limit_steps,
    require_curve_size, require_usual_bound,
};
use super::text::{self, Spelling, quoted};

/// Certificates within certificates. The stack of a web page holds no more with ease.
const DEPTH: u64 = 256;

/// The text without `c =` before it and `;` after it, as gp and CM's manual show it.
fn unwrapped(text: &str) -> &str {
    let mut text = text.trim();
    while text.starts_with('#') {
        text = text.trim_start_matches(|c| c != '\n' && c != '\r').trim();
    }
    let after_name =
        text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_%".contains(c));
    let value = after_name.trim_start().strip_prefix('=').unwrap_or(text);
    value.strip_suffix(';').unwrap_or(value).trim()
}

pub(super) fn is_recognised(text: &str) -> bool {
    let text = unwrapped(text);
    match text.strip_prefix('[') {
        Some(rest) => rest
            .trim_start()
            .starts_with(|c: char| c == '[' || c.is_ascii_digit()),
        None => !text.starts_with('+') && text.parse::<u64>().is_ok(),
    }
}

pub(super) fn read(text: &str) -> Result<Source, Error> {
    let rest = unwrapped(text);
    let before = &text[..rest.as_ptr().addr() - text.as_ptr().addr()];
    let mut reader = Reader {
        rest,
        line: 1 + before.matches('\n').count(),
        steps: Vec::new(),
        begun: 0,
        primes: 0,
    };
    let is_chain = rest
        .strip_prefix('[')
        .is_some_and(|rest| rest.trim_start().starts_with('['));
    let n = if is_chain {
        reader.chain()?
    } else {
        reader.tree(1)?
    };
    reader.skip_space();
    if !reader.rest.is_empty() {
        return Err(reader.unexpected("the end"));
    }
    match reader.steps {
        steps if is_chain => Ok(Source::chain(n, steps)),
        // This is what `primecert` answers for a composite.
        steps if steps.is_empty() && n.is_zero() => Err(Error::Composite),
        steps => Source::tree(n, steps),
    }
}

struct Reader<'a> {
    rest: &'a str,
    line: usize,
    steps: Vec<Step>,
    /// The steps that have started so far.
    begun: usize,
    primes: usize,
}

impl Reader<'_> {
    fn chain(&mut self) -> Result<BigUint, Error> {
        self.list(|reader| {
            let step = reader.curve()?;
            let follows = reader
                .steps
                .last()
                .is_none_or(|last| last.q() == Some(&step.n));
            step.place
                .require(follows, "its N is not the q of the step before")?;
            reader.steps.push(step);
            Ok(())
        })?;
        Ok(self.steps[0].n.clone())
    }

    fn curve(&mut self) -> Result<Step, Error> {
        let place = self.next_place()?;
        let n = self.expect("[")?.natural()?;
        let t = self.expect(",")?.integer()?;
        let s = self.expect(",")?.natural()?;
        let a = self.expect(",")?.integer()?;
        let x = self.expect(",[")?.integer()?;
        let y = self.expect(",")?.integer()?;
        self.expect("]]")?;
        let size = (BigInt::from(&n + 1u8) - t)
            .to_biguint()
            .unwrap_or_default();
        require_curve_size(&place, &n, &size)?;
        let q = place.quotient(&size, &s, "s does not divide N + 1 - t")?;
        require_usual_bound(&place, &n, &q)?;
        let point = Point::through(&n, [&a, &x, &y]);
        let rule = Rule::Curve { q, s, point };
        Ok(Step { place, n, rule })
    }

    /// A certificate on N − 1. The answer is its N.
    fn tree(&mut self, depth: usize) -> Result<BigUint, Error> {
        if !self.eat('[') {
            return self.natural();
        }
        within("the depth of the certificate", depth, DEPTH)?;
        let (place, n) = (self.next_place()?, self.natural()?);
        let mut factors = Vec::new();
        self.expect(",")?.list(|reader| {
            reader
                .factor(&place, depth)
                .map(|factor| factors.push(factor))
        })?;
        self.expect("]")?;
        let f = factored_part(&place, &n, &factors)?;
        place.require(is_enough(&n, &f), "too little of N - 1 is factored")?;
        for base in factors.iter_mut().flat_map(|factor| &mut factor.base) {
            *base %= &n;
        }
        let rule = Rule::Factored(factors);
        self.steps.push(Step {
            place,
            n: n.clone(),
            rule,
        });
        Ok(n)
    }

    fn factor(&mut self, place: &Place, depth: usize) -> Result<Factor, Error> {
        self.primes += 1;
        limit_primes(self.primes)?;
        if !self.eat('[') {
            let prime = self.natural()?;
            return Ok(Factor { prime, base: None });
        }
        let prime = self.natural()?;
        let base = Some(self.expect(",")?.natural()?);
        let proved = self.expect(",")?.tree(depth + 1)?;
        self.expect("]")?;
        place.require(
            proved == prime,
            "one of its primes has the certificate of another number",
        )?;
        Ok(Factor { prime, base })
    }

    fn next_place(&mut self) -> Result<Place, Error> {
        self.begun += 1;
        limit_steps(self.begun)?;
        Ok(Place::new(format!("step {}", self.begun), false))
    }

    /// One item or more, in brackets.
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        item(self.expect("[")?)?;
        while self.eat(',') {
            item(self)?;
        }
        self.expect("]").map(drop)
    }

    fn natural(&mut self) -> Result<BigUint, Error> {
        self.number(text::natural)
    }

    fn integer(&mut self) -> Result<BigInt, Error> {
        self.number(text::integer)
    }

    fn number<T>(
        &mut self,
        parse: fn(&str, Spelling, usize) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.skip_space();
        let after = self
            .rest
            .trim_start_matches(|c: char| c == '-' || c.is_ascii_alphanumeric());
        let word = &self.rest[..self.rest.len() - after.len()];
        if word.is_empty() {
            return Err(self.unexpected("a number"));
        }
        self.rest = after;
        parse(word, Spelling::Decimal, self.line)
    }

    fn expect(&mut self, marks: &str) -> Result<&mut Self, Error> {
        match marks.chars().find(|&mark| !self.eat(mark)) {
            Some(mark) => Err(self.unexpected(&format!("\"{mark}\""))),
            None => Ok(self),
        }
    }

    fn eat(&mut self, mark: char) -> bool {
        self.skip_space();
        self.rest
            .strip_prefix(mark)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn skip_space(&mut self) {
        let rest = self.rest.trim_start();
        self.line += self.rest[..self.rest.len() - rest.len()]
            .matches('\n')
            .count();
        self.rest = rest;
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let problem = match self.rest {
            "" => format!("the file is cut short where {wanted} should follow"),
            rest => format!("expected {wanted}, and found {}", quoted(rest)),
        };
        Error::at_line(self.line, problem)
    }
}

/// F² > N, or F³ > N and N is no product (1 + a·F)·(1 + b·F).
fn is_enough(n: &BigUint, f: &BigUint) -> bool {
    let cofactor = (n - 1u8) / f;
    let (c1, c2) = (BigInt::from(&cofactor % f), BigInt::from(cofactor / f));
    f * f > *n || (3 * f.bits() >= n.bits() && f.pow(3) > *n && !is_square(&(&c1 * &c1 - 4 * c2)))
}

/// The chain has only curves.
pub(super) fn write_step(n: &BigUint, rule: &Rule) -> Option<String> {
    let Rule::Curve {
        q,
        s,
        point: Point { a, x, y, .. },
    } = rule
    else {
        return None;
    };
    let t = BigInt::from(n + 1u8) - BigInt::from(s * q);
    Some(format!("[{n}, {t}, {s}, {a}, [{x}, {y}]]"))
}

/// On one line, as gp reads it.
pub(super) fn write(n: &BigUint, steps: &[String]) -> String {
    match steps {
        [] => format!("{n}\n"),
        _ => format!("[{}]\n", steps.join(", ")),
    }
}
