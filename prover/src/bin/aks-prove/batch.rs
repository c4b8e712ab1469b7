//! Goes through the numbers of a run, be it one or many.

use std::collections::HashMap;

use aks_cli::console::in_order;
use aks_prover::Decimal;

use crate::context::Context;
use crate::item::Item;
use crate::job::{Ending, Job};
use crate::status::Status;
use crate::tally::Tally;
use crate::trouble::Trouble;
use crate::watch::{Overall, Watch};

/// Numbers of up to this many digits, about 400 bits, are proved side by side. A larger one keeps
/// every thread busy by itself, and may need all the memory.
const SMALL_DIGITS: usize = 120;
/// The least memory for each of them, so that none is refused for the sake of its neighbours.
const SMALL_MEMORY: u64 = 256 << 20;

pub(crate) fn run<'a>(context: &Context<'_>, items: &'a [Item]) -> Result<Status, Trouble> {
    let overall = Overall::new(items.iter().filter(|item| !item.is_repeat).count());
    let mut tally = Tally::new(context, items);
    // The ending of each number that comes again, until its last place.
    let mut kept = HashMap::new();
    for group in items.chunk_by(|item, next| is_small(item) && is_small(next)) {
        let distinct = group.iter().filter(|item| !item.is_repeat).count().max(1);
        let fitting = context.options.memory.unwrap_or(u64::MAX) / SMALL_MEMORY;
        let workers = fitting.clamp(1, context.threads.min(distinct) as u64);
        let memory = context.options.memory.map(|bytes| bytes / workers);
        let work = |item: &'a Item| {
            let watch = &Watch::new(context, &overall, item, distinct > 1);
            let ending = match &item.entry.number {
                _ if watch.must_stop() => Err(Trouble::Interrupted(String::new())),
                Ok(n) => Job {
                    context,
                    item,
                    n,
                    memory,
                    watch,
                }
                .run(),
                Err(error) => Ok(Ending::Refused(error.to_string())),
            };
            watch.finish();
            ending
        };
        let work = |item: &'a Item| (item, (!item.is_repeat).then(|| work(item)));
        in_order(group.iter(), workers as usize, work, |(item, ending)| {
            let n = item.entry.number.as_ref().ok();
            let earlier = || Ok(kept.remove(&n).expect("an earlier place kept it"));
            let taken = ending.unwrap_or_else(earlier).and_then(|mut ending| {
                tally.take(item, &mut ending)?;
                kept.extend(item.comes_again.then_some((n, ending)));
                Ok(())
            });
            taken.inspect_err(|_| overall.stop())
        })?;
    }
    context.destination.finish(&context.progress)?;
    context.progress.clear();
    Ok(tally.conclude())
}

fn is_small(item: &Item) -> bool {
    let is_large = |n: &Decimal| n.as_str().len() > SMALL_DIGITS;
    item.is_repeat || !item.entry.number.as_ref().is_ok_and(is_large)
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
