//! Progress and cancellation.

use aks_prover::{Error, Method, Options, Step};

use crate::support::{PRIME_32, PRIME_128, by, on_threads, prove_and_listen, prove_until};

fn cases() -> [(u128, Options); 3] {
    [
        (101, by(Method::Aks)),
        (PRIME_32.into(), by(Method::Bernstein)),
        (PRIME_128, by(Method::Kummer)),
    ]
}

#[test]
fn every_step_reports_and_can_be_cancelled() {
    use Step::*;
    for (n, options) in cases() {
        for step in [PerfectPower, Screen, Order, Bound, Gcd, Congruences] {
            if (options.method, step) == (Method::Aks, Screen) {
                continue;
            }
            let began = |reports: &[(Step, f64, f64)]| reports.iter().any(|(at, ..)| *at == step);
            let (result, heard) = prove_until(n, &options, |heard| began(&heard.progress));
            assert!(matches!(result, Err(Error::Cancelled)), "{n} in {step}");
            assert!(
                !began(&heard.progress[..heard.progress.len() - 1]),
                "{n} went on in {step}"
            );
        }
    }
}

#[test]
fn one_break_at_any_report_cancels() {
    on_threads(1, || {
        for (n, options) in cases() {
            let reports = prove_and_listen(n, &options).1.progress.len();
            for at in (1..=reports).rev().step_by(reports.div_ceil(60)) {
                let (result, heard) = prove_until(n, &options, |heard| heard.progress.len() == at);
                assert!(matches!(result, Err(Error::Cancelled)), "{n} at {at}");
                assert_eq!(heard.progress.len(), at);
            }
        }
    });
}

#[test]
fn a_break_at_the_plan_computes_no_congruence() {
    let (result, heard) = prove_until(PRIME_128, &by(Method::Auto), |h| !h.plans.is_empty());
    assert!(matches!(result, Err(Error::Cancelled)));
    assert_eq!(heard.congruence_reports(), []);
}

#[test]
fn progress_rises_from_0_to_1_and_moves_within_a_congruence() {
    for (n, options) in cases() {
        let (_, heard) = on_threads(1, || prove_and_listen(n, &options));
        let reports = heard.congruence_reports();
        assert!(reports.is_sorted_by(|a, b| a.0 < b.0));
        assert_eq!(
            (reports[0], reports[reports.len() - 1]),
            ((0.0, 0.0), (1.0, 0.0))
        );
        assert!(reports.len() > 2 * heard.plans[0].shifts.len());
        assert!(
            heard
                .progress
                .iter()
                .all(|(_, done, _)| (0.0..=1.0).contains(done))
        );
    }
}
