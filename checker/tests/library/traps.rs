//! The format's "Traps for a checker". A checker that falls into one hangs, or runs out of memory.

use crate::{forge, interface::watch, support::*};
use aks_checker::{Error, Step::*};
use serde_json::json;

/// The largest integer of the format.
const HUGE: u64 = (1 << 53) - 1;

#[test]
fn a_power_is_measured_before_it_is_computed() {
    let long = "9".repeat(19_000);
    for (root, shown) in [
        ("0", "0"),
        ("1", "1"),
        ("2", "2"),
        (&long, "999999999999...999999999999 (19000 digits)"),
    ] {
        let power = forge::composite(9, json!({"kind": "power", "root": root, "exponent": HUGE}));
        let reason = format!("{shown}^{HUGE} is not n, or the exponent is below 2");
        assert_fails(&power, Witness, &reason);
    }
    let exponent = vector("valid/aks-31").with("/perfect_power/1/exponent", HUGE);
    let reason = format!("the next of the prime exponents is 3, not {HUGE}");
    assert_fails(&exponent, PerfectPower, &reason);
}

#[test]
fn the_search_for_an_order_ends_when_there_is_none() {
    let even = vector("valid/aks-2").with("/order/r", 1 << 20);
    assert_fails(&even, Order, "r = 1048576 is not coprime to n");
}

#[test]
fn the_claimed_r_is_tested_before_any_scan() {
    // n = 1 mod 3, and a scan from lg² n would be long.
    let n = format!("1{}", "0".repeat(300));
    let record = json!({"r": 3, "phi": 2, "order": 1, "powers": []});
    let json = vector("valid/aks-2").with("/n", n).with("/order", record);
    let (error, reports) = watch(&json, Order, usize::MAX);
    assert!(
        error
            .unwrap()
            .to_string()
            .contains("is 1, which is not above")
    );
    assert_eq!(reports.len(), 1);
}

#[test]
fn a_claimed_size_is_compared_before_it_is_used() {
    let (aks, kummer) = (vector("valid/aks-31"), vector("valid/kummer-32-bits"));
    for (valid, pointer, step, reason) in [
        (
            &aks,
            "/bound/count",
            Bound,
            "the count of congruences is 26",
        ),
        (&aks, "/gcd/0/count", Gcd, "the count of range is 28"),
        (&aks, "/order/order", Order, "the order of n mod 29 is 28"),
        (
            &kummer,
            "/bound/count",
            Bound,
            "the count of congruences is 4",
        ),
        (&kummer, "/bound/exponent", Bound, "the least w with"),
        (&kummer, "/bound/c", Bound, "k <= c < t"),
        (&kummer, "/bound/k", Bound, "k <= c < t"),
    ] {
        let flaw = flaw(&parse(&valid.with(pointer, HUGE)), step).unwrap();
        assert!(
            flaw.starts_with(reason) && flaw.contains(&HUGE.to_string()),
            "{flaw}"
        );
    }
}

#[test]
fn counts_have_64_bits() {
    let congruence = |a| json!({"a": a, "sha256": "0".repeat(64)});
    let wide = vector("valid/kummer-32-bits")
        .with("/order/r", 1 << 24)
        .with(
            "/congruences",
            (1..=256).map(congruence).collect::<Vec<_>>(),
        )
        .with(
            "/bound",
            json!({"count": 256, "c": 0, "k": 1, "exponent": 2365}),
        );
    let reason =
        "k <= c < t and k <= m must hold, but k = 1, c = 0, t = 16777216 and m = 4294967296";
    assert_fails(&wide, Bound, reason);
    // The work stops at n^w, far short of binomials with millions of factors.
    let large = wide.with("/bound/c", 1 << 23).with("/bound/k", 1 << 22);
    let (error, reports) = watch(&large, Bound, 10);
    assert_eq!((error, reports.len()), (None, 2));
}

#[test]
fn a_binomial_is_built_from_its_shorter_side() {
    let r = 1 << 20;
    let bound = json!({"count": 4, "c": r - 1, "k": 0, "exponent": 592});
    let json = vector("valid/kummer-32-bits")
        .with("/order/r", r)
        .with("/bound", bound);
    let (error, reports) = watch(&json, Bound, 10);
    assert!(error.unwrap().to_string().contains("too few"));
    assert_eq!(reports.len(), 1);
}

#[test]
fn not_zero_does_not_mean_a_unit() {
    // Mod 561, neither 5^280 − 1 = 66 nor the shift 33 is 0.
    let forged = forge::kummer(561, 2, &[-5, 1], &[33]);
    assert_eq!(forge::units(561, 2, &[-5, 1]), [[66]]);
    let reason = "the inverse times the product that it must invert is not 1";
    assert_fails(&forged, Order, reason);
    let reason = "the family shifts is not coprime to n: the gcd is 33";
    assert_fails(&forged, Gcd, reason);
}

#[test]
fn the_largest_ring_is_refused_before_it_is_allocated() {
    let (f, zeros) = ([1; 9], "0".repeat(64));
    let witness = json!({"kind": "congruence", "r": 1 << 24, "f": f, "a": 1, "sha256": zeros});
    let (error, reports) = watch(&forge::composite(u64::MAX, witness), Witness, 1);
    let error = error.unwrap();
    assert!(matches!(error, Error::Memory(..)) && reports.len() == 1);
    let message = "one congruence needs 18433 MiB of memory, and 4096 MiB are available";
    assert_eq!(error.to_string(), message);
}
