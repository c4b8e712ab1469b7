//! One congruence of the reader's choice, as rows of numbers to draw.

use aks_schema::Decimal;
use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use crate::number::integer;
use crate::ring::Ring;

/// The bits of all the coefficients together, counting at least a word for each.
const MOST_BITS: u64 = 1 << 24;

/// The test of (X + a)^n = X^n + a, modulo n and X^r − 1. It illustrates, and proves nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Squarings {
    /// Each k that repeated squaring passes, from 1 to n, in decimal, with (X + a)^k.
    pub powers: Vec<(String, Vec<Coefficient>)>,
    /// X^n + a.
    pub right_side: Vec<Coefficient>,
    /// Whether the last power equals the right side.
    pub holds: bool,
}

/// One of the r coefficients of a row, which go from the constant term up.
#[derive(Clone, Debug, PartialEq)]
pub struct Coefficient {
    /// In decimal, from 0 to n − 1.
    pub value: String,
    /// About value / n, for a shade.
    pub share: f64,
}

/// Computes every row.
///
/// # Errors
/// A message for the user, if n or r is below 2, or the rows are too many to draw.
pub fn squarings(n: &Decimal, r: u64, a: u64) -> Result<Squarings, String> {
    let n = integer(n);
    let bits = n.bit_len() as u64;
    if bits < 2 || r < 2 {
        return Err("n and r must be at least 2".into());
    }
    let most = MOST_BITS / (bits * bits.max(64));
    let ring = Ring::new(&n, r, &[IBig::NEG_ONE, IBig::ONE]).filter(|_| r <= most);
    let ring = ring.ok_or_else(|| match most {
        0 | 1 => format!("a number of {bits} bits has too many squarings to draw"),
        _ => {
            format!("that is too much to draw: for a number of {bits} bits, r may be up to {most}")
        }
    })?;
    let coefficient = |value: &UBig| Coefficient {
        value: value.to_string(),
        share: ((value << 32) / &n).to_f64().value() / 2f64.powi(32),
    };
    let row = |element: &[UBig]| Vec::from_iter(element.iter().map(coefficient));
    let powers: Vec<_> = ring
        .powers(a)
        .map(|(k, power)| (k.to_string(), row(&power)))
        .collect();
    let right_side = row(&ring.right_side(a));
    Ok(Squarings {
        holds: powers.last().is_some_and(|(_, last)| *last == right_side),
        powers,
        right_side,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(n: &str, r: u64) -> Result<Squarings, String> {
        squarings(&n.parse().unwrap(), r, 1)
    }

    #[test]
    fn a_prime_collapses_to_two_terms_and_561_does_not() {
        let prime = of("11", 4).unwrap();
        let values =
            |row: &[Coefficient]| Vec::from_iter(row.iter().map(|it| &*it.value)).join(" ");
        let rows = prime
            .powers
            .iter()
            .map(|(k, row)| format!("{k}: {}", values(row)));
        assert_eq!(
            Vec::from_iter(rows),
            ["1: 1 1 0 0", "2: 1 2 1 0", "5: 6 6 10 10", "11: 1 0 0 1"]
        );
        assert!(prime.holds && (prime.right_side[0].share - 1.0 / 11.0).abs() < 1e-9);
        assert!(!of("561", 7).unwrap().holds);
        assert!(of("1729", 3).unwrap().holds);
    }

    #[test]
    fn a_refusal_names_the_largest_r() {
        let n = "9".repeat(300);
        assert!(of(&n, u64::MAX).unwrap_err().ends_with("up to 16"));
        assert_eq!(of(&n, 16).unwrap().powers.len(), 997);
        assert!(
            of(&n.repeat(3), 2)
                .unwrap_err()
                .contains("too many squarings")
        );
        assert!(of("31", 1).unwrap_err().contains("at least 2"));
    }
}
