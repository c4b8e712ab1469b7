//! The conditions of `order`.

use crate::{forge, model, support::*};
use aks_checker::Step::Order;
use serde_json::{Value, json};

/// A valid certificate whose order record is r = 29, φ = 28, order 28, residues 28 and 16.
fn both_methods() -> [Value; 2] {
    let valid = [vector("valid/aks-31"), forge::bernstein(31, 29, &[2, 3, 4])];
    valid.iter().for_each(assert_valid);
    valid
}

#[test]
fn each_field_of_the_record_is_true() {
    for valid in both_methods() {
        for (field, value, reason) in [
            ("phi", 27, "phi(29) is 28, not 27"),
            ("order", 56, "the order of n mod 29 is 28, not 56"),
            ("order", 0, "the order of n mod 29 is 28, not 0"),
            (
                "powers/0/prime",
                4,
                "the next of the primes of the order is 2, not 4",
            ),
            (
                "powers/1/prime",
                0,
                "the next of the primes of the order is 7, not 0",
            ),
            (
                "powers/0/residue",
                1,
                "the next of the residues is 28, not 1",
            ),
            (
                "powers/1/residue",
                45,
                "the next of the residues is 16, not 45",
            ),
        ] {
            let wrong = valid.with(&format!("/order/{field}"), value);
            assert_fails_only(&wrong, Order, reason);
        }
        let short = valid.with_list("/order/powers", Vec::pop);
        let reason = "the number of primes of the order is 2, not 1";
        assert_fails_only(&short, Order, reason);
        let turned = valid.with_list("/order/powers", |list| list.reverse());
        let reason = "the next of the primes of the order is 2, not 7";
        assert_fails_only(&turned, Order, reason);
    }
}

#[test]
fn r_is_coprime_to_n() {
    let reason = "r = 31 is not coprime to n";
    assert_fails_only(&forge::aks_with_r(31, 31), Order, reason);
    assert_fails_only(&forge::bernstein(31, 31, &[2, 3, 4, 5]), Order, reason);
}

#[test]
fn aks_needs_an_order_above_log_squared() {
    let reason = "the order of n mod 23 is 11, which is not above floor(lg^2 n) = 24";
    assert_fails_only(&forge::aks_with_r(31, 23), Order, reason);
    let reason = "the order of n mod 4 is 2, which is not above floor(lg^2 n) = 2";
    assert_fails_only(&forge::aks_with_r(3, 4), Order, reason);
}

#[test]
fn aks_needs_the_least_r() {
    let later = forge::aks_with_r(31, 47);
    assert_fails_only(&later, Order, "the least suitable r is 29, not 47");
}

#[test]
fn aks_accepts_one_r_for_each_n() {
    for n in 2..24 {
        let least = forge::aks(n)["order"]["r"].as_u64().unwrap();
        for r in 2..least + 8 {
            let record = forge::bernstein(n, r, &[])["order"].clone();
            let about_n = vector("valid/aks-2").with("/n", n.to_string());
            let flaw = flaw(&parse(&about_n.with("/order", record)), Order);
            assert_eq!(flaw.is_none(), r == least, "n = {n}, r = {r}: {flaw:?}");
        }
    }
}

#[test]
fn bernstein_needs_r_above_2() {
    // No S meets the bound with r = 2, as t = 1.
    let two = forge::bernstein(31, 2, &[2]);
    assert_fails(&two, Order, "r is 2, and must be at least 3");
    assert_passes(&forge::bernstein(29, 3, &[2]), Order);
}

#[test]
fn bernstein_needs_a_primitive_root() {
    let shifts = [2, 3, 4, 5];
    let reason = "the order of n mod 23 is 11, and must be r - 1";
    assert_fails_only(&forge::bernstein(31, 23, &shifts), Order, reason);
    // 37 generates the units mod 25, but they are only 20.
    let reason = "the order of n mod 25 is 20, and must be r - 1";
    assert_fails_only(&forge::bernstein(37, 25, &shifts), Order, reason);
}

