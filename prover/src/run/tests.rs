//! The witness is the earliest a that fails. With real parameters that is always the first a of
//! all, so these tests use a ring that is far too small.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::*;
use crate::math::power_mod;
use crate::steps::witness_of;
use crate::strategy::Strategy;
use crate::{Event, Method, Options, Step};

/// 1531 · 3061. A half of all bases pass Fermat's test.
const N: u64 = 4_686_391;

/// Mod X² − 1, the congruence is Fermat's test at a − 1 and a + 1.
fn holds(a: u32) -> bool {
    [a - 1, a + 1]
        .iter()
        .all(|&base| power_mod(base.into(), N, N) == u64::from(base))
}

/// A plan whose first `good` congruences hold, and the a of the next, which fails as most later
/// ones do.
fn plan(good: usize) -> (Workload, u64) {
    let mut shifts: Vec<u32> = (1..).filter(|&a| holds(a)).take(good).collect();
    let first = (shifts[good - 1]..).find(|&a| !holds(a)).unwrap();
    shifts.extend(first..first + 40);
    (
        Workload::new(Method::Aks, 2, &[-1, 1], shifts),
        first.into(),
    )
}

fn start<'a>(
    n: &'a BigUint,
    plan: &'a Workload,
    options: &'a Options,
    shard: Shard,
    observer: Observer<'a>,
) -> Result<Run<'a>, Error> {
    let strategy = Strategy::resolve(options)?;
    let store = Journal::of(options, observer).map(|journal| journal.congruences(n, strategy));
    Run::new(n, plan, shard, store, Machine::of(options), observer)
}

fn failing_a(plan: &Workload, options: &Options, observer: Observer<'_>) -> u64 {
    let n = N.into();
    let mut run = start(&n, plan, options, Shard::WHOLE, observer).unwrap();
    run.work().unwrap();
    match witness_of(run.into_records()) {
        Witness::Congruence { a, .. } => a,
        other => panic!("{other:?}"),
    }
}

fn do_shard(plan: &Workload, options: &Options, index: u64) {
    let shard = Shard { index, count: 3 };
    start(&N.into(), plan, options, shard, Observer::SILENT)
        .and_then(|mut run| run.work())
        .unwrap();
}

#[test]
fn however_threads_race() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build();
    pool.unwrap().install(|| {
        let yielding = Observer(&|_| {
            std::thread::yield_now();
            ControlFlow::Continue(())
        });
        for good in 1..40 {
            let (plan, first) = plan(good);
            assert_eq!(failing_a(&plan, &Options::default(), yielding), first);
        }
    });
}

#[test]
fn whichever_shards_ran_and_in_any_order() {
    // The earliest failure is in shard 1.
    let (plan, first) = plan(7);
    for shards in [&[0][..], &[1], &[2], &[2, 0], &[2, 1, 0], &[1, 2, 0]] {
        let directory = tempfile::tempdir().unwrap();
        let options = Options {
            checkpoint: Some(directory.path().into()),
            ..Options::default()
        };
        for &index in shards {
            do_shard(&plan, &options, index);
        }
        let computed = AtomicBool::new(false);
        let listen = |event: Event<'_>| {
            if let Event::Progress { step, .. } = event {
                computed.fetch_or(step == Step::Congruences, Relaxed);
            }
            ControlFlow::Continue(())
        };
        assert_eq!(failing_a(&plan, &options, Observer(&listen)), first);
        assert_eq!(computed.into_inner(), shards.len() < 3, "{shards:?}");
    }
}
