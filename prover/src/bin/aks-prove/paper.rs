//! Where the test of Agrawal, Kayal and Saxena ended, by the numbers of their paper.

use aks_prover::{Certificate, Method};
use aks_schema::{Claim, Witness};

/// What to add to a verdict. Only `--method aks` takes the paper's steps and no others.
pub(crate) fn last_step(certificate: &Certificate, method: Method) -> &'static str {
    match &certificate.claim {
        _ if method != Method::Aks => "",
        Claim::Composite { witness } => match witness {
            Witness::Power { .. } => "; ended at step 1 of the paper, the test for a perfect power",
            Witness::Factor { .. } => "; ended at step 3 of the paper, the gcds up to r",
            _ => "; ended at step 5 of the paper, the congruences",
        },
        Claim::Prime(proof) if proof.congruences().is_empty() => {
            "; ended at step 4 of the paper, as n is at most r"
        }
        Claim::Prime(_) => "; ended at step 6 of the paper, as every congruence holds",
    }
}
