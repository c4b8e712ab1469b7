//! The primes that are measured.

use std::collections::HashSet;
use std::path::Path;
use std::{fmt, fs};

use num_bigint::BigUint;

use crate::Result;

/// The sizes of the groups in RFC 7919, each with the X of its formula.
const GROUPS: [(u64, u32); 5] = [
    (2048, 560_316),
    (3072, 2_625_351),
    (4096, 5_736_041),
    (6144, 15_705_020),
    (8192, 10_965_728),
];

/// Primes of 6,000 to 21,000 bits whose n − 1 has only small factors.
pub(crate) const SPECIAL: [&str; 9] = [
    "4547#+1",
    "4787#+1",
    "872!+1",
    "7*2^6614+1",
    "9*2^9431+1",
    "5*2^13165+1",
    "1477!+1",
    "11549#+1",
    "3*2^20909+1",
];

#[derive(Clone)]
pub(crate) struct Prime {
    name: String,
    pub(crate) bits: u64,
    pub(crate) decimal: String,
}

impl Prime {
    fn new(name: impl Into<String>, n: &BigUint) -> Self {
        Self {
            name: name.into(),
            bits: n.bits(),
            decimal: n.to_string(),
        }
    }

    /// The one that a size names.
    pub(crate) fn usual(bits: u64) -> Self {
        match bits {
            128 => Self::new(
                "128 bits",
                &233489430225963549576348606499210796981u128.into(),
            ),
            256 => Self::new("P-256", &(two(256) - two(224) + two(192) + two(96) - 1u8)),
            384 => Self::new("P-384", &(two(384) - two(128) - two(96) + two(32) - 1u8)),
            521 => Self::new("2^521 − 1", &(two(521) - 1u8)),
            1025 => Self::new("2^1024 + 643", &(two(1024) + 643u16)),
            _ => Self::group(bits).unwrap_or_else(|| Self::random(bits, 1).remove(0)),
        }
    }

    pub(crate) fn random(bits: u64, count: usize) -> Vec<Self> {
        let primes = seeded_primes(bits).take(count);
        primes.map(|n| Self::unnamed(&n)).collect()
    }

    fn unnamed(n: &BigUint) -> Self {
        Self::new(format!("{} bits", n.bits()), n)
    }

    /// RFC 7919's group of that size, or else a random safe prime.
    pub(crate) fn safe(bits: u64) -> Self {
        Self::group(bits).unwrap_or_else(|| {
            let safe = seeded_primes(bits).find(|n| passes_fermat(&(n >> 1)));
            Self::unnamed(&safe.expect("they do not end"))
        })
    }

    /// 2^b − 2^(b−64) + (⌊2^(b−130)·e⌋ + X)·2^64 − 1.
    fn group(bits: u64) -> Option<Self> {
        let (_, x) = GROUPS.into_iter().find(|&(size, _)| size == bits)?;
        // The series for e, with 64 bits to spare.
        let (mut e, mut term, mut k) = (BigUint::ZERO, two(bits - 130 + 64), 0u32);
        while term != BigUint::ZERO {
            k += 1;
            e += &term;
            term /= k;
        }
        let n = two(bits) - two(bits - 64) + (((e >> 64) + x) << 64) - 1u8;
        Some(Self::new(format!("ffdhe{bits}"), &n))
    }

    /// `K*2^M+1`, `M!+1` or `P#+1`. Whether it is prime shows when it is run.
    pub(crate) fn special(form: &str) -> std::result::Result<Self, &'static str> {
        let word = |text: &str| text.parse::<u16>().ok().map(u64::from);
        let product = |text: &str| {
            if let Some(m) = text.strip_suffix('!') {
                Some((1..=word(m)?).product())
            } else if let Some(p) = text.strip_suffix('#') {
                let is_prime = |n: &u64| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
                Some((2..=word(p)?).filter(is_prime).product())
            } else {
                let (k, m) = text.split_once("*2^")?;
                Some(two(word(m)?) * word(k)?)
            }
        };
        let product: Option<BigUint> = form.strip_suffix("+1").and_then(product);
        let product = product.ok_or("expected K*2^M+1, M!+1 or P#+1, with numbers below 65,536")?;
        Ok(Self::new(form, &(product + 1u8)))
    }

    /// Those in the column `decimal` of a table with tabs.
    pub(crate) fn listed(path: &Path) -> Result<Vec<Self>> {
        let text = fs::read_to_string(path).map_err(Into::into);
        let primes = text.and_then(|text| parse_table(&text));
        primes.map_err(|error| format!("{}: {error}", path.display()).into())
    }

    /// Tells it from the others, in stored results and in file names.
    pub(crate) fn tag(&self) -> String {
        let last_digits = &self.decimal[self.decimal.len().saturating_sub(20)..];
        format!("{}-{last_digits}", self.bits)
    }
}

