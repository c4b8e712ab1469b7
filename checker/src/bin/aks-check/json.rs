//! A report as one line of JSON. `docs/checking.md` lists the keys.

use aks_checker::Step;
use aks_cli::console::escape_path;
use aks_explain::{bits, last_q};
use aks_schema::{Certificate, Claim, Decimal, Digest};
use serde::Serialize;

use crate::report::{Judgement, Report};
use crate::scope::Scope;

/// It is safe to show.
pub(crate) fn json(report: &Report, scope: &Scope) -> String {
    let (path, certificate) = (&report.origin.path, report.certificate());
    let mut json = JsonReport {
        file: path.to_str().map_or_else(|| escape_path(path), Into::into),
        line: report.origin.line,
        sha256: report.origin.sha256,
        checker: env!("CARGO_PKG_VERSION"),
        n: report.n(),
        verdict: certificate.map(|it| it.verdict().to_string()),
        method: certificate.and_then(method),
        descent: certificate.and_then(DescentSummary::of),
        result: report.judgement.result(),
        checked: report.passed.iter().map(Step::to_string).collect(),
        ..JsonReport::default()
    };
    match &report.judgement {
        Judgement::Proved { safe } => json.safe = safe.then_some(true),
        Judgement::Audited => {
            json.links = report.chosen(Step::Links);
            json.congruences = report.chosen(Step::Congruences);
        }
        Judgement::Invalid(fault) => {
            json.failed = Some(Failed::new(&fault.step, fault.link, &fault.reason));
        }
        Judgement::Unmet(option, reason) => json.failed = Some(Failed::new(option, None, reason)),
        Judgement::Error(reason) => json.error = Some(reason),
    }
    match *scope {
        Scope::Full | Scope::Named { .. } => {}
        Scope::Sample { seed, .. } => json.seed = Some(seed),
        Scope::Shard { index, count } => json.shard = Some(Shard { index, count }),
    }
    ascii(&serde_json::to_string(&json).expect("every key is a string"))
}

fn method(certificate: &Certificate) -> Option<&'static str> {
    match &certificate.claim {
        Claim::Prime(proof) => Some(proof.method()),
        Claim::Composite { .. } => None,
    }
}

/// serde_json leaves DEL, the C1 controls and direction marks as they are, and terminals obey them.
pub(crate) fn ascii(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for unit in json.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') => escaped.push(byte.into()),
            _ => escaped += &format!("\\u{unit:04x}"),
        }
    }
    escaped
}

#[derive(Default, Serialize)]
struct JsonReport<'a> {
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    sha256: Option<Digest>,
    checker: &'a str,
    n: Option<&'a Decimal>,
    verdict: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    descent: Option<DescentSummary<'a>>,
    result: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    safe: Option<bool>,
    checked: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    links: Option<&'a [u64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    congruences: Option<&'a [u64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shard: Option<Shard>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failed: Option<Failed<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

#[derive(Serialize)]
struct DescentSummary<'a> {
    links: usize,
    bits: usize,
    last_q: &'a Decimal,
    last_bits: usize,
    last_method: &'a str,
}

impl<'a> DescentSummary<'a> {
    fn of(certificate: &'a Certificate) -> Option<Self> {
        let last_q = last_q(certificate)?;
        Some(Self {
            links: certificate.links().len(),
            bits: bits(&certificate.n),
            last_q,
            last_bits: bits(last_q),
            last_method: method(certificate.last())?,
        })
    }
}

#[derive(Serialize)]
struct Shard {
    index: u64,
    count: u64,
}

#[derive(Serialize)]
struct Failed<'a> {
    step: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<u64>,
    reason: &'a str,
}

impl<'a> Failed<'a> {
    fn new(step: &impl ToString, link: Option<u64>, reason: &'a str) -> Self {
        let step = step.to_string();
        Self { step, link, reason }
    }
}
