//! Prints the reports in the form that was asked for, and keeps the count.

use std::io::{self, ErrorKind};

use aks_checker::{Certificate, Verdict};
use aks_cli::console::{Progress, cannot_print, counted};

use crate::arguments::Arguments;
use crate::explanation::explanation;
use crate::json::json;
use crate::line::line;
use crate::report::{Judgement, Report};
use crate::scope::Scope;
use crate::secrets::Secrets;

/// How many reports had each result.
#[derive(Default)]
pub(crate) struct Tally {
    primes: u64,
    composites: u64,
    audited: u64,
    invalid: u64,
    errors: u64,
}

impl Tally {
    pub(crate) fn add(&mut self, report: &Report) {
        let verdict = report.certificate().map(Certificate::verdict);
        *match report.judgement {
            Judgement::Proved { .. } if verdict == Some(Verdict::Prime) => &mut self.primes,
            Judgement::Proved { .. } => &mut self.composites,
            Judgement::Audited => &mut self.audited,
            Judgement::Invalid(..) | Judgement::Unmet(..) => &mut self.invalid,
            Judgement::Error(_) => &mut self.errors,
        } += 1;
    }

    pub(crate) fn total(&self) -> u64 {
        self.primes + self.composites + self.audited + self.invalid + self.errors
    }

    /// Invalid outranks an error, and 0 needs a finished run with at least one success.
    pub(crate) fn status(&self, finished: bool) -> u8 {
        match (self.invalid, self.errors) {
            (1.., _) => 1,
            (0, 0) if finished && self.total() > 0 => 0,
            _ => 2,
        }
    }

    /// The `result` of a finished run as a whole.
    pub(crate) fn result(&self) -> &'static str {
        match self.status(true) {
            0 if self.audited == 0 => "proved",
            0 => "audited",
            1 => "invalid",
            _ => "error",
        }
    }

    pub(crate) fn summary(&self, scope: &Scope) -> String {
        let (primes, composites) = (self.primes, self.composites);
        let passed = match (scope, primes + composites) {
            (Scope::Full, 0) => "0 proved".to_owned(),
            (Scope::Full, all) => format!("{all} proved ({primes} prime, {composites} composite)"),
            _ => format!("{} audited", self.audited),
        };
        let errors = counted(self.errors, "error");
        format!("{passed}, {} invalid, {errors}", self.invalid)
    }
}

pub(crate) struct Output<'a> {
    pub(crate) arguments: &'a Arguments,
    pub(crate) scope: &'a Scope,
    pub(crate) secrets: &'a Secrets,
    pub(crate) display: &'a Progress,
}

impl Output<'_> {
    /// Says whether standard output still has a reader.
    pub(crate) fn report(&self, report: &Report, is_first: bool) -> io::Result<bool> {
        delivered(self.print(report, is_first))
    }

    fn print(&self, report: &Report, is_first: bool) -> io::Result<()> {
        if self.arguments.json {
            self.display.print_line(&json(report, self.scope))?;
        } else if self.arguments.explain
            && let Some(explanation) = explanation(report)
        {
            let explanation = self.secrets.conceal(explanation);
            let gap = if is_first { "" } else { "\n" };
            self.display.print_line(&format!("{gap}{explanation}"))?;
        }
        match report.judgement {
            Judgement::Error(_) => self.display.eprint_line(&line(report, self.secrets)),
            _ if self.arguments.json => {}
            Judgement::Proved { .. } | Judgement::Audited if self.arguments.quiet => {}
            _ => self.display.print_line(&line(report, self.secrets))?,
        }
        Ok(())
    }

    /// A line that closes the run. It stays out of a stream of JSON.
    pub(crate) fn closing(&self, line: &str) -> io::Result<()> {
        if self.arguments.json {
            self.display.eprint_line(line);
            return Ok(());
        }
        delivered(self.display.print_line(line)).map(drop)
    }
}

/// A closed pipe is `false`. Any other failure to write is an error.
fn delivered(written: io::Result<()>) -> io::Result<bool> {
    match written {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(io::Error::other(cannot_print(&error))),
    }
}
