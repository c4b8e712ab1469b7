//! Every small n, by every method, against the sieve of Eratosthenes.

use std::ops::RangeInclusive;

use aks_prover::{Certificate, Error, Method, Note, Options, Verdict};
use rayon::prelude::*;

use crate::support::{by, check, down_to, number, proof, prove_and_listen, prove_until, safe};

fn sieve(limit: usize) -> Vec<Verdict> {
    let mut verdicts = vec![Verdict::Prime; limit + 1];
    for factor in 2..=limit.isqrt() {
        for multiple in (factor * factor..=limit).step_by(factor) {
            verdicts[multiple] = Verdict::Composite;
        }
    }
    verdicts
}

fn agree_up_to(limit: usize, methods: &[Method]) {
    let verdicts = sieve(limit);
    (2..=limit).into_par_iter().for_each(|n| {
        let mut checked: Option<Certificate> = None;
        for &method in methods {
            let (certificate, heard) = prove_and_listen(n, &by(method));
            assert_eq!(certificate.verdict(), verdicts[n], "{n} by {method}");
            if verdicts[n] == Verdict::Prime {
                assert_method_or_fallback(&certificate, method, &heard.notes);
            }
            // Here `auto` proves primes as `aks` does, and one check serves for equal certificates.
            if checked.as_ref() != Some(&certificate) {
                assert_eq!(check(&certificate), verdicts[n], "{n} by {method}");
                checked = Some(certificate);
            }
        }
    });
}

fn assert_method_or_fallback(certificate: &Certificate, asked: Method, notes: &[Note]) {
    let used = match (asked, notes) {
        (Method::Auto, []) => Method::Aks,
        (_, []) => asked,
        (_, &[Note::Fallback { from, to, .. }]) if from == asked => to,
        _ => panic!("{} by {asked}: {notes:?}", certificate.n),
    };
    assert_eq!(proof(certificate).method(), used.to_string());
    // A method that always gave way would otherwise pass.
    assert!(notes.is_empty() || certificate.n.as_str().len() <= 2);
}

#[test]
fn aks_and_auto_up_to_2000() {
    agree_up_to(2000, &[Method::Aks, Method::Auto]);
}

#[test]
fn bernstein_up_to_2000() {
    agree_up_to(2000, &[Method::Bernstein]);
}

#[test]
fn kummer_up_to_2000() {
    agree_up_to(2000, &[Method::Kummer]);
}

#[test]
fn periods_up_to_2000() {
    agree_up_to(2000, &[Method::Periods]);
}

/// How many of these numbers get links.
fn agree_and_count_linked(numbers: RangeInclusive<usize>, options: &Options) -> usize {
    let verdicts = sieve(*numbers.end());
    let has_links = |&n: &usize| {
        let (certificate, heard) = prove_and_listen(n, options);
        assert_eq!(certificate.verdict(), verdicts[n], "{n}");
        assert_eq!(check(&certificate), verdicts[n], "{n}");
        let linked = !certificate.links().is_empty();
        let explained = !heard.notes.is_empty();
        assert!(
            linked || explained || verdicts[n] == Verdict::Composite,
            "{n}"
        );
        linked
    };
    numbers.into_par_iter().filter(has_links).count()
}

#[test]
fn cheng_up_to_2000_and_near_four_million() {
    let linked = |numbers| agree_and_count_linked(numbers, &by(Method::Cheng));
    // No q is cheap enough for so small an n, so links are tested further up.
    assert_eq!(linked(2..=2000), 0);
    assert!(linked(4_000_000..=4_002_000) > 0);
}

#[test]
fn descent_up_to_2000() {
    let linked = |options| agree_and_count_linked(2..=2000, &options);
    // There are 303 primes, of which 2 have two bits and 11 have at most five.
    assert_eq!(linked(by(Method::Descent)), 0);
    assert_eq!(linked(down_to(5)), 303 - 11);
    assert_eq!(linked(down_to(2)), 303 - 2);
}

#[test]
fn safe_primes_up_to_2000() {
    let verdicts = sieve(2000);
    (2..=2000).into_par_iter().for_each(|n| {
        let is_safe = n >= 5 && [verdicts[n], verdicts[n / 2]] == [Verdict::Prime; 2];
        match prove_until(n, &safe(5), |_| false).0 {
            Ok(certificate) => {
                assert_eq!(check(&certificate), verdicts[n], "{n}");
                assert_eq!(certificate.verdict() == Verdict::Prime, is_safe, "{n}");
                let first = certificate.links().first().map(|link| link.q().clone());
                assert_eq!(first, is_safe.then(|| number(n / 2)));
            }
            Err(Error::NotSafe { .. }) => assert!(verdicts[n] == Verdict::Prime && !is_safe, "{n}"),
            Err(error) => panic!("{n}: {error}"),
        }
    });
}

#[test]
#[ignore = "takes minutes"]
fn every_method_up_to_20000() {
    agree_up_to(20_000, &crate::support::METHODS);
}
