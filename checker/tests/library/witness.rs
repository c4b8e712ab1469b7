//! The conditions of `witness`.

use crate::{forge::composite, model, model::Ring, support::*};
use aks_checker::Step::Witness;
use serde_json::{Value, json};

fn power(n: u64, root: u64, exponent: u64) -> Value {
    let witness = json!({"kind": "power", "root": root.to_string(), "exponent": exponent});
    composite(n, witness)
}

fn factor(n: u64, factor: u64) -> Value {
    composite(n, json!({"kind": "factor", "factor": factor.to_string()}))
}

fn strong(n: u64, base: u64) -> Value {
    composite(n, json!({"kind": "strong", "base": base.to_string()}))
}

#[test]
fn a_power_is_exact_and_has_an_exponent_of_2_or_more() {
    for (n, root, exponent) in [(4, 2, 2), (27, 3, 3), (1 << 63, 2, 63), (64, 4, 3)] {
        assert_valid(&power(n, root, exponent));
    }
    for (n, root, exponent) in [
        (7, 7, 1),
        (7, 7, 0),
        (7, 1, 2),
        (7, 0, 2),
        (26, 5, 2),
        (24, 5, 2),
    ] {
        let reason = format!("{root}^{exponent} is not n, or the exponent is below 2");
        assert_fails(&power(n, root, exponent), Witness, &reason);
    }
}

#[test]
fn a_factor_is_proper_and_divides_n() {
    assert_valid(&factor(4, 2));
    assert_valid(&factor(561, 187));
    for wrong in [0, 1, 2, 560, 561, 1122] {
        let reason = format!("{wrong} is not a factor of n between 2 and n - 1");
        assert_fails(&factor(561, wrong), Witness, &reason);
    }
}

#[test]
fn a_strong_witness_needs_an_odd_n() {
    assert_fails(&strong(10, 3), Witness, "n is even");
    assert_fails(&strong(2, 2), Witness, "n is even");
}

/// Without this, the bases 0 and n would show that every prime is composite.
#[test]
fn a_strong_base_is_in_range() {
    assert_valid(&strong(9, 2));
    assert_valid(&strong(9, 7));
    for (n, base) in [(7, 0), (7, 7), (9, 1), (9, 8), (9, 11), (3, 2)] {
        let reason = format!("the base {base} is not between 2 and n - 2");
        assert_fails(&strong(n, base), Witness, &reason);
    }
}

#[test]
fn a_strong_base_is_no_liar() {
    // base^u = 1; base^u = −1; and −1 only at the last i, which is 3.
    for (n, base) in [(2047, 2), (2047, 2045), (17, 3)] {
        let reason = format!("n passes the strong test to base {base}, so that is no witness");
        assert_fails(&strong(n, base), Witness, &reason);
    }
}

#[test]
fn the_strong_test_is_that_of_the_model() {
    for n in (2..50).chain([65, 91]) {
        for base in 0..=n {
            let holds = flaw(&parse(&strong(n, base)), Witness).is_none();
            assert_eq!(holds, model::is_strong_witness(n, base), "{n}, {base}");
        }
    }
}

#[test]
fn a_congruence_has_the_digest_of_its_failure() {
    let (valid, zeros) = (vector("valid/composite-congruence-even"), "0".repeat(64));
    let digest = valid["witness"]["sha256"].as_str().unwrap();
    let reason = format!("the digest for a = 7 is {digest}, not {zeros}");
    assert_fails(&valid.with("/witness/sha256", zeros), Witness, &reason);
}

#[test]
fn a_congruence_is_a_witness_exactly_when_it_fails() {
    let (mut random, mut held) = (Random(1), 0);
    for _ in 0..120 {
        let [bits, size, shift] = [24, 31, 32].map(|most| 1 + random.below(most));
        let (n, r, d) = (
            2 + random.below(1 << bits),
            2 + random.below(5),
            1 + random.below(3),
        );
        let (f, a) = (
            random.monic(d, (1 << size) - 1),
            1 + random.below((1 << shift) - 1),
        );
        let (holds, digest) = Ring { n, r, f: &f }.congruence(a);
        let witness = json!({"kind": "congruence", "r": r, "f": f, "a": a, "sha256": digest});
        let reason = format!("(X + {a})^n is X^n + {a}, so that is no witness");
        let flaw = flaw(&parse(&composite(n, witness)), Witness);
        assert_eq!(flaw, holds.then_some(reason), "{n}, {r}, {f:?}, {a}");
        held += usize::from(holds);
    }
    assert!((10..110).contains(&held));
}
