//! Works on several items at once, and hands the results over in the order of the items.

use std::sync::{Mutex, mpsc};
use std::thread;

/// How many results for each worker may wait behind the oldest. This is what keeps memory flat.
const LEAD: usize = 16;

/// Calls `take` on this thread with each result of `work`, until it fails. No result waits for a
/// later item to arrive. If the system grants fewer threads than `workers`, those do the work.
///
/// The workers are not rayon's. A rayon thread that waits inside one item would start another on
/// top of it, and then nothing would bound how many are in memory.
///
/// # Errors
/// The first from `take`.
pub fn in_order<Item, Output: Send, Error>(
    items: impl Iterator<Item = Item> + Send,
    workers: usize,
    work: impl Fn(Item) -> Output + Sync,
    mut take: impl FnMut(Output) -> Result<(), Error>,
) -> Result<(), Error> {
    let (queue, results) = mpsc::sync_channel(LEAD * workers);
    // The lock keeps the queue in the order of the items. Whoever finds the end leaves `None`.
    let source = Mutex::new(Some((items, queue)));
    let next = || {
        let mut source = source.lock().ok()?;
        let (mut items, queue) = source.take()?;
        let (item, (reply, result)) = (items.next()?, mpsc::sync_channel(1));
        queue.send(result).ok()?;
        *source = Some((items, queue));
        Some((item, reply))
    };
    let work_on_next = || next().map(|(item, reply)| reply.send(work(item)).ok());
    thread::scope(|scope| {
        let worker = || while work_on_next().is_some() {};
        let start = |_: &_| thread::Builder::new().spawn_scoped(scope, worker).is_ok();
        let is_alone = workers == 1 || (0..workers).take_while(start).count() == 0;
        // The workers end when this is dropped.
        let results = results;
        loop {
            if is_alone {
                work_on_next();
            }
            // A lost result is a worker's panic, which the scope passes on.
            match results.recv().and_then(|result| result.recv()) {
                Ok(output) => take(output)?,
                Err(_) => return Ok(()),
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn results_keep_their_order_and_work_stays_within_the_lead() {
        let (started, mut taken) = (AtomicUsize::new(0), Vec::new());
        let work = |item| {
            started.fetch_add(1, SeqCst);
            // The first item ends only once the others have gone as far ahead as they may.
            while item == 0 && started.load(SeqCst) <= 3 * LEAD {
                thread::yield_now();
            }
            item
        };
        let take = |item: usize| {
            assert!(started.load(SeqCst) <= item + 1 + 3 * LEAD);
            taken.push(item);
            Ok::<_, ()>(())
        };
        in_order(0..500, 3, work, take).unwrap();
        assert_eq!(taken, Vec::from_iter(0..500));
    }

    #[test]
    fn a_failure_stops_the_rest() {
        for (workers, most) in [(1, 1), (2, 1 + 2 * LEAD)] {
            let started = AtomicUsize::new(0);
            let work = |_| started.fetch_add(1, SeqCst);
            assert_eq!(in_order(0.., workers, work, |_| Err("full")), Err("full"));
            assert!(started.into_inner() <= most);
        }
    }
}
