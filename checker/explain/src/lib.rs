//! A finished check, told in words, for `aks-check --explain` and the web page. This crate serves
//! them alone, and has no stable interface.
//!
//! Nothing here decides anything. A step is told with its numbers only if the checker passed it, and
//! only with values that this step itself checked, since an audit may have skipped the others.

#![forbid(unsafe_code)]

mod bound;
mod check;
mod claim;
mod congruences;
mod formula;
mod gcd;
mod links;
mod lucas;
mod means;
mod number;
mod order;
mod perfect_power;
mod ring;
mod sides;
mod spans;
mod squarings;
mod strong;
mod witness;
pub mod words;

use aks_cli::text::{escape, shorten_numbers};
use aks_schema::{Certificate, Claim, Proof};

pub use check::{Ending, Status};
pub use means::means;
use number::Number;
pub use number::{bits, last_q};
pub use spans::{Span, spans};
pub use squarings::{Coefficient, Squarings, squarings};
use words::n_as_q;

/// The claim, the theorem, one step, or the conclusion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    /// Plain text.
    pub heading: String,
    /// For a step, what came of it.
    pub status: Option<Status>,
    /// A formula between backticks is best kept on one line. An exponent is ² or ³, or follows `^`
    /// as one number, one letter, or all that is in a pair of round brackets. In a formula, `_`
    /// marks a subscript in the same way. [`spans()`] reads all this.
    pub paragraphs: Vec<String>,
}

/// Tells a check. `steps` are all the certificate's, in checking order, by their names in the format.
pub fn explain(
    certificate: &Certificate,
    steps: &[(String, Status)],
    ending: Ending,
) -> Vec<Section> {
    let mut sections = vec![section("The claim", None, &claim::opening(certificate))];
    sections.extend(claim::theorem(certificate).map(|text| section("The theorem", None, &text)));
    for (position, (step, status)) in (1..).zip(steps) {
        let mut paragraphs = vec![purpose(step, &certificate.last().claim).to_owned()];
        match status {
            Status::Holds => paragraphs.extend(findings(step, certificate, None)),
            Status::ChosenHold(it) => paragraphs.extend(findings(step, certificate, Some(it))),
            Status::Fails { reason, congruence } => {
                paragraphs.push(format!("The certificate breaks here: {}.", escape(reason)));
                if let (Some(a), Claim::Prime(proof)) = (congruence, &certificate.last().claim) {
                    paragraphs.extend(congruences::failure(
                        &Number::new(&certificate.last().n),
                        proof,
                        *a,
                    ));
                }
            }
            Status::NotChecked => paragraphs.clear(),
        }
        let mut heading = format!("Step {position}, {step}");
        if is_about_last(step, certificate) {
            heading += ", for the last q";
            paragraphs = paragraphs.iter().map(|text| n_as_q(text)).collect();
        }
        if let (Claim::Prime(Proof::Aks(_)), Some(place)) =
            (&certificate.last().claim, in_the_paper(step))
        {
            heading += &format!(" ({place})");
        }
        sections.push(section(&heading, Some(status), &paragraphs));
    }
    let closing = claim::conclusion(certificate, ending);
    sections.push(section("Conclusion", None, &[closing]));
    sections
}

/// Whether this is one of the steps of a descent that are about its last q alone.
pub fn is_about_last(step: &str, certificate: &Certificate) -> bool {
    last_q(certificate).is_some() && !matches!(step, "screen" | "links")
}

fn section(heading: &str, status: Option<&Status>, paragraphs: &[String]) -> Section {
    Section {
        heading: heading.to_owned(),
        status: status.cloned(),
        paragraphs: paragraphs.iter().map(|it| shorten_numbers(it)).collect(),
    }
}

/// Where the algorithm of Agrawal, Kayal and Saxena does the same work.
fn in_the_paper(step: &str) -> Option<&'static str> {
    Some(match step {
        "screen" => "not in the paper",
        "perfect_power" => "the paper's step 1",
        "order" => "the paper's step 2",
        "bound" => "the paper's steps 4 and 5",
        "gcd" => "the paper's step 3",
        "congruences" => "the paper's step 5",
        _ => return None,
    })
}

/// Why the step matters. It is true whether or not this certificate passes.
fn purpose(step: &str, claim: &Claim) -> &'static str {
    match (step, claim) {
        (_, Claim::Composite { witness }) => witness::purpose(witness),
        ("screen", _) => strong::SCREEN_PURPOSE,
        ("links", _) => links::PURPOSE,
        ("perfect_power", _) => perfect_power::PURPOSE,
        ("order", Claim::Prime(proof)) => order::purpose(proof),
        ("bound", Claim::Prime(proof)) => bound::purpose(proof),
        ("gcd", Claim::Prime(proof)) => gcd::purpose(proof),
        ("congruences", _) => congruences::PURPOSE,
        _ => "",
    }
}

/// What a step that holds has shown, in paragraphs.
fn findings(step: &str, certificate: &Certificate, chosen: Option<&[u64]>) -> Vec<String> {
    let (n, claim) = (
        &Number::new(&certificate.last().n),
        &certificate.last().claim,
    );
    let proof = match claim {
        Claim::Prime(proof) => proof,
        Claim::Composite { witness } => return witness::findings(n, witness),
    };
    match step {
        "screen" if last_q(certificate).is_some() => {
            let of_n = strong::screen(&Number::new(&certificate.n));
            vec![
                of_n,
                format!("The last q is tested too. {}", n_as_q(&strong::screen(n))),
            ]
        }
        "screen" => vec![strong::screen(n)],
        "links" => links::findings(certificate, chosen),
        "perfect_power" => vec![perfect_power::findings(n, proof.perfect_power())],
        "order" => order::findings(n, proof),
        "bound" => vec![bound::findings(n, proof)],
        "gcd" => vec![gcd::findings(n, proof)],
        "congruences" => congruences::findings(n, proof, chosen),
        _ => Vec::new(),
    }
}
