//! A proof in one phrase.

use aks_cli::text::{counted, witness_in_words};
use aks_schema::{Certificate, Claim, Proof};

use crate::number::bits;

/// The method or the witness, after the word "by". Its numbers may be long.
pub fn means(certificate: &Certificate) -> String {
    match &certificate.claim {
        Claim::Prime(Proof::Descent(_)) => {
            let (links, last) = (
                counted(certificate.links().len(), "link"),
                certificate.last(),
            );
            let [from, to] = [&certificate.n, &last.n].map(bits);
            format!(
                "the descent method: {links} from {from} bits down to {to}, then {} for the last q = {}",
                means(last),
                last.n
            )
        }
        Claim::Prime(proof) => {
            let congruences = counted(proof.congruences().len(), "congruence");
            let size = match proof {
                Proof::Periods(steps) => format!("d = {}", steps.order.f.len() - 1),
                _ => format!("r = {}", proof.r()),
            };
            format!("the {} method ({size}, {congruences})", proof.method())
        }
        Claim::Composite { witness } => witness_in_words(witness),
    }
}
