//! Goes through the numbers of a run, be it one or many.

use aks_cli::console::in_order;
use aks_cli::input::Entry;

use crate::context::Context;
use crate::job::{self, Ending};
use crate::status::Status;
use crate::tally::Tally;
use crate::trouble::Trouble;
use crate::watch::{Overall, Watch};

/// Numbers of up to this many digits, about 400 bits, are proved side by side. A larger one keeps
/// every thread busy by itself, and may need all the memory.
const SMALL_DIGITS: usize = 120;
/// The least memory for each of them, so that none is refused for the sake of its neighbours.
const SMALL_MEMORY: u64 = 256 << 20;

pub(crate) fn run(context: &Context<'_>, entries: &[Entry]) -> Result<Status, Trouble> {
    let overall = Overall::new(entries.len());
    let mut tally = Tally::default();
    for group in entries.chunk_by(|entry, next| is_small(entry) && is_small(next)) {
        let mut options = context.options.clone();
        let fitting = options.memory.unwrap_or(u64::MAX) / SMALL_MEMORY;
        let workers = fitting.clamp(1, context.threads.min(group.len()) as u64) as usize;
        options.memory = options.memory.map(|bytes| bytes / workers as u64);
        let work = |entry| {
            let watch = Watch::new(context, &overall, context.place(entry), group.len() > 1);
            let ending = match &entry.number {
                _ if watch.must_stop() => Err(Trouble::Interrupted),
                Ok(n) => job::run(context, &options, n, &watch),
                Err(error) => Ok(Ending::Refused(error.to_string())),
            };
            watch.finish();
            (entry, ending)
        };
        in_order(group.iter(), workers, work, |(entry, ending)| {
            let taken = ending.and_then(|ending| tally.take(context, entry, ending));
            taken.inspect_err(|_| overall.stop())
        })?;
    }
    context.destination.finish(&context.progress)?;
    context.progress.clear();
    Ok(tally.conclude(context))
}

fn is_small(entry: &Entry) -> bool {
    !entry
        .number
        .as_ref()
        .is_ok_and(|n| n.as_str().len() > SMALL_DIGITS)
}

/// The main thread joins the pool unless it has to collect results. That spares a short proof the
/// start of a thread and every hand-over to it.
pub(crate) fn start_pool(threads: usize, numbers: usize) -> Result<(), Trouble> {
    let mut pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    if threads == 1 || numbers == 1 {
        pool = pool.use_current_thread();
    }
    pool.build_global()
        .map_err(|error| Trouble::Threads(error.to_string()))
}
