//! A report as one line for people.

use aks_checker::{Certificate, Step};
use aks_cli::console::{counted, escape, shorten_numbers};
use aks_explain::words::{list, values};
use aks_explain::{last_q, means};

use crate::report::{Fault, Judgement, Report};
use crate::scope::parts;
use crate::secrets::Secrets;

/// It is safe to show.
pub(crate) fn line(report: &Report, secrets: &Secrets) -> String {
    format!("{}: {}", report.origin.label(), finding(report, secrets))
}

/// The line without its place. Only a proof says what n is.
pub(crate) fn finding(report: &Report, secrets: &Secrets) -> String {
    let n = report.n().map(ToString::to_string).unwrap_or_default();
    let q = report.certificate().and_then(last_q);
    let finding = match (&report.judgement, report.certificate()) {
        (Judgement::Proved { safe }, Some(certificate)) => {
            let (verdict, means) = (certificate.verdict(), means(certificate));
            let quality = if *safe { "a safe " } else { "" };
            format!("proved that {n} is {quality}{verdict}, by {means}")
        }
        (Judgement::Audited, Some(certificate)) => {
            let audited = |&step| audited(step, report.chosen(step), certificate);
            let parts = list(report.passed.iter().map(audited));
            let last = q.map(|q| format!(" (last q = {q})")).unwrap_or_default();
            format!("audited {parts} for n = {n}{last}, and found no fault")
        }
        (Judgement::Proved { .. } | Judgement::Audited, None) => report.judgement.result().into(),
        (
            Judgement::Invalid(Fault {
                step,
                reason,
                in_last,
                ..
            }),
            _,
        ) => {
            let last = q
                .filter(|_| *in_last)
                .map(|q| format!("the last q = {q} of "));
            let last = last.unwrap_or_default();
            format!("invalid: the {step} step fails for {last}n = {n}: {reason}")
        }
        (Judgement::Unmet(option, reason), _) => {
            format!("invalid: --{option} is not met: {reason}")
        }
        (Judgement::Error(reason), _) => format!("error: {reason}"),
    };
    escape(&shorten_numbers(&secrets.conceal(finding)))
}

/// The step's name, or as much of it as was chosen.
fn audited(step: Step, chosen: Option<&[u64]>, certificate: &Certificate) -> String {
    let (Some(chosen), Some(all)) = (chosen, parts(step, certificate)) else {
        return step.to_string();
    };
    let (noun, key) = if step == Step::Links {
        ("link", "at")
    } else {
        ("congruence", "a =")
    };
    let all = counted(all.len(), noun);
    match chosen.len() {
        0 => format!("0 of {all}"),
        count => format!("{count} of {all} ({key} {})", values(chosen)),
    }
}
