//! The conditions of `gcd`.

use crate::{forge, support::*};
use aks_checker::Step::Gcd;
use serde_json::Value;

fn bernstein(shifts: &[u64]) -> Value {
    forge::bernstein(31, 29, shifts)
}

fn kummer(shifts: &[u64]) -> Value {
    forge::kummer(31, 10, &[-3, 1], shifts)
}

#[test]
fn each_field_of_each_record_is_true() {
    for valid in [forge::aks(31), bernstein(&[2, 3, 4]), kummer(&[1, 3, 9])] {
        assert_valid(&valid);
        for (i, record) in valid["gcd"].as_array().unwrap().iter().enumerate() {
            let check = |field, value: Value, reason: String| {
                let wrong = valid.with(&format!("/gcd/{i}/{field}"), value);
                assert_fails_only(&wrong, Gcd, &reason);
            };
            let [of, product] = ["of", "product"].map(|key| record[key].as_str().unwrap());
            let other = if of == "range" { "shifts" } else { "range" };
            check(
                "of",
                other.into(),
                format!("the family is {of}, not {other}"),
            );
            let reason = format!("the count of {of} is {}, not 99", record["count"]);
            check("count", 99.into(), reason);
            let reason = format!("the product of {of} is {product}, not 0");
            check("product", "0".into(), reason);
            let reason = format!("the gcd of n and {of} is 1, not 31");
            check("gcd", "31".into(), reason);
        }
    }
}

#[test]
fn the_families_are_those_of_the_method_in_order() {
    let valid = bernstein(&[2, 3, 4]);
    let short = valid.with_list("/gcd", Vec::pop);
    assert_fails_only(&short, Gcd, "the number of families is 2, not 1");
    let long = valid.with_list("/gcd", |list| list.push(list[1].clone()));
    assert_fails_only(&long, Gcd, "the number of families is 2, not 3");
    let turned = valid.with_list("/gcd", |list| list.reverse());
    assert_fails_only(&turned, Gcd, "the family is differences, not products");
}

fn shares(family: &str, gcd: u64) -> String {
    format!("the family {family} is not coprime to n: the gcd is {gcd}")
}

#[test]
fn the_range_is_coprime_to_n() {
    // As 15 ≤ r there are no congruences: this step is all that the theorem has.
    assert_fails(&forge::aks(15), Gcd, &shares("range", 15));
    assert_fails(&forge::aks_with_r(77, 7), Gcd, &shares("range", 7));
    assert_passes(&forge::aks_with_r(77, 6), Gcd);
    assert_fails(&forge::aks_with_r(34, 2), Gcd, &shares("range", 2));
}

#[test]
fn a_true_gcd_above_1_is_no_excuse() {
    let honest = forge::aks_with_r(77, 7).with("/gcd/0/gcd", "7");
    assert_fails(&honest, Gcd, &shares("range", 7));
}

#[test]
fn the_differences_are_coprime_to_n() {
    assert_fails_only(&bernstein(&[2, 3, 33]), Gcd, &shares("differences", 31));
}

#[test]
fn the_products_are_coprime_to_n() {
    for shifts in [[2, 3, 16], [1, 2, 3], [2, 3, 30]] {
        assert_fails_only(&bernstein(&shifts), Gcd, &shares("products", 31));
    }
}

#[test]
fn each_a_of_bernstein_passes_fermats_test() {
    assert_fails_only(&bernstein(&[2, 3, 31]), Gcd, "31^(n - 1) is not 1 mod n");
    // 341 = 11·31 is a pseudoprime to base 2, but not to base 3.
    assert_passes(&forge::bernstein(341, 3, &[2]), Gcd);
    let reason = "3^(n - 1) is not 1 mod n";
    assert_fails(&forge::bernstein(341, 3, &[2, 3]), Gcd, reason);
}

#[test]
fn the_shifts_are_coprime_to_n() {
    assert_fails_only(&kummer(&[1, 3, 31]), Gcd, &shares("shifts", 31));
}

#[test]
fn the_power_differences_are_coprime_to_n() {
    let reason = shares("power_differences", 31);
    assert_fails_only(&kummer(&[1, 3, 30]), Gcd, &reason);
}

#[test]
fn pairs_go_by_position_and_not_by_size() {
    assert_passes(&bernstein(&[4, 2, 3, 5]), Gcd);
    assert_passes(&bernstein(&[3, 2]), Gcd);
    assert_passes(&kummer(&[3, 1]), Gcd);
}

#[test]
fn no_members_have_the_product_1() {
    assert_passes(&bernstein(&[]), Gcd);
    assert_passes(&kummer(&[]), Gcd);
}
