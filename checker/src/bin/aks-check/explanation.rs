//! `--explain`: the sections of `aks-explain`, typeset for a terminal.

use aks_checker::Step;
use aks_explain::{Ending, Section, Status, explain};

use crate::report::{Judgement, Report};

const WIDTH: usize = 80;
const INDENT: &str = "   ";

/// The text that goes before the report's own line, unless no step was finished.
pub(crate) fn explanation(report: &Report) -> Option<String> {
    let certificate = report.certificate()?;
    let ending = match report.judgement {
        Judgement::Invalid(_) => Ending::Invalid,
        _ if report.passed.is_empty() => return None,
        Judgement::Proved { safe: true } => Ending::ProvedSafe,
        Judgement::Proved { safe: false } => Ending::Proved,
        Judgement::Audited => Ending::Audited,
        Judgement::Unmet(..) | Judgement::Error(_) => Ending::Unfinished,
    };
    let status = |step| match (&report.judgement, report.chosen(step)) {
        (Judgement::Invalid(fault), _) if fault.step == step => Status::Fails {
            reason: fault.reason.clone(),
            congruence: fault.congruence,
        },
        _ if !report.passed.contains(&step) => Status::NotChecked,
        (_, Some(chosen)) => Status::ChosenHold(chosen.to_vec()),
        (_, None) => Status::Holds,
    };
    let named = |&step: &Step| (step.to_string(), status(step));
    let steps: Vec<_> = Step::all(certificate).iter().map(named).collect();
    let mut sections = explain(certificate, &steps, ending);
    sections[0].heading += &format!(" in {}", report.origin.label());
    Some(Vec::from_iter(sections.iter().map(section)).join("\n"))
}

fn section(section: &Section) -> String {
    let status = match &section.status {
        None => "",
        Some(Status::Holds) => ": holds",
        Some(Status::ChosenHold(chosen)) if chosen.is_empty() => ": none selected",
        Some(Status::ChosenHold(_)) => ": those selected hold",
        Some(Status::Fails { .. }) => ": FAILS",
        Some(Status::NotChecked) => ": not checked",
    };
    let paragraphs: Vec<_> = section.paragraphs.iter().map(|it| paragraph(it)).collect();
    format!("{}{status}\n{}", section.heading, paragraphs.join("\n"))
}

/// Indents and wraps a paragraph. A formula between backticks stays on one line if it fits.
fn paragraph(text: &str) -> String {
    const GLUE: &str = "\u{a0}";
    let room = WIDTH - INDENT.len();
    let glue = |(i, part): (usize, &str)| {
        if i % 2 == 1 && part.chars().count() < room {
            part.replace(' ', GLUE)
        } else {
            part.to_owned()
        }
    };
    let glued: String = text.split('`').enumerate().map(glue).collect();
    let mut lines: Vec<String> = Vec::new();
    for word in glued.split_ascii_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < room => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    let indent = |line: &String| format!("{INDENT}{}\n", line.replace(GLUE, " "));
    lines.iter().map(indent).collect()
}
