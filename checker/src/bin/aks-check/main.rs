//! `aks-check`: checks primality certificates. `docs/checking.md` is its manual.
//!
//! Data flows one way: `source` reads the certificates in the `files`, `schedule` passes each to
//! `judge`, which calls the library, and `output` prints the `report` as a `line`, as `json`, or
//! with an `explanation`. `covers` keeps track of the wanted numbers, and `document` is `--report`.

#![forbid(unsafe_code)]

mod arguments;
mod covers;
mod document;
mod explanation;
mod files;
mod hashed;
mod json;
mod judge;
mod line;
mod output;
mod report;
mod requirements;
mod schedule;
mod scope;
mod secrets;
mod source;

use std::cell::LazyCell;
use std::error::Error;
use std::io::ErrorKind;
use std::process::ExitCode;

use aks_cli::console::{Progress, expand_wildcards, is_directory, say, thread_count};

use arguments::Arguments;
use document::Document;
use files::{Finder, passed_over_summary, total_bytes};
use output::{Output, Tally};
use report::Report;
use requirements::Requirements;

fn main() -> ExitCode {
    let arguments = Arguments::read();
    let mut tally = Tally::default();
    let finished = run(&arguments, &mut tally).unwrap_or_else(|error| {
        say(&error.to_string());
        false
    });
    ExitCode::from(tally.status(finished))
}

/// Says whether every certificate was checked, which a closed pipe can prevent.
fn run(arguments: &Arguments, tally: &mut Tally) -> Result<bool, Box<dyn Error>> {
    let Requirements {
        judge,
        mut covers,
        secrets,
        is_command_secret,
    } = Requirements::read(arguments)?;
    let (scope, paths) = (&judge.scope, &expand_wildcards(&arguments.certificates));
    let open = |path| Document::open(path, scope, &secrets, is_command_secret);
    let mut document = arguments.report.as_deref().map(open).transpose()?;
    let display = Progress::new(arguments.quiet, arguments.progress);
    let output = Output {
        arguments,
        scope,
        secrets: &secrets,
        display: &display,
    };
    // Says whether anyone still wants the reports.
    let mut deliver = |report: &Report, tally: &mut Tally| {
        tally.add(report);
        if let Some(document) = &mut document {
            document.add(report);
        }
        let is_read = output.report(report, tally.total() == 1);
        is_read.map(|is_read| is_read || document.is_some())
    };

    let (total_bytes, mut checked_bytes) = (LazyCell::new(|| total_bytes(paths)), 0);
    let take = |report: Report| {
        covers.note(&report);
        let is_wanted = deliver(&report, tally)?;
        checked_bytes += report.origin.bytes as u64;
        if tally.total() > 1 && display.is_enabled() {
            match *total_bytes {
                Some(total) => display.update("certificates", checked_bytes, total),
                None => display.update(&format!("{} checked", tally.total()), 0, 0),
            }
        }
        Ok(is_wanted)
    };
    let (finder, threads) = (Finder::default(), thread_count(arguments.threads));
    let entries = paths.iter().flat_map(|path| source::entries(path, &finder));
    match schedule::run(entries, &judge, threads, &display, take) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(false),
        result => result?,
    }
    display.clear();
    for report in covers.unmet() {
        deliver(&report, tally)?;
    }

    let passed_over = finder.passed_over();
    let mut closing: Vec<_> = covers.summary().collect();
    closing.extend(passed_over_summary(&passed_over));
    let is_archive = tally.total() > 1 || paths.iter().any(|path| is_directory(path));
    let (count, disclaimer) = (tally.summary(scope), scope.disclaimer());
    let limits = (arguments.reading.parameters).then(|| covers::LIMITS.to_owned());
    let shown = limits.iter().chain(&closing);
    let shown = shown.chain(is_archive.then_some(&count));
    for line in shown.filter(|_| !arguments.quiet).chain(&disclaimer) {
        output.closing(line)?;
    }
    if let Some(document) = document {
        closing.extend([count].into_iter().chain(disclaimer));
        document.write(tally.result(), &covers, closing, passed_over)?;
    }
    Ok(true)
}
