//! The `congruences` step.

use aks_cli::text::counted;
use aks_schema::Proof;
use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::formula::{abridged, f_of, power};
use crate::number::Number;
use crate::sides;
use crate::words::values;

pub(crate) const PURPOSE: &str = "This is the heart of the proof: `(X + a)^n` must equal `X^n + a` \
    for each listed a, with coefficients mod n and polynomials shortened as in the order step.";

/// Up to here, a row of Pascal's triangle is within reach of a pencil.
const LARGEST_BY_HAND: u64 = 100;
/// An audit of no more congruences than this has their squarings written out.
const MOST_WRITTEN_OUT: usize = 3;

pub(crate) fn findings(n: &Number, proof: &Proof, chosen: Option<&[u64]>) -> Vec<String> {
    let all: Vec<u64> = proof.congruences().iter().map(|record| record.a).collect();
    let checked = chosen.unwrap_or(&all);
    if all.is_empty() {
        return vec!["The certificate lists none.".into()];
    }
    let mut paragraphs = Vec::new();
    if chosen.is_some() {
        let listed = counted(all.len(), "congruence");
        paragraphs.push(format!("This audit took {} of {listed}.", checked.len()));
    }
    if checked.is_empty() {
        return paragraphs;
    }
    let (r, f) = (proof.r(), &f_of(proof));
    let (reduction, x_to_the_n) = x_to_the_n(n, r, f);
    paragraphs.push(format!(
        "{reduction} The checker multiplied out the left side by repeated squaring, with up to {} \
         coefficients, and found `(X + a)^{n} = {x_to_the_n} + a` for `a = {}`. Each computation \
         also gave the SHA-256 digest that the certificate records.",
        r * (f.len() as u64 - 1),
        values(checked),
    ));
    for &a in chosen
        .filter(|it| it.len() <= MOST_WRITTEN_OUT)
        .unwrap_or_default()
    {
        paragraphs.extend(sides::of_success(n, r, f, a));
    }
    paragraphs.extend(by_hand(n, checked));
    paragraphs
}

/// Shows how the congruence with this a fails.
pub(crate) fn failure(n: &Number, proof: &Proof, a: u64) -> Vec<String> {
    sides::of_failure(n, proof.r(), &f_of(proof), a)
}

/// A sentence that shortens X^n, and the result.
pub(crate) fn x_to_the_n(n: &Number, r: u64, f: &[IBig]) -> (String, String) {
    let (quotient, remainder) = (&n.value / r, &n.value % r);
    let division = match n.small() {
        Some(_) => format!("`{n} = {quotient}·{r} + {remainder}`"),
        None => format!("`n mod {r} = {remainder}`"),
    };
    let [constant, _] = f else {
        let modulus = abridged(f, "X", r);
        let sentence = format!("Both sides are taken modulo `{modulus}`.");
        return (sentence, format!("X^{n}"));
    };
    let size = constant.unsigned_abs() % &n.value;
    let x_to_the_r = if *constant > IBig::ZERO {
        &n.value - size
    } else {
        size
    };
    let (factor, monomial) = (n.power(x_to_the_r, &quotient), power("X", remainder));
    let rule = format!("{} = {}", power("X", r), -constant).replace('-', "−");
    let sentence = |result| format!("As `{rule}` and {division}, X^{n} shortens to {result}.");
    let result = if factor.is_one() {
        monomial
    } else if n.small().is_some() {
        format!("{factor}·{monomial}")
    } else {
        let result = format!("e·{monomial}");
        return (sentence(format!("{result}, where `e = {factor}`")), result);
    };
    (sentence(result.clone()), result)
}

/// The binomial theorem, if this n bears it out. An audit gives no reason to assume so.
fn by_hand(n: &Number, checked: &[u64]) -> Option<String> {
    let small = n
        .small()
        .filter(|small| (5..=LARGEST_BY_HAND).contains(small))?;
    let mut row = vec![1];
    for k in 1..u128::from(small) {
        row.push(row.last()? * (u128::from(small) + 1 - k) / k);
    }
    let vanish = row[1..].iter().all(|it| it.is_multiple_of(small.into()));
    let fixed = |&a: &u64| n.power(a, &n.value) == UBig::from(a % small);
    (vanish && checked.iter().all(fixed)).then(|| {
        let [second, third] = [row[2], row[3]];
        let [halved, thirded] = [second, third].map(|it| it / u128::from(small));
        format!(
            "With a pencil, use the binomial theorem instead. Row {n} of Pascal's triangle starts \
             1, {n}, `{second} = {halved}·{n}`, `{third} = {thirded}·{n}`, and every entry but the \
             two ends is a multiple of {n}. That leaves `X^{n} + a^{n}`, and \
             `a^{n} = a (mod {n})` for each of these a."
        )
    })
}
