//! The conditions of `bound`.

use crate::{forge, model, support::*};
use aks_checker::Step::Bound;
use dashu_int::UBig;
use serde_json::{Value, json};

#[test]
fn the_record_of_aks_is_true() {
    let valid = vector("valid/aks-31");
    for (field, value, reason) in [
        ("log_squared", 23, "floor(lg^2 n) is 24, not 23"),
        ("log_squared", 25, "floor(lg^2 n) is 24, not 25"),
        ("count", 25, "the count of congruences is 26, not 25"),
        ("count", 27, "the count of congruences is 26, not 27"),
    ] {
        let wrong = valid.with(&format!("/bound/{field}"), value);
        assert_fails_only(&wrong, Bound, reason);
    }
}

#[test]
fn aks_needs_every_a_up_to_the_count() {
    let valid = vector("valid/aks-31");
    let short = valid.with_list("/congruences", Vec::pop);
    assert_fails_only(&short, Bound, "the number of values of a is 26, not 25");
    let long = valid.with_list("/congruences", |list| list.push(list[0].clone()));
    assert_fails_only(&long, Bound, "the number of values of a is 26, not 27");
    let repeated = valid.with("/congruences/25", valid["congruences"][0].clone());
    assert_fails_only(&repeated, Bound, "the next of the values of a is 26, not 1");
}

#[test]
fn aks_has_no_congruences_exactly_when_n_is_at_most_r() {
    for (r, count) in [(30, 14), (31, 0), (32, 0)] {
        let certificate = forge::aks_with_r(31, r);
        assert_eq!(certificate["bound"]["count"], count);
        assert_passes(&certificate, Bound);
    }
}

#[test]
fn aks_takes_phi_from_r_and_not_from_the_record() {
    assert_passes(&vector("valid/aks-31").with("/order/phi", 1), Bound);
}

/// Each pair of n lies on the two sides of a boundary, too near it for any float.
#[test]
fn both_floors_are_exact() {
    let about = |n: &UBig| vector("valid/aks-2").with("/n", n.to_string());
    // ⌊2^√20000⌋, and a power of 2, whose logarithm is an integer.
    let irrational: UBig = "3733105425785063063976596069291107074917893"
        .parse()
        .unwrap();
    for (below, square) in [(irrational, 20_000), ((UBig::ONE << 300) - 1u8, 90_000)] {
        for (n, floor) in [(&below + 1u8, square), (below, square - 1)] {
            let reason = format!("floor(lg^2 n) is {floor}, not 1");
            assert_fails(&about(&n), Bound, &reason);
        }
    }
    // ⌊2^(1000/√96)⌋, with φ(97) = 96.
    let below: UBig = "5293528760925583428508069658959".parse().unwrap();
    for (n, count) in [(&below + 1u8, 1000), (below, 999)] {
        let certificate = about(&n)
            .with("/order/r", 97)
            .with("/bound/log_squared", 10_416);
        let reason = format!("the count of congruences is {count}, not 0");
        assert_fails(&certificate, Bound, &reason);
    }
}

fn both_methods() -> [Value; 2] {
    let bernstein = forge::bernstein(31, 29, &[2, 3, 4]);
    [bernstein, forge::kummer(31, 10, &[-3, 1], &[1, 3, 9])]
}

#[test]
fn the_count_is_the_length_of_s() {
    for valid in both_methods() {
        let reason = "the count of congruences is 3, not 4";
        assert_fails_only(&valid.with("/bound/count", 4), Bound, reason);
    }
}

#[test]
fn s_is_not_empty() {
    let bernstein = forge::bernstein(31, 29, &[]);
    for empty in [bernstein, forge::kummer(31, 10, &[-3, 1], &[])] {
        assert_fails_only(&empty, Bound, "there are no congruences");
    }
}

#[test]
fn s_increases_strictly() {
    let reason = "the values of a must increase, but 4 is followed by 3";
    assert_fails_only(&forge::bernstein(31, 29, &[2, 4, 3]), Bound, reason);
    let reason = "the values of a must increase, but 3 is followed by 1";
    assert_fails_only(&forge::kummer(31, 10, &[-3, 1], &[3, 1, 9]), Bound, reason);
    let reason = "the values of a must increase, but 3 is followed by 3";
    assert_fails(&forge::bernstein(31, 29, &[2, 3, 3]), Bound, reason);
}

