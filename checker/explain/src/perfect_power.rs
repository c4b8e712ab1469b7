//! The `perfect_power` step.

use aks_schema::Root;

use crate::formula::power;
use crate::number::{Number, integer};
use crate::words::list;

pub(crate) const PURPOSE: &str = "The congruences can show only that n is a power of a prime, so \
    squares, cubes and higher powers must be ruled out separately.";

const MOST_SHOWN: usize = 4;

pub(crate) fn findings(n: &Number, roots: &[Root]) -> String {
    let Some(last) = roots.last() else {
        return format!("{n} is below 4, the least such power.");
    };
    let between = |record| between(n, record);
    let cases = if roots.len() <= MOST_SHOWN {
        format!(
            "For each, {n} falls between two neighbouring powers: {}",
            list(roots.iter().map(between))
        )
    } else {
        format!(
            "For each of these {}, {n} falls between two neighbouring powers, from {} to {}",
            roots.len(),
            between(&roots[0]),
            between(last)
        )
    };
    format!(
        "Prime exponents are enough (a sixth power is also a square), and only those below {bits}, \
         since `2^{bits} > {n}`. {cases}.",
        bits = n.bits()
    )
}

fn between(n: &Number, Root { exponent, root }: &Root) -> String {
    let (below, above) = (integer(root), integer(root) + 1u8);
    if root.as_str().len() > 20 {
        let (low, high) = (power("m", exponent), power("(m + 1)", exponent));
        return format!("`{low} < n < {high}` with `m = {root}`");
    }
    let (low, high) = (power(&below, exponent), power(&above, exponent));
    if n.small().is_none() {
        return format!("`{low} < n < {high}`");
    }
    let [below, above] = [below, above].map(|root| root.pow(*exponent as usize));
    format!("`{low} = {below} < {n} < {above} = {high}`")
}
