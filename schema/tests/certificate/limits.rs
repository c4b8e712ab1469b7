//! Each limit, at its value and one past it. The figures are the format's, not the crate's constants.

use aks_schema::Error;
use num_bigint::BigUint;

use crate::{AKS, BERNSTEIN, CONGRUENCE, ELLIPTIC, FACTOR, KUMMER, POCKLINGTON, POWER, STRONG};
use crate::{LUCAS, PERIODS, accepted, assert_breach, edited, refusal, string, text};

#[track_caller]
fn assert_past(text: &str, what: &'static str, value: u64, limit: u64) {
    assert_eq!(refusal(text), Error::Limit { what, value, limit });
}

/// `with` gives the text of a certificate in which the measured size has a given value.
#[track_caller]
fn assert_limit(what: &'static str, limit: u64, with: impl Fn(u64) -> String) {
    accepted(&with(limit));
    assert_past(&with(limit + 1), what, limit + 1, limit);
}

fn least_of(bits: u64) -> String {
    string(BigUint::from(1u8) << (bits - 1))
}

fn greatest_of(bits: u64) -> String {
    string((BigUint::from(1u8) << bits) - 1u8)
}

fn list(item: &str, count: u64) -> String {
    format!("[{}]", vec![item; count as usize].join(","))
}

/// A `kummer` proof and a witness, each with a ring of this size.
fn rings(bits: u64, r: u64, d: u64) -> [String; 2] {
    let (n, r, f) = (greatest_of(bits), r.to_string(), list("1", d + 1));
    let witness = [("n", &*n), ("witness.r", &r), ("witness.f", &f)];
    let proof = [("n", &*n), ("order.r", &r), ("order.f", &f)];
    let reduced = [("order.inverse", "[]"), ("gcd", "[]")];
    [
        edited(CONGRUENCE, &witness),
        edited(KUMMER, &[&proof[..], &reduced].concat()),
    ]
}

#[test]
fn the_text() {
    let whole = text(FACTOR);
    assert_limit("the size of the text in bytes", 1 << 26, |bytes| {
        whole.clone() + &" ".repeat(bytes as usize - whole.len())
    });
}

#[test]
fn bits_of_a_composite() {
    for name in [POWER, FACTOR, STRONG, CONGRUENCE] {
        accepted(&edited(name, &[("n", &greatest_of(65_536))]));
        let text = edited(name, &[("n", &least_of(65_537))]);
        assert_past(&text, "bits(n) for a composite verdict", 65_537, 65_536);
    }
}

#[test]
fn bits_of_a_prime() {
    let proofs = [AKS, BERNSTEIN, KUMMER].map(|name| (name, "n"));
    for (name, place) in proofs.into_iter().chain([(ELLIPTIC, "last.n")]) {
        accepted(&edited(name, &[(place, &greatest_of(8_192))]));
        for bits in [8_193, 8_255, 8_256, 8_257] {
            for n in [least_of(bits), greatest_of(bits)] {
                let text = edited(name, &[(place, &n)]);
                assert_past(&text, "bits(n) for a prime verdict", bits, 8_192);
            }
        }
    }
}

#[test]
fn bits_of_a_descent_and_of_periods() {
    for (name, what, limit) in [
        (ELLIPTIC, "bits(n) for a descent", 65_536),
        (LUCAS, "bits(n) for a descent", 65_536),
        (PERIODS, "bits(n) for the method periods", 512),
    ] {
        for n in [least_of, greatest_of] {
            assert_limit(what, limit, |bits| edited(name, &[("n", &n(bits))]));
        }
    }
}

#[test]
fn the_degree_for_periods() {
    let n = greatest_of(512);
    assert_limit("the degree d of f", 2_048, |d| {
        edited(PERIODS, &[("n", &n), ("order.f", &list("\"1\"", d + 1))])
    });
}