/// A certificate for this step alone: `bernstein` if d is 0, and otherwise `kummer`.
fn counting(n: &UBig, [r, d, s]: [u64; 3], [c, k, w]: [u64; 3]) -> Value {
    let mut json = match d {
        0 => vector("invalid/bernstein-5173601"),
        _ => vector("invalid/kummer-2047")
            .with("/order/f", vec![1; d as usize + 1])
            .with("/order/inverse", json!([])),
    };
    let congruence = |a| json!({"a": a, "sha256": "0".repeat(64)});
    json["n"] = n.to_string().into();
    json["order"]["r"] = r.into();
    json["gcd"] = json!([]);
    json["bound"] = json!({"count": s, "c": c, "k": k, "exponent": w});
    json["congruences"] = (1..=s).map(congruence).collect();
    json
}

#[test]
fn the_exponent_is_the_least() {
    for (r, d, g, w) in [
        (2, 0, 1, 1),
        (2, 1, 2, 1),
        (4, 0, 3, 1),
        (5, 0, 4, 2),
        (9, 3, 27, 3),
        (14, 2, 28, 4),
        (1 << 24, 8, 1 << 27, 6689),
    ] {
        for claimed in [w - 1, w + 1] {
            let wrong = counting(&2u8.into(), [r, d, 1], [0, 0, claimed]);
            let reason = format!("the least w with 3 w^2 >= {g} is {w}, not {claimed}");
            assert_fails(&wrong, Bound, &reason);
        }
    }
}

#[test]
fn c_and_k_are_in_range() {
    let [bernstein, kummer] = both_methods();
    for (valid, c, k, t, m) in [
        (&bernstein, 4, 5, 28, 6),
        (&bernstein, 28, 5, 28, 6),
        (&bernstein, 14, 7, 28, 6),
        (&kummer, 4, 5, 10, 30),
        (&kummer, 10, 5, 10, 30),
    ] {
        let wrong = valid.with("/bound/c", c).with("/bound/k", k);
        let rule = "k <= c < t and k <= m must hold";
        let reason = format!("{rule}, but k = {k}, c = {c}, t = {t} and m = {m}");
        assert_fails_only(&wrong, Bound, &reason);
    }
}

fn too_few(w: u64) -> String {
    format!("the congruences are too few: the product of the binomials is below n^{w}")
}

#[test]
fn the_binomials_reach_the_power() {
    assert_fails_only(&forge::bernstein(31, 29, &[2]), Bound, &too_few(4));
    assert_fails_only(&forge::kummer(31, 5, &[-3, 1], &[1]), Bound, &too_few(2));
}

/// The largest n that the binomials allow passes, and the next one fails.
fn assert_sharp([r, d, s]: [u64; 3], c: u64, k: u64) {
    let (m, t, g) = match d {
        0 => (2 * s, r - 1, r - 1),
        _ => (r * s, r, r * d),
    };
    let w = forge::exponent(g);
    let largest = model::binomials(m, t, c, k).nth_root(w as usize);
    if largest > UBig::ONE {
        assert_passes(&counting(&largest, [r, d, s], [c, k, w]), Bound);
    }
    let next = counting(&(largest + 1u8), [r, d, s], [c, k, w]);
    assert_fails(&next, Bound, &too_few(w));
}

/// With w = 1, as in the first two, the two sides are equal for the largest n.
#[test]
fn the_comparison_is_exact_for_every_c_and_k() {
    for (sizes, m, t) in [
        ([4, 0, 5], 10, 3),
        ([3, 1, 7], 21, 3),
        ([11, 0, 3], 6, 10),
        ([6, 2, 4], 24, 6),
    ] {
        for c in 0..t {
            (0..=c.min(m)).for_each(|k| assert_sharp(sizes, c, k));
        }
    }
}

/// A binomial is built 16,384 factors at a time.
#[test]
fn the_comparison_is_exact_for_long_binomials() {
    assert_sharp([16_900, 1, 1], 20, 10);
}
