//! The conditions of `screen`.

use crate::{forge, interface::watch, support::*};
use aks_checker::Step::Screen;
use dashu_int::UBig;
use serde_json::Value;

fn about(n: u64) -> Value {
    vector("valid/aks-2").with("/n", n.to_string())
}

#[test]
fn primes_pass() {
    for n in [2, 3, 5, 7, 17, 257, 65_537, (1 << 61) - 1] {
        assert_passes(&about(n), Screen);
    }
}

#[test]
fn n_is_odd() {
    for n in [4, 6, 1 << 40] {
        assert_fails(&about(n), Screen, "n is even");
    }
}

/// Each n is p·(2p − 1), for which a quarter of the bases lie. The i-th is first caught by base i.
#[test]
fn each_of_the_eight_bases_is_tried() {
    for (n, base) in [
        (15, 5u64),
        (954_271, 736_448),
        (597_871, 251_540),
        (6_186_403, 5_206_799),
        (52_967_801_503, 8_403_979_089),
        (133_779_729_691, 54_226_207_647),
        (56_920_155_406_003, 53_875_263_828_296),
        (994_855_357_156_051, 647_166_663_755_211),
    ] {
        let reason = format!("n is composite: it fails the strong test to base {base}");
        assert_fails(&about(n), Screen, &reason);
    }
}

/// A ninth base would catch this one.
#[test]
fn a_composite_can_pass() {
    assert_passes(&about(1_469_131 * 2_938_261), Screen);
}

#[test]
fn above_8192_bits_only_the_first_base_is_tried() {
    // A composite fails at once, but all the work has been announced by then.
    for (bits, bases) in [(8192, 8), (8193, 1)] {
        let n = (UBig::ONE << bits as usize) - 1u8;
        let descent = forge::descent(n, &[forge::pocklington(2, 2)], about(2));
        let (error, reports) = watch(&descent, Screen, usize::MAX);
        assert!(error.unwrap().to_string().contains("n is composite"));
        assert_eq!(reports.last().unwrap().total, bases * bits);
    }
}

#[test]
fn a_descent_has_both_its_numbers_screened() {
    let descent = |n: u64, last| forge::descent(n, &[forge::pocklington(2, 2)], about(last));
    let composite = "is composite: it fails the strong test to base 5";
    assert_passes(&descent(47, 23), Screen);
    assert_fails(&descent(15, 7), Screen, &format!("n {composite}"));
    assert_fails(&descent(31, 15), Screen, &format!("last.n {composite}"));
    assert_fails(&descent(46, 22), Screen, "n is even");
    assert_fails(&descent(3, 22), Screen, "last.n is even");
}
