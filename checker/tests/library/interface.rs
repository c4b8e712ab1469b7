//! Selections, progress, cancelling and memory.

use crate::{forge, support::*};
use aks_checker::{Step::*, *};
use serde_json::Value as Json;
use std::ops::ControlFlow;
use std::sync::Mutex;

fn only(steps: &[Step], congruences: Option<&[u64]>) -> Selection {
    let mut selection = Selection::steps(steps);
    selection.congruences = congruences.map(<[u64]>::to_vec);
    selection
}

fn run(name: &str, selection: &Selection) -> Result<Vec<Step>, Error> {
    let result = audit(&parse(&vector(name)), selection, &Options::default());
    result
        .map(|audited| audited.passed)
        .map_err(|failure| failure.error)
}

#[test]
fn a_check_stops_at_the_first_step_that_fails() {
    let failure = check(&parse(&vector("invalid/aks-short")), &Options::default()).unwrap_err();
    assert_eq!(failure.passed, [Screen, PerfectPower, Order]);
    let message = "the bound step fails: the count of congruences is 26, not 25";
    assert_eq!(failure.to_string(), message);
}

#[test]
fn steps_run_once_each_in_checking_order() {
    let selection = only(&[Gcd, Screen, Gcd, Bound], None);
    assert_eq!(
        run("valid/aks-31", &selection),
        Ok(vec![Screen, Bound, Gcd])
    );
}

#[test]
fn a_selection_must_name_what_the_certificate_has() {
    let (prime, composite) = ("valid/aks-31", "valid/composite-factor");
    for (name, selection, error) in [
        (prime, only(&[], None), Error::NothingSelected),
        (
            prime,
            only(&[Gcd, Witness], None),
            Error::NoSuchStep(Witness),
        ),
        (
            composite,
            only(&[Witness, Gcd], None),
            Error::NoSuchStep(Gcd),
        ),
        (
            prime,
            only(&[Congruences], Some(&[1, 27])),
            Error::NoSuchCongruence(27),
        ),
        (prime, only(&[Gcd], Some(&[1])), Error::NoSuchCongruence(1)),
        (
            composite,
            only(&[Witness], Some(&[1])),
            Error::NoSuchCongruence(1),
        ),
    ] {
        assert_eq!(run(name, &selection), Err(error));
    }
}

#[test]
fn only_the_selected_congruences_are_checked() {
    let wrong = vector("valid/aks-31").with("/congruences/4/sha256", "0".repeat(64));
    let audit = |shifts| {
        audit(
            &parse(&wrong),
            &only(&[Congruences], Some(shifts)),
            &Options::default(),
        )
    };
    assert_eq!(audit(&[]).unwrap().passed, [Congruences]);
    assert_eq!(audit(&[26, 4, 6, 4]).unwrap().passed, [Congruences]);
    let message = audit(&[4, 5]).unwrap_err().to_string();
    assert!(message.starts_with("the congruences step fails: the digest for a = 5 is"));
}

#[test]
fn a_certificate_built_in_memory_is_validated() {
    let mut certificate = parse(&vector("valid/aks-2"));
    certificate.n = "1".parse().unwrap();
    let failure = check(&certificate, &Options::default()).unwrap_err();
    assert!(matches!(&failure.error, Error::Refused(_)));
    assert!(failure.to_string().contains("neither prime nor composite"));
}

#[test]
fn a_long_number_is_shown_cut_short() {
    let whole = "1234567890".repeat(6) + "1234";
    assert_eq!(Value(whole.clone()).to_string(), whole);
    let cut = "123456789012...456789012345 (65 digits)";
    assert_eq!(Value(whole + "5").to_string(), cut);
}

