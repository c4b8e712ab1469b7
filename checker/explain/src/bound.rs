//! The `bound` step.

use aks_cli::text::counted;
use aks_schema::{AksBound, CountingBound, Proof};

use crate::formula::{f_of, power};
use crate::number::Number;

pub(crate) fn purpose(proof: &Proof) -> &'static str {
    match proof {
        Proof::Aks(_) => {
            "A composite may satisfy a few congruences by luck. The theorem says how many are \
             enough: `⌊√φ(r) · lg n⌋`, where φ(r) counts the numbers from 1 to r that are coprime \
             to r."
        }
        Proof::Bernstein(_) | Proof::Kummer(_) | Proof::Periods(_) => {
            "A composite may satisfy a few congruences by luck, so there must be enough. They yield \
             m linear polynomials, whose products and quotients form a group. Two of low degree \
             that agree at t points are equal, so the group is large. If n were not a power of a \
             prime, it would have fewer than n^w elements, where w is `√(g/3)` rounded up and g \
             depends on the method."
        }
        _ => "",
    }
}

pub(crate) fn findings(n: &Number, proof: &Proof) -> String {
    let (r, s) = (proof.r(), proof.congruences().len() as u64);
    let d = f_of(proof).len() as u64 - 1;
    match proof {
        Proof::Aks(steps) => aks(n, r, &steps.bound),
        Proof::Bernstein(steps) => {
            let names = format!("`m = 2s = {}` and `t = g = r − 1 = {}`", 2 * s, r - 1);
            counting(n, &names, 2 * s, r - 1, &steps.bound)
        }
        Proof::Kummer(steps) => {
            let names = format!(
                "`m = r·s = {}`, `t = r = {r}` and `g = r·d = {}`",
                r * s,
                r * d
            );
            counting(n, &names, r * s, r, &steps.bound)
        }
        Proof::Periods(steps) => {
            let names = format!("`m = s` and `t = g = d = {d}`");
            counting(n, &names, s, d, &steps.bound)
        }
        _ => String::new(),
    }
}

fn aks(n: &Number, r: u64, &AksBound { count, .. }: &AksBound) -> String {
    if count == 0 {
        return format!(
            "But {n} is at most `r = {r}`, so the gcd step is trial division and none is needed."
        );
    }
    let (phi, lg) = (totient(r), n.lg());
    format!(
        "Here `φ({r}) = {phi}`, and `√{phi} · lg {n} ≈ {:.3} · {lg:.3} ≈ {:.2}`. The exact floor is \
         {count}, and the certificate lists just `a = 1` to {count}.",
        (phi as f64).sqrt(),
        (phi as f64).sqrt() * lg,
    )
}

/// The record's own φ belongs to the `order` step, which an audit may have skipped.
fn totient(r: u64) -> u64 {
    let (mut phi, mut rest) = (r, r);
    for p in 2..=r.isqrt() {
        if rest.is_multiple_of(p) {
            phi -= phi / p;
        }
        while rest.is_multiple_of(p) {
            rest /= p;
        }
    }
    if rest > 1 { phi - phi / rest } else { phi }
}

fn counting(n: &Number, names: &str, m: u64, t: u64, bound: &CountingBound) -> String {
    let CountingBound {
        count,
        c,
        k,
        exponent,
    } = *bound;
    let binomials = [(m, k), (c, k), (m - k + t - 1 - c, t - 1 - c)];
    let product = binomials.map(|(top, bottom)| format!("C({top}, {bottom})"));
    format!(
        "The certificate lists `s = {}`, so {names}, and `w = {exponent}`. Count the quotients whose \
         denominator has `k = {k}` distinct factors and degree at most `c = {c}`, and whose numerator \
         has other factors and degree at most `t − 1 − c = {}`. There are `{}`, about 2^{:.1}. \
         Compared as exact integers, that is at least {}, about 2^{:.1}.",
        counted(count, "congruence"),
        t - 1 - c,
        product.join(" · "),
        binomials.into_iter().map(lg_binomial).sum::<f64>(),
        power(n, exponent),
        n.lg() * exponent as f64,
    )
}

fn lg_binomial((top, bottom): (u64, u64)) -> f64 {
    let lg_ratio = |i| ((top - i) as f64 / (i + 1) as f64).log2();
    (0..bottom).map(lg_ratio).sum()
}
