//! The options that both programs have.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::process::exit;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use clap::{Args, Command, FromArgMatches, Parser};
use clap_complete::Shell;

use super::output::{PROGRAM, cannot_print, print, say};
use crate::text::escape;

/// More than any machine has; past it, starting the threads is what would fail.
const MOST_THREADS: usize = 4096;

/// What each program does first: reads its arguments, with `--completions` and `--man` added.
///
/// It exits after those two, `--help`, `--version` or a usage error, to which `advise` may add a tip.
pub fn start<A: Parser>(advise: impl FnOnce(&mut clap::Error)) -> A {
    super::system::conserve_address_space();
    let whole = || Generate::augment_args(A::command());
    let command = whole();
    PROGRAM.get_or_init(|| command.get_name().to_owned());
    let arguments = command.try_get_matches().and_then(|matches| {
        let generate = Generate::from_arg_matches(&matches)?;
        if generate.man || generate.completions.is_some() {
            exit_after(print(&generate.render(whole())));
        }
        A::from_arg_matches(&matches)
    });
    arguments.unwrap_or_else(|mut error| {
        if error.use_stderr() {
            escape_arguments(&mut error);
            advise(&mut error);
            error.exit()
        } else if io::stdout().is_terminal() {
            // clap knows the terminal's colours; the carriage return finds out if it can be written.
            exit_after(print(b"\r").and_then(|()| error.print()))
        } else {
            exit_after(print(error.render().to_string().as_bytes()))
        }
    })
}

/// A reader that left, as `head` does, has seen all that it wanted.
fn exit_after(printed: io::Result<()>) -> ! {
    match printed {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            say(&cannot_print(&cause));
            exit(2)
        }
        _ => exit(0),
    }
}

/// A shell pattern can put any file's name into the message.
fn escape_arguments(error: &mut clap::Error) {
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue] {
        if let Some(ContextValue::String(text)) = error.get(kind)
            && escape(text) != *text
        {
            error.insert(kind, ContextValue::String(escape(text)));
            error.remove(ContextKind::Suggested);
        }
    }
}

// `--completions SHELL` and `--man`. Each excuses required arguments, so
// a required positional must be an `Option` or a `Vec`. (clap would take a doc comment here for the
// program's description.)
#[derive(Args, Clone, Debug)]
struct Generate {
    /// Print a completion script for this shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,
    /// Print the manual page, in roff
    #[arg(long, exclusive = true)]
    man: bool,
}

impl Generate {
    /// Into memory first, because `clap_complete` panics when a write fails.
    fn render(&self, mut command: Command) -> Vec<u8> {
        let Some(shell) = self.completions else {
            return super::manual::page(command).into_bytes();
        };
        let (name, mut script) = (command.get_name().to_owned(), Vec::new());
        clap_complete::generate(shell, &mut command, name, &mut script);
        script
    }
}

/// Reads one of these values by the name that it displays, so that no library needs clap.
pub fn one_of<T: Display + Copy + Send + Sync>(
    values: &'static [T],
) -> impl TypedValueParser<Value = T> {
    let names = values.iter().map(|value| &*value.to_string().leak());
    PossibleValuesParser::new(names).try_map(|name| {
        let value = values.iter().find(|value| value.to_string() == name);
        value.copied().ok_or("no such name")
    })
}

/// The value of `--threads`, or else the cores that this process may use.
pub fn thread_count(asked: Option<NonZeroUsize>) -> usize {
    let threads = asked.or_else(|| std::thread::available_parallelism().ok());
    threads.map_or(1, NonZeroUsize::get)
}

/// Reads `I/COUNT` as `(I, COUNT)`, with 0 ≤ I < COUNT. For clap's `value_parser`.
///
/// # Errors
/// A message for the user.
pub fn parse_shard(text: &str) -> Result<(u64, u64), String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    match numbers {
        None => Err("expected I/COUNT in whole numbers, such as 0/8 for the first of eight".into()),
        Some((_, 0)) => Err("COUNT must be at least 1".into()),
        Some((index, count)) if index >= count => Err(format!(
            "shards are numbered from 0, so the last is {}/{count}",
            count - 1
        )),
        Some(shard) => Ok(shard),
    }
}

/// Passes on a number or a formula, unless cmd.exe may have changed it. For clap's `value_parser`.
///
/// # Errors
/// A message for the user.
pub fn parse_number_argument(text: &str) -> Result<String, &'static str> {
    // It leaves single quotes in place and drops each ^, so '2^61-1' arrives as '261-1'.
    if cfg!(windows) && text.starts_with('\'') && !text.contains('^') {
        return Err("cmd.exe drops each ^ between single quotes; use double quotes");
    }
    Ok(text.to_owned())
}

/// Reads a time limit. For clap's `value_parser`.
///
/// # Errors
/// A message for the user.
pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds above 0, such as 60 or 0.5")
}

/// Reads a number of threads. For clap's `value_parser`.
///
/// # Errors
/// A message for the user.
pub fn parse_threads(text: &str) -> Result<NonZeroUsize, String> {
    let threads = text.parse::<NonZeroUsize>().ok();
    threads
        .filter(|threads| threads.get() <= MOST_THREADS)
        .ok_or_else(|| {
            format!("expected 1 to {MOST_THREADS} threads; leave the option out to use every core")
        })
}

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, Parser};

    use super::*;

    /// Proves things
    #[derive(Parser)]
    #[command(name = "sample")]
    struct Sample {
        #[arg(required = true)]
        number: Option<String>,
        #[command(flatten)]
        generate: Generate,
    }

    fn generated(arguments: &[&str]) -> String {
        let sample = Sample::try_parse_from(["sample"].iter().chain(arguments)).unwrap();
        String::from_utf8(sample.generate.render(Sample::command())).unwrap()
    }

    #[test]
    fn pages_and_completions_need_no_other_argument() {
        let page = generated(&["--man"]);
        assert!(page.contains(".TH sample") && page.contains("Proves things"));
        let script = generated(&["--completions", "bash"]);
        assert!(script.contains("_sample()") && script.contains("--man"));
    }

    #[test]
    fn shards_count_from_zero() {
        assert_eq!(parse_shard("0/1"), Ok((0, 1)));
        assert_eq!(parse_shard("7/8"), Ok((7, 8)));
        assert!(parse_shard("8/8").unwrap_err().contains("the last is 7/8"));
        assert!(parse_shard("0/0").unwrap_err().contains("at least 1"));
        for text in ["", "3", "/8", "-1/8", "1/2/3", "1/99999999999999999999"] {
            assert!(parse_shard(text).unwrap_err().contains("I/COUNT"), "{text}");
        }
    }

    #[test]
    fn threads_are_bounded() {
        assert_eq!(parse_threads("4096").unwrap().get(), 4096);
        for text in ["0", "-1", "4097", "all"] {
            assert!(parse_threads(text).unwrap_err().contains("1 to 4096"));
        }
    }
}
