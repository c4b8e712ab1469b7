//! Feeds any text to the parser, and what parses to each step of the checker alone.

#![no_main]

mod mutate;
mod oracle;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use aks_checker::{Certificate, Error, Failure, Options, Progress, Selection, Step, audit, check};

/// Calls of the callback before it cancels. Unlike a clock, a count makes a finding repeatable.
const BUDGET: u32 = 1_500;
const MEMORY: u64 = 256 << 10;

libfuzzer_sys::fuzz_target!(
    init: {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
        pool.use_current_thread().build_global().unwrap();
    },
    |bytes: &[u8]| match Certificate::from_json(&String::from_utf8_lossy(bytes)) {
        Ok(certificate) => exercise(&certificate),
        Err(error) => assert_printable(&error.to_string()),
    }
);

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    match mutate::one_value(&data[..size], seed).filter(|text| text.len() <= most) {
        Some(text) => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, most),
    }
});

fn exercise(certificate: &Certificate) {
    let again = Certificate::from_json(&certificate.to_json_line());
    assert_eq!(again.as_ref(), Ok(certificate));

    let alone = |&step: &Step| {
        let outcome = limited(|options| audit(certificate, &Selection::steps(&[step]), options));
        (step, outcome.map(drop))
    };
    let outcomes: Vec<_> = Step::all(certificate).iter().map(alone).collect();
    oracle::judge(certificate, &outcomes);

    // A full check ends as the first step that fails alone, unless it runs out of budget.
    let expected = outcomes.into_iter().try_for_each(|(_, outcome)| outcome);
    match limited(|options| check(certificate, options)) {
        Err(Error::Cancelled(_)) => {}
        outcome => assert_eq!(
            outcome.map(|proved| proved.verdict()),
            expected.map(|()| certificate.verdict())
        ),
    }
}

fn limited<T>(run: impl FnOnce(&Options) -> Result<T, Failure>) -> Result<T, Error> {
    let calls = AtomicU32::new(0);
    let callback = |progress: Progress| {
        assert!(progress.total >= progress.done.max(1), "{progress:?}");
        match calls.fetch_add(1, Relaxed) {
            ..BUDGET => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    };
    let mut options = Options::default();
    (options.memory, options.progress) = (MEMORY, &callback);
    let outcome = run(&options).map_err(|failure| failure.error);
    let was_cancelled = matches!(outcome, Err(Error::Cancelled(_)));
    assert_eq!(was_cancelled, calls.load(Relaxed) > BUDGET);
    outcome.inspect_err(|error| assert_printable(&error.to_string()))
}

fn assert_printable(message: &str) {
    assert!(!message.contains(char::is_control), "{message:?}");
}
