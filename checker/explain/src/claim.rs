//! What comes before and after the steps: the claim, the theorem and the conclusion.

use aks_cli::text::counted;
use aks_schema::{Certificate, Claim, Proof};

use crate::check::Ending;
use crate::number::{Number, last_q};
use crate::words::n_as_q;

const AKS_THEOREM: &str = "The AKS theorem (Agrawal, Kayal and Saxena, 2004). Let `n ≥ 2` be no \
    perfect power. Let r be coprime to n, and let the order of n mod r exceed `lg² n`. Suppose that \
    no integer from 2 to `min(r, n − 1)` shares a factor with n, and that `n ≤ r` or else \
    `(X + a)^n = X^n + a`, modulo n and `X^r − 1`, for every a from 1 to `⌊√φ(r) · lg n⌋`. Then n \
    is prime.";
const REFINEMENT: &str = "This proof uses a refinement of that theorem, which reaches the same \
    conclusion by another count. Its conditions take the place of those above, and the steps order, \
    bound, gcd and congruences each state their own.";

pub(crate) fn opening(certificate: &Certificate) -> Vec<String> {
    let n = Number::new(&certificate.n);
    let (digits, bits, verdict) = (n.digits(), n.bits(), certificate.verdict());
    let claim =
        format!("The certificate says that `n = {digits}`, a number of {bits} bits, is {verdict}.");
    let Claim::Prime(proof) = &certificate.last().claim else {
        return vec![claim];
    };
    let Some(q) = last_q(certificate) else {
        return vec![format!("{claim} Its method is {}", method(proof))];
    };
    let (links, left) = (certificate.links().len(), Number::new(q).bits());
    vec![
        format!(
            "{claim} Its method is descent, which has two parts. The first is {}, from n down to \
             the last `q = {q}`, a number of {left} bits. This part is not AKS, and it shows only \
             that if q is prime, so is n.",
            counted(links, "link")
        ),
        format!(
            "The second part is an AKS proof about q alone. Its method is {}",
            n_as_q(&method(proof))
        ),
    ]
}

fn method(proof: &Proof) -> String {
    let origin = match proof {
        Proof::Aks(_) => "the algorithm of Agrawal, Kayal and Saxena",
        Proof::Bernstein(_) => "Bernstein's refinement of the AKS algorithm",
        Proof::Kummer(_) => "a refinement of the AKS algorithm that needs very few congruences",
        Proof::Periods(_) => "the variant of the AKS algorithm by Lenstra and Pomerance",
        _ => "which this release cannot describe",
    };
    format!(
        "{}, {origin}. The idea is that every prime n has `(X + a)^n = X^n + a` when coefficients \
         are taken mod n. The congruences step tests this with shortened polynomials, and the steps \
         before it make sure that no composite could pass that test.",
        proof.method()
    )
}

/// A witness needs none.
pub(crate) fn theorem(certificate: &Certificate) -> Option<Vec<String>> {
    let paragraphs: &[_] = match &certificate.last().claim {
        Claim::Composite { .. } => return None,
        Claim::Prime(Proof::Aks(_)) => &[AKS_THEOREM],
        Claim::Prime(Proof::Bernstein(_) | Proof::Kummer(_) | Proof::Periods(_)) => {
            &[AKS_THEOREM, REFINEMENT]
        }
        Claim::Prime(_) => return None,
    };
    let name = |&text: &&str| last_q(certificate).map_or_else(|| text.into(), |_| n_as_q(text));
    Some(paragraphs.iter().map(name).collect())
}

pub(crate) fn conclusion(certificate: &Certificate, ending: Ending) -> String {
    match ending {
        Ending::Proved | Ending::ProvedSafe => proved(certificate, ending == Ending::ProvedSafe),
        Ending::Audited => {
            "What was selected holds, but that is not a proof. Only a full check says what n is."
                .to_owned()
        }
        Ending::Invalid => {
            "The certificate is invalid, so it proves nothing. To learn what n is, make a new one \
             with aks-prove."
                .to_owned()
        }
        Ending::Unfinished => "The check did not finish, so nothing is decided.".to_owned(),
    }
}

fn proved(certificate: &Certificate, safe: bool) -> String {
    let n = Number::new(&certificate.n);
    match &certificate.claim {
        Claim::Composite { .. } => format!("So {n} is composite."),
        Claim::Prime(Proof::Descent(_)) => {
            let last = n_as_q(&proved(certificate.last(), false));
            let more = if safe {
                " The first q is `(n − 1)/2`, so n is a safe prime."
            } else {
                ""
            };
            format!(
                "{last} That is the last q. Going back up the links, each prime q shows that its N \
                 is prime, and the first N is n. So {n} is prime.{more}"
            )
        }
        Claim::Prime(proof) if proof.congruences().is_empty() => {
            format!(
                "The paper's step 4 stops here: the gcd step tried every possible factor, so {n} is prime."
            )
        }
        Claim::Prime(Proof::Aks(_)) => format!(
            "Every condition of the theorem holds, which is the paper's step 6. So {n} is prime."
        ),
        Claim::Prime(_) => format!(
            "By the method's theorem, the steps order, bound, gcd and congruences show that {n} is \
             a power of a prime. By the perfect_power step it is a first power. So {n} is prime."
        ),
    }
}