impl fmt::Display for Prime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl fmt::Debug for Prime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tag())
    }
}

fn two(exponent: u64) -> BigUint {
    BigUint::from(1u8) << exponent
}

fn parse_table(text: &str) -> Result<Vec<Prime>> {
    let mut titles = text.lines().next().unwrap_or_default().split('\t');
    let column = (titles.position(|title| title == "decimal"))
        .ok_or("the first line names no column `decimal`")?;
    let prime = |(line, number): (&str, usize)| {
        let n = line.split('\t').nth(column).and_then(|n| n.parse().ok());
        let n = n.ok_or_else(|| format!("line {number} has no number under `decimal`"))?;
        Ok(Prime::unnamed(&n))
    };
    let lines = text.lines().zip(1..).skip(1);
    lines
        .filter(|(line, _)| !line.is_empty())
        .map(prime)
        .collect()
}

/// Distinct probable primes of that size, the same on every run.
fn seeded_primes(bits: u64) -> impl Iterator<Item = BigUint> {
    let mut state = bits;
    let mut seen = HashSet::new();
    let candidates = std::iter::repeat_with(move || {
        let mut n = BigUint::from(1u8);
        n.set_bit(bits - 1, true);
        for bit in 1..bits - 1 {
            // Knuth's linear congruential generator, whose top bit is its best.
            state = state.wrapping_mul(6_364_136_223_846_793_005);
            state = state.wrapping_add(1_442_695_040_888_963_407);
            n.set_bit(bit, state >> 63 == 1);
        }
        n
    });
    candidates
        .filter(passes_fermat)
        .filter(move |n| seen.insert(n.clone()))
}

/// Enough here: every run is required to end in the verdict "prime".
fn passes_fermat(n: &BigUint) -> bool {
    let bases = [2u8, 3, 5, 7].map(BigUint::from);
    (2..1000u32).all(|d| n % d != BigUint::ZERO) && bases.iter().all(|a| a.modpow(n, n) == *a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_prime_has_the_size_that_names_it() {
        for bits in [16, 40, 64, 65, 128, 256, 384, 521, 1025] {
            let n: BigUint = Prime::usual(bits).decimal.parse().unwrap();
            assert_eq!(n.bits(), bits);
            assert!(passes_fermat(&n), "{n}");
        }
    }

    #[test]
    fn each_safe_prime_is_one() {
        for bits in GROUPS.map(|(bits, _)| bits).into_iter().chain([16, 72]) {
            let n: BigUint = Prime::safe(bits).decimal.parse().unwrap();
            assert_eq!(n.bits(), bits);
            for n in [&n >> 1, n] {
                assert_eq!(two(1).modpow(&n, &n), two(1), "{bits}");
            }
        }
    }

    #[test]
    fn each_form_has_its_value_and_the_usual_ones_their_sizes() {
        for (form, value) in [("3*2^5+1", "97"), ("11!+1", "39916801"), ("11#+1", "2311")] {
            assert_eq!(Prime::special(form).unwrap().decimal, value);
        }
        for form in ["2^5+1", "11!-1", "65536!+1"] {
            assert!(Prime::special(form).unwrap_err().starts_with("expected K*"));
        }
        for form in SPECIAL {
            let bits = Prime::special(form).unwrap().bits;
            assert!((6000..=21_000).contains(&bits), "{form}: {bits}");
        }
    }

    #[test]
    fn a_list_is_read_by_its_titles_and_a_bad_one_is_refused() {
        let read = |text| format!("{:?}", parse_table(text).map_err(|error| error.to_string()));
        assert_eq!(
            read("name\tdecimal\nM5\t31\n\nF2\t17\n"),
            "Ok([5-31, 5-17])"
        );
        assert!(read("name\tdecimal\nM5\n").contains("line 2 has no number"));
        assert!(read("31\n").contains("names no column"));
    }
}
