//! `aks-check`: checks primality certificates. `docs/checking.md` is its manual.
//!
//! Data flows one way: `source` reads the certificates, `schedule` passes each to `judge`, which
//! calls the library, and `output` prints the `report` as a `line`, as `json`, or with an
//! `explanation`.

#![forbid(unsafe_code)]

mod arguments;
mod covers;
mod explanation;
mod json;
mod judge;
mod line;
mod output;
mod report;
mod schedule;
mod scope;
mod source;

use std::cell::LazyCell;
use std::error::Error;
use std::io::{self, ErrorKind};
use std::process::ExitCode;

use aks_checker::Verdict;
use aks_cli::console::{Progress, cannot_print, expand_wildcards, is_directory, say, thread_count};
use aks_cli::input::parse_number;

use arguments::Arguments;
use covers::Covers;
use judge::Judge;
use output::{Output, Tally};
use report::Report;
use scope::Scope;
use source::{is_standard_input, total_bytes};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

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
fn run(arguments: &Arguments, tally: &mut Tally) -> Result<bool> {
    let (judge, mut covers) = requirements(arguments)?;
    let (scope, paths) = (&judge.scope, &expand_wildcards(&arguments.certificates));
    let display = Progress::new(arguments.quiet, arguments.progress);
    let output = Output {
        arguments,
        scope,
        display: &display,
    };
    let (total_bytes, mut checked_bytes) = (LazyCell::new(|| total_bytes(paths)), 0);

    let take = |report: Report| {
        tally.add(&report);
        checked_bytes += report.origin.bytes as u64;
        if let Some(covers) = &mut covers {
            covers.note(&report);
        }
        let is_read = delivered(output.report(&report, tally.total() == 1))?;
        if tally.total() > 1 && display.is_enabled() {
            match *total_bytes {
                Some(total) => display.update("certificates", checked_bytes, total),
                None => display.update(&format!("{} checked", tally.total()), 0, 0),
            }
        }
        Ok(is_read)
    };
    let entries = paths.iter().flat_map(|path| source::entries(path));
    match schedule::run(
        entries,
        &judge,
        thread_count(arguments.threads),
        &display,
        take,
    ) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(false),
        result => result?,
    }
    display.clear();

    for report in covers.iter().flat_map(Covers::missing) {
        tally.add(&report);
        delivered(output.report(&report, false))?;
    }
    let is_archive = tally.total() > 1 || paths.iter().any(|path| is_directory(path));
    let mut closing = Vec::new();
    if !arguments.quiet {
        closing.extend(covers.as_ref().map(Covers::summary));
        closing.extend(is_archive.then(|| tally.summary(scope)));
    }
    for line in closing.into_iter().chain(scope.disclaimer()) {
        delivered(output.closing(&line))?;
    }
    Ok(true)
}

/// Reads the numbers of `--number` and `--covers`, before any certificate.
fn requirements(arguments: &Arguments) -> Result<(Judge, Option<Covers>)> {
    let paths = arguments.certificates.iter().chain(&arguments.covers);
    if paths.filter(|path| is_standard_input(path)).count() > 1 {
        return Err("standard input (-) can be read only once".into());
    }
    if arguments.safe && arguments.expect == Some(Verdict::Composite) {
        return Err("no number can meet both --safe and --expect composite".into());
    }
    let reading = &arguments.reading;
    let number = arguments.number.as_ref();
    let number = number.map(|text| parse_number(text, reading)).transpose();
    let number = number.map_err(|error| format!("--number: {error}"))?;
    for note in number.iter().flat_map(|number| &number.notes) {
        say(&format!("--number: {note}"));
    }
    let judge = Judge {
        scope: Scope::new(arguments),
        expect: arguments.expect,
        safe: arguments.safe,
        number: number.map(|number| number.value),
        time_limit: arguments.time_limit,
    };
    let verdict = arguments.expect.unwrap_or(Verdict::Prime);
    let covers = arguments.covers.as_ref();
    let covers = covers.map(|path| Covers::read(path, reading, verdict, arguments.safe));
    Ok((judge, covers.transpose()?))
}

/// Whether standard output still has a reader. Any other failure to write is an error.
fn delivered(written: io::Result<()>) -> io::Result<bool> {
    match written {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(io::Error::other(cannot_print(&error))),
    }
}
