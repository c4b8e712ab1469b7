//! Computes a parsed expression exactly. Each operation is sized and paid for before it runs.

use aks_schema::Decimal;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::expression::{Operation, Steps};
use super::literal::Literal;
use crate::input::error::{Problem, Result};
use crate::input::limits::{FILE_DIGITS, FILE_WORK, NUMBER_BITS, NUMBER_WORK, WORKING_BITS};

/// Evaluates the numbers of one file, and keeps count of what they cost.
#[derive(Debug, Default)]
pub(crate) struct Evaluator {
    work: u64,
    work_before_this_number: u64,
    digits: u64,
}

impl Evaluator {
    /// Whether the file as a whole has cost too much.
    pub(crate) fn is_spent(&self) -> bool {
        self.work > FILE_WORK || self.digits > FILE_DIGITS
    }

    pub(crate) fn expression(&mut self, steps: Steps) -> Result<Decimal> {
        self.work_before_this_number = self.work;
        let mut stack = Vec::new();
        for (operation, column) in steps {
            let value = self.apply(operation, &mut stack);
            stack.push(value.map_err(|problem| problem.at_column(column))?);
        }
        Ok(self.decimal(&pop(&mut stack))?)
    }

    fn decimal(&mut self, value: &BigInt) -> Result<Decimal, Problem> {
        if value.is_negative() {
            return Err(Problem::Negative);
        }
        if let Some(small @ 0..=1) = value.to_u8() {
            return Err(Problem::BelowTwo(small));
        }
        if value.bits() > NUMBER_BITS {
            return Err(Problem::TooLarge);
        }
        self.pay(value.bits(), value.bits())?;
        let digits = value.to_string();
        self.digits += digits.len() as u64;
        digits.parse().map_err(|_| Problem::TooLarge)
    }

    /// Pays for a product of two numbers of these sizes.
    fn pay(&mut self, left_bits: u64, right_bits: u64) -> Result<(), Problem> {
        self.work += (left_bits / 64 + 1) * (right_bits / 64 + 1);
        if self.work - self.work_before_this_number > NUMBER_WORK {
            return Err(Problem::TooMuchWork);
        }
        Ok(())
    }

    fn apply(&mut self, operation: Operation, stack: &mut Vec<BigInt>) -> Result<BigInt, Problem> {
        let binary = match operation {
            Operation::Push(literal) => return self.literal(&literal),
            Operation::Negate => return Ok(-pop(stack)),
            Operation::Factorial => return self.product_up_to(&pop(stack), |_| true),
            Operation::Primorial => return self.product_up_to(&pop(stack), is_small_prime),
            Operation::Add => Self::add,
            Operation::Subtract => |this: &mut Self, left, right: BigInt| this.add(left, -right),
            Operation::Multiply => Self::multiply,
            Operation::Divide => Self::divide,
            Operation::Power => Self::power,
            Operation::Shift => Self::shift,
        };
        let right = pop(stack);
        binary(self, pop(stack), right)
    }

    fn literal(&mut self, literal: &Literal) -> Result<BigInt, Problem> {
        let digits = literal.digits.trim_start_matches('0');
        let most_bits = 4 * digits.len() as u64;
        fits(most_bits)?;
        self.pay(most_bits, most_bits)?;
        // Only zero has no digits left.
        let value =
            BigInt::parse_bytes(digits.as_bytes(), literal.radix as u32).unwrap_or_default();
        let scale = self.power(10.into(), literal.tens.into())?;
        self.multiply(value, scale)
    }

    fn add(&mut self, left: BigInt, right: BigInt) -> Result<BigInt, Problem> {
        self.pay(left.bits().max(right.bits()), 0)?;
        Ok(left + right)
    }

    fn multiply(&mut self, left: BigInt, right: BigInt) -> Result<BigInt, Problem> {
        fits(left.bits() + right.bits())?;
        self.pay(left.bits(), right.bits())?;
        Ok(left * right)
    }

    fn divide(&mut self, left: BigInt, right: BigInt) -> Result<BigInt, Problem> {
        if right.is_zero() {
            return Err(Problem::DivisionByZero);
        }
        self.pay(left.bits(), right.bits())?;
        let (quotient, remainder) = left.div_rem(&right);
        let is_exact = remainder.is_zero();
        is_exact.then_some(quotient).ok_or(Problem::Inexact)
    }

    fn shift(&mut self, value: BigInt, places: BigInt) -> Result<BigInt, Problem> {
        let scale = self.power(2.into(), places)?;
        self.multiply(value, scale)
    }

    fn power(&mut self, base: BigInt, exponent: BigInt) -> Result<BigInt, Problem> {
        match exponent.sign() {
            Sign::Minus => return Err(Problem::Undefined("a negative power")),
            Sign::NoSign if base.is_zero() => return Err(Problem::Undefined("0^0")),
            Sign::NoSign => return Ok(BigInt::one()),
            Sign::Plus if base.bits() <= 1 && exponent.is_even() => return Ok(base.abs()),
            Sign::Plus if base.bits() <= 1 => return Ok(base),
            Sign::Plus => {}
        }
        let exponent = exponent.to_u32().ok_or(Problem::TooLarge)?;
        // The power has at least this many bits, and at most twice as many.
        let least_bits = (base.bits() - 1) * u64::from(exponent);
        fits(least_bits)?;
        self.pay(least_bits, least_bits)?;
        Ok(base.pow(exponent))
    }

    /// The product of the chosen integers from 2 to `last`.
    fn product_up_to(&mut self, last: &BigInt, chosen: fn(u64) -> bool) -> Result<BigInt, Problem> {
        if last.is_negative() {
            return Err(Problem::Undefined("! or # of a negative number"));
        }
        // From 29 on, n! and n# both have more than n bits.
        let last = last.to_u64().ok_or(Problem::TooLarge)?;
        fits(last)?;
        let mut product = BigInt::one();
        for factor in (2..=last).filter(|&factor| chosen(factor)) {
            fits(product.bits())?;
            // Finding the next prime costs about as much as this multiplication.
            self.pay(product.bits(), 64)?;
            product *= factor;
        }
        Ok(product)
    }
}

/// Trial division, for numbers of a few digits.
pub(crate) fn is_small_prime(n: u64) -> bool {
    n >= 2 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}

fn pop(stack: &mut Vec<BigInt>) -> BigInt {
    stack.pop().expect("the parser put the operands first")
}

fn fits(bits: u64) -> Result<(), Problem> {
    if bits > WORKING_BITS {
        return Err(Problem::TooLarge);
    }
    Ok(())
}
