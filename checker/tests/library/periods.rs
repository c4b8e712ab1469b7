//! The conditions of the method `periods`.

use crate::{forge, support::*};
use aks_checker::Step::{self, *};
use serde_json::Value;

const NO_INVERSE: &str = "the inverse times the product that it must invert is not 1";
const F: &[i64] = &[1, 99, 5, 0, 3, 100, 1];

fn valid() -> Value {
    vector("periods/valid/periods-101")
}

#[test]
fn each_forged_vector_fails_for_its_reason() {
    let rows: [(&str, Step, &str); 10] = [
        ("equal-shifts", Gcd, "differences is not coprime to n"),
        ("long-inverse", Order, "the inverse is 6, not 7"),
        ("no-period", Order, "X^(n^5) is not X modulo n and f"),
        ("no-root", Order, "f(X^n) is not 0 modulo n and f"),
        ("only-bound", Bound, "the congruences are too few"),
        ("only-congruences", Congruences, ")^n is not X^n + "),
        ("short-period", Order, NO_INVERSE),
        ("too-few", Bound, "the congruences are too few"),
        ("wrong-digest", Congruences, "the digest for a = "),
        ("wrong-inverse", Order, NO_INVERSE),
    ];
    for (name, step, reason) in rows {
        let flaw = flaw(&parse(&vector(&format!("periods/invalid/{name}"))), step).unwrap();
        assert!(flaw.contains(reason), "{name}: {flaw}");
    }
}

#[test]
fn the_inverse_has_d_entries_below_n() {
    let short = valid().with_list("/order/inverse", Vec::pop);
    assert_fails_only(&short, Order, "the length of the inverse is 6, not 5");
    // The first entry is 88.
    for entry in ["101", "189"] {
        let large = valid().with("/order/inverse/0", entry);
        assert_fails_only(&large, Order, "an entry of the inverse is not below n");
    }
}

#[test]
fn the_inverse_has_a_factor_for_each_prime_of_d() {
    let units = forge::period_units(101, F);
    assert_eq!(units.len(), 2);
    for unit in units {
        let wrong = valid().with("/order/inverse", forge::inverse_of_product(101, F, &[unit]));
        assert_fails_only(&wrong, Order, NO_INVERSE);
    }
}

#[test]
fn d_may_be_a_power_of_a_prime() {
    // 2 is a primitive root mod 5, and 107 is 2 mod 5.
    let shifts = Vec::from_iter(1..30);
    assert_valid(&forge::periods(107, &[1; 5], &shifts));
}

#[test]
fn the_gcd_step_has_one_family() {
    let twice = valid().with_list("/gcd", |list| list.push(list[0].clone()));
    assert_fails_only(&twice, Gcd, "the number of families is 1, not 2");
}

#[test]
fn congruences_agree_with_the_model_for_odd_and_even_n() {
    let mut random = Random(1);
    let mut outcomes = [0, 0];
    for n in (2..40).chain([255, 256, 257, 65_537]) {
        for d in [2, 3, 5] {
            let lower = (0..d).map(|_| random.below(n) as i64);
            let f: Vec<i64> = lower.chain([1]).collect();
            let a = 1 + random.below(u32::MAX.into());
            let holds = crate::model::Ring { n, r: 1, f: &f }.congruence(a).0;
            let reason = (!holds).then(|| format!("(X + {a})^n is not X^n + {a}"));
            let certificate = parse(&forge::periods(n, &f, &[a]));
            assert_eq!(flaw(&certificate, Congruences), reason, "{n}, {f:?}");
            outcomes[usize::from(holds)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}
