//! The two sides of one congruence, written out.

use dashu_int::{IBig, UBig};

use crate::formula::{polynomial, power};
use crate::number::Number;
use crate::ring::Ring;
use crate::words::list;

/// A ring is small if it has no more coefficients than this, and n is shown in digits.
const MOST_TERMS: usize = 40;
const MOST_DIFFERENCES: usize = 3;

/// The squarings one by one, for a congruence that holds.
pub(crate) fn of_success(n: &Number, r: u64, f: &[IBig], a: u64) -> Vec<String> {
    match Ring::new(&n.value, r, f).filter(|ring| is_small(n, ring)) {
        Some(ring) => one_by_one(n, &ring, a),
        None => Vec::new(),
    }
}

/// Both sides of a congruence that fails, or their first differing terms.
pub(crate) fn of_failure(n: &Number, r: u64, f: &[IBig], a: u64) -> Vec<String> {
    let Some(ring) = Ring::new(&n.value, r, f) else {
        return vec![
            "The ring is too large to compute the two sides again, just to show them.".into(),
        ];
    };
    let (left, right) = (ring.left_side(a), ring.right_side(a));
    let differing: Vec<usize> = (0..ring.size()).filter(|&i| left[i] != right[i]).collect();
    let count = format!(
        "They differ in {} of the {} coefficients",
        differing.len(),
        ring.size()
    );
    if is_small(n, &ring) {
        let mut paragraphs = one_by_one(n, &ring, a);
        let (name, right) = (power("X", n), written(&right));
        paragraphs.push(format!(
            "That is the left side. The right side is `{name} + {a} = {right}`. {count}."
        ));
        return paragraphs;
    }
    let difference = |&i: &usize| {
        let term = if i == 0 {
            "the constant term".into()
        } else {
            format!("that of {}", power("X", i))
        };
        format!("{term} is {} against {}", left[i], right[i])
    };
    let first = list(differing.iter().take(MOST_DIFFERENCES).map(difference));
    vec![format!(
        "Compare the left side with the right. {count}: {first}."
    )]
}

fn is_small(n: &Number, ring: &Ring) -> bool {
    n.small().is_some() && ring.size() <= MOST_TERMS
}

fn one_by_one(n: &Number, ring: &Ring, a: u64) -> Vec<String> {
    let base = format!("(X + {a})");
    let introduction = format!(
        "Here are the squarings for `a = {a}`. In binary, {n} is {:b}. Start with `X + {a}`. For each \
         further digit, square; if the digit is 1, multiply by `X + {a}` too; then shorten, and take \
         the coefficients mod {n}.",
        n.value
    );
    let line =
        |(k, element): (UBig, Vec<UBig>)| format!("`{} = {}`", power(&base, k), written(&element));
    let lines = ring.powers(a).skip(1).map(line);
    [introduction].into_iter().chain(lines).collect()
}

fn written(element: &[UBig]) -> String {
    polynomial(
        &Vec::from_iter(element.iter().cloned().map(IBig::from)),
        "X",
        1,
    )
}
