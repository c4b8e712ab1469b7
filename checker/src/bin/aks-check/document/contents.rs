//! What `--report` says. `docs/auditing.md` lists the keys. All its text is safe to show.

use aks_cli::console::input_name;
use aks_explain::bits;
use aks_schema::{Decimal, Digest};
use serde::Serialize;

use crate::covers::{Covers, Input, Outcome, Wanted};
use crate::line::finding;
use crate::report::Report;
use crate::secrets::Secrets;
use crate::source::Origin;

#[derive(Default, Serialize)]
pub(super) struct Contents {
    pub(super) format: &'static str,
    pub(super) result: &'static str,
    pub(super) failures: Vec<Finding>,
    pub(super) summary: Vec<String>,
    pub(super) checker: &'static str,
    pub(super) command: Option<String>,
    pub(super) inputs: Vec<InputFile>,
    pub(super) certificates: Vec<Finding>,
    pub(super) passed_over: Vec<String>,
}

/// Where a certificate or a claim is.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Source {
    pub(super) file: String,
    pub(super) line: Option<u64>,
    pub(super) sha256: Option<String>,
}

impl Source {
    fn new(origin: &Origin) -> Self {
        Self {
            file: input_name(&origin.path),
            line: origin.line,
            sha256: origin.sha256.as_ref().map(Digest::to_string),
        }
    }
}

#[derive(Serialize)]
pub(super) struct Finding {
    #[serde(flatten)]
    pub(super) source: Source,
    pub(super) result: &'static str,
    pub(super) text: String,
}

impl Finding {
    pub(super) fn new(report: &Report, secrets: &Secrets) -> Self {
        Self {
            source: Source::new(&report.origin),
            result: report.judgement.result(),
            text: finding(report, secrets),
        }
    }
}

#[derive(Serialize)]
pub(super) struct InputFile {
    pub(super) file: String,
    pub(super) sha256: Digest,
    pub(super) notes: Vec<String>,
    pub(super) numbers: Vec<Number>,
}

impl InputFile {
    pub(super) fn new(input: &Input, covers: &Covers, secrets: &Secrets) -> Self {
        let number = |wanted| Number::new(wanted, covers, secrets);
        let mut numbers: Vec<_> = input.numbers.iter().map(number).collect();
        numbers.sort_by_key(Number::is_proved);
        Self {
            file: input_name(&input.path),
            sha256: input.sha256,
            notes: input.notes.clone(),
            numbers,
        }
    }
}

#[derive(Serialize)]
pub(super) struct Number {
    pub(super) place: String,
    pub(super) n: Option<Decimal>,
    pub(super) bits: usize,
    pub(super) claim: String,
    pub(super) result: &'static str,
    pub(super) certificate: Option<Source>,
}

impl Number {
    fn new(wanted: &Wanted, covers: &Covers, secrets: &Secrets) -> Self {
        let (result, certificate) = match covers.outcome(wanted) {
            Outcome::Proved(by) => ("proved", Some(by)),
            Outcome::Refuted(by, _) => ("refuted", Some(by)),
            Outcome::Missing(_) => ("missing", None),
        };
        Self {
            place: wanted.place.clone(),
            n: (!secrets.0.contains(&wanted.n)).then(|| wanted.n.clone()),
            bits: bits(&wanted.n),
            claim: wanted.goal.to_string(),
            result,
            certificate: certificate.map(Source::new),
        }
    }

    pub(super) fn is_proved(&self) -> bool {
        self.result == "proved"
    }
}
