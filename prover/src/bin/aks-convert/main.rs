//! `aks-convert`: reads and writes the certificates of other programs.

mod arguments;
mod destination;
mod job;
mod source;
mod trouble;

use std::process::ExitCode;

use aks_cli::console::{self, Progress, counted, escape_path, signals};

use arguments::Arguments;
use destination::Destination;
use job::Job;
use source::Entry;
use trouble::Trouble;

fn main() -> ExitCode {
    let status = run(&console::start(|_| {})).unwrap_or_else(|trouble| {
        console::say(&trouble.to_string());
        trouble.status()
    });
    if let Some(signal) = signals::received() {
        signals::end_by(signal);
    }
    ExitCode::from(status)
}

/// The answer is the exit status.
fn run(arguments: &Arguments) -> Result<u8, Trouble> {
    signals::install().map_err(Trouble::Signals)?;
    let sources = source::list(arguments);
    let destination = Destination::prepare(arguments, &sources)?;
    let threads = console::thread_count(arguments.threads);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build_global()
        .map_err(|error| Trouble::Threads(error.to_string()))?;

    let progress = Progress::new(arguments.quiet, arguments.progress);
    let job = Job::new(arguments, &progress);
    let (files, label) = (sources.len() as u64, counted(sources.len(), "file"));
    let entries = sources.iter().zip(0..).flat_map(|(source, file)| {
        source
            .entries(arguments.takes_several())
            .map(move |entry| (file, entry))
    });
    let work = |(file, entry): (u64, Entry<'_>)| {
        let tick = || progress.update(&label, file, files);
        let is_one_of_many = files > 1 || entry.number.is_some();
        (
            entry.place(),
            (entry.name(arguments.to), entry.source.readers()),
            job.run(entry, is_one_of_many.then_some(&tick)),
        )
    };
    let (mut status, mut written, mut failed, mut last) = (0, 0, 0, None);
    console::in_order(
        entries,
        threads,
        work,
        |(place, (name, readers), result)| {
            let stored = result.and_then(|conversion| match conversion {
                Some(conversion) => destination
                    .write(&name, readers, &conversion.text, &progress)
                    .map(|()| Some(conversion)),
                None => Ok(None),
            });
            match stored {
                _ if let Some(signal) = signals::received() => signals::end_by(signal),
                Ok(None) => {}
                Ok(conversion) => (written, last) = (written + 1, conversion),
                Err(trouble) if trouble.ends_the_run() => {
                    job.stop();
                    return Err(trouble);
                }
                Err(trouble) => {
                    progress.say(&format!("{place}: {trouble}"));
                    (status, failed) = (status.max(trouble.status()), failed + 1);
                }
            }
            Ok(())
        },
    )?;
    progress.clear();

    let Some(last) = last else {
        return if failed == 0 {
            Err(Trouble::Nothing)
        } else {
            Ok(status)
        };
    };
    if failed == 0 {
        destination.finish()?;
    } else if let Destination::File { path, .. } = &destination {
        console::say(&format!(
            "nothing is written to {}, since {failed} failed",
            escape_path(path)
        ));
        return Ok(status);
    }
    if !arguments.quiet {
        let what = match failed {
            0 if written == 1 => job::summary(&last, arguments.to),
            0 => format!("converted {written} certificates to {}", arguments.to),
            _ => format!(
                "converted {} to {}, and {failed} failed",
                counted(written, "certificate"),
                arguments.to
            ),
        };
        console::eprint_line(&format!("{what}; the result is still to be checked"));
    }
    Ok(status)
}
