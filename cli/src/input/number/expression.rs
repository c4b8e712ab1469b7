//! Parses an expression into steps for a stack machine. Nothing is computed here.
//!
//! ```text
//! whole   = sum | signed "<<" signed
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = ("+" | "-") signed | power
//! power   = atom [ "!" | "#" ] [ superscript | "^" signed ]
//! atom    = literal | "(" whole ")" | "{" whole "}"
//! ```

use std::iter::Peekable;
use std::vec;

use super::literal::{self, Literal};
use super::token::{self, Kind, Token};
use crate::input::error::{Error, Excerpt, Problem, Result};
use crate::input::limits::{DEPTH, NUMBER_BYTES};
use crate::input::reading::Radix;

#[derive(Debug)]
pub(crate) enum Operation {
    Push(Literal),
    Negate,
    Factorial,
    Primorial,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Shift,
}

/// Operations in postfix order, each with its column. They leave exactly one value.
pub(crate) type Steps = Vec<(Operation, usize)>;

/// `column` is that of the first character.
pub(crate) fn parse(text: &str, column: usize, radix: Radix) -> Result<Steps> {
    if text.len() > NUMBER_BYTES {
        return Err(Problem::TooLong.into());
    }
    if literal::is_date(text) {
        return Err(Problem::Date(Excerpt::of(text)).into());
    }
    let text = match radix {
        Radix::Hex => text,
        _ => literal::without_zero_fraction(text)?,
    };
    let mut parser = Parser {
        tokens: token::split(text, column, radix)?.into_iter().peekable(),
        steps: Vec::new(),
        depth: 0,
    };
    parser.whole()?;
    match parser.tokens.next() {
        None => Ok(parser.steps),
        extra => Err(unexpected(extra, "an operator or the end of the number")),
    }
}

/// Whether the text is written as one number, whatever its value.
pub(crate) fn is_valid(text: &str, radix: Radix) -> bool {
    literal::is_decimal(text) || parse(text, 1, radix).is_ok()
}

fn unexpected(token: Option<Token<'_>>, expected: &'static str) -> Error {
    let Some(Token { text, column, .. }) = token else {
        return Problem::Unfinished(expected).into();
    };
    Problem::Unexpected(expected, Excerpt::of(text)).at_column(column)
}

struct Parser<'a> {
    tokens: Peekable<vec::IntoIter<Token<'a>>>,
    steps: Steps,
    depth: usize,
}

impl Parser<'_> {
    /// Takes the next token if it is one of these symbols, and gives it with its column.
    fn take(&mut self, symbols: &str) -> Option<(char, usize)> {
        self.tokens.next_if_map(|token| match token.kind {
            Kind::Symbol(symbol) if symbols.contains(symbol) => Ok((symbol, token.column)),
            _ => Err(token),
        })
    }

    /// `1 << 61 - 1` is 2^60 in C and Python, but 2^61 - 1 in Go, so a shift must stand alone.
    fn whole(&mut self) -> Result<()> {
        self.signed()?;
        let shift = self.take("<");
        if let Some((_, column)) = shift {
            self.signed()?;
            self.steps.push((Operation::Shift, column));
        } else {
            self.more("*/")?;
            self.more("+-")?;
        }
        match self.take("<+-*/") {
            Some((_, column)) => {
                let column = shift.map_or(column, |(_, column)| column);
                Err(Problem::Precedence(Excerpt::of("<<")).at_column(column))
            }
            None => Ok(()),
        }
    }

    /// The rest of a sum, or of a product.
    fn more(&mut self, symbols: &str) -> Result<()> {
        while let Some((symbol, column)) = self.take(symbols) {
            self.signed()?;
            if symbols == "+-" {
                self.more("*/")?;
            }
            self.steps.push(match symbol {
                '+' => (Operation::Add, column),
                '-' => (Operation::Subtract, column),
                '*' => (Operation::Multiply, column),
                _ => (Operation::Divide, column),
            });
        }
        Ok(())
    }

    /// Every recursion passes through here, so this is where nesting is counted.
    fn signed(&mut self) -> Result<()> {
        if self.depth > DEPTH {
            return Err(Problem::TooDeep.into());
        }
        self.depth += 1;
        match self.take("+-") {
            Some(('+', _)) => self.signed()?,
            Some((_, column)) => {
                self.signed()?;
                self.steps.push((Operation::Negate, column));
            }
            None => self.power()?,
        }
        self.depth -= 1;
        Ok(())
    }

    fn power(&mut self) -> Result<()> {
        self.atom()?;
        match self.take("!#") {
            Some(('!', column)) => self.steps.push((Operation::Factorial, column)),
            Some((_, column)) => self.steps.push((Operation::Primorial, column)),
            None => {}
        }
        let superscript = self.tokens.next_if_map(|token| match token.kind {
            Kind::Superscript(exponent) => Ok((exponent, token.column)),
            _ => Err(token),
        });
        if let Some((exponent, column)) = superscript {
            self.steps.push((Operation::Push(exponent), column));
            self.steps.push((Operation::Power, column));
        } else if let Some((_, column)) = self.take("^") {
            self.signed()?;
            self.steps.push((Operation::Power, column));
        }
        // 7!! is a double factorial to some readers, and 2²^3 could bind either way.
        match self.take("!#^") {
            Some((symbol, column)) => {
                Err(Problem::Precedence(Excerpt::of(&symbol.to_string())).at_column(column))
            }
            None => Ok(()),
        }
    }

    fn atom(&mut self) -> Result<()> {
        if let Some((open, _)) = self.take("({") {
            self.whole()?;
            let (close, expected) = match open {
                '(' => (")", "an operator or \")\""),
                _ => ("}", "an operator or \"}\""),
            };
            return match self.take(close) {
                Some(_) => Ok(()),
                None => Err(unexpected(self.tokens.next(), expected)),
            };
        }
        let literal = self.tokens.next_if_map(|token| match token.kind {
            Kind::Literal(literal) => Ok((Operation::Push(literal), token.column)),
            _ => Err(token),
        });
        let step = literal.ok_or_else(|| unexpected(self.tokens.next(), "a number"))?;
        self.steps.push(step);
        Ok(())
    }
}
