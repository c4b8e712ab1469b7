//! `--covers`: the numbers that are still waiting for a proof.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use aks_checker::Verdict;
use aks_cli::console::{input_name, open_input, say};
use aks_cli::input::{Reading, read_numbers};
use aks_schema::Decimal;

use crate::report::{Judgement, Report, Subject};
use crate::source::Origin;

pub(crate) struct Covers {
    path: PathBuf,
    verdict: Verdict,
    /// What each number must be proved to be, in words.
    goal: String,
    /// The count of distinct numbers in the file.
    total: usize,
    /// Each with its place among the entries, and its line.
    missing: HashMap<Decimal, (usize, usize)>,
}

impl Covers {
    /// One refused line refuses the list: coverage of a part of it would mislead.
    pub(crate) fn read(
        path: &Path,
        reading: &Reading,
        verdict: Verdict,
        safe: bool,
    ) -> Result<Self, String> {
        let prefix = format!("--covers {}", input_name(path));
        let file = open_input(path).map_err(|error| format!("{prefix}: {error}"))?;
        let numbers = read_numbers(file, reading).map_err(|error| format!("{prefix}: {error}"))?;
        for note in &numbers.notes {
            say(&format!("{prefix}: {note}"));
        }
        let mut missing = HashMap::new();
        for (place, entry) in numbers.entries.into_iter().enumerate() {
            let n = entry.number.map_err(|error| format!("{prefix}: {error}"))?;
            missing.entry(n).or_insert((place, entry.line));
        }
        Ok(Self {
            path: path.to_owned(),
            verdict,
            goal: verdict.to_string() + if safe { " and safe" } else { "" },
            total: missing.len(),
            missing,
        })
    }

    /// With `--safe`, a certificate that shows less is invalid, and so covers nothing.
    pub(crate) fn note(&mut self, report: &Report) {
        if let (Judgement::Proved { .. }, Some(certificate)) =
            (&report.judgement, report.certificate())
            && certificate.verdict() == self.verdict
        {
            self.missing.remove(&certificate.n);
        }
    }

    /// A report for each number that no certificate proved, in the order of the file.
    pub(crate) fn missing(&self) -> impl Iterator<Item = Report> {
        let mut missing: Vec<_> = self.missing.iter().collect();
        missing.sort_unstable_by_key(|(_, place)| *place);
        missing.into_iter().map(|(n, &(_, line))| {
            let reason = format!("no certificate proves {n} {}", self.goal);
            Report::unchecked(
                Origin::new(&self.path, Some(line as u64)),
                Subject::Number(n.clone()),
                Judgement::Unmet("covers", reason),
            )
        })
    }

    pub(crate) fn summary(&self) -> String {
        let (name, total) = (input_name(&self.path), self.total);
        let covered = total - self.missing.len();
        format!("{name}: numbers proved {}: {covered} of {total}", self.goal)
    }
}
