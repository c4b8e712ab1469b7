//! `aks-prove`: proves numbers prime or composite, and writes their certificates.

mod archive;
mod arguments;
mod batch;
mod claims;
mod context;
mod describe;
mod destination;
mod item;
mod job;
mod paper;
mod plan_json;
mod rescue;
mod source;
mod status;
mod tally;
mod trouble;
mod watch;

use std::process::ExitCode;

use aks_cli::console::{self, Progress, signals};

use arguments::Arguments;
use context::Context;
use destination::Destination;
use status::Status;
use trouble::Trouble;

fn main() -> ExitCode {
    let status = run(&console::start(|_| {})).unwrap_or_else(|trouble| {
        console::say(&trouble.to_string());
        Status::Trouble
    });
    if let Some(signal) = signals::received() {
        signals::end_by(signal);
    }
    ExitCode::from(status as u8)
}

fn run(arguments: &Arguments) -> Result<Status, Trouble> {
    signals::install().map_err(Trouble::Signals)?;
    let mut options = arguments.options()?;
    let items = source::read(arguments)?;
    let destination = Destination::prepare(arguments, &items)?;
    let threads = console::thread_count(arguments.threads);
    batch::start_pool(threads, items.len())?;
    // Only now, when the list and the threads' stacks have taken their share.
    options.memory = Some(console::available_memory());
    let context = Context {
        arguments,
        options,
        threads,
        destination,
        progress: Progress::new(arguments.quiet, arguments.progress),
    };
    batch::run(&context, &items)
}
