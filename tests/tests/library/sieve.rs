//! Every small n, by every method, against the sieve of Eratosthenes.

use aks_prover::{Certificate, Method, Note, Verdict};
use rayon::prelude::*;

use crate::support::{by, check, proof, prove_and_listen};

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
#[ignore = "takes minutes"]
fn every_method_up_to_20000() {
    agree_up_to(20_000, &crate::support::METHODS);
}
