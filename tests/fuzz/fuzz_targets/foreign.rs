//! Feeds any text to the converter, and its result to the checker or back to the converter.

#![no_main]

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use aks_prover::foreign::{Conversion, Error, Format, Options, convert};
use aks_prover::{Certificate, Event, Verdict};

/// Calls of the callback before it cancels. Unlike a clock, a count makes a finding repeatable.
const BUDGET: u32 = 400;
/// The AKS proof of a longer number would take most of the time.
const LONGEST_LAST: u64 = 40;

libfuzzer_sys::fuzz_target!(
    init: {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
        pool.use_current_thread().build_global().unwrap();
    },
    |bytes: &[u8]| {
        // The length chooses the options, so that every sample file is a seed as it is.
        let to = [Format::Aks, Format::Primo, Format::Pari, Format::Mpu][bytes.len() % 4];
        match limited(&String::from_utf8_lossy(bytes), to, bytes.len().is_multiple_of(5)) {
            Ok(conversion) if to == Format::Aks => check(&conversion),
            Ok(conversion) => read_back(&conversion, to),
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }
);

fn limited(text: &str, to: Format, finish: bool) -> Result<Conversion, Error> {
    let (mut options, calls) = (Options::default(), AtomicU32::new(0));
    (options.to, options.finish) = (to, finish);
    convert(text, &options, |event| match event {
        Event::Planned(plan) if plan.bits > LONGEST_LAST => ControlFlow::Break(()),
        _ if calls.fetch_add(1, Relaxed) > BUDGET => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    })
}

/// A wrong step may stay wrong, but what is written always has its format's layout.
fn read_back(written: &Conversion, to: Format) {
    match limited(&written.text, to, false) {
        Ok(again) => assert_eq!((&again.n, again.from), (&written.n, to)),
        Err(Error::Wrong { .. } | Error::Prover(_)) => {}
        Err(error) => panic!("{error}: {}", written.text),
    }
}

fn check(conversion: &Conversion) {
    let certificate = Certificate::from_json(&conversion.text).unwrap();
    assert_eq!(certificate.n, conversion.n);
    if conversion.from != Format::Aks
        && aks_checker::check(&certificate, &aks_checker::Options::default()).is_ok()
    {
        let n: num_bigint::BigUint = certificate.n.as_str().parse().unwrap();
        let passes = |base: u32| num_bigint::BigUint::from(base).modpow(&n, &n) == base % &n;
        assert!(
            certificate.verdict() == Verdict::Prime && (2..12).all(passes),
            "{n}"
        );
    }
}
