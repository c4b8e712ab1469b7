//! Checks one certificate. This is the only file that can call a number prime or composite.

use aks_checker::{Certificate, Error, Failure, Flaw, Options, Progress, Selection, Step, Verdict};
use aks_cli::text::{counted, shorten};
use aks_explain::{Status, is_about_last, words::n_as_q};
use aks_prover::foreign::{self, Conversion, Format};
use serde::Deserialize;

use crate::report::{Outcome, Report};
use crate::{host, prove, words};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Audit {
    Step(String),
    Link(u64),
    Congruence(u64),
}

impl Audit {
    fn selection(&self, certificate: &Certificate) -> Result<Selection, String> {
        let name = match self {
            Self::Step(name) => name,
            Self::Link(_) => "links",
            Self::Congruence(_) => "congruences",
        };
        let step = Step::all(certificate)
            .iter()
            .find(|it| it.to_string() == name);
        let step = step.ok_or_else(|| format!("the certificate has no {name} step"))?;
        let mut selection = Selection::steps(&[*step]);
        match *self {
            Self::Step(_) => {}
            Self::Link(position) => selection.links = Some(vec![position]),
            Self::Congruence(a) => selection.congruences = Some(vec![a]),
        }
        Ok(selection)
    }

    /// What it means that this part holds: for the reader, and for its step.
    fn finding(&self) -> (String, Status) {
        let (part, status) = match *self {
            Self::Step(ref name) => (format!("the {name} step"), Status::Holds),
            Self::Link(it) => (format!("link {it}"), Status::ChosenHold(vec![it])),
            Self::Congruence(it) => (
                format!("the congruence with a = {it}"),
                Status::ChosenHold(vec![it]),
            ),
        };
        (
            format!("{part} holds. Nothing else was checked, so this does not say what n is"),
            status,
        )
    }
}

pub(crate) fn report(text: &str, expected: Option<&str>, audit: Option<Audit>) -> Report {
    let (certificate, notes) = match open(text) {
        Ok(opened) => opened,
        Err(error) => return Report::bare(refusal(&error), words(error)),
    };
    let mut report = match expected.filter(|&it| it != certificate.n.as_str()) {
        Some(other) => {
            let detail = format!(
                "the certificate is not about {}, so it was not checked",
                shorten(other)
            );
            Report::new(Outcome::Unexpected, detail, &certificate, |_| {
                Status::NotChecked
            })
        }
        None => judge(&certificate, audit),
    };
    report.notes.extend(notes);
    report
}

fn refusal(error: &foreign::Error) -> Outcome {
    use foreign::Error::{Malformed, Schema, Unknown, Wrong};
    match error {
        Wrong { .. } => Outcome::Invalid,
        Unknown | Malformed { .. } | Schema(_) => Outcome::Unreadable,
        _ => Outcome::Undecided,
    }
}

/// Ours is parsed as it stands. Another program's is converted, and the result checked like any.
fn open(text: &str) -> Result<(Certificate, Vec<String>), foreign::Error> {
    if Format::of(text) == Some(Format::Aks) {
        return Ok((Certificate::from_json(text)?, Vec::new()));
    }
    let Conversion {
        from,
        text,
        copied,
        fresh,
        ..
    } = prove::convert(text, Format::Aks)?;
    let made = match fresh {
        0 => "the AKS proof was".into(),
        _ => format!("{} and the AKS proof were", counted(fresh, "more link")),
    };
    let note = format!(
        "converted from the format {from}: {} came from the file, and {made} made here. The verdict \
         is on that conversion",
        counted(copied, "link")
    );
    Ok((Certificate::from_json(&text)?, vec![note]))
}

fn judge(certificate: &Certificate, audit: Option<Audit>) -> Report {
    let progress = |it: Progress| host::advance(it.step, it.done as f64 / it.total as f64);
    let mut options = Options::default();
    (options.memory, options.progress) = (host::MEMORY, &progress);
    let result = match audit {
        None => everything(certificate, &options),
        Some(audit) => part(certificate, &audit, &options),
    };
    result.unwrap_or_else(|failure| stopped(certificate, &failure))
}

fn everything(certificate: &Certificate, options: &Options) -> Result<Report, Failure> {
    let proved = aks_checker::check(certificate, options)?;
    let outcome = match proved.verdict() {
        Verdict::Prime => Outcome::Prime,
        Verdict::Composite => Outcome::Composite,
    };
    let detail = format!(
        "the checker proved it, by {}",
        aks_explain::means(certificate)
    );
    let mut report = Report::new(outcome, detail, certificate, |_| Status::Holds);
    if proved.is_safe_prime() {
        report
            .notes
            .push("it is a safe prime: (n − 1)/2 is proved prime too".into());
    }
    Ok(report)
}

fn part(certificate: &Certificate, audit: &Audit, options: &Options) -> Result<Report, Failure> {
    let selection = match audit.selection(certificate) {
        Ok(selection) => selection,
        Err(why) => {
            return Ok(Report::new(Outcome::Undecided, why, certificate, |_| {
                Status::NotChecked
            }));
        }
    };
    let passed = aks_checker::audit(certificate, &selection, options)?.passed;
    let (detail, held) = audit.finding();
    let status = |step| match passed.contains(&step) {
        true => held.clone(),
        false => Status::NotChecked,
    };
    Ok(Report::new(Outcome::Audited, detail, certificate, status))
}

fn stopped(certificate: &Certificate, Failure { passed, error, .. }: &Failure) -> Report {
    let reached = |step| {
        if passed.contains(&step) {
            Status::Holds
        } else {
            Status::NotChecked
        }
    };
    let Error::Invalid(failed, flaw) = error else {
        return Report::new(Outcome::Undecided, words(error), certificate, reached);
    };
    let (whose, reason) = match is_about_last(&failed.to_string(), certificate) {
        true => (" for the last q", n_as_q(&words(flaw))),
        false => ("", words(flaw)),
    };
    let detail = format!("the {failed} step fails{whose}: {reason}");
    let congruence = match flaw {
        Flaw::CongruenceFails(a) => Some(*a),
        _ => None,
    };
    let fails = Status::Fails { reason, congruence };
    let status = |step| {
        if step == *failed {
            fails.clone()
        } else {
            reached(step)
        }
    };
    Report::new(Outcome::Invalid, detail, certificate, status)
}
