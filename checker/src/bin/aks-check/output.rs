//! Prints the reports in the form that was asked for, and keeps the count.

use std::io;

use aks_schema::console::Progress;

use crate::arguments::Arguments;
use crate::explain::explain;
use crate::report::{Outcome, Report};
use crate::scope::Scope;

/// How many reports had each of [`Outcome::RESULTS`].
#[derive(Default)]
pub(crate) struct Tally([u64; 4]);

impl Tally {
    pub(crate) fn add(&mut self, outcome: &Outcome) {
        for (count, result) in self.0.iter_mut().zip(Outcome::RESULTS) {
            *count += u64::from(result == outcome.result());
        }
    }

    pub(crate) fn total(&self) -> u64 {
        self.0.iter().sum()
    }

    /// Invalid outranks an error, and 0 needs a finished run with at least one success.
    pub(crate) fn status(&self, finished: bool) -> u8 {
        match self.0 {
            [_, _, invalid, _] if invalid > 0 => 1,
            [.., 0] if finished && self.total() > 0 => 0,
            _ => 2,
        }
    }

    pub(crate) fn summary(&self, scope: &Scope) -> String {
        let [proved, audited, invalid, errors] = self.0;
        let passed = match scope {
            Scope::Full => format!("{proved} proved"),
            _ => format!("{audited} audited"),
        };
        let plural = if errors == 1 { "" } else { "s" };
        format!("{passed}, {invalid} invalid, {errors} error{plural}")
    }
}

pub(crate) struct Output<'a> {
    pub(crate) arguments: &'a Arguments,
    pub(crate) scope: &'a Scope,
    pub(crate) display: &'a Progress,
}

impl Output<'_> {
    pub(crate) fn report(&self, report: &Report) -> io::Result<()> {
        if self.arguments.json {
            self.display.print_line(&report.json(self.scope))?;
        } else if self.arguments.explain
            && let Some(explanation) = explain(report)
        {
            self.display.print_line(&explanation)?;
        }
        match report.outcome {
            Outcome::Error(_) => self.display.eprint_line(&report.line()),
            _ if self.arguments.json => {}
            Outcome::Proved | Outcome::Audited if self.arguments.quiet => {}
            _ => self.display.print_line(&report.line())?,
        }
        Ok(())
    }

    /// A line that closes the run. It stays out of a stream of JSON.
    pub(crate) fn closing(&self, line: &str) -> io::Result<()> {
        if self.arguments.json {
            self.display.eprint_line(line);
            return Ok(());
        }
        self.display.print_line(line)
    }
}
