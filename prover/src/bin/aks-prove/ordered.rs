//! Works on several items at once, and hands the results over in the order of the items.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::trouble::Trouble;

/// How many items each worker may be ahead of the oldest one. This is what keeps memory flat.
const LEAD: usize = 16;

/// Calls `take` on this thread with each result of `work`, until it fails.
///
/// The workers are not rayon's. A rayon thread that waits inside one proof would start another on
/// top of it, and then nothing would bound how many are in memory.
pub(crate) fn for_each<'a, Item: Sync, Output: Send>(
    items: &'a [Item],
    workers: usize,
    work: impl Fn(&'a Item) -> Output + Sync,
    mut take: impl FnMut(Output) -> Result<(), Trouble>,
) -> Result<(), Trouble> {
    if workers == 1 {
        return items.iter().map(work).try_for_each(take);
    }
    let (tasks, queue) = mpsc::channel::<(&Item, Sender<Output>)>();
    let queue = Mutex::new(queue);
    let next_task = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
    let worker = || {
        while let Ok((item, reply)) = next_task() {
            // After a failure nobody listens.
            reply.send(work(item)).ok();
        }
    };
    thread::scope(|scope| {
        // The workers end when this is dropped, however the closure is left.
        let tasks = tasks;
        for _ in 0..workers {
            let started = thread::Builder::new().spawn_scoped(scope, worker);
            started.map_err(|error| Trouble::Threads(error.to_string()))?;
        }
        let mut submitted = items.iter().map(|item| {
            let (reply, result) = mpsc::channel();
            tasks.send((item, reply)).expect("the queue outlives this");
            result
        });
        let mut pending: VecDeque<Receiver<Output>> =
            submitted.by_ref().take(LEAD * workers).collect();
        while let Some(result) = pending.pop_front() {
            take(result.recv().expect("a worker answers unless it panics"))?;
            pending.extend(submitted.next());
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn results_keep_their_order_and_work_stays_within_the_lead() {
        let items: Vec<usize> = (0..500).collect();
        let (started, mut taken) = (AtomicUsize::new(0), Vec::new());
        let work = |&item: &usize| {
            started.fetch_add(1, SeqCst);
            // The first item ends only once the others have gone as far ahead as they may.
            while item == 0 && started.load(SeqCst) < 3 * LEAD {
                thread::yield_now();
            }
            item
        };
        let take = |item| {
            assert!(started.load(SeqCst) <= item + 3 * LEAD);
            taken.push(item);
            Ok(())
        };
        for_each(&items, 3, work, take).unwrap();
        assert_eq!(taken, items);
    }

    #[test]
    fn a_failure_stops_the_rest() {
        let started = AtomicUsize::new(0);
        let work = |_: &u8| started.fetch_add(1, SeqCst);
        let outcome = for_each(&[0; 500], 2, work, |_| Err(Trouble::Interrupted));
        assert!(matches!(outcome, Err(Trouble::Interrupted)));
        assert!(started.into_inner() <= 2 * LEAD);
    }
}
