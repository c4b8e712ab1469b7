//! The conditions of `perfect_power`.

use crate::{forge, support::*};
use aks_checker::Step::PerfectPower;
use serde_json::json;

#[test]
fn the_exponents_are_the_primes_below_the_bit_length() {
    let valid = vector("valid/aks-31");
    let check = |list, reason| {
        assert_fails_only(&valid.with("/perfect_power", list), PerfectPower, reason);
    };
    let [square, cube, fourth, fifth] = [(2, "5"), (3, "3"), (4, "2"), (5, "1")]
        .map(|(exponent, root)| json!({"exponent": exponent, "root": root}));
    check(json!([]), "the number of prime exponents is 2, not 0");
    check(json!([square]), "the number of prime exponents is 2, not 1");
    let too_many = "the number of prime exponents is 2, not 3";
    check(json!([square, cube, fifth]), too_many);
    let next = |rest| format!("the next of the prime exponents is {rest}");
    let reasons = ["2, not 3", "3, not 2", "3, not 4"].map(next);
    check(json!([cube, square]), &reasons[0]);
    check(json!([square, square]), &reasons[1]);
    check(json!([square, fourth]), &reasons[2]);
}

#[test]
fn each_root_is_the_floor() {
    let valid = vector("valid/aks-31");
    for (i, exponent, root) in [(0, 2, 0), (0, 2, 4), (0, 2, 6), (1, 3, 2), (1, 3, 4)] {
        let wrong = valid.with(&format!("/perfect_power/{i}/root"), root.to_string());
        let reason =
            format!("n is not strictly between {root}^{exponent} and ({root} + 1)^{exponent}");
        assert_fails_only(&wrong, PerfectPower, &reason);
    }
}

#[test]
fn a_power_fails_with_the_root_on_either_side() {
    for (n, i, exponent, exact) in [(25, 0, 2, 5), (27, 1, 3, 3), (32, 2, 5, 2)] {
        for root in [exact, exact - 1] {
            let pointer = format!("/perfect_power/{i}/root");
            let power = forge::bernstein(n, 3, &[]).with(&pointer, root.to_string());
            let reason =
                format!("n is not strictly between {root}^{exponent} and ({root} + 1)^{exponent}");
            assert_fails(&power, PerfectPower, &reason);
        }
    }
}

#[test]
fn exactly_the_powers_fail() {
    for n in 2..260u64 {
        let is_power = (2..17u64).any(|root| (2..9).any(|e| root.pow(e) == n));
        let flaw = flaw(&parse(&forge::bernstein(n, 3, &[])), PerfectPower);
        assert_eq!(flaw.is_some(), is_power, "{n}");
    }
}
