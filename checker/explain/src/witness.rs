//! The `witness` step of a composite.

use aks_cli::text::shorten;
use aks_schema::Witness;

use crate::congruences::x_to_the_n;
use crate::formula::{power, widened};
use crate::number::{Number, integer};
use crate::{sides, strong};

pub(crate) fn purpose(witness: &Witness) -> &'static str {
    match witness {
        Witness::Power { .. } => {
            "No prime is a square, a cube or a higher power. The AKS paper's step 1 looks for this."
        }
        Witness::Factor { .. } => {
            "No prime has a factor other than 1 and itself. The AKS paper's step 3 looks for a small one, \
             before any congruence is tried. To see one fail all the same, choose r and a with \
             `aks-prove --congruence R,A`."
        }
        Witness::Strong { .. } => {
            "Write `n − 1 = 2^t·u` with u odd. Take a base b from 2 to `n − 2`, and the t terms \
             b^u, b^(2u), b^(4u), … mod n. For a prime, one more squaring gives 1, by Fermat's little \
             theorem, and 1 has no square roots but 1 and `n − 1`. So for a prime the first term is \
             1, or some term is `n − 1`."
        }
        Witness::Congruence { .. } => {
            "Every prime n has `(X + a)^n = X^n + a` when coefficients are taken mod n, and this \
             stays true when both sides are shortened modulo a polynomial. The AKS paper's step 5 \
             tests this."
        }
        _ => "A witness is a fact that no prime has.",
    }
}

pub(crate) fn findings(n: &Number, witness: &Witness) -> Vec<String> {
    let mut paragraphs = vec![fact(n, witness)];
    if let Witness::Congruence { r, f, a, .. } = witness {
        paragraphs.extend(sides::of_failure(n, *r, &widened(f), *a));
    }
    paragraphs
}

fn fact(n: &Number, witness: &Witness) -> String {
    match witness {
        Witness::Power { root, exponent } if shorten(root.as_str()) == root.as_str() => {
            format!("But `{n} = {}`.", power(root, exponent))
        }
        Witness::Power { root, exponent } => {
            format!("But `{n} = {}`, where `m = {root}`.", power("m", exponent))
        }
        Witness::Factor { factor } => {
            format!("But `{n} = {factor} · {}`.", &n.value / integer(factor))
        }
        Witness::Strong { base } => strong::witness(n, base),
        Witness::Congruence { r, f, a, .. } => {
            let (reduction, x_to_the_n) = x_to_the_n(n, *r, &widened(f));
            format!(
                "{reduction} The checker multiplied out `(X + {a})^{n}` by repeated squaring, and \
                 the result is not `{x_to_the_n} + {a}`. The computation gave the SHA-256 digest \
                 that the certificate records."
            )
        }
        _ => String::new(),
    }
}