#[test]
fn the_count_of_factors_in_all_links_together() {
    let link = |count| {
        let factors = list(r#"{"prime":2,"exponent":1}"#, count);
        format!(r#"{{"kind":"lucas","q":"2","factors":{factors},"trace":"4"}}"#)
    };
    for first in [0, 5_000] {
        assert_limit("the count of factors in the links", 8_192, |count| {
            let links = format!("[{},{}]", link(first), link(count - first));
            edited(LUCAS, &[("links", &links)])
        });
    }
}

#[test]
fn each_prime_in_a_link() {
    assert_limit("a prime in a link", (1 << 32) - 1, |prime| {
        edited(LUCAS, &[("links[0].factors[0].prime", &prime.to_string())])
    });
}

#[test]
fn the_count_of_links() {
    let link = r#"{"kind":"pocklington","q":"2","base":"2"}"#;
    assert_limit("the count of links", 4_096, |count| {
        edited(POCKLINGTON, &[("links", &list(link, count))])
    });
}

#[test]
fn bits_of_the_numbers_in_a_link() {
    let elliptic = ["q", "a", "b", "x", "y"].map(|key| (ELLIPTIC, format!("links[0].{key}")));
    let pocklington = ["q", "base"].map(|key| (POCKLINGTON, format!("links[1].{key}")));
    let lucas = ["q", "trace"].map(|key| (LUCAS, format!("links[0].{key}")));
    for (name, place) in elliptic.into_iter().chain(pocklington).chain(lucas) {
        for number in [least_of, greatest_of] {
            assert_limit("the count of bits in a number of a link", 65_536, |bits| {
                edited(name, &[(&place, &number(bits))])
            });
        }
    }
}

#[test]
fn r() {
    let proofs = [AKS, BERNSTEIN, KUMMER].map(|name| (name, "order.r"));
    for (name, place) in proofs.into_iter().chain([(CONGRUENCE, "witness.r")]) {
        assert_limit("r", 1 << 24, |r| edited(name, &[(place, &r.to_string())]));
    }
}

#[test]
fn the_degree() {
    for kind in 0..2 {
        assert_limit("the degree d of f", 64, |d| rings(32, 2, d)[kind].clone());
    }
}

#[test]
fn the_degree_times_the_bits() {
    for (bits, d) in [(1_024, 64), (4_096, 16), (7_281, 9)] {
        for (within, past) in rings(bits, 2, d).iter().zip(rings(bits + 1, 2, d)) {
            accepted(within);
            assert_past(&past, "d * bits(n)", d * (bits + 1), 1 << 16);
        }
    }
}

#[test]
fn the_coefficients_of_f() {
    for (name, place) in [
        (KUMMER, "order.f[0]"),
        (KUMMER, "order.f[2]"),
        (CONGRUENCE, "witness.f[0]"),
    ] {
        for sign in ["", "-"] {
            assert_limit("the size of a coefficient of f", (1 << 31) - 1, |size| {
                edited(name, &[(place, &format!("{sign}{size}"))])
            });
        }
    }
}

#[test]
fn the_count_of_congruences() {
    let congruence = format!(r#"{{"a":1,"sha256":"{}"}}"#, "0".repeat(64));
    // One for each prime below 8,192, so that this is the most values that a proof can have.
    let roots = list(r#"{"exponent":2,"root":"1"}"#, 1_028);
    for (name, limit) in [
        (AKS, 1 << 17),
        (BERNSTEIN, 1 << 14),
        (KUMMER, 1 << 14),
        (PERIODS, 1 << 14),
    ] {
        assert_limit("the count s of congruences", limit, |s| {
            let congruences = list(&congruence, s);
            let edits = [("perfect_power", &*roots), ("congruences", &congruences)];
            edited(name, &edits)
        });
    }
}

#[test]
fn each_a() {
    for (name, place) in [
        (AKS, "congruences[25].a"),
        (BERNSTEIN, "congruences[1].a"),
        (KUMMER, "congruences[0].a"),
        (PERIODS, "congruences[0].a"),
        (CONGRUENCE, "witness.a"),
    ] {
        assert_limit("a", (1 << 32) - 1, |a| {
            edited(name, &[(place, &a.to_string())])
        });
    }
}

#[test]
fn the_size_of_the_ring() {
    let what = "r * d * max(64, bits(n))";
    for (bits, r, d) in [
        (2, 1 << 23, 16),
        (64, 1 << 23, 16),
        (65, 8_259_552, 16),
        (8_192, 1 << 20, 1),
    ] {
        for (within, past) in rings(bits, r, d).iter().zip(rings(bits, r + 1, d)) {
            accepted(within);
            assert_past(&past, what, (r + 1) * d * bits.max(64), 1 << 33);
        }
    }
    for name in [AKS, BERNSTEIN] {
        let with = |bits| edited(name, &[("n", &least_of(bits)), ("order.r", "16777216")]);
        accepted(&with(512));
        assert_past(&with(513), what, 513 << 24, 1 << 33);
    }
}

#[test]
fn sizes_are_refused_before_they_are_multiplied() {
    let most = (1 << 53) - 1;
    for text in rings(8_192, most, 100_000) {
        assert_past(&text, "r", most, 1 << 24);
    }
}

#[test]
fn a_decimal_string_is_measured_before_it_is_converted() {
    let what = "the count of digits in a number";
    let with = |place, digits| edited(FACTOR, &[(place, &string("1".repeat(digits as usize)))]);
    for place in ["n", "witness.factor"] {
        assert_limit(what, 19_729, |digits| with(place, digits));
    }
    assert_past(&with("n", 30_000_000), what, 30_000_000, 19_729);
}

#[test]
fn nesting_stops_at_the_depth_of_the_format() {
    assert_breach("[[[[1]]]]", "", "expected an object, found a list");
    assert_breach("[[[[[[1]]]]]]", "line 1, column 6", "nested too deeply");
    for open in ["[", "{\"a\":"] {
        let error = refusal(&open.repeat(1_000_000)).to_string();
        assert!(error.ends_with("values are nested too deeply"), "{error}");
    }
}

#[test]
fn a_flood_of_values_or_keys_is_cut_off() {
    assert_breach(&list("0", (1 << 19) - 1), "", "found a list");
    for count in [1 << 19, 1 << 21] {
        let what = "the count of JSON values";
        assert_past(&list("0", count), what, (1 << 19) + 1, 1 << 19);
    }
    let object = |count| {
        let entries: Vec<String> = (0..count).map(|key| format!("\"{key}\":0")).collect();
        format!("{{{}}}", entries.join(",\n"))
    };
    assert_breach(&object(16), "", "the key \"format\" is missing");
    assert_breach(&object(17), "line 17, column 4", "too many keys");
}