/// Runs one step on one thread, and cancels it from call number `stop` on. Returns every report.
pub(crate) fn watch(json: &Json, step: Step, stop: usize) -> (Option<Error>, Vec<Progress>) {
    let reports = Mutex::new(Vec::new());
    let callback = |progress| {
        let mut reports = reports.lock().unwrap();
        reports.push(progress);
        match reports.len() > stop {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    };
    let mut options = Options::default();
    options.progress = &callback;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let result = pool.install(|| audit(&parse(json), &only(&[step], None), &options));
    (
        result.err().map(|failure| failure.error),
        reports.into_inner().unwrap(),
    )
}

fn small_certificates() -> [Json; 9] {
    [
        forge::two_links(),
        forge::two_lucas_links(),
        forge::periods(5, &[1, 1, 1], &[1, 2, 3, 4]),
        forge::aks(29),
        forge::bernstein(31, 29, &[2, 3, 4]),
        forge::kummer(31, 10, &[-3, 1], &[1, 3, 9]),
        forge::kummer(11, 24, &[7, 1, 1], &[1]),
        vector("valid/composite-strong"),
        vector("valid/composite-congruence-even"),
    ]
}

#[test]
fn progress_rises_to_its_total() {
    for json in small_certificates()
        .into_iter()
        .chain([forge::aks(2), forge::aks(31)])
    {
        for &step in Step::all(&parse(&json)) {
            let (error, reports) = watch(&json, step, usize::MAX);
            assert_eq!((error, reports[0].done), (None, 0));
            assert!(reports.is_sorted_by_key(|report| report.done));
            assert!(reports.iter().all(|x| x.step == step && x.done <= x.total));
            // A step that does not count its work stays at 0 of 1.
            let last = reports.last().unwrap();
            assert_eq!(last.done.max(1), last.total, "{step} of {json}");
        }
    }
}

#[test]
fn progress_is_mostly_the_squarings_in_the_large_ring() {
    // One congruence of 32 squarings, with r = 217, after a power of 24 bits in the small ring.
    let (_, reports) = watch(&vector("valid/kummer-degree-3"), Congruences, usize::MAX);
    assert_eq!(reports.last().unwrap().total, 24 + 32 * 217);
}

#[test]
fn progress_weighs_a_curve_by_the_size_of_its_numbers() {
    // Powers with the exponents 6 and 101, and then four bits of the chain mod 101, of 7 bits.
    let (_, reports) = watch(&forge::two_links(), Links, usize::MAX);
    assert_eq!(reports.last().unwrap().total, 3 + 7 + 4 * 7 * 7);
}

#[test]
fn fermats_test_counts_the_bits_of_n_minus_1() {
    // One product, and 2^3 mod 4.
    let (_, reports) = watch(&forge::bernstein(4, 3, &[2]), Gcd, usize::MAX);
    assert_eq!(reports.last().unwrap().total, 1 + 2);
}

#[test]
fn any_call_can_cancel_and_ends_the_step() {
    for json in small_certificates() {
        for &step in Step::all(&parse(&json)) {
            let calls = watch(&json, step, usize::MAX).1.len();
            for stop in 0..calls {
                let (error, reports) = watch(&json, step, stop);
                assert_eq!(error, Some(Error::Cancelled(step)));
                assert_eq!(reports.len(), stop + 1);
            }
        }
    }
}

#[test]
fn steps_that_count_no_work_still_call_back() {
    // The scan for r goes from 24 to 29, and there are three binomials.
    assert_eq!(watch(&forge::aks(31), Order, usize::MAX).1.len(), 1 + 5);
    let kummer = vector("valid/kummer-32-bits");
    assert_eq!(watch(&kummer, Bound, usize::MAX).1.len(), 1 + 3);
}

#[test]
fn a_ring_that_does_not_fit_is_refused() {
    let certificate = parse(&vector("valid/kummer-degree-3"));
    let with_memory = |bytes| {
        let mut options = Options::default();
        options.memory = bytes;
        check(&certificate, &options).map_err(|failure| failure.error)
    };
    // 2 primes, 651 coefficients, rows of 1,536 words, and an n of one word.
    let needed = 8 * (651 * (2 + 2) + 2 * 1536) + 8 * 2 * (1536 / 2 + 1 + 2);
    assert_eq!(with_memory(0), Err(Error::Memory(needed, 0)));
    assert_eq!(
        with_memory(needed - 1),
        Err(Error::Memory(needed, needed - 1))
    );
    assert_eq!(with_memory(needed).unwrap().verdict(), Verdict::Prime);
    assert_eq!(Options::default().memory, 4 * 1024 * 1024 * 1024);
}

#[test]
fn with_room_for_one_congruence_all_are_still_checked() {
    let wrong = vector("valid/aks-31").with("/congruences/25/sha256", "0".repeat(64));
    let mut options = Options::default();
    options.memory = 0;
    let Error::Memory(needed, _) = check(&parse(&wrong), &options).unwrap_err().error else {
        panic!("no memory is enough");
    };
    options.memory = needed;
    let message = check(&parse(&wrong), &options).unwrap_err().to_string();
    assert!(message.contains("the digest for a = 26 is"), "{message}");
}
