//! A forger's search over all `pocklington` and `elliptic` links about small numbers. The checker
//! must agree with the model on each, and none with a prime q may hold for a composite.

use crate::forge::{self, elliptic, pocklington};
use crate::{link_model::link_holds, model::is_prime, support::*};
use aks_checker::{Certificate, Error, Flaw, Options, Selection, Step, audit};
use aks_schema::{Claim, Decimal, Descent, Link, Proof};
use serde_json::Value;
use std::collections::BTreeSet;

/// How links with a prime q have ended, each as "prime holds" or "composite WeakBase".
type Outcomes = BTreeSet<String>;

/// Builds the certificate in memory, which is several times quicker than parsing it.
pub(crate) fn descent(n: u64, link: Link, any_proof: &Certificate) -> Certificate {
    let mut last = any_proof.clone();
    last.n = link.q().clone();
    Certificate {
        n: n.to_string().parse().unwrap(),
        claim: Claim::Prime(Proof::Descent(Descent::new(vec![link], last).unwrap())),
    }
}

fn typed(link: &Value) -> Link {
    let at = |key: &str| -> Decimal { link[key].as_str().unwrap().parse().unwrap() };
    if link["kind"] == "pocklington" {
        let [q, base] = ["q", "base"].map(at);
        Link::Pocklington { q, base }
    } else {
        let [q, a, b, x, y] = ["q", "a", "b", "x", "y"].map(at);
        Link::Elliptic { q, a, b, x, y }
    }
}

fn search(links: impl Iterator<Item = (u64, u64, Value)>) -> Outcomes {
    let (any_proof, selection) = (parse(&forge::aks(2)), Selection::steps(&[Step::Links]));
    let mut outcomes = Outcomes::new();
    for (n, q, link) in links {
        let result = audit(
            &descent(n, typed(&link), &any_proof),
            &selection,
            &Options::default(),
        );
        assert_eq!(result.is_ok(), link_holds(&n.into(), &link), "{n}: {link}");
        let outcome = match result.map_err(|failure| failure.error) {
            Ok(_) => "holds".to_owned(),
            Err(Error::Invalid(Step::Links, Flaw::Link(0, flaw))) => format!("{flaw:?}"),
            Err(other) => panic!("{n}: {link}: {other}"),
        };
        if is_prime(q) {
            assert!(is_prime(n) || outcome != "holds", "forged: {n}: {link}");
            let kind = if is_prime(n) { "prime" } else { "composite" };
            outcomes.insert(format!("{kind} {}", outcome.split('(').next().unwrap()));
        }
    }
    outcomes
}

/// The search is sharp: it proves primes, and its composites come as far as the last conditions.
#[track_caller]
fn assert_reached(outcomes: &Outcomes, flaws: &[&str]) {
    assert!(outcomes.contains("prime holds"));
    for flaw in flaws {
        assert!(outcomes.contains(&format!("composite {flaw}")), "{flaw}");
    }
}

/// Every base and every q.
fn all_pocklington_links(end: u64) {
    let pairs = (3..end).flat_map(|n| (2..n).map(move |q| (n, q)));
    let links = pairs.flat_map(|(n, q)| (0..n).map(move |base| (n, q, pocklington(q, base))));
    assert_reached(
        &search(links),
        &["SmallFactor", "NotDivisor", "Fermat", "WeakBase"],
    );
}

/// Every point on every curve, with each q that is wanted.
fn all_elliptic_links(numbers: impl IntoIterator<Item = u64>, wanted: fn(u64) -> bool) {
    let orders = |n| (2..n).filter(|&q| wanted(q)).map(move |q| (n, q));
    let links = numbers.into_iter().flat_map(orders).flat_map(|(n, q)| {
        (0..n * n * n).map(move |i| {
            let (a, x, y) = (i % n, i / n % n, i / n / n);
            let b = (y * y + (n - x) * (x * x + a)) % n;
            (n, q, elliptic(q, [a, b, x, y]))
        })
    });
    assert_reached(
        &search(links),
        &["SmallOrder", "Singular", "Denominator", "WrongOrder"],
    );
}

#[test]
fn no_pocklington_link_proves_a_composite() {
    all_pocklington_links(40);
}

#[test]
fn no_elliptic_link_proves_a_composite() {
    all_elliptic_links([9, 13, 14, 25], |q| q >= 11 && is_prime(q));
}

#[test]
#[ignore = "takes a few minutes"]
fn no_link_proves_a_composite_in_a_long_search() {
    all_pocklington_links(200);
    all_elliptic_links((3..=25).chain([35]), |_| true);
    all_elliptic_links([37, 49, 55], is_prime);
}
