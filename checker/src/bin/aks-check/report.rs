//! What was found about one certificate.

use aks_checker::{Certificate, Flaw, Selection, Step};
use aks_explain::{is_about_last, words::n_as_q};
use aks_schema::Decimal;

use crate::source::Origin;

/// What came of one certificate.
pub(crate) enum Judgement {
    /// `safe` if `--safe` was given, and so is met.
    Proved {
        safe: bool,
    },
    Audited,
    Invalid(Fault),
    /// The option of this name is not met, for this reason.
    Unmet(&'static str, String),
    Error(String),
}

impl Judgement {
    /// The value of the `result` key.
    pub(crate) fn result(&self) -> &'static str {
        match self {
            Self::Proved { .. } => "proved",
            Self::Audited => "audited",
            Self::Invalid(..) | Self::Unmet(..) => "invalid",
            Self::Error(_) => "error",
        }
    }
}

/// Where a certificate breaks, and why.
pub(crate) struct Fault {
    pub(crate) step: Step,
    pub(crate) link: Option<u64>,
    /// The a of a congruence whose sides differ.
    pub(crate) congruence: Option<u64>,
    /// Whether it is the last q of a descent that fails, and not n.
    pub(crate) in_last: bool,
    pub(crate) reason: String,
}

impl Fault {
    pub(crate) fn new(step: Step, flaw: &Flaw, certificate: &Certificate) -> Self {
        let (mut reason, about_last) = (
            flaw.to_string(),
            is_about_last(&step.to_string(), certificate),
        );
        if about_last {
            reason = n_as_q(&reason);
        }
        Self {
            step,
            link: match flaw {
                Flaw::Link(position, _) => Some(*position),
                _ => None,
            },
            congruence: match flaw {
                Flaw::CongruenceFails(a) => Some(*a),
                _ => None,
            },
            in_last: about_last || matches!(flaw, Flaw::LastEven | Flaw::LastScreened(_)),
            reason,
        }
    }
}

/// What a report is about.
pub(crate) enum Subject {
    Certificate(Certificate),
    /// A number of `--covers`.
    Number(Decimal),
    Unreadable,
}

pub(crate) struct Report {
    pub(crate) origin: Origin,
    pub(crate) subject: Subject,
    pub(crate) judgement: Judgement,
    /// The steps that held.
    pub(crate) passed: Vec<Step>,
    /// What an audit asked for.
    pub(crate) selection: Option<Selection>,
}

impl Report {
    /// A report for which no step was run.
    pub(crate) fn unchecked(origin: Origin, subject: Subject, judgement: Judgement) -> Self {
        Self {
            origin,
            subject,
            judgement,
            passed: Vec::new(),
            selection: None,
        }
    }

    pub(crate) fn certificate(&self) -> Option<&Certificate> {
        match &self.subject {
            Subject::Certificate(certificate) => Some(certificate),
            Subject::Number(_) | Subject::Unreadable => None,
        }
    }

    pub(crate) fn n(&self) -> Option<&Decimal> {
        match &self.subject {
            Subject::Certificate(Certificate { n, .. }) | Subject::Number(n) => Some(n),
            Subject::Unreadable => None,
        }
    }

    /// The links or the values of a to which an audit narrowed this step.
    pub(crate) fn chosen(&self, step: Step) -> Option<&[u64]> {
        let selection = self.selection.as_ref()?;
        match step {
            Step::Links => selection.links.as_deref(),
            Step::Congruences => selection.congruences.as_deref(),
            _ => None,
        }
    }
}