#[test]
fn kummer_needs_r_to_divide_the_group_order() {
    let reason = "r = 36 does not divide n^1 - 1";
    assert_fails_only(&forge::kummer(31, 36, &[-3, 1], &[1]), Order, reason);
    let reason = "r = 54 does not divide n^2 - 1";
    assert_fails_only(&forge::kummer(31, 54, &[12, 1, 1], &[1]), Order, reason);
}

#[test]
fn kummer_lists_the_primes_of_r() {
    let valid = forge::kummer(31, 30, &[-3, 1], &[1]);
    assert_valid(&valid);
    for (primes, reason) in [
        (json!([]), "the number of primes of r is 3, not 0"),
        (json!([2, 15]), "the number of primes of r is 3, not 2"),
        (json!([2, 3, 5, 5]), "the number of primes of r is 3, not 4"),
        (json!([2, 5, 3]), "the next of the primes of r is 3, not 5"),
        (json!([2, 3, 0]), "the next of the primes of r is 5, not 0"),
    ] {
        assert_fails_only(&valid.with("/order/primes", primes), Order, reason);
    }
}

/// Only a composite can break this. These two meet the step's other conditions.
#[test]
fn kummer_needs_y_to_the_n_to_be_a_root_of_f() {
    for (n, r, f) in [(35, 2, [-3, 1, 1]), (65, 3, [1, 4, 1])] {
        let reason = "f(y^n) is not 0 modulo n and f";
        assert_fails(&forge::kummer(n, r, &f, &[1]), Order, reason);
    }
}

#[test]
fn kummer_needs_y_to_be_a_root_of_unity() {
    let reason = "y^(n^1 - 1) is not 1 modulo n and f";
    assert_fails_only(&forge::kummer(31, 30, &[0, 1], &[1]), Order, reason);
    assert_fails_only(&forge::kummer(31, 30, &[-31, 1], &[1]), Order, reason);
}

const NO_INVERSE: &str = "the inverse times the product that it must invert is not 1";

#[test]
fn kummer_needs_d_entries_in_the_inverse() {
    let valid = forge::kummer(31, 30, &[-3, 1], &[1]);
    let padded = valid.with_list("/order/inverse", |list| list.push("0".into()));
    assert_fails_only(&padded, Order, "the length of the inverse is 1, not 2");
    let empty = valid.with_list("/order/inverse", Vec::clear);
    assert_fails_only(&empty, Order, "the length of the inverse is 1, not 0");
}

#[test]
fn kummer_inverts_every_factor() {
    for name in ["valid/kummer-degree-3", "valid/kummer-degree-4"] {
        let valid = vector(name);
        let n = valid["n"].as_str().unwrap().parse().unwrap();
        let f: Vec<i64> = serde_json::from_value(valid["order"]["f"].clone()).unwrap();
        let units = forge::units(n, valid["order"]["r"].as_u64().unwrap(), &f);
        assert_eq!(
            forge::inverse_of_product(n, &f, &units),
            valid["order"]["inverse"]
        );
        for left_out in 0..units.len() {
            let others = [&units[..left_out], &units[left_out + 1..]].concat();
            let wrong = valid.with("/order/inverse", forge::inverse_of_product(n, &f, &others));
            assert_fails(&wrong, Order, NO_INVERSE);
        }
    }
}

#[test]
fn kummer_needs_y_to_be_no_power() {
    for q in [2, 3, 5] {
        let f = [-(model::power_mod(3, q, 31) as i64), 1];
        assert_fails_only(&forge::kummer(31, 30, &f, &[1]), Order, NO_INVERSE);
    }
}

#[test]
fn kummer_needs_distinct_conjugates() {
    // (y − 3)(y − 11). Its roots are no cubes or fifth powers mod 31, but y^n = y.
    assert_fails(
        &forge::kummer(31, 15, &[33, -14, 1], &[1]),
        Order,
        NO_INVERSE,
    );
}
