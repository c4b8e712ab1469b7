//! What a check found, in the shape that the page shows.

use aks_checker::{Certificate, Step};
use aks_cli::text::{escape, shorten_numbers};
use aks_explain::{Ending, Status, bits, explain, spans};
use serde::Serialize;
use serde_json::{Value, json};

use crate::number::Integer;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Outcome {
    Prime,
    Composite,
    Audited,
    Invalid,
    Unreadable,
    Unexpected,
    Undecided,
}

#[derive(Serialize)]
pub(crate) struct Report {
    outcome: Outcome,
    n: Option<Integer>,
    detail: String,
    pub(crate) notes: Vec<String>,
    steps: Vec<Value>,
    story: Vec<Value>,
    stairs: Vec<usize>,
}

fn name(status: &Status) -> &'static str {
    match status {
        Status::Holds => "held",
        Status::ChosenHold(_) => "chosen",
        Status::Fails { .. } => "failed",
        Status::NotChecked => "unchecked",
    }
}

fn typeset(paragraph: &str) -> Vec<Value> {
    let all = spans(paragraph).into_iter();
    all.map(|it| json!({ "text": it.text, "isFormula": it.in_formula, "level": it.level }))
        .collect()
}

impl Report {
    /// For a text that gave no certificate.
    pub(crate) fn bare(outcome: Outcome, detail: String) -> Self {
        Self {
            outcome,
            n: None,
            detail: escape(&shorten_numbers(&detail)),
            notes: Vec::new(),
            steps: Vec::new(),
            story: Vec::new(),
            stairs: Vec::new(),
        }
    }

    pub(crate) fn new(
        outcome: Outcome,
        detail: String,
        certificate: &Certificate,
        status: impl Fn(Step) -> Status,
    ) -> Self {
        let steps = Step::all(certificate).iter();
        let steps: Vec<_> = steps
            .map(|&step| (step.to_string(), status(step)))
            .collect();
        let ending = match outcome {
            Outcome::Prime | Outcome::Composite => Some(Ending::Proved),
            Outcome::Audited => Some(Ending::Audited),
            Outcome::Invalid => Some(Ending::Invalid),
            Outcome::Unreadable | Outcome::Unexpected | Outcome::Undecided => None,
        };
        let sections = ending
            .into_iter()
            .flat_map(|it| explain(certificate, &steps, it));
        let story = sections.map(|it| {
            let status = it.status.as_ref().map(name);
            let paragraphs = Vec::from_iter(it.paragraphs.iter().map(|text| typeset(text)));
            json!({ "heading": it.heading, "status": status, "paragraphs": paragraphs })
        });
        let mut stairs: Vec<_> = certificate
            .links()
            .iter()
            .map(|link| bits(link.q()))
            .collect();
        if !stairs.is_empty() {
            stairs.insert(0, bits(&certificate.n));
        }
        Self {
            n: Some(Integer::new(&certificate.n)),
            steps: steps
                .iter()
                .map(|(step, it)| json!({ "name": step, "status": name(it) }))
                .collect(),
            story: story.collect(),
            stairs,
            ..Self::bare(outcome, detail)
        }
    }
}
