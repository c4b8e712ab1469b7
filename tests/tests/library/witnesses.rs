//! Which witness a composite n gets.

use std::fmt::Display;

use aks_prover::{Method, Outlook, Step, Verdict};
use aks_schema::Witness;
use num_bigint::BigUint;

use crate::support::{
    FAILS_A_CONGRUENCE, METHODS, at_least, by, check, go_on, number, prove, prove_and_listen,
    two_to, witness,
};

fn checked_witness(n: impl Display, method: Method) -> Witness {
    let certificate = prove(n, &by(method));
    assert_eq!(check(&certificate), Verdict::Composite);
    witness(&certificate).clone()
}

fn factor(factor: u32) -> Witness {
    let factor = number(factor);
    Witness::Factor { factor }
}

fn power(root: impl Display, exponent: u64) -> Witness {
    let root = number(root);
    Witness::Power { root, exponent }
}

#[test]
fn a_power_comes_first_and_then_the_least_factor() {
    for method in METHODS {
        assert_eq!(checked_witness(6u64.pow(15), method), power(7776, 3));
        assert_eq!(checked_witness(1093 * 1093, method), power(1093, 2));
        assert_eq!(checked_witness(7 * 7 * 11 * 13, method), factor(7));
    }
}

#[test]
fn aks_is_the_six_steps_and_nothing_else() {
    let n = 1031u32 * (two_to(61) - 1u8);
    assert_eq!(checked_witness(&n, Method::Aks), factor(1031));
    let quick = checked_witness(&n, Method::Auto);
    assert!(matches!(quick, Witness::Strong { .. }), "{quick:?}");

    let slow = checked_witness(FAILS_A_CONGRUENCE, Method::Aks);
    assert!(matches!(slow, Witness::Congruence { r: 263, a: 1, .. }));
    assert_eq!(
        checked_witness(FAILS_A_CONGRUENCE, Method::Auto),
        factor(269)
    );
}

#[test]
fn composites_that_pass_the_screen_are_still_caught() {
    // Each n is p·(2p − 1), found by search: all eight bases of `screen` are liars for it.
    for p in [1_469_131u128, 37_763_227, 8_722_086_799, 8_770_146_247] {
        for method in [Method::Auto, Method::Bernstein, Method::Kummer] {
            for options in [by(method), at_least(9, method)] {
                let (certificate, heard) = prove_and_listen(p * (2 * p - 1), &options);
                assert!(heard.progress.iter().any(|(step, ..)| *step == Step::Order));
                assert_eq!(check(&certificate), Verdict::Composite);
            }
        }
    }
}

#[test]
fn above_8192_bits_a_quick_witness_is_still_found() {
    let root = two_to(4253) - 1u8;
    for method in METHODS {
        assert_eq!(checked_witness(&root * &root, method), power(&root, 2));
        assert_eq!(checked_witness(root.pow(2) * 7u8, method), factor(7));
    }
    let strong = checked_witness(&root * (two_to(4423) - 1u8), Method::Auto);
    assert!(matches!(strong, Witness::Strong { .. }), "{strong:?}");

    let longest: BigUint = two_to(65_536) - 1u8;
    assert_eq!(checked_witness(longest, Method::Auto), factor(3));
}

#[test]
fn a_plan_hands_over_a_quick_witness() {
    let outlook = aks_prover::plan(&number(561), &by(Method::Auto), go_on).unwrap();
    assert!(matches!(outlook, Outlook::Composite(found) if *witness(&found) == factor(3)));
}
