//! The conditions of a `lucas` link.

use crate::forge::{self, lucas};
use crate::links::{alone, assert_link_fails};
use crate::{interface::watch, support::*};
use aks_checker::Step::Links;
use dashu_int::UBig;
use serde_json::Value;

const LARGE: &str = "F is above N + 1";
const SMALL: &str = "F is too small: (F - 1)^2 is not above N";
const NO_PERIOD: &str = "V_F is not 2 mod N";
const WEAK: &str =
    "V_(F/l) - 2 is not coprime to N for some prime l of F: the gcd of their product";

#[test]
fn each_forged_vector_fails_for_its_reason() {
    for (name, reason) in [
        ("composite-factor", "the listed factor 15 is not prime"),
        ("exponent-0", "the exponent of "),
        ("half-the-order", WEAK),
        ("huge-exponent", LARGE),
        ("large-order", LARGE),
        ("no-unit", WEAK),
        ("not-reduced", "trace is not below N"),
        ("q-is-n", "q is not between 2 and N - 1"),
        ("repeated-prime", "the primes must increase, but 2 is not"),
        ("small-order", SMALL),
        ("square", SMALL),
        ("square-factor", "the listed factor 4293001441 is not prime"),
        ("unsorted", "the primes must increase"),
        ("weak-at-factor", WEAK),
        ("weak-at-q", WEAK),
        ("wrong-order", NO_PERIOD),
    ] {
        let flaw = flaw(&parse(&vector(&format!("lucas/invalid/{name}"))), Links).unwrap();
        assert!(flaw.contains(reason), "{name}: {flaw}");
    }
}

#[test]
fn f_may_be_n_plus_1_and_no_more() {
    assert_passes(&alone(31, lucas(2, &[(2, 4)], 4)), Links);
    assert_link_fails(30, lucas(2, &[(2, 4)], 4), LARGE);
    assert_link_fails(31, lucas(2, &[(2, 4), (3, 1)], 4), LARGE);
    assert_link_fails(31, lucas(2, &[(4_294_967_291, (1 << 53) - 1)], 4), LARGE);
}

#[test]
fn the_bound_on_f_is_strict() {
    // The trace 0 has the period 4 modulo any N.
    assert_passes(&alone(7, lucas(2, &[(2, 1)], 0)), Links);
    assert_link_fails(9, lucas(2, &[(2, 1)], 0), SMALL);
}

#[test]
fn the_trace_is_below_n() {
    assert_link_fails(7, lucas(2, &[(2, 1)], 7), "trace is not below N");
}

#[test]
fn zero_and_one_are_no_primes() {
    for prime in [0, 1] {
        let reason = format!("the listed factor {prime} is not prime");
        assert_link_fails(31, lucas(2, &[(prime, 1), (2, 4)], 4), &reason);
    }
}

#[test]
fn n_may_be_even() {
    // The trace −1 has the period 3. Only the rest of the descent can tell that 9 is no prime.
    assert_passes(&alone(10, lucas(9, &[], 9)), Links);
    assert_link_fails(12, lucas(9, &[], 11), &format!("{WEAK} is 3"));
}

/// V_k, by the sequence's own rule.
fn term(trace: &UBig, k: u64, n: &UBig) -> UBig {
    let start = (UBig::from(2u8), trace.clone());
    let step = |(v, next): (UBig, UBig), _| (next.clone(), (trace * next + n - v) % n);
    (0..k).fold(start, step).0
}

#[test]
fn every_prime_of_a_long_list_is_tried() {
    let valid = vector("lucas/valid/primorial-89");
    let number = |text: &Value| text.as_str().unwrap().parse::<UBig>().unwrap();
    let (n, link) = (number(&valid["n"]), &valid["links"][0]);
    let factors = link["factors"].as_array().unwrap();
    assert!(factors.len() > 8);
    let primes = factors.iter().map(|x| x["prime"].as_u64().unwrap());
    for prime in primes.chain([number(&link["q"]).try_into().unwrap()]) {
        let weak = term(&number(&link["trace"]), prime, &n).to_string();
        let flaw = flaw(&parse(&valid.with("/links/0/trace", weak)), Links).unwrap();
        assert!(flaw.contains(WEAK), "{prime}: {flaw}");
    }
}

#[test]
fn a_long_q_is_gone_through_once() {
    let valid = vector("lucas/valid/large-q");
    let bits = |text: &Value| text.as_str().unwrap().len() * 10 / 3;
    let reports = watch(&valid, Links, usize::MAX).1.len();
    let most: usize = (valid["links"].as_array().unwrap().iter())
        .map(|link| bits(&link["q"]) + 200)
        .sum();
    assert!(reports < most, "{reports} reports, {most} bits");
}

#[test]
fn it_may_show_a_safe_prime() {
    let certificate = parse(&forge::descent(23, &[lucas(11, &[], 4)], forge::aks(11)));
    let proved = aks_checker::check(&certificate, &Default::default()).unwrap();
    assert!(proved.is_safe_prime());
}

/// The Lucas–Lehmer test of the largest Mersenne prime within the limits.
#[test]
#[ignore = "takes a quarter of a minute"]
fn a_mersenne_prime_of_44497_bits_is_proved() {
    let n = (UBig::ONE << 44_497) - 1u8;
    let link = lucas(2, &[(2, 44_496)], 4);
    assert_valid(&forge::descent(n, &[link], forge::aks(2)));
}
